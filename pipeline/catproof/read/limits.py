"""How large an input may be. Each limit is far above a 2,000-page catalog, and is checked before the work."""

from catproof.model.errors import UnreadableError

FILE_BYTES = 2_000_000_000
TEXT_BYTES = 200_000_000
PAGES = 20_000
PIXELS = 150_000_000
LINE_CHARACTERS = 100_000
UNPACKED_BYTES = 1_000_000_000
COLUMNS = 500


def enforce(amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise UnreadableError(f"too large: {amount:,.0f} {what}, and the limit is {limit:,}")
