"""The stages in their order. `catproof build` runs them all, and each DVC stage runs one."""

import gc
import importlib
import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from catproof.headers import vocabulary
from catproof.model.errors import CatproofError
from catproof.model.result import BuildResult
from catproof.stages import STAGES, extract, freshness, guard, normalise, release, report, validate
from catproof.stages.inputs import Inputs
from catproof.stages.project import Project, Tell
from catproof.stages.sources import Source, find_sources
from catproof.stages.workers import DEFAULT_TIMEOUT, open_workers

_LARGE = 10_000_000  # bytes in interim/


@dataclass(frozen=True)
class Options:
    jobs: int | None = None
    scheduler: str | None = None
    timeout: float = DEFAULT_TIMEOUT
    params: Path | None = None
    decisions: Path | None = None
    tell: Tell = logging.getLogger("catproof").info


def run_all(paths: Sequence[Path], out: Path, options: Options, *, audit: bool) -> BuildResult:
    result = run_stages([stage for stage in STAGES if audit or stage != "audit"], paths, out, options)
    assert result
    return result


def run_stages(stages: Sequence[str], paths: Sequence[Path], out: Path, options: Options) -> BuildResult | None:
    project = Project(out)
    try:
        sources = largest_first(find_sources(paths, project))
        if not project.lock.exists():  # taking it would be the first write
            guard.require_room(project, sources)
        with project.locked(options.tell), _few_collections():
            guard.require_room(project, sources)
            if stages[0] != "extract" and not freshness.is_of_this_code(project, stages[0], sources):
                stages = STAGES[: STAGES.index(stages[-1]) + 1]
            return _run(stages, Inputs(project, paths, options.decisions, options.params), sources, options)
    except OSError as error:
        raise CatproofError(f"{error.filename or out}: {error.strerror or error}. clean/ is as it was") from None


def largest_first(sources: Sequence[Source]) -> list[Source]:
    """So that no worker is left alone with a large one at the end."""
    return sorted(sources, key=lambda source: -source.path.stat().st_size if source.path.exists() else 0)


def _run(stages: Sequence[str], inputs: Inputs, sources: list[Source], options: Options) -> BuildResult | None:
    project = inputs.project
    rulings = inputs.rulings(sources) if "validate" in stages else None
    with open_workers(options.jobs, options.scheduler, options.timeout) as workers:
        if rulings:
            workers.meanwhile(_warm_up)
        if "extract" in stages:
            vocabulary.languages()  # before the workers are forked, so that it is parsed once
            freshness.write_stamps(project, inputs.settings_files)
            extract.run(project, sources, workers)
        if any(path.stat().st_size > _LARGE for path in (project / "interim").glob("*.json")):
            workers.use_each_once()
        if "normalise" in stages:
            normalise.run(project, sources, workers)
        if rulings:
            validate.run(inputs, sources, rulings, workers)
        if "report" in stages:
            report.run(project, sources, workers)
    if "audit" in stages:
        release.audit(project)
    elif rulings and "publish" in stages:
        (project / "reports/audit.json").unlink(missing_ok=True)  # it spoke of an earlier release
    if stages[-1] in ("extract", "publish"):  # the first may be the only one that DVC runs
        freshness.require_same_catalogs(project, sources, find_sources(inputs.paths, project))
    return release.publish(project) if "publish" in stages else None


def _warm_up() -> None:
    """Import what the end of a build needs. pandera loads half of itself on first use."""
    from catproof.publish import files
    from catproof.validate import schemas

    importlib.import_module("catproof.report.page")
    schemas.enforce("dimensions", files.to_frame(files.to_arrow("dimensions", [])))


@contextmanager
def _few_collections() -> Iterator[None]:
    """A build makes millions of small objects and few cycles, and the collector's default pace costs a third of it."""
    before = gc.get_threshold()
    gc.set_threshold(2_000_000, 20, 100)
    try:
        yield
    finally:
        gc.set_threshold(*before)
