"""What all figures share. The colours are Okabe and Ito's, which the colour-blind can tell apart."""

from __future__ import annotations

import math
import textwrap
from typing import Any

from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from matplotlib.transforms import Bbox

from ..quantities import Quantity
from ..text import plain

INK, GREY, PALE = "#1a1a1a", "#777777", "#e6e6e6"
BLUE, SKY, GREEN, ORANGE, VERMILION, PURPLE = "#0072b2", "#56b4e9", "#009e73", "#e69f00", "#d55e00", "#cc79a7"
SERIES = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK)
MARKERS = ("o", "s", "^", "D", "v", "P", "h", "X")
FONT = 8


def literal(text: str) -> str:
    """Users' text, which must not be read as a formula."""
    return text.replace("$", r"\$")


def symbol_label(*quantities: Quantity) -> str:
    symbols = ", ".join(quantity.math for quantity in quantities)
    return f"{symbols} ({quantities[0].unit})" if quantities[0].unit else symbols


def start(figure: Any, layout: str | None = None) -> None:
    """Empty the figure. Making axes is the slowest part of a plot, so they are kept while the layout stays the same.

    A figure that names its layout must set every limit and label each time.
    """
    if layout is None or figure.get_gid() != layout:
        figure.clear()
        figure.set_gid(layout)
    figure.legends.clear()
    for axes in figure.axes:
        for artist in filter(None, (*axes.lines, *axes.texts, *axes.patches, axes.get_legend())):
            artist.remove()


def add_axes(
    figure: Any,
    margins: tuple[float, float, float, float],
    across: tuple[float, float] = (0, 1),
    up: tuple[float, float] = (0, 1),
    **options: Any,
) -> Any:
    """Axes on these shares of the room inside the margins: left, bottom, right and top, in inches.

    They follow a resized figure, at none of the cost of matplotlib's layout engines.
    """

    name = repr((across, up))
    if kept := next((axes for axes in figure.axes if axes.get_label() == name), None):
        return kept

    def locate(axes: Any, renderer: Any) -> Bbox:
        width, height = figure.get_size_inches()
        left, bottom = margins[0] / width, margins[1] / height
        wide, high = max(0.05, 1 - left - margins[2] / width), max(0.05, 1 - bottom - margins[3] / height)
        return Bbox.from_extents(
            left + wide * across[0], bottom + high * up[0], left + wide * across[1], bottom + high * up[1]
        )

    axes = figure.add_axes(locate(None, None).bounds, label=name, **options)
    axes.set_axes_locator(locate)
    axes.tick_params(labelsize=FONT, length=2.5, pad=2)
    axes.grid(color=PALE, linewidth=0.6)
    axes.set_axisbelow(True)
    # A title that places itself measures every tick at every draw.
    axes.set_title("", y=1)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set_fontsize(FONT + 0.5)
        axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(lambda value, _: plain(value)))
    return axes


def use_log_scale(axes: Any, direction: str, values: list[float]) -> None:
    """With plain numbers on its ticks, and room around the values."""
    low, high = min(values, default=1.0) / 1.5, max(values, default=10.0) * 1.5
    # Under a decade, matplotlib falls back on crowded linear ticks.
    widening = math.sqrt(max(1.0, 10 * low / high))
    low, high = low / widening, high * widening
    axes.set(**{f"{direction}scale": "log", f"{direction}lim": (low, high)})
    decades = math.log10(high / low)
    axis = getattr(axes, f"{direction}axis")
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 1.7 else (1, 3) if decades < 2.5 else (1,)))
    axis.set_major_formatter(FuncFormatter(lambda value, _: plain(value)))
    axis.set_minor_locator(LogLocator(subs=()))
    axis.set_minor_formatter(NullFormatter())


def add_legend(axes: Any, **options: Any) -> None:
    if options.get("handles") or axes.get_legend_handles_labels()[0]:
        look = {"fontsize": FONT, "framealpha": 0.92, "edgecolor": PALE, "labelspacing": 0.25, "handlelength": 1.6}
        axes.legend(**{**look, "loc": "upper left", **options})  # untranslated


def show_message(figure: Any, text: str) -> None:
    start(figure)
    lines = "\n".join(textwrap.fill(line, 52) for line in text.splitlines())
    figure.text(0.5, 0.5, literal(lines), ha="center", va="center", color=GREY, fontsize=FONT + 1)
