"""A pile's resistance and the terms that make it up, in m, kN and kPa. NaN means that the method gives no value.

Many lengths of pile are calculated at once. A `Resistance[Array]` has a value for each length in every field, and
`at_index` takes from it the `Resistance[float]` of one length. A method adds its own terms in subclasses.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, is_dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from ...ground.slices import Slice
from ...model.site import Array
from ...model.soils import Soil
from ..limit_state import LimitState
from .case import Load
from .ground import PileGround
from .own_friction import OwnFriction

Value = TypeVar("Value", float, Array)


@dataclass(frozen=True)
class Tip(Generic[Value]):
    """The ultimate pressure under the tip, and the zone of ground that it comes from."""

    zone_top: Value
    zone_base: Value
    limit: Value
    """The equivalent net limit pressure, p_Le*."""
    factor: Value
    pressure: Value

    @property
    def greatest_limit(self) -> Value:
        """The greatest p_Le* that any part of the base relies on."""
        return self.limit


@dataclass(frozen=True)
class Punching(Generic[Value]):
    """The ground under the tip that allows the least pressure on the base."""

    depth: Value
    limit: Value
    factor: Value
    area: Value
    pressure: Value
    share: Value
    """The share of the tip's resistance that is left. It is 1 where punching does not govern."""


@dataclass(frozen=True)
class Ultimate(Generic[Value]):
    """The unfactored resistances, with the area and the perimeter on which they act."""

    tip_area: Value
    perimeter: Value
    tip: Value
    shaft: Value
    tension: Value


@dataclass(frozen=True)
class ByState(Generic[Value]):
    """A value for each limit state."""

    uls: Value | None
    accidental: Value | None
    characteristic: Value
    permanent: Value

    def at(self, state: LimitState) -> Value:
        value: Value | None = getattr(self, state.name.lower())
        return self.characteristic if value is None else value


def working_load(safe: Array) -> ByState[Array]:
    """For a method that has one safe load and no ultimate limit state. Every load is checked against it."""
    return ByState(None, None, safe, safe)


@dataclass(frozen=True)
class Limits(Generic[Value]):
    """The loads that a method allows."""

    compression: ByState[Value]
    tension: ByState[Value]
    creep: Value | None
    """The creep load in compression, where the method has one."""

    @property
    def has_ultimate_states(self) -> bool:
        return self.compression.uls is not None

    def against(self, load: Load) -> Value:
        """The design resistance in the load's direction and at its limit state."""
        return (self.tension if load.force < 0 else self.compression).at(load.state)


@dataclass(frozen=True)
class Resistance(Generic[Value]):
    length: Value
    depth: Value
    socket: Value
    """The length in the bearing layer."""
    soil_length: Value
    """The length in the soil that is under the tip."""
    stops_short: Value
    """Whether the tip is above a stronger layer, from which p_Le* draws much of its value."""
    tip_terms: Tip[Value]
    punching: Punching[Value]
    tip_share: Value
    """The share of the tip that bears, after any reduction for punching."""
    ultimate: Ultimate[Value]
    limits: Limits[Value]

    @property
    def tip(self) -> Value:
        return self.ultimate.tip

    @property
    def shaft(self) -> Value:
        return self.ultimate.shaft

    @property
    def is_punching(self) -> Any:
        return (self.punching.share < 1) & (self.tip_share > 0)

    @property
    def compression(self) -> Value:
        return self.ultimate.tip + self.ultimate.shaft

    @property
    def tension(self) -> Value:
        return self.ultimate.tension


def at_index(resistance: Resistance[Array], index: int) -> Resistance[float]:
    def taken(value: Any) -> Any:
        if is_dataclass(value):
            return value.__class__(**{name: taken(field) for name, field in vars(value).items()})
        return value.item(index) if isinstance(value, np.ndarray) else value

    found: Resistance[float] = taken(resistance)
    return found


class Friction(NamedTuple):
    """The limit unit friction in one slice of ground."""

    value: float
    curve: int | None = None
    """The number of the curve that gave it, where the method has curves."""
    own: OwnFriction | None = None
    replaced: float = math.nan
    """The method's value, where the user's takes its place."""

    @property
    def of_method(self) -> float:
        return self.replaced if self.own else self.value


NO_VALUE = Friction(math.nan)


@dataclass(frozen=True)
class ShaftPart:
    """A length of the shaft that has one unit friction, of which `share` counts."""

    top: float
    base: float
    ground: Slice
    net_limit: float
    gross_limit: float
    friction: Friction
    share: float
    resistance: float


@dataclass(frozen=True)
class EmbeddedPile:
    """A pile of one length in its ground. A method writes its notices and the steps of its note from this."""

    ground: PileGround
    resistance: Resistance[float]
    parts: tuple[ShaftPart, ...]

    @property
    def tip_soil(self) -> Soil:
        return self.ground.soil_under(self.resistance.depth)

    @property
    def embedded_length(self) -> float:
        return self.resistance.depth - self.ground.surface
