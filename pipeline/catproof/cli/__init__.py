"""The command line. Each command imports what it needs when it runs, so that `--help` and `hub` start at once."""

import io
import os
import signal
import sys
from collections.abc import Sequence

from catproof.model.errors import CatproofError


def run() -> None:
    """The console script.

    Ctrl-C can strike inside an import or a destructor, and come out as another error or as none. So the handler notes
    it. A finished run skips tearing down pandas and a build's millions of objects, which takes half a second.
    """
    pid, interrupts = os.getpid(), []

    def interrupt(*_: object) -> None:
        if os.getpid() == pid:  # a worker that was just forked is stopped by its parent
            interrupts.append(True)
            raise KeyboardInterrupt

    def leave() -> None:
        os.write(2, b"catproof: interrupted\n")
        os._exit(130)

    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, interrupt)
    sys.unraisablehook = lambda fault: leave() if interrupts else sys.__unraisablehook__(fault)
    try:
        import gc

        from catproof.stages.memory import keep_freed_memory

        keep_freed_memory()
        gc.set_threshold(2_000_000)
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # its own holds on to a third more
        for unused in ("hypothesis", "geopandas"):  # pandera would load them, or look for them again and again
            sys.modules.setdefault(unused, None)  # type: ignore[arg-type]
        status = main()
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    finally:
        if interrupts:
            leave()
    gc.freeze()
    sys.exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    import importlib

    from catproof.cli.arguments import make_parser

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
    return status
