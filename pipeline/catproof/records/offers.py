"""Where the reading leaves a choice: what would hold, in words for a finding and as buttons for the report."""

from collections.abc import Mapping, Sequence

from catproof.columns.column import Column, where
from catproof.headers.meanings import Meaning
from catproof.model.records import ColumnChoice, TableView

_MOST_OFFERS = 6  # a table that can be read in more ways is better named column by column
_SYMBOLS = {Meaning.BORE: "d", Meaning.OUTER: "D", Meaning.SHAFT: "dw", Meaning.TORQUE: "Mt"}

Choices = Sequence[Sequence[Column]]


def _in_words(choices: Choices) -> str:
    """Such as "d in column 1, D in 3 or 4, Mt in 5"."""
    places = {symbol: {j + 1 for one in choices for j in where(one, meaning)} for meaning, symbol in _SYMBOLS.items()}
    parts = [f"{symbol} in {' or '.join(map(str, sorted(found)))}" for symbol, found in places.items() if found]
    return ", ".join(parts).replace(" in ", " in column ", 1)


def readings_in_words(choices: Choices) -> str:
    """A sentence for the finding on a withheld table, or nothing."""
    if not choices:
        return ""
    if len(choices) == 1:
        return f" The laws would hold with {_in_words(choices)}, but perhaps by chance. Confirming that settles it."
    return (
        f" The laws would hold with {_in_words(choices)}. Naming these columns, in the report or by a hint, settles it."
    )


def _choice(column: Column) -> ColumnChoice:
    return ColumnChoice(str(column.meaning), column.unit and column.unit.name)


def offer_readings(view: TableView, choices: Choices) -> None:
    """Once these few columns are named, the header and the laws tell the others."""
    readings = {_in_words([columns]): columns for columns in choices}
    for words, columns in readings.items() if len(readings) <= _MOST_OFFERS else ():
        view.offer(words, {j + 1: _choice(columns[j]) for j in where(columns, *_SYMBOLS)})


def fields_in_words(left: Mapping[int, Sequence[Column]]) -> str:
    """A sentence for the finding on withheld columns, by their positions, or nothing."""
    if not left:
        return ""
    choices = (f"column {j} as {' or '.join(str(one.meaning) for one in found)}" for j, found in left.items())
    return f" The laws would hold with {', and with '.join(choices)}. Naming a column in the report settles it."


def offer_fields(view: TableView, left: Mapping[int, Sequence[Column]]) -> None:
    for j, found in left.items():
        for column in found:
            view.offer(f"column {j + 1} as {column.meaning}", {j + 1: _choice(column)})
