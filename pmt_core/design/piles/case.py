"""All that a user says of a pile but its length: the method, its head, its loads and D.60's special shapes."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import CalculationError
from ...language import tr
from ...notice import Phrase, phrase
from ...quantities import piles as pq
from ..combinations import Actions, Combination
from ..limit_state import LimitState
from ..limits import require
from .kinds import DRIVEN
from .methods import DEFAULT_METHOD, METHODS
from .own_friction import OwnFriction
from .pile import Pile

LONGEST = 200.0  # m
SHORTEST = 0.5  # m


def require_length(length: float) -> float:
    require(pq.PILE_LENGTH, length, SHORTEST, LONGEST)
    return length


class Load(NamedTuple):
    """A force (kN) on the head, positive in compression, already factored for its limit state."""

    force: float
    state: LimitState
    combination: Combination | None = None
    """Where it comes from a permanent and a variable load."""

    def words(self, has_ultimate_states: bool) -> str:
        """Its limit state, with its combination if it is one."""
        return self.combination.label if self.combination else self.state.words(has_ultimate_states)


def combined_loads(actions: Actions, has_ultimate_states: bool) -> list[Load]:
    """The greatest compression and the greatest tension at each limit state."""
    return [
        Load(one.force, one.state, one)
        for greatest, least in actions.extremes(has_ultimate_states)
        for one, is_checked in ((greatest, greatest.force > 0 or least.force >= 0), (least, least.force < 0))
        if is_checked
    ]


class Bell(NamedTuple):
    diameter: float
    height: float
    factor: float | None = None
    """The user's own bearing factor for the ring outside the shaft."""

    @property
    def area(self) -> float:
        return math.pi / 4 * self.diameter**2


class Stripping(NamedTuple):
    """The ground is dug away from this many of a pier's four faces, down to `height` above its base."""

    faces: float
    height: float = 0.0


class Cone(NamedTuple):
    tip_diameter: float
    densification: float = 0.0
    """The volume of the piles over that of the ground they are driven in."""


@dataclass(frozen=True)
class PileCase:
    pile: Pile
    method: str = DEFAULT_METHOD
    """A name in `methods.METHODS`."""
    loads: tuple[Load, ...] = ()
    state: LimitState = LimitState.PERMANENT
    """The limit state of the design resistance that is reported when there is no load."""
    cut_off_depth: float | None = None
    cut_off_level: float | None = None
    no_friction: float = 0.0
    """The length (m) under the head that gives no friction."""
    own_frictions: tuple[OwnFriction, ...] = ()
    bearing_factor: float | None = None
    tip_share: float | None = None
    model_factor: float | None = None
    tension_model_factor: float | None = None
    driving_force: float | None = None
    bell: Bell | None = None
    stripping: Stripping | None = None
    cone: Cone | None = None
    has_load_test: bool = False

    def __post_init__(self) -> None:
        for load in self.loads:
            require(pq.PILE_LOAD, load.force, -1e7, 1e7)
        require(pq.CUT_OFF_DEPTH, self.cut_off_depth, -LONGEST, LONGEST, optional=True)
        require(pq.CUT_OFF_LEVEL, self.cut_off_level, optional=True)
        require(pq.NO_FRICTION, self.no_friction, 0, LONGEST)
        require(pq.GIVEN_FACTOR, self.bearing_factor, 0, 10, optional=True)
        require(pq.TIP_SHARE, self.tip_share, 0, 1, optional=True)
        require(pq.MODEL_FACTOR, self.model_factor, 1, 5, optional=True)
        require(pq.TENSION_MODEL_FACTOR, self.tension_model_factor, 1, 5, optional=True)
        require(pq.DRIVING_FORCE, self.driving_force, 1, optional=True)
        if self.cut_off_depth is not None and self.cut_off_level is not None:
            raise CalculationError(tr("Give the cut-off as a depth or as a level, not as both."))
        if self.driving_force and self.pile.kind.category not in DRIVEN:
            raise CalculationError(tr("A driving force is given, but the pile is not driven."))

    @property
    def method_label(self) -> str:
        return tr(METHODS[self.method])

    @property
    def method_phrase(self) -> Phrase:
        """For a notice, which is put into words only where it is shown."""
        return phrase(METHODS[self.method])

    @property
    def first_load(self) -> Load:
        return self.loads[0] if self.loads else Load(0.0, self.state)

    @property
    def has_combinations(self) -> bool:
        return any(load.combination for load in self.loads)

    @property
    def has_tension(self) -> bool:
        return any(load.force < 0 for load in self.loads)

    @property
    def base_diameter(self) -> float:
        if self.bell:
            return self.bell.diameter
        return self.pile.base_width if self.pile.has_expanded_base else self.pile.diameter

    @property
    def base_area(self) -> float:
        return self.bell.area if self.bell else self.pile.area

    @property
    def base_sides(self) -> tuple[float, float]:
        """Those of the section, enlarged to the area of the base."""
        scale = math.sqrt(self.base_area / self.pile.enclosed_area)
        return scale * self.pile.sides[0], scale * self.pile.sides[1]

    @property
    def has_tip(self) -> bool:
        """A micropile and a conical pile carry their load by friction alone."""
        return not (self.pile.is_micropile or self.cone)
