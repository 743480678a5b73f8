"""What an engineer should know of the ground at a pile's tip."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...ground.slices import SLIVER
from ...language import tr
from ...model.soils import Soil
from ...units import KPA_PER_MPA
from ..classes import FAMILIES
from . import fascicule, fhwa, menard, nf
from .case import Case
from .column import Column
from .kinds import Method
from .resistance import TIPS, Resistance

WATCHED_DIAMETERS, WATCHED_DEPTH = 7, 5.0
"""Weaker ground is looked for this far under the tip: whichever is the greater."""
NEARLY = 0.9
"""Down to this share of it, a bearing factor or a limit pressure is much the same."""
FOOTING_EMBEDMENT = 1.5
"""In widths. A foundation that is less deep is shallow."""
_NOTABLE_SHARE = 0.25


def tip_doubts(column: Column, case: Case, resistance: Resistance) -> Iterator[str]:
    depth, last = resistance.depth, column.last_test_depth
    if depth > last + SLIVER:
        yield tr("The tip, at {depth:.4g} m, is below the last test, at {last:.4g} m.", depth=depth, last=last)
    if resistance.stops_short:
        yield tr(
            "The tip stops short of a stronger layer, which raises pLe* to over 1.5 times the pL* under the tip. "
            "Carry the pile into that layer."
        )
    if resistance.tip:
        yield from _of_other_soils(column, case, resistance)
        yield from _of_the_range(column, case, resistance)
    yield from _of_weaker_ground(column, case, resistance)


def _of_weaker_ground(column: Column, case: Case, resistance: Resistance) -> Iterator[str]:
    """Where the tip stops short of a stronger layer, the ground above that layer has its own warning."""
    depth, tip = resistance.depth, resistance.tip_terms
    limit = max(tip.limit, tip.ring_limit or 0.0)
    reach = depth + max(WATCHED_DIAMETERS * case.base_diameter, WATCHED_DEPTH)
    for ground, net in zip(column.slices, column.net.tolist()):
        is_weak = fhwa.HOMOGENEOUS * net < limit or ground.soil not in FAMILIES
        is_beyond = ground.top > tip.zone_base if resistance.stops_short else ground.base > depth + SLIVER
        if is_weak and is_beyond and ground.top < reach:
            yield tr(
                "Weaker ground lies {gap:.1f} m under the tip: {soil} with pL* = {net:.2f} MPa, against {limit:.2f} "
                "MPa at the tip. Check punching, and the settlement of a group.",
                gap=max(0.0, ground.top - depth),
                soil=ground.soil.label,
                net=net / KPA_PER_MPA,
                limit=limit / KPA_PER_MPA,
            )
            return


def tip_warnings(column: Column, case: Case, resistance: Resistance) -> Iterator[str]:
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
    yield from _of_the_class(column, case, resistance)
    is_on_rock = _soil_under(column, resistance.depth) is Soil.ROCK
    if is_on_rock and case.method in (Method.FASCICULE, Method.FHWA):
        yield tr("In rock the method gives a range of bearing factors. The least is used: you may enter another.")
    if case.method is Method.MENARD:
        yield tr("D.60's bearing factors were revised in 1983. They can be several times those of the later methods.")
        if tip.embedment < tip.critical_embedment or case.stripping:
            yield tr("An approximation stands in for D.60's chart of k. You may enter the bearing factor.")


def _of_the_range(column: Column, case: Case, resistance: Resistance) -> Iterator[str]:
    pile, tip, method = case.pile, resistance.tip_terms, case.method
    embedded = resistance.depth - column.surface
    if case.bell and case.bell.height > embedded + SLIVER:
        yield tr("The bell is higher than the pile is deep. Check its height.")
    if method is Method.MENARD:
        if menard.spread(column, pile.width / 2, resistance.depth, tip.limit) > menard.GREATEST_SPREAD:
            yield tr("The limit pressure varies by over 30 % about the tip, which is beyond D.60's rule R4.")
    elif embedded < FOOTING_EMBEDMENT * pile.width - SLIVER:
        yield tr("The pile is under 1.5B deep in the ground. Design it as a footing.")
    if method is Method.FASCICULE and case.bearing_factor is None and tip.embedment < nf.FULL_EMBEDMENT * pile.width:
        yield tr("The equivalent embedment is under 5B: kp is that of a deep foundation, and may be too high.")


def _of_other_soils(column: Column, case: Case, resistance: Resistance) -> Iterator[str]:
    """k_p follows the soil that touches the tip, however little of it is left."""
    depth, tip = resistance.depth, resistance.tip_terms
    reach = 1.5 * max(case.pile.width, 1.0)
    thicknesses = column.thicknesses(depth, depth + reach)[0]
    own, *others = dict.fromkeys(
        [_soil_under(column, depth), *(column.slices[i].soil for i in thicknesses.nonzero()[0])]
    )
    for soil in others:
        of_soil = thicknesses * [one.soil is soil for one in column.slices]
        if soil not in FAMILIES or of_soil.sum() < _NOTABLE_SHARE * reach:
            continue
        factor, limit = _factor(column.supposing(soil), case, depth), np.average(column.net, weights=of_soil)
        if factor * max(limit, tip.limit) < NEARLY * tip.factor * tip.limit:
            yield tr(
                "The bearing factor is that of the {soil} under the tip. The {other}, {gap:.2f} m below, would give "
                "{factor:.2f} in place of {used:.2f}.",
                soil=own.label,
                other=soil.label,
                gap=column.tops[of_soil > 0][0] - depth,
                factor=factor,
                used=tip.factor,
            )


def _of_the_class(column: Column, case: Case, resistance: Resistance) -> Iterator[str]:
    tip, family = resistance.tip_terms, FAMILIES[_soil_under(column, resistance.depth)]
    if case.method is Method.FASCICULE and (lower := fascicule.lower_factor_in_gap(case.pile, family, tip.gross_limit)):
        yield tr(
            "pLe is between two classes of sand. The lower is used, but the upper would give kp = {factor:g} in "
            "place of {used:g}.",
            factor=lower,
            used=tip.factor,
        )
    if case.method is Method.MENARD:
        factor = _factor(column.supposing(strength=NEARLY), case, resistance.depth)
        if factor < NEARLY * tip.factor:
            yield tr(
                "The ground is only just in its category. With 10 % less pL, kp would be {factor:.2f} in place of "
                "{used:.2f}.",
                factor=factor,
                used=tip.factor,
            )


def _factor(column: Column, case: Case, depth: float) -> float:
    return float(TIPS[case.method](column, case, np.array([depth])).factor[0])


def _soil_under(column: Column, depth: float) -> Soil:
    return column.slices[int(column.index_under(np.array(depth)))].soil
