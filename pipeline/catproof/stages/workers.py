"""The workers of a build: processes on this machine, or a Dask cluster."""

from catproof.model.errors import CatproofError
from catproof.stages.pool import DEFAULT_TIMEOUT, Failure, Workers, cores, guarded

__all__ = ["DEFAULT_TIMEOUT", "Failure", "Workers", "guarded", "open_workers"]


def open_workers(jobs: int | None, scheduler: str | None, timeout: float) -> Workers:
    if jobs is not None and jobs < 1:
        raise CatproofError("jobs must be at least 1")
    if scheduler:
        from catproof.stages.cluster import Cluster

        return Cluster(scheduler, timeout)
    return Workers(jobs or min(cores(), 8), timeout)
