"""NF P94-261, the French standard for shallow foundations under Eurocode 7: its pressuremeter method.

The rules follow public accounts of the standard, and are checked against the worked examples in Cerema's guide to it.
Angles are in degrees, lengths in m and pressures in kPa.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ....errors import CalculationError
from ....language import marked, number, tr
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import footings as f
from ....verdict import Check
from ...classes import FAMILIES, Family
from ...limit_state import LimitState
from ...steps import Step
from ..case import FootingCase, Surroundings
from ..footing import BEARING_REACH, Footing
from ..method import (
    VERTICAL_AND_LEVEL,
    Bearing,
    BearingFactor,
    EccentricityReduction,
    InclinationReduction,
    LoadedFooting,
    Method,
    ShortenedZone,
    Sources,
)
from ..settlement import SettlementRule
from ..stability.eccentricity import EccentricityLimit, limit_by_effective_area
from ..stability.sliding import SlidingRule

SOURCE = "NF P94-261"


class Curve(NamedTuple):
    """k_p = k_p0 + (a + b·x)(1 − e^(−c·x)), where x is D_e/B. NF P94-261."""

    a: float
    b: float
    c: float
    kp0: float

    def factor(self, relative_embedment: float) -> float:
        x = min(relative_embedment, GREATEST_EMBEDMENT)
        return self.kp0 + (self.a + self.b * x) * (1 - math.exp(-self.c * x))

    def formula(self) -> str:
        a, b, c, kp0 = map(number, self)
        return f"{kp0} + ({a} + {b}x)(1 − e^{{−{c}x}}); x = min(D_e/B; {number(GREATEST_EMBEDMENT)})"


# fmt: off
BEARING_FACTORS = {
    #                    Strip                         Square
    #                    a     b     c    k_p0         a     b     c    k_p0
    Family.CLAY:  (Curve(0.20, 0.02, 1.3, 0.8),  Curve(0.30, 0.02, 1.5, 0.8)),
    Family.SAND:  (Curve(0.30, 0.05, 2.0, 1.0),  Curve(0.22, 0.18, 5.0, 1.0)),
    Family.CHALK: (Curve(0.28, 0.22, 2.8, 0.8),  Curve(0.35, 0.31, 3.0, 0.8)),
    Family.MARL:  (Curve(0.20, 0.20, 3.0, 0.8),  Curve(0.20, 0.30, 3.0, 0.8)),
    Family.ROCK:  (Curve(0.20, 0.20, 3.0, 0.8),  Curve(0.20, 0.30, 3.0, 0.8)),
}
# fmt: on
GREATEST_EMBEDMENT = 2.0
"""The D_e/B past which k_p is constant."""

SAFETY_FACTORS = {
    LimitState.ULS: 1.68,
    LimitState.ACCIDENTAL: 1.44,
    LimitState.CHARACTERISTIC: 2.76,
    LimitState.PERMANENT: 2.76,
}
"""Each includes the model factor of 1.2."""

LEAST_AREA_SHARES = {
    LimitState.ULS: 1 / 15,
    LimitState.ACCIDENTAL: 1 / 15,
    LimitState.CHARACTERISTIC: 1 / 2,
    LimitState.PERMANENT: 2 / 3,
}
"""The limits on the eccentricity of a strip or a rectangle, as the least A′/A."""
LEAST_DIAMETER_SHARES = {
    LimitState.ULS: 3 / 40,
    LimitState.ACCIDENTAL: 3 / 40,
    LimitState.CHARACTERISTIC: 9 / 16,
    LimitState.PERMANENT: 3 / 4,
}
"""Those of a circle, as the least 1 − 2e/B."""

SLIDING_RULE = SlidingRule(safety=1.21, smooth_share=2 / 3, greatest_share=0.4, source=SOURCE)
SEMI_DEEP_EMBEDMENT = 1.5

SETTLEMENT_RULE = SettlementRule(
    reference_width=0.6,
    weights=(0.25, 0.30, 0.25, 0.10, 0.10),
    surface_increase=0.0,
    moduli_source=SOURCE,
    formula_source=SOURCE,
)

SLOPE_REACH = 8
"""In widths. A slope that is further away does not reduce the capacity."""
FRICTIONAL_SLOPE_COEFFICIENT = 0.9


class NfP94261(Method):
    sources = Sources(SOURCE, SOURCE, SOURCE, SOURCE)
    safety_factors = SAFETY_FACTORS
    allowable_formula = "q_0 + i_e·q_net/γ_R"
    semi_deep_embedment = SEMI_DEEP_EMBEDMENT
    settlement_rule = SETTLEMENT_RULE
    sliding_rule = SLIDING_RULE

    def limit_pressure_zones(self, depth: float, width: float) -> list[tuple[float, float]]:
        """From the base to 1.5B below it."""
        return [(depth, depth + BEARING_REACH * width)]

    def shortened_zone(self, case: FootingCase) -> ShortenedZone | None:
        """At an ultimate state with i_e < 1/2, the zone is min(3B − 6e_B, 3L − 6e_L, 1.5B) thick."""
        footing, loading = case.footing, case.loading
        if not loading.limit_state.is_ultimate or case.effective_area_share >= 1 / 2:
            return None
        across, along = abs(loading.eccentricity), abs(loading.eccentricity_along)
        if footing.is_circle:
            across = along = math.hypot(across, along)
        thickness = min(3 * footing.width - 6 * across, 3 * footing.length - 6 * along)
        if thickness >= BEARING_REACH * footing.width:
            return None
        return ShortenedZone(thickness, marked("as i_e < 1/2, the zone is 3B − 6e thick"))

    def bearing_factor(self, soil: Soil, limit_pressure: float, relative_embedment: float) -> BearingFactor:
        strip_curve, square_curve = BEARING_FACTORS[FAMILIES[soil]]
        strip, square = strip_curve.factor(relative_embedment), square_curve.factor(relative_embedment)

        def steps() -> Iterator[Step]:
            yield Step(f.SQUARE_FACTOR, square, square_curve.formula(), SOURCE)
            yield Step(f.STRIP_FACTOR, strip, strip_curve.formula(), SOURCE)

        return BearingFactor(strip, square, steps)

    def eccentricity_reduction(self, loaded: LoadedFooting) -> EccentricityReduction:
        return loaded.effective_area_reduction()

    def eccentricity_limit(self, footing: Footing, across: float, along: float, state: LimitState) -> EccentricityLimit:
        if footing.is_circle:
            share, formula = LEAST_DIAMETER_SHARES[state], "1 − 2e/B"
            greatest = footing.width * (1 - share) / 2
        else:
            share, formula = LEAST_AREA_SHARES[state], "(1 − 2e_B/B)(1 − 2e_L/L)"
            greatest = limit_by_effective_area(footing, across, along, share)
        return EccentricityLimit(greatest, f"{formula} ≥ {Fraction(share).limit_denominator(100)}", SOURCE)

    def inclination_reduction(self, loaded: LoadedFooting, eccentricity_factor: float) -> InclinationReduction:
        slope = nearby_slope(loaded.case.surroundings)
        return level_ground_reduction(loaded, SOURCE) if slope is None else slope_reduction(loaded, slope)

    def overburden_share(self, area_share: float, inclination_factor: float) -> float:
        """q0 counts on the whole base."""
        return 1.0

    def checks(self, case: FootingCase, bearing: Bearing) -> list[Check]:
        return []

    def notices(self, case: FootingCase, bearing: Bearing) -> list[Notice]:
        return []


METHOD = NfP94261()


def inclination_factor(angle: float, relative_embedment: float, is_cohesive: bool) -> float:
    """i_δ, the reduction for a load at δ from the vertical, with u = |δ|/90°. NF P94-261.

    It is (1 − u)² in cohesive soil. In frictional soil it is (1 − u)² − u(2 − 3u)·e^(−D_e/B) under 45°, and
    (1 − u)²(1 − e^(−D_e/B)) from there on.
    """
    u = min(abs(angle), 90) / 90
    if is_cohesive:
        return (1 - u) ** 2
    shallowness = math.exp(-relative_embedment)
    if u < 0.5:
        return max(0.0, (1 - u) ** 2 - u * (2 - 3 * u) * shallowness)
    return (1 - u) ** 2 * (1 - shallowness)


def inclination_steps(loaded: LoadedFooting, factor: float, source: str) -> Iterator[Step]:
    if loaded.is_cohesive:
        formula = "(1 − u)^2"
    elif abs(loaded.inclination) < 45:
        formula = "(1 − u)^2 − u(2 − 3u)e^{−De/B}"
    else:
        formula = "(1 − u)^2(1 − e^{−De/B})"
    yield loaded.inclination_step()
    yield Step(f.BEHAVIOUR, tr("Cohesive") if loaded.is_cohesive else tr("Frictional"))
    yield Step(f.INCLINATION_FACTOR, factor, f"{formula}; u = |δ|/90°", source)


def level_ground_reduction(loaded: LoadedFooting, source: str) -> InclinationReduction:
    """With no slope, i_δβ = i_δ."""
    if not loaded.inclination:
        return VERTICAL_AND_LEVEL
    factor = inclination_factor(loaded.inclination, loaded.embedment / loaded.case.footing.width, loaded.is_cohesive)
    return InclinationReduction(
        factor, lambda: [*inclination_steps(loaded, factor, source), Step(f.REDUCTION, factor, "i_δ")]
    )


def slope_reduction(loaded: LoadedFooting, slope: tuple[float, float]) -> InclinationReduction:
    """i_δβ = i_δ·i_β, or min(i_β/i_δ, i_δ) where the load leans away from the slope. NF P94-261."""
    width, leans_away = loaded.case.footing.width, loaded.inclination < 0
    for_load = inclination_factor(loaded.inclination, loaded.embedment / width, loaded.is_cohesive)
    for_slope = slope_factor(*slope, width, loaded.embedment, loaded.is_cohesive)
    factor = min(for_slope / for_load, for_load) if leans_away and for_load > 0 else for_load * for_slope

    def steps() -> Iterator[Step]:
        yield from inclination_steps(loaded, for_load, SOURCE)
        cohesive = f"1 − (β/180°)·max(1 − d/{SLOPE_REACH}B; 0)^2"
        formula = cohesive if loaded.is_cohesive else frictional_slope_formula("(d + D_e/t)")
        yield Step(f.SLOPE_FACTOR, for_slope, formula, SOURCE)
        yield Step(f.REDUCTION, factor, "min(i_β/i_δ; i_δ)" if leans_away else "i_δ·i_β", SOURCE)

    return InclinationReduction(factor, steps)


def nearby_slope(around: Surroundings) -> tuple[float, float] | None:
    """Its angle and its distance, or None on level ground."""
    if around.slope and around.slope_distance is not None:
        return around.slope, around.slope_distance
    if around.equivalent_slope:
        raise CalculationError(tr("This method needs the slope's own angle and distance, and takes no β′."))
    return None


def slope_factor(angle: float, distance: float, width: float, embedment: float, is_cohesive: bool) -> float:
    """i_β, the reduction for a slope of β < 45° at a distance d from the footing's edge. NF P94-261.

    It is 1 − (β/180°)(1 − d/8B)² in cohesive soil, and 1 − 0.9t(2 − t)(1 − (d + D_e/t)/8B)² in frictional soil, with
    t = tan β. Each is 1 once its last bracket reaches zero.
    """
    t, reach = math.tan(math.radians(angle)), SLOPE_REACH * width
    if t <= 0:
        return 1.0
    if is_cohesive:
        return 1 - angle / 180 * max(0.0, 1 - distance / reach) ** 2
    return 1 - FRICTIONAL_SLOPE_COEFFICIENT * t * (2 - t) * max(0.0, 1 - (distance + embedment / t) / reach) ** 2


def frictional_slope_formula(distance: str) -> str:
    return f"1 − {number(FRICTIONAL_SLOPE_COEFFICIENT)}t(2 − t)·max(1 − {distance}/{SLOPE_REACH}B; 0)^2; t = tan β"
