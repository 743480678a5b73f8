"""The p-y curves along a pile, layer by layer, whatever method made them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from ...errors import CalculationError
from ...ground.profile import NO_LIMIT, GroundProfile, Layer
from ...ground.slices import SLIVER, Slice, limit_integral
from ...language import marked, tr
from ...model.enumerations import Term
from ...model.expansion import ExpansionCurve
from ...model.site import Array
from ...model.soils import Soil
from ..zone import Piece, Rheology, prevalent_rheology
from .closed_forms import LONG, transfer_length
from .pile import LateralPile
from .springs import Springs, padded

FRICTIONAL = (Soil.SAND, Soil.GRAVEL, Soil.FILL)
"""All other ground is taken as cohesive."""
USUAL_PROBE_DIAMETER = 0.06


class Origin(Term):
    VALUES = marked("modulus and pressures")
    FIRST_LOADING = marked("first loading")
    BOTH_BRANCHES = marked("first loading and reloading")
    RELOADING = marked("reloading")
    GIVEN = marked("given constant")


@dataclass(frozen=True, eq=False)
class PyLayer:
    """P = ψ·front + friction (kN/m) at each y (m), from (0, 0) and flat after the last. ψ is linear in depth."""

    top: float
    base: float
    ground: Slice
    y: Array
    front: Array
    friction: Array
    origin: Origin = Origin.VALUES
    alpha: float | None = None
    probe_factor: float | None = None
    critical_depth: float | None = None
    top_factor: float = 1.0
    base_factor: float = 1.0
    branch_slope: float | None = None
    """p*/X (kPa), where a linear spring comes from it."""

    @classmethod
    def of(cls, ground: Slice, y: Sequence[float], p: Sequence[float], alpha: float | None = None) -> PyLayer:
        return cls(ground.top, ground.base, ground, np.array(y), np.array(p), np.zeros(len(y)), alpha=alpha)

    @property
    def test_depth(self) -> float | None:
        return self.ground.modulus.test_depth if self.ground.modulus else None

    def factor_at(self, depth: float) -> float:
        return self.top_factor + (self.base_factor - self.top_factor) * (depth - self.top) / (self.base - self.top)

    def reaction(self, factor: float = 1.0) -> Array:
        return np.asarray(factor * self.front + self.friction)

    def spring_constant(self, factor: float = 1.0) -> float:
        """The first slope (kPa)."""
        return float(self.reaction(factor)[1] / self.y[1])


@dataclass(frozen=True)
class UniformGround:
    """The one spring constant (kPa) that stands for the layers in the closed forms."""

    depth: float
    mean_constant: float
    five_width_constant: float | None
    spring_constant: float
    transfer_length: float


def near_surface(layer: PyLayer, critical_depth: float, given_factor: float | None) -> list[PyLayer]:
    """The layer, cut at the critical depth. Above it ψ = 0.5(1 + z/z_c), unless a value is given."""
    layer = replace(layer, critical_depth=critical_depth)
    if critical_depth <= layer.top + SLIVER:
        return [layer]
    base = critical_depth if critical_depth < layer.base - SLIVER else layer.base
    upper, lower = (given_factor or min(1.0, 0.5 * (1 + depth / critical_depth)) for depth in (layer.top, base))
    reduced = replace(layer, base=base, top_factor=upper, base_factor=lower)
    return [reduced, replace(layer, top=base)] if base < layer.base else [reduced]


def layer_indices(layers: Sequence[PyLayer], depths: Array) -> Array:
    return np.asarray(np.searchsorted([layer.top for layer in layers[1:]], depths, side="right"))


def springs_at(layers: Sequence[PyLayer], depths: Array) -> Springs:
    index, corners = layer_indices(layers, depths), max(len(layer.y) for layer in layers)
    y, front, friction = (
        np.array([padded(getattr(layer, name), corners) for layer in layers])[index]
        for name in ("y", "front", "friction")
    )
    ends = np.array([(one.top, one.base, one.top_factor, one.base_factor) for one in layers])
    top, base, upper, lower = ends[index].T
    factors = upper + (lower - upper) * (depths - top) / (base - top)
    return Springs.symmetric(y, factors[:, None] * front + friction)


def uniform_ground(layers: Sequence[PyLayer], pile: LateralPile) -> UniformGround:
    """The lesser of the mean first slopes over 3·l0 and over five widths. Briaud, Smith and Meyer, §2.2.2."""

    def mean(depth: float) -> float:
        parts = [(layer, min(depth, layer.base)) for layer in layers if layer.top < depth]
        return (
            sum((end - one.top) * one.spring_constant(one.factor_at((one.top + end) / 2)) for one, end in parts) / depth
        )

    stiffness = pile.ground_stiffness
    if pile.averaging_depth:
        depth, shallow = min(pile.averaging_depth, pile.length), None
    else:
        depth = own_depth(lambda depth: LONG * transfer_length(stiffness, mean(depth)), pile.length)
        shallow = mean(min(5 * pile.width, pile.length))
    constant = min(mean(depth), shallow or np.inf)
    return UniformGround(depth, mean(depth), shallow, constant, transfer_length(stiffness, constant))


def own_depth(depth_from_mean_over: Callable[[float], float], deepest: float) -> float:
    """The depth that a rule gives from a mean over that same depth, or `deepest` if it is deeper."""
    if depth_from_mean_over(deepest) >= deepest:
        return deepest
    return float(brentq(lambda depth: depth_from_mean_over(depth) - depth, 1e-6, deepest, xtol=1e-9))


def mean_limit(profile: GroundProfile, depth: float) -> float:
    """Of p_L* (kPa), from the surface down."""
    return limit_integral(profile, 0.0, depth) / depth


def tested(profile: GroundProfile, ground: Slice) -> Layer:
    """The layer of the test that gives this ground its modulus."""
    if ground.modulus is None:
        raise CalculationError(tr(profile.no_modulus_message, name=profile.boring.name))
    return ground.modulus


def net_limit(profile: GroundProfile, ground: Slice) -> float:
    if ground.limit is None:
        raise CalculationError(tr(NO_LIMIT, name=profile.boring.name))
    return ground.limit.value


def curve_of(profile: GroundProfile, layer: Layer) -> ExpansionCurve | None:
    tests = zip(profile.boring.tests, profile.curves)
    return next((curve for test, curve in tests if test.depth == layer.test_depth), None)


def probe_radius(pile: LateralPile, curve: ExpansionCurve | None) -> float | None:
    """The engineer's, or else that of the probe's cell."""
    return pile.probe_diameter / 2 if pile.probe_diameter else curve.probe_radius if curve else None


def rheology_of(profile: GroundProfile, ground: Slice, given: float | None) -> Rheology:
    """α as it is given, or entered for the stratum, or else from the soil and its own test's E_M/p_L*."""
    alpha = given or (ground.stratum.alpha if ground.stratum else None)
    return prevalent_rheology([Piece(ground.top, ground.base, tested(profile, ground), ground.soil, False, alpha, 1.0)])
