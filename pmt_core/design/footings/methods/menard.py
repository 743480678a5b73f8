"""Ménard's own rules for footings, in his notice D.60, §3 and §4.

The notice's charts were not to be had, so formulas stand in for them. Its categories of ground serve piles too, and are
in `design/classes.py`. Angles are in degrees, lengths in m and pressures in kPa.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ....language import number, tr
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import footings as f
from ....verdict import Check
from ...classes import SURFACE_FACTOR, menard_category, menard_factor
from ...limit_state import LimitState
from ...steps import Step
from ..case import FootingCase
from ..footing import BEARING_REACH, Footing
from ..method import Bearing, BearingFactor, EccentricityReduction, InclinationReduction, LoadedFooting, Method, Sources
from ..settlement import MENARD
from ..stability.eccentricity import EccentricityLimit
from . import fhwa, nf_p94_261

SAFETY_FACTOR = 3.0
"""§3.5.4. It is meant for working loads."""
GREATEST_SPREAD = 0.3
"""The geometric mean of §3.4.1 holds while the limit pressures are within this share of it."""


class Menard(Method):
    sources = Sources(limit_pressure="D.60 §3.4.1", embedment="D.60 §3.4.2", capacity="D.60 §3.1", safety="D.60 §3.5.4")
    safety_factors = dict.fromkeys(LimitState, SAFETY_FACTOR)
    allowable_formula = "(A′/A)·i_δβ·q_0 + i_e·q_net/γ_R"
    semi_deep_embedment = 1.5
    settlement_rule = MENARD
    sliding_rule = nf_p94_261.SLIDING_RULE

    def limit_pressure_zones(self, depth: float, width: float) -> list[tuple[float, float]]:
        """From B/2 above the base to B/2 below it, and the next B below that. §3.4.1."""
        return [(depth - width / 2, depth + width / 2), (depth + width / 2, depth + BEARING_REACH * width)]

    def shortened_zone(self, case: FootingCase) -> None:
        return None

    def bearing_factor(self, soil: Soil, limit_pressure: float, relative_embedment: float) -> BearingFactor:
        """k rises from 0.8 at the surface to its greatest at the critical depth. It stands in for figures 5 and 6.

        A square ends at the k of a drilled pile, and a strip at that of a wall. §3.3.2 and 3.3.3.
        """
        category = menard_category(soil, limit_pressure)
        strip = menard_factor(category.wall, 2 * relative_embedment / category.strip_embedment)
        square = menard_factor(category.drilled, 2 * relative_embedment / category.square_embedment)

        def steps() -> Iterator[Step]:
            source = tr("stand-in for D.60 figures 5 and 6")
            yield Step(f.SOIL_CLASS, category.name, "", "D.60 §3.3.1")
            yield Step(f.SQUARE_FACTOR, square, _factor_formula(category.drilled, category.square_embedment), source)
            yield Step(f.STRIP_FACTOR, strip, _factor_formula(category.wall, category.strip_embedment), source)

        return BearingFactor(strip, square, steps, category.name)

    def eccentricity_reduction(self, loaded: LoadedFooting) -> EccentricityReduction:
        """The most loaded third of the width is checked as a footing of its own. §3.5.5.

        FHWA's rule is used for a circle, and for a load that is eccentric only along the length.
        """
        footing, loading = loaded.case.footing, loaded.case.loading
        if footing.is_circle or not loading.eccentricity:
            return fhwa.reduced_footing_reduction(loaded)
        width, pressure_ratio = loaded_third(footing.width, loading.eccentricity)
        whole = loaded.centred_capacity(footing.width, footing.length)
        capacity = loaded.centred_capacity(width, footing.length)
        lengthwise = footing.effective_area_share(0.0, loading.eccentricity_along)
        factor = min(1.0, capacity / whole / pressure_ratio) * lengthwise

        def steps() -> Iterator[Step]:
            yield Step(f.PART_WIDTH, width, tr("the most loaded third"), "D.60 §3.5.5")
            yield Step(f.PART_CAPACITY, capacity, tr("k_p·p_Le* as above, with B′ for B"))
            yield Step(f.PRESSURE_RATIO, pressure_ratio, tr("for a linear pressure across the base, with no tension"))
            yield Step(f.ECCENTRICITY_FACTOR, factor, "min(q′/(r·k_p·p_Le*); 1)·(1 − 2e_L/L)", "D.60 §3.5.5")

        return EccentricityReduction(factor, steps)

    def eccentricity_limit(self, footing: Footing, across: float, along: float, state: LimitState) -> EccentricityLimit:
        return fhwa.middle_third_limit(footing, across, along, state)

    def inclination_reduction(self, loaded: LoadedFooting, eccentricity_factor: float) -> InclinationReduction:
        """FHWA §7.3 stands in for the chart of §3.5.6."""
        reduction = fhwa.inclination_and_slope_reduction(loaded)
        if not loaded.inclination and not loaded.case.surroundings.has_slope:
            return reduction
        stand_in = Notice.note(
            "inclination_factor_stand_in",
            "FHWA's reductions for inclination and slope stand in for the chart of D.60 §3.5.6.",
        )
        return replace(reduction, notices=(stand_in, *reduction.notices))

    def overburden_share(self, area_share: float, inclination_factor: float) -> float:
        """The reductions apply to the whole load, and so to q0."""
        return area_share * inclination_factor

    def checks(self, case: FootingCase, bearing: Bearing) -> list[Check]:
        return []

    def notices(self, case: FootingCase, bearing: Bearing) -> list[Notice]:
        notices, equivalent = [], bearing.equivalent
        if any(abs(zone.value / equivalent.net_limit_pressure - 1) > GREATEST_SPREAD for zone in equivalent.zones):
            notices.append(
                Notice.doubt(
                    "limit_pressure_varies",
                    "The limit pressures differ from p_Le* by over {spread:g} %, which is beyond Ménard's rule.",
                    spread=100 * GREATEST_SPREAD,
                )
            )
        if case.bearing_factor is None:
            notices.append(
                Notice.note(
                    "bearing_factor_stand_in",
                    "The bearing factor comes from a stand-in for the charts of D.60 figures 5 and 6.",
                )
            )
        return [*notices, *fhwa.working_load_notices(bearing)]


METHOD = Menard()


def loaded_third(width: float, eccentricity: float) -> tuple[float, float]:
    """The width (m) of the imaginary footing of D.60 §3.5.5, and its pressure over the mean pressure.

    It is the most loaded third, or all that is in contact if that is less. The pressure is linear across the base.
    """
    e = abs(eccentricity)
    if e <= width / 6:
        return width / 3, 1 + 4 * e / width
    contact = 3 * (width / 2 - e)
    part = min(width / 3, contact)
    return part, (1 - (1 - part / contact) ** 2) * width / part


def _factor_formula(greatest: float, critical_embedment: float) -> str:
    k0 = number(SURFACE_FACTOR)
    return f"{k0} + ({number(greatest)} − {k0})·x(2 − x); x = min(2D_e/({number(critical_embedment)}B); 1)"
