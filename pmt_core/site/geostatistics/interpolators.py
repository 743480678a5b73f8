"""What every way of interpolating gives, and the two alternatives to kriging.

Neither alternative leaves the span of the values, and neither knows its uncertainty.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist

from ...progress import SILENT, Progress
from ..plan.positions import Array, blocks, lattice

_LEAST_SQUARED_DISTANCE = 1e-24  # m²


@dataclass(frozen=True, eq=False)
class Estimate:
    value: Array
    variance: Array | None = None
    """Only kriging knows its own."""


class Interpolator(ABC):
    @abstractmethod
    def predict(self, targets: Array, progress: Progress = SILENT) -> Estimate: ...

    def on_grid(self, eastings: Array, northings: Array, progress: Progress = SILENT) -> Estimate:
        """Row after row, with a row for each northing."""
        return self.predict(lattice(eastings, northings), progress)

    @abstractmethod
    def leave_one_out(self) -> Estimate:
        """Each point as the others predict it, or NaN where they cannot."""


class InverseDistance(Interpolator):
    """The mean of all values, weighted by 1/distance²."""

    def __init__(self, positions: Array, values: Array) -> None:
        self.positions, self.values = positions, values

    def predict(self, targets: Array, progress: Progress = SILENT) -> Estimate:
        value = np.empty(len(targets))
        for block in blocks(len(targets), len(self.values), progress):
            value[block] = self._mean(self._weights(targets[block]))
        return Estimate(value)

    def leave_one_out(self) -> Estimate:
        value = np.empty(len(self.values))
        for block in blocks(len(value), len(value)):
            weights = self._weights(self.positions[block])
            np.fill_diagonal(weights[:, block], 0)
            value[block] = self._mean(weights)
        return Estimate(value)

    def _weights(self, targets: Array) -> Array:
        return 1 / np.maximum(cdist(targets, self.positions, "sqeuclidean"), _LEAST_SQUARED_DISTANCE)

    def _mean(self, weights: Array) -> Array:
        return weights @ self.values / weights.sum(axis=1)


class Linear(Interpolator):
    """Plane triangles between the points (a TIN).

    A target outside the hull takes the value of the nearest point on it, so that contours can reach the hull.
    """

    def __init__(self, positions: Array, values: Array) -> None:
        self.positions, self.values = positions, values
        self._triangles = Delaunay(positions)

    def predict(self, targets: Array, progress: Progress = SILENT) -> Estimate:
        value = LinearNDInterpolator(self._triangles, self.values)(targets)
        outside = np.flatnonzero(np.isnan(value))
        for block in blocks(len(outside), len(self._triangles.convex_hull), progress):
            value[outside[block]] = self._on_hull(targets[outside[block]])
        return Estimate(value)

    def leave_one_out(self) -> Estimate:
        """Removing a point changes only the triangles between its neighbours. The hull's points get NaN."""
        starts, neighbours = self._triangles.vertex_neighbor_vertices
        value = np.full(len(self.values), np.nan)
        for point in np.setdiff1d(np.arange(len(value)), self._triangles.convex_hull):
            around = neighbours[starts[point] : starts[point + 1]]
            value[point] = LinearNDInterpolator(self.positions[around], self.values[around])(self.positions[[point]])[0]
        return Estimate(value)

    def _on_hull(self, targets: Array) -> Array:
        first, second = self._triangles.convex_hull.T
        edges = self.positions[second] - self.positions[first]
        offsets = targets[:, None] - self.positions[first]
        along = np.clip((offsets * edges).sum(axis=2) / (edges**2).sum(axis=1), 0, 1)
        nearest = ((offsets - along[..., None] * edges) ** 2).sum(axis=2).argmin(axis=1)
        start, end = self.values[first[nearest]], self.values[second[nearest]]
        return start + along[np.arange(len(targets)), nearest] * (end - start)
