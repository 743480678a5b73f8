"""The load on each pile under a rigid cap. The piles are equal and pinned to it. In m and kN."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....model.site import Array

STRAIGHT = 0.05
"""Piles are in one line if they stray from it by less than this share of their width, as a root mean square."""
ROUNDING = 0.01
"""The share of a moment along a line of piles that may fall across it, since its direction is never exact."""


class CapLoad(NamedTuple):
    """A positive moment about x presses on the piles of greater y, and one about y on those of greater x."""

    vertical: float
    moment_x: float = 0.0
    moment_y: float = 0.0


@dataclass(frozen=True, eq=False)
class Sharing:
    """Pairs are along the principal axes u and v. A moment along u turns about v."""

    centroid: Array
    angle: float
    """From x to u, in degrees."""
    inertias: Array
    moments: Array
    forces: Array
    """On each pile, positive in compression."""
    is_in_line: bool
    uncarried_moment: float
    """What piles in one line, or one pile, cannot balance by their axial forces."""
    negligible_moment: float


def share_load(positions: Array, load: CapLoad, width: float) -> Sharing:
    """N_i = V/N + M_v·u_i/Σu² + M_u·v_i/Σv², on the principal axes through the centroid of the piles.

    The load acts at the origin of `positions`, so its distance from the centroid adds to the moments.
    """
    count, centroid = len(positions), positions.mean(axis=0)
    x, y = (positions - centroid).T
    product, difference = (round(float(one), 9) + 0.0 for one in (x @ y, x @ x - y @ y))
    angle = math.atan2(2 * product, difference) / 2
    axes = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    principal = (positions - centroid) @ axes.T
    inertias = (principal**2).sum(axis=0)
    moments = axes @ (np.array([load.moment_y, load.moment_x]) - load.vertical * centroid)
    carries = inertias > count * (STRAIGHT * width) ** 2
    forces = load.vertical / count + principal[:, carries] @ (moments[carries] / inertias[carries])
    return Sharing(
        centroid=centroid,
        angle=math.degrees(angle),
        inertias=inertias,
        moments=moments,
        # A pile at the very edge of tension must not be pulled by a rounding error.
        forces=np.round(forces, 6) + 0.0,
        is_in_line=not carries.all(),
        uncarried_moment=math.hypot(*moments[~carries]),
        negligible_moment=STRAIGHT * width * abs(load.vertical) + ROUNDING * math.hypot(*moments[carries]),
    )
