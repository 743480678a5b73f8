"""The syntax of AGS 4 and AGS 3: from lines to groups of rows."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from ...language import tr
from ..limits import check_grid

_DESCRIPTORS = ('"GROUP"', '"HEADING"', '"UNIT"', '"TYPE"', '"DATA"')
_AGS4_START = re.compile(r'^\s*"?GROUP"?\s*,', re.MULTILINE)


@dataclass
class Group:
    """A row begins with its descriptor in AGS 4, and so do the headings and units."""

    name: str
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[Sequence[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    faults: list[tuple[int, str]] = field(default_factory=list)
    """Lines that cannot be read. They matter only if the group is used."""

    def __contains__(self, heading: str) -> bool:
        return heading in self.headings

    def cells(self, heading: str) -> list[str]:
        if heading not in self.headings:
            return [""] * len(self.rows)
        index = self.headings.index(heading)
        return list(map(str.strip, map(itemgetter(index), self.rows)))

    def unit(self, heading: str) -> str | None:
        return dict(zip(self.headings, self.units)).get(heading, "").strip() or None

    def cells_with_unit(self, heading: str) -> list[str]:
        unit = self.unit(heading)
        return [f"{cell} {unit}" if unit and cell[-1:].isdigit() else cell for cell in self.cells(heading)]

    def add(self, line: int, cells: list[str]) -> None:
        if len(cells) == len(self.headings):
            self.rows.append(tuple(cells))
            self.lines.append(line)
        else:
            self.refuse_width(line, cells)

    def refuse_width(self, line: int, cells: list[str]) -> None:
        cause = tr(
            "it has {cells} cells under {headings} headings. Check its commas and quotation marks.",
            cells=len(cells),
            headings=len(self.headings),
        )
        self.faults.append((line, cause))


def read_groups(text: str, file: str) -> list[Group]:
    """In the file's order. A name may occur twice."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    check_grid(file, text.count("\n"), text.count(","))
    is_ags4 = bool(_AGS4_START.search(text, 0, 5000))
    groups = _read_ags4(text.split("\n")) if is_ags4 else _read_ags3(text.split("\n"))
    for group in groups:
        if len(set(group.headings)) < len(group.headings):
            group.faults.append(
                (group.lines[0] if group.lines else 1, tr("its group has a heading twice. Remove one."))
            )
    return groups


def _cells(line: str) -> list[str]:
    """No cells if the line is cut short or its quotation marks do not pair."""
    cells = line[1:-1].split('","')
    quotes = line.count('"')
    if quotes == 2 * len(cells) and line[0] == line[-1] == '"':
        return cells
    try:
        return [] if quotes % 2 else next(csv.reader([line], skipinitialspace=True))
    except csv.Error:
        return []


def _whole_lines(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Rejoins a description that was written with line breaks, against the rules."""
    index = 0
    while index < len(lines):
        line = lines[index].strip()
        number = index = index + 1
        if not line:
            continue
        cells = _cells(line)
        while not cells and index < min(len(lines), number + 50) and not lines[index].startswith(_DESCRIPTORS):
            line = f"{line} {lines[index].strip()}".strip()
            cells = _cells(line)
            index += 1
        yield number, cells


def _read_ags4(lines: list[str]) -> list[Group]:
    groups = [group := Group("")]
    for number, cells in _whole_lines(lines):
        descriptor = cells[0] if cells else None
        if descriptor == "DATA":
            group.add(number, cells)
        elif descriptor == "GROUP" and len(cells) > 1:
            groups.append(group := Group(cells[1].strip()))
        elif descriptor == "HEADING" and not group.headings:
            group.headings = [cell.strip() for cell in cells]
        elif descriptor == "UNIT" and not group.units:
            group.units = cells
            if len(cells) != len(group.headings):
                group.refuse_width(number, cells)
        elif descriptor != "TYPE" and (any(cells) or not cells):
            group.faults.append(
                (number, tr("it is not a whole AGS line, or is out of place. Check the file's export."))
            )
    return groups[1:]


def _ags3_lines(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """A line of headings or units that ends in a comma goes on in the next."""
    pending: list[str] = []
    for number, line in enumerate(map(str.strip, lines), 1):
        if not line:
            continue
        if line.endswith(",") and (pending or line.startswith(('"*', '"<UNITS>"'))) and not line.startswith('"**'):
            pending += _cells(line[:-1] or '""')
        else:
            yield number, pending + _cells(line)
            pending = []


def _read_ags3(lines: list[str]) -> list[Group]:
    groups = [group := Group("")]
    for number, cells in _ags3_lines(lines):
        first = cells[0] if cells else ""
        if first.startswith("**"):
            groups.append(group := Group(first.strip("*? ")))
        elif first.startswith("*") and not group.rows and not group.units:
            group.headings += [cell.strip("*? ") for cell in cells]
        elif first in ("<UNITS>", "<CONT>") and len(cells) != len(group.headings):
            group.refuse_width(number, cells)
        elif first == "<UNITS>":
            group.units = ["", *cells[1:]]
        elif first == "<CONT>" and group.rows:
            group.rows[-1] = [above + below for above, below in zip(group.rows[-1], ["", *cells[1:]])]
        else:
            group.add(number, cells)
    return groups[1:]


def united(parts: Sequence[Group], keys: Sequence[str]) -> Group:
    """One group from all that share its name. Rows with the same keys are joined where they do not disagree."""
    if len(parts) == 1:
        return parts[0]
    headings = list(dict.fromkeys(heading for part in parts for heading in part.headings))
    units = [{part.unit(heading) or "" for part in parts if heading in part} for heading in headings]
    whole = Group(parts[0].name, headings, [min(unit) if len(unit) == 1 else "" for unit in units])
    earlier: dict[tuple[str, ...], list[str]] = {}
    for part in parts:
        whole.faults += part.faults
        columns = [
            part.cells(heading) if len(unit) == 1 else part.cells_with_unit(heading)
            for heading, unit in zip(headings, units)
        ]
        for line, key, cells in zip(part.lines, zip(*map(part.cells, keys)), zip(*columns)):
            row = earlier.get(key)
            if row and all(old == new or not old or not new for old, new in zip(row, cells)):
                row[:] = [old or new for old, new in zip(row, cells)]
            else:
                earlier[key] = list(cells)
                whole.rows.append(earlier[key])
                whole.lines.append(line)
    return whole
