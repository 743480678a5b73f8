"""The kriged surfaces that the ground model is made of. Places are arrays of (east, north) rows, in local metres."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..model.strata_rows import SAME_DEPTH
from ..site.geostatistics.kriging import Kriging
from ..site.geostatistics.survey import places_of
from ..site.geostatistics.variogram import Model, Variogram
from ..site.plan.positions import Array, Mask, patches

RANGE_OVER_EXTENT = 10.0
"""With so long a range the variogram is nearly a straight line, which needs no fit and carries a pinch-out onward."""
MOST_NEIGHBOURS = 320
POINTS_PER_PATCH = 80
"""A site with more than `MOST_NEIGHBOURS` borings is kriged patch by patch, so that the time grows as n·log n."""
BLENDED = 1.5
"""A patch has a share in a place whose distance to its borings is under so many times that to the nearest boring."""
MOST_ROUNDS = 20
ABSENT, PRESENT = 0.1, 0.5
"""Kriging one where a formation is met and zero where it is not, it is cut out under the first and whole over the
second. Otherwise a film of it would lie between borings that all lack it."""


class Field:
    """A surface through values at positions, which never leaves their range. Those at one place give their mean."""

    def __init__(self, positions: Array, values: Array) -> None:
        places = places_of(positions)
        self._place_of = np.arange(len(positions))
        if len(places) < len(positions):
            for number, members in enumerate(places):
                self._place_of[members] = number
            positions, values = (np.array([one[at].mean(axis=0) for at in places]) for one in (positions, values))
        self._positions, self._values, self._tree = positions, values, cKDTree(positions)
        extent = max(1.0, float(np.linalg.norm(np.ptp(positions, axis=0))))
        self._variogram = Variogram(Model.EXPONENTIAL, RANGE_OVER_EXTENT * extent)
        is_small = len(values) <= MOST_NEIGHBOURS
        self._patches = [np.arange(len(values))] if is_small else patches(positions, POINTS_PER_PATCH)
        self._trees = [cKDTree(positions[patch]) for patch in self._patches]
        self._boxes = np.array([(tree.mins, tree.maxes) for tree in self._trees])
        self._krigings: dict[int, Kriging] = {}

    def at(self, places: Array) -> Array:
        """Patches are blended where they meet, so that the surface has no step."""
        if not len(places):
            return np.empty(0)
        if len(self._patches) == 1:
            return np.clip(self._kriging(0).value_at(places), self._values.min(), self._values.max())
        reach = BLENDED * self._tree.query(places)[0] + 1e-9
        order = places[:, 0].argsort()
        eastings, widest = places[order, 0], reach.max()
        sums, weights = np.zeros((2, len(places)))
        for number, (low, high) in enumerate(self._boxes):
            near = order[slice(*np.searchsorted(eastings, [low[0] - widest, high[0] + widest]))]
            near = near[np.maximum(low - places[near], places[near] - high).max(axis=1) < reach[near]]
            if len(near):
                weight = 1 - self._trees[number].query(places[near])[0] / reach[near]
                near, weight = near[weight > 0], weight[weight > 0]
            if len(near):
                sums[near] += weight * self._kriging(number).value_at(places[near])
                weights[near] += weight
        return np.clip(sums / weights, self._values.min(), self._values.max())

    def from_the_others(self) -> Array:
        """At each position, the value that the surface would have without it. There are two places at least."""
        found = np.empty(len(self._values))
        for number, patch in enumerate(self._patches):
            found[patch] = self._kriging(number).leave_one_out().value[: len(patch)]
        return found[self._place_of]

    @property
    def place_count(self) -> int:
        return len(self._values)

    def _kriging(self, number: int) -> Kriging:
        if number not in self._krigings:
            used = self._patches[number]
            if len(self._patches) > 1:
                around = self._tree.query(self._positions[used].mean(axis=0), MOST_NEIGHBOURS)[1]
                used = np.concatenate([used, np.setdiff1d(around, used)])
            self._krigings[number] = Kriging(self._positions[used], self._values[used], self._variogram)
        return self._krigings[number]


class Thickness:
    """A formation's thickness (m), from the borings that pass its place and those that end in it."""

    def __init__(self, positions: Array, thicknesses: Array, is_known: Mask, is_least: Mask) -> None:
        self._field = _at_least(positions, thicknesses, is_known, is_least)
        is_shown = is_known | is_least
        is_met = thicknesses[is_shown] > 0
        self._presence = None if is_met.all() else Field(positions[is_shown], is_met.astype(float))

    def at(self, places: Array, given: Array) -> tuple[Array, Array]:
        """The thickness, and what it gives up where it pinches out. `given` is what the formation above gave up.

        Handing that down keeps a pinch-out from lifting the boundaries under it.
        """
        whole = self._field.at(places) + given
        if self._presence is None:
            return whole, np.zeros(len(places))
        lost = whole * np.clip((PRESENT - self._presence.at(places)) / (PRESENT - ABSENT), 0, 1) ** 3
        return whole - lost, lost


def _at_least(positions: Array, thicknesses: Array, is_known: Mask, is_least: Mask) -> Field:
    """A least thickness is a datum only where the surface would otherwise be thinner, so it never holds it up."""
    used = is_known.copy()
    for round_number in range(2 * MOST_ROUNDS):
        field, waiting = Field(positions[used], thicknesses[used]), np.flatnonzero(is_least & ~used)
        too_thin = waiting[field.at(positions[waiting]) < thicknesses[waiting] - SAME_DEPTH]
        needless = np.zeros(len(used), dtype=bool)
        if round_number < MOST_ROUNDS and (used & is_least).any() and field.place_count > 1:
            needless[used] = is_least[used] & (field.from_the_others() > thicknesses[used] + SAME_DEPTH)
        if not len(too_thin) and not needless.any():
            return field
        used[too_thin], used[needless] = True, False
    return Field(positions[is_known | is_least], thicknesses[is_known | is_least])
