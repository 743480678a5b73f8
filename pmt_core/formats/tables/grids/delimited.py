"""CSV, TSV and TXT: finding the separator, and splitting the lines into a grid."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ....errors import InputError
from ....language import tr
from ....progress import SILENT, Progress
from ...findings import row_of
from ...limits import check_grid
from ..layout.blocks import MOST_TITLE_ROWS
from ..wording.headings import read_heading
from ..wording.mapping import Mapping
from .sheet import Sheet

_ALIGNED = "  "
_SEPARATORS = ("\t", ";", ",", "|", _ALIGNED, " ")
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?(?=[\r\n])', re.IGNORECASE)
_FORMULA_START = re.compile(r"'*[=+\-@]")
_SAMPLE_LENGTH = 100_000
_ROWS_PER_REPORT = 10_000


def read_delimited(
    text: str, file: str, mapping: Mapping, separator: str | None = None, progress: Progress = SILENT
) -> Sheet:
    if declared := _DECLARATION.match(text):
        separator, text = declared[1], text[declared.end() :]
    sample = text[:_SAMPLE_LENGTH]
    separator = separator or max(_SEPARATORS, key=lambda candidate: _fitness(sample, candidate, mapping))
    line_count = max(text.count("\n"), text.count("\r"))
    check_grid(file, line_count, text.count(separator))
    rows: list[tuple[str, ...]] = []
    row_numbers = []
    next_line = 1
    try:
        for last_line, cells in _split(text, separator):
            if last_line > next_line and any(_holds_rows(cell, separator, len(cells)) for cell in cells):
                raise csv.Error
            rows.append(tuple(map(str.strip, cells)))
            row_numbers.append(next_line)
            next_line = last_line + 1
            if len(rows) % _ROWS_PER_REPORT == 0:
                progress.reach(min(1, last_line / line_count))
    except csv.Error as error:
        raise InputError(
            row_of(file, next_line), tr("a quotation mark is never closed. Close or remove it.")
        ) from error
    if "'" in text or '="' in text:
        rows = [tuple(map(_unguarded, row)) for row in rows]
    return Sheet(file, rows, row_numbers, separator=separator)


def guarded(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which reading removes."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def _unguarded(cell: str) -> str:
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell) else cell


def _holds_rows(cell: str, separator: str, cell_count: int) -> bool:
    """Whether a cell of several lines has swallowed rows, rather than being a wrapped heading or description."""
    lines = cell.splitlines()[1:]
    return any(line.count(separator) >= max(2, cell_count - 1) and re.search(r"[0-9]", line) for line in lines)


def _split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the number of its last line."""
    lines = io.StringIO(text, newline=None)
    if separator == _ALIGNED:
        return ((number, re.split(r"\s{2,}|\t", line.strip())) for number, line in enumerate(lines, 1))
    source = (re.sub(r"(?<=\S)\s+(?=[(\[])", "", line.strip()) for line in lines) if separator == " " else lines
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    return ((reader.line_num, cells) for cells in reader)


def _fitness(sample: str, separator: str, mapping: Mapping) -> tuple[int, int]:
    """The most headings that this separator reveals in one row; then how often it occurs."""
    if separator not in sample:
        return -1, 0
    try:
        rows = [cells for _, cells in islice(_split(sample, separator), MOST_TITLE_ROWS)]
    except csv.Error:
        return -1, 0
    most = max(len({read_heading(cell.strip(), mapping).meaning for cell in cells[:200]} - {None}) for cells in rows)
    if separator.startswith(" "):
        # Spaces split any heading into words, so they count only where the next row is as wide.
        lines_up = any(len(upper) == len(lower) >= most for upper, lower in zip(rows, rows[1:]) if _is_words(upper))
        return (most, -len(_ALIGNED) + len(separator)) if lines_up and most > 1 else (-1, 0)
    return most, sample.count(separator) * (1 if separator == "," else 3)


def _is_words(cells: list[str]) -> bool:
    return not any(cell[:1].isdigit() or re.search("[;,|\t]", cell) for cell in cells)
