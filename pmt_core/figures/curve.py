"""A test's corrected curve and its creep curve, with the picks and the values."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.legend_handler import HandlerLine2D
from matplotlib.lines import Line2D
from matplotlib.text import Text

from .. import quantities as q
from ..language import tr
from ..model.enumerations import LimitMethod
from ..model.flags import describe
from ..model.result_marks import LOWER_BOUND_MARK
from ..quantities import Quantity, UnitSystem
from ..reduction.correcting.branches import Branches
from ..reduction.correcting.correction import Curve
from ..reduction.correcting.holds import strain_at_volume
from ..reduction.correcting.point import Point
from ..reduction.reduce import Reduction
from . import style
from .charts.chart import Chart
from .charts.legend import SYMBOL_WIDTH, Entry, Legend
from .fitting.legends import READINGS, clear_of_readings

MARGINS = (0.62, 0.45, 0.15, 0.24)
MARGINS_OVER_LEGEND = (0.62, 1.15, 0.15, 0.24)
LABEL_LEFT, LEAST_FULL_HEIGHT, LEGEND_SHIFT, LEGEND_TOP = 0.44, 2.9, 0.2, 0.8
"""In inches."""
SYMBOL_SHARE = 0.05
"""A share of the plot's width."""
SAMPLE_WIDTH, AFTER_SYMBOL, BETWEEN_ROWS = 1.4, 0.35, 0.4
"""In sizes of the font."""
_OVER_CREEP, _CREEP = (0.28, 1.0), (0.0, 0.24)
_SYMBOL = re.compile(r"^(\$[^$]+\$) ")


@dataclass(frozen=True)
class CurvePlot:
    """Pressure runs across, and the expansion up, as on Ménard's sheets."""

    axes: Any
    pressure: Quantity
    expansion: Callable[[float], float]
    """A volume as it is plotted."""

    def place(self, point: Point) -> tuple[float, float]:
        return self.pressure.shown(point.pressure), self.expansion(point.volume)

    def plot(self, points: Sequence[Point], **look: Any) -> None:
        if points:
            self.axes.plot(*zip(*map(self.place, points)), **look)

    def value(self, quantity: Quantity, value: float, is_lower_bound: bool = False) -> str:
        return f"{quantity.math} {LOWER_BOUND_MARK if is_lower_bound else '='} {self.pressure.text(value)}"


def draw_curve(figure: Any, reduction: Reduction, units: UnitSystem, is_in_use: bool = True) -> CurvePlot | None:
    curve, branches = reduction.curve, reduction.branches
    if curve is None or branches is None:
        style.show_message(figure, describe(reduction.result.flags[:1]))
        return None
    has_creep = _has_creep(branches)
    style.start(figure, "curve+creep" if has_creep else "curve")
    axes = bottom = style.add_axes(figure, MARGINS, up=_OVER_CREEP if has_creep else (0, 1))
    if has_creep:
        bottom = style.add_axes(figure, MARGINS, up=_CREEP, sharex=axes)
        axes.tick_params(bottom=False, labelbottom=False)
    for one in {axes, bottom}:
        style.pin_labels(one, LABEL_LEFT)
    plot = CurvePlot(axes, q.LIMIT_PRESSURE.in_units(units), _expansion(curve))
    _draw_curves(plot, bottom, reduction, curve, branches, gid=READINGS)
    if figure.get_figheight() < LEAST_FULL_HEIGHT:
        _abridge(axes, bottom, curve, reduction.elastic is not None)
    else:
        add_value_legend(axes)
    warning, look = _warning(reduction, is_in_use), {"size": style.FONT, "weight": "bold"}
    if warning and (legend := axes.get_legend()):
        legend.set_title(warning, look)
    clear_of_readings(axes)
    if warning and not axes.get_legend():
        axes.text(0.02, 0.96, warning, look, transform=axes.transAxes, va="top")
    return plot


def chart_curve(chart: Chart, reduction: Reduction, units: UnitSystem, is_in_use: bool) -> None:
    """The same for a test's sheet, with the legend below."""
    curve, branches = reduction.curve, reduction.branches
    if curve is None or branches is None:
        chart.message = style.message_lines(describe(reduction.result.flags[:1]))
        return
    has_creep = _has_creep(branches)
    panel = bottom = chart.panel(MARGINS_OVER_LEGEND, up=_OVER_CREEP if has_creep else (0, 1))
    if has_creep:
        bottom, panel.shows_x = chart.panel(MARGINS_OVER_LEGEND, up=_CREEP, sharex=panel), False
    panel.ylabel_left = bottom.ylabel_left = 72 * LABEL_LEFT
    plot = CurvePlot(panel, q.LIMIT_PRESSURE.in_units(units), _expansion(curve))
    _draw_curves(plot, bottom, reduction, curve, branches)
    legend = Legend(
        [Entry(mark, *_text_and_symbol(mark.label or "")) for mark in panel.labelled],
        corner=(0.5, 0),
        columns=2,
        title=_warning(reduction, is_in_use),
        has_bold_title=True,
        is_framed=False,
        key_width=SAMPLE_WIDTH + SYMBOL_WIDTH,
        after_key=AFTER_SYMBOL,
        between_rows=BETWEEN_ROWS,
        between_columns=1.0,
    )
    chart.legends.append((legend, chart.width / 2 + 72 * LEGEND_SHIFT, chart.height - 72 * LEGEND_TOP))


