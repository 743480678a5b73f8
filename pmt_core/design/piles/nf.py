"""Tip resistance and shaft friction by NF P94-262, from public accounts of its annex F."""

from __future__ import annotations

import math

import numpy as np

from ...model.site import Array
from ...units import KPA_PER_MPA
from ..classes import Family
from .case import Case
from .column import Column
from .kinds import BORED_DRY, FAMILY_COLUMNS, UNGROUTED_MICROPILES
from .pile import Pile
from .terms import NO_VALUE, Friction, Tip

VIBRATED_TIP, VIBRATED_SHAFT = 0.5, 0.7
LONG_SHAFT, LONG_SHAFT_SHARE, LONG_SHAFT_CATEGORIES = 25.0, 0.5, (1, 2, 5)
"""More than 25 m above the tip of these bored piles, half the friction counts."""
FULL_EMBEDMENT = 5
"""In diameters."""
SOIL_CURVES = {
    Family.CLAY: (0.003, 0.04, 3.5),
    Family.SAND: (0.01, 0.06, 1.2),
    Family.CHALK: (0.007, 0.07, 1.3),
    Family.MARL: (0.008, 0.08, 3.0),
    Family.ROCK: (0.01, 0.08, 3.0),
}

_GROUTED = ((2.7, 200), (2.9, 380), (2.4, 320), (2.4, 320), (2.4, 320))
# By category: α and the greatest q_s (kPa) in clay, sand, chalk, marl and rock.
_FRICTIONS: dict[int, tuple[tuple[float, int] | None, ...]] = {
    1: ((1.1, 90), (1.0, 90), (1.8, 200), (1.5, 170), (1.6, 200)),
    2: ((1.25, 90), (1.4, 90), (1.8, 200), (1.5, 170), (1.6, 200)),
    3: ((0.7, 50), (0.6, 50), (0.5, 50), (0.9, 90), None),
    4: ((1.25, 90), (1.4, 90), (1.7, 170), (1.4, 170), None),
    5: ((1.3, 90), None, None, None, None),
    6: ((1.5, 90), (1.8, 170), (2.1, 200), (1.6, 200), (1.6, 200)),
    7: ((1.9, 130), (2.1, 200), (1.7, 170), (1.7, 170), None),
    8: ((0.6, 50), (0.6, 90), (1.0, 90), (0.7, 90), None),
    9: ((1.1, 130), (1.4, 130), (1.0, 90), (0.9, 90), None),
    10: ((2.0, 170), (2.1, 260), (1.9, 200), (1.6, 200), None),
    11: ((1.2, 90), (1.4, 130), (2.1, 260), (1.0, 200), None),
    12: ((0.8, 90), (1.2, 90), (0.4, 50), (0.9, 90), None),
    13: ((1.2, 90), (0.7, 50), (0.5, 50), (1.0, 90), (1.0, 90)),
    14: ((1.1, 90), (1.0, 130), (0.4, 50), (1.0, 90), (0.9, 90)),
    15: _GROUTED,
    16: ((0.9, 90), (0.8, 50), (0.4, 50), (1.2, 90), (1.2, 90)),
    19: _GROUTED,
    20: ((3.4, 200), (3.8, 440), (3.1, 440), (3.1, 440), (3.1, 500)),
}
# For classes 1 to 8.
_GREATEST_FACTORS = {
    Family.CLAY: (1.15, 1.3, 1.55, 1.35, 1.0, 1.2, 1.0, 1.15),
    Family.SAND: (1.1, 1.65, 3.2, 3.1, 1.9, 3.1, 1.0, 1.1),
    Family.CHALK: (1.45, 1.6, 2.35, 2.3, 1.4, 1.7, 1.0, 1.45),
    Family.MARL: (1.45, 1.6, 2.1, 2.3, 1.4, 2.2, 1.0, 1.45),
    Family.ROCK: (1.45, 2.0, 2.1, 2.3, 1.2, 1.5, 1.2, 1.45),
}


def friction(pile: Pile, family: Family, net_limit: float) -> Friction:
    """q_s = min(α·f_sol, q_s,max) in kPa, with f_sol = (a·p + b)(1 − e^(−c·p)) and p = p_L* in MPa."""
    category = pile.kind.category
    if category in UNGROUTED_MICROPILES:
        category = pile.boring_technique.category if pile.boring_technique else BORED_DRY
    if (cell := _FRICTIONS[category][FAMILY_COLUMNS[family]]) is None:
        return NO_VALUE
    (a, b, c), (alpha, greatest), p = SOIL_CURVES[family], cell, net_limit / KPA_PER_MPA
    of_soil = KPA_PER_MPA * (a * p + b) * (1 - math.exp(-c * p))
    return Friction(min(alpha * of_soil, greatest), soil_friction=of_soil, pile_soil_factor=alpha, greatest=greatest)


def tip_zone(column: Column, width: float, depths: Array) -> tuple[Array, Array]:
    """From D − b to D + 3a, with a = max(B/2, 0.5 m), and b the lesser of a and the length in the bearing layer."""
    a = max(width / 2, 0.5)
    return np.maximum(depths - a, column.layer_tops[column.index_under(depths)]), depths + 3 * a


def tip(column: Column, case: Case, depths: Array) -> Tip:
    """q_b = k_p·p_Le*, with k_p = 1 + (k_p,max − 1)·min(D_ef/5B, 1), and D_ef over the 10B above the tip."""
    pile = case.pile
    top, base = tip_zone(column, pile.width, depths)
    limit = column.mean(column.net, top, base)
    integral = column.integral(column.net, depths - 10 * pile.width, depths)
    embedment = integral / limit
    greatest = column.by_family(lambda family: _GREATEST_FACTORS[family][pile.kind.pile_class - 1])
    greatest = greatest[column.index_under(depths)]
    factor = 1 + (greatest - 1) * np.minimum(embedment / (FULL_EMBEDMENT * pile.width), 1)
    factor = entered(case, factor * (VIBRATED_TIP if pile.is_vibrated else 1))
    return Tip(top, base, limit, integral, embedment, greatest, factor, factor * limit)


def entered(case: Case, factor: Array) -> Array:
    """The user's bearing factor stands for the method's. It does not make peat or fill bear."""
    return factor if case.bearing_factor is None else np.where(np.isnan(factor), math.nan, case.bearing_factor)
