"""The design of an embedded wall in the ground of one boring, dug in stages. FHWA §10.

The deflection, the shear and the net pressure are positive toward the excavation. A positive moment stretches the
retained side, as in a cantilever.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from ...ground.profile import GroundProfile
from ...language import tr
from ...notice import Notice, WithNotices
from ...quantities import beam as qb
from ...quantities import walls as qw
from ...verdict import Check
from ..beam.loading import Outcome
from ..beam.mesh import SIDE_OFFSET
from .digging import GREATEST_SHARE, dig, wall_mesh
from .earth_pressure import faces_at, pressure_breaks, water_depths
from .method import wall_layers
from .notices import wall_notices
from .sizing import sized_embedment
from .solution import WallSolution
from .spring_trials import spring_notices
from .stability import balance_at, has_equilibrium, least_embedment
from .stages import stages_of
from .strength import strengths_along
from .wall import Anchor, Wall

FAILING_SHARE = 0.1
"""Unless the engineer sets a limit, a wall fails if it moves by over this share of the retained height."""


@dataclass(frozen=True, eq=False)
class WallResult(WallSolution, WithNotices):
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]


def design_wall(profile: GroundProfile, wall: Wall) -> WallResult:
    """Where the wall does not stand, the result has no deflection, and a check that fails."""
    if wall.size_embedment:
        wall = replace(wall, embedment=sized_embedment(profile, wall) or wall.embedment)
    solution = _solved(profile, wall)
    notices = (*wall_notices(profile, solution), *spring_notices(profile, solution))
    return WallResult(**vars(solution), checks=_checks(profile, solution), notices=notices)


def _solved(profile: GroundProfile, wall: Wall) -> WallSolution:
    deep = wall_layers(profile, wall, wall.height + wall.deepest_embedment)
    layers, stages = wall_layers(profile, wall, wall.length), stages_of(wall)
    mesh = wall_mesh(profile, wall, layers)
    held = list(takewhile(lambda stage: stage.stressed or has_equilibrium(profile, wall, deep, stage), stages))
    solved, outcome = dig(profile, wall, layers, mesh, held, GREATEST_SHARE * wall.height)
    failed = stages[len(solved)] if len(solved) < len(stages) else None
    breaks = pressure_breaks(profile, wall, wall.length, wall.height)
    ends = np.unique([0.0, wall.length, *breaks, *(layer.ground.top for layer in layers)])
    depths = np.c_[ends[:-1] + SIDE_OFFSET, ends[1:] - SIDE_OFFSET].ravel()
    least, required = (least_embedment(profile, wall, deep, wall.embedment, factored) for factored in (False, True))
    toe = wall.height + max(wall.embedment, required.embedment or 0.0)
    water_behind, water_in_front = water_depths(profile, wall)
    return WallSolution(
        wall=wall,
        water_behind=water_behind,
        water_in_front=water_in_front,
        strengths=tuple(one for one in strengths_along(profile, wall) if one.top < toe),
        layers=tuple(layers),
        depths=np.round(depths, 6),
        faces=faces_at(profile, wall, layers, depths),
        least_embedment=least.embedment,
        required_embedment=required.embedment,
        balances=tuple(
            balance_at(profile, wall, deep, limit.stage, limit.embedment, is_factored)
            for is_factored, limit in {False: least, required != least: required}.items()
            if limit.stage and limit.embedment
        ),
        elements=len(mesh.lengths),
        outcome=Outcome.PEAK if failed and outcome is Outcome.CARRIED else outcome,
        stages=solved,
        failed_stage=failed,
    )


def _checks(profile: GroundProfile, result: WallSolution) -> tuple[Check, ...]:
    wall, envelope, required = result.wall, result.envelope, result.required_embedment
    checks = [
        Check(qw.REQUIRED_EMBEDMENT.label, qw.EMBEDMENT, math.inf if required is None else required, wall.embedment)
    ]
    if envelope is None:
        return (*checks, Check(tr("Equilibrium"), qb.CARRIED, 1.0, 0.0)) if checks[0].passes else tuple(checks)
    allowed = wall.allowable_deflection or FAILING_SHARE * wall.height
    if wall.allowable_deflection or envelope.greatest_deflection > allowed:
        checks.append(Check(qb.MAX_DEFLECTION.label, qb.MAX_DEFLECTION, envelope.greatest_deflection, allowed))
    if wall.moment_resistance:
        checks.append(Check(tr("Bending"), qw.WALL_MAX_MOMENT, envelope.greatest_moment, wall.moment_resistance))
    for anchor in wall.anchors:
        if anchor.capacity:
            quantity = qw.ANCHOR_FORCES[anchor.number - 1]
            checks.append(Check(quantity.label, quantity, _force_needed(profile, result, anchor), anchor.capacity))
    return tuple(checks)


def _force_needed(profile: GroundProfile, result: WallSolution, anchor: Anchor) -> float:
    """What an anchor takes (kN/m). For one that yields, it is what it would take if it alone could not yield."""
    wall, force = result.wall, result.envelope.elastic_force(anchor.number) if result.envelope else math.inf
    if anchor.capacity is None or force <= anchor.capacity:
        return force
    anchors = tuple(replace(one, capacity=None) if one is anchor else one for one in wall.anchors)
    unbroken = _solved(profile, replace(wall, anchors=anchors)).envelope
    needed = unbroken.elastic_force(anchor.number) if unbroken else force
    # An anchor that yields fails its check, whatever the other wall does.
    return needed if needed > anchor.capacity else force
