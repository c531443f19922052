"""The command line. Each command imports what it needs when it runs, so that `--help` and `hub` start at once."""

import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from catproof.cli.arguments import make_parser
from catproof.model.errors import CatproofError


def run() -> NoReturn:
    """The console script. It skips tearing down pandas and a build's millions of objects, which takes half a second."""
    status = main()
    gc.freeze()
    sys.exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console that lacks × or σ is no reason to fail
    arguments = make_parser().parse_args(argv)
    module, _, function = arguments.run.partition(".")
    try:
        status: int = getattr(importlib.import_module(f"catproof.cli.{module}"), function)(arguments)
        sys.stdout.flush()
    except CatproofError as error:
        print(f"catproof: {error}", file=sys.stderr)
        return error.exit_status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        print(f"catproof: {error.filename or 'cannot go on'}: {error.strerror or error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("catproof: interrupted", file=sys.stderr)
        return 130
    return status
