"""P-y curves from each test's whole curve. Briaud, Smith and Meyer, §2.1; their equation numbers are used."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....errors import CalculationError
from ....ground.layered import LayeredProfile, no_curves_message
from ....ground.profile import GroundProfile
from ....ground.slices import Measure, Slice, slice_at, slices_between
from ....language import tr
from ....model.expansion import Branch, ExpansionCurve
from ....model.site import Array
from ....notice import Depths, Notice
from ....quantities import beam as qb
from ....quantities import lateral_piles as ql
from ...beam.springs import Springs
from ...lateral_ground import FRICTIONAL, alpha_of, modulus_layer
from ...steps import Step
from ..layers import (
    BSM,
    USUAL_PROBE_DIAMETER,
    CurveSource,
    PyLayer,
    curve_of,
    depths_of_tests,
    lacks_curves,
    layer_indices,
    mean_limit,
    near_surface,
    probe_radius,
    reload_loop_notices,
    self_consistent_depth,
    surface_notices,
    uniform_ground,
    with_creep_pressures,
)
from ..method import CurveUse, NoteWriter, PileSprings
from ..pile import LateralPile
from ..rules_of_thumb import relative_rigidity
from ..solution import PileSolution
from .menard import explain_menard_curve, menard_layer

BASE_SLIP = 0.0025
"""The movement (m) that mobilises all the shear under the base."""
STUBBY = 3.0
"""Under this many widths long, a pile has shear on its base. FHWA §9.4."""
WIDEST_TESTED = 1.37
"""The width (m) of the widest pile on which the method was tried. FHWA §9.5."""
FRICTIONAL_PROBE_DEPTH, COHESIVE_PROBE_DEPTH = 60, 30
"""The probe's critical depth, in its own radii. §2.1.3.4."""
WORKED_TESTS = 3
"""The note works through this many of the shallowest tests, which govern."""


@dataclass(frozen=True)
class CriticalDepth:
    """The pile's critical depth (m). The mean p_L* (kPa) and RR are None where the engineer gave the depth."""

    mean_limit: float | None
    relative_rigidity: float | None
    depth: float


def critical_depth(stiffness: float, width: float, net_limit_pressure: float) -> float:
    """Depth (m) above which the surface weakens the front resistance: (π/4)(RR − 5)·B, and B at least. Eq. 4."""
    return width * max(1.0, math.pi / 4 * (relative_rigidity(stiffness, width, net_limit_pressure) - 5))


def shape_factors(is_square: bool) -> tuple[float, float]:
    """The shape factors SQ of the front (§2.1.3.5) and SF of the sides (§2.1.3.8)."""
    return (1.0, 2.0) if is_square else (0.8, 1.0)


def shear_stress(branch: Branch) -> Array:
    """τ = X(1 + X)·Δp*/ΔX (kPa), on the chord between each point's neighbours. Eq. 8 and 9.

    The slope is kept between zero and the secant p*/X, which only noise or a curve that stiffens can exceed.
    """
    x, p = branch.volume_strain, branch.pressure
    points = np.arange(len(x))
    before, after = np.maximum(points - 1, 0), np.minimum(points + 1, len(x) - 1)
    return np.asarray((1 + x) * np.clip(x * (p[after] - p[before]) / (x[after] - x[before]), 0.0, p))


def front_and_friction(
    front: Branch, side: Branch, width: float, is_square: bool, probe_factor: float = 1.0
) -> tuple[Array, Array, Array]:
    """y = X·R/2 (m), Q = p*·SQ·B/χ and F = τ·SF·B/χ (kN/m). A branch stays flat after its end. Eq. 2, 7 and 10."""
    front_shape, side_shape = shape_factors(is_square)
    x = np.union1d(front.volume_strain, side.volume_strain)
    pressure = np.interp(x, front.volume_strain, front.pressure)
    stress = np.interp(x, side.volume_strain, shear_stress(side))
    return x * width / 4, pressure * front_shape * width / probe_factor, stress * side_shape * width / probe_factor


