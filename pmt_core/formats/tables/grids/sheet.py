"""Grids: text read from a delimited file, a workbook or memory, and values to write."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any, Union

from ...place import Place

Cell = Union[str, float, None]


@dataclass(frozen=True)
class Sheet:
    place: Place
    rows: Sequence[Sequence[str]]
    """Cells without surrounding spaces."""
    row_numbers: Sequence[int]
    separator: str | None = None
    """None where the cells were never text in a line, so that no cell can have slipped."""
    unclosed_quotes: frozenset[int] = frozenset()
    """The rows that have one."""

    @property
    def name(self) -> str | None:
        return self.place.sheet

    @property
    def title(self) -> str:
        """The sheet's name, or the name of its text file."""
        return self.name or PurePath(self.place.file).stem

    def place_of(self, row: int) -> Place:
        return self.place.at(self.row_numbers[row])

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else ""

    def without(self, is_hidden: Callable[[int, int], bool]) -> Sheet:
        """A view of it in which the cells at these rows and columns are empty."""
        return replace(self, rows=_PartlyHidden(self.rows, is_hidden))

    def without_columns(self, columns: Collection[int]) -> Sheet:
        return self.without(lambda _, column: column in columns) if columns else self


class _PartlyHidden(Sequence[Any]):
    def __init__(self, rows: Sequence[Sequence[str]], is_hidden: Callable[[int, int], bool]) -> None:
        self._rows, self._is_hidden = rows, is_hidden
        self._seen: dict[int, tuple[str, ...]] = {}

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        row = range(len(self))[index]
        if isinstance(row, range):
            return [self[one] for one in row]
        if row not in self._seen:
            self._seen[row] = tuple(
                cell and ("" if self._is_hidden(row, c) else cell) for c, cell in enumerate(self._rows[row])
            )
        return self._seen[row]


@dataclass
class OutputTable:
    name: str
    headings: list[str]
    rows: list[list[Cell]] = field(default_factory=list)
