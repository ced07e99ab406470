"""A slider over pictures drawn beforehand, so that it works in a book with no Python behind it."""

import base64
import html
import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from payakorn.errors import DataError
from payakorn.plots.style import styled

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SHOW_FRAME = (
    "const box = this.closest('.pk-slider'), frames = box.querySelectorAll('img');"
    "frames.forEach((frame, i) => frame.style.display = i == this.value ? 'block' : 'none');"
    "const value = frames[this.value].dataset.value;"
    "box.querySelector('output').textContent = value;"
    "this.setAttribute('aria-valuetext', value)"
)


@dataclass(frozen=True, repr=False)
class Slider:
    """PNG frames and the values that they show. A notebook displays it; print gets one frame."""

    label: str
    alt: str
    values: list[str]
    frames: list[bytes]
    start: int

    def __repr__(self) -> str:
        return f"<slider over {self.label}: {len(self.frames)} frames>"

    def _repr_png_(self) -> bytes:
        return self.frames[self.start]

    def _repr_html_(self) -> str:
        label, alt = html.escape(self.label), html.escape(self.alt)
        values = [html.escape(value) for value in self.values]
        images = "".join(
            f'<img src="data:image/png;base64,{base64.b64encode(frame).decode()}" '
            f'alt="{alt} ({label} = {value})" data-value="{value}" '
            f'style="max-width:100%;display:{"block" if i == self.start else "none"}">'
            for i, (value, frame) in enumerate(zip(values, self.frames, strict=True))
        )
        return (
            f'<div class="pk-slider"><div class="pk-slider-control">'
            f'<input type="range" min="0" max="{len(values) - 1}" value="{self.start}" '
            f'autocomplete="off" aria-label="{label}" aria-valuetext="{values[self.start]}" '
            f'oninput="{SHOW_FRAME}"> '
            f"<span>{label} = <output>{values[self.start]}</output></span></div>{images}</div>"
        )


def slider(
    draw: Callable[[Any], object], values: Iterable[Any], label: str, alt: str, start: Any = None
) -> Slider:
    """Call ``draw(value)`` for each value, and show the figures under a slider.

    ``draw`` makes one matplotlib figure; fix its axis limits so that only the data move.
    ``alt`` describes the picture for a reader who cannot see it. ``start`` is the value shown
    first, and in print; by default the middle one. Each frame adds about 15 kB to the page.
    """
    import matplotlib.pyplot as plt

    values = list(values)
    names = [_name(value) for value in values]
    if not values:
        raise DataError("A slider needs at least one value to draw.")
    if start is not None and _name(start) not in names:
        raise DataError(f"start is {start!r}, which is not among the slider's values.")
    frames = []
    with styled():
        for value in values:
            draw(value)
            frames.append(_frame(plt.gcf()))
            plt.close()
    first = len(values) // 2 if start is None else names.index(_name(start))
    return Slider(label, alt, names, frames, first)


def _frame(figure: "Figure") -> bytes:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    # pyplot's savefig gives the same pixels, but draws the figure three times.
    figure.set_dpi(110)
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()
    picture, packed = Image.frombytes("RGBA", size, pixels).convert("RGB"), io.BytesIO()
    # A plot has few colours, and a palette makes its file a third of the size.
    picture.quantize(128, Image.Quantize.MAXCOVERAGE).save(packed, format="png")
    return packed.getvalue()


def _name(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)
