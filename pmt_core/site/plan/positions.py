"""The layout of points in plan. Positions are arrays of (east, north) rows, in local metres."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import ConvexHull, Delaunay
from scipy.spatial.distance import pdist

from ...progress import SILENT, Progress

if TYPE_CHECKING:  # NumPy 1.20 has no NDArray.
    from numpy.typing import NDArray

    Array = NDArray[np.float64]
    Indices = NDArray[np.intp]
    Mask = NDArray[np.bool_]
else:
    Array = Indices = Mask = np.ndarray

PAIRS_PER_BLOCK = 2**18
FEWEST_ROWS_PER_BLOCK = 64


def hull_corners(positions: Array) -> Array:
    return positions[ConvexHull(positions).vertices]


def diameter(positions: Array) -> float:
    """The greatest distance between two points."""
    return float(pdist(hull_corners(positions)).max())


def spacing(positions: Array) -> float:
    """The median edge of the Delaunay triangulation."""
    starts, neighbours = Delaunay(positions).vertex_neighbor_vertices
    owners = np.repeat(np.arange(len(positions)), np.diff(starts))
    return float(np.median(np.linalg.norm(positions[owners] - positions[neighbours], axis=1)))


def lattice(eastings: Array, northings: Array) -> Array:
    """Every pair, row after row, with a row for each northing."""
    positions = np.empty((len(northings), len(eastings), 2))
    positions[..., 0], positions[..., 1] = eastings, northings[:, None]
    return positions.reshape(-1, 2)


def blocks(target_count: int, point_count: int, progress: Progress = SILENT) -> Iterator[slice]:
    """Runs of targets whose distances to every point fit in the processor's cache."""
    rows = max(FEWEST_ROWS_PER_BLOCK, PAIRS_PER_BLOCK // point_count)
    for start in progress.over(range(0, target_count, rows)):
        yield slice(start, start + rows)


def patches(positions: Array, most: int) -> list[Indices]:
    """Compact groups of at most `most` points, found by halving across the longer side."""
    east, north = np.ascontiguousarray(positions.T)
    waiting, groups = [np.arange(len(positions))], []
    while waiting:
        group = waiting.pop()
        if len(group) <= most:
            groups.append(group)
        else:
            along = max(east[group], north[group], key=lambda axis: float(np.ptp(axis)))
            waiting += np.array_split(group[along.argsort(kind="stable")], 2)
    return groups
