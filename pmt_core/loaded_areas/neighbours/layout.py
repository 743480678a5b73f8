"""The footings of a layer as each other's loads, while their sizes are still being found."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...design.footings.design import FootingDesign
from ...design.footings.footing import Footing
from .neighbourhood import Neighbourhood, NeighbourLoad, UnknownLoad
from .plans import footing_load, footprint_of, points_over
from .settlement import OtherLoads

EDGE_POINTS = 16


class Founded(NamedTuple):
    footing: Footing
    force: float | None
    """The net load in service (kN, or kN/m on a strip). None if no load is given."""

    @classmethod
    def of(cls, design: FootingDesign, width: float | None = None) -> Founded:
        """`width` (m) is that at which it is built, if that is more than it is designed with."""
        footing, gross = design.case.footing, design.service_pressure or design.applied_pressure
        force = None if gross is None else (gross - design.overburden) * footing.area
        if width is not None and width > footing.width:
            footing = replace(footing, width=width, length=width * max(1.0, footing.length / footing.width))
        return cls(footing, force)


class Layout:
    """Each footing keeps the greatest size and net load that it has had, so that sizing ends, and on the safe side."""

    def __init__(
        self,
        shapes: Sequence[BaseGeometry | None],
        loads: Sequence[NeighbourLoad],
        unknown: Sequence[UnknownLoad],
        is_mutual: bool,
        substratum: float | None,
        are_rafts: bool,
    ) -> None:
        """`loads` and `unknown` are not among the footings, which load each other only if `is_mutual`."""
        self._shapes, self._loads, self._unknown = shapes, loads, unknown
        self._is_mutual, self._substratum, self._are_rafts = is_mutual, substratum, are_rafts
        self._founded: dict[int, Founded] = {}
        self._unsure: dict[int, str] = {}
        self._names: Sequence[str] = ()

    def take(self, names: Sequence[str], found: Sequence[Founded | None]) -> bool:
        """Takes the latest designs, with None for any that has no size. Returns whether the loads have changed."""
        before, self._names = (dict(self._founded), len(self._unsure)), names
        for index, one in enumerate(found):
            if one is None or one.force is None or self._shapes[index] is None:
                self._unsure[index] = names[index]
            if one is not None:
                known = self._founded.get(index, one)
                force = None if one.force is None else max(known.force or one.force, one.force, key=_to_the_newton)
                self._founded[index] = Founded(max(known.footing, one.footing, key=lambda of: of.width), force)
        return self._is_mutual and before != (self._founded, len(self._unsure))

    def other_loads(self) -> list[OtherLoads | None]:
        """For each footing. None for one that has no place."""
        loads, unknown = list(self._loads), list(self._unknown)
        if self._is_mutual:
            loads += filter(None, map(self._load, self._founded))
            unknown += [UnknownLoad(name, self._shapes[index], index) for index, name in self._unsure.items()]
        around = Neighbourhood(loads, unknown, self._substratum)
        return [
            None if shape is None else self._others(around, index, shape) for index, shape in enumerate(self._shapes)
        ]

    def _load(self, index: int) -> NeighbourLoad | None:
        (footing, force), shape = self._founded[index], self._shapes[index]
        if force is None or shape is None:
            return None
        if self._are_rafts and (footprint := footprint_of(shape)):
            return NeighbourLoad(self._names[index], ((footprint, force / footing.area),), footing.depth, None, index)
        return footing_load(self._names[index], index, shape, footing, force / footing.area)

    def _others(self, around: Neighbourhood, index: int, shape: BaseGeometry) -> OtherLoads:
        """A pad moves with its centre. A raft or a strip that is drawn may be pulled down anywhere."""
        footing = self._founded[index].footing if index in self._founded else None
        points = np.array(shape.centroid.coords)[:, :2]
        if self._are_rafts or (footing and footing.is_strip):
            points = np.vstack([points, points_over(footprint_of(shape) or shape, EDGE_POINTS)])
        return OtherLoads(around, index, shape, points, footing.width / 2 if footing else 0.0)


def _to_the_newton(force: float) -> float:
    return round(force, 3)
