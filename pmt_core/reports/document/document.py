"""A document: a list of blocks, and short ways to add to it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from .blocks import Block, Cell, Column, Heading, Paragraph, Plot, Table, TitleBlock, Tone, lowered
from .html_writer import html_of

PLOT_SIZE = (6.9, 3.8)
"""In inches."""


class Document:
    def __init__(self, title: str, origin: str = "", blocks: Iterable[Block] | None = None) -> None:
        """Unless `blocks` are given, it starts with its title."""
        self.title = title
        self.origin = origin
        """The date and the program, for the foot of each page."""
        self.reference = ""
        """The job and the revision, for the head of each page."""
        self.blocks: list[Block] = [TitleBlock(title)] if blocks is None else list(blocks)
        self._guard: Callable[[], AbstractContextManager[Any]] = nullcontext

    def add(self, *blocks: Block) -> None:
        self.blocks += blocks

    def include(self, other: Document, ranks: int = 1) -> None:
        """Another document's blocks, with its headings so many ranks lower."""
        self.blocks += lowered(other.blocks, ranks)

    def heading(self, text: str, new_page: bool = False) -> None:
        self.add(Heading(text, 1, new_page))

    def subheading(self, text: str) -> None:
        self.add(Heading(text, 2))

    def paragraph(self, text: str, tone: Tone = Tone.TEXT) -> None:
        self.add(Paragraph(text, tone))

    def aside(self, text: str) -> None:
        self.paragraph(text, Tone.ASIDE)

    def warnings(self, texts: Iterable[str]) -> None:
        self.blocks += [Paragraph(text, Tone.WARNING) for text in texts]

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[str | Cell]], numbers: Collection[int] = ()
    ) -> None:
        """The columns in `numbers` are set to the right. A workbook holds a number only where a `Cell` gives it."""
        columns = [Column(heading, is_number=index in numbers) for index, heading in enumerate(headings)]
        self.add(Table(columns, [[Cell(one) if isinstance(one, str) else one for one in row] for row in rows]))

    def plot(self, caption: str, draw: Callable[..., Any], *arguments: Any, height: float = PLOT_SIZE[1]) -> None:
        """`draw(figure, *arguments)`, as wide as the page, and `height` inches high."""
        self.add(Plot(caption, draw, arguments, (72 * PLOT_SIZE[0], 72 * height), self._guard))

    def chart(self, caption: str, draw: Callable[..., Any], *arguments: Any, height: float = PLOT_SIZE[1]) -> None:
        """The same as `plot`, for a `draw` that takes a `Chart`."""
        self.add(Plot(caption, draw, arguments, (72 * PLOT_SIZE[0], 72 * height), self._guard, is_chart=True))

    @contextmanager
    def guarded_by(self, guard: Callable[[], AbstractContextManager[Any]]) -> Iterator[None]:
        """`guard` surrounds what is added meanwhile, and later the drawing of its plots."""
        earlier, self._guard = self._guard, guard
        try:
            with guard():
                yield
        finally:
            self._guard = earlier

    def html(self) -> str:
        return html_of(self.title, self.blocks)