def _has_creep(branches: Branches) -> bool:
    return any(point.creep is not None for point in branches.loading)


def _warning(reduction: Reduction, is_in_use: bool) -> str:
    return tr("Reported values come first") if reduction.elastic is not None and not is_in_use else ""


def _draw_curves(
    plot: CurvePlot, bottom: Any, reduction: Reduction, curve: Curve, branches: Branches, **dense_look: Any
) -> None:
    """`bottom` takes the creep curve, unless it is the plot's own axes. Both are matplotlib's, or a chart's panels."""
    axes = plot.axes
    axes.set_ylabel(
        q.RADIAL_STRAIN.caption if curve.from_strain else tr("Corrected volume ({unit})", unit=q.VOLUME.unit)
    )
    if branches.is_thinned:
        plot.plot(curve.points, color=style.GREY, linewidth=0.5, alpha=0.6, **dense_look)
    else:
        for loop in branches.loops:
            plot.plot(loop, color=style.PURPLE, marker="o", markersize=2.5, linewidth=0.9)
    plot.plot(branches.loading, color=style.INK, marker="o", markersize=3.5, linewidth=1, zorder=4)
    _draw_picks(plot, reduction)
    plot.plot(branches.left_out, color=style.GREY, marker="x", linestyle="", label=tr("left out"))
    if reduction.elastic is None:
        cause = textwrap.fill(reduction.result.flags[0].cause, 40)
        axes.plot([], [], linestyle="", marker="X", color=style.VERMILION, label=cause)
    _frame(plot, curve, reduction)
    _space_symbols(axes)
    if bottom is not axes:
        _draw_creep(bottom, plot, reduction, branches.loading)
    bottom.set_xlabel(tr("Corrected pressure ({unit})", unit=plot.pressure.unit))


def _abridge(axes: Any, bottom: Any, curve: Curve, is_reduced: bool) -> None:
    """In a low panel the labels would meet, and the legend would hide the curve. Its values are listed beside it."""
    bottom.set_ylabel(tr("Creep"))
    axes.set_ylabel("ΔR/R₀ (%)" if curve.from_strain else f"V ({q.VOLUME.unit})")
    if not is_reduced:
        style.add_legend(axes)


def _expansion(curve: Curve) -> Callable[[float], float]:
    if curve.from_strain:
        return lambda volume: q.RADIAL_STRAIN.shown(strain_at_volume(volume, curve.cell_volume))
    return lambda volume: volume


def _draw_picks(plot: CurvePlot, reduction: Reduction) -> None:
    result, elastic, creep = reduction.result, reduction.elastic, reduction.creep
    if elastic is None or creep is None:
        return
    ends = [elastic.start, elastic.end]
    plot.plot(ends, color=style.BLUE, linewidth=4, alpha=0.45, label=plot.value(q.MODULUS, elastic.modulus))
    plot.plot(ends, linestyle="", marker="o", markersize=9, color=style.BLUE, markerfacecolor="white", zorder=3)
    if result.at_rest_pressure is not None:
        _mark(plot, q.AT_REST_PRESSURE, result.at_rest_pressure, False, style.GREY)
    _mark(plot, q.CREEP_PRESSURE, creep.pressure, creep.is_lower_bound, style.GREEN)
    _draw_limit(plot, reduction)


def _draw_limit(plot: CurvePlot, reduction: Reduction) -> None:
    limit = reduction.limit
    if limit is None or reduction.branches is None:
        return
    is_bound = limit.method is LimitMethod.LOWER_BOUND
    _mark(plot, q.LIMIT_PRESSURE, limit.pressure, is_bound, style.VERMILION, f", {limit.method.label}")
    if is_bound:
        return
    plot.axes.axhline(plot.expansion(limit.volume), color=style.VERMILION, linewidth=0.6, linestyle=":")
    plot.plot([Point(0, limit.pressure, limit.volume)], color=style.VERMILION, marker="s", markersize=5, zorder=5)
    volumes = np.linspace(reduction.branches.loading[-1].volume, limit.volume, 30).tolist()
    dashes = iter([":", "-.", (0, (1, 3)), (0, (5, 3))])
    for method, found in limit.extrapolations.items():
        points = [Point(0, found.pressure_at(volume), volume) for volume in volumes if volume > 0]
        if method is limit.method:
            plot.plot(points, color=style.VERMILION, linestyle="--", linewidth=1.2)
        else:
            label = tr("{method}: {pressure}", method=method.label, pressure=plot.pressure.text(found.limit_pressure))
            plot.plot(points, color=style.GREY, linestyle=next(dashes), linewidth=0.9, label=label)


