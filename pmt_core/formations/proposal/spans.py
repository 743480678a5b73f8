"""From the formation of each cell to a boring's spans."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from ...model.formations import Span
from ...model.site import Array
from .cells import BELOW_LAST_TEST, Cell

UNSEEN = 6.0
"""In m. A boring says nothing of so much ground if it has neither a test nor a log there."""


def in_order(log: Sequence[Cell], labels: Sequence[int], ranks: Mapping[str, int]) -> list[int]:
    """The labels, with those of kept cells as they were, and the others never out of order with them."""
    if not ranks:
        return list(labels[: len(log)])
    pins = [ranks[cell.kept.formation] if cell.kept else None for cell in log]
    found, ceilings, floor = [], [max([*labels, *ranks.values()])], 0
    for pin in reversed(pins):
        ceilings.append(ceilings[-1] if pin is None else pin)
    for pin, label, ceiling in zip(pins, labels, reversed(ceilings)):
        floor = max(floor, min(label, ceiling)) if pin is None else pin
        found.append(floor)
    return found


def spans_of(log: Sequence[Cell], names: Sequence[str]) -> tuple[Span, ...]:
    """`names` has each cell's formation. A span that is kept stays apart, so that it is still the engineer's own."""
    spans: list[Span] = []
    for (name, kept), group in groupby(zip(log, names), lambda pair: (pair[1], pair[0].kept)):
        cells = [cell for cell, _ in group]
        span = kept or Span(cells[0].top if spans else 0.0, cells[-1].base, name, True)
        if spans and spans[-1].is_proposed and span.is_proposed and spans[-1].formation == name:
            span = replace(span, top=spans.pop().top)
        spans.append(span)
    return tuple(spans)


def first_seen(log: Sequence[Cell]) -> float:
    """The depth at which the boring starts to show the ground."""
    for cell in log:
        if cell.is_logged or cell.kept:
            return cell.top
        if cell.values[0] > 0 or cell.values[1] > 0:
            return cell.depth - BELOW_LAST_TEST
    return 0.0


def has_loose_boundary(log: Sequence[Cell], labels: Sequence[int]) -> bool:
    """Whether a boundary was put midway between two tests that are far apart."""
    return any(
        lower.depth - upper.depth > UNSEEN and upper.stratum is lower.stratum and not (upper.kept or lower.kept)
        for upper, lower, above, below in zip(log, log[1:], labels, labels[1:])
        if above != below
    )


def with_tops_from_neighbours(
    spans: Sequence[tuple[Span, ...]], starts: Sequence[float], places: Array, ranks: Mapping[str, int]
) -> list[tuple[Span, ...]]:
    """Gives the unseen top of a boring the upper formations of the nearest boring that shows that ground.

    Otherwise a boring that was tested only in the rock would put the rock at the surface. `starts` has the depth at
    which each boring starts to show the ground. Those that start highest are completed first, and serve the others.
    """
    found, depths = list(spans), np.array(starts)
    for at in sorted(np.flatnonzero(depths > UNSEEN), key=lambda one: depths[one]):
        first, donors = found[at][0], np.flatnonzero(depths < depths[at] - UNSEEN / 2)
        if not (len(donors) and first.is_proposed and first.top < depths[at] < first.base):
            continue
        distances = np.nan_to_num(np.linalg.norm(places[donors] - places[at], axis=1), nan=np.inf)
        donor, end = found[donors[distances.argmin()]], round(float(depths[at]), 3)
        upper: list[Span] = []
        for span in donor:
            if span.top >= end or ranks[span.formation] >= ranks[first.formation]:
                break
            if not upper or ranks[span.formation] > ranks[upper[-1].formation]:
                upper.append(Span(upper[-1].base if upper else 0.0, min(span.base, end), span.formation, True))
        if upper:
            if len(upper) == len(donor):
                upper[-1] = replace(upper[-1], base=end)
            found[at] = (*upper, replace(first, top=upper[-1].base), *found[at][1:])
    return found
