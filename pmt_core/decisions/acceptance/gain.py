"""The gain of each boring over the nearest of those that were made before the treatment."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ... import crs
from ...errors import CalculationError
from ...ground.coverage import is_low
from ...ground.profile import GroundProfile
from ...ground.set_aside import named_set_aside_notices
from ...ground.slices import Measure
from ...language import tr
from ...notice import Notice, Phrase, distinct
from ...site.plan.frame import Frame
from .contract import CRITERIA, ON_THE_EDGE, Criterion, usable_values
from .verdicts import Acceptance

GREATEST_LEVEL_CHANGE = 3.0
"""Ground levels that differ by more (m) may be on two datums."""


class Means(NamedTuple):
    """In kPa, over the ground that both borings tested."""

    before: float
    after: float

    @property
    def ratio(self) -> float:
        return self.after / self.before


@dataclass(frozen=True)
class Gain:
    """Its notices are all notes, since no verdict rests on it."""

    notices: tuple[Notice, ...] = ()
    earlier: GroundProfile | None = None
    distance: float | None = None
    rise: float | None = None
    """How much higher (m) the ground is now. None where the borings are compared by depth."""
    means: Mapping[Measure, Means] = field(default_factory=dict)


def gains_over(
    found: Sequence[Acceptance], system: str, earlier: Sequence[GroundProfile], earlier_system: str, reach: float
) -> list[Gain]:
    """Each boring is set against the nearest earlier one, within `reach` (m), that has tests in its range."""
    placed = [one for one in earlier if one.boring.position]
    if not placed:
        raise CalculationError(tr("No boring of the earlier site has a position. Place them, to find the nearest."))
    points = [one.profile.boring.position for one in found if one.profile.boring.position]
    if not points:
        raise CalculationError(tr("No boring of the site has a position. Place them, to find the nearest earlier one."))
    others = [one.boring.position for one in placed if one.boring.position]
    if system != earlier_system:
        others = crs.transform(others, earlier_system or crs.LOCAL_GRID, system or crs.LOCAL_GRID)
    frame = Frame.around(points, system)
    here, there = iter(frame.to_local(np.array(points, dtype=float))), frame.to_local(np.array(others, dtype=float))
    return [
        _nearest(one, placed, np.linalg.norm(there - next(here), axis=1).tolist(), reach)
        if one.profile.boring.position
        else Gain()
        for one in found
    ]


def _nearest(now: Acceptance, earlier: Sequence[GroundProfile], distances: Sequence[float], reach: float) -> Gain:
    if now.depths is None or not now.figures:
        return Gain()
    near = sorted((distance, index) for index, distance in enumerate(distances) if distance <= reach + ON_THE_EDGE)
    for distance, index in near:
        if (gain := _compared(now.profile, now.depths, earlier[index], distance)).means:
            return gain
    if near:
        notice = Notice.note(
            "no_earlier_boring", "No earlier boring within {reach:g} m has tests in the same ground.", reach=reach
        )
    else:
        notice = Notice.note(
            "no_earlier_boring",
            "No earlier boring lies within {reach:g} m. The nearest is {distance:.1f} m away.",
            reach=reach,
            distance=min(distances),
        )
    return Gain((notice,))


def _compared(now: GroundProfile, depths: tuple[float, float], earlier: GroundProfile, distance: float) -> Gain:
    level, earlier_level = now.boring.ground_level, earlier.boring.ground_level
    rise = None if level is None or earlier_level is None else level - earlier_level
    means, notices = {}, list(_on_levels(rise, earlier.boring.name))
    for criterion in CRITERIA:
        found, own = _means(now, depths, earlier, rise or 0.0, criterion)
        if found:
            means[criterion.measure] = found
            notices += own
    return Gain(distinct(notices, named_set_aside_notices([earlier.boring])), earlier, distance, rise, means)


def _means(
    now: GroundProfile, depths: tuple[float, float], earlier: GroundProfile, rise: float, criterion: Criterion
) -> tuple[Means | None, list[Notice]]:
    """Depths are below today's ground."""
    measure = criterion.measure
    new, old = measure.layers(now), measure.layers(earlier)
    if not (new and old):
        return None, []
    top = max(depths[0], new[0].tested_top, old[0].tested_top + rise, rise)
    base = min(depths[1], new[-1].tested_base, old[-1].tested_base + rise)
    after, before = usable_values(now, measure, top, base), usable_values(earlier, measure, top - rise, base - rise)
    if not (after and before):
        return None, []
    notices, symbol = [], Phrase(measure.net_symbol)
    if len(after) < len(usable_values(now, measure, *depths)) or is_low((base - top) / (depths[1] - depths[0])):
        notices.append(
            Notice.note(
                "gain_on_part",
                "The gain is that from {top:.3g} to {base:.3g} m, where both borings have tests.",
                top=top,
                base=base,
            )
        )
    if any(one.is_bound for one in (*after, *before)):
        notices.append(Notice.note("gain_uncertain", "The gain in {symbol} rests on a lower bound.", symbol=symbol))
    if any(measure.is_flagged(one.result) for one in before):
        notices.append(
            Notice.note("gain_uncertain", "The gain in {symbol} rests on a flagged earlier test.", symbol=symbol)
        )
    return Means(*(criterion.mean_of([one.value for one in tests]) for tests in (before, after))), notices


def _on_levels(rise: float | None, name: str) -> Iterator[Notice]:
    if rise is None:
        yield Notice.note(
            "compared_by_depth",
            "A ground level is missing, so {name} is compared by depth, and not by level.",
            name=name,
        )
    elif abs(rise) > GREATEST_LEVEL_CHANGE:
        yield Notice.note(
            "ground_levels_differ",
            "The ground level differs by {change:.2f} m from that of {name}. Check that both sites have one datum.",
            change=abs(rise),
            name=name,
        )