def _mark(plot: CurvePlot, quantity: Quantity, pressure: float, is_bound: bool, colour: str, remark: str = "") -> None:
    at = plot.pressure.shown(pressure)
    plot.axes.axvline(at, color=colour, linewidth=1.1, label=plot.value(quantity, pressure, is_bound) + remark)
    above = plot.axes.get_xaxis_transform()
    plot.axes.text(
        at, 1.01, quantity.math, transform=above, color=colour, ha="center", va="bottom", fontsize=style.FONT + 1
    )


def _space_symbols(axes: Any) -> None:
    """Moves apart the symbols above the plot, whose pressures may be close or equal."""
    (left, right), symbols = axes.get_xlim(), sorted(axes.texts, key=lambda text: text.get_position()[0])
    free_from = -math.inf
    for text in symbols:
        at = max(text.get_position()[0], free_from)
        text.set_x(at)
        free_from = at + SYMBOL_SHARE * (right - left)


def _frame(plot: CurvePlot, curve: Curve, reduction: Reduction) -> None:
    points = list(curve.points)
    if (limit := reduction.limit) and limit.method is not LimitMethod.LOWER_BOUND:
        points.append(Point(0, limit.pressure, limit.volume))
    if reduction.elastic and reduction.result.at_rest_pressure:
        points.append(Point(0, reduction.result.at_rest_pressure, points[0].volume))
    across, up = zip(*map(plot.place, points))
    for set_limits, values in ((plot.axes.set_xlim, across), (plot.axes.set_ylim, up)):
        # An axis starts at zero, unless that would squeeze the curve into half of it.
        high = max(values)
        low = min(values) if min(values) > high / 2 else min(0.0, *values)
        room = (high - low) or 1.0
        set_limits(low - 0.015 * room, high + 0.08 * room)


def _draw_creep(axes: Any, plot: CurvePlot, reduction: Reduction, loading: list[Point]) -> None:
    shown = plot.pressure.shown
    timed = [(shown(point.pressure), point.creep) for point in loading if point.creep is not None]
    axes.plot(*zip(*timed), color=style.INK, marker="o", markersize=3, linewidth=0.8)
    creeps = [creep for _, creep in timed]
    axes.set_ylim(min(0.0, *creeps), 1.15 * max(1.0, *creeps))
    axes.set_ylabel(tr("Creep ({unit})", unit=q.CREEP_VOLUME.unit))
    if (creep := reduction.creep) and reduction.elastic:
        axes.axvline(shown(creep.pressure), color=style.GREEN, linewidth=1.1)
        if creep.lines and (knee := creep.lines[0].crossing(creep.lines[1])) is not None:
            for line, end in zip(creep.lines, (reduction.elastic.start.pressure, loading[-1].pressure)):
                axes.plot(
                    [shown(end), shown(knee)],
                    [line.at(end), line.at(knee)],
                    linestyle="--",
                    color=style.GREEN,
                    linewidth=1,
                )


def _text_and_symbol(label: str) -> tuple[str, str]:
    symbol = _SYMBOL.match(label)
    return _SYMBOL.sub("", label), symbol[1] if symbol else ""


class _LineAndSymbol(HandlerLine2D):
    def create_artists(self, legend: Any, line: Any, *box: Any) -> list[Any]:
        left, bottom, width, height, size, transform = box
        symbol = _SYMBOL.match(line.get_label())
        room = width - SYMBOL_WIDTH * size * bool(symbol)
        artists = [super().create_artists(legend, line, left, bottom, room, height, size, transform)[0]]
        if symbol:
            artists.append(Text(width, 0, symbol[1], size=size, ha="right", transform=transform))
        return artists


def add_value_legend(axes: Any) -> None:
    """A line's label may start with a symbol, as `Quantity.math` gives it."""
    lines, labels = axes.get_legend_handles_labels()
    style.add_legend(
        axes,
        handles=lines,
        labels=[_SYMBOL.sub("", label) for label in labels],
        handler_map={Line2D: _LineAndSymbol()},
        handlelength=SAMPLE_WIDTH + SYMBOL_WIDTH,
        handletextpad=AFTER_SYMBOL,
        labelspacing=BETWEEN_ROWS,
    )
