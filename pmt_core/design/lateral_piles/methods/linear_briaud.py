"""Linear springs from the straight part of each test's curve. Briaud, Smith and Meyer, §2.2.1."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....ground.layered import LayeredProfile
from ....ground.profile import GroundProfile
from ....ground.slices import Measure, Slice, slices_between
from ....notice import Notice
from ....quantities import lateral_piles as ql
from ....units import MODULUS_PER_SHEAR_MODULUS
from ...lateral_ground import modulus_layer
from ..layers import (
    BSM,
    CurveSource,
    PyLayer,
    curve_of,
    depths_of_tests,
    near_surface,
    no_curves_notice,
    reload_loop_notices,
    surface_notices,
)
from ..method import CurveUse, NoteWriter, PileSprings
from ..pile import LateralPile
from ..solution import PileSolution
from .briaud import CriticalDepth, critical_depth_in, probe_factor, probe_notices, shape_and_depth_steps, shape_factors
from .linear import LinearSprings


def subgrade_modulus(slope: float, width: float, is_square: bool, psi: float = 1.0, chi: float = 1.0) -> float:
    """k = (p*/X)(2/R)(ψ·SQ + SF)/χ (kPa/m), from the slope p*/X (kPa) of a branch's straight part. Eq. 15 and 16."""
    front_shape, side_shape = shape_factors(is_square)
    return slope * 4 / width * (psi * front_shape + side_shape) / chi


@dataclass(frozen=True)
class SimplifiedBriaudSprings(LinearSprings):
    critical_depth: CriticalDepth

    used_inputs = (ql.SPRING_RULE, ql.IS_SQUARE, ql.DISPLACES, ql.PROBE_FACTOR, ql.PROBE_DIAMETER)

    @classmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        critical = critical_depth_in(profile, pile)
        layers: list[PyLayer] = []
        for ground in slices_between(profile, 0.0, pile.length):
            layers += near_surface(_briaud_layer(profile, ground, pile), critical.depth, pile.surface_factor)
        notices = surface_notices(pile, layers)
        if isinstance(profile, LayeredProfile):
            notices.append(no_curves_notice())
        elif bare := depths_of_tests(one for one in layers if one.source is CurveSource.VALUES):
            notices.append(
                Notice.note("curve_missing", "No curve at {depths}: its slope is taken from the modulus.", depths=bare)
            )
        if pile.displaces:
            notices += reload_loop_notices(filter(_lacks_reloading, layers))
        notices += probe_notices(profile, layers, pile)
        return cls(pile, profile, (Measure.MODULUS, Measure.LIMIT), tuple(layers), tuple(notices), critical)

    @classmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        return CurveUse.WHERE_PRESENT

    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        note.formula(f"P = K·y, K = k·B = 4·(p*/X)(ψ·SQ + SF)/χ ({BSM}, §2.2.1).")
        note.steps(shape_and_depth_steps(self.pile, self.critical_depth))
        self.explain_layers(note, (ql.CURVE_TAKEN, [one.source for one in self.layers]))


SPRINGS = SimplifiedBriaudSprings


def _briaud_layer(profile: GroundProfile, ground: Slice, pile: LateralPile) -> PyLayer:
    test, chi = modulus_layer(profile, ground), probe_factor(profile, ground, pile)
    if curve := curve_of(profile, test):
        branch = (pile.displaces and curve.reloading) or curve.loading
        slope = branch.stiffness or float(branch.pressure[1] / branch.volume_strain[1])
        source = CurveSource.FIRST_LOADING if branch is curve.loading else CurveSource.RELOADING
    else:
        modulus = (pile.displaces and ground.reload_modulus) or test.value
        slope, source = modulus / MODULUS_PER_SHEAR_MODULUS, CurveSource.VALUES
    y = np.array([0, pile.width])
    friction, whole = (y * pile.width * subgrade_modulus(slope, pile.width, pile.is_square, psi, chi) for psi in (0, 1))
    return PyLayer(
        ground.top, ground.base, ground, y, whole - friction, friction, source, probe_factor=chi, branch_slope=slope
    )


def _lacks_reloading(layer: PyLayer) -> bool:
    return layer.source is CurveSource.FIRST_LOADING or (
        layer.source is CurveSource.VALUES and not layer.ground.reload_modulus
    )
