"""A table's column, and the reasons why its cells may be refused."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ....language import marked, tr
from ....units import PRESSURE
from ..wording.headings import Heading
from ..wording.meanings import Meaning
from ..wording.numerals import Numeral, read_numeral

NOT_A_NUMBER = marked('the {label} "{cell}" is not a number. Give one number, or leave the cell empty.')
AMBIGUOUS = marked(
    'the {label} "{cell}" may be {small:g} or {large:g}. '
    "Add a decimal place, remove the grouping, or give the decimal mark."
)
UNKNOWN_UNIT = marked('the {label} "{cell}" is not a number in a known unit. {cure}')
TOO_LARGE = marked('the {label} "{cell}" is too large to be real. Correct it.')


class BadCellError(Exception):
    def __init__(self, column: Column, cell: str, cause: str, **values: object) -> None:
        super().__init__(tr(cause, label=column.meaning.label, cell=shortened(cell), **values))


@dataclass
class Column:
    heading: Heading
    meaning: Meaning
    cells: Sequence[str]
    label_place: str | None = None
    """Set where one cell above the table, or the sheet's name, stands for a whole column."""

    @cached_property
    def numerals(self) -> dict[str, Numeral | None]:
        return {cell: read_numeral(cell) for cell in dict.fromkeys(self.cells) if cell}


def why_no_factor(column: Column, unit: str | None) -> str:
    if unit:
        cause = marked('"{heading}" has the unknown unit "{unit}". Put one of {units} in the heading.')
    elif column.meaning.dimension is PRESSURE:
        cause = marked(
            '"{heading}" states no unit. Put one of {units} in the heading, or give the import\'s pressure unit.'
        )
    else:
        cause = marked('"{heading}" states no unit. Put one of {units} in the heading.')
    return tr(cause, heading=column.heading.text, unit=unit, units=", ".join(column.meaning.units))


def shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."
