"""Pictures for the inset, decoded away from the drawing loop."""

import base64
import io
from dataclasses import dataclass

from PIL import Image, ImageOps

SIDE_PX = 256


@dataclass(frozen=True)
class Picture:
    rgb: bytes | None
    """SIDE_PX rows from the bottom up, or None for no picture."""


def decode_picture(text: str) -> Picture:
    try:
        with Image.open(io.BytesIO(base64.b64decode(text))) as image:
            image.draft("RGB", (SIDE_PX, SIDE_PX))
            square = ImageOps.pad(image.convert("RGB"), (SIDE_PX, SIDE_PX), Image.Resampling.BILINEAR)
    except (OSError, ValueError, Image.DecompressionBombError):
        return Picture(None)
    return Picture(ImageOps.flip(square).tobytes())
