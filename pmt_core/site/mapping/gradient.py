"""How much a surface changes over the distance between two supports."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...errors import CalculationError
from ...language import tr
from ...notice import Notice, Significant, WithNotices
from ...progress import SILENT, Progress
from ...text import plain, significant
from ..geostatistics.scale import Scale
from ..geostatistics.surface import Surface
from ..plan.positions import diameter
from .boundary import Boundary
from .contours import ContourMap, draw_contours
from .grid import Grid

DIRECTIONS = 36
"""How many are tried in half a turn. The steepest is within 2.5° of one, which costs a plane at most 0.1 %."""
LARGEST_CELL = 0.25
"""A share of the distance between the two supports."""


@dataclass(frozen=True, eq=False)
class GradientMap(WithNotices):
    contours: ContourMap
    note: str
    notices: tuple[Notice, ...]


def map_gradient(
    surface: Surface, boundary: Boundary, span: float, cell_size: float | None = None, progress: Progress = SILENT
) -> GradientMap:
    """In each cell, the greatest difference between two places `span` (m) apart, one on either side of it."""
    across = diameter(surface.positions)
    if not 0 < span < across:
        raise CalculationError(
            tr(
                "The distance must be above zero, and under the {across} m across the points.",
                across=significant(across),
            )
        )
    grid = Grid.covering(boundary.area.buffer(span / 2), cell_size)
    centres = grid.centres
    estimate = surface.interpolator.on_grid(grid.eastings, grid.northings, progress.part(0, 0.6))
    scaled = estimate.value.reshape(grid.shape)
    change = np.zeros(len(centres))
    turns = range(DIRECTIONS) if np.ptp(surface.scaled_values) else ()
    for turn in progress.part(0.6, 0.9).over(turns):
        angle = math.pi * turn / DIRECTIONS
        arm = span / 2 * np.array([math.sin(angle), math.cos(angle)])
        ahead, behind = (surface.scale.back(grid.sample(scaled, centres + end)) for end in (arm, -arm))
        change = np.maximum(change, np.abs(ahead - behind))
    contours = draw_contours(
        surface.survey.frame,
        grid,
        change.reshape(grid.shape),
        Scale.PLAIN,
        boundary.area,
        progress=progress.part(0.9, 1),
    )
    notices = [*surface.notices, *boundary.notices]
    if grid.cell_size > LARGEST_CELL * span:
        notices.append(
            Notice.note(
                "cells_too_coarse",
                "Cells of {cell_size} m are coarse for a change over {span:g} m, and understate it. Give a smaller "
                "cell size.",
                cell_size=Significant(grid.cell_size),
                span=span,
            )
        )
    note = tr(
        "The greatest difference in the surface between two places {span} m apart. The surface is smoother than the "
        "ground, most of all far from the points, so true differences may be larger.",
        span=plain(span),
    )
    return GradientMap(contours, f"{note} {surface.note}", tuple(notices))
