"""The design of an embedded wall in the ground of one boring, dug in one step. FHWA §10.

The deflection, the shear and the net pressure are positive toward the excavation. A positive moment stretches the
retained side, as in a cantilever.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...ground.profile import GroundProfile
from ...language import tr
from ...notice import Notice, WithNotices
from ...quantities import beam as qb
from ...quantities import walls as qw
from ...verdict import Check
from ..beam.closed_forms import transfer_length
from ..beam.equations import Beam, Head, SpringBed
from ..beam.loading import Outcome, State, load
from ..beam.mesh import SIDE_OFFSET, Mesh, Section, element_size
from ..beam.springs import Springs
from .earth_pressure import WallLayer, faces_at, stress_breaks, water_depths
from .method import wall_layers
from .notices import wall_notices
from .solution import DeflectedWall, WallSolution
from .stability import balance_at, deepest_embedment, least_embedment, stands
from .wall import Anchor, Wall

GREATEST_SHARE = 0.25
"""No deflection is given beyond this share of the retained height."""


@dataclass(frozen=True, eq=False)
class WallResult(WallSolution, WithNotices):
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]


def design_wall(profile: GroundProfile, wall: Wall) -> WallResult:
    """Where the wall does not stand, the result has no deflection, and a check that fails."""
    deep = wall_layers(profile, wall, wall.height + deepest_embedment(wall))
    layers = wall_layers(profile, wall, wall.length)
    beam = wall_beam(profile, wall, layers)
    if stands(profile, wall, deep, wall.embedment):
        state = load(beam, GREATEST_SHARE * wall.height)
    else:
        state = State(0.0, np.zeros(beam.size), Outcome.PEAK)
    limits = np.array(sorted({0.0, wall.length, *_cuts(profile, wall, layers)}))
    depths = np.c_[limits[:-1] + SIDE_OFFSET, limits[1:] - SIDE_OFFSET].ravel()
    least, required = (least_embedment(profile, wall, deep, factor) for factor in (1.0, wall.passive_factor))
    embedments = {1.0: least, wall.passive_factor: required}
    water_behind, water_in_front = water_depths(profile, wall)
    solution = WallSolution(
        wall=wall,
        water_behind=water_behind,
        water_in_front=water_in_front,
        layers=tuple(layers),
        depths=np.round(depths, 6),
        faces=faces_at(profile, wall, layers, depths),
        least_embedment=least,
        required_embedment=required,
        balances=tuple(balance_at(profile, wall, deep, one, factor) for factor, one in embedments.items() if one),
        elements=len(beam.mesh.lengths),
        outcome=state.outcome,
        deflected=_deflected(profile, wall, layers, beam, state) if state.outcome is Outcome.CARRIED else None,
    )
    return WallResult(**vars(solution), checks=_checks(solution), notices=wall_notices(profile, solution))


def wall_beam(profile: GroundProfile, wall: Wall, layers: list[WallLayer]) -> Beam:
    """Its loads are the pressures at rest and the preloads, and its springs the changes from them."""
    moduli = [2 * layer.subgrade_modulus for layer in layers if layer.subgrade_modulus]
    if not moduli:
        toe = faces_at(profile, wall, layers, np.array([wall.length]))
        moduli = [sum(float(face.springs.steepest[0]) for face in toe)]
    size = element_size(wall.length, transfer_length(wall.bending_stiffness, max(1.0, *moduli)))
    supports = [anchor.depth for anchor in wall.anchors]
    mesh = Mesh([Section(0.0, wall.bending_stiffness)], wall.length, size, _cuts(profile, wall, layers), supports)
    behind, front = faces_at(profile, wall, layers, mesh.points)
    beds = [
        SpringBed(mesh.points, mesh.shares, behind.springs, behind.at_rest),
        SpringBed(mesh.points, mesh.shares, front.springs, -front.at_rest),
        *(SpringBed(np.array([one.depth]), np.ones(1), _spring(one), -one.preload) for one in wall.anchors),
    ]
    return Beam(mesh, beds, Head())


def _checks(result: WallSolution) -> tuple[Check, ...]:
    wall, deflected, required = result.wall, result.deflected, result.required_embedment
    checks = [
        Check(qw.REQUIRED_EMBEDMENT.label, qw.EMBEDMENT, math.inf if required is None else required, wall.embedment)
    ]
    if deflected is None:
        return (*checks, Check(tr("Equilibrium"), qb.CARRIED, 1.0, 0.0)) if checks[0].passes else tuple(checks)
    if wall.allowable_deflection:
        greatest = deflected.greatest_deflection
        checks.append(Check(qb.MAX_DEFLECTION.label, qb.MAX_DEFLECTION, greatest, wall.allowable_deflection))
    if wall.moment_resistance:
        moment = deflected.response.greatest_moment
        checks.append(Check(tr("Bending"), qw.WALL_MAX_MOMENT, moment, wall.moment_resistance))
    for anchor in wall.anchors:
        if anchor.capacity:
            # The anchor's own force stops at the capacity, and would not show by how much that falls short.
            quantity, demand = qw.ANCHOR_FORCES[anchor.number - 1], max(0.0, deflected.elastic_force(anchor))
            checks.append(Check(quantity.label, quantity, demand, anchor.capacity))
    return tuple(checks)


def _spring(anchor: Anchor) -> Springs:
    """An anchor goes slack rather than push, and yields at its capacity."""
    forces = np.array([[-anchor.preload, anchor.greatest_force - anchor.preload]])
    return Springs(forces / anchor.stiffness, forces)


def _cuts(profile: GroundProfile, wall: Wall, layers: list[WallLayer]) -> list[float]:
    return [*stress_breaks(profile, wall, wall.length), *(layer.ground.top for layer in layers)]


def _deflected(profile: GroundProfile, wall: Wall, layers: list[WallLayer], beam: Beam, state: State) -> DeflectedWall:
    mesh, response = beam.mesh, beam.response(state.solution)
    moved = beam.deflections(state.solution)
    count = len(mesh.points)
    behind, front = faces_at(profile, wall, layers, mesh.points)
    thrusts = [float(mesh.shares @ face.pressure(moved[:count])) for face in (behind, front)]
    water, passive = float(mesh.shares @ front.water), float(mesh.shares @ front.passive)
    changes = beam.springs.at(moved)[0][2 * count :].tolist()
    faces = faces_at(profile, wall, layers, mesh.stations)
    return DeflectedWall(
        response,
        (faces[0].pressure(response.deflection), faces[1].pressure(response.deflection)),
        (thrusts[0], thrusts[1]),
        (thrusts[1] - water) / (passive - water) if passive > water else None,
        {anchor.number: anchor.preload + change for anchor, change in zip(wall.anchors, changes)},
    )
