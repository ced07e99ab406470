"""A matplotlib backend whose figures go to the page, as they do in a notebook."""

import base64
import io
from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from payakorn.plots.style import THAI_FILES, THAI_FONT

from .outputs import Output

QUICKLY: dict[str, Any] = {"compress_level": 3}


class FigureManager(FigureManagerBase):
    display: Callable[[Figure], None]

    def show(self) -> None:
        FigureManager.display(self.canvas.figure)

    @classmethod
    def pyplot_show(cls, *, block: bool | None = None) -> None:
        show_all()


class FigureCanvas(FigureCanvasAgg):
    manager_class = FigureManager


def install(display: Callable[[Figure], None]) -> None:
    FigureManager.display = display
    plt.switch_backend(f"module://{__name__}")
    # A reader cannot install a font here, so even a plain pyplot figure must be able to write Thai.
    for file in sorted(THAI_FILES.glob("*.ttf")):
        font_manager.fontManager.addfont(file)
    plt.rcParams["font.family"] = ["sans-serif", THAI_FONT]


def show_all() -> None:
    """Show the open figures and close them, even if one cannot be drawn."""
    try:
        for figure in map(plt.figure, plt.get_fignums()):
            if figure.axes or figure.texts or figure.images or figure.artists:
                FigureManager.display(figure)
    finally:
        plt.close("all")


def describe(figure: Figure) -> Output:
    """Draw a figure, and close it so that the cell's end does not show it again."""
    plt.close(figure)
    data = {"text/plain": repr(figure), "image/png": base64.b64encode(_png(figure)).decode()}
    return {"data": data, "metadata": {"image/png": {"alt": alt_text(figure)}}}


def _png(figure: Figure) -> bytes:
    """Fit the picture to its contents, as a notebook does, without drawing twice if it fits."""
    picture = io.BytesIO()
    if figure.get_constrained_layout():
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        pixels = np.asarray(canvas.buffer_rgba())
        edges = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
        if (edges == edges[0]).all():
            Image.fromarray(pixels).save(picture, format="png", **QUICKLY)
            return picture.getvalue()
    figure.savefig(picture, format="png", bbox_inches="tight", pil_kwargs=dict(QUICKLY))
    return picture.getvalue()


def alt_text(figure: Figure) -> str:
    """Say what can be said of a figure from its own words."""
    panels = [axes for axes in figure.axes if axes.get_visible()]
    opening = f"A figure of {len(panels)} plots" if len(panels) > 1 else "A plot"
    sentences = [opening, figure.get_suptitle(), *map(_words, panels)]
    return " ".join(f"{sentence.rstrip('.')}." for sentence in dict.fromkeys(sentences) if sentence)


def _words(axes: Axes) -> str:
    title = axes.get_title("left") or axes.get_title() or axes.get_title("right")
    x, y = axes.get_xlabel(), axes.get_ylabel()
    legend = axes.get_legend()
    lines = ", ".join(text.get_text() for text in legend.get_texts()) if legend else ""
    clauses = [title, f"{y} against {x}" if x and y else y or x, lines and f"showing {lines}"]
    return "; ".join(clause for clause in clauses if clause)
