"""What an engineer should know before trusting a pile's resistance, whatever the method."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from ...ground.coverage import coverage_of, is_low, missing_value_notices
from ...ground.layered import LayeredProfile, Reservation
from ...ground.slices import SLIVER, Measure, soil_notices
from ...notice import Notice, distinct
from ...quantities import piles as pq
from ...units import KPA_PER_MPA
from ..classes import FAMILIES
from ..unused import unused_notices
from .driving import DrivingRefusal
from .ground import CONTRAST
from .kinds import H_PILES, SHEET, Section
from .method import NEARLY, PileMethod
from .pile import Pile
from .punching import watched_depth
from .resistance import EmbeddedPile

OTHER_SOIL_REACH, OTHER_SOIL_SHARE = 1.5, 0.25
"""Another soil matters if it fills this share of the ground within this many widths (at least 1 m) under the tip."""
UNCONSOLIDATED_MODULUS, LEAST_DRAG = 1500.0, 10.0
"""D.60 §3.7.3: ground that is softer (kPa), and settles under its own weight, drags with about this friction (kPa)."""
NOTABLE_LENGTH, NOTABLE_SHARE = 1.0, 0.1
"""Friction on untested ground is reported from this length (m) and this share of the shaft's resistance."""
FRICTION_AT_STAKE = 0.1
"""The boundaries along a shaft are weighed where the ground that they leave open gives this share of the resistance."""


def capacity_notices(method: PileMethod, found: EmbeddedPile, refusal: DrivingRefusal | None) -> tuple[Notice, ...]:
    """The shared notices and those of the method, with the doubts first."""
    notices = distinct(
        _tip_notices(method, found),
        _refusal_notices(found, refusal),
        _unused_input_notices(method),
        _ground_notices(method, found),
        _shaft_notices(found),
        _pile_notices(method),
        method.notices(found),
        _load_notices(method, found),
    )
    return tuple(sorted(notices, key=lambda notice: -notice.severity))


def thickness_notice(pile: Pile) -> Notice:
    return Notice.note(
        "steel_thickness_assumed",
        "The steel is assumed to be {thickness:g} mm thick.",
        thickness=1000 * pile.steel_thickness,
    )


def _tip_notices(method: PileMethod, found: EmbeddedPile) -> Iterator[Notice]:
    resistance, last, width = found.resistance, found.ground.last_test_depth, method.pile.width
    if resistance.depth > last + SLIVER and isinstance(found.ground.profile, LayeredProfile):
        yield Notice.doubt(
            "tip_below_tests",
            "The tip, at {depth:.4g} m, is below the ground that is known, which ends at {last:.4g} m.",
            depth=resistance.depth,
            last=last,
        )
    elif resistance.depth > last + SLIVER:
        yield Notice.doubt(
            "tip_below_tests",
            "The tip, at {depth:.4g} m, is below the last test, at {last:.4g} m.",
            depth=resistance.depth,
            last=last,
        )
    if resistance.stops_short:
        yield Notice.doubt(
            "tip_above_stronger_layer",
            "The tip stops short of a stronger layer, which raises p_Le* to over {ratio:g} times the p_L* under the "
            "tip. Carry the pile into that layer.",
            ratio=CONTRAST,
        )
    if resistance.tip:
        yield from _other_soil_notices(method, found)
        if found.embedded_length < method.SHALLOW_EMBEDMENT * width - SLIVER:
            yield Notice.doubt(
                "pile_too_shallow",
                "The pile is under {widths:g}B deep in the ground. Design it as a footing.",
                widths=method.SHALLOW_EMBEDMENT,
            )
        usual = method.pile.usual_socket
        if resistance.socket < usual - SLIVER:
            yield Notice.note(
                "socket_short",
                "The tip is only {socket:.2f} m into its bearing layer, where {usual:.2g} m is usual.",
                socket=resistance.socket,
                usual=usual,
            )
        yield from _late_test_notices(found)
        yield from _punching_notices(found)
        yield from method.tip_notices(found)
    yield from _weaker_ground_notices(method, found)


