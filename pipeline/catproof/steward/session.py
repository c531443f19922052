"""One live review of a project. An action is planned, tried with the real stages, and only then written.

The files are the only state. What is kept here is what the stages made of them, and is made anew when they change.
"""

import shlex
import threading
from collections import OrderedDict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from catproof.model.document import Picture
from catproof.model.errors import CatproofError
from catproof.model.ids import stable_id
from catproof.publish.swap import rewrite_file
from catproof.stages import pictures, release
from catproof.stages.inputs import Inputs
from catproof.stages.project import Project, Tell
from catproof.stages.report import load_review
from catproof.stages.workers import DEFAULT_TIMEOUT, open_workers
from catproof.steward import decision_plans, hint_plans, requests
from catproof.steward.effects import Effects, effects_of
from catproof.steward.plan import Plan, texts_for
from catproof.steward.snapshot import Files, Snapshot, snapshot_of

Data = dict[str, Any]
_SNAPSHOTS_KEPT = 8  # so that an action from a tab that is behind can be held against what that tab showed
_MOST_TRIES = 3
_CHANGED_MEANWHILE = "This was changed in another tab or an editor since the page showed it. The list is of now."


def inputs_of(project: Project) -> Inputs:
    """Those of the last build. A DVC project that has not been built has its catalogs in raw/."""
    is_dvc = (project / "dvc.yaml").is_file() and (project / "raw").is_dir()
    build = {} if is_dvc and not (project / "work/review.json").exists() else load_review(project)
    if "inputs" in build:
        return Inputs.from_json(project, build["inputs"])
    if is_dvc:
        return Inputs(project, [project / "raw"], started_in=project.root)
    raise CatproofError(f"{project.root}: this was built by an earlier release of catproof, so build again first")


