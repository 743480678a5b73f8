"""Parts of a grid, across each of which a smooth function is interpolated from a few nodes."""

from __future__ import annotations

import math
from itertools import product

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from ..plan.positions import Array, Mask, lattice
from .variogram import Anisotropy

CELLS_PER_TILE = 4000
FEWEST_TILES, MOST_TILES = 32, 128
NODES_ACROSS = 14
NEAR = 3.0
"""In half-lengths of the tile, from its centre."""
CHECKS_ACROSS = 4

_NODES = chebpts1(NODES_ACROSS)
_FIT = np.linalg.inv(chebvander(_NODES, NODES_ACROSS - 1))


def tiles(eastings: Array, northings: Array) -> list[tuple[slice, slice]]:
    """The rows and the columns of each. They are nearly square."""
    wanted = min(max(len(eastings) * len(northings) / CELLS_PER_TILE, FEWEST_TILES), MOST_TILES)
    side = math.sqrt(np.ptp(eastings) * np.ptp(northings) / wanted)

    def runs(axis: Array) -> list[slice]:
        count = min(max(round(float(np.ptp(axis)) / side), 1), len(axis)) if side else 1
        ends = np.linspace(0, len(axis), count + 1, dtype=int).tolist()
        return list(map(slice, ends, ends[1:]))

    return list(product(runs(northings), runs(eastings)))


class Tile:
    def __init__(self, eastings: Array, northings: Array) -> None:
        self.shape = len(northings), len(eastings)
        self.cells = lattice(eastings, northings)
        self._centre = (self.cells[0] + self.cells[-1]) / 2
        self._half_sides = np.maximum(np.abs(self.cells[-1] - self._centre), 1e-3)
        self.nodes = self._centre + self._half_sides * lattice(_NODES, _NODES)
        self._east, self._north = (
            _node_weights((axis - centre) / half_side)
            for axis, centre, half_side in zip((eastings, northings), self._centre, self._half_sides)
        )
        rows, columns = (np.arange(CHECKS_ACROSS) * (count - 1) // (CHECKS_ACROSS - 1) for count in self.shape)
        self.checked = (rows[:, None] * len(eastings) + columns).ravel()
        """A sample of the cells. It includes the rim, where a polynomial is at its worst."""

    def is_near(self, positions: Array, anisotropy: Anisotropy) -> Mask:
        half_length = np.linalg.norm(anisotropy.stretched(np.diag(self._half_sides)), axis=1).max()
        return np.linalg.norm(anisotropy.stretched(positions - self._centre), axis=1) < NEAR * half_length

    def from_nodes(self, functions: Array) -> Array:
        """Each row holds a function at the nodes, and becomes that function at the cells."""
        along_rows = functions.reshape(-1, NODES_ACROSS) @ self._east.T
        return (self._north @ along_rows.reshape(len(functions), NODES_ACROSS, -1)).reshape(len(functions), -1)


def _node_weights(coordinates: Array) -> Array:
    """Of each node (columns) in the polynomial through them, at `coordinates` from −1 to 1. T_k(cos θ) = cos kθ."""
    angles: Array = np.arccos(np.clip(coordinates, -1, 1))
    return np.cos(angles[:, None] * np.arange(NODES_ACROSS, dtype=np.float64)) @ _FIT
