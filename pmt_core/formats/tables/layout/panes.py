"""Tables that lie side by side, under one row of headings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..wording.headings import Heading
from ..wording.numerals import read_numeral
from ..wording.unit_words import dimension_of
from .heading_rows import kinds_under

_SHARED = ("boring", "depth", "step", "pressure")


class Pane(NamedTuple):
    first_column: int
    headings: dict[int, Heading]


def panes_of(headings: dict[int, Heading], first_values: Sequence[str]) -> list[Pane]:
    """The row is cut where its headings begin again, if that makes a table of each part."""
    units = [numeral.unit if numeral else None for numeral in map(read_numeral, first_values)]
    starts = [0, *_cuts({column: replace(h, unit=h.unit or units[column]) for column, h in headings.items()})]
    parts = [_between(headings, start, end) for start, end in zip(starts, [*starts[1:], len(headings)])]
    panes = [Pane(0, parts[0])]
    for start, part in zip(starts[1:], parts[1:]):
        own = {heading.meaning for heading in part.values()} - {None}
        if not kinds_under(part) and len(own) > 1:
            # One column of depths often serves the borings that follow it.
            part = {c: h for c, h in parts[0].items() if h.meaning in _SHARED and h.meaning not in own} | part
        panes.append(Pane(start, part))
    return panes if all(kinds_under(pane.headings) for pane in panes) else [Pane(0, headings)]


def _between(headings: dict[int, Heading], start: int, end: int) -> dict[int, Heading]:
    return {column: headings[column] for column in range(start, end)}


def _cuts(headings: dict[int, Heading]) -> Iterator[int]:
    start = 0
    for column, heading in headings.items():
        earlier = [c for c in range(start, column) if _is_same_quantity(headings[c], heading)]
        if not earlier:
            continue
        gaps = [c + 1 for c in range(earlier[-1], column) if not headings[c].text]
        if gaps and (start or kinds_under(_between(headings, start, gaps[-1]))):
            yield (start := gaps[-1])
        elif any(headings[c].level == heading.level for c in earlier):
            yield (start := column)


def _is_same_quantity(first: Heading, second: Heading) -> bool:
    if first.meaning is None or first.meaning != second.meaning or first.is_loose or second.is_loose:
        return False
    dimension = dimension_of(first.unit or "")
    return dimension is None or not second.unit or dimension.factor(first.unit or "") == dimension.factor(second.unit)
