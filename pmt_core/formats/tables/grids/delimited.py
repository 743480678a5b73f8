"""CSV, TSV and TXT: finding the separator, and splitting the lines into a grid."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ....progress import SILENT, Progress
from ...limits import check_grid
from ...place import Place
from ..wording.headings import read_heading
from ..wording.mapping import Mapping
from .sheet import Sheet

_ALIGNED = "  "
_SEPARATORS = ("\t", ";", ",", "|", _ALIGNED, " ")
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?(?=[\r\n])', re.IGNORECASE)
_FORMULA_START = re.compile(r"'*[=+\-@]")
_SAMPLE_LENGTH = 100_000
_ROWS_SAMPLED = 100
_ROWS_PER_REPORT = 10_000


def read_delimited(
    text: str, place: Place, mapping: Mapping, separator: str | None = None, progress: Progress = SILENT
) -> Sheet:
    if declared := _DECLARATION.match(text):
        separator, text = declared[1], text[declared.end() :]
    sample = _lines(text[:_SAMPLE_LENGTH])
    separator = separator or max(_SEPARATORS, key=lambda candidate: _fitness(sample, candidate, mapping))
    check_grid(str(place), max(text.count("\n"), text.count("\r")), text.count(separator))
    lines = _lines(text)
    rows: list[tuple[str, ...]] = []
    row_numbers, unclosed, tidied = [], set(), _TidyCells().__getitem__
    for number, cells, is_closed in _split(lines, separator):
        if not is_closed:
            unclosed.add(len(rows))
        rows.append(tuple(map(tidied, cells)))
        row_numbers.append(number)
        if len(rows) % _ROWS_PER_REPORT == 0:
            progress.reach(number / len(lines))
    return Sheet(place, rows, row_numbers, separator, frozenset(unclosed))


class _TidyCells(dict[str, str]):
    """Equal cells share one text. That saves most of a long table's memory, and makes them quick to compare."""

    def __missing__(self, cell: str) -> str:
        self[cell] = tidy = _unguarded(cell.strip())
        return tidy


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


def _lines(text: str) -> list[str]:
    return io.StringIO(text, newline=None).readlines()


def _split(lines: list[str], separator: str) -> Iterator[tuple[int, list[str], bool]]:
    """Each row, with the number of its first line and whether its quotation marks close."""
    if separator == _ALIGNED:
        yield from ((number, re.split(r"\s{2,}|\t", line.strip()), True) for number, line in enumerate(lines, 1))
        return
    if separator == " ":
        lines = [re.sub(r"(?<=\S)\s+(?=[(\[])", "", line.strip()) for line in lines]
    done = 0
    while done < len(lines):
        start = done
        reader = csv.reader(
            map(lines.__getitem__, range(start, len(lines))), delimiter=separator, skipinitialspace=True
        )
        with suppress(csv.Error):
            for cells in reader:
                end = start + reader.line_num
                if end > done + 1 and _swallows_rows(lines[done:end], cells, separator):
                    break
                yield done + 1, cells, True
                done = end
        if done < len(lines):
            yield done + 1, lines[done].replace('"', "").split(separator), False
            done += 1


def _swallows_rows(lines: list[str], cells: list[str], separator: str) -> bool:
    return sum(line.count('"') for line in lines) % 2 == 1 or any(
        _holds_rows(cell, separator, len(cells)) for cell in cells
    )


def _fitness(sample: list[str], separator: str, mapping: Mapping) -> tuple[int, int]:
    """The most headings that this separator reveals in one row; then how often it occurs."""
    count = sum(line.count(separator) for line in sample)
    if not count:
        return -1, 0
    rows = [cells for _, cells, _ in islice(_split(sample, separator), _ROWS_SAMPLED)]
    headings = (
        [read_heading(cell.strip(), mapping) for cell in cells[:200] if not cell[:1].isdigit()] for cells in rows
    )
    most = max(len({heading.meaning for heading in row if not heading.is_guess} - {None}) for row in headings)
    if separator.startswith(" "):
        # Spaces split any heading into words, so they count only where the next row is as wide.
        lines_up = any(len(upper) == len(lower) >= most for upper, lower in zip(rows, rows[1:]) if _is_words(upper))
        return (most, -len(_ALIGNED) + len(separator)) if lines_up and most > 1 else (-1, 0)
    return most, count * (1 if separator == "," else 3)


def _is_words(cells: list[str]) -> bool:
    return not any(cell[:1].isdigit() or re.search("[;,|\t]", cell) for cell in cells)
