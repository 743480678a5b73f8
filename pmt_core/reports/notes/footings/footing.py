"""The calculation of one footing, from its ground to its allowable pressure."""

from __future__ import annotations

from ....design.footings.design import FootingDesign
from ....design.steps import Step
from ....figures.foundation import Sketch
from ....figures.live.footings import footing_zones
from ....ground.profile import GroundProfile
from ....language import tr
from ....quantities import footings as f
from ..calculation_note import CalculationNote
from .bearing import explain_bearing
from .neighbours import explain_neighbours
from .settlement import explain_settlement


def explain_footing(note: CalculationNote, profile: GroundProfile, design: FootingDesign) -> None:
    explain_ground(note, profile, design)
    explain_load(note, design)
    explain_bearing(note, design)
    explain_settlement(note, design)
    explain_neighbours(note, design, design.settlement, design.whole_settlement)
    if design.allowable_pressure is None:
        return
    is_bounded = design.settlement_pressure is not None and not design.case.loading.limit_state.is_ultimate
    bounds = ["q_b", *["q_w"] * is_bounded]
    if design.is_on_thin_layer and not design.case.loading.limit_state.is_ultimate:
        bounds.append("q_0 + q_T")
    limit = ("s_max/f_t" if design.creep else "s_max") + " − s_N" * bool(design.neighbours)
    note.subheading(f.ALLOWABLE_PRESSURE.label)
    note.steps(
        [
            Step(
                f.SETTLEMENT_PRESSURE,
                design.settlement_pressure,
                tr("q_0 plus the q_s that settles by {limit}", limit=limit),
            ),
            Step(f.ALLOWABLE_PRESSURE, design.allowable_pressure, f"min({'; '.join(bounds)})" if bounds[1:] else "q_b"),
            Step(
                f.ALLOWABLE_LOAD, design.allowable_load, "A·(q_a − q_0)" if design.case.loading.adds_weight else "A·q_a"
            ),
        ]
    )


def explain_ground(note: CalculationNote, profile: GroundProfile, design: FootingDesign) -> None:
    footing, zones = design.case.footing, footing_zones(design)
    note.ground(profile, Sketch(design.case.surroundings.floor, footing.depth, is_footing=True), zones)


def explain_load(note: CalculationNote, design: FootingDesign, title: str = "", pressure: str = "V/A") -> None:
    case, footing = design.case, design.case.footing
    combination = case.loading.combination
    area = "π·B^2/4" if footing.is_circle else "B·(1 m)" if footing.is_strip else "B·L"
    cover = tr("Σ γ·Δz, from the floor to the base") if case.surroundings.floor else tr("Σ γ·Δz, down to the base")
    note.subheading(title or tr("Base and load"))
    note.steps(
        [
            Step(f.DEPTH, footing.depth),
            Step(f.EXCAVATION, case.surroundings.floor),
            Step(f.WIDTH, footing.width),
            Step(f.LENGTH, None if footing.is_circle or footing.is_strip else footing.length),
            Step(f.AREA, footing.area, area),
            Step(f.OVERBURDEN, design.overburden, cover),
            Step(f.LOAD, combination and combination.force, combination.formula if combination else "", "EN 1990"),
            Step(f.APPLIED_PRESSURE, design.applied_pressure, pressure + " + q_0" * case.loading.adds_weight),
        ]
    )
