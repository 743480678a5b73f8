"""The ground along a pile as arrays, so that every length of it is calculated at once."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import CalculationError
from ...ground.layered import LayeredProfile
from ...ground.profile import NO_LIMIT, GroundProfile, Layer
from ...ground.slices import SLIVER, Measure, Slice, slices_between
from ...ground.stresses import at_rest_pressure
from ...language import tr
from ...model.enumerations import Source
from ...model.result import Result
from ...model.site import Array
from ...model.soils import Soil
from ..classes import FAMILIES, Family
from .case import LONGEST, PileCase
from .own_friction import OwnFriction

_BOTTOM = 10 * LONGEST
_CONE_ELEMENTS = 30
"""A conical pile is summed metre by metre, down to this length."""
SOCKET_SHARE = 0.5
CONTRAST = 1.5
"""Ground is clearly stronger than other ground if its p_L* is over this many times the other's."""
LATE_TEST = 0.25
"""A stratum's first test comes late if it leaves this much (m) of the stratum's top untested."""
_LINE_STEP = 0.05  # m


class Pressures:
    """Limit pressures (kPa) that are uniform between each top and its base (m)."""

    def __init__(self, tops: Array, net_limits: Array, gross_limits: Array) -> None:
        self.surface = float(tops[0])
        self.tops, self.bases = tops, np.append(tops[1:], _BOTTOM)
        self.net_limits, self.gross_limits = net_limits.astype(float), gross_limits.astype(float)

    def thicknesses(self, top: Array | float, base: Array | float) -> Array:
        """The thickness of each slice (columns) between each pair of depths (rows)."""
        found = np.minimum(np.reshape(base, (-1, 1)), self.bases) - np.maximum(np.reshape(top, (-1, 1)), self.tops)
        return np.where(found > SLIVER, found, 0.0)

    def integral(self, values: Array, top: Array | float, base: Array | float) -> Array:
        sums = np.concatenate([[0.0], np.cumsum(values * (self.bases - self.tops))])
        depths = np.append(self.tops, _BOTTOM)
        return np.interp(base, depths, sums) - np.interp(top, depths, sums)

    def mean(self, values: Array, top: Array, base: Array) -> Array:
        """The mean is rounded, so that a uniform value on the limit of a class stays in that class."""
        return np.round(self.integral(values, top, base) / (base - top), 7)

    def geometric_mean(self, values: Array, top: Array, base: Array) -> Array:
        top = np.maximum(top, self.surface)
        return np.round(np.exp(self.integral(np.log(values), top, base) / (base - top)), 7)


class LateTest(NamedTuple):
    """A stratum's first test, with untested ground above it and a weaker test above the stratum."""

    above: Layer
    first: Layer


class PileGround(Pressures):
    """Slices from the head down. Ground above the cut-off may be dug away, so it counts for nothing.

    Depths are in m and pressures in kPa. An argument that is a depth is an array, with one value for each tip.
    """

    def __init__(self, profile: GroundProfile, case: PileCase) -> None:
        self.profile = profile
        self.head = head_depth(profile, case)
        self.surface = max(0.0, self.head)
        own = [one for one in case.own_frictions if one.boring in (None, profile.boring.name)]
        cuts = [depth for one in own for depth in (one.top, one.base)]
        if case.cone:
            cuts += [self.surface + metre for metre in range(_CONE_ELEMENTS)]
        if isinstance(profile, LayeredProfile):
            cuts += range(1, math.ceil(min(profile.proved_depth, LONGEST)))
        self.slices = _cut(slices_between(profile, self.surface, _BOTTOM), cuts)
        layers = [one.limit for one in self.slices if one.limit]
        if not layers:
            raise CalculationError(tr(NO_LIMIT, name=profile.boring.name))
        self.last_test_depth = profile.deepest_test if layers[-1].test_depth is None else layers[-1].test_depth
        super().__init__(
            np.array([one.top for one in self.slices]),
            np.array([layer.value for layer in layers]),
            np.array([_gross_limit(profile, layer, _middle(one)) for layer, one in zip(layers, self.slices)]),
        )
        self.late_tests = _late_tests(profile)
        self.about_tip = self._with_lines()
        """The pressures from which p_Le* is taken."""
        self.own_frictions = [_own_friction(own, profile, one) for one in self.slices]
        starts = [0]
        for index in range(1, len(self.slices)):
            starts.append(starts[-1] if self.slices[index].soil is self.slices[index - 1].soil else index)
        self.layer_tops = self.tops[starts]
        """Neighbouring slices of one soil make one layer."""
        is_weak_above = np.tril(self.net_limits < SOCKET_SHARE * self.net_limits[:, None])
        self.socket_tops = np.maximum(self.layer_tops, np.where(is_weak_above, self.bases, 0.0).max(axis=1))
        """A slice's bearing layer also ends at ground with under half its p_L*, whatever the log calls it."""

    def _with_lines(self) -> Pressures:
        """Above a late test, the straight line from the test before takes the place of the step, which is higher."""
        ends = [(above.test_depth or 0.0, first.top, first.test_depth or 0.0) for above, first in self.late_tests]
        cuts = [np.append(np.arange(top, depth, _LINE_STEP), depth) for _, top, depth in ends]
        tops = np.unique(np.concatenate([self.tops, *cuts]).clip(self.surface))
        under = self.index_under(tops)
        found = Pressures(tops, self.net_limits[under], self.gross_limits[under])
        middles = (found.tops + found.bases) / 2
        for layers, (start, top, depth) in zip(self.late_tests, ends):
            is_late = (top < middles) & (middles < depth)
            net, gross = [one.value for one in layers], [_gross_limit(self.profile, one) for one in layers]
            for values, of_tests in ((found.net_limits, net), (found.gross_limits, gross)):
                values[is_late] = np.minimum(values[is_late], np.interp(middles[is_late], (start, depth), of_tests))
        return found

    def with_soil(self, soil: Soil) -> PileGround:
        """The same layers and pressures, as if they were all of this soil."""
        other = copy.copy(self)
        other.slices = [one._replace(soil=soil) for one in self.slices]
        return other

    def weakened(self, share: float) -> PileGround:
        """The same layers, with this share of their limit pressures."""
        other = copy.copy(self)
        other.net_limits, other.gross_limits = share * self.net_limits, share * self.gross_limits
        about_tip = self.about_tip
        other.about_tip = Pressures(about_tip.tops, share * about_tip.net_limits, share * about_tip.gross_limits)
        return other

    def soil_under(self, depth: float) -> Soil:
        return self.slices[int(self.index_under(np.array(depth)))].soil

    def index_under(self, depths: Array) -> Array:
        return np.searchsorted(self.tops, depths + SLIVER, side="right") - 1

    def by_family(self, value_of: Callable[[Family], float]) -> Array:
        """A value for each slice, by the family of its soil. Peat and fill have NaN."""
        known = {soil: value_of(FAMILIES[soil]) for soil in {one.soil for one in self.slices} if soil in FAMILIES}
        return np.array([known.get(one.soil, math.nan) for one in self.slices])


