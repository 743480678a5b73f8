"""Ménard's notice D.60, §3.3, §3.4 and §3.7, with its belled, stripped and conical piles, and expanded bases.

Its categories of ground and their bearing factors are shared with footings, and are in `design/classes.py`. Its chart
of friction (figure 7) was not available, so FHWA's curves stand in for it.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, cast

import numpy as np

from ....errors import CalculationError
from ....ground.slices import SLIVER, Slice
from ....language import localised, number, tr
from ....model.site import Array
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import Quantity
from ....quantities import piles as pq
from ...classes import FAMILIES, Family, MenardCategory, menard_category, menard_factor
from ...limits import require
from ...steps import Step
from ..case import LONGEST, Bell, Cone, PileCase, Stripping
from ..ground import PileGround, Pressures
from ..kinds import CLOSED_STEEL, DRIVEN_CAST, OPEN_SECTIONS, PRECAST, Section
from ..method import PileMethod, ShaftShares, Table, known, socket_step, sum_steps
from ..resistance import EmbeddedPile, Friction, Limits, Tip, Ultimate, Value, working_load
from . import fascicule_62, fhwa

TIP_SAFETY, SHAFT_SAFETY = 3.0, 2.0
"""§3.7. This program applies the shaft's to tension too."""
CONE_SAFETY = 3.0
"""This program's rule for a conical pile."""
ZONE_RADII = 3
"""Rule R4: p_Le* is taken from this many radii above the tip to as many under it."""
GREATEST_SPREAD = 0.3
"""Rule R4 holds while the three means about the tip are this close to p_Le*."""
EXPANDED_BASE_FACTORS = {"I": 1.45, "II": 1.70, "III": 2.20, "IIIA": 2.20}
"""§3.7.1: the greatest k under an expanded base. D.60 gives none for category IIIA, which takes that of III."""
FACES = 4
"""The faces of a pier that can be stripped."""
CONE_SHEAR_DIVISOR = 6
"""§3.7.6: the limit pressure over the shear strength."""
LONGEST_CONE, LEAST_TAPER = 6.0, 0.01
"""D.60 says only "short" and "conical". This length (m) and this tangent of half the angle are our reading."""

# fmt: off
FRICTION_DIAMETERS = (0.6, 0.8, 1.2)
FRICTION_SHARES =    (1.0, 0.9, 0.7)
WALL_FRICTION_SHARE = 0.5
"""§3.7.2: the share of the friction that counts, by the diameter (m) of a pile, and on a diaphragm wall."""

DENSIFICATIONS =  (0.0, 0.01, 0.02, 0.04)
DENSIFICATION_GAINS = {
    Soil.SAND:    (1.0, 1.3,  1.5,  2.0),
    Soil.GRAVEL:  (1.0, 1.3,  1.5,  2.0),
    Soil.SILT:    (1.0, 1.2,  1.4,  1.6),
    Soil.CLAY:    (1.0, 1.1,  1.2,  1.3),
}
"""§3.7.6: β, by which a close group of conical piles raises the limit pressure, by their share of the volume."""
# fmt: on

_NO_CATEGORY = MenardCategory("", *[math.nan] * 5)


@dataclass(frozen=True)
class MenardTip(Tip[Value], Generic[Value]):
    gross_limit: Value
    ground_class: Array | str
    integral: Value
    embedment: Value
    critical_embedment: Value
    greatest_factor: Value


@dataclass(frozen=True)
class StrippedTip(MenardTip[Value], Generic[Value]):
    unstripped_factor: Value
    stripped_factor: Value


@dataclass(frozen=True)
class BelledTip(MenardTip[Value], Generic[Value]):
    ring_limit: Value
    ring_factor: Value
    ring_resistance: Value

    @property
    def greatest_limit(self) -> Value:
        greatest: Value = np.maximum(self.limit, self.ring_limit)
        return greatest


class ConeElements(NamedTuple):
    """Each array has a row for each length of pile, and a column for each slice."""

    top: Array
    base: Array
    radius: Array
    taper: Array
    net_limit: Array
    gain: Array
    factor: Array
    resistance: Array


