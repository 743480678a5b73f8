"""Loads on a grid: their pressure in each cell, and the stress that all the cells give to each other."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy import fft
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry

from ..progress import SILENT, Progress
from ..site.mapping.grid import Grid
from ..site.plan.positions import Array, Indices, Mask
from .stress import LoadedEdges, corner_integrals

MOST_CELLS_ACROSS = 400
"""Where no cell size is given."""


class _Pieces(NamedTuple):
    """The edges, cut at the sides of the cells. Lengths are in cells, eastward and southward."""

    owners: Indices
    rows: Indices
    columns: Indices
    spans: Array
    places: Array
    """Of their middles, within their cells."""


def grid_round(area: BaseGeometry, margin: float, cell_size: float | None) -> Grid:
    """With a round cell size, and a centre on the south-west corner of the area's bounds."""
    west, south, east, north = area.bounds
    least = (max(east - west, north - south) + 2 * margin) / MOST_CELLS_ACROSS
    power = 10.0 ** math.floor(math.log10(least))
    size = (
        next(step * power for step in (1, 2, 2.5, 5, 10) if step * power >= least) if cell_size is None else cell_size
    )
    found = Grid.covering(box(west - margin, south - margin, east + margin, north + margin), size)
    left, above = round((west - found.west) / size - 0.5), round((found.north - south) / size - 0.5)
    return Grid(west - (left + 0.5) * size, south + (above + 0.5) * size, size, found.rows, found.columns)


def mean_pressures(edges: LoadedEdges, grid: Grid) -> Array:
    """In each cell, by the exact area that each load covers. The loads lie inside the grid.

    A piece of an edge changes the pressure of all that lies east of it, over the height that it spans.
    """
    pieces, width = _pieces(edges, grid), grid.columns + 1
    changes, places = edges.pressures[pieces.owners] * pieces.spans[:, 1], pieces.places[:, 0]
    cells, count = pieces.rows * width + pieces.columns, grid.rows * width
    steps = np.bincount(cells, changes * (1 - places), count) + np.bincount(cells + 1, changes * places, count)
    found = steps.reshape(grid.rows, width).cumsum(axis=1)[:, :-1]
    return np.where(abs(found) < 1e-9, 0.0, found)


def off_centre_pressures(edges: LoadedEdges, grid: Grid) -> Array:
    """To add to the mean pressures, so that the load on a cell that is partly covered acts where it really lies.

    The moment of that load about the cell's centre becomes a couple on the cells either side. Green's theorem gives it.
    """
    pieces, found = _pieces(edges, grid), np.zeros((grid.rows + 2, grid.columns + 2))
    levers = (pieces.places * (1 - pieces.places) - pieces.spans**2 / 12) / 2
    east, south = (edges.pressures[pieces.owners, None] * levers * pieces.spans[:, ::-1] * (1, -1)).T
    for side in (-1, 1):
        np.add.at(found, (pieces.rows + 1, pieces.columns + 1 + side), side * east / 2)
        np.add.at(found, (pieces.rows + 1 + side, pieces.columns + 1), side * south / 2)
    return found[1:-1, 1:-1]


def crossed_cells(edges: LoadedEdges, grid: Grid) -> Mask:
    pieces, crossed = _pieces(edges, grid), np.zeros(grid.shape, dtype=bool)
    crossed[pieces.rows, pieces.columns] = True
    return crossed


def convolved(pressures: Array, cell_size: float, depths: Array, out: Array, progress: Progress = SILENT) -> None:
    """Puts in `out`, for each depth (m), ∫Δσ dz under the centres of cells that carry these pressures."""
    rows, columns = pressures.shape
    size = [fft.next_fast_len(2 * count - 1, True) for count in (rows, columns)]
    spectrum = fft.rfft2(pressures, size)
    down, across = (cell_size * (np.arange(count) + 0.5) for count in (rows, columns))
    # How many cells each place of the periodic grid is from the first. Those beyond the real grid are never used.
    apart = [np.minimum(np.minimum(np.arange(n), n - np.arange(n)), most - 1) for n, most in zip(size, (rows, columns))]
    for index in progress.over(range(len(depths))):
        corners = corner_integrals(down[:, None], across[None, :], depths[index])
        corners = np.diff(corners, axis=0, prepend=-corners[:1])
        kernel = np.diff(corners, axis=1, prepend=-corners[:, :1])[np.ix_(*apart)]
        out[index] = fft.irfft2(spectrum * fft.rfft2(kernel), size)[:rows, :columns]


def _pieces(edges: LoadedEdges, grid: Grid) -> _Pieces:
    starts, ends = ((one - (grid.west, grid.north)) * (1, -1) / grid.cell_size for one in (edges.starts, edges.ends))
    every = np.arange(len(starts))
    owners, cuts = [every, every], [np.zeros(len(every)), np.ones(len(every))]
    for start, end in zip(starts.T, ends.T):
        first = np.floor(np.minimum(start, end)) + 1
        counts = np.maximum(np.ceil(np.maximum(start, end)) - first, 0).astype(int)
        own = np.repeat(every, counts)
        lines = first[own] + np.arange(len(own)) - (counts.cumsum() - counts)[own]
        owners.append(own)
        cuts.append((lines - start[own]) / (end - start)[own])
    owner, cut = np.concatenate(owners), np.concatenate(cuts)
    order = np.lexsort((cut, owner))
    owner, cut = owner[order], cut[order]
    points = starts[owner] + cut[:, None] * (ends - starts)[owner]
    is_piece = owner[:-1] == owner[1:]
    middles = ((points[:-1] + points[1:]) / 2)[is_piece]
    columns, rows = np.clip(np.floor(middles).astype(int), 0, (grid.columns - 1, grid.rows - 1)).T
    places = middles - np.column_stack([columns, rows])
    return _Pieces(owner[1:][is_piece], rows, columns, np.diff(points, axis=0)[is_piece], places)
