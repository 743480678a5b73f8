"""How far the ground under a footing settles for any pressure: the basic formula, soft layers and reloading."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...ground.profile import GroundProfile
from ...ground.rheology import reload_ratio
from ...ground.slices import slice_at, slices_between, soil_notices
from ...notice import Notice, WithNotices, distinct
from .case import FootingCase
from .method import method_of
from .settlement import FootingSettlement, footing_settlement
from .soft_layers import SoftLayer, buried_soft_layers

NEAR_CONTRAST = 2.0
NOTABLE_RATIO = 1.25
"""Layers only NEAR_CONTRAST times softer are warned of where, treated apart, they settle this many times as much."""
MACHINE_STIFFENING = 3
MACHINE_SURFACE_SHARE = 0.6
"""Under machines, D.60 §4.8.1 triples the moduli. This share of that holds at the surface, and all from B/2 down."""


@dataclass(frozen=True)
class Reloading:
    """Up to the weight of the ground excavated, the reload moduli apply. D.60 §4.7."""

    stress: float
    spherical_modulus: float
    deviatoric_modulus: float
    share: float
    """Its settlement over that of first loading, under the same pressure."""


@dataclass(frozen=True)
class Response(WithNotices):
    """How the ground under one footing responds to pressure. Its settlements (m) are for a net pressure of 1 kPa."""

    basic: FootingSettlement
    soft_layers: tuple[SoftLayer, ...]
    without_soft_layers: FootingSettlement | None
    reloading: Reloading | None
    machine_factor: float
    notices: tuple[Notice, ...]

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
        """The net pressure (kPa) that gives this settlement (m)."""
        pressure, reloading = settlement / self.first_loading, self.reloading
        if reloading is None:
            return pressure
        if pressure <= reloading.share * reloading.stress:
            return pressure / reloading.share
        return pressure + (1 - reloading.share) * reloading.stress


def ground_response(profile: GroundProfile, case: FootingCase) -> Response:
    footing, floor = case.footing, case.surroundings.floor
    basic = _unit_settlement(profile, case)
    layers, stiffened = (
        buried_soft_layers(profile, footing, case.alpha) if case.treats_soft_layers_apart else ((), profile)
    )
    # Below the last test, the notice of a short profile says all that is needed about the soil.
    tested_depth = max(footing.depth + 0.01, profile.boring.tests[-1].depth)
    notices = soil_notices(profile, slices_between(profile, footing.depth, min(footing.settlement_base, tested_depth)))
    notices += [
        Notice.note(
            "soft_layer_treated_apart",
            "The soft layer from {top:.3g} to {base:.3g} m is also treated apart, and the greater settlement is kept.",
            top=layer.top,
            base=layer.base,
        )
        for layer in layers
    ]
    reloading = None
    if floor:
        reloading = _reloading(basic, _unit_settlement(_reloaded(profile), case), case.removed_stress(profile))
        notices += _excavation_notices(profile, basic, floor)
    embedded = min(1.0, 2 * (footing.depth - floor) / footing.width)
    machine_factor = MACHINE_STIFFENING * (MACHINE_SURFACE_SHARE + (1 - MACHINE_SURFACE_SHARE) * embedded)
    without = _unit_settlement(stiffened, case) if layers else None
    response = Response(basic, layers, without, reloading, machine_factor, distinct(basic.notices, notices))
    doubt = _nearly_soft_layer(profile, case, response) if case.treats_soft_layers_apart else None
    return replace(response, notices=(doubt, *response.notices)) if doubt else response


def _unit_settlement(profile: GroundProfile, case: FootingCase) -> FootingSettlement:
    rule, floor = method_of(case).settlement_rule, case.surroundings.floor
    return footing_settlement(profile, case.footing, 1.0, rule, case.alpha, floor, checks_load=False)


def _nearly_soft_layer(profile: GroundProfile, case: FootingCase, response: Response) -> Notice | None:
    """For ground that is not quite soft enough to be treated apart, and would settle much more if it were."""
    near, stiffened = buried_soft_layers(profile, case.footing, case.alpha, NEAR_CONTRAST)
    if not near or near == response.soft_layers:
        return None
    apart = _unit_settlement(stiffened, case).value + sum(one.compression(1.0) for one in near)
    if (ratio := apart / response.first_loading) <= NOTABLE_RATIO:
        return None
    return Notice.doubt(
        "nearly_buried_soft_layer",
        "The ground from {top:.3g} to {base:.3g} m is nearly a buried soft layer. Treated as one, the settlement is "
        "{ratio:.2f} times as great.",
        top=near[0].top,
        base=near[-1].base,
        ratio=ratio,
    )


def _reloaded(profile: GroundProfile) -> GroundProfile:
    """The same ground, with each test's reload modulus in place of E_M."""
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


def _excavation_notices(profile: GroundProfile, basic: FootingSettlement, floor: float) -> list[Notice]:
    notices = [
        Notice.note(
            "excavation_floor_assumed_intact",
            "The settlement assumes that the works do not remould the floor of the excavation.",
        )
    ]
    results = (layer.result for group in basic.group_moduli for layer in group.layers)
    if any(result is None or not result.reload_modulus for result in results):
        notices.append(
            Notice.note(
                "reload_modulus_assumed", "Where a test has no reload loop, D.60's usual ratio E_R/E_M stands in."
            )
        )
    if (water := profile.boring.water_depth) is not None and water < floor:
        notices.append(
            Notice.note(
                "excavation_below_water",
                "The excavation goes below the water. Uplift and heave of its floor are not checked.",
            )
        )
    return notices
