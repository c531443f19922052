"""The same tasks on a Dask cluster. They carry their input with them, so workers need none of the client's disk."""

import logging
import pickle
import subprocess
import sys
import time
import warnings
from asyncio import CancelledError
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from catproof.model.errors import CatproofError
from catproof.stages.pool import CRASHED, Workers, guarded, too_slow
from catproof.stages.version import task_version

_PATIENCE = 30.0  # seconds
_LOGS = ("distributed", "distributed.client", "tornado", "tornado.application", "asyncio")  # they log tracebacks


@contextmanager
def _as_message() -> Iterator[None]:
    try:
        yield
    except CatproofError:
        raise
    except (Exception, CancelledError) as error:  # the cluster's own failures have no common base
        cause = f"{type(error).__name__}: {''.join(str(error).splitlines()[:1])}"
        raise CatproofError(
            f"the Dask cluster failed, or its scheduler is gone ({cause}). clean/ is as it was"
        ) from None


class Cluster(Workers):
    shares_disk = False

    def __init__(self, address: str, timeout: float) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise CatproofError('--scheduler needs the extra catproof[dask]: pip install ".[dask]"') from None
        self._levels = {log: log.level for log in map(logging.getLogger, _LOGS)}
        for log in self._levels:
            log.setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
            self._client.wait_for_workers(1, timeout=timeout)
            threads = sum(self._client.nthreads().values())
        except (OSError, ValueError) as error:
            self._restore_logs()
            raise CatproofError(f"no Dask scheduler with a worker answers at {address} ({error})") from None
        super().__init__(threads, timeout)

    def _restore_logs(self) -> None:
        for log, level in self._levels.items():
            log.setLevel(level)

    def __exit__(self, fault: type[BaseException] | None, *_: object) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self._client.close()
        self._restore_logs()
        super().__exit__(fault)

    def _submit(self, function: Callable[..., Any], arguments: tuple[Any, ...], risky: bool) -> Any:
        # The bytes go into the graph on purpose: scattered data would die with its worker, and the task with it.
        with warnings.catch_warnings(), _as_message():
            warnings.filterwarnings("ignore", "Sending large graph")
            task = pickle.dumps((function, *arguments))
            return self._client.submit(run_isolated, task, task_version(), self.timeout if risky else None, pure=False)

    def _result(self, future: Any) -> Any:
        with _as_message():
            self._wait_for(future)
            return pickle.loads(future.result())

    def _wait_for(self, future: Any) -> None:
        """The scheduler itself would keep a task for ever. A worker that is being restarted gets time to return."""
        last_seen = time.monotonic()
        while not future.done():
            with suppress(TimeoutError):
                future.exception(timeout=1)
            if future.done() or self._client.nthreads():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > (patience := min(self.timeout, _PATIENCE)):
                raise CatproofError(f"the Dask cluster has had no worker for {patience:g} s. clean/ is as it was")


def run_isolated(task: bytes, version: str, timeout: float | None) -> bytes:
    """On a worker. A process per task, since PDFium is not safe in threads and a reader may hang or crash."""
    if version != task_version():
        raise CatproofError("a Dask worker has another version of catproof or its readers than this client")
    try:
        done = subprocess.run([sys.executable, "-m", __name__], input=task, capture_output=True, timeout=timeout)
    except subprocess.TimeoutExpired as error:
        return pickle.dumps(too_slow(error.timeout))
    return done.stdout if done.returncode == 0 else pickle.dumps(CRASHED)


if __name__ == "__main__":
    result, sys.stdout = sys.stdout.buffer, sys.stderr  # whatever a library prints must stay out of the result
    result.write(pickle.dumps(guarded(*pickle.load(sys.stdin.buffer))))
    result.flush()
