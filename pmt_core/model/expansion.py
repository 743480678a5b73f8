"""A test's whole curve, as the design methods that use more than its modulus and pressures see it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .site import Array


@dataclass(frozen=True, eq=False)
class Branch:
    """It starts at (0, 0), and its strain only grows."""

    volume_strain: Array
    """ΔV/V of the cavity, on its volume at the branch's start."""
    pressure: Array
    """In kPa, above that at the branch's start."""
    stiffness: float | None = None
    """The slope (kPa) of its straight part, in these two."""

    @property
    def radial_strain(self) -> Array:
        return np.asarray(np.sqrt(1 + self.volume_strain) - 1)


@dataclass(frozen=True)
class ElasticPart:
    """The rise in pressure (kPa) over the elastic range, and the radius at each end, over the deflated probe's."""

    rise: float
    start_radius: float
    end_radius: float


@dataclass(frozen=True)
class ExpansionCurve:
    loading: Branch
    """First loading, from where the elastic line meets the pressure at rest."""
    reloading: Branch | None = None
    """The first loop's reloading and all that follows it, from where its line meets the pressure at rest."""
    elastic: ElasticPart | None = None
    probe_radius: float | None = None
    """In m, where the length of its cell is known."""
