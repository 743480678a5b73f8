"""Text and tables that run down the page and on to the next, between a header and a footer."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...figures.style import BLUE
from ...language import tr
from .paper import ASIDE, BODY, LEFT, RIGHT, SMALL, STRONG, TINT, Box, Font, Paper

MARGIN, TOP, BOTTOM = 40.0, 62.0, 48.0
PADDING = 3.0
TITLE, HEADING = Font(13, bold=True), Font(9, bold=True, colour=BLUE)
LOGO_ROOM = (110.0, 26.0)


@dataclass(frozen=True)
class Letterhead:
    title: str
    origin: str
    """The date, and the program with its version."""
    page_count: int = 0
    reference: str = ""
    """The job and the revision."""


class TableColumn(NamedTuple):
    heading: str
    share: float
    side: float = RIGHT


class Flow:
    def __init__(self, paper: Paper, letterhead: Letterhead, pages: dict[Hashable, int] | None = None) -> None:
        self.paper, self.letterhead = paper, letterhead
        self.left, self.width, self.bottom = MARGIN, paper.width - 2 * MARGIN, paper.height - BOTTOM
        self.y = TOP
        self.subject = ""
        self.pages = {} if pages is None else pages
        """The page of each anchor, as far as it is known."""

    def start(self, subject: str) -> None:
        """A new page. Its subject stands in the header, and in that of each page that it runs on to."""
        self.subject = subject
        self.turn()

    def turn(self) -> None:
        paper, right, head = self.paper, self.paper.width - MARGIN, self.letterhead
        paper.new_page()
        room = right - MARGIN
        if paper.logo_shape:
            width, height = logo_size(paper.logo_shape)
            paper.logo(Box(right - width, 35 - height / 2, width, height))
            room -= width + 12
        paper.text(MARGIN, 30, paper.shortened(head.title, STRONG, room), STRONG)
        subject = " · ".join(filter(None, (paper.shortened(head.reference, ASIDE, room / 2), self.subject)))
        paper.text(MARGIN, 42, paper.shortened(subject, ASIDE, room), ASIDE)
        for y in (TOP - 10, self.bottom + 8):
            paper.line([(MARGIN, y), (right, y)])
        paper.text(MARGIN, self.bottom + 18, head.origin, ASIDE)
        number = tr("Page {page} of {pages}", page=paper.page, pages=head.page_count)
        paper.text(right, self.bottom + 18, number, ASIDE, RIGHT)
        self.y = TOP

    def need(self, height: float) -> None:
        if self.y + height > self.bottom:
            self.turn()

    def take(self, height: float) -> Box:
        self.need(height)
        self.y += height
        return Box(self.left, self.y - height, self.width, height)

    def column(self, left: float, top: float, width: float) -> Flow:
        """A narrower flow on this page."""
        column = Flow(self.paper, self.letterhead, self.pages)
        column.left, column.y, column.width, column.subject = left, top, width, self.subject
        return column

    def heading(self, text: str, font: Font = HEADING) -> None:
        self.y += 7
        self.need(font.line + 38)
        self.paragraph(text, font)

    def paragraph(self, text: str, font: Font = BODY) -> None:
        for line in self.paper.wrap(text, font, self.width):
            self.paper.lines(self.left, self.take(font.line).top, [line], font)
        self.y += 2

    def height_of(self, texts: Iterable[str], font: Font) -> float:
        return sum(font.line * len(self.paper.wrap(text, font, self.width)) + 2 for text in texts)

    def table(
        self, columns: Sequence[TableColumn], rows: Iterable[Sequence[str]], font: Font = SMALL, width: float = 0.0
    ) -> None:
        """Cells wrap, and the headings are repeated on each page."""
        total = sum(column.share for column in columns)
        widths = [(width or self.width) * column.share / total for column in columns]
        bold = replace(font, bold=True)
        headings = self._wrapped([column.heading for column in columns], widths, bold)
        most_lines = int((self.bottom - TOP) / 2 / font.line)
        headed_page = 0
        for row in rows:
            cells = self._wrapped(row, widths, font)
            for first in range(0, max(map(len, cells)), most_lines):
                part = [cell[first : first + most_lines] for cell in cells]
                is_headed = headed_page == self.paper.page
                self.need(_height(part, font) + (0 if is_headed else _height(headings, bold)))
                if headed_page != self.paper.page and any(headings):
                    self._row(headings, columns, widths, bold, TINT)
                headed_page = self.paper.page
                self._row(part, columns, widths, font)
        self.y += 3

    def _wrapped(self, cells: Sequence[str], widths: Sequence[float], font: Font) -> list[list[str]]:
        return [self.paper.wrap(cell, font, width - 2 * PADDING) for cell, width in zip(cells, widths)]

    def _row(
        self,
        cells: list[list[str]],
        columns: Sequence[TableColumn],
        widths: Sequence[float],
        font: Font,
        fill: str = "",
    ) -> None:
        box = self.take(_height(cells, font))._replace(width=sum(widths))
        if fill:
            self.paper.shape([box.corners], fill)
        left = box.left
        for lines, column, width in zip(cells, columns, widths):
            x = left + PADDING + column.side * (width - 2 * PADDING)
            self.paper.lines(x, box.top + 0.7, lines, font, column.side)
            left += width
        self.paper.line([(box.left, box.bottom), (box.right, box.bottom)], width=0.25)


def logo_size(shape: float) -> tuple[float, float]:
    """`shape` is its width over its height."""
    width = min(LOGO_ROOM[0], LOGO_ROOM[1] * shape)
    return width, width / shape


def words(heading: str, share: float) -> TableColumn:
    return TableColumn(heading, share, LEFT)


def _height(cells: Sequence[Sequence[str]], font: Font) -> float:
    return max(map(len, cells)) * font.line + 1.8
