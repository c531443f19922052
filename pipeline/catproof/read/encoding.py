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
_CENTRAL = re.compile(rb"[\x8a\x8e\x9a\x9d\x9e\xfd]|[A-Za-z][\xb3\xb9\xf8\xec\xf9][a-z\xe0-\xff]")
# ... and these are ² à ê ñ ò, and Ø before a symbol.
_WESTERN = re.compile(rb"[\xb2\xe0\xea\xf1\xf2]|\xd8 ?[A-Za-z]\b")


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
    return "cp1250" if len(_CENTRAL.findall(data)) > len(_WESTERN.findall(data)) else "cp1252"
