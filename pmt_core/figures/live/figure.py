"""A foundation on the log, beside its charts. The ground and the axes are drawn anew only when they change."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator

from ... import quantities as q
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from .. import style
from ..foundation import CONCRETE, add_legend_below, draw_series, draw_soils, draw_water
from .drawing import Chart, Drawing

LEFT, BELOW, RIGHT, ABOVE = 0.45, 0.42, 0.08, 0.08
"""The margins in inches, without the legend."""
LINE_HEIGHT, LETTER_WIDTH, KEY_WIDTH = 0.145, 0.062, 0.36
Y_AXIS_WIDTH, GAP, TICK_WIDTH = 0.6, 0.14, 0.5
LEAST_FILLED = 0.45
"""An axis keeps its range while the values take this share of it, so that it stays still as an input changes."""
BESIDE_SHAFT, FEWEST_LETTERS = 0.64, 8
"""The share of the ground's width that the foundation leaves to the names, and their shortest line."""
USUAL_DEPTH = 10.0  # m
_SERIES = ((Measure.MODULUS, q.MODULUS, style.BLUE), (Measure.LIMIT, q.NET_LIMIT_PRESSURE, style.VERMILION))
_ZONE_COLOURS = (style.ORANGE, style.SKY, style.GREEN, style.PURPLE)

Range = tuple[float, float]


class _ChartFrame(NamedTuple):
    x_label: str
    y_label: str | None
    x: Range
    y: Range | None


class _Frame(NamedTuple):
    """All that the still part of the figure depends on, besides the ground."""

    size: tuple[float, ...]
    depths: Range
    charts: tuple[_ChartFrame, ...]
    keys: tuple[tuple[str, str, str], ...]
    """The legend's labels, colours and dashes. A zone has no dashes."""


