"""Tip resistance and shaft friction by FHWA-IP-89-008 §8.1, which follows LCPC-SETRA (1985)."""

from __future__ import annotations

import math

import numpy as np

from ...model.site import Array
from ...model.soils import Soil
from ...units import KPA_PER_TSF, METRES_PER_FOOT
from ..classes import Family, menard_factor
from .case import Case
from .column import Column
from .fascicule import on_curve
from .kinds import Row
from .nf import FULL_EMBEDMENT, entered
from .terms import Friction, Tip

LONG_PILE = 100 * METRES_PER_FOOT
HOMOGENEOUS = 1.5
"""The greatest ratio of two limit pressures in a homogeneous layer."""
_STIFF_CLAY = 15 * KPA_PER_TSF
_WALL_SHARE = 1 / 1.2
"""Of the table's k, under an endless wall."""
# Table 9, without and with displacement. Rock has the low end of its range, and driven piles in sand their own rule.
_FACTORS = {
    Family.CLAY: (1.2, 1.8),
    Family.SAND: (1.1, math.inf),
    Family.CHALK: (1.8, 2.6),
    Family.MARL: (1.8, 2.6),
    Family.ROCK: (1.1, 1.8),
}
_SAND_LIMITS, _SAND_FACTORS = (10 * KPA_PER_TSF, 30 * KPA_PER_TSF), (4.2, 3.2)
_COLUMNS = {Soil.CLAY: 0, Soil.SILT: 0, Soil.SAND: 1, Soil.GRAVEL: 2, Soil.CHALK: 3, Soil.MARL: 4, Soil.ROCK: 5}
# Table 10, without the higher curves that ask for reaming, grooving or drilling in the dry.
_CURVES = {
    Row.DRY: "1--346",
    Row.MUD: "123346",
    Row.CASING_PULLED: "12334-",
    Row.CASING_LEFT: "11223-",
    Row.PIER: "2--456",
    Row.STEEL: "123444",
    Row.PRECAST: "233444",
    Row.CAST: "22344-",
    Row.COATED: "23454-",
    Row.LOW_PRESSURE: "233556",
    Row.HIGH_PRESSURE: "556667",
}


def friction(row: Row, soil: Soil, limit_pressure: float, is_long: bool) -> Friction:
    """f_L (kPa) at a gross p_L (kPa), with notes 5 and 6 of table 10: stiff clay, and piles over 100 ft."""
    cell = _CURVES[row][_COLUMNS[soil]]
    if soil is Soil.CLAY and limit_pressure > _STIFF_CLAY and row in (Row.PIER, Row.STEEL):
        cell = str(int(cell) + 1)
    if is_long and soil in (Soil.SAND, Soil.GRAVEL) and row in (Row.MUD, Row.CASING_PULLED):
        cell = str(int(cell) - 1)
    return on_curve(cell, limit_pressure)


def tip(column: Column, case: Case, depths: Array) -> Tip:
    """q_L = k(p_Le − p_0) + q_0. Eq. 66 to 74.

    p_Le is the mean p_L within a of the tip and in the bearing layer, with no value over 1.5 times the least.
    """
    pile, under = case.pile, column.index_under(depths)
    a = 1.65 * METRES_PER_FOOT if pile.diameter <= 3.3 * METRES_PER_FOOT else pile.diameter / 2
    layer_top = column.layer_tops[under]
    top, base = np.maximum(depths - a, layer_top), depths + a
    thicknesses = column.thicknesses(top, base)
    least = np.where(thicknesses > 0, column.gross, math.inf).min(axis=1, keepdims=True)
    gross = (thicknesses * np.minimum(column.gross, HOMOGENEOUS * least)).sum(axis=1) / (base - top)
    at_rest = column.mean(column.gross - column.net, top, base)
    limit = np.maximum(gross - at_rest, 0.0)
    integral = column.integral(column.gross, layer_top, depths)
    embedment = np.maximum(integral / gross, 0.0)

    greatest = column.by_family(lambda family: _FACTORS[family][pile.kind.displaces])[under]
    greatest = np.where(np.isinf(greatest), np.interp(gross, _SAND_LIMITS, _SAND_FACTORS), greatest)
    greatest = greatest * (_WALL_SHARE + (1 - _WALL_SHARE) * pile.squareness)
    factor = entered(case, menard_factor(greatest, embedment / (FULL_EMBEDMENT * pile.diameter)))
    overburden = _overburden(column, depths)
    pressure = factor * limit + overburden
    return Tip(top, base, limit, integral, embedment, greatest, factor, pressure, gross, at_rest, overburden)


def _overburden(column: Column, depths: Array) -> Array:
    """The weight (kPa) of the ground between the head and each tip."""
    usual = column.profile.assumptions.unit_weight
    weights = [
        (one.stratum.unit_weight or usual) if one.stratum and one.top < one.stratum.base else usual
        for one in column.slices
    ]
    return column.integral(np.array(weights), column.surface, depths)
