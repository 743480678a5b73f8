"""The safety of the ground under a wide load, and the growth of its settlement near failure. FHWA §7.5."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..design.classes import SURFACE_FACTOR
from ..design.footings.settlement import WORKING_SAFETY
from ..ground.coverage import THIN
from ..site.plan.positions import Array

WINDOW = 3.0
"""p_Le* is a mean over at most this thickness (m), so that firm ground does not hide a soft layer."""
THINNEST_SLICE = 0.1  # m
SLICE_PER_DEPTH = 0.04
NO_STRESS = 1e-3  # kPa


class Safety(NamedTuple):
    """F = 0.8·p_Le*/Δσ in the weakest ground, at each of some points. It is infinite where nothing is loaded."""

    value: Array
    tops: Array
    bases: Array
    """Of the weakest ground (m), below the loaded surface."""
    stresses: Array
    """Δσ (kPa) at its top."""


def slice_depths(thickness: float) -> Array:
    """From zero to beyond `thickness` (m), in slices that grow with depth, as the stress changes more slowly."""
    depths = [0.0]
    while depths[-1] < max(thickness, THIN):
        depths.append(round(depths[-1] + max(THINNEST_SLICE, SLICE_PER_DEPTH * depths[-1]), 3))
    return np.array(depths)


def least_safety(depths: Array, log_limits: Array, stresses: Array, pressures: Array, thicknesses: Array) -> Safety:
    """The least F over depth, with p_Le* the geometric mean of p_L* over the 3 m above each depth.

    Near the surface the mean is over the ground that there is, and at least 0.5 m. For each point, `log_limits` has
    ∫ln p_L* dz at the `depths` (m), `stresses` the mean Δσ (kPa) between them, `pressures` the pressure on the surface,
    and `thicknesses` how deep the sum goes. On uniform ground F is 0.8·p_L*/q.
    """
    bases = np.flatnonzero(depths >= THIN)
    tops = np.minimum(abs(depths[:, None] - (depths[bases] - WINDOW)).argmin(axis=0), bases - 1)
    # Single precision is ample for a mean of tests, and its exponential is several times as fast.
    logs = ((log_limits[:, bases[0] :] - log_limits[:, tops]) / (depths[bases] - depths[tops])).astype(np.float32)
    applied = stresses[:, tops]
    applied[:, tops == 0] = np.maximum(stresses[:, 0], pressures)[:, None]
    mobilised = applied * (applied > NO_STRESS) * np.exp(-logs) / SURFACE_FACTOR
    mobilised *= depths[bases] <= np.where(thicknesses > 0, np.maximum(thicknesses + 1e-6, THIN), 0.0)[:, None]
    # Rounding lets the deepest of equal means be the one that the note shows.
    worst = len(bases) - 1 - mobilised[:, ::-1].astype(np.float32).argmax(axis=1)
    rows = np.arange(len(stresses))
    greatest = mobilised[rows, worst]
    value = np.divide(1.0, greatest, out=np.full(len(rows), math.inf), where=greatest > 0)
    return Safety(value, depths[tops[worst]], depths[bases[worst]], applied[rows, worst])


def yield_factors(safeties: Array) -> Array:
    """β = (2/3)F/(F − 1) for F < 3, or else 1. FHWA eq. 64. It is NaN where the ground fails."""
    safeties = np.minimum(safeties, WORKING_SAFETY)
    return np.divide(2 / 3 * safeties, safeties - 1, out=np.full(len(safeties), math.nan), where=safeties > 1)
