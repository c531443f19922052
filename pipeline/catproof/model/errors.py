"""Failures that are told to the user in a sentence, each with its exit status."""


class CatproofError(Exception):
    """Wrong usage or bad input. The message names the file and the cause."""

    exit_status = 2


class UnreadableError(CatproofError):
    """A catalog that cannot be read. The other catalogs are still built."""


class GateError(CatproofError):
    """A release gate failed, so nothing was published."""

    exit_status = 1
