"""Which test each row of a pressuremeter group belongs to, and which tests lose by what is set aside."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ...model.enumerations import SetAsidePart
from ..findings import Findings
from ..limits import GREATEST_DEPTH
from ..tables.records.keys import optional
from ..tables.records.table import tidy_text
from .abbreviations import Family
from .file import AgsFile
from .groups import BORING_HEADINGS, Fault, Group


class Key(NamedTuple):
    boring: str
    depth: float | None
    """In m, to the millimetre. Like an empty name, None stands for one that cannot be read."""

    @property
    def is_whole(self) -> bool:
        return bool(self.boring) and self.depth is not None


@dataclass(frozen=True)
class KeyedGroup:
    file: AgsFile
    family: Family
    group: Group
    keys: list[Key]
    references: list[str]

    @classmethod
    def taken(cls, file: AgsFile, family: Family, name: str) -> KeyedGroup:
        group = file.take(name) if name else Group("")
        if group.headings:
            file.findings.origins_read.add(file.place_of(group).origin)
        return cls(file, family, group, keys_of(file, family, group), group.cells(family.reference))

    def without(self, rows: Collection[int]) -> KeyedGroup:
        if not rows:
            return self
        left_out = set(rows)
        kept = [row for row in range(len(self.keys)) if row not in left_out]
        keys, references = [self.keys[row] for row in kept], [self.references[row] for row in kept]
        return replace(self, group=self.group.only(kept), keys=keys, references=references)

    @cached_property
    def rows_by_key(self) -> dict[Key, list[int]]:
        rows: dict[Key, list[int]] = {}
        for row, key in enumerate(self.keys):
            rows.setdefault(key, []).append(row)
        return {key: own for key, own in rows.items() if key.is_whole}

    def lose(self, key: Key, part: SetAsidePart, line: int, content: str) -> None:
        if key.boring:
            self.file.findings.lose(key.boring, part, key.depth, self.file.place_of(self.group).at(line), content)

    def lose_row(self, row: int, part: SetAsidePart) -> None:
        self.lose(self.keys[row], part, self.group.lines[row], self.group.text_of(row))

    def damaged(self, known: Collection[Key]) -> list[tuple[Fault, Key]]:
        """The lines that take something from a test, each with as much of its key as can be trusted."""
        faults = [fault for fault in self.group.faults if fault.cells is not None]
        if not faults:
            return []
        headings = [self.group.boring_heading, self.family.depth]
        cells = [[self._boring_in(fault), (fault.cells or {}).get(self.family.depth, "")] for fault in faults]
        units = ["", self.group.unit(self.family.depth) or ""]
        keys = keys_of(self.file, self.family, Group(self.group.name, headings, units, [*cells], [0] * len(cells)))
        # A cell that has slipped into the depth's place is seldom written as the depths are.
        forms = {_decimals(cell) for cell in set(self.group.glance(self.family.depth))} or {1, 2, 3}
        return [
            (fault, key if key in known or _decimals(depth) in forms - {0} else Key(key.boring, None))
            for fault, key, (_, depth) in zip(faults, keys, cells)
        ]

    def _boring_in(self, fault: Fault) -> str:
        cells = {heading: tidy_text(cell) for heading, cell in (fault.cells or {}).items()}
        own = next((cells[heading] for heading in BORING_HEADINGS if heading in cells), "")
        if known := [name for name in (own, *list(cells.values())[:3]) if name in self.file.borings]:
            return known[0]
        lists_borings = any(group.name in ("LOCA", "HOLE") and not group.faults for group in self.file.groups)
        return own if not lists_borings and re.fullmatch(r"(?![0-9]*\.)[\w ./-]+", own) else ""


def keys_of(file: AgsFile, family: Family, group: Group) -> list[Key]:
    """The key of each row. A cell that cannot be read is not reported here, but by the readers of tables."""
    pairs = list(zip(group.cells(group.boring_heading), group.cells(family.depth)))
    distinct = list(dict.fromkeys(pairs))
    headings, units = [group.boring_heading, family.depth], ["", group.unit(family.depth) or ""]
    brief = Group(group.name, headings, units, [*distinct], [0] * len(distinct))
    table = replace(file, findings=Findings()).table(brief, depth=family.depth)
    keys = {
        pair: Key(name, round(depth, 3) if depth and 0.001 <= depth <= GREATEST_DEPTH else None)
        for pair, name, depth in zip(distinct, table.texts("boring"), optional(table.numbers("depth")))
    }
    return list(map(keys.__getitem__, pairs))


def _decimals(cell: str) -> int:
    return len(cell.partition(".")[2])
