"""Tip resistance and shaft friction by Fascicule 62, titre V, from one public account of it."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...model.site import Array
from ...units import KPA_PER_MPA
from ..classes import FAMILIES, Family, fascicule_class
from .case import Case
from .column import Column
from .kinds import FAMILY_COLUMNS, H_PILES, OPEN_TUBE, SHEET, Row
from .nf import entered, tip_zone
from .pile import Pile
from .terms import NO_VALUE, Friction, Tip

_CLASSES = "ABC"
# k_p of each class, without and with displacement. Rock has the low end of its range.
_FACTORS = {
    Family.CLAY: ((1.1, 1.4), (1.2, 1.5), (1.3, 1.6)),
    Family.SAND: ((1.0, 4.2), (1.1, 3.7), (1.2, 3.2)),
    Family.CHALK: ((1.1, 1.6), (1.4, 2.2), (1.8, 2.6)),
    Family.MARL: ((1.8, 2.6),) * 2,
    Family.ROCK: ((1.1, 1.8),) * 2,
}
# The curve of each class in clay, sand, chalk, marl and rock.
_CURVES = {
    Row.DRY: ("112", "---", "134", "34", "66"),
    Row.MUD: ("111", "123", "134", "34", "66"),
    Row.CASING_PULLED: ("111", "123", "123", "34", "--"),
    Row.CASING_LEFT: ("111", "112", "---", "23", "--"),
    Row.PIER: ("123", "---", "123", "45", "66"),
    Row.STEEL: ("122", "223", "---", "34", "44"),
    Row.PRECAST: ("122", "333", "---", "34", "44"),
    Row.CAST: ("122", "223", "123", "34", "--"),
    Row.COATED: ("122", "334", "---", "34", "--"),
    Row.LOW_PRESSURE: ("122", "333", "234", "55", "--"),
    Row.HIGH_PRESSURE: ("-45", "556", "-56", "66", "77"),
}
# The p_L (kPa) at which classes A and B of sand end.
_SAND_GAPS = (500, 2000)
_H_SHARES = {Family.CLAY: 0.5, Family.SAND: 0.75}
_SHEET_SHARES = {Family.CLAY: (0.5, 1.0), Family.SAND: (0.3, 0.5)}


def curve_friction(curve: int, limit_pressure: float) -> float:
    """q_s (kPa) on curve Q1 to Q7, at a gross p_L (kPa). These closed forms also stand in for FHWA figure 41."""
    p = limit_pressure / KPA_PER_MPA
    if curve <= 4:
        r = min(p / (1 + 0.5 * curve), 1.0)
        return KPA_PER_MPA * 0.04 * curve * r * (2 - r)
    if curve == 5:
        return KPA_PER_MPA * max(0.0, min((p - 0.2) / 9, (p + 3.3) / 32))
    return KPA_PER_MPA * (min((p + 0.4) / 10, (p + 4) / 30) if curve == 6 else (p + 0.4) / 10)


def on_curve(cell: str, limit_pressure: float) -> Friction:
    """From a cell of a table, which is a curve's digit or a dash."""
    return NO_VALUE if cell == "-" else Friction(curve_friction(int(cell), limit_pressure), int(cell))


def friction(row: Row, family: Family, limit_pressure: float) -> Friction:
    cells = _CURVES[row][FAMILY_COLUMNS[family]]
    return on_curve(cells[_CLASSES.index(fascicule_class(family, limit_pressure))], limit_pressure)


def open_shares(pile: Pile, family: Family) -> tuple[float, float]:
    """ρ_b and ρ_s, by which the tip and the shaft of a tube, an H or a sheet pile are reduced."""
    category = pile.kind.category
    if category == SHEET:
        return _SHEET_SHARES.get(family, (math.nan, math.nan))
    if category in H_PILES:
        return _H_SHARES.get(family, math.nan), 1.0
    return 0.5 if category == OPEN_TUBE else 1.0, 1.0


def lower_factor_in_gap(pile: Pile, family: Family, limit_pressure: float) -> float | None:
    """Between two classes the lower is taken, but under a driven pile in sand it is the upper that gives less."""
    index = _CLASSES.index(fascicule_class(family, limit_pressure))
    if family is not Family.SAND or not pile.kind.displaces or index == len(_SAND_GAPS):
        return None
    return _FACTORS[family][index + 1][1] if limit_pressure > _SAND_GAPS[index] else None


def tip(column: Column, case: Case, depths: Array) -> Tip:
    """q_b = k_p·p_Le*, with k_p from the class of the mean p_L over the same zone."""
    top, base = tip_zone(column, case.pile.width, depths)
    limit, gross = column.mean(column.net, top, base), column.mean(column.gross, top, base)
    families = [FAMILIES.get(one.soil) for one in column.slices]
    classes, factors = [], []
    for index, pressure in zip(column.index_under(depths).tolist(), gross.tolist()):
        family = families[index]
        classes.append(fascicule_class(family, pressure) if family else "")
        factors.append(_FACTORS[family][_CLASSES.index(classes[-1])][case.pile.kind.displaces] if family else math.nan)
    integral = column.integral(column.net, column.surface, depths)
    greatest = np.array(factors)
    factor = entered(case, greatest)
    terms = Tip(top, base, limit, integral, integral / limit, greatest, factor, factor * limit)
    return replace(terms, gross_limit=gross, ground_class=np.array(classes))
