"""The shortest pile that carries its loads."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import SLIVER
from ...language import tr
from ...model.site import Array
from ...notice import Notice, WithNotices
from ...quantities import piles as pq
from ...verdict import Check
from ..limits import require
from .by_length import ResistanceByLength, lengths_between
from .capacity import Capacity, capacity_at
from .case import LONGEST, SHORTEST, PileCase
from .ground import PileGround
from .method import method_for


@dataclass(frozen=True)
class Search:
    """The lengths (m) that are tried. With no greatest, the tip goes down to the last test."""

    least: float = 2.0
    greatest: float | None = None
    step: float = 0.1
    least_socket: float = 0.0

    def __post_init__(self) -> None:
        require(pq.LEAST_LENGTH, self.least, SHORTEST, LONGEST)
        require(pq.GREATEST_LENGTH, self.greatest, self.least, LONGEST, optional=True)
        require(pq.LENGTH_STEP, self.step, 0.01, 10)
        require(pq.LEAST_SOCKET, self.least_socket, 0, LONGEST)


@dataclass(frozen=True)
class SizedPile(WithNotices):
    capacity: Capacity
    """That of the shortest pile that passes, or else of the pile that comes nearest to passing."""
    not_reached: bool
    shorter_length: float | None
    shorter_utilisation: float | None
    """That of the next length down. It is None where the method has no value, or the socket is too short."""
    safe_length: float | None
    """The length from which every longer pile passes too."""
    notices: tuple[Notice, ...]

    @property
    def found(self) -> Capacity | None:
        return None if self.not_reached else self.capacity

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.capacity.checks


def size_pile(profile: GroundProfile, case: PileCase, search: Search = Search()) -> SizedPile:
    """Every length is tried, since a longer pile may carry less."""
    method = method_for(case)
    require_load(case)
    ground = PileGround(profile, case)
    greatest = search.greatest or min(ground.last_test_depth - ground.head, LONGEST)
    lengths = lengths_between(ground, search.least, greatest, search.step)
    if not len(lengths):
        raise CalculationError(
            tr(
                "No length from {least:.4g} to {greatest:.4g} m can be tried. Check the cut-off and the lengths.",
                least=search.least,
                greatest=greatest,
            )
        )
    tried = ResistanceByLength(ground, method, lengths)
    is_socketed = tried.resistance.socket >= search.least_socket - SLIVER
    if search.least_socket:
        is_socketed &= ~tried.resistance.stops_short
    is_allowed, carries = tried.has_value & is_socketed, tried.passes
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = [abs(load.force) / np.maximum(tried.resistance.limits.against(load), 0.0) for load in case.loads]
    utilisation = np.where(is_allowed, np.fmax.reduce(shares), np.nan)
    if not (carries & is_socketed).any():
        return _not_reached(tried, utilisation)

    index = int(np.argmax(carries & is_socketed))
    capacity, notices = capacity_at(tried, index), []
    failing = index + np.flatnonzero(~carries[index:])
    safe = index if not len(failing) else failing[-1] + 1
    if len(failing):
        notices.append(
            Notice.note(
                "longer_pile_fails",
                "A longer pile may carry less: from {first:.4g} to {last:.4g} m, some lengths fail or have no value.",
                first=float(lengths[failing[0]]),
                last=float(lengths[failing[-1]]),
            )
        )
    if index == 0:
        notices.append(Notice.note("least_length_enough", "The least length is enough. A shorter pile was not tried."))
    return SizedPile(
        capacity=capacity,
        not_reached=False,
        shorter_length=float(lengths[index - 1]) if index else None,
        shorter_utilisation=float(utilisation[index - 1]) if index and is_allowed[index - 1] else None,
        safe_length=float(lengths[safe]) if safe < len(lengths) else None,
        notices=(*notices, *capacity.notices),
    )


def require_load(case: PileCase) -> None:
    if not any(load.force for load in case.loads):
        raise CalculationError(tr("Give the load for which the pile is sized."))


def _not_reached(tried: ResistanceByLength, utilisation: Array) -> SizedPile:
    # If the method has no value for the longest pile, this call raises an error that says why.
    longest = capacity_at(tried, len(utilisation) - 1).resistance.length
    if np.isnan(utilisation).all():
        raise CalculationError(
            tr("No pile of up to {length:.4g} m is far enough into a bearing layer.", length=longest)
        )
    nearest = capacity_at(tried, int(np.nanargmin(np.minimum(utilisation, 1e300))))
    notice = Notice.note(
        "no_length_passes",
        "No pile of up to {length:.4g} m carries the load. The nearest is {nearest:.4g} m long.",
        length=longest,
        nearest=nearest.resistance.length,
    )
    return SizedPile(nearest, True, None, None, None, (notice, *nearest.notices))
