"""The same catalog in other forms: as the text that tools copy out of it, as scans, and with other columns."""

import csv
import io
import random
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing

import pdfplumber
import pypdfium2 as pdfium

Table = list[list[str]]


def pdfium_text(pdf: bytes) -> bytes:
    with closing(pdfium.PdfDocument(pdf)) as document:
        return "\f".join(page.get_textpage().get_text_range() for page in document).encode(errors="replace")


def pdfplumber_text(pdf: bytes) -> bytes:
    texts = []
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        for page in document.pages:
            texts.append(page.extract_text())
            page.close()
    return "\f".join(texts).encode(errors="replace")


def _poppler(*flags: str) -> Callable[[bytes], bytes]:
    return lambda pdf: subprocess.run(["pdftotext", *flags, "-", "-"], input=pdf, capture_output=True).stdout


TEXT_ROUTES: dict[str, Callable[[bytes], bytes]] = {"PDFium text": pdfium_text, "pdfplumber text": pdfplumber_text}
if shutil.which("pdftotext"):
    TEXT_ROUTES |= {"pdftotext": _poppler(), "pdftotext -layout": _poppler("-layout")}


def scanned(pdf: bytes, page: int, rng: random.Random) -> bytes:
    """A grey JPEG of 300 dpi, a little askew."""
    with closing(pdfium.PdfDocument(pdf)) as document:
        image = document[page - 1].render(scale=300 / 72).to_pil().convert("L")
    file = io.BytesIO()
    image.rotate(rng.uniform(-0.8, 0.8), resample=3, fillcolor=255).save(file, "JPEG", quality=80)
    return file.getvalue()


def without_a_column(table: Table, rng: random.Random) -> Table:
    lost = rng.randrange(len(table[0]))
    return [row[:lost] + row[lost + 1 :] for row in table]


def reordered(table: Table, rng: random.Random) -> Table:
    """One column moves to another place, with its header."""
    order = list(range(len(table[0])))
    moved = order.pop(rng.randrange(len(order)))
    order.insert(rng.randrange(len(order) + 1), moved)
    return [[row[j] for j in order] for row in table]


def written(title: str, table: Sequence[Sequence[str]]) -> Iterator[tuple[str, bytes]]:
    """With its cells, with spaces alone between them, and with one to a line. Each with a suffix for its file."""
    file = io.StringIO()
    csv.writer(file, delimiter=";").writerows([[title], *table])
    yield ".csv", file.getvalue().encode()
    for joint in (" ", "\n"):
        yield ".txt", "\n".join([title, *(joint.join(filter(None, row)) for row in table)]).encode()
