"""The borings of a site, and the settlement that they give to a structure that stands anywhere among them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely.wkb
from scipy.spatial import cKDTree
from shapely.geometry import MultiPoint, Point
from shapely.geometry.base import BaseGeometry

from ..design.footings.footing import Footing
from ..errors import CalculationError
from ..ground.profile import GroundProfile
from ..ground.set_aside import set_aside_notices
from ..ground.slices import Measure
from ..language import tr
from ..notice import Names, Notice, WithNotices
from ..site.differential import SPAN
from ..site.geostatistics.kriging import Kriging
from ..site.geostatistics.plausible import Plausible
from ..site.geostatistics.surface import fit_surface
from ..site.geostatistics.survey import COINCIDENT, Observation, Survey, gather
from ..site.mapping.variability import gaussian_weights
from ..site.plan.frame import Frame
from ..site.plan.positions import Array, spacing
from ..site.specific_settlement import SpecificSettlement, specific_settlement, specific_value
from ..text import listed, significant
from .boring_footing import BoringFooting, BoringSettlement, net_pressure_on, removed_stress

BANDWIDTH_PER_SPACING = 0.5
"""Narrower than the variability map's, so that a verdict rests on the ground near the building."""
FAR = 50.0
"""A structure is in doubt if any part of it is further (m) from a boring."""
OUT_OF_REACH = 100.0
"""One that lies wholly further (m) outside the borings is not assessed."""
LEAST_WEIGHT = 1e-6
NEGLIGIBLE_SHARE = 0.05
"""The notices of the borings that together count for less are not passed on."""


@dataclass(frozen=True, eq=False)
class SpecificSettlements(WithNotices):
    """The specific settlement of every boring, at one founding depth."""

    settlements: tuple[SpecificSettlement, ...]
    values: Array
    kriging: Kriging | None = None
    """It interpolates the logarithm of the values. None where the borings span no area."""
    notices: tuple[Notice, ...] = ()
    """Those of the variogram's fit."""
    plausible: Plausible | None = None


