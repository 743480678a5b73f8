"""Punching of a tip into weaker ground under it. No method gives a rule, so this is the program's own, for all."""

from __future__ import annotations

import math

import numpy as np

from ...ground.slices import SLIVER
from ...language import number, tr
from ...model.site import Array
from ...quantities import piles as pq
from ..classes import FAMILIES
from ..steps import Step
from .case import PileCase
from .ground import CONTRAST, PileGround
from .method import PileMethod
from .resistance import EmbeddedPile, Punching, Tip

WATCHED_DIAMETERS, WATCHED_DEPTH = 7, 5.0
"""Weaker ground is looked for this far under the tip, in diameters and in m: whichever is the greater."""
SPREAD = 2
"""The load spreads by one across, on every side, in this many down."""
PEAT_FACTOR = 1.0
"""The bearing factor of peat and fill."""


def watched_depth(case: PileCase) -> float:
    return max(WATCHED_DIAMETERS * case.base_diameter, WATCHED_DEPTH)


def lies_under(ground: PileGround, case: PileCase, depths: Array) -> Array:
    """Whether each slice (columns) is within reach under each tip (rows)."""
    tips = depths[:, None]
    return (ground.bases > tips + SLIVER) & (ground.tops < tips + watched_depth(case) - SLIVER)


def punching_under(ground: PileGround, method: PileMethod, depths: Array, tip: Tip[Array]) -> Punching[Array]:
    """Each slice, h_w under the tip, limits the pressure (kPa) on the base to k_w·p_w*·A_w/A_b.

    A_w is the base's area, spread down to the slice. The limit is never under what a tip would bear on that slice.
    Ground of the tip's own family is already in p_Le*, so there it is at least 1.5 times as much: the scatter between
    the tests of one layer is left to the method.
    """
    case, limits, rows = method.case, ground.net_limits, np.arange(len(depths))
    families = np.array([FAMILIES[one.soil].value if one.soil in FAMILIES else "" for one in ground.slices])
    is_own = families == families[ground.index_under(depths)][:, None]
    of_table = np.where(families == "", PEAT_FACTOR, method.table_factors(ground))
    entered = of_table if case.bearing_factor is None else case.bearing_factor
    if case.bell and case.bell.factor:
        entered = np.maximum(entered, case.bell.factor)
    factors = np.where(is_own, entered, of_table)

    gaps = np.maximum(ground.tops - depths[:, None], 0.0)
    width, breadth = case.base_sides
    spread = (1 + 2 * gaps / SPREAD / width) * (1 + 2 * gaps / SPREAD / breadth)
    overburden = np.maximum(tip.pressure - tip.factor * tip.limit, 0.0)
    least = np.where(is_own, CONTRAST, 1.0) * factors * limits + overburden[:, None]
    pressures = np.where(lies_under(ground, case, depths), np.maximum(factors * limits * spread, least), math.inf)

    index = pressures.argmin(axis=1)
    allowed, applied = pressures[rows, index], method.base_pressure(tip)
    return Punching(
        depth=depths + gaps[rows, index],
        limit=limits[index],
        factor=factors[rows, index],
        area=case.base_area * spread[rows, index],
        pressure=allowed,
        share=np.divide(allowed, applied, out=np.ones_like(allowed), where=applied > allowed + SLIVER),
    )


def punching_steps(method: PileMethod, found: EmbeddedPile) -> list[Step]:
    """They are left out where the ground that comes nearest to governing is the tip's own, and does not govern."""
    resistance, case, source = found.resistance, method.case, tr("this program's rule")
    punching, tip = resistance.punching, resistance.tip_terms
    if not resistance.tip or (punching.share == 1 and punching.depth < resistance.depth + SLIVER):
        return []
    soil = found.ground.soil_under(punching.depth)
    formula = "k_w·p_w*·A_w/A_b"
    if not math.isclose(punching.pressure, punching.factor * punching.limit * punching.area / case.base_area):
        contrast = number(CONTRAST) if FAMILIES.get(soil) is FAMILIES[found.tip_soil] else ""
        overburden = "" if math.isclose(tip.pressure, tip.factor * tip.limit) else " + q_0"
        formula = f"max({formula}; {contrast}k_w·p_w*{overburden})"
    where = tr("the {soil}, which bears least within {reach:.3g} m", soil=soil.label, reach=watched_depth(case))
    return [
        Step(pq.WEAK_GAP, punching.depth - resistance.depth, where),
        Step(pq.WEAK_LIMIT, punching.limit),
        Step(pq.WEAK_FACTOR, punching.factor, tr("that of this pile, fully embedded in that ground")),
        Step(pq.SPREAD_AREA, punching.area, tr("the base, spread at 1 across in {down} down", down=SPREAD), source),
        Step(pq.PUNCHING_PRESSURE, punching.pressure, formula, source),
        Step(pq.PUNCHING_SHARE, punching.share, tr("q_w over the mean pressure on the base, up to 1"), source),
    ]
