"""Ticks whose labels meet neither each other nor those of the next plot. Lengths are in inches.

A label's size is reckoned from its digits, since measuring it would take as long as drawing it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.ticker import FixedLocator, Locator, MaxNLocator, NullLocator

from ...text import neutral

DIGIT_WIDTH, POINT_WIDTH, LABEL_HEIGHT = 0.072, 0.036, 0.115
SPACE_ACROSS, SPACE_UP = 0.06, 0.015
"""Between two labels."""
ZERO_OVERHANG = 0.06
"""The label at the start of an axis, most often 0, keeps this much room. The plot before it gives way."""


class _FittingTicks(Locator):
    """The first of `choices` that fits and gives a scale. It remembers it, since one draw asks several times."""

    _question: tuple[float, ...] = ()
    _ticks: Any = None

    def choices(self, low: float, high: float) -> Iterator[Any]:
        raise NotImplementedError

    def __call__(self) -> Any:
        box, ends = self.axis.axes.bbox, self.axis.get_view_interval()
        question = (*ends, box.width, box.height, self.axis.figure.dpi)
        if question != self._question:
            self._question, self._ticks = question, self._fitting(*ends)
        return self._ticks

    def _fitting(self, start: float, end: float) -> Any:
        axis, is_across = self.axis, self.axis.axis_name == "x"
        figure, box = axis.figure, axis.axes.bbox
        others = [_corners(one) for one in figure.axes if _has_ticks(one.xaxis if is_across else one.yaxis)]
        room = overhangs(_corners(axis.axes), others, figure.get_size_inches()[0 if is_across else 1], is_across)
        choices, length = self.choices(min(start, end), max(start, end)), box.width if is_across else box.height
        return fitting_ticks(
            choices, axis.get_transform().transform, (start, end), length / figure.dpi, room, is_across
        )


class RoundTicks(_FittingTicks):
    def choices(self, low: float, high: float) -> Iterator[Any]:
        return round_choices(low, high, self.axis.get_tick_space())


class LogTicks(_FittingTicks):
    def choices(self, low: float, high: float) -> Iterator[Any]:
        return log_choices(low, high)


def fitting_ticks(
    choices: Iterable[Any],
    scaled: Callable[[Any], Any],
    ends: tuple[float, float],
    length: float,
    room: tuple[float, float],
    is_across: bool,
) -> Any:
    """The first of `choices` that fits. `scaled` makes the axis linear, and `room` is its `overhangs`."""
    space, (before, after) = SPACE_ACROSS if is_across else SPACE_UP, room
    first, last = scaled(np.array(ends))
    for ticks in choices:
        places = (scaled(ticks) - first) / (last - first) * length
        halves = np.array([_width(tick) if is_across else LABEL_HEIGHT for tick in ticks.tolist()]) / 2
        is_kept = (places > -1e-6) & (places < length + 1e-6)
        is_kept &= (places - halves >= -before) & (places + halves <= length + after)
        ticks, places, halves = ticks[is_kept], places[is_kept], halves[is_kept]
        if (np.abs(np.diff(places)) >= halves[1:] + halves[:-1] + space).all():
            return ticks
    return ticks[-1:]


def round_choices(low: float, high: float, most_intervals: int) -> Iterator[Any]:
    for count in range(min(9, max(2, most_intervals)), 0, -1):
        yield _round_locator(count).tick_values(low, high)


@lru_cache
def _round_locator(intervals: int) -> MaxNLocator:
    return MaxNLocator(intervals, steps=[1, 2, 5, 10])


def log_choices(low: float, high: float) -> Iterator[Any]:
    powers = 10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps, most_decades in (((1, 2, 5), 1.7), ((1, 3), 2.5)):
        if math.log10(high / low) < most_decades:
            yield np.outer(powers, steps).ravel()
    inside = powers[(powers >= low) & (powers <= high)]
    if len(inside) < 2:
        # One number alone would give no scale.
        for step in (3, 2, 5):
            if len(ticks := [one for one in step * powers if low <= one <= high]) > 1:
                yield np.array(ticks)
    for stride in range(1, max(2, len(inside))):
        yield inside[::stride]


def _width(tick: float) -> float:
    text = neutral(tick)
    return DIGIT_WIDTH * (len(text) + 0.3 * (tick < 0)) - (DIGIT_WIDTH - POINT_WIDTH) * ("." in text)


def overhangs(own: Any, others: Iterable[Any], size: float, is_across: bool) -> tuple[float, float]:
    """How far a label may reach beyond the left and right ends of an axis, or its bottom and top.

    Each plot is given by its lower left and upper right corners, as shares of the figure, whose side is `size`.
    """
    along, side = (0, 1) if is_across else (1, 0)
    before, after = own[0, along] * size, (1 - own[1, along]) * size
    for box in others:
        if abs(box[0, side] - own[0, side]) > 1e-6:
            continue
        if (gap := (own[0, along] - box[1, along]) * size) >= 0:
            before = min(before, max(ZERO_OVERHANG, gap / 2))
        if (gap := (box[0, along] - own[1, along]) * size) >= 0:
            after = min(after, gap - max(ZERO_OVERHANG, gap / 2) - (SPACE_ACROSS / 2 if is_across else SPACE_UP))
    return before, after


def _has_ticks(axis: Any) -> bool:
    locator = axis.get_major_locator()
    return not (isinstance(locator, NullLocator) or (isinstance(locator, FixedLocator) and not len(locator.locs)))


def _corners(axes: Any) -> Any:
    locate = axes.get_axes_locator()
    return (locate(axes, None) if locate else axes.get_position(original=True)).get_points()
