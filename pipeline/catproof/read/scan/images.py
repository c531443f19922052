"""PNG, JPEG and TIFF pages, and the picture of a PDF page."""

import hashlib
import io
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageOps

from catproof.model.document import Picture, Scan
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.jpeg import as_picture
from catproof.read.pixels import Look, look_of

_SUBFILE_TYPE, _REDUCED = 254, 1  # a tag of TIFF, and its bit


@contextmanager
def _opened(content: Path | bytes) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow's own size warning comes before our limit
            # Given a path, Pillow maps a TIFF into memory, and scrambles one that has an orientation tag.
            with (
                io.BytesIO(content) if isinstance(content, bytes) else content.open("rb") as file,
                Image.open(file) as image,
            ):
                limits.enforce(getattr(image, "n_frames", 1), limits.PAGES, "pages")
                yield image
    except Image.DecompressionBombError:
        raise UnreadableError(f"too large: the limit is {limits.PIXELS:,} pixels in a page") from None
    except (OSError, SyntaxError, EOFError, ValueError):
        raise UnreadableError("a damaged or truncated image: get the file again") from None


def _frame(image: Image.Image, page: int) -> Image.Image:
    image.seek(page - 1)
    limits.enforce(image.width * image.height, limits.PIXELS, "pixels in a page")
    frame = ImageOps.exif_transpose(image)
    if frame.mode.startswith("I"):
        frame = frame.convert("I").point(lambda level: level / 256).convert("L")
    if frame.has_transparency_data:
        frame = Image.alpha_composite(Image.new("RGBA", frame.size, "white"), frame.convert("RGBA"))
    return frame.convert("RGB")


def _is_preview(image: Image.Image, page: int) -> bool:
    """Only a TIFF has further pages, and it marks a frame that is a smaller copy of one."""
    if page == 1 or image.format != "TIFF":
        return page > 1
    image.seek(page - 1)
    return bool(image.getexif().get(_SUBFILE_TYPE, 0) & _REDUCED)


def read_scans(content: Path | bytes) -> list[Scan]:
    with _opened(content) as image:
        pages = range(1, getattr(image, "n_frames", 1) + 1)
        frames = ((page, _frame(image, page)) for page in pages if not _is_preview(image, page))
        scans = [
            Scan(page, hashlib.sha256(frame.tobytes()).hexdigest())
            for page, frame in frames
            if look_of(frame) != Look.PHOTOGRAPH
        ]
    if not scans:
        raise UnreadableError("a photograph, with no print in it")
    return scans


def pictures(content: Path | bytes, pages: Iterable[int], *, is_pdf: bool) -> list[Picture]:
    if is_pdf:
        from catproof.read.pdf.document import pictures_of_pdf

        return list(pictures_of_pdf(content, pages))
    with _opened(content) as image:
        return [as_picture(_frame(image, page).convert("L"), 1.0) for page in pages]


def picture(content: Path | bytes, page: int, *, is_pdf: bool, dpi: float) -> tuple[Image.Image, float]:
    """A page as pixels, and how many of them make one unit of a `Box`."""
    if is_pdf:
        from catproof.read.pdf.document import opened, render

        with opened(content) as document:
            return render(document[page - 1], dpi / 72).convert("RGB"), dpi / 72
    with _opened(content) as image:
        return _frame(image, page), 1.0
