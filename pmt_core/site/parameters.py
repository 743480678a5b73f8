"""The values of tests and of formations that can be mapped, and which way a mapped value is weak."""

from __future__ import annotations

from dataclasses import dataclass

from ..language import marked
from ..model.result_columns import DECLARATIONS, DERIVED
from ..quantities import FORMATION_BASE_LEVEL, FORMATION_TOP_LEVEL, OWN_SETTLEMENT, Quantity
from ..quantities.formations import FORMATION_BASE, FORMATION_THICKNESS, FORMATION_TOP


@dataclass(frozen=True)
class Parameter:
    attribute: str
    is_modulus: bool = False

    @property
    def quantity(self) -> Quantity:
        return DECLARATIONS[self.attribute].quantity

    @property
    def doubts(self) -> tuple[str, ...]:
        """The values whose flags bear on it."""
        return DECLARATIONS[self.attribute].doubts

    @property
    def is_derived(self) -> bool:
        return self.attribute in DERIVED


@dataclass(frozen=True)
class FormationParameter:
    attribute: str
    """Of a formation's extent in a boring."""
    quantity: Quantity
    is_level: bool = False


@dataclass(frozen=True)
class OwnWeightParameter:
    quantity: Quantity
    is_whole_boring: bool


# Users' models store the index, so this only grows at its end.
PARAMETERS: tuple[Parameter | FormationParameter | OwnWeightParameter, ...] = (
    Parameter("modulus", is_modulus=True),
    Parameter("net_limit_pressure"),
    Parameter("limit_pressure"),
    Parameter("net_creep_pressure"),
    Parameter("creep_pressure"),
    Parameter("reload_modulus", is_modulus=True),
    Parameter("unload_modulus", is_modulus=True),
    Parameter("at_rest_pressure"),
    Parameter("modulus_ratio"),
    Parameter("alpha"),
    Parameter("young_modulus", is_modulus=True),
    Parameter("shear_modulus", is_modulus=True),
    Parameter("undrained_strength"),
    Parameter("friction_angle"),
    Parameter("creep_exponent"),
    FormationParameter("top", FORMATION_TOP),
    FormationParameter("top", FORMATION_TOP_LEVEL, is_level=True),
    FormationParameter("base", FORMATION_BASE),
    FormationParameter("base", FORMATION_BASE_LEVEL, is_level=True),
    FormationParameter("thickness", FORMATION_THICKNESS),
    OwnWeightParameter(OWN_SETTLEMENT, is_whole_boring=True),
    OwnWeightParameter(
        OWN_SETTLEMENT.relabelled(marked("A year's settlement under own weight, between the two depths")),
        is_whole_boring=False,
    ),
)

_HIGH_ON_WEAK_GROUND = (
    *("ws_mm", "strong_depth_m", "settlement_mm", "settlement_life_mm", "deflection_mm"),
    *("width_m", "length_m", "pile_length_m", "safe_length_m", "own_settlement_mm"),
)
_LOW_ON_WEAK_GROUND = (
    *("em_mpa", "er_mpa", "eu_mpa", "young_mpa", "shear_mpa", "pl_mpa", "pl_net_mpa", "pf_mpa", "pf_net_mpa"),
    *("pl_net_min_mpa", "em_min_mpa", "pl_net_geometric_mpa", "em_harmonic_mpa", "pl_net_gain", "em_gain"),
    *("su_kpa", "phi_deg", "strong_level_m", "tip_level_m"),
    *("ple_kpa", "ec_mpa", "ed_mpa", "ks_mpa_per_m", "ks_machine_mpa_per_m", "load_allow_kn", "soft_layer_safety"),
    *("q_net_kpa", "q_allow_kpa", "q_bearing_kpa", "q_settlement_kpa", "q_edge_kpa", "q_peak_net_kpa"),
    *("qb_kpa", "rb_kn", "rs_kn", "rd_kn", "creep_load_kn", "axial_stiffness_kn_per_mm"),
    *("rc_kn", "rc_uls_kn", "rc_accidental_kn", "rc_sls_kn", "rc_permanent_kn"),
    *("rt_kn", "rt_uls_kn", "rt_accidental_kn", "rt_sls_kn", "rt_permanent_kn"),
    *("ultimate_shear_kn", "creep_factor", "buckling_kn"),
)
HIGH_IS_WEAK = {**dict.fromkeys(_HIGH_ON_WEAK_GROUND, True), **dict.fromkeys(_LOW_ON_WEAK_GROUND, False)}
"""Whether weak ground has high values, for each output field that says how good the ground is."""
