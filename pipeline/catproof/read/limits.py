"""How large an input may be. Each limit is far above a 2,000-page catalog, and is checked before the work."""

from catproof.model.errors import UnreadableError

FILE_BYTES = 2_000_000_000
TEXT_BYTES = 200_000_000
PAGES = 20_000
PIXELS = 150_000_000
LINE_CHARACTERS = 100_000
UNPACKED_BYTES = 1_000_000_000
CELLS = 5_000_000
MEMBERS = 2_000  # of a ZIP archive, with those of the archives in it
NESTING = 2  # an archive in an archive
COLUMNS = 500


def enforce(amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise UnreadableError(f"too large: {amount:,.0f} {what}, and the limit is {limit:,}")
