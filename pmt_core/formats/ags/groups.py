"""A group of an AGS file: its rows, and its lines that could not be read."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import NamedTuple

from ..tables.records.table import UNREADABLE
from ..tables.wording.numerals import is_missing

BORING_HEADINGS = ("LOCA_ID", "HOLE_ID")
_KEY_SUFFIXES = ("_DPTH", "_TESN", "_TREF", "_SEQ", "_TOP", "_LNO", "_CYNO", "_PROB", "_KIND")


class Fault(NamedTuple):
    line: int
    cause: str
    text: str = ""
    cells: dict[str, str] | None = None
    """What the damaged row seems to hold, by heading. It is None if it takes nothing more from any row."""
    is_row: bool = False
    """It is a row of its own, and not the rest of one, nor a line of headings or units."""


@dataclass
class Group:
    """A row begins with its descriptor in AGS 4, and so do the headings and units."""

    name: str
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[Sequence[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    """They matter only if the group is used."""
    used: set[str] = field(default_factory=set)
    """The headings that were read."""
    joined_lines: list[int] = field(default_factory=list)
    """The line numbers of rows that only add to a row of an earlier group of the same name."""

    def __contains__(self, heading: str) -> bool:
        return heading in self.headings

    @property
    def boring_heading(self) -> str:
        return "HOLE_ID" if "HOLE_ID" in self else "LOCA_ID"

    @property
    def row_count(self) -> int:
        return len(self.rows) + sum(fault.is_row for fault in self.faults)

    def cells(self, heading: str) -> list[str]:
        """Under a heading that stands twice, cells that disagree are `UNREADABLE`."""
        self.used.add(heading)
        return self.glance(heading)

    def glance(self, heading: str) -> list[str]:
        """The same as `cells`, without counting the heading as used."""
        columns = [
            list(map(str.strip, map(itemgetter(index), self.rows)))
            for index, own in enumerate(self.headings)
            if own == heading
        ]
        if len(columns) > 1:
            return [cells[0] if len(set(cells)) == 1 else UNREADABLE for cells in zip(*columns)]
        return columns[0] if columns else [""] * len(self.rows)

    def unit(self, heading: str) -> str | None:
        """`UNREADABLE` where the line of units is too damaged to say."""
        units = {unit.strip() for own, unit in zip(self.headings, self.units) if own == heading}
        stated = [unit for unit in units if not is_missing(unit)]
        return UNREADABLE if len(stated) > 1 else next(iter(stated), None)

    def text_of(self, row: int) -> str:
        return " | ".join(cell for cell in self.rows[row] if cell and cell != "DATA")

    def only(self, rows: Sequence[int]) -> Group:
        return replace(self, rows=[self.rows[row] for row in rows], lines=[self.lines[row] for row in rows])

    def without(self, rows: Collection[int]) -> Group:
        left_out = set(rows)
        return self.only([row for row in range(len(self.rows)) if row not in left_out]) if left_out else self


def united(parts: Sequence[Group]) -> Group:
    """One group from all that share its name. Rows with the same keys are joined where they do not disagree."""
    if len(parts) == 1:
        return parts[0]
    headings = list(dict.fromkeys(heading for part in parts for heading in part.headings))
    keys = [heading for heading in headings if heading in BORING_HEADINGS or heading.endswith(_KEY_SUFFIXES)]
    units = [{unit for part in parts if (unit := part.unit(heading))} for heading in headings]
    whole = Group(parts[0].name, headings, [min(unit) if len(unit) == 1 else "" for unit in units])
    earlier: dict[tuple[str, ...], list[str]] = {}
    for part in parts:
        whole.faults += part.faults
        columns = [
            part.glance(heading) if len(unit) <= 1 else _with_unit(part.glance(heading), part.unit(heading))
            for heading, unit in zip(headings, units)
        ]
        own = {}
        for line, key, cells in zip(part.lines, zip(*map(part.glance, keys or headings)), zip(*columns)):
            row = earlier.get(key)
            if row and all(old == new or not old or not new for old, new in zip(row, cells)):
                row[:] = [old or new for old, new in zip(row, cells)]
                whole.joined_lines.append(line)
            else:
                whole.rows.append(row := list(cells))
                whole.lines.append(line)
                own[key] = row
        earlier.update(own)
    return whole


def _with_unit(cells: Sequence[str], unit: str | None) -> list[str]:
    return [f"{cell} {unit}" if unit and cell[-1:].isdigit() else cell for cell in cells]
