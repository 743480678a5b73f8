"""A wall on its springs, followed from stage to stage. The springs keep their plastic slip."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...ground.profile import GroundProfile
from ...model.site import Array
from ..beam.closed_forms import transfer_length
from ..beam.equations import Beam, Head, SpringBed
from ..beam.loading import Outcome, settle
from ..beam.mesh import Mesh, Section, element_size
from ..beam.springs import Springs
from .earth_pressure import Face, WallLayer, faces_at, pressure_breaks
from .solution import DeflectedWall
from .stages import Stage, digs_of
from .wall import Anchor, Wall

GREATEST_SHARE = 0.25
"""No deflection is given beyond this share of the retained height."""
Faces = tuple[Face, Face]


class Digging(NamedTuple):
    """The stages that have an equilibrium, and what ended the work."""

    stages: tuple[DeflectedWall, ...]
    outcome: Outcome


def wall_mesh(profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer]) -> Mesh:
    """One mesh serves every stage."""
    moduli = [2 * layer.subgrade_modulus for layer in layers if layer.subgrade_modulus]
    if not moduli:
        toe = faces_at(profile, wall, layers, np.array([wall.length]))
        moduli = [sum(float(face.springs.steepest[0]) for face in toe)]
    size = element_size(wall.length, transfer_length(wall.bending_stiffness, max(1.0, *moduli)))
    cuts = [depth for stage in digs_of(wall) for depth in pressure_breaks(profile, wall, wall.length, stage.depth)]
    cuts += [layer.ground.top for layer in layers]
    return Mesh([Section(0.0, wall.bending_stiffness)], wall.length, size, cuts, [one.depth for one in wall.anchors])


def dig(
    profile: GroundProfile,
    wall: Wall,
    layers: Sequence[WallLayer],
    mesh: Mesh,
    stages: Sequence[Stage],
    movement_limit: float,
) -> Digging:
    """Stops at the first stage that has no equilibrium within `movement_limit` (m)."""
    solution = np.zeros(2 * len(mesh.nodes))
    depths = np.r_[mesh.points, mesh.stations]
    shapes, anchor_shapes = (
        mesh.deflection_shapes(one) for one in (depths, np.array([anchor.depth for anchor in wall.anchors]))
    )
    faces: Faces | None = None
    origins: dict[Anchor, float] = {}
    solved: list[DeflectedWall] = []
    for stage in stages:
        behind, front = faces_at(profile, wall, layers, depths, stage.depth)
        if faces:
            moved = shapes.of(solution)
            behind, front = behind.following(faces[0], moved), front.following(faces[1], moved)
        faces = behind, front
        positions = dict(zip(wall.anchors, anchor_shapes.of(solution).tolist()))
        origins = {one: _origin(one, positions[one], origins.get(one)) for one in stage.anchors}
        beam = _stage_beam(mesh, stage, faces, origins)
        state = settle(beam, solution, movement_limit)
        if state.outcome is not Outcome.CARRIED:
            return Digging(tuple(solved), state.outcome)
        solution = state.solution
        positions = dict(zip(wall.anchors, anchor_shapes.of(solution).tolist()))
        forces = {one: one.preload + one.stiffness * (positions[one] - origin) for one, origin in origins.items()}
        if stage.stressed:
            forces[stage.stressed] = stage.stressed.preload
        solved.append(_deflected(stage, beam, solution, faces, shapes.of(solution), forces))
    return Digging(tuple(solved), Outcome.CARRIED)


def _origin(anchor: Anchor, position: float, earlier: float | None) -> float:
    """The deflection (m) at which an anchor holds its preload: where it was locked, plus what it has yielded."""
    if earlier is None:
        return position
    return max(earlier, position - (anchor.greatest_force - anchor.preload) / anchor.stiffness)


def _stage_beam(mesh: Mesh, stage: Stage, faces: Faces, origins: dict[Anchor, float]) -> Beam:
    """Its loads are the pressures at rest and the preloads, and its springs the changes from them."""
    count = len(mesh.points)
    beds = [
        SpringBed(
            mesh.points,
            mesh.shares,
            Springs(face.springs.y[:count], face.springs.p[:count]),
            face.at_rest[:count] * (1 if face.is_behind else -1),
        )
        for face in faces
    ]
    for anchor, origin in origins.items():
        # An anchor goes slack rather than push, and yields at its capacity.
        forces = np.array([[-anchor.preload, anchor.greatest_force - anchor.preload]])
        beds.append(_anchor_bed(anchor, Springs(origin + forces / anchor.stiffness, forces)))
    if stage.stressed:
        beds.append(_anchor_bed(stage.stressed, Springs(np.zeros((1, 2)), np.zeros((1, 2)))))
    return Beam(mesh, beds, Head())


def _anchor_bed(anchor: Anchor, spring: Springs) -> SpringBed:
    return SpringBed(np.array([anchor.depth]), np.ones(1), spring, -anchor.preload)


def _deflected(
    stage: Stage, beam: Beam, solution: Array, faces: Faces, moved: Array, elastic_forces: dict[Anchor, float]
) -> DeflectedWall:
    shares, count, front = beam.mesh.shares, len(beam.mesh.points), faces[1]
    behind, in_front = (face.pressure(moved) for face in faces)
    pushed, held, water, passive = (
        float(shares @ values[:count]) for values in (behind, in_front, front.water, front.passive)
    )
    return DeflectedWall(
        stage,
        beam.response(solution),
        (behind[count:], in_front[count:]),
        (pushed, held),
        (held - water) / (passive - water) if passive > water else None,
        {one.number: min(max(force, 0.0), one.greatest_force) for one, force in elastic_forces.items()},
        {one.number: force for one, force in elastic_forces.items()},
    )
