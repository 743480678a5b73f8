"""What the other loads add to the settlement of a support, and to the differential settlement of a building."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..errors import CalculationError
from ..language import tr
from ..loaded_areas.loads import GREATEST_PRESSURE
from ..loaded_areas.neighbour_plans import footing_load, footprint_of, points_over
from ..loaded_areas.neighbour_settlement import NeighbourSum, OtherLoads, named_shares
from ..loaded_areas.neighbourhood import Neighbourhood, NeighbourLoad, UnknownLoad
from ..notice import Notice
from ..site.differential import SPAN
from ..site.plan.positions import Array
from ..site.plan.sampling import footprint_sides, spread_over
from .explored import ExploredGround, main_borings
from .structure import Structure

RAFT_SHARE = 0.8
"""A footing that is this share of its building's width is a raft."""
EDGE_POINTS, INNER_POINTS = 40, 25


@dataclass(frozen=True)
class AddedSettlement:
    """In m."""

    value: float
    """Without any heave. For a building, it is the mean over the footprint."""
    with_heave: float
    main_names: str | None
    notices: tuple[Notice, ...]
    difference: float = 0.0
    """Over 10 m of a building's footprint, before its rigidity is counted."""


def structure_loads(
    ground: ExploredGround, structures: Sequence[Structure], are_buildings: bool
) -> tuple[list[NeighbourLoad], list[UnknownLoad]]:
    loads, unknown = [], []
    for index, structure in enumerate(structures):
        shape = None
        try:
            shape = ground.local_shape(structure.outline) if structure.outline else None
            structure.check()
            loads.append((_building_load if are_buildings else _support_load)(ground, structure, index, shape))
        except CalculationError:
            is_placed = shape is not None and not shape.is_empty and np.isfinite(shape.bounds).all()
            unknown.append(UnknownLoad(structure.name, shape if is_placed else None, index))
    return loads, unknown


def added_to_support(
    ground: ExploredGround, around: Neighbourhood, index: int, support: Structure, weights: Array, own: float
) -> AddedSettlement:
    """At its centre. `weights` are those of the borings, and `own` (m) is its settlement under its own load."""
    centre = ground.local_shape(support.outline).centroid
    others = OtherLoads(around, index, centre, np.array(centre.coords), (support.width or 0.0) / 2)
    place = _OnBorings(ground, others, weights, support.depth)
    sums = place.sums(others.points[0])
    value = place.mean(sums)
    with_heave = place.mean(place.sums(others.points[0], True)) if around.unloads else value
    return AddedSettlement(value, with_heave, place.main_names(sums), place.notices(sums, own))


def added_to_building(
    ground: ExploredGround, around: Neighbourhood, index: int, building: Structure, weights: Array, own: float
) -> AddedSettlement:
    """The difference is the worst of any two points, scaled to 10 m if they are further apart, with or without heave."""
    footprint = _footprint(ground.local_shape(building.outline))
    inner, shares = spread_over(footprint, INNER_POINTS)
    points = np.vstack([inner, points_over(footprint, EDGE_POINTS)])
    place = _OnBorings(ground, OtherLoads(around, index, footprint, points), weights, building.depth)
    scales = SPAN / np.maximum(np.linalg.norm(points[:, None] - points, axis=2), SPAN)
    scans = {heave: place.scanned(heave) for heave in {False, around.unloads}}
    differences = []
    for heave, scan in scans.items():
        ends = np.unravel_index((scales * (scan[:, None] - scan)).argmax(), scales.shape)
        high, low = (place.mean(place.sums(points[end], heave)) for end in ends)
        differences.append(float(scales[ends] * abs(high - low)))
    scan = scans[False]
    sums = place.sums(points[scan.argmax()])
    mean = place.mean(sums) * float(shares @ scan[: len(inner)] / scan.max()) if scan.max() > 0 else 0.0
    return AddedSettlement(max(0.0, mean), mean, place.main_names(sums), place.notices(sums, own), max(differences))


class _OnBorings:
    """The sum on the weighted mean of the borings that count."""

    def __init__(self, ground: ExploredGround, others: OtherLoads, weights: Array, depth: float) -> None:
        self._ground, self._others, self._depth = ground, others, depth
        self._borings = main_borings(weights)
        self._weights = weights[self._borings] / weights[self._borings].sum()
        self._profiles = [ground.profiles[one] for one in self._borings]

    def scanned(self, with_heave: bool) -> Array:
        return self._others.scanned(list(zip(self._profiles, self._weights)), self._depth, with_heave)

    def sums(self, point: Array, with_heave: bool = False) -> list[NeighbourSum]:
        return [self._others.sum_at(point, one, self._depth, None, with_heave) for one in self._profiles]

    def mean(self, sums: Sequence[NeighbourSum]) -> float:
        values = [one.ground.settlement for one in sums]
        if None in values:
            raise CalculationError(tr("The ground here fails under the other loads, so there is no settlement."))
        return float(self._weights @ np.array(values))

    def main_names(self, sums: Sequence[NeighbourSum]) -> str | None:
        """On the boring that counts most."""
        return named_shares(sums[0].shares)

    def notices(self, sums: Sequence[NeighbourSum], own: float) -> tuple[Notice, ...]:
        """Of the ground, each kind is said once, for the boring that counts most among those that give it."""
        found: dict[str, Notice] = {}
        for boring, one in zip(self._borings, sums):
            for notice in one.ground_notices(own, None):
                if notice.code not in found or notice.severity > found[notice.code].severity:
                    found[notice.code] = notice.about(self._ground.names[boring])
        return (*self._others.notices, *found.values())


def _net_pressure(ground: ExploredGround, structure: Structure, shape: BaseGeometry) -> float:
    footing, pressure = structure.loaded_footing()
    centre = np.array(shape.centroid.coords)
    if not np.isfinite(centre).all() or not 0 < pressure <= GREATEST_PRESSURE:
        raise CalculationError(structure.name)
    return pressure - ground.removed_stress(int(ground.tree.query(centre[0])[1]), footing.depth)


def _support_load(ground: ExploredGround, support: Structure, index: int, shape: BaseGeometry) -> NeighbourLoad:
    if (pressure := _net_pressure(ground, support, shape)) <= 0:
        raise CalculationError(support.name)
    return footing_load(support.name, index, shape, support.loaded_footing()[0], pressure)


def _building_load(ground: ExploredGround, building: Structure, index: int, shape: BaseGeometry) -> NeighbourLoad:
    """The pressure under a footing says nothing of a building's weight, unless that footing is a raft."""
    footprint, pressure = _footprint(shape), building.mean_pressure
    if pressure is None and (building.width or 0.0) >= RAFT_SHARE * footprint_sides(footprint)[0]:
        pressure = _net_pressure(ground, building, footprint)
    if pressure is None or not abs(pressure) <= GREATEST_PRESSURE or not building.depth >= 0:
        raise CalculationError(building.name)
    return NeighbourLoad(building.name, ((footprint, pressure),), building.depth, None, index)


def _footprint(shape: BaseGeometry) -> BaseGeometry:
    if (footprint := footprint_of(shape)) is None:
        raise CalculationError(tr("Its outline encloses no area."))
    return footprint
