"""All that a user says of a pile but its length: the method, its head, its loads and D.60's special shapes."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import CalculationError
from ...language import tr
from ...quantities import piles as pq
from ..limit_state import LimitState
from ..limits import require
from .kinds import CLOSED_STEEL, DRIVEN, DRIVEN_CAST, PRECAST, Method, Section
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


class Bell(NamedTuple):
    diameter: float
    height: float
    factor: float | None = None
    """The user's own, for the ring outside the shaft."""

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
class Case:
    pile: Pile
    method: Method = Method.NF
    loads: tuple[Load, ...] = ()
    state: LimitState = LimitState.PERMANENT
    """Of the design resistance that is reported when there is no load."""
    cut_off_depth: float | None = None
    cut_off_level: float | None = None
    no_friction: float = 0.0
    own_frictions: tuple[OwnFriction, ...] = ()
    bearing_factor: float | None = None
    tip_share: float | None = None
    model_factor: float | None = None
    tension_model_factor: float | None = None
    driving_force: float | None = None
    bell: Bell | None = None
    stripping: Stripping | None = None
    cone: Cone | None = None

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
        self._check_method()
        self._check_shape()

    @property
    def chief_load(self) -> Load:
        return self.loads[0] if self.loads else Load(0.0, self.state)

    @property
    def has_tension(self) -> bool:
        return any(load.force < 0 for load in self.loads)

    @property
    def base_diameter(self) -> float:
        return self.bell.diameter if self.bell else self.pile.diameter

    def _check_method(self) -> None:
        pile, method = self.pile, self.method
        if method is not Method.NF and pile.kind.row is None:
            raise CalculationError(
                tr(
                    '{method} predates the pile "{pile}", and gives no value for it. Use NF P94-262.',
                    method=method.label,
                    pile=pile.kind.label,
                )
            )
        if method is not Method.NF and pile.is_vibrated:
            raise CalculationError(
                tr("{method} gives no value for a vibrated pile. Use NF P94-262.", method=method.label)
            )

    def _check_shape(self) -> None:
        pile, shapes = self.pile, [one for one in (self.bell, self.stripping, self.cone) if one]
        if shapes and self.method is not Method.MENARD:
            raise CalculationError(
                tr(
                    "{method} gives no value for belled, stripped or conical piles. Use Ménard's method.",
                    method=self.method.label,
                )
            )
        if len(shapes) > 1:
            raise CalculationError(tr("A pile may be belled, stripped or conical, but only one of these."))
        if (self.bell or self.stripping) and (pile.kind.displaces or pile.is_micropile):
            raise CalculationError(tr("Only a bored pile or a pier can be belled or stripped."))
        if (self.bell or self.cone) and (pile.section is not Section.ROUND or pile.given_area or pile.given_perimeter):
            raise CalculationError(tr("A belled or conical pile is round, with no area or perimeter entered."))
        if self.bell:
            require(pq.BELL_DIAMETER, self.bell.diameter, pile.width + 0.01, 20)
            require(pq.BELL_HEIGHT, self.bell.height, 0.01, 20)
            require(pq.BELL_FACTOR, self.bell.factor, 0, 10, optional=True)
        if self.stripping:
            require(pq.STRIPPED_FACES, self.stripping.faces, 0, 4)
            require(pq.UNSTRIPPED_HEIGHT, self.stripping.height, 0, LONGEST)
        if self.cone:
            require(pq.TIP_DIAMETER, self.cone.tip_diameter, 0, pile.width - 0.01)
            require(pq.DENSIFICATION, self.cone.densification, 0, 0.04)
            if pile.kind.category not in (PRECAST, DRIVEN_CAST, CLOSED_STEEL):
                raise CalculationError(tr("A conical pile is driven and closed: category 9, 11 or 12."))
            if self.own_frictions or self.has_tension:
                raise CalculationError(tr("D.60's rule for conical piles takes neither tension nor your own friction."))