class Menard(PileMethod):
    HAS_ULTIMATE_STATES = False
    COVERS_SPECIAL_SHAPES = True
    LONG_PILE = fhwa.LONG_PILE
    SHALLOW_EMBEDMENT = 0.0
    """D.60's bearing factor runs without a break from a footing to a pile."""

    def __init__(self, case: PileCase) -> None:
        self._row = fascicule_62.pile_row(case)
        super().__init__(case)
        _check_shape(case)

    def inputs_used(self) -> Collection[Quantity]:
        return [pq.GIVEN_FACTOR]

    # The tip.

    def tip(self, ground: PileGround, depths: Array) -> MenardTip[Array]:
        """q′ = k·p_Le* (kPa), with k from the category of the ground and the equivalent embedment. §3.2 to §3.4."""
        pile, case = self.pile, self.case
        radius, square = pile.base_width / 2, pile.aspect_ratio
        top, base, limit, integral = equivalent_ground(ground, radius, depths)
        gross = ground.about_tip.geometric_mean(ground.about_tip.gross_limits, top, base)
        categories = _categories(ground, ground.index_under(depths), gross)
        of_wall = np.array([one.wall for one in categories])
        of_square, of_strip = np.array([(one.square_embedment, one.strip_embedment) for one in categories]).T
        greatest = self._greatest_factors(categories)
        critical = radius * (square * of_square + (1 - square) * of_strip)
        embedment = integral / limit
        factor = self.factor_in_use(menard_factor(greatest, embedment / critical))
        names = np.array([one.name for one in categories])
        tip = MenardTip(top, base, limit, factor, factor * limit, gross, names, integral, embedment, critical, greatest)
        if case.stripping:
            return _stripped(tip, ground, case.stripping, depths)
        return self._belled(tip, ground, case.bell, depths, of_wall, of_strip) if case.bell else tip

    def _greatest_factors(self, categories: list[MenardCategory]) -> Array:
        """§3.3.3 and §3.7.1. A barrette lies between a pile and a wall."""
        pile, square = self.pile, self.pile.aspect_ratio
        if pile.has_expanded_base:
            return np.array([EXPANDED_BASE_FACTORS.get(one.name, math.nan) for one in categories])
        of_pile = np.array([one.driven if pile.kind.displaces else one.drilled for one in categories])
        return square * of_pile + (1 - square) * np.array([one.wall for one in categories])

    def table_factors(self, ground: PileGround) -> Array:
        return self._greatest_factors(_categories(ground, np.arange(len(ground.slices)), ground.gross_limits))

    def base_pressure(self, tip: Tip[Array]) -> Array:
        if isinstance(tip, BelledTip):
            return (tip.pressure * self.pile.area + tip.ring_resistance) / self.case.base_area
        return tip.pressure

    def _belled(
        self, tip: MenardTip[Array], ground: PileGround, bell: Bell, depths: Array, greatest: Array, critical: Array
    ) -> BelledTip[Array]:
        """§3.7.5: the ring outside the shaft bears as a strip footing whose embedment is the height of the bell."""
        half_width = (bell.diameter - self.pile.width) / 4
        base = depths + ZONE_RADII * half_width
        limit = ground.about_tip.geometric_mean(ground.about_tip.net_limits, depths - half_width, base)
        factor = menard_factor(greatest, np.minimum(bell.height, depths - ground.surface) / (critical * half_width))
        if bell.factor is not None:
            factor = np.full_like(factor, bell.factor)
        return BelledTip(
            **vars(replace(tip, zone_base=np.maximum(tip.zone_base, base))),
            ring_limit=limit,
            ring_factor=factor,
            ring_resistance=factor * limit * (bell.area - self.pile.area),
        )

    def tip_share(self, family: Family) -> float:
        """D.60 has no rule for an open section."""
        return fascicule_62.open_section_shares(self.pile, family)[0]

    def tip_steps(self, found: EmbeddedPile) -> list[Step]:
        tip, pile, widths = cast("MenardTip[float]", found.resistance.tip_terms), self.pile, ZONE_RADII / 2
        greatest, source, width = self.displacement_words(), "D.60 §3.3.3", "B"
        if pile.has_expanded_base:
            greatest, source, width = tr("for an expanded base"), "D.60 §3.7.1", "B_b"
        if pile.section is Section.BARRETTE:
            greatest = tr("between a wall and a pile, by B/B′")
        base = found.resistance.depth + widths * pile.base_width
        return [
            Step(pq.EXPANDED_DIAMETER, pile.base_width if pile.has_expanded_base else None),
            socket_step(found.resistance),
            Step(pq.ZONE_TOP, tip.zone_top, localised(f"max(D − {widths:g}{width}; z_0; 0)"), "D.60 §3.4.1"),
            Step(pq.ZONE_BASE, base, localised(f"D + {widths:g}{width}"), "D.60 §3.4.1"),
            Step(pq.EQUIVALENT_LIMIT, tip.limit, tr("geometric mean of p_L* from z_1 to z_2"), "D.60 §3.4.1"),
            Step(pq.GROSS_EQUIVALENT_LIMIT, tip.gross_limit, tr("geometric mean of p_L from z_1 to z_2")),
            Step(pq.GROUND_CLASS, tip.ground_class, tr("by p_Le; between two classes, the lower"), "D.60 §3.3.1"),
            Step(pq.LIMIT_INTEGRAL, tip.integral, tr("∫p_L*·dz along the pile"), "D.60 §3.4.2"),
            Step(pq.EMBEDMENT, tip.embedment, "I/p_Le*", "D.60 §3.4.2"),
            Step(
                pq.CRITICAL_EMBEDMENT,
                tip.critical_embedment,
                tr("the table's ratio, times {width}/2", width=width),
                "D.60 §3.3.2",
            ),
            Step(pq.GREATEST_FACTOR, tip.greatest_factor, greatest, source),
            *self._factor_steps(tip),
            Step(pq.TIP_PRESSURE, tip.pressure, "k_p·p_Le*", "D.60 §3.2"),
            *self._ring_steps(tip),
        ]

    def _factor_steps(self, tip: MenardTip[float]) -> list[Step]:
        formula, source = fhwa.factor_formula("h_c"), tr("stands in for D.60 figure 5")
        if not isinstance(tip, StrippedTip):
            return [self.factor_step(Step(pq.BEARING_FACTOR, tip.factor, formula, source))]
        return [
            self.factor_step(Step(pq.UNSTRIPPED_FACTOR, tip.unstripped_factor, formula, source)),
            Step(pq.STRIPPED_FACTOR, tip.stripped_factor, tr("as k_1, with I over h′ alone"), "D.60 §3.7.5"),
            Step(pq.BEARING_FACTOR, tip.factor, f"1/((1 − n/{FACES})/k_1 + n/({FACES}k_2))", "D.60 §3.7.5"),
        ]

    def _ring_steps(self, tip: MenardTip[float]) -> list[Step]:
        if not (isinstance(tip, BelledTip) and self.case.bell):
            return []
        mean = tr("geometric mean from D − r to D + {radii}r; r = (B_bell − B)/4", radii=ZONE_RADII)
        return [
            Step(pq.RING_LIMIT, tip.ring_limit, mean, "D.60 §3.4.1"),
            Step(pq.RING_FACTOR, tip.ring_factor, tr("that of a strip 2r wide, embedded by h_bell"), "D.60 §3.7.5")
            if self.case.bell.factor is None
            else Step(pq.RING_FACTOR, tip.ring_factor, tr("as entered")),
            Step(pq.RING_RESISTANCE, tip.ring_resistance, "k_ring·p_ring*·π(B_bell^2 − B^2)/4", "D.60 §3.7.5"),
        ]

    def tip_notices(self, found: EmbeddedPile) -> Iterator[Notice]:
        case, depth, tip = self.case, found.resistance.depth, cast("MenardTip[float]", found.resistance.tip_terms)
        if case.bell and case.bell.height > found.embedded_length + SLIVER:
            yield Notice.doubt("bell_too_high", "The bell is higher than the pile is deep. Check its height.")
        if _spread(found.ground.about_tip, self.pile.base_width / 2, depth, tip.limit) > GREATEST_SPREAD:
            yield Notice.doubt(
                "limit_pressure_varies",
                "The limit pressure varies by over {share:g} % about the tip, which is beyond D.60's rule R4.",
                share=100 * GREATEST_SPREAD,
            )
        if case.bell and case.bell.factor is None:
            yield Notice.note(
                "ring_factor_stand_in",
                "An approximation stands in for D.60's chart of k under the bell's ring. You may enter that factor.",
            )
        if case.bearing_factor is not None:
            return
        yield from self.category_notices(found)
        yield Notice.note(
            "bearing_factors_superseded",
            "D.60's bearing factors were revised in 1983. They can be several times those of the later methods.",
        )
        if tip.embedment < tip.critical_embedment or case.stripping:
            yield _stand_in_factor_notice()

    # The shaft.

    def friction(self, ground: Slice, net_limit: float, gross_limit: float, is_long: bool) -> Friction:
        return fhwa.table_friction(self._row, ground.soil, gross_limit, is_long)

    def friction_share(self, family: Family) -> float:
        pile, share = self.pile, WALL_FRICTION_SHARE
        if pile.section is not Section.BARRETTE:
            share = float(np.interp(pile.width, FRICTION_DIAMETERS, FRICTION_SHARES))
        return share * fascicule_62.open_section_shares(pile, family)[1]

    def shaft_shares(self) -> ShaftShares:
        if stripping := self.case.stripping:
            return ShaftShares(stripping.height, upper=1 - stripping.faces / FACES)
        return ShaftShares(self.case.bell.height, lower=0.0) if self.case.bell else ShaftShares()

    def shaft_table(self, found: EmbeddedPile) -> Table:
        if self.case.cone:
            return self._cone_table(found, self.case.cone)
        reductions = [
            tr(
                "D.60 §3.7.2 takes {share:g} at B = {width:g} m, {least:g} from {widest:g} m, and half on a wall.",
                share=FRICTION_SHARES[1],
                width=FRICTION_DIAMETERS[1],
                least=FRICTION_SHARES[2],
                widest=FRICTION_DIAMETERS[2],
            ),
            *fascicule_62.sheet_pile_reductions(self.pile),
        ]
        if self.case.bell:
            reductions.append(tr("The bell gives no friction."))
        if self.case.stripping:
            reductions.append(tr("A stripped face gives no friction."))
        return fhwa.curve_table(self, found, reductions)

    # Conical piles.

    def _cone_elements(self, ground: PileGround, cone: Cone, depths: Array) -> ConeElements:
        """§3.7.6: each element carries 2π·r·Δz·β·p_L*·(1/6 + f·k), in kN.

        f is the tangent of half the cone's angle, and k is that of a driven pile of radius r at the element's depth.
        """
        start, width, limits = ground.head + self.case.no_friction, self.pile.width, ground.net_limits
        thickness = ground.thicknesses(start, depths)
        top = np.maximum(start, ground.tops) + np.zeros_like(thickness)
        middle = np.minimum(top + thickness / 2, depths[:, None])
        taper = (width - cone.tip_diameter) / 2 / (depths[:, None] - ground.head)
        radius = np.maximum(width / 2 - taper * (middle - ground.head), 1e-9)
        gain = np.array([_gain(one.soil, cone.densification) for one in ground.slices])
        categories = _categories(ground, np.arange(len(gain)), ground.gross_limits)
        greatest, critical = np.array([(one.driven, one.square_embedment) for one in categories]).T
        embedment = ground.integral(limits, ground.surface, middle) / limits
        factor = menard_factor(greatest, embedment / (critical * radius))
        if self.case.bearing_factor is not None:
            factor = np.full_like(factor, self.case.bearing_factor)
        carries = (thickness > 0) & np.array([one.soil in FAMILIES for one in ground.slices])
        resistance = 2 * math.pi * radius * thickness * gain * limits * (1 / CONE_SHEAR_DIVISOR + taper * factor)
        terms = (top, top + thickness, radius, taper, limits, gain, factor, np.where(carries, resistance, 0.0))
        return ConeElements(*np.broadcast_arrays(*terms))

    def _cone_table(self, found: EmbeddedPile, cone: Cone) -> Table:
        formula = tr(
            "By D.60 §3.7.6 the tip of a conical pile is neglected, and ΔR_s = 2π·r·Δz·β·p_L*·(1/{shear} + f·k_p). "
            "k_p is that of a driven pile of radius r, at the middle of each length.",
            shear=CONE_SHEAR_DIVISOR,
        )
        elements = self._cone_elements(found.ground, cone, np.array([found.resistance.depth]))
        is_used = elements.base > elements.top
        geometry = (pq.PART_TOP, pq.PART_BASE, pq.MEAN_RADIUS, pq.TAPER)
        quantities = (*geometry, pq.PART_NET_LIMIT, pq.DENSIFICATION_FACTOR, pq.BEARING_FACTOR, pq.PART_RESISTANCE)
        return Table([formula], {one: list(map(known, values[is_used])) for one, values in zip(quantities, elements)})

    def _cone_notices(self, found: EmbeddedPile, cone: Cone) -> Iterator[Notice]:
        length = found.resistance.length
        taper = (self.pile.width - cone.tip_diameter) / 2 / length
        if length > LONGEST_CONE + SLIVER or taper < LEAST_TAPER - SLIVER:
            yield Notice.doubt(
                "cone_out_of_range",
                "D.60's rule is for short conical piles. Beyond {length:g} m, or with sides that slope by under "
                "{taper:g} %, it may give far too much friction.",
                length=LONGEST_CONE,
                taper=100 * LEAST_TAPER,
            )
        if self.case.bearing_factor is None:
            yield _stand_in_factor_notice()

    def why_no_value(self) -> str | None:
        if not self.case.cone:
            return None
        return tr("D.60 gives the gain by densification in sand, silt and clay only. Set the densification to zero.")

    # The resistance and the safe load.

    def ultimate(
        self, ground: PileGround, depths: Array, tip: Tip[Array], tip_share: Array, friction: Array
    ) -> Ultimate[Array]:
        plain = super().ultimate(ground, depths, tip, tip_share, friction)
        if self.case.cone:
            shaft = self._cone_elements(ground, self.case.cone, depths).resistance.sum(axis=1)
            return replace(plain, shaft=shaft, tension=np.zeros_like(depths))
        if isinstance(tip, BelledTip):
            return replace(plain, tip=tip_share * (tip.pressure * plain.tip_area + tip.ring_resistance))
        return plain

    def ultimate_steps(self, found: EmbeddedPile) -> list[Step]:
        if self.case.cone:
            return [step for step in sum_steps(found.resistance, tip="") if step.quantity is not pq.TENSION]
        if self.case.bell:
            return sum_steps(found.resistance, tip="ρ_b·(q_b·A_b + R_ring)")
        return sum_steps(found.resistance)

    def limits(self, ground: PileGround, lengths: Array, ultimate: Ultimate[Array]) -> Limits[Array]:
        """The safe load (kN) has one safety factor on the tip and another on the shaft. §3.7."""
        safe = ultimate.tip / TIP_SAFETY + ultimate.shaft / (CONE_SAFETY if self.case.cone else SHAFT_SAFETY)
        return Limits(working_load(safe), working_load(ultimate.tension / SHAFT_SAFETY), creep=None)

    def limit_steps(self, found: EmbeddedPile) -> list[Step]:
        limits, own_rule = found.resistance.limits, tr("this program's rule")
        safe, of_shaft = limits.compression.characteristic, number(SHAFT_SAFETY)
        if self.case.cone:
            return [Step(pq.SAFE_LOAD, safe, f"R_s/{number(CONE_SAFETY)}", own_rule)]
        return [
            Step(pq.SAFE_LOAD, safe, f"R_b/{number(TIP_SAFETY)} + R_s/{of_shaft}", f"{self.label}, D.60 §3.7"),
            Step(pq.SAFE_TENSION, limits.tension.characteristic, f"R_t/{of_shaft}", own_rule),
        ]

    def notices(self, found: EmbeddedPile) -> Iterator[Notice]:
        yield from fascicule_62.row_notices(self.case)
        if self.pile.kind.category in OPEN_SECTIONS:
            yield fascicule_62.open_section_notice(self.case)
        if self.case.cone:
            yield from self._cone_notices(found, self.case.cone)
        elif fhwa.uses_curves(found):
            yield Notice.note(
                "friction_stand_in",
                "FHWA's curves stand in for D.60's chart of friction. You may enter your own friction.",
            )
            yield from fascicule_62.curve_step_notices(self, found)
        yield from fascicule_62.gross_limit_notices(found)


