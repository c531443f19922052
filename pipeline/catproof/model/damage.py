"""What can be wrong with a value as it was read."""

from enum import StrEnum


class Damage(StrEnum):
    """What is wrong with a cell as it was read, or how it came by its value."""

    NONE = ""
    UNREADABLE = "unreadable"
    MISSING = "missing"
    JOINED = "joined"  # over a space that stood for its decimal mark
    CUT = "cut"  # from a neighbour that it had run into
    MOVED = "moved"  # from another column
    GUESSED = "guessed"  # moved, and by its size it might as well belong to the empty column beside it
    SET = "set"  # by a steward
    WITHHELD = "withheld"  # by a steward, so that it is published as null


BY_STEWARD = (Damage.SET, Damage.WITHHELD)
