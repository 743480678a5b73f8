"""The stress that all of a site's loads give: exactly at any place, and quickly on a grid."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyvander2d
from scipy.interpolate import CubicSpline
from scipy.ndimage import binary_dilation

from ..progress import SILENT, Progress
from ..site.mapping.grid import Grid
from ..site.plan.positions import Array, Mask, patches
from .cells import convolved, crossed_cells, mean_pressures, off_centre_pressures
from .compression import ENDLESS, StressIntegral
from .loads import Area, edges_of
from .safety import THINNEST_SLICE, slice_depths
from .stress import LoadedEdges, point_load_integrals

DEPTH_RATIO = 1.5
"""The stress is found at depths that grow by this ratio. A spline through its integral gives it in between."""
CELLS_PER_PATCH = 400
FAR = 1.25
"""A load's stress is smooth over a patch of places if it lies further off than so many half-sides of the patch."""
POINT_LIKE = 2.0
"""Further off than so many of its own diagonals, it is also that of a point load."""
GENTLE_RAMP = 4
"""A side slope that is so many cells wide needs no exact sum."""
PRESSURE, FLOOR = -2, -1
"""A place's stresses are ∫Δσ dz at each of the field's depths, then the pressure on it and the depth dug there."""
_NODES = np.array([(east, north) for east in (-0.866, 0.0, 0.866) for north in (-0.866, 0.0, 0.866)])


class Earthworks(NamedTuple):
    """Fill (m) in each cell, which is negative where the ground is cut, and its unit weight (kN/m³)."""

    grid: Grid
    heights: Array
    unit_weight: float


