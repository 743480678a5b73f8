"""Imai's method: one linear spring, which softens as the head deflects. Briaud, Smith and Meyer, §2.3.

Its rules are empirical, and hold in kg and cm only. The functions whose names end in `_cm` use those units.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .... import quantities as q
from ....errors import CalculationError
from ....ground.layered import LayeredProfile
from ....ground.profile import GroundProfile, Layer
from ....ground.slices import Measure, Slice, slices_between
from ....language import tr
from ....notice import Depths, Notice
from ....quantities import beam as qb
from ....quantities import lateral_piles as ql
from ....units import POISSON_RATIO, PRESSURE
from ...beam.closed_forms import transfer_length
from ...beam.loading import Outcome, State
from ...steps import Step
from ..layers import (
    BSM,
    USUAL_PROBE_DIAMETER,
    curve_of,
    lacks_curves,
    no_curves_notice,
    probe_radius,
    root_between,
    self_consistent_depth,
    straight_layer,
    with_creep_pressures,
)
from ..loading import CURVE_POINTS, ULTIMATE_SHARE, CurvePoint, Loading, beam_of, curve_point, is_loaded, most_factor
from ..method import CurveUse, NoteWriter, PileSprings
from ..pile import LateralPile
from ..solution import PileSolution
from .linear_texam import CONSTANT_OVER_MODULUS

CM = 0.01
KG_PER_CM2 = PRESSURE.factors["kg/cm²"]
GREATEST_STRAIN = 0.3
"""The greatest radial strain of an elastic range that is rebuilt from E_M and p_f*."""
AVERAGING_FACTOR = 1.5
"""k0 is averaged down to this many times the depth of zero moment. §3.4.3."""
_LEAST_DEFLECTION = 1e-7


@dataclass(frozen=True)
class ImaiTest:
    """The elastic range of one test, in kg and cm."""

    layer: Layer
    rise: float
    start_radius: float
    end_radius: float

    @property
    def stiffness(self) -> float:
        return probe_stiffness_cm(self.rise, self.start_radius, self.end_radius)

    @property
    def specific_stiffness(self) -> float:
        return specific_stiffness_cm(self.rise, self.start_radius, self.end_radius)


@dataclass(frozen=True)
class ImaiGround:
    """The mean k0 over `depth` (m), and K0, in kg and cm."""

    tests: tuple[ImaiTest, ...]
    depth: float
    mean_stiffness: float
    basic_stiffness: float

    def design_stiffness(self, deflection: float) -> float:
        """K = K0/√y (kg/cm³), from y in m. Eq. 33."""
        return self.basic_stiffness / math.sqrt(deflection / CM)

    def spring_constant(self, width: float, deflection: float) -> float:
        """K·B in kPa."""
        return self.design_stiffness(deflection) * width / CM * KG_PER_CM2


def probe_stiffness_cm(rise: float, start_radius: float, end_radius: float) -> float:
    """The stiffness of a test, k_m = Δp/Δr (kg/cm³). Eq. 27."""
    return rise / (end_radius - start_radius)


def specific_stiffness_cm(rise: float, start_radius: float, end_radius: float) -> float:
    """The specific stiffness k0 = (π/2)(2·r0(r_m − r0)²)^¼·k_m, with r_m midway. Eq. 28 and 29."""
    size = (2 * start_radius * ((end_radius - start_radius) / 2) ** 2) ** 0.25
    return float(math.pi / 2 * size * probe_stiffness_cm(rise, start_radius, end_radius))


def basic_stiffness_cm(mean_specific_stiffness: float, width: float) -> float:
    """The basic stiffness K0 = k0/B^¼. Eq. 32."""
    return float(mean_specific_stiffness / width**0.25)


def imai_shear(stiffness: float, spring_constant: float, deflection: float, height: float, fixity: float) -> float:
    """H = 12·EI·β³·y/((4 − 3f)(1 + βh)³ + 2), with β = (K·B/4EI)^¼, for a long pile, in any units. Eq. 34 and 35."""
    beta = 1 / transfer_length(stiffness, spring_constant)
    return 12 * stiffness * beta**3 * deflection / ((4 - 3 * fixity) * (1 + beta * height) ** 3 + 2)


def mean_specific_stiffness(tests: tuple[ImaiTest, ...], depth: float) -> float:
    """The mean of k0 by thickness, from the surface down to this depth (m). Eq. 30."""
    return sum(max(0.0, min(depth, one.layer.base) - one.layer.top) * one.specific_stiffness for one in tests) / depth


def imai_ground(profile: GroundProfile, pile: LateralPile) -> tuple[ImaiGround, list[Notice]]:
    """The depth of zero moment, which sets the depth of the mean, is taken as π/β at a deflection of 1 cm."""
    layers = profile.harmonic_modulus(0.0, pile.length).layers
    tests = tuple(_elastic_range(profile, layer, pile) for layer in layers)

    def over(depth: float) -> ImaiGround:
        mean = mean_specific_stiffness(tests, depth)
        used = tuple(one for one in tests if one.layer.top < depth)
        return ImaiGround(used, depth, mean, basic_stiffness_cm(mean, pile.width / CM))

    def averaging_depth(depth: float) -> float:
        return (
            AVERAGING_FACTOR
            * math.pi
            * transfer_length(pile.ground_stiffness, over(depth).spring_constant(pile.width, CM))
        )

    ground = over(
        min(pile.averaging_depth, pile.length)
        if pile.averaging_depth
        else self_consistent_depth(averaging_depth, pile.length)
    )
    curves = {one.layer.test_depth or 0.0: curve_of(profile, one.layer) for one in ground.tests}
    notices = []
    if isinstance(profile, LayeredProfile):
        notices.append(no_curves_notice())
    elif bare := [depth for depth, curve in curves.items() if not (curve and curve.elastic)]:
        notices.append(
            Notice.note(
                "curve_missing",
                "No curve at {depths}: the elastic range is rebuilt from E_M and p_f*.",
                depths=Depths(bare),
            )
        )
    if any(probe_radius(pile, curve) is None for curve in curves.values()):
        notices.append(
            Notice.note(
                "probe_diameter_assumed",
                "The probe's diameter is not known: {size:g} mm is assumed.",
                size=1000 * USUAL_PROBE_DIAMETER,
            )
        )
    return ground, notices


@dataclass(frozen=True)
class ImaiSprings(PileSprings):
    """Its `layers` have the spring of a deflection of 1 cm. Those of a solution have the spring of its deflection."""

    ground: ImaiGround

    has_a_limit = False
    used_inputs = (ql.PROBE_DIAMETER,)

    @classmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        completed, on_creep = with_creep_pressures(profile, pile.length)
        ground, notices = imai_ground(completed, pile)
        constant = ground.spring_constant(pile.width, CM)
        layers = tuple(straight_layer(one, pile.width, constant) for one in slices_between(profile, 0.0, pile.length))
        if lacks_curves(profile):
            return cls(pile, completed, tuple(Measure), layers, (*notices, *on_creep), ground)
        return cls(pile, profile, (Measure.MODULUS, Measure.LIMIT), layers, tuple(notices), ground)

    @classmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        return CurveUse.WHERE_PRESENT

    @property
    def layers_remark(self) -> str:
        return tr("at y = 1 cm")

    def load(self, most_shear: float | None) -> Loading:
        return load_by_imai(self.ground, [layer.ground for layer in self.layers], self.pile, most_shear)

    def notices_on(self, solution: PileSolution) -> list[Notice]:
        if solution.deflected is None:
            return []
        ground, doubts = self.ground, []
        modulus = self.profile.harmonic_modulus(0.0, solution.uniform.depth).value
        if solution.uniform.spring_constant > 2 * CONSTANT_OVER_MODULUS * modulus:
            doubts.append(
                Notice.doubt(
                    "imai_spring_too_stiff",
                    "Imai's spring is over twice Briaud's {factor:g}·E_M here. "
                    "Other methods give a greater deflection.",
                    factor=CONSTANT_OVER_MODULUS,
                )
            )
        if mean_specific_stiffness(ground.tests, min(5 * self.pile.width, ground.depth)) < ground.mean_stiffness / 1.5:
            doubts.append(
                Notice.doubt(
                    "imai_surface_softer_than_mean",
                    "The ground within five widths of the surface is much softer than Imai's mean, so the deflection "
                    "is underestimated. Average over a smaller depth, or choose another method.",
                )
            )
        return doubts

    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        _explain_imai(note, solution, self.ground)


SPRINGS = ImaiSprings


def load_by_imai(ground: ImaiGround, slices: Sequence[Slice], pile: LateralPile, most_shear: float | None) -> Loading:
    """The spring is that of the pile's greatest deflection. The solver stands in for Imai's long-pile formula."""

    def at(deflection: float) -> Loading:
        constant = ground.spring_constant(pile.width, deflection)
        layers = tuple(straight_layer(one, pile.width, constant) for one in slices)
        beam = beam_of(layers, pile)
        stiffness = beam.first_stiffness
        if stiffness is None:
            return Loading(layers, beam, State(0.0, np.zeros(beam.size), Outcome.BUCKLED), None)
        unit = beam.solved(stiffness, beam.loads)
        factor = deflection / (float(np.abs(unit[::2]).max()) or math.inf)
        return Loading(layers, beam, State(factor, factor * unit), None)

    deflections = [_LEAST_DEFLECTION, *(pile.width * np.geomspace(1e-4, 1, 3 * CURVE_POINTS // 2)).tolist()]
    path, outcome = [at(deflections[0])], Outcome.TOO_FAR
    if path[0].state.outcome is Outcome.BUCKLED:
        return path[0]
    factor, most = float(is_loaded(pile)), most_factor(path[0].beam, most_shear)
    for deflection in deflections[1:]:
        last = path[-1].state
        if last.factor >= most or (last.factor >= factor and deflection > ULTIMATE_SHARE * pile.width):
            break
        if (step := at(deflection)).state.factor <= last.factor:
            outcome = Outcome.PEAK
            break
        path.append(step)
    last, sought = path[-1].state, min(factor, most)

    def deflection_under(share: float) -> float:
        if share <= path[0].state.factor:
            return deflections[0]
        return root_between(lambda y: at(y).state.factor - share, deflections[0], deflections[len(path) - 1], rtol=1e-9)

    end = deflection_under(min(most, last.factor))
    steps = (at(end * (point / CURVE_POINTS) ** 2) for point in range(1, CURVE_POINTS + 1))
    curve = (CurvePoint(0, 0, 0, 0), *(curve_point(step.beam, step.state) for step in steps))
    if last.factor < sought:
        return replace(path[-1], state=last._replace(outcome=outcome), trace_curve=lambda: curve)
    found = at(deflection_under(sought))
    state = State(
        sought, found.state.solution * sought / found.state.factor, Outcome.PEAK if most < factor else Outcome.CARRIED
    )
    return replace(found, state=state, trace_curve=lambda: curve)


def _elastic_range(profile: GroundProfile, layer: Layer, pile: LateralPile) -> ImaiTest:
    curve = curve_of(profile, layer)
    radius = (probe_radius(pile, curve) or USUAL_PROBE_DIAMETER / 2) / CM
    if curve and (part := curve.elastic):
        return ImaiTest(layer, part.rise / KG_PER_CM2, radius * part.start_radius, radius * part.end_radius)
    rise = layer.result.net_creep_pressure if layer.result else None
    if not rise:
        raise CalculationError(
            tr(
                "The test at {depths} has no curve and no pressures, one of which Imai's method needs.",
                depths=Depths([layer.test_depth or layer.top]),
            )
        )
    strain = min(GREATEST_STRAIN, (1 + POISSON_RATIO) * rise / layer.value)
    rise = strain * layer.value / (1 + POISSON_RATIO)
    return ImaiTest(layer, rise / KG_PER_CM2, radius, radius * (1 + strain / 2) / (1 - strain / 2))


def _explain_imai(note: NoteWriter, result: PileSolution, imai: ImaiGround) -> None:
    pile, deflected, source = result.pile, result.deflected, f"{BSM}, §2.3"
    note.formula(tr("Imai's rules are empirical, and hold in kg and cm."))
    note.formula("k_m = Δp/(r_f − r_0), k_0 = (π/2)(2·r_0·(r_m − r_0)^2)^{1/4}·k_m, r_m = (r_0 + r_f)/2.")
    columns = [q.FROM_DEPTH, q.TO_DEPTH, q.TEST_DEPTH, ql.ELASTIC_RISE, ql.START_RADIUS, ql.END_RADIUS]
    rows = [
        [
            *(one.layer.top, min(one.layer.base, imai.depth), one.layer.test_depth),
            *(one.rise, one.start_radius, one.end_radius, one.stiffness, one.specific_stiffness),
        ]
        for one in imai.tests
    ]
    note.columns(zip([*columns, ql.PROBE_STIFFNESS, ql.SPECIFIC_STIFFNESS], zip(*rows)))
    usual = tr("{factor:g}·π/β at y = 1 cm, and L at most", factor=AVERAGING_FACTOR)
    rule = tr("given") if pile.averaging_depth else usual
    steps = [
        Step(ql.AVERAGING_DEPTH, imai.depth, rule, f"{BSM}, §3.4.3"),
        Step(ql.MEAN_SPECIFIC_STIFFNESS, imai.mean_stiffness, tr("by thickness"), source),
        Step(ql.BASIC_STIFFNESS, imai.basic_stiffness, "k_{0,mean}/B^{1/4}", source),
    ]
    if deflected and (greatest := float(np.abs(deflected.response.deflection).max())):
        constant = result.layers[0].spring_constant()
        is_plain = result.closed_form and result.closed_form.is_long and not (pile.moment or pile.rotation_stiffness)
        shear = imai_shear(pile.ground_stiffness, constant, deflected.deflection, pile.free_length, pile.fixity)
        steps += [
            Step(qb.MAX_DEFLECTION, greatest, tr("found with its own spring, by iteration")),
            Step(ql.DESIGN_STIFFNESS, imai.design_stiffness(greatest), "K_0/√y_max", source),
            Step(ql.SPRING_CONSTANT, constant, "K_y·B"),
            Step(ql.WAVE_NUMBER, 1 / result.uniform.transfer_length, "(K/4EI)^{1/4}", source),
            Step(ql.IMAI_SHEAR, shear if is_plain else None, "12·EI·β^3·y/((4 − 3f)(1 + βh)^3 + 2)", source),
        ]
    note.steps(steps)
