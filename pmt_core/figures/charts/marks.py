"""What is plotted on a panel: lines with their markers, areas and words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Union

import numpy as np
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path

from ..style import INK
from .canvas import ASCENT, LINE_PITCH, Canvas, Fill, Frame, Lettering, Pen, Run, text_height, write

DASHES = {"-": (), "--": (3.7, 1.6), ":": (1.0, 1.65), "-.": (6.4, 1.6, 1.0, 1.6)}
HATCH_SPACING, HATCH_PEN = 8.0, Pen(INK, 0.7, alpha=0.7)
_FINENESS = 1000.0
"""matplotlib clips a line one unit beyond its frame, so it is given a very small unit."""


@dataclass
class _Mark:
    x: Any
    y: Any
    zorder: float
    label: str | None = None
    shares: tuple[bool, bool] = (False, False)
    """Whether x and y are shares of the panel's width and height, and not values."""


@dataclass
class Line(_Mark):
    """A value that is not a number leaves a gap."""

    pen: Pen | None = None
    marker: Any = ""
    """One of matplotlib's."""
    marker_size: float = 6.0
    marker_fill: Fill = Fill(INK)
    marker_pen: Pen | None = None

    def draw(self, canvas: Canvas, places: Any, frame: Frame) -> None:
        listed = places.tolist()
        shown = [place for place in listed if frame.holds(*place)]
        if self.pen and len(listed) > 1:
            canvas.lines([listed] if len(shown) == len(listed) else _clipped(places, frame), self.pen)
        self._draw_markers(canvas, shown)

    def draw_key(self, canvas: Canvas, frame: Frame) -> None:
        middle = (frame.top + frame.bottom) / 2
        if self.pen:
            canvas.lines([[(frame.left, middle), (frame.right, middle)]], self.pen)
        self._draw_markers(canvas, [((frame.left + frame.right) / 2, middle)])

    def _draw_markers(self, canvas: Canvas, centres: Run) -> None:
        if self.marker == "o":
            canvas.discs(centres, self.marker_size / 2, self.marker_fill, self.marker_pen)
        elif self.marker != "":
            size, outlines = self.marker_size, _outlines_of(self.marker)
            rings = [[(x + size * u, y - size * v) for u, v in outline] for x, y in centres for outline in outlines]
            canvas.shapes(rings, self.marker_fill, self.marker_pen)


@dataclass
class Area(_Mark):
    """Its corners are kept within the panel. Only a rectangle can be hatched."""

    fill: Fill | None = None
    pen: Pen | None = None
    hatch: str = ""

    def draw(self, canvas: Canvas, places: Any, frame: Frame) -> None:
        places = np.clip(places[~np.isnan(places).any(axis=1)], frame[:2], frame[2:])
        if len(places) and np.ptp(places, axis=0).all():
            canvas.shapes([places.tolist()], self.fill, self.pen)
            self._draw_hatch(canvas, Frame(*places.min(axis=0).tolist(), *places.max(axis=0).tolist()))

    def draw_key(self, canvas: Canvas, frame: Frame) -> None:
        canvas.shapes([frame.corners], self.fill, self.pen)
        self._draw_hatch(canvas, frame)

    def _draw_hatch(self, canvas: Canvas, frame: Frame) -> None:
        if self.hatch:
            start, end = (frame.bottom, frame.top) if "/" in self.hatch else (frame.top, frame.bottom)
            lefts = np.arange(frame.left - frame.height, frame.right, HATCH_SPACING).tolist()
            strokes = [place for x in lefts for place in ((x, start), (x + frame.height, end), (np.nan, np.nan))]
            canvas.lines(_clipped(np.array(strokes), frame), HATCH_PEN)


@dataclass
class Words(_Mark):
    text: str = ""
    lettering: Lettering = Lettering()
    side: float = 0.0
    level: str = "center"
    """The part of the text that is at y: "bottom", "center" or "center_baseline"."""
    pitch: float = LINE_PITCH

    def draw(self, canvas: Canvas, places: Any, frame: Frame) -> None:
        ((x, y),), height = places.tolist(), text_height(canvas, self.text, self.lettering, self.pitch)
        above = {"bottom": 1.0, "center": 0.5, "center_baseline": ASCENT / 2}[self.level]
        write(canvas, x, y - above * height, self.text, self.lettering, self.side, self.pitch)

    def get_position(self) -> tuple[float, float]:
        return self.x[0], self.y[0]

    def set_x(self, x: float) -> None:
        self.x[0] = x


Keyed = Union[Line, Area]
"""What a legend can show."""


def pen_of(colour: str, width: float, style: str | tuple[float, Sequence[float]], alpha: float = 1.0) -> Pen | None:
    """`style` is one of matplotlib's line styles."""
    if not style or not width:
        return None
    return Pen(colour, width, DASHES[style] if isinstance(style, str) else tuple(style[1]), alpha)


def _clipped(places: Any, frame: Frame) -> list[Run]:
    """The pieces of a line that are within the frame."""
    path = Path(_FINENESS * places).cleaned(remove_nans=True, clip=tuple(_FINENESS * side for side in frame))
    runs: list[Any] = []
    for place, code in zip((path.vertices / _FINENESS).tolist(), path.codes.tolist()):
        if code == Path.MOVETO:
            runs.append([place])
        elif code == Path.LINETO:
            runs[-1].append(place)
    return [run for run in runs if len(run) > 1]


@lru_cache
def _outlines_of(marker: Any) -> list[Run]:
    shape = MarkerStyle(marker)
    return [one.tolist() for one in shape.get_path().to_polygons(shape.get_transform(), closed_only=False)]
