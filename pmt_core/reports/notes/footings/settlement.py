"""The steps of a footing's settlement."""

from __future__ import annotations

from collections.abc import Iterator

from .... import quantities as q
from ....design.classes import SURFACE_FACTOR
from ....design.footings import soft_layers, thin_layer
from ....design.footings.creep import Creep
from ....design.footings.design import FootingDesign
from ....design.footings.response import MACHINE_STIFFENING, MACHINE_SURFACE_SHARE, Response
from ....design.footings.settlement import SLICE_GROUPS, SOFT_LAYER_CONTRAST, FootingSettlement
from ....design.footings.thin_layer import ThinLayer
from ....design.steps import Step
from ....ground.rheology import reload_ratio
from ....language import number, tr
from ....model.soils import Soil
from ....quantities import footings as f
from ..calculation_note import CalculationNote
from .bearing import mean_words


def explain_settlement(note: CalculationNote, design: FootingDesign, title: str = "") -> None:
    response, pressure = design.response, design.net_pressure
    if response is None or pressure is None:
        return
    basic = response.basic
    note.subheading(title or f.SETTLEMENT.label)
    note.rows(
        [f.SLICES, q.FROM_DEPTH, q.TO_DEPTH, f.SLICE_MODULUS, f.SLICE_WEIGHT],
        (
            ["–".join(dict.fromkeys(map(str, group))), *depths, modulus.value, weight]
            for group, depths, modulus, weight in zip(
                SLICE_GROUPS, basic.group_depths, basic.group_moduli, basic.rule.weights
            )
        ),
    )
    explain_parts(note, basic, pressure)
    note.steps(_basic(design, response))
    if response.soft_layers:
        note.rows(
            [
                q.FROM_DEPTH,
                q.TO_DEPTH,
                f.SOFT_MODULUS,
                f.HARD_MODULUS,
                q.ALPHA,
                f.ADDED_STRESS,
                f.SOFT_SHARE,
                f.COMPRESSION,
            ],
            (
                [
                    one.top,
                    one.base,
                    one.modulus,
                    one.hard_modulus,
                    one.alpha,
                    one.stress_share * pressure,
                    one.share,
                    one.compression(pressure),
                ]
                for one in response.soft_layers
            ),
        )
    steps = list(_additions(design, response, pressure))
    if design.thin:
        note.steps(steps)
        steps = _thin_layer(note, design, design.thin)
    note.steps([*steps, *life_steps(design.creep, design.life_settlement), *_subgrade(design, response)])


def explain_parts(note: CalculationNote, found: FootingSettlement, net_pressure: float) -> None:
    """Each piece of ground with its α, and what it adds to the two terms under this pressure (kPa)."""
    scale = net_pressure / found.net_pressure if found.net_pressure else 0.0
    note.formula(
        tr(
            "Each piece of ground has its own α: the one that you gave, or else that of its soil and E_M/p_L* in "
            "FHWA table 8. Its w is its share, by thickness, of its slices' weight. This sum by pieces is our own."
        )
    )
    note.rows(
        [
            q.FROM_DEPTH,
            q.TO_DEPTH,
            q.SOIL,
            q.MODULUS,
            q.MODULUS_RATIO,
            q.ALPHA,
            f.SLICE_WEIGHT,
            f.SPHERICAL,
            f.DEVIATORIC,
        ],
        (
            [
                one.top,
                one.base,
                one.rheology.soil.label,
                one.modulus,
                one.rheology.modulus_ratio,
                one.alpha,
                one.weight,
                scale * found.spherical_of(one) or None,
                scale * found.deviatoric_of(one),
            ]
            for one in found.parts
        ),
    )


