"""Grids: text read from a delimited file, a workbook or memory, and values to write."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Union

Cell = Union[str, float, None]


@dataclass(frozen=True)
class Sheet:
    file: str
    rows: Sequence[Sequence[str]]
    """Cells without surrounding spaces."""
    row_numbers: Sequence[int]
    name: str | None = None
    separator: str | None = None
    """None where the cells were never text in a line, so that no cell can have slipped."""

    @property
    def place(self) -> str:
        return self.file if self.name is None else f'{self.file}, sheet "{self.name}"'

    def place_of(self, row: int) -> str:
        return f"{self.place}, row {self.row_numbers[row]}"


@dataclass
class OutputTable:
    name: str
    headings: list[str]
    rows: list[list[Cell]] = field(default_factory=list)
