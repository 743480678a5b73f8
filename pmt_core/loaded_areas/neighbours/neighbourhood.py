"""The loads that stand round a foundation: where each lies, and which of them are far enough to be lumped."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from ...design.footings.footing import Footing
from ...notice import Names, Notice
from ...site.plan.positions import Array, Indices
from ..stress import LoadedEdges

FAR = 10.0
"""In its own radii. A load that is further off is lumped with the others at that distance."""
NEVER_LUMPED = 8
"""So many of the loads that weigh most for their distance, which may have to be named."""
RING_RATIO = 1.1
DEPTH_CLASS = 0.5  # m
ENDLESS_STRIP = 2e4  # m
CLOSE, IN_SIGHT = 10.0, 50.0
"""An unknown load is a doubt within the first gap (m), or three of its radii, and is named within the second too."""
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2


@dataclass(frozen=True, eq=False)
class NeighbourLoad:
    """In local metres and kPa."""

    name: str
    areas: tuple[tuple[BaseGeometry, float], ...]
    """Each polygon with its net pressure. A footing that has no direction in plan has its centre in place of one."""
    depth: float = 0.0
    undirected: Footing | None = None
    owner: int | None = None
    """Which of the foundations it is."""

    @property
    def force(self) -> float:
        """In kN, or kN/m for a strip that has no direction."""
        return sum(
            pressure * (self.undirected.area if self.undirected else shape.area) for shape, pressure in self.areas
        )


class UnknownLoad(NamedTuple):
    name: str
    shape: BaseGeometry | None
    owner: int | None = None


class Seen(NamedTuple):
    """The loads as one place feels them."""

    edges: LoadedEdges
    loads: Indices
    """For each edge, its load. A lump has −1."""


class Neighbourhood:
    def __init__(
        self, loads: Sequence[NeighbourLoad], unknown: Sequence[UnknownLoad] = (), substratum: float | None = None
    ) -> None:
        self.loads, self.unknown, self.substratum = [one for one in loads if one.force], unknown, substratum
        self._edges = [
            None if one.undirected else LoadedEdges.of((*area, one.depth) for area in one.areas) for one in self.loads
        ]
        table = np.array([_described(*one) for one in zip(self.loads, self._edges)]).reshape(-1, 9)
        self._centres = table[:, :2]
        self._radii, self._widths, self._lengths, self._forces, self._depths, self._owners = table[:, 2:8].T
        self.has_footings = sum(one.owner is not None for one in self.loads) > 1
        self._is_drawn = table[:, 8] > 0
        self._unknown_bounds = np.array([one.shape.bounds if one.shape else [math.nan] * 4 for one in unknown])

    @property
    def unloads(self) -> bool:
        return bool((self._forces < 0).any())

    def seen_from(self, point: Array, owner: int | None, clearance: float, with_heave: bool = False) -> Seen:
        """Without the load of `owner`, whose half-width (m) is `clearance`."""
        offsets = self._centres - point
        distances = np.maximum(np.hypot(*offsets.T), 1e-6)
        counts = (with_heave | (self._forces > 0)) & (self._owners != (math.nan if owner is None else owner))
        weights = counts * abs(self._forces) / distances**4
        least = np.partition(weights, -NEVER_LUMPED)[-NEVER_LUMPED] if len(weights) > NEVER_LUMPED else 0.0
        is_far = (distances > FAR * self._radii) & (weights < 0.999 * least)
        drawn = np.flatnonzero(counts & ~is_far & self._is_drawn)
        turned = np.flatnonzero(counts & ~is_far & ~self._is_drawn)
        lumps = self._lumps(point, distances, np.flatnonzero(counts & is_far))
        parts = [lumps, self._turned(point, distances, turned, clearance)]
        loads = [np.full(len(lumps.starts), -1), np.repeat(turned, 4)]
        for index in drawn:
            if edges := self._edges[index]:
                parts.append(edges)
                loads.append(np.full(len(edges.starts), index))
        columns = zip(*((one.starts, one.ends, one.pressures, one.depths) for one in parts))
        return Seen(LoadedEdges(*map(np.concatenate, columns)), np.concatenate(loads))

    def notices_at(self, shape: BaseGeometry, owner: int | None, clearance: float) -> list[Notice]:
        return [*self._unknown_notices(shape, owner), *self._overlap_notices(shape, owner, clearance)]

    def site_notices(self) -> list[Notice]:
        """What is said once for the whole run."""
        notices = [unknown_notice([one.name for one in self.unknown])] if self.unknown else []
        undirected = [one.undirected for one in self.loads if one.undirected]
        if any(one.width < one.length < math.inf for one in undirected):
            notices.append(
                Notice.note(
                    "neighbour_direction_assumed",
                    "A rectangle with no direction in plan is taken to point at each of its neighbours, which is the "
                    "worst. Draw it as a polygon to give its direction.",
                )
            )
        if any(one.is_strip for one in undirected):
            notices.append(
                Notice.note(
                    "neighbour_direction_assumed",
                    "A strip with no direction in plan is taken to be endless, and to pass each of its neighbours at "
                    "the distance of its centre. Draw it as a line or a polygon if it comes nearer.",
                )
            )
        if self.unloads:
            notices.append(
                Notice.note("neighbour_heave_left_out", "What unloads the ground is not taken off any settlement.")
            )
        return notices

    def _turned(self, point: Array, distances: Array, chosen: Indices, clearance: float) -> LoadedEdges:
        """Each points at the place, or as nearly as it can without touching the footing there. A strip goes past."""
        apart, widths, lengths = distances[chosen], self._widths[chosen], self._lengths[chosen]
        is_strip = lengths >= ENDLESS_STRIP
        past = np.arcsin(np.minimum(1.0, (widths / 2 + clearance) / apart))
        angles = np.where((lengths > widths) & (lengths / 2 + clearance > apart), past, 0.0)
        pressures = self._forces[chosen] / (widths * np.where(is_strip, 1.0, lengths))
        angles[is_strip] = math.pi / 2
        return _rectangles(point, apart, widths, lengths, angles, pressures, self._depths[chosen])

    def _lumps(self, point: Array, distances: Array, chosen: Indices) -> LoadedEdges:
        """Only its distance matters to a far load's stress, so those of one ring and one depth are put together."""
        apart, forces, depths = distances[chosen], self._forces[chosen], self._depths[chosen]
        rings = np.floor(np.log(apart) / math.log(RING_RATIO)) + 1000
        kinds = 2 * (self._lengths[chosen] >= ENDLESS_STRIP) + (forces < 0)
        keys, lumps = np.unique((np.round(depths / DEPTH_CLASS) * 2000 + rings) * 4 + kinds, return_inverse=True)
        force = np.bincount(lumps, forces, len(keys))

        def mean(values: Array) -> Array:
            return np.bincount(lumps, forces * values, len(keys)) / force

        is_strip, widths = keys % 4 >= 2, math.sqrt(2) * mean(self._radii[chosen])
        lengths, pressures = np.where(is_strip, ENDLESS_STRIP, widths), force / np.where(is_strip, widths, widths**2)
        return _rectangles(
            point, mean(apart**-4) ** -0.25, widths, lengths, is_strip * math.pi / 2, pressures, mean(depths)
        )

    def _unknown_notices(self, shape: BaseGeometry, owner: int | None) -> list[Notice]:
        if not self.unknown:
            return []
        low, high = self._unknown_bounds[:, :2], self._unknown_bounds[:, 2:]
        boxes = np.hypot(*np.maximum(np.maximum(low - shape.bounds[2:], shape.bounds[:2] - high), 0.0).T)
        found = []
        for index in np.flatnonzero(~(boxes > IN_SIGHT)):
            one = self.unknown[index]
            if owner is not None and one.owner == owner:
                continue
            gap = shape.distance(one.shape) if one.shape else IN_SIGHT
            if gap <= IN_SIGHT:
                radius = math.sqrt(one.shape.area / math.pi) if one.shape else 0.0
                found.append((gap, one.name, gap <= max(CLOSE, 3 * radius)))
        names = [name for _, name, _ in sorted(found)]
        return [unknown_notice(names).doubt_if(any(is_close for *_, is_close in found))] if found else []

    def _overlap_notices(self, shape: BaseGeometry, owner: int | None, clearance: float) -> list[Notice]:
        if owner is None or not isinstance(shape, Point):
            return []
        gaps = np.hypot(*(self._centres - shape.coords[0]).T) - self._widths / 2 - clearance
        others = np.flatnonzero((gaps < -0.01) & ~self._is_drawn & (self._owners != owner))
        if not len(others):
            return []
        return [
            Notice.doubt(
                "footings_overlap",
                "Its base overlaps that of {names}. Join them, or design a raft.",
                names=Names(sorted(self.loads[index].name for index in others)),
            )
        ]


