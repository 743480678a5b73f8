"""Which ground a foundation that stands between borings is designed on."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..errors import CalculationError
from ..formations.profiles import ModelGround, ModelProfiles, TypedGround, distance_to_borings
from ..ground.profile import GroundProfile, Layer
from ..ground.set_aside import named_set_aside_notices
from ..ground.slices import SLIVER, Measure, slice_at
from ..language import tr
from ..model.flags import Flag, worst_first
from ..model.result import Result
from ..notice import Names, Notice, WithNotices
from ..site.geostatistics.survey import COINCIDENT
from ..site.plan.frame import Frame
from ..site.plan.positions import Array
from ..text import listed

MOST_INTERPOLATED = 6
FURTHEST = 500.0
"""No foundation is designed on a boring that is further (m) than this and than the radius."""
LEVEL_DIFFERENCE = 1.0  # m
LOST = 1e9
"""Where (m) a position that is no place on Earth is put."""
_GROSS = {Measure.LIMIT: "limit_pressure", Measure.CREEP: "creep_pressure"}


@dataclass(frozen=True)
class Candidate(WithNotices):
    profile: GroundProfile
    distance: float | None
    """In m, from the foundation's centre to the boring, or to the nearest of several. A typed profile has none."""
    words: str
    notices: tuple[Notice, ...] = ()

    @property
    def boring_name(self) -> str | None:
        return None if self.distance is None else self.profile.boring.name


class Spot(NamedTuple):
    """A place in local metres, with its nearest boring."""

    place: Array
    distance: float
    nearest: int


class Siting:
    """`radius` (m) is how far a boring is trusted."""

    def __init__(self, profiles: Sequence[GroundProfile], system: str, radius: float) -> None:
        self._profiles = [one for one in profiles if _is_usable(one)]
        self.left_out = [one.boring.name for one in profiles if not _is_usable(one)]
        points = [one.boring.position for one in self._profiles if one.boring.position]
        if not points:
            raise CalculationError(tr("No boring has both a position and a usable test."))
        self._radius = radius
        self._frame = Frame.around(points, system)
        self._positions = self._frame.to_local(np.array(points, dtype=float))
        self._tree = cKDTree(self._positions)
        self._without_tests = {
            one.boring.name: self._frame.to_local(np.array([one.boring.position], dtype=float))[0]
            for one in profiles
            if one.boring.position and not _is_usable(one)
        }

    def spots(self, points: Sequence[tuple[float, float]]) -> list[Spot]:
        """Finds the nearest boring to each point. The points are in the site's coordinate system."""
        if not points:
            return []
        places = _on_earth(self._frame.to_local(np.array(points, dtype=float)))
        distances, indices = self._tree.query(places)
        return list(map(Spot, places, distances.tolist(), indices.tolist()))

    def candidates(self, find: Callable[[Spot], list[Candidate]], spot: Spot) -> list[Candidate]:
        """What `find` gives. Each is in doubt if a boring with no usable test is just as near."""
        found = find(spot)
        reach = (found[0].distance or 0.0) if len(found) == 1 else self._radius
        unusable = [name for name, place in self._without_tests.items() if math.dist(place, spot.place) <= reach]
        if not unusable:
            return found
        notice = Notice.doubt(
            "nearby_boring_unusable",
            "{names}: As near, but with no usable test. The ground there may be worse.",
            names=Names(unusable),
        )
        return [replace(one, notices=(notice, *one.notices)) for one in found]

    def nearest(self, spot: Spot) -> list[Candidate]:
        _, distance, index = spot
        notices = _distance_notices(distance, self._radius)
        return [Candidate(self._profiles[index], float(distance), tr("nearest boring"), notices)]

    def all_within(self, spot: Spot) -> list[Candidate]:
        """Every boring within the radius, nearest first, so that the worst design can be kept."""
        near = self._near(spot.place)
        names = listed(profile.boring.name for _, profile in near)
        words = tr("worst within {radius:g} m: {names}", radius=self._radius, names=names)
        return [Candidate(profile, distance, words) for distance, profile in near] or self.nearest(spot)

    def interpolated(self, spot: Spot) -> list[Candidate]:
        """One profile, from the nearest borings weighted by the inverse square of their distance."""
        near = self._near(spot.place)[:MOST_INTERPOLATED]
        if len(near) < 2 or near[0][0] < COINCIDENT:
            return self.nearest(spot)
        profiles = [profile for _, profile in near]
        weights = np.array([distance for distance, _ in near]) ** -2.0
        weights /= weights.sum()
        shares = listed(f"{one.boring.name} ({100 * weight:.0f} %)" for one, weight in zip(profiles, weights))
        notices = named_set_aside_notices([one.boring for one in profiles[1:]])
        if others := [one.boring.name for one in profiles[1:] if soils_differ(profiles[0], one)]:
            notices.append(
                Notice.note(
                    "soils_differ",
                    "{names}: The soil is not that of the nearest boring at some depths, and is left out there. "
                    "Check the worst boring too.",
                    names=Names(others),
                )
            )
        levels = [one.boring.ground_level for one in profiles if one.boring.ground_level is not None]
        if levels and max(levels) - min(levels) > LEVEL_DIFFERENCE:
            notices.append(
                Notice.note(
                    "ground_levels_differ",
                    "The borings' ground levels differ by {difference:.1f} m, and their tests are matched by depth.",
                    difference=max(levels) - min(levels),
                )
            )
        profile = interpolated_profile(profiles, weights.tolist())
        return [Candidate(profile, near[0][0], tr("interpolated: {shares}", shares=shares), tuple(notices))]

    def _near(self, place: Array) -> list[tuple[float, GroundProfile]]:
        indices = sorted(self._tree.query_ball_point(place, self._radius))
        distances = np.linalg.norm(self._positions[indices] - place, axis=1).tolist()
        return sorted(zip(distances, (self._profiles[index] for index in indices)), key=lambda pair: pair[0])


