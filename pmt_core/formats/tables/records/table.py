"""A table whose columns have meanings, read as texts or as numbers in the core's units."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ....language import tr, trn
from ....model import Array
from ....text import listed
from ....units import ANGLE, PRESSURE
from ...findings import Findings, row_of
from ...limits import GREATEST_NUMBER
from ...options import ImportOptions
from ..wording.headings import is_level_unit, is_unit, key_of
from ..wording.meanings import NUMBER
from ..wording.numerals import Numeral, is_missing, read_sexagesimal, rounded
from .column import AMBIGUOUS, NOT_A_NUMBER, TOO_LARGE, UNKNOWN_UNIT, BadCellError, Column, why_no_factor

_MOST_ROWS_NAMED = 50
_DEPTHS = ("depth", "top", "base", "water_depth")
_DRY = re.compile(r"dry|sec|asec|notencountered|nonrencontree?|pasdeau|nowater|ne|non?|aucune?")


@dataclass
class Table:
    place: str
    origin: str
    """Its place as a site stores it."""
    row_numbers: Sequence[int]
    columns: dict[str, Column]
    options: ImportOptions
    findings: Findings
    has_numeric_cells: bool = False
    """In a workbook or an AGS file a plain number's dot is decimal, whatever the cells of text use."""
    dot_is_decimal: bool = False
    """As in AGS, whatever mark the import was given for its other files."""
    usual_mark: str | None = None
    """The decimal mark where nothing else shows it."""
    holds_raw_readings: bool = False
    """Known from the format, whatever the headings say."""
    used: set[str] = field(default_factory=set)
    _numbers: dict[str, Array] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def place_of(self, row: int) -> str:
        return row_of(self.place, self.row_numbers[row])

    def refuse_rows(self, rows: Sequence[int] | Array, cause: str) -> None:
        for row in rows[:_MOST_ROWS_NAMED]:
            self.findings.refuse(self.place_of(row), cause)
        if len(rows) > _MOST_ROWS_NAMED:
            self.findings.refuse(
                trn(
                    "{place}, {count} more row",
                    "{place}, {count} more rows",
                    len(rows) - _MOST_ROWS_NAMED,
                    place=self.place,
                ),
                cause,
            )

    def rows_named(self, rows: Sequence[int] | Array) -> str:
        numbers = listed(str(self.row_numbers[row]) for row in rows)
        return trn("{place}, row {numbers}", "{place}, rows {numbers}", len(rows), place=self.place, numbers=numbers)

    def texts(self, name: str) -> tuple[str, ...]:
        if name not in self.columns:
            return ("",) * len(self)
        self.used.add(name)
        cells = self.columns[name].cells
        tidy = {cell: tidy_text(cell) for cell in set(cells)}
        return tuple(map(tidy.__getitem__, cells))

    def is_blank(self, name: str) -> Array:
        """Unlike NaN among the numbers, this is false of a cell that was refused."""
        if name not in self.columns:
            return np.ones(len(self), dtype=bool)
        cells = self.columns[name].cells
        blanks = {cell for cell in set(cells) if not cell[:1].isdigit() and is_missing(cell)}
        return np.array([cell in blanks for cell in cells], dtype=bool)

    def lower_bounds(self, name: str) -> Array:
        if name not in self.columns:
            return np.zeros(len(self), dtype=bool)
        column = self.columns[name]
        bounds = {cell for cell, numeral in column.numerals.items() if numeral and numeral.is_lower_bound}
        return np.array([cell in bounds for cell in column.cells], dtype=bool)

    def numbers(self, name: str, may_be_bound: bool = False) -> Array:
        """NaN where a cell is empty or was refused. An absent column is all NaN."""
        if name not in self._numbers:
            if name not in self.columns:
                return np.full(len(self), np.nan)
            self.used.add(name)
            self._numbers[name] = self._convert(self.columns[name], may_be_bound)
        return self._numbers[name]

    def derive(self, name: str, values: Array) -> None:
        """Sets the numbers of a column that is computed from others."""
        self._numbers[name] = np.array([rounded(value) for value in values.tolist()])

    def _convert(self, column: Column, may_be_bound: bool) -> Array:
        mark = self._decimal_mark(column)
        factor = self._column_factor(column)
        values = {"": math.nan}
        causes = {}
        for cell, numeral in column.numerals.items():
            try:
                values[cell] = self._value(column, cell, numeral, mark, factor, may_be_bound)
            except BadCellError as error:
                values[cell] = math.nan
                causes[cell] = str(error)
        if causes:
            self._refuse_cells(column, causes)
        self._tell_of_grouping(column, mark)
        return np.fromiter(map(values.__getitem__, column.cells), dtype=float)

    def _value(
        self, column: Column, cell: str, numeral: Numeral | None, mark: str | None, factor: float, may_be_bound: bool
    ) -> float:
        meaning = column.meaning
        if meaning.dimension is ANGLE and (degrees := read_sexagesimal(cell)) is not None:
            return degrees
        if meaning.name == "water_depth" and (numeral.is_lower_bound if numeral else _DRY.fullmatch(key_of(cell))):
            return math.nan
        if numeral is None and is_missing(cell):
            return math.nan
        if numeral is None or (numeral.is_lower_bound and not may_be_bound):
            raise BadCellError(column, cell, NOT_A_NUMBER)
        if numeral.doubtful_mark:
            mark = "." if self._is_numeric_cell(cell, numeral, mark) else mark
            if mark is None and meaning.dimension is ANGLE:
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
        return value if factor == 1 else rounded(value)

    def _is_numeric_cell(self, cell: str, numeral: Numeral, mark: str | None) -> bool:
        # A spreadsheet stores no trailing zero, so among decimal commas 1.250 was typed as text.
        return self.has_numeric_cells and cell == numeral.digits and not (mark == "," and cell.endswith("0"))

    def _marks_in(self, column: Column) -> set[str]:
        return {
            numeral.mark
            for cell, numeral in column.numerals.items()
            if numeral and numeral.mark and not (self.has_numeric_cells and cell == numeral.digits)
        }

    def _decimal_mark(self, column: Column) -> str | None:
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

    def _tell_of_grouping(self, column: Column, mark: str | None) -> None:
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

    def _column_factor(self, column: Column) -> float:
        """For the cells that have no unit of their own. NaN once the column is refused."""
        meaning, heading = column.meaning, column.heading
        place = column.label_place or self.place
        units = {numeral.unit for numeral in column.numerals.values() if numeral}
        unit = heading.unit
        if meaning.name in _DEPTHS and any(is_level_unit(own or unit) for own in units):
            self.findings.refuse(
                place, tr('"{heading}" holds levels. Give depths below the ground.', heading=heading.text)
            )
            return math.nan
        if meaning.dimension in (None, NUMBER) or None not in units:
            return 1.0
        if unit is None and meaning.name in ("x", "y"):
            return 1.0  # Their unit is the coordinate system's.
        if unit is None and meaning.dimension is not ANGLE and any(is_unit(own) for own in units if own):
            self.findings.refuse(
                place, tr('only some values of "{heading}" have a unit. Put one in the heading.', heading=heading.text)
            )
            return math.nan
        if unit is None:
            unit = self.options.pressure_unit if meaning.dimension is PRESSURE else meaning.default_unit
            if unit and meaning.dimension is not ANGLE:
                self.findings.note(
                    place, tr('"{heading}" states no unit, and is read in {unit}.', heading=heading.text, unit=unit)
                )
        factor = meaning.dimension.factor(unit) if unit and meaning.dimension else None
        if factor is None:
            self.findings.refuse(place, why_no_factor(column, unit))
        return math.nan if factor is None else factor

    def _refuse_cells(self, column: Column, causes: dict[str, str]) -> None:
        if column.label_place:
            self.findings.refuse(column.label_place, causes[column.cells[0]])
            return
        rows = [row for row, cell in enumerate(column.cells) if cell in causes]
        for row in rows[:_MOST_ROWS_NAMED]:
            self.findings.refuse(self.place_of(row), causes[column.cells[row]])
        if len(rows) > _MOST_ROWS_NAMED:
            self.findings.refuse(
                self.place,
                tr(
                    '{count} more cells of "{heading}" fail.',
                    count=len(rows) - _MOST_ROWS_NAMED,
                    heading=column.heading.text,
                ),
            )


def rows_read_as(count: int, kind: str) -> str:
    return trn("{count} row read as {kind}", "{count} rows read as {kind}", count, kind=kind)


def tidy_text(cell: str) -> str:
    visible = re.sub("[\x00-\x08\x0e-\x1b\x7f\u200b\ufeff\ud800-\udfff\ufffe\uffff]", "", cell)
    return " ".join(unicodedata.normalize("NFC", visible).split())
