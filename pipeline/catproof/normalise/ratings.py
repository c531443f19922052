"""Which of the columns that look like a torque or an axial force are the element's ratings."""

from collections.abc import Sequence

from catproof.normalise import labels as roles
from catproof.normalise import vocabulary
from catproof.normalise.headings import mention
from catproof.normalise.labels import Column, Label, evidence
from catproof.normalise.profile import Profile


def settle_ratings(columns: Sequence[Column], profile: Profile, positioned: bool) -> list[Column]:
    """Each column was cast alone. Here the torques and forces are held against each other."""
    settled = list(columns)
    torques = {j: column for j, column in enumerate(columns) if column.role == roles.TORQUE}
    forces = [j for j, column in enumerate(columns) if column.role == roles.FORCE]
    levels = {j: profile.level(j, column.unit.size if column.unit else 1.0) for j, column in torques.items()}
    proven = {j for j in torques if any(profile.balances(j, force) for force in forces)}

    def rank(j: int) -> tuple[bool, bool, float]:
        """Where no law tells, the lowest torque that is named as one is the safe choice."""
        named = evidence(torques[j].label._replace(units=())).get(roles.TORQUE, 0) >= 1.5
        return j in proven and torques[j].fit > 2, named and torques[j].fit > 0, -levels[j]

    if torques:
        strongest = max(torques, key=lambda j: (rank(j)[0], torques[j].weight))
        for j in [j for j in torques if abs(levels[j] - levels[strongest]) > 1.2]:
            settled[j] = Column(None, torques.pop(j).label, 0.0)  # series that share a table have ratings of one order
        main = torques[max(torques, key=rank)]
        for j in [j for j in torques if j not in proven]:
            guessed = proven and not positioned and not any(profile.balances(j, f, nearly=True) for f in forces)
            per_shaft = sum(column.role == roles.SHAFT for column in columns) == len(torques)
            if guessed or not (per_shaft or _are_alike(main.label, torques[j].label)):
                settled[j] = torques.pop(j)._replace(role=roles.OTHER_TORQUE, weight=1.0)
    balanced = [j for j in forces if any(profile.balances(torque, j) for torque in torques)]
    for j in forces:
        labelled = roles.FORCE in evidence(columns[j].label)
        if j not in balanced and (not labelled or len(balanced) >= len(torques) > 0):
            settled[j] = Column(None, columns[j].label, 0.0)
        elif not any(profile.balances(torque, j, nearly=True) for torque in torques) and columns[j].fit > 0:
            settled[j] = columns[j]._replace(weight=columns[j].weight - columns[j].fit - 0.5, fit=-0.5)
    return settled


def _are_alike(one: Label, other: Label) -> bool:
    """Series side by side repeat their header, or name themselves in it. "T" and "Tmax" are two ratings of one."""
    if mention(one.text) and mention(other.text):
        return True
    symbols = [{s.lower() for s in own.symbols if roles.TORQUE in evidence(Label(s, (s,)))} for own in (one, other)]
    if all(symbols):
        words = [_words(own) - symbol for own, symbol in zip((one, other), symbols, strict=True)]
        return symbols[0] == symbols[1] and not any(vocabulary.concepts(w) & {"duty"} for w in words[0] ^ words[1])
    return _words(one) == _words(other)


def _words(label: Label) -> set[str]:
    return {atom.text.lower() for atom in roles.atoms(label.text) if not atom.units and atom.text[0].isalpha()}
