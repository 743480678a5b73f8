"""Fitting a table to the page: by wrapping its words, then by a smaller font, and at last by cutting it in parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from .blocks import Table
from .flow import PADDING
from .paper import Font, words_of

SMALLEST_SHARE = 0.78
"""Of the font's usual size."""
LONGEST_WORD = 14.0
"""In ems. A longer word is broken, which a number never is."""
MOST_STRETCH = 2.0
"""A table is hard to read across if its columns are far apart."""
_SLACK = 1.0


class TablePart(NamedTuple):
    columns: list[int]
    widths: list[float]
    font: Font


def fitted(table: Table, measure: Callable[[str, Font], float], font: Font, room: float) -> list[TablePart]:
    """Where one part cannot hold all the columns, each repeats the first."""
    least, most = zip(*(_ems(table, index, measure) for index in range(len(table.columns))))

    def size_for(columns: Sequence[int]) -> float:
        return (room - len(columns) * (2 * PADDING + _SLACK)) / max(1.0, sum(least[index] for index in columns))

    def cut(most_columns: int) -> list[list[int]]:
        groups = [[0]]
        for index in range(1, len(least)):
            group = groups[-1]
            is_full = len(group) >= most_columns or size_for([*group, index]) < SMALLEST_SHARE * font.size
            if is_full and len(group) > 1:
                groups.append([0])
            groups[-1].append(index)
        return groups

    count = len(cut(len(least)))
    parts = []
    for columns in next(groups for limit in range(1, len(least) + 1) if len(groups := cut(limit)) == count):
        size = min(font.size, int(2 * size_for(columns)) / 2)
        low, high = ([size * ems[index] + 2 * PADDING + _SLACK for index in columns] for ems in (least, most))
        width = min(room, MOST_STRETCH * sum(high))
        parts.append(TablePart(columns, _shared(low, high, width), replace(font, size=size)))
    return parts


def _ems(table: Table, index: int, measure: Callable[[str, Font], float]) -> tuple[float, float]:
    """The width below which the column would break a word, and that at which none of its cells wraps."""
    column, plain, strong = table.columns[index], Font(1.0), Font(1.0, bold=True)
    headings = column.text.splitlines() if table.shows_headings else []
    least = max((measure(word, strong) for line in headings for word in words_of(line)), default=1.0)
    least, most = min(least, LONGEST_WORD), max((measure(line, strong) for line in headings), default=1.0)
    for text, is_whole in {(row[index].text, row[index].value is not None) for row in table.rows}:
        whole = measure(text, plain)
        most = max(most, whole)
        if is_whole:
            least = max(least, whole)
        elif whole > least:
            least = max([least, *(min(measure(word, plain), LONGEST_WORD) for word in words_of(text))])
    return least, max(least, most)


def _shared(least: Sequence[float], most: Sequence[float], room: float) -> list[float]:
    """A column that needs little more to stay on one line gets it before a long one does."""
    if sum(most) <= room:
        return [width * room / sum(most) for width in most]
    widths, spare = list(least), max(0.0, room - sum(least))
    order = sorted(range(len(widths)), key=lambda index: most[index] - least[index])
    for done, index in enumerate(order):
        weights = [(most[one] - least[one]) ** 0.5 for one in order[done:]]
        share = spare * weights[0] / sum(weights) if weights[0] else 0.0
        given = min(most[index] - least[index], share)
        widths[index] += given
        spare -= given
    return widths