class StressField:
    """Every load is on the surface of a half-space, so in an excavation depths count from its floor."""

    def __init__(
        self, areas: Sequence[Area], depth: float, earthworks: Earthworks | None = None, progress: Progress = SILENT
    ) -> None:
        self.areas, self.earthworks = areas, earthworks
        self.slices = slice_depths(depth)
        count = max(4, int(np.ceil(np.log(self.slices[-1] / THINNEST_SLICE) / np.log(DEPTH_RATIO))) + 1)
        self.depths = np.append(THINNEST_SLICE * DEPTH_RATIO ** np.arange(count), ENDLESS)
        self._spline = CubicSpline(np.append(0.0, self.depths[:-1]), np.eye(count + 1)[:, 1:])
        self._to_slices = (np.diff(self._spline(self.slices), axis=0) / np.diff(self.slices)[:, None]).T
        self._edges = edges_of(areas)
        self._owners = np.repeat(np.arange(len(areas)), [len(edges_of([area]).starts) for area in areas])
        self._digging = replace(self._edges, pressures=np.array([area.dug for area in areas])[self._owners])
        self._bounds = np.array([area.shape.bounds for area in areas]).reshape(-1, 4)
        self._centroids = np.array([area.shape.centroid.coords[0] for area in areas]).reshape(-1, 2)
        self._forces = np.array([area.pressure * area.shape.area for area in areas])
        self._of_earthworks = None
        if earthworks:
            grid, heights, weight = earthworks
            self._of_earthworks = self._of_cells(grid, weight * heights, np.maximum(-heights, 0.0), progress)

    def unloading(self, progress: Progress = SILENT) -> StressField | None:
        """That of the excavations alone. None if nothing unloads."""
        areas, works = [area for area in self.areas if area.pressure < 0], self.earthworks
        cut = works._replace(heights=np.minimum(works.heights, 0.0)) if works and works.heights.min() < 0 else None
        return StressField(areas, self.slices[-1], cut, progress) if areas or cut else None

    def at(self, places: Array) -> Array:
        """A row of stresses for each place."""
        return self._of_areas(places, np.ones(len(self.areas), dtype=bool))

    def within(self, bounds: Sequence[float]) -> Callable[[Array], Array]:
        """As `at`, for many places in these bounds. The stress of the loads that lie far off is interpolated."""
        low, high = np.array(bounds[:2]), np.array(bounds[2:])
        middle, half = (low + high) / 2, np.maximum((high - low) / 2, THINNEST_SLICE)
        gaps = np.hypot(*np.maximum(np.maximum(self._bounds[:, :2] - high, low - self._bounds[:, 2:]), 0.0).T)
        is_far = gaps > FAR * half.max()
        if not is_far.any():
            return self.at
        nodes = middle + half * _NODES
        is_point = is_far & (gaps > POINT_LIKE * np.linalg.norm(self._bounds[:, 2:] - self._bounds[:, :2], axis=1))
        distances = np.linalg.norm(nodes[:, None, None, :] - self._centroids[is_point], axis=3)
        far = point_load_integrals(distances, self.depths[:, None]) @ self._forces[is_point]
        far += self._edges.only((is_far & ~is_point)[self._owners]).stress_integrals(nodes, self.depths)
        terms = np.linalg.solve(_powers(_NODES), far)

        def at(places: Array) -> Array:
            found = self._of_areas(places, ~is_far)
            found[:, :PRESSURE] += _powers((places - middle) / half) @ terms
            return found

        return at

    def on(self, grid: Grid, progress: Progress = SILENT) -> Array:
        """A row for each cell. The cells along a sharp edge, which their mean pressure would blur, are exact."""
        pressures, floors = (mean_pressures(one, grid) for one in (self._edges, self._digging))
        acting = pressures + off_centre_pressures(self._edges, grid)
        found = self._of_cells(grid, acting, floors, progress.part(0, 0.4))
        found[PRESSURE] = pressures
        if self._of_earthworks is not None:
            found += self._of_earthworks
        rows = found.reshape(len(found), -1).T
        is_sharp = np.array([area.ramp < GENTLE_RAMP * grid.cell_size for area in self.areas], dtype=bool)
        crossed = crossed_cells(self._edges.only(is_sharp[self._owners]), grid)
        cells = np.flatnonzero(binary_dilation(crossed, np.ones((3, 3))))
        centres = grid.centres[cells]
        for patch in progress.part(0.4, 1).over(patches(centres, CELLS_PER_PATCH) if len(cells) else []):
            places = centres[patch]
            rows[cells[patch]] = self.within([*places.min(axis=0), *places.max(axis=0)])(places)
        return rows

    def in_slices(self, stresses: Array) -> Array:
        """The mean Δσ (kPa) between the depths of `slices`, for each row of stresses."""
        return stresses[:, : len(self._to_slices)] @ self._to_slices

    def integral(self, stresses: Array) -> StressIntegral:
        """For one place's stresses."""

        def down_to(depths: Array) -> Array:
            below = np.maximum(depths - floors_of(stresses), 0.0)
            known = self._spline(np.minimum(below, self.depths[-2])) @ stresses[: len(self._to_slices)]
            # Far below a load, what is left of the integral falls as 1/z.
            rest = stresses[PRESSURE - 1] - stresses[PRESSURE - 2]
            slope = float(self._spline(self.depths[-2], 1) @ stresses[: len(self._to_slices)])
            further = slope * np.maximum(below - self.depths[-2], 0.0)
            grown = rest * abs(further) / (abs(further) + abs(rest) + 1e-12)
            return known + np.where(depths < ENDLESS, grown, rest)

        return down_to

    def _of_areas(self, places: Array, chosen: Mask) -> Array:
        """The earthworks count whichever areas are chosen."""
        edges, digging = (one.only(chosen[self._owners]) for one in (self._edges, self._digging))
        integrals = edges.stress_integrals(places, self.depths)
        found = np.hstack([integrals, _on_surface(edges, places), _on_surface(digging, places)])
        if self.earthworks and self._of_earthworks is not None:
            found += np.array([self.earthworks.grid.sample(one, places) for one in self._of_earthworks]).T
        return found

    def _of_cells(self, grid: Grid, pressures: Array, floors: Array, progress: Progress) -> Array:
        found: Any = np.zeros((len(self.depths) + 2, *grid.shape), dtype=np.float32)
        if pressures.any():
            convolved(pressures, grid.cell_size, self.depths, found, progress)
        found[PRESSURE], found[FLOOR] = pressures, floors
        return found


def floors_of(stresses: Array) -> Array:
    """The depth (m) that is dug, to the centimetre."""
    return np.maximum(stresses[..., FLOOR].astype(float), 0.0).round(5).round(2)


def _powers(places: Array) -> Array:
    """The terms of a polynomial of the second degree in each direction."""
    return polyvander2d(places[:, 0], places[:, 1], [2, 2])


def _on_surface(edges: LoadedEdges, places: Array) -> Array:
    return edges.only(edges.pressures != 0).stresses(places, np.zeros(1))