def equivalent_ground(ground: PileGround, radius: float, depths: Array) -> tuple[Array, Array, Array, Array]:
    """The top and the base (m) of the tip's zone, its p_Le* (kPa), and ∫p_L* dz (kPa·m) along the pile.

    p_Le* is the geometric mean within 3R of the tip (rule R4). The equivalent embedment is the integral over p_Le*
    (rule R5).
    """
    top, base = np.maximum(depths - ZONE_RADII * radius, ground.surface), depths + ZONE_RADII * radius
    limit = ground.about_tip.geometric_mean(ground.about_tip.net_limits, top, base)
    return top, base, limit, ground.integral(ground.net_limits, ground.surface, depths)


def _spread(ground: Pressures, radius: float, depth: float, limit: float) -> float:
    """How far the mean p_L* above, about or under the tip is from p_Le*, as a share of it. Rule R4."""
    bases = depth + radius * np.array([-1.0, 1.0, 3.0])
    bases = bases[bases > ground.surface + 0.01]
    return float(np.abs(ground.geometric_mean(ground.net_limits, bases - 2 * radius, bases) / limit - 1).max())


def _categories(ground: PileGround, indices: Array, limit_pressures: Array) -> list[MenardCategory]:
    """The category of the soil of each of these slices, at a gross p_L (kPa)."""
    soils = [one.soil if one.soil in FAMILIES else None for one in ground.slices]
    pairs = zip((soils[index] for index in indices.tolist()), limit_pressures.tolist())
    return [menard_category(soil, pressure) if soil else _NO_CATEGORY for soil, pressure in pairs]


