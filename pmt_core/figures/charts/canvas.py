"""What a chart is drawn on. Lengths are in points, from the chart's top left corner."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from ..style import FONT, INK

Place = Sequence[float]
Run = Sequence[Place]
START, MIDDLE, END = 0.0, 0.5, 1.0
ASCENT, LINE_PITCH = 0.76, 1.15
"""In sizes of the font: the height of a line above its baseline, and from one baseline to the next."""


class Pen(NamedTuple):
    colour: str
    width: float
    dashes: tuple[float, ...] = ()
    """The lengths of the dashes and of the gaps, in widths."""
    alpha: float = 1.0


class Fill(NamedTuple):
    colour: str
    alpha: float = 1.0


class Lettering(NamedTuple):
    size: float = FONT
    colour: str = INK
    is_bold: bool = False


class Frame(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def corners(self) -> Run:
        return [(self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)]

    def holds(self, x: float, y: float) -> bool:
        return self.left - 1e-6 <= x <= self.right + 1e-6 and self.top - 1e-6 <= y <= self.bottom + 1e-6


class Canvas(Protocol):
    """A text is one line. It may hold the formulas of `Quantity.math`, and users' words that are `style.literal`."""

    text_scale: float
    """Letters are drawn at this share of their size."""

    def measure(self, text: str, lettering: Lettering) -> float:
        """The text's width."""

    def text(self, x: float, y: float, text: str, lettering: Lettering, side: float, is_turned: bool = False) -> None:
        """The place is on its baseline, at the share `side` of its width. A turned text reads upwards."""

    def lines(self, runs: Sequence[Run], pen: Pen) -> None:
        """Open lines."""

    def shapes(self, rings: Sequence[Run], fill: Fill | None, pen: Pen | None) -> None:
        """Each ring is a shape of its own."""

    def discs(self, centres: Run, radius: float, fill: Fill, pen: Pen | None) -> None:
        """All of one size."""


def text_height(canvas: Canvas, text: str, lettering: Lettering, pitch: float = LINE_PITCH) -> float:
    return canvas.text_scale * lettering.size * (1 + pitch * text.count("\n"))


def text_width(canvas: Canvas, text: str, lettering: Lettering) -> float:
    return max(canvas.measure(line, lettering) for line in text.split("\n"))


def write(
    canvas: Canvas, x: float, top: float, text: str, lettering: Lettering, side: float, pitch: float = LINE_PITCH
) -> None:
    """A text of any number of lines."""
    size = canvas.text_scale * lettering.size
    for index, line in enumerate(text.split("\n")):
        if line:
            canvas.text(x, top + size * (ASCENT + index * pitch), line, lettering, side)
