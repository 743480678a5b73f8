"""Solving a wall again on other springs, in the two cases in which stiffer ground would move it more."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...ground.profile import GroundProfile
from ...notice import Amount, Notice
from ...quantities import beam as qb
from ..alpha_steps import NOTED_RISE, alpha_step_notices
from ..beam.loading import Outcome
from .digging import GREATEST_SHARE, dig, wall_mesh
from .solution import WallSolution
from .stages import stages_of

SLIDING_SHARE = 0.2
"""A toe slides if it moves out by this share of the wall's greatest deflection."""
FIRM_FACTOR = 10.0
FIRM_SHARES = (0.25, 0.5)
"""The lowest parts of the embedment that are tried on firm springs."""


def spring_notices(profile: GroundProfile, solution: WallSolution) -> list[Notice]:
    if (envelope := solution.envelope) is None or solution.layers[0].subgrade_modulus is None:
        return []
    steps, deflection = [one.alpha_step for one in solution.layers], envelope.greatest_deflection
    allowed, deflection_with = solution.wall.allowable_deflection, partial(_deflection_with, profile, solution)
    notices = alpha_step_notices(steps, deflection, allowed, deflection_with)
    return notices + _sliding_toe_notices(profile, solution, deflection)


def _sliding_toe_notices(profile: GroundProfile, solution: WallSolution, deflection: float) -> list[Notice]:
    """Digging pushes the toe out too. In soft ground it gives way, and so tilts the top of a stiff wall back."""
    wall, layers = solution.wall, solution.layers
    if solution.stages[-1].response.deflection[-1] < SLIDING_SHARE * deflection:
        return []
    tops = (wall.length - share * wall.embedment for share in FIRM_SHARES)
    trials = ([FIRM_FACTOR if one.ground.base > top else 1.0 for one in layers] for top in tops)
    greater = max(_deflection_with(profile, solution, factors) for factors in trials)
    if greater <= NOTED_RISE * deflection:
        return []
    return [
        Notice.note(
            "sliding_toe_lessens_deflection",
            "The toe slides toward the excavation, which tilts the top back. With a firm toe the wall would move by "
            "{deflection}.",
            deflection=Amount(qb.MAX_DEFLECTION, greater),
        )
    ]


def _deflection_with(profile: GroundProfile, solution: WallSolution, factors: Sequence[float]) -> float:
    """The greatest deflection (m), with each layer's subgrade modulus times its factor."""
    wall, limit = solution.wall, GREATEST_SHARE * solution.wall.height
    layers = [
        replace(one, subgrade_modulus=one.subgrade_modulus and factor * one.subgrade_modulus)
        for one, factor in zip(solution.layers, factors)
    ]
    stages, outcome = dig(profile, wall, layers, wall_mesh(profile, wall, layers), stages_of(wall), limit)
    return max(one.greatest_deflection for one in stages) if outcome is Outcome.CARRIED else limit
