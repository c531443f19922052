"""How large an input may be. Each limit is checked before the work. benchmarks/growth.py tries those of text."""

from catproof.model.errors import UnreadableError

FILE_BYTES = 2_000_000_000
TEXT_BYTES = 50_000_000  # also of an Office file
LINES = 3_000_000
PAGES = 3_000
PIXELS = 150_000_000
LINE_CHARACTERS = 100_000
UNPACKED_BYTES = 1_000_000_000
CELLS = 3_000_000  # of a workbook, or numbers in a text
MEMBERS = 2_000  # of a ZIP archive, with those of the archives in it
NESTING = 2  # an archive in an archive
COLUMNS = 500


def enforce(amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise UnreadableError(f"too large: {amount:,.0f} {what}, and the limit is {limit:,}")
