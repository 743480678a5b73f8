"""The shortest pile that carries its loads."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...errors import CalculationError
from ...ground.layered import OF_BOUNDARIES, LayeredProfile, Reservation
from ...ground.profile import GroundProfile
from ...ground.slices import SLIVER
from ...language import tr
from ...model.site import Array
from ...notice import Notice, WithNotices
from ...quantities import piles as pq
from ...verdict import Check
from ..classes import FAMILIES
from ..limits import require
from .by_length import ResistanceByLength, lengths_between
from .capacity import Capacity, capacity_at
from .case import LONGEST, SHORTEST, PileCase
from .ground import PileGround
from .method import method_for
from .punching import lies_under, watched_depth


@dataclass(frozen=True)
class Search:
    """The lengths (m) that are tried. With no greatest, the tip goes down to the last test."""

    least: float = 2.0
    greatest: float | None = None
    step: float = 0.1
    least_socket: float | None = None
    """None keeps the usual socket."""

    def __post_init__(self) -> None:
        require(pq.LEAST_LENGTH, self.least, SHORTEST, LONGEST)
        require(pq.GREATEST_LENGTH, self.greatest, self.least, LONGEST, optional=True)
        require(pq.LENGTH_STEP, self.step, 0.01, 10)
        require(pq.LEAST_SOCKET, self.least_socket, 0, LONGEST, optional=True)


@dataclass(frozen=True)
class SizedPile(WithNotices):
    capacity: Capacity
    """That of the shortest pile that passes, or else of the pile that comes nearest to passing."""
    not_reached: bool
    shorter_length: float | None
    shorter_utilisation: float | None
    """That of the next length down. It is None where the method has no value, or the tip may not stop there."""
    least_socket: float
    safe_length: float | None
    """The length from which every longer pile passes too. The tip may stop there."""
    notices: tuple[Notice, ...]
    length_to_allow: float | None = None
    """On the ground model, the greater length that is needed if the uncertain boundaries are all against the pile."""

    @property
    def found(self) -> Capacity | None:
        return None if self.not_reached else self.capacity

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.capacity.checks


def size_pile(profile: GroundProfile, case: PileCase, search: Search = Search()) -> SizedPile:
    sized = _shortest(profile, case, search)
    return _with_allowance(sized, profile, case, search) if isinstance(profile, LayeredProfile) else sized


def _with_allowance(sized: SizedPile, profile: LayeredProfile, case: PileCase, search: Search) -> SizedPile:
    """The shortest pile only just passes, so any boundary that is off lengthens it."""
    reservations = [one for one in sized.notices if isinstance(one, Reservation) and one.code in OF_BOUNDARIES]
    if sized.not_reached or not reservations:
        return sized
    length, longer = sized.capacity.resistance.length, None
    cautious = profile.with_cautions(caution for one in reservations for caution in one.cautions)
    with suppress(CalculationError):
        longer = _shortest(cautious, case, replace(search, least=length)).found
    if longer is None or longer.resistance.length < length + SLIVER:
        return sized
    allowance = Notice.note(
        "length_to_allow",
        "Allow for a pile of {length:.4g} m, since the boundaries are interpolated. Check them as it is built.",
        length=longer.resistance.length,
    )
    return replace(sized, length_to_allow=longer.resistance.length, notices=(allowance, *sized.notices))


def _shortest(profile: GroundProfile, case: PileCase, search: Search) -> SizedPile:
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
    bears_on_tip = any(load.force > 0 for load in case.loads)
    socket = case.pile.usual_socket * bears_on_tip if search.least_socket is None else search.least_socket
    is_socketed = tried.resistance.socket >= socket - SLIVER
    if socket:
        is_socketed &= ~tried.resistance.stops_short
    is_unsound = np.array([one.settling_soil not in FAMILIES for one in ground.slices])
    is_clear = ~(lies_under(ground, case, tried.resistance.depth) & is_unsound & bears_on_tip).any(axis=1)
    is_allowed, carries = tried.has_value & is_socketed & is_clear, tried.passes
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = [abs(load.force) / np.maximum(tried.resistance.limits.against(load), 0.0) for load in case.loads]
    utilisation = np.where(is_allowed, np.fmax.reduce(shares), np.nan)
    notices = _ruled_out_notices(tried, is_allowed, is_clear, socket)
    if not (carries & is_allowed).any():
        return _not_reached(tried, utilisation, socket, notices)

    index = int(np.argmax(carries & is_allowed))
    capacity = capacity_at(tried, index)
    failing = index + np.flatnonzero(~carries[index:])
    first_safe = failing[-1] + 1 if len(failing) else index
    safe = lengths[first_safe:][is_allowed[first_safe:]]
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
        least_socket=socket,
        safe_length=float(safe[0]) if len(safe) else None,
        notices=(*notices, *capacity.notices),
    )


def require_load(case: PileCase) -> None:
    if not any(load.force for load in case.loads):
        raise CalculationError(tr("Give the load for which the pile is sized."))


def _ruled_out_notices(tried: ResistanceByLength, is_allowed: Array, is_clear: Array, socket: float) -> list[Notice]:
    """Why the shortest pile that carries the load is not taken."""
    carries = tried.passes
    first = int(np.argmax(carries))
    if not carries[first] or is_allowed[first]:
        return []
    length = float(tried.resistance.length[first])
    if is_clear[first]:
        return [
            Notice.note(
                "socket_governs",
                "A pile of {length:.4g} m carries the load, but is not {socket:.3g} m into the layer that it bears on.",
                length=length,
                socket=socket,
            )
        ]
    return [
        Notice.note(
            "peat_or_fill_governs",
            "A pile of {length:.4g} m carries the load, but has peat or fill within {reach:.3g} m under its tip.",
            length=length,
            reach=watched_depth(tried.method.case),
        )
    ]


def _not_reached(tried: ResistanceByLength, utilisation: Array, socket: float, notices: list[Notice]) -> SizedPile:
    longest = float(tried.resistance.length[-1])
    if np.isnan(utilisation).all() or tried.ground.soil_under(float(tried.resistance.depth[-1])) in FAMILIES:
        # If the method has no value for the longest pile, this call raises an error that says why.
        capacity_at(tried, len(utilisation) - 1)
    if np.isnan(utilisation).all():
        raise CalculationError(
            tr(
                "No pile of up to {length:.4g} m enters its bearing layer by {socket:.3g} m and has no peat or fill "
                "close under it. Where the strata are thin, give a smaller least socket.",
                socket=socket,
                length=longest,
            )
        )
    nearest = capacity_at(tried, int(np.nanargmin(np.minimum(utilisation, 1e300))))
    notice = Notice.note(
        "no_length_passes",
        "No pile of up to {length:.4g} m passes. The nearest is {nearest:.4g} m long.",
        length=longest,
        nearest=nearest.resistance.length,
    )
    return SizedPile(nearest, True, None, None, socket, None, (notice, *notices, *nearest.notices))
