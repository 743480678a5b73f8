"""The friction on a pile's shaft: which slices give how much, and what share of it counts."""

from __future__ import annotations

import math

import numpy as np

from ...ground.slices import SLIVER
from ...model.site import Array
from ..classes import FAMILIES
from . import fascicule, fhwa, menard, nf
from .case import Case
from .column import Column
from .kinds import SHEET, Method, Row
from .terms import Band, Friction, ShaftPart

_NONE = Friction(0.0)


class Shaft:
    """For each of several tips."""

    def __init__(self, column: Column, case: Case, depths: Array) -> None:
        self._column = column
        self._bands = _bands(column, case, depths)
        is_long = (depths - column.surface > fhwa.LONG_PILE) & (case.method in (Method.FHWA, Method.MENARD))
        self._variant = is_long.astype(int)
        self._frictions = [_frictions(column, case, long) for long in (False, True)[: 1 + bool(is_long.any())]]
        self._shares = _shares(column, case)
        values = np.array([[one.value for one in variant] for variant in self._frictions]) * self._shares
        counted = sum(band.share * column.thicknesses(band.top, band.base) for band in self._bands if band.share)
        self.per_metre = np.where(counted > 0, counted * values[self._variant], 0.0).sum(axis=1)
        """Of perimeter, in kN/m."""

    def parts(self, index: int, perimeter: float) -> tuple[ShaftPart, ...]:
        """From the head down, for one tip."""
        column, frictions, parts = self._column, self._frictions[self._variant[index]], []
        rows = list(zip(column.slices, column.net.tolist(), column.gross.tolist(), frictions, self._shares))
        for band in self._bands:
            start, end = float(band.top[index]), float(band.base[index])
            for ground, net, gross, friction, of_slice in rows:
                top, base = max(start, ground.top), min(end, ground.base)
                if base - top > SLIVER:
                    # Where none counts, it does not matter that the method gives no value.
                    share = band.share * of_slice if band.share else 0.0
                    resistance = share * friction.value * perimeter * (base - top) if share else 0.0
                    parts.append(ShaftPart(top, base, ground, net, gross, friction, share, resistance))
        return tuple(parts)


def _bands(column: Column, case: Case, depths: Array) -> list[Band]:
    """The top length, which gives nothing, and the shaft above and within some `height` over the tip."""
    surface = np.full_like(depths, column.surface)
    start = np.minimum(np.maximum(surface, column.head + case.no_friction), depths)
    height, upper, lower = math.inf, 1.0, 1.0
    if case.method is Method.NF and case.pile.kind.category in nf.LONG_SHAFT_CATEGORIES:
        height, upper = nf.LONG_SHAFT, nf.LONG_SHAFT_SHARE
    elif case.stripping:
        height, upper = case.stripping.height, 1 - case.stripping.faces / 4
    elif case.bell:
        height, lower = case.bell.height, 0.0
    change = np.maximum(start, depths - height)
    return [Band(surface, start, 0.0), Band(start, change, upper), Band(change, depths, lower)]


def _frictions(column: Column, case: Case, is_long: bool) -> list[Friction]:
    found, row = [], case.pile.kind.row or Row.DRY
    for ground, own, net, gross in zip(column.slices, column.own, column.net.tolist(), column.gross.tolist()):
        family = FAMILIES.get(ground.soil)
        if family is None:
            found.append(_NONE)
        elif case.method is Method.NF:
            found.append(nf.friction(case.pile, family, net))
        elif case.method is Method.FASCICULE:
            found.append(fascicule.friction(row, family, gross))
        else:
            found.append(fhwa.friction(row, ground.soil, gross, is_long))
        if own:
            found[-1] = Friction(own.value, own=own, replaced=found[-1].value)
    return found


def _shares(column: Column, case: Case) -> list[float]:
    """The method's reductions of its own values, for each slice. The user's friction has none."""
    pile, common = case.pile, 1.0
    if pile.is_vibrated:
        common = nf.VIBRATED_SHAFT
    elif case.method is Method.MENARD:
        common = menard.friction_share(pile)
    shares = [common] * len(column.slices)
    if case.method is not Method.NF and pile.kind.category == SHEET:
        shares = (common * column.by_family(lambda family: fascicule.open_shares(pile, family)[1])).tolist()
    return [
        1.0 if own or ground.soil not in FAMILIES else share
        for ground, own, share in zip(column.slices, column.own, shares)
    ]