def critical_depth_in(profile: GroundProfile, pile: LateralPile) -> CriticalDepth:
    """The depth is worked out on the mean p_L* within that same depth, as in FHWA §9.6."""
    if pile.critical_depth is not None:
        return CriticalDepth(None, None, pile.critical_depth)
    stiffness, width = pile.ground_stiffness, pile.width
    depth = self_consistent_depth(lambda z: critical_depth(stiffness, width, mean_limit(profile, z)), pile.length)
    mean = mean_limit(profile, depth)
    return CriticalDepth(mean, relative_rigidity(stiffness, width, mean), critical_depth(stiffness, width, mean))


def is_shallow(profile: GroundProfile, ground: Slice, pile: LateralPile) -> bool:
    """Whether the test of this ground is above the probe's critical depth."""
    test = modulus_layer(profile, ground)
    radius = probe_radius(pile, curve_of(profile, test)) or USUAL_PROBE_DIAMETER / 2
    radii = FRICTIONAL_PROBE_DEPTH if ground.soil in FRICTIONAL else COHESIVE_PROBE_DEPTH
    return test.test_depth is not None and test.test_depth < radius * radii


def probe_factor(profile: GroundProfile, ground: Slice, pile: LateralPile) -> float:
    """The reduction χ of a shallow test, as the engineer read it from the chart, or else 1. §2.1.3.4."""
    return pile.probe_factor if pile.probe_factor and is_shallow(profile, ground, pile) else 1.0


def branches_for(curve: ExpansionCurve, displaces: bool) -> tuple[Branch, Branch]:
    """The branch that gives the front resistance, and the branch that gives the friction. §2.1.3.3."""
    side = curve.reloading or curve.loading
    return side if displaces else curve.loading, side


def probe_notices(profile: GroundProfile, layers: Sequence[PyLayer], pile: LateralPile) -> list[Notice]:
    shallow = depths_of_tests(one for one in layers if one.probe_factor and is_shallow(profile, one.ground, pile))
    if pile.probe_factor or not shallow:
        return []
    return [
        Notice.note(
            "probe_factor_assumed",
            "At {depths} the test is above the probe's critical depth. χ = 1 stands in for its chart, which is safe.",
            depths=shallow,
        )
    ]


def briaud_layers(profile: GroundProfile, pile: LateralPile, depth: float) -> tuple[list[PyLayer], list[Notice]]:
    """Each test's curve stands for the same ground as its modulus. `depth` is the pile's critical depth."""
    if isinstance(profile, LayeredProfile):
        raise CalculationError(no_curves_message())
    layers: list[PyLayer] = []
    notices: list[Notice] = []
    for ground in slices_between(profile, 0.0, pile.length):
        if curve := curve_of(profile, modulus_layer(profile, ground)):
            layer = _layer_from_curve(ground, curve, pile, probe_factor(profile, ground, pile))
        else:
            alpha, on_alpha = alpha_of(profile, ground, pile.alpha)
            layer = menard_layer(profile, ground, pile, alpha)
            notices += on_alpha
        layers += near_surface(layer, depth, pile.surface_factor)
    if all(layer.source is CurveSource.VALUES for layer in layers):
        raise CalculationError(
            tr(
                "No test of boring {name} along the pile has a curve, which Briaud, Smith and Meyer's method needs. "
                "Import the readings, or choose another method.",
                name=profile.boring.name,
            )
        )
    if bare := depths_of_tests(layer for layer in layers if layer.source is CurveSource.VALUES):
        notices.append(
            Notice.note(
                "curve_missing",
                "No curve at {depths}: Ménard's bilinear rule on that test's values stands in.",
                depths=bare,
            )
        )
    notices += reload_loop_notices(layer for layer in layers if layer.source is CurveSource.FIRST_LOADING)
    if pile.width > WIDEST_TESTED:
        notices.append(
            Notice.note(
                "pile_wider_than_tested",
                "The method was tried on piles up to {width:g} m wide only.",
                width=WIDEST_TESTED,
            )
        )
    return layers, [*surface_notices(pile, layers), *notices, *probe_notices(profile, layers, pile)]


