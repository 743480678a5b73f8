"""Units that files may use, as factors to the core's own."""

from __future__ import annotations

import re
from dataclasses import dataclass

from .text import fold

KPA_PER_BAR = 100.0
KPA_PER_MPA = 1000.0
KPA_PER_TSF = 95.76
KPA_PER_PSI = 6.894757
METRES_PER_FOOT = 0.3048
CM3_PER_M3 = 1e6
CM3_PER_IN3 = 16.387064
WATER_UNIT_WEIGHT = 9.81  # kN/m³
POISSON_RATIO = 0.33
MODULUS_PER_SHEAR_MODULUS = 2 * (1 + POISSON_RATIO)
"""E/G = 2(1 + ν)."""


@dataclass(frozen=True, eq=False)
class Dimension:
    name: str
    factors: dict[str, float]

    def factor(self, unit: str) -> float | None:
        """What one `unit` is in the core's unit, or None if it is no unit of this dimension."""
        key = re.sub(r"[\s^.]", "", fold(unit))
        key = _SPELLINGS.get(key, key)
        return next((value for name, value in self.factors.items() if fold(name) == key), None)

    @property
    def choices(self) -> str:
        return ", ".join(self.factors)


PRESSURE = Dimension(
    "pressure",
    {
        "MPa": KPA_PER_MPA,
        "kPa": 1.0,
        "bar": KPA_PER_BAR,
        "Pa": 0.001,
        "GPa": 1e6,
        "kg/cm²": 98.0665,
        "psi": KPA_PER_PSI,
        "psf": KPA_PER_TSF / 2000,
        "ksf": KPA_PER_TSF / 2,
        "tsf": KPA_PER_TSF,
    },
)
LENGTH = Dimension("length", {"m": 1.0, "ft": METRES_PER_FOOT, "cm": 0.01, "mm": 0.001, "in": 0.0254})
VOLUME = Dimension("volume", {"cm³": 1.0, "in³": CM3_PER_IN3, "m³": CM3_PER_M3})
STRAIN = Dimension("strain", {"%": 0.01})
TIME = Dimension("time", {"s": 1.0, "min": 60.0})
UNIT_WEIGHT = Dimension("unit weight", {"kN/m³": 1.0, "pcf": 0.157087, "t/m³": 9.80665})  # untranslated
ANGLE = Dimension("angle", {"°": 1.0})

_SPELLINGS = {  # untranslated
    spelling: unit
    for unit, spellings in {
        "bar": "bars",
        "kpa": "kn/m2",
        "mpa": "mn/m2 n/mm2",
        "kg/cm2": "kgf/cm2",
        "m": "metre metres meter meters m/tn mbgl mbgs mngf mod maod masl",
        "ft": "feet foot ftbgs",
        "in": "inch inches",
        "cm3": "cc ml",
        "%": "pct percent",
        "s": "sec seconds secondes",
        "min": "mn minutes",
        "kn/m3": "knm3 kn_m3",
        "pcf": "lb/ft3",
        "°": "deg degree degrees degres dd wgs84",
    }.items()
    for spelling in spellings.split()
}
