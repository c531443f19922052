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
from catproof.stages.project import Project, Tell
from catproof.stages.sources import Source, find_sources
from catproof.stages.workers import DEFAULT_TIMEOUT, open_workers
from catproof.validate.decisions import Decision, load_decisions, replaced_by
from catproof.validate.params import load_params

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
        # The largest first, so that no worker is left alone with it at the end.
        sources = sorted(
            find_sources(paths, project), key=lambda source: -source.path.stat().st_size if source.path.exists() else 0
        )
        if not project.lock.exists():  # taking it would be the first write
            guard.require_room(project, sources)
        with project.locked(options.tell), _few_collections():
            guard.require_room(project, sources)
            if stages[0] != "extract" and not freshness.is_of_this_code(project, stages[0], sources):
                stages = STAGES[: STAGES.index(stages[-1]) + 1]
            return _run(stages, project, paths, sources, options)
    except OSError as error:
        raise CatproofError(f"{error.filename or out}: {error.strerror or error}. clean/ is as it was") from None


def _run(
    stages: Sequence[str], project: Project, paths: Sequence[Path], sources: list[Source], options: Options
) -> BuildResult | None:
    rulings = _rulings(project, sources, options) if "validate" in stages else None
    with open_workers(options.jobs, options.scheduler, options.timeout) as workers:
        if rulings:
            workers.meanwhile(_warm_up)
        if "extract" in stages:
            vocabulary.languages()  # before the workers are forked, so that it is parsed once
            freshness.write_stamps(project, _settings(project, options))
            extract.run(project, sources, workers)
        if any(path.stat().st_size > _LARGE for path in (project / "interim").glob("*.json")):
            workers.use_each_once()
        if "normalise" in stages:
            normalise.run(project, sources, workers)
        if rulings:
            validate.run(project, sources, rulings, workers)
        if "report" in stages:
            report.run(project, sources, workers)
    if "audit" in stages:
        release.audit(project)
    elif rulings and "publish" in stages:
        (project / "reports/audit.json").unlink(missing_ok=True)  # it spoke of an earlier release
    if stages[-1] in ("extract", "publish"):  # the first may be the only one that DVC runs
        freshness.require_same_catalogs(project, sources, find_sources(paths, project))
    return release.publish(project) if "publish" in stages else None


def _warm_up() -> None:
    """Import what the end of a build needs. pandera loads half of itself on first use."""
    from catproof.publish import files
    from catproof.validate import schemas

    importlib.import_module("catproof.report.page")
    schemas.enforce("dimensions", files.to_frame(files.to_arrow("dimensions", [])))


def _places(project: Project, given: Path | None, name: str) -> list[Path]:
    """A file that is not named is looked for in the build's folder, then in the current one."""
    if given:
        return [given]
    return [project / name] if project.root.resolve() == Path.cwd() else [project / name, Path(name)]


def _settings(project: Project, options: Options) -> list[Path]:
    return [*_places(project, options.decisions, "decisions.yaml"), *_places(project, options.params, "params.yaml")]


def _rulings(project: Project, sources: Sequence[Source], options: Options) -> validate.Rulings:
    def find(given: Path | None, name: str) -> list[Path]:
        return [path for path in _places(project, given, name) if given or path.is_file()]

    digests = freshness.digests_of(project, _settings(project, options))
    files = find(options.decisions, "decisions.yaml")
    names = {name for source in sources for name in (source.name, source.whole_path.stem)}
    decisions: list[Decision] = []
    borrowed: list[Decision] = []
    for file in files:
        entries = load_decisions(file)
        if file not in (options.decisions, project / "decisions.yaml"):
            # A project's decisions, borrowed for a build of some of its catalogs elsewhere.
            overruled = [*decisions, *replaced_by(decisions, entries)]
            entries = [entry for entry in entries if (entry.source in names or entry.digest) and entry not in overruled]
            borrowed = [entry for entry in entries if entry.source not in names]
        decisions += entries
    params = load_params(next(iter(find(options.params, "params.yaml")), None))
    return validate.Rulings(params, decisions, " and ".join(map(str, files)), digests, borrowed)


@contextmanager
def _few_collections() -> Iterator[None]:
    """A build makes millions of small objects and few cycles, and the collector's default pace costs a third of it."""
    before = gc.get_threshold()
    gc.set_threshold(2_000_000, 20, 100)
    try:
        yield
    finally:
        gc.set_threshold(*before)
