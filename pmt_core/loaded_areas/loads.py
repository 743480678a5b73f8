"""Slabs, fills and excavations, as uniform pressures on polygons."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from ..design.limits import require
from ..errors import CalculationError
from ..language import tr
from ..notice import Notice
from ..quantities import loaded_areas as a
from ..site.plan.shapes import polygons, united
from .stress import LoadedEdges

STEPS = 12
"""A side slope is a stair of so many steps."""
TOUCHING = 0.01
"""Earthworks whose outlines are this near (m) are one, and have no slope between them."""
LEAST_AREA = 0.01  # m²
GREATEST_PRESSURE = 1e4  # kPa
GREATEST_HEIGHT = 100.0  # m
USUAL_UNIT_WEIGHT = 20.0  # kN/m³
UNIT_WEIGHTS = (0.1, 30.0)
_CHORDS_PER_CORNER = 3


@dataclass(frozen=True, eq=False)
class Load:
    """In local metres, kPa and kN/m³. It may have both a height and a pressure, as a slab on its platform has."""

    name: str
    shape: BaseGeometry
    """Valid polygons: the slab, the crest of a fill or the floor of an excavation. Side slopes lie outside it."""
    pressure: float | None = None
    height: float | None = None
    """Negative for an excavation."""
    side_slope: float = 0.0
    """Horizontal for 1 vertical."""
    unit_weight: float = USUAL_UNIT_WEIGHT
    notices: tuple[Notice, ...] = ()

    def __post_init__(self) -> None:
        if self.shape.area < LEAST_AREA:
            raise CalculationError(tr("The load has no area. Draw it as a polygon, in the right coordinate system."))
        if self.pressure is None and self.height is None:
            raise CalculationError(tr("The load has neither a pressure nor a height. Give it one of them."))
        require(a.PRESSURE, self.pressure, -GREATEST_PRESSURE, GREATEST_PRESSURE, optional=True)
        require(a.HEIGHT, self.height, -GREATEST_HEIGHT, GREATEST_HEIGHT, optional=True)
        require(a.SIDE_SLOPE, self.side_slope, 0, 20)
        require(a.UNIT_WEIGHT, self.unit_weight, *UNIT_WEIGHTS)

    @property
    def net_pressure(self) -> float:
        return (self.pressure or 0.0) + (self.height or 0.0) * self.unit_weight


class Area(NamedTuple):
    """A uniform pressure (kPa), which is negative where the ground is unloaded."""

    shape: BaseGeometry
    pressure: float
    dug: float = 0.0
    """The thickness (m) of the ground that is taken away."""
    ramp: float = 0.0
    """The width (m) of the side slope of which it is one step."""


def areas_of(loads: Sequence[Load]) -> list[Area]:
    """Loads that overlap add. Those that only touch are one body, and its side slopes lie round the whole."""
    areas = []
    for pressure, alike in _grouped([load for load in loads if load.pressure], lambda load: load.pressure):
        areas += [Area(_joined(body), pressure) for body in _bodies(alike)]
    earthworks = [load for load in loads if load.height]
    for (sign, weight), alike in _grouped(earthworks, lambda load: (np.sign(load.height or 0.0), load.unit_weight)):
        for body in _bodies(alike):
            ramps = [load.side_slope * _size(load) for load in body]
            blocks = _steps(body) if any(ramps) else ((_joined(own), size) for size, own in _grouped(body, _size))
            areas += [Area(shape, sign * weight * size, size * (sign < 0), min(ramps)) for shape, size in blocks]
    return areas


def edges_of(areas: Sequence[Area]) -> LoadedEdges:
    """All on the surface. In an excavation, the caller counts their depths from its floor."""
    return LoadedEdges.of((area.shape, area.pressure, 0.0) for area in areas)


def grown(shape: BaseGeometry, distance: float) -> BaseGeometry:
    """With round corners, as a slope has. GEOS can fail to make sharp ones."""
    return polygons(shape.buffer(distance, _CHORDS_PER_CORNER))


def _size(load: Load) -> float:
    return abs(load.height or 0.0)


def _bodies(loads: Sequence[Load]) -> Iterator[list[Load]]:
    """Groups that touch. A load that lies on another of its group is left for a group of its own."""
    if len(loads) == 1:
        yield list(loads)
        return
    bounds = np.array([load.shape.bounds for load in loads])
    is_before = (bounds[:, None, :2] <= bounds[None, :, 2:] + TOUCHING).all(axis=2)
    touches, overlaps = np.zeros_like(is_before), np.zeros_like(is_before)
    for first, second in np.argwhere(np.triu(is_before & is_before.T, 1)):
        one, other = loads[first].shape, loads[second].shape
        if one.distance(other) <= TOUCHING:
            common = one.intersection(other)
            is_on = common.area > 0 and not common.buffer(-TOUCHING).is_empty
            (overlaps if is_on else touches)[[first, second], [second, first]] = True
    waiting = sorted(range(len(loads)), key=lambda index: -loads[index].shape.area)
    while waiting:
        tier: list[int] = []
        for index in waiting:
            if not overlaps[index, tier].any():
                tier.append(index)
        waiting = [index for index in waiting if index not in tier]
        count, labels = connected_components(touches[np.ix_(tier, tier)])
        yield from ([loads[index] for index, own in zip(tier, labels) if own == label] for label in range(count))


def _steps(body: Sequence[Load]) -> Iterator[tuple[BaseGeometry, float]]:
    """Horizontal slices of the body, each with its outline at half its thickness (m)."""
    crests = {key: _joined(alike) for key, alike in _grouped(body, lambda load: (_size(load), load.side_slope))}
    heights = sorted({0.0, *(height for height, _ in crests)})
    for lower, upper in zip(heights, heights[1:]):
        count = math.ceil(STEPS * (upper - lower) / heights[-1] - 1e-9) or 1
        thickness = (upper - lower) / count
        for level in lower + thickness * (np.arange(count) + 0.5):
            outlines = [grown(one, slope * (top - level)) for (top, slope), one in crests.items() if top > level]
            yield united(outlines).simplify(TOUCHING), thickness


def _joined(loads: Sequence[Load]) -> BaseGeometry:
    """Without the cracks that rounding leaves between them."""
    if len(loads) == 1:
        return loads[0].shape
    return grown(united([grown(one.shape, TOUCHING) for one in loads]), -TOUCHING).simplify(TOUCHING)


def _grouped(loads: Sequence[Load], key: Callable[[Load], Any]) -> list[tuple[Any, list[Load]]]:
    return [(value, list(alike)) for value, alike in groupby(sorted(loads, key=key), key)]
