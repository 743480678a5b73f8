"""A document's blocks as the paragraphs and the tables of a Word document."""

from __future__ import annotations

import zipfile
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, BinaryIO, NamedTuple

from ....language import tr
from ....progress import SILENT, Progress
from ..blocks import (
    Block,
    Cell,
    Contents,
    Heading,
    PageBreak,
    Paragraph,
    Picture,
    Table,
    TitleBlock,
    in_order,
    listed_headings,
)
from ..document import Document
from ..flow import BOTTOM, MARGIN, TOP, logo_size
from ..paper import Font, Paper
from ..paper_writer import FIELDS_IN_A_ROW
from ..pictures import PicturePaper, Pictures, without_paper
from ..rich_text import bold
from ..table_widths import fitted
from . import markup as w
from .package import Package
from .styles import LOWEST_RANK, TABLE_SIZE, TONES, styles

SHORT_TABLE = 8
"""A table of no more rows stays on one page."""
HEADER_TOP, FOOTER_BOTTOM = 22.0, 24.0
_RIGHT = '<w:jc w:val="right"/>'


class Logo(NamedTuple):
    png: bytes
    shape: float
    """Its width over its height."""


def write_word(
    document: Document, stream: BinaryIO, paper: Paper, logo: Logo | None = None, progress: Progress = SILENT
) -> None:
    """`paper` gives the size of the page and measures text. Only a `PicturePaper` can show drawings."""
    with zipfile.ZipFile(stream, "w") as archive:
        package = Package(archive)
        body = _Body(document, package, paper)
        pictures = Pictures(paper if isinstance(paper, PicturePaper) else None)
        blocks = without_paper(progress.over(list(in_order(document.blocks))), pictures)
        content = "".join(piece for block, anchors in blocks for piece in body.pieces(block, anchors))
        parts = {
            "document": w.part("document", f"<w:body>{content}{_section(paper)}</w:body>"),
            "styles": styles(body.width),
            "header": w.part("hdr", _header(document, package, logo, body.width)),
            "footer": w.part("ftr", _footer(document)),
        }
        package.finish(document.title, parts, body.has_page_references)