def _stripped(tip: MenardTip[Array], ground: PileGround, stripping: Stripping, depths: Array) -> StrippedTip[Array]:
    """§3.7.5 has k = k_1/(1 + n(k_1 − 0.8)/3.2), so that 1/k runs straight from 1/k_1 to 1/0.8 at four faces.

    With ground left above the base, the k of that embedment takes the place of 0.8.
    """
    left = ground.integral(ground.net_limits, depths - stripping.height, depths) / tip.limit
    least = np.minimum(tip.factor, menard_factor(tip.greatest_factor, left / tip.critical_embedment))
    share = stripping.faces / FACES
    factor = tip.factor * least / np.maximum((1 - share) * least + share * tip.factor, 1e-12)
    terms = vars(replace(tip, factor=factor, pressure=factor * tip.limit))
    return StrippedTip(**terms, unstripped_factor=tip.factor, stripped_factor=least)


def _gain(soil: Soil, densification: float) -> float:
    """β of §3.7.6. It is NaN in densified ground that the table lacks."""
    if soil not in DENSIFICATION_GAINS:
        return math.nan if densification and soil in FAMILIES else 1.0
    return float(np.interp(densification, DENSIFICATIONS, DENSIFICATION_GAINS[soil]))


def _stand_in_factor_notice() -> Notice:
    return Notice.note(
        "bearing_factor_stand_in",
        "An approximation stands in for D.60's chart of k. You may enter the bearing factor.",
    )


