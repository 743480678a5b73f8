"""The syntax of AGS 4 and AGS 3: from lines to groups of rows. A damaged line costs only itself."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto
from functools import cached_property

from ...language import tr
from ..account import sentence
from ..limits import check_grid
from ..tables.records.table import UNREADABLE
from .groups import Fault, Group
from .heading_units import salvaged_units

# Rows of an AGS 3 dictionary begin with GROUP and HEADING too, but never before a line with stars.
FIRST_LINE = re.compile(
    r'^[ \t]*"?(?:(?P<ags4>GROUP"? *[,;\t][ \t]*"?[A-Z][A-Z0-9]{2,3}\b|HEADING"? *[,;\t][ \t]*"?[A-Z]{4}_)'
    r"|\*\*\??[A-Z][A-Z0-9]{2,3}\b|\*\??[A-Z]{4}_[A-Z]+\")",
    re.MULTILINE,
)
_HEADING = re.compile(r"[*? ]*[A-Za-z][A-Za-z0-9]{2,4}_\w+ *")
_SHARED_HEADING = re.compile(r"\w+_(ID|DPTH|TESN|TREF)|PRTD_(DATE|TYPE|DIA)|(SAMP|SPEC|FILE|TEST)_\w+|GEOL_STAT")
_NUMBER = re.compile(r" *-?[0-9.]*[0-9]\.? *")
_MOST_LINES_IN_A_ROW = 50
_CELL = r'\s*(?:"(?:[^"]|"")*"\s*|(?:[^",\s][^",]*)?)'
_WELL_FORMED = re.compile(rf"(?:{_CELL},)*{_CELL}")
_ANY_SEPARATOR = re.compile(r'"\s*,\s*"|"?,"?|"\s*[;.]?\s*"(?=[^,])')
_FIRST_HEADING = re.compile(r'\s*"?(?:HEADING|\*\??[A-Z]{4}_[A-Z]+)"? *([,;\t])')
_LONGEST_LINE = 100_000


class _Kind(Enum):
    GROUP = auto()
    HEADINGS = auto()
    UNITS = auto()
    TYPES = auto()
    ROW = auto()
    CONTINUATION = auto()
    UNKNOWN = auto()


_DESCRIPTORS = {
    "GROUP": _Kind.GROUP,
    "HEADING": _Kind.HEADINGS,
    "UNIT": _Kind.UNITS,
    "UNITS": _Kind.UNITS,
    "TYPE": _Kind.TYPES,
    "DATA": _Kind.ROW,
}


def read_groups(text: str, file: str) -> list[Group]:
    """The groups, in the file's order.

    A name may occur twice. Lines that belong to no group are in one with no name.
    """
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    check_grid(file, text.count("\n"), text.count(","))
    first = FIRST_LINE.search(text)
    lines = with_commas(text.replace("\x1a", "").split("\n"))
    groups = _Parser(lines, is_ags4=bool(first and first["ags4"])).groups()
    return [group for group in groups if group.name or group.rows or group.faults]


def name_from_headings(headings: Sequence[str]) -> str:
    named = [heading for heading in headings if _HEADING.fullmatch(heading)]
    own = [heading for heading in named if not _SHARED_HEADING.fullmatch(heading)] or named[-1:]
    prefixes = Counter(heading.partition("_")[0] for heading in own)
    return max(prefixes, key=prefixes.__getitem__, default="")


class _Parser:
    def __init__(self, lines: list[str], is_ags4: bool) -> None:
        self._lines, self._is_ags4 = lines, is_ags4
        self._next = 0
        self._groups = [Group("")]
        self._padding = 0
        """The number of empty cells that end the line of headings."""

    @property
    def _group(self) -> Group:
        return self._groups[-1]

    def groups(self) -> list[Group]:
        while self._take_plain_rows():
            line = self._lines[self._next].strip()
            self._next += 1
            if line.strip('", \t'):
                self._take(self._next, line)
        return self._groups

    def _take_plain_rows(self) -> bool:
        """Nearly every line is one, so this is the fast path. It gives whether any line is left."""
        group, lines, is_ags4 = self._group, self._lines, self._is_ags4
        width, rows, numbers = len(group.headings), group.rows, group.lines
        for index in range(self._next, len(lines)):
            line = lines[index]
            cells = line[1:-1].split('","')
            is_plain = len(cells) == width and line.count('"') == 2 * width and line[0] == line[-1] == '"'
            if not (is_plain and (cells[0] == "DATA" if is_ags4 else rows and cells[0] == rows[-1][0])):
                self._next = index
                return True
            rows.append(tuple(cells))
            numbers.append(index + 1)
        return False

    def _kind(self, pieces: Sequence[str]) -> _Kind:
        first, filled = pieces[0].upper(), [piece for piece in pieces if piece]
        if self._is_ags4:
            if first in _DESCRIPTORS:
                return _DESCRIPTORS[first]
            return _Kind.HEADINGS if _are_headings(filled[1:]) else _Kind.UNKNOWN
        if first.startswith("**") and len(filled) == 1:
            return _Kind.GROUP
        starred = [piece for piece in filled if piece.startswith("*") and _HEADING.fullmatch(piece)]
        if pieces[0] in starred or 2 * len(starred) > len(filled) or (len(filled) > 1 and _are_headings(filled)):
            return _Kind.HEADINGS
        if re.search(r"<\W*UNIT|UNITS?\W*>|^UNITS$", first):
            return _Kind.UNITS
        return _Kind.CONTINUATION if re.search(r"<\W*CON|ONT\W*>|^CONT$|^<\w{3,5}>$", first) else _Kind.ROW

    def _take(self, number: int, line: str) -> None:
        pieces = pieces_of(line)
        kind = self._kind(pieces)
        if kind is _Kind.GROUP:
            name = "".join(pieces[1:2] if self._is_ags4 else pieces).strip("*? ").upper()
            self._groups.append(Group(name if name.isalnum() else ""))
        elif kind is _Kind.HEADINGS:
            self._take_headings(number, line, pieces)
        elif kind is _Kind.UNITS:
            self._take_units(number, line)
        elif kind is _Kind.CONTINUATION:
            self._take_continuation(number, line, pieces)
        elif kind is _Kind.ROW and (cells := self._whole_cells(line)):
            self._group.rows.append(tuple(cells))
            self._group.lines.append(number)
        elif kind is not _Kind.TYPES:
            self._group.faults.append(Fault(number, self._why_broken(line), line, self._by_heading(pieces), True))

    def _by_heading(self, cells: Sequence[str]) -> dict[str, str]:
        return dict(zip(self._group.headings or ["", "LOCA_ID"][not self._is_ags4 :], cells))

    def _why_broken(self, line: str) -> str:
        count, width = len(cells_of(line)), len(self._group.headings)
        if not width:
            return tr("no line of headings stands above it. Restore the lines that begin its group.")
        if not count:
            return tr("a quotation mark is missing or out of place. Put each cell between two of them.")
        if count == width:
            return tr("it is not a whole AGS line, or is out of place. Check the file's export.")
        return sentence(
            "it has {cells} cells under {headings} headings. Check its commas and quotation marks.",
            cells=count,
            headings=width,
        )

    def _whole_cells(self, line: str, may_lack_comma: bool = False) -> list[str]:
        """The line's cells, joined to the lines below where a text was written with line breaks or the line is wrapped
        after a comma.
        """
        width, text = len(self._group.headings), line
        alone = fitted(line, width, self._padding)
        if alone and not line.endswith('",'):
            return alone
        for index in range(self._next, min(len(self._lines), self._next + _MOST_LINES_IN_A_ROW)):
            below = self._lines[index].strip()
            if not below:
                continue
            is_closed = bool(cells_of(text)) and not text.endswith(",")
            if (is_closed and not may_lack_comma) or self._stands_alone(below):
                break
            text += f",{below}" if is_closed else below if text.endswith('",') else f" {below}"
            if not text.endswith('",') and (cells := fitted(text, width, self._padding)):
                self._next = index + 1
                return cells
        is_cut_short = len(cells_of(line[:-1])) < width and not self._has_bare_cells
        return [] if is_cut_short else alone

    @cached_property
    def _has_bare_cells(self) -> bool:
        """Whether its writer leaves empty cells without quotation marks, so that a whole line may end in a comma."""
        return any('",,' in line for line in self._lines)

    def _stands_alone(self, line: str) -> bool:
        pieces = pieces_of(line)
        if self._is_ags4:
            return pieces[0] in _DESCRIPTORS
        is_row = line.startswith('"') and len(pieces) >= len(self._group.headings) and bool(pieces[0])
        return is_row or self._kind(pieces) is not _Kind.ROW

    def _take_headings(self, number: int, line: str, pieces: list[str]) -> None:
        names = [piece.strip("*? ").upper() for piece in pieces]
        while names and not names[-1]:
            names.pop()
        self._padding = 0 if line.endswith('",') else len(pieces) - len(names)
        group = self._group
        if self._is_ags4:
            names[0] = ""
        elif group.name and group.headings and not (group.rows or group.units or group.faults):
            group.headings += names
            return
        if group.headings or not group.name:
            self._begin_group_without_its_line(number, names)
        self._group.headings = names

    def _begin_group_without_its_line(self, number: int, headings: list[str]) -> None:
        above = self._group
        if headings == above.headings:
            self._groups.append(Group(above.name, units=above.units))
            return
        if above.faults and above.faults[-1].line == number - 1 and len(above.faults[-1].text) < 40:
            number = above.faults.pop().line
        name = name_from_headings(headings)
        cause = sentence(
            "the line that names the group is damaged or missing. By its headings, the group is read as {group}.",
            group=name,
        )
        self._groups.append(Group(name, faults=[Fault(number, cause)]))

    def _take_units(self, number: int, line: str) -> None:
        group = self._group
        cells = self._whole_cells(line, may_lack_comma=not self._is_ags4)
        if cells and group.units in ([], ["", *cells[1:]]):
            group.units = ["", *cells[1:]]
        elif group.rows and group.units:
            # Another group has begun, and has lost both its name and its headings.
            self._groups.append(Group(""))
        elif group.units or not group.headings:
            group.faults.append(Fault(number, self._why_broken(line)))
        else:
            pieces = pieces_of(line)
            is_aligned = len(pieces) == len(group.headings)
            group.units = ["", *pieces[1:]] if is_aligned else salvaged_units(group.headings, pieces)
            group.faults.append(Fault(number, self._why_broken(line)))

    def _take_continuation(self, number: int, line: str, pieces: list[str]) -> None:
        group = self._group
        cells = self._whole_cells(line)
        if cells and group.units and not group.rows and not group.faults:
            group.units = [above or below for above, below in zip(group.units, ["", *cells[1:]])]
        elif not group.rows or (group.faults and group.faults[-1].line > group.lines[-1]):
            cause = tr("it continues a row that is missing or was set aside. Correct that row.")
            group.faults.append(Fault(number, cause))
        elif cells and (joined := _continued(group.rows[-1], cells)):
            group.rows[-1] = joined
        else:
            group.faults.append(Fault(number, self._why_broken(line), line, self._by_heading(group.rows[-1])))
            group.rows[-1] = _without_cut_number(group.rows[-1], pieces)


def _are_headings(cells: Sequence[str]) -> bool:
    """A row of AGS 3's dictionary or abbreviations has a heading or two among other words."""
    return (
        bool(cells)
        and all(_HEADING.fullmatch(cell) and not cell[-1].isspace() for cell in cells)
        and any(cell.startswith("*") or cell.endswith("_ID") for cell in cells)
    )


