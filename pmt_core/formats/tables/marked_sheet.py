"""The top of a sheet, with what was understood marked on its cells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...language import tr
from ...units import PRESSURE
from ..findings import Findings
from ..options import ImportOptions
from ..place import Place
from .grids.sheet import Sheet
from .layout.block import Address, Block, Label
from .layout.labels import all_labels
from .reader import lay_out
from .telling import why_incomplete, why_unknown
from .wording.headings import Heading
from .wording.meanings import MEANINGS, UNUSED

MOST_ROWS, MOST_COLUMNS = 300, 60


class Mark(NamedTuple):
    meaning: str
    unit: str | None
    """The unit that is stated, or else the one that the import would assume."""
    is_guess: bool
    is_named_here: bool
    """This cell is a heading or a label's value, where the meaning is shown. Otherwise it is only tinted."""


class TableArea(NamedTuple):
    signature: tuple[str, ...]
    signature_row: int
    rows: range
    """The table's rows, including its headings."""
    headings: dict[int, Heading]
    is_unknown: bool
    """It holds numbers, and is of no known kind."""


@dataclass(frozen=True)
class MarkedSheet:
    place: Place
    title: str
    rows: Sequence[Sequence[str]]
    row_numbers: Sequence[int]
    kinds: tuple[str, ...]
    row_count: int
    problem: str | None
    marks: dict[Address, Mark] = field(default_factory=dict)
    areas: Sequence[TableArea] = ()
    labels: Sequence[Label] = ()
    """Used or not."""

    def area_at(self, row: int, column: int) -> TableArea | None:
        """The table in which this cell lies. A label beside a table lies in none."""
        if any((row, column) in (label.label_cell, label.value_cell) for label in self.labels):
            return None
        return next((area for area in self.areas if row in area.rows and column in area.headings), None)


def marked_sheets(sheets: Sequence[Sheet], options: ImportOptions) -> list[MarkedSheet]:
    blocks = lay_out(sheets, options, Findings())
    in_use = list({id(label): label for block in blocks for label in block.labels.values()}.values())
    return [
        _marked(
            sheet,
            [block for block in blocks if block.sheet is sheet],
            [label for label in in_use if label.place.table == sheet.place],
            options,
        )
        for sheet in sheets
    ]


def _marked(sheet: Sheet, blocks: Sequence[Block], in_use: Sequence[Label], options: ImportOptions) -> MarkedSheet:
    known = [block for block in blocks if block.kinds]
    marks = {}
    for block in blocks:
        for column, heading in block.headings.items():
            if mark := _mark(heading, options):
                rows = [*block.heading_rows, *block.rows[:MOST_ROWS]]
                marks.update({(row, column): mark for row in rows})
                marks[block.signature_row, column] = mark._replace(is_named_here=True)
    for label in in_use:
        if (mark := _mark(label.heading, options, label.value)) and label.value_cell:
            marks[label.label_cell or label.value_cell] = mark
            marks[label.value_cell] = mark._replace(is_named_here=True)
    others = [label for block in blocks for label in [*block.unused_labels, block.site_label] if label]
    marked = MarkedSheet(
        sheet.place,
        sheet.title,
        [cells[:MOST_COLUMNS] for cells in sheet.rows[:MOST_ROWS]],
        sheet.row_numbers[:MOST_ROWS],
        tuple(dict.fromkeys(kind for block in known for kind in block.kinds)),
        sum(len(block.rows) for block in known or blocks),
        next((why_incomplete(block) for block in known if block.lacking), None),
        marks,
        [_area(block) for block in blocks],
        [*in_use, *(others if blocks else all_labels(sheet, options.mapping))],
    )
    if options.mapping.kind_of_sheet(sheet.title) == UNUSED:
        return replace(marked, problem=tr("passed over, as the mapping says."))
    is_unread = not known and not any(label.value_cell for label in in_use if not blocks)
    return replace(marked, problem=why_unknown(sheet, blocks[0] if blocks else None)) if is_unread else marked


def _area(block: Block) -> TableArea:
    rows = range(block.heading_rows.start, max(block.rows, default=block.heading_rows.stop - 1) + 1)
    return TableArea(
        block.signature, block.signature_row, rows, block.headings, not block.kinds and block.holds_numbers
    )


def _mark(heading: Heading, options: ImportOptions, value: str = "") -> Mark | None:
    if heading.meaning is None:
        return None
    meaning = MEANINGS[heading.meaning]
    assumed = options.pressure_unit if meaning.dimension is PRESSURE else meaning.default_unit
    unit = None if value[-1:].isalpha() or not meaning.units else heading.unit or assumed
    return Mark(heading.meaning, unit, heading.is_guess, False)