def _check_shape(case: PileCase) -> None:
    pile = case.pile
    if sum(shape is not None for shape in (case.bell, case.stripping, case.cone)) > 1:
        raise CalculationError(tr("A pile may be belled, stripped or conical, but only one of these."))
    if pile.expanded_diameter and (case.bell or case.stripping or case.cone):
        raise CalculationError(tr("A pile with an expanded base is not belled, stripped or conical."))
    if (case.bell or case.stripping) and (pile.kind.displaces or pile.is_micropile):
        raise CalculationError(tr("Only a bored pile or a pier can be belled or stripped."))
    if (case.bell or case.cone) and (pile.section is not Section.ROUND or pile.given_area or pile.given_perimeter):
        raise CalculationError(tr("A belled or conical pile is round, with no area or perimeter entered."))
    if case.bell:
        require(pq.BELL_DIAMETER, case.bell.diameter, pile.width + 0.01, 20)
        require(pq.BELL_HEIGHT, case.bell.height, 0.01, 20)
        require(pq.BELL_FACTOR, case.bell.factor, 0, 10, optional=True)
    if case.stripping:
        require(pq.STRIPPED_FACES, case.stripping.faces, 0, FACES)
        require(pq.UNSTRIPPED_HEIGHT, case.stripping.height, 0, LONGEST)
    if case.cone:
        require(pq.TIP_DIAMETER, case.cone.tip_diameter, 0, pile.width - 0.01)
        require(pq.DENSIFICATION, case.cone.densification, 0, DENSIFICATIONS[-1])
        if pile.kind.category not in (PRECAST, DRIVEN_CAST, CLOSED_STEEL):
            raise CalculationError(tr("A conical pile is driven and closed: category 9, 11 or 12."))
        if case.own_frictions or case.has_tension:
            raise CalculationError(tr("D.60's rule for conical piles takes neither tension nor your own friction."))


METHOD = Menard