class LiveFigure:
    def __init__(self, figure: Any) -> None:
        self.figure = figure
        self.moving: list[Any] = []
        """The artists that follow the inputs. They are animated, so whoever shows the figure must draw them."""
        self.depth_axes: list[Any] = []
        self.chart_axes: list[Any] = []
        self._profile: GroundProfile | None = None
        self._frame: _Frame | None = None

    def clear(self) -> None:
        style.start(self.figure)
        self.moving, self.depth_axes, self.chart_axes, self._profile, self._frame = [], [], [], None, None

    def show(self, profile: GroundProfile, drawing: Drawing | None, keeps_depths: bool = False) -> bool:
        """Returns whether more than `moving` has changed. With no drawing it shows the ground alone."""
        for artist in self.moving:
            artist.remove()
        former = self._frame if profile is self._profile else None
        frame = _frame_of(self.figure, profile, drawing, former)
        if keeps_depths and former:
            frame = frame._replace(depths=former.depths)
        if frame != former:
            self._draw_still(profile, frame)
        self._profile, self._frame = profile, frame
        self.moving = list(self._draw_moving(drawing, frame.depths)) if drawing else []
        for artist in self.moving:
            artist.set_animated(True)
        return frame != former

    def _draw_still(self, profile: GroundProfile, frame: _Frame) -> None:
        figure, (width, height), (top, deepest) = self.figure, frame.size[:2], frame.depths
        handles = [Line2D([], [], color=ink, marker="o", markersize=3, label=one.math) for _, one, ink in _SERIES]
        handles += [
            Line2D([], [], color=colour, linestyle=dashes, label=label)
            if dashes
            else Patch(facecolor=colour, alpha=0.3, label=label)
            for label, colour, dashes in frame.keys
        ]
        columns = _legend_columns([one.get_label() for one in handles], width)
        margins = (LEFT, BELOW + LINE_HEIGHT * math.ceil(len(handles) / columns), RIGHT, ABOVE)
        shares = _shares(frame.charts, max(1.0, width - LEFT - RIGHT))
        style.start(figure, repr((margins, shares)))
        is_new = not figure.axes
        ground = style.add_axes(figure, margins, across=shares[0])
        log = style.add_axes(figure, margins, across=shares[1], sharey=ground)
        self.chart_axes = [
            style.add_axes(figure, margins, across=share, sharey=None if chart.y else ground)
            for chart, share in zip(frame.charts, shares[2:])
        ]
        self.depth_axes = [ground, log, *(axes for axes, chart in zip(self.chart_axes, frame.charts) if not chart.y)]
        if is_new:
            for axes in figure.axes:
                style.pin_labels(axes, 0.29 if axes is ground else 0.38, 0.19)
            for axes in self.depth_axes[1:]:
                axes.tick_params(left=False, labelleft=False)
        ground.set(xlim=(0, 1), ylim=(deepest, top), xticks=[], ylabel=q.DEPTH.caption)
        name_share = LINE_HEIGHT / max(LINE_HEIGHT, height - margins[1] - ABOVE)
        letters = int(BESIDE_SHAFT * ground.bbox.width / figure.dpi / LETTER_WIDTH)
        draw_soils(ground, profile, deepest, 0.97, "right", 0.8 * name_share, max(FEWEST_LETTERS, letters))
        draw_water(ground, profile, deepest)
        _draw_log(log, profile, deepest)
        for axes, chart in zip(self.chart_axes, frame.charts):
            axes.set(xlim=chart.x, xlabel=chart.x_label)
            axes.set_xticks(_inner_ticks(chart.x, axes.bbox.width / figure.dpi))
            if chart.y:
                axes.set(ylim=chart.y, ylabel=chart.y_label)
            elif chart.x[0] < 0:
                axes.axvline(0, color=style.GREY, linewidth=0.7)
        tight = {"columnspacing": 0.9, "handlelength": 1.6, "handletextpad": 0.4, "borderaxespad": 0, "borderpad": 0.2}
        add_legend_below(figure, handles=handles, ncol=columns, **{**tight, "labelspacing": 0.1})

    def _draw_moving(self, drawing: Drawing, depths: Range) -> Iterator[Any]:
        (ground, log, *_), sketch = self.depth_axes, drawing.sketch
        for zone, colour in zip(drawing.zones, _ZONE_COLOURS):
            # Each lies on the side of the values that it takes: the pressures are the smaller.
            left = 0.5 * (zone.measure is Measure.MODULUS)
            look = {"facecolor": colour, "alpha": 0.3, "linewidth": 0, "transform": log.get_yaxis_transform()}
            yield log.add_artist(Rectangle((left, zone.top), 0.5, zone.base - zone.top, **look))
        if drawing.excavation:
            look = {"facecolor": "white", "edgecolor": style.INK, "linewidth": 0.7}
            yield ground.add_artist(Rectangle((0, 0), 0.2, drawing.excavation, **look))
        for depth in drawing.anchors:
            yield ground.add_artist(Line2D([0.25, 0.5], [depth] * 2, color=style.INK, marker=4, markevery=[0]))
        look = {"facecolor": CONCRETE, "edgecolor": style.INK, "linewidth": 0.7}
        yield ground.add_artist(Rectangle((0.2, sketch.top), 0.1, sketch.base - sketch.top, **look))
        if sketch.is_footing:
            yield ground.add_artist(Rectangle((0.05, sketch.base), 0.4, (depths[0] - depths[1]) / 35, **look))
        for axes in self.depth_axes:
            look = {"color": style.INK, "linewidth": 0.7, "linestyle": "-.", "transform": axes.get_yaxis_transform()}
            yield axes.add_artist(Line2D([0, 0.45 if axes is ground else 1], [sketch.base] * 2, **look))
        ring = {"markersize": 7, "markerfacecolor": "white", "markeredgewidth": 1.8, "clip_on": False}
        yield ground.add_artist(Line2D([0.25], [sketch.base], color=style.BLUE, marker="o", **ring))
        for axes, chart in zip(self.chart_axes, drawing.charts):
            for curve in chart.curves:
                look = {"color": curve.colour, "linestyle": curve.dashes, "linewidth": 1.4, "markersize": 5}
                yield axes.add_artist(Line2D(curve.x, curve.y, marker="o" if len(curve.x) == 1 else "", **look))


def _inner_ticks(ends: Range, width: float) -> list[float]:
    """For an axis of so many inches. A tick at an end, unless it is zero, would run into the next chart's."""
    ticks = MaxNLocator(max(3, math.ceil(width / TICK_WIDTH)), steps=[1, 2, 5, 10]).tick_values(*ends)
    margin = 0.03 * (ends[1] - ends[0])
    return [tick for tick in ticks if tick == 0 or ends[0] + margin < tick < ends[1] - margin]


