"""A footing or a raft in its ground, with its allowable pressure against its width."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ...design.footings.case import FootingCase
from ...design.footings.design import FootingDesign, design_footing
from ...design.footings.footing import SETTLEMENT_REACH
from ...design.footings.raft import RaftCase, RaftDesign, design_raft
from ...design.footings.sizing import at_width
from ...errors import CalculationError, arithmetic_guarded
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr
from ...quantities import footings as f
from .. import style
from ..foundation import Sketch, Zone
from .drawing import Chart, Curve, Drawing

Designed = TypeVar("Designed")
FOOTING_WIDTHS, RAFT_WIDTHS = 16, 6
CHART_WIDTHS = (5.0, 10.0, 25.0, 50.0, 100.0, 250.0)
"""The ends (m) that the chart may have. They are few, so that it stays still as the width changes."""


def footing_zones(design: FootingDesign) -> list[Zone]:
    footing, zones = design.case.footing, []
    if design.bearing:
        means = design.bearing.equivalent.zones
        zones.append(
            Zone(Measure.LIMIT, means[0].top, means[-1].base, tr("Zone of {symbol}", symbol=f.EQUIVALENT_LIMIT.math))
        )
    if design.response:
        for quantity, reach in ((f.DEVIATORIC_MODULUS, SETTLEMENT_REACH), (f.SPHERICAL_MODULUS, 0.5)):
            label = tr("Zone of {symbol}", symbol=quantity.math)
            zones.append(Zone(Measure.MODULUS, footing.depth, footing.depth + reach * footing.width, label))
    return zones


def footing_drawing(profile: GroundProfile, case: FootingCase, design: FootingDesign | None) -> Drawing:
    if design is None:
        return _placed(profile, case)
    found = _by_width(case, FOOTING_WIDTHS, lambda one: design_footing(profile, one))
    widths, designs = list(found), list(found.values())
    bearing = [one.bearing_pressure for one in designs]
    curves = [
        Curve(tr("Allowed by bearing"), widths, bearing, style.PURPLE),
        Curve(tr("Allowed by settlement"), widths, [one.settlement_pressure for one in designs], style.GREEN, "--"),
        Curve(tr("Allowed by the soft layer"), widths, list(map(_on_soft_layer, designs)), style.ORANGE, "-."),
        Curve(tr("Pressure in service"), widths, [one.service_pressure for one in designs], style.GREEN, ":"),
        Curve(f.APPLIED_PRESSURE.label, widths, [one.applied_pressure for one in designs], style.INK, ":"),
    ]
    own = design.applied_pressure or design.allowable_pressure
    chart = _pressure_chart(curves, design.case.footing.width, own, bearing)
    return _placed(profile, case)._replace(zones=footing_zones(design), charts=[chart])


def raft_drawing(profile: GroundProfile, case: RaftCase, design: RaftDesign | None) -> Drawing:
    if design is None:
        return _placed(profile, case.plan)
    found = _by_width(case.plan, RAFT_WIDTHS, lambda plan: design_raft(profile, replace(case, plan=plan)))
    widths, rafts = list(found), list(found.values())
    # The settlement of a group is not that of its outline alone.
    limit = None if case.group else case.plan.settlement_limit
    limited = [replace(one.whole, case=replace(one.whole.case, settlement_limit=limit)) for one in rafts]
    bearing = [one.whole.bearing_pressure for one in rafts]
    on_layer = [one.thin_allowable and one.overburden + one.thin_allowable for one in limited]
    curves = [
        Curve(tr("Allowed by bearing"), widths, bearing, style.PURPLE),
        Curve(tr("Allowed at the edges"), widths, [one.edge_allowable for one in rafts], style.PURPLE, ":"),
        Curve(tr("Allowed by settlement"), widths, [one.settlement_pressure for one in limited], style.GREEN, "--"),
        Curve(tr("Allowed by the soft layer"), widths, on_layer, style.ORANGE, "-."),
    ]
    chart = _pressure_chart(curves, case.plan.footing.width, design.whole.applied_pressure, bearing)
    return _placed(profile, case.plan)._replace(zones=footing_zones(design.whole), charts=[chart])


def _placed(profile: GroundProfile, case: FootingCase) -> Drawing:
    floor = case.surroundings.floor
    return Drawing(Sketch(floor, case.placed_on(profile).footing.depth, is_footing=True), floor)


def _on_soft_layer(design: FootingDesign) -> float | None:
    return design.overburden + design.thin_allowable if design.is_on_thin_layer and design.thin_allowable else None


def _by_width(case: FootingCase, count: int, design: Callable[[FootingCase], Designed]) -> dict[float, Designed]:
    """To beyond the case's own width, which is among them. Those that cannot be designed are left out."""
    own, found = case.footing.width, {}
    widest = next((one for one in CHART_WIDTHS if one >= 1.25 * own), own)
    for width in sorted({own, *np.linspace(widest / count, widest, count).round(6).tolist()}):
        with suppress(CalculationError), arithmetic_guarded():
            if other := at_width(case, width):
                found[width] = design(other)
    return found


def _pressure_chart(curves: Sequence[Curve], width: float, own: float | None, bearing: Sequence[float | None]) -> Chart:
    """The applied pressure and that allowed by settlement grow without bound as the width shrinks."""
    shown = [one._replace(y=np.array(one.y, dtype=float)) for one in curves if any(one.y)]
    top = max([own or 0.0, *filter(None, bearing), *(float(np.nanmin(one.y)) for one in shown if not any(bearing))])
    dot = [Curve("", [width], [own], style.INK)] if own else []
    return Chart(f.WIDTH.caption, [*shown, *dot], tr("Gross pressure (kPa)"), 1.1 * top)
