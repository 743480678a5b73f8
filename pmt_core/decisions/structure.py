"""A building or a support, as the user describes it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..design.footings.footing import Footing
from ..errors import CalculationError
from ..ground.profile import GroundProfile
from ..language import tr
from ..notice import Notice


class FromOthers(NamedTuple):
    """What the other loads add, in m."""

    settlement: float = 0.0
    """Without any heave. For a building, it is the mean over the footprint."""
    with_heave: float = 0.0
    difference: float = 0.0
    """Over 10 m of a building's footprint."""
    main_names: str | None = None
    notices_beside: Callable[[float], list[Notice]] = lambda own: []
    """For a structure that settles by so much under its own load."""

    def free_differential(self, weighted_index: float) -> float:
        """i_m·w_N + δ_N: their part of a building's Δw, before it is divided by k_n."""
        return weighted_index * self.settlement + self.difference


@dataclass(frozen=True)
class Structure:
    """In m and kPa. None is a value that was not given."""

    name: str
    outline: bytes | None
    """WKB, in the site's coordinate system."""
    pressure: float | None = None
    """On the footing's base, before the weight of the ground removed is taken off."""
    width: float | None = None
    length: float | None = None
    depth: float = 1.0
    settlement: float | None = None
    """Known from elsewhere. It takes the place of the footing's."""
    rigidity: str | None = None
    use: str | None = None
    allowable: float | None = None
    group: str | None = None
    """Supports are compared only with those of their own group."""
    faults: tuple[str, ...] = ()
    """Why the description could not be read."""
    notices: tuple[Notice, ...] = ()
    """How the description was read."""
    ground: str | None = None
    """The ground model or the typed profile, in words, where `settlement` was calculated on one."""
    profile: GroundProfile | None = None
    """Its ground, where that is not the borings."""
    mean_pressure: float | None = None
    """Net, over a building's whole footprint."""
    from_others: FromOthers = FromOthers()
    settlement_of: Callable[[Footing, float], float] | None = field(default=None, compare=False)
    """That of another footing on the same layers, under a gross pressure."""

    def check(self) -> None:
        if self.faults:
            raise CalculationError(" ".join(self.faults))
        if self.outline is None:
            raise CalculationError(tr("It has no geometry."))
        if self.settlement is not None and not 0 < self.settlement < math.inf:
            raise CalculationError(tr("The known settlement must be above zero."))
        if self.allowable is not None and not 0 < self.allowable < math.inf:
            raise CalculationError(tr("The allowable value must be above zero."))

    def loaded_footing(self) -> tuple[Footing, float]:
        """The footing, which is a strip unless it has a length, and its pressure."""
        if self.pressure is None or self.width is None:
            raise CalculationError(tr("Give a bearing pressure and a footing's width, or a known settlement."))
        return Footing(self.width, math.inf if self.length is None else self.length, self.depth), self.pressure
