"""What AGS headings hold. The reader and the writer both follow these."""

from __future__ import annotations

from dataclasses import dataclass

from ...model.enumerations import LimitMethod
from ..tables.records.borings import LOCAL

GRIDS = {"OSGB": "EPSG:27700", "ITM": "EPSG:2157", "OSI": "EPSG:29903", "LOCAL": LOCAL}
METHOD_CODES = {
    LimitMethod.MEASURED: "PLM",
    LimitMethod.RECIPROCAL: "PLMR",
    LimitMethod.DOUBLE_HYPERBOLA: "PLMDH",
    LimitMethod.LOG_VOLUME: "LOGV",
    LimitMethod.POLYNOMIAL: "POLY",
    LimitMethod.LOWER_BOUND: "BOUND",
}
# Suffixes of a group of results. Where the standard has no heading for a value, the export declares this one.
VALUE_SUFFIXES = {
    "modulus": "EM",
    "limit_pressure": "MPL",
    "net_limit_pressure": "NPL",
    "creep_pressure": "PF",
    "net_creep_pressure": "NPF",
    "at_rest_pressure": "HO",
}
BOUND_SUFFIXES = {"modulus_is_lower_bound": "EMLB", "limit_is_lower_bound": "PLLB", "creep_is_lower_bound": "PFLB"}


@dataclass(frozen=True)
class Family:
    """The groups that describe one sort of test."""

    general: str
    key: str
    """The group after which the depth, the reference and the type are named."""
    reference: str
    data: str = ""
    loops: str = ""
    loop_number: str = ""
    loop_modulus: str = ""
    shear_modulus: str = ""
    """Empty where the moduli are Ménard's."""
    limit_pressure: str = ""
    at_rest_pressure: str = ""
    parameters: str = ""

    @property
    def depth(self) -> str:
        return f"{self.key}_DPTH"

    def heading_of(self, value: str) -> str:
        own = {
            "modulus": self.shear_modulus,
            "limit_pressure": self.limit_pressure,
            "at_rest_pressure": self.at_rest_pressure,
        }
        return own.get(value) or f"{self.general}_{VALUE_SUFFIXES[value]}"


MENARD = Family("PMMG", "PMMG", "PMMG_TESN", "PMMD", "PMMC", "PMMC_CYNO", "PMMC_EMCY")
OTHERS = Family(
    "PMTG", "PMTG", "PMTG_TESN", "PMTD", "PMTL", "PMTL_LNO", "PMTL_GAA", "PMTG_GI", "PMTG_PL", parameters="PMTP"
)
AGS3 = Family("PRTG", "PRTD", "PRTD_TREF", "PRTD", "PRTL", "PRTL_LNO", "PRTL_GAA", "PRTG_GIAA", "PRTG_PLAA", "PRTG_HAA")
AS_REPORTED = Family("PMRR", "PMRR", "PMRR_TESN")

_TYPED_SUFFIXES = {
    "soil": "SOIL",
    "modulus": "EM",
    "net_limit_pressure": "NPL",
    "net_creep_pressure": "NPF",
    "alpha": "ALPH",
    "unit_weight": "UWT",
    "friction_angle": "PHI",
    "cohesion": "COH",
}
# The export's own groups, by the meaning of each heading. The first tells the group.
FORMATION_HEADINGS = {
    "formation": "PMFM_NAME",
    "formation_order": "PMFM_RANK",
    "formation_colour": "PMFM_COL",
    **{meaning: f"PMFM_{suffix}" for meaning, suffix in _TYPED_SUFFIXES.items()},
    "em_basis_mpa": "PMFM_EMB",
    "pl_net_basis_mpa": "PMFM_NPLB",
    "pf_net_basis_mpa": "PMFM_NPFB",
    "formation_proposed": "PMFM_PROP",
}
PROFILE_HEADINGS = {
    "typed_profile": "PMTY_NAME",
    "base": "PMTY_BASE",
    "formation": "PMTY_LAYR",
    **{meaning: f"PMTY_{suffix}" for meaning, suffix in _TYPED_SUFFIXES.items()},
    "ground_level": "PMTY_GL",
    "water_depth": "PMTY_WAT",
}
