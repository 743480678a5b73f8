"""Choosing a variogram by restricted maximum likelihood (REML)."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
from scipy.linalg import blas
from scipy.optimize import minimize, minimize_scalar
from scipy.spatial import Delaunay

from ...errors import CalculationError
from ...language import tr
from ...notice import Notice, WithNotices
from ...progress import SILENT, Progress
from ..plan.positions import Array, diameter, patches, spacing
from .kriging import Kriging, cholesky_factor
from .variogram import ISOTROPIC, Anisotropy, Model, Variogram

FEWEST_POINTS_TO_FIT = 8
PRIOR_DEVIATION = 1.5
"""The deviation of the range's logarithm. The prior's median, which is the default range, is the site's diameter."""
SHORTEST_RANGE = 2.0
"""A multiple of the points' spacing. Without this limit, one close pair that disagrees flattens the whole map."""
LONGEST_RANGE = 10.0
"""A multiple of the site's diameter."""
TRIAL_RANGES = 10
EVIDENCE_FOR_SMOOTHNESS = 1.0
"""The gain in log-likelihood that Matérn must show, since wrongly assuming smoothness understates the uncertainty."""
GREATEST_OVERSHOOT = 0.1
"""A share of the span of the values."""
POINTS_PER_PATCH = 400
FEWEST_POINTS_FOR_ANISOTROPY = 20
EVIDENCE_FOR_ANISOTROPY = 3.0
"""The gain in log-likelihood that two more parameters show by chance on one site in twenty."""
GREATEST_FITTED_RATIO = 6.0
_SINGULAR = 1e12


@dataclass(frozen=True)
class Overrides:
    """The parts of the variogram that the user fixes. The rest is fitted."""

    model: Model | None = None
    range: float | None = None
    sill: float | None = None
    nugget_share: float = 0.0
    anisotropy: Anisotropy = ISOTROPIC
    seeks_anisotropy: bool = False

    def __post_init__(self) -> None:
        if self.range is not None and not 0 < self.range < math.inf:
            raise CalculationError(tr("The variogram's range must be above zero. Leave it empty to have it fitted."))
        if self.sill is not None and not 0 < self.sill < math.inf:
            raise CalculationError(tr("The variogram's sill must be above zero. Leave it empty to have it fitted."))
        if not 0 <= self.nugget_share < 1:
            raise CalculationError(tr("The nugget is a share of the sill: give at least 0 and less than 1."))
        if self.seeks_anisotropy and (self.range or self.anisotropy.ratio > 1):
            raise CalculationError(
                tr("To have the anisotropy fitted, leave its direction, its ratio and the range empty.")
            )


NO_OVERRIDES = Overrides()


class Origin(Enum):
    FITTED = "fitted"
    SHORTEST = "shortest"
    DEFAULT = "default"
    GIVEN = "given"


@dataclass(frozen=True)
class VariogramFit(WithNotices):
    variogram: Variogram
    origin: Origin
    """Where the range comes from."""
    notices: tuple[Notice, ...] = ()
    anisotropy_is_fitted: bool = False


def fit_variogram(
    positions: Array, values: Array, overrides: Overrides = NO_OVERRIDES, progress: Progress = SILENT
) -> VariogramFit:
    """The most likely variogram for `values` at distinct `positions` (m) that span an area."""
    if overrides.seeks_anisotropy:
        return _with_anisotropy(positions, values, replace(overrides, seeks_anisotropy=False), progress)
    likelihood = Likelihood(positions, values, overrides)
    plain_model = overrides.model or Model.EXPONENTIAL
    can_fit = len(values) >= FEWEST_POINTS_TO_FIT and np.ptp(values) > 0
    if not can_fit:
        variogram = likelihood.at(plain_model, overrides.range or likelihood.usual_range).variogram
        if overrides.range:
            return VariogramFit(variogram, Origin.GIVEN)
        too_few = Notice.note(
            "default_variogram",
            "{count} points are too few to fit a variogram, which takes {fewest}. A default stands in, with a range "
            "equal to the distance across the points. The uncertainty is only a rough guide.",
            count=len(values),
            fewest=FEWEST_POINTS_TO_FIT,
        )
        return VariogramFit(variogram, Origin.DEFAULT, (too_few,) if np.ptp(values) > 0 else ())
    best = likelihood.best(plain_model, progress.part(0, 0.5))
    if overrides.model is None:
        smooth = likelihood.best(Model.MATERN, progress.part(0.5, 1))
        if smooth.cost < best.cost - EVIDENCE_FOR_SMOOTHNESS and not _overshoots(positions, values, smooth.variogram):
            best = smooth
    if overrides.range:
        return VariogramFit(best.variogram, Origin.GIVEN)
    is_held = math.isclose(_mean_range(best.variogram), likelihood.shortest_range, rel_tol=1e-3)
    return VariogramFit(best.variogram, Origin.SHORTEST if is_held else Origin.FITTED)


def _with_anisotropy(positions: Array, values: Array, overrides: Overrides, progress: Progress) -> VariogramFit:
    """Anisotropic only where a likelihood-ratio test rejects the same range in every direction."""
    plain = fit_variogram(positions, values, overrides, progress.part(0, 0.2))
    if len(values) < FEWEST_POINTS_FOR_ANISOTROPY or np.ptp(values) == 0:
        lack = Notice.note(
            "too_few_for_anisotropy",
            "Fitting an anisotropy takes {fewest} points that differ, so none is used.",
            fewest=FEWEST_POINTS_FOR_ANISOTROPY,
        )
        return replace(plain, notices=(*plain.notices, lack))
    anisotropy, gain = Likelihood(positions, values, overrides).best_anisotropy(
        plain.variogram, progress.part(0.2, 0.8)
    )
    if gain < EVIDENCE_FOR_ANISOTROPY:
        return replace(
            plain,
            notices=(
                *plain.notices,
                Notice.note("no_clear_anisotropy", "The points show no clear anisotropy, so none is used."),
            ),
        )
    fit = fit_variogram(positions, values, replace(overrides, anisotropy=anisotropy), progress.part(0.8, 1))
    return replace(fit, anisotropy_is_fitted=True)


