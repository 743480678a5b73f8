"""Fascicule 62, the French rules that came before NF P94-261: their pressuremeter method for footings.

The rules follow public accounts of the text. Its functions Φ1 and Φ2, for an inclined load, are the ones that
NF P94-261 kept as i_δ. Angles are in degrees, lengths in m and pressures in kPa.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from ....language import number, tr
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import footings as f
from ....verdict import Check
from ...classes import FAMILIES, Family, fascicule_class
from ...limit_state import LimitState
from ...steps import Step
from ..case import FootingCase
from ..footing import BEARING_REACH, Footing
from ..method import Bearing, BearingFactor, EccentricityReduction, InclinationReduction, LoadedFooting, Method, Sources
from ..settlement import MENARD_WEIGHTS, SettlementRule
from ..stability.eccentricity import EccentricityLimit, limit_by_compression
from . import nf_p94_261

SOURCE = "Fascicule 62"

# fmt: off
BEARING_FACTORS = {
    #                    k0   a            k0   a            k0   a
    Family.CLAY:  {"A": (0.8, 0.25), "B": (0.8, 0.35), "C": (0.8, 0.50)},
    Family.SAND:  {"A": (1.0, 0.35), "B": (1.0, 0.50), "C": (1.0, 0.80)},
    Family.CHALK: {"A": (0.8, 0.25), "B": (1.3, 0.27), "C": (1.3, 0.27)},
    Family.MARL:  {"A": (1.0, 0.27), "B": (1.0, 0.27)},
    Family.ROCK:  {"A": (1.0, 0.27), "B": (1.0, 0.27)},
}
# fmt: on
STRIP_SHARE = 0.6
"""The share of a square's gain with embedment that a strip has."""
GREATEST_EMBEDMENT = 2.5
"""The D_e/B past which k_p is constant."""
DOUBTFUL_SHARE = 0.9
"""A slope in cohesive soil is a doubt where the frictional rule gives less than this share of its reduction."""

SAFETY_FACTORS = {
    LimitState.ULS: 2.0,
    LimitState.ACCIDENTAL: 2.0,
    LimitState.CHARACTERISTIC: 3.0,
    LimitState.PERMANENT: 3.0,
}

COMPRESSED_SHARES = {
    LimitState.ULS: 0.10,
    LimitState.ACCIDENTAL: 0.10,
    LimitState.CHARACTERISTIC: 0.75,
    LimitState.PERMANENT: 1.0,
}
"""The least share of the base that stays compressed. The rule for frequent loads is kept for quasi-permanent ones."""

SETTLEMENT_RULE = SettlementRule(
    reference_width=0.6,
    weights=MENARD_WEIGHTS,
    surface_increase=0.0,
    moduli_source=SOURCE,
    formula_source=SOURCE,
)


class Fascicule62(Method):
    sources = Sources(SOURCE, SOURCE, SOURCE, SOURCE)
    safety_factors = SAFETY_FACTORS
    allowable_formula = "i_e·(q_0 + q_net/γ_R)"
    semi_deep_embedment = nf_p94_261.SEMI_DEEP_EMBEDMENT
    settlement_rule = SETTLEMENT_RULE
    sliding_rule = nf_p94_261.SLIDING_RULE

    def limit_pressure_zones(self, depth: float, width: float) -> list[tuple[float, float]]:
        """From the base to 1.5B below it."""
        return [(depth, depth + BEARING_REACH * width)]

    def shortened_zone(self, case: FootingCase) -> None:
        return None

    def bearing_factor(self, soil: Soil, limit_pressure: float, relative_embedment: float) -> BearingFactor:
        """k_p = k0·(1 + a·(0.6 + 0.4B/L)·D_e/B), with k0 and a from the class of the soil. Fascicule 62."""
        soil_class = fascicule_class(FAMILIES[soil], limit_pressure)
        k0, a = BEARING_FACTORS[FAMILIES[soil]][soil_class]
        x = min(relative_embedment, GREATEST_EMBEDMENT)
        strip, square = k0 * (1 + STRIP_SHARE * a * x), k0 * (1 + a * x)

        def steps() -> Iterator[Step]:
            ending = f"{number(a)}x); x = min(D_e/B; {number(GREATEST_EMBEDMENT)})"
            yield Step(f.SOIL_CLASS, soil_class, "", SOURCE)
            yield Step(f.SQUARE_FACTOR, square, f"{number(k0)}(1 + {ending}", SOURCE)
            yield Step(f.STRIP_FACTOR, strip, f"{number(k0)}(1 + {number(STRIP_SHARE)} × {ending}", SOURCE)

        return BearingFactor(strip, square, steps, soil_class)

    def eccentricity_reduction(self, loaded: LoadedFooting) -> EccentricityReduction:
        return loaded.effective_area_reduction()

    def eccentricity_limit(self, footing: Footing, across: float, along: float, state: LimitState) -> EccentricityLimit:
        return limit_by_compression(footing, across, along, COMPRESSED_SHARES[state], SOURCE)

    def inclination_reduction(self, loaded: LoadedFooting, eccentricity_factor: float) -> InclinationReduction:
        """Under water, the inclination is that of the effective load."""
        case, profile = loaded.case, loaded.profile
        vertical, uplift = case.whole_load(case.overburden(profile)), case.uplift(profile)
        if not (loaded.inclination and vertical and uplift):
            return _reduction(loaded)
        angle = effective_inclination(loaded.inclination, vertical, uplift)
        found = _reduction(replace(loaded, inclination=angle, inclination_formula="atan(H/(q·A − U))"))
        return replace(found, steps=lambda: [Step(f.UPLIFT, uplift, "u·A", SOURCE), *found.steps()])

    def overburden_share(self, area_share: float, inclination_factor: float) -> float:
        """q0 counts on the effective area."""
        return area_share

    def checks(self, case: FootingCase, bearing: Bearing) -> list[Check]:
        return []

    def notices(self, case: FootingCase, bearing: Bearing) -> list[Notice]:
        return []


