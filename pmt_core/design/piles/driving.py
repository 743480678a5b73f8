"""Where a driven pile is likely to meet refusal. D.60 §3.7.4."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from ...ground.slices import SLIVER, Slice
from ...language import tr
from ..classes import FAMILIES, Family, is_granular
from .case import Case
from .column import Column
from .kinds import DRIVEN_CAST, PRECAST
from .terms import ShaftPart

# In sand or gravel with a greater E_M (kPa) and thickness (m), the pile stops at this penetration (m).
_RULES = {PRECAST: ((15_000, 4.0, 1.0), (7_500, 6.0, 3.0)), DRIVEN_CAST: ((30_000, 3.0, 3.0),)}


@dataclass(frozen=True)
class Refusal:
    depth: float
    cause: str


def driving_refusal(column: Column, case: Case, parts: Sequence[ShaftPart], perimeter: float) -> Refusal | None:
    found = list(_in_granular_ground(column, case))
    if case.driving_force:
        found += _in_clay(parts, perimeter, case.driving_force)
    return min(found, key=lambda refusal: refusal.depth, default=None)


def _in_granular_ground(column: Column, case: Case) -> Iterator[Refusal]:
    for modulus, thickness, penetration in _RULES.get(case.pile.kind.category, ()):

        def is_stiff(ground: Slice, least: float = modulus) -> bool:
            return is_granular(ground.soil) and ground.modulus is not None and ground.modulus.value > least

        for run in (list(run) for stiff, run in groupby(column.slices, is_stiff) if stiff):
            if run[-1].base - run[0].top > thickness + SLIVER:
                cause = tr(
                    "over {thickness:g} m of sand or gravel with EM above {modulus:g} MPa",
                    thickness=thickness,
                    modulus=modulus / 1000,
                )
                yield Refusal(run[0].top + penetration, cause)


def _in_clay(parts: Sequence[ShaftPart], perimeter: float, force: float) -> Iterator[Refusal]:
    """The unfactored friction in clay and silt uses up the driving force. That in sand counts for little."""
    for part in parts:
        if FAMILIES.get(part.ground.soil) is Family.CLAY and not math.isnan(part.friction.value):
            per_metre = part.friction.value * perimeter
            if per_metre * (part.base - part.top) >= force:
                yield Refusal(part.top + force / per_metre, tr("the friction in clay reaches the driving force"))
                return
            force -= per_metre * (part.base - part.top)
