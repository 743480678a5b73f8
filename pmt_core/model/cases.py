"""A design case: what one run of an algorithm was given, as plain data, and what it last found."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Union

REPORT = "report"
"""The algorithm of the reports that a site remembers. They are stored as cases are, with no name."""
Cell = Union[float, int, bool, str, None]


class CaseShape(NamedTuple):
    """A foundation, or any other feature that a case was given."""

    name: str
    outline: str | None
    """WKT, in the site's coordinate system."""
    cells: Mapping[str, Cell]
    """What its fields and expressions gave, by the name of the input."""


class CaseLayer(NamedTuple):
    title: str
    shapes: tuple[CaseShape, ...]


class CaseBoring(NamedTuple):
    name: str
    """The name that it has today."""
    id: int | None
    """None once it is deleted."""
    cells: Mapping[str, Cell]
    """What expressions gave there, by the name of the input."""


class RowVerdict(NamedTuple):
    name: str
    verdict: str | None
    """The value of a `Verdict`, or None from an algorithm that gives none."""
    utilisation: float | None
    boring_id: int | None = None
    """A row at a boring follows that boring's name."""
    in_doubt: bool = False
    size: float | None = None
    """What a case that sizes has found (m), rounded up to its type if it has one."""


@dataclass(frozen=True)
class Case:
    """Anyone may have written it, so nothing in it is used before it is checked against its algorithm."""

    name: str
    algorithm: str
    """Its id after `pmt:`."""
    inputs: Mapping[str, Any] = field(default_factory=dict)
    """Every constant by the name of its parameter, in the unit in which it is typed. An option is its number."""
    outputs: Mapping[str, str] = field(default_factory=dict)
    """The ending of each output's file."""
    layers: Mapping[str, CaseLayer] = field(default_factory=dict)
    """By the name of the parameter."""
    borings: tuple[CaseBoring, ...] = ()
    names_borings: bool = False
    """Whether it is for `borings` alone. Otherwise it takes in every boring of the site."""
    verdicts: tuple[RowVerdict, ...] = ()
    stamp: str | None = None
    """Of all that its results followed from, when they were last made."""
    is_written: bool = False
    """Whether those results went to its own files, beside the site."""
    id: int | None = None
    fault: str | None = None
    """Why its rows cannot be read."""

    @property
    def is_report(self) -> bool:
        return self.algorithm == REPORT

    @property
    def deleted_borings(self) -> list[str]:
        return [one.name for one in self.borings if one.id is None and self.names_borings]


class VerdictChanges(NamedTuple):
    changed: list[tuple[RowVerdict, RowVerdict]]
    """Each row as it was and as it is."""
    new: list[RowVerdict]
    gone: list[RowVerdict]
    resized: list[tuple[RowVerdict, RowVerdict]]
    """Those that keep their verdict with another size."""


def verdict_changes(before: tuple[RowVerdict, ...], after: tuple[RowVerdict, ...]) -> VerdictChanges:
    """Rows of one name are paired in their order."""
    waiting: dict[str, list[RowVerdict]] = {}
    for row in before:
        waiting.setdefault(row.name, []).append(row)
    changed, new, resized = [], [], []
    for row in after:
        if not waiting.get(row.name):
            new.append(row)
        elif (earlier := waiting[row.name].pop(0)).verdict != row.verdict:
            changed.append((earlier, row))
        elif earlier.size and row.size and round(earlier.size - row.size, 3):
            resized.append((earlier, row))
    return VerdictChanges(changed, new, [row for rows in waiting.values() for row in rows], resized)
