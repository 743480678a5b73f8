"""The p-y curves along a pile, layer by layer, and the parts from which the methods build them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from ...errors import CalculationError
from ...ground.layered import LayeredProfile
from ...ground.profile import GroundProfile, Layer
from ...ground.slices import SLIVER, Slice, limit_integral
from ...language import marked, tr
from ...model.enumerations import Term
from ...model.expansion import ExpansionCurve
from ...model.site import Array
from ...notice import Depths, Names, Notice
from ..alpha_steps import AlphaStep, alpha_step_of
from ..beam.closed_forms import LONG, transfer_length
from ..beam.springs import Springs, padded
from ..lateral_ground import net_limit
from .pile import LateralPile

BSM = "Briaud–Smith–Meyer"
"""How a note cites their report on laterally loaded piles."""
USUAL_PROBE_DIAMETER = 0.06
SURFACE_SHARE = 0.5
"""The reduction ψ at the surface. It rises to 1 at the critical depth. NF P94-262, as one public account gives it."""
LIMIT_OVER_CREEP = 2.0
"""p_L*/p_f* of a test that has no creep pressure. This is a convention of the project."""


class CurveSource(Term):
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
    source: CurveSource = CurveSource.VALUES
    alpha: float | None = None
    probe_factor: float | None = None
    critical_depth: float | None = None
    top_factor: float = 1.0
    base_factor: float = 1.0
    branch_slope: float | None = None
    """p*/X (kPa), where a linear spring comes from it."""
    alpha_step: AlphaStep | None = None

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


def straight_layer(
    ground: Slice, width: float, spring_constant: float, source: CurveSource = CurveSource.VALUES
) -> PyLayer:
    """A linear spring P = K·y, with K in kPa. It ends at a deflection of one width, beyond which no result is given."""
    return replace(PyLayer.of(ground, [0, width], [0, spring_constant * width]), source=source)


def bilinear_layer(profile: GroundProfile, ground: Slice, width: float, slope: float, alpha: float) -> PyLayer:
    """The slope (kPa) holds up to B·p_f*, and half of it up to B·p_L*. Briaud, Smith and Meyer, §1.2, method 1."""
    creep, limit = width * net_creep(profile, ground), width * net_limit(profile, ground)
    corners = 3 if limit > creep else 2
    y, p = [0, creep / slope, (2 * limit - creep) / slope], [0, creep, limit]
    return PyLayer.of(ground, y[:corners], p[:corners], alpha)


def with_alpha_step(
    profile: GroundProfile, layer: PyLayer, pile: LateralPile, slope: Callable[[float, float, float], float]
) -> PyLayer:
    """For a layer whose `slope` comes from E_M, B and α."""
    step = alpha_step_of(profile, layer.ground, pile.alpha, lambda modulus, alpha: slope(modulus, pile.width, alpha))
    return replace(layer, alpha_step=step)


def near_surface(layer: PyLayer, critical_depth: float, given_factor: float | None) -> list[PyLayer]:
    """The layer, cut at the critical depth. Above it ψ = 0.5(1 + z/z_c), unless a value is given."""
    layer = replace(layer, critical_depth=critical_depth)
    if critical_depth <= layer.top + SLIVER:
        return [layer]
    base = critical_depth if critical_depth < layer.base - SLIVER else layer.base
    upper, lower = (
        given_factor or min(1.0, SURFACE_SHARE * (1 + depth / critical_depth)) for depth in (layer.top, base)
    )
    reduced = replace(layer, base=base, top_factor=upper, base_factor=lower)
    return [reduced, replace(layer, top=base)] if base < layer.base else [reduced]


def surface_notices(pile: LateralPile, layers: Sequence[PyLayer]) -> list[Notice]:
    """For a method whose source reads ψ from a chart."""
    if pile.surface_factor is not None or not layers[0].critical_depth:
        return []
    return [
        Notice.note(
            "surface_factor_assumed",
            "ψ = {share:g}(1 + z/z_c) stands in for the chart of the reduction near the surface.",
            share=SURFACE_SHARE,
        )
    ]


def reload_loop_notices(layers: Iterable[PyLayer]) -> list[Notice]:
    """For layers whose method asks for the reloading, and whose tests have none."""
    layers = list(layers)
    if layers and layers[0].test_depth is None:
        return [
            Notice.note("reload_loop_missing", "With no reload modulus, the first loading, which is softer, stands in.")
        ]
    if not (depths := depths_of_tests(layers)):
        return []
    return [
        Notice.note(
            "reload_loop_missing",
            "No reload loop at {depths}: the first loading, which is softer, stands in.",
            depths=depths,
        )
    ]


def no_curves_notice() -> Notice:
    """For a rule that reads curves where there are any, on ground that is given as layers."""
    return Notice.note("curve_missing", "The layers have no curves, so the method works from their retained values.")


def depths_of_tests(layers: Iterable[PyLayer]) -> Depths:
    return Depths(sorted({layer.test_depth for layer in layers if layer.test_depth is not None}))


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
        depth = self_consistent_depth(lambda depth: LONG * transfer_length(stiffness, mean(depth)), pile.length)
        shallow = mean(min(5 * pile.width, pile.length))
    constant = min(mean(depth), shallow or np.inf)
    return UniformGround(depth, mean(depth), shallow, constant, transfer_length(stiffness, constant))


def self_consistent_depth(depth_from_mean_over: Callable[[float], float], deepest: float) -> float:
    """Some rules give a depth from a mean over that same depth. This finds it, and stops at `deepest`."""
    if depth_from_mean_over(deepest) >= deepest:
        return deepest
    return root_between(lambda depth: depth_from_mean_over(depth) - depth, 1e-6, deepest, xtol=1e-9)


def root_between(function: Callable[[float], float], low: float, high: float, **tolerances: float) -> float:
    """A search that fails refuses this pile alone, where SciPy's own error would stop every row of the run."""
    try:
        return float(brentq(function, low, high, **tolerances))
    except (RuntimeError, ValueError) as error:
        raise CalculationError(
            tr("The calculation of the springs does not converge. Check the tests, or choose another method.")
        ) from error


