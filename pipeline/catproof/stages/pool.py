"""Run tasks in other processes. Results come in order, and one task's fault spares the rest."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack
from importlib import import_module
from typing import Any, NamedTuple, Self, TypeVar

from catproof.model.errors import UnreadableError
from catproof.stages.memory import keep_freed_memory

Result = TypeVar("Result")
DEFAULT_TIMEOUT = 300.0


class Failure(NamedTuple):
    cause: str


def guarded(function: Callable[..., Result], *arguments: Any) -> Result | Failure:
    try:
        return function(*arguments)
    except UnreadableError as error:
        return Failure(str(error))
    except OSError as error:
        return Failure(error.strerror or str(error))
    except Exception as error:  # a file that we did not foresee must not take the others down
        if os.environ.get("CATPROOF_DEBUG"):
            raise
        return Failure(f"catproof failed on it ({type(error).__name__}: {error}); CATPROOF_DEBUG=1 shows where")


def too_slow(timeout: float) -> Failure:
    return Failure(f"reading it took more than {timeout:g} s and was stopped; --timeout allows more")


CRASHED = Failure("its reader crashed, so the file is probably damaged")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _watch_parent(parent: int) -> None:
    """A worker must not outlive a killed build: it holds a copy of the build's lock."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    keep_freed_memory()
    gc.freeze()  # what came with the fork would be copied, page by page, as the collector marks it
    threading.Thread(target=watch, daemon=True).start()


def _start_aside(chore: Callable[[], None]) -> threading.Thread:
    import_module("concurrent.futures.thread")  # it registers handlers for forks, which must not happen during one
    thread = threading.Thread(target=chore)
    thread.start()
    if hasattr(os, "register_at_fork"):  # a worker that replaces a crashed one must not inherit half an import
        os.register_at_fork(before=lambda: None if thread is threading.current_thread() else thread.join())
    return thread


class Workers:
    """Processes on this machine, started when the first task comes."""

    shares_disk = True

    def __init__(self, jobs: int, timeout: float = DEFAULT_TIMEOUT) -> None:
        self.jobs, self.timeout = jobs, timeout
        self._pool: Any = None
        self._is_single_use = False
        self._chore: Callable[[], None] | None = None
        self._aside: threading.Thread | None = None

    def meanwhile(self, chore: Callable[[], None]) -> None:
        """Do this in a thread once the workers have begun, since this process would only wait for them.

        On a single core it would take their time, and is left undone.
        """
        self._chore = chore if cores() > 1 else None

    def await_chore(self) -> None:
        if self._aside:
            self._aside.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, fault: type[BaseException] | None, *_: object) -> None:
        self._stop()
        if fault is not KeyboardInterrupt:
            self.await_chore()  # an import fails once the interpreter has begun to shut down

    def use_each_once(self) -> None:
        """From now on every task has a process of its own, since only one that ends hands back all its memory."""
        self._stop()
        self._is_single_use = True

    def _stop(self) -> None:
        if self._pool:
            self._pool.stop()
            self._pool.join()
            self._pool = None

    def _submit(self, function: Callable[..., Any], arguments: tuple[Any, ...], risky: bool) -> Any:
        import pebble

        if self._pool is None:
            pebble.CONSTS.sleep_unit = 0.03
            context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
            self._pool = pebble.ProcessPool(
                self.jobs,
                1 if self._is_single_use else 0,
                initializer=_watch_parent,
                initargs=[os.getpid()],
                context=context,
            )
            if self._chore and not self._aside:
                self._pool.schedule(int).result()  # the workers are forked before the chore begins
                self._aside = _start_aside(self._chore)
        return self._pool.schedule(guarded, [function, *arguments], timeout=self.timeout if risky else None)

    def _result(self, future: Any) -> Any:
        import pebble

        try:
            return future.result()
        except TimeoutError:
            return too_slow(self.timeout)
        except pebble.ProcessExpired:
            return CRASHED

    def map(
        self,
        function: Callable[..., Result],
        tasks: Iterable[tuple[Any, ...]],
        label: str,
        total: int,
        *,
        risky: bool = False,
    ) -> Iterator[Result | Failure]:
        """A `risky` task parses a stranger's bytes with native code, so it gets a time limit and its own process."""
        inline = 1 in (self.jobs, total) and self.shares_disk and not (risky or self._is_single_use)
        waiting: deque[Any] = deque()
        with ExitStack() as stack:
            advance = _progress(stack, label, total)
            for task in tasks:
                waiting.append(_done(guarded(function, *task)) if inline else self._submit(function, task, risky))
                while len(waiting) > (0 if inline else 3 * self.jobs):
                    yield self._result(waiting.popleft())
                    advance()
            while waiting:
                yield self._result(waiting.popleft())
                advance()


def _done(result: object) -> Future[object]:
    future: Future[object] = Future()
    future.set_result(result)
    return future


def _progress(stack: ExitStack, label: str, total: int) -> Callable[[], object]:
    if not sys.stderr.isatty() or total < 2:
        return lambda: None
    from tqdm import tqdm

    bar: Callable[[], object] = stack.enter_context(tqdm(desc=label, total=total, leave=False)).update
    return bar
