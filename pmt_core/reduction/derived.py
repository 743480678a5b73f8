"""Calculating the values that follow from one test's result."""

from __future__ import annotations

from dataclasses import replace

from ..ground.rheology import FIXED_ALPHAS, table_alpha
from ..ground.strength import menard_friction_angle, undrained_strength
from ..model.derived import Derived
from ..model.flags import Flag
from ..model.result import Result
from ..model.soils import DEFAULT_SOIL, Soil
from ..notice import Notice
from ..units import MODULUS_PER_SHEAR_MODULUS
from . import correlations as c
from .setting import Setting

REAL_ANGLES = (15.0, 50.0)
ANGLE_DISAGREEMENT = 5.0


def derive(result: Result, setting: Setting) -> Derived:
    modulus = None if result.modulus_is_lower_bound else result.modulus
    net_limit = None if result.limit_is_lower_bound else result.net_limit_pressure
    ratio = modulus / net_limit if modulus and net_limit else None
    hint = c.soil_hint(ratio) if ratio else None
    alpha_soil = setting.soil or DEFAULT_SOIL
    alpha = setting.alpha or (table_alpha(alpha_soil, ratio) if ratio else FIXED_ALPHAS.get(alpha_soil))
    if Flag.LIMIT_BELOW_AT_REST in result.flags:
        # α is the table's greatest, as in the designs. The ratio itself would be that of a nominal p_L*.
        ratio = hint = None
    notices = []
    if result.limit_is_lower_bound or result.modulus_is_lower_bound:
        notices.append(Notice.note("derived_left_out", "Values that would rest on a lower bound are left out."))
    if setting.soil is None and ratio:
        notices.append(
            Notice.note(
                "soil_assumed",
                "No soil is logged here: α is that of {soil}, and strengths follow the soil hint.",
                soil=DEFAULT_SOIL,
            )
        )
    derived = Derived(
        k0=_k0(result, setting),
        shear_modulus=modulus / MODULUS_PER_SHEAR_MODULUS if modulus else None,
        modulus_ratio=ratio,
        alpha=alpha,
        young_modulus=modulus / alpha if modulus and alpha else None,
        soil_hint=hint,
        notices=tuple(notices),
    )
    if not net_limit:
        return derived
    return _with_strengths(derived, modulus, net_limit, result.at_rest_pressure, setting.soil, setting.soil or hint)


def _k0(result: Result, setting: Setting) -> float | None:
    """K0 = (σ_h0 − u)/(σ_v − u), from a measured σ_h0 only. FHWA-IP-89-008, eq. 5."""
    is_assumed = result.at_rest_pressure is None or abs(result.at_rest_pressure - setting.at_rest_pressure) < 1e-6
    measured = result.contact_pressure if is_assumed else result.at_rest_pressure
    water = setting.pore_pressure
    if measured is None or measured <= water or setting.total_stress <= water:
        return None
    return (measured - water) / (setting.total_stress - water)


def _with_strengths(
    derived: Derived,
    modulus: float | None,
    net_limit: float,
    at_rest: float | None,
    logged: Soil | None,
    soil: Soil | None,
) -> Derived:
    if at_rest is not None and at_rest > 1e-3:
        derived = replace(derived, strength_ratio=net_limit / at_rest)
        if modulus:
            alpha = c.baud_gambin_alpha(modulus, net_limit, at_rest)
            angle = c.friction_angle(net_limit, at_rest, alpha) if soil in (Soil.SAND, Soil.GRAVEL, Soil.SILT) else None
            if alpha <= 1 and (angle is None or REAL_ANGLES[0] <= angle <= REAL_ANGLES[1]):
                derived = replace(derived, baud_gambin_alpha=alpha, friction_angle=angle)
            else:
                notice = Notice.note("off_baud_gambin_chart", "The test lies off Baud and Gambin's chart.")
                derived = replace(derived, notices=(*derived.notices, notice))
    if derived.friction_angle and derived.friction_angle > menard_friction_angle(net_limit) + ANGLE_DISAGREEMENT:
        notice = Notice.note(
            "friction_angle_uncertain",
            "φ′ is uncertain: Ménard's older rule gives only {angle:.0f}°.",
            angle=menard_friction_angle(net_limit),
        )
        derived = replace(derived, notices=(*derived.notices, notice))
    if soil is None:
        return derived
    is_cohesive = soil in (Soil.CLAY, Soil.SILT, Soil.PEAT, Soil.MARL)
    is_self_bearing = c.is_self_bearing(logged, net_limit)
    settlement = c.yearly_settlement(1.0, net_limit, derived.alpha) if derived.alpha and logged else None
    return replace(
        derived,
        undrained_strength=undrained_strength(net_limit) if is_cohesive else None,
        undrained_strength_by_factor=c.undrained_strength_by_factor(net_limit) if is_cohesive else None,
        consistency=c.consistency(soil, net_limit),
        blow_count=c.blow_count(soil, net_limit),
        cone_resistance=c.fhwa_cone_resistance(soil, net_limit),
        menard_cone_resistance=c.menard_cone_resistance(soil, net_limit),
        is_self_bearing=is_self_bearing,
        yearly_settlement=None if is_self_bearing else settlement or None,
    )
