"""Report FHWA-IP-89-008, §8.1 and §8.2, which follows LCPC-SETRA (1985). Equations and tables have its numbers."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, cast

import numpy as np

from ....ground.slices import Slice
from ....language import localised, number, tr
from ....model.site import Array
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import Quantity
from ....quantities import piles as pq
from ....units import KPA_PER_TSF, METRES_PER_FOOT
from ...classes import SURFACE_FACTOR, Family, is_granular, menard_factor
from ...steps import Step
from ..case import PileCase
from ..ground import PileGround
from ..kinds import H_PILES, OPEN_TUBE, SHEET, Section
from ..method import PileMethod, Table, socket_step, sum_steps
from ..resistance import EmbeddedPile, Friction, Limits, Tip, Ultimate, Value, working_load
from . import fascicule_62
from .fascicule_62 import NO, Q1, Q2, Q3, Q4, Q5, Q6, Q7, PileRow

# fmt: off
BEARING_FACTORS = {
    #              without  with displacement
    Family.CLAY:  (1.2,     1.8),
    Family.SAND:  (1.1,     math.nan),  # See DISPLACING_SAND_FACTORS.
    Family.CHALK: (1.8,     2.6),
    Family.MARL:  (1.8,     2.6),
    Family.ROCK:  (1.1,     1.8),
}
"""Table 9: k at full embedment. Clay includes silt, and sand includes gravel. Rock has the low end of its range."""

CURVES: dict[PileRow, tuple[int | None, ...]] = {
    #                         clay,
    #                         silt  sand  gravel chalk marl  rock
    PileRow.BORED_DRY:       (Q1,   NO,   NO,    Q3,   Q4,   Q6),
    PileRow.BORED_UNDER_MUD: (Q1,   Q2,   Q3,    Q3,   Q4,   Q6),
    PileRow.CASING_PULLED:   (Q1,   Q2,   Q3,    Q3,   Q4,   NO),
    PileRow.CASING_LEFT:     (Q1,   Q1,   Q2,    Q2,   Q3,   NO),
    PileRow.PIER:            (Q2,   NO,   NO,    Q4,   Q5,   Q6),
    PileRow.DRIVEN_STEEL:    (Q1,   Q2,   Q3,    Q4,   Q4,   Q4),
    PileRow.DRIVEN_PRECAST:  (Q2,   Q3,   Q3,    Q4,   Q4,   Q4),
    PileRow.DRIVEN_CAST:     (Q2,   Q2,   Q3,    Q4,   Q4,   NO),
    PileRow.DRIVEN_COATED:   (Q2,   Q3,   Q4,    Q5,   Q4,   NO),
    PileRow.LOW_PRESSURE:    (Q2,   Q3,   Q3,    Q5,   Q5,   Q6),
    PileRow.HIGH_PRESSURE:   (Q5,   Q5,   Q6,    Q6,   Q6,   Q7),
}
"""Table 10, without the higher curves that ask for reaming, grooving or drilling in the dry."""
# fmt: on
_COLUMNS = {Soil.CLAY: 0, Soil.SILT: 0, Soil.SAND: 1, Soil.GRAVEL: 2, Soil.CHALK: 3, Soil.MARL: 4, Soil.ROCK: 5}
STIFF_CLAY, STIFF_CLAY_CURVES = 15 * KPA_PER_TSF, {PileRow.PIER: Q3, PileRow.DRIVEN_STEEL: Q2}
"""Note 5 of table 10: the curves in clay whose p_L (kPa) is greater."""
LONG_PILE, LONG_PILE_ROWS = 100 * METRES_PER_FOOT, (PileRow.BORED_UNDER_MUD, PileRow.CASING_PULLED)
LONG_PILE_CURVES = {Soil.SAND: Q1, Soil.GRAVEL: Q2}
"""Note 6 of table 10: the curves of these piles when they are longer."""
DISPLACING_SAND_LIMITS, DISPLACING_SAND_FACTORS = (10 * KPA_PER_TSF, 30 * KPA_PER_TSF), (4.2, 3.2)
"""Table 9: under a displacement pile in sand, k runs straight between these values of p_L (kPa)."""

LEAST_A_FEET = 1.65
"""The half height of the tip's zone, for a pile that is no more than twice as wide."""
HOMOGENEOUS = 1.5
"""The greatest ratio of two limit pressures in a homogeneous layer."""
FULL_EMBEDMENT = 5
"""The equivalent embedment, in diameters, from which the table's k holds."""
WALL_DIVISOR = 1.2
"""It divides the table's k under an endless wall."""
OPEN_TUBE_TIP_SHARE = 0.5
"""§8.1: an open tube has half the tip resistance of a closed one."""
H_TENSION_DIVISOR = 2
"""§8.2: an H pile has about half its friction in tension."""
SAFETY = 2.8
"""Eq. 79. This program applies it to tension too."""
BORED_TIP_CREEP_DIVISOR, DRIVEN_TIP_CREEP_DIVISOR, SHAFT_CREEP_DIVISOR = 2, 1.5, 1.5
"""Eq. 80 and 81."""


