"""A laterally loaded pile or a wall in its ground, with its deflection and its bending moment."""

from __future__ import annotations

from collections.abc import Sequence

from ...design.lateral_piles.design import LateralResult
from ...design.lateral_piles.pile import LateralPile
from ...design.walls.design import WallResult
from ...design.walls.wall import Wall
from ...ground.slices import Measure
from ...language import tr
from ...model.site import Array
from ...quantities import Quantity
from ...quantities import beam as qb
from ...quantities import lateral_piles as ql
from ...quantities import walls as qw
from .. import style
from ..foundation import Sketch, Zone
from .drawing import Chart, Curve, Drawing

LEAST_DRAGGED = 0.5
"""A drag leaves this much (m) in the ground."""


def lateral_zones(result: LateralResult) -> list[Zone]:
    zones = [Zone(Measure.MODULUS, 0.0, result.uniform.depth, tr("Averaged for the closed forms"))]
    if Measure.CREEP in result.springs.measures:
        zones.append(Zone(Measure.CREEP, 0.0, result.pile.length, tr("Along the pile")))
    return zones


def lateral_drawing(pile: LateralPile, result: LateralResult | None) -> Drawing:
    charts = []
    if result and result.deflected:
        response = result.deflected.response
        charts = [
            _chart(qb.PY_DEFLECTION, response.deflection, response.depth, style.PURPLE),
            _chart(ql.MOMENT, response.moment, response.depth, style.INK),
        ]
    return Drawing(
        Sketch(-pile.free_length, pile.length), LEAST_DRAGGED, lateral_zones(result) if result else (), charts
    )


def wall_zones(result: WallResult) -> list[Zone]:
    wall = result.wall
    zones = [Zone(Measure.MODULUS, wall.height, wall.length, tr("Wall's embedment"))]
    if (required := result.required_embedment or 0.0) > wall.embedment:
        zones.append(Zone(Measure.LIMIT, wall.height, wall.height + required, qw.REQUIRED_EMBEDMENT.label))
    return zones


def wall_drawing(wall: Wall, result: WallResult | None) -> Drawing:
    wall, charts = result.wall if result else wall, []
    if result and result.deflected and result.envelope:
        response = result.deflected.response
        for quantity, name, colour in (
            (qb.PY_DEFLECTION, "deflection", style.PURPLE),
            (qw.WALL_MOMENT, "moment", style.INK),
        ):
            bounds = result.envelope.bounds(name) if result.stages[1:] else ()
            charts.append(_chart(quantity, getattr(response, name), response.depth, colour, bounds))
    zones, anchors = wall_zones(result) if result else (), [anchor.depth for anchor in wall.anchors]
    return Drawing(Sketch(0.0, wall.length), wall.height + LEAST_DRAGGED, zones, charts, wall.height, anchors)


def _chart(quantity: Quantity, values: Array, depth: Array, colour: str, bounds: Sequence[Array] = ()) -> Chart:
    """Two charts side by side leave room only for the symbols, so the legend has the names."""
    curves = [Curve(tr("Envelope"), one / quantity.size, depth, style.GREY, "--") for one in bounds]
    curves.append(Curve(f"{quantity.label} {quantity.math}", values / quantity.size, depth, colour))
    return Chart(style.symbol_label(quantity), curves)