class ExploredGround:
    """The borings that have a position and a modulus. One is enough, and they may stand on a line."""

    def __init__(self, profiles: Sequence[GroundProfile], system: str, bandwidth: float | None = None) -> None:
        placed = [(one, one.boring.position) for one in profiles if one.boring.position]
        usable = [(one, point) for one, point in placed if Measure.MODULUS.layers(one)]
        if not usable:
            raise CalculationError(
                tr("No boring has both a position and a usable modulus. Place the borings, and read the tests' flags.")
            )
        if bandwidth is not None and not 0 < bandwidth < math.inf:
            raise CalculationError(
                tr("The bandwidth must be above zero. Leave it empty to follow the borings' spacing.")
            )
        self.profiles = [one for one, _ in usable]
        self.names = [one.boring.name for one in self.profiles]
        self.left_out = [one.boring.name for one in profiles if one.boring.name not in self.names]
        points = [point for _, point in usable]
        self.frame = Frame.around(points, system)
        self.positions = self.frame.to_local(np.array(points, dtype=float))
        self.tree = cKDTree(self.positions)
        self._hull = MultiPoint(self.positions.tolist()).convex_hull
        self._without_modulus = {
            one.boring.name: self.frame.to_local(np.array([point]))
            for one, point in placed
            if not Measure.MODULUS.layers(one)
        }
        self._survey: Survey | None
        try:
            self._survey = gather(list(map(Observation, self.names, points, [1.0] * len(points))), system)
            apart = spacing(self._survey.distinct_positions)
        except CalculationError:
            self._survey, apart = None, _spacing_on_a_line(self.positions)
        self.bandwidth = bandwidth or BANDWIDTH_PER_SPACING * apart
        self._by_depth: dict[float, SpecificSettlements] = {}
        self._footings: dict[tuple[int, Footing], BoringFooting] = {}
        self._settlements: dict[tuple[int, Footing, float], BoringSettlement] = {}

    @property
    def spans_an_area(self) -> bool:
        return self._survey is not None

    def local_shape(self, outline: bytes | None) -> BaseGeometry:
        return self.frame.shape_to_local(shapely.wkb.loads(outline))

    def specific_settlements(self, depth: float) -> SpecificSettlements:
        if depth not in self._by_depth:
            settlements = tuple(specific_settlement(profile, depth) for profile in self.profiles)
            found = SpecificSettlements(settlements, np.array([one.value for one in settlements]))
            if self._survey is not None:
                surface = fit_surface(replace(self._survey, values=found.values))
                if surface.fit and isinstance(surface.interpolator, Kriging):
                    found = replace(
                        found, kriging=surface.interpolator, notices=surface.fit.notices, plausible=surface.plausible
                    )
            self._by_depth[depth] = found
        return self._by_depth[depth]

    def specific_value(self, index: int, depth: float) -> float:
        """One boring's specific settlement (m), with no notices and no map."""
        profile = self.profiles[index]
        return profile.remembered((specific_value, depth), lambda: specific_value(profile, depth))

    def kriged_settlement(self, node: Array, footing: Footing, pressure: float) -> float | None:
        """The median, from the logarithm of the footing's settlement at every boring and the variogram of w_s."""
        specific = self.specific_settlements(footing.depth).kriging
        if specific is None or self._survey is None:
            return None
        logarithms = np.log([self.settlement(one, footing, pressure).value for one in range(len(self.names))])
        kriging = Kriging(specific.positions, self._survey.mean_by_place(logarithms), specific.variogram)
        return math.exp(kriging.value_at(node)[0])

    def settlement(self, index: int, footing: Footing, pressure: float) -> BoringSettlement:
        """The settlement of a footing at one boring, under a gross pressure (kPa)."""
        if (key := (index, footing, pressure)) not in self._settlements:
            net_pressure = net_pressure_on(self.profiles[index], footing, pressure)
            if (index, footing) not in self._footings:
                self._footings[index, footing] = BoringFooting(self.profiles[index], footing)
            self._settlements[key] = BoringSettlement(self._footings[index, footing], net_pressure)
        return self._settlements[key]

    def refuse_if_crushed(self, borings: Iterable[int], footing: Footing, pressure: float) -> None:
        found = {self.names[one]: self.settlement(one, footing, pressure) for one in borings}
        if names := [name for name, one in found.items() if one.footing.is_crushed(one.net_pressure)]:
            raise CalculationError(
                tr(
                    "At {names}, the pressure exceeds the ultimate capacity of a thin soft layer, so there is no "
                    "settlement.",
                    names=listed(names),
                )
            )

    def removed_stress(self, index: int, depth: float) -> float:
        return removed_stress(self.profiles[index], depth)

    def weights(self, nodes: Array) -> Array:
        """The borings' weights in the local variability index, averaged over the nodes. They sum to one."""
        weights = gaussian_weights(nodes, self.positions, self.bandwidth).mean(axis=0)
        weights[weights < LEAST_WEIGHT] = 0
        return weights / weights.sum()

    def borings_at(self, footprint: BaseGeometry) -> list[int]:
        """The borings that lie within half a span of the footprint."""
        return [index for index, at in enumerate(self.positions.tolist()) if footprint.distance(Point(at)) <= SPAN / 2]

    def position_notices(self, shape: BaseGeometry, nodes: Array) -> list[Notice]:
        """Doubts about a structure that the borings do not surround. One that is out of their reach is refused."""
        if (gap := shape.distance(self._hull)) > OUT_OF_REACH:
            raise CalculationError(
                tr(
                    "It lies {gap} m outside the surveyed ground. Drill there, or check its position.",
                    gap=significant(gap),
                )
            )
        notices = []
        rim = shape.convex_hull
        corners = MultiPoint(list(getattr(rim, "exterior", rim).coords)).geoms
        if (beyond := max(corner.distance(self._hull) for corner in corners)) > SPAN:
            notices.append(
                Notice.doubt(
                    "outside_surveyed_ground",
                    "It reaches {distance:.0f} m outside the surveyed ground.",
                    distance=beyond,
                )
            )
        if (furthest := self.tree.query(nodes)[0].max()) > FAR:
            notices.append(
                Notice.doubt(
                    "far_from_borings", "It reaches {distance:.0f} m from the nearest boring.", distance=furthest
                )
            )
        near = cKDTree(nodes)
        if unusable := [name for name, at in self._without_modulus.items() if near.query(at)[0][0] < self.bandwidth]:
            notices.append(
                Notice.doubt(
                    "nearby_boring_unusable",
                    "{names}: Nearby, but left out for lack of a usable modulus.",
                    names=Names(unusable),
                )
            )
        return notices

    def by_boring(self, found: Iterable[tuple[int, Iterable[Notice]]]) -> list[Notice]:
        """Each notice once, after the names of the borings that give it. What was set aside at them is added."""
        alike: dict[str, list[tuple[str, Notice]]] = defaultdict(list)
        for index, own in found:
            for notice in (*set_aside_notices(self.profiles[index].boring), *own):
                alike[str(notice)].append((self.names[index], notice))
        return [
            max((notice for _, notice in group), key=lambda one: one.severity).about(*dict(group))
            for group in alike.values()
        ]


def main_borings(shares: Array) -> list[int]:
    """The borings that together have all but a negligible share, the greatest first."""
    order = np.argsort(-shares, kind="stable")
    remaining = np.cumsum(shares[order][::-1])[::-1]
    return [int(index) for index in order[remaining > NEGLIGIBLE_SHARE]]


def _spacing_on_a_line(positions: Array) -> float:
    """The median gap between successive places. With a single place, any length gives the same weights."""
    along = positions[positions[:, np.ptp(positions, axis=0).argmax()].argsort()]
    gaps = np.linalg.norm(np.diff(along, axis=0), axis=1)
    return float(np.median(gaps[gaps > COINCIDENT])) if (gaps > COINCIDENT).any() else FAR
