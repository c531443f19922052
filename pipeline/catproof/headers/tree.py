"""A header whose cells have kept their places: each column gets the label that stands over it."""

import re
from collections import Counter
from collections.abc import Sequence

from catproof.headers.atoms import Sort, atoms
from catproof.headers.labels import Label, claim_of, read_label
from catproof.headers.meanings import Meaning
from catproof.headers.sequence import label_sequence
from catproof.headers.series_names import mention
from catproof.headers.vocabulary import Concept
from catproof.model.grid import Caption, Grid

_MOST_WORDS = 8


def labels_over(grid: Grid) -> list[Label]:
    """One per column. A caption with gaps to its right is taken to span those, as context."""
    labels: list[Label] = []
    rows = [row for row in grid.captions if not _is_sentence(row, grid.slots[0])]
    for slot, count in Counter(grid.slots).items():
        stack, spanning, beside = _cells_over(slot, rows, set(grid.slots))
        own = [_stacked(part, spanning, beside) for part in _parted(stack, count)]
        labels += own or _shared_out(_stacked(stack, spanning, beside), count)
    return labels


def _cells_over(slot: int, rows: list[list[Caption]], slots: set[int]) -> tuple[list[str], list[Label], list[Label]]:
    """Those over this slot alone, those that span it with others, and those to the left of a gap above it."""
    stack: list[str] = []
    spanning: list[Label] = []
    beside: list[Label] = []
    for row in rows:
        left = [caption for caption in row if caption.first <= slot]
        over = [caption for caption in left if slot < caption.last]
        for caption in over:
            if sum(other in slots for other in range(caption.first, caption.last)) > 1:
                spanning.append(read_label(caption.text))
            elif caption.text.strip("*†‡") and not _is_copied_from_the_left(left, stack):
                stack.append(caption.text)
        if left and not over:
            beside.append(read_label(left[-1].text))
    return stack, spanning, beside


def _is_copied_from_the_left(row: list[Caption], above: list[str]) -> bool:
    """A converter may fill the place below a finished label, such as "Weight [kg]", with the symbol to its left."""
    is_copy = len(row) > 1 and row[-1].text == row[-2].text and bool(read_label(row[-1].text).symbols)
    return is_copy and bool(above) and bool(read_label(above[-1]).units)


def _is_sentence(row: Sequence[Caption], first_slot: int) -> bool:
    """A title or a remark, alone in its row, says nothing about any one column."""
    words = sum(atom.sort == Sort.WORD for caption in row for atom in atoms(caption.text))
    if len(row) != 1:
        return False
    return words > _MOST_WORDS or bool(mention(row[0].text)) or (row[0].last <= first_slot + 1 and words > 1)


def _parted(stack: list[str], count: int) -> list[list[str]]:
    """A converter may join columns together with their labels: "Shaft pw Hub pn". Each then gets its own stack.

    Empty unless some cell is as many labels as there are columns, each with a word or a unit of its own.
    """
    cells = [_labels_in(text, count) for text in stack] if count > 1 else []
    if not any(cells):
        return []
    units = [text.split() if len(text.split()) == count and read_label(text).units else [] for text in stack]
    parts = [cell or unit or [text] * count for cell, unit, text in zip(cells, units, stack, strict=True)]
    return [list(column) for column in zip(*parts, strict=True)]


def _labels_in(text: str, count: int) -> list[str]:
    labels = [label for label in label_sequence([text]).labels if not label.is_spare]
    are_whole = all(label.concepts or label.units for label in labels) and not re.search(r"\s[x×]\s", text)
    return [label.text for label in labels] if len(labels) == count and are_whole else []


def _stacked(stack: list[str], spanning: list[Label], beside: list[Label]) -> Label:
    """The label that the cells over one column make together. The lowest unit counts."""
    cells = [read_label(text) for text in stack]
    whole, foot = read_label(" ".join(stack)), read_label(" ".join(stack[-3:]))
    above = [*beside, *spanning]
    symbols = _with_index(_lowest_symbols(cells, whole, foot), stack, above)
    units = next((cell.units for cell in reversed(cells) if cell.units), foot.units)
    concepts = whole.concepts.union(*(cell.concepts for cell in cells), _condition(whole, spanning))
    context = frozenset[Concept]().union(*(label.concepts for label in above))
    label = Label(whole.text, symbols, concepts, units, "" if units else whole.strange_unit, context)
    if spanning and not claim_of(label).all and not any(atom.sort == Sort.WORD for atom in atoms(label.text)):
        label = _under(spanning[-1], label)
    return label if label.units or label.strange_unit else _with_inherited_unit(label, above)


def _condition(label: Label, spanning: list[Label]) -> set[Concept]:
    """All that "With bending moment" spans holds under that moment, but for the moment itself."""
    is_spanned = any(Concept.UNDER_BENDING in span.concepts for span in spanning)
    return {Concept.UNDER_BENDING} if is_spanned and Meaning.BENDING not in claim_of(label).all else set()


def _lowest_symbols(cells: list[Label], whole: Label, foot: Label) -> tuple[str, ...]:
    """A symbol may run over several cells: "max" under "M" is Mmax. A lone "N" at the foot is likelier the unit."""
    if len(foot.symbols) == 1 and all(len(cell.symbols) <= 1 for cell in cells):
        return foot.symbols
    return next((cell.symbols for cell in reversed(cells) if cell.symbols not in ((), ("N",))), whole.symbols)


def _with_index(symbols: tuple[str, ...], stack: list[str], above: list[Label]) -> tuple[str, ...]:
    """A digit below a symbol is its index: "1" under "Distance W" is W1."""
    index = next(filter(None, (re.match(r"([0-9])(?![0-9.,/)])", text) for text in stack[-2:])), None)
    parent = symbols or next((label.symbols for label in reversed(above) if label.symbols), ())
    return (parent[0] + index[1],) if index and len(parent) == 1 and parent[0].isalpha() else symbols


def _under(span: Label, label: Label) -> Label:
    """A column with no name of its own has that of the cell which spans it."""
    text = f"{span.text} {label.text}".strip()
    units = label.units or span.units
    return label._replace(text=text, concepts=span.concepts, symbols=span.symbols, units=units, is_spanning=True)


def _with_inherited_unit(label: Label, above: list[Label]) -> Label:
    """From "Dimensions [mm]", or from a unit that is printed once for the columns to its right."""
    claim = claim_of(label)
    if Meaning.COUNT in claim.says:
        return label
    for parent in reversed(above):
        inherited = label._replace(units=parent.units)
        heads_group = not parent.symbols and claim_of(parent).says <= claim.all | {Meaning.DIMENSION, Meaning.MASS}
        if heads_group and any(map(inherited.unit, claim.says)):
            return inherited
    return label


def _shared_out(label: Label, columns: int) -> list[Label]:
    """A cell such as "20 x 47" or "6 x M8" holds several columns."""
    if columns > 1 and len(label.symbols) == columns:
        return [label._replace(symbols=(symbol,)) for symbol in label.symbols]
    return [label] * columns
