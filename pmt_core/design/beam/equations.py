"""A beam on nonlinear springs: its equations, and the forces along it.

Depth z grows downward. The deflection y, the shear and the loads are positive in one direction. The slope is dy/dz
and the moment EI·d²y/dz², so a positive moment at the head acts as a positive shear above the head would.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from ...model.site import Array
from .mesh import SIDE_OFFSET, Mesh
from .springs import Springs

_ROWS, _COLUMNS = np.triu_indices(4)
_BENDING = np.array([[4.0, 2, 0], [2, 4, 0], [0, 0, 0]])
_SHORTENING = np.array([[4.0, -1, 0], [-1, 4, 0], [0, 0, 30]]) / 30
_CLAMP = 1e12
"""A fixed head has a spring that is this many times as stiff as the first element."""


@dataclass(frozen=True)
class SpringBed:
    """Springs at some depths. Each acts, with its `load`, over its share of the beam: 1 for a point support."""

    depths: Array
    shares: Array
    springs: Springs
    loads: Array | float = 0.0


@dataclass(frozen=True)
class Head:
    """In kN and kN·m. The axial load is positive in compression, stays vertical, and is the same at every depth."""

    shear: float = 0.0
    moment: float = 0.0
    axial_load: float = 0.0
    rotation_stiffness: float = 0.0
    """In kN·m/rad. It is infinite at a fixed head."""


@dataclass(frozen=True, eq=False)
class Response:
    """From the head down. A depth at which a value may jump comes twice."""

    depth: Array
    deflection: Array
    slope: Array
    moment: Array
    shear: Array
    greatest_moment: float
    """Without its sign."""
    greatest_moment_depth: float

    @property
    def greatest_shear(self) -> float:
        return float(np.abs(self.shear).max())


class Beam:
    """The unknowns are the deflection and the slope at each node. Both ends are free, but for the head's restraint."""

    def __init__(self, mesh: Mesh, beds: Sequence[SpringBed], head: Head) -> None:
        self.mesh, self.head = mesh, head
        self.size = 2 * len(mesh.nodes)
        self.springs = Springs.joined([bed.springs for bed in beds])
        self._depths = np.concatenate([bed.depths for bed in beds])
        self._shares = np.concatenate([bed.shares for bed in beds])
        self._loads = np.concatenate([bed.shares * bed.loads for bed in beds])
        self._shapes = shapes = mesh.deflection_shapes(self._depths)
        self._surface = mesh.deflection_shapes(np.zeros(1))
        self._first_buried = int(np.searchsorted(mesh.nodes, 0.0))
        self._products = shapes.weights[:, _ROWS] * shapes.weights[:, _COLUMNS] * self._shares[:, None]
        self._places = self._band_places(shapes.unknowns)

        # An element is strained by the turn of each end from its chord, and by the turn of the chord.
        # Its rigidities are EI/h times _BENDING, less N·h times _SHORTENING for the axial load N.
        h = mesh.lengths[:, None, None]
        self._unknowns = 2 * np.arange(len(h))[:, None] + np.arange(4)
        self._strains = np.outer([1, 1, -1], [1, 0, -1, 0]) / h + np.array([[0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0]])
        bending, shortening = mesh.stiffnesses[:, None, None] / h * _BENDING, h * _SHORTENING
        self._rigidities = bending - head.axial_load * shortening
        self._bending, self._shortening = self._band(bending), self._band(shortening)
        self._restraint = min(head.rotation_stiffness, _CLAMP * self._bending[0, 1])
        self._bending[0, 1] += self._restraint

        self.loads = self._gathered(self._loads)
        self.loads[:2] += head.shear, -head.moment

    def deflections(self, solution: Array) -> Array:
        """The deflection (m) at each spring."""
        return self._shapes.of(solution)

    def ground_movement(self, solution: Array) -> float:
        """The greatest deflection (m) in the ground, without its sign."""
        buried = float(np.abs(solution[2 * self._first_buried :: 2]).max())
        return max(buried, abs(float(self._surface.of(solution)[0]))) if self._first_buried else buried

    def unbalanced(self, solution: Array, factor: float) -> tuple[Array, Array]:
        """What is left of `factor` times the loads at each unknown, and the slope of each spring."""
        reactions, slopes = self.springs.at(self.deflections(solution))
        # Going through the strains keeps a stiff beam's rounding errors in balance among themselves.
        strains = np.einsum("eij,ej->ei", self._strains, solution[self._unknowns])
        forces = np.einsum("eij,ei->ej", self._strains, np.einsum("eij,ej->ei", self._rigidities, strains))
        left = factor * self.loads - self._gathered(reactions * self._shares)
        left -= np.bincount(self._unknowns.ravel(), forces.ravel(), self.size)
        left[1] -= self._restraint * solution[1]
        return left, slopes

    def factorised(self, slopes: Array, axial_load: float | None = None) -> Array | None:
        """The Cholesky factor of the stiffness with these springs, or None where the beam is unstable on them."""
        band = np.bincount(self._places, (self._products * slopes[:, None]).ravel(), 4 * self.size).reshape(4, -1)
        band += self._bending - (self.head.axial_load if axial_load is None else axial_load) * self._shortening
        factor, failure = dpbtrf(band, lower=True)
        return None if failure else np.asarray(factor)

    def solved(self, factor: Array, forces: Array) -> Array:
        return np.asarray(dpbtrs(factor, forces, lower=True)[0])

    @cached_property
    def first_slopes(self) -> Array:
        return self.springs.at(np.zeros(len(self._depths)))[1]

    @cached_property
    def first_stiffness(self) -> Array | None:
        return self.factorised(self.first_slopes)

    def buckling_load(self) -> float:
        """The axial load (kN) at which the straight beam buckles, on its springs' first slopes."""
        slopes, low, high = self.first_slopes, 0.0, 1.0
        while self.factorised(slopes, high) is not None:
            low, high = high, 8 * high
        for _ in range(24):
            middle = (low + high) / 2
            low, high = (low, middle) if self.factorised(slopes, middle) is None else (middle, high)
        return low

    def head_rotation_stiffness(self) -> float:
        """The moment (kN·m/rad) that turns the head with no shear or axial load, on the springs' first slopes."""
        factor = self.factorised(self.first_slopes, 0.0)
        return 0.0 if factor is None else 1 / float(self.solved(factor, np.eye(1, self.size, 1)[0])[1])

    def response(self, solution: Array, factor: float = 1.0) -> Response:
        """Shear and moment come from the statics of what is above, so their values at the tip measure the balance."""
        mesh, head, z = self.mesh, self.head, self.mesh.stations
        deflection, slope = mesh.station_deflections.of(solution), mesh.station_slopes.of(solution)
        order = np.argsort(self._depths, kind="stable")
        forces = (factor * self._loads - self.springs.at(self.deflections(solution))[0] * self._shares)[order]
        depths = self._depths[order]
        above = np.searchsorted(depths, z)
        pushed, turned = (np.append(0.0, terms.cumsum())[above] for terms in (forces, forces * depths))
        shear = factor * head.shear + pushed
        moment = factor * (head.moment + head.shear * (z - mesh.top)) + self._restraint * solution[1]
        moment += pushed * z - turned + head.axial_load * (solution[0] - deflection)
        depth = np.round(z, round(-math.log10(SIDE_OFFSET)) - 1) + 0.0
        peak = _peak(depth, moment, shear - head.axial_load * slope)
        return Response(depth, deflection, slope, moment, shear, *peak)

    def _gathered(self, forces: Array) -> Array:
        shapes = self._shapes
        return np.bincount(shapes.unknowns.ravel(), (shapes.weights * forces[:, None]).ravel(), self.size)

    def _band_places(self, unknowns: Array) -> Array:
        return np.asarray(((_COLUMNS - _ROWS) * self.size + unknowns[:, _ROWS]).ravel())

    def _band(self, rigidities: Array) -> Array:
        matrices = self._strains.transpose(0, 2, 1) @ rigidities @ self._strains
        entries = matrices[:, _ROWS, _COLUMNS].ravel()
        return np.bincount(self._band_places(self._unknowns), entries, 4 * self.size).reshape(4, -1)


def _peak(depth: Array, moment: Array, gradient: Array) -> tuple[float, float]:
    """The moment peaks at a station, or where its gradient changes sign on the cubic between two."""
    turns = np.flatnonzero((gradient[:-1] * gradient[1:] < 0) & (depth[:-1] < depth[1:]))
    run, start, change = depth[turns + 1] - depth[turns], gradient[turns], gradient[turns + 1] - gradient[turns]
    # At a share x of the run, the gradient is start + change·x + bulge·x(1 − x). One Newton step finds its zero.
    bulge = 6 * ((moment[turns + 1] - moment[turns]) / run - start - change / 2)
    x = -start / change
    steepness = change + np.clip(bulge * (1 - 2 * x), -abs(change) / 2, abs(change) / 2)
    x = np.clip(x - bulge * x * (1 - x) / steepness, 0, 1)
    peaks = moment[turns] + run * x * (start + x * ((change + bulge) / 2 - bulge * x / 3))
    sizes = np.abs(np.append(moment, peaks))
    greatest = int(sizes.argmax())
    return float(sizes[greatest]), float(np.append(depth, depth[turns] + run * x)[greatest])
