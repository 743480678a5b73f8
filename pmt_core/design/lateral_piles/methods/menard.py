"""Ménard's bilinear p-y curve, as Briaud, Smith and Meyer give it in §1.2 and §2.2.8.

The reduction near the surface of NF P94-262 stands in for Ménard's chart.
"""

from __future__ import annotations

from ....ground.profile import GroundProfile
from ....ground.slices import Measure, Slice
from ....language import localised, tr
from ...lateral_ground import modulus_layer
from ..layers import BSM, PyLayer, bilinear_layer, surface_notices, with_alpha_step, with_creep_pressures
from ..method import CurveUse, NoteWriter, PileSprings
from ..pile import LateralPile
from ..solution import PileSolution
from .nf_p94_262 import explain_reduction, reduced_layers

REFERENCE_RADIUS = 0.3
"""R_0 (m)."""
SHAPE_FACTOR = 2.65
POISSON_FACTOR = 1.33
"""1 + ν."""


def menard_subgrade_modulus(modulus: float, width: float, alpha: float) -> float:
    """The subgrade modulus k (kPa/m), from E_M (kPa) and B (m). Ménard and Gambin, in that report's eq. 24 and 25.

    1/k = (1.33/3E)·R0(2.65·R/R0)^α + α·R/3E, with R0 = 0.3 m, or R if that is less.
    """
    radius = width / 2
    reference = min(radius, REFERENCE_RADIUS)
    return float(
        3 * modulus / (POISSON_FACTOR * reference * (SHAPE_FACTOR * radius / reference) ** alpha + alpha * radius)
    )


def slope_formula() -> str:
    flexibility = f"({POISSON_FACTOR}/3E_M)·R_0·({SHAPE_FACTOR}·R/R_0)^α + α·R/3E_M"
    return localised(f"K = k·B; 1/k = {flexibility}; R = B/2; R_0 = min(R; {REFERENCE_RADIUS} m)")


def menard_layer(profile: GroundProfile, ground: Slice, pile: LateralPile, alpha: float) -> PyLayer:
    """The slope is k·B up to B·p_f*, and half that up to B·p_L*. Briaud, Smith and Meyer, §1.2, method 1."""
    slope = pile.width * menard_subgrade_modulus(modulus_layer(profile, ground).value, pile.width, alpha)
    layer = bilinear_layer(profile, ground, pile.width, slope, alpha)
    return with_alpha_step(profile, layer, pile, menard_subgrade_modulus)


def explain_menard_curve(note: NoteWriter) -> None:
    note.formula(tr("Ménard's rule: the slope is K up to P_f = B·p_f*, then K/2 up to P_max = B·p_L*."))
    note.formula(f"{slope_formula()} ({BSM}, §1.2, §2.2.8).")


class MenardSprings(PileSprings):
    has_a_limit = True
    used_inputs = ()

    @classmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        profile, on_creep = with_creep_pressures(profile, pile.length)
        layers, notices = reduced_layers(profile, pile, menard_layer)
        return cls(pile, profile, tuple(Measure), layers, (*surface_notices(pile, layers), *notices, *on_creep))

    @classmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        return CurveUse.NEVER

    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        explain_menard_curve(note)
        explain_reduction(note, self.pile)
        self.explain_layers(note)


SPRINGS = MenardSprings
