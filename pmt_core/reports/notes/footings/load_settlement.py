"""The calculation of a footing's load-settlement curve."""

from __future__ import annotations

from .... import quantities as q
from ....design.footings.load_settlement import (
    GAMMA_GAIN,
    GAMMA_LIMIT,
    GAMMA_OFFSET,
    GAMMA_SOURCE,
    GAMMAS,
    REACH,
    SETTLEMENT_PER_STRAIN,
    SOURCE,
    STRAIN_PER_SETTLEMENT,
    STRAINS,
    LoadSettlementCurve,
)
from ....design.steps import Step
from ....figures.footing_charts import draw_load_settlement
from ....figures.foundation import Sketch, Zone
from ....ground.profile import GroundProfile
from ....ground.slices import Measure
from ....language import number, tr
from ....quantities import Quantity
from ....quantities import footings as f
from ..calculation_note import CalculationNote
from .settlement import life_steps


def explain_load_settlement(note: CalculationNote, profile: GroundProfile, curve: LoadSettlementCurve) -> None:
    footing, loading = curve.case.footing, curve.case.loading
    zone = Zone(Measure.MODULUS, footing.depth, footing.depth + REACH * footing.width, tr("Zone of influence"))
    note.ground(profile, Sketch(0.0, footing.depth, is_footing=True), [zone])
    note.subheading(tr("The tests' curves"))
    note.formula(
        tr(
            "Each curve starts where its elastic line meets the pressure at rest. The table gives its net pressure at "
            "each radial strain. Its weight is its share of a triangle that peaks at B/2 under the base and ends at 2B."
        )
    )
    strains = [Quantity("", f"{number(100 * strain)} %", "kPa") for strain in STRAINS]
    note.rows(
        [q.TEST_DEPTH, q.FROM_DEPTH, q.TO_DEPTH, f.SLICE_WEIGHT, *strains],
        ([one.depth, one.top, one.base, one.weight, *one.pressures] for one in curve.contributions),
    )
    note.subheading(tr("Factors"))
    note.steps(curve.factors.steps(curve.case))
    note.subheading(tr("The footing's curve"))
    note.formula(f"p = Σ w_i·p_i; s = {number(SETTLEMENT_PER_STRAIN)}B·ΔR/R_0; q_c = f_c·Γ·p; q_e = f_e·Γ·p. {SOURCE}.")
    if curve.gammas == GAMMAS:
        limit, gain, offset, ratio = map(number, (GAMMA_LIMIT, GAMMA_GAIN, GAMMA_OFFSET, STRAIN_PER_SETTLEMENT))
        note.formula(f"Γ = {limit} + {gain}/(100·(ΔR/R_0)/{ratio} + {offset}). {GAMMA_SOURCE}.")
    note.rows(
        [f.RADIAL_STRAIN, f.MEAN_PRESSURE, f.GAMMA, f.SETTLEMENT, f.CENTRE_CURVE, f.EDGE_CURVE],
        zip(
            STRAINS,
            curve.mean_pressures,
            curve.gammas,
            curve.settlements,
            curve.pressures(),
            curve.pressures(at_edge=True),
        ),
    )
    caption = tr("The curve is straight between its points, and carries no factor of safety.")
    note.chart(caption, draw_load_settlement, curve, height=3.2)
    note.steps(
        [
            Step(f.DEPTH, footing.depth),
            Step(f.AREA, footing.area),
            Step(f.OVERBURDEN, curve.overburden, tr("Σ γ·Δz, down to the base")),
            Step(f.NET_PRESSURE, curve.net_pressure, "V/A" if loading.adds_weight else "V/A − q_0"),
            Step(f.SETTLEMENT, curve.settlement, tr("where q_c first reaches q_s")),
            Step(f.EDGE_SETTLEMENT, curve.edge_settlement, tr("where q_e first reaches q_s")),
            *life_steps(curve.creep, curve.life_settlement),
            Step(f.EDGE_LIFE, curve.edge_life_settlement, "f_t·s_e"),
            Step(
                f.SETTLEMENT_PRESSURE,
                curve.settlement_pressure,
                tr("q_0 plus the q_e that settles by {limit}", limit="s_max/f_t" if curve.creep else "s_max"),
            ),
        ]
    )