def _draw_log(axes: Any, profile: GroundProfile, deepest: float) -> None:
    values = []
    for measure, quantity, colour in _SERIES:
        draw_series(axes, profile, measure, quantity, colour, deepest)
        values += [quantity.shown(one.value) for one in measure.layers(profile) if one.top < deepest and one.value > 0]
    style.use_log_scale(axes, "x", values)
    axes.set_xlabel(style.symbol_label(*(quantity for _, quantity, _ in _SERIES)))


def _frame_of(figure: Any, profile: GroundProfile, drawing: Drawing | None, former: _Frame | None) -> _Frame:
    size = (*figure.get_size_inches().tolist(), figure.dpi)
    tested = profile.deepest_test if profile.results else math.inf
    tested = tested if 0 < tested < math.inf else USUAL_DEPTH
    if drawing is None:
        return former._replace(size=size) if former else _Frame(size, (0.0, style.round_up(1.05 * tested)), (), ())
    # A zone may reach far below the tests, where there is nothing to see.
    lowest = max(1.1 * tested, 2 * drawing.sketch.base)
    reach = [min(zone.base, lowest) for zone in drawing.zones]
    reach += [float(np.max(one.y)) for chart in drawing.charts if not chart.y_label for one in chart.curves]
    depths = _range([drawing.sketch.top, max(3.0, 1.15 * drawing.sketch.base), *reach], former and former.depths)
    if former and not drawing.charts:
        # The axes stay, empty, for when the foundation can be designed again.
        return former._replace(size=size, depths=depths)
    before = {one.x_label: one for one in former.charts} if former else {}
    keys = [(zone.label, colour, "") for zone, colour in zip(drawing.zones, _ZONE_COLOURS)]
    keys += [(one.label, one.colour, one.dashes) for chart in drawing.charts for one in chart.curves if one.label]
    charts = tuple(_chart_frame(chart, before.get(chart.x_label)) for chart in drawing.charts)
    return _Frame(size, depths, charts, tuple(dict.fromkeys(keys)))


def _chart_frame(chart: Chart, former: _ChartFrame | None) -> _ChartFrame:
    across = np.concatenate([[0.0], *(np.asarray(curve.x, dtype=float) for curve in chart.curves)])
    if chart.y_label:
        widths = (0.0, float(across.max()) or 1.0)
        return _ChartFrame(chart.x_label, chart.y_label, widths, _range([chart.top or 0.0], former and former.y))
    return _ChartFrame(chart.x_label, None, _range(1.04 * across, former and former.x), None)


def _range(values: Any, former: Range | None) -> Range:
    """A round range that holds zero and the values, or the former one if it still suits."""
    known = np.asarray(values, dtype=float)
    known = known[np.isfinite(known)]
    low, high = float(known.min(initial=0.0)), float(known.max(initial=0.0))
    if former and former[0] <= low and high <= former[1] and high - low >= LEAST_FILLED * (former[1] - former[0]):
        return former
    if high - low < 1e-9:
        return 0.0, 1.0
    least = (high - low) / 10
    return -style.round_up(max(-low, least)) if low else 0.0, style.round_up(max(high, least)) if high else 0.0


def _shares(charts: Sequence[_ChartFrame], width: float) -> list[Range]:
    """Of the ground, the log and each chart. The first two stay where they are, whatever follows."""
    shares, left = [(0.0, 0.25), (0.26, 0.48)], 0.48
    for chart in charts:
        right = left + 0.52 / len(charts)
        shares.append((round(left + (Y_AXIS_WIDTH if chart.y else GAP) / width, 3), round(right, 3)))
        left = right
    return shares


def _legend_columns(labels: Sequence[str], width: float) -> int:
    """The most that fit in so many inches. A formula takes the room of about three letters."""
    letters = np.array([len(label.partition("$")[0]) + 3 * ("$" in label) for label in labels])
    for count in range(len(labels), 1, -1):
        if sum(KEY_WIDTH + LETTER_WIDTH * column.max() for column in np.array_split(letters, count)) <= width:
            return count
    return 1
