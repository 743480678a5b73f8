"""P-y curves from each test's whole curve. Briaud, Smith and Meyer, §2.1; their equation numbers are used."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...errors import CalculationError
from ...ground.old_warnings import depths_text
from ...ground.profile import GroundProfile
from ...ground.slices import Slice, slice_at, slices_between
from ...language import tr
from ...model.expansion import Branch, ExpansionCurve
from ...model.site import Array
from .french import menard_layer
from .layers import (
    FRICTIONAL,
    USUAL_PROBE_DIAMETER,
    Origin,
    PyLayer,
    curve_of,
    mean_limit,
    near_surface,
    own_depth,
    probe_radius,
    rheology_of,
    tested,
)
from .pile import LateralPile

BASE_SLIP = 0.0025
"""The movement (m) that mobilises all the shear under the base."""
STUBBY = 3.0
"""Under this many widths long, a pile has shear on its base. FHWA §9.4."""
WIDEST_TESTED = 1.37
"""Of the piles on which the method was tried (m). FHWA §9.5."""


@dataclass(frozen=True)
class CriticalDepth:
    """The first two are None where the engineer gave the depth."""

    mean_limit: float | None
    relative_rigidity: float | None
    depth: float


def relative_rigidity(stiffness: float, width: float, net_limit_pressure: float) -> float:
    """RR = (EI/p_L*)^¼/B. Eq. 5."""
    return float((stiffness / net_limit_pressure) ** 0.25 / width)


def critical_depth(stiffness: float, width: float, net_limit_pressure: float) -> float:
    """Depth (m) above which the surface weakens the front resistance: (π/4)(RR − 5)·B, and B at least. Eq. 4."""
    return width * max(1.0, math.pi / 4 * (relative_rigidity(stiffness, width, net_limit_pressure) - 5))


def shape_factors(is_square: bool) -> tuple[float, float]:
    """SQ for the front and SF for the sides."""
    return (1.0, 2.0) if is_square else (0.8, 1.0)


def shear_stress(branch: Branch) -> Array:
    """τ = X(1 + X)·Δp*/ΔX (kPa), on the chord between each point's neighbours. Eq. 8 and 9.

    The slope is kept between zero and the secant p*/X, which only noise or a curve that stiffens can exceed.
    """
    x, p = branch.volume_strain, branch.pressure
    points = np.arange(len(x))
    before, after = np.maximum(points - 1, 0), np.minimum(points + 1, len(x) - 1)
    return np.asarray((1 + x) * np.clip(x * (p[after] - p[before]) / (x[after] - x[before]), 0.0, p))


def front_and_friction(
    front: Branch, side: Branch, width: float, is_square: bool, probe_factor: float = 1.0
) -> tuple[Array, Array, Array]:
    """y = X·R/2 (m), Q = p*·SQ·B/χ and F = τ·SF·B/χ (kN/m). A branch stays flat after its end. Eq. 2, 7 and 10."""
    front_shape, side_shape = shape_factors(is_square)
    x = np.union1d(front.volume_strain, side.volume_strain)
    pressure = np.interp(x, front.volume_strain, front.pressure)
    stress = np.interp(x, side.volume_strain, shear_stress(side))
    return x * width / 4, pressure * front_shape * width / probe_factor, stress * side_shape * width / probe_factor


def subgrade_modulus(slope: float, width: float, is_square: bool, psi: float = 1.0, chi: float = 1.0) -> float:
    """k = (p*/X)(2/R)(ψ·SQ + SF)/χ (kPa/m), from the slope p*/X (kPa) of a branch's straight part. Eq. 15 and 16."""
    front_shape, side_shape = shape_factors(is_square)
    return slope * 4 / width * (psi * front_shape + side_shape) / chi


def critical_depth_in(profile: GroundProfile, pile: LateralPile) -> CriticalDepth:
    """On the mean p_L* within that depth, as FHWA §9.6 has it."""
    if pile.critical_depth is not None:
        return CriticalDepth(None, None, pile.critical_depth)
    stiffness, width = pile.ground_stiffness, pile.width
    depth = own_depth(lambda z: critical_depth(stiffness, width, mean_limit(profile, z)), pile.length)
    mean = mean_limit(profile, depth)
    return CriticalDepth(mean, relative_rigidity(stiffness, width, mean), critical_depth(stiffness, width, mean))


def is_shallow(profile: GroundProfile, ground: Slice, pile: LateralPile) -> bool:
    """Above the probe's critical depth: 30 of its radii in cohesive ground, and 60 in frictional. §2.1.3.4."""
    test = tested(profile, ground)
    radius = probe_radius(pile, curve_of(profile, test)) or USUAL_PROBE_DIAMETER / 2
    return test.test_depth is not None and test.test_depth < radius * (60 if ground.soil in FRICTIONAL else 30)


