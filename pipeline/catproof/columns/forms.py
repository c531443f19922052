"""What the form of its cells lets a column be, whatever their size: a thread, a code, a whole number."""

from collections.abc import Collection

from catproof.columns import limits
from catproof.columns.values import Values
from catproof.headers.meanings import Meaning
from catproof.model.field import Quantity
from catproof.model.grid import Kind
from catproof.physics import screws

_SHORTEST_ARTICLE = 4  # digits


def is_thread(values: Values, column: int) -> bool:
    """Bare numbers such as "8" may be threads too, in a table that prints no "M8"."""
    if column in values.threads:
        return True
    is_bare = values.kinds[column] == Kind.NUMBER and not values.threads
    return is_bare and all(value in screws.PITCH_MM for value in values.numbers(column))


def is_code(values: Values, column: int, bore: int) -> bool:
    """A part code differs from size to size."""
    if values.kinds[column] == Kind.THREAD or column in values.nuts:
        return False
    if not all(value.is_integer() for value in values.numbers(column)) and column in values.numeric:
        return False
    sizes = values.distinct(bore)
    return values.distinct(column) >= max(limits.MOST * min(len(values.tokens[column]), sizes), sizes / 4)


def stands_as_number_code(values: Values, column: int) -> bool:
    """Numbers are codes at the start of a table or after other codes. At its end, only if they are long."""
    is_long = all(len(token.text) >= _SHORTEST_ARTICLE for token in values.tokens[column])
    return column == 0 or values.kinds[column - 1] == Kind.CODE or (column == values.width - 1 and is_long)


def is_figure_of(values: Values, meaning: Meaning, column: int) -> bool:
    """Whether a column of numbers is written as this field is."""
    match meaning:
        case Meaning.COUNT:
            return _takes_values_from(values, column, range(limits.MOST_SCREWS + 1))
        case Meaning.CLASS:
            return _takes_values_from(values, column, screws.CLASSES)
        case Meaning.STANDARD:
            return _takes_values_from(values, column, screws.STANDARDS)
    if column in values.fractions and meaning.quantity != Quantity.LENGTH:
        return False
    return not multiplies_thread(values, column)


def multiplies_thread(values: Values, column: int) -> bool:
    """Whether it is the 6 of "6 x M8"."""
    return column + 1 in values.threads and values.paired[column + 1]


def stands_by_thread(values: Values, column: int) -> bool:
    """Whether a count could stand here: beside a thread, or with one column of figures between. True with no thread."""
    between = ((column + thread) // 2 for thread in values.threads if abs(thread - column) == 2)
    is_beside = any(abs(thread - column) == 1 for thread in values.threads)
    return not values.threads or is_beside or any(other in values.numeric for other in between)


def is_often_new(values: Values, column: int) -> bool:
    return values.distinct(column) >= limits.OFTEN * len(values.tokens[column])


def _takes_values_from(values: Values, column: int, allowed: Collection[float]) -> bool:
    numbers = values.numbers(column)
    return sum(value in allowed for value in numbers) >= limits.MOST * len(numbers)
