"""One plot of a chart. Its methods are those of matplotlib's axes, so that one function can draw on either."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np

from ..style import FONT, INK
from .canvas import ASCENT, END, MIDDLE, START, Fill, Frame, Lettering
from .marks import Area, Keyed, Line, Words, pen_of
from .scale import Scale

MarkT = TypeVar("MarkT", Line, Area, Words)
_ACROSS, _UP = (True, False), (False, True)


class Panel:
    def __init__(self, frame: Frame, x: Scale, y: Scale) -> None:
        self.frame, self.x, self.y = frame, x, y
        self.marks: list[Line | Area | Words] = []
        self.xlabel = self.ylabel = ""
        self.ylabel_left = 0.0
        """The least distance from the panel to its label, so that the labels of several panels stand in line."""
        self.has_grid = self.shows_x = self.numbers_y = True

    @property
    def texts(self) -> list[Words]:
        return [mark for mark in self.marks if isinstance(mark, Words)]

    @property
    def labelled(self) -> list[Keyed]:
        return [mark for mark in self.marks if not isinstance(mark, Words) and mark.label]

    def plot(self, x: Any, y: Any, **look: Any) -> Line:
        return self._add(_line(x, y, **look))

    def axhline(self, y: float, **look: Any) -> Line:
        return self._add(_line((0, 1), (y, y), shares=_ACROSS, **look))

    def axvline(self, x: float, **look: Any) -> Line:
        return self._add(_line((x, x), (0, 1), shares=_UP, **look))

    def vlines(self, x: Any, starts: Any, ends: Any, **look: Any) -> Line:
        return self.plot(np.repeat(x, 3), [y for pair in zip(starts, ends) for y in (*pair, None)], **look)

    def fill(self, x: Any, y: Any, **look: Any) -> Area:
        return self._add(_area(x, y, **look))

    def axhspan(self, start: float, end: float, **look: Any) -> Area:
        return self._add(_area((0, 1, 1, 0), (start, start, end, end), shares=_ACROSS, **look))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        ha: str,
        va: str,
        fontsize: float = FONT,
        color: str = INK,
        zorder: float = 3,
        linespacing: float = 1.2,
        transform: tuple[bool, bool] = (False, False),
    ) -> Words:
        side, pitch = {"left": START, "center": MIDDLE, "right": END}[ha], 1 + ASCENT * (linespacing - 1)
        words = Words(*_numbers([x], [y]), zorder, None, transform, text, Lettering(fontsize, color), side, va, pitch)
        self.marks.append(words)
        return words

    def get_xaxis_transform(self) -> tuple[bool, bool]:
        """For `text`, whose y is then a share of the panel's height."""
        return _UP

    def grid(self, is_shown: bool) -> None:
        self.has_grid = is_shown

    def get_xlim(self) -> tuple[float, float]:
        return self.x.ends

    def set_xlim(self, left: float | None = None, right: float | None = None) -> None:
        self.x.fix(left, right)

    def set_ylim(self, bottom: float | None = None, top: float | None = None) -> None:
        self.y.fix(bottom, top)

    def set_xlabel(self, text: str) -> None:
        self.xlabel = text

    def set_ylabel(self, text: str) -> None:
        self.ylabel = text

    def set(self, **values: Any) -> None:
        """Any of xlim, ylim, xlabel and ylabel."""
        for name, value in values.items():
            getattr(self, f"set_{name}")(*(value if isinstance(value, tuple) else [value]))

    def _add(self, mark: MarkT) -> MarkT:
        is_known = np.isfinite(mark.x + mark.y)
        for scale, values, is_share in zip((self.x, self.y), (mark.x, mark.y), mark.shares):
            if not is_share:
                scale.include(values[is_known])
        self.marks.append(mark)
        return mark


def _numbers(x: Any, y: Any) -> tuple[Any, Any]:
    """None becomes NaN, and so does an infinite value."""
    both = np.array([x, y], float)
    both[np.isinf(both)] = np.nan
    return both[0], both[1]


def _line(
    x: Any,
    y: Any,
    *,
    color: str = INK,
    linewidth: float = 1.5,
    linestyle: Any = "-",
    alpha: float = 1.0,
    marker: Any = "",
    markersize: float = 6.0,
    markerfacecolor: str = "",
    markeredgewidth: float = 1.0,
    label: str | None = None,
    zorder: float = 2,
    shares: tuple[bool, bool] = (False, False),
) -> Line:
    pen, fill = pen_of(color, linewidth, linestyle, alpha), Fill(markerfacecolor or color, alpha)
    edge = pen_of(color, markeredgewidth, "-", alpha)
    return Line(*_numbers(x, y), zorder, label, shares, pen, marker, markersize, fill, edge)


def _area(
    x: Any,
    y: Any,
    *,
    facecolor: str,
    edgecolor: str = INK,
    linewidth: float = 0.0,
    alpha: float = 1.0,
    hatch: str = "",
    label: str | None = None,
    zorder: float = 1,
    shares: tuple[bool, bool] = (False, False),
) -> Area:
    return Area(
        *_numbers(x, y), zorder, label, shares, Fill(facecolor, alpha), pen_of(edgecolor, linewidth, "-"), hatch
    )
