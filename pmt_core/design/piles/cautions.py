"""What an engineer should know before trusting a pile's resistance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ...ground.coverage import DOUBTFUL_SHARE
from ...ground.old_warnings import soil_warnings, support, unused_warnings
from ...ground.slices import SLIVER, Measure
from ...language import tr
from ...model.enumerations import Source
from ...model.soils import Soil
from ...quantities import piles as pq
from ..classes import FAMILIES
from ..limit_state import LimitState
from .case import Case
from .column import Column
from .conical import LEAST_TAPER, LONGEST_CONE
from .driving import Refusal
from .kinds import AUGER, H_PILES, SHEET, UNGROUTED_MICROPILES, Method, Section
from .limit_states import model_factors
from .pile import Pile
from .resistance import Resistance, borrows_open_shares
from .terms import ShaftPart
from .tip_cautions import tip_doubts, tip_warnings

UNCONSOLIDATED_MODULUS, LEAST_DRAG = 1500.0, 10.0
"""D.60 §3.7.3: ground that is softer (kPa), and settles under its own weight, drags with about this friction (kPa)."""
NOTABLE_LENGTH, NOTABLE_SHARE = 1.0, 0.1
"""Friction on untested ground is reported from this length (m) and this share of the shaft's resistance."""


def cautions(
    column: Column, case: Case, resistance: Resistance, parts: Sequence[ShaftPart], refusal: Refusal | None
) -> tuple[tuple[str, ...], bool]:
    """The warnings, gravest first, and whether the result is in doubt."""
    profile, depth, tip = column.profile, resistance.depth, resistance.tip_terms
    used = [one for one in column.slices if one.top < tip.zone_base - SLIVER]
    soils = soil_warnings(profile, [*used[:-1], used[-1]._replace(base=tip.zone_base)])
    whole = support(profile, Measure.LIMIT, column.surface, tip.zone_base)
    at_tip = support(profile, Measure.LIMIT, tip.zone_top, tip.zone_base)
    doubts = [
        *tip_doubts(column, case, resistance),
        *_of_chalk(case, resistance, parts),
        *_of_the_cone(case, resistance),
    ]
    untested, is_much_untested = ([], False) if case.cone else _untested_friction(column, case, resistance, parts)
    if refusal and refusal.depth < depth - SLIVER:
        doubts.append(tr("Driving may meet refusal at {depth:.3g} m, above the tip: {cause}.", **vars(refusal)))
    warnings = (
        *doubts,
        *tip_warnings(column, case, resistance),
        *_of_unused_inputs(case),
        *whole.warnings,
        *(at_tip.warnings if at_tip.is_in_doubt and not whole.is_in_doubt else ()),
        *untested,
        *soils,
        *_of_the_shaft(case, parts, resistance.perimeter),
        *_of_the_pile(case),
        *_of_the_method(column, case, resistance, parts),
    )
    return tuple(dict.fromkeys(warnings)), bool(doubts) or is_much_untested or whole.is_in_doubt or at_tip.is_in_doubt


def thickness_warning(pile: Pile) -> str:
    return tr("The steel is assumed to be {thickness:g} mm thick.", thickness=1000 * pile.steel_thickness)


def _of_unused_inputs(case: Case) -> list[str]:
    pile, is_nf = case.pile, case.method is Method.NF
    return unused_warnings(
        (pq.MODEL_FACTOR, case.model_factor, is_nf),
        (pq.TENSION_MODEL_FACTOR, case.tension_model_factor, is_nf),
        (pq.MICROPILE_BORING, pile.boring_technique, is_nf and pile.kind.category in UNGROUTED_MICROPILES),
        (pq.PILE_UNIT_WEIGHT, pile.given_unit_weight is not None, case.method is Method.FHWA),
        (pq.STEEL_THICKNESS, pile.given_thickness is not None, pile.is_steel),
        (pq.TIP_SHARE, case.tip_share is not None, not (pile.is_micropile or case.cone)),
        (pq.GIVEN_FACTOR, case.bearing_factor is not None, not pile.is_micropile),
    )


