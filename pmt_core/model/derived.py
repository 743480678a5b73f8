"""The values that follow from a test's result, each declared once. `reduction.derived` calculates them."""

from __future__ import annotations

from dataclasses import dataclass

from .. import quantities as q
from ..notice import Notice, WithNotices
from .flags import LIMIT, MODULUS
from .result import declared
from .soils import Soil


@dataclass(frozen=True)
class Derived(WithNotices):
    """Moduli and pressures are in kPa. A value is None where it does not apply, or would rest on a lower bound."""

    modulus_ratio: float | None = declared(q.MODULUS_RATIO, MODULUS, LIMIT)
    strength_ratio: float | None = declared(q.STRENGTH_RATIO, LIMIT)
    k0: float | None = declared(q.K0)
    alpha: float | None = declared(q.ALPHA, MODULUS, LIMIT)
    baud_gambin_alpha: float | None = declared(q.BAUD_GAMBIN_ALPHA, MODULUS, LIMIT)
    young_modulus: float | None = declared(q.YOUNG_MODULUS, MODULUS, LIMIT)
    shear_modulus: float | None = declared(q.SHEAR_MODULUS, MODULUS)
    undrained_strength: float | None = declared(q.UNDRAINED_STRENGTH, LIMIT)
    undrained_strength_by_factor: float | None = declared(q.UNDRAINED_STRENGTH_BY_FACTOR, LIMIT)
    friction_angle: float | None = declared(q.FRICTION_ANGLE, MODULUS, LIMIT)
    consistency: str | None = declared(q.CONSISTENCY, LIMIT)
    soil_hint: Soil | None = declared(q.SOIL_HINT, MODULUS, LIMIT)
    blow_count: float | None = declared(q.BLOW_COUNT, LIMIT)
    cone_resistance: float | None = declared(q.CONE_RESISTANCE, LIMIT)
    menard_cone_resistance: float | None = declared(q.MENARD_CONE_RESISTANCE, LIMIT)
    is_self_bearing: bool | None = declared(q.IS_SELF_BEARING, LIMIT)
    yearly_settlement: float | None = declared(q.YEARLY_SETTLEMENT, MODULUS, LIMIT)
    """Per metre of thickness."""
    notices: tuple[Notice, ...] = ()
