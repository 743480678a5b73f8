"""How far the ground under a footing settles for any pressure: the basic formula, soft layers and reloading."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...ground.old_warnings import short_profile_warnings, soil_warnings
from ...ground.profile import GroundProfile
from ...ground.rheology import reload_ratio
from ...ground.slices import Measure, slice_at, slices_between
from ...language import tr
from . import settlement
from .case import FootingCase
from .settlement import FootingSettlement, footing_settlement
from .soft_layers import SoftLayer, buried_soft_layers
from .terms import Method

NEAR_CONTRAST = 2.0
NOTABLE_RATIO = 1.25
"""Layers only NEAR_CONTRAST times softer are warned of where, treated apart, they settle this many times as much."""
RULES = {
    Method.NF: settlement.NF_P94_261,
    Method.FASCICULE: settlement.FASCICULE_62,
    Method.FHWA: settlement.FHWA,
    Method.MENARD: settlement.MENARD,
}


@dataclass(frozen=True)
class Reloading:
    """Up to the weight of the ground excavated, the reload moduli apply. D.60 §4.7."""

    stress: float
    spherical_modulus: float
    deviatoric_modulus: float
    share: float
    """Its settlement over that of first loading, under the same pressure."""


@dataclass(frozen=True)
class Response:
    """Its settlements (m) are for a net pressure of 1 kPa."""

    basic: FootingSettlement
    soft_layers: tuple[SoftLayer, ...]
    without_soft_layers: FootingSettlement | None
    reloading: Reloading | None
    machine_factor: float
    is_in_doubt: bool
    warnings: tuple[str, ...]

    @property
    def soft_compression(self) -> float:
        return sum(layer.compression(1.0) for layer in self.soft_layers)

    @property
    def first_loading(self) -> float:
        """The greater of the basic formula and s′ + s″, since neither is always the greater."""
        apart = self.without_soft_layers.value + self.soft_compression if self.without_soft_layers else 0.0
        return max(self.basic.value, apart)

    @property
    def subgrade_modulus(self) -> float:
        """k (kPa/m) = q/s, without the increase for shallow embedment. D.60 §4.8."""
        return self.basic.embedment_factor / self.first_loading

    @property
    def machine_modulus(self) -> float:
        return self.machine_factor * self.subgrade_modulus

    def settlement(self, net_pressure: float) -> float:
        return self.first_loading * self._virgin_equivalent(net_pressure)

    def _virgin_equivalent(self, net_pressure: float) -> float:
        """The pressure (kPa) that would settle as much on first loading."""
        if self.reloading is None:
            return net_pressure
        return net_pressure - (1 - self.reloading.share) * min(net_pressure, self.reloading.stress)

    def pressure_for(self, settlement: float) -> float:
        """The net pressure (kPa) that gives it."""
        pressure, reloading = settlement / self.first_loading, self.reloading
        if reloading is None:
            return pressure
        if pressure <= reloading.share * reloading.stress:
            return pressure / reloading.share
        return pressure + (1 - reloading.share) * reloading.stress


def ground_response(profile: GroundProfile, case: FootingCase) -> Response:
    footing, floor = case.footing, case.surroundings.floor

    def unit_settlement(ground: GroundProfile) -> FootingSettlement:
        return footing_settlement(ground, footing, 1.0, RULES[case.method], case.alpha, floor, is_screened=False)

    basic, base = unit_settlement(profile), footing.settlement_base
    layers, stiffened = buried_soft_layers(profile, footing, case.alpha) if case.parts_soft_layers else ((), profile)
    moduli = Measure.MODULUS.layers(profile)
    warnings = [*short_profile_warnings(moduli[-1].tested_base, base), *basic.warnings]
    warnings += soil_warnings(profile, slices_between(profile, footing.depth, min(base, _tested_depth(profile, case))))
    warnings += [
        tr(
            "The soft layer from {top:.3g} to {base:.3g} m is also treated apart, and the greater settlement is kept.",
            top=layer.top,
            base=layer.base,
        )
        for layer in layers
    ]
    reloading = None
    if floor:
        reloading = _reloading(basic, unit_settlement(_reloaded(profile)), case.removed_stress(profile))
        warnings += _excavation_warnings(profile, basic, floor)
    # D.60 §4.8.1 triples the moduli, and takes 0.6 of that at the surface and all of it from a depth of B/2.
    machine_factor = 3 * (0.6 + 0.4 * min(1.0, 2 * (footing.depth - floor) / footing.width))
    without = unit_settlement(stiffened) if layers else None
    response = Response(basic, layers, without, reloading, machine_factor, basic.is_in_doubt, tuple(warnings))
    if not case.parts_soft_layers:
        return response
    near, stiffened = buried_soft_layers(profile, footing, case.alpha, NEAR_CONTRAST)
    if not near or near == layers:
        return response
    ratio = (unit_settlement(stiffened).value + sum(one.compression(1.0) for one in near)) / response.first_loading
    if ratio <= NOTABLE_RATIO:
        return response
    warning = tr(
        "The ground from {top:.3g} to {base:.3g} m is nearly a buried soft layer. Treated as one, the settlement is "
        "{ratio:.2f} times as great.",
        top=near[0].top,
        base=near[-1].base,
        ratio=ratio,
    )
    return replace(response, is_in_doubt=True, warnings=(warning, *response.warnings))


def _tested_depth(profile: GroundProfile, case: FootingCase) -> float:
    """Below it, the warning of a short profile says all."""
    return max(case.footing.depth + 0.01, profile.boring.tests[-1].depth)


def _reloaded(profile: GroundProfile) -> GroundProfile:
    results = [
        replace(
            one, modulus=one.reload_modulus or one.modulus * reload_ratio(slice_at(profile, test.depth).settling_soil)
        )
        if one.modulus
        else one
        for test, one in zip(profile.boring.tests, profile.results)
    ]
    return replace(profile, results=results)


def _reloading(basic: FootingSettlement, reloaded: FootingSettlement, stress: float) -> Reloading:
    """α stays that of first loading."""
    spherical = basic.spherical * basic.spherical_modulus / reloaded.spherical_modulus
    deviatoric = basic.deviatoric * basic.deviatoric_modulus / reloaded.deviatoric_modulus
    share = min(1.0, (spherical + deviatoric) / (basic.spherical + basic.deviatoric))
    return Reloading(stress, reloaded.spherical_modulus, reloaded.deviatoric_modulus, share)


def _excavation_warnings(profile: GroundProfile, basic: FootingSettlement, floor: float) -> list[str]:
    warnings = [tr("The settlement assumes that the works do not remould the floor of the excavation.")]
    results = (layer.result for group in basic.group_moduli for layer in group.layers)
    if any(result is None or not result.reload_modulus for result in results):
        warnings.append(tr("Where a test has no reload loop, D.60's usual ratio ER/EM stands in."))
    if (water := profile.boring.water_depth) is not None and water < floor:
        warnings.append(tr("The excavation goes below the water. Uplift and heave of its floor are not checked."))
    return warnings
