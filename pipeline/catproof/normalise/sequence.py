"""A header that has lost its positions, as a sequence of labels in reading order."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from catproof.model.grid import TextLine
from catproof.normalise import vocabulary
from catproof.normalise.headings import heading, title_name
from catproof.normalise.labels import BORE, COUNT, FORCE, MASS, OUTER, PHRASES, SHAFT, Atom, Label, atoms, evidence
from catproof.normalise.vocabulary import Unit

_COMBINATIONS = {words for words, _, _ in PHRASES} | {
    frozenset(words.split())
    for words in (
        "type screw",
        "screw tightening",
        "torque screw tightening",
        "preload force",
        "hub least",
        "hub least diameter",
        "least diameter",
    )
}
_MEANINGFUL = frozenset().union(*_COMBINATIONS)


def label_sequence(lines: Iterable[str]) -> tuple[list[Label], list[tuple[Unit, ...]]]:
    """The labels of a header without positions, in reading order, and the units printed in runs of their own."""
    labels: list[Label] = []
    loose: list[tuple[Unit, ...]] = []
    stream = list(_stream([line for line in lines if not (_is_prose(line) or _is_name(line))]))
    for index, atom in enumerate(stream):
        if atom.kind == "unit" and atom.units[0].quantity == "inertia" and not _is_inertia_named(stream[:index]):
            labels.append(Label(atom.text, units=atom.units))  # its symbol is often drawn, and so not in the text
        elif atom.kind == "unit":
            alone = all(
                other.kind != "unit" for other in stream[max(index - 1, 0) : index] + stream[index + 1 : index + 2]
            )
            is_mass = atom.units[-1].quantity == "mass"
            free = labels and not labels[-1].units
            if alone and free and (not is_mass or {MASS, FORCE} & set(evidence(labels[-1]))):
                labels[-1] = labels[-1]._replace(units=atom.units)
            elif is_mass and alone:
                labels.append(Label(atom.text, units=atom.units))
            else:
                loose.append(atom.units)
        else:
            symbolic = atom.kind == "symbol"
            label = Label(atom.text, (atom.text,)) if symbolic else Label(atom.text, (), vocabulary.concepts(atom.text))
            translated = labels and _likeliest(labels[-1]) == _likeliest(label)
            if symbolic and labels and _explains(labels[-1], label):
                labels[-1] = labels[-1]._replace(text=f"{labels[-1].text} {label.text}", symbols=label.symbols)
            elif not translated or (symbolic and _likeliest(label) != COUNT):
                labels.append(label)
    return labels, loose


def _explains(words: Label, symbol: Label) -> bool:
    """As "Bore" does before "d". Then the two head one column."""
    role = _likeliest(symbol)
    return not words.symbols and role in (BORE, OUTER, SHAFT) and role in evidence(words)


def _is_inertia_named(stream: list[Atom]) -> bool:
    """Or else the unit stands in a whole row of units, where a label would be out of its order."""
    named = any(atom.text == "J" or "inertia" in vocabulary.concepts(atom.text) for atom in stream[-30:])
    return named or all(atom.kind == "unit" for atom in stream[-2:])


def _stream(lines: list[str]) -> Iterator[Atom]:
    """A word that means nothing to us still heads a column if it has a line to itself, and a unit on the next."""
    lines = [
        "(g)" if line.strip() == "g" and _may_precede_grams(before) else line
        for before, line in zip(["", *lines], lines, strict=False)
    ]
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        known = list(_grouped(atoms(line)))
        if not known and [atom.kind for atom in atoms(line) + atoms(following)] == ["word", "unit"]:
            known = list(atoms(line))
        yield from known


def _may_precede_grams(line: str) -> bool:
    """Else "g" is a length's symbol."""
    last = atoms(line)[-1:]
    return "mass" in vocabulary.concepts(line) or any(
        atom.units and atom.units[0].quantity != "length" for atom in last
    )


def _likeliest(label: Label) -> str | None:
    weights = evidence(label)
    return max(weights, key=lambda role: weights[role], default=None)


@lru_cache(maxsize=1 << 12)
def _is_name(line: str) -> bool:
    """The letters of "Type B 12" are no symbols."""
    kinds = [atom.kind for atom in atoms(line)]
    plain = "unit" not in kinds and kinds.count("symbol") <= 2
    return plain and bool(heading(TextLine(0, 0, line, 0.0, True)) or title_name(line))


@lru_cache(maxsize=1 << 12)
def _is_prose(line: str) -> bool:
    if re.fullmatch(r"\s*(?:[^a-z\s]\s+){3,}[^a-z\s]{1,2}(?:\s+[^a-z\s])*\s*", line) or re.match(
        r"(?:[A-Z-] ){6}", line
    ):
        return True  # a title set with spaces between its letters
    own = atoms(line)
    idle = sum(atom.kind == "word" and atom.text.islower() and not vocabulary.concepts(atom.text) for atom in own)
    sentence = re.match(r"\s*[•–-]\s+\w{3}", line) or (len(own) > 9 and re.search(r"(?:\w{2}\.|\w{4}\))\s*$", line))
    figures = sum(atom.text[0].isdigit() for atom in own)
    remark = idle >= 2 and figures >= 2 and own[0].kind == "word" and len(own) < 10
    return (idle >= 4 and idle > 0.35 * len(own)) or bool(idle and sentence) or remark


def _grouped(line: Iterable[Atom]) -> Iterator[Atom]:
    """Join words that together name one column, such as "tightening torque", and drop those that name none."""
    phrase, meaning = "", frozenset[str]()
    for atom in line:
        own = vocabulary.concepts(atom.text) & _MEANINGFUL if atom.kind == "word" else frozenset()
        if phrase and (atom.kind != "word" or (own and (own & meaning or own | meaning not in _COMBINATIONS))):
            yield Atom("word", phrase)
            phrase, meaning = "", frozenset()
        if own:
            phrase, meaning = f"{phrase} {atom.text}".strip(), meaning | own
        elif atom.kind != "word":
            yield atom
    if phrase:
        yield Atom("word", phrase)
