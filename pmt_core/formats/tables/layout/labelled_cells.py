"""Telling labels from their values, whether they share a cell, follow one another, or stand one above the other."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..grids.sheet import Sheet
from ..wording.cell_words import says_dry
from ..wording.headings import CHOSEN, Heading, read_heading
from ..wording.mapping import Mapping
from ..wording.matching import concepts_in, is_all_known
from ..wording.meanings import MEANINGS
from ..wording.numerals import is_missing, is_number
from ..wording.unit_words import bare_unit, is_unit
from ..wording.vocabulary import OTHER
from .block import LABELLED, OF_THE_RESULT, Label
from .side_labels import is_row_of_labels

_BETWEEN_PAIRS = re.compile(r"\s{2,}|\s[-–—/]\s|[;|\n]|,\s")
_LABEL_AND_VALUE = re.compile(r"(.*?[^\W\d_].*?)\s*[:=]\s*(.*)", re.DOTALL).fullmatch
_WORDS_AND_NUMBER = re.compile(r"(\D{4,}?)\s+([-+]?[0-9][0-9.,]*\s*[^\s\d]*[23]?)").fullmatch
_IN_BANDS = LABELLED | set(OF_THE_RESULT)
_OF_CALIBRATIONS = {"kind", "membrane_reference", "system_reference", "calibration_reference"}
_NAME_AND_DETAILS = re.compile(r"([^:=()]*[0-9]\w{0,3})\s*[(,;]\s*([^\W\d][^()]*[:=][^()]+)\)?").fullmatch
_HAS_DIGIT = re.compile("[0-9]").search


class _Piece(NamedTuple):
    text: str
    column: int
    has_colon: bool = False
    is_title: bool = False


@dataclass
class Titles:
    labels: list[Label] = field(default_factory=list)
    """Known or not."""
    captions: list[tuple[int, str]] = field(default_factory=list)
    """Each with its row."""


def read_titles(sheet: Sheet, rows: Iterable[int], mapping: Mapping) -> Titles:
    titles, values_row = Titles(), None
    rows = list(rows)
    for row in rows:
        if row == values_row or not any(sheet.rows[row]):
            continue
        if row + 1 in rows and is_band(sheet, row, mapping):
            values_row = row + 1
            titles.labels += _band(sheet, row, mapping)
        else:
            _read_row(sheet, row, list(_pieces(sheet, row)), mapping, titles)
    return titles


def is_band(sheet: Sheet, row: int, mapping: Mapping) -> bool:
    """Whether the row holds labels whose values are in the one row beneath."""
    cells = {column: cell for column, cell in enumerate(sheet.rows[row] if row >= 0 else ()) if cell}
    if not cells or any(is_number(cell) or re.search(r"[:=]\s*\S", cell) for cell in cells.values()):
        return False
    known = {
        c: h for c, cell in cells.items() if (h := read_heading(cell, mapping)).meaning in _IN_BANDS and not h.is_loose
    }
    beneath = {column: sheet.cell(row + 1, column) for column in known}
    if (
        not known
        or not any(beneath.values())
        or any(cell and _is_label(_Piece(cell, 0), known[c].meaning, mapping) for c, cell in beneath.items())
        or any(_is_measured(h := read_heading(c, mapping)) and h.unit and not h.is_guess for c in sheet.rows[row + 1])
        or all(re.search(r"[^\W\d_]{3}.*:", cell) for cell in sheet.rows[row + 1] if cell)
    ):
        return False
    lower = [column for column, cell in enumerate(sheet.rows[row + 1]) if cell and not is_unit(bare_unit(cell))]
    numbers = [column for column in lower if is_number(sheet.cell(row + 1, column))]
    is_table = any(is_number(sheet.cell(row + 2, column)) for column in numbers)
    has_number = any(_is_measured(known[column]) and is_number(cell) for column, cell in beneath.items())
    is_named = any(_HAS_DIGIT(cell) for cell in beneath.values()) and not is_row_of_labels(sheet.rows[row], mapping)
    is_mostly_labels = 2 * len(known) >= len(cells) or not any(
        read_heading(cell, mapping).meaning not in (None, *_IN_BANDS) for c, cell in cells.items() if c not in known
    )
    return set(lower) <= set(cells) and not is_table and is_mostly_labels and (has_number or is_named)


def _band(sheet: Sheet, row: int, mapping: Mapping) -> Iterator[Label]:
    for column, cell in enumerate(sheet.rows[row]):
        if cell and not is_missing(value := sheet.cell(row + 1, column)):
            heading = _with_unit(cell, sheet.cell(row + 1, column + 1), mapping)
            yield Label(heading, value, sheet.place_of(row + 1), (row, column), (row + 1, column))


def _pieces(sheet: Sheet, row: int) -> Iterator[_Piece]:
    cells: list[tuple[int, str]] = []
    for column, cell in enumerate(sheet.rows[row]):
        if (
            sheet.separator == ","
            and cells
            and cells[-1][0] == column - 1
            and re.match(r"\d\d", cells[-1][1][-1] + cell[:1])
        ):
            # The comma in "Depth: 3,5" may be decimal: rejoined, it is read or set aside as one number.
            cells[-1] = (column, f"{cells[-1][1]},{cell}")
        elif cell.strip(":= "):
            cells.append((column, cell))
    for column, cell in cells:
        if titled := _NAME_AND_DETAILS(cell):
            yield _Piece(titled[1], column, is_title=True)
            cell = titled[2]
        for part in _BETWEEN_PAIRS.split(cell) if len(re.findall(r"\D\s*[:=]", cell)) > 1 else [cell]:
            if found := not part[:1].isdigit() and _LABEL_AND_VALUE(part.strip()):
                yield _Piece(found[1], column, has_colon=True)
                part = found[2]
            if part.strip():
                yield _Piece(part.strip(), column)


def _read_row(sheet: Sheet, row: int, pieces: list[_Piece], mapping: Mapping, titles: Titles) -> None:
    while pieces:
        label = pieces.pop(0)
        heading = read_heading(label.text, mapping)
        unit = (
            pieces.pop(0).text
            if len(pieces) > 1 and is_unit(bare_unit(pieces[0].text)) and is_number(pieces[1].text)
            else ""
        )
        if pieces and _is_value_of(heading, label, pieces, mapping):
            value = pieces.pop(0)
            if pieces and not pieces[0].has_colon and is_unit(bare_unit(pieces[0].text)) and is_number(value.text):
                unit = pieces.pop(0).text
            if not is_missing(value.text):
                cells = (row, label.column), (row, value.column)
                titles.labels.append(
                    Label(_with_unit(label.text, unit, mapping), value.text, sheet.place_of(row), *cells)
                )
        elif (
            (found := _WORDS_AND_NUMBER(label.text))
            and _is_measured(inner := read_heading(found[1], mapping))
            and not inner.is_loose
        ):
            titles.labels.append(Label(inner, found[2], sheet.place_of(row), (row, label.column), (row, label.column)))
        elif not label.has_colon:
            titles.captions.append((row, label.text))


def _is_value_of(heading: Heading, label: _Piece, following: list[_Piece], mapping: Mapping) -> bool:
    value = following[0]
    if value.has_colon or value.is_title or label.is_title or is_number(label.text):
        return False
    if is_unit(bare_unit(value.text)) and _is_measured(heading):
        following.pop(0)  # The value is blank, and this is its unit.
        return False
    if value.column == label.column:
        return True
    if _is_label(value, heading.meaning, mapping) and (len(following) > 1 or len(value.text) > 5):
        return False
    if _is_measured(heading):
        return bool(_HAS_DIGIT(value.text)) or says_dry(value.text) or (label.has_colon and len(following) == 1)
    if heading.meaning or heading.symbol or label.has_colon:
        return True
    # Two titles in a row are no label and value.
    return not _HAS_DIGIT(label.text) and (is_number(value.text) or value.column - label.column <= 2)


def _is_label(piece: _Piece, own_meaning: str | None, mapping: Mapping) -> bool:
    """A value may hold its label's word, as "Sonde A" does."""
    text = piece.text
    if is_number(text) or len(text) < 2:
        return False
    heading = read_heading(text, mapping)
    if heading.meaning in LABELLED and heading.meaning != own_meaning and not heading.is_loose:
        is_kind = {own_meaning, heading.meaning} <= _OF_CALIBRATIONS and "name" not in heading.concepts
        return not is_kind and (not _HAS_DIGIT(text) or bool(heading.unit) or heading.rank == CHOSEN)
    return bool(re.search(r"[^\W\d_].*:", text)) or (
        len(text) > 3 and is_all_known(text) and bool(concepts_in(text) & {OTHER, "site"})
    )


def _is_measured(heading: Heading) -> bool:
    return heading.meaning in _IN_BANDS and MEANINGS[heading.meaning].dimension is not None


def _with_unit(text: str, unit_cell: str, mapping: Mapping) -> Heading:
    """A unit in a cell of its own helps to tell the meaning too."""
    heading, unit = read_heading(text, mapping), bare_unit(unit_cell)
    if not is_unit(unit) or heading.unit:
        return heading
    if heading.rank == CHOSEN:
        return replace(heading, unit=unit)
    return replace(read_heading(f"{text.rstrip(' :')} ({unit})", mapping), text=text)
