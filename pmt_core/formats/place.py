"""Where something stands in the files of an import."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from ..language import ENGLISH, speaking, tr


@dataclass(frozen=True)
class Place:
    file: str
    sheet: str | None = None
    group: str | None = None
    """The group's name, in an AGS file."""
    row: int | None = None
    is_phrase: bool = False
    """`file` is no name, but a `marked` phrase such as "Pasted text"."""

    def at(self, row: int) -> Place:
        return Place(self.file, self.sheet, self.group, row, self.is_phrase)

    @property
    def table(self) -> Place:
        return self if self.row is None else _table(self.file, self.sheet, self.group, self.is_phrase)

    @property
    def origin(self) -> str:
        """Its table as a site stores it, which is the same in every language."""
        return _origin(self.file, self.sheet, self.group, self.is_phrase)

    def __str__(self) -> str:
        text = tr(self.file) if self.is_phrase else self.file
        if self.sheet is not None:
            text = tr('{file}, sheet "{sheet}"', file=text, sheet=self.sheet)
        if self.group is not None:
            text = tr("{file}, group {group}", file=text, group=self.group)
        return text if self.row is None else tr("{place}, row {number}", place=text, number=self.row)


@lru_cache(maxsize=64)
def _table(file: str, sheet: str | None, group: str | None, is_phrase: bool) -> Place:
    return Place(file, sheet, group, None, is_phrase)


@lru_cache(maxsize=64)
def _origin(file: str, sheet: str | None, group: str | None, is_phrase: bool) -> str:
    with speaking(ENGLISH):
        return str(_table(file, sheet, group, is_phrase))
