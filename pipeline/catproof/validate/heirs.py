"""Two decisions from one report never void each other.

Setting or dropping a row changes the findings around it. So an acceptance is also tried on its table as it was before
those edits, and passes to the findings that now doubt nothing but what it covered.
"""

from collections.abc import Callable, Iterator, Sequence

from catproof.model.findings import Finding
from catproof.model.records import Catalog, Cell
from catproof.validate.case import Case
from catproof.validate.decisions import Action, Decision
from catproof.validate.following import Trails
from catproof.validate.overruling import judge_acceptance

_MOST_STATES = 8
Examine = Callable[[Catalog, Sequence[Decision]], tuple[Case, Trails]]


class Heirs:
    def __init__(self, catalog: Catalog, decisions: Sequence[Decision], examine: Examine) -> None:
        """Before any decision is applied."""
        self.decisions, self.examine = decisions, examine
        self.edits = [decision for decision in decisions if decision.action != Action.ACCEPT]
        self.untouched = list(catalog.to_json()) if 0 < len(self.edits) < len(decisions) else []
        self._states: list[tuple[Case, Trails]] = []

    def _earlier_states(self) -> Iterator[tuple[Case, Trails]]:
        """Entries stand in the order in which they were made."""
        counts = sorted({0, *range(max(len(self.edits) - _MOST_STATES, 0), len(self.edits))})
        for number, count in enumerate(counts if self.untouched else ()):
            if number == len(self._states):
                kept = [d for d in self.decisions if d.action == Action.ACCEPT or d in self.edits[:count]]
                self._states.append(self.examine(Catalog.from_json(self.untouched), kept))
            yield self._states[number]

    def of(self, decision: Decision, case: Case) -> list[Finding] | None:
        """None if it does not hold for the table without the edits either."""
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
