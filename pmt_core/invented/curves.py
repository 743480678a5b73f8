"""Invented tests over the usual soils and probes, each with its truth."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model import PressuremeterTest
from ..soils import Soil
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
