"""The bearing factor k_p of a footing, by each method."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...model.soils import Soil
from ..classes import FAMILIES, Family, fascicule_class, menard_category, menard_factor
from .terms import Method

# a, b, c and k_p0, for a strip and then for a square.
_ROCK = ((0.2, 0.2, 3.0, 0.8), (0.2, 0.3, 3.0, 0.8))
NF_COEFFICIENTS = {
    Family.CLAY: ((0.2, 0.02, 1.3, 0.8), (0.3, 0.02, 1.5, 0.8)),
    Family.SAND: ((0.3, 0.05, 2.0, 1.0), (0.22, 0.18, 5.0, 1.0)),
    Family.CHALK: ((0.28, 0.22, 2.8, 0.8), (0.35, 0.31, 3.0, 0.8)),
    Family.MARL: _ROCK,
    Family.ROCK: _ROCK,
}
# k0 and a, for the classes A, B and C.
_FASCICULE_COEFFICIENTS = {
    Family.CLAY: ((0.8, 0.25), (0.8, 0.35), (0.8, 0.5)),
    Family.SAND: ((1.0, 0.35), (1.0, 0.5), (1.0, 0.8)),
    Family.CHALK: ((0.8, 0.25), (1.3, 0.27), (1.3, 0.27)),
    Family.MARL: ((1.0, 0.27),) * 3,
    Family.ROCK: ((1.0, 0.27),) * 3,
}
DEEPEST = {Method.NF: 2.0, Method.FASCICULE: 2.5, Method.FHWA: 1.0, Method.MENARD: math.inf}
"""The D_e/B past which k_p is held constant."""


@dataclass(frozen=True)
class BearingFactor:
    strip: float
    square: float
    soil_class: str | None
    strip_coefficients: tuple[float, ...]
    square_coefficients: tuple[float, ...]

    def of_rectangle(self, width_ratio: float) -> float:
        """Linear in B/L, in all four methods. A circle counts as a square."""
        return self.strip * (1 - width_ratio) + self.square * width_ratio


def bearing_factor(method: Method, soil: Soil, limit_pressure: float, relative_embedment: float) -> BearingFactor:
    """For the soil under the base, its p_L (kPa), and D_e/B."""
    family, x = FAMILIES[soil], min(relative_embedment, DEEPEST[method])
    if method is Method.NF:
        strip, square = NF_COEFFICIENTS[family]
        return BearingFactor(_nf_factor(x, *strip), _nf_factor(x, *square), None, strip, square)
    if method is Method.FASCICULE:
        name = fascicule_class(family, limit_pressure)
        k0, a = _FASCICULE_COEFFICIENTS[family]["ABC".index(name)]
        return BearingFactor(k0 * (1 + 0.6 * a * x), k0 * (1 + a * x), name, (k0, a), (k0, a))
    if method is Method.FHWA:
        # It stands in for FHWA figure 20, through the readings of examples 1, 2 and 5.
        slope = 0.55 if family is Family.SAND else 0.18
        return BearingFactor((0.8 + slope * x) / 1.2, 0.8 + slope * x, None, (), (slope,))
    category = menard_category(soil, limit_pressure)
    return BearingFactor(
        menard_factor(category.wall, 2 * x / category.strip_embedment),
        menard_factor(category.drilled, 2 * x / category.square_embedment),
        category.name,
        (category.wall, category.strip_embedment),
        (category.drilled, category.square_embedment),
    )


def close_footing_factor(gap: float | None, width: float) -> float | None:
    """k ≤ 1 + g/R where the clear gap g is under 2R. D.60 §3.5.3."""
    return 1 + 2 * gap / width if gap is not None and gap < width else None


def _nf_factor(x: float, a: float, b: float, c: float, surface: float) -> float:
    return surface + (a + b * x) * (1 - math.exp(-c * x))