@dataclass(frozen=True)
class FhwaTip(Tip[Value], Generic[Value]):
    gross_limit: Value
    at_rest: Value
    integral: Value
    embedment: Value
    greatest_factor: Value
    overburden: Value


@dataclass(frozen=True)
class HPileUltimate(Ultimate[Value], Generic[Value]):
    """The resistances in the two ways in which an H pile can fail."""

    along_outline: Value
    along_steel: Value


@dataclass(frozen=True)
class FhwaLimits(Limits[Value], Generic[Value]):
    weight: Value


class Fhwa(PileMethod):
    HAS_ULTIMATE_STATES = False
    LONG_PILE = LONG_PILE

    def __init__(self, case: PileCase) -> None:
        self._row = fascicule_62.pile_row(case)
        super().__init__(case)

    def inputs_used(self) -> Collection[Quantity]:
        return [pq.GIVEN_FACTOR, pq.PILE_UNIT_WEIGHT]

    # The tip.

    def tip(self, ground: PileGround, depths: Array) -> FhwaTip[Array]:
        """q_L = k(p_Le − p_0) + q_0, in kPa. Eq. 66 to 74.

        p_Le is the mean p_L within a of the tip and in the bearing layer, with no value over 1.5 times the least.
        """
        pile, under, zone = self.pile, ground.index_under(depths), ground.about_tip
        limits = zone.gross_limits
        a = max(LEAST_A_FEET * METRES_PER_FOOT, pile.diameter / 2)
        layer_top = ground.layer_tops[under]
        top, base = np.maximum(depths - a, layer_top), depths + a
        thicknesses = zone.thicknesses(top, base)
        least = np.where(thicknesses > 0, limits, math.inf).min(axis=1, keepdims=True)
        gross = (thicknesses * np.minimum(limits, HOMOGENEOUS * least)).sum(axis=1) / (base - top)
        at_rest = zone.mean(limits - zone.net_limits, top, base)
        limit = np.maximum(gross - at_rest, 0.0)
        integral = ground.integral(ground.gross_limits, layer_top, depths)
        embedment = np.maximum(integral / gross, 0.0)

        greatest = self._greatest_factors(ground, under, gross)
        factor = self.factor_in_use(menard_factor(greatest, embedment / (FULL_EMBEDMENT * pile.diameter)))
        overburden = _overburden(ground, depths)
        pressure = factor * limit + overburden
        return FhwaTip(top, base, limit, factor, pressure, gross, at_rest, integral, embedment, greatest, overburden)

    def _greatest_factors(self, ground: PileGround, indices: Array, limit_pressures: Array) -> Array:
        """Table 9, in the soil of each of these slices, at a gross p_L (kPa)."""
        pile = self.pile
        greatest = ground.by_family(lambda family: BEARING_FACTORS[family][pile.kind.displaces])[indices]
        if pile.kind.displaces:
            is_sand = np.array([is_granular(one.soil) for one in ground.slices])[indices]
            of_sand = np.interp(limit_pressures, DISPLACING_SAND_LIMITS, DISPLACING_SAND_FACTORS)
            greatest = np.where(is_sand, of_sand, greatest)
        return greatest * (1 / WALL_DIVISOR + (1 - 1 / WALL_DIVISOR) * pile.aspect_ratio)

    def table_factors(self, ground: PileGround) -> Array:
        return self._greatest_factors(ground, np.arange(len(ground.slices)), ground.gross_limits)

    @property
    def _lacks_rule_for_section(self) -> bool:
        """The report has no rule for a sheet pile, and its rule for an H pile needs the true section."""
        category = self.pile.kind.category
        return category == SHEET or (category in H_PILES and self.pile.section is not Section.H)

    def tip_share(self, family: Family) -> float:
        if self._lacks_rule_for_section:
            return fascicule_62.open_section_shares(self.pile, family)[0]
        return OPEN_TUBE_TIP_SHARE if self.pile.kind.category == OPEN_TUBE else 1.0

    def tip_steps(self, found: EmbeddedPile) -> list[Step]:
        tip, greatest = cast("FhwaTip[float]", found.resistance.tip_terms), self.displacement_words()
        if self.pile.section is Section.BARRETTE:
            wall = 1 / (WALL_DIVISOR - 1)
            greatest = tr("the table's k, times ({wall:g} + B/B′)/{whole:g}", wall=wall, whole=wall + 1)
        width = "B_e" if self.pile.breadth else "B"
        top = localised(f"D − min(a; h_s); a = max({width}/2; {LEAST_A_FEET:g} ft)")
        mean = tr("mean of p_L, none taken over {ratio:g} times the least", ratio=HOMOGENEOUS)
        factor = factor_formula(f"({FULL_EMBEDMENT}{width})")
        return [
            Step(pq.SOIL_LENGTH, found.resistance.soil_length),
            socket_step(found.resistance),
            Step(pq.ZONE_TOP, tip.zone_top, top, "FHWA (68), (71)"),
            Step(pq.ZONE_BASE, tip.zone_base, "D + a"),
            Step(pq.GROSS_EQUIVALENT_LIMIT, tip.gross_limit, mean, "FHWA (67)"),
            Step(pq.AT_REST, tip.at_rest, tr("mean of p_L − p_L*")),
            Step(pq.EQUIVALENT_LIMIT, tip.limit, "p_Le − p_0"),
            Step(pq.LIMIT_INTEGRAL, tip.integral, tr("∫p_L·dz over h_s"), "FHWA (72)"),
            Step(pq.EMBEDMENT, tip.embedment, "I/p_Le", "FHWA (72)"),
            Step(pq.GREATEST_FACTOR, tip.greatest_factor, greatest, tr("FHWA table 9")),
            self.factor_step(Step(pq.BEARING_FACTOR, tip.factor, factor, "FHWA (74)")),
            Step(pq.OVERBURDEN, tip.overburden, tr("Σγ·Δz under the cut-off")),
            Step(pq.TIP_PRESSURE, tip.pressure, "k_p·p_Le* + q_0", "FHWA (66)"),
        ]

    def tip_notices(self, found: EmbeddedPile) -> Iterator[Notice]:
        if self.case.bearing_factor is None:
            yield from fascicule_62.rock_notices(found)

    # The shaft.

    def friction(self, ground: Slice, net_limit: float, gross_limit: float, is_long: bool) -> Friction:
        return table_friction(self._row, ground.soil, gross_limit, is_long)

    def friction_share(self, family: Family) -> float:
        return fascicule_62.open_section_shares(self.pile, family)[1] if self._lacks_rule_for_section else 1.0

    def shaft_table(self, found: EmbeddedPile) -> Table:
        return curve_table(self, found, fascicule_62.sheet_pile_reductions(self.pile))

    # The resistance and the safe load.

    def ultimate(
        self, ground: PileGround, depths: Array, tip: Tip[Array], tip_share: Array, friction: Array
    ) -> Ultimate[Array]:
        """An H pile fails along its steel or along the rectangle that encloses it, whichever is weaker. §8.1."""
        pile, plain = self.pile, super().ultimate(ground, depths, tip, tip_share, friction)
        if pile.kind.category not in H_PILES:
            return plain
        if pile.section is not Section.H:
            return replace(plain, tension=plain.tension / H_TENSION_DIVISOR)
        along_outline = tip_share * tip.pressure * pile.area + pile.outline * friction
        along_steel = tip_share * tip.pressure * pile.material_area + pile.perimeter * friction
        is_plugged = along_outline <= along_steel
        area = np.where(is_plugged, pile.area, pile.material_area)
        perimeter = np.where(is_plugged, pile.outline, pile.perimeter)
        return HPileUltimate(
            tip_area=area,
            perimeter=perimeter,
            tip=tip_share * (tip.pressure * area),
            shaft=perimeter * friction,
            tension=min(pile.perimeter, pile.outline) * friction / H_TENSION_DIVISOR,
            along_outline=along_outline,
            along_steel=along_steel,
        )

    def ultimate_steps(self, found: EmbeddedPile) -> list[Step]:
        resistance, ultimate = found.resistance, found.resistance.ultimate
        if self.pile.kind.category not in H_PILES:
            return sum_steps(resistance)
        if not isinstance(ultimate, HPileUltimate):
            return sum_steps(resistance, tension=f"R_s/{number(H_TENSION_DIVISOR)}", tension_source="FHWA §8.2")
        lesser = tr("that of the lesser of R_1 and R_2")
        return [
            Step(pq.ENCLOSED_RESISTANCE, ultimate.along_outline, "ρ_b·q_b·A_b + 2(B + B′)·Σq_s·Δz", "FHWA §8.1"),
            Step(pq.STEEL_RESISTANCE, ultimate.along_steel, "ρ_b·q_b·A + P·Σq_s·Δz", "FHWA §8.1"),
            Step(pq.TIP_AREA, ultimate.tip_area, lesser),
            Step(pq.PERIMETER, ultimate.perimeter, lesser),
            *sum_steps(resistance, tension=tr("half of R_s, on the enclosing perimeter"), tension_source="FHWA §8.2"),
        ]

    @property
    def _tip_creep_divisor(self) -> float:
        return DRIVEN_TIP_CREEP_DIVISOR if self.pile.kind.displaces else BORED_TIP_CREEP_DIVISOR

    def limits(self, ground: PileGround, lengths: Array, ultimate: Ultimate[Array]) -> FhwaLimits[Array]:
        """The safe load is the resistance over the safety factor, less the pile's weight, in kN. Eq. 79 to 81."""
        weight = self.pile.unit_weight * self.pile.material_area * lengths
        creep = ultimate.tip / self._tip_creep_divisor + ultimate.shaft / SHAFT_CREEP_DIVISOR
        safe = (ultimate.tip + ultimate.shaft) / SAFETY - weight
        return FhwaLimits(working_load(safe), working_load(ultimate.tension / SAFETY), creep, weight)

    def limit_steps(self, found: EmbeddedPile) -> list[Step]:
        limits, safety = cast("FhwaLimits[float]", found.resistance.limits), number(SAFETY)
        creep = f"R_b/{number(self._tip_creep_divisor)} + R_s/{number(SHAFT_CREEP_DIVISOR)}"
        return [
            Step(pq.PILE_WEIGHT, limits.weight, "γ_p·A·L"),
            Step(pq.CREEP_LOAD, limits.creep, creep, "FHWA (80), (81)"),
            Step(pq.SAFE_LOAD, limits.compression.characteristic, f"R_c/{safety} − W", "FHWA (79)"),
            Step(pq.SAFE_TENSION, limits.tension.characteristic, f"R_t/{safety}", tr("this program's rule")),
        ]

    def notices(self, found: EmbeddedPile) -> Iterator[Notice]:
        yield from fascicule_62.row_notices(self.case)
        if self._lacks_rule_for_section:
            yield fascicule_62.open_section_notice(self.case)
        if uses_curves(found):
            yield Notice.note(
                "friction_stand_in",
                "Fascicule 62's formulas stand in for FHWA's chart of friction. You may enter your own friction.",
            )
        yield from fascicule_62.curve_step_notices(self, found)
        yield from fascicule_62.gross_limit_notices(found)


