"""The square cells on which a surface is computed."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates
from shapely.geometry import LineString
from shapely.geometry.base import BaseGeometry

from ...errors import CalculationError
from ...language import tr
from ...text import significant
from ..plan.positions import Array, Mask, lattice
from ..plan.shapes import parts

USUAL_CELLS_ACROSS = 250
FEWEST_CELLS_ACROSS = 10
MOST_CELLS = 4_000_000


@dataclass(frozen=True)
class Grid:
    """In local metres. As in a raster, the first row is the northernmost, and a value is that at a cell's centre."""

    west: float
    north: float
    cell_size: float
    rows: int
    columns: int

    @classmethod
    def covering(cls, area: BaseGeometry, cell_size: float | None = None) -> Grid:
        """A grid whose outer centres lie beyond `area`, so that contours reach its edge."""
        west, south, east, north = area.bounds
        sides = (north - south, east - west)
        usual_size = max(sides) / USUAL_CELLS_ACROSS
        size = usual_size if cell_size is None else cell_size
        cure = tr("Leave the cell size empty to use {usual_size} m.", usual_size=significant(usual_size))
        if not 0 < size <= max(sides) / FEWEST_CELLS_ACROSS:
            raise CalculationError(
                tr("Cells of {size:g} m cannot map a site {length} m long.", size=size, length=significant(max(sides)))
                + f" {cure}"
            )
        rows, columns = (math.ceil(min(round(side / size, 6), MOST_CELLS)) + 2 for side in sides)
        if rows * columns > MOST_CELLS:
            raise CalculationError(
                tr("Cells of {size:g} m would make a grid of more than 4 million.", size=size) + f" {cure}"
            )
        return cls((west + east - columns * size) / 2, (south + north + rows * size) / 2, size, rows, columns)

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def eastings(self) -> Array:
        return self.west + self.cell_size * (np.arange(self.columns, dtype=np.float64) + 0.5)

    @property
    def northings(self) -> Array:
        return self.north - self.cell_size * (np.arange(self.rows, dtype=np.float64) + 0.5)

    @property
    def centres(self) -> Array:
        """Row after row."""
        return lattice(self.eastings, self.northings)

    def touching(self, area: BaseGeometry) -> Mask:
        """The cells whose centre is within half a diagonal of `area`, which include all that it touches."""
        reach = area.buffer(self.cell_size / math.sqrt(2))
        eastings = self.eastings
        mask = np.zeros(self.shape, dtype=bool)
        for row, northing in enumerate(self.northings):
            crossing = reach.intersection(LineString([(eastings[0], northing), (eastings[-1], northing)]))
            for stretch in parts(crossing, "LineString"):
                start, _, end, _ = stretch.bounds
                mask[row] |= (start <= eastings) & (eastings <= end)
        return mask

    def sample(self, values: Array, positions: Array) -> Array:
        """`values` between the centres, bilinearly."""
        rows = (self.north - positions[:, 1]) / self.cell_size - 0.5
        columns = (positions[:, 0] - self.west) / self.cell_size - 0.5
        return map_coordinates(values, [rows, columns], order=1, mode="nearest")
