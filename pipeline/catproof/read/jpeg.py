"""A page's pixels as a picture that can stand inside an HTML file."""

import base64
import io

from PIL import Image

from catproof.model.document import Picture

_LONGEST_SIDE, _QUALITY = 1800, 45


def as_picture(image: Image.Image, scale: float) -> Picture:
    """`scale` pixels make one unit of a `Box`. A large image is shrunk in place."""
    width, height, file = image.width / scale, image.height / scale, io.BytesIO()
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    image.save(file, "JPEG", quality=_QUALITY)
    return Picture("data:image/jpeg;base64," + base64.b64encode(file.getvalue()).decode(), width, height)
