"""Seeded layered ground, and ways to make it worse, for the property tests of every design method."""

from __future__ import annotations

import math
import os
import random
from dataclasses import dataclass, replace
from typing import NamedTuple

from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.reduction.in_use import results_of

SEEDS = range(int(os.environ.get("PMT_GROUNDS", "40")))
DEPTH = 45.0
RANGES = {  # p_L* (kPa), and E_M/p_L*
    Soil.CLAY: ((150, 3000), (7, 20)),
    Soil.SILT: ((200, 2500), (6, 17)),
    Soil.SAND: ((250, 4000), (6, 15)),
    Soil.GRAVEL: ((600, 5000), (6, 13)),
    Soil.CHALK: ((500, 4500), (7, 16)),
    Soil.MARL: ((1200, 6000), (8, 18)),
}


class Layer(NamedTuple):
    base: float
    soil: Soil
    modulus: float
    limit: float


@dataclass(frozen=True)
class Ground:
    layers: tuple[Layer, ...]
    water_depth: float | None = None

    def profile(self):
        """Each layer is tested at least every metre, and the results have their gross pressures and their flags."""
        strata, tests, top = [], [], 0.0
        for base, soil, modulus, limit in self.layers:
            strata.append(Stratum(top, base, soil))
            values = Result(Source.REPORTED, modulus, net_limit_pressure=limit, net_creep_pressure=limit / 1.8)
            count = math.ceil(base - top)
            tests += [PressuremeterTest(top + (n + 0.5) * (base - top) / count, reported=values) for n in range(count)]
            top = base
        boring = Boring("B", water_depth=self.water_depth, strata=tuple(strata), tests=tuple(tests))
        return GroundProfile(boring, results_of(Site(), boring))

    def with_layer(self, index, **changes):
        layers = list(self.layers)
        layers[index] = layers[index]._replace(**changes)
        return replace(self, layers=tuple(layers))


def random_ground(seed):
    rng, layers, base = random.Random(seed), [], 0.0
    count = rng.randint(1, 6)
    for number in range(1, count + 1):
        base = DEPTH if number == count else base + round(rng.uniform(0.8, 7), 1)
        soil = rng.choice(list(RANGES))
        (least, most), ratios = RANGES[soil]
        limit = least * (most / least) ** rng.random()
        layers.append(Layer(base, soil, limit * rng.uniform(*ratios), limit))
    return Ground(tuple(layers), rng.choice([None, round(rng.uniform(0.5, 10), 1)]))


def worse_grounds(ground, seed):
    """Each with a word for what was done to it."""
    rng = random.Random(-seed - 1)
    index, factor = rng.randrange(len(ground.layers)), rng.choice([0.97, 0.8, 0.5])
    layer = ground.layers[index]
    yield "weaker", ground.with_layer(index, limit=factor * layer.limit)
    yield "softer", ground.with_layer(index, modulus=factor * layer.modulus)
    yield "weaker and softer", ground.with_layer(index, limit=factor * layer.limit, modulus=factor * layer.modulus)
    for index, (upper, lower) in enumerate(zip(ground.layers, ground.layers[1:])):
        if upper.modulus < lower.modulus / 2 and upper.limit < lower.limit / 2:
            gained = min(8.0, lower.base - upper.base - 0.3) * rng.random()
            yield "thicker soft layer", ground.with_layer(index, base=upper.base + gained)
            break
    yield "higher water", replace(ground, water_depth=rng.random() * (ground.water_depth or 6.0))


def nudged(ground, seed, share=0.005):
    """Every value and every boundary moves by up to this share."""
    rng = random.Random(seed + 10**6)

    def moved(value):
        return value * (1 + rng.uniform(-share, share))

    layers = (Layer(moved(one.base), one.soil, moved(one.modulus), moved(one.limit)) for one in ground.layers)
    return replace(ground, layers=tuple(layers))
