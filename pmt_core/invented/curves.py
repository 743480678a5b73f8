"""Invented tests over the usual soils and probes, each with its truth."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model.enumerations import Instrument
from ..model.site import PressuremeterTest, Readings
from ..model.soils import Soil
from ..units import MODULUS_PER_SHEAR_MODULUS
from .ground import TrueGround
from .instruments import MENARD, MENARD_NX, PENCEL, TEXAM, Rig

RANGES = {
    Soil.PEAT: ((100, 300), (6, 10)),
    Soil.CLAY: ((150, 2500), (9, 20)),
    Soil.SILT: ((200, 1500), (8, 16)),
    Soil.SAND: ((400, 3500), (7, 13)),
    Soil.GRAVEL: ((1000, 4500), (6, 11)),
    Soil.MARL: ((1000, 4500), (10, 25)),
}
"""The net limit pressure (kPa) and E_M/p_L* of each soil."""


@dataclass(frozen=True)
class InventedTest:
    soil: Soil
    ground: TrueGround
    rig: Rig
    test: PressuremeterTest


def invented_tests(count: int, seed: int) -> Iterator[InventedTest]:
    """Half are Ménard tests. A PENCEL is pushed, so it meets only ground weak enough for that."""
    # Unlike NumPy's newer generators, this one gives the same numbers in every version.
    random = np.random.RandomState(seed)
    for index in range(count):
        rig = (MENARD, TEXAM, MENARD_NX, PENCEL)[index % 4]
        soil = list(RANGES)[random.randint(4 if rig is PENCEL else len(RANGES))]
        (weakest, strongest), ratios = RANGES[soil]
        net_limit = math.exp(
            random.uniform(math.log(weakest), math.log(min(strongest, 2000) if rig is PENCEL else strongest))
        )
        depth = round(random.uniform(1, min(25, net_limit / 30)), 1)
        ground = TrueGround(
            modulus=net_limit * random.uniform(*ratios),
            net_limit_pressure=net_limit,
            at_rest_pressure=depth * random.uniform(9, 15),
            limit_over_yield=random.uniform(1.5, 2.3),
            is_granular=soil in (Soil.SAND, Soil.GRAVEL),
            hole_oversize=random.uniform(0.02, 0.06) if rig is PENCEL else random.uniform(0.08, 0.3),
        )
        yield InventedTest(soil, ground, rig, rig.run(ground, depth, random))


@dataclass(frozen=True)
class LoggedTest:
    """A dense curve of radial strains, with its true modulus and pressure at rest (kPa)."""

    modulus: float
    at_rest_pressure: float
    test: PressuremeterTest


def lift_off_tests(count: int, seed: int) -> Iterator[LoggedTest]:
    """Self-bored in Gibson and Anderson's clay. Until lift-off the arms only drift, outward or inward."""
    random = np.random.RandomState(seed)
    for _ in range(count):
        strength = math.exp(random.uniform(math.log(15), math.log(300)))
        rigidity, at_rest = random.uniform(30, 200), strength * random.uniform(1, 10)
        highest = strength * (1 + math.log(rigidity * random.uniform(0.15, 0.4)))
        net = np.arange(random.uniform(0, 0.02) * strength - at_rest, highest, strength / random.uniform(10, 40))
        over_strength = np.maximum(net, 0) / strength
        shear = np.where(over_strength < 1, over_strength, np.exp(over_strength - 1)) / rigidity
        drift = random.uniform(-0.05, 0.02) * np.minimum(net + at_rest, at_rest) / (2 * rigidity * strength)
        strain = 1 / np.sqrt(1 - shear) - 1 + drift + random.normal(0, 5e-6, len(net))
        pressure = at_rest + net + random.normal(0, 0.3, len(net))
        readings = Readings.of(pressure, radial_strain=strain)
        test = PressuremeterTest(10.0, readings, instrument=Instrument.SELF_BORING)
        yield LoggedTest(MODULUS_PER_SHEAR_MODULUS * rigidity * strength, at_rest, test)


def rock_tests(count: int, seed: int) -> Iterator[LoggedTest]:
    """Rock that never yields, with three loops. It creeps before each, and is then stiffer until back on its line."""
    random = np.random.RandomState(seed)
    for _ in range(count):
        modulus, highest = math.exp(random.uniform(math.log(1e6), math.log(1e7))), random.uniform(12e3, 20e3)
        compliance = MODULUS_PER_SHEAR_MODULUS / (2 * modulus)
        seated, gap = random.uniform(0.08, 0.15) * highest, random.uniform(0.02, 0.06)
        stiffening, loop_stiffening = random.uniform(1.2, 1.6), random.uniform(1.6, 2.5)
        rising = np.linspace(seated / 2, highest, 150)
        # In ln(R/R0), against which the pressure has the slope 2G.
        opening = gap + compliance * (rising - 2 * seated * np.maximum(0, 1 - rising / seated) ** 2)
        parts, start = [], 0
        for top in (int(150 * (share + random.uniform(-0.04, 0.04))) for share in (0.25, 0.45, 0.65)):
            creep = compliance * (1 - 1 / stiffening) * random.uniform(0.1, 0.2) * highest
            crept = opening[top] + creep
            fall = rising[top] / 3 * (1 - np.abs(np.linspace(-1, 1, 25)))
            parts += [
                (rising[start : top + 1], opening[start : top + 1].copy()),
                (np.full(6, rising[top]), np.linspace(opening[top], crept, 6)),
                (rising[top] - fall, crept - fall * compliance / loop_stiffening),
            ]
            start = top + 1
            opening[start:] = np.maximum(opening, crept + (rising - rising[top]) * compliance / stiffening)[start:]
        pressure, opening = map(np.concatenate, zip(*parts, (rising[start:], opening[start:])))
        strain = np.expm1(opening) + random.normal(0, 2e-6, len(opening))
        readings = Readings.of(pressure + random.normal(0, 5, len(pressure)), radial_strain=strain)
        yield LoggedTest(modulus, seated, PressuremeterTest(20.0, readings, instrument=Instrument.DILATOMETER))
