"""A map of the report. QGIS draws it, with the styles that the project's layers and the printed map have.

A print layout belongs to the main thread, and a report does not. So the layers are rendered straight onto the page.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextScope,
    QgsFeature,
    QgsGeometry,
    QgsMapRendererCustomPainterJob,
    QgsMapSettings,
    QgsPointXY,
    QgsRectangle,
    QgsRenderContext,
    QgsSymbol,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF, QSize
from qgis.PyQt.QtGui import QColor, QPainter
from qgis.PyQt.QtSvg import QSvgRenderer

from ...pmt_core import quantities as q
from ...pmt_core.language import trn
from ...pmt_core.quantities import Quantity
from ...pmt_core.reports.document.flow import Flow
from ...pmt_core.reports.document.paper import ASIDE, CENTRE, QUIET, SMALL, Box, Font, Paper
from ...pmt_core.reports.document.rich_text import symbol
from ...pmt_core.reports.site_report.site_map import MapGround, SiteMap
from ...pmt_core.text import plain
from ..framework import compat
from ..framework.inputs.shapes import geometry_of
from ..framework.pdf.text import DOTS
from .borings import style_settlement_points
from .labels import INK
from .sheet import LEAST_EXTENT, NORTH_ARROW, rounded_up
from .sheet_text import legend_notes
from .surfaces import style_bands, style_lines

# Lengths on the paper are in points.
PADDING = 30.0
SHORTEST_SCALE_BAR = 45.0
SWATCH, KEY_ROW, KEY_GAP = (12.0, 8.0), 11.0, 8.0


def write_map(flow: Flow, drawn: SiteMap, ground: MapGround, height: float) -> None:
    box, points, lines_and_bands = flow.take(height), _points(ground), _lines_and_bands(drawn)
    extent = framed(_bounds(ground), box, PADDING)
    settings, count = draw_layers(flow, box, [points, *lines_and_bands], extent, ground.frame.north, ground.units)
    if lines_and_bands:
        quantity = drawn.quantity
        draw_key(flow, lines_and_bands[-1:], settings, f"{quantity.label}, {symbol(quantity)}")
    draw_key(flow, [points], settings)
    shown = [ground.settlements.of(name) for name in ground.positions]
    notes = legend_notes(any(one.is_in_doubt for one in shown), any(one.has_low_coverage for one in shown))
    flow.paragraph(" ".join(notes), ASIDE)
    # The line is always kept, since the pages are counted before any map is drawn.
    line = flow.take(ASIDE.line)
    if count:
        crowded = trn("{count} boring has no room for a label.", "{count} borings have no room for a label.", count)
        flow.paper.lines(line.left, line.top, [crowded], ASIDE)


def draw_layers(
    flow: Flow, box: Box, layers: list[QgsVectorLayer], extent: QgsRectangle, north: float, units: q.UnitSystem
) -> tuple[QgsMapSettings, int]:
    """With a scale and an arrow. Also returns how many features of the first layer got no label."""
    settings, first, unlabelled = _settings(layers, extent, box), layers[0], []
    flow.paper.paint(box, lambda painter: unlabelled.append(first.featureCount() - _render(settings, first, painter)))
    _scale_bar(flow.paper, box, settings.mapUnitsPerPixel() * DOTS, q.DEPTH.in_units(units))
    flow.paper.paint(Box(box.right - 34, box.top + 2, 32, 36), partial(_north_arrow, north))
    flow.paper.shape([box.corners], None, QUIET)
    flow.y += 4
    return settings, sum(unlabelled)


def _points(ground: MapGround) -> QgsVectorLayer:
    quantity, rows = q.SPECIFIC_SETTLEMENT.in_units(ground.units), []
    for name, position in ground.positions.items():
        found = ground.settlements.of(name)
        value = None if found.value is None else quantity.shown(found.value)
        point = QgsGeometry.fromPointXY(QgsPointXY(*position))
        rows.append((point, [name, value, found.has_low_coverage, found.is_in_doubt]))
    layer = local_layer("Point", (q.BORING, quantity, q.LOW_COVERAGE, q.IN_DOUBT), rows)
    style_settlement_points(layer, quantity)
    return layer


def _lines_and_bands(drawn: SiteMap) -> list[QgsVectorLayer]:
    if drawn.contours is None:
        return []
    lines = local_layer(
        "MultiLineString", [q.LEVEL], ((geometry_of(one.shape), [float(one.level)]) for one in drawn.contours.lines)
    )
    bands = local_layer(
        "MultiPolygon",
        [q.BAND_LOWER, q.BAND_UPPER],
        ((geometry_of(one.shape), [float(one.lower), float(one.upper)]) for one in drawn.contours.bands),
    )
    style_lines(lines, drawn.quantity)
    style_bands(bands, drawn.quantity)
    return [lines, bands]


def local_layer(
    kind: str, columns: Sequence[Quantity], rows: Iterable[tuple[QgsGeometry, Sequence[Any]]]
) -> QgsVectorLayer:
    """A layer in local metres. Without "?crs=" it would be in degrees."""
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(f"{kind}?crs=", "", "memory", options)
    layer.dataProvider().addAttributes([compat.field(column.field, column.kind) for column in columns])
    layer.updateFields()
    features = []
    for geometry, cells in rows:
        features.append(QgsFeature(layer.fields()))
        features[-1].setGeometry(geometry)
        features[-1].setAttributes(list(cells))
    layer.dataProvider().addFeatures(features)
    return layer


def _bounds(ground: MapGround) -> QgsRectangle:
    corners = [] if ground.area is None else [ground.area.bounds[:2], ground.area.bounds[2:]]
    eastings, northings = zip(*ground.positions.values(), *corners)
    return QgsRectangle(min(eastings), min(northings), max(eastings), max(northings))


def framed(shown: QgsRectangle, box: Box, padding: float, least: float = LEAST_EXTENT) -> QgsRectangle:
    """The extent has the box's shape, and leaves room for the labels, the scale bar and the arrow."""
    per_point = max(
        max(shown.width(), least) / (box.width - 2 * padding),
        max(shown.height(), least) / (box.height - 2 * padding),
    )
    return QgsRectangle.fromCenterAndSize(shown.center(), box.width * per_point, box.height * per_point)


