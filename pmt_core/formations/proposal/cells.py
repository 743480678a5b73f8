"""A site's evidence as arrays. Each boring is cut into cells, which hold at most one test and lie in one stratum."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.formations import Span
from ...model.result import Result
from ...model.site import Array, Boring, Stratum
from ...model.soils import Soil
from ...model.strata_rows import SAME_DEPTH
from .descriptions import is_name, logged_grade, wording

FREE = -1
SOILS = tuple(Soil)
BELOW_LAST_TEST = 0.5  # m
THIN_BED = 0.8
"""In m. A thinner stratum counts for less than its thickness."""
LAST_STRATUM = 1.0
"""In m. The stratum in which a boring ends goes on below it, so it counts for this much at least."""
MOST_WORDINGS = 16
_NO_VALUES = (math.nan, math.nan, False, False)


class Cell(NamedTuple):
    top: float
    base: float
    depth: float
    """That of its test, or else of its middle."""
    values: tuple[float, float, bool, bool]
    """E_M and p_L* (kPa), NaN where there is none, and whether each is a lower bound."""
    stratum: Stratum | None
    kept: Span | None

    @property
    def is_logged(self) -> bool:
        return self.stratum is not None and _tells_ground(self.stratum)


@dataclass(frozen=True)
class Cells:
    """Each array ends in an axis of borings and one of cells. A short boring is padded with cells that hold nothing."""

    is_real: Array
    depth: Array
    logarithms: Array
    """Of E_M, then of p_L*. Zero where there is no value."""
    has_value: Array
    is_bound: Array
    is_inside_stratum: Array
    """The cell's top is not a logged boundary, though it is in logged ground."""
    classes: Array
    """The logged soil, the logged consistency and the description, each as a number, or else `FREE`."""
    logged_metres: Array
    """For each of the classes."""
    pinned: Array
    """The number of the formation that the cell must stay in, or else `FREE`."""

    def of_borings(self, chosen: Array) -> Cells:
        width = self.is_real[chosen].sum(axis=1).max()
        return Cells(*(getattr(self, one.name)[..., chosen, :width] for one in fields(self)))

    @cached_property
    def is_tested(self) -> Array:
        return np.asarray(self.has_value.any(axis=0))

    @cached_property
    def is_exact(self) -> Array:
        return np.asarray(self.has_value & ~self.is_bound)

    @cached_property
    def logged_kinds(self) -> list[int]:
        """Those of the classes that some cell has."""
        return [kind for kind, metres in enumerate(self.logged_metres) if metres.any()]

    @cached_property
    def barred(self) -> Array:
        """The pinned formation that each cell cannot be in, or else `FREE`.

        Where only the top of a boring is pinned, the engineer has said where that formation ends.
        """
        is_pinned = self.pinned != FREE
        last = is_pinned.shape[1] - 1 - is_pinned[:, ::-1].argmax(axis=1)[:, None]
        is_below = self.is_real & (np.arange(is_pinned.shape[1]) > last)
        is_top = 2 * np.take_along_axis(self.depth, last, axis=1) < self.depth[:, -1:]
        return np.where(is_below & is_top, np.take_along_axis(self.pinned, last, axis=1), FREE)

    @cached_property
    def trend_depth(self) -> Array:
        return trend_depth(self.depth)


def trend_depth(depth: Array) -> Array:
    """The scale on which a trend is straight. It runs like the depth (m) at 8 m, and slower below."""
    return np.asarray(16 * np.log(np.maximum(depth, 0.0) + 8))


def cells_of(boring: Boring, results: Sequence[Result], kept: Sequence[Span]) -> list[Cell]:
    """From the top down. There are none if the boring has no value, no log and nothing to keep."""
    tests = [(test.depth, values) for test, result in zip(boring.tests, results) if (values := _values(result))]
    if not (tests or kept or any(map(_tells_ground, boring.strata))):
        return []
    parts: list[Stratum | Span] = [*boring.strata, *kept]
    limits = sorted({0.0, *(depth for part in parts for depth in (part.top, part.base))})
    if boring.tests and boring.tests[-1].depth > limits[-1] - SAME_DEPTH * (not parts):
        limits.append(round(boring.tests[-1].depth + BELOW_LAST_TEST, 3))
    depths, cells = [depth for depth, _ in tests], []
    for top, base in zip(limits, limits[1:]):
        if base - top <= SAME_DEPTH:
            continue
        middle = (top + base) / 2
        stratum = next((one for one in boring.strata if one.top <= middle < one.base), None)
        span = next((one for one in kept if one.top <= middle < one.base), None)
        own = tests[bisect_left(depths, top) : len(tests) if base == limits[-1] else bisect_left(depths, base)]
        cuts = [top, *(between(upper[0], lower[0]) for upper, lower in zip(own, own[1:])), base]
        if own:
            cells += [Cell(cuts[at], cuts[at + 1], *test, stratum, span) for at, test in enumerate(own)]
        elif stratum or span or cells:
            cells.append(Cell(top, base, middle, _NO_VALUES, stratum, span))
    return cells


