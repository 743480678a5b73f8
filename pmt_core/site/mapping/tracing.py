"""Where a grid's values cross a level. matplotlib traces it, since not every build of QGIS has contourpy."""

from __future__ import annotations

from itertools import repeat
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.path import Path
from shapely.geometry import Polygon

from ..plan.positions import Array
from ..plan.shapes import united
from .grid import Grid

LEAST_RING = 1e-9
"""Of a cell's area. Rounding could reverse a smaller ring."""


class Tracer:
    def __init__(self, grid: Grid, values: Array) -> None:
        self._axes = Figure().add_subplot()
        self._field = (*np.meshgrid(grid.eastings, grid.northings[::-1]), values[::-1])
        self._low, self._high = values.min(), values.max()
        self._least_area = LEAST_RING * grid.cell_size**2

    def lines(self, level: float) -> list[Array]:
        # Given a level that the values never cross, old versions of matplotlib trace another.
        if not self._low < level < self._high:
            return []
        return _pieces(self._axes.contour(*self._field, levels=[level]))

    def between(self, lower: float, upper: float) -> Any:
        """The ground whose values lie between the two."""
        outlines: list[list[Array]] = []
        # Each outer ring runs anticlockwise, and is followed by its holes.
        for ring in _pieces(self._axes.contourf(*self._field, levels=[lower, upper])):
            area = _anticlockwise_area(ring)
            if area > self._least_area:
                outlines.append([ring])
            elif area < -self._least_area:
                outlines[-1].append(ring)
        return united([Polygon(shell, holes) for shell, *holes in outlines])


def _pieces(traced: Any) -> list[Array]:
    """The unbroken lines or rings of one level. Before matplotlib 3.8, a ring comes joined to its holes."""
    pieces: list[Array] = []
    for vertices, codes in zip(traced.allsegs[0], traced.allkinds[0] if traced.allkinds else repeat(None)):
        pieces += [vertices] if codes is None else np.split(vertices, np.flatnonzero(codes == Path.MOVETO))
    return [piece for piece in pieces if len(piece) > 1]


def _anticlockwise_area(ring: Array) -> float:
    east, north = (ring - ring[0]).T
    return float(east[:-1] @ north[1:] - east[1:] @ north[:-1]) / 2
