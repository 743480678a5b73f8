"""The report's plans: a case's results as its layers are styled, and the lines of the sections."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from qgis.core import (
    QgsGeometry,
    QgsLineSymbol,
    QgsNullSymbolRenderer,
    QgsPointXY,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...pmt_core import quantities as q
from ...pmt_core.language import tr, trn
from ...pmt_core.model.site import Site
from ...pmt_core.quantities import Quantity, UnitSystem
from ...pmt_core.reports.document.blocks import Drawing
from ...pmt_core.reports.document.flow import Flow
from ...pmt_core.reports.document.paper import ASIDE
from ...pmt_core.site.plan.frame import Frame
from ...pmt_core.site.section import Section
from ..framework.inputs.chosen_ground import point_of
from ..framework.run import Row
from .crowding import label_points
from .decisions import GREY, VERMILION
from .labels import label_settings, marker, set_labels, set_rules
from .report_map import KEY_ROW, draw_key, draw_layers, framed, local_layer

# In points.
LEAST_HEIGHT, GREATEST_HEIGHT, USUAL_WIDTH = 150.0, 335.0, 515.0
PADDING = 48.0
"""It holds a label of three lines."""
ARROW_ROOM = 36.0
LEAST_EXTENT = 10.0  # m
OVERSHOOT = 0.07
"""The share of its length by which a section's line runs past each end, to keep its letters clear of the borings."""


class PlanLayer(NamedTuple):
    columns: Sequence[Quantity]
    rows: Sequence[Row]
    """In the site's coordinate system."""
    style: Callable[[Any], None] | None


def case_plan(title: str, site: Site, layers: Sequence[PlanLayer], shows_borings: bool) -> Drawing | None:
    """Framed on the layers, of which the first is uppermost. None if nothing in them has a place."""
    return _plan(title, site, layers, [_borings(site)] * shows_borings, UnitSystem.SI)


def sections_plan(site: Site, units: UnitSystem, sections: Sequence[Section]) -> Drawing | None:
    lines: list[Row] = []
    ends: list[Row] = []
    for section in sections:
        first, last = np.array([section.line[0], section.line[-1]])
        tips = [QgsPointXY(*(end + OVERSHOOT * (end - other))) for end, other in ((first, last), (last, first))]
        lines.append((QgsGeometry.fromPolylineXY(tips), [""]))
        ends += [(QgsGeometry.fromPointXY(tip), [name]) for tip, name in zip(tips, section.ends)]
    layers = [_borings(site), PlanLayer([q.NAME], ends, _style_ends), PlanLayer([q.NAME], lines, _style_lines)]
    return _plan(tr("Sections"), site, layers, (), units)


def _borings(site: Site) -> PlanLayer:
    return PlanLayer([q.BORING], [(point_of(boring), [boring.name]) for boring in site.borings], _style_borings)


def _style_borings(layer: QgsVectorLayer) -> None:
    set_rules(layer, [(marker(GREY, "white"), "true", q.BORING.label)])
    labels = label_settings(f'"{q.BORING.field}"', 7, GREY)
    labels.priority = 2
    label_points(layer, labels)


def _style_lines(layer: QgsVectorLayer) -> None:
    set_rules(layer, [(QgsLineSymbol.createSimple({"color": VERMILION, "width": "0.5"}), "true", tr("Section"))])


def _style_ends(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsNullSymbolRenderer())
    labels = label_settings(f'"{q.NAME.field}"', 12, VERMILION)
    labels.priority = 10
    set_labels(layer, labels)


def _plan(
    title: str, site: Site, layers: Sequence[PlanLayer], background: Sequence[PlanLayer], units: UnitSystem
) -> Drawing | None:
    if not (places := [at for layer in layers for at in _vertices(layer)]):
        return None
    frame = Frame.around(places, site.crs_wkt or "")
    positions = frame.to_local(np.array(places))
    bounds = QgsRectangle(*positions.min(axis=0), *positions.max(axis=0))
    shape = max(bounds.height(), LEAST_EXTENT) / max(bounds.width(), LEAST_EXTENT)
    height = shape * (USUAL_WIDTH - 2 * (PADDING + ARROW_ROOM)) + 2 * PADDING if max(np.ptp(positions, axis=0)) else 0.0
    height = min(max(height, LEAST_HEIGHT), GREATEST_HEIGHT)
    shown = [_in_frame(layer, frame) for layer in (*layers, *background) if _vertices(layer)]
    return Drawing(title, partial(_write, shown, bounds, height, frame, units), least_height=height + 4 * KEY_ROW)


def _placed(layer: PlanLayer) -> list[Row]:
    return [row for row in layer.rows if row[0] is not None and not row[0].isEmpty()]


def _vertices(layer: PlanLayer) -> list[tuple[float, float]]:
    return [(at.x(), at.y()) for shape, _ in _placed(layer) for at in shape.vertices()]


def _in_frame(layer: PlanLayer, frame: Frame) -> PlanLayer:
    """Every vertex is converted in one call, because setting up a conversion costs more than using it."""
    positions, rows = iter(frame.to_local(np.array(_vertices(layer))).tolist()), []
    for shape, values in _placed(layer):
        moved = QgsGeometry(shape)
        for index in range(shape.constGet().nCoordinates()):
            east, north = next(positions)
            moved.moveVertex(east, north, index)
        rows.append((moved, [column.stored(value) for column, value in zip(layer.columns, values)]))
    return layer._replace(rows=rows)


def _styled(plan: PlanLayer) -> QgsVectorLayer:
    layer = local_layer(QgsWkbTypes.displayString(plan.rows[0][0].wkbType()), plan.columns, plan.rows)
    if plan.style:
        plan.style(layer)
    return layer


def _write(
    plans: Sequence[PlanLayer], bounds: QgsRectangle, height: float, frame: Frame, units: UnitSystem, flow: Flow
) -> None:
    box, layers = flow.take(height), list(map(_styled, plans))
    extent = framed(bounds, box._replace(width=box.width - 2 * ARROW_ROOM), PADDING, LEAST_EXTENT)
    extent = QgsRectangle.fromCenterAndSize(extent.center(), extent.height() * box.width / height, extent.height())
    settings, unlabelled = draw_layers(flow, box, layers, extent, frame.north, units)
    draw_key(flow, layers, settings)
    # The line is always kept, since the pages are counted before any map is drawn.
    line = flow.take(ASIDE.line)
    if unlabelled:
        crowded = trn("{count} place has no room for a label.", "{count} places have no room for a label.", unlabelled)
        flow.paper.lines(line.left, line.top, [crowded], ASIDE)