def between(upper: float, lower: float) -> float:
    """Midway, to 5 cm where there is room."""
    middle = (upper + lower) / 2
    return round(middle * 20) / 20 if lower - upper > 0.2 else middle


def as_arrays(logs: Sequence[Sequence[Cell]], kept_names: Sequence[str]) -> Cells:
    """Each log has a cell at least. Pinned formations are numbered as in `kept_names`."""
    counts = np.array([len(log) for log in logs])
    is_real = np.arange(counts.max()) < counts[:, None]
    cells = [cell for log in logs for cell in log]

    def padded(values: object, filler: float) -> Array:
        flat = np.array(values).T
        found = np.full((*flat.shape[:-1], *is_real.shape), filler, dtype=flat.dtype)
        found[..., is_real] = flat
        return found

    values = padded([cell.values for cell in cells], math.nan)
    has_value, number = values[:2] > 0, {name: index for index, name in enumerate(kept_names)}
    classes, metres = (padded(one, filler) for one, filler in zip(_logged(logs, cells), (FREE, 0.0)))
    return Cells(
        is_real,
        np.maximum.accumulate(padded([float(cell.depth) for cell in cells], -math.inf), axis=1),
        np.log(np.where(has_value, values[:2], 1.0)),
        has_value,
        has_value & (values[2:] == 1),
        padded([cell.stratum is not None and cell.top > cell.stratum.top + SAME_DEPTH for cell in cells], False),
        classes,
        metres * (classes != FREE),
        padded([number[cell.kept.formation] if cell.kept else FREE for cell in cells], FREE),
    )


def _values(result: Result) -> tuple[float, float, bool, bool] | None:
    modulus, limit = result.modulus or 0.0, result.net_limit_pressure or 0.0
    modulus, limit = modulus if 0 < modulus < math.inf else 0.0, limit if 0 < limit < math.inf else 0.0
    if not (modulus or limit) or result.is_rejected:
        return None
    return float(modulus), float(limit), result.modulus_is_lower_bound, result.limit_is_lower_bound


def _tells_ground(stratum: Stratum) -> bool:
    return stratum.soil is not None or is_name(stratum.description or "")


def _logged(logs: Sequence[Sequence[Cell]], cells: Sequence[Cell]) -> tuple[Array, Array]:
    """A description is a class if it names a stratum that has no soil, or if it recurs in a third of the logs.

    Peat counts double, since even a thin bed of it matters.
    """
    classes, metres = np.full((len(cells), 3), FREE), np.zeros((len(cells), 1))
    strata = [list({id(cell.stratum): cell.stratum for cell in log if cell.stratum}.values()) for log in logs]
    described = [[one for one in own if one.description and _tells_ground(one)] for own in strata]
    uses = Counter(text for own in described for text in dict.fromkeys(wording(one.description or "") for one in own))
    often = max(2, sum(map(bool, described)) / 3)
    recurring = [text for text, count in uses.most_common(MOST_WORDINGS) if count >= often]
    unnamed = Counter(wording(one.description or "") for own in described for one in own if not one.soil)
    soils: list[Soil | str] = [*SOILS, *(text for text, _ in unnamed.most_common(MOST_WORDINGS))]
    lasts = {id(own[-1]) for own in strata if own}
    known: dict[int, tuple[list[int], float]] = {}
    for stratum in (one for own in strata for one in own):
        text, grade = wording(stratum.description or ""), logged_grade(stratum.description or "")
        own_classes = [
            soils.index(stratum.soil or text) if (stratum.soil or text) in soils else FREE,
            FREE if grade is None or stratum.soil in (Soil.FILL, Soil.ROCK) else grade,
            recurring.index(text) if text in recurring else FREE,
        ]
        thickness = stratum.base - stratum.top
        share = max(1.0, LAST_STRATUM / thickness) if id(stratum) in lasts else min(1.0, thickness / THIN_BED)
        known[id(stratum)] = own_classes, share * (2 if stratum.soil is Soil.PEAT else 1)
    for index, cell in enumerate(cells):
        if cell.stratum:
            classes[index], share = known[id(cell.stratum)]
            metres[index] = share * (cell.base - cell.top)
    return classes, metres
