"""w = β·Σ α·Δσ·Δz/E at many places at once. D.60 §4.4.1; FHWA eq. 63 and 64."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..progress import SILENT, Progress
from ..site.plan.positions import Array
from .field import PRESSURE, StressField, floors_of
from .ground import SiteGround
from .safety import least_safety, yield_factors

PLACES_PER_BLOCK = 1024


class Movement(NamedTuple):
    """In m, for each place. Heave is negative."""

    settlement: Array
    """NaN where the ground fails."""
    compression: Array
    """Before the increase β near failure."""
    safety: Array
    stress: Array
    """Δσ (kPa) on the weakest ground."""
    weak_top: Array
    weak_base: Array
    """Its depths below the original ground."""
    unreached: Array
    """What the short borings leave out, by the ground of the deeper ones."""


def movement_at(
    ground: SiteGround, field: StressField, places: Array, stresses: Array, progress: Progress = SILENT
) -> Movement:
    """`stresses` are the field's at these places. Ground that is unloaded takes its reload modulus (D.60 §4.7)."""
    found = np.empty((len(Movement._fields), len(places)))
    floors = floors_of(stresses)
    order = floors.argsort(kind="stable")
    limits = np.union1d(np.flatnonzero(np.diff(floors[order])) + 1, np.arange(0, len(order), PLACES_PER_BLOCK))
    for block in progress.over(np.split(order, limits[1:])):
        floor, own = floors[block[0]], stresses[block]
        slices, added = ground.slices(places[block], floor + field.slices), field.in_slices(own)
        loaded = np.maximum(added, 0.0)
        down, up = _sums(loaded, slices.loading), _sums(added - loaded, slices.reloading)
        weakest = least_safety(field.slices, slices.log_limits, added, own[:, PRESSURE], slices.bases - floor)
        found[:, block] = (
            yield_factors(weakest.value) * down + up,
            down + up,
            weakest.value,
            weakest.stresses,
            floor + weakest.tops,
            floor + weakest.bases,
            np.zeros(len(block)) if slices.unreached is None else _sums(loaded, slices.unreached),
        )
    return Movement(*found)


def _sums(stresses: Array, compliances: Array) -> Array:
    return np.einsum("ij,ij->i", stresses, compliances)
