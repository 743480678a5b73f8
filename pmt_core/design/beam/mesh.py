"""A beam cut into cubic elements, and its ground into cells with two springs each.

Cells end at every change of ground and elements need not, so a sliver of ground never makes a sliver of beam.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...model.site import Array

STIFFNESSES = (0.1, 1e13)
"""The least and the greatest EI (kN·m²) that a beam may have."""
LEAST_CELLS = 120
MOST_ELEMENTS = 600
SIDE_OFFSET = 1e-7
"""Results are given this far (m) to either side of a depth at which they may jump."""
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


class Section(NamedTuple):
    """EI (kN·m²) from `top` down to the next section."""

    top: float
    stiffness: float


class Shapes(NamedTuple):
    """For each of some depths, the four unknowns of its element and their weights."""

    unknowns: Array
    weights: Array

    def of(self, solution: Array) -> Array:
        return np.asarray(np.einsum("ij,ij->i", self.weights, solution[self.unknowns]))


def element_size(length: float, transfer_length: float) -> float:
    """An element is at most a fifth of the shortest transfer length. Far shorter ones only add rounding errors."""
    return max(min(transfer_length / 5, length / 30), transfer_length / 40, length / MOST_ELEMENTS)


class Mesh:
    """Depths (m) grow downward, from the first section's top to `base`. The ground starts at depth 0.

    The ground may change at `cuts`, and `supports` are the depths of point forces.
    """

    def __init__(
        self,
        sections: Sequence[Section],
        base: float,
        size: float,
        cuts: Iterable[float] = (),
        supports: Sequence[float] = (),
    ) -> None:
        self.top, self.base = sections[0].top, base
        tops = [section.top for section in sections]
        self.nodes = _divided(_spread(self.top, base, [*tops, *supports], size / 20), size)
        self.lengths = np.diff(self.nodes)
        limits = np.array([*tops, base])
        flexibility = np.append(0.0, np.cumsum(np.diff(limits) / [section.stiffness for section in sections]))
        self.stiffnesses = self.lengths / np.diff(np.interp(self.nodes, limits, flexibility))
        jumps = _spread(self.top, base, [0.0, *cuts, *supports], 4 * SIDE_OFFSET)
        edges = _divided(
            _spread(self.top, base, [*jumps, *self.nodes.tolist()], 4 * SIDE_OFFSET), (base - self.top) / LEAST_CELLS
        )
        buried = edges[edges > -4 * SIDE_OFFSET]
        heights = np.diff(buried)
        self.points = (buried[:-1, None] + heights[:, None] * _GAUSS).ravel()
        """The depths of the ground's springs."""
        self.shares = np.repeat(heights / 2, 2)
        """The length (m) of beam that each stands for."""
        self.stations = np.sort(np.append(edges[:-1] + SIDE_OFFSET, jumps[1:] - SIDE_OFFSET))
        """The depths at which results are given."""
        self.station_deflections = self.deflection_shapes(self.stations)
        self.station_slopes = self._slope_shapes(self.stations)

    def deflection_shapes(self, depths: Array) -> Shapes:
        unknowns, x, h = self._locate(depths)
        rest = 1 - x
        weights = [rest * rest * (1 + 2 * x), h * x * rest * rest, x * x * (3 - 2 * x), -h * x * x * rest]
        return Shapes(unknowns, np.stack(weights, axis=1))

    def _slope_shapes(self, depths: Array) -> Shapes:
        unknowns, x, h = self._locate(depths)
        chord = 6 * x * (1 - x) / h
        return Shapes(unknowns, np.stack([-chord, (1 - x) * (1 - 3 * x), chord, x * (3 * x - 2)], axis=1))

    def _locate(self, depths: Array) -> tuple[Array, Array, Array]:
        elements = np.searchsorted(self.nodes[1:-1], depths, side="right")
        lengths = self.lengths[elements]
        return 2 * elements[:, None] + np.arange(4), (depths - self.nodes[elements]) / lengths, lengths


def _spread(top: float, base: float, depths: Iterable[float], gap: float) -> Array:
    """The two ends, and those of the depths between them that are `gap` apart."""
    kept = [top]
    for depth in sorted(depths):
        if kept[-1] + gap < depth < base - gap:
            kept.append(depth)
    return np.array([*kept, base])


def _divided(limits: Array, size: float) -> Array:
    counts = np.maximum(1, np.ceil(np.diff(limits) / size - 1e-6))
    return np.asarray(np.interp(np.arange(counts.sum() + 1), np.append(0, counts.cumsum()), limits))
