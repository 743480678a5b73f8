"""The surface of settlement, its contours and its slope, and where the ground fails."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry import MultiPolygon, box
from shapely.geometry.base import BaseGeometry

from ...loaded_areas.movement import Movement
from ...quantities import loaded_areas as a
from ...site.geostatistics.scale import Scale
from ...site.mapping.contours import ContourMap, area_above, draw_contours
from ...site.mapping.grid import Grid
from ...site.mapping.levels import round_levels
from ...site.plan.frame import Frame
from ...site.plan.positions import Array
from ...site.plan.shapes import polygons

NEAR_FAILURE = 1.2
"""Settlement grows without bound as the safety falls from this to 1, so those cells do not choose the contours."""
WIDE_RANGE = 30.0
"""Contours that must span so great a ratio grow by a ratio, and not by a step."""
NO_MOVEMENT = 0.001
"""In mm. Far from the loads only rounding is left, which must not draw contours."""


@dataclass(frozen=True, eq=False)
class SettlementMap:
    contours: ContourMap
    """In mm. Its values are NaN where the ground fails, and nowhere else."""
    failed: BaseGeometry

    @property
    def slopes(self) -> Array:
        """In mm/m, between the cells on either side of each."""
        return np.hypot(*np.gradient(self.contours.values, self.contours.grid.cell_size))


def draw_map(
    frame: Frame, grid: Grid, movement: Movement, given_levels: Sequence[float], peaks: Sequence[float]
) -> SettlementMap:
    """`peaks` are the greatest movements (m) of the loads, which the contours should all show."""
    values = (movement.settlement / a.GROUND_SETTLEMENT.size).reshape(grid.shape)
    values[abs(values) < NO_MOVEMENT] = 0.0
    fails = np.isnan(values)
    failed = polygons(area_above(grid, fails.astype(float), 0.5)) if fails.any() else MultiPolygon()
    sound = np.append(values[movement.safety.reshape(grid.shape) >= NEAR_FAILURE], 0.0)
    whole = box(grid.eastings[0], grid.northings[-1], grid.eastings[-1], grid.northings[0])
    filled = np.where(fails, np.append(values[~fails], 0.0).max(), values)
    levels = given_levels or _levels(float(sound.min()), float(sound.max()), min(peaks, default=math.inf))
    drawn = draw_contours(frame, grid, filled, Scale.PLAIN, whole.difference(failed), levels)
    return SettlementMap(replace(drawn, values=values, notices=drawn.notices if given_levels else ()), failed)


def _levels(low: float, high: float, least_peak: float) -> list[float]:
    """Movement dies away and never reaches zero, so a contour of zero would wander. Small ones stand either side."""
    greatest = max(high, -low)
    least = max(least_peak / a.GROUND_SETTLEMENT.size / 3, greatest / 200)
    if greatest > WIDE_RANGE * least:
        sizes = round_levels(least, greatest, logarithmic=True)
        return sorted(level for size in sizes for level in (-size, size) if low < level < high)
    levels = round_levels(low, high)
    if len(levels) < 2:
        return list(levels)
    small = float(f"{(levels[1] - levels[0]) / 5:.6g}")
    return sorted({*(level for level in levels if level), *(one for one in (-small, small) if low < one < high)})
