"""A document's tables as one workbook, with a sheet for each and a first sheet that lists them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence

from ...formats.tables.grids.sheet import Cell as SheetCell
from ...formats.tables.grids.sheet import OutputTable
from ...formats.tables.grids.workbooks import workbook_bytes
from ...language import tr
from ...progress import SILENT, Progress
from .blocks import NO_VALUE, Cell, Column, Drawing, Heading, Table, TitleBlock, in_order
from .document import Document
from .rich_text import unmarked

LONGEST_SHEET_NAME = 31
LONGEST_CELL = 32_767
_NOT_IN_A_SHEET_NAME = re.compile("[\\[\\]:*?/\\\\'\\s\U00010000-\U0010ffff]+")


def workbook_of(document: Document, file: str, progress: Progress = SILENT) -> bytes:
    index = OutputTable(tr("Contents"), [tr("Sheet"), tr("Holds")])
    sheets = []
    for number, (path, table) in enumerate(_tables(document), 1):
        name = _NOT_IN_A_SHEET_NAME.sub(" ", f"{number} {path[-1]}")[:LONGEST_SHEET_NAME].strip()
        columns = [
            one for at, column in enumerate(table.columns) for one in _columns(column, [row[at] for row in table.rows])
        ]
        rows = [list(row) for row in zip(*(cells for _, cells in columns))]
        sheets.append(OutputTable(name, [heading for heading, _ in columns], rows))
        index.rows.append([name, " ▸ ".join(path)])
    return workbook_bytes([index, *sheets], file, progress)


def _tables(document: Document) -> Iterator[tuple[list[str], Table]]:
    """Each with the headings that it stands under."""
    above: dict[int, str] = {}
    for block in in_order(document.blocks):
        path = list(above.values()) or [unmarked(document.title)]
        if isinstance(block, Heading):
            above = {rank: text for rank, text in above.items() if rank < block.rank}
            above[block.rank] = unmarked(block.text)
        elif isinstance(block, TitleBlock) and block.fields:
            fields = [(tr("Title"), block.title), *block.fields, (tr("Origin"), document.origin)]
            rows = [[Cell(label), Cell(text)] for label, text in fields]
            yield [tr("Title block")], Table([Column(tr("Item")), Column(tr("Value"))], rows)
        elif isinstance(block, Table):
            yield path, block.whole or block
        elif isinstance(block, Drawing) and block.table:
            yield [*path, unmarked(block.description)], block.table()


def _columns(column: Column, cells: Sequence[Cell]) -> Iterator[tuple[str, list[SheetCell]]]:
    """A column of numbers holds nothing else, so its marks and its words go in a second one."""
    if any(cell.page_of is not None for cell in cells):
        return
    name = unmarked(", ".join(filter(None, (column.label, column.heading)))).replace("\n", " ")
    heading = f"{name} ({column.unit})" if column.unit else name
    numbers: list[SheetCell] = [cell.value if _is_number(cell) else None for cell in cells]
    words = [_words(cell.mark if _is_number(cell) else cell.text) for cell in cells]
    if not any(map(_is_number, cells)):
        yield heading, words
        return
    yield heading, numbers
    if any(words):
        yield tr("{name}: remark", name=name), words


def _is_number(cell: Cell) -> bool:
    return cell.value is not None and math.isfinite(cell.value)


def _words(text: str) -> SheetCell:
    return None if text in ("", NO_VALUE) else unmarked(text)[:LONGEST_CELL]
