"""A pile's resistance with depth, its load-settlement curve, and the load along it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .. import quantities as q
from ..design.piles.capacity import Capacity
from ..design.piles.resistance import Resistance
from ..design.piles.settlement.pile_settlement import CurvePoint, PileSettlement, along_pile
from ..ground.profile import GroundProfile
from ..language import tr
from ..model.site import Array
from ..quantities import piles as pq
from . import style
from .charts.chart import Chart
from .foundation import draw_soils

MARGINS = (0.6, 0.95, 0.15, 0.1)


def draw_resistance(chart: Chart, profile: GroundProfile, capacity: Capacity, curve: Resistance[Array]) -> None:
    load, deepest = capacity.leading_load, 1.02 * float(curve.depth[-1])
    soils = chart.panel(MARGINS, across=(0, 0.11))
    ultimate = chart.panel(MARGINS, across=(0.14, 0.55), sharey=soils)
    design = chart.panel(MARGINS, across=(0.59, 1), sharey=soils)
    soils.set(ylim=(deepest, 0), ylabel=pq.TIP_DEPTH.caption)
    soils.x.most_intervals = 0
    draw_soils(soils, profile, deepest)
    for values, quantity, colour, dashes in (
        (curve.tip, pq.TIP_RESISTANCE, style.ORANGE, "--"),
        (curve.shaft, pq.SHAFT_RESISTANCE, style.GREEN, "-."),
        (curve.compression, pq.COMPRESSION, style.INK, "-"),
    ):
        ultimate.plot(values, curve.depth, color=colour, linestyle=dashes, linewidth=1.2, label=quantity.label)
    label = tr("Design resistance in tension") if load.force < 0 else tr("Design resistance in compression")
    design.plot(curve.limits.against(load), curve.depth, color=style.BLUE, linewidth=1.5, label=label)
    if load.force:
        design.axvline(abs(load.force), color=style.VERMILION, linewidth=1.2, linestyle="--", label=pq.PILE_LOAD.label)
    for axes, name in ((ultimate, None), (design, tr("This pile"))):
        axes.axhline(capacity.resistance.depth, color=style.GREY, linewidth=1, linestyle=":", label=name)
        axes.set_xlim(left=0)
    ultimate.set_xlabel(tr("Ultimate resistance (kN)"))
    design.set_xlabel(f"{load.state.label} (kN)" if curve.limits.has_ultimate_states else tr("Safe load (kN)"))
    chart.legend_below()


def draw_load_settlement(chart: Chart, result: PileSettlement, curve: Sequence[CurvePoint]) -> None:
    axes = chart.panel(MARGINS)
    loads, settlements, tip_loads, _ = np.array(curve).T
    shown, resistance = q.SETTLEMENT.shown, result.capacity.resistance
    axes.plot(loads, shown(settlements), color=style.BLUE, linewidth=1.6, label=pq.PILE_LOAD.label)
    axes.plot(tip_loads, shown(settlements), color=style.ORANGE, linestyle="--", linewidth=1.2, label=pq.TIP_LOAD.label)
    axes.axvline(resistance.compression, color=style.INK, linestyle=":", linewidth=1, label=tr("Ultimate load"))
    if resistance.limits.creep is not None:
        axes.axvline(resistance.limits.creep, color=style.GREEN, linestyle="-.", linewidth=1, label=pq.CREEP_LOAD.label)
    if result.transfer:
        point = [result.given.load], [shown(result.transfer.settlement)]
        axes.plot(*point, marker="o", linestyle="", color=style.VERMILION, markersize=5, label=tr("Under the load"))
    axes.set(xlabel=tr("Load (kN)"), ylabel=tr("Settlement of the head (mm)"))
    axes.set(xlim=(0, 1.05 * resistance.compression), ylim=(1.03 * shown(settlements[-1]), 0))
    chart.legend_below()


def draw_load_transfer(chart: Chart, profile: GroundProfile, result: PileSettlement) -> None:
    depths, forces, of_pile, of_ground, frictions = np.array(along_pile(result)).T
    deepest, shown = 1.03 * depths[-1], q.SETTLEMENT.shown
    soils = chart.panel(MARGINS, across=(0, 0.11))
    force, movement, friction = (
        chart.panel(MARGINS, across=(left, left + 0.26), sharey=soils) for left in (0.14, 0.44, 0.74)
    )
    soils.set(ylim=(deepest, min(0.0, depths[0])), ylabel=q.DEPTH.caption)
    soils.x.most_intervals = 0
    draw_soils(soils, profile, deepest)
    force.plot(forces, depths, color=style.INK, linewidth=1.4)
    movement.plot(shown(of_pile), depths, color=style.BLUE, linewidth=1.4, label=pq.PILE_MOVEMENT.label)
    if result.settling_layers:
        look = {"color": style.VERMILION, "linestyle": "--", "linewidth": 1.2}
        movement.plot(shown(of_ground), depths, label=pq.SOIL_MOVEMENT.label, **look)
    friction.axvline(0, color=style.GREY, linewidth=0.7)
    friction.plot(frictions, depths, color=style.GREEN, linewidth=1.4, label=pq.MOBILISED_FRICTION.label)
    ends = [depth for one in result.springs for depth in (one.part.top, one.part.base)]
    look = {"color": style.GREY, "linewidth": 0.9, "linestyle": ":"}
    friction.plot(np.repeat([one.limit for one in result.springs], 2), ends, label=pq.UNIT_FRICTION.label, **look)
    if result.settling_layers:
        friction.plot(np.repeat([-one.drag_limit for one in result.springs], 2), ends, **look)
    neutral = result.transfer.neutral_depth if result.transfer else None
    for axes, quantity in ((force, pq.AXIAL_FORCE), (movement, q.SETTLEMENT), (friction, pq.MOBILISED_FRICTION)):
        axes.set_xlabel(quantity.caption)
        if axes is not friction:
            axes.set_xlim(0, 1.05 * axes.get_xlim()[1])
        if neutral is not None:
            name = tr("Neutral point") if axes is friction else None
            axes.axhline(neutral, color=style.PURPLE, linewidth=1, linestyle="-.", label=name)
    chart.legend_below()
