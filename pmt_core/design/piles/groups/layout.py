"""Where the piles of a group stand, and the grid and the block that stand for them. Lengths are in m."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import MultiPoint

from ....errors import CalculationError
from ....language import tr
from ....model.site import Array
from ....notice import Notice
from ....quantities import pile_groups as gq
from ...limits import require
from ..case import PileCase
from .grid import Grid, Plan, require_whole

MOST_PILES, WIDEST = 10_000, 1000.0
OVERLAP = 0.99
"""Piles that touch are allowed, though their positions are rounded."""
STRAY_WIDTHS, STRAY_DISTANCE = 15, 10.0
"""A pile that is further than both of these from every other, in widths and in m, may belong to another cap."""


@dataclass(frozen=True, eq=False)
class Layout:
    """`positions` has a row of x and y for each pile. The load acts at the origin."""

    names: tuple[str, ...]
    positions: Array
    grid: Grid
    plan: Plan
    axes: Array
    """Its rows are the directions of the plan's length and of its width."""
    notices: tuple[Notice, ...]


class GridSize(NamedTuple):
    """The rows run along x."""

    rows: float
    columns: float
    spacing: float
    row_spacing: float


def grid_positions(size: GridSize) -> Array:
    """Row by row, about the origin."""
    for quantity, count in ((gq.ROWS, size.rows), (gq.COLUMNS, size.columns)):
        require_whole(quantity, count, math.isqrt(MOST_PILES))
    require(gq.SPACING, size.spacing, 0.05, 100)
    require(gq.ROW_SPACING, size.row_spacing, 0.05, 100)
    x = size.spacing * (np.arange(size.columns) - (size.columns - 1) / 2)
    y = size.row_spacing * (np.arange(size.rows) - (size.rows - 1) / 2)
    return np.column_stack([one.ravel() for one in np.meshgrid(x, y)])


def layout_of(case: PileCase, positions: Array, names: Sequence[str] = ()) -> Layout:
    """Piles with no names are numbered. Piles that overlap are refused."""
    count, width = len(positions), case.pile.width
    if not count:
        raise CalculationError(tr("No pile is nearer to this foundation than to another."))
    require(gq.COUNT, count, 1, MOST_PILES)
    if not np.abs(positions).max() <= WIDEST:
        raise CalculationError(
            tr("A pile is over {distance:g} m from its cap. Check the layer of piles.", distance=WIDEST)
        )
    names = tuple(names) or tuple(str(number) for number in range(1, count + 1))
    gaps = cKDTree(positions).query(positions, 2)[0][:, 1]
    _refuse_overlap(positions, names, gaps, case.bell.diameter if case.bell else min(case.pile.sides))
    hull = MultiPoint(positions.tolist()).convex_hull
    axes = _plan_axes(np.array(getattr(hull, "exterior", hull).coords))
    aligned = positions @ axes.T
    long, short = np.ptp(aligned, axis=0).tolist()
    # A line has two sides.
    outline = hull.length if hasattr(hull, "exterior") else 2 * hull.length
    plan = Plan(short + width, long + width, hull.area + outline * width / 2 + width**2, outline + 4 * width)
    grid = _grid_of(aligned, float(gaps.min()), width)
    return Layout(names, positions, grid, plan, axes, tuple(_stray_notices(names, gaps, width)))


def edge_counts(layout: Layout) -> Array:
    """For each pile of a regular grid: 2 at a corner, 1 on an edge, and 0 inside."""
    aligned = layout.positions @ layout.axes.T
    from_edge = np.minimum(aligned - aligned.min(axis=0), aligned.max(axis=0) - aligned)
    counts: Array = (from_edge < layout.grid.least_spacing / 2).sum(axis=1)
    return counts


def _refuse_overlap(positions: Array, names: Sequence[str], gaps: Array, width: float) -> None:
    first = int(gaps.argmin())
    if gaps[first] >= OVERLAP * width:
        return
    distances = np.hypot(*(positions - positions[first]).T)
    distances[first] = math.inf
    raise CalculationError(
        tr(
            "Piles {first} and {second} are {gap:.2f} m apart, and {width:g} m wide, so they overlap. Move them "
            "apart, or remove one if it is drawn twice.",
            first=names[first],
            second=names[int(distances.argmin())],
            gap=gaps[first],
            width=width,
        )
    )


def _plan_axes(corners: Array) -> Array:
    """Those of the smallest rectangle round a convex outline. It has a side along one of the outline's."""
    sides = np.diff(corners, axis=0)
    angles = np.arctan2(sides[:, 1], sides[:, 0]).tolist() or [0.0]
    frames = [np.array([[math.cos(one), math.sin(one)], [-math.sin(one), math.cos(one)]]) for one in angles]
    axes = min(frames, key=lambda frame: float(np.ptp(corners @ frame.T, axis=0).prod()))
    along, across = np.ptp(corners @ axes.T, axis=0)
    return axes if along >= across else axes[::-1]


def _grid_of(aligned: Array, least_spacing: float, width: float) -> Grid:
    """Piles that fill no grid stand for one of square cells, with their number and the proportions of their plan."""
    count, (long, short) = len(aligned), np.ptp(aligned, axis=0).tolist()
    steps = [gaps[gaps > width / 2] for gaps in np.diff(np.sort(aligned, axis=0), axis=0).T]
    columns, rows = (len(one) + 1 for one in steps)
    if rows * columns == count:
        # The widest cell drags the most.
        spacing, row_spacing = (float(one.max(initial=0.0)) for one in steps)
        return Grid(count, rows, columns, least_spacing, spacing * row_spacing)
    ratio = short / long
    # The root of m·n = N, with m − 1 = ratio·(n − 1).
    across = (1 - ratio + math.sqrt((1 - ratio) ** 2 + 4 * ratio * count)) / 2
    return Grid(count, across, count / across, least_spacing, 0.0)


def _stray_notices(names: Sequence[str], gaps: Array, width: float) -> Iterator[Notice]:
    if len(names) > 1 and gaps.max() > max(STRAY_WIDTHS * width, STRAY_DISTANCE):
        yield Notice.doubt(
            "pile_far_from_group",
            "Check that one rigid cap joins all these piles: {pile} is {gap:.0f} m from the nearest.",
            pile=names[int(gaps.argmax())],
            gap=float(gaps.max()),
        )