def table_friction(row: PileRow, soil: Soil, limit_pressure: float, is_long: bool) -> Friction:
    """f_L (kPa) at a gross p_L (kPa), on the curve that table 10 and its notes 5 and 6 choose."""
    curve = CURVES[row][_COLUMNS[soil]]
    if soil is Soil.CLAY and limit_pressure > STIFF_CLAY:
        curve = STIFF_CLAY_CURVES.get(row, curve)
    if is_long and row in LONG_PILE_ROWS:
        curve = LONG_PILE_CURVES.get(soil, curve)
    return fascicule_62.on_curve(curve, limit_pressure)


def uses_curves(found: EmbeddedPile) -> bool:
    return any(part.share and part.friction.curve for part in found.parts)


def curve_table(method: PileMethod, found: EmbeddedPile, reductions: Sequence[str]) -> Table:
    """The note's table of friction, for a method that calls `table_friction`."""
    formulas = [tr("The curve is from FHWA table 10, by the pile and the soil."), fascicule_62.curve_formulas("p_L")]
    rules = [f"Q{part.friction.curve}" if part.friction.curve else None for part in found.parts]
    limits = [part.gross_limit for part in found.parts]
    return method.friction_table(found, formulas, {pq.RULE: rules, pq.PART_LIMIT: limits}, reductions)


def factor_formula(full_embedment: str) -> str:
    """The formula of `menard_factor`, which is eq. 74."""
    least = number(SURFACE_FACTOR)
    return f"{least} + (k_max − {least})·x(2 − x); x = min(D_e/{full_embedment}; 1)"


def _overburden(ground: PileGround, depths: Array) -> Array:
    """The weight (kPa) of the ground between the head and each tip."""
    usual = ground.profile.assumptions.unit_weight
    weights = [
        (one.stratum.unit_weight or usual) if one.stratum and one.top < one.stratum.base else usual
        for one in ground.slices
    ]
    return ground.integral(np.array(weights), ground.surface, depths)


METHOD = Fhwa
