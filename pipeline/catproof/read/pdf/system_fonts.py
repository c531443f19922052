"""Keep PDFium from the fonts of the machine, so that a PDF gives the same words and the same picture everywhere.

Where a PDF does not embed a font, PDFium would take the most alike of those installed, and its glyphs have boxes of
their own. Without any, it takes those that are built into it.
"""

from functools import cache
from typing import Any

import pypdfium2.raw as raw

_ANSWERS = {
    "EnumFonts": None,
    "MapFont": None,
    "GetFont": None,
    "GetFontData": 0,
    "GetFontCharset": 0,
    "DeleteFont": None,
}


@cache
def use_none() -> Any:
    """PDFium holds on to the result, and the cache keeps it alive."""
    fonts = raw.FPDF_SYSFONTINFO(version=1)
    callback_types = dict(field[:2] for field in raw.FPDF_SYSFONTINFO._fields_)
    for name, answer in _ANSWERS.items():
        setattr(fonts, name, callback_types[name](lambda *_, answer=answer: answer))
    raw.FPDF_SetSystemFontInfo(fonts)
    return fonts
