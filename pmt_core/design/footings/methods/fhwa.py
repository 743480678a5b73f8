"""Briaud's rules for footings, in report FHWA-IP-89-008, §7.

Angles are in degrees, lengths in m and pressures in kPa.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from ....errors import CalculationError
from ....ground.slices import slice_at
from ....language import number, tr
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import footings as f
from ....units import METRES_PER_FOOT
from ....verdict import Check
from ...classes import FAMILIES, SURFACE_FACTOR, Family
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
    Sources,
)
from ..settlement import MENARD_WEIGHTS, SettlementRule
from ..stability.eccentricity import EccentricityLimit, limit_by_compression
from . import fascicule_62, nf_p94_261

EMBEDMENT_GAINS = {Family.CLAY: 0.18, Family.SAND: 0.55}
"""The rise of a square's k for each unit of D_e/B. These lines stand in for figure 20.

They pass through the values that examples 1, 2 and 5 read from it. Other soils take the line of clay.
"""
GREATEST_EMBEDMENT = 1.0
"""The D_e/B past which k is held constant, since no example reads the figure there."""
SQUARE_OVER_STRIP = 1.2
NOTED_CONTRAST = 0.03
"""A result says so where λ takes this share off the reduction for inclination."""

SAFETY_FACTOR = 3.0
"""Eq. 37. It is meant for working loads."""

SETTLEMENT_RULE = SettlementRule(
    reference_width=2 * METRES_PER_FOOT,
    weights=MENARD_WEIGHTS,
    surface_increase=0.0,
    moduli_source="FHWA (56, 57)",
    formula_source="FHWA (61)",
)


class Fhwa(Method):
    sources = Sources(limit_pressure="FHWA (34)", embedment="FHWA (35)", capacity="FHWA (33)", safety="FHWA (37)")
    safety_factors = dict.fromkeys(LimitState, SAFETY_FACTOR)
    allowable_formula = "(A′/A)·i_δβ·q_0 + i_e·q_net/γ_R"
    semi_deep_embedment = 1.5
    settlement_rule = SETTLEMENT_RULE
    sliding_rule = nf_p94_261.SLIDING_RULE

    def limit_pressure_zones(self, depth: float, width: float) -> list[tuple[float, float]]:
        """From 1.5B above the base to 1.5B below it. Eq. 34."""
        return [(depth - BEARING_REACH * width, depth + BEARING_REACH * width)]

    def shortened_zone(self, case: FootingCase) -> None:
        return None

    def bearing_factor(self, soil: Soil, limit_pressure: float, relative_embedment: float) -> BearingFactor:
        """k = 0.8 + gain·D_e/B for a square, and k/1.2 for a strip. It stands in for figure 20."""
        gain = EMBEDMENT_GAINS.get(FAMILIES[soil], EMBEDMENT_GAINS[Family.CLAY])
        square = SURFACE_FACTOR + gain * min(relative_embedment, GREATEST_EMBEDMENT)
        strip = square / SQUARE_OVER_STRIP

        def steps() -> Iterator[Step]:
            source = tr("stand-in for FHWA figure 20")
            formula = f"{number(SURFACE_FACTOR)} + {number(gain)}·min(D_e/B; {number(GREATEST_EMBEDMENT)})"
            yield Step(f.SQUARE_FACTOR, square, formula, source)
            yield Step(f.STRIP_FACTOR, strip, f"k_square/{number(SQUARE_OVER_STRIP)}", source)

        return BearingFactor(strip, square, steps)

    def eccentricity_reduction(self, loaded: LoadedFooting) -> EccentricityReduction:
        return reduced_footing_reduction(loaded)

    def eccentricity_limit(self, footing: Footing, across: float, along: float, state: LimitState) -> EccentricityLimit:
        return middle_third_limit(footing, across, along, state)

    def inclination_reduction(self, loaded: LoadedFooting, eccentricity_factor: float) -> InclinationReduction:
        case = loaded.case
        is_on_level_ground = not _equivalent_slope(case.surroundings)
        is_eccentric_one_way = not case.footing.is_circle and not case.loading.eccentricity_along
        if is_on_level_ground and is_eccentric_one_way and case.loading.eccentricity * loaded.inclination < 0:
            return _leaning_to_centre(loaded, eccentricity_factor)
        return inclination_and_slope_reduction(loaded)

    def overburden_share(self, area_share: float, inclination_factor: float) -> float:
        """The reductions apply to the whole load, and so to q0. §7.3.

        The reduced footing of eq. 39 has the whole of q0 on its own area, however weak its ground is.
        """
        return area_share * inclination_factor

    def checks(self, case: FootingCase, bearing: Bearing) -> list[Check]:
        return []

    def notices(self, case: FootingCase, bearing: Bearing) -> list[Notice]:
        notices, soil = [], bearing.base.soil
        if case.bearing_factor is None:
            notices.append(
                Notice.note(
                    "bearing_factor_stand_in",
                    "The bearing factor comes from a stand-in for the chart of FHWA figure 20.",
                )
            )
            if FAMILIES[soil] not in EMBEDMENT_GAINS:
                notices.append(
                    Notice.note("soil_not_in_method", "FHWA has no curve for {soil}: that of clay is used.", soil=soil)
                )
        return [*notices, *working_load_notices(bearing)]


METHOD = Fhwa()


def working_load_notices(bearing: Bearing) -> list[Notice]:
    """For a factored load that is given to a method with one factor of safety."""
    if not bearing.limit_state.is_ultimate:
        return []
    return [
        Notice.note(
            "no_limit_states",
            "This method has no limit states: its safety of {safety:g} is meant for working loads.",
            safety=bearing.safety,
        )
    ]


def middle_third_limit(footing: Footing, across: float, along: float, state: LimitState) -> EccentricityLimit:
    """For a method that states no limit. A service load stays in the kern, and a factored one meets Fascicule 62."""
    if state.is_ultimate:
        return fascicule_62.METHOD.eccentricity_limit(footing, across, along, state)
    return limit_by_compression(footing, across, along, 1.0, tr("the usual rule of the middle third"))


def reduced_footing_reduction(loaded: LoadedFooting) -> EccentricityReduction:
    """i_e: the capacity of a centrally loaded footing of width B − 2e, over that of the whole footing. Eq. 39."""
    footing, loading = loaded.case.footing, loaded.case.loading
    across, along = abs(loading.eccentricity), abs(loading.eccentricity_along)
    if footing.is_circle:
        across, along = math.hypot(across, along), 0.0
    width, length = sorted((footing.width - 2 * across, footing.length - 2 * along))
    whole, reduced = loaded.centred_capacity(footing.width, footing.length), loaded.centred_capacity(width, length)
    factor = min(1.0, loaded.case.effective_area_share * reduced / whole)

    def steps() -> Iterator[Step]:
        yield Step(f.PART_WIDTH, width, "B − 2e", "FHWA (39)")
        yield Step(f.PART_CAPACITY, reduced, tr("k_p·p_Le* as above, with B′ for B"))
        yield Step(f.ECCENTRICITY_FACTOR, factor, "min((A′/A)·q′/(k_p·p_Le*); 1)", "FHWA (39)")

    return EccentricityReduction(factor, steps)


def inclination_factor(angle: float, weight: float) -> float:
    """i = (1 − δ/90°)²(1 − λ) + (1 − δ/20°)·λ, with λ as `weight`. Eq. 40. A negative value means no capacity."""
    angle = min(abs(angle), 90)
    return max(0.0, (1 - angle / 90) ** 2 * (1 - weight) + (1 - angle / 20) * weight)


class _InclinationFactors(NamedTuple):
    """Eq. 40 to 49, for one width."""

    width: float
    depth_weight: float
    strength_weight: float
    for_load: float
    for_slope: float | None
    on_uniform_ground: float

    @property
    def least(self) -> float:
        """A load that leans away from a slope can make the ground fail on either side."""
        return self.for_load if self.for_slope is None else min(self.for_load, self.for_slope)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """λ_m compares two single tests, and costs more the stronger the lower one is."""
        if self.least >= (1 - NOTED_CONTRAST) * self.on_uniform_ground:
            return ()
        notice = Notice.note(
            "inclination_on_stronger_ground",
            "FHWA's reduction for inclination is {factor:.2f} because the ground {width:.3g} m under the base is "
            "stronger. Without that contrast it would be {uniform:.2f}.",
            factor=self.least,
            width=self.width,
            uniform=self.on_uniform_ground,
        )
        return (notice,)

    def steps(self, width_formula: str) -> Iterator[Step]:
        yield Step(f.INCLINATION_WIDTH, self.width, width_formula, "FHWA §7.3")
        yield Step(f.DEPTH_WEIGHT, self.depth_weight, "max(1 − (D − D_x)/b; 0)", "FHWA (42)")
        yield Step(f.STRENGTH_WEIGHT, self.strength_weight, "max(1 − p_L*(D)/p_L*(D + b); 0)", "FHWA (44)")
        formula = "(1 − |δ|/90°)^2(1 − λ) + (1 − |δ|/20°)λ ≥ 0; λ = λ_D·λ_m"
        yield Step(f.INCLINATION_FACTOR, self.for_load, formula, "FHWA (40)")
        yield Step(f.SLOPE_FACTOR, self.for_slope, tr("as i_δ, at the angle β′ + δ"), "FHWA (49)")


def _inclination_factors(loaded: LoadedFooting, width: float) -> _InclinationFactors:
    """λ = λ_D·λ_m, with λ_D = 1 − D/b (eq. 42) and λ_m = 1 − p_L*(D)/p_L*(D + b) (eq. 44). Neither is below zero."""
    depth, around = loaded.case.footing.depth, loaded.case.surroundings
    upper, lower = (slice_at(loaded.profile, z).limit for z in (depth, depth + width))
    depth_weight = max(0.0, 1 - (depth - around.floor) / width)
    strength_weight = max(0.0, 1 - upper.value / lower.value) if upper and lower else 0.0
    weight, slope = depth_weight * strength_weight, around.equivalent_slope
    for_load = inclination_factor(loaded.inclination, weight)
    for_slope = inclination_factor(slope + loaded.inclination, weight) if slope else None
    uniform = min(inclination_factor(loaded.inclination + angle, 0.0) for angle in (0.0, slope or 0.0))
    return _InclinationFactors(width, depth_weight, strength_weight, for_load, for_slope, uniform)


def _equivalent_slope(around: Surroundings) -> float | None:
    """β′, which the engineer reads from figure 25."""
    if around.slope and around.equivalent_slope is None:
        raise CalculationError(
            tr("Near a slope, this method needs the equivalent angle β′ of FHWA figure 25, or your own reduction.")
        )
    return around.equivalent_slope


def inclination_and_slope_reduction(loaded: LoadedFooting) -> InclinationReduction:
    """i_δβ by eq. 40 to 49, in which a slope counts as a further inclination β′.

    The book takes the reduced width B − 2e. Where that would let eccentricity raise the capacity, B is kept.
    """
    case = loaded.case
    if not _equivalent_slope(case.surroundings) and not loaded.inclination:
        return VERTICAL_AND_LEVEL
    widths = (case.footing.width - 2 * abs(case.loading.eccentricity), case.footing.width)
    found = min((_inclination_factors(loaded, width) for width in widths), key=lambda factors: factors.least)

    def steps() -> Iterator[Step]:
        yield loaded.inclination_step()
        yield from found.steps(tr("B − 2e_B, or B if that reduces more"))
        yield Step(f.REDUCTION, found.least, "i_δ" if found.for_slope is None else "min(i_δ; i_β)")

    return InclinationReduction(found.least, steps, found.notices)


def _leaning_to_centre(loaded: LoadedFooting, eccentricity_factor: float) -> InclinationReduction:
    """An eccentric load that leans towards the centre has one reduction: i = min(i_e/i_δ, 1, w·i_δ). Eq. 51 to 53.

    w is the ultimate load at a width B + 2e over that at B. i is then split so that neither i_e nor i_δβ exceeds 1.
    """
    footing = loaded.case.footing
    found = _inclination_factors(loaded, footing.width)
    width = footing.width + 2 * abs(loaded.case.loading.eccentricity)
    whole = loaded.centred_capacity(footing.width, footing.length)
    wider_ratio = loaded.centred_capacity(*sorted((width, footing.length))) / whole * (width / footing.width)
    offset = min(1.0, eccentricity_factor / found.for_load) if found.for_load else 1.0
    joint = min(offset, found.for_load * wider_ratio)
    for_eccentricity = max(eccentricity_factor, joint)
    factor = joint / for_eccentricity

    def steps() -> Iterator[Step]:
        yield loaded.inclination_step()
        yield from found.steps("B")
        yield Step(f.WIDER_RATIO, wider_ratio, tr("A·k_p·p_Le* as above, for each width"), "FHWA (53)")
        yield Step(f.JOINT_REDUCTION, joint, "min(i_{e,0}/i_δ; 1; w·i_δ)", "FHWA (51–53)")
        yield Step(f.ECCENTRICITY_FACTOR, for_eccentricity, "max(i_{e,0}; i)")
        yield Step(f.REDUCTION, factor, "i/i_e")

    return InclinationReduction(factor, steps, found.notices, eccentricity_factor=for_eccentricity)
