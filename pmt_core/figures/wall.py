"""The pressures on a wall's two faces, between their limits."""

from __future__ import annotations

from typing import Any

from .. import quantities as q
from ..design.walls.design import WallResult
from ..language import tr
from ..quantities import walls as qw
from . import style
from .foundation import add_legend_below

MARGINS = (0.6, 0.8, 0.12, 0.1)


def draw_pressures(figure: Any, result: WallResult) -> None:
    """The face in front is on the left, as the wall would be seen in section."""
    style.start(figure, "pressures")
    wall, deflected = result.wall, result.deflected
    front = style.add_axes(figure, MARGINS, across=(0, 0.485))
    behind = style.add_axes(figure, MARGINS, across=(0.515, 1), sharey=front)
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
    behind.tick_params(labelleft=False)
    add_legend_below(figure, handles=behind.get_legend_handles_labels()[0])
