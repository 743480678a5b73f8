"""A chart: its panels with their axes, and its legends. Its size is in points, and its margins in inches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...text import plain
from ..fitting.ticks import fitting_ticks, log_choices, overhangs, round_choices
from ..style import FONT, GREY, INK, PALE
from .canvas import ASCENT, END, MIDDLE, Canvas, Frame, Lettering, Pen, text_height, write
from .legend import Entry, Legend
from .marks import Keyed
from .panel import Panel
from .scale import Scale

TICK_LENGTH, TO_NUMBER, TO_LABEL, TO_LEGEND = 2.5, 4.5, 4.0, 4.0
GRID_ZORDER, FRAME_ZORDER = 0.5, 2.5
_NUMBERS, _LABELS, _MESSAGE = Lettering(), Lettering(FONT + 0.5), Lettering(FONT + 1, GREY)
_GRID, _FRAME = Pen(PALE, 0.6), Pen(INK, 0.8)
Ticks = list[tuple[float, str]]
"""The place of each, and its number."""


class Chart:
    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.panels: list[Panel] = []
        self.legends: list[tuple[Legend, float, float]] = []
        """Each with the place of its `corner`."""
        self.message = ""
        """For the middle of a chart that has nothing to show."""

    def panel(
        self,
        margins: tuple[float, float, float, float],
        across: tuple[float, float] = (0, 1),
        up: tuple[float, float] = (0, 1),
        sharex: Panel | None = None,
        sharey: Panel | None = None,
    ) -> Panel:
        """On these shares of the room inside the margins: left, bottom, right and top.

        One that shares the vertical axis of another leaves its numbers to that one.
        """
        left, bottom = 72 * margins[0], self.height - 72 * margins[1]
        wide, high = self.width - left - 72 * margins[2], bottom - 72 * margins[3]
        frame = Frame(left + wide * across[0], bottom - high * up[1], left + wide * across[1], bottom - high * up[0])
        panel = Panel(frame, sharex.x if sharex else Scale(), sharey.y if sharey else Scale())
        panel.numbers_y = sharey is None
        self.panels.append(panel)
        return panel

    def legend_below(self, marks: Sequence[Keyed] | None = None, columns: int = 3) -> None:
        """Of all that has a label, unless `marks` are given."""
        entries = _entries([mark for one in self.panels for mark in one.labelled] if marks is None else marks)
        legend = Legend(entries, (0.5, 1), columns, is_framed=False, key_width=2.0, between_rows=0.2)
        self.legends.append((legend, self.width / 2, self.height - TO_LEGEND))

    def legend_within(self, panel: Panel, is_right: bool, is_low: bool) -> None:
        frame = panel.frame
        x = frame.right - TO_LEGEND if is_right else frame.left + TO_LEGEND
        y = frame.bottom - TO_LEGEND if is_low else frame.top + TO_LEGEND
        self.legends.append((Legend(_entries(panel.labelled), (is_right, is_low)), x, y))

    def legend_beside(self, panel: Panel, title: str) -> None:
        legend = Legend(_entries(panel.labelled), (0, 0), title=title)
        self.legends.append((legend, panel.frame.right + 2 * TO_LEGEND, panel.frame.top))

    def draw(self, canvas: Canvas) -> None:
        top = (self.height - text_height(canvas, self.message, _MESSAGE)) / 2
        write(canvas, self.width / 2, top, self.message, _MESSAGE, MIDDLE)
        axes: dict[Scale, _Axis] = {}
        for panel in self.panels:
            for scale in (panel.x, panel.y):
                if scale not in axes:
                    axes[scale] = self._axis(panel, scale)
            _draw_panel(canvas, panel, axes[panel.x], axes[panel.y])
        for legend, x, y in self.legends:
            if legend.entries:
                legend.draw(canvas, x, y, self.width)

    def _axis(self, panel: Panel, scale: Scale) -> _Axis:
        frame, is_across = panel.frame, scale is panel.x
        axis = _Axis(scale, (frame.left, frame.right) if is_across else (frame.bottom, frame.top))
        if scale.most_intervals:
            length, size = (frame.width, self.width) if is_across else (frame.height, self.height)
            others = [self._corners(one) for one in self.panels if (one.x if is_across else one.y).most_intervals]
            room = overhangs(self._corners(panel), others, size / 72, is_across)
            count = min(scale.most_intervals, int(length / FONT / (3 if is_across else 2)))
            low, high = sorted(axis.ends)
            # One number alone would give no scale, which is worse than a number close to the next panel's.
            for reach in (room, (np.inf, room[1]), (np.inf, np.inf)):
                choices = log_choices(low, high) if scale.is_log else round_choices(low, high, count)
                if len(values := fitting_ticks(choices, scale.linear, axis.ends, length / 72, reach, is_across)) > 1:
                    break
            axis.ticks = list(zip(axis.places(values).tolist(), map(plain, values.tolist())))
        return axis

    def _corners(self, panel: Panel) -> Any:
        """The lower left and the upper right, as shares of the chart."""
        left, top, right, bottom = panel.frame
        return np.array([[left, self.height - bottom], [right, self.height - top]]) / (self.width, self.height)


class _Axis:
    def __init__(self, scale: Scale, sides: tuple[float, float]) -> None:
        self.ends, self._linear, self._sides = scale.ends, scale.linear, sides
        self.ticks: Ticks = []

    def places(self, values: Any, are_shares: bool = False) -> Any:
        first, last = self._sides
        if are_shares:
            return first + values * (last - first)
        start, end = self._linear(self.ends)
        return first + (self._linear(values) - start) * ((last - first) / (end - start))


def _entries(marks: Sequence[Keyed]) -> list[Entry]:
    return [Entry(mark, mark.label or "") for mark in marks]


def _draw_panel(canvas: Canvas, panel: Panel, across: _Axis, up: _Axis) -> None:
    frame = panel.frame

    def draw_marks(lowest: float, highest: float) -> None:
        for mark in sorted((one for one in panel.marks if lowest <= one.zorder < highest), key=lambda one: one.zorder):
            places = np.array([across.places(mark.x, mark.shares[0]), up.places(mark.y, mark.shares[1])]).T
            mark.draw(canvas, places, frame)

    draw_marks(-np.inf, GRID_ZORDER)
    if panel.has_grid:
        uprights = [[(x, frame.top), (x, frame.bottom)] for x, _ in across.ticks]
        canvas.lines([*uprights, *([(frame.left, y), (frame.right, y)] for y, _ in up.ticks)], _GRID)
    draw_marks(GRID_ZORDER, FRAME_ZORDER)
    canvas.shapes([frame.corners], None, _FRAME)
    if panel.shows_x:
        _draw_bottom_axis(canvas, panel, across.ticks)
    _draw_left_axis(canvas, panel, up.ticks)
    draw_marks(FRAME_ZORDER, np.inf)


def _draw_bottom_axis(canvas: Canvas, panel: Panel, ticks: Ticks) -> None:
    left, _, right, bottom = panel.frame
    canvas.lines([[(x, bottom), (x, bottom + TICK_LENGTH)] for x, _ in ticks], _FRAME)
    for x, number in ticks:
        write(canvas, x, bottom + TO_NUMBER, number, _NUMBERS, MIDDLE)
    top = bottom + TO_NUMBER + text_height(canvas, "", _NUMBERS) + TO_LABEL
    write(canvas, (left + right) / 2, top, panel.xlabel, _LABELS, MIDDLE)


def _draw_left_axis(canvas: Canvas, panel: Panel, ticks: Ticks) -> None:
    left, top, _, bottom = panel.frame
    canvas.lines([[(left - TICK_LENGTH, y), (left, y)] for y, _ in ticks], _FRAME)
    for y, number in ticks if panel.numbers_y else ():
        canvas.text(left - TO_NUMBER, y + ASCENT / 2 * text_height(canvas, "", _NUMBERS), number, _NUMBERS, END)
    if panel.ylabel:
        widest = max((canvas.measure(number, _NUMBERS) for _, number in ticks), default=0.0)
        away = max(panel.ylabel_left, TO_NUMBER + widest + TO_LABEL)
        baseline = left - away - (1 - ASCENT) * text_height(canvas, "", _LABELS)
        canvas.text(baseline, (top + bottom) / 2, panel.ylabel, _LABELS, MIDDLE, is_turned=True)
