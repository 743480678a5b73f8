"""The variograms that the points allow, and how much wider they make kriging's interval.

This is Bayesian kriging (Handcock and Stein, 1993). The probability of a model, a range and a nugget is their
restricted likelihood times their prior. Under each, with a sill that is estimated from ν + 1 points, the value at a
place follows Student's t with ν degrees of freedom, centred on the kriged value and scaled by kriging's deviation.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.spatial import Delaunay
from scipy.special import ndtr, stdtr

from ...progress import SILENT, Progress
from ..plan.positions import Array, Indices, patches
from .kriging import Kriging
from .validation import INTERVAL, INTERVAL_DEVIATIONS
from .variogram import Anisotropy, Model, Variogram
from .variogram_fit import Likelihood, Overrides

TRIAL_RANGES = 10
SHORTEST_RANGE = 0.5
"""A multiple of the points' spacing. Under it, they are all but independent."""
NUGGET_PRIOR = {0.0: 0.5, 0.002: 0.1, 0.008: 0.1, 0.03: 0.1, 0.125: 0.1, 0.5: 0.1}
"""For each share of the sill, its probability: even odds of none, and else any order of magnitude alike."""
KEPT = 20
POINTS_PER_PATCH = 80
MOST_PROBED_POINTS = 100
GREATEST_WIDENING = 64.0
NEGLIGIBLE_COST = 20.0
"""So much above the least, a variogram is 10⁹ times less likely."""


@dataclass(frozen=True)
class Plausible:
    variograms: tuple[Variogram, ...]
    """Each has the sill that is likeliest with it."""
    shares: tuple[float, ...]
    """Their probabilities, which sum to one."""
    freedom: float = math.inf
    """The sill's degrees of freedom: infinite where it is given."""


def plausible_variograms(
    positions: Array, values: Array, overrides: Overrides, anisotropy: Anisotropy, progress: Progress = SILENT
) -> Plausible:
    """What `overrides` fixes is not doubted, nor is the anisotropy. Whoever gives the range also gives the nugget."""
    likelihood = Likelihood(positions, values, overrides, POINTS_PER_PATCH)
    mean_ranges = np.geomspace(SHORTEST_RANGE * likelihood.spacing, likelihood.longest_range, TRIAL_RANGES)
    ranges = [overrides.range] if overrides.range else (mean_ranges * math.sqrt(anisotropy.ratio)).tolist()
    nuggets = {overrides.nugget_share: 1.0} if overrides.range or overrides.nugget_share else NUGGET_PRIOR
    shapes = [(model, one) for model in ([overrides.model] if overrides.model else Model) for one in ranges]
    candidates = [
        candidate
        for model, practical_range in progress.over(shapes)
        for candidate in likelihood.with_nuggets(Variogram(model, practical_range, anisotropy=anisotropy), nuggets)
    ]
    # A few stand for all: those at even steps of probability, from the smoothest ground to the roughest.
    near = np.array([likelihood.spacing / 4])
    least_cost = min(one.cost for one in candidates)
    candidates = [one for one in candidates if one.cost <= least_cost + NEGLIGIBLE_COST]
    candidates.sort(key=lambda one: float(one.variogram.semivariance(near)[0]))
    sums = np.cumsum([nuggets[one.variogram.nugget_share] * math.exp(least_cost - one.cost) for one in candidates])
    kept, counts = np.unique(np.searchsorted(sums / sums[-1], (np.arange(KEPT) + 0.5) / KEPT), return_counts=True)
    return Plausible(
        tuple(candidates[index].variogram for index in kept),
        tuple((counts / KEPT).tolist()),
        math.inf if overrides.sill else likelihood.freedom,
    )


def widening(positions: Array, values: Array, fitted: Variogram, plausible: Plausible) -> float:
    """The factor on the deviations of `fitted` at which its intervals are expected to hold 90 % of the points' hull.

    It is at least one: doubt never narrows an interval.
    """
    if plausible == Plausible((fitted,), (1.0,)):
        return 1.0
    probes, areas, owners = _probes(positions)
    half_width = np.empty(len(probes))
    offsets, scales = np.empty((2, len(plausible.variograms), len(probes)))
    for patch in patches(positions, POINTS_PER_PATCH):
        if (inside := np.isin(owners, patch)).any():
            mapped, *others = (
                Kriging(positions[patch], values[patch], one).predict(probes[inside])
                for one in (fitted, *plausible.variograms)
            )
            half_width[inside] = INTERVAL_DEVIATIONS * np.sqrt(mapped.variance)
            offsets[:, inside] = [mapped.value - one.value for one in others]
            scales[:, inside] = np.sqrt([one.variance for one in others])

    def excess(factor: float) -> float:
        ends = np.array([offsets + side * factor * half_width for side in (-1, 1)]) / np.maximum(scales, 1e-100)
        below = ndtr(ends) if math.isinf(plausible.freedom) else stdtr(plausible.freedom, ends)
        return float(plausible.shares @ (below[1] - below[0]) @ areas) - INTERVAL

    if excess(1) >= 0:
        return 1.0
    high = 2.0
    while excess(high) < 0:
        if (high := 2 * high) > GREATEST_WIDENING:
            return GREATEST_WIDENING
    return float(brentq(excess, high / 2, high, xtol=1e-7))


def _probes(positions: Array) -> tuple[Array, Array, Indices]:
    """Three places in each triangle, the share of the area that each stands for, and the corner that it lies by."""
    triangles = Delaunay(positions).simplices
    corners = positions[triangles]
    areas = np.repeat(np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])), 3)
    probes = (np.full((3, 3), 1 / 6) + np.eye(3) / 2) @ corners
    owners = triangles.ravel()
    kept = owners % math.ceil(len(positions) / MOST_PROBED_POINTS) == 0
    return probes.reshape(-1, 2)[kept], areas[kept] / areas[kept].sum(), owners[kept]
