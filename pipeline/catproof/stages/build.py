"""The stages in their order. `catproof build` runs them all, and each DVC stage runs one."""

import gc
import importlib
import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from catproof.model.errors import CatproofError
from catproof.model.result import BuildResult
from catproof.stages import extract, normalise, release, report, validate
from catproof.stages.project import Project, Tell
from catproof.stages.sources import Source, find_sources
from catproof.stages.workers import DEFAULT_TIMEOUT, open_workers
from catproof.validate.decisions import Decision, load_decisions, replaced_by
from catproof.validate.params import load_params


@dataclass(frozen=True)
class Options:
    jobs: int | None = None
    scheduler: str | None = None
    timeout: float = DEFAULT_TIMEOUT
    params: Path | None = None
    decisions: Path | None = None
    tell: Tell = logging.getLogger("catproof").info


def run_all(paths: Sequence[Path], out: Path, options: Options, *, audit: bool) -> BuildResult:
    stages = ["extract", "normalise", "validate", "report", "audit", "publish"]
    if not audit:
        stages.remove("audit")
    result = run_stages(stages, paths, out, options)
    assert result
    return result


def run_stages(stages: Sequence[str], paths: Sequence[Path], out: Path, options: Options) -> BuildResult | None:
    project = Project(out)
    try:
        # The largest first, so that no worker is left alone with it at the end.
        sources = sorted(
            find_sources(paths, project), key=lambda source: -source.path.stat().st_size if source.path.exists() else 0
        )
        rulings = _rulings(project, sources, options) if "validate" in stages else None
        with (
            project.locked(options.tell),
            open_workers(options.jobs, options.scheduler, options.timeout) as workers,
            _few_collections(),
        ):
            if rulings:
                workers.meanwhile(_warm_up)
            if "extract" in stages:
                extract.run(project, sources, workers)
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
            return release.publish(project) if "publish" in stages else None
    except OSError as error:
        raise CatproofError(f"{error.filename or out}: {error.strerror or error}. clean/ is as it was") from None


def _warm_up() -> None:
    """Import what the end of a build needs. pandera loads half of itself on first use."""
    from catproof.publish import files
    from catproof.validate import schemas

    importlib.import_module("catproof.report.page")
    schemas.enforce("products", files.to_frame(files.to_arrow("products", [])))


def _rulings(project: Project, sources: Sequence[Source], options: Options) -> validate.Rulings:
    """Files that are not named are looked for in the build's folder, then in the current one."""

    def find(given: Path | None, name: str) -> list[Path]:
        paths = [project / name] if project.root.resolve() == Path.cwd() else [project / name, Path(name)]
        return [given] if given else [path for path in paths if path.is_file()]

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
    return validate.Rulings(params, decisions, " and ".join(map(str, files)), borrowed)


@contextmanager
def _few_collections() -> Iterator[None]:
    """A build makes millions of small objects and few cycles, and the collector's default pace costs a third of it."""
    before = gc.get_threshold()
    gc.set_threshold(200_000, 20, 100)
    try:
        yield
    finally:
        gc.set_threshold(*before)