def mean_limit(profile: GroundProfile, depth: float) -> float:
    """The mean of p_L* (kPa), from the surface down to this depth."""
    return limit_integral(profile, 0.0, depth) / depth


def net_creep(profile: GroundProfile, ground: Slice) -> float:
    """p_f* (kPa) of this ground, which is never taken above its p_L*."""
    if ground.creep is None:
        return net_limit(profile, ground) / LIMIT_OVER_CREEP
    return min(ground.creep.value, ground.limit.value) if ground.limit else ground.creep.value


def with_creep_pressures(profile: GroundProfile, depth: float) -> tuple[GroundProfile, list[Notice]]:
    """A test with no p_f* takes half of its own p_L*, because a neighbour's p_f* may be that of far stronger ground."""
    results = [
        replace(
            one,
            net_creep_pressure=one.net_limit_pressure / LIMIT_OVER_CREEP,
            creep_is_lower_bound=one.limit_is_lower_bound,
        )
        if one.net_creep_pressure is None and one.net_limit_pressure
        else one
        for one in profile.results
    ]
    completed = replace(profile, results=results)
    if isinstance(profile, LayeredProfile):
        beds = zip(profile.beds, results)
        names = Names(
            dict.fromkeys(bed.name for bed, new in beds if new is not bed.result and bed.overlaps(0.0, depth))
        )
        notice = Notice.note("creep_pressure_assumed", "{names}: With no p_f*, half of p_L* stands in.", names=names)
        return completed, [notice] if names else []
    changed = {test.depth for test, old, new in zip(profile.boring.tests, profile.results, results) if new is not old}
    layers = completed.layers_of("net_creep_pressure")
    if used := [one.test_depth or 0.0 for one in layers if one.top < depth and one.test_depth in changed]:
        return completed, [
            Notice.note(
                "creep_pressure_assumed", "No creep pressure at {depths}: half of p_L* stands in.", depths=Depths(used)
            )
        ]
    return completed, []


def lacks_curves(profile: GroundProfile) -> bool:
    """Whether any test that counts has no curve."""
    return not profile.curves or not all(
        curve for curve, result in zip(profile.curves, profile.results) if not result.is_rejected
    )


def curve_of(profile: GroundProfile, layer: Layer) -> ExpansionCurve | None:
    tests = zip(profile.boring.tests, profile.curves)
    return next((curve for test, curve in tests if test.depth == layer.test_depth), None)


def probe_radius(pile: LateralPile, curve: ExpansionCurve | None) -> float | None:
    """The radius (m) that the engineer gave, or else that of the probe's cell, if it is known."""
    return pile.probe_diameter / 2 if pile.probe_diameter else curve.probe_radius if curve else None
