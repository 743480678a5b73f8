"""From a block of a sheet to a table of columns, without its remarks and with its broken rows set aside."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from operator import itemgetter

from ...language import tr, trn
from ..account import sentence
from ..findings import Findings
from ..options import ImportOptions
from .layout.block import BORINGS, OF_THE_RESULT, READINGS, RESULTS, TYPED_PROFILES, Block, Label
from .records.column import InputColumn, shortened
from .records.table import UNREADABLE, Table
from .wording.cell_words import says_yes
from .wording.meanings import MEANINGS
from .wording.numerals import is_missing, is_number, read_numeral, read_range
from .wording.unit_words import is_unit

_SUMMARY = re.compile(
    r"(((sub|sous|grand).?)?total|totaux|sum|somme|mean|average|avg|moy(ennes?)?|m[eé]di(an?e?|o)|promedio|mittel(wert)?|"
    r"(min|max)(i|imum|imale?)?|std|st\W*dev|standard dev\w*|[eé]cart.type|nombre|count|nb|valeurs?|"
    r"(characteristic|design|retained) values?)\b\D*",
    re.IGNORECASE,
).fullmatch
BOUND_SIGNS = frozenset([">", ">=", "≥"])
_BOUND_COLUMNS = {"modulus_bound": ("modulus",), "limit_bound": ("limit_pressure", "net_limit_pressure")}
_LONGEST_POCKET = 5.0
"""In metres or feet."""
_READINGS = ("pressure", "volume", "radial_strain", "corrected_pressure", "corrected_volume")
_UNUSED_CELL = re.compile(r"[-0.,]*|#[A-Z/0!?]+").fullmatch
_KEYS = ("boring", "depth", "probe", "kind")


def table_of(block: Block, options: ImportOptions, findings: Findings) -> Table:
    sheet = block.sheet
    rows = _rows_of_values(block, findings)
    broken = _broken_rows(block, rows, findings)
    width = max(block.headings) + 1
    grid = [cells if len(cells := sheet.rows[row]) >= width else (*cells, *[""] * width) for row in rows]
    for position in broken:
        grid[position] = _trusted_cells(block, grid, position, broken)
    for index in bound_mark_columns(block):
        grid = [_with_bound(cells, index + 1) if cells[index] in BOUND_SIGNS else cells for cells in grid]
    for marks, bounded in product(block.headings.items(), repeat=2):
        if bounded[1].meaning in _BOUND_COLUMNS.get(marks[1].meaning or "", ()):
            grid = [_with_bound(cells, bounded[0]) if says_yes(cells[marks[0]]) else cells for cells in grid]
    columns: dict[str, InputColumn] = {}
    for index, heading in block.headings.items():
        if heading.meaning:
            column = InputColumn(heading, MEANINGS[heading.meaning], tuple(map(itemgetter(index), grid)))
            _add(columns, column, block, findings)
    if ranges := columns.pop("depth_range", None):
        columns.update(_tops_and_bases(ranges))
    if RESULTS in block.kinds and "depth" in columns:
        columns["depth"] = _with_middles(columns["depth"], block, findings)
    columns.update({name: _column_of(label, len(rows)) for name, label in block.labels.items()})
    return Table(
        sheet.place,
        tuple(map(sheet.row_numbers.__getitem__, rows)),
        columns,
        options,
        findings,
        has_numeric_cells=sheet.separator is None,
        usual_mark="." if sheet.separator == "," else None,
        used={*_BOUND_COLUMNS},
        broken={position: " | ".join(sheet.rows[rows[position]]) for position in broken},
    )


def bound_mark_columns(block: Block) -> list[int]:
    """The columns in which a ">" of its own stands just before a result."""
    bounded = [column for column, heading in block.headings.items() if heading.meaning in OF_THE_RESULT]
    return [column - 1 for column in bounded if column - 1 in block.headings and not block.headings[column - 1].meaning]


def _with_bound(cells: Sequence[str], column: int) -> Sequence[str]:
    return (*cells[:column], f">{cells[column]}", *cells[column + 1 :]) if cells[column][:1].isdigit() else cells


def table_of_labels(labels: dict[str, Label], options: ImportOptions, findings: Findings) -> Table:
    """One row, from labelled cells that stand above no table."""
    place = next(iter(labels.values())).place
    columns = {name: _column_of(label, 1) for name, label in labels.items()}
    return Table(place.table, (place.row or 1,), columns, options, findings, has_numeric_cells=True)


def _column_of(label: Label, length: int) -> InputColumn:
    twin = _column_of(label.twin, length) if label.twin else None
    return InputColumn(label.heading, MEANINGS[label.heading.meaning or ""], (label.value,) * length, label.place, twin)


def _add(columns: dict[str, InputColumn], column: InputColumn, block: Block, findings: Findings) -> None:
    """A second column of one meaning is a check on the first if both hold numbers, and otherwise a conflict."""
    first = columns.setdefault(column.meaning.name, column)
    if (first.cells, first.heading.unit) == (column.cells, column.heading.unit) or not any(column.cells):
        return
    has_unit = [any(is_unit(unit or "") for unit in one.units) for one in (first, column)]
    if not any(first.cells) or has_unit == [False, True]:
        columns[column.meaning.name] = column
    elif column.meaning.dimension and has_unit != [True, False] and first.twin is None:
        first.twin = column
    elif column.meaning.name in _KEYS and _are_serial_numbers(first) != _are_serial_numbers(column):
        # A database exports its own key beside the name.
        columns[column.meaning.name] = column if _are_serial_numbers(first) else first
    elif column.meaning.name in _KEYS and not column.meaning.dimension:
        cause = tr(
            '"{first}" and "{heading}" both give the {label}, and the first is used. Mark one as not used.',
            first=first.heading.text,
            heading=column.heading.text,
            label=column.meaning.label,
        )
        findings.set_aside(block.place, cause)


def _are_serial_numbers(column: InputColumn) -> bool:
    return all(cell.isdecimal() for cell in column.cells if cell)


def _with_middles(depths: InputColumn, block: Block, findings: Findings) -> InputColumn:
    """Takes the middle of each range, where every test's depth is the range of its pocket, as in "0.70-1.30"."""
    middles = {"": ""}
    for cell in set(depths.cells) - {""}:
        top, base = map(read_numeral, read_range(cell) or ("", ""))
        if not (
            top and base and top.unit == base.unit and 0 < float(base.digits) - float(top.digits) <= _LONGEST_POCKET
        ):
            return depths
        middles[cell] = f"{(float(top.digits) + float(base.digits)) / 2:.4f} {top.unit or ''}".strip()
    if len(middles) > 1:
        findings.warn(block.sheet.place, tr("each depth is a range, and the test is placed at its middle."))
    return replace(depths, cells=[middles[cell] for cell in depths.cells])


