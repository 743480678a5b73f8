"""Each quantity's field name, label, symbol and unit, declared once.

Stored fields, output fields, aliases, legends and axes are all drawn from these.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum
from typing import Any

from .text import significant
from .units import KPA_PER_MPA


@dataclass(frozen=True)
class Quantity:
    field: str
    label: str
    unit: str = ""
    symbol: str = ""
    """With `_` before a subscript, as in `E_M`."""
    size: float = 1.0
    """One `unit` in the core's unit."""
    kind: type = float

    @property
    def caption(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def math(self) -> str:
        """The symbol in matplotlib's notation."""
        return "$" + re.sub(r"_(\w+)", r"_{\\mathrm{\1}}", self.symbol).replace("*", "^*") + "$"

    @property
    def html(self) -> str:
        return re.sub(r"_(\w+)", r"<sub>\1</sub>", self.symbol)

    def shown(self, core_value: float) -> float:
        return core_value / self.size

    def stored(self, value: Any) -> Any:
        """A core value as a field holds it."""
        if isinstance(value, Enum):
            return value.value
        if value is None:
            return None
        # Twelve digits hide the rounding error of a change of unit.
        return float(f"{self.shown(value):.12g}") if self.kind is float else self.kind(value)

    def text(self, core_value: float) -> str:
        return f"{significant(self.shown(core_value))} {self.unit}".strip()


def _in_mpa(field: str, label: str, symbol: str) -> Quantity:
    return Quantity(field, label, "MPa", symbol, KPA_PER_MPA)


BORING = Quantity("boring", "Boring", kind=str)
DEPTH = Quantity("depth_m", "Depth", "m", "z")
PRESSURE = Quantity("pressure_kpa", "Pressure", "kPa", "p")
VOLUME = Quantity("volume_cm3", "Volume", "cm³", "V")
PROBE_VOLUME = Quantity("probe_volume_cm3", "Volume of the probe's cell", "cm³", "V_c")
RADIAL_STRAIN = Quantity("radial_strain_pct", "Radial strain", "%", size=0.01)

MODULUS = _in_mpa("em_mpa", "Pressuremeter modulus", "E_M")
RELOAD_MODULUS = _in_mpa("er_mpa", "Reload modulus", "E_R")
LIMIT_PRESSURE = _in_mpa("pl_mpa", "Limit pressure", "p_L")
NET_LIMIT_PRESSURE = _in_mpa("pl_net_mpa", "Net limit pressure", "p_L*")
CREEP_PRESSURE = _in_mpa("pf_mpa", "Creep pressure", "p_f")
NET_CREEP_PRESSURE = _in_mpa("pf_net_mpa", "Net creep pressure", "p_f*")
AT_REST_PRESSURE = _in_mpa("p0_mpa", "Horizontal pressure at rest", "p_0")
MODULUS_IS_LOWER_BOUND = Quantity("em_is_lower_bound", "Modulus is a lower bound", kind=bool)
LIMIT_IS_LOWER_BOUND = Quantity("pl_is_lower_bound", "Limit pressure is a lower bound", kind=bool)
CREEP_IS_LOWER_BOUND = Quantity("pf_is_lower_bound", "Creep pressure is a lower bound", kind=bool)
LIMIT_METHOD = Quantity("pl_method", "Limit pressure found by", kind=str)
SOURCE = Quantity("source", "Source", kind=str)
FLAGS = Quantity("flags", "Flags", kind=str)

SPECIFIC_SETTLEMENT = Quantity("ws_mm", "Specific settlement", "mm", "w_s", 0.001)
COVERAGE = Quantity("coverage", "Share on tested ground")
LOW_COVERAGE = Quantity("low_coverage", "Low coverage", kind=bool)
WARNINGS = Quantity("warnings", "Warnings", kind=str)
VARIABILITY_INDEX = Quantity("variability", "Variability index", symbol="i")

LEVEL = Quantity("level", "Level")
BAND_LOWER = Quantity("lower", "From")
BAND_UPPER = Quantity("upper", "To")


def by_field(field: str) -> Quantity | None:
    declared = (value for value in globals().values() if isinstance(value, Quantity))
    return next((quantity for quantity in declared if quantity.field == field), None)
