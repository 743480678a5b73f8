"""A raster of finished levels, as the fill and the cut in each cell of the map."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...errors import CalculationError
from ...formations.fields import Field
from ...language import tr
from ...loaded_areas.field import Earthworks
from ...loaded_areas.limits import Limits
from ...loaded_areas.loads import GREATEST_HEIGHT, LEAST_AREA, Load
from ...notice import Notice
from ...site.mapping.contours import area_above
from ...site.mapping.grid import Grid
from ...site.plan.positions import Array
from ...site.plan.shapes import polygons
from ..explored import ExploredGround

LEAST_HEIGHT = 0.1
"""Thinner fill or cut (m) loads the ground, but lies outside the shape of its row."""


class Levels(NamedTuple):
    """A raster of levels, in local metres."""

    extent: BaseGeometry
    on: Callable[[Grid], tuple[Array, Array]]
    """The mean level (m) in each cell, and the share of the cell that has one."""


class FinishedLevels(NamedTuple):
    finished: Levels
    original: Levels | None
    """With none, the ground's level is kriged between the borings."""
    unit_weight: float
    limits: Limits


def earthworks_of(
    levels: FinishedLevels, explored: ExploredGround, grid: Grid, reach: BaseGeometry
) -> tuple[Earthworks, list[Notice]]:
    """An empty cell of the finished levels leaves the ground as it is, and so does any beyond `reach`."""
    finished, covered = levels.finished.on(grid)
    notices, is_near = [], grid.touching(reach)
    if not (covered * is_near).any():
        raise CalculationError(
            tr("The raster of finished levels has no value near the borings. Check its coordinate system.")
        )
    if not reach.buffer(grid.cell_size).contains(levels.finished.extent):
        notices.append(
            Notice.note("levels_cut_off", "The finished levels are used only within 100 m of the surveyed ground.")
        )
    covered = covered * is_near
    if levels.original is None:
        original = np.zeros(grid.shape)
        original[covered > 0] = _between_borings(explored).at(grid.centres[covered.ravel() > 0])
        notices.append(
            Notice.note(
                "ground_level_kriged",
                "The original ground is interpolated between the borings' levels. Give a raster of it if it is uneven.",
            )
        )
    else:
        original, known = levels.original.on(grid)
        if lacking := float(covered[known == 0].sum() / covered.sum()):
            notices.append(
                Notice.doubt(
                    "ground_level_missing",
                    "The raster of the original ground is empty under {share:.3g} % of the finished levels, which "
                    "load nothing there.",
                    share=100 * lacking,
                ).doubt_if(lacking > 0.01)
            )
        covered = covered * (known > 0)
    heights = np.where(covered > 0, covered * (finished - original), 0.0)
    if (greatest := float(abs(heights).max())) > GREATEST_HEIGHT:
        raise CalculationError(
            tr(
                "The finished levels are up to {height:.4g} m from the ground. Check that they are levels in metres, "
                "on the borings' datum, and that the raster declares its value for empty cells.",
                height=greatest,
            )
        )
    return Earthworks(grid, heights, levels.unit_weight), notices


def loads_of(works: Earthworks, notices: list[Notice]) -> list[Load]:
    """All the fill and all the cut, each with its greatest height. They name the rows, and add no stress."""
    found = []
    for name, sign in ((tr("Fill to the finished levels"), 1), (tr("Cut to the finished levels"), -1)):
        heights = np.maximum(sign * works.heights, 0.0)
        if heights.max() > LEAST_HEIGHT:
            shape = polygons(area_above(works.grid, heights, LEAST_HEIGHT).simplify(works.grid.cell_size / 10))
            if shape.area >= LEAST_AREA:
                found.append(Load(name, shape, None, sign * heights.max(), 0, works.unit_weight, tuple(notices)))
    return found


def _between_borings(explored: ExploredGround) -> Field:
    levels = np.array([one.boring.ground_level for one in explored.profiles], dtype=float)
    if np.isnan(levels).all():
        raise CalculationError(tr("No boring has a ground level. Enter them, or give a raster of the original ground."))
    return Field(explored.positions[~np.isnan(levels)], levels[~np.isnan(levels)])