class _Body:
    def __init__(self, document: Document, package: Package, paper: Paper) -> None:
        self.document, self.package, self.paper = document, package, paper
        self.width = paper.width - 2 * MARGIN
        self.has_page_references = False
        self._bookmarks: dict[Hashable, int] = {}

    def pieces(self, block: Block, anchors: Sequence[Any]) -> Iterator[str]:
        def marked(content: str) -> str:
            for anchor in anchors:
                name = self._bookmark(anchor)
                content = w.bookmarked(content, self._bookmarks[anchor], name)
            return content

        if isinstance(block, Heading):
            style = f"Heading{min(block.rank, LOWEST_RANK)}"
            yield w.paragraph(marked(w.runs(block.text)), style, w.NEW_PAGE * block.new_page)
        elif isinstance(block, Paragraph):
            yield w.paragraph(marked(w.runs(block.text)), TONES[block.tone], w.KEEP_WITH_NEXT * block.leads_in)
        elif isinstance(block, Picture):
            scale = min(1.0, self.width / block.size[0], (self.paper.height - TOP - BOTTOM - 40) / block.size[1])
            shown = self.package.picture(
                block.content, (scale * block.size[0], scale * block.size[1]), block.description
            )
            yield w.paragraph(marked(shown), "Figure", w.KEEP_WITH_NEXT)
            if block.caption:
                yield w.paragraph(w.runs(block.caption), "Caption")
        elif isinstance(block, Table):
            yield from self._table(block)
        elif isinstance(block, TitleBlock):
            yield from self._title_block(block)
        elif isinstance(block, Contents):
            yield from self._contents(block)
        elif isinstance(block, PageBreak):
            yield w.paragraph('<w:r><w:br w:type="page"/></w:r>')  # untranslated

    def _bookmark(self, anchor: Hashable) -> str:
        return f"_Ref{900_000 + self._bookmarks.setdefault(anchor, len(self._bookmarks))}"

    def _page_of(self, anchor: Hashable) -> str:
        self.has_page_references = True
        return w.page_of(self._bookmark(anchor))

    def _title_block(self, block: TitleBlock) -> Iterator[str]:
        yield w.paragraph(w.runs(block.title), "Title")
        if block.subtitle:
            yield w.paragraph(w.runs(block.subtitle), "Subtitle")
        cells = [w.paragraph(w.runs(key), "Aside") + w.paragraph(w.runs(bold(text))) for key, text in block.fields]
        cells += [w.paragraph("")] * (-len(cells) % FIELDS_IN_A_ROW)
        if cells:
            rows = [cells[first : first + FIELDS_IN_A_ROW] for first in range(0, len(cells), FIELDS_IN_A_ROW)]
            yield w.table("TitleBlock", [self.width / FIELDS_IN_A_ROW] * FIELDS_IN_A_ROW, rows)
            yield w.paragraph("", "AfterTable")

    def _contents(self, contents: Contents) -> Iterator[str]:
        yield w.paragraph(w.runs(tr("Contents")), "TOCHeading")
        headings = listed_headings(self.document.blocks, contents)
        # Until the word processor updates them, the entries are links with no page. A number could only be a guess.
        self.has_page_references = True
        start = w.field_start(f'TOC \\o "1-{contents.depth}" \\h \\z')  # untranslated
        for index, (number, heading) in enumerate(headings):
            entry = w.runs(heading.text)
            link = f'<w:hyperlink w:anchor="{self._bookmark(number)}">{entry}</w:hyperlink>'  # untranslated
            yield w.paragraph(start * (index == 0) + link, f"TOC{min(heading.rank, LOWEST_RANK)}")
        yield w.paragraph(w.FIELD_END * bool(headings), "AfterTable")

    def _table(self, table: Table) -> Iterator[str]:
        """The paper's font is wider than Arial, and as wide as what takes its place where there is no Arial."""
        for part in fitted(table, self.paper.measure, Font(TABLE_SIZE), self.width) if table.rows else ():
            size = None if part.font.size == TABLE_SIZE else part.font.size
            sides = {index: _RIGHT * table.columns[index].is_number for index in part.columns}
            rows = []
            if table.shows_headings:
                headings = ((table.columns[index].text, side) for index, side in sides.items())
                rows.append([w.paragraph(w.runs(text, size), "TableHeading", side) for text, side in headings])
            for number, row in enumerate(table.rows, 1):
                keep = w.KEEP_WITH_NEXT * (number < len(table.rows) <= SHORT_TABLE)
                rows.append([self._cell(row[index], size, keep + side) for index, side in sides.items()])
            yield w.table("Results", part.widths, rows, table.shows_headings)
            # Word would join two tables that have nothing between them.
            yield w.paragraph("", "AfterTable")

    def _cell(self, cell: Cell, size: float | None, properties: str) -> str:
        content = w.runs(cell.text, size) if cell.page_of is None else self._page_of(cell.page_of)
        return w.paragraph(content, "TableText", properties)


def _section(paper: Paper) -> str:
    sides = {"top": TOP, "right": MARGIN, "bottom": BOTTOM, "left": MARGIN}
    sides |= {"header": HEADER_TOP, "footer": FOOTER_BOTTOM, "gutter": 0}
    margins = " ".join(f'w:{side}="{w.twips(length)}"' for side, length in sides.items())
    return (  # untranslated
        '<w:sectPr><w:headerReference w:type="default" r:id="header"/>'
        '<w:footerReference w:type="default" r:id="footer"/>'
        f'<w:pgSz w:w="{w.twips(paper.width)}" w:h="{w.twips(paper.height)}"/><w:pgMar {margins}/></w:sectPr>'
    )


def _header(document: Document, package: Package, logo: Logo | None, width: float) -> str:
    words = w.paragraph(w.runs(bold(document.title)), "Header") + w.paragraph(w.runs(document.reference), "Aside")
    if logo is None:
        widths, cells = [width], [words]
    else:
        size = logo_size(logo.shape)
        shown = w.paragraph(package.picture(logo.png, size, tr("Logo"), "header"), "Header", _RIGHT)
        widths, cells = [width - size[0] - 12, size[0] + 12], [words, shown]
    return w.table("Results", widths, [cells]) + w.paragraph("", "AfterTable")


def _footer(document: Document) -> str:
    pieces = tr("Page {page} of {pages}", page="|PAGE|", pages="|NUMPAGES|").split("|")
    number = "".join(w.field(piece, "1") if index % 2 else w.runs(piece) for index, piece in enumerate(pieces))
    return w.paragraph(w.runs(document.origin) + w.TAB + number, "Footer")
