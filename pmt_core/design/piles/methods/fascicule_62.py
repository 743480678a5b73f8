"""Fascicule 62, titre V, the French rules before NF P94-262, from one public account of them.

FHWA's and Ménard's methods borrow its rows of piles, its friction curves and its rule for open sections.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Generic, cast

import numpy as np

from ....errors import CalculationError
from ....ground.slices import Slice
from ....language import number, tr
from ....model.site import Array
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import Quantity
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ....units import KPA_PER_MPA
from ...classes import FAMILIES, Family, fascicule_class
from ...limit_state import LimitState
from ...steps import Step
from ..case import PileCase
from ..drag import COMBARIEU
from ..ground import PileGround, net_only_results
from ..groups.grid import Efficiency, Grid
from ..kinds import AUGER, H_PILES, OPEN_TUBE, SHEET, UNGROUTED_MICROPILES
from ..method import NEARLY, NOTABLE_STEP, PileMethod, Table
from ..pile import Pile
from ..resistance import NO_VALUE, EmbeddedPile, Friction, Tip, Ultimate, Value
from .french import Divisors, FrenchLimits, StateFactors, tip_zone, zone_steps


class PileRow(Enum):
    """A row of the table of friction. Its value is the categories of NF P94-262 that take this row."""

    BORED_DRY = (1,)
    BORED_UNDER_MUD = (2, AUGER, *UNGROUTED_MICROPILES)
    CASING_PULLED = (4,)
    CASING_LEFT = (3,)
    PIER = (5,)
    DRIVEN_STEEL = (12, 13, 14, 16)
    DRIVEN_PRECAST = (9,)
    DRIVEN_CAST = (11,)
    DRIVEN_COATED = (10,)
    LOW_PRESSURE = (15, 19)
    HIGH_PRESSURE = (20,)


Q1, Q2, Q3, Q4, Q5, Q6, Q7 = range(1, 8)
NO = None
"""A cell that the table leaves empty."""

# In the tables, clay includes silt, and sand includes gravel.
# fmt: off
BEARING_FACTORS = {
    #                    without  with displacement
    (Family.CLAY, "A"):  (1.1,    1.4),
    (Family.CLAY, "B"):  (1.2,    1.5),
    (Family.CLAY, "C"):  (1.3,    1.6),
    (Family.SAND, "A"):  (1.0,    4.2),
    (Family.SAND, "B"):  (1.1,    3.7),
    (Family.SAND, "C"):  (1.2,    3.2),
    (Family.CHALK, "A"): (1.1,    1.6),
    (Family.CHALK, "B"): (1.4,    2.2),
    (Family.CHALK, "C"): (1.8,    2.6),
    (Family.MARL, "A"):  (1.8,    2.6),
    (Family.MARL, "B"):  (1.8,    2.6),
    (Family.ROCK, "A"):  (1.1,    1.8),
    (Family.ROCK, "B"):  (1.1,    1.8),
}
"""k_p, by the class of the ground. Rock has the low end of its range."""

CURVES: dict[PileRow, tuple[int | None, ...]] = {
    #                         clay          sand          chalk         marl      rock
    #                         A   B   C     A   B   C     A   B   C     A   B     A   B
    PileRow.BORED_DRY:       (Q1, Q1, Q2,   NO, NO, NO,   Q1, Q3, Q4,   Q3, Q4,   Q6, Q6),
    PileRow.BORED_UNDER_MUD: (Q1, Q1, Q1,   Q1, Q2, Q3,   Q1, Q3, Q4,   Q3, Q4,   Q6, Q6),
    PileRow.CASING_PULLED:   (Q1, Q1, Q1,   Q1, Q2, Q3,   Q1, Q2, Q3,   Q3, Q4,   NO, NO),
    PileRow.CASING_LEFT:     (Q1, Q1, Q1,   Q1, Q1, Q2,   NO, NO, NO,   Q2, Q3,   NO, NO),
    PileRow.PIER:            (Q1, Q2, Q3,   NO, NO, NO,   Q1, Q2, Q3,   Q4, Q5,   Q6, Q6),
    PileRow.DRIVEN_STEEL:    (Q1, Q2, Q2,   Q2, Q2, Q3,   NO, NO, NO,   Q3, Q4,   Q4, Q4),
    PileRow.DRIVEN_PRECAST:  (Q1, Q2, Q2,   Q3, Q3, Q3,   NO, NO, NO,   Q3, Q4,   Q4, Q4),
    PileRow.DRIVEN_CAST:     (Q1, Q2, Q2,   Q2, Q2, Q3,   Q1, Q2, Q3,   Q3, Q4,   NO, NO),
    PileRow.DRIVEN_COATED:   (Q1, Q2, Q2,   Q3, Q3, Q4,   NO, NO, NO,   Q3, Q4,   NO, NO),
    PileRow.LOW_PRESSURE:    (Q1, Q2, Q2,   Q3, Q3, Q3,   Q2, Q3, Q4,   Q5, Q5,   NO, NO),
    PileRow.HIGH_PRESSURE:   (NO, Q4, Q5,   Q5, Q5, Q6,   NO, Q5, Q6,   Q6, Q6,   Q7, Q7),
}
"""The friction curve, by the pile and the class of the ground."""

OPEN_SECTION_SHARES = {
    #                           tip   shaft
    (H_PILES, Family.CLAY):    (0.50, 1.0),
    (H_PILES, Family.SAND):    (0.75, 1.0),
    ((SHEET,), Family.CLAY):   (0.50, 1.0),
    ((SHEET,), Family.SAND):   (0.30, 0.5),
}
"""ρ_b and ρ_s. In other ground an H has no value for its tip, and a sheet pile has none at all."""
# fmt: on
OPEN_TUBE_TIP_SHARE = 0.5

PARABOLA_HEIGHT, PARABOLA_LENGTH = 0.04, 0.5
"""In MPa. Curve Qn, up to Q4, rises to q_s = 0.04n at p_L = 1 + 0.5n."""
STRAIGHT_CURVES = {Q5: ((-0.2, 9), (3.3, 32)), Q6: ((0.4, 10), (4, 30)), Q7: ((0.4, 10),)}
"""Each pair (a, b) is the line q_s = (p_L + a)/b, in MPa. A curve is the lower of its lines."""
LONG_PILE, LONG_PILE_ROWS = 30.0, (PileRow.BORED_UNDER_MUD, PileRow.CASING_PULLED)
"""Over this length (m), these piles take the next lower curve in sand and gravel."""
SAND_CLASS_ENDS = {"A": (500, "B"), "B": (2000, "C")}
"""The p_L (kPa) at which a class of sand ends, and the class that starts after the gap."""
FULL_EMBEDMENT = 5
"""The equivalent embedment, in widths, from which the table's k_p holds."""

