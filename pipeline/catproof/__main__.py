import sys

from catproof.cli import main

sys.exit(main())
