"""What a printed document is drawn on. Lengths are in points, from the page's top left corner."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...figures.style import INK
from .rich_text import BOLD, carried_over

Place = tuple[float, float]
A4, LETTER = (595.0, 842.0), (612.0, 792.0)
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
QUIET, RULE, TINT = "#595959", "#b5b5b5", "#f1f4f7"
_BREAK = re.compile(r"(?<!\d)[ \t]+|[ \t]+(?!(?:s|m|ft|mm|kPa|MPa|tsf|cm³)\b|%)")
"""A number stays with its unit."""


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def corners(self) -> list[Place]:
        return [(self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)]


@dataclass(frozen=True)
class Font:
    size: float = 8.0
    bold: bool = False
    colour: str = INK

    @property
    def line(self) -> float:
        return 1.32 * self.size


BODY, STRONG, SMALL, ASIDE = Font(), Font(bold=True), Font(7), Font(7, colour=QUIET)


def words_of(text: str) -> list[str]:
    """The pieces between which a line may break."""
    return [word for word in _BREAK.split(text) if word]


class Paper:
    """This one measures text and counts pages, and draws nothing. A subclass draws."""

    def __init__(self, size: Place, measure: Callable[[str, Font], float], logo_shape: float | None = None) -> None:
        self.width, self.height = size
        self.measure = measure
        self.logo_shape = logo_shape
        """The logo's width over its height, if there is one."""
        self.page = 0

    def blank(self) -> Paper:
        return Paper((self.width, self.height), self.measure, self.logo_shape)

    def new_page(self) -> None:
        self.page += 1

    def text(self, x: float, y: float, text: str, font: Font = BODY, side: float = LEFT) -> None:
        """One line, whose middle is at `y`."""

    def line(self, places: Sequence[Place], colour: str = RULE, width: float = 0.4, dashed: bool = False) -> None:
        """An open line."""

    def shape(self, rings: Sequence[Sequence[Place]], fill: str | None, edge: str | None = None) -> None:
        """A ring inside another is a hole."""

    def chart(self, box: Box, draw: Callable[[Any], Any]) -> None:
        """`draw` gets a `Chart` of the box's size."""

    def figure(self, box: Box, kind: Hashable, draw: Callable[[Any], Any]) -> None:
        """`draw` gets a matplotlib figure, which is the same one for each `kind`, so that its axes can be kept."""

    def sideways_figure(self, box: Box, size: Place, draw: Callable[[Any], Any]) -> None:
        """`draw` gets a figure of this size, which is then turned a quarter to the left and scaled to the box."""

    def paint(self, box: Box, draw: Callable[[Any], None]) -> None:
        """`draw` gets the subclass's own painter, clipped to the box and with its origin at the box's top left."""

    def picture(self, box: Box, png: bytes) -> None:
        """Stretched over the box."""

    def logo(self, box: Box) -> None:
        """Stretched over the box."""

    def wrap(self, text: str, font: Font, width: float) -> list[str]:
        """The lines that the text takes. A word that is wider than a line is broken."""
        lines: list[str] = []
        for paragraph in text.splitlines():
            line = opened = ""
            for word in words_of(paragraph):
                if line and self.measure(f"{opened}{line} {word}", font) <= width:
                    line = f"{line} {word}"
                    continue
                lines += [line] * bool(line)
                line, opened = word, carried_over([*lines, ""])[-1] if BOLD in text else ""
                while (count := self._fitting(line, font, width)) < len(line):
                    lines.append(line[:count])
                    line = line[count:]
            lines += [line] * bool(line)
        return carried_over(lines)

    def shortened(self, text: str, font: Font, width: float) -> str:
        """On one line. Only for text that stands in full elsewhere."""
        text = " ".join(text.splitlines())
        if self.measure(text, font) <= width:
            return text
        return text[: self._fitting(text, font, width - self.measure("…", font))].rstrip() + "…"

    def lines(self, x: float, top: float, lines: Sequence[str], font: Font = BODY, side: float = LEFT) -> None:
        for index, line in enumerate(lines):
            self.text(x, top + (index + 0.5) * font.line, line, font, side)

    def _fitting(self, text: str, font: Font, width: float) -> int:
        """How many characters fit, and at least one."""
        if self.measure(text, font) <= width:
            return len(text)
        return next(count for count in range(1, len(text) + 1) if self.measure(text[: count + 1], font) > width)
