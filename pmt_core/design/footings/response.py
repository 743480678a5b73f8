"""How far the ground under a footing or a raft settles for any pressure: the basic formula, soft layers, reloading."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from ...ground.profile import GroundProfile
from ...ground.rheology import reload_ratio
from ...ground.slices import slices_between, soil_notices
from ...notice import Notice, WithNotices, distinct
from ..zone import Part, Piece
from .case import FootingCase
from .method import method_of
from .settlement import FootingSettlement, basic_settlement, has_soft_layer
from .soft_layers import NEAR_CONTRAST, SoftLayer, Treatment, buried_soft_layers, firmest_below
from .thin_layer import ThinLayer, given_layer, thickest_layer, thin_layers

BISECTIONS = 50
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
    """How the ground under one footing responds to pressure. Settlements are in m, and net pressures in kPa.

    `basic`, `soft_compression` and `first_loading` are for a net pressure of 1 kPa. The notices here hold under any
    pressure, and `other_rules.py` has those that depend on it.
    """

    case: FootingCase
    basic: FootingSettlement
    treatment: Treatment
    firmest: tuple[float, ...]
    """The greatest modulus under each part of the ground."""
    thin_layers: tuple[ThinLayer, ...]
    thickest_layer: ThinLayer | None
    reloading: Reloading | None
    machine_factor: float

    @cached_property
    def notices(self) -> tuple[Notice, ...]:  # type: ignore[override]
        profile, footing, floor = self.basic.profile, self.case.footing, self.case.surroundings.floor
        # Below the last test, the notice of a short profile says all that is needed about the soil.
        base = min(footing.settlement_base, max(footing.depth + 0.01, profile.deepest_test))
        of_soils = soil_notices(profile, slices_between(profile, footing.depth, base))
        return distinct(self.basic.notices, of_soils, _excavation_notices(profile, self.basic, floor) if floor else ())

    @cached_property
    def may_have_soft_layers(self) -> bool:
        """By any treatment."""
        return has_soft_layer(self.basic.parts, NEAR_CONTRAST)

    @property
    def soft_layers(self) -> tuple[SoftLayer, ...]:
        return self._apart[0]

    @cached_property
    def without_soft_layers(self) -> FootingSettlement | None:
        return self.basic.on(self._apart[1]) if self.soft_layers else None

    @property
    def soft_compression(self) -> float:
        return sum(layer.compression(1.0) for layer in self.soft_layers)

    @cached_property
    def first_loading(self) -> float:
        """The greater of the basic formula and s′ + s″, since neither is always the greater."""
        apart = self.without_soft_layers.value + self.soft_compression if self.without_soft_layers else 0.0
        return max(self.basic.value, apart)

    def general(self, net_pressure: float) -> float:
        """The settlement without the rule for a thin layer."""
        return self.first_loading * self._virgin_equivalent(net_pressure)

    def thin(self, net_pressure: float) -> ThinLayer | None:
        """The thin layer that governs, if the rule has any weight."""
        if not (layers := [layer.under(net_pressure) for layer in self.thin_layers if layer.weight]):
            return None
        general = self.general(net_pressure)
        return max(layers, key=lambda layer: (layer.raised(general), layer.weight))

    def settlement(self, net_pressure: float) -> float:
        """It is infinite where the pressure crushes a thin layer."""
        return self._raised(self.general(net_pressure), net_pressure)

    def subgrade_modulus(self, net_pressure: float) -> float | None:
        """k (kPa/m) = q/s on first loading, without the increase for shallow embedment. D.60 §4.8."""
        pressure = net_pressure or 1.0
        return pressure / self._raised(pressure * self.first_loading / self.basic.embedment_factor, pressure) or None

    def pressure_for(self, settlement: float) -> float:
        """The net pressure that gives this settlement."""
        pressure, reloading = settlement / self.first_loading, self.reloading
        if reloading and pressure <= reloading.share * reloading.stress:
            pressure /= reloading.share
        elif reloading:
            pressure += (1 - reloading.share) * reloading.stress
        if self.settlement(pressure) == self.general(pressure):
            return pressure
        low, high = 0.0, pressure
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            low, high = (middle, high) if self.settlement(middle) <= settlement else (low, middle)
        return low

    def beyond_steps(self) -> Response:
        """The response if every test that is near a step of the table of α lay beyond it."""
        parts = tuple(part.beyond_step() for part in self.basic.parts)
        thin = tuple(layer.beyond_steps() for layer in self.thin_layers)
        if parts == self.basic.parts and thin == self.thin_layers:
            return self
        return replace(self, basic=self.basic.on(parts), thin_layers=thin)

    @cached_property
    def _apart(self) -> tuple[tuple[SoftLayer, ...], list[Part]]:
        if self.treatment is Treatment.NONE or not self.may_have_soft_layers:
            return (), []
        return buried_soft_layers(self.basic.parts, self.firmest, self.basic.footing, self.treatment)

    def _raised(self, general: float, net_pressure: float) -> float:
        raised = [layer.under(net_pressure).raised(general) for layer in self.thin_layers if layer.weight]
        return max(raised) if raised else general

    def _virgin_equivalent(self, net_pressure: float) -> float:
        """The pressure that would settle as much on first loading."""
        if self.reloading is None:
            return net_pressure
        return net_pressure - (1 - self.reloading.share) * min(net_pressure, self.reloading.stress)


def ground_response(profile: GroundProfile, case: FootingCase, firm_depth: float | None = None) -> Response:
    """`firm_depth` (m) is the engineer's own depth of the firm ground under a thin layer."""
    footing, floor = case.footing, case.surroundings.floor
    basic = basic_settlement(profile, footing, 1.0, method_of(case).settlement_rule, case.alpha, floor)
    if firm_depth is None:
        thin, thickest = thin_layers(profile, case, basic.parts), thickest_layer(profile, case, basic.parts)
    else:
        given = given_layer(profile, case, firm_depth)
        thin, thickest = (given,) if given else (), None
    embedded = min(1.0, 2 * (footing.depth - floor) / footing.width)
    return Response(
        case=case,
        basic=basic,
        treatment=Treatment.USUAL if case.treats_soft_layers_apart else Treatment.NONE,
        firmest=firmest_below(profile, basic.parts),
        thin_layers=thin,
        thickest_layer=thickest,
        reloading=_reloading(basic, case.removed_stress(profile)) if floor else None,
        machine_factor=MACHINE_STIFFENING * (MACHINE_SURFACE_SHARE + (1 - MACHINE_SURFACE_SHARE) * embedded),
    )


def _reloading(basic: FootingSettlement, stress: float) -> Reloading:
    """α stays that of first loading."""
    reloaded = basic.on([part._replace(modulus=_reload_modulus(one)) for part, one in zip(basic.parts, basic.pieces)])
    share = min(1.0, reloaded.value / basic.value)
    return Reloading(stress, reloaded.spherical_modulus, reloaded.deviatoric_modulus, share)


def _reload_modulus(piece: Piece) -> float:
    """A substratum keeps the modulus that it was given."""
    result = piece.layer.result
    return (
        piece.layer.value if result is None else result.reload_modulus or piece.layer.value * reload_ratio(piece.soil)
    )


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
                "reload_modulus_assumed", "Where no reload loop was measured, D.60's usual ratio E_R/E_M stands in."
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