class Session:
    def __init__(self, inputs: Inputs, tell: Tell) -> None:
        self.inputs, self._tell = inputs, tell
        self._turn = threading.Lock()
        self._snapshots: OrderedDict[str, Snapshot] = OrderedDict()
        self._now = self._snapshot(Files.read(inputs))
        self._problem = ""  # why the files as they are now cannot be built

    def content(self) -> Data:
        """What the page shows. It reads no settings and runs no stage."""
        now = self._now
        pictured = [name for name, built in now.built.items() if built.has_pictures]
        return now.content() | {"live": self._status(now) | {"pictured": pictured}}

    def refreshed(self, shown: Data) -> Data:
        """The new content if the files or the release are no longer those that the page shows."""
        with self._turn:
            self._catch_up()
        status = self._status(self._now)
        return {} if all(shown.get(key) == value for key, value in status.items()) else {"content": self.content()}

    def act(self, attempt: requests.Attempt) -> Data:
        """The outcome is `done`, `asks` or `refused`, and always comes with the present content."""
        with self._turn:
            try:
                outcome = self._act(attempt)
            except CatproofError as error:
                outcome = {"refused": str(error)}
            except OSError as error:
                outcome = {"refused": f"{error.filename or 'It cannot be saved'}: {error.strerror or error}"}
        return outcome | {"content": self.content()}

    def picture(self, name: str, page: int) -> Picture | None:
        review, sources = self._now.reviews.get(name), self._now.files.sources
        if review is None or not 1 <= page <= review["completeness"]["page_count"]:
            return None
        with open_workers(1, None, DEFAULT_TIMEOUT) as workers:
            found = pictures.of_pages(self.inputs.project, [(name, page)], sources, {name: review["sha256"]}, workers)
        return found.get((name, page))

    def _act(self, attempt: requests.Attempt) -> Data:
        for _ in range(_MOST_TRIES):
            self._catch_up()
            if self._problem:
                raise CatproofError(self._problem)
            plan = _plan(attempt.request, self._now)
            texts = self._texts(plan)
            trial = self._snapshot(self._now.files.with_texts(texts))
            effects = effects_of(plan, self._now, trial)
            if effects.refusals:
                raise CatproofError(" ".join(effects.refusals))
            if question := self._question(attempt, plan, effects):
                return {"asks": question}
            if self._write(texts):
                self._now = trial
                return {"done": {"steps": plan.steps, "changes": plan.change_ids, **effects._asdict()}}
        raise CatproofError("The hints or decisions keep changing. Nothing was saved. Try again")

    def _texts(self, plan: Plan) -> dict[Path, str]:
        present = self._now.files.contents
        texts = texts_for(plan, self._now, self.inputs.decisions_files) if plan.steps else {}
        changed = {path: text for path, text in texts.items() if text.encode(errors="replace") != present.get(path)}
        if not changed:
            raise CatproofError("That is so already, and nothing would change")
        return changed

    def _question(self, attempt: requests.Attempt, plan: Plan, effects: Effects) -> Data | None:
        """An action is shown first if it touches several things, or if it does more or other than the page let on."""
        warnings = effects.warnings if self._was_seen(attempt, plan) else [_CHANGED_MEANWHILE, *effects.warnings]
        token = stable_id("q", plan, effects.warnings, effects.tables)
        is_plain = not warnings and len(plan.steps) == 1 and len(effects.tables) <= 1
        if is_plain or attempt.confirmed == token:
            return None
        return effects._asdict() | {"steps": plan.steps, "warnings": warnings, "token": token}

    def _was_seen(self, attempt: requests.Attempt, plan: Plan) -> bool:
        """Whether the request means the same now as it did on the page that sent it."""
        seen = self._snapshots.get(attempt.seen)
        try:
            return seen is self._now or (seen is not None and _plan(attempt.request, seen) == plan)
        except CatproofError:
            return False

    def _write(self, texts: Mapping[Path, str]) -> bool:
        """Not while a build holds the project, and not if anyone has changed a file since the trial read it."""
        with self.inputs.project.locked(self._tell):
            if Files.read(self.inputs).revision != self._now.files.revision:
                return False
            for path, text in texts.items():
                rewrite_file(path, text)
        return True

    def _catch_up(self) -> None:
        """While a file is broken, as it may be halfway through an edit, the last sound state stays on the page."""
        try:
            self._now, self._problem = self._snapshot(Files.read(self.inputs)), ""
        except (CatproofError, OSError) as error:
            self._problem = str(error)

    def _snapshot(self, files: Files) -> Snapshot:
        if files.revision not in self._snapshots:
            latest = next(reversed(self._snapshots.values()), None)
            self._snapshots[files.revision] = snapshot_of(self.inputs, files, latest, self._tell)
        self._snapshots.move_to_end(files.revision)
        if len(self._snapshots) > _SNAPSHOTS_KEPT:
            self._snapshots.popitem(last=False)
        return self._snapshots[files.revision]

    def _status(self, now: Snapshot) -> Data:
        published = release.published_sources(self.inputs.project / "clean")
        released = {source["title"]: (source.get("rows_sha256"), source.get("signed_off")) for source in published}
        reviews = filter(release.gives_rows, now.reviews.values())
        present = {review["source"]: (review["rows_sha256"], review["signed_off"]) for review in reviews}
        behind = sorted(name for name in released | present if released.get(name) != present.get(name))
        return {"revision": now.files.revision, "problem": self._problem, "behind": behind, "command": self._command()}

    def _command(self) -> str:
        """The one that brings the release up to date."""
        inputs = self.inputs
        if (inputs.project / "dvc.yaml").is_file():
            return "dvc repro"
        named = {"--out": inputs.project.root.resolve(), "--decisions": inputs.decisions, "--params": inputs.params}
        flags = [str(word) for flag, path in named.items() if path for word in (flag, path)]
        return shlex.join(["catproof", "build", *map(str, inputs.paths), *flags])


def _plan(request: requests.Request, snapshot: Snapshot) -> Plan:
    if isinstance(request, requests.Undo):
        return hint_plans.plan_for_undo(request, snapshot)
    if isinstance(request, requests.OnDecisions):
        return decision_plans.plan_for(request, snapshot)
    return hint_plans.plan_for(request, snapshot)
