"""A question's plot, kept as numbers until it is drawn.

Only the picture goes on a paper, so nothing there shows how the series was made.
"""

from __future__ import annotations

import io
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from payakorn.plots.style import BLUE, GREY, INK, STYLE_FILE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

INCHES, DOTS_PER_INCH = (6.8, 2.3), 150


@dataclass(frozen=True)
class Panel:
    """Values at 1, 2, 3 and so on. With a ``band`` they are a correlogram's spikes.

    ``limits`` holds the lower and the upper limits of an interval to shade.
    """

    xlabel: str
    ylabel: str
    values: list[float]
    tick_every: int
    band: float = 0.0
    limits: list[list[float]] = field(default_factory=list)


@dataclass(frozen=True)
class Figure:
    """Panels side by side. ``alt`` says what is plotted, but not what the plot shows."""

    alt: str
    panels: list[Panel]

    @cached_property
    def png(self) -> bytes:
        import matplotlib.figure
        import matplotlib.style

        # A fixed layout draws in half the time, and a class needs hundreds of these.
        changes = {"font.size": 9, "figure.constrained_layout.use": False}
        with matplotlib.style.context([STYLE_FILE, changes]):
            figure = matplotlib.figure.Figure(figsize=INCHES)
            figure.subplots_adjust(left=0.1, right=0.985, bottom=0.19, top=0.96, wspace=0.28)
            for place, panel in enumerate(self.panels, start=1):
                _draw(figure.add_subplot(1, len(self.panels), place), panel)
            file = io.BytesIO()
            figure.savefig(file, format="png", dpi=DOTS_PER_INCH, metadata={"Software": None})
        return file.getvalue()


def _draw(ax: Axes, panel: Panel) -> None:
    """Draw a panel so that it can still be read when it is printed in grey."""
    times = range(1, len(panel.values) + 1)
    if panel.band:
        ax.axhspan(-panel.band, panel.band, color=BLUE, alpha=0.2, linewidth=0)
        ax.axhline(0, color=GREY, linewidth=0.8)
        ax.vlines(times, 0, panel.values, color=INK, linewidth=2.5)
        ax.set(ylim=(-1, 1), yticks=[-1, -0.5, 0, 0.5, 1])
    elif panel.limits:
        lower, upper = panel.limits
        # The band runs past the first dot and the last, or they would seem to lie on its edge.
        reach = [0.4, *times[1:-1], len(times) + 0.6]
        ax.fill_between(reach, lower, upper, color=BLUE, alpha=0.25, linewidth=0)
        ax.margins(x=0)
        ax.plot(times, panel.values, "o", color=INK)
    else:
        ax.plot(times, panel.values, "o-", color=INK, linewidth=1.1, markersize=2.5)
    ticks = times[panel.tick_every - 1 :: panel.tick_every]
    ax.set(xlabel=panel.xlabel, ylabel=panel.ylabel, xticks=ticks)
