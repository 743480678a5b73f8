"""The ground along a pile as arrays, so that every length of it is calculated at once."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable

import numpy as np

from ...errors import CalculationError
from ...ground.profile import NO_LIMIT, GroundProfile, Layer
from ...ground.slices import SLIVER, Slice, slices_between
from ...ground.stresses import at_rest_pressure
from ...language import tr
from ...model.site import Array
from ...model.soils import Soil
from ..classes import FAMILIES, Family
from .case import LONGEST, PileCase
from .own_friction import OwnFriction

_BOTTOM = 10 * LONGEST
_CONE_ELEMENTS = 30
"""A conical pile is summed metre by metre, down to this length."""
SOCKET_SHARE = 0.5


class PileGround:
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
        self.slices = _cut(slices_between(profile, self.surface, _BOTTOM), cuts)
        layers = [one.limit for one in self.slices if one.limit]
        if not layers:
            raise CalculationError(tr(NO_LIMIT, name=profile.boring.name))
        self.last_test_depth = layers[-1].test_depth or 0.0
        self.tops = np.array([one.top for one in self.slices])
        self.bases = np.array([one.base for one in self.slices])
        self.net_limits = np.array([layer.value for layer in layers])
        self.gross_limits = np.array([_gross_limit(profile, layer) for layer in layers])
        self.own_frictions = [_own_friction(own, profile, one) for one in self.slices]
        starts = [0]
        for index in range(1, len(self.slices)):
            starts.append(starts[-1] if self.slices[index].soil is self.slices[index - 1].soil else index)
        self.layer_tops = self.tops[starts]
        """Neighbouring slices of one soil make one layer."""
        is_weak_above = np.tril(self.net_limits < SOCKET_SHARE * self.net_limits[:, None])
        self.socket_tops = np.maximum(self.layer_tops, np.where(is_weak_above, self.bases, 0.0).max(axis=1))
        """A slice's bearing layer also ends at ground with under half its p_L*, whatever the log calls it."""

    def with_soil(self, soil: Soil) -> PileGround:
        """The same layers and pressures, as if they were all of this soil."""
        other = copy.copy(self)
        other.slices = [one._replace(soil=soil) for one in self.slices]
        return other

    def weakened(self, share: float) -> PileGround:
        """The same layers, with this share of their limit pressures."""
        other = copy.copy(self)
        other.net_limits, other.gross_limits = share * self.net_limits, share * self.gross_limits
        return other

    def soil_under(self, depth: float) -> Soil:
        return self.slices[int(self.index_under(np.array(depth)))].soil

    def index_under(self, depths: Array) -> Array:
        return np.searchsorted(self.tops, depths + SLIVER, side="right") - 1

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

    def by_family(self, value_of: Callable[[Family], float]) -> Array:
        """A value for each slice, by the family of its soil. Peat and fill have NaN."""
        known = {soil: value_of(FAMILIES[soil]) for soil in {one.soil for one in self.slices} if soil in FAMILIES}
        return np.array([known.get(one.soil, math.nan) for one in self.slices])


def head_depth(profile: GroundProfile, case: PileCase) -> float:
    """The depth (m) of the cut-off below the ground at the boring."""
    if case.cut_off_level is None:
        return case.cut_off_depth or 0.0
    if profile.boring.ground_level is None:
        raise CalculationError(tr("The boring has no ground level, so give the cut-off as a depth."))
    depth = round(profile.boring.ground_level - case.cut_off_level, 9)
    if abs(depth) > LONGEST:
        raise CalculationError(
            tr("The cut-off is {distance:.0f} m from the ground. Check its level.", distance=abs(depth))
        )
    return depth


def _gross_limit(profile: GroundProfile, layer: Layer) -> float:
    result = layer.result
    if result and result.limit_pressure is not None:
        return result.limit_pressure
    if result and result.at_rest_pressure is not None:
        return layer.value + result.at_rest_pressure
    return layer.value + at_rest_pressure(profile.boring, layer.test_depth or 0.0, profile.assumptions)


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