def _late_test_notices(found: EmbeddedPile) -> Iterator[Notice]:
    tip = found.resistance.tip_terms
    for _, first in found.ground.late_tests:
        if first.top < tip.zone_base - SLIVER and tip.zone_top < (first.test_depth or 0.0) - SLIVER:
            yield Notice.note(
                "first_test_late",
                "The stratum that starts at {top:g} m is first tested at {depth:g} m. Between them, p_Le* follows the "
                "straight line from the weaker test above.",
                top=first.top,
                depth=first.test_depth,
            )


def _punching_notices(found: EmbeddedPile) -> Iterator[Notice]:
    resistance, punching = found.resistance, found.resistance.punching
    if resistance.is_punching:
        yield Notice.note(
            "tip_punches",
            "Punching into the {soil} at {depth:.4g} m, with p_L* = {net:.2f} MPa, leaves {share:.0f} % of the tip's "
            "resistance.",
            soil=found.ground.soil_under(punching.depth),
            depth=punching.depth,
            net=punching.limit / KPA_PER_MPA,
            share=100 * punching.share,
        )


def _other_soil_notices(method: PileMethod, found: EmbeddedPile) -> Iterator[Notice]:
    """k_p follows the soil that touches the tip, however little of that soil is left under it."""
    ground, depth, tip = found.ground, found.resistance.depth, found.resistance.tip_terms
    reach = OTHER_SOIL_REACH * max(method.pile.width, 1.0)
    thicknesses = ground.thicknesses(depth, depth + reach)[0]
    own, *others = dict.fromkeys([found.tip_soil, *(ground.slices[i].soil for i in thicknesses.nonzero()[0])])
    for soil in others:
        of_soil = thicknesses * [one.soil is soil for one in ground.slices]
        if soil not in FAMILIES or of_soil.sum() < OTHER_SOIL_SHARE * reach:
            continue
        factor, limit = method.factor_at(ground.with_soil(soil), depth), np.average(ground.net_limits, weights=of_soil)
        if factor * max(limit, tip.limit) < NEARLY * tip.factor * tip.limit:
            yield Notice.doubt(
                "other_soil_in_zone",
                "The bearing factor is that of the {soil} under the tip. The {other}, {gap:.2f} m below, would give "
                "{factor:.2f} in place of {used:.2f}.",
                soil=own,
                other=soil,
                gap=ground.tops[of_soil > 0][0] - depth,
                factor=factor,
                used=tip.factor,
            )


def _weaker_ground_notices(method: PileMethod, found: EmbeddedPile) -> Iterator[Notice]:
    """Where the tip stops short of a stronger layer, the ground above that layer has its own notice.

    Punching is calculated, so weaker ground is a doubt only if it governs, or if it is peat or fill.
    """
    ground, resistance = found.ground, found.resistance
    depth, tip = resistance.depth, resistance.tip_terms
    reach, limit = depth + watched_depth(method.case), tip.greatest_limit
    weak = []
    for one, net in zip(ground.slices, ground.net_limits.tolist()):
        is_weak = CONTRAST * net < limit or one.settling_soil not in FAMILIES
        is_beyond = one.top > tip.zone_base if resistance.stops_short else one.base > depth + SLIVER
        if is_weak and is_beyond and one.top < reach - SLIVER:
            weak.append((one, net))
    if not weak:
        return
    unsound = [(one, net) for one, net in weak if one.settling_soil not in FAMILIES]
    one, net = (unsound or weak)[0]
    yield Notice.doubt(
        "weak_layer_under_tip",
        "Check the settlement of a group, or carry the pile through the weaker ground {gap:.1f} m under its tip: "
        "{soil} with p_L* = {net:.2f} MPa, against {limit:.2f} MPa at the tip.",
        gap=max(0.0, one.top - depth),
        soil=one.settling_soil,
        net=net / KPA_PER_MPA,
        limit=limit / KPA_PER_MPA,
    ).doubt_if(bool(unsound) or (resistance.is_punching and resistance.punching.depth > one.top - SLIVER))


