"""A chart's legend. Its spaces are in sizes of the font, as matplotlib's are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..style import FONT, PALE
from .canvas import END, MIDDLE, START, Canvas, Fill, Frame, Lettering, Pen, text_height, text_width, write
from .marks import Keyed

PADDING, KEY_HEIGHT, SYMBOL_WIDTH, LEAST_GAP = 0.4, 0.7, 1.8, 0.5
_PLAIN = Lettering()


class Entry(NamedTuple):
    mark: Keyed
    text: str
    symbol: str = ""
    """It takes the end of the key, so that the texts stay in line."""


@dataclass(frozen=True)
class Legend:
    """Its columns are filled from the top down."""

    entries: Sequence[Entry]
    corner: tuple[float, float]
    """The point of it that is placed, as shares of its width and height from its top left corner."""
    columns: int = 1
    title: str = ""
    has_bold_title: bool = False
    is_framed: bool = True
    key_width: float = 1.6
    after_key: float = 0.8
    between_rows: float = 0.25
    between_columns: float = 2.0

    def draw(self, canvas: Canvas, x: float, y: float, room: float) -> None:
        """If it would be wider than `room`, its columns close up, and then become fewer."""
        parts, widths = self._columns(canvas, room - 2 * PADDING * FONT)
        spare = (room - sum(widths) - 2 * PADDING * FONT) / max(1, len(parts) - 1)
        gap, heading = min(self.between_columns * FONT, max(0.0, spare)), Lettering(is_bold=self.has_bold_title)
        table = sum(widths) + gap * (len(parts) - 1)
        width = max(table, text_width(canvas, self.title, heading)) + 2 * PADDING * FONT
        title_height = self._pitch(canvas, self.title) if self.title else 0.0
        rows_height = max((sum(self._pitch(canvas, one.text) for one in part) for part in parts), default=0.0)
        height = title_height + rows_height + (2 * PADDING - self.between_rows) * FONT
        left, top = x - self.corner[0] * width, y - self.corner[1] * height
        if self.is_framed:
            canvas.shapes([Frame(left, top, left + width, top + height).corners], Fill("#ffffff", 0.92), Pen(PALE, 1))
        write(canvas, left + width / 2, top + PADDING * FONT, self.title, heading, MIDDLE)
        left += (width - table) / 2
        for part, part_width in zip(parts, widths):
            self._draw_column(canvas, part, left, top + PADDING * FONT + title_height)
            left += part_width + gap

    def _columns(self, canvas: Canvas, room: float) -> tuple[list[list[Entry]], list[float]]:
        for count in range(min(self.columns, len(self.entries)), 0, -1):
            parts = [[self.entries[i] for i in part] for part in np.array_split(range(len(self.entries)), count)]
            widths = [self._width(canvas, part) for part in parts]
            if sum(widths) + LEAST_GAP * FONT * (count - 1) <= room:
                break
        return parts, widths

    def _width(self, canvas: Canvas, entries: Sequence[Entry]) -> float:
        return (self.key_width + self.after_key) * FONT + max(text_width(canvas, one.text, _PLAIN) for one in entries)

    def _pitch(self, canvas: Canvas, text: str) -> float:
        return text_height(canvas, text, _PLAIN) + self.between_rows * FONT

    def _draw_column(self, canvas: Canvas, entries: Sequence[Entry], left: float, top: float) -> None:
        right, half = left + self.key_width * FONT, KEY_HEIGHT * FONT / 2
        for mark, text, symbol in entries:
            middle = top + text_height(canvas, text, _PLAIN) / 2 - 0.1 * FONT
            mark.draw_key(canvas, Frame(left, middle - half, right - SYMBOL_WIDTH * FONT * bool(symbol), middle + half))
            write(canvas, right, top, symbol, _PLAIN, END)
            write(canvas, right + self.after_key * FONT, top, text, _PLAIN, START)
            top += self._pitch(canvas, text)
