"""A PDF, page by page: which pages are read, and what each of them shows."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from catproof.model.document import (
    DIGITS_OF_A_TABLE,
    Box,
    Doubt,
    Line,
    Picture,
    Piece,
    Remark,
    Scan,
    Sheet,
    Sieve,
    Topic,
    box_around,
)
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.ledger import Passage, figures_in
from catproof.read.lines import rows_of
from catproof.read.omissions import Omissions
from catproof.read.pdf import fonts, system_fonts, visibility
from catproof.read.pdf.annotations import Pages
from catproof.read.pdf.characters import Characters, Mask, from_top_left, text_in, turned
from catproof.read.pdf.objects import Objects, image_area, objects_of
from catproof.read.pdf.rules import rules_of
from catproof.read.pdf.visibility import Views
from catproof.read.pixels import Look, look_of, struck_out

SCAN_DPI = 300
_FEWEST_DIGITS = 12  # on a page that may hold a table
_SMALLEST_PICTURE = 0.04  # of a page
_GLANCE = 1200  # pixels along a page, at which the pictures beside its text are looked at
_FEWEST_OUTLINES = 300  # paths on a page whose text may be drawn as shapes


@contextmanager
def opened(content: Path | bytes) -> Iterator[Any]:
    system_fonts.use_none()
    try:
        with closing(pdfium.PdfDocument(content)) as document:
            limits.enforce(len(document), limits.PAGES, "pages")
            yield document
    except pdfium.PdfiumError as error:
        if getattr(error, "err_code", None) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise UnreadableError("an encrypted PDF: save a copy without the password") from None
        raise UnreadableError("a damaged or truncated PDF: get the file again") from None


def page_count(content: Path | bytes) -> int:
    with opened(content) as document:
        return len(document)


def read_pdf(
    content: Path | bytes, pages: range | None, omissions: Omissions, sieve: Sieve | None = None
) -> list[Line | Sheet | Scan]:
    """The given pages, counted from 1, or all. One whose picture has to be read is a `Scan`."""
    found: list[Line | Sheet | Scan] = []
    texts: dict[int, str] = {}

    def text_of(number: int) -> str:
        if number not in texts:
            with closing(annotated[number].page) as page, closing(page.get_textpage()) as textpage:
                texts[number] = text_in(textpage)
        return texts[number]

    with opened(content) as document:
        annotated = Pages(document)
        for number in pages or range(1, len(document) + 1):
            page, covers, untouched = annotated[number]
            with closing(page), closing(page.get_textpage()) as textpage:
                text = texts[number] = text_in(textpage)
                unmapped = fonts.unmapped(textpage, text)
                titles = sieve(text_of, number) if sieve and not unmapped.any() else []
                if titles and sum(map(str.isdigit, text)) >= DIGITS_OF_A_TABLE:
                    found += [Line(0, number, title, exact=True) for title in dict.fromkeys(titles)]
                    omissions.remarks.append(Remark(Topic.OTHER_PARTS, number, titles[0], text))
                else:
                    reader = _PageReader(page, number, Characters(page, textpage, text), omissions)
                    sheet, doubt = reader.read(covers, unmapped, is_of_others=bool(titles))
                    found += _as_found(page, sheet, doubt)
                    reader.account_for(untouched or reader.chars.text_on_page(), sheet, doubt)
    return found


def _as_found(page: Any, sheet: Sheet, doubt: Doubt | None) -> list[Sheet | Scan]:
    if doubt:
        digest = hashlib.sha256(render(page, SCAN_DPI / 72).tobytes()).hexdigest()
        return [Scan(sheet.page, digest, doubt, sheet if sheet.words else None)]
    return [sheet] if sheet.words else []


def pictures_of_pdf(content: Path | bytes, pages: Iterable[int]) -> Iterator[Picture]:
    """The same that reading gives with a sheet."""
    with opened(content) as document:
        annotated = Pages(document)
        for number in pages:
            with closing(annotated[number].page) as page:
                yield Views(page, objects_of(page)).picture()


def render(page: Any, scale: float) -> Any:
    width, height = page.get_size()
    limits.enforce(width * height * scale**2, limits.PIXELS, "pixels in a page")
    return page.render(scale=scale).to_pil()


class _PageReader:
    def __init__(self, page: Any, number: int, chars: Characters, omissions: Omissions) -> None:
        self.page, self.number, self.chars, self.omissions = page, number, chars, omissions
        self.objects: Objects = objects_of(page)

    def read(self, covers: list[Box], unmapped: Mask, is_of_others: bool) -> tuple[Sheet, Doubt | None]:
        chars = self.chars
        kept = chars.inked & ~unmapped
        if unmapped.any():
            return Sheet(self.number, chars.words(kept)[0], [], exact=False), Doubt.NO_MAP
        if not kept.any():
            is_print = bool(self.objects.images or self.objects.paths) and self._look(False) >= Look.PRINT
            return Sheet(self.number, [], [], exact=True), Doubt.NO_TEXT if is_print else None
        if is_of_others or chars.digits[kept].sum() < _FEWEST_DIGITS:
            doubt = Doubt.PICTURE if self._may_hold_picture() and self._look(True) == Look.TABLE else None
            return Sheet(self.number, chars.words(kept)[0], [], exact=True), doubt
        return self._as_shown(kept, Views(self.page, self.objects), covers)

    def account_for(self, text: str, sheet: Sheet, doubt: Doubt | None) -> None:
        """Hold the words against PDFium's own text. That has other spaces, so its digits are counted first."""
        words = [word.text for word in sheet.words]
        digits_read = sum(map(len, figures_in(" ".join(words)))) + self.omissions.hidden_digits
        is_short = not doubt and sum(map(len, figures_in(text))) > digits_read
        passages = [Passage(self.number, line) for line in dict.fromkeys(text.splitlines())] if is_short else []
        self.omissions.account_for(passages, [" ".join(words)])

    def _as_shown(self, kept: Mask, views: Views, covers: list[Box]) -> tuple[Sheet, Doubt | None]:
        chars = self.chars
        kept = self._without(Topic.WATERMARKS, kept, visibility.watermarks(chars, kept))
        hidden = visibility.undrawn(chars, views, kept)
        pictured = views.has_strokes(chars.shown[hidden & chars.digits])
        ground = Image.fromarray(views.ground)
        if pictured.sum() >= max(_FEWEST_DIGITS, len(pictured) / 2) and look_of(ground) >= Look.PRINT:
            return Sheet(self.number, chars.words(kept)[0], [], exact=False), Doubt.LAYER
        shown = self._without(Topic.TEXT, kept, (hidden & ~self._transcripts(hidden, views)) | self._under(covers))
        words, turn = chars.words(shown)
        if (shown != kept).any():
            words = _with_whole_as_rival(_rejoined(words), chars.words(kept)[0])
        struck = struck_out(words, views.ground, views.scale, turn + self.page.get_rotation() // 90)
        if struck and self.omissions.leaves_out(Topic.STRUCK, self.number, "", _quoted(struck)):
            words = [word for word in words if word not in struck]
        sheet = Sheet(self.number, words, self._rules(turn), exact=True)
        if fonts.draws_other_digits(chars, views, shown):
            return sheet._replace(exact=False), Doubt.WRONG_MAP
        is_pictured = self._may_hold_picture() and look_of(ground, [_GLANCE]) == Look.TABLE
        if is_pictured or chars.digits.sum() < DIGITS_OF_A_TABLE:
            return sheet, Doubt.PICTURE if is_pictured else None
        return sheet._replace(picture=views.picture()), None

    def _without(self, topic: Topic, kept: Mask, unseen: Mask) -> Mask:
        words = self.chars.words(kept & unseen)[0]
        return kept & ~unseen if words and self.omissions.leaves_out(topic, self.number, "", _quoted(words)) else kept

    def _transcripts(self, hidden: Mask, views: Views) -> Mask:
        """A title that is drawn as shapes may have its words over it in invisible type."""
        found = np.zeros_like(hidden)
        members: dict[int, list[int]] = {}
        for index in np.flatnonzero(hidden).tolist():
            members.setdefault(self.chars.object_of(index), []).append(index)
        for indexes in members.values():
            mode = raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(self.chars.handle, indexes[0]))
            is_unpainted = mode in (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
            if is_unpainted and sum(self.chars.text[i].isalpha() for i in indexes) > 1:
                found[indexes] = views.has_strokes(self.chars.shown[indexes]).mean() > 0.7
        return found

    def _under(self, covers: list[Box]) -> Mask:
        x, y = ((self.chars.boxes[:, :2] + self.chars.boxes[:, 2:]) / 2).T
        found = np.zeros(len(x), dtype=bool)
        for left, top, right, bottom in from_top_left(self.page, np.array(covers).reshape(-1, 4))[0]:
            found |= (left < x) & (x < right) & (top < y) & (y < bottom)
        return found

    def _may_hold_picture(self) -> bool:
        width, height = self.page.get_size()
        is_outlined = len(self.objects.paths) >= _FEWEST_OUTLINES and self.chars.digits.sum() < DIGITS_OF_A_TABLE
        return bool(is_outlined) or image_area(self.objects) >= _SMALLEST_PICTURE * width * height

    def _look(self, has_text: bool) -> Look:
        if has_text:
            return look_of(Image.fromarray(Views(self.page, self.objects, _GLANCE).ground), [_GLANCE])
        return look_of(Image.fromarray(Views(self.page, self.objects).ground))

    def _rules(self, turn: int) -> list[Box]:
        boxes, size = from_top_left(self.page, rules_of(self.objects))
        return [(a, b, c, d) for a, b, c, d in turned(boxes, size, -turn % 4).round(2).tolist()]


def _quoted(words: list[Piece]) -> str:
    return " ".join(word.text for row in rows_of(words) for word in row)


def _rejoined(words: list[Piece]) -> list[Piece]:
    """A digit that was painted over and written anew comes apart from its number in the file."""
    whole: list[Piece] = []
    for row in rows_of(words):
        whole.append(row[0])
        for before, word in pairwise(row):
            touches = abs(word.left - before.right) < 0.1 * (word.bottom - word.top)
            if touches and (before.text + word.text).replace(",", "").replace(".", "").isdigit():
                box = box_around(filter(None, (whole[-1].box, word.box)))
                whole[-1] = whole[-1]._replace(text=whole[-1].text + word.text, right=word.right, box=box)
            else:
                whole.append(word)
    return whole


def _with_whole_as_rival(shown: list[Piece], written: list[Piece]) -> list[Piece]:
    """Where only some digits of a number show, the maker may have meant those, or all."""
    cut = [word for word in set(written) - set(shown) if word.text[0].isdigit()]

    def whole_of(word: Piece) -> str:
        around = (w for w in cut if w.top == word.top and w.left <= word.left and word.right <= w.right)
        return min((w.text for w in around if word.text in w.text and word.text != w.text), default="")

    return [word._replace(rival=whole_of(word)) for word in shown]
