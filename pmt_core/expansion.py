"""A test's whole curve, as the design methods that use more than its modulus and pressures see it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .model import Array


@dataclass(frozen=True, eq=False)
class Branch:
    """It starts at (0, 0), and its strain only grows."""

    volume_strain: Array
    """ΔV/V of the cavity, on its volume at the branch's start."""
    pressure: Array
    """In kPa, above that at the branch's start."""

    @property
    def radial_strain(self) -> Array:
        return np.asarray(np.sqrt(1 + self.volume_strain) - 1)


@dataclass(frozen=True)
class ExpansionCurve:
    loading: Branch
    """First loading, from where the elastic line meets the pressure at rest."""
    reloading: Branch | None = None
    """From the bottom of the first loop."""