def _settings(layers: list[QgsVectorLayer], extent: QgsRectangle, box: Box) -> QgsMapSettings:
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setOutputDpi(72 * DOTS)
    settings.setOutputSize(QSize(round(box.width * DOTS), round(box.height * DOTS)))
    settings.setExtent(extent)
    settings.setBackgroundColor(QColor("transparent"))
    settings.setFlag(compat.map_flag("ForceVectorOutput"), True)
    settings.setFlag(compat.map_flag("UseAdvancedEffects"), False)
    settings.setTextRenderFormat(compat.TEXT_AS_TEXT)
    labelling = settings.labelingEngineSettings()
    labelling.setFlag(compat.PARTIAL_LABELS, False)
    settings.setLabelingEngineSettings(labelling)
    # A layer of many points asks for the map's width, to know whether there is room for labels.
    scope, variables = QgsExpressionContextScope(), QgsExpressionContext()
    scope.setVariable("map_extent_width", extent.width())
    variables.appendScope(scope)
    settings.setExpressionContext(variables)
    return settings


def _render(settings: QgsMapSettings, points: QgsVectorLayer, painter: QPainter) -> int:
    """Returns how many of the points got a label."""
    job = QgsMapRendererCustomPainterJob(settings, painter)
    job.renderSynchronously()
    results = job.takeLabelingResults()
    return len({one.featureId for one in results.labelsWithinRect(settings.extent()) if one.layerID == points.id()})


def _scale_bar(paper: Paper, box: Box, metres_per_point: float, unit: Quantity) -> None:
    length = rounded_up(unit.shown(SHORTEST_SCALE_BAR * metres_per_point), (1, 2, 5, 10))
    bar = Box(box.left + 12, box.bottom - 10, length * unit.size / metres_per_point, 3)
    paper.shape([bar.corners], "#ffffff", INK)
    paper.shape([bar._replace(width=bar.width / 2).corners], INK)
    for x, text in ((bar.left, "0"), (bar.right, f"{plain(length)} {unit.unit}")):
        paper.text(x, bar.top - 6, text, Font(6), CENTRE)


def _north_arrow(azimuth: float, painter: QPainter) -> None:
    painter.translate(16 * DOTS, 18 * DOTS)
    painter.rotate(azimuth)
    QSvgRenderer(str(NORTH_ARROW)).render(painter, QRectF(-8 * DOTS, -14 * DOTS, 16 * DOTS, 28 * DOTS))


def draw_key(flow: Flow, layers: Sequence[QgsVectorLayer], settings: QgsMapSettings, title: str = "") -> None:
    """The layers' own legends, in rows across the page."""
    items = [item for layer in layers for item in layer.renderer().legendSymbolItems()]
    entries = [(item.symbol() and item.symbol().clone(), item.label()) for item in items]
    row = flow.take(KEY_ROW)
    left = row.left
    for swatch, text in [(None, title)] * bool(title) + entries:
        indent = 0.0 if swatch is None else SWATCH[0] + 2
        width = indent + flow.paper.measure(text, SMALL)
        if left + width > row.right:
            row = flow.take(KEY_ROW)
            left = row.left
        if swatch is not None:
            flow.paper.paint(
                Box(left, row.top + (KEY_ROW - SWATCH[1]) / 2, *SWATCH), partial(_swatch, swatch, settings)
            )
        flow.paper.text(left + indent, row.top + KEY_ROW / 2, text, SMALL)
        left += width + KEY_GAP


def _swatch(swatch: QgsSymbol, settings: QgsMapSettings, painter: QPainter) -> None:
    context = QgsRenderContext.fromMapSettings(settings)
    context.setPainter(painter)
    swatch.drawPreviewIcon(painter, QSize(*(round(side * DOTS) for side in SWATCH)), context)