def _last_filled(row: Sequence[str]) -> int:
    return max((index for index, cell in enumerate(row) if cell), default=0)


def _continued(row: Sequence[str], rest: Sequence[str]) -> list[str]:
    """No cells if `rest` cannot be of this row. A line may be cut within a number, but only within its last one."""
    joined, cut = [row[0]], _last_filled(row)
    for index in range(1, len(row)):
        above, below = row[index], rest[index]
        is_cut = index == cut and not any(rest[1:index]) and not ("." in above and "." in below)
        if above and below and not is_cut and _NUMBER.fullmatch(above) and _NUMBER.fullmatch(below):
            if above != below:
                return []
            below = ""
        joined.append(above + below)
    return joined


def _without_cut_number(row: Sequence[str], lost: Sequence[str]) -> Sequence[str]:
    """The line that is lost may have begun with the last digits of this one."""
    cut, first = _last_filled(row), next(filter(None, lost[1:]), "")
    if cut and _NUMBER.fullmatch(row[cut]) and re.fullmatch(r"[0-9]+" if "." in row[cut] else r"[0-9.]+", first):
        return [*row[:cut], UNREADABLE, *row[cut + 1 :]]
    return row


def with_commas(lines: list[str]) -> list[str]:
    """The lines with commas between their cells. A spreadsheet may have saved them with semicolons or tabs."""
    separator = next((found[1] for found in map(_FIRST_HEADING.match, lines) if found), ",")
    return lines if separator == "," else [_with_commas(line, separator) for line in lines]