def base_strength(
    profile: GroundProfile, pile: LateralPile, transfer_length: float
) -> tuple[float | None, list[Notice]]:
    """The shear strength (kPa) under a rigid or stubby pile: the least τ late in that ground's curve. §2.1.3.10."""
    if pile.base_strength is not None:
        return pile.base_strength, []
    if pile.length > transfer_length and pile.length >= STUBBY * pile.width:
        return None, []
    if pile.axial_load < 0:
        return None, [
            Notice.note("base_shear_left_out", "The pile is in tension, so the shear under the base is left out.")
        ]
    ground = slice_at(profile, pile.length)
    if (curve := curve_of(profile, modulus_layer(profile, ground))) is None:
        return None, [
            Notice.note(
                "base_shear_left_out", "The test at the tip has no curve, so the shear under the base is left out."
            )
        ]
    layer = _layer_from_curve(ground, curve, pile, probe_factor(profile, ground, pile))
    strength = float(layer.friction[layer.y >= layer.y[-1] / 2].min()) / (shape_factors(pile.is_square)[1] * pile.width)
    notice = Notice.note(
        "base_shear_counted",
        "The pile is rigid or stubby, so shear under its base is counted: {strength:.0f} kPa, from the test at "
        "{depths}. It needs a clean base.",
        strength=strength,
        depths=Depths([layer.test_depth or pile.length]),
    )
    return strength, [notice]


def shape_and_depth_steps(pile: LateralPile, critical: CriticalDepth) -> list[Step]:
    front, side = shape_factors(pile.is_square)
    rule = tr("given") if critical.mean_limit is None else "max(B, (π/4)(RR − 5)·B)"
    return [
        Step(ql.FRONT_SHAPE, front, source=f"{BSM}, §2.1.3.5"),
        Step(ql.SIDE_SHAPE, side, source=f"{BSM}, §2.1.3.8"),
        Step(ql.CRITICAL_DEPTH, critical.depth, rule, f"{BSM}, §2.1.3.6"),
        Step(ql.MEAN_LIMIT, critical.mean_limit),
        Step(ql.RELATIVE_RIGIDITY, critical.relative_rigidity, "(EI/p_L*)^{1/4}/B", f"{BSM}, §2.1.3.6"),
    ]


