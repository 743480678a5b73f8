"""Turning the results along a pile or a wall into the rows of a table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...model.site import Array

Rows = list[Sequence[Any]]
NOTE_ROWS = 20


def sampled(rows: Rows, depths: Sequence[float] = ()) -> Rows:
    """About twenty rows of a profile, with those at `depths`."""
    table = without_noise(rows)
    own = table[:, 0]
    wanted = np.r_[np.linspace(own[0], own[-1], NOTE_ROWS + 1), depths]
    return distinct_rows(table[np.isin(own, own[np.abs(own[:, None] - wanted).argmin(axis=0)])])


def residue(value: float) -> float:
    """What is left of a balance, without the digits that are only rounding."""
    return round(float(value), 3) + 0.0


def without_noise(rows: Rows) -> Array:
    """Values that are only rounding become zero."""
    table: Array = np.array(rows)
    return np.asarray(np.where(np.abs(table) < 1e-5 * np.abs(table).max(axis=0), 0.0, table))


def distinct_rows(table: Array) -> Rows:
    """A depth comes twice only if a value jumps there."""
    is_new = np.r_[True, ~np.isclose(table[1:], table[:-1], rtol=1e-4, atol=0).all(axis=1)]
    return list(table[is_new[: len(table)]].tolist())


def rounded_forces(*forces: Array) -> list[Array]:
    """To a tenth of a newton. This hides that results are taken very slightly above or below their depth."""
    return [column.round(4) + 0.0 for column in forces]


def rows_of(*columns: Array) -> Rows:
    return list(np.stack(columns, axis=1).tolist())