def _tops_and_bases(ranges: InputColumn) -> dict[str, InputColumn]:
    ends = [read_range(cell) or (cell, cell) for cell in ranges.cells]
    return {
        name: InputColumn(replace(ranges.heading, meaning=name), MEANINGS[name], [pair[index] for pair in ends])
        for index, name in enumerate(("top", "base"))
    }


def _rows_of_values(block: Block, findings: Findings) -> list[int]:
    # A typed profile may well be called "Mean" or "Design values".
    rows, is_exported = [], TYPED_PROFILES in block.kinds
    for position, row in enumerate(block.rows):
        cells = _own_cells(block, row)
        if not (filled_count := len(cells) - cells.count("")):
            continue
        first = cells[0] or next(filter(None, cells))
        is_lone = filled_count == 1 or first[0] == "#"
        if is_exported:
            rows.append(row)
        elif _begins_summary(first) or (is_lone and _is_remark(block, position)):
            pass_over_remark(block, row, findings)
        else:
            rows.append(row)
    return _without_blank_form(block, rows, findings) if READINGS in block.kinds else rows


@lru_cache(maxsize=64)
def _begins_summary(cell: str) -> bool:
    return bool(_SUMMARY(cell.rstrip(" :.")))


def _without_blank_form(block: Block, rows: list[int], findings: Findings) -> list[int]:
    """A form's unused rows show zeros and formula errors, which would pass for an unloading."""
    typed = _READINGS[:2] if set(_READINGS[:2]) <= block.column_meanings else _READINGS
    columns = [column for column, heading in block.headings.items() if heading.meaning in typed]
    end = len(rows)
    while end and all(_UNUSED_CELL(block.sheet.cell(rows[end - 1], column)) for column in columns):
        end -= 1
    if end < 3 or end == len(rows) or "depth" in block.column_meanings:
        return rows
    findings.note(block.sheet.place, tr("no values to read."), [block.sheet.row_numbers[row] for row in rows[end:]])
    return rows[:end]


