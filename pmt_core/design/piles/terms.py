"""The terms of a pile's resistance, in m, kN and kPa.

A field typed `Each` is an array with a value for each tip, or one number once `picked`. NaN means that the method gives
no value.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, is_dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ...ground.slices import Slice
from .own_friction import OwnFriction

Each = Any
Terms = TypeVar("Terms")


@dataclass(frozen=True)
class Tip:
    """The terms that a method does not use are None."""

    zone_top: Each
    zone_base: Each
    limit: Each
    """p_Le*."""
    integral: Each
    embedment: Each
    greatest_factor: Each
    factor: Each
    pressure: Each
    gross_limit: Each = None
    at_rest: Each = None
    overburden: Each = None
    ground_class: Each = None
    critical_embedment: Each = None
    unstripped_factor: Each = None
    stripped_factor: Each = None
    ring_limit: Each = None
    ring_factor: Each = None
    ring_resistance: Each = None


class Friction(NamedTuple):
    """The limit unit friction of one slice, and how it was found."""

    value: float
    curve: int | None = None
    soil_friction: float | None = None
    pile_soil_factor: float | None = None
    greatest: float | None = None
    own: OwnFriction | None = None
    replaced: float = math.nan
    """The method's value, where the user's takes its place."""

    @property
    def of_method(self) -> float:
        return self.replaced if self.own else self.value


NO_VALUE = Friction(math.nan)


class Band(NamedTuple):
    """Between these depths this share of the friction counts."""

    top: Each
    base: Each
    share: float


@dataclass(frozen=True)
class ShaftPart:
    top: float
    base: float
    ground: Slice
    net_limit: float
    gross_limit: float
    friction: Friction
    share: float
    resistance: float


def picked(terms: Terms, index: int) -> Terms:
    """The same dataclass for one tip."""

    def pick(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return value.item(index)
        return picked(value, index) if is_dataclass(value) else value

    return type(terms)(**{name: pick(value) for name, value in vars(terms).items()})
