"""An axially loaded pile in its ground, with its resistance against the depth of its tip."""

from __future__ import annotations

from contextlib import suppress

from ...design.piles.capacity import Capacity, resistance_with_depth
from ...design.piles.case import PileCase
from ...design.piles.ground import PileGround
from ...errors import CalculationError, arithmetic_guarded
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr
from ...quantities import piles as pq
from .. import style
from ..foundation import Sketch, Zone
from .drawing import Chart, Curve, Drawing

SHORTEST_DRAGGED = 0.5  # m


def tip_zone(capacity: Capacity) -> Zone:
    tip = capacity.resistance.tip_terms
    return Zone(Measure.LIMIT, tip.zone_top, tip.zone_base, tr("Zone of the tip"))


def pile_drawing(profile: GroundProfile, case: PileCase, length: float, capacity: Capacity | None) -> Drawing:
    """A pile that is refused at this length still has its chart, which shows where its tip could stop."""
    head, charts = PileGround(profile, case).head, []
    with suppress(CalculationError), arithmetic_guarded():
        charts.append(_resistance_chart(profile, case, length, capacity))
    zones = [tip_zone(capacity)] if capacity else []
    return Drawing(Sketch(head, head + length), max(0.0, head) + SHORTEST_DRAGGED, zones, charts)


def _resistance_chart(profile: GroundProfile, case: PileCase, length: float, capacity: Capacity | None) -> Chart:
    """Of the combinations of a permanent and a variable load, it shows the one that governs."""
    curve, curves = resistance_with_depth(profile, case, length), []
    leading = capacity.leading_load if capacity else case.first_load
    for load, dashes in zip(dict.fromkeys([leading, *(one for one in case.loads if not one.combination)]), ("-", "--")):
        state = load.words(curve.limits.has_ultimate_states)
        label = tr("Tension: {state}", state=state) if load.force < 0 else tr("Compression: {state}", state=state)
        curves.append(Curve(label, curve.limits.against(load), curve.depth, style.PURPLE, dashes))
        if load.force:
            name = "" if curves[1:] else pq.PILE_LOAD.label
            curves.append(Curve(name, [abs(load.force)] * 2, [0.0, curve.depth[-1]], style.INK, dashes))
    if capacity:
        curves.append(Curve("", [capacity.design_resistance], [capacity.resistance.depth], style.PURPLE))
    return Chart(tr("Design resistance (kN)"), curves)