def model_grounds(model: ModelProfiles, points: Sequence[tuple[float, float]]) -> list[ModelGround]:
    """The ground model at each point. The points are in the site's coordinate system."""
    return model.at(_on_earth(model.to_local(points))) if points else []


def on_model(profile: ModelGround | None, radius: float) -> list[Candidate]:
    """`profile` is None at a boring that the model cannot place."""
    if profile is None:
        raise CalculationError(tr("The boring has no formation, and the model cannot place it. Give it formations."))
    distance = distance_to_borings(profile)
    return [Candidate(profile, distance, tr("ground model"), _distance_notices(distance, radius))]


def on_typed(profile: TypedGround) -> list[Candidate]:
    return [Candidate(profile, None, tr("typed profile: {name}", name=profile.boring.name))]


def _on_earth(places: Array) -> Array:
    return np.asarray(np.nan_to_num(places, nan=LOST).clip(-LOST, LOST))


def _distance_notices(distance: float, radius: float) -> tuple[Notice, ...]:
    if not distance <= max(FURTHEST, radius):
        raise CalculationError(
            tr("The nearest boring is {distance:.0f} m away. Check the foundation's position.", distance=distance)
        )
    if distance <= radius:
        return ()
    notice = Notice.doubt(
        "far_from_borings",
        "No boring lies within {radius:g} m: the nearest is {distance:.0f} m away.",
        radius=radius,
        distance=distance,
    )
    return (notice,)


def _is_usable(profile: GroundProfile) -> bool:
    has_values = bool(Measure.MODULUS.layers(profile) or Measure.LIMIT.layers(profile))
    return has_values and profile.boring.position is not None


def interpolated_profile(profiles: Sequence[GroundProfile], weights: Sequence[float]) -> GroundProfile:
    """The first boring's log, water and test depths, with values that are weighted geometric means of all.

    Another boring counts only where it is tested at the same depth, and in the same soil: α, k_p and friction follow
    the soil, so a sand's strength must not be lent to a clay. Its flags and lower bounds come with its values.
    """
    nearest = profiles[0]
    results = list(nearest.results)
    index_of = {test.depth: index for index, test in enumerate(nearest.boring.tests)}
    for measure in Measure:
        for layer in measure.layers(nearest):
            if layer.test_depth is not None:
                index = index_of[layer.test_depth]
                results[index] = _blended(results[index], measure, layer, profiles, weights)
    return replace(nearest, results=results, curves=(), blended_borings=[one.boring for one in profiles[1:]])


def soils_differ(nearest: GroundProfile, other: GroundProfile) -> bool:
    depths = [test.depth for test in nearest.boring.tests]
    return any(slice_at(nearest, depth).soil is not slice_at(other, depth).soil for depth in depths)


def _blended(
    result: Result, measure: Measure, own: Layer, profiles: Sequence[GroundProfile], weights: Sequence[float]
) -> Result:
    top, base = max(own.top, own.tested_top), min(own.base, own.tested_base)
    soil = slice_at(profiles[0], own.test_depth or 0.0).soil
    parts = [(weights[0], own)]
    for profile, weight in zip(profiles[1:], weights[1:]):
        for layer in measure.layers(profile):
            shared = min(base, layer.base, layer.tested_base) - max(top, layer.top, layer.tested_top)
            if shared > SLIVER and slice_at(profile, layer.test_depth or 0.0).soil is soil:
                parts.append((weight * shared / (base - top), layer))
    value = math.exp(sum(weight * math.log(layer.value) for weight, layer in parts) / sum(w for w, _ in parts))
    found: list[Flag] = [f for _, one in parts if one.result for f in one.result.flags if measure.doubt in f.doubts]
    is_bound = any(measure.is_bound(layer.result) for _, layer in parts)
    changes: dict[str, Any] = {measure.attribute: value, measure.bound_attribute: is_bound}
    if measure in _GROSS and (gross := getattr(result, _GROSS[measure])) is not None:
        changes[_GROSS[measure]] = gross + value - own.value
    if measure is Measure.MODULUS and result.reload_modulus:
        changes["reload_modulus"] = result.reload_modulus * value / own.value
    return replace(result, flags=worst_first([*result.flags, *found]), **changes)