def probe_factor(profile: GroundProfile, ground: Slice, pile: LateralPile) -> float:
    return pile.probe_factor if pile.probe_factor and is_shallow(profile, ground, pile) else 1.0


def probe_warnings(profile: GroundProfile, layers: list[PyLayer], pile: LateralPile) -> list[str]:
    shallow = {one.test_depth or 0.0 for one in layers if one.probe_factor and is_shallow(profile, one.ground, pile)}
    if pile.probe_factor or not shallow:
        return []
    return [
        tr(
            "At {depths} the test is above the probe's critical depth. χ = 1 stands in for its chart, which is safe.",
            depths=depths_text(shallow),
        )
    ]


def briaud_layers(profile: GroundProfile, pile: LateralPile, depth: float) -> tuple[list[PyLayer], list[str]]:
    """Each test's curve stands for the same ground as its modulus. `depth` is the pile's critical depth."""
    layers: list[PyLayer] = []
    warnings: list[str] = []
    for ground in slices_between(profile, 0.0, pile.length):
        if curve := curve_of(profile, tested(profile, ground)):
            layer = _measured(ground, curve, pile, probe_factor(profile, ground, pile))
        else:
            rheology = rheology_of(profile, ground, pile.alpha)
            layer = menard_layer(profile, ground, pile, rheology.alpha)
            warnings += rheology.warnings
        layers += near_surface(layer, depth, pile.surface_factor)
    if all(layer.origin is Origin.VALUES for layer in layers):
        raise CalculationError(
            tr(
                "No test of boring {name} along the pile has a curve, which Briaud, Smith and Meyer's method needs. "
                "Import the readings, or choose another method.",
                name=profile.boring.name,
            )
        )
    if bare := {layer.test_depth or 0.0 for layer in layers if layer.origin is Origin.VALUES}:
        warnings.append(
            tr(
                "No curve at {depths}: Ménard's bilinear rule on that test's values stands in.",
                depths=depths_text(bare),
            )
        )
    if plain := {layer.test_depth or 0.0 for layer in layers if layer.origin is Origin.FIRST_LOADING}:
        warnings.append(no_loop_warning(plain))
    if pile.width > WIDEST_TESTED:
        warnings.append(tr("The method was tried on piles up to {width:g} m wide only.", width=WIDEST_TESTED))
    return layers, warnings + probe_warnings(profile, layers, pile)


def no_loop_warning(depths: set[float]) -> str:
    return tr("No reload loop at {depths}: the first loading, which is softer, stands in.", depths=depths_text(depths))


def base_strength(profile: GroundProfile, pile: LateralPile, transfer_length: float) -> tuple[float | None, list[str]]:
    """The shear strength (kPa) under a rigid or stubby pile: the least τ late in that ground's curve. §2.1.3.10."""
    if pile.base_strength is not None:
        return pile.base_strength, []
    if pile.length > transfer_length and pile.length >= STUBBY * pile.width:
        return None, []
    if pile.axial_load < 0:
        return None, [tr("The pile is in tension, so the shear under the base is left out.")]
    ground = slice_at(profile, pile.length)
    if (curve := curve_of(profile, tested(profile, ground))) is None:
        return None, [tr("The test at the tip has no curve, so the shear under the base is left out.")]
    layer = _measured(ground, curve, pile, probe_factor(profile, ground, pile))
    strength = float(layer.friction[layer.y >= layer.y[-1] / 2].min()) / (shape_factors(pile.is_square)[1] * pile.width)
    warning = tr(
        "The pile is rigid or stubby, so shear under its base is counted: {strength:.0f} kPa, from the test at "
        "{depths}. It needs a clean base.",
        strength=strength,
        depths=depths_text([layer.test_depth or pile.length]),
    )
    return strength, [warning]


def branches_for(curve: ExpansionCurve, displaces: bool) -> tuple[Branch, Branch]:
    """That of the front resistance, and that of the friction. §2.1.3.3."""
    side = curve.reloading or curve.loading
    return side if displaces else curve.loading, side


def _measured(ground: Slice, curve: ExpansionCurve, pile: LateralPile, chi: float) -> PyLayer:
    origin = Origin.RELOADING if pile.displaces else Origin.BOTH_BRANCHES
    parts = front_and_friction(*branches_for(curve, pile.displaces), pile.width, pile.is_square, chi)
    return PyLayer(
        ground.top, ground.base, ground, *parts, origin if curve.reloading else Origin.FIRST_LOADING, probe_factor=chi
    )
