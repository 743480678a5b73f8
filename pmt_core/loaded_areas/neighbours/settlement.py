"""The settlement that other loads give to a foundation, by the sum down its own ground."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...ground.profile import GroundProfile
from ...ground.weighing import TENTH
from ...notice import Notice
from ...site.plan.positions import Array
from ..compression import UNNOTICED, Compressibility, GroundSum, stop_notices, sum_down
from ..stress import LoadedEdges
from .neighbourhood import Neighbourhood, Seen

MOST_NAMED = 5
LEAST_NAMED_SHARE = 0.02


@dataclass(frozen=True, eq=False)
class NeighbourSum:
    """At one point, on one profile. Settlements are in m."""

    others: OtherLoads
    point: Array
    ground: GroundSum

    @property
    def value(self) -> float | None:
        """None where the ground fails under the other loads."""
        found = self.ground.settlement
        return None if found is None else max(0.0, found)

    @property
    def safety(self) -> float:
        return self.ground.safety

    @cached_property
    def shares(self) -> dict[str, float]:
        """Each load's share of the sum, by name. Those that are lumped are left out."""
        layers, total = self.ground.layers, self.ground.compression
        if total < UNNOTICED / 100:
            return {}
        edges, loads = self.others.seen_from(self.point)
        depths = np.array([layers[0].top, *(one.base for one in layers)])
        rates = np.array([one.alpha / one.modulus for one in layers])
        found: dict[str, float] = {}
        for index in np.unique(loads[loads >= 0]):
            name = self.others.neighbourhood.loads[index].name
            own = _in_layers(edges.only(loads == index), self.point, depths) @ rates
            found[name] = found.get(name, 0.0) + float(own) / total
        return found

    @property
    def main_names(self) -> str | None:
        named = main_shares(self.shares)
        return ", ".join(f"{name} ({100 * share:.0f} %)" for name, share in named) or None

    def notices_beside(self, own: float | None, limit: float | None) -> list[Notice]:
        """For a foundation that settles by `own` under its own load. `limit` is for the whole settlement."""
        return [*self.others.notices, *self.ground_notices(own, limit)]

    def ground_notices(self, own: float | None, limit: float | None) -> list[Notice]:
        """What is said of the ground is passed on only if the sum is a tenth of the whole."""
        if (value := self.value) is None:
            return [
                Notice.doubt(
                    "fails_under_neighbours", "The ground here fails under the other loads, so there is no settlement."
                )
            ]
        ground, whole = self.ground, value + (own or 0.0)
        notices = list(ground.notices) if value >= max(UNNOTICED, TENTH * whole) else []
        if self.others.neighbourhood.substratum is None:
            turns = limit is not None and whole <= limit < whole + ground.below and ground.below >= UNNOTICED
            notices += stop_notices(ground.base, ground.stress_left, ground.below, whole, turns)
        return notices


@dataclass(frozen=True, eq=False)
class OtherLoads:
    """All the loads of a neighbourhood but one foundation's own."""

    neighbourhood: Neighbourhood
    owner: int | None
    shape: BaseGeometry
    points: Array
    """The foundation settles as the worst of these. The first is its centre."""
    clearance: float = 0.0
    """Its half-width (m)."""
    _sums: dict[tuple[int, float, float | None], NeighbourSum] = field(default_factory=dict, repr=False)

    @property
    def counts_footings(self) -> bool:
        return self.neighbourhood.has_footings

    @cached_property
    def notices(self) -> list[Notice]:
        return self.neighbourhood.notices_at(self.shape, self.owner, self.clearance)

    def seen_from(self, point: Array, with_heave: bool = False) -> Seen:
        return self.neighbourhood.seen_from(point, self.owner, self.clearance, with_heave)

    def settlement_on(self, profile: GroundProfile, depth: float, alpha: float | None = None) -> NeighbourSum:
        """Of the ground under a base at this depth (m). `alpha` is the engineer's own. Unloading is left out."""
        if (key := (id(profile), depth, alpha)) not in self._sums:
            worst = self.scanned(self.points, [(profile, 1.0)], depth).argmax() if len(self.points) > 1 else 0
            self._sums[key] = self.sum_at(self.points[worst], profile, depth, alpha)
        return self._sums[key]

    def sum_at(
        self, point: Array, profile: GroundProfile, depth: float, alpha: float | None = None, with_heave: bool = False
    ) -> NeighbourSum:
        edges, place = self.seen_from(point, with_heave).edges, point[None, :]
        pressure = float(edges.stresses(place, np.array([depth]))[0, 0])
        found = sum_down(
            profile, lambda to: edges.stress_integrals(place, to)[0], pressure, depth, self.neighbourhood.substratum
        )
        if alpha is not None:
            below = found.below * alpha / float(Compressibility.of(profile).alphas[-1])
            found = replace(found, layers=tuple(one._replace(alpha=alpha) for one in found.layers), below=below)
        return NeighbourSum(self, point, found)

    def scanned(
        self, points: Array, grounds: Sequence[tuple[GroundProfile, float]], depth: float, with_heave: bool = False
    ) -> Array:
        """A quick compression at each point, on the weighted mean of some profiles, to find where to make the sum."""
        substratum = self.neighbourhood.substratum
        each = [(Compressibility.of(profile), weight) for profile, weight in grounds]
        bases = [max(depth, one.tested_depth if substratum is None else substratum) for one, _ in each]
        depths = depth + np.append(0.0, np.geomspace(0.25, max(0.5, max(bases) - depth), 16))
        loading, reloading = np.zeros((2, len(depths) - 1))
        for (ground, weight), base in zip(each, bases):
            loading += weight * np.diff(ground.loading(np.minimum(depths, base))) / np.diff(depths)
            reloading += weight * np.diff(ground.reloading(np.minimum(depths, base))) / np.diff(depths)
        added = np.array([_in_layers(self.seen_from(one, with_heave).edges, one, depths) for one in points])
        added = added.reshape(len(points), len(loading))
        return np.where(added > 0, added * loading, added * reloading).sum(axis=1)


def main_shares(shares: dict[str, float]) -> list[tuple[str, float]]:
    ranked = sorted(shares.items(), key=lambda item: (-round(item[1], 6), item[0]))
    return [(name, share) for name, share in ranked[:MOST_NAMED] if share >= LEAST_NAMED_SHARE]


def _in_layers(edges: LoadedEdges, point: Array, depths: Array) -> Array:
    """Δσ·Δz (kPa·m) between each depth and the next."""
    return np.diff(edges.stress_integrals(point[None, :], depths)[0])