BORED_TIP_CREEP, DISPLACING_TIP_CREEP, SHAFT_CREEP = 0.5, 0.7, 0.7
"""The shares of the tip and of the shaft that make up the creep load."""
# The divisors for accidents and for tension are recalled, and were not checked against the text.
COMPRESSION = Divisors(uls=1.4, accidental=1.2, characteristic=1.1, permanent=1.4)
TENSION = Divisors(uls=1.4, accidental=1.3, characteristic=1.4, permanent=math.inf)
MICROPILE_TENSION = Divisors(uls=1.4, accidental=1.2, characteristic=1.1, permanent=1.4)

_CURVE_COLUMNS = {ground_class: column for column, ground_class in enumerate(BEARING_FACTORS)}


@dataclass(frozen=True)
class FasciculeTip(Tip[Value], Generic[Value]):
    gross_limit: Value
    ground_class: Array | str
    embedment: Value


class Fascicule62(PileMethod):
    LONG_PILE = LONG_PILE

    def __init__(self, case: PileCase) -> None:
        self._row = pile_row(case)
        super().__init__(case)

    def inputs_used(self) -> Collection[Quantity]:
        return [pq.GIVEN_FACTOR]

    # The tip.

    def tip(self, ground: PileGround, depths: Array) -> FasciculeTip[Array]:
        """q_b = k_p·p_Le* (kPa), with k_p from the class of the mean p_L over the zone of the tip."""
        top, base = tip_zone(ground, self.pile.width, depths)
        zone = ground.about_tip
        limit, gross = zone.mean(zone.net_limits, top, base), zone.mean(zone.gross_limits, top, base)
        families = [FAMILIES.get(one.soil) for one in ground.slices]
        classes, factors, displaces = [], [], self.pile.kind.displaces
        for index, pressure in zip(ground.index_under(depths).tolist(), gross.tolist()):
            family = families[index]
            classes.append(fascicule_class(family, pressure) if family else "")
            factors.append(BEARING_FACTORS[family, classes[-1]][displaces] if family else math.nan)
        factor = self.factor_in_use(np.array(factors))
        embedment = ground.integral(ground.net_limits, ground.surface, depths) / limit
        return FasciculeTip(top, base, limit, factor, factor * limit, gross, np.array(classes), embedment)

    def table_factors(self, ground: PileGround) -> Array:
        families, displaces = (FAMILIES.get(one.soil) for one in ground.slices), self.pile.kind.displaces
        return np.array(
            [
                BEARING_FACTORS[family, fascicule_class(family, pressure)][displaces] if family else math.nan
                for family, pressure in zip(families, ground.gross_limits.tolist())
            ]
        )

    def tip_share(self, family: Family) -> float:
        return open_section_shares(self.pile, family)[0]

    def tip_steps(self, found: EmbeddedPile) -> list[Step]:
        tip, source = cast("FasciculeTip[float]", found.resistance.tip_terms), self.label
        return [
            *zone_steps(found.resistance, source),
            Step(pq.GROSS_EQUIVALENT_LIMIT, tip.gross_limit, tr("mean of p_L from z_1 to z_2")),
            Step(pq.GROUND_CLASS, tip.ground_class, tr("by p_Le; between two classes, the lower"), source),
            Step(pq.EMBEDMENT, tip.embedment, tr("∫p_L*·dz along the pile, over p_Le*"), source),
            self.factor_step(Step(pq.BEARING_FACTOR, tip.factor, self.displacement_words(), source)),
            Step(pq.TIP_PRESSURE, tip.pressure, "k_p·p_Le*", source),
        ]

    def tip_notices(self, found: EmbeddedPile) -> Iterator[Notice]:
        if self.case.bearing_factor is not None:
            return
        tip = cast("FasciculeTip[float]", found.resistance.tip_terms)
        if tip.embedment < FULL_EMBEDMENT * self.pile.width:
            yield Notice.doubt(
                "pile_embedment_low",
                "The equivalent embedment is under {widths:g}B: k_p is that of a deep foundation, and may be too high.",
                widths=FULL_EMBEDMENT,
            )
        # Between two classes the lower is taken, but under a driven pile in sand it is the upper that gives less.
        if FAMILIES[found.tip_soil] is Family.SAND and self.pile.kind.displaces:
            end, upper = SAND_CLASS_ENDS.get(str(tip.ground_class), (math.inf, ""))
            if tip.gross_limit > end:
                yield Notice.note(
                    "between_sand_classes",
                    "p_Le is between two classes of sand. The lower is used, but the upper would give k_p = "
                    "{factor:g} in place of {used:g}.",
                    factor=BEARING_FACTORS[Family.SAND, upper][1],
                    used=tip.factor,
                )
        yield from self.category_notices(found)
        yield from rock_notices(found)

    # The shaft.

    def friction(self, ground: Slice, net_limit: float, gross_limit: float, is_long: bool) -> Friction:
        """q_s (kPa). The class is by the gross p_L, and its curve is entered with p_L*. Q5 caps Q1 to Q4."""
        family = FAMILIES[ground.soil]
        curve = CURVES[self._row][_CURVE_COLUMNS[family, fascicule_class(family, gross_limit)]]
        if curve is None:
            return NO_VALUE
        if is_long and family is Family.SAND and self._row in LONG_PILE_ROWS:
            curve = max(curve - 1, Q1)
        return Friction(min(curve_friction(one, net_limit) for one in (curve, max(curve, Q5))), curve)

    def friction_share(self, family: Family) -> float:
        return open_section_shares(self.pile, family)[1]

    def shaft_table(self, found: EmbeddedPile) -> Table:
        choice = tr("The curve is from the table of Fascicule 62, by the pile and the class of the ground.")
        rules = [
            f"{fascicule_class(FAMILIES[part.ground.soil], part.gross_limit)}: Q{part.friction.curve}"
            if part.friction.curve
            else None
            for part in found.parts
        ]
        terms: dict[Quantity, Sequence[object]] = {
            pq.RULE: rules,
            pq.PART_LIMIT: [part.gross_limit for part in found.parts],
            pq.PART_NET_LIMIT: [part.net_limit for part in found.parts],
        }
        formulas = [choice, curve_formulas("p_L*"), tr("Curves Q1 to Q4 are never taken above Q5.")]
        return self.friction_table(found, formulas, terms, sheet_pile_reductions(self.pile))

    # Groups, and negative friction.

    DRAG_METHOD = COMBARIEU

    def group_efficiency(self, found: EmbeddedPile, grid: Grid) -> Efficiency:
        """C_e = min((1 + d/B)/4, 1) in cohesive ground, and else 1 − (2/π)·atan(B/d)·(2 − 1/m − 1/n), on the whole.

        In layered ground each counts by the resistance that its soils give, which is this program's rule.
        """
        ratio, resistance = grid.spacing_ratio(self.pile), found.resistance
        cohesive, other = min((1 + ratio) / 4, 1.0), 1 - 2 / math.pi * math.atan(1 / ratio) * grid.neighbours
        forces = [(found.tip_soil, resistance.tip), *((part.ground.soil, part.resistance) for part in found.parts)]
        in_cohesive = sum(force for soil, force in forces if FAMILIES.get(soil) in (Family.CLAY, Family.MARL))
        share = min(in_cohesive / resistance.compression, 1.0) if in_cohesive else 0.0
        factor = share * cohesive + (1 - share) * other
        steps = [
            Step(gq.COHESIVE_EFFICIENCY, cohesive, "min((1 + d/B)/4; 1)", self.label),
            Step(gq.OTHER_EFFICIENCY, other, "1 − (2/π)·atan(B/d)·(2 − 1/m − 1/n)", self.label),
            Step(gq.COHESIVE_SHARE, share),
            Step(gq.EFFICIENCY, factor, "s·C_e1 + (1 − s)·C_e2", tr("this program's rule")),
        ]
        return Efficiency(factor, factor, steps)

    # The limit states.

    @property
    def _state_factors(self) -> StateFactors:
        tip_creep = DISPLACING_TIP_CREEP if self.pile.kind.displaces else BORED_TIP_CREEP
        tension = MICROPILE_TENSION if self.pile.is_micropile else TENSION
        return StateFactors(tip_creep, SHAFT_CREEP, COMPRESSION, tension)

    def limits(self, ground: PileGround, lengths: Array, ultimate: Ultimate[Array]) -> FrenchLimits[Array]:
        return self._state_factors.limits(ultimate.tip, ultimate.shaft, ultimate.tension)

    def limit_steps(self, found: EmbeddedPile) -> list[Step]:
        limits = cast("FrenchLimits[float]", found.resistance.limits)
        recalled = tr("{source}, recalled", source=self.label)
        return self._state_factors.steps(limits, ("R_b", "R_s", "R_t"), self.label, recalled)

    def notices(self, found: EmbeddedPile) -> Iterator[Notice]:
        yield from row_notices(self.case)
        if any(load.force < 0 or load.state is LimitState.ACCIDENTAL for load in self.case.loads):
            yield Notice.note(
                "safety_factors_unchecked",
                "Fascicule 62's factors for tension and for accidents are recalled, and were not checked.",
            )
        yield from curve_step_notices(self, found)
        yield from gross_limit_notices(found)


