"""The tables of a wall, which its note and its table outputs share."""

from __future__ import annotations

import numpy as np

from ....design.walls.design import WallResult
from ....design.walls.earth_pressure import Face
from ....quantities import walls as qw
from ..beam_tables import Rows, distinct_rows, rounded_forces, rows_of, without_noise


def wall_profile(result: WallResult) -> Rows:
    """The finished wall, and then the envelope of its stages."""
    if (envelope := result.envelope) is None:
        return []
    one, (behind, front) = envelope.stages[-1].response, envelope.stages[-1].pressures
    return rows_of(
        one.depth,
        one.deflection,
        one.slope,
        *rounded_forces(one.moment, one.shear, behind, front, behind - front),
        *envelope.bounds("deflection"),
        *rounded_forces(*envelope.bounds("moment"), *envelope.bounds("shear")),
    )


def stage_rows(result: WallResult) -> Rows:
    """A stage that has no equilibrium ends the table, with no values."""
    rows: Rows = [
        (
            *(one.stage.number, str(one.stage.work), one.stage.depth, one.deflection, one.greatest_deflection),
            *(one.response.greatest_moment, one.response.greatest_moment_depth, one.response.greatest_shear),
            *(one.anchor_forces.get(number) for number, _ in enumerate(qw.ANCHOR_FORCES, 1)),
            one.passive_mobilised,
        )
        for one in result.stages
    ]
    if stage := result.failed_stage:
        rows.append((stage.number, str(stage.work), stage.depth, *[None] * (len(qw.WALL_STAGES) - 3)))
    return rows


def wall_curves(result: WallResult) -> Rows:
    rows: Rows = []
    for index, (depth, corners, pressures) in enumerate(zip(result.depths.tolist(), *result.py_curves())):
        y, kept = np.unique(corners.round(8) + 0.0, return_index=True)
        rows += [
            (index // 2 + 1, depth, point, *pair)
            for point, pair in enumerate(rows_of(y, *rounded_forces(pressures[kept])), 1)
        ]
    return rows


def face_rows(result: WallResult, face: Face) -> Rows:
    """The rows of the face in front start at the excavation, or at the water above it."""
    columns = (face.effective_stress, face.water, face.active, face.at_rest, face.passive)
    table = without_noise(rows_of(result.depths, *columns, face.active_movement, face.passive_movement))
    is_loaded = np.repeat(table[1::2, 4] > 0, 2)
    return distinct_rows(table if face.is_behind else table[is_loaded])
