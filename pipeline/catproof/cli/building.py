"""`build`, `stage` and `audit`."""

import os
import sys
from argparse import Namespace
from pathlib import Path

from catproof.model import progress
from catproof.model.result import BuildResult
from catproof.report.summary import closing_lines
from catproof.stages import pipeline
from catproof.stages.build import Options, run_all, run_stages
from catproof.stages.workers import DEFAULT_TIMEOUT

_UPGRADE = "catproof init --upgrade ."


def _tell(message: str) -> None:
    print(f"catproof: {message}", file=sys.stderr)


def _options(arguments: Namespace) -> Options:
    os.environ.setdefault(progress.SETTING, "10")
    timeout = arguments.timeout or DEFAULT_TIMEOUT
    return Options(arguments.jobs, arguments.scheduler, timeout, arguments.params, arguments.decisions, _tell)


def build(arguments: Namespace) -> int:
    return _close(
        run_all(arguments.paths, arguments.out, _options(arguments), audit=not arguments.no_audit), arguments.out
    )


def stage(arguments: Namespace) -> int:
    """DVC records no stage that fails. So one that has replaced `clean/` succeeds, even if a file was not read."""
    if arguments.stage in ("extract", "publish") and pipeline.is_outdated(arguments.out / "dvc.yaml"):
        _tell(f"dvc.yaml is from an older release, and can call stale tables current. Run `{_UPGRADE}` there")
    result = run_stages([arguments.stage], arguments.paths, arguments.out, _options(arguments))
    status = _close(result, arguments.out) if result else 0
    return 0 if result and result.published else status


def _close(result: BuildResult, out: Path) -> int:
    for file, cause in result.unread.items():
        _tell(f"{file}: {cause}")
    print(*closing_lines(result.metrics), sep="\n")
    print(f"Tables:   {out / 'clean'}" if result.published else "Tables:   not published, since a file was not read")
    print(f"Report:   {out / 'reports/index.html'}. To work through it: catproof review --data {out}")
    return 2 if result.unread else 0


def audit(arguments: Namespace) -> int:
    from catproof.publish.audit import audit
    from catproof.stages.release import require_success

    result = audit(arguments.data / "clean" if (arguments.data / "clean").is_dir() else arguments.data)
    require_success(result)
    print(f"All {len(result['results'])} expectations hold.")
    return 0
