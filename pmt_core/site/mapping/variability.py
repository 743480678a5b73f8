"""The local variability index: D.60's i = e/w̄, with Gaussian weights around each position."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

from ...errors import CalculationError
from ...language import tr
from ...notice import Notice, WithNotices
from ...progress import SILENT, Progress
from ...text import listed, significant
from ..geostatistics.scale import Scale
from ..geostatistics.survey import Survey
from ..plan.positions import Array, blocks, spacing
from ..plan.shapes import polygons
from .boundary import NOTABLE_SHARE, Boundary
from .contours import ContourMap, area_above, draw_contours
from .grid import Grid

BANDWIDTH_PER_SPACING = 0.75
FARTHEST_REACH = 2.0
"""Bandwidths, from the nearest point."""
FEWEST_EFFECTIVE_POINTS = 3 - 1e-6
"""Three, less the rounding that three equal weights may suffer."""


@dataclass(frozen=True, eq=False)
class LocalVariability:
    mean: Array
    deviation: Array
    effective_count: Array
    """1/Σw², for weights that sum to one."""

    @property
    def index(self) -> Array:
        """Finite everywhere, even where too few points stand behind it."""
        return self.deviation / self.mean


@dataclass(frozen=True, eq=False)
class VariabilityMap(WithNotices):
    contours: ContourMap
    note: str
    notices: tuple[Notice, ...]


def gaussian_weights(targets: Array, positions: Array, bandwidth: float) -> Array:
    """A row for each target, summing to one. `bandwidth` is the Gaussian's standard deviation (m)."""
    squared = cdist(targets, positions, "sqeuclidean")
    # Counting from the nearest point keeps the weights from all underflowing far away.
    weights = np.exp((squared.min(axis=1, keepdims=True) - squared) / (2 * bandwidth**2))
    return weights / weights.sum(axis=1, keepdims=True)


def local_variability(
    targets: Array, positions: Array, values: Array, bandwidth: float, progress: Progress = SILENT
) -> LocalVariability:
    """The weighted mean w̄ and the unbiased deviation e, where e² = Σw·(x − w̄)² / (1 − Σw²)."""
    # Counting from the least value gives a constant field a deviation of exactly zero.
    excess = values - values.min()
    mean, spread, concentration = np.empty((3, len(targets)))
    for block in blocks(len(targets), len(values), progress):
        weights = gaussian_weights(targets[block], positions, bandwidth)
        mean[block] = weights @ excess
        spread[block] = np.einsum("ij,ij->i", weights, (excess - mean[block, None]) ** 2)
        concentration[block] = np.einsum("ij,ij->i", weights, weights)
    deviation = np.sqrt(spread / np.maximum(1 - concentration, 1e-12))
    return LocalVariability(values.min() + mean, deviation, 1 / concentration)


def map_variability(
    survey: Survey, boundary: Boundary, bandwidth: float | None = None, progress: Progress = SILENT
) -> VariabilityMap:
    """Coincident points are not merged: their disagreement is variability too."""
    if (survey.values <= 0).any():
        not_positive = listed(survey.names[point] for point in np.flatnonzero(survey.values <= 0))
        raise CalculationError(
            tr(
                "The value is zero or negative at {names}. The variability index divides by the mean, so it needs a "
                "quantity that is always above zero.",
                names=not_positive,
            )
        )
    if bandwidth is None:
        bandwidth = BANDWIDTH_PER_SPACING * spacing(survey.distinct_positions)
    if not 0 < bandwidth < math.inf:
        raise CalculationError(tr("The bandwidth must be above zero. Leave it empty to follow the points' spacing."))
    grid = Grid.covering(boundary.area)
    local = local_variability(grid.centres, survey.positions, survey.values, bandwidth, progress.part(0, 0.8))
    # Far from every point the weights still sum to one, but the index there would describe no ground.
    nearness = FARTHEST_REACH * bandwidth / np.maximum(cKDTree(survey.positions).query(grid.centres)[0], 1e-9)
    # Each of the two conditions holds where its ratio is at least one, so one contour outlines both.
    least_ratio = np.minimum(local.effective_count / FEWEST_EFFECTIVE_POINTS, nearness).reshape(grid.shape)
    area = polygons(area_above(grid, least_ratio, 1.0).intersection(boundary.area))
    has_value = grid.touching(area) & (least_ratio >= 1)
    if not has_value.any():
        raise CalculationError(
            tr(
                "With a bandwidth of {bandwidth} m, fewer than three of the {count} points carry weight at any one "
                "place. Give a larger bandwidth, or use the index of the whole site.",
                bandwidth=significant(bandwidth),
                count=len(survey.values),
            )
        )
    index = local.index.reshape(grid.shape)
    contours = draw_contours(survey.frame, grid, index, Scale.PLAIN, area, progress=progress.part(0.8, 1))
    notices = [*survey.notices, *boundary.notices]
    blank_share = 1 - area.area / boundary.area.area
    if blank_share > NOTABLE_SHARE:
        notices.append(
            Notice.note(
                "area_without_index",
                "{share:.0f} % of the area has no variability index, because fewer than three points carry weight "
                "there, or none is near. A larger bandwidth fills it, and smooths the map.",
                share=100 * blank_share,
            )
        )
    note = tr(
        "Standard deviation over mean of {count} points, with Gaussian weights of bandwidth {bandwidth} m. Blank "
        "where fewer than three points carry weight, or none is near.",
        count=len(survey.values),
        bandwidth=significant(bandwidth),
    )
    contours = replace(contours, values=np.where(has_value, index, np.nan))
    return VariabilityMap(contours, note, tuple(notices))
