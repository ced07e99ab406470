"""A student's picture, drawn again as a small PNG, so that only its pixels reach the page."""

import base64
import io
import warnings

from PIL import Image

WIDEST, TALLEST, MOST_PIXELS, COLOURS = 900, 900, 25_000_000, 48


def small_picture(encoded: str) -> str | None:
    """Turn a PNG or JPEG in base 64 into a ``data:`` address, or None if it is not one."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            opened = Image.open(io.BytesIO(base64.b64decode(encoded)), formats=["PNG", "JPEG"])
            if opened.width * opened.height > MOST_PIXELS:
                return None
            picture = opened.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
    picture.thumbnail((WIDEST, TALLEST))
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    file = io.BytesIO()
    on_white.convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE).save(file, "PNG")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
