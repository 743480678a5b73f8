"""A table's headings, from one row or from several: a group's title, the names, and the units beneath."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..grids.sheet import Sheet
from ..wording.headings import CHOSEN, Heading, as_columns, read_heading
from ..wording.mapping import Mapping
from ..wording.matching import concepts_in, is_all_known
from ..wording.meanings import MEANINGS
from ..wording.numerals import is_hold_time, is_missing, is_number, is_value, read_numeral, read_range
from ..wording.unit_words import bare_unit, dimension_of, is_unit
from ..wording.vocabulary import OTHER
from .block import BORINGS, RESULTS, value_kinds
from .side_labels import column_groups, is_row_of_labels, label_columns

_MOST_ROWS = 4
_ROWS_PEEKED = 5
_MOST_COLUMNS = 500
_QUALIFIERS = frozenset(["raw", "corrected", "net", "30s", "60s", "radius_ratio"])
_OF_NAMES = _QUALIFIERS | {
    "pressure",
    "volume",
    "strain",
    "em",
    "modulus",
    "pl",
    "pf",
    "creep",
    "depth",
    "step",
    "boring",
    "test",
}


class Header(NamedTuple):
    rows: range
    signature_row: int
    signature: tuple[str, ...]
    headings: dict[int, Heading]
    """The heading of each column, including any that repeat a meaning."""
    beside: frozenset[int] = frozenset()
    """The columns of what lies beside the table."""


def header_at(sheet: Sheet, row: int, mapping: Mapping) -> Header | None:
    """The headings of a known kind of table that begin in this row."""
    beside = _columns_beside(sheet, row, mapping)
    view = sheet.without_columns(beside)
    if not _is_mostly_words(view.rows[row]):
        return None
    header = _best_header(view, row, mapping)
    kinds = kinds_under(header.headings)
    if not kinds or (kinds == [BORINGS] and is_row_of_labels(view.rows[row], mapping)):
        return None
    is_title = (
        len(header.rows) > 1
        and _is_mostly_words(view.rows[row + 1])
        and _merit(_composed(view, header.rows[1:], mapping)) >= _merit(header)
    )
    return None if is_title else header._replace(beside=beside)


def _is_mostly_words(cells: Sequence[str]) -> bool:
    return 2 * sum(map(is_value, cells)) < sum(map(bool, cells))


def any_header(sheet: Sheet, row: int, mapping: Mapping) -> Header:
    """This row as headings, known or not."""
    beside = _columns_beside(sheet, row, mapping)
    return _best_header(sheet.without_columns(beside), row, mapping)._replace(beside=beside)


def _columns_beside(sheet: Sheet, row: int, mapping: Mapping) -> frozenset[int]:
    hidden = label_columns(sheet, row, mapping)
    tops = {tuple(group): [sheet.cell(row, column) for column in group] for group in column_groups(sheet, row)}
    lower = {c for group, top in tops.items() if not any(top) or is_row_of_labels(top, mapping) for c in group}
    own = {
        c: read_heading(cell, mapping) for c, cell in enumerate(sheet.rows[row]) if lower and c not in hidden | lower
    }
    if lower and kinds_under(own):
        hidden |= lower
    return frozenset(hidden)


def _best_header(view: Sheet, row: int, mapping: Mapping) -> Header:
    """The header in this row, with as many of the rows beneath as add to its meaning.

    `view` has nothing beside the table.
    """
    best = _composed(view, range(row, row + 1), mapping)
    holds_labels = is_row_of_labels(view.rows[row], mapping) or any(cell.endswith(":") for cell in view.rows[row])
    holds_labels &= sum(map(is_hold_time, view.rows[row])) < 2
    for below in range(row + 1, min(row + _MOST_ROWS + 1, len(view.rows))):
        cells = view.rows[below]
        if not any(cells):
            continue
        if holds_labels and not kinds_under(best.headings):
            break
        is_units = _is_unit_row(cells, best.headings)
        if not is_units and (holds_labels or not any(view.rows[below - 1]) or not _is_subheading_row(cells)):
            break
        longer = _composed(view, range(row, below + 1), mapping)
        if is_units or _merit(longer) > _merit(best):
            best = longer
    return best


def headless(sheet: Sheet, row: int, mapping: Mapping) -> Header:
    """The header of a table that has no headings, and whose first row of numbers is this one."""
    headings = {column: Heading("") for column in range(len(sheet.rows[row]))}
    return Header(range(row, row), row, (), _with_taught_columns(headings, (), mapping))


def kinds_under(headings: dict[int, Heading]) -> list[str]:
    return value_kinds({heading.meaning for heading in as_columns(list(headings.values())) if heading.meaning})


def _merit(header: Header) -> tuple[int, int, int]:
    sure = [h for h in header.headings.values() if (h.meaning or h.symbol) and not h.is_loose]
    distinct = len({(heading.meaning or heading.symbol) for heading in sure})
    repeats = len(sure) - len({(h.meaning or h.symbol, h.level, h.unit) for h in sure})
    details = sum(bool(heading.unit) + len(heading.concepts & _QUALIFIERS) for heading in sure)
    return distinct, -repeats, details


def _is_subheading_row(cells: Sequence[str]) -> bool:
    """Such a row has no numbers but the times of a hold, as in 15, 30, 60 beneath "Volume"."""
    numbers = [
        cell for cell in cells if is_number(cell) or (cell[:1].isdigit() and not re.search(r"[^\W\d_]{3}", cell))
    ]
    bare = {cell for cell in numbers if cell.isdecimal()}
    return all(map(is_hold_time, numbers)) and (not bare or {"30", "60"} <= bare)


def _is_unit_row(cells: Sequence[str], above: dict[int, Heading]) -> bool:
    own = [cell for column, cell in enumerate(cells) if cell and column in above]
    is_name = [column for column, heading in above.items() if heading.meaning == "boring"]
    units = [cell for column, cell in enumerate(cells) if column not in is_name and is_unit(bare_unit(cell))]
    return bool(units) and _is_subheading_row([cell for cell in own if not is_unit(bare_unit(cell))])


def _composed(view: Sheet, rows: range, mapping: Mapping) -> Header:
    filled = [row for row in rows if any(view.rows[row])]
    width = min(_MOST_COLUMNS, max((len(view.rows[row]) for row in filled), default=0))
    grid = [[view.cell(row, column) for column in range(width)] for row in filled]
    names, units = grid[:1], [""] * width
    signature_row = rows.start
    for row, cells in zip(filled[1:], grid[1:]):
        is_unit_row = _holds_only_units(cells)
        are_units = [bool(cell) and (is_unit_row or is_unit(bare_unit(cell))) for cell in cells]
        units = [cell if is_a_unit else unit for cell, is_a_unit, unit in zip(cells, are_units, units)]
        if not is_unit_row:
            names.append(["" if is_a_unit else cell for cell, is_a_unit in zip(cells, are_units)])
            signature_row = row
    stacks = zip(
        *_with_merged_cells([*names, [unit if is_unit(bare_unit(unit)) else "" for unit in units]], len(names))
    )
    headings = {
        column: _heading_of([cell for cell in stack if cell], unit, mapping)
        for column, (stack, unit) in enumerate(zip(stacks, units))
    }
    for column, heading in headings.items():
        headings[column] = _with_unit_beneath(
            heading, [view.cell(row, column) for row in (rows.stop, rows.stop + 1)], mapping
        )
    signature = tuple(view.rows[signature_row])
    headings = _with_depth_ranges(_with_taught_columns(headings, signature, mapping), view, rows.stop)
    return Header(rows, signature_row, signature, headings)


def _holds_only_units(cells: Sequence[str]) -> bool:
    """Whether the cells hold units, known or unknown, and no names of columns."""
    filled = [cell for cell in cells if cell and not is_missing(cell)]
    others = [cell for cell in filled if not is_unit(bare_unit(cell))]
    names = [cell for cell in others if concepts_in(cell) & _OF_NAMES]
    return len(others) < len(filled) and not names


def _with_merged_cells(rows: Sequence[Sequence[str]], count: int) -> list[list[str]]:
    """The first `count` rows. A merged cell is read as its first cell alone, so it spreads over what is beneath it."""
    spread = [list(cells) for cells in rows[:count]]
    for index, cells in enumerate(spread):
        for column in range(1, len(cells)):
            is_above_something = any(lower[column] for lower in rows[index + 1 :])
            is_left_above_something = any(lower[column - 1] for lower in rows[index + 1 :])
            has_own_title = any(upper[column] for upper in rows[:index])
            if not cells[column] and is_above_something and is_left_above_something and not has_own_title:
                cells[column] = cells[column - 1]
    return spread


def _heading_of(names: Sequence[str], unit_cell: str, mapping: Mapping) -> Heading:
    """The heading made from as many of the names as make sense together, the lowest first."""
    unit = (
        ""
        if is_missing(unit_cell) and unit_cell.strip("()[]") != "-"
        else bare_unit(unit_cell) or (unit_cell[:1] and "-")
    )
    whole = _with_unit(" ".join(names), unit, mapping)
    if len(names) < 2 or (whole.meaning and not whole.is_loose) or whole.rank == CHOSEN:
        return whole
    title_unit = read_heading(names[0], mapping).unit or ""
    lower = _heading_of(names[1:], unit_cell, mapping)
    if (
        lower.unit is None
        and is_unit(title_unit)
        and (inheriting := _heading_of(names[1:], title_unit, mapping)).meaning
    ):
        lower = inheriting
    if lower.meaning in ("pressure", "volume") and concepts_in(names[0]) & {"raw", "corrected"} == {"corrected"}:
        return replace(lower, text=whole.text, meaning=f"corrected_{lower.meaning}") if lower.rank != CHOSEN else lower
    is_of_something_else = concepts_in(names[0]) & {OTHER, "casing"} and lower.rank != CHOSEN
    return lower if (lower.meaning or lower.symbol) and not is_of_something_else else whole


def _with_unit(text: str, unit: str, mapping: Mapping) -> Heading:
    heading = read_heading(text, mapping)
    if not unit or not text or heading.unit_is_chosen:
        return heading
    if unit == "-":
        return (
            replace(heading, concepts=heading.concepts | {"radius_ratio"})
            if heading.meaning == "radial_strain"
            else heading
        )
    if heading.unit is not None:
        dimension = dimension_of(unit)
        agrees = dimension is None or dimension.factor(unit) == dimension.factor(heading.unit)
        return heading if agrees else replace(heading, contradicting_unit=unit)
    with_unit = read_heading(f"{text} ({unit})", mapping)
    if heading.rank == CHOSEN or not (with_unit.meaning or is_unit(unit)):
        return replace(heading, unit=None if heading.meaning in ("x", "y", "longitude", "latitude") else unit)
    return replace(with_unit, text=text)


def _with_unit_beneath(heading: Heading, values: Sequence[str], mapping: Mapping) -> Heading:
    """A unit beside the values tells the meaning as one in the heading does: "Reading at 60 s" over "54 cm³"."""
    units = [numeral.unit for numeral in map(read_numeral, values) if numeral and numeral.unit]
    if heading.unit or heading.rank == CHOSEN or not heading.text or not units or not is_unit(units[0]):
        return heading
    if (
        heading.meaning
        and not heading.is_guess
        and MEANINGS[heading.meaning].dimension in (None, dimension_of(units[0]))
    ):
        return heading
    better = read_heading(f"{heading.text} ({units[0]})", mapping)
    return replace(better, text=heading.text, unit=None) if better.meaning else heading


def _with_taught_columns(
    headings: dict[int, Heading], signature: Sequence[str], mapping: Mapping
) -> dict[int, Heading]:
    for spot, choice in mapping.spots_under(signature).items():
        if spot.row is None and spot.column in headings:
            headings[spot.column] = headings[spot.column].as_chosen(choice)
    return headings


def _with_depth_ranges(headings: dict[int, Heading], sheet: Sheet, first_row: int) -> dict[int, Heading]:
    """Beside soils, a column of cells such as "0,4 - 6" holds the strata's tops and bases."""
    meanings = {heading.meaning for heading in headings.values()}
    if not meanings & {"soil", "description"} or {"top", "base"} <= meanings:
        return headings
    depths = [column for column, heading in headings.items() if heading.meaning == "depth"]
    is_of_tests = RESULTS in kinds_under(headings)
    for column, heading in headings.items():
        cells = [cell for row in range(first_row, first_row + _ROWS_PEEKED) if (cell := sheet.cell(row, column))]
        is_length = (
            heading.meaning in ("depth", "top", "base")
            or "layer" in heading.concepts
            or (not heading.meaning and is_all_known(heading.text))
            or (heading.unit and heading.rank != CHOSEN)
        )
        if (
            is_length
            and not (is_of_tests and depths == [column])
            and cells
            and 2 * sum(read_range(cell) is not None for cell in cells) > len(cells)
        ):
            return {**headings, column: replace(heading, meaning="depth_range")}
    return headings