def _refusal_notices(found: EmbeddedPile, refusal: DrivingRefusal | None) -> Iterator[Notice]:
    if refusal and refusal.depth < found.resistance.depth - SLIVER:
        yield Notice.doubt(
            "driving_refusal",
            "Driving may meet refusal at {depth:.3g} m, above the tip: {cause}.",
            depth=refusal.depth,
            cause=refusal.cause,
        )


def _unused_input_notices(method: PileMethod) -> list[Notice]:
    case, pile, used = method.case, method.pile, method.inputs_used()
    return unused_notices(
        (pq.MODEL_FACTOR, case.model_factor, pq.MODEL_FACTOR in used),
        (pq.TENSION_MODEL_FACTOR, case.tension_model_factor, pq.TENSION_MODEL_FACTOR in used),
        (pq.HAS_LOAD_TEST, case.has_load_test, pq.HAS_LOAD_TEST in used),
        (pq.MICROPILE_BORING, pile.boring_technique, pq.MICROPILE_BORING in used),
        (pq.PILE_UNIT_WEIGHT, pile.given_unit_weight is not None, pq.PILE_UNIT_WEIGHT in used),
        (pq.STEEL_THICKNESS, pile.given_thickness is not None, pile.is_steel),
        (pq.TIP_SHARE, case.tip_share is not None, case.has_tip),
        (pq.GIVEN_FACTOR, case.bearing_factor is not None, pq.GIVEN_FACTOR in used and not pile.is_micropile),
    )


def _ground_notices(method: PileMethod, found: EmbeddedPile) -> Iterator[Notice]:
    """How far the tests and the log can be trusted along the whole pile, and in the zone of its tip."""
    ground, profile, tip = found.ground, found.ground.profile, found.resistance.tip_terms
    whole = coverage_of(profile, Measure.LIMIT, ground.surface, tip.zone_base)
    yield from whole.notices
    if isinstance(profile, LayeredProfile):
        depth = found.resistance.depth
        at_tip = coverage_of(profile, Measure.LIMIT, tip.zone_top, tip.zone_base)
        yield from at_tip.notices if at_tip.is_low and not whole.is_low else ()
        yield from missing_value_notices(profile, Measure.LIMIT, depth, depth + watched_depth(method.case))
        yield from _boundary_notices(method, found, profile)
    elif not whole.is_in_doubt:
        at_tip = coverage_of(profile, Measure.LIMIT, tip.zone_top, tip.zone_base)
        yield from at_tip.notices if at_tip.is_in_doubt else ()
    if not method.case.cone:
        yield from _untested_friction_notices(method, found)
    used = [one for one in ground.slices if one.top < tip.zone_base - SLIVER]
    yield from soil_notices(profile, [*used[:-1], used[-1]._replace(base=tip.zone_base)])


def _boundary_notices(method: PileMethod, found: EmbeddedPile, profile: LayeredProfile) -> list[Notice]:
    """Those of the tip's zone, and those along the shaft if they put enough of the resistance at stake."""
    resistance, tip = found.resistance, found.resistance.tip_terms
    at_tip = profile.notices_at_bearing(resistance.depth, tip.zone_top, tip.zone_base)
    everywhere = profile.notices_at_bearing(resistance.depth, found.ground.head, tip.zone_base)
    cautions = [caution for one in everywhere if isinstance(one, Reservation) for caution in one.cautions]
    at_stake = sum(
        part.resistance * max(overlap, 0.0) / (part.base - part.top)
        for part in found.parts
        if part.resistance and cautions
        for overlap in [max(min(part.base, one.base) - max(part.top, one.top) for one in cautions)]
    )
    whole = resistance.shaft if any(load.force < 0 for load in method.case.loads) else resistance.compression
    return everywhere if at_stake >= FRICTION_AT_STAKE * whole else at_tip


