"""The resistance of one kind of pile at one boring, for many lengths at once."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...ground.slices import SLIVER
from ...model.site import Array
from ..classes import FAMILIES
from .ground import CONTRAST, PileGround
from .method import PileMethod
from .punching import punching_under
from .resistance import Friction, Resistance, ShaftPart, Tip


class ResistanceByLength:
    def __init__(self, ground: PileGround, method: PileMethod, lengths: Array) -> None:
        self.ground, self.method = ground, method
        case, depths = method.case, ground.head + lengths
        under = ground.index_under(depths)
        self.shaft = Shaft(ground, method, depths)
        tip = method.tip(ground, depths)
        if not case.has_tip:
            share = np.zeros_like(depths)
        elif case.tip_share is not None:
            share = np.full_like(depths, case.tip_share)
        else:
            share = ground.by_family(method.tip_share)[under]
        punching = punching_under(ground, method, depths, tip)
        share = share * punching.share
        ultimate = method.ultimate(ground, depths, tip, share, self.shaft.per_metre)
        self.resistance: Resistance[Array] = Resistance(
            length=lengths,
            depth=depths,
            socket=np.maximum(depths - ground.socket_tops[under], 0.0),
            soil_length=np.maximum(depths - ground.layer_tops[under], 0.0),
            stops_short=_draws_on_stronger_layer(ground, depths, tip) & (ultimate.tip > 0),
            tip_terms=tip,
            punching=punching,
            tip_share=share,
            ultimate=ultimate,
            limits=method.limits(ground, lengths, ultimate),
        )

    @property
    def has_value(self) -> Array:
        return ~np.isnan(self.resistance.compression)

    @property
    def passes(self) -> Array:
        passes = self.has_value
        for load in self.method.case.loads:
            passes = passes & (abs(load.force) <= self.resistance.limits.against(load))
        return passes


def lengths_between(ground: PileGround, least: float, greatest: float, step: float) -> Array:
    """The multiples of a step (m) between two lengths, with which the tip is in the ground."""
    first, last = math.ceil(least / step - 1e-6), math.floor(greatest / step + 1e-6)
    lengths = np.round(step * np.arange(first, last + 1), 9)
    return lengths[ground.head + lengths > ground.surface + SLIVER]


def _draws_on_stronger_layer(ground: PileGround, depths: Array, tip: Tip[Array]) -> Array:
    """p_Le* is much more than the p_L* under the tip, and its zone goes down into other or stronger ground."""
    stronger = CONTRAST * ground.net_limits[ground.index_under(depths)]
    reaches_other_soil = ground.layer_tops[ground.index_under(tip.zone_base - 2 * SLIVER)] > depths + SLIVER
    is_stronger_below = ground.mean(ground.net_limits, depths, tip.zone_base) > stronger
    return (reaches_other_soil | is_stronger_below) & (tip.limit > stronger)


class Shaft:
    """The friction on the shafts of piles whose tips are at several depths."""

    def __init__(self, ground: PileGround, method: PileMethod, depths: Array) -> None:
        self._ground = ground
        self._zones = _zones(ground, method, depths)
        self._is_long = (depths - ground.surface > method.LONG_PILE).astype(int)
        self._frictions = [_frictions(ground, method, is_long=False)]
        if self._is_long.any():
            self._frictions.append(_frictions(ground, method, is_long=True))
        self._shares = [
            1.0 if own or one.soil not in FAMILIES else share
            for one, own, share in zip(
                ground.slices, ground.own_frictions, ground.by_family(method.friction_share).tolist()
            )
        ]
        values = np.array([[one.value for one in frictions] for frictions in self._frictions]) * self._shares
        counted = sum(
            (zone.share * ground.thicknesses(zone.top, zone.base) for zone in self._zones if zone.share), np.zeros(1)
        )
        self.per_metre: Array = np.where(counted > 0, counted * values[self._is_long], 0.0).sum(axis=1)
        """The resistance for each metre of perimeter, Σq_s·Δz, in kN/m."""

    def parts(self, index: int, perimeter: float) -> tuple[ShaftPart, ...]:
        """The parts of one pile's shaft, from the head down."""
        ground, frictions, parts = self._ground, self._frictions[self._is_long[index]], []
        limits = ground.net_limits.tolist(), ground.gross_limits.tolist()
        rows = list(zip(ground.slices, *limits, frictions, self._shares))
        for zone in self._zones:
            start, end = float(zone.top[index]), float(zone.base[index])
            for one, net, gross, friction, of_slice in rows:
                top, base = max(start, one.top), min(end, one.base)
                if base - top > SLIVER:
                    # Where no friction counts, it does not matter that the method gives no value.
                    share = zone.share * of_slice if zone.share else 0.0
                    resistance = share * friction.value * perimeter * (base - top) if share else 0.0
                    parts.append(ShaftPart(top, base, one, net, gross, friction, share, resistance))
        return tuple(parts)


class _Zone(NamedTuple):
    """Between these depths this share of the friction counts."""

    top: Array
    base: Array
    share: float


def _zones(ground: PileGround, method: PileMethod, depths: Array) -> list[_Zone]:
    """The top length, which gives nothing, then the upper and the lower part of the shaft."""
    shares, surface = method.shaft_shares(), np.full_like(depths, ground.surface)
    start = np.minimum(np.maximum(surface, ground.head + method.case.no_friction), depths)
    change = np.maximum(start, depths - shares.height)
    return [_Zone(surface, start, 0.0), _Zone(start, change, shares.upper), _Zone(change, depths, shares.lower)]


def _frictions(ground: PileGround, method: PileMethod, is_long: bool) -> list[Friction]:
    """The friction in each slice. Peat and fill have none, unless the user gives it."""
    found, limits = [], (ground.net_limits.tolist(), ground.gross_limits.tolist())
    for one, own, net, gross in zip(ground.slices, ground.own_frictions, *limits):
        friction = method.friction(one, net, gross, is_long) if one.soil in FAMILIES else Friction(0.0)
        found.append(Friction(own.value, own=own, replaced=friction.value) if own else friction)
    return found
