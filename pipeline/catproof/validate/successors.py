"""Two decisions from one report never void each other.

Setting or dropping a row changes the findings around it. So an acceptance is also tried on its table as it was before
those edits, and passes to the findings that now doubt nothing but what it covered.
"""

from collections.abc import Callable, Iterator, Sequence

from catproof.model.catalog_file import catalog_from_lines, catalog_to_lines
from catproof.model.findings import Finding
from catproof.model.records import Catalog, Cell
from catproof.validate.acceptances import judge_acceptance
from catproof.validate.case import Case
from catproof.validate.decisions import Action, Decision
from catproof.validate.trails import Trails

_MOST_STATES = 8
Examine = Callable[[Catalog, Sequence[Decision]], tuple[Case, Trails]]


class Successors:
    """Finds the findings that have taken the place of an accepted one. It is made before any decision is applied."""

    def __init__(self, catalog: Catalog, decisions: Sequence[Decision], examine: Examine) -> None:
        self.decisions, self.examine = decisions, examine
        self.edits = [decision for decision in decisions if decision.action != Action.ACCEPT]
        self.untouched = list(catalog_to_lines(catalog)) if 0 < len(self.edits) < len(decisions) else []
        self._states: list[tuple[Case, Trails]] = []

    def _earlier_states(self) -> Iterator[tuple[Case, Trails]]:
        """The catalog without any edit, and as it was before each of the last few actions, in the file's order."""
        batches = [edit.batch for edit in self.edits]
        starts = [count for count, batch in enumerate(batches) if count and (not batch or batch != batches[count - 1])]
        counts = [0, *starts[-_MOST_STATES:]]
        for number, count in enumerate(counts if self.untouched else ()):
            if number == len(self._states):
                later = set(self.edits[count:])
                kept = [decision for decision in self.decisions if decision not in later]
                self._states.append(self.examine(catalog_from_lines(self.untouched), kept))
            yield self._states[number]

    def of(self, decision: Decision, case: Case) -> list[Finding] | None:
        """The findings that an acceptance now closes. None if it did not hold before the edits either."""
        if not decision.row and not decision.published:
            return None  # it concerns no values, so no edit of one has changed its finding
        for earlier, trails in self._earlier_states():
            row = trails[decision.source].row_of(decision) if decision.row else None
            if accepted := judge_acceptance(earlier.catalog, decision, row, trails).finding:
                covered = _subjects(earlier, accepted)
                return [f for f in case.catalog.findings if _inherits(f, _subjects(case, f), accepted, covered)]
        return None


def _subjects(case: Case, finding: Finding) -> set[object]:
    def state(cell: Cell) -> object:
        return cell.at, cell.start, cell.column, cell.value

    return {*map(state, case.doubts.get(finding.finding_id, ())), *finding.rows}


def _inherits(finding: Finding, subjects: set[object], accepted: Finding, covered: set[object]) -> bool:
    """A stretch that has become too short falls into single findings, which may blame other cells of its rows."""
    lines = {subject[0] for subject in covered if isinstance(subject, tuple)}
    is_piece = accepted.row_id is None and finding.rule == accepted.rule and finding.first in lines
    return (
        finding.status == accepted.status
        and bool(subjects)
        and (subjects <= covered or (is_piece and finding.key[2:] != ["set"]))
    )