def pile_row(case: PileCase) -> PileRow:
    for row in PileRow:
        if case.pile.kind.category in row.value:
            return row
    raise CalculationError(
        tr(
            '{method} predates the pile "{pile}", and gives no value for it. Use NF P94-262.',
            method=case.method_phrase,
            pile=case.pile.kind.label,
        )
    )


def curve_friction(curve: int, limit_pressure: float) -> float:
    """q_s (kPa) on curve Q1 to Q7, at a limit pressure (kPa). These closed forms also stand in for FHWA figure 41."""
    p = limit_pressure / KPA_PER_MPA
    if curve in STRAIGHT_CURVES:
        return KPA_PER_MPA * max(0.0, min((p + a) / b for a, b in STRAIGHT_CURVES[curve]))
    r = min(p / (1 + PARABOLA_LENGTH * curve), 1.0)
    return KPA_PER_MPA * PARABOLA_HEIGHT * curve * r * (2 - r)


def on_curve(curve: int | None, limit_pressure: float) -> Friction:
    """The friction for a cell of a table, which may be empty."""
    return NO_VALUE if curve is None else Friction(curve_friction(curve, limit_pressure), curve)


def curve_formulas(symbol: str) -> str:
    """`symbol` is that of the pressure with which the curves are entered."""
    height, length = number(PARABOLA_HEIGHT), number(PARABOLA_LENGTH)
    formulas = [f"q_s = {height}n·r(2 − r), r = min({symbol}/(1 + {length}n); 1)"]
    for curve, pairs in STRAIGHT_CURVES.items():
        lines = [f"({symbol} {'−' if a < 0 else '+'} {number(abs(a))})/{number(b)}" for a, b in pairs]
        formulas.append(f"Q{curve} = " + (f"min({'; '.join(lines)})" if len(lines) > 1 else lines[0]))
    return tr("In MPa, curves Q1 to Q4 are {formulas}.", formulas=". ".join(formulas))


