"""An invented river terrace, crossed by a buried channel of soft clay and peat."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..ground.stresses import at_rest_pressure
from ..model.formations import Span, including_those_named
from ..model.site import Assumptions, Boring, Site, Stratum
from ..model.soils import Soil
from ..model.strata_rows import joined
from .ground import TrueGround
from .instruments import MENARD

CRS = "EPSG:2154"
ORIGIN = (602000.0, 6748000.0)
SPACING = (48.0, 36.0)
CHANNEL_HALF_WIDTH = 42.0
CHANNEL_DEPTH = 7.5
CRUST = 1.2

_GROUND = {  # untranslated
    Soil.SILT: (750, 12, 19.0, "Firm brown sandy silt"),
    Soil.CLAY: (330, 10, 17.0, "Soft grey clay"),
    Soil.PEAT: (210, 8, 13.0, "Very soft fibrous peat"),
    Soil.SAND: (1300, 10, 19.0, "Compact yellow sand"),
    Soil.GRAVEL: (2400, 9, 21.0, "Dense sandy gravel"),
    Soil.MARL: (3000, 14, 21.0, "Very stiff grey marl"),
}
"""The usual p_L* (kPa) and E_M/p_L*, the unit weight and the description."""
_FORMATIONS = {  # untranslated
    Soil.SILT: "Cover silt",
    Soil.CLAY: "Soft alluvium",
    Soil.PEAT: "Soft alluvium",
    Soil.SAND: "Terrace sand",
    Soil.GRAVEL: "Terrace gravel",
    Soil.MARL: "Grey marl",
}
"""The peat is a lens within the channel's clay."""


@dataclass(frozen=True)
class InventedSite:
    site: Site
    truths: dict[str, list[TrueGround]]
    """For each boring, one for each test."""


def channel_share(east: float, north: float) -> float:
    """From 1 on the channel's axis to 0 at its banks, in metres from the site's origin."""
    axis = 25 + 0.5 * east + 16 * math.sin(east / 38)
    across = (north - axis + 150) % 300 - 150
    return max(0.0, 1 - (across / CHANNEL_HALF_WIDTH) ** 2)


def invented_site(borings: int = 25, tests: int = 14, seed: int = 1) -> InventedSite:
    random = np.random.RandomState(seed)
    columns = math.ceil(math.sqrt(borings))
    made, truths = [], {}
    for index in range(borings):
        row, column = divmod(index, columns)
        east = round(SPACING[0] * (column + random.uniform(-0.22, 0.22)), 1)
        north = round(SPACING[1] * (row + random.uniform(-0.22, 0.22)), 1)
        boring = Boring(
            f"SP{index + 1}",
            (ORIGIN[0] + east, ORIGIN[1] + north),
            ground_level=round(102 + 0.004 * east - 0.5 * channel_share(east, north) + random.normal(0, 0.1), 2),
            water_depth=round(random.uniform(2.2, 2.8), 1),
            strata=_strata(channel_share(east, north), 1.5 * tests + 1, random),
        )
        firmness = math.exp(0.15 * math.sin(east / 60 - north / 45) + random.normal(0, 0.05))
        depths = [1.5 * (number + 1) for number in range(tests)]
        truths[boring.name] = [_ground(boring, depth, firmness, random) for depth in depths]
        run = (MENARD.run(ground, depth, random) for ground, depth in zip(truths[boring.name], depths))
        spans = joined(Span(one.top, one.base, _FORMATIONS[one.soil]) for one in boring.strata if one.soil)
        made.append(replace(boring, tests=tuple(run), spans=spans))
    formations = including_those_named((), [boring.spans for boring in made])
    return InventedSite(Site(tuple(made), {MENARD.name: MENARD.probe()}, CRS, formations=formations), truths)


def _strata(share: float, end: float, random: np.random.RandomState) -> tuple[Stratum, ...]:
    channel_base = CRUST + CHANNEL_DEPTH * share if share > 0.1 else 0.0
    bases = [(Soil.SILT, CRUST if channel_base else random.uniform(1.7, 2.6))]
    if share > 0.75:
        bases += [(Soil.CLAY, 3.7), (Soil.PEAT, 5.2)]
    bases += [(Soil.CLAY, channel_base), (Soil.SAND, random.uniform(9.3, 10.3))]
    bases += [(Soil.GRAVEL, random.uniform(13.7, 14.8)), (Soil.MARL, math.inf)]
    strata, top = [], 0.0
    for soil, depth in bases:
        if (base := round(min(depth, end), 1)) > top:
            strata.append(Stratum(top, base, soil, unit_weight=_GROUND[soil][2], description=_GROUND[soil][3]))
            top = base
    return tuple(strata)


def _ground(boring: Boring, depth: float, firmness: float, random: np.random.RandomState) -> TrueGround:
    soil = next(stratum.soil for stratum in boring.strata if depth < stratum.base and stratum.soil)
    usual_limit, usual_ratio, _, _ = _GROUND[soil]
    net_limit = usual_limit * firmness * (1 + 0.015 * depth) * math.exp(random.normal(0, 0.1))
    return TrueGround(
        modulus=net_limit * usual_ratio * math.exp(random.normal(0, 0.1)),
        net_limit_pressure=net_limit,
        at_rest_pressure=at_rest_pressure(boring, depth, Assumptions()),
        limit_over_yield=random.uniform(1.6, 1.9),
        is_granular=soil in (Soil.SAND, Soil.GRAVEL),
        # Now and then the hole is washed out.
        hole_oversize=0.55 if random.uniform() < 0.01 else random.uniform(0.12, 0.25),
    )