def unknown_notice(names: Sequence[str]) -> Notice:
    return Notice.doubt(
        "neighbour_unknown",
        "The settlement may be greater, since the load or the size of these neighbours is unknown or refused: {names}.",
        names=Names(names),
    )


def _described(load: NeighbourLoad, edges: LoadedEdges | None) -> list[float]:
    """Its centre, radius, width, length, force, depth and owner, and whether it is drawn."""
    force, owner = load.force, -1 if load.owner is None else load.owner
    shares = np.array([1.0 if load.undirected else pressure * shape.area / force for shape, pressure in load.areas])
    centre = shares @ np.array([shape.centroid.coords[0] for shape, _ in load.areas])
    radius = width = length = 0.0
    if footing := load.undirected:
        # A circle stands as the square of its area.
        width, length = [math.sqrt(footing.area)] * 2 if footing.is_circle else (footing.width, footing.length)
        radius, length = math.hypot(width, width if footing.is_strip else length) / 2, min(length, ENDLESS_STRIP)
    elif edges:
        radius = float(np.hypot(*(edges.starts - centre).T).max())
    return [*centre, radius, width, length, force, load.depth, owner, edges is not None]


def _rectangles(
    point: Array, distances: Array, widths: Array, lengths: Array, angles: Array, pressures: Array, depths: Array
) -> LoadedEdges:
    """All lie east of the point, with their lengths turned from east by the angles."""
    along, across = lengths[:, None] * _CORNERS[:, 0], widths[:, None] * _CORNERS[:, 1]
    cosines, sines = np.cos(angles)[:, None], np.sin(angles)[:, None]
    east, north = distances[:, None] + along * cosines - across * sines, along * sines + across * cosines
    corners = np.stack([east, north], axis=2) + point
    ends = np.roll(corners, -1, axis=1)
    return LoadedEdges(corners.reshape(-1, 2), ends.reshape(-1, 2), np.repeat(pressures, 4), np.repeat(depths, 4))
