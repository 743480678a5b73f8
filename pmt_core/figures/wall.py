"""A wall from stage to stage, and the pressures on its two faces between their limits."""

from __future__ import annotations

import numpy as np

from .. import quantities as q
from ..design.walls.design import WallResult
from ..design.walls.solution import DeflectedWall
from ..language import tr
from ..model.site import Array
from ..quantities import beam as qb
from ..quantities import walls as qw
from . import style
from .charts.chart import Chart
from .lateral import add_panels

MARGINS = (0.6, 0.8, 0.12, 0.1)
_STAGE_MARGINS = (0.6, 0.85, 0.12, 0.1)


def draw_stages(chart: Chart, result: WallResult) -> None:
    """The last stage is the bold line, and the band is the envelope of them all."""
    wall, stages = result.wall, result.stages
    quantities = (qb.PY_DEFLECTION, qw.WALL_MOMENT, qw.WALL_SHEAR, qw.WALL_PRESSURE)
    depth, values = stages[-1].response.depth, np.array([_along(one) for one in stages])
    last, supports = list(zip(quantities, values[-1])), [anchor.depth for anchor in wall.anchors]
    if len(stages) == 1:
        add_panels(chart, depth, last, stages[-1].stage.depth, supports)
        return
    bold = {"label": str(stages[-1].stage.number), "linewidth": 1.7, "zorder": 3}
    panels = add_panels(chart, depth, last, stages[-1].stage.depth, supports, _STAGE_MARGINS, **bold)
    colours = [colour for colour in style.SERIES if colour not in (style.BLUE, style.GREEN)]
    for index, (axes, quantity) in enumerate(zip(panels, quantities)):
        shown, finished = values[:, index] / quantity.size, axes.labelled[0]
        outline = np.append(shown.min(axis=0), shown.max(axis=0)[::-1]), np.append(depth, depth[::-1])
        band = axes.fill(*outline, facecolor=style.SKY, alpha=0.25, label=tr("Envelope"))
        earlier = [
            axes.plot(
                shown[row],
                depth,
                color=colours[row % len(colours)],
                linestyle="-." if one.stage.stressed else "-",
                linewidth=0.9,
                label=str(one.stage.number),
            )
            for row, one in enumerate(stages[:-1])
        ]
    chart.legend_below([*earlier, finished, band], len(stages) + 1)


def _along(one: DeflectedWall) -> list[Array]:
    return [one.response.deflection, one.response.moment, one.response.shear, one.pressures[0] - one.pressures[1]]


def draw_pressures(chart: Chart, result: WallResult) -> None:
    """The face in front is on the left, as the wall would be seen in section."""
    wall, deflected = result.wall, result.deflected
    front = chart.panel(MARGINS, across=(0, 0.485))
    behind = chart.panel(MARGINS, across=(0.515, 1), sharey=front)
    widest = max(float(face.at_rest.max()) for face in result.faces)
    widest = 1.25 * max(widest, *(float(one.max()) for one in deflected.pressures)) if deflected else 2.5 * widest
    for side, (axes, quantity) in enumerate(((behind, qw.PRESSURE_BEHIND), (front, qw.PRESSURE_IN_FRONT))):
        face = result.faces[side]
        for values, limit, colour, dashes in (
            (face.water, qw.PORE_PRESSURE, style.SKY, "-"),
            (face.active, qw.ACTIVE_PRESSURE, style.GREEN, "--"),
            (face.at_rest, qw.REST_PRESSURE, style.GREY, ":"),
            (face.passive, qw.PASSIVE_PRESSURE, style.VERMILION, "-."),
        ):
            axes.plot(values, result.depths, color=colour, linestyle=dashes, linewidth=1.1, label=limit.label)
        if deflected:
            look = {"color": style.INK, "linewidth": 1.6, "label": tr("Pressure on the wall"), "zorder": 1.9}
            axes.plot(deflected.pressures[side], deflected.response.depth, **look)
        axes.axhline(wall.height, color=style.INK, linewidth=0.7)
        axes.set(xlabel=quantity.caption, xlim=(widest, 0) if side else (0, widest))
    front.set(ylim=(wall.length, 0), ylabel=q.DEPTH.caption)
    chart.legend_below(behind.labelled)
