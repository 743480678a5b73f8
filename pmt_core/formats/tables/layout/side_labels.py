"""The columns that lie beside a table and are no part of it: labelled cells, or a table that starts in another row."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from ..grids.sheet import Sheet
from ..wording.cell_words import says_dry
from ..wording.headings import read_heading
from ..wording.mapping import Mapping
from ..wording.numerals import is_value
from ..wording.unit_words import is_unit
from .block import LABELLED, OF_THE_RESULT

_ROWS_LOOKED_AT = 7
_ROWS_OF_HEADINGS = 3
_MOST_COLUMNS = 500
_READING_AT_A_TIME = re.compile(r"(?i)[pv]\w{0,7}\W*(15|30|60)\b").match
_OF_TABLES = frozenset(
    [
        *("pressure", "volume", "volume_30s", "corrected_pressure", "corrected_volume", "radial_strain", "step"),
        *("modulus", "limit_pressure", "net_limit_pressure", "top", "base", "soil", "description"),
    ]
)


def column_groups(sheet: Sheet, row: int) -> list[list[int]]:
    """The runs of columns between those that are empty in this row and the next few."""
    rows = sheet.rows[row : row + _ROWS_LOOKED_AT]
    filled = sorted({column for cells in rows for column, cell in enumerate(cells[:_MOST_COLUMNS]) if cell})
    return [[column for _, column in run] for _, run in groupby(enumerate(filled), lambda pair: pair[1] - pair[0])]


def label_columns(sheet: Sheet, row: int, mapping: Mapping) -> set[int]:
    """The columns of the labels beside a table whose headings begin in this row."""
    groups, beside = column_groups(sheet, row), set()
    for previous, group in zip([[], *groups], groups if len(groups) > 1 else ()):
        holds_their_values = len(previous) == 1 and previous[0] in beside and len(group) <= 2
        if not _holds_headings(sheet, row, group, mapping) and (
            holds_their_values or _holds_labels(sheet, row, group, mapping)
        ):
            beside.update(group)
    cells = sheet.rows[row]
    all_have_colons = all(cell.endswith(":") for column, cell in enumerate(cells) if cell and column not in beside)
    for column, cell in enumerate(cells):
        is_label = (cell.endswith(":") and not all_have_colons) or is_value(sheet.cell(row, column + 1))
        if cell and is_label and column not in beside and not _lies_over_numbers(sheet, row, column):
            beside |= {column, column + 1}
    return beside


def is_row_of_labels(cells: Sequence[str], mapping: Mapping) -> bool:
    """Whether a label is followed by its value, as no heading is."""
    filled = [cell for cell in cells if cell]
    return any(is_value(cell) or re.search(r"[^\W\d_][^:]*:\s*\S", cell) for cell in filled) or any(
        (label.endswith(":") and not value.endswith(":"))
        or (
            read_heading(label, mapping).meaning in LABELLED
            and ((says_dry(value) and len(value.strip(".")) > 2) or is_unit(value) or _is_a_name(value, mapping))
        )
        for label, value in zip(filled, filled[1:])
    )


def _is_a_name(cell: str, mapping: Mapping) -> bool:
    heading = read_heading(cell, mapping)
    return bool(re.search("[0-9]", cell)) and not (heading.meaning or heading.unit or _READING_AT_A_TIME(cell))


def _lies_over_numbers(sheet: Sheet, row: int, column: int) -> bool:
    return sum(is_value(sheet.cell(index, column)) for index in range(row + 1, row + _ROWS_LOOKED_AT)) > 1


def _holds_headings(sheet: Sheet, row: int, columns: list[int], mapping: Mapping) -> bool:
    pairs = [(sheet.cell(r, c), sheet.cell(r, c + 1)) for r in range(row, row + _ROWS_OF_HEADINGS) for c in columns]
    headings = [
        read_heading(cell, mapping) for cell, right in pairs if cell and not is_value(cell) and not is_value(right)
    ]
    return any(
        one.meaning in _OF_TABLES
        and not one.is_guess
        and not any(other.meaning in LABELLED for other in one.alternatives)
        for one in headings
    )


def _holds_labels(sheet: Sheet, row: int, columns: list[int], mapping: Mapping) -> bool:
    rows = [[sheet.cell(index, column) for column in columns] for index in range(row, row + _ROWS_LOOKED_AT)]
    if any(is_value(cell) or re.search(r"[^\W\d_][^:]*:", cell) for cell in rows[0]):
        return True
    for cell, right in (pair for cells in rows[1:] for pair in zip(cells, cells[1:])):
        heading = read_heading(cell, mapping) if is_value(right) and not cell[:1].isdigit() else None
        if heading and (cell.endswith(":") or (heading.meaning in OF_THE_RESULT and not heading.is_guess)):
            return True
    beneath = [cell for cells in rows[1:] for cell in cells if len(cell) > 3 and not cell[0].isdigit()]
    labels = [read_heading(cell.partition(":")[0], mapping) for cell in beneath]
    return any(
        one.meaning in LABELLED and not one.is_loose and (one.unit or not re.search("[0-9]", one.text))
        for one in labels
    )
