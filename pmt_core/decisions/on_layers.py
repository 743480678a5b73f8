"""The settlement of buildings and supports on the ground model or on a typed profile, in place of the borings."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import shapely.wkb

from .. import quantities as q
from ..design.footings.footing import Footing
from ..design.footings.settlement import failure_unchecked_doubt
from ..errors import CalculationError, arithmetic_guarded
from ..ground.coverage import missing_value_notices
from ..ground.layered import bearing_level_notices
from ..ground.profile import GroundProfile
from ..ground.slices import Measure
from ..ground.weighing import Outcome, weighed
from ..language import tr
from ..notice import Notice, distinct
from ..progress import SILENT, Progress
from ..verdict import Verdict
from .boring_footing import BoringFooting, BoringSettlement, net_pressure_on
from .siting import Candidate
from .structure import Structure

Point = tuple[float, float]
Grounds = Callable[[Sequence[Point]], Sequence[Callable[[], list[Candidate]]]]
"""For points in the site's coordinate system, what gives the ground at each."""


def settled_on_layers(
    structures: Sequence[Structure], grounds: Grounds, over_footprint: bool, progress: Progress = SILENT
) -> list[Structure]:
    """Each structure with its footing's settlement, as if that were known. One that is known already is kept.

    It is that at the centre. With `over_footprint`, it is the greatest of the centre and of the four quarters.
    """
    points = [_points_of(one, over_footprint) for one in structures]
    finders = iter(grounds([point for own in points for point in own]))
    return [
        _settled(one, [next(finders) for _ in own]) if own else one
        for one, own in zip(progress.over(structures), points)
    ]


def _points_of(structure: Structure, over_footprint: bool) -> list[Point]:
    if structure.faults or structure.outline is None:
        return []
    shape = shapely.wkb.loads(structure.outline)
    points = [centre := np.array(shape.centroid.coords[0])]
    if over_footprint and shape.area:
        points += list((np.array(shape.convex_hull.minimum_rotated_rectangle.exterior.coords[:4]) + centre) / 2)
    return [(float(east), float(north)) for east, north in points]


def _settled(structure: Structure, finders: Sequence[Callable[[], list[Candidate]]]) -> Structure:
    if structure.settlement is not None:
        with suppress(CalculationError):
            return replace(structure, profile=finders[0]()[0].profile)
        return structure
    try:
        with arithmetic_guarded():
            load = structure.loaded_footing()
            found = [(*_weighed_settlement(one.profile, *load), one) for find in finders for one in find()]
    except CalculationError as error:
        return replace(structure, faults=(str(error),))
    value, notices, ground = max(found, key=lambda one: one[0])
    of_places = next((one.notices for _, _, one in found if one.notices), ())
    return replace(
        structure,
        settlement=value,
        ground=ground.words,
        profile=ground.profile,
        notices=distinct(of_places, notices, structure.notices),
        settlement_of=partial(_greatest_settlement, [one.profile for _, _, one in found]),
    )


def _greatest_settlement(profiles: Sequence[GroundProfile], footing: Footing, pressure: float) -> float:
    """With no notices. It is infinite where the footing bears on unproved ground, or crushes a thin layer."""
    if any(one.deepest_test < footing.bearing_base for one in profiles):
        return math.inf
    return max(
        BoringFooting(one, footing).response.settlement(net_pressure_on(one, footing, pressure)) for one in profiles
    )


def _weighed_settlement(profile: GroundProfile, footing: Footing, pressure: float) -> tuple[float, tuple[Notice, ...]]:
    def outcome_on(ground: GroundProfile) -> Outcome:
        found = BoringSettlement(BoringFooting(ground, footing), net_pressure_on(ground, footing, pressure))
        if found.footing.is_crushed(found.net_pressure):
            raise CalculationError(
                tr("The pressure exceeds the ultimate capacity of a thin soft layer, so there is no settlement.")
            )
        top, base = footing.depth, footing.bearing_base
        unchecked = [failure_unchecked_doubt()] if missing_value_notices(ground, Measure.LIMIT, top, base) else []
        notices = distinct(found.notices, unchecked, bearing_level_notices(ground, top, top, top + footing.width / 2))
        return Outcome({q.SETTLEMENT: found.value}, Verdict.NOT_ASSESSED, notices)

    outcome = outcome_on(profile)
    return outcome.headlines[q.SETTLEMENT] or 0.0, weighed(profile, outcome, outcome_on)
