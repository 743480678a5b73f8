"""The ways to carry a curve on to its limit volume. Each gives None where it has no answer."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from ...model.enumerations import LimitMethod
from ..correcting.holds import strain_at_volume
from ..correcting.point import Point
from .hyperbola import DoubleHyperbola
from .lines import fit_line


@dataclass(frozen=True)
class Extrapolation:
    method: LimitMethod
    limit_pressure: float
    pressure_at: Callable[[float], float]
    """Gives the pressure at a volume beyond the last reading."""
    misfit: float | None = None
    """The mean |ΔV| (cm³) on the holds it was fitted to."""


def reciprocal(points: list[Point], limit_volume: float) -> Extrapolation | None:
    """1/V = A·p + B."""
    pressures, volumes = [point.pressure for point in points], [point.volume for point in points]
    if min(volumes) <= 0:
        return None
    line = fit_line(pressures, [1 / volume for volume in volumes])
    if line is None or line.slope >= -1e-18 or line.at(max(pressures)) <= 0:
        return None

    def pressure_at(volume: float) -> float:
        return (1 / volume - line.intercept) / line.slope

    misfit = sum([abs(1 / line.at(p) - volume) for p, volume in zip(pressures, volumes)]) / len(points)
    return Extrapolation(LimitMethod.RECIPROCAL, pressure_at(limit_volume), pressure_at, misfit)


def double_hyperbola(points: list[Point], fit: DoubleHyperbola | None, limit_volume: float) -> Extrapolation | None:
    if fit is None or fit.a4 <= 0:
        return None
    last = max([point.pressure for point in points])
    near_pole = fit.a6 - 1e-6 * (fit.a6 - last)
    if not last < near_pole < fit.a6 or fit.volume(near_pole) <= limit_volume:
        return None

    def pressure_at(volume: float) -> float:
        if fit.volume(last) >= volume:
            return last
        return float(brentq(lambda pressure: fit.volume(pressure) - volume, last, near_pole, rtol=1e-8))

    misfit = sum([abs(fit.volume(point.pressure) - point.volume) for point in points]) / len(points)
    return Extrapolation(LimitMethod.DOUBLE_HYPERBOLA, pressure_at(limit_volume), pressure_at, misfit)


def log_volume(points: list[Point], limit_volume: float) -> Extrapolation | None:
    """p = A·ln V + B."""
    volumes = [point.volume for point in points]
    if min(volumes) <= 0:
        return None
    line = fit_line(list(map(math.log, volumes)), [point.pressure for point in points])
    if line is None or line.slope <= 0:
        return None
    return Extrapolation(LimitMethod.LOG_VOLUME, line.at(math.log(limit_volume)), lambda v: line.at(math.log(v)))


def polynomial(points: list[Point], limit_volume: float, cell_volume: float, degree: int) -> Extrapolation | None:
    """p as a polynomial in radial strain, of degree 2 to 4. It is refused if it turns down before the limit."""
    strains = [strain_at_volume(point.volume, cell_volume) for point in points]
    if not 2 <= degree <= 4 or len(set(strains)) <= degree:
        return None
    with warnings.catch_warnings():
        # A poorly conditioned fit is judged by its shape below, like any other.
        warnings.simplefilter("ignore")
        fit = np.polynomial.Polynomial.fit(strains, [point.pressure for point in points], degree)
    if (fit.deriv()(np.linspace(max(strains), strain_at_volume(limit_volume, cell_volume), 200)) < 0).any():
        return None

    def pressure_at(volume: float) -> float:
        return float(fit(strain_at_volume(volume, cell_volume)))

    return Extrapolation(LimitMethod.POLYNOMIAL, pressure_at(limit_volume), pressure_at)
