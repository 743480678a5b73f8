"""The tables of a pile or a wall, which its note and its table outputs share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....design.lateral.earth_pressure import Face
from ....design.lateral.pile_result import LateralResult
from ....design.lateral.wall_result import WallResult
from ....model.site import Array

Rows = list[Sequence[Any]]
NOTE_ROWS = 20


def pile_profile(result: LateralResult) -> Rows:
    if (deflected := result.deflected) is None:
        return []
    one = deflected.response
    return _rows(one.depth, one.deflection, one.slope, *_rounded(one.moment, one.shear, deflected.reaction))


def head_curve(result: LateralResult) -> Rows:
    return list(result.curve)


def pile_curves(result: LateralResult) -> Rows:
    """At the top and at the base of each layer. The solver's curves are linear in depth between the two."""
    rows: Rows = []
    for number, layer in enumerate(result.layers, 1):
        has_parts = layer.probe_factor is not None
        for depth, factor in ((layer.top, layer.top_factor), (layer.base, layer.base_factor)):
            for point, (y, p, *parts) in enumerate(
                _rows(layer.y, layer.reaction(factor), factor * layer.front, layer.friction), 1
            ):
                rows.append((number, depth, point, y, p, *(parts if has_parts else (None, None)), layer.origin))
    return rows


def wall_profile(result: WallResult) -> Rows:
    if (deflected := result.deflected) is None:
        return []
    one, (behind, front) = deflected.response, deflected.pressures
    return _rows(one.depth, one.deflection, one.slope, *_rounded(one.moment, one.shear, behind, front, behind - front))


def wall_curves(result: WallResult) -> Rows:
    rows: Rows = []
    for index, (depth, corners, pressures) in enumerate(zip(result.depths.tolist(), *result.py_curves())):
        y, kept = np.unique(corners.round(8) + 0.0, return_index=True)
        rows += [
            (index // 2 + 1, depth, point, *pair) for point, pair in enumerate(_rows(y, *_rounded(pressures[kept])), 1)
        ]
    return rows


def face_rows(result: WallResult, face: Face) -> Rows:
    """In front, from the excavation or from the water above it."""
    columns = (face.effective_stress, face.water, face.active, face.at_rest, face.passive)
    table = _cleaned(_rows(result.depths, *columns, face.active_movement, face.passive_movement))
    is_loaded = np.repeat(table[1::2, 4] > 0, 2)
    return _distinct(table if face.is_behind else table[is_loaded])


def sampled(rows: Rows, depths: Sequence[float] = ()) -> Rows:
    """About twenty rows of a profile, with those at `depths`."""
    table = _cleaned(rows)
    own = table[:, 0]
    wanted = np.r_[np.linspace(own[0], own[-1], NOTE_ROWS + 1), depths]
    return _distinct(table[np.isin(own, own[np.abs(own[:, None] - wanted).argmin(axis=0)])])


def residue(value: float) -> float:
    """What is left of a balance, without the digits that are only rounding."""
    return round(float(value), 3) + 0.0


def _cleaned(rows: Rows) -> Array:
    """Values that are only rounding become zero."""
    table: Array = np.array(rows)
    return np.asarray(np.where(np.abs(table) < 1e-5 * np.abs(table).max(axis=0), 0.0, table))


def _distinct(table: Array) -> Rows:
    """A depth comes twice only if a value jumps there."""
    is_new = np.r_[True, ~np.isclose(table[1:], table[:-1], rtol=1e-4, atol=0).all(axis=1)]
    return list(table[is_new[: len(table)]].tolist())


def _rounded(*forces: Array) -> list[Array]:
    """To a tenth of a newton, which hides that results are taken a hair to one side of their depth."""
    return [column.round(4) + 0.0 for column in forces]


def _rows(*columns: Array) -> Rows:
    return list(np.stack(columns, axis=1).tolist())
