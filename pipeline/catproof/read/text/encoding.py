"""Bytes to text."""

import codecs
import re

from catproof.model.errors import UnreadableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# The two code pages agree on digits and on German. These bytes are š ž ť ý ł ą, and ř ě ů inside a word ...
_CENTRAL = re.compile(
    rb"[\x8a\x8c\x8e\x9a\x9d\x9e\xfd]|[a-z\xf3][\xb3\xb9]|[\xe6\x9c]\W|\W\x9c|[A-Za-z][\xb3\xb9\xf8\xec\xf9][a-z\xe0-\xff]"
)
# ... and these are ² à ê ñ ò, and Ø before a symbol.
_WESTERN = re.compile(rb"[\xb2\xe0\xea\xf1\xf2]|\xd8 ?[A-Za-z]\b")
# ğ, ş and İ.
_TURKISH = re.compile(rb"[A-Za-z\xfd][\xf0\xfe][a-z\xfd]|\xfd[\xf0\xfe]|\xdd[a-z\xe7]")
_OTHER_SCRIPTS = ["cp1251", "gb18030", "cp932", "big5"]


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a file, with every line ending as a newline."""
    encoding = encoding or _detect(data)
    try:
        text = data.decode(encoding, "replace" if encoding.startswith("utf-8") else "strict")
        text = re.sub(r"\x1b\[[0-9;]*m", "", text)  # a terminal's colours
    except UnicodeDecodeError as error:
        cause = f"byte {error.start} is not {encoding}"
        raise UnreadableError(f"a binary or damaged file, not text: {cause}") from None
    if len(_CONTROL.findall(text, 0, 20_000)) > 2 + min(len(text), 20_000) / 50:
        raise UnreadableError("a binary file, not text, and in no format that catproof reads")
    text = re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text
    return re.sub("[\ufeff\u200b\u00ad\x00\x1a]", "", text)


def _detect(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:4000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    as_utf8 = data.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if not broken or len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) >= 2 * broken:  # a stray byte or two
        return "utf-8"
    high = sum(map(len, re.findall(rb"[\x80-\xff]+", data[:200_000])))
    is_dense = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", data[:200_000]))) > high / 2 > 4  # words, not accents
    if is_dense or len(re.findall(rb"(?:[\x81-\x83][\x40-\xfc]){2}", data[:200_000])) > 2:  # or Japanese
        from charset_normalizer import from_bytes

        words = b"\n".join(line for line in data[:200_000].splitlines() if not line.isascii())
        if guess := from_bytes(words, cp_isolation=_OTHER_SCRIPTS, threshold=0.5).best():
            return guess.encoding
    if _TURKISH.search(data) and not re.search(rb"[\x8a\x8e\x9a\x9d\x9e\xf8\xec]", data):
        return "cp1254"
    return "cp1250" if len(_CENTRAL.findall(data)) > len(_WESTERN.findall(data)) else "cp1252"