def _thin_layer(note: CalculationNote, design: FootingDesign, thin: ThinLayer) -> list[Step]:
    """Writes the table of the layer, and returns the steps that follow it."""
    pressure, limit = thin.net_pressure, thin.limit_pressure
    note.subheading(f.THIN_SETTLEMENT.label)
    note.rows(
        [q.FROM_DEPTH, q.TO_DEPTH, q.MODULUS, q.ALPHA, f.ADDED_STRESS, f.COMPRESSION],
        (
            [
                one.part.top,
                one.part.base,
                one.part.modulus,
                one.part.alpha,
                one.stress_share * pressure,
                one.compression(pressure),
            ]
            for one in thin.sublayers
        ),
    )
    if thin.is_carried_forward:
        note.aside(
            tr("The soft ground is thicker than B/2, and keeps the value of its upper B/2. This rule is our own.")
        )
    if limit and limit.base < thin.base - 1e-6:
        note.aside(tr("The layer's strength leaves out the firmer ground at its base. This rule is our own."))
    weight = tr(
        "1 for a depth that you gave; else it rises as the firm ground grows from {least:g} to {full:g} times "
        "stiffer, and B from {narrow:g} to {wide:g} m",
        least=thin_layer.LEAST_CONTRAST,
        full=SOFT_LAYER_CONTRAST,
        narrow=thin_layer.NARROW,
        wide=thin_layer.WIDE,
    )
    return [
        Step(f.FIRM_DEPTH, thin.firm_depth),
        Step(f.LAYER_LIMIT, limit and limit.value, mean_words(limit) if limit else ""),
        Step(f.LAYER_SAFETY, thin.safety, f"{number(SURFACE_FACTOR)}p_Le*/q_s", "FHWA §7.5"),
        Step(f.LAYER_ALLOWABLE, design.thin_allowable, f"{number(SURFACE_FACTOR)}p_Le*/γ_R", "FHWA §7.5"),
        Step(f.YIELD_FACTOR, thin.yield_factor, "max((2/3)·F/(F − 1); 1)", "FHWA (64)"),
        Step(f.THIN_SETTLEMENT, thin.settlement, "β_F·Σ Δs; Δs = α·Δσ·Δz/E_M", "FHWA (63)"),
        Step(f.THIN_WEIGHT, thin.weight, weight),
        Step(f.SETTLEMENT, design.settlement, "s_R + w_T·max(s_T − s_R; 0)"),
    ]


def life_steps(creep: Creep | None, settlement: float | None) -> Iterator[Step]:
    if creep is not None:
        origin = tr("mean of the long holds within 2B under the base") if creep.is_measured else tr("your own")
        yield Step(q.CREEP_EXPONENT, creep.exponent, origin)
        yield Step(f.LIFE_FACTOR, creep.factor, "(t/1 min)^n", "Briaud")
        yield Step(f.LIFE_SETTLEMENT, settlement, "f_t·s")


def _basic(design: FootingDesign, response: Response) -> Iterator[Step]:
    case, basic, loading = design.case, response.basic, design.case.loading
    moduli_source, formula_source = basic.rule.moduli_source, basic.rule.formula_source
    if loading.service:
        pressure = "V_s/A" if loading.adds_weight else "V_s/A − q_0"
    elif loading.vertical:
        pressure = "q − q_0"
    else:
        pressure = "q_{b,s} − q_0" if loading.limit_state.is_ultimate else "q_b − q_0"
    yield Step(f.NET_PRESSURE, design.net_pressure, pressure)
    yield Step(f.SPHERICAL_MODULUS, basic.spherical_modulus, "E_1", moduli_source)
    yield Step(f.DEVIATORIC_MODULUS, basic.deviatoric_modulus, "1/Σ(w_i/E_i)", moduli_source)
    for quantity, rheology in (
        (f.SPHERICAL_ALPHA, basic.spherical_rheology),
        (f.DEVIATORIC_ALPHA, basic.deviatoric_rheology),
    ):
        yield Step(
            quantity, rheology.alpha, tr("your own") if case.alpha else tr("the one α that gives the pieces' sum")
        )
    shape = tr("for a circle") if case.footing.is_circle else tr("from L/B, linear between the table's columns")
    yield Step(f.SPHERICAL_SHAPE, basic.spherical_shape, shape, "D.60 §4.2")
    yield Step(f.DEVIATORIC_SHAPE, basic.deviatoric_shape, shape, "D.60 §4.2")
    yield Step(f.REFERENCE_WIDTH, basic.rule.reference_width)
    yield Step(f.SPHERICAL, design.spherical, "α_c·q_s·λ_c·B/(9E_c)", formula_source)
    is_narrow = case.footing.width < basic.rule.reference_width
    deviatoric = "2q_s·B·λ_d^{αd}/(9E_d)" if is_narrow else "2q_s·B_0·(λ_d·B/B_0)^{αd}/(9E_d)"
    yield Step(f.DEVIATORIC, design.deviatoric, deviatoric, formula_source)
    if basic.rule.surface_increase:
        yield Step(
            f.SURFACE_INCREASE,
            basic.embedment_factor,
            f"1 + {number(basic.rule.surface_increase)}·max(1 − (D − D_x)/B; 0)",
            "D.60 §4.2",
        )
    yield Step(
        f.BASIC_SETTLEMENT, design.basic_settlement, "f_D·(s_c + s_d)" if basic.rule.surface_increase else "s_c + s_d"
    )