def open_section_shares(pile: Pile, family: Family) -> tuple[float, float]:
    """ρ_b and ρ_s, by which the tip and the shaft of a tube, an H or a sheet pile are reduced."""
    category = pile.kind.category
    if category == SHEET:
        return OPEN_SECTION_SHARES.get(((SHEET,), family), (math.nan, math.nan))
    if category in H_PILES:
        return OPEN_SECTION_SHARES.get((H_PILES, family), (math.nan, 1.0))
    return OPEN_TUBE_TIP_SHARE if category == OPEN_TUBE else 1.0, 1.0


def sheet_pile_reductions(pile: Pile) -> list[str]:
    if pile.kind.category != SHEET:
        return []
    return [tr("A sheet pile has half the friction in sand and gravel, by Fascicule 62.")]


def open_section_notice(case: PileCase) -> Notice:
    """For another method that calls `open_section_shares`."""
    return Notice.note(
        "open_section_rule_borrowed",
        "{method} has no rule for this open section: Fascicule 62's is used.",
        method=case.method_phrase,
    )


def row_notices(case: PileCase) -> Iterator[Notice]:
    if case.pile.kind.category in (AUGER, *UNGROUTED_MICROPILES):
        yield Notice.note(
            "pile_row_borrowed",
            "{method} has no row for this pile: that of piles bored under mud is used.",
            method=case.method_phrase,
        )


