"""Grids: text read from a delimited file, a workbook or memory, and values to write."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Union

from ....language import marked, tr
from ...findings import row_of

Cell = Union[str, float, None]

_PLACE = marked('{file}, sheet "{sheet}"')


@dataclass(frozen=True)
class Sheet:
    file: str
    rows: Sequence[Sequence[str]]
    """Cells without surrounding spaces."""
    row_numbers: Sequence[int]
    name: str | None = None
    separator: str | None = None
    """None where the cells were never text in a line, so that no cell can have slipped."""
    english_file: str | None = None
    """Where `file` is a phrase in the user's language, and not a name."""

    @property
    def place(self) -> str:
        return self.file if self.name is None else tr(_PLACE, file=self.file, sheet=self.name)

    @property
    def origin(self) -> str:
        """Its place as a site stores it, which is the same in every language."""
        file = self.english_file or self.file
        return file if self.name is None else _PLACE.format(file=file, sheet=self.name)

    def place_of(self, row: int) -> str:
        return row_of(self.place, self.row_numbers[row])


@dataclass
class OutputTable:
    name: str
    headings: list[str]
    rows: list[list[Cell]] = field(default_factory=list)
