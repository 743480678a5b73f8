"""The steps to the pressure under a pile's tip, by each method."""

from __future__ import annotations

from ....design.piles.capacity import Capacity
from ....design.piles.kinds import Method, Section
from ....design.steps import Step
from ....language import localised, tr
from ....quantities import piles as pq


def tip_steps(capacity: Capacity) -> list[Step]:
    case, resistance = capacity.case, capacity.resistance
    own = {Method.NF: _nf, Method.FASCICULE: _fascicule, Method.FHWA: _fhwa, Method.MENARD: _menard}[case.method]
    steps = own(capacity)
    if case.bearing_factor is not None:
        entered = pq.UNSTRIPPED_FACTOR if case.stripping else pq.BEARING_FACTOR
        steps = [Step(entered, step.value, tr("as entered")) if step.quantity is entered else step for step in steps]
    if case.bell and case.bell.factor is not None:
        steps = [Step(*step[:2], tr("as entered")) if step.quantity is pq.RING_FACTOR else step for step in steps]
    share = ""
    if case.pile.is_micropile:
        share = tr("A micropile has no tip resistance.")
    elif case.tip_share is not None:
        share = tr("as entered")
    elif resistance.tip_share != 1:
        share = tr("for an open section")
    return [
        Step(pq.BEARING_SOIL, capacity.tip_soil),
        Step(pq.SOIL_LENGTH, None if case.method is Method.MENARD else resistance.soil_length),
        Step(pq.SOCKET, resistance.socket, tr("in that soil, with at least half the p_L* under the tip")),
        *steps,
        Step(pq.TIP_SHARE, resistance.tip_share, share),
    ]


def _french_zone(capacity: Capacity) -> list[Step]:
    tip, source = capacity.resistance.tip_terms, capacity.case.method.label
    return [
        Step(pq.ZONE_TOP, tip.zone_top, localised("D − min(a; h_s); a = max(B/2; 0.5 m)"), source),
        Step(pq.ZONE_BASE, tip.zone_base, "D + 3a", source),
        Step(pq.EQUIVALENT_LIMIT, tip.limit, tr("mean of p_L* from z_1 to z_2"), source),
    ]


def _nf(capacity: Capacity) -> list[Step]:
    tip, pile, source = capacity.resistance.tip_terms, capacity.case.pile, Method.NF.label
    factor = "1 + (k_max − 1)·min(D_e/(5B); 1)"
    return [
        *_french_zone(capacity),
        Step(pq.LIMIT_INTEGRAL, tip.integral, tr("∫p_L*·dz over the 10B above the tip"), source),
        Step(pq.EMBEDMENT, tip.embedment, "I/p_Le*", source),
        Step(
            pq.GREATEST_FACTOR,
            tip.greatest_factor,
            tr("for piles of class {number}", number=pile.kind.pile_class),
            source,
        ),
        Step(pq.BEARING_FACTOR, tip.factor, f"({factor})/2" if pile.is_vibrated else factor, source),
        Step(pq.TIP_PRESSURE, tip.pressure, "k_p·p_Le*", source),
    ]


def _fascicule(capacity: Capacity) -> list[Step]:
    tip, source = capacity.resistance.tip_terms, Method.FASCICULE.label
    return [
        *_french_zone(capacity),
        Step(pq.GROSS_EQUIVALENT_LIMIT, tip.gross_limit, tr("mean of p_L from z_1 to z_2")),
        Step(pq.GROUND_CLASS, tip.ground_class, tr("by p_Le; between two classes, the lower"), source),
        Step(pq.EMBEDMENT, tip.embedment, tr("∫p_L*·dz along the pile, over p_Le*"), source),
        Step(pq.BEARING_FACTOR, tip.factor, _displacement(capacity), source),
        Step(pq.TIP_PRESSURE, tip.pressure, "k_p·p_Le*", source),
    ]


