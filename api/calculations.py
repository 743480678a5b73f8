"""The specific settlement, a footing and a pile, on one profile."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ..pmt_core import notice
from ..pmt_core import quantities as q
from ..pmt_core.design.footings import design as footings
from ..pmt_core.design.footings import methods as footing_methods
from ..pmt_core.design.footings.case import FootingCase, Loading
from ..pmt_core.design.footings.footing import Footing
from ..pmt_core.design.judging import judged
from ..pmt_core.design.limit_state import LimitState
from ..pmt_core.design.piles import methods as pile_methods
from ..pmt_core.design.piles.capacity import Capacity, pile_capacity
from ..pmt_core.design.piles.case import Load, PileCase
from ..pmt_core.design.piles.kinds import PILE_TYPES
from ..pmt_core.design.piles.pile import Pile
from ..pmt_core.ground.profile import GroundProfile
from ..pmt_core.ground.set_aside import set_aside_notices
from ..pmt_core.quantities import footings as f
from ..pmt_core.quantities import piles as pq
from ..pmt_core.site import specific_settlement as menard
from ..pmt_core.verdict import verdict_of
from .arguments import as_api_errors, checked_choice, checked_number
from .profiles import Profile, ground_of
from .records import FootingDesign, Notice, PileDesign, SpecificSettlement

LIMIT_STATES = {state.name.lower(): state for state in LimitState}
GREATEST = 1e9
"""The methods refuse what is beyond their own, narrower ranges."""


def specific_settlement(profile: Profile, *, depth_m: float = 1.0) -> SpecificSettlement:
    """Ménard's specific settlement under a founding depth, as pmt:specificsettlement gives it."""
    ground = ground_of(profile)
    with as_api_errors():
        found = menard.specific_settlement(ground, _number("depth_m", depth_m))
    return SpecificSettlement(
        q.SPECIFIC_SETTLEMENT.shown(found.value), found.coverage, found.is_in_doubt, _notices(ground, found.notices)
    )


def design_footing(
    profile: Profile,
    *,
    width_m: float,
    length_m: float | None = None,
    depth_m: float = 1.0,
    load_kn: float | None = None,
    limit_state: str = "permanent",
    settlement_limit_mm: float | None = None,
    method: str = footing_methods.DEFAULT_METHOD,
) -> FootingDesign:
    """A rectangle under a centred vertical load, as pmt:footing gives it. With no length it is a strip, under kN/m."""
    ground, limit = ground_of(profile), _optional("settlement_limit_mm", settlement_limit_mm)
    length = math.inf if length_m is None else _number("length_m", length_m)
    with as_api_errors():
        case = FootingCase(
            Footing(_number("width_m", width_m), length, _number("depth_m", depth_m)),
            Loading(
                _optional("load_kn", load_kn), limit_state=checked_choice("limit_state", limit_state, LIMIT_STATES)
            ),
            method=checked_choice("method", method, {name: name for name in footing_methods.METHODS}),
            settlement_limit=None if limit is None else limit * f.SETTLEMENT_LIMIT.size,
        )
        found, notices = judged(ground, lambda one: footings.design_footing(one, case), _footing_headlines)
    return FootingDesign(
        f.ALLOWABLE_PRESSURE.stored(found.allowable_pressure),
        f.ALLOWABLE_LOAD.stored(found.allowable_load),
        f.SETTLEMENT.stored(found.settlement),
        verdict_of(found.checks).value,
        notice.has_doubt(notices),
        _notices(ground, notices),
    )


def design_pile(
    profile: Profile,
    *,
    category: int,
    diameter_m: float,
    length_m: float,
    load_kn: float | None = None,
    limit_state: str = "permanent",
    method: str = pile_methods.DEFAULT_METHOD,
) -> PileDesign:
    """A round pile from the surface, as pmt:pile gives it. `category` is that of NF P94-262. Tension is negative."""
    ground, load = ground_of(profile), _optional("load_kn", load_kn)
    kind = checked_choice("category", category, {kind.category: kind for kind in PILE_TYPES})
    state = checked_choice("limit_state", limit_state, LIMIT_STATES)
    with as_api_errors():
        case = PileCase(
            Pile(kind, _number("diameter_m", diameter_m)),
            checked_choice("method", method, {name: name for name in pile_methods.METHODS}),
            () if load is None else (Load(load, state),),
            state,
        )
        length = _number("length_m", length_m)
        found, notices = judged(ground, lambda one: pile_capacity(one, case, length), _pile_headlines)
    return PileDesign(
        float(found.resistance.tip),
        float(found.resistance.shaft),
        float(found.design_resistance),
        verdict_of(found.checks).value,
        notice.has_doubt(notices),
        _notices(ground, notices),
    )


def _footing_headlines(found: footings.FootingDesign) -> dict[q.Quantity, float | None]:
    return {f.ALLOWABLE_PRESSURE: found.allowable_pressure, f.SETTLEMENT: found.settlement}


def _pile_headlines(found: Capacity) -> dict[q.Quantity, float | None]:
    return {
        pq.DESIGN_RESISTANCE: found.design_resistance,
        pq.COMPRESSION: found.resistance.compression,
        pq.TIP_RESISTANCE: found.resistance.tip,
        pq.SHAFT_RESISTANCE: found.resistance.shaft,
    }


def _notices(ground: GroundProfile, found: Sequence[notice.Notice]) -> tuple[Notice, ...]:
    every = notice.by_urgency(notice.distinct(set_aside_notices(ground.boring), found))
    return tuple(Notice(one.code, one.severity.name.lower(), str(one)) for one in every)


def _number(name: str, value: Any) -> float:
    return checked_number(name, value, -GREATEST, GREATEST)


def _optional(name: str, value: Any) -> float | None:
    return None if value is None else _number(name, value)