def head_depth(profile: GroundProfile, case: PileCase) -> float:
    """The depth (m) of the cut-off below the ground at the boring."""
    if case.cut_off_level is None:
        return case.cut_off_depth or 0.0
    if profile.boring.ground_level is None:
        raise CalculationError(tr("There is no ground level here, so give the cut-off as a depth."))
    depth = round(profile.boring.ground_level - case.cut_off_level, 9)
    if abs(depth) > LONGEST:
        raise CalculationError(
            tr("The cut-off is {distance:.0f} m from the ground. Check its level.", distance=abs(depth))
        )
    return depth


def _late_tests(profile: GroundProfile) -> list[LateTest]:
    layers = [layer for layer in Measure.LIMIT.layers(profile) if layer.test_depth is not None]
    boundaries = {depth for one in profile.boring.strata for depth in (one.top, one.base)}
    return [
        LateTest(above, first)
        for above, first in zip(layers, layers[1:])
        if first.top in boundaries and first.tested_top - first.top > LATE_TEST - SLIVER and above.value < first.value
    ]


def net_only_results(profile: GroundProfile) -> dict[float, Result]:
    """By depth, the results as they were given, of the tests that give p_L* and not p_L."""

    def find() -> dict[float, Result]:
        given = {
            test.depth: test.reported if test.reported and result.source is Source.REPORTED else result
            for test, result in zip(profile.boring.tests, profile.results)
        }
        return {z: one for z, one in given.items() if one.limit_pressure is None and one.net_limit_pressure is not None}

    return profile.remembered(net_only_results, find)


def _middle(ground: Slice) -> float:
    """The middle of the metre in which the slice starts, for layered ground, whose p_L grows metre by metre."""
    return math.floor(ground.top + SLIVER) + 0.5


def _gross_limit(profile: GroundProfile, layer: Layer, middle: float = 0.0) -> float:
    """A p_L that is estimated from p_L* owes nothing to the water, or a higher water table would strengthen a pile."""
    depth, result = middle if layer.test_depth is None else layer.test_depth, layer.result
    given = net_only_results(profile).get(depth)
    if given is None and result and result.limit_pressure is not None:
        return result.limit_pressure
    if given and given.at_rest_pressure is not None:
        return layer.value + given.at_rest_pressure

    def least_at_rest() -> float:
        borings = (profile.boring, replace(profile.boring, water_depth=None))
        return min(at_rest_pressure(one, depth, profile.assumptions) for one in borings)

    return layer.value + profile.remembered((at_rest_pressure, depth), least_at_rest)


def _own_friction(entries: list[OwnFriction], profile: GroundProfile, ground: Slice) -> OwnFriction | None:
    """The last entry that covers the slice."""
    soil = ground.logged_soil or profile.default_soil
    return next((one for one in reversed(entries) if one.covers(soil, ground.top + SLIVER)), None)


def _cut(slices: list[Slice], depths: Iterable[float]) -> list[Slice]:
    for depth in depths:
        for index, one in enumerate(slices):
            if one.top + SLIVER < depth < one.base - SLIVER:
                slices[index : index + 1] = [one._replace(base=depth), one._replace(top=depth)]
                break
    return slices