def _with_commas(line: str, separator: str) -> str:
    if not line or line.count('"') % 2 or len(line) > _LONGEST_LINE:
        return line
    return ",".join('"' + cell.replace('"', '""') + '"' for cell in next(csv.reader([line], delimiter=separator)))


def cells_of(line: str) -> list[str]:
    """The line's cells, or none if its quotation marks do not pair."""
    cells = line[1:-1].split('","')
    if line.count('"') == 2 * len(cells) and line[0] == line[-1] == '"':
        return cells
    if len(line) > _LONGEST_LINE or not _WELL_FORMED.fullmatch(line):
        return []
    return next(csv.reader([line.replace('",\t"', '","')], skipinitialspace=True))


def fitted(line: str, width: int, padding: int) -> list[str]:
    """The line's cells if it has `width` of them, and otherwise none. A spreadsheet pads lines with empty cells."""
    cells = cells_of(line)
    if len(cells) > width and not any(cells[width:]):
        is_padding = len(cells) == width + padding or len(cells_of(line.rstrip(", "))) == width
        return cells[:width] if is_padding else []
    if not cells and line[0] == line[-1] == '"':
        cells = line[1:-1].split('","')
        # An inch mark in a text is often left single. In a name or a number, a stray mark is a slip.
        if any('"' in cell and " " not in cell.strip() for cell in cells):
            return []
    return cells if len(cells) == width else []


def pieces_of(line: str) -> list[str]:
    """What the line's cells seem to be, however damaged it is.

    They serve to tell what the line was, never as values.
    """
    cells = cells_of(line)
    if not cells or '"' in "".join(cells):  # Two cells that have lost their comma pass for one with a quotation mark.
        cells = _ANY_SEPARATOR.split(line)
    return [cell.strip(' \t"') for cell in cells]
