"""What one action would write, and the texts of the files that result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from catproof.hints.editing import Values, with_values
from catproof.model.errors import CatproofError
from catproof.model.settings import SettingsError
from catproof.report.changes import id_of_setting
from catproof.steward.decision_file import with_entries, without_changes
from catproof.steward.snapshot import Snapshot
from catproof.validate.decisions import Decision, decisions_in


@dataclass(frozen=True)
class Plan:
    """Two plans are equal if they would do the same to the same values."""

    steps: Sequence[str]  # in words, one for each thing that it touches
    decisions: Sequence[Decision] = ()
    replaced: Sequence[Decision] = ()
    hints: Mapping[str, Values] = field(default_factory=dict)  # per source
    undone: Sequence[str] = ()  # the ids of changes

    @property
    def change_ids(self) -> list[str]:
        """Undoing these takes the plan back. None do that for keeping a page of a skipped stretch."""
        if any(one.key == "skip_pages" and not values[one] for values in self.hints.values() for one in values):
            return []
        settings = [(source, one) for source, values in self.hints.items() for one in values if values[one]]
        ids = [id_of_setting(source, setting) for source, setting in settings if setting.key != "header"]
        return [] if self.undone else [*ids, *{decision.change_id for decision in self.decisions}]


def texts_for(plan: Plan, snapshot: Snapshot, decisions_files: Sequence[Path]) -> dict[Path, str]:
    """The new text of each file that the plan changes. New decisions go into the first of their files."""
    texts = {}
    try:
        for path in decisions_files:
            content = snapshot.files.contents.get(path, b"")
            if text := _decisions_text(plan, content, path, takes_new=path == decisions_files[0]):
                texts[path] = text
        for source, values in plan.hints.items():
            path = snapshot.files.hints_files[source]
            written = snapshot.reviews[source]["hints"]
            texts[path] = with_values(snapshot.files.contents.get(path), written, values, is_undo=bool(plan.undone))
    except SettingsError as error:
        raise CatproofError(f"{path.name}: {error}") from None
    return texts


def _decisions_text(plan: Plan, content: bytes, path: Path, takes_new: bool) -> str | None:
    old = decisions_in(content, path)
    if any(decision.change_id in plan.undone for decision in old):
        return without_changes(content, old, plan.undone)
    new = plan.decisions if takes_new else ()
    if not new and set(old).isdisjoint(plan.replaced):
        return None
    return with_entries(content, old, new, plan.replaced, new[0].change_id if new else "")
