"""Units that files may use, as factors to the core's own."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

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
        key = _plain_key(unit)
        return next((value for name, value in self.factors.items() if _plain_key(name) == key), None)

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
VOLUME = Dimension("volume", {"cm³": 1.0, "in³": CM3_PER_IN3, "m³": CM3_PER_M3, "dm³": 1000.0})
STRAIN = Dimension("strain", {"%": 0.01, "m/m": 1.0})
TIME = Dimension("time", {"s": 1.0, "min": 60.0})
UNIT_WEIGHT = Dimension("unit weight", {"kN/m³": 1.0, "pcf": 0.157087, "t/m³": 9.80665})  # untranslated
ANGLE = Dimension("angle", {"°": 1.0})

_SPELLINGS = {  # untranslated
    spelling: unit
    for unit, spellings in {
        "bar": "bars 105pa x105pa 10e5pa dan/cm2 x100kpa 100kpa",
        "kpa": "kn/m2 kn/sqm knm-2",
        "mpa": "mn/m2 mn/sqm mnm-2 n/mm2",
        "kg/cm2": "kgf/cm2 kp/cm2",
        "psi": "psig lb/in2 lbf/in2",
        "psf": "lb/ft2",
        "tsf": "t/ft2 ton/ft2 tons/ft2",
        "m": "metre metres meter meters metro metros metri",
        "ft": "feet foot pi pieds",
        "in": "inch inches",
        "cm3": "cc ml ccm cmc",
        "in3": "cuin",
        "dm3": "litre litres liter liters",
        "m/m": "mm/mm in/in fraction decimal ratio",
        "%": "pct percent pourcent",
        "s": "sec secs seconds secondes seg sek",
        "min": "mn mins minute minutes",
        "kn/m3": "knm3 kn_m3",
        "pcf": "lb/ft3",
        "°": "deg degree degrees degres dd dms wgs84 grados gradi graus grad",
    }.items()
    for spelling in spellings.split()
}
_LENGTH_WORD = "(m|ft|metres?|meters?|feet)"
_FROM_A_DATUM = re.compile(
    rf"\+?{_LENGTH_WORD}[/,+]?(?:above|u|uber)?(?:a?od(?:[nmbp]|newlyn|malin(?:head)?|belfast|poolbeg)?|a?(?:hk)?pd|"
    r"a?cd|[as]hd|ad|a?[lst]d|lat|rl|a?m?sl|(?:ordnance|principal|chart|site|local)?datum|(?:mean)?sealevel|"
    r"(?:ngf|ign)\w*-?\w*|ngm|nap|taw|n?nh?n|um|snmm?|slmm?|navd(?:88)?|ngvd(?:29)?)"
)
_FROM_THE_GROUND = re.compile(
    rf"{_LENGTH_WORD}[/,]?(?:(?:sous|par)?(?:le)?(?:tn|ta|sol)|bg[ls]?|bsb|bml|"
    r"below(?:gl|ground(?:level|surface)?|grade|surface|seabed)|(?:u|unter)?gok|(?:dal?)?pc)"
)


def _key(unit: str) -> str:
    return re.sub(r"[\s^.]", "", fold(unit).replace("×", "x"))


@lru_cache(maxsize=1024)
def _plain_key(unit: str) -> str:
    bare = _without_brackets(unit)
    measured_from = _FROM_A_DATUM.fullmatch(bare) or _FROM_THE_GROUND.fullmatch(bare)
    key = measured_from[1] if measured_from else _key(unit)
    return _SPELLINGS.get(key, key)


def _without_brackets(unit: str) -> str:
    """A datum may stand in brackets after its unit, as in m (AOD)."""
    return re.sub(r"(?<=\w)\((\w+)\)$", r"\1", _key(unit))


def is_above_datum(unit: str) -> bool:
    """Whether a length is a level, as in mOD, mPD and m NGF."""
    return bool(_FROM_A_DATUM.fullmatch(_without_brackets(unit)))