def _mean_range(variogram: Variogram) -> float:
    """The geometric mean of the longer and the shorter, on which the prior and the limits bear."""
    return variogram.range / math.sqrt(variogram.anisotropy.ratio)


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
class Candidate:
    variogram: Variogram
    cost: float
    """Minus the logarithm of the restricted likelihood times the prior, up to a constant."""


class Likelihood:
    """Many points are split into patches of at most `most`, taken as independent, each with its own mean."""

    def __init__(self, positions: Array, values: Array, overrides: Overrides, most: int = POINTS_PER_PATCH) -> None:
        self.overrides = overrides
        columns = np.column_stack([np.ones(len(values)), values - values[0]])
        self.patches = [(positions[patch], columns[patch]) for patch in patches(positions, most)]
        self.freedom = len(values) - len(self.patches)
        self.usual_range = diameter(positions)
        self.spacing = spacing(positions)
        self.shortest_range = SHORTEST_RANGE * self.spacing
        self.longest_range = LONGEST_RANGE * self.usual_range

    def best(self, model: Model, progress: Progress) -> Candidate:
        if self.overrides.range:
            return self.at(model, self.overrides.range)

        def candidate(log_mean_range: float) -> Candidate:
            return self.at(model, math.exp(log_mean_range) * math.sqrt(self.overrides.anisotropy.ratio))

        def cost(log_mean_range: float) -> float:
            return candidate(log_mean_range).cost

        # A scan comes first because the likelihood may have more than one peak.
        trials = np.linspace(math.log(self.shortest_range), math.log(self.longest_range), TRIAL_RANGES).tolist()
        least = int(np.argmin([cost(trial) for trial in progress.over(trials)]))
        bracket = trials[max(least - 1, 0)], trials[min(least + 1, TRIAL_RANGES - 1)]
        return candidate(minimize_scalar(cost, bounds=bracket, method="bounded").x)

    def best_anisotropy(self, plain: Variogram, progress: Progress) -> tuple[Anisotropy, float]:
        """Also returns the gain in log-likelihood over `plain`, which is the best isotropic variogram."""

        def anisotropy_of(trial: Array) -> Anisotropy:
            # The logarithm of the ratio as a vector at twice the azimuth has no edge and no seam to trap a search.
            ratio = min(math.exp(math.hypot(trial[0], trial[1])), GREATEST_FITTED_RATIO)
            return replace(plain.anisotropy, azimuth=math.degrees(math.atan2(trial[1], trial[0])) / 2, ratio=ratio)

        def cost(trial: Array) -> float:
            progress.reach(0.5)
            anisotropy = anisotropy_of(trial)
            mean_range = min(max(math.exp(trial[2]), self.shortest_range), self.longest_range)
            return self.at(plain.model, mean_range * math.sqrt(anisotropy.ratio), anisotropy).cost

        turns = np.linspace(0, 2 * np.pi, 12, endpoint=False)
        start = min((np.array([np.cos(turn), np.sin(turn), math.log(plain.range)]) for turn in turns), key=cost)
        options = {"initial_simplex": start + 0.4 * np.eye(4, 3), "xatol": 0.01, "fatol": 0.01}
        found = minimize(cost, start, method="Nelder-Mead", options=options)
        return anisotropy_of(found.x), self.at(plain.model, plain.range).cost - found.fun

    def at(self, model: Model, practical_range: float, anisotropy: Anisotropy | None = None) -> Candidate:
        shape = Variogram(model, practical_range, anisotropy=anisotropy or self.overrides.anisotropy)
        return self.with_nuggets(shape, [self.overrides.nugget_share])[0]

    def with_nuggets(self, shape: Variogram, shares: Collection[float]) -> list[Candidate]:
        """`shape`, which has no nugget, with each of these in turn."""
        sums = np.zeros((len(shares), 2))
        for positions, columns in self.patches:
            correlation = shape.correlation(positions, positions)
            sums += [_restricted_terms(correlation, share, columns) for share in shares]
        prior = (math.log(_mean_range(shape) / self.usual_range) / PRIOR_DEVIATION) ** 2
        candidates = []
        for share, (log_determinant, squares) in zip(shares, sums.tolist()):
            sill = self.overrides.sill or squares / self.freedom
            misfit = self.freedom * math.log(sill) + squares / sill if sill else 0.0
            cost = _SINGULAR if math.isinf(log_determinant) else (log_determinant + misfit + prior) / 2
            candidates.append(Candidate(replace(shape, sill=sill, nugget_share=share), cost))
        return candidates


def _restricted_terms(correlation: Array, nugget_share: float, columns: Array) -> tuple[float, float]:
    """ln |R| + ln 1ᵀR⁻¹1, and (z − m)ᵀR⁻¹(z − m). The columns are 1 and z. The first is infinite if R is singular."""
    with_nugget = correlation * (1 - nugget_share)
    np.fill_diagonal(with_nugget, 1)
    factor = cholesky_factor(with_nugget)
    if factor is None:
        return math.inf, 1.0
    ones, whitened = blas.dtrsm(1.0, factor, columns, lower=True).T
    precision = ones @ ones
    residuals = whitened - ones * (ones @ whitened / precision)
    return 2 * np.log(factor.diagonal()).sum() + math.log(precision), residuals @ residuals
