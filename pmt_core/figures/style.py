"""What all figures share. The colours are Okabe and Ito's, which the colour-blind can tell apart."""

from __future__ import annotations

import math
import textwrap
import threading
from typing import Any
from weakref import WeakKeyDictionary

from matplotlib.mathtext import MathTextParser
from matplotlib.ticker import FuncFormatter, NullLocator
from matplotlib.transforms import Bbox, ScaledTranslation

from ..quantities import Quantity
from ..text import plain
from .fitting.legends import LINE_HEIGHT, columns_within
from .fitting.ticks import LogTicks, RoundTicks

INK, GREY, PALE = "#1a1a1a", "#777777", "#e6e6e6"
BLUE, SKY, GREEN, ORANGE, VERMILION, PURPLE = "#0072b2", "#56b4e9", "#009e73", "#e69f00", "#d55e00", "#cc79a7"
SERIES = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK)
MARKERS = ("o", "s", "^", "D", "v", "P", "h", "X")
FONT = 8
_RAISED: WeakKeyDictionary[Any, float] = WeakKeyDictionary()
"""For each figure, the inches that its legend needs beyond the bottom margin."""


def _parse_formulas_in_turn() -> None:
    """matplotlib has one parser of formulas for all threads, and it fails if two use it at once."""
    parse, turn = MathTextParser.parse, threading.RLock()

    def parse_in_turn(*arguments: Any, **options: Any) -> Any:
        with turn:
            return parse(*arguments, **options)

    if parse.__name__ != parse_in_turn.__name__:
        MathTextParser.parse = parse_in_turn


_parse_formulas_in_turn()


def literal(text: str) -> str:
    """Users' text, which must not be read as a formula."""
    return text.replace("$", r"\$")


def symbol_label(*quantities: Quantity) -> str:
    symbols = ", ".join(quantity.math for quantity in quantities)
    return f"{symbols} ({quantities[0].unit})" if quantities[0].unit else symbols


def start(figure: Any, layout: str | None = None) -> None:
    """Empty the figure. Making axes is the slowest part of a plot, so they are kept while the layout stays the same.

    A figure that names its layout must set its labels and its limits each time: limits go back to following the data.
    """
    if layout is None or figure.get_gid() != layout:
        figure.clear()
        figure.set_gid(layout)
    figure.legends.clear()
    _RAISED.pop(figure, None)
    for axes in figure.axes:
        for artist in filter(None, (*axes.lines, *axes.collections, *axes.texts, *axes.patches, axes.get_legend())):
            artist.remove()
        axes.relim()
        axes.set_autoscale_on(True)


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
        left, bottom = margins[0] / width, (margins[1] + _RAISED.get(figure, 0)) / height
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
        axis.set_major_locator(RoundTicks())
        axis.set_major_formatter(FuncFormatter(lambda value, _: plain(value)))
    return axes


def log_limits(values: list[float]) -> tuple[float, float]:
    low, high = min(values, default=1.0) / 1.5, max(values, default=10.0) * 1.5
    # Under a decade, there could be no round number to mark.
    widening = math.sqrt(max(1.0, 10 * low / high))
    return low / widening, high * widening


def use_log_scale(axes: Any, direction: str, values: list[float]) -> None:
    """The axis gets plain numbers on its ticks, and room around the values."""
    axis = getattr(axes, f"{direction}axis")
    if axis.get_scale() != "log":
        axes.set(**{f"{direction}scale": "log"})
    getattr(axes, f"set_{direction}lim")(*log_limits(values))
    axis.set_major_locator(LogTicks())
    axis.set_major_formatter(FuncFormatter(lambda value, _: plain(value)))
    axis.set_minor_locator(NullLocator())


def round_up(value: float) -> float:
    """The round number at or above a positive value, for the end of an axis."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if step * power >= value * (1 - 1e-9))


def pin_labels(axes: Any, left: float, below: float = 0.21) -> None:
    """At so many inches from the axes. A label that places itself measures every tick at every draw."""
    inches = axes.figure.dpi_scale_trans
    axes.xaxis.set_label_coords(0.5, 0, axes.transAxes + ScaledTranslation(0, -below, inches))
    axes.yaxis.set_label_coords(0, 0.5, axes.transAxes + ScaledTranslation(-left, 0, inches))


def add_legend(axes: Any, **options: Any) -> None:
    if options.get("handles") or axes.get_legend_handles_labels()[0]:
        look = {"fontsize": FONT, "framealpha": 0.92, "edgecolor": PALE, "labelspacing": 0.25, "handlelength": 1.6}
        axes.legend(**{**look, "loc": "upper left", **options})  # untranslated


def legend_columns(figure: Any, labels: list[str], planned: int) -> int:
    """For a legend under the plots. If the figure is too narrow for the planned columns, it takes more rows."""
    columns = columns_within(labels, figure.get_figwidth(), planned)
    _RAISED[figure] = LINE_HEIGHT * (math.ceil(len(labels) / columns) - math.ceil(len(labels) / planned))
    return columns


def message_lines(text: str) -> str:
    return literal("\n".join(textwrap.fill(line, 52) for line in text.splitlines()))


def show_message(figure: Any, text: str) -> None:
    start(figure)
    figure.text(0.5, 0.5, message_lines(text), ha="center", va="center", color=GREY, fontsize=FONT + 1)
