"""Choosing a variogram by restricted maximum likelihood (REML)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
from scipy.linalg import solve_triangular
from scipy.optimize import minimize_scalar
from scipy.spatial import Delaunay

from ..errors import CalculationError
from ..progress import SILENT, Progress
from .kriging import Kriging, cholesky_factor
from .positions import Array, diameter, patches, spacing
from .variogram import Model, Variogram

FEWEST_POINTS_TO_FIT = 8
PRIOR_DEVIATION = 1.5
"""Of the range's logarithm. The prior's median, and the default range, is the site's diameter."""
SHORTEST_RANGE = 2.0
"""Of the points' spacing. Without it, one close pair that disagrees flattens the whole map."""
LONGEST_RANGE = 10.0
"""Of the site's diameter."""
TRIAL_RANGES = 10
EVIDENCE_FOR_SMOOTHNESS = 1.0
"""The gain in log-likelihood that Matérn must show, since wrongly assuming smoothness understates the uncertainty."""
GREATEST_OVERSHOOT = 0.1
"""Of the span of the values."""
POINTS_PER_PATCH = 400
_SINGULAR = 1e12


@dataclass(frozen=True)
class Overrides:
    """The parts of the variogram that the user fixes. The rest is fitted."""

    model: Model | None = None
    range: float | None = None
    sill: float | None = None
    nugget_share: float = 0.0

    def __post_init__(self) -> None:
        for name, value in (("range", self.range), ("sill", self.sill)):
            if value is not None and not 0 < value < math.inf:
                raise CalculationError(f"The variogram's {name} must be above zero. Leave it empty to have it fitted.")
        if not 0 <= self.nugget_share < 1:
            raise CalculationError("The nugget is a share of the sill: give at least 0 and less than 1.")


NO_OVERRIDES = Overrides()


class Origin(Enum):
    FITTED = "fitted"
    SHORTEST = "shortest allowed"
    DEFAULT = "default"
    GIVEN = "given"


@dataclass(frozen=True)
class VariogramFit:
    variogram: Variogram
    origin: Origin
    """Of the range."""
    warnings: tuple[str, ...] = ()


def fit_variogram(
    positions: Array, values: Array, overrides: Overrides = NO_OVERRIDES, progress: Progress = SILENT
) -> VariogramFit:
    """The most likely variogram for `values` at distinct `positions` (m) that span an area."""
    likelihood = _Likelihood(positions, values, overrides)
    plain_model = overrides.model or Model.EXPONENTIAL
    can_fit = len(values) >= FEWEST_POINTS_TO_FIT and np.ptp(values) > 0
    if not can_fit:
        variogram = likelihood.at(plain_model, overrides.range or likelihood.usual_range).variogram
        if overrides.range:
            return VariogramFit(variogram, Origin.GIVEN)
        too_few = (
            f"{len(values)} points are too few to fit a variogram, which takes {FEWEST_POINTS_TO_FIT}. A default "
            "stands in, with a range equal to the distance across the points. The uncertainty is only a rough guide."
        )
        return VariogramFit(variogram, Origin.DEFAULT, (too_few,) if np.ptp(values) > 0 else ())
    best = likelihood.best(plain_model, progress.part(0, 0.5))
    if overrides.model is None:
        smooth = likelihood.best(Model.MATERN, progress.part(0.5, 1))
        if smooth.cost < best.cost - EVIDENCE_FOR_SMOOTHNESS and not _overshoots(positions, values, smooth.variogram):
            best = smooth
    if overrides.range:
        return VariogramFit(best.variogram, Origin.GIVEN)
    is_held = math.isclose(best.variogram.range, likelihood.shortest_range, rel_tol=1e-3)
    return VariogramFit(best.variogram, Origin.SHORTEST if is_held else Origin.FITTED)


def overshoot(surface: Array, values: Array) -> float:
    """How far `surface` goes beyond the least or the greatest of `values`, as a share of their span."""
    beyond = max(surface.max() - values.max(), values.min() - surface.min(), 0)
    return float(beyond / np.ptp(values)) if np.ptp(values) else 0.0


def _overshoots(positions: Array, values: Array, variogram: Variogram) -> bool:
    """A smooth surface carries the slope between two close points far past them: look in every triangle."""
    near_corners = np.full((3, 3), 0.1) + 0.7 * np.eye(3)
    shares = np.vstack([near_corners, (1 - np.eye(3)) / 2, np.full(3, 1 / 3)])
    probes = (shares @ positions[Delaunay(positions).simplices]).reshape(-1, 2)
    try:
        surface = Kriging(positions, values, variogram).value_at(probes)
    except CalculationError:
        return True
    return overshoot(surface, values) > GREATEST_OVERSHOOT


@dataclass(frozen=True)
class _Candidate:
    variogram: Variogram
    cost: float
    """Minus the logarithm of the restricted likelihood times the prior, up to a constant."""


class _Likelihood:
    """Many points are split into patches, taken as independent, each with its own mean."""

    def __init__(self, positions: Array, values: Array, overrides: Overrides) -> None:
        self.overrides = overrides
        self.patches = [(positions[patch], values[patch] - values[0]) for patch in patches(positions, POINTS_PER_PATCH)]
        self.freedom = len(values) - len(self.patches)
        self.usual_range = diameter(positions)
        self.shortest_range = SHORTEST_RANGE * spacing(positions)
        self.longest_range = LONGEST_RANGE * self.usual_range

    def best(self, model: Model, progress: Progress) -> _Candidate:
        if self.overrides.range:
            return self.at(model, self.overrides.range)

        def cost(log_range: float) -> float:
            return self.at(model, math.exp(log_range)).cost

        # A scan comes first because the likelihood may have more than one peak.
        trials = np.linspace(math.log(self.shortest_range), math.log(self.longest_range), TRIAL_RANGES).tolist()
        least = int(np.argmin([cost(trial) for trial in progress.over(trials)]))
        bracket = trials[max(least - 1, 0)], trials[min(least + 1, TRIAL_RANGES - 1)]
        return self.at(model, math.exp(minimize_scalar(cost, bounds=bracket, method="bounded").x))

    def at(self, model: Model, practical_range: float) -> _Candidate:
        shape = Variogram(model, practical_range, nugget_share=self.overrides.nugget_share)
        log_determinant = squares = 0.0
        for positions, values in self.patches:
            factor = cholesky_factor(positions, shape)
            if factor is None:
                return _Candidate(shape, _SINGULAR)
            ones, whitened = (solve_triangular(factor, each, lower=True) for each in (np.ones(len(values)), values))
            residuals = whitened - ones * (ones @ whitened) / (ones @ ones)
            squares += float(residuals @ residuals)
            log_determinant += 2 * float(np.log(factor.diagonal()).sum()) + math.log(ones @ ones)
        sill = self.overrides.sill or squares / self.freedom
        misfit = self.freedom * math.log(sill) + squares / sill if sill else 0.0
        prior = (math.log(practical_range / self.usual_range) / PRIOR_DEVIATION) ** 2
        return _Candidate(replace(shape, sill=sill), (log_determinant + misfit + prior) / 2)
