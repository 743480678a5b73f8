"""The slopes of the load-transfer curves, by Frank and Zhao and by FHWA §8.3. In m and kPa."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.rheology import reload_ratio
from ...ground.slices import Slice, slices_between
from ...language import tr
from ...units import POISSON_RATIO
from ..classes import is_granular
from .capacity import Capacity
from .kinds import Springs


@dataclass(frozen=True)
class Slope:
    """Pressure or friction over displacement (kPa/m), and the modulus that it comes from."""

    value: float
    modulus: float
    is_estimated: bool = False


@dataclass(frozen=True)
class SpringRule:
    kind: Springs = Springs.FRANK_ZHAO
    poisson: float = POISSON_RATIO
    reload_ratio: float | None = None

    def shaft_slope(self, ground: Slice, diameter: float, embedded_length: float) -> Slope:
        """2E_M/B in fine soil and soft rock and 0.8E_M/B in granular; or, by FHWA, E_R/((1 + ν)(1 + ln(L/B))·B)."""
        if self.kind is Springs.FRANK_ZHAO:
            modulus = _modulus(ground)
            return Slope((0.8 if is_granular(ground.soil) else 2.0) * modulus / diameter, modulus)
        modulus, is_estimated = self._reload_modulus(ground)
        spread = 1 + math.log(max(1.0, embedded_length / diameter))
        return Slope(modulus / ((1 + self.poisson) * spread * diameter), modulus, is_estimated)

    def tip_slope(self, profile: GroundProfile, capacity: Capacity) -> Slope:
        """11E_M/B in fine soil and soft rock and 4.8E_M/B in granular; or, by FHWA, 4E/(π(1 − ν²)·B).

        FHWA's E is E_R under a driven pile. Either is the harmonic mean from the tip to the base of its zone.
        """
        case, resistance = capacity.case, capacity.resistance
        slices = slices_between(profile, resistance.depth, resistance.tip_terms.zone_base)
        reloads = self.kind is Springs.FHWA and case.pile.kind.displaces
        moduli = [self._reload_modulus(one) if reloads else (_modulus(one), False) for one in slices]
        compliance = sum(one.thickness / modulus for one, (modulus, _) in zip(slices, moduli))
        modulus = sum(one.thickness for one in slices) / compliance
        if self.kind is Springs.FRANK_ZHAO:
            factor = 4.8 if is_granular(capacity.tip_soil) else 11.0
        else:
            factor = 4 / (math.pi * (1 - self.poisson**2))
        return Slope(factor * modulus / case.base_diameter, modulus, any(is_estimated for _, is_estimated in moduli))

    def _reload_modulus(self, ground: Slice) -> tuple[float, bool]:
        if ground.reload_modulus:
            return ground.reload_modulus, False
        return (self.reload_ratio or reload_ratio(ground.soil)) * _modulus(ground), True


def _modulus(ground: Slice) -> float:
    if ground.modulus is None:
        raise CalculationError(tr("No test has a usable modulus, so there is no settlement."))
    return ground.modulus.value
