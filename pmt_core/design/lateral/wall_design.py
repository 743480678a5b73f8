"""An embedded wall in the ground of one boring, dug in one step. FHWA §10.

The deflection, the shear and the net pressure are positive toward the excavation. A positive moment stretches the
retained side, as in a cantilever.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...ground.old_warnings import soil_warnings, support
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from .beam import Beam, Bed, Head
from .closed_forms import transfer_length
from .earth_pressure import WallLayer, faces_at, kinks, wall_layers, water_depths
from .loading import Outcome, State, load
from .mesh import HAIR, Mesh, Section, element_size
from .springs import Springs
from .terms import Passive, WallSprings
from .wall import Anchor, Wall
from .wall_balance import balance_at
from .wall_checks import GREATEST_SHARE, checks_of, warnings_of
from .wall_doubts import doubts_of
from .wall_result import DeflectedWall, WallResult
from .wall_stability import deepest_embedment, least_embedment, stands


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
    depths = np.c_[limits[:-1] + HAIR, limits[1:] - HAIR].ravel()
    least, required = (least_embedment(profile, wall, deep, factor) for factor in (1.0, wall.passive_factor))
    embedments = {1.0: least, wall.passive_factor: required}
    water_behind, water_in_front = water_depths(profile, wall)
    result = WallResult(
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
    supports = []
    if wall.springs is WallSprings.PRESSUREMETER:
        supports.append(support(profile, Measure.MODULUS, wall.height, wall.length))
    if wall.passive is Passive.MENARD:
        supports.append(support(profile, Measure.LIMIT, wall.height, wall.height + max(wall.embedment, required or 0)))
    elif supports and not wall.alpha:
        # The limit pressure only chooses α, so its doubts are told and do not make the result doubtful.
        supports.append(replace(support(profile, Measure.LIMIT, wall.height, wall.length), is_in_doubt=False))
    doubts = doubts_of(profile, result)
    warnings = [
        *warnings_of(profile, result),
        *doubts,
        *(warning for layer in layers for warning in layer.warnings),
        *(warning for one in supports for warning in one.warnings),
        *(soil_warnings(profile, [layer.ground for layer in layers]) if supports else ()),
    ]
    is_in_doubt = bool(doubts) or any(one.is_in_doubt for one in supports)
    return replace(result, checks=checks_of(result), warnings=tuple(dict.fromkeys(warnings)), is_in_doubt=is_in_doubt)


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
        Bed(mesh.points, mesh.shares, behind.springs, behind.at_rest),
        Bed(mesh.points, mesh.shares, front.springs, -front.at_rest),
        *(Bed(np.array([one.depth]), np.ones(1), _spring(one), -one.preload) for one in wall.anchors),
    ]
    return Beam(mesh, beds, Head())


def _spring(anchor: Anchor) -> Springs:
    """It goes slack rather than push, and yields at its capacity."""
    forces = np.array([[-anchor.preload, anchor.greatest_force - anchor.preload]])
    return Springs(forces / anchor.stiffness, forces)


def _cuts(profile: GroundProfile, wall: Wall, layers: list[WallLayer]) -> list[float]:
    return [*kinks(profile, wall, wall.length), *(layer.ground.top for layer in layers)]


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
