"""What an engineer should know before trusting a pile's resistance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ...language import tr
from ...soils import Soil
from ...terms import Source
from ..classes import FAMILIES
from ..ground import SLIVER, Measure, soil_warnings, support
from . import fhwa, menard, nf
from .case import Case
from .column import Column
from .driving import Refusal
from .kinds import H_PILES, SHEET, UNGROUTED_MICROPILES, LimitState, Method, Section
from .resistance import Resistance, borrows_open_shares
from .terms import ShaftPart

WATCHED_DIAMETERS, WATCHED_DEPTH = 7, 5.0
"""Weaker ground is looked for this far under the tip: whichever is the greater."""
UNCONSOLIDATED_MODULUS, LEAST_DRAG = 1500.0, 10.0
"""D.60 §3.7.3: ground that is softer (kPa), and settles under its own weight, drags with about this friction (kPa)."""


def cautions(
    column: Column, case: Case, resistance: Resistance, parts: Sequence[ShaftPart], refusal: Refusal | None
) -> tuple[tuple[str, ...], bool]:
    """The warnings, gravest first, and whether the result is in doubt."""
    profile, depth, tip = column.profile, resistance.depth, resistance.tip_terms
    used = [one for one in column.slices if one.top < tip.zone_base - SLIVER]
    soils = soil_warnings(profile, [*used[:-1], used[-1]._replace(base=tip.zone_base)])
    whole = support(profile, Measure.LIMIT, column.surface, tip.zone_base)
    at_tip = support(profile, Measure.LIMIT, tip.zone_top, tip.zone_base)
    doubts = list(_of_the_tip(column, case, resistance))
    if refusal and refusal.depth < depth - SLIVER:
        doubts.append(
            tr("Driving may meet refusal at {depth:.3g} m, above the tip: {cause}.", **vars(refusal)),
        )
    warnings = (
        *doubts,
        *_of_the_embedment(column, case, resistance),
        *whole.warnings,
        *(at_tip.warnings if at_tip.is_in_doubt and not whole.is_in_doubt else ()),
        *soils,
        *_of_the_shaft(case, parts, resistance.perimeter),
        *_of_the_pile(case),
        *_of_the_method(column, case, resistance, parts),
    )
    return tuple(dict.fromkeys(warnings)), bool(doubts) or whole.is_in_doubt or at_tip.is_in_doubt


def _of_the_tip(column: Column, case: Case, resistance: Resistance) -> Iterator[str]:
    depth, limit = resistance.depth, resistance.tip_terms.limit
    last = Measure.LIMIT.layers(column.profile)[-1].test_depth or 0.0
    if depth > last + SLIVER:
        yield tr("The tip, at {depth:.4g} m, is below the last test, at {last:.4g} m.", depth=depth, last=last)
    if resistance.stops_short:
        yield tr(
            "The tip stops short of a stronger layer, which raises p_Le* to over 1.5 times the p_L* under the tip. "
            "Carry the pile into that layer."
        )
    width = case.bell.diameter if case.bell else case.pile.diameter
    reach = depth + max(WATCHED_DIAMETERS * width, WATCHED_DEPTH)
    for ground, net in zip(column.slices, column.net.tolist()):
        is_weak = fhwa.HOMOGENEOUS * net < limit or ground.soil not in FAMILIES
        is_beyond = (
            ground.top > resistance.tip_terms.zone_base if resistance.stops_short else ground.base > depth + SLIVER
        )
        if is_weak and is_beyond and ground.top < reach:
            yield tr(
                "Weaker ground lies {gap:.1f} m under the tip: {soil} with p_L* = {net:.2f} MPa, against {limit:.2f} "
                "MPa at the tip. Check punching, and the settlement of a group.",
                gap=max(0.0, ground.top - depth),
                soil=ground.soil.label,
                net=net / 1000,
                limit=limit / 1000,
            )
            return


def _of_the_embedment(column: Column, case: Case, resistance: Resistance) -> Iterator[str]:
    pile, tip, socket = case.pile, resistance.tip_terms, resistance.socket
    if not resistance.tip:
        return
    usual = min(3 * pile.width, 1.5)
    if socket < usual - SLIVER:
        yield tr(
            "The tip is only {socket:.2f} m into its bearing layer, where {usual:.2g} m is usual.",
            socket=socket,
            usual=usual,
        )
    if case.bell and case.bell.factor is None:
        yield tr("An approximation stands in for D.60's chart of k under the bell's ring. You may enter that factor.")
    if case.bearing_factor is not None:
        return
    if case.method is Method.FASCICULE and tip.embedment < nf.FULL_EMBEDMENT * pile.width:
        yield tr("The equivalent embedment is under 5B: k_p is that of a deep foundation, and may be too high.")
    is_on_rock = column.slices[int(column.index_under(np.array(resistance.depth)))].soil is Soil.ROCK
    if is_on_rock and case.method in (Method.FASCICULE, Method.FHWA):
        yield tr("In rock the method gives a range of bearing factors. The least is used: you may enter another.")
    if case.method is Method.MENARD:
        yield tr("D.60's bearing factors were revised in 1983. They can be several times those of the later methods.")
        if tip.embedment < tip.critical_embedment or case.stripping:
            yield tr("An approximation stands in for D.60's chart of k. You may enter the bearing factor.")
        if menard.spread(column, pile.width / 2, resistance.depth, tip.limit) > menard.GREATEST_SPREAD:
            yield tr("The limit pressure varies by over 30 % about the tip, which is beyond D.60's rule R4.")


def _of_the_shaft(case: Case, parts: Sequence[ShaftPart], perimeter: float) -> Iterator[str]:
    counted = (part for part in parts if part.share)
    for soil, group in groupby(counted, lambda part: None if part.friction.own else part.ground.soil):
        if soil and soil not in FAMILIES:
            run = list(group)
            yield tr(
                "The {soil} from {top:.3g} to {base:.3g} m gives no friction, and may drag the pile down.",
                soil=soil.label,
                top=run[0].top,
                base=run[-1].base,
            )
    soft = sum(
        part.base - part.top
        for part in parts
        if part.ground.modulus and part.ground.modulus.value < UNCONSOLIDATED_MODULUS
    )
    if soft:
        yield tr(
            "E_M is under 1.5 MPa over {thickness:.2g} m. If that ground is still consolidating, D.60 adds about "
            "{drag:.0f} kN of negative friction to the load.",
            thickness=soft,
            drag=LEAST_DRAG * soft * perimeter,
        )


def _of_the_pile(case: Case) -> Iterator[str]:
    pile, category = case.pile, case.pile.kind.category
    is_shapeless = category == SHEET or (category in H_PILES and pile.section is not Section.H)
    if is_shapeless and not (pile.given_area and pile.given_perimeter):
        yield tr(
            'The pile "{pile}" is given the section "{section}". Choose its true section, or enter its area and '
            "perimeter.",
            pile=pile.kind.label,
            section=pile.section.label,
        )
    if pile.is_steel and pile.given_thickness is None and (case.method is Method.FHWA or pile.section is Section.H):
        yield tr("The steel is assumed to be {thickness:g} mm thick.", thickness=1000 * pile.steel_thickness)
    if pile.is_micropile:
        yield tr("A micropile has no tip resistance.")
    if case.method is Method.NF and category in UNGROUTED_MICROPILES and pile.boring_technique is None:
        yield tr("The micropile is assumed to be bored dry. You may choose its boring technique.")
    if case.method is not Method.NF and category in (6, *UNGROUTED_MICROPILES):
        yield tr("{method} has no row for this pile: that of piles bored under mud is used.", method=case.method.label)
    if borrows_open_shares(case):
        yield tr("{method} has no rule for this open section: Fascicule 62's is used.", method=case.method.label)


def _of_the_method(column: Column, case: Case, resistance: Resistance, parts: Sequence[ShaftPart]) -> Iterator[str]:
    method = case.method
    if method is Method.NF:
        return
    if case.cone and case.bearing_factor is None:
        yield tr("An approximation stands in for D.60's chart of k. You may enter the bearing factor.")
    if not case.cone and any(part.share and part.friction.curve for part in parts):
        if method is Method.MENARD:
            yield tr("FHWA's curves stand in for D.60's chart of friction. You may enter your own friction.")
        if method is Method.FHWA:
            yield tr("Fascicule 62's formulas stand in for FHWA's chart of friction. You may enter your own friction.")
    if method is Method.FASCICULE:
        if any(load.force < 0 or load.state is LimitState.ACCIDENTAL for load in case.loads):
            yield tr("Fascicule 62's factors for tension and for accidents are recalled, and were not checked.")
    elif any(load.state.is_ultimate for load in case.loads):
        yield tr(
            "{method} has no ultimate limit state: the factored load is set against the safe load.", method=method.label
        )
    if _has_only_net_values(column, resistance.tip_terms.zone_base):
        yield tr("Some tests give only p_L*. Classes and curves are entered with p_L* plus the pressure at rest.")


def _has_only_net_values(column: Column, base: float) -> bool:
    for test, result in zip(column.profile.boring.tests, column.profile.results):
        given = test.reported if test.reported and result.source is Source.REPORTED else result
        if test.depth <= base and given.limit_pressure is None and given.net_limit_pressure is not None:
            return True
    return False
