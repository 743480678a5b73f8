"""Briaud's factors on a load-settlement curve, for shape, eccentricity, inclination and a slope."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...errors import CalculationError
from ...language import tr
from .case import FootingCase

STEEPEST_SLOPE = 18.5
"""In degrees: 3 across to 1 down, the slope that the factor was found for."""


@dataclass(frozen=True)
class CurveFactors:
    angle: float
    shape: float
    centre_eccentricity: float
    edge_eccentricity: float
    centre_inclination: float
    edge_inclination: float
    slope: float
    warnings: tuple[str, ...]

    @property
    def centre(self) -> float:
        return self.shape * self.centre_eccentricity * self.centre_inclination * self.slope

    @property
    def edge(self) -> float:
        return self.shape * self.edge_eccentricity * self.edge_inclination * self.slope


def curve_factors(case: FootingCase, inclination: float) -> CurveFactors:
    footing, around, angle = case.footing, case.surroundings, abs(inclination)
    eccentricity, slope, warnings = abs(case.loading.eccentricity) / footing.width, 1.0, []
    if around.slope and around.slope_distance is not None:
        if around.slope > STEEPEST_SLOPE:
            raise CalculationError(
                tr("The slope is {slope:g}°. This method has a factor only up to 3:1, or 18.4°.", slope=around.slope)
            )
        slope = min(1.0, 0.8 * math.pow(1 + around.slope_distance / footing.width, 0.1))
        warnings.append(tr("The stability of the slope itself is not checked."))
    return CurveFactors(
        angle=angle,
        shape=0.8 + 0.2 * footing.width_ratio,
        centre_eccentricity=1 - 0.33 * eccentricity,
        edge_eccentricity=1 - math.sqrt(eccentricity),
        centre_inclination=1 - (angle / 90) ** 2,
        edge_inclination=1 - math.sqrt(angle / 360),
        slope=slope,
        warnings=tuple(warnings),
    )