METHOD = Fascicule62()


def effective_inclination(angle: float, vertical: float, uplift: float) -> float:
    """δ (degrees) = atan(H/(V − U)), from that of the whole load V and the water's thrust U, in kN. Fascicule 62."""
    return math.degrees(math.atan2(vertical * math.tan(math.radians(angle)), max(0.0, vertical - uplift)))


def _reduction(loaded: LoadedFooting) -> InclinationReduction:
    slope = nf_p94_261.nearby_slope(loaded.case.surroundings)
    if slope is None:
        return nf_p94_261.level_ground_reduction(loaded, SOURCE)
    frictional = _frictional_slope_reduction(loaded, slope)
    if not loaded.is_cohesive:
        return frictional
    found = nf_p94_261.slope_reduction(loaded, slope)
    stand_in = Notice.note(
        "slope_rule_stand_in",
        "Check that the slope is cohesive: NF P94-261's reduction stands in, since Fascicule 62 has one only for "
        "frictional soil, which would give {factor:.2f}.",
        factor=frictional.factor,
    )
    return replace(found, notices=(stand_in.doubt_if(frictional.factor < DOUBTFUL_SHARE * found.factor),))


def _frictional_slope_reduction(loaded: LoadedFooting, slope: tuple[float, float]) -> InclinationReduction:
    """A slope counts as a further inclination β′. The lesser of the two factors is kept."""
    width = loaded.case.footing.width
    relative_embedment, equivalent = loaded.embedment / width, equivalent_slope(*slope, width)
    for_load = nf_p94_261.inclination_factor(loaded.inclination, relative_embedment, loaded.is_cohesive)
    for_slope = 1.0
    if equivalent:
        angle = equivalent + loaded.inclination
        for_slope = nf_p94_261.inclination_factor(angle, relative_embedment, is_cohesive=False)
    factor = min(for_load, for_slope)

    def steps() -> Iterator[Step]:
        yield from nf_p94_261.inclination_steps(loaded, for_load, SOURCE)
        formula = "45°(1 − √ψ); ψ = " + nf_p94_261.frictional_slope_formula("d")
        yield Step(f.EQUIVALENT_SLOPE, equivalent, formula, SOURCE)
        words = tr("i_δ of a frictional soil at the angle β′ + δ, or 1 if β′ = 0")
        yield Step(f.SLOPE_FACTOR, for_slope, words, SOURCE)
        yield Step(f.REDUCTION, factor, "min(i_δ; i_β)", SOURCE)

    unverified = Notice.note(
        "slope_rule_unverified", "Fascicule 62's rule for a slope was not checked against its text."
    )
    return InclinationReduction(factor, steps, (unverified,) if equivalent else ())


def equivalent_slope(angle: float, distance: float, width: float) -> float:
    """β′ = 45°(1 − √ψ), the inclination that costs a surface footing as much as the slope does. Fascicule 62.

    ψ is the reduction that the slope gives a surface footing on frictional soil.
    """
    return 45 * (1 - math.sqrt(nf_p94_261.slope_factor(angle, distance, width, 0.0, is_cohesive=False)))
