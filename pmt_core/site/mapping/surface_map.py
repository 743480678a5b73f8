"""The map of a fitted surface."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry import Point
from shapely.prepared import prep

from ...errors import CalculationError
from ...language import tr
from ...notice import Names, Notice, Significant, WithNotices
from ...progress import SILENT, Progress
from ..geostatistics.scale import Scale
from ..geostatistics.surface import Method, Surface
from ..geostatistics.variogram_fit import GREATEST_OVERSHOOT, overshoot
from ..plan.positions import Array, Indices
from ..plan.shapes import polygons
from .boundary import Boundary, hull
from .contours import ContourMap, draw_contours
from .grid import Grid

GREATEST_MISS = 0.05
"""A share of the span of the values: about half a band."""
ROUNDING = 1e-6
"""A share of the greatest value."""


@dataclass(frozen=True, eq=False)
class SurfaceMap(WithNotices):
    contours: ContourMap
    deviation: Array | None
    """Kriging's standard deviation in each cell, on the surface's scale. NaN outside the area."""
    notices: tuple[Notice, ...]
    """They include those of the survey, the surface and the boundary."""


def map_surface(
    surface: Surface,
    boundary: Boundary,
    cell_size: float | None = None,
    levels: Sequence[float] = (),
    progress: Progress = SILENT,
    stops_at_zero: bool = False,
) -> SurfaceMap:
    area = boundary.area
    if surface.method is Method.LINEAR:
        area = polygons(area.intersection(hull(surface.positions)))
        if area.is_empty:
            raise CalculationError(
                tr("A linear surface exists only between the points, and the boundary is outside them.")
            )
    grid = Grid.covering(area, cell_size)
    estimate = surface.interpolator.on_grid(grid.eastings, grid.northings, progress.part(0, 0.9))
    scaled = estimate.value.reshape(grid.shape)
    if stops_at_zero and surface.scale is Scale.PLAIN:
        scaled = np.maximum(scaled, 0.0)
    reach = prep(area.buffer(grid.cell_size / 1000))
    is_smoothed = surface.fit is not None and surface.fit.variogram.nugget_share > 0
    honoured = np.flatnonzero([not is_smoothed and reach.contains(Point(*position)) for position in surface.positions])
    known_values = surface.scale.back(surface.scaled_values[honoured]).tolist()
    contours = draw_contours(
        surface.survey.frame, grid, scaled, surface.scale, area, levels, known_values, progress.part(0.9, 1)
    )
    is_mapped = np.isfinite(contours.values)
    deviation = None
    if estimate.variance is not None:
        deviation = np.where(is_mapped, np.sqrt(estimate.variance).reshape(grid.shape), np.nan)
    notices = [*surface.notices, *boundary.notices, *contours.notices, *_misses(surface, grid, scaled, honoured)]
    if overshoot(scaled[is_mapped], surface.scaled_values) > GREATEST_OVERSHOOT:
        measured = surface.scale.back(surface.scaled_values)
        # Levels that differ little need more digits.
        digits = 3 + max(0, int(np.log10(np.abs(measured).max() / np.ptp(measured))))
        notices.append(
            Notice.note(
                "surface_overshoots",
                "The map runs from {low} to {high}, well beyond the points' {least} to {greatest}. "
                "The exponential variogram stays closer to them.",
                low=Significant(float(np.nanmin(contours.values)), digits),
                high=Significant(float(np.nanmax(contours.values)), digits),
                least=Significant(float(measured.min()), digits),
                greatest=Significant(float(measured.max()), digits),
            )
        )
    return SurfaceMap(contours, deviation, (*notices, *_below_zero(surface, contours)))


def _below_zero(surface: Surface, contours: ContourMap) -> list[Notice]:
    values, lowest = surface.survey.values, float(np.nanmin(contours.values))
    if values.min() < 0 or lowest >= -ROUNDING * values.max():
        return []
    return [
        Notice.note(
            "surface_below_zero",
            "No point is below zero, but the map falls to {lowest} between or beyond them. If the value cannot be "
            "negative, read that ground as zero, or choose the linear method, which stays within the points' values.",
            lowest=Significant(lowest),
        )
    ]


def _misses(surface: Surface, grid: Grid, scaled: Array, honoured: Indices) -> list[Notice]:
    """The surface passes through its points, but the grid may be too coarse to show it."""
    span = np.ptp(surface.scaled_values)
    miss = np.abs(grid.sample(scaled, surface.positions[honoured]) - surface.scaled_values[honoured])
    missed = honoured[miss > GREATEST_MISS * span]
    if span == 0 or len(missed) == 0:
        return []
    names = surface.survey.place_names
    return [
        Notice.note(
            "cells_too_coarse",
            "Cells of {cell_size} m are too coarse to show the value at {names}. Read it from the point itself, or "
            "give a smaller cell size.",
            cell_size=Significant(grid.cell_size),
            names=Names(names[index] for index in missed),
        )
    ]
