"""Which ground a foundation that stands between borings is designed on."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..errors import CalculationError
from ..ground.old_warnings import named_set_aside_warnings
from ..ground.profile import GroundProfile
from ..ground.slices import Measure
from ..language import tr
from ..site.geostatistics.survey import COINCIDENT
from ..site.plan.frame import Frame
from ..text import listed
from .interpolated_profile import interpolated_profile, soils_differ

MOST_INTERPOLATED = 6
FURTHEST = 500.0
"""No foundation is designed on a boring that is further (m) than this and than the radius."""
LEVEL_DIFFERENCE = 1.0  # m
LOST = 1e9
"""Where (m) a position that is no place on Earth is put."""


@dataclass(frozen=True)
class Candidate:
    profile: GroundProfile
    distance: float
    """In m, from the foundation's centre to the boring, or to the nearest of those interpolated."""
    words: str
    warnings: tuple[str, ...] = ()
    is_in_doubt: bool = False


class Spot(NamedTuple):
    """A place in local metres, with its nearest boring."""

    place: Any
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
        self._silent = {
            one.boring.name: self._frame.to_local(np.array([one.boring.position], dtype=float))[0]
            for one in profiles
            if one.boring.position and not _is_usable(one)
        }

    def spots(self, points: Sequence[tuple[float, float]]) -> list[Spot]:
        """From points in the site's coordinate system."""
        if not points:
            return []
        places = np.nan_to_num(self._frame.to_local(np.array(points, dtype=float)), nan=LOST).clip(-LOST, LOST)
        distances, indices = self._tree.query(places)
        return list(map(Spot, places, distances.tolist(), indices.tolist()))

    def candidates(self, find: Callable[[Spot], list[Candidate]], spot: Spot) -> list[Candidate]:
        """Those of `find`, warned of the borings that are as near but have nothing to design on."""
        found = find(spot)
        reach = found[0].distance if len(found) == 1 else self._radius
        silent = [name for name, place in self._silent.items() if math.dist(place, spot.place) <= reach]
        if not silent:
            return found
        warning = tr("{names}: As near, but with no usable test. The ground there may be worse.", names=listed(silent))
        return [replace(one, warnings=(warning, *one.warnings), is_in_doubt=True) for one in found]

    def nearest(self, spot: Spot) -> list[Candidate]:
        _, distance, index = spot
        if not distance <= max(FURTHEST, self._radius):
            raise CalculationError(
                tr("The nearest boring is {distance:.0f} m away. Check the foundation's position.", distance=distance)
            )
        words = tr("nearest boring")
        if distance <= self._radius:
            return [Candidate(self._profiles[index], float(distance), words)]
        warning = tr(
            "No boring lies within {radius:g} m: the nearest is {distance:.0f} m away.",
            radius=self._radius,
            distance=distance,
        )
        return [Candidate(self._profiles[index], float(distance), words, (warning,), True)]

    def all_within(self, spot: Spot) -> list[Candidate]:
        """For the worst of them. Nearest first."""
        near = self._near(spot.place)
        names = listed(profile.boring.name for _, profile in near)
        words = tr("worst within {radius:g} m: {names}", radius=self._radius, names=names)
        return [Candidate(profile, distance, words) for distance, profile in near] or self.nearest(spot)

    def interpolated(self, spot: Spot) -> list[Candidate]:
        """By the inverse square of the distance."""
        near = self._near(spot.place)[:MOST_INTERPOLATED]
        if len(near) < 2 or near[0][0] < COINCIDENT:
            return self.nearest(spot)
        profiles = [profile for _, profile in near]
        weights = np.array([distance for distance, _ in near]) ** -2.0
        weights /= weights.sum()
        shares = listed(f"{one.boring.name} ({100 * weight:.0f} %)" for one, weight in zip(profiles, weights))
        warnings = named_set_aside_warnings([one.boring for one in profiles[1:]])
        if others := [one.boring.name for one in profiles[1:] if soils_differ(profiles[0], one)]:
            warnings.append(
                tr(
                    "{names}: The soil is not that of the nearest boring at some depths, and is left out there. "
                    "Check the worst boring too.",
                    names=listed(others),
                )
            )
        levels = [one.boring.ground_level for one in profiles if one.boring.ground_level is not None]
        if levels and max(levels) - min(levels) > LEVEL_DIFFERENCE:
            warnings.append(
                tr(
                    "The borings' ground levels differ by {difference:.1f} m, and their tests are matched by depth.",
                    difference=max(levels) - min(levels),
                )
            )
        profile = interpolated_profile(profiles, weights.tolist())
        return [Candidate(profile, near[0][0], tr("interpolated: {shares}", shares=shares), tuple(warnings))]

    def _near(self, place: Any) -> list[tuple[float, GroundProfile]]:
        indices = sorted(self._tree.query_ball_point(place, self._radius))
        distances = np.linalg.norm(self._positions[indices] - place, axis=1).tolist()
        return sorted(zip(distances, (self._profiles[index] for index in indices)), key=lambda pair: pair[0])


def _is_usable(profile: GroundProfile) -> bool:
    has_values = bool(Measure.MODULUS.layers(profile) or Measure.LIMIT.layers(profile))
    return has_values and profile.boring.position is not None
