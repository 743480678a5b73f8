"""A table whose columns have meanings, read as texts or as numbers in the core's units."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ....language import tr, trn
from ....model.site import Array
from ....units import ANGLE
from ...account import sentence
from ...findings import Findings, Lack, Question
from ...limits import GREATEST_NUMBER
from ...options import ImportOptions
from ...place import Place
from ..wording.cell_words import SET_ASIDE, says_dry
from ..wording.numerals import Numeral, is_missing, read_sexagesimal, rounded
from .column import AMBIGUOUS, NOT_A_NUMBER, TOO_LARGE, UNCALCULATED, UNKNOWN_UNIT, BadCellError, InputColumn
from .column_units import column_factor

UNREADABLE = "\N{REPLACEMENT CHARACTER}"
"""Stands for a boring, depth, probe or kind in a row whose cells have slipped, so that none is filled down past it."""
_LIKE_SIZE = 20
_TWIN_TOLERANCE = 0.03
"""Wide enough for the rough factors in use, such as 1 bar for 1 kg/cm²."""


@dataclass
class Table:
    place: Place
    row_numbers: Sequence[int]
    columns: dict[str, InputColumn]
    options: ImportOptions
    findings: Findings
    has_numeric_cells: bool = False
    """In a workbook or an AGS file a plain number's dot is decimal, whatever the cells of text use."""
    dot_is_decimal: bool = False
    """The dot is the decimal mark, as it is in AGS, whatever mark the import was given for its other files."""
    usual_mark: str | None = None
    """The decimal mark where nothing else shows it."""
    holds_raw_readings: bool = False
    """Known from the format, whatever the headings say."""
    broken: dict[int, str] = field(default_factory=dict)
    """The text of the rows that were set aside whole. Their cells are blank, but for keys that can be trusted."""
    used: set[str] = field(default_factory=set)
    _numbers: dict[str, Array] = field(default_factory=dict)
    _spoiled: dict[str, set[int]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def place_of(self, row: int) -> Place:
        return self.place.at(self.row_numbers[row])

    def content_of(self, row: int) -> str:
        cells = (column.cells[row] for column in self.columns.values() if not column.label_place)
        return self.broken.get(row) or " | ".join(filter(None, cells))

    def numbers_of(self, rows: Sequence[int] | Array) -> list[int]:
        return [self.row_numbers[row] for row in rows]

    def note_rows(self, rows: Sequence[int] | Array, text: str) -> None:
        if len(rows):
            self.findings.note(self.place, text, self.numbers_of(rows))

    def warn_rows(self, rows: Sequence[int] | Array, text: str) -> None:
        if len(rows):
            self.findings.warn(self.place, text, self.numbers_of(rows))

    def set_aside(self, rows: Sequence[int] | Array, cause: str, name: str = "", asks: Question | None = None) -> None:
        """These rows, or their cells in the column `name`. The caller leaves them out."""
        self.spoil(rows, name)
        if name in self.columns and (label := self.columns[name].label_place) and len(rows):
            self.findings.set_aside(label, cause, asks=asks)
        elif unreported := [row for row in rows if row not in self.broken]:
            self.findings.set_aside(self.place, cause, self.numbers_of(unreported), asks)

    def spoil(self, rows: Sequence[int] | Array, name: str = "") -> None:
        """Marks them as set aside without a word, where the cause has been given at another cell."""
        self._spoiled.setdefault(name, set()).update(map(int, rows))

    def spoiled(self, *names: str) -> Array:
        """Whether each row was set aside, or its cell in one of these columns. With no names, in any."""
        is_spoiled = np.zeros(len(self), dtype=bool)
        is_spoiled[list(self.broken)] = True
        for name in ("", *(names or self._spoiled)):
            is_spoiled[list(self._spoiled.get(name, ()))] = True
        return is_spoiled

    def tell_of_unread_rows(self, read: set[int]) -> None:
        """Counts those that were read. The others were set aside, or are empty."""
        self.findings.rows_read += len(read)
        is_empty = ~self.spoiled()
        is_empty[np.fromiter(read, dtype=int)] = False
        self.note_rows(np.flatnonzero(is_empty), tr("no values to read."))

    def texts(self, name: str) -> tuple[str, ...]:
        if name not in self.columns:
            return ("",) * len(self)
        self.used.add(name)
        cells = self.columns[name].cells
        tidy = {cell: tidy_text(cell) for cell in set(cells)}
        return tuple(cells if list(tidy) == list(tidy.values()) else map(tidy.__getitem__, cells))

    def is_blank(self, name: str) -> Array:
        """Unlike NaN among the numbers, this is false of a cell that was set aside."""
        if name not in self.columns:
            return np.ones(len(self), dtype=bool)
        cells = self.columns[name].cells
        blanks = {cell for cell in set(cells) if not cell[:1].isdigit() and is_missing(cell)}
        return np.fromiter(map(blanks.__contains__, cells), dtype=bool) if blanks else np.zeros(len(self), dtype=bool)

    def lower_bounds(self, name: str) -> Array:
        if name not in self.columns:
            return np.zeros(len(self), dtype=bool)
        column = self.columns[name]
        bounds = {cell for cell, numeral in column.numerals.items() if numeral and numeral.is_lower_bound}
        return np.array([cell in bounds for cell in column.cells], dtype=bool)

    def numbers(self, name: str, may_be_bound: bool = False) -> Array:
        """NaN where a cell is empty or was set aside. An absent column is all NaN."""
        if name not in self._numbers:
            if name not in self.columns:
                return np.full(len(self), np.nan)
            self.used.add(name)
            self._numbers[name] = self._convert(self.columns[name], may_be_bound)
            if self.columns[name].holds_levels and "ground_level" in self:
                self._take_from_ground_level(name)
        return self._numbers[name]

    def derive(self, name: str, values: Array) -> None:
        """Sets the numbers of a column that is computed from others."""
        self._numbers[name] = np.array([rounded(value) for value in values.tolist()])

    def _take_from_ground_level(self, name: str) -> None:
        heading, ground, levels = self.columns[name].heading.text, self.numbers("ground_level"), self._numbers[name]
        lacking = np.flatnonzero(np.isnan(ground) & ~np.isnan(levels))
        cause = tr('"{heading}" holds levels. Give depths below the ground, or the ground level.', heading=heading)
        self.set_aside(lacking, cause, name)
        self.findings.note(
            self.place, tr('"{heading}" holds levels, which are taken from the ground level.', heading=heading)
        )
        self.derive(name, np.round(ground - levels, 6))

    def _convert(self, column: InputColumn, may_be_bound: bool) -> Array:
        values, roundings = self._values_of(column, may_be_bound)
        if column.twin is None:
            return values
        others, other_roundings = self._values_of(column.twin, may_be_bound)
        is_converted = column.units != column.twin.units
        allowed = (roundings + other_roundings + _TWIN_TOLERANCE * np.abs(values)) * is_converted
        differs = np.abs(values - others) > allowed
        cause = sentence(
            '"{first}" and "{second}" both give the {label}, and disagree. Correct one, or mark it as not used.',
            first=column.heading.text,
            second=column.twin.heading.text,
            label=column.meaning.label,
        )
        if 2 * differs.sum() > (np.abs(values * others) > 0).sum():
            differs = ~np.isnan(values) | ~np.isnan(others)
        self.set_aside(np.flatnonzero(differs), cause, column.meaning.name)
        if np.fmin.reduce(other_roundings, initial=math.inf) < np.fmin.reduce(roundings, initial=math.inf) / 100:
            values, others = others, values
        return np.where(differs, np.nan, np.where(np.isnan(values), others, values))

    def _values_of(self, column: InputColumn, may_be_bound: bool) -> tuple[Array, Array]:
        """The values; and, for a column that has a twin or is one, how far their rounding may have moved them."""
        name, mark = column.meaning.name, self._decimal_mark(column)
        factor = column_factor(column, self.columns, self.place, self.options, self.findings)
        values = {"": math.nan, UNREADABLE: math.nan}
        faults: dict[str, BadCellError] = {}
        for cell, numeral in column.numerals.items():
            try:
                if cell != UNREADABLE:
                    values[cell] = self._value(column, cell, numeral, mark, factor, may_be_bound)
            except BadCellError as error:
                values[cell], faults[cell] = math.nan, error
        key = next((key for key, own in self.columns.items() if own is column), name)
        if faults:
            self._set_cells_aside(column, key, faults)
        if math.isnan(factor):
            lost = (
                row for row, cell in enumerate(column.cells) if column.numerals.get(cell) and math.isnan(values[cell])
            )
            self._spoiled.setdefault(key, set()).update(lost)
        self._tell_of_grouping(column, mark)
        numbers = np.fromiter(map(values.__getitem__, column.cells), dtype=float, count=len(column.cells))
        if self.columns[key].twin is None:
            return numbers, numbers
        steps = {cell: numeral.last_place * factor / 2 for cell, numeral in column.numerals.items() if numeral}
        return numbers, np.array([steps.get(cell, math.nan) for cell in column.cells])

    def _set_cells_aside(self, column: InputColumn, key: str, faults: dict[str, BadCellError]) -> None:
        rows: dict[str, list[int]] = {cell: [] for cell in faults}
        for row, cell in enumerate(column.cells):
            if cell in rows:
                rows[cell].append(row)
        for cell, fault in faults.items():
            self.set_aside(
                rows[cell], fault.cause, key, Question(Lack.DECIMAL_MARK) if str(fault) == AMBIGUOUS else None
            )

    def _value(
        self,
        column: InputColumn,
        cell: str,
        numeral: Numeral | None,
        mark: str | None,
        factor: float,
        may_be_bound: bool,
    ) -> float:
        meaning = column.meaning
        if meaning.dimension is ANGLE and (degrees := read_sexagesimal(cell)) is not None:
            return -abs(degrees) if column.heading.says_west_or_south else degrees
        if meaning.name == "water_depth" and (numeral.is_lower_bound if numeral else says_dry(cell)):
            return math.nan
        if numeral is None and (is_missing(cell) or (cell == SET_ASIDE and meaning.name == "modulus")):
            return math.nan
        if numeral is None or (numeral.is_lower_bound and not may_be_bound):
            raise BadCellError(column, cell, UNCALCULATED if cell.startswith("=") else NOT_A_NUMBER)
        if numeral.doubtful_mark:
            mark = "." if self._is_numeric_cell(cell, numeral, mark) else mark
            if mark is None and meaning.dimension is ANGLE:
                mark = numeral.doubtful_mark
            if mark is None and self._is_bound_among_its_like(column, numeral):
                mark = numeral.doubtful_mark
            if mark is None:
                raise BadCellError(
                    column, cell, AMBIGUOUS, small=numeral.value(numeral.doubtful_mark), large=numeral.value(None)
                )
        if numeral.unit:
            own_factor = meaning.dimension.factor(numeral.unit) if meaning.dimension else None
            if own_factor is None:
                cure = (
                    tr("Use one of {units}.", units=", ".join(meaning.units))
                    if meaning.units
                    else tr("Give the number alone.")
                )
                raise BadCellError(column, cell, UNKNOWN_UNIT, cure=cure)
            factor = own_factor
        value = numeral.value(mark) * factor
        if abs(value) > GREATEST_NUMBER:
            raise BadCellError(column, cell, TOO_LARGE)
        if column.heading.says_west_or_south:
            return -abs(value)
        return value if factor == 1 else rounded(value)

    def _is_numeric_cell(self, cell: str, numeral: Numeral, mark: str | None) -> bool:
        # A spreadsheet stores no trailing zero, so among decimal commas 1.250 was typed as text.
        return self.has_numeric_cells and cell == numeral.digits and not (mark == "," and cell.endswith("0"))

    def _is_bound_among_its_like(self, column: InputColumn, numeral: Numeral) -> bool:
        """A workbook's ">1,250" has to be text, among numbers that show no mark. Their size shows what it means."""
        sizes = [abs(float(one.digits)) for one in column.numerals.values() if one and not one.is_lower_bound]
        is_like = bool(sizes) and max(sizes) < _LIKE_SIZE * abs(float(numeral.digits))
        return self.has_numeric_cells and numeral.is_lower_bound and is_like

    def _marks_in(self, column: InputColumn) -> set[str]:
        return {
            numeral.mark
            for cell, numeral in column.numerals.items()
            if numeral and numeral.mark and not (self.has_numeric_cells and cell == numeral.digits)
        }

    def _decimal_mark(self, column: InputColumn) -> str | None:
        doubtful = {numeral.doubtful_mark for numeral in column.numerals.values() if numeral} - {None}
        if not doubtful:
            return None
        if self.dot_is_decimal and doubtful == {"."}:
            return "."
        marks = self._marks_in(column)
        if not marks and not self.options.decimal_mark:
            marks = marks.union(*(self._marks_in(other) for other in self.columns.values() if other.meaning.dimension))
        if len(marks) == 1:
            return marks.pop()
        return self.options.decimal_mark or (self.usual_mark if not marks and doubtful == {self.usual_mark} else None)

    def _tell_of_grouping(self, column: InputColumn, mark: str | None) -> None:
        for cell, numeral in column.numerals.items():
            if numeral is None:
                continue
            is_judged = mark and numeral.doubtful_mark not in (None, mark)
            if numeral.is_grouped or (is_judged and not self._is_numeric_cell(cell, numeral, mark)):
                tell = self.findings.warn if is_judged else self.findings.note
                tell(
                    column.label_place or self.place_of(column.cells.index(cell)),
                    tr(
                        '"{heading}" has grouped thousands: "{cell}" is read as {value:.12g}.',
                        heading=column.heading.text,
                        cell=cell,
                        value=numeral.value(mark),
                    ),
                )
                return


def rows_read_as(count: int, kind: str) -> str:
    return trn("{count} row read as {kind}", "{count} rows read as {kind}", count, kind=kind)


def tidy_text(cell: str) -> str:
    visible = re.sub("[\x00-\x08\x0e-\x1b\x7f\u200b\ufeff\ud800-\udfff\ufffe\uffff]", "", cell)
    return " ".join(unicodedata.normalize("NFC", visible).split())
