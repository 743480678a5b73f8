"""Where a driven pile is likely to meet refusal. D.60 §3.7.4."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from ...ground.slices import SLIVER, Slice
from ...notice import Phrase, phrase
from ...units import KPA_PER_MPA
from ..classes import FAMILIES, Family, is_granular
from .case import PileCase
from .ground import PileGround
from .kinds import DRIVEN_CAST, PRECAST
from .resistance import ShaftPart

# fmt: off
_RULES = {
    #              E_M (kPa)  thickness (m)  penetration (m)
    PRECAST:     ((15_000,    4.0,           1.0),
                  (7_500,     6.0,           3.0)),
    DRIVEN_CAST: ((30_000,    3.0,           3.0),),
}
"""In sand or gravel with a greater E_M and a greater thickness, the pile stops at this penetration."""
# fmt: on


@dataclass(frozen=True)
class DrivingRefusal:
    depth: float
    cause: Phrase


def driving_refusal(
    ground: PileGround, case: PileCase, parts: Sequence[ShaftPart], perimeter: float
) -> DrivingRefusal | None:
    found = list(_in_granular_ground(ground, case))
    if case.driving_force:
        found += _in_clay(parts, perimeter, case.driving_force)
    return min(found, key=lambda refusal: refusal.depth, default=None)


def _in_granular_ground(ground: PileGround, case: PileCase) -> Iterator[DrivingRefusal]:
    for modulus, thickness, penetration in _RULES.get(case.pile.kind.category, ()):

        def is_stiff(one: Slice, least: float = modulus) -> bool:
            return is_granular(one.soil) and one.modulus is not None and one.modulus.value > least

        for run in (list(run) for stiff, run in groupby(ground.slices, is_stiff) if stiff):
            if run[-1].base - run[0].top > thickness + SLIVER:
                cause = phrase(
                    "over {thickness:g} m of sand or gravel with E_M above {modulus:g} MPa",
                    thickness=thickness,
                    modulus=modulus / KPA_PER_MPA,
                )
                yield DrivingRefusal(run[0].top + penetration, cause)


def _in_clay(parts: Sequence[ShaftPart], perimeter: float, force: float) -> Iterator[DrivingRefusal]:
    """The unfactored friction in clay and silt uses up the driving force. That in sand counts for little."""
    for part in parts:
        if FAMILIES.get(part.ground.soil) is Family.CLAY and not math.isnan(part.friction.value):
            per_metre = part.friction.value * perimeter
            if per_metre * (part.base - part.top) >= force:
                yield DrivingRefusal(
                    part.top + force / per_metre, phrase("the friction in clay reaches the driving force")
                )
                return
            force -= per_metre * (part.base - part.top)
