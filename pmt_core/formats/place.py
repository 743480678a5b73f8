"""Where something stands in the files of an import."""

from __future__ import annotations

from dataclasses import dataclass, replace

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
        return replace(self, row=row)

    @property
    def table(self) -> Place:
        return self if self.row is None else replace(self, row=None)

    @property
    def origin(self) -> str:
        """Its table as a site stores it, which is the same in every language."""
        with speaking(ENGLISH):
            return str(self.table)

    def __str__(self) -> str:
        text = tr(self.file) if self.is_phrase else self.file
        if self.sheet is not None:
            text = tr('{file}, sheet "{sheet}"', file=text, sheet=self.sheet)
        if self.group is not None:
            text = tr("{file}, group {group}", file=text, group=self.group)
        return text if self.row is None else tr("{place}, row {number}", place=text, number=self.row)