def _untested_friction_notices(method: PileMethod, found: EmbeddedPile) -> Iterator[Notice]:
    """Coverage by resistance and not by thickness, since a short length that borrows a strong test can give much."""
    layers = Measure.LIMIT.layers(found.ground.profile)
    counted = [(one.top, one.base, one.resistance) for one in found.parts if one.resistance and not one.friction.own]
    tops, bases, resistances = np.reshape(counted, (-1, 3)).T
    starts, ends = np.array([(one.tested_top, one.tested_base) for one in layers]).T
    tested = np.maximum(np.minimum(bases[:, None], ends) - np.maximum(tops[:, None], starts), 0.0).sum(axis=1)
    length, force = (bases - tops - tested).sum(), resistances @ (1 - tested / (bases - tops))
    if length > NOTABLE_LENGTH + SLIVER and force >= NOTABLE_SHARE * found.resistance.shaft:
        yield Notice.note(
            "friction_untested",
            "{force:.0f} kN of the friction is on {length:.1f} m of ground that is not tested.",
            force=force,
            length=length,
        ).doubt_if(is_low(1 - force / method.resistance_relied_on(found.resistance)))


def _shaft_notices(found: EmbeddedPile) -> Iterator[Notice]:
    counted = [part for part in found.parts if part.share]
    for soil, group in groupby(counted, lambda part: None if part.friction.own else part.ground.soil):
        if soil and soil not in FAMILIES:
            run = list(group)
            yield Notice.note(
                "soil_without_friction",
                "The {soil} from {top:.3g} to {base:.3g} m gives no friction, and may drag the pile down.",
                soil=soil,
                top=run[0].top,
                base=run[-1].base,
            )
    for friction in (part.friction for part in counted):
        if friction.own and friction.value > friction.replaced:
            yield Notice.note(
                "own_friction_high",
                'Your own friction "{entry}" is more than the method gives.',
                entry=friction.own.text,
            )
    profile = found.ground.profile
    valueless = profile.names_without(Measure.MODULUS) if isinstance(profile, LayeredProfile) else []
    soft = sum(
        part.base - part.top
        for part in found.parts
        if (layer := part.ground.modulus) and layer.value < UNCONSOLIDATED_MODULUS and layer.name not in valueless
    )
    if soft:
        yield Notice.note(
            "negative_friction_possible",
            "E_M is under {modulus:g} MPa over {thickness:.2g} m. If that ground is still consolidating, D.60 adds "
            "about {drag:.0f} kN of negative friction to the load.",
            modulus=UNCONSOLIDATED_MODULUS / KPA_PER_MPA,
            thickness=soft,
            drag=LEAST_DRAG * soft * found.resistance.ultimate.perimeter,
        )


def _pile_notices(method: PileMethod) -> Iterator[Notice]:
    pile, category = method.pile, method.pile.kind.category
    has_other_section = category == SHEET or (category in H_PILES and pile.section is not Section.H)
    if has_other_section and not (pile.given_area and pile.given_perimeter):
        yield Notice.note(
            "section_mismatch",
            'The pile "{pile}" is given the section "{section}". Choose its true section, or enter its area and '
            "perimeter.",
            pile=pile.kind,
            section=pile.section,
        )
    thickness_matters = pile.section is Section.H or pq.PILE_UNIT_WEIGHT in method.inputs_used()
    if pile.is_steel and pile.given_thickness is None and thickness_matters:
        yield thickness_notice(pile)
    if pile.has_expanded_base and not method.COVERS_SPECIAL_SHAPES and method.case.bearing_factor is None:
        yield Notice.doubt(
            "expanded_base_not_covered",
            "Use Ménard's method, or enter a bearing factor. The area entered is that of an expanded base, for which "
            "{method} has no rule, and D.60 lowers k_p greatly.",
            method=method.case.method_phrase,
        )
    if pile.is_micropile:
        yield Notice.note("micropile_without_tip", "A micropile has no tip resistance.")


def _load_notices(method: PileMethod, found: EmbeddedPile) -> Iterator[Notice]:
    if not found.resistance.limits.has_ultimate_states and any(load.state.is_ultimate for load in method.case.loads):
        yield Notice.note(
            "no_limit_states",
            "{method} has no ultimate limit state: the factored load is set against the safe load.",
            method=method.case.method_phrase,
        )
