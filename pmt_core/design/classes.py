"""The classes of ground, by soil and limit pressure, that Fascicule 62 and Ménard use for footings and piles alike."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import Any

from ..model.soils import Soil


class Family(Enum):
    """The columns of the French tables."""

    CLAY = "clay"
    SAND = "sand"
    CHALK = "chalk"
    MARL = "marl"
    ROCK = "rock"


FAMILIES = {
    Soil.CLAY: Family.CLAY,
    Soil.SILT: Family.CLAY,
    Soil.SAND: Family.SAND,
    Soil.GRAVEL: Family.SAND,
    Soil.CHALK: Family.CHALK,
    Soil.MARL: Family.MARL,
    Soil.ROCK: Family.ROCK,
}
"""Peat and fill belong to no family, and the tables give nothing for them."""

# The p_L (kPa) at which class B starts, and that above which class C does.
_FASCICULE_LIMITS = {Family.CLAY: (1200, 2500), Family.SAND: (1000, 2500), Family.CHALK: (1000, 3000)}
_HARD_MARL = 4500


def is_granular(soil: Soil) -> bool:
    return FAMILIES.get(soil) is Family.SAND


def fascicule_class(family: Family, limit_pressure: float) -> str:
    """A, B or C, from p_L (kPa). A pressure between two classes takes the lower."""
    if family in _FASCICULE_LIMITS:
        second, third = _FASCICULE_LIMITS[family]
        return "C" if limit_pressure > third else "B" if limit_pressure >= second else "A"
    return "B" if limit_pressure > _HARD_MARL else "A"


@dataclass(frozen=True)
class MenardCategory:
    """D.60 §3.3.2 and 3.3.3. Critical embedments are h_c/R, and the rest are the greatest bearing factors."""

    name: str
    square_embedment: float
    strip_embedment: float
    drilled: float
    driven: float
    wall: float


# fmt: off
#                              h_c/R           Greatest k
#                              square  strip   drilled  driven  wall
_I    = MenardCategory("I",    4,      6,      1.8,     2.0,    1.4)
_II   = MenardCategory("II",   10,     12,     3.2,     3.6,    2.1)
_III  = MenardCategory("III",  16,     18,     5.2,     5.8,    2.9)
_IIIA = MenardCategory("IIIA", 20,     22,     7.0,     9.0,    4.0)

# D.60 §3.3.1: the p_L (kPa) at which each category starts. Weaker ground is in category I.
_MENARD_CATEGORIES = {
    Soil.CLAY:   {_II: 1800},
    Soil.MARL:   {_II: 1800},
    Soil.SILT:   {_II: 1200},
    Soil.SAND:   {_II: 400,  _III: 1000, _IIIA: 3000},
    Soil.GRAVEL: {_II: 400,  _III: 1000, _IIIA: 3000},
    Soil.CHALK:  {_II: 1000, _III: 4000},
    Soil.ROCK:   {_II: 1000, _III: 4000},
}
# fmt: on
SURFACE_FACTOR = 0.8
"""The bearing factor with no embedment, in D.60 and in FHWA."""


def menard_category(soil: Soil, limit_pressure: float) -> MenardCategory:
    """D.60 §3.3.1, from p_L (kPa). A pressure between two categories takes the lower, and chalk is soft rock."""
    starts = reversed(_MENARD_CATEGORIES[soil].items())
    return next((category for category, least in starts if limit_pressure >= least), _I)


def menard_factor(greatest: Any, embedment_ratio: Any) -> Any:
    """k = 0.8 + (k_max − 0.8)·x(2 − x), with x = h_e/h_c up to 1. It takes numbers or arrays.

    It stands in for D.60 figures 5 and 6, of which only the ends are known. Its form is that of FHWA eq. 74.
    """
    # max(1 − x, 0), in a form that leaves a number a plain float.
    lacking = (1 - embedment_ratio + abs(1 - embedment_ratio)) / 2
    return SURFACE_FACTOR + (greatest - SURFACE_FACTOR) * (1 - lacking**2)
