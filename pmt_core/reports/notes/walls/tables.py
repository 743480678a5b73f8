"""The tables of a wall, which its note and its table outputs share."""

from __future__ import annotations

import numpy as np

from ....design.walls.design import WallResult
from ....design.walls.earth_pressure import Face
from ..beam_tables import Rows, distinct_rows, rounded_forces, rows_of, without_noise


def wall_profile(result: WallResult) -> Rows:
    if (deflected := result.deflected) is None:
        return []
    one, (behind, front) = deflected.response, deflected.pressures
    return rows_of(
        one.depth, one.deflection, one.slope, *rounded_forces(one.moment, one.shear, behind, front, behind - front)
    )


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
