"""The values of a test that can be averaged over a range of depths."""

from __future__ import annotations

from dataclasses import dataclass

from .. import quantities as q
from ..flags import CREEP, LIMIT, LOOPS, MODULUS
from ..quantities import Quantity
from ..result_columns import DERIVED, DETAILS, MAIN


@dataclass(frozen=True)
class Parameter:
    attribute: str
    doubts: tuple[str, ...]
    """The values whose flags bear on it."""
    is_modulus: bool = False

    @property
    def quantity(self) -> Quantity:
        return {**MAIN, **DETAILS, **DERIVED}[self.attribute]

    @property
    def is_derived(self) -> bool:
        return self.attribute in DERIVED


# Users' models store the index, so this only grows at its end.
PARAMETERS = (
    Parameter("modulus", (MODULUS,), is_modulus=True),
    Parameter("net_limit_pressure", (LIMIT,)),
    Parameter("limit_pressure", (LIMIT,)),
    Parameter("net_creep_pressure", (CREEP,)),
    Parameter("creep_pressure", (CREEP,)),
    Parameter("reload_modulus", (LOOPS,), is_modulus=True),
    Parameter("unload_modulus", (LOOPS,), is_modulus=True),
    Parameter("at_rest_pressure", ()),
    Parameter("modulus_ratio", (MODULUS, LIMIT)),
    Parameter("alpha", (MODULUS, LIMIT)),
    Parameter("young_modulus", (MODULUS, LIMIT), is_modulus=True),
    Parameter("shear_modulus", (MODULUS,), is_modulus=True),
    Parameter("undrained_strength", (LIMIT,)),
    Parameter("friction_angle", (MODULUS, LIMIT)),
    Parameter("creep_exponent", (CREEP,)),
)

HIGH_IS_WEAK = {
    **{quantity.field: True for quantity in (q.SPECIFIC_SETTLEMENT, q.STRONG_DEPTH, q.SETTLEMENT)},
    **{
        quantity.field: False
        for quantity in (
            *(q.MODULUS, q.RELOAD_MODULUS, q.UNLOAD_MODULUS, q.YOUNG_MODULUS, q.SHEAR_MODULUS, q.STRONG_LEVEL),
            *(q.LIMIT_PRESSURE, q.NET_LIMIT_PRESSURE, q.CREEP_PRESSURE, q.NET_CREEP_PRESSURE),
            *(q.UNDRAINED_STRENGTH, q.FRICTION_ANGLE, q.TIP_LEVEL),
        )
    },
    **dict.fromkeys(("width_m", "length_m", "settlement_life_mm", "deflection_mm"), True),
    **dict.fromkeys(("ple_kpa", "q_net_kpa", "q_allow_kpa", "q_bearing_kpa", "q_settlement_kpa", "q_edge_kpa"), False),
    **dict.fromkeys(("load_allow_kn", "ks_mpa_per_m", "rb_kn", "rs_kn"), False),
}
"""For each field that says how good the ground is."""
