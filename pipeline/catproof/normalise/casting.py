"""The role that one label and one column's values make together, once d and D are chosen."""

from collections.abc import Sequence
from functools import cached_property

from catproof.normalise import cell_units, vocabulary
from catproof.normalise import labels as roles
from catproof.normalise.labels import QUANTITIES, Column, Label, evidence
from catproof.normalise.profile import Profile
from catproof.normalise.ratings import settle_ratings
from catproof.normalise.vocabulary import Unit

CONVINCING = 2.4
"""The sum of header evidence and value score from which a column takes a role. A law that holds is enough alone."""

_SELF_EVIDENT = (
    roles.BORE, roles.OUTER, roles.SHAFT, roles.FORCE, roles.THREAD, roles.NUT, roles.COUNT, roles.TIGHTENING,
    roles.CLASS, roles.CODE, roles.MASS, roles.STANDARD,
)  # fmt: skip

Header = dict[str | None, Unit]
"""Per quantity, the only unit of it that is printed in a header. It serves the columns that have none of their own."""


def _names_pressure(label: Label) -> bool:
    return bool(label.symbols) or "pressure" in label.concepts | label.context


class Caster:
    def __init__(self, profile: Profile, header: Header) -> None:
        self.profile, self.header, self.positioned = profile, header, profile.columns.captioned
        self._known: dict[tuple[Label, int], Column] = {}
        self._evident: dict[int, dict[str, float]] = {}

    @cached_property
    def proven_torques(self) -> list[int]:
        """Among many columns of like numbers, some pairs obey the law by chance. Then it proves nothing."""
        proven = [j for j in self.profile.columns.numeric if self.profile.score(roles.TORQUE, j) > 2]
        forces = set(map(self.profile.force_of, proven))
        return [j for j in proven if j not in forces] if len(proven) <= 3 else []

    def best(self, label: Label, index: int) -> Column:
        in_cells = self.profile.columns.units[index]
        label = cell_units.completed(label, in_cells)
        if (label, index) not in self._known:
            options = [Column(roles.REPEAT if index in self.profile.columns.repeats else None, label, 0.0)]
            traded = (self.positioned or in_cells) and "trade" in label.concepts
            claims = {} if traded else self._unprompted(index) | evidence(label)
            if in_cells:
                claims = {role: weight for role, weight in claims.items() if label.unit(role)}
            if not self.positioned and self.proven_torques and not self._may_balance(index):
                claims.pop(roles.TORQUE, None)
            for role, weight in claims.items():
                unit = label.unit(role) or (None if label.units else self.header.get(QUANTITIES.get(role)))
                if role == roles.MASS and unit and not weight and index == len(self.profile.columns.kinds) - 1:
                    weight = 1.8  # a mass unit somewhere in the header, and a last column that nothing names
                if role == roles.INERTIA and unit and role in evidence(label):
                    weight = vocabulary.USUAL
                fit = self.profile.score(role, index, unit.size if unit else 1.0)
                if QUANTITIES.get(role) == "pressure" and not unit and fit < 1 and not _names_pressure(label):
                    continue  # "hub" alone heads a diameter or a length just as often
                if weight + fit >= CONVINCING:
                    options.append(Column(role, label, weight + fit, unit, fit))
            self._known[label, index] = max(options, key=lambda own: (round(own.weight, 6), own.weight - own.fit))
        return self._known[label, index]

    def _may_balance(self, torque: int) -> bool:
        return any(self.profile.balances(torque, force, nearly=True) for force in self.profile.columns.numeric)

    def _unprompted(self, index: int) -> dict[str, float]:
        """The roles that the column's values may prove with no help from a label."""
        if index not in self._evident:
            likely = (role for role in _SELF_EVIDENT if role == roles.MASS or self.profile.score(role, index) > 0.5)
            self._evident[index] = {role: -0.55 * (role == roles.SHAFT) for role in likely}
            self._evident[index] |= {role: 1.0 for role in (roles.SPEED, roles.INERTIA) if role in self.header}
            if "pressure" in self.header and index in self.profile.pressure_pair:
                self._evident[index][self.profile.pressure_pair[index]] = 1.0 if self.positioned else 0.0
            if not self.positioned:  # a law that holds says more than the order of the labels
                proven = self.proven_torques
                self._evident[index] |= {roles.TORQUE: 0.0} if index in proven else {}
                self._evident[index] |= {roles.FORCE: 0.3} if index in map(self.profile.force_of, proven) else {}
        return self._evident[index]

    def gain(self, label: Label, index: int) -> tuple[float, str | None]:
        column = self.best(label, index)
        if column.role == roles.REPEAT:
            return 0.0, None
        if column.role is None or column.role not in evidence(label):
            # A label that we cannot use still stands for a column, and keeps the others in their places.
            return (0.3, "extra") if self.best(Label(), index).role is None else (0.0, None)
        bare = self.best(Label(), index)
        taken = 0.0 if bare.role == column.role else self._held.get(column.role, 0.0)
        return max(column.weight - bare.weight - taken, 0.5), column.role

    @cached_property
    def _held(self) -> dict[str | None, float]:
        """The roles that some column has without a label. A label that gives one to another column gains little."""
        bare = (self.best(Label(), index) for index in range(len(self.profile.columns.kinds)))
        return {
            column.role: column.weight for column in bare if column.role in (roles.COUNT, roles.TORQUE, roles.FORCE)
        }

    def cast(self, labels: list[Label], loose: Sequence[tuple[Unit, ...]] = ()) -> list[Column]:
        columns = [self.best(label, index) for index, label in enumerate(labels)]
        columns = settle_ratings(columns, self.profile, self.positioned)
        if not self.positioned and "mass" in self.header and all(column.role != roles.MASS for column in columns):
            columns = self._with_mass(columns, self.header["mass"])
        for quantity in ("torque", "force", "length", "pressure"):
            # A row of units below the symbols goes to the columns of each quantity in order.
            bare = [j for j, c in enumerate(columns) if QUANTITIES.get(c.role or "") == quantity and not c.label.units]
            units = [unit for meanings in loose for unit in meanings[-1:] if unit.quantity == quantity]
            if len(bare) == len(units):
                for index, unit in zip(bare, units, strict=True):
                    columns[index] = columns[index]._replace(unit=unit)
        return columns

    def _with_mass(self, columns: list[Column], unit: Unit) -> list[Column]:
        """A mass that the header names and does not place: the one free column that has fractions and grows so."""
        found = [
            j
            for j, column in enumerate(columns)
            if column.role in (None, roles.DIMENSION)
            and self.profile.score(roles.MASS, j, unit.size) > 0
            and not all((2 * value).is_integer() for value in self.profile.columns.values(j))
        ]
        mass = Column(roles.MASS, Label(unit.name, units=(unit,)), CONVINCING, unit)
        return [mass if [j] == found else column for j, column in enumerate(columns)]
