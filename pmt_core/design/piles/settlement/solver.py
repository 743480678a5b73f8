"""An elastic pile on load-transfer springs, by finite elements. In m and kN, positive downward."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import brentq

from ....errors import CalculationError
from ....language import tr
from ....model.site import Array

Shape = tuple[tuple[float, float], ...]
"""A curve as elastic-plastic springs side by side, each with its share of the first slope and of the limit."""
ELASTIC_PLASTIC: Shape = ((1.0, 1.0),)
_MOST_ITERATIONS = 500
_NO_LOAD = 1e-9  # kN


@dataclass(frozen=True, eq=False)
class Mesh:
    """Elements lie between `depths`. Slopes (kN/m) and limits (kN) are those of a whole element."""

    depths: Array
    axial_stiffness: float
    slopes: Array
    limits: Array
    drag_limits: Array
    """The limits where the ground settles more than the pile."""
    tip_slope: float
    tip_limit: float
    shape: Shape
    ground_settlements: Array
    """The settlement of the ground at each depth, without the pile."""

    @property
    def ultimate_load(self) -> float:
        return float(self.limits.sum() + self.tip_limit)


@dataclass(frozen=True, eq=False)
class State:
    settlements: Array
    frictions: Array
    """The upward force on each element."""
    tip_load: float
    forces: Array
    """The compression at each depth."""

    @property
    def head_load(self) -> float:
        return float(self.forces[0])


class Solver:
    """Half of each element's spring is at each of its ends. Each solution starts from the one before."""

    def __init__(self, mesh: Mesh) -> None:
        count = len(mesh.slopes)
        self._mesh = mesh
        self._rods = mesh.axial_stiffness / np.diff(mesh.depths)
        self._nodes = np.concatenate([np.arange(count), np.arange(1, count + 1), [count]])
        of_slope, of_limit = np.array(mesh.shape).T[:, :, None]
        self._slopes = of_slope * np.concatenate([mesh.slopes / 2, mesh.slopes / 2, [mesh.tip_slope]])
        self._upper = of_limit * np.concatenate([mesh.limits / 2, mesh.limits / 2, [mesh.tip_limit]])
        self._lower = -of_limit * np.concatenate([mesh.drag_limits / 2, mesh.drag_limits / 2, [0.0]])
        self._last = np.zeros(count + 1)

    @property
    def plunging_settlement(self) -> float:
        """A settlement of the head at which every spring has reached its limit."""
        is_spring = self._slopes > 0
        slip = (self._upper[is_spring] / self._slopes[is_spring]).max(initial=0.0)
        shortening = self._mesh.ultimate_load * (1 / self._rods).sum()
        return float(slip + shortening + self._mesh.ground_settlements.max())

    def under_load(self, load: float) -> State:
        """The load must be from zero to less than the ultimate load."""
        greatest = 1.01 * self.plunging_settlement
        if self.at_settlement(0.0).head_load >= load - _NO_LOAD:
            return self.at_settlement(0.0)

        def excess(head: float) -> float:
            return self.at_settlement(head).head_load - load

        # Close to the ultimate load the curve is flat, and the search takes nearly all of SciPy's usual 100 steps.
        head, search = brentq(excess, 0, greatest, xtol=1e-13, maxiter=_MOST_ITERATIONS, full_output=True, disp=False)
        if not search.converged:
            raise _no_convergence()
        return self.at_settlement(head)

    def at_settlement(self, head: float) -> State:
        """Newton's method. The energy is convex, so a step that overshoots is cut back to its least."""
        settlements = self._last + head - self._last[0]
        rounding = 1e-14 * self._rods.max() * max(1.0, head)
        tolerance = 1e-11 * max(1.0, self._mesh.ultimate_load) + rounding
        for _ in range(_MOST_ITERATIONS):
            residual = self._residual(settlements)
            if np.abs(residual).max() <= tolerance:
                self._last = settlements
                return self._state(settlements)
            step = np.append(0.0, solve_banded((1, 1), self._tangent(settlements), -residual, check_finite=False))
            share = 1.0
            if self._work(1.0, settlements, step) > 1e-6 * abs(residual @ step[1:]):
                share = brentq(self._work, 0, 1, (settlements, step), xtol=1e-15, rtol=1e-6, disp=False)
            settlements = settlements + share * step
        raise _no_convergence()

    def _work(self, share: float, settlements: Array, step: Array) -> float:
        return float(self._residual(settlements + share * step) @ step[1:])

    def _elastic_forces(self, settlements: Array) -> Array:
        return self._slopes * (settlements - self._mesh.ground_settlements)[self._nodes]

    def _spring_forces(self, settlements: Array) -> Array:
        return np.clip(self._elastic_forces(settlements), self._lower, self._upper).sum(axis=0)

    def _residual(self, settlements: Array) -> Array:
        """The force that is out of balance at each node under the head."""
        compression = -self._rods * np.diff(settlements)
        return np.bincount(self._nodes, self._spring_forces(settlements))[1:] + np.diff(compression, append=0.0)

    def _tangent(self, settlements: Array) -> Array:
        forces = self._elastic_forces(settlements)
        slopes = (self._slopes * ((self._lower <= forces) & (forces < self._upper))).sum(axis=0)
        below = np.append(self._rods[1:], 0.0)
        return np.array([-self._rods, np.bincount(self._nodes, slopes)[1:] + self._rods + below, -below])

    def _state(self, settlements: Array) -> State:
        springs = self._spring_forces(settlements)
        frictions, tip = springs[:-1].reshape(2, -1).sum(axis=0), float(springs[-1])
        return State(settlements, frictions, tip, tip + np.append(np.cumsum(frictions[::-1])[::-1], 0.0))


def _no_convergence() -> CalculationError:
    return CalculationError(tr("The load transfer does not converge. Check the pile's stiffness and the moduli."))
