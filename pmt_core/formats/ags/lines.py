"""From the lines of an AGS file to their cells."""

from __future__ import annotations

import csv
import re

_CELL = r'\s*(?:"(?:[^"]|"")*"\s*|(?:[^",\s][^",]*)?)'
_WELL_FORMED = re.compile(rf"(?:{_CELL},)*{_CELL}")
_ANY_SEPARATOR = re.compile(r'"\s*,\s*"|"?,"?|"\s*[;.]?\s*"(?=[^,])')
_FIRST_HEADING = re.compile(r'\s*"?(?:HEADING|\*\??[A-Z]{4}_[A-Z]+)"? *([,;\t])')
_LONGEST_LINE = 100_000


def with_commas(lines: list[str]) -> list[str]:
    """A spreadsheet may have saved them with semicolons or tabs."""
    separator = next((found[1] for found in map(_FIRST_HEADING.match, lines) if found), ",")
    return lines if separator == "," else [_with_commas(line, separator) for line in lines]


def _with_commas(line: str, separator: str) -> str:
    if not line or line.count('"') % 2 or len(line) > _LONGEST_LINE:
        return line
    return ",".join('"' + cell.replace('"', '""') + '"' for cell in next(csv.reader([line], delimiter=separator)))


def cells_of(line: str) -> list[str]:
    """No cells if its quotation marks do not pair."""
    cells = line[1:-1].split('","')
    if line.count('"') == 2 * len(cells) and line[0] == line[-1] == '"':
        return cells
    if len(line) > _LONGEST_LINE or not _WELL_FORMED.fullmatch(line):
        return []
    return next(csv.reader([line.replace('",\t"', '","')], skipinitialspace=True))


def fitted(line: str, width: int, padding: int) -> list[str]:
    """Its cells if it has `width` of them, and otherwise none. A spreadsheet pads lines with empty cells."""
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
    """What its cells seem to be, however damaged it is. They serve to tell what the line was, never as values."""
    cells = cells_of(line)
    if not cells or '"' in "".join(cells):  # Two cells that have lost their comma pass for one with a quotation mark.
        cells = _ANY_SEPARATOR.split(line)
    return [cell.strip(' \t"') for cell in cells]
