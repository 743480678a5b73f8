"""NF P94-262: p-y curves from the modulus, the creep pressure and the limit pressure.

The standard was not to hand. Two public accounts agree on the slope, and the other rules were seen in one.
"""

from __future__ import annotations

from collections.abc import Callable

from ....ground.profile import GroundProfile
from ....ground.slices import Measure, Slice, slices_between
from ....language import localised, marked, tr
from ....notice import Notice
from ....quantities import lateral_piles as ql
from ...lateral_ground import FRICTIONAL, alpha_of, modulus_layer
from ..layers import PyLayer, bilinear_layer, near_surface, net_creep, with_alpha_step, with_creep_pressures
from ..method import CurveUse, NoteWriter, PileSprings
from ..options import Duration
from ..pile import LateralPile
from ..solution import PileSolution

REFERENCE_WIDTH = 0.6
"""B_0 (m)."""
SHAPE_FACTOR = 2.65
FRICTIONAL_CRITICAL_DEPTH, COHESIVE_CRITICAL_DEPTH = 4, 2
"""z_c, in widths of the pile."""
_CURVES = {
    Duration.SHORT: marked("Short-term load: the slope is K = K_f, up to P_max = B·p_f*."),
    Duration.LASTING: marked("Lasting load: the slope is K = K_f/2, up to P_max = B·p_f*."),
    Duration.ACCIDENTAL: marked(
        "Accidental load: the slope is K = K_f up to P_f = B·p_f*, then K_f/2 up to P_max = B·p_L*."
    ),
}


def nf_spring_constant(modulus: float, width: float, alpha: float) -> float:
    """The slope K_f (kPa) under a short-term load, from E_M (kPa) and B (m).

    K_f = 12·E_M/((4/3)(B0/B)(2.65·B/B0)^α + α), with B0 = 0.6 m, or B if that is less.
    """
    ratio = max(1.0, width / REFERENCE_WIDTH)
    return float(12 * modulus / (4 / 3 / ratio * (SHAPE_FACTOR * ratio) ** alpha + alpha))


def nf_layer(profile: GroundProfile, ground: Slice, pile: LateralPile, alpha: float) -> PyLayer:
    """The slope K_f, halved for a lasting load, holds up to B·p_f*. An accidental load goes on at K_f/2 to B·p_L*."""
    slope = nf_spring_constant(modulus_layer(profile, ground).value, pile.width, alpha)
    if pile.duration is Duration.ACCIDENTAL:
        layer = bilinear_layer(profile, ground, pile.width, slope, alpha)
    else:
        cap = pile.width * net_creep(profile, ground)
        layer = PyLayer.of(ground, [0, cap / slope * (2 if pile.duration is Duration.LASTING else 1)], [0, cap], alpha)
    return with_alpha_step(profile, layer, pile, nf_spring_constant)


def reduced_layers(
    profile: GroundProfile, pile: LateralPile, layer_of: Callable[[GroundProfile, Slice, LateralPile, float], PyLayer]
) -> tuple[tuple[PyLayer, ...], list[Notice]]:
    """The curves that `layer_of` gives from each α, with the whole curve reduced above the critical depth."""
    layers: list[PyLayer] = []
    notices: list[Notice] = []
    for ground in slices_between(profile, 0.0, pile.length):
        alpha, on_alpha = alpha_of(profile, ground, pile.alpha)
        usual = pile.width * (FRICTIONAL_CRITICAL_DEPTH if ground.soil in FRICTIONAL else COHESIVE_CRITICAL_DEPTH)
        depth = usual if pile.critical_depth is None else pile.critical_depth
        layers += near_surface(layer_of(profile, ground, pile, alpha), depth, pile.surface_factor)
        notices += on_alpha
    return tuple(layers), notices


def explain_reduction(note: NoteWriter, pile: LateralPile) -> None:
    note.formula(tr("Near the surface the whole curve is multiplied by ψ."))
    if pile.critical_depth is None:
        note.formula(
            tr(
                "The critical depth z_c is {frictional:g}·B in sand, gravel and fill, and {cohesive:g}·B in other "
                "ground.",
                frictional=FRICTIONAL_CRITICAL_DEPTH,
                cohesive=COHESIVE_CRITICAL_DEPTH,
            )
        )


class NfSprings(PileSprings):
    has_a_limit = True
    used_inputs = (ql.DURATION,)

    @classmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        profile, on_creep = with_creep_pressures(profile, pile.length)
        layers, notices = reduced_layers(profile, pile, nf_layer)
        return cls(pile, profile, tuple(Measure), layers, (*notices, *on_creep))

    @classmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        return CurveUse.NEVER

    @property
    def checks_creep(self) -> bool:
        return self.pile.duration is not Duration.ACCIDENTAL

    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        slope = f"K_f = 12·E_M/((4/3)(B_0/B)({SHAPE_FACTOR}·B/B_0)^α + α); B_0 = min(B; {REFERENCE_WIDTH} m)"
        note.formula(f"NF P94-262: {localised(slope)}.")
        note.formula(tr(_CURVES[self.pile.duration]))
        explain_reduction(note, self.pile)
        self.explain_layers(note)


SPRINGS = NfSprings
