"""The units that a contractor works in. The factors lead to kPa, cm³ and m, and owe nothing to the plugin's."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random


@dataclass(frozen=True)
class Unit:
    spellings: tuple[str, ...]
    factor: float
    decimals: int

    def shown(self, value: float) -> float:
        return round(value / self.factor, self.decimals)

    def recorded(self, value: float) -> float:
        """What is left of a value once it is written down in this unit."""
        return self.shown(value) * self.factor

    def finer(self) -> Unit:
        return Unit(self.spellings, self.factor, self.decimals + 2)


KPA = Unit(("kPa", "kPa", "KPa", "kpa", "kN/m²"), 1.0, 0)
MPA = Unit(("MPa", "MPa", "Mpa", "MPA"), 1000.0, 3)
BAR = Unit(("bar", "bars", "Bar"), 100.0, 2)
KG_CM2 = Unit(("kg/cm²", "kg/cm2", "kgf/cm2"), 98.0665, 2)
PSI = Unit(("psi", "PSI"), 6.894757, 1)
TSF = Unit(("tsf", "TSF"), 95.76052, 2)
KSF = Unit(("ksf",), 47.88026, 2)
PSF = Unit(("psf",), 0.04788026, 0)
CM3 = Unit(("cm3", "cm³", "cm3", "cm³", "cc", "ml", "cm^3"), 1.0, 1)
IN3 = Unit(("in3", "in³", "in^3"), 16.387064, 2)
M3 = Unit(("m3", "m³", "m^3"), 1e6, 7)
METRE = Unit(("m",), 1.0, 2)
FOOT = Unit(("ft", "ft", "feet", "ft."), 0.3048, 1)
MILLIMETRE = Unit(("mm",), 0.001, 1)
PERCENT = Unit(("%",), 0.01, 2)
FRACTION = Unit(("dr/r0", "ΔR/R0", "mm/mm"), 1.0, 4)


@dataclass(frozen=True)
class Units:
    pressure: Unit
    volume: Unit
    cell_volume: Unit
    length: Unit
    modulus: Unit
    strain: Unit
    second_pressure: Unit
    second_volume: Unit
    """For a contractor who gives a quantity twice."""


def choose_units(rng: Random, language: str) -> Units:
    strain = rng.choice([PERCENT, FRACTION])
    if language == "en" and rng.random() < 0.3:
        pressure, volume = rng.choice([PSI, PSI, TSF, TSF, KSF, PSF]), rng.choice([CM3, CM3, IN3])
        second_volume = IN3 if volume is CM3 else CM3
        return Units(pressure, volume, volume, FOOT, pressure, strain, KPA.finer(), second_volume.finer())
    pressure = rng.choice([KPA, KPA, KPA, MPA, MPA, BAR, BAR, KG_CM2])
    second_pressure = PSI if language == "en" else BAR if pressure in (KPA, MPA) else KPA
    cell_volume = M3 if rng.random() < 0.05 else CM3
    modulus = rng.choice([MPA, MPA, pressure])
    return Units(pressure, CM3, cell_volume, METRE, modulus, strain, second_pressure.finer(), IN3.finer())