@dataclass(frozen=True)
class BriaudSprings(PileSprings):
    critical_depth: CriticalDepth
    base_strength: float | None

    has_a_limit = True
    used_inputs = (ql.IS_SQUARE, ql.DISPLACES, ql.PROBE_FACTOR, ql.PROBE_DIAMETER, ql.BASE_STRENGTH)

    @classmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        critical = critical_depth_in(profile, pile)
        completed, on_creep = with_creep_pressures(profile, pile.length)
        layers, notices = briaud_layers(completed, pile, critical.depth)
        measures: tuple[Measure, ...] = (Measure.MODULUS, Measure.LIMIT)
        if lacks_curves(profile):
            profile, measures, notices = completed, tuple(Measure), notices + on_creep
        strength, on_base = base_strength(profile, pile, uniform_ground(layers, pile).transfer_length)
        return cls(pile, profile, measures, tuple(layers), (*notices, *on_base), critical, strength)

    @classmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        return CurveUse.REQUIRED

    @property
    def base_shear(self) -> float | None:
        """The greatest shear (kN) under the base."""
        return self.base_strength and self.base_strength * self.pile.base_area

    @property
    def base_spring(self) -> Springs | None:
        shear = self.base_shear
        return Springs.symmetric(np.array([[0, BASE_SLIP]]), np.array([[0, shear]])) if shear else None

    def notices_on(self, solution: PileSolution) -> list[Notice]:
        if solution.deflected is None:
            return []
        response, buried = solution.deflected.response, slice(solution.deflected.ground_station, None)
        layers = [self.layers[index] for index in layer_indices(self.layers, response.depth[buried])]
        moved = zip(layers, np.abs(response.deflection[buried]))
        if not (
            ended := depths_of_tests(one for one, y in moved if one.source is not CurveSource.VALUES and y > one.y[-1])
        ):
            return []
        return [
            Notice.note(
                "beyond_end_of_curve",
                "The pile moves beyond the end of the curve at {depths}, which is held flat.",
                depths=ended,
            )
        ]

    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        note.formula(
            tr(
                "Each test's curve is zeroed where its straight part meets p_0, with X = ΔV/V. The friction comes from "
                "the reloading, and so does the front resistance of a full-displacement pile "
                "(Briaud–Smith–Meyer, §2.1). Each slope is the chord between a reading's neighbours, kept between zero "
                "and the secant."
            )
        )
        note.formula("y = X·B/4, Q = p*·SQ·B/χ, τ = X(1 + X)·Δp_r*/ΔX, F = τ·SF·B/χ, P = ψ·Q + F.")
        if any(layer.source is CurveSource.VALUES for layer in self.layers):
            explain_menard_curve(note)
        is_given = self.pile.base_strength is not None
        strength = tr("given") if is_given else tr("the least τ in the second half of the curve under the tip")
        shear = tr("τ_b times the base's area, at {slip:g} mm", slip=1000 * BASE_SLIP)
        note.steps(
            [
                *shape_and_depth_steps(self.pile, self.critical_depth),
                Step(ql.BASE_STRENGTH, self.base_strength, strength),
                Step(ql.BASE_SHEAR, self.base_shear, shear, f"{BSM}, §2.1.3.10"),
            ]
        )
        self.explain_layers(note, (ql.CURVE_TAKEN, [one.source for one in self.layers]))
        _explain_tests(note, self)


SPRINGS = BriaudSprings


def _explain_tests(note: NoteWriter, springs: BriaudSprings) -> None:
    pile, profile = springs.pile, springs.profile
    layers: dict[float | None, PyLayer] = {one.test_depth: one for one in springs.layers if one.probe_factor}
    for depth, layer in list(layers.items())[:WORKED_TESTS]:
        if not (layer.ground.modulus and (curve := curve_of(profile, layer.ground.modulus))):
            continue
        front, side = branches_for(curve, pile.displaces)
        strains = np.union1d(front.volume_strain, side.volume_strain).tolist()
        readings = [
            dict(zip(branch.volume_strain.tolist(), values.tolist()))
            for branch, values in ((front, front.pressure), (side, side.pressure), (side, shear_stress(side)))
        ]
        note.paragraph(tr("The test at {depth:g} m, before the reduction near the surface:", depth=depth))
        note.columns(
            [
                (ql.VOLUME_STRAIN, strains),
                *zip(
                    (ql.NET_PRESSURE, ql.SIDE_PRESSURE, ql.SIDE_STRESS), ([*map(one.get, strains)] for one in readings)
                ),
                (qb.PY_DEFLECTION, layer.y.tolist()),
                (ql.FRONT, layer.front.tolist()),
                (ql.FRICTION, layer.friction.tolist()),
                (ql.REACTION, layer.reaction().tolist()),
            ],
        )
    note.aside(
        tr("Each branch is interpolated between its own readings. The output of p-y curves holds those of every layer.")
    )


def _layer_from_curve(ground: Slice, curve: ExpansionCurve, pile: LateralPile, chi: float) -> PyLayer:
    source = CurveSource.RELOADING if pile.displaces else CurveSource.BOTH_BRANCHES
    parts = front_and_friction(*branches_for(curve, pile.displaces), pile.width, pile.is_square, chi)
    return PyLayer(
        ground.top,
        ground.base,
        ground,
        *parts,
        source if curve.reloading else CurveSource.FIRST_LOADING,
        probe_factor=chi,
    )