def _additions(design: FootingDesign, response: Response, pressure: float) -> Iterator[Step]:
    first, without, reloading = "s_0", response.without_soft_layers, response.reloading
    result = f.GENERAL_SETTLEMENT if design.thin else f.SETTLEMENT
    if without:
        words = tr(
            "as s_0, with E_hard for E_soft: E_c = {spherical:.4g} MPa, E_d = {deviatoric:.4g} MPa, "
            "α_c = {shallow:.3f}, α_d = {deep:.3f}",
            spherical=f.SPHERICAL_MODULUS.shown(without.spherical_modulus),
            deviatoric=f.DEVIATORIC_MODULUS.shown(without.deviatoric_modulus),
            shallow=without.spherical_rheology.alpha,
            deep=without.deviatoric_rheology.alpha,
        )
        yield Step(f.SETTLEMENT_WITHOUT, without.value * pressure, words, "FHWA (61)")
        compression = tr(
            "Σ Δs; Δs = w_s·α(1/E_soft − 1/E_hard)·Δσ·Δz; w_s rises as E_hard/E_soft grows from {least:g} to {full:g}, "
            "and as the firmest ground below grows to {base:g}E_soft",
            base=soft_layers.BASE_CONTRAST,
            least=soft_layers.LEAST_CONTRAST,
            full=SOFT_LAYER_CONTRAST,
        )
        yield Step(f.SOFT_SETTLEMENT, design.soft_settlement, compression, "FHWA (62)")
        first = "max(s_0; s′ + s″)"
    if reloading is None:
        yield Step(result, design.general_settlement, first, "FHWA (60)" if without else "")
        return
    moduli = tr(
        "from E_R; with no loop, E_M times {clay:g} in clay, {silt:g} in silt, {sand:g} in sand",
        clay=reload_ratio(Soil.CLAY),
        silt=reload_ratio(Soil.SILT),
        sand=reload_ratio(Soil.SAND),
    )
    yield Step(f.FIRST_SETTLEMENT, response.first_loading * pressure, first)
    yield Step(f.REMOVED_STRESS, reloading.stress, tr("Σ γ·Δz, down to the floor"))
    yield Step(f.RELOAD_SPHERICAL, reloading.spherical_modulus, moduli, "D.60 §4.7")
    yield Step(f.RELOAD_DEVIATORIC, reloading.deviatoric_modulus, moduli, "D.60 §4.7")
    yield Step(f.RELOAD_SHARE, reloading.share, tr("s_0 with E_R for each E_M, over s_0; at most 1"))
    yield Step(result, design.general_settlement, "s_1·(1 − (1 − ρ)·min(σ_x/q_s; 1))", "D.60 §4.7")


def _subgrade(design: FootingDesign, response: Response) -> Iterator[Step]:
    settlement = "s_1" if response.reloading else "s"
    factor = "f_D·" if response.basic.rule.surface_increase else ""
    formula = f"{factor}q_s/{settlement}"
    if design.thin and (factor or response.reloading):
        formula = tr("q_s/s, on first loading and without f_D")
    yield Step(f.SUBGRADE_MODULUS, design.subgrade_modulus, formula, "D.60 §4.8")
    at_surface, gain = number(MACHINE_SURFACE_SHARE), number(2 * (1 - MACHINE_SURFACE_SHARE))
    formula = f"{MACHINE_STIFFENING}k_s·min({at_surface} + {gain}(D − D_x)/B; 1)"
    yield Step(f.MACHINE_MODULUS, design.machine_modulus, formula, "D.60 §4.8.1")
