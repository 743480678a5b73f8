"""The warnings that put a laterally loaded pile's result in doubt."""

from __future__ import annotations

import math

from ...ground.slices import slices_between
from ...language import tr
from ...model.soils import Soil
from .cautions import LEAST_GOVERNING, governing_doubts
from .imai import ImaiGround, mean_specific_stiffness
from .linear import GUIDE_FACTOR
from .pile_checks import LEAST_CREEP_FACTOR
from .pile_result import Deflected, LateralResult

GOVERNING_LENGTHS = 2.0
"""The ground down to this many transfer lengths governs the deflection."""
BUCKLING_SHARE = 0.5


def doubts_of(result: LateralResult) -> list[str]:
    pile, profile = result.pile, result.ground.profile
    depth = min(pile.length, max(LEAST_GOVERNING, GOVERNING_LENGTHS * result.uniform.transfer_length))
    doubts = governing_doubts(profile, result.ground.measures, 0.0, depth)
    if any(one.logged_soil is Soil.PEAT for one in slices_between(profile, 0.0, depth)):
        doubts.append(tr("Peat carries part of the load. It creeps far more than these springs show."))
    if not pile.method.has_a_limit and result.rules is None:
        doubts.append(tr("These springs have no limit, and nothing shows that the ground can carry the load."))
    elif not pile.method.has_a_limit and pile.acting_moment and not pile.shear:
        doubts.append(tr("The ultimate load is a rule of thumb for a shear at the ground, and ignores the moment."))
    if result.deflected is None:
        return doubts
    if result.first_slip:
        doubts.append(
            tr(
                "The springs soften: at {share:.0f} % of the load the pile passes a peak of its resistance, and jumps. "
                "The results are those beyond that peak.",
                share=math.floor(100 * result.first_slip),
            )
        )
    if result.buckling_load and pile.axial_load > BUCKLING_SHARE * result.buckling_load:
        doubts.append(
            tr(
                "The axial load is over half the buckling load of a straight pile in elastic ground. A real pile, "
                "which is bowed, buckles sooner."
            )
        )
    if result.ground.imai:
        doubts += _of_imai(result, result.ground.imai)
    return doubts + _of_creep(result, result.deflected)


def _of_imai(result: LateralResult, imai: ImaiGround) -> list[str]:
    doubts, modulus = [], result.ground.profile.harmonic_modulus(0.0, result.uniform.depth).value
    if result.uniform.spring_constant > 2 * GUIDE_FACTOR * modulus:
        doubts.append(tr("Imai's spring is over twice Briaud's 2.3·EM here. Other methods give a greater deflection."))
    if mean_specific_stiffness(imai.tests, min(5 * result.pile.width, imai.depth)) < imai.mean_stiffness / 1.5:
        doubts.append(
            tr(
                "The ground within five widths of the surface is much softer than Imai's mean, so the deflection is "
                "underestimated. Average over a smaller depth, or choose another method."
            )
        )
    return doubts


def _of_creep(result: LateralResult, deflected: Deflected) -> list[str]:
    """A spring that stops at a p_f* of half p_L* or less meets the creep check however far it moves."""
    creep = deflected.creep
    if result.pile.is_accidental or creep is None or creep.factor < LEAST_CREEP_FACTOR or creep.first_yield is None:
        return []
    return [
        tr(
            "The pressure on the pile reaches pf* at {depth:.3g} m, so the ground creeps although the factor against "
            "creep is met.",
            depth=creep.first_yield,
        )
    ]
