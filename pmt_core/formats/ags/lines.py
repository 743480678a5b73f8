"""From the lines of an AGS file to their cells."""

from __future__ import annotations

import csv
import re

_CELL = r'\s*(?:"(?:[^"]|"")*"\s*|(?:[^",\s][^",]*)?)'
_WELL_FORMED = re.compile(rf"(?:{_CELL},)*{_CELL}")
_ANY_SEPARATOR = re.compile(r'"\s*,\s*"|"?,"?|"\s*[;.]?\s*"(?=[^,])')
_LONGEST_LINE = 100_000


def cells_of(line: str) -> list[str]:
    """No cells if its quotation marks do not pair."""
    cells = line[1:-1].split('","')
    if line.count('"') == 2 * len(cells) and line[0] == line[-1] == '"':
        return cells
    if len(line) > _LONGEST_LINE or not _WELL_FORMED.fullmatch(line):
        return []
    return next(csv.reader([line.replace('",\t"', '","')], skipinitialspace=True))


def fitted(line: str, width: int, is_padded: bool) -> list[str]:
    """Its cells if it has `width` of them, and otherwise none. A spreadsheet pads lines with commas."""
    cells = cells_of(line)
    if len(cells) > width and not any(cells[width:]):
        unpadded = line.rstrip(", ")
        count = len(cells_of(unpadded))
        return cells[:width] if count == width or (count < width and is_padded) else []
    if not cells and line[0] == line[-1] == '"':
        cells = line[1:-1].split('","')
        # An inch mark in a text is often left single. In a name or a number, a stray mark is a slip.
        if any('"' in cell and " " not in cell.strip() for cell in cells):
            return []
    return cells if len(cells) == width else []


def pieces_of(line: str) -> list[str]:
    """What its cells seem to be, however damaged it is. They serve to tell what the line was, never as values."""
    cells = cells_of(line)
    if not cells or '"' in "".join(cells):  # Two cells that have lost their comma pass for one with a quotation mark.
        cells = _ANY_SEPARATOR.split(line)
    return [cell.strip(' \t"') for cell in cells]
