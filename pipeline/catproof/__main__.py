from catproof.cli import run

run()
