"""Tip resistance by Ménard's notice D.60 §3.3, 3.4 and 3.7, with belled and stripped piers."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...model.site import Array
from ..classes import FAMILIES, MenardCategory, menard_category, menard_factor
from .case import Bell, Case, Stripping
from .column import Column
from .kinds import Section
from .nf import entered
from .pile import Pile
from .terms import Tip

GREATEST_SPREAD = 0.3
"""Rule R4 holds while the three means about the tip are this close to p_Le*."""
_UNCLASSED = MenardCategory("", *[math.nan] * 5)


def tip(column: Column, case: Case, depths: Array) -> Tip:
    """q′ = k·p_Le*. p_Le* is the geometric mean within 3R of the tip (rule R4), and h_e = ∫p_L* dz/p_Le* (rule R5)."""
    pile = case.pile
    radius, square = pile.width / 2, pile.squareness
    top, base = np.maximum(depths - 3 * radius, column.surface), depths + 3 * radius
    limit, gross = (column.geometric_mean(values, top, base) for values in (column.net, column.gross))
    integral = column.integral(column.net, column.surface, depths)
    categories = categories_at(column, column.index_under(depths), gross)
    of_pile = np.array([one.driven if pile.kind.displaces else one.drilled for one in categories])
    of_wall = np.array([one.wall for one in categories])
    of_square, of_strip = np.array([(one.square_embedment, one.strip_embedment) for one in categories]).T
    greatest = square * of_pile + (1 - square) * of_wall
    critical = radius * (square * of_square + (1 - square) * of_strip)
    factor = entered(case, menard_factor(greatest, integral / limit / critical))
    names = np.array([one.name for one in categories])
    found = Tip(top, base, limit, integral, integral / limit, greatest, factor, factor * limit, gross)
    found = replace(found, ground_class=names, critical_embedment=critical)
    if case.stripping:
        return _stripped(found, column, case.stripping, depths)
    return _belled(found, column, pile, case.bell, depths, of_wall, of_strip) if case.bell else found


def categories_at(column: Column, indices: Array, limit_pressures: Array) -> list[MenardCategory]:
    soils = [one.soil if one.soil in FAMILIES else None for one in column.slices]
    pairs = zip((soils[index] for index in indices.tolist()), limit_pressures.tolist())
    return [menard_category(soil, pressure) if soil else _UNCLASSED for soil, pressure in pairs]


def friction_share(pile: Pile) -> float:
    """§3.7.2: 10 % less at a diameter of 0.8 m, 30 % less from 1.2 m, and half on a diaphragm wall."""
    if pile.section is Section.BARRETTE:
        return 0.5
    return float(np.interp(pile.width, (0.6, 0.8, 1.2), (1.0, 0.9, 0.7)))


def spread(column: Column, radius: float, depth: float, limit: float) -> float:
    """How far the mean p_L* above, about or under the tip is from p_Le*, as a share of it."""
    bases = depth + radius * np.array([-1.0, 1.0, 3.0])
    bases = bases[bases > column.surface + 0.01]
    return float(np.abs(column.geometric_mean(column.net, bases - 2 * radius, bases) / limit - 1).max())


def _stripped(tip: Tip, column: Column, stripping: Stripping, depths: Array) -> Tip:
    """§3.7.5 has k = k_1/(1 + n(k_1 − 0.8)/3.2), so that 1/k runs straight from 1/k_1 to 1/0.8 at four faces.

    With ground left above the base, the k of that embedment takes the place of 0.8.
    """
    left = column.integral(column.net, depths - stripping.height, depths) / tip.limit
    least = np.minimum(tip.factor, menard_factor(tip.greatest_factor, left / tip.critical_embedment))
    share = stripping.faces / 4
    factor = tip.factor * least / np.maximum((1 - share) * least + share * tip.factor, 1e-12)
    return replace(tip, unstripped_factor=tip.factor, stripped_factor=least, factor=factor, pressure=factor * tip.limit)


def _belled(tip: Tip, column: Column, pile: Pile, bell: Bell, depths: Array, greatest: Array, critical: Array) -> Tip:
    """§3.7.5: the ring outside the shaft bears as a strip footing whose embedment is the height of the bell."""
    half_width = (bell.diameter - pile.width) / 4
    limit = column.geometric_mean(column.net, depths - half_width, depths + 3 * half_width)
    factor = menard_factor(greatest, np.minimum(bell.height, depths - column.surface) / (critical * half_width))
    if bell.factor is not None:
        factor = np.full_like(factor, bell.factor)
    area = bell.area - pile.area
    base = np.maximum(tip.zone_base, depths + 3 * half_width)
    return replace(tip, zone_base=base, ring_limit=limit, ring_factor=factor, ring_resistance=factor * limit * area)
