"""Imai's method: one linear spring, which softens as the head deflects. Briaud, Smith and Meyer, §2.3.

Its rules are empirical, and hold in kg and cm only. The functions whose names end in `_cm` use those units.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...errors import CalculationError
from ...ground.old_warnings import depths_text
from ...ground.profile import GroundProfile, Layer
from ...language import tr
from ...units import POISSON_RATIO, PRESSURE
from .closed_forms import transfer_length
from .layers import USUAL_PROBE_DIAMETER, curve_of, own_depth, probe_radius
from .pile import LateralPile

CM = 0.01
KG_PER_CM2 = PRESSURE.factors["kg/cm²"]
GREATEST_STRAIN = 0.3


@dataclass(frozen=True)
class ImaiTest:
    """The elastic range of one test, in kg and cm."""

    layer: Layer
    rise: float
    start_radius: float
    end_radius: float

    @property
    def stiffness(self) -> float:
        return probe_stiffness_cm(self.rise, self.start_radius, self.end_radius)

    @property
    def specific_stiffness(self) -> float:
        return specific_stiffness_cm(self.rise, self.start_radius, self.end_radius)


@dataclass(frozen=True)
class ImaiGround:
    """The mean k0 over `depth` (m), and K0, in kg and cm."""

    tests: tuple[ImaiTest, ...]
    depth: float
    mean_stiffness: float
    basic_stiffness: float

    def design_stiffness(self, deflection: float) -> float:
        """K = K0/√y (kg/cm³), from y in m. Eq. 33."""
        return self.basic_stiffness / math.sqrt(deflection / CM)

    def spring_constant(self, width: float, deflection: float) -> float:
        """K·B in kPa."""
        return self.design_stiffness(deflection) * width / CM * KG_PER_CM2


def probe_stiffness_cm(rise: float, start_radius: float, end_radius: float) -> float:
    """k_m = Δp/Δr. Eq. 27."""
    return rise / (end_radius - start_radius)


def specific_stiffness_cm(rise: float, start_radius: float, end_radius: float) -> float:
    """k0 = (π/2)(2·r0(r_m − r0)²)^¼·k_m, with r_m midway. Eq. 28 and 29."""
    size = (2 * start_radius * ((end_radius - start_radius) / 2) ** 2) ** 0.25
    return float(math.pi / 2 * size * probe_stiffness_cm(rise, start_radius, end_radius))


def basic_stiffness_cm(mean_specific_stiffness: float, width: float) -> float:
    """K0 = k0/B^¼. Eq. 32."""
    return float(mean_specific_stiffness / width**0.25)


def imai_shear(stiffness: float, spring_constant: float, deflection: float, height: float, fixity: float) -> float:
    """H = 12·EI·β³·y/((4 − 3f)(1 + βh)³ + 2), with β = (K·B/4EI)^¼, for a long pile, in any units. Eq. 34 and 35."""
    beta = 1 / transfer_length(stiffness, spring_constant)
    return 12 * stiffness * beta**3 * deflection / ((4 - 3 * fixity) * (1 + beta * height) ** 3 + 2)


def mean_specific_stiffness(tests: tuple[ImaiTest, ...], depth: float) -> float:
    """By thickness. Eq. 30."""
    return sum(max(0.0, min(depth, one.layer.base) - one.layer.top) * one.specific_stiffness for one in tests) / depth


def imai_ground(profile: GroundProfile, pile: LateralPile) -> tuple[ImaiGround, list[str]]:
    """k0 is averaged to 1.5 times the depth of zero moment (§3.4.3), taken as π/β at a deflection of 1 cm."""
    layers = profile.harmonic_modulus(0.0, pile.length).layers
    tests = tuple(_test(profile, layer, pile) for layer in layers)

    def over(depth: float) -> ImaiGround:
        mean = mean_specific_stiffness(tests, depth)
        used = tuple(one for one in tests if one.layer.top < depth)
        return ImaiGround(used, depth, mean, basic_stiffness_cm(mean, pile.width / CM))

    def reach(depth: float) -> float:
        return 1.5 * math.pi * transfer_length(pile.ground_stiffness, over(depth).spring_constant(pile.width, CM))

    ground = over(min(pile.averaging_depth, pile.length) if pile.averaging_depth else own_depth(reach, pile.length))
    curves = {one.layer.test_depth or 0.0: curve_of(profile, one.layer) for one in ground.tests}
    warnings = []
    if bare := [depth for depth, curve in curves.items() if not (curve and curve.elastic)]:
        warnings.append(
            tr("No curve at {depths}: the elastic range is rebuilt from EM and pf*.", depths=depths_text(bare))
        )
    if any(probe_radius(pile, curve) is None for curve in curves.values()):
        warnings.append(
            tr("The probe's diameter is not known: {size:g} mm is assumed.", size=1000 * USUAL_PROBE_DIAMETER)
        )
    return ground, warnings


def _test(profile: GroundProfile, layer: Layer, pile: LateralPile) -> ImaiTest:
    curve = curve_of(profile, layer)
    radius = (probe_radius(pile, curve) or USUAL_PROBE_DIAMETER / 2) / CM
    if curve and (part := curve.elastic):
        return ImaiTest(layer, part.rise / KG_PER_CM2, radius * part.start_radius, radius * part.end_radius)
    rise = layer.result.net_creep_pressure if layer.result else None
    if not rise:
        raise CalculationError(
            tr(
                "The test at {depths} has no curve and no pressures, one of which Imai's method needs.",
                depths=depths_text([layer.test_depth or layer.top]),
            )
        )
    strain = min(GREATEST_STRAIN, (1 + POISSON_RATIO) * rise / layer.value)
    rise = strain * layer.value / (1 + POISSON_RATIO)
    return ImaiTest(layer, rise / KG_PER_CM2, radius, radius * (1 + strain / 2) / (1 - strain / 2))
