"""What each formation is like, and how well each cell fits it.

ln E_M and ln p_L* follow Student's distribution, so that a stray test counts for little. Their mean is the formation's
own, with a trend with depth, and a small shift for each boring. What is logged counts by the metre.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...model.site import Array
from .cells import MOST_WORDINGS, SOILS, Cells

FREEDOM = 6.0
"""The degrees of freedom of Student's distribution."""
USUAL_DEVIATION, LEAST_DEVIATION, USUAL_CORRELATION = 0.28, 0.12, 0.6
POOLED_TESTS = 25.0
"""A formation's scatter is its own once it has many more tests than this, and otherwise the site's."""
USUAL_SLOPE, SLOPE_DEVIATION = 0.01, 0.03
"""Of the logarithms, for each metre of depth."""
SHIFT_DEVIATION = 0.12
LOG_WEIGHTS = (6.0, 1.5, 1.5)
"""How many observations a metre of log is worth, for its soil, its consistency and its description."""
CLASS_COUNT = len(SOILS) + MOST_WORDINGS
STRAY_CLASS = 0.01
"""The chance of a class that a formation has not shown."""
_ONE_VALUE = math.lgamma((FREEDOM + 1) / 2) - math.lgamma(FREEDOM / 2) - math.log(FREEDOM * math.pi) / 2
_TWO_VALUES = -math.log(2 * math.pi)


@dataclass(frozen=True)
class Likeness:
    """The first axis is that of formations, and a second of two is that of E_M and p_L*."""

    means: Array
    centres: Array
    """The `trend_depth` at which the means hold."""
    slopes: Array
    deviations: Array
    correlations: Array
    counts: Array
    """Of the tests that have each value."""
    exact_counts: Array
    """Of those in which it is no lower bound."""
    shifts: Array
    """One for each boring."""
    class_metres: Array
    """For each kind of class, formation and class."""

    @property
    def log_prior(self) -> float:
        slopes, shifts = (self.slopes - USUAL_SLOPE) / SLOPE_DEVIATION, self.shifts / SHIFT_DEVIATION
        return -float(slopes @ slopes + shifts @ shifts) / 2

    def residuals(self, cells: Cells) -> Array:
        trend = self.slopes[:, None, None] * (cells.trend_depth - self.centres[:, None, None]) + self.shifts[:, None]
        return np.asarray(cells.logarithms - self.means[..., None, None] - trend[:, None])


def fits_of(cells: Cells, likeness: Likeness) -> tuple[Array, Array]:
    """The logarithm of each cell's likelihood in each formation, and the weight that its test would have there."""
    deviations, correlation = likeness.deviations[..., None, None], likeness.correlations[:, None, None]
    scaled = likeness.residuals(cells) / deviations
    exact, count = scaled * cells.is_exact, cells.is_exact.sum(axis=0)
    correlation = correlation * (count == 2)
    distance = (exact[:, 0] - correlation * exact[:, 1]) ** 2 / (1 - correlation**2) + exact[:, 1] ** 2
    fits = np.array([0.0, _ONE_VALUE, _TWO_VALUES])[count] - (FREEDOM + count) / 2 * np.log1p(distance / FREEDOM)
    fits -= (np.log(deviations) * cells.is_exact).sum(axis=1)
    fits -= np.log(1 - likeness.correlations**2)[:, None, None] / 2 * (count == 2)
    if cells.is_bound.any():
        excess = np.maximum(scaled + 1, 0.0) * cells.is_bound
        fits -= FREEDOM / 2 * np.log1p(excess**2 / FREEDOM).sum(axis=1)
        distance = distance + (np.maximum(scaled, 0.0) ** 2 * cells.is_bound).sum(axis=1)
    for kind in cells.logged_kinds:
        metres = likeness.class_metres[kind]
        shares = (metres + 0.01) / (metres.sum(axis=1, keepdims=True) + 0.04)
        chances = STRAY_CLASS + (1 - STRAY_CLASS) * shares
        fits += LOG_WEIGHTS[kind] * cells.logged_metres[kind] * np.log(chances)[:, cells.classes[kind]]
    return fits, (FREEDOM + count) / (FREEDOM + distance)


def likeness_of(cells: Cells, shares: Array, weights: Array | float, shifts: Array) -> Likeness:
    """One step toward the likeness that fits best, when each cell is in each formation by its share."""
    count, width = len(shares), shares.shape[2]
    shares, weighted = shares.reshape(count, -1), (shares * weights).reshape(count, -1)
    has, exact, depths = cells.has_value.reshape(2, -1) * 1.0, cells.is_exact.reshape(2, -1), cells.trend_depth.ravel()
    values = (cells.logarithms - shifts[:, None]).reshape(2, -1) * has
    totals, per_test = weighted @ has.T, has.sum(axis=0) / np.maximum(has.sum(axis=0), 1) ** 2
    centres = (weighted @ (depths * cells.is_tested.ravel())) / (weighted @ cells.is_tested.ravel() + 1e-9)
    offsets = depths - centres[:, None]
    site_means = values.sum(axis=1) / np.maximum(has.sum(axis=1), 1)
    means = (weighted @ values.T + 1e-3 * site_means) / (totals + 1e-3)
    residuals = (values - means[..., None]) * has
    levels = residuals.sum(axis=1) * per_test
    steadiness = (USUAL_DEVIATION / SLOPE_DEVIATION) ** 2
    moments = weighted * offsets * (per_test > 0)
    slopes = ((moments * levels).sum(axis=1) + steadiness * USUAL_SLOPE) / (
        (moments * offsets).sum(axis=1) + steadiness
    )
    residuals -= (slopes[:, None] * offsets)[:, None] * has
    left = (weighted * residuals.sum(axis=1)).sum(axis=0) * per_test
    tests = (weighted.sum(axis=0) * (per_test > 0)).reshape(-1, width).sum(axis=1)
    shifts = (left.reshape(-1, width).sum(axis=1) + tests * shifts) / (tests + (USUAL_DEVIATION / SHIFT_DEVIATION) ** 2)
    residuals *= exact
    variances = _pooled((weighted[:, None] * residuals**2).sum(axis=2), shares @ exact.T, USUAL_DEVIATION**2)
    deviations = np.sqrt(np.maximum(variances, LEAST_DEVIATION**2))
    products = (weighted * residuals[:, 0] * residuals[:, 1]).sum(axis=1) / deviations.prod(axis=1)
    correlations = np.clip(_pooled(products, shares @ exact.all(axis=0), USUAL_CORRELATION), 0.0, 0.9)
    class_metres = np.zeros((len(LOG_WEIGHTS), count, CLASS_COUNT))
    for kind in cells.logged_kinds:
        classes, metres = np.maximum(cells.classes[kind].ravel(), 0), cells.logged_metres[kind].ravel()
        class_metres[kind] = [np.bincount(classes, own * metres, CLASS_COUNT) for own in shares]
    counts = shares @ has.T, shares @ exact.T
    return Likeness(means, centres, slopes, deviations, correlations, *counts, shifts, class_metres)


def _pooled(sums: Array, counts: Array, usual: float) -> Array:
    """Each formation's mean, drawn toward the site's, which is drawn toward the usual one."""
    site = (sums.sum(axis=0) + 6 * usual) / (counts.sum(axis=0) + 6)
    return np.asarray((sums + POOLED_TESTS * site) / (counts + POOLED_TESTS))
