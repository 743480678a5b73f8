"""A table's column, and the reasons why its cells may be set aside."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ....language import marked
from ...account import sentence
from ...place import Place
from ..wording.headings import Heading
from ..wording.meanings import Meaning
from ..wording.numerals import Numeral, read_numeral
from ..wording.unit_words import is_level_unit

NOT_A_NUMBER = marked('the {label} "{cell}" is not a number. Give one number, or leave the cell empty.')
AMBIGUOUS = marked(
    'the {label} "{cell}" may be {small:g} or {large:g}. '
    "Add a decimal place, remove the grouping, or give the decimal mark."
)
UNKNOWN_UNIT = marked('the {label} "{cell}" is not a number in a known unit. {cure}')
UNCALCULATED = marked('the {label} "{cell}" is a formula that was never calculated. Save the file from a spreadsheet.')
TOO_LARGE = marked('the {label} "{cell}" is too large to be real. Correct it.')


class BadCellError(Exception):
    def __init__(self, column: InputColumn, cell: str, cause: str, **values: object) -> None:
        super().__init__(cause)
        self.cause = sentence(cause, label=column.meaning.label, cell=shortened(cell), **values)


@dataclass
class InputColumn:
    heading: Heading
    meaning: Meaning
    cells: Sequence[str]
    label_place: Place | None = None
    """Set where one cell above the table, or the sheet's name, stands for a whole column."""
    twin: InputColumn | None = None
    """The same quantity in another unit, against which it is checked."""

    @property
    def units(self) -> set[str | None]:
        """The units of the column's numbers. A number with no unit of its own has the heading's."""
        return {numeral.unit or self.heading.unit for numeral in self.numerals.values() if numeral}

    @property
    def holds_levels(self) -> bool:
        """Whether the column holds levels where depths were expected."""
        is_depth = self.meaning.name in ("depth", "top", "base", "water_depth")
        return is_depth and (self.heading.says_level or any(map(is_level_unit, self.units)))

    @cached_property
    def numerals(self) -> dict[str, Numeral | None]:
        return {cell: read_numeral(cell) for cell in dict.fromkeys(self.cells) if cell}


def shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."