def _own_cells(block: Block, row: int) -> Sequence[str]:
    if not block.has_neighbours:
        return block.sheet.rows[row]
    own = block.headed_columns
    if max(own) < block.first_column or not any(block.sheet.cell(row, c) for c in own if c >= block.first_column):
        return ()
    return [cell if column in own else "" for column, cell in enumerate(block.sheet.rows[row])]


def pass_over_remark(block: Block, row: int, findings: Findings) -> None:
    if text := shortened(" ".join(filter(None, _own_cells(block, row)))):
        findings.warn(
            block.sheet.place_of(row), sentence('"{text}" is passed over as a remark or a summary.', text=text)
        )


def _is_remark(block: Block, position: int) -> bool:
    cells = _own_cells(block, block.rows[position])
    if cells[0].startswith("#") and len(cells) != len(block.signature) and not any(map(is_number, cells)):
        return True
    if len(cells) - cells.count("") > 1:
        return False
    column, text = next((column, cell) for column, cell in enumerate(cells) if cell)
    if column not in block.headings or block.headings[column].meaning not in ("boring", "probe", "kind"):
        return not is_number(text) and not is_missing(text) and not text[0].isdigit()
    if block.kinds == (BORINGS,):
        return len(cells) == 1 or text.startswith("#") or len(text.split()) > 3
    # A name alone on its row heads the rows beneath it, if they have none.
    below = block.rows[position + 1 : position + 2]
    return not below or bool(block.sheet.cell(below[0], column))


def _broken_rows(block: Block, rows: Sequence[int], findings: Findings) -> set[int]:
    """The positions of the rows of a text file whose cells may have slipped into the wrong columns."""
    sheet = block.sheet
    if sheet.separator is None or not block.heading_rows:
        return set()
    width = max(len(sheet.rows[row]) for row in block.heading_rows)
    named_width = max(block.headed_columns) + 1
    lengths = {len(sheet.rows[row]) for row in rows}
    if not sheet.unclosed_quotes and all(named_width <= length <= width for length in lengths):
        return set()
    # An unquoted decimal comma adds a cell, which is empty if the row ended with an empty one.
    may_trail = sheet.separator != "," or len(lengths) == 1
    broken = set()
    for position, row in enumerate(rows):
        cells = sheet.rows[row]
        is_long = len(cells) > width and not block.has_neighbours and (any(cells[named_width:]) or not may_trail)
        is_name = len(cells) == 1 and not is_number(cells[0])
        if row in sheet.unclosed_quotes:
            cause = tr("a quotation mark is never closed. Close or remove it.")
        elif (is_long or len(cells) < named_width) and not is_name:
            cause = trn(
                "it has {count} cell under {headings} headings. Give each column a cell, and put quotation marks "
                "around any value that holds the separator.",
                "it has {count} cells under {headings} headings. Give each column a cell, and put quotation marks "
                "around any value that holds the separator.",
                len(cells),
                headings=named_width,
            )
        else:
            continue
        broken.add(position)
        findings.set_aside(sheet.place_of(row), cause)
    if len(broken) > 2 and 3 * len(broken) > len(rows) and (rest := set(range(len(rows))) - broken):
        cause = tr("so many rows of this table have slipped that these cannot be trusted either. Correct the others.")
        findings.set_aside(sheet.place, cause, [sheet.row_numbers[rows[position]] for position in sorted(rest)])
        return broken | rest
    return broken


def _trusted_cells(block: Block, grid: Sequence[Sequence[str]], position: int, broken: set[int]) -> tuple[str, ...]:
    """The cells of a broken row that can be trusted: keys that precede any number, or that a sound row next to it
    repeats.
    """
    cells = grid[position]
    neighbours = [grid[near] for near in (position - 1, position + 1) if 0 <= near < len(grid) and near not in broken]
    trusted = [""] * len(cells)
    for column, heading in block.headings.items():
        if heading.meaning in _KEYS:
            is_leading = heading.meaning != "depth" and not any(map(is_number, cells[:column]))
            is_repeated = any(near[column] == cells[column] for near in neighbours)
            trusted[column] = cells[column] if is_leading or is_repeated else UNREADABLE
    return tuple(trusted)
