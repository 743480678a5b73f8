"""What the other loads add to the settlement of a support, and to the differential settlement of a building."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import shapely.wkb
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from ..errors import CalculationError, arithmetic_guarded
from ..ground.profile import GroundProfile
from ..ground.weighing import TENTH
from ..language import tr
from ..loaded_areas.loads import GREATEST_PRESSURE
from ..loaded_areas.neighbours.neighbourhood import Neighbourhood, NeighbourLoad, UnknownLoad
from ..loaded_areas.neighbours.plans import footing_load, footprint_of, points_over
from ..loaded_areas.neighbours.settlement import NeighbourSum, OtherLoads
from ..notice import Notice
from ..progress import SILENT, Progress
from ..site.differential import SPAN
from ..site.geostatistics.survey import COINCIDENT
from ..site.plan.frame import Frame
from ..site.plan.positions import Array
from ..site.plan.sampling import footprint_sides, spread_over, support_grid
from .boring_footing import net_pressure_on
from .explored import ExploredGround, main_borings
from .structure import FromOthers, Structure

RAFT_SHARE = 0.8
"""A footing that is this share of its building's width is a raft."""
EDGE_POINTS, INNER_POINTS = 40, 25
Grounds = list[tuple[GroundProfile, float]]
"""Profiles with their weights, the greatest first."""


class Structures:
    """The supports or the buildings of one layer, each on its own ground."""

    def __init__(self, structures: Sequence[Structure], ground: ExploredGround | Frame, reach: float | None) -> None:
        """A support's own borings are within `reach` (m). Buildings have None."""
        self._structures, self._reach = structures, reach
        self._explored = None if isinstance(ground, Frame) else ground
        self.frame = ground if isinstance(ground, Frame) else ground.frame
        self._shapes = list(map(self._shape, structures))

    def as_loads(self) -> tuple[list[NeighbourLoad], list[UnknownLoad]]:
        loads, unknown = [], []
        for index, (structure, shape) in enumerate(zip(self._structures, self._shapes)):
            try:
                structure.check()
                load = None if shape is None else self._load(index, structure, shape)
            except CalculationError:
                load = None
            loads += [load] if load else []
            unknown += [] if load else [UnknownLoad(structure.name, shape, index)]
        return loads, unknown

    def among(self, around: Neighbourhood, progress: Progress = SILENT) -> list[Structure]:
        """Each with what the other loads add, or with the reason why that is not known."""
        found = []
        for index, (structure, shape) in enumerate(zip(progress.over(self._structures), self._shapes)):
            if structure.faults or structure.outline is None:
                found.append(structure)
                continue
            try:
                with arithmetic_guarded():
                    found.append(replace(structure, from_others=self._added(around, index, structure, shape)))
            except CalculationError as error:
                found.append(replace(structure, faults=(str(error),)))
        return found

    def _added(self, around: Neighbourhood, index: int, structure: Structure, shape: BaseGeometry | None) -> FromOthers:
        if shape is None or not (grounds := self._grounds(structure, shape)):
            raise CalculationError(tr("No ground is known here, so the other loads cannot be counted."))
        if self._reach is None:
            return _on_building(around, index, _footprint(shape), grounds, structure.depth)
        centre = shape.centroid
        others = OtherLoads(around, index, centre, np.array(centre.coords), (structure.width or 0.0) / 2)
        place = _Place(others, grounds, structure.depth)
        sums = place.sums(others.points[0])
        with_heave = place.mean(place.sums(others.points[0], True) if around.unloads else sums)
        return FromOthers(place.mean(sums), with_heave, 0.0, sums[0].main_names, partial(place.notices, sums))

    def _shape(self, structure: Structure) -> BaseGeometry | None:
        try:
            shape = self.frame.shape_to_local(shapely.wkb.loads(structure.outline)) if structure.outline else None
        except CalculationError:
            return None
        return shape if shape and np.isfinite(shape.bounds).all() else None

    def _grounds(self, structure: Structure, shape: BaseGeometry) -> Grounds:
        """Those that give its own settlement."""
        if structure.profile is not None or (explored := self._explored) is None:
            return [(structure.profile, 1.0)] if structure.profile else []
        centre = np.array(shape.centroid.coords)
        if self._reach is None:
            weights = explored.weights(support_grid(_footprint(shape)).nodes)
        elif (distance := explored.tree.query(centre[0])[0]) > self._reach and explored.spans_an_area:
            weights = explored.weights(centre)
        else:
            own = explored.tree.query_ball_point(centre[0], max(self._reach, distance + COINCIDENT))
            weights = np.bincount(own, minlength=len(explored.profiles)) / len(own)
        main = main_borings(weights)
        return [(explored.profiles[one], weights[one] / weights[main].sum()) for one in main]

    def _load(self, index: int, structure: Structure, shape: BaseGeometry) -> NeighbourLoad | None:
        """The pressure under a footing says nothing of a building's weight, unless that footing is a raft."""
        if self._reach is not None:
            pressure = self._net_pressure(structure, shape)
            return footing_load(structure.name, index, shape, structure.loaded_footing()[0], pressure)
        footprint, mean = _footprint(shape), structure.mean_pressure
        if mean is None and (structure.width or 0.0) >= RAFT_SHARE * footprint_sides(footprint)[0]:
            mean = self._net_pressure(structure, shape)
        if mean is None or not abs(mean) <= GREATEST_PRESSURE or structure.depth < 0:
            return None
        return NeighbourLoad(structure.name, ((footprint, mean),), structure.depth, None, index)

    def _net_pressure(self, structure: Structure, shape: BaseGeometry) -> float:
        if not (grounds := self._grounds(structure, shape)):
            raise CalculationError(tr("No ground is known here, so the other loads cannot be counted."))
        return sum(weight * net_pressure_on(profile, *structure.loaded_footing()) for profile, weight in grounds)