def rock_notices(found: EmbeddedPile) -> Iterator[Notice]:
    if found.tip_soil is Soil.ROCK:
        yield Notice.note(
            "least_factor_in_rock",
            "In rock the method gives a range of bearing factors. The least is used: you may enter another.",
        )


def gross_limit_notices(found: EmbeddedPile) -> Iterator[Notice]:
    """For a method that needs the gross p_L, where a test gives only the net one."""
    if any(depth <= found.resistance.tip_terms.zone_base for depth in net_only_results(found.ground.profile)):
        yield Notice.note(
            "gross_limit_estimated",
            "Some tests give only p_L*. Where the method needs p_L, the pressure at rest in dry ground is added.",
        )


def curve_step_notices(method: PileMethod, found: EmbeddedPile) -> Iterator[Notice]:
    """For a method that chooses among numbered curves, where a step in its table matters to this pile."""
    is_long, perimeter = found.embedded_length > method.LONG_PILE, found.resistance.ultimate.perimeter
    parts = [part for part in found.parts if part.share and part.friction.curve]

    def change(share: float, is_long: bool) -> float:
        """In kN, if each curve were chosen at this share of p_L, and only where that is another curve."""
        others = (method.friction(part.ground, part.net_limit, share * part.gross_limit, is_long) for part in parts)
        return sum(
            part.share * perimeter * (part.base - part.top) * (other.value - part.friction.value)
            for part, other in zip(parts, others)
            if other.curve not in (None, part.friction.curve)
        )

    if (loss := -change(NEARLY, is_long)) > NOTABLE_STEP * method.resistance_relied_on(found.resistance):
        yield Notice.note(
            "friction_near_step",
            "Some ground is only just on its curve of friction. With {share:g} % less p_L, the table's lower curve "
            "would give {loss:.0f} kN less.",
            share=100 - 100 * NEARLY,
            loss=loss,
        )
    if is_long and (gain := change(1.0, False)) > 0:
        yield Notice.note(
            "long_pile_curves",
            "Over {length:.3g} m long, this pile takes lower curves in sand and gravel, which give {loss:.0f} kN less.",
            length=method.LONG_PILE,
            loss=gain,
        )


METHOD = Fascicule62
