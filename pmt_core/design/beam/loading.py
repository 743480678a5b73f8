"""Raising a beam's loads from rest, by Newton's method, with every peak of its resistance on the way detected."""

from __future__ import annotations

import math
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ...model.site import Array
from .equations import Beam

TOLERANCE = 1e-8
"""On the error in the deflections, as a share of them, measured by its energy."""
LEAST_STEP = 1e-4
"""The load at a limit is found to within this share of it."""
SMALL_JUMP = 0.02
"""A jump in deflection up to this share is ignored: one spring that softens steeply can make the mesh jump."""
MOST_ITERATIONS = 200
MOST_STEPS = 2000
_DIVERGENCE, _STRIDE = 3.0, 0.1
"""As multiples of the movement limit: where a search is given up, and the longest move on springs that soften."""
_SLOPE_FLOORS = (1e-8, 1e-6, *np.geomspace(1e-4, 1, 13).tolist())
"""The shares of its steepest slope that are tried in turn as the least slope of each spring."""


class Outcome(Enum):
    CARRIED = auto()
    TOO_FAR = auto()
    """The deflection in the ground came to its limit first."""
    PEAK = auto()
    """The resistance came to a plateau, or to a peak that it does not regain within that limit."""
    BUCKLED = auto()
    """Under the axial load alone."""
    NOT_CONVERGED = auto()


class State(NamedTuple):
    """The last stable equilibrium, under `factor` times the loads, and why the loading stopped there."""

    factor: float
    solution: Array
    outcome: Outcome = Outcome.CARRIED
    first_peak: float | None = None
    """The factor at which the beam passed a peak, and jumped on to an equilibrium beyond it."""


def load(beam: Beam, movement_limit: float, factor: float = 1.0, start: State | None = None) -> State:
    """Raise the loads to `factor` times their value, which may be infinite, or until the ground has moved too far."""
    state = State(0.0, np.zeros(beam.size)) if start is None else start._replace(outcome=Outcome.CARRIED)
    at_rest = beam.first_stiffness
    if at_rest is None:
        return state._replace(outcome=Outcome.BUCKLED if beam.head.axial_load > 0 else Outcome.PEAK)
    unit_movement = beam.ground_movement(beam.solved(at_rest, beam.loads))
    if unit_movement == 0:
        return state._replace(factor=factor)
    first_step = step = movement_limit / unit_movement
    may_peak, growth = beam.springs.softens or beam.head.axial_load > 0, 2.0
    for _ in range(MOST_STEPS):
        if state.factor >= factor:
            return state
        trial = _equilibrium(beam, state.solution, min(factor, state.factor + step), movement_limit, at_rest)
        is_least = trial.factor - state.factor < LEAST_STEP * max(state.factor, 1e-9 * first_step)
        if trial.outcome is Outcome.CARRIED:
            jumps = may_peak and not _is_stable_between(beam, state.solution, trial.solution)
            if is_least or not jumps:
                state = trial._replace(first_peak=state.first_peak or (state.factor if jumps else None))
                step, growth = step * growth, min(2.0, 2 * growth)
                continue
        elif is_least:
            if beam.ground_movement(state.solution) >= (1 - SMALL_JUMP) * movement_limit:
                return state._replace(outcome=Outcome.TOO_FAR)
            return state._replace(outcome=Outcome.PEAK if trial.outcome is Outcome.TOO_FAR else trial.outcome)
        step, growth = (trial.factor - state.factor) / 2, 0.5
    return state._replace(outcome=Outcome.NOT_CONVERGED)


def settle(beam: Beam, start: Array, movement_limit: float) -> State:
    """The equilibrium under the whole loads, sought from `start`. Springs that never soften have only one."""
    stiffest = beam.factorised(beam.springs.steepest)
    if stiffest is None:
        return State(1.0, start, Outcome.PEAK)
    return _equilibrium(beam, start, 1.0, movement_limit, stiffest)


def _is_stable_between(beam: Beam, start: Array, end: Array) -> bool:
    """No peak lies between two equilibria if the beam is stable on the least slope that each spring has on the way."""
    before, after = beam.deflections(start), beam.deflections(end)
    if np.abs(after - before).max() <= SMALL_JUMP * np.abs(before).max():
        return True
    return beam.factorised(beam.springs.least_slopes(before, after)) is not None


def _equilibrium(beam: Beam, solution: Array, factor: float, movement_limit: float, at_rest: Array) -> State:
    """Every move lowers the energy, so it ends at a stable equilibrium or not at all."""
    left, slopes = beam.unbalanced(solution, factor)
    for iteration in range(MOST_ITERATIONS):
        tangent = beam.factorised(slopes)
        move = beam.solved(_stabilised(beam, slopes, at_rest) if tangent is None else tangent, left)
        work = float(move @ left)
        if not math.isfinite(work):
            break
        if work <= TOLERANCE**2 * abs(factor * float(beam.loads @ solution)):
            if tangent is None:
                return State(factor, solution, Outcome.PEAK)
            return State(
                factor,
                solution + move,
                Outcome.CARRIED if beam.ground_movement(solution) <= movement_limit else Outcome.TOO_FAR,
            )
        # A long move could skip the next rise of a curve. On a plateau the stiffness may be only a rounding error,
        # and the move is then far too long.
        is_careful = tangent is None or (iteration and beam.springs.softens)
        stride = (
            (_STRIDE if is_careful else _DIVERGENCE) * movement_limit / (beam.ground_movement(move) or movement_limit)
        )
        most = stride if tangent is None else min(1.0, stride)
        solution, left, slopes = _line_search(beam, solution, move, work, factor, most)
        if beam.ground_movement(solution) > _DIVERGENCE * movement_limit:
            return State(factor, solution, Outcome.TOO_FAR)
    return State(factor, solution, Outcome.NOT_CONVERGED)


def _stabilised(beam: Beam, slopes: Array, at_rest: Array) -> Array:
    """The stiffness of an unstable beam, with its soft springs stiffened by just enough to make it stable."""
    steepest = beam.springs.steepest
    trials = (beam.factorised(np.maximum(slopes, share * steepest)) for share in _SLOPE_FLOORS)
    return next((stiffness for stiffness in trials if stiffness is not None), at_rest)


def _line_search(
    beam: Beam, start: Array, move: Array, work: float, factor: float, most: float
) -> tuple[Array, Array, Array]:
    """A line search: it takes about the share of the move that leaves no force along it, and `most` at most."""
    low, high, share = 0.0, most, min(1.0, most)
    for _ in range(40):
        solution = start + share * move
        left, slopes = beam.unbalanced(solution, factor)
        along = float(move @ left)
        if along < -0.1 * work:
            high = share
        elif along > 0.5 * work and share < high:
            low = share
        else:
            break
        share = min(4 * share, most) if low == share and high == most else (low + high) / 2
    return solution, left, slopes