def _fhwa(capacity: Capacity) -> list[Step]:
    tip, greatest = capacity.resistance.tip_terms, _displacement(capacity)
    if capacity.case.pile.section is Section.BARRETTE:
        greatest = tr("the table's k, times (5 + B/B′)/6")
    width = "B_e" if capacity.case.pile.breadth else "B"
    return [
        Step(pq.ZONE_TOP, tip.zone_top, localised(f"D − min(a; h_s); a = max({width}/2; 1.65 ft)"), "FHWA (68), (71)"),
        Step(pq.ZONE_BASE, tip.zone_base, "D + a"),
        Step(
            pq.GROSS_EQUIVALENT_LIMIT,
            tip.gross_limit,
            tr("mean of p_L, none taken over 1.5 times the least"),
            "FHWA (67)",
        ),
        Step(pq.AT_REST, tip.at_rest, tr("mean of p_L − p_L*")),
        Step(pq.EQUIVALENT_LIMIT, tip.limit, "p_Le − p_0"),
        Step(pq.LIMIT_INTEGRAL, tip.integral, tr("∫p_L·dz over h_s"), "FHWA (72)"),
        Step(pq.EMBEDMENT, tip.embedment, "I/p_Le", "FHWA (72)"),
        Step(pq.GREATEST_FACTOR, tip.greatest_factor, greatest, tr("FHWA table 9")),
        Step(pq.BEARING_FACTOR, tip.factor, _factor_formula(f"(5{width})"), "FHWA (74)"),
        Step(pq.OVERBURDEN, tip.overburden, tr("Σγ·Δz under the cut-off")),
        Step(pq.TIP_PRESSURE, tip.pressure, "k_p·p_Le* + q_0", "FHWA (66)"),
    ]


def _menard(capacity: Capacity) -> list[Step]:
    tip, case, stand_in = capacity.resistance.tip_terms, capacity.case, tr("stands in for D.60 figure 5")
    factor = _factor_formula("h_c")
    is_barrette = case.pile.section is Section.BARRETTE
    greatest = tr("between a wall and a pile, by B/B′") if is_barrette else _displacement(capacity)
    return [
        Step(pq.ZONE_TOP, tip.zone_top, localised("max(D − 1.5B; z_0; 0)"), "D.60 §3.4.1"),
        Step(pq.ZONE_BASE, capacity.resistance.depth + 1.5 * case.pile.width, localised("D + 1.5B"), "D.60 §3.4.1"),
        Step(pq.EQUIVALENT_LIMIT, tip.limit, tr("geometric mean of p_L* from z_1 to z_2"), "D.60 §3.4.1"),
        Step(pq.GROSS_EQUIVALENT_LIMIT, tip.gross_limit, tr("geometric mean of p_L from z_1 to z_2")),
        Step(pq.GROUND_CLASS, tip.ground_class, tr("by p_Le; between two classes, the lower"), "D.60 §3.3.1"),
        Step(pq.LIMIT_INTEGRAL, tip.integral, tr("∫p_L*·dz along the pile"), "D.60 §3.4.2"),
        Step(pq.EMBEDMENT, tip.embedment, "I/p_Le*", "D.60 §3.4.2"),
        Step(pq.CRITICAL_EMBEDMENT, tip.critical_embedment, tr("the table's ratio, times B/2"), "D.60 §3.3.2"),
        Step(pq.GREATEST_FACTOR, tip.greatest_factor, greatest, "D.60 §3.3.3"),
        Step(pq.UNSTRIPPED_FACTOR, tip.unstripped_factor, factor, stand_in),
        Step(pq.STRIPPED_FACTOR, tip.stripped_factor, tr("as k_1, with I over h′ alone"), "D.60 §3.7.5"),
        Step(pq.BEARING_FACTOR, tip.factor, "1/((1 − n/4)/k_1 + n/(4k_2))", "D.60 §3.7.5")
        if case.stripping
        else Step(pq.BEARING_FACTOR, tip.factor, factor, stand_in),
        Step(pq.TIP_PRESSURE, tip.pressure, "k_p·p_Le*", "D.60 §3.2"),
        Step(
            pq.RING_LIMIT, tip.ring_limit, tr("geometric mean from D − r to D + 3r; r = (B_bell − B)/4"), "D.60 §3.4.1"
        ),
        Step(pq.RING_FACTOR, tip.ring_factor, tr("that of a strip 2r wide, embedded by h_bell"), "D.60 §3.7.5"),
        Step(pq.RING_RESISTANCE, tip.ring_resistance, "k_ring·p_ring*·π(B_bell^2 − B^2)/4", "D.60 §3.7.5"),
    ]


def _factor_formula(full_embedment: str) -> str:
    return localised(f"0.8 + (k_max − 0.8)·x(2 − x); x = min(D_e/{full_embedment}; 1)")


def _displacement(capacity: Capacity) -> str:
    if capacity.case.pile.kind.displaces:
        return tr("for a pile that displaces the ground")
    return tr("for a pile that does not displace the ground")
