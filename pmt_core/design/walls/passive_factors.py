"""The safety factor on the passive pressure in each stage: the engineer's own, or those of NF P94-282.

The standard was not to hand. Its partial factors were seen in one public account, and their product is as recalled.
"""

from __future__ import annotations

from ...language import localised, tr
from ...quantities import walls as qw
from ..steps import Step
from .options import PassiveSafety
from .stages import Stage
from .wall import Wall

ACTION_FACTOR = 1.35
PERMANENT_RESISTANCE_FACTOR, TEMPORARY_RESISTANCE_FACTOR = 1.4, 1.1


def passive_factor(wall: Wall, stage: Stage) -> float:
    """F_p. NF P94-282 asks 1.35 × 1.4 of a permanent wall, and 1.35 × 1.1 of a temporary wall or stage."""
    if wall.passive_safety is PassiveSafety.GIVEN:
        return wall.passive_factor
    return ACTION_FACTOR * _resistance_factor(wall, stage)


def passive_factor_step(wall: Wall, stage: Stage) -> Step:
    if wall.passive_safety is PassiveSafety.GIVEN:
        return Step(qw.PASSIVE_FACTOR, wall.passive_factor, tr("given"))
    product = localised(f"{ACTION_FACTOR} × {_resistance_factor(wall, stage)}")
    return Step(qw.PASSIVE_FACTOR, passive_factor(wall, stage), product, "NF P94-282")


def _resistance_factor(wall: Wall, stage: Stage) -> float:
    is_permanent = wall.passive_safety is PassiveSafety.PERMANENT and stage.depth == wall.height
    return PERMANENT_RESISTANCE_FACTOR if is_permanent else TEMPORARY_RESISTANCE_FACTOR