def _relied_on(case: Case, resistance: Resistance) -> float:
    """The ultimate resistance (kN) against which a part of the friction is weighed."""
    return float(resistance.shaft if case.has_tension else resistance.compression)


def _of_chalk(case: Case, resistance: Resistance, parts: Sequence[ShaftPart]) -> Iterator[str]:
    if case.method is not Method.NF:
        return
    limits, of_chalk = resistance.limits, sum(part.resistance for part in parts if part.ground.soil is Soil.CHALK)
    if 2 * of_chalk <= _relied_on(case, resistance):
        return
    compression, tension = map(float, model_factors(case, True))
    if compression > limits.model_factor or (case.has_tension and tension > limits.tension_model_factor):
        yield tr(
            "Chalk gives most of the resistance, but the tip is not in it. The model factors of chalk would be "
            "{compression:g}, and {tension:g} in tension. You may enter them.",
            compression=compression,
            tension=tension,
        )


def _of_the_cone(case: Case, resistance: Resistance) -> Iterator[str]:
    if case.cone is None:
        return
    taper = (case.pile.width - case.cone.tip_diameter) / 2 / resistance.length
    if resistance.length > LONGEST_CONE + SLIVER or taper < LEAST_TAPER - SLIVER:
        yield tr(
            "D.60's rule is for short conical piles. Beyond {length:g} m, or with sides that slope by under "
            "{taper:g} %, it may give far too much friction.",
            length=LONGEST_CONE,
            taper=100 * LEAST_TAPER,
        )


def _untested_friction(
    column: Column, case: Case, resistance: Resistance, parts: Sequence[ShaftPart]
) -> tuple[list[str], bool]:
    """A warning, and whether it puts the result in doubt. A short length that borrows a strong test can give much."""
    layers = Measure.LIMIT.layers(column.profile)
    counted = [(part.top, part.base, part.resistance) for part in parts if part.resistance and not part.friction.own]
    tops, bases, resistances = np.reshape(counted, (-1, 3)).T
    starts, ends = np.array([(one.tested_top, one.tested_base) for one in layers]).T
    tested = np.maximum(np.minimum(bases[:, None], ends) - np.maximum(tops[:, None], starts), 0.0).sum(axis=1)
    length, force = (bases - tops - tested).sum(), resistances @ (1 - tested / (bases - tops))
    if length <= NOTABLE_LENGTH + SLIVER or force < NOTABLE_SHARE * resistance.shaft:
        return [], False
    warning = tr(
        "{force:.0f} kN of the friction is on {length:.1f} m of ground that is not tested.", force=force, length=length
    )
    return [warning], bool(force >= DOUBTFUL_SHARE * _relied_on(case, resistance))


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
    frictions = (part.friction for part in parts if part.share)
    for own in dict.fromkeys(one.own for one in frictions if one.own and one.value > one.replaced):
        yield tr('Your own friction "{entry}" is more than the method gives.', entry=own.text)
    soft = sum(
        part.base - part.top
        for part in parts
        if part.ground.modulus and part.ground.modulus.value < UNCONSOLIDATED_MODULUS
    )
    if soft:
        yield tr(
            "EM is under 1.5 MPa over {thickness:.2g} m. If that ground is still consolidating, D.60 adds about "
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
        yield thickness_warning(pile)
    if pile.is_micropile:
        yield tr("A micropile has no tip resistance.")
    if case.method is Method.NF and category in UNGROUTED_MICROPILES and pile.boring_technique is None:
        yield tr("The micropile is assumed to be bored dry. You may choose its boring technique.")
    if case.method is not Method.NF and category in (AUGER, *UNGROUTED_MICROPILES):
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
        yield tr("Some tests give only pL*. Classes and curves are entered with pL* plus the pressure at rest.")


def _has_only_net_values(column: Column, base: float) -> bool:
    for test, result in zip(column.profile.boring.tests, column.profile.results):
        given = test.reported if test.reported and result.source is Source.REPORTED else result
        if test.depth <= base and given.limit_pressure is None and given.net_limit_pressure is not None:
            return True
    return False
