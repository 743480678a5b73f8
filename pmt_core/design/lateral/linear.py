"""Linear springs, layer by layer."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...ground.old_warnings import depths_text
from ...ground.profile import GroundProfile
from ...ground.slices import Slice, slices_between
from ...language import tr
from ...units import MODULUS_PER_SHEAR_MODULUS
from .briaud import no_loop_warning, probe_factor, probe_warnings, subgrade_modulus
from .french import menard_subgrade_modulus
from .layers import Origin, PyLayer, curve_of, near_surface, rheology_of, tested
from .pile import LateralPile
from .terms import SpringRule

GUIDE_FACTOR = 2.3
FHWA_DEFLECTION = 0.0127
"""FHWA's constant matches load tests at this deflection (m), and is too stiff beyond it. FHWA §9.2."""
GREATEST_SHARE = 0.02
"""A linear spring suits deflections up to this share of the width. Briaud, Smith and Meyer, §2.2.1."""


def fhwa_spring_constant(modulus: float, reload_modulus: float, displaces: bool) -> float:
    """K = E_0 + E_R, or 2·E_R for a full-displacement pile. FHWA eq. 88 and 89."""
    return reload_modulus + (reload_modulus if displaces else modulus)


def straight_layer(ground: Slice, width: float, spring_constant: float, origin: Origin = Origin.VALUES) -> PyLayer:
    """It is drawn to one width, beyond which no deflection is given."""
    return replace(PyLayer.of(ground, [0, width], [0, spring_constant * width]), origin=origin)


def linear_layers(profile: GroundProfile, pile: LateralPile, critical_depth: float) -> tuple[list[PyLayer], list[str]]:
    layers, width = [], pile.width
    warnings: list[str] = []
    for ground in slices_between(profile, 0.0, pile.length):
        if pile.spring_constant:
            layers.append(straight_layer(ground, width, pile.spring_constant, Origin.GIVEN))
            continue
        test = tested(profile, ground)
        if pile.spring_rule is SpringRule.BRIAUD:
            layers += near_surface(_briaud_layer(profile, ground, pile), critical_depth, pile.surface_factor)
        elif pile.spring_rule is SpringRule.GUIDE:
            layers.append(straight_layer(ground, width, GUIDE_FACTOR * test.value))
        elif pile.spring_rule is SpringRule.MENARD:
            rheology = rheology_of(profile, ground, pile.alpha)
            constant = width * menard_subgrade_modulus(test.value, width, rheology.alpha)
            layers.append(replace(straight_layer(ground, width, constant), alpha=rheology.alpha))
            warnings += rheology.warnings
        else:
            constant = fhwa_spring_constant(test.value, ground.reload_modulus or test.value, pile.displaces)
            layers.append(straight_layer(ground, width, constant))
    return layers, warnings + _missing(layers, pile) + probe_warnings(profile, layers, pile)


def range_warnings(pile: LateralPile, deflection: float) -> list[str]:
    greatest = FHWA_DEFLECTION if pile.linear_rule is SpringRule.FHWA else GREATEST_SHARE * pile.width
    if abs(deflection) <= greatest:
        return []
    return [
        tr(
            "Beyond {most:.3g} mm at the ground, linear springs are likely to underestimate the deflection.",
            most=1000 * greatest,
        )
    ]


def _briaud_layer(profile: GroundProfile, ground: Slice, pile: LateralPile) -> PyLayer:
    test, chi = tested(profile, ground), probe_factor(profile, ground, pile)
    if curve := curve_of(profile, test):
        branch = (pile.displaces and curve.reloading) or curve.loading
        slope = branch.stiffness or float(branch.pressure[1] / branch.volume_strain[1])
        origin = Origin.FIRST_LOADING if branch is curve.loading else Origin.RELOADING
    else:
        modulus = (pile.displaces and ground.reload_modulus) or test.value
        slope, origin = modulus / MODULUS_PER_SHEAR_MODULUS, Origin.VALUES
    y = np.array([0, pile.width])
    friction, whole = (y * pile.width * subgrade_modulus(slope, pile.width, pile.is_square, psi, chi) for psi in (0, 1))
    return PyLayer(
        ground.top, ground.base, ground, y, whole - friction, friction, origin, probe_factor=chi, branch_slope=slope
    )


def _missing(layers: list[PyLayer], pile: LateralPile) -> list[str]:
    warnings = []
    if pile.uses_briaud and (bare := {one.test_depth or 0.0 for one in layers if one.origin is Origin.VALUES}):
        warnings.append(tr("No curve at {depths}: its slope is taken from the modulus.", depths=depths_text(bare)))
    if pile.linear_rule is SpringRule.FHWA or (pile.uses_briaud and pile.displaces):
        plain = [one for one in layers if one.origin is Origin.FIRST_LOADING or not one.ground.reload_modulus]
        if depths := {one.test_depth or 0.0 for one in plain if one.origin is not Origin.RELOADING}:
            warnings.append(no_loop_warning(depths))
    return warnings
