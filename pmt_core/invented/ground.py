"""The true response of a cylindrical cavity in invented ground."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.site import Array
from ..units import MODULUS_PER_SHEAR_MODULUS

SEATING_SHARE = 0.12
"""The wall of the hole is slack until this share of the net limit pressure."""


@dataclass(frozen=True)
class TrueGround:
    """Moduli and pressures in kPa."""

    modulus: float
    net_limit_pressure: float
    at_rest_pressure: float
    limit_over_yield: float = 1.7
    is_granular: bool = False
    hole_oversize: float = 0.2
    """The volume that brings the probe to the wall, as a share of its cell's."""

    @property
    def limit_pressure(self) -> float:
        return self.at_rest_pressure + self.net_limit_pressure

    @cached_property
    def yield_pressure(self) -> float:
        """At p_L*/`limit_over_yield`, or later if the ground would otherwise be stiffer after yield than before."""
        net = self.net_limit_pressure / self.limit_over_yield
        while True:
            strain = self._strain(net)
            gain = net * math.log(self.net_limit_pressure / net) if self.is_granular else self.net_limit_pressure - net
            if gain / math.log(0.5 / strain) <= self.shear_modulus * strain / (1 - strain):
                return self.at_rest_pressure + net
            net *= 1.01

    @property
    def shear_modulus(self) -> float:
        return self.modulus / MODULUS_PER_SHEAR_MODULUS

    def _strain(self, net_pressure: float) -> float:
        return 1 - math.exp(-net_pressure / self.shear_modulus)

    def curve(self, cell_volume: float) -> tuple[Array, Array]:
        """Pressures and injected volumes, finely spaced, from no pressure to well past the limit.

        With C the cavity's volume and x = 1 − C0/C, the net pressure is G·ln(C/C0) up to yield. It then grows as
        ln x (undrained, after Gibson and Anderson) or as a power of x (drained, after Hughes, Wroth and Windle),
        and reaches the net limit pressure at x = 1/2.
        """
        initial = cell_volume * (1 + self.hole_oversize)
        net_yield = self.yield_pressure - self.at_rest_pressure

        elastic = np.linspace(0, self.yield_pressure, 200)
        volume = initial * np.exp((elastic - self.at_rest_pressure) / self.shear_modulus) - cell_volume
        seated = self.at_rest_pressure + SEATING_SHARE * self.net_limit_pressure
        volume -= max(volume[0], 0.0) * np.maximum(0, 1 - elastic / seated) ** 2

        at_yield = self._strain(net_yield)
        strain = np.geomspace(at_yield, 0.75, 300)[1:]
        progress = np.log(strain / at_yield) / math.log(0.5 / at_yield)
        if self.is_granular:
            net = net_yield * (self.net_limit_pressure / net_yield) ** progress
        else:
            net = net_yield + (self.net_limit_pressure - net_yield) * progress
        return (
            np.concatenate([elastic, self.at_rest_pressure + net]),
            np.concatenate([volume, initial / (1 - strain) - cell_volume]),
        )