def _on_building(around: Neighbourhood, index: int, footprint: BaseGeometry, on: Grounds, depth: float) -> FromOthers:
    """The difference is the worst of any two points, with or without heave, scaled to 10 m if further apart."""
    inner, shares = spread_over(footprint, INNER_POINTS)
    rim = points_over(footprint, EDGE_POINTS)
    points = np.vstack([inner, rim])
    place = _Place(OtherLoads(around, index, footprint, points), on, depth)
    scans, differences = {heave: place.scanned(points, heave) for heave in {False, around.unloads}}, [0.0]
    for heave, scan in scans.items():
        # The settlement is steepest beside a load, so a whole span is tried from the points that move most and least.
        ends = points[[scan.argmax(), scan.argmin()]]
        tried = np.vstack([points, *(_span_ends(end, footprint) for end in ends)])
        scan = np.append(scan, place.scanned(tried[len(points) :], heave))
        scales = SPAN / np.maximum(np.linalg.norm(tried[:, None] - tried, axis=2), SPAN)
        worst = np.unravel_index((scales * (scan[:, None] - scan)).argmax(), scales.shape)
        high, low = (place.mean(place.sums(tried[end], heave)) for end in worst)
        differences.append(float(scales[worst] * abs(high - low)))
    scan = scans[False]
    sums = place.sums(points[scan.argmax()])
    mean = place.mean(sums) * float(shares @ scan[: len(inner)] / scan.max()) if scan.max() > 0 else 0.0

    def notices(own: float) -> list[Notice]:
        """Loads that hardly reach the tested ground settle the deep ground almost evenly, which harms no building."""
        return place.notices(sums, own) if place.mean(sums) >= TENTH * own else place.others.notices

    return FromOthers(max(0.0, mean), mean, max(differences), sums[0].main_names, notices)


def _span_ends(start: Array, footprint: BaseGeometry) -> Array:
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    ends = start + SPAN * np.column_stack([np.cos(angles), np.sin(angles)])
    return ends[[footprint.distance(Point(*end)) < 1e-6 for end in ends]]


class _Place:
    """The sum on the weighted mean of some profiles."""

    def __init__(self, others: OtherLoads, grounds: Grounds, depth: float) -> None:
        self.others, self._grounds, self._depth = others, grounds, depth

    def scanned(self, points: Array, with_heave: bool) -> Array:
        return self.others.scanned(points, self._grounds, self._depth, with_heave)

    def sums(self, point: Array, with_heave: bool = False) -> list[NeighbourSum]:
        return [self.others.sum_at(point, one, self._depth, None, with_heave) for one, _ in self._grounds]

    def mean(self, sums: Sequence[NeighbourSum]) -> float:
        values = [one.ground.settlement for one in sums]
        if None in values:
            raise CalculationError(tr("The ground here fails under the other loads, so there is no settlement."))
        return float(np.array(values) @ [weight for _, weight in self._grounds])

    def notices(self, sums: Sequence[NeighbourSum], own: float) -> list[Notice]:
        """Those of the ground come from the profile that counts most."""
        return [
            *self.others.notices,
            *(one.about(sums[0].ground.profile.boring.name) for one in sums[0].ground_notices(own, None)),
        ]


def _footprint(shape: BaseGeometry) -> BaseGeometry:
    if (footprint := footprint_of(shape)) is None:
        raise CalculationError(tr("Its outline encloses no area."))
    return footprint
