"""What a document is made of. Every text is that of `rich_text`, and lengths are in points."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, NamedTuple, Union

from .flow import Flow

NO_VALUE = "–"


@dataclass(frozen=True)
class TitleBlock:
    title: str
    subtitle: str = ""
    fields: Sequence[tuple[str, str]] = ()
    """Each has a label and a text. An empty one is left blank, to be filled in by hand."""


@dataclass(frozen=True)
class Heading:
    text: str
    rank: int = 1
    new_page: bool = False
    is_listed: bool = True
    """False keeps it out of the contents, whatever its rank."""


@dataclass(frozen=True)
class Contents:
    depth: int = 1
    """The lowest rank of heading that it lists."""


@dataclass(frozen=True)
class PageBreak:
    pass


class Tone(Enum):
    TEXT = "text"
    SMALL = "small"
    ASIDE = "aside"
    WARNING = "warning"
    VERDICT = "verdict"
    FAILS = "fails"


BANDS = {
    Tone.WARNING: ("#fdf1dc", "#e69f00"),
    Tone.VERDICT: ("#e6f3fb", "#0072b2"),
    Tone.FAILS: ("#fbe3d3", "#d55e00"),
}
"""The tones that stand on a band: its colour, and that of its left edge."""


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = Tone.TEXT
    is_about_document: bool = False
    """It speaks of its own document, and so is left out when that goes into another."""

    @property
    def leads_in(self) -> bool:
        """Whether it must be on the page of what follows."""
        return self.text.endswith(":")


class Column(NamedTuple):
    heading: str
    unit: str = ""
    is_number: bool = False
    label: str = ""
    """In words, where the heading is a symbol."""

    @property
    def text(self) -> str:
        return f"{self.heading}\n({self.unit})" if self.unit else self.heading


class Cell(NamedTuple):
    text: str
    value: float | None = None
    """Unrounded, in the unit that the table shows."""
    mark: str = ""
    """What the text says of the value, such as that it is a lower bound."""
    page_of: Hashable = None
    """The anchor of a `Drawing`. The number of its page then takes the place of the text."""


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    shows_headings: bool = True
    """A workbook has them in any case."""
    whole: Table | None = None
    """What a workbook has in its place, if this one is abridged."""


@dataclass(frozen=True)
class Plot:
    """A chart or a matplotlib figure. It is drawn only when it is written, so a document holds no pictures."""

    caption: str
    draw: Callable[..., Any]
    """It is called with the figure and `arguments`. Plots with the same `draw` and `size` share their axes."""
    arguments: Sequence[Any]
    size: tuple[float, float]
    guard: Callable[[], AbstractContextManager[Any]] = nullcontext
    """It may swallow a failure to draw, and the plot is then left out."""
    is_sideways: bool = False
    """It is drawn at its size, turned a quarter to the left, and shrunk to fit a page."""
    is_chart: bool = False
    """`draw` takes a `Chart` for its figure."""

    def draw_on(self, figure: Any) -> None:
        self.draw(figure, *self.arguments)


@dataclass(frozen=True)
class Picture:
    content: bytes
    """A PNG, unless `is_svg`."""
    size: tuple[float, float]
    description: str
    caption: str = ""
    is_svg: bool = False
    """Only HTML takes one."""


@dataclass(frozen=True)
class Drawing:
    """What draws itself on paper, such as a map or a log. Where there is no paper, it becomes text and pictures."""

    description: str
    write: Callable[[Flow], None]
    has_own_pages: bool = False
    """Its description is then their subject, and its first paragraph in the font TITLE is its heading."""
    least_height: float = 0.0
    """The room that it needs under its heading."""
    anchor: Hashable = None
    table: Callable[[], Table] | None = None
    """The numbers that are drawn, for the formats in which a drawing is only a picture."""


@dataclass(frozen=True)
class SideBySide:
    """Short runs of blocks. Only paper sets them side by side."""

    columns: Sequence[Sequence[Block]]


Block = Union[TitleBlock, Heading, Contents, PageBreak, Paragraph, Table, Plot, Picture, Drawing, SideBySide]


def in_order(blocks: Iterable[Block]) -> Iterator[Block]:
    """With what is side by side put one after the other."""
    for block in blocks:
        if isinstance(block, SideBySide):
            for column in block.columns:
                yield from in_order(column)
        else:
            yield block


def listed_headings(blocks: Iterable[Block], contents: Contents) -> list[tuple[int, Heading]]:
    """Each with its number among all the headings, which is its anchor."""
    headings = (block for block in in_order(blocks) if isinstance(block, Heading))
    return [(number, one) for number, one in enumerate(headings) if one.is_listed and one.rank <= contents.depth]


def lowered(blocks: Iterable[Block], ranks: int = 1) -> list[Block]:
    """A document or a part of one, to go under a heading of another: without its title block and its contents."""
    found: list[Block] = []
    for block in blocks:
        if isinstance(block, Heading):
            found.append(replace(block, rank=block.rank + ranks))
        elif isinstance(block, SideBySide):
            found.append(SideBySide([lowered(column, ranks) for column in block.columns]))
        elif not isinstance(block, (TitleBlock, Contents)) and not getattr(block, "is_about_document", False):
            found.append(block)
    return found
