"""A document as pages on paper."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import count

from ...language import tr
from ...progress import SILENT, Progress
from .blocks import (
    BANDS,
    Block,
    Cell,
    Contents,
    Drawing,
    Heading,
    PageBreak,
    Paragraph,
    Picture,
    Plot,
    SideBySide,
    Table,
    TitleBlock,
    Tone,
    listed_headings,
)
from .document import Document
from .flow import HEADING, TITLE, TOP, Flow, Letterhead, TableColumn
from .paper import ASIDE, BODY, LEFT, QUIET, RIGHT, SMALL, STRONG, Box, Font, Paper
from .pictures import lost_plot
from .table_widths import fitted

FIELDS_IN_A_ROW = 3
GUTTER = 16.0
ROOM_SIDE_BY_SIDE = 200.0
LEAST_UNDER_A_HEADING = 50.0
_HEADINGS = (TITLE, replace(HEADING, size=9.5), Font(8.5, bold=True), Font(8, bold=True, colour=QUIET))
_FONTS = {Tone.SMALL: SMALL, Tone.ASIDE: ASIDE}


def write_pages(document: Document, paper: Paper, progress: Progress = SILENT) -> None:
    """It is laid out on blank paper first, to learn the page numbers that it refers to."""
    letterhead, blank = Letterhead(document.title, document.origin, reference=document.reference), paper.blank()
    pages: dict[Hashable, int] = {}
    _Layout(document, Flow(blank, letterhead, pages)).write_all(progress.part(0, 0.1))
    flow = Flow(paper, replace(letterhead, page_count=blank.page), pages)
    _Layout(document, flow).write_all(progress.part(0.1, 1))


class _Layout:
    def __init__(self, document: Document, flow: Flow) -> None:
        self.blocks, self.flow, self.paper = document.blocks, flow, flow.paper
        self._numbers = count()

    def write_all(self, progress: Progress) -> None:
        # Drawings and plots take nearly all the time.
        weights = [20 if isinstance(block, (Drawing, Plot)) else 1 for block in self.blocks]
        done, total = 0, sum(weights)
        for index, block in enumerate(self.blocks):
            progress.reach(done / total)
            self._write(self.flow, block, self.blocks[index + 1 : index + 4])
            done += weights[index]
        progress.reach(1)

    def _write(self, flow: Flow, block: Block, following: Sequence[Block]) -> None:
        if isinstance(block, Heading):
            self._heading(flow, block, following)
            return
        if isinstance(block, Drawing) and block.has_own_pages:
            flow.start(block.description)
        elif not self.paper.page or (isinstance(block, PageBreak) and flow.y > TOP):
            flow.turn()
        if isinstance(block, TitleBlock):
            _title_block(flow, block)
        elif isinstance(block, Contents):
            self._contents(flow, block)
        elif isinstance(block, Paragraph):
            if block.leads_in:
                flow.need(flow.height_of([block.text], BODY) + _height_to_keep(flow, following))
            _paragraph(flow, block)
        elif isinstance(block, Table):
            flow.need(_height_to_keep(flow, [block]))
            _table(flow, block)
        elif isinstance(block, (Plot, Picture)):
            _figure(flow, block)
        elif isinstance(block, Drawing):
            flow.need(block.least_height)
            flow.pages[block.anchor] = self.paper.page
            block.write(flow)
        elif isinstance(block, SideBySide):
            self._side_by_side(flow, block)

    def _heading(self, flow: Flow, heading: Heading, following: Sequence[Block]) -> None:
        number, first = next(self._numbers), next(iter(following), None)
        if isinstance(first, Drawing) and first.has_own_pages:
            # Those pages are full, and have titles of their own.
            flow.pages[number] = self.paper.page + 1
            return
        if heading.new_page or not self.paper.page:
            flow.start(heading.text)
        elif heading.rank == 1:
            flow.subject = heading.text
        flow.need(36 + _height_to_keep(flow, following))
        flow.heading(heading.text, _HEADINGS[min(heading.rank, len(_HEADINGS)) - 1])
        flow.pages[number] = self.paper.page

    def _contents(self, flow: Flow, contents: Contents) -> None:
        flow.heading(tr("Contents"), _HEADINGS[1])
        for number, heading in listed_headings(self.blocks, contents):
            box, indent = flow.take(BODY.line + 1), 10 * (heading.rank - 1)
            text, y = self.paper.shortened(heading.text, BODY, box.width - indent - 40), box.top + box.height / 2
            self.paper.text(box.left + indent, y, text)
            start = box.left + indent + self.paper.measure(text, BODY) + 4
            self.paper.line([(start, y + 3), (box.right - 22, y + 3)], width=0.3, dashed=True)
            self.paper.text(box.right, y, str(flow.pages.get(number, "")), BODY, RIGHT)
        flow.y += 2

    def _side_by_side(self, flow: Flow, block: SideBySide) -> None:
        flow.need(ROOM_SIDE_BY_SIDE)
        width, top = (flow.width + GUTTER) / len(block.columns) - GUTTER, flow.y
        for index, blocks in enumerate(block.columns):
            column = flow.column(flow.left + index * (width + GUTTER), top, width)
            for one in blocks:
                self._write(column, one, ())
            flow.y = max(flow.y, column.y)


def _height_to_keep(flow: Flow, following: Sequence[Block]) -> float:
    """What must be on the page of the heading that these blocks follow."""
    first = next(iter(following), None)
    if isinstance(first, Heading):
        return 0.0 if first.new_page else 25 + _height_to_keep(flow, following[1:])
    if isinstance(first, (Plot, Picture)):
        return _size(flow, first)[1] + flow.height_of([first.caption], ASIDE)
    if isinstance(first, Table):
        return min(110.0, 24.0 + 11.5 * len(first.rows))
    if isinstance(first, Paragraph) and (first.leads_in or any(isinstance(one, Heading) for one in following[1:2])):
        return LEAST_UNDER_A_HEADING + _height_to_keep(flow, following[1:])
    if isinstance(first, SideBySide):
        return ROOM_SIDE_BY_SIDE
    return max(LEAST_UNDER_A_HEADING, first.least_height if isinstance(first, Drawing) else 0.0)


def _title_block(flow: Flow, block: TitleBlock) -> None:
    flow.y += 4
    flow.paragraph(block.title, Font(18, bold=True))
    if block.subtitle:
        flow.paragraph(block.subtitle, Font(11, colour=QUIET))
    paper, width = flow.paper, flow.width / FIELDS_IN_A_ROW
    flow.y += 3 * bool(block.fields)
    for first in range(0, len(block.fields), FIELDS_IN_A_ROW):
        fields = block.fields[first : first + FIELDS_IN_A_ROW]
        texts = [paper.wrap(text, STRONG, width - 8) for _, text in fields]
        row = flow.take(ASIDE.line + max(1, *map(len, texts)) * STRONG.line + 4)
        for index, ((label, _), lines) in enumerate(zip(fields, texts)):
            box = Box(row.left + index * width, row.top, width, row.height)
            paper.shape([box.corners], None, QUIET)
            paper.lines(box.left + 4, box.top + 2, [label], ASIDE)
            paper.lines(box.left + 4, box.top + 2 + ASIDE.line, lines, STRONG)


def _paragraph(flow: Flow, paragraph: Paragraph) -> None:
    if paragraph.tone not in BANDS:
        flow.paragraph(paragraph.text, _FONTS.get(paragraph.tone, BODY))
        return
    (fill, edge), lines = BANDS[paragraph.tone], flow.paper.wrap(paragraph.text, BODY, flow.width - 12)
    while lines:
        flow.need(min(len(lines), 4) * BODY.line + 5)
        fitting = int((flow.bottom - flow.y - 4.5) / BODY.line)
        box = flow.take(len(lines[:fitting]) * BODY.line + 4)
        flow.paper.shape([box.corners], fill)
        flow.paper.shape([box._replace(width=2.5).corners], edge)
        flow.paper.lines(box.left + 8, box.top + 2, lines[:fitting])
        lines = lines[fitting:]
    flow.y += 3


def _table(flow: Flow, table: Table) -> None:
    def text(cell: Cell) -> str:
        return cell.text if cell.page_of is None else str(flow.pages.get(cell.page_of, cell.text))

    for part in fitted(table, flow.paper.measure, SMALL, flow.width):
        columns = [
            TableColumn(column.text * table.shows_headings, width, RIGHT if column.is_number else LEFT)
            for column, width in zip((table.columns[index] for index in part.columns), part.widths)
        ]
        rows = ([text(row[index]) for index in part.columns] for row in table.rows)
        flow.y += 2
        flow.table(columns, rows, part.font, sum(part.widths))


def _size(flow: Flow, figure: Plot | Picture) -> tuple[float, float]:
    is_sideways = isinstance(figure, Plot) and figure.is_sideways
    (width, height), spare = (figure.size[::-1], 16) if is_sideways else (figure.size, 80)
    scale = min(1.0, flow.width / width, (flow.bottom - TOP - spare) / height)
    return scale * width, scale * height


def _figure(flow: Flow, figure: Plot | Picture) -> None:
    width, height = _size(flow, figure)
    flow.need(height + flow.height_of([figure.caption], ASIDE))
    box = flow.take(height)._replace(left=flow.left + (flow.width - width) / 2, width=width)
    if isinstance(figure, Picture):
        flow.paper.picture(box, figure.content)
    elif not _is_plotted(flow.paper, box, figure):
        flow.paper.lines(box.left, box.top, [lost_plot().text])
    flow.paragraph(figure.caption, ASIDE)


def _is_plotted(paper: Paper, box: Box, plot: Plot) -> bool:
    with plot.guard():
        if plot.is_sideways:
            paper.sideways_figure(box, plot.size, plot.draw_on)
        elif plot.is_chart:
            paper.chart(box, plot.draw_on)
        else:
            paper.figure(box, (plot.draw, plot.size), plot.draw_on)
        return True
    return False
