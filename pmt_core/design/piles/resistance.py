"""The resistance of one kind of pile at one boring, for many lengths at once."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...ground.slices import SLIVER
from ...model.site import Array
from ...model.soils import Soil
from . import fascicule, fhwa, menard, nf
from .case import Case
from .column import Column
from .conical import cone_elements
from .kinds import H_PILES, OPEN_SECTIONS, OPEN_TUBE, SHEET, Method, Section
from .limit_states import Limits, limits_of
from .shaft import Shaft
from .terms import Each, Tip

H_TENSION_SHARE = 0.5
"""FHWA §8.2: an H pile has about half its friction in tension."""
OPEN_TIP_SHARE = 0.5
"""FHWA §8.1: an open tube has half the tip resistance of a closed one."""
TIPS = {Method.NF: nf.tip, Method.FASCICULE: fascicule.tip, Method.FHWA: fhwa.tip, Method.MENARD: menard.tip}


@dataclass(frozen=True)
class Resistance:
    """Ultimate and unfactored, but for `limits`."""

    length: Each
    depth: Each
    socket: Each
    """The length in the bearing layer."""
    soil_length: Each
    """The length in the soil that is under the tip."""
    stops_short: Each
    """The tip is above a stronger layer, from which p_Le* draws much of its value."""
    tip_terms: Tip
    tip_area: Each
    tip_share: Each
    perimeter: Each
    tip: Each
    shaft: Each
    tension: Each
    limits: Limits
    along_outline: Each = None
    along_steel: Each = None
    """FHWA takes the weaker of these two ways in which an H pile fails."""

    @property
    def compression(self) -> Each:
        return self.tip + self.shaft


class Sweep:
    def __init__(self, column: Column, case: Case, lengths: Array) -> None:
        self.column, self.case = column, case
        self.depths = depths = column.head + lengths
        self.under = np.maximum(column.index_under(depths), 0)
        self.shaft = Shaft(column, case, depths)
        self.cone = cone_elements(column, case, case.cone, depths) if case.cone else None
        self.resistance = self._resistance(lengths)

    @property
    def has_value(self) -> Array:
        return ~np.isnan(self.resistance.compression)

    @property
    def passes(self) -> Array:
        passes = self.has_value
        for load in self.case.loads:
            passes = passes & (abs(load.force) <= self.resistance.limits.against(load))
        return passes

    def _resistance(self, lengths: Array) -> Resistance:
        case, column, depths = self.case, self.column, self.depths
        pile, per_metre = case.pile, self.shaft.per_metre
        terms, share = TIPS[case.method](column, case, depths), self._tip_share()
        area: Each = pile.area
        perimeter: Each = pile.perimeter
        tension, outline, steel = perimeter * per_metre, None, None
        if case.method is Method.FHWA and pile.section is Section.H:
            outline = share * terms.pressure * area + pile.outline * per_metre
            steel = share * terms.pressure * pile.material_area + perimeter * per_metre
            tension = min(perimeter, pile.outline) * per_metre
            is_plugged = outline <= steel
            area = np.where(is_plugged, area, pile.material_area)
            perimeter = np.where(is_plugged, pile.outline, perimeter)
        if case.method is Method.FHWA and pile.kind.category in H_PILES:
            tension = H_TENSION_SHARE * tension
        tip = share * (terms.pressure * area + (terms.ring_resistance if case.bell else 0.0))
        shaft = perimeter * per_metre
        if self.cone:
            shaft, tension = self.cone.resistance.sum(axis=1), np.zeros_like(depths)
        is_in_chalk = np.array([one.soil is Soil.CHALK for one in column.slices])[self.under]
        return Resistance(
            length=lengths,
            depth=depths,
            socket=np.maximum(depths - column.socket_tops[self.under], 0.0),
            soil_length=np.maximum(depths - column.layer_tops[self.under], 0.0),
            stops_short=self._leans_on_stronger_layer(terms) & (tip > 0),
            tip_terms=terms,
            tip_area=area,
            tip_share=share,
            perimeter=perimeter,
            tip=tip,
            shaft=shaft,
            tension=tension,
            limits=limits_of(case, tip, shaft, tension, lengths, is_in_chalk),
            along_outline=outline,
            along_steel=steel,
        )

    def _leans_on_stronger_layer(self, terms: Tip) -> Each:
        """p_Le* is much more than the p_L* under the tip, and its zone goes down into other or stronger ground."""
        column, depths = self.column, self.depths
        stronger = fhwa.HOMOGENEOUS * column.net[self.under]
        reaches_other_soil = column.layer_tops[column.index_under(terms.zone_base - 2 * SLIVER)] > depths + SLIVER
        is_stronger_below = column.mean(column.net, depths, terms.zone_base) > stronger
        return (reaches_other_soil | is_stronger_below) & (terms.limit > stronger)

    def _tip_share(self) -> Each:
        case, pile = self.case, self.case.pile
        if pile.is_micropile or case.cone:
            return 0.0
        if case.tip_share is not None:
            return case.tip_share
        if case.method is Method.FASCICULE or borrows_open_shares(case):
            return self.column.by_family(lambda family: fascicule.open_shares(pile, family)[0])[self.under]
        return OPEN_TIP_SHARE if case.method is Method.FHWA and pile.kind.category == OPEN_TUBE else 1.0


def borrows_open_shares(case: Case) -> bool:
    """Whether an open section is reduced as in Fascicule 62, since its own method has no rule for it."""
    category = case.pile.kind.category
    if case.method is Method.FHWA:
        return category == SHEET or (category in H_PILES and case.pile.section is not Section.H)
    return case.method is Method.MENARD and category in OPEN_SECTIONS


def lengths_between(column: Column, least: float, greatest: float, step: float) -> Array:
    """The multiples of a step (m) between two lengths, with which the tip is in the ground."""
    first, last = math.ceil(least / step - 1e-6), math.floor(greatest / step + 1e-6)
    lengths = np.round(step * np.arange(first, last + 1), 9)
    return lengths[column.head + lengths > column.surface + SLIVER]
