"""How borings and buildings look."""

from __future__ import annotations

from qgis.core import (
    QgsFillSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ...pmt_core.quantities import BORING, IN_DOUBT, LOW_COVERAGE, SPECIFIC_SETTLEMENT
from .. import compat

INK = "#1a1a1a"
BUILDING_INK = "#24476b"


def style_borings(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(_marker(INK, "white")))
    _label(layer, _labels(f'"{BORING.field}"', 8, INK))


def style_settlement_points(layer: QgsVectorLayer) -> None:
    """Only the kinds of boring that occur get a line in the legend."""
    value, low = f'"{SPECIFIC_SETTLEMENT.field}"', f'"{LOW_COVERAGE.field}"'
    root = QgsRuleBasedRenderer.Rule(None)
    for symbol, condition, title in (
        (_marker(INK, "white"), f"{value} IS NOT NULL AND NOT {low}", "Boring, with its specific settlement"),
        (_marker("white", INK), f"{value} IS NOT NULL AND {low}", "Boring with low coverage"),
        (_marker(INK, INK, "cross2"), f"{value} IS NULL", "Boring with no usable modulus"),
    ):
        if any(True for _ in layer.getFeatures(condition)):
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, title))
    layer.setRenderer(QgsRuleBasedRenderer(root))
    number = f"format_number({value}, CASE WHEN {value} < 0.995 THEN 2 WHEN {value} < 99.95 THEN 1 ELSE 0 END, 'en')"
    doubt = f"""if("{IN_DOUBT.field}", ' *', '')"""
    text = f""""{BORING.field}" || coalesce('\\n' || {number} || ' {SPECIFIC_SETTLEMENT.unit}' || {doubt}, '')"""
    labels = _labels(text, 7.5, INK)
    labels.priority = 10
    labels.obstacleSettings().setFactor(2)
    _label(layer, labels)
    layer.setDisplayExpression(f'"{BORING.field}"')


def style_buildings(layer: QgsVectorLayer) -> None:
    fill = {"style": "no", "outline_color": BUILDING_INK, "outline_width": "0.45", "joinstyle": "miter"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(fill)))
    if layer.fields().lookupField("name") >= 0:
        labels = _labels('"name"', 7.5, BUILDING_INK)
        labels.priority = 3
        labels.placement = compat.LABEL_HORIZONTAL
        labels.obstacleSettings().setIsObstacle(False)
        _label(layer, labels)


def _marker(fill: str, outline: str, shape: str = "circle") -> QgsMarkerSymbol:
    look = {"name": shape, "size": "2.4", "color": fill, "outline_color": outline, "outline_width": "0.35"}
    return QgsMarkerSymbol.createSimple(look)


def _labels(expression: str, size: float, ink: str) -> QgsPalLayerSettings:
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(0.6)
    halo.setColor(QColor("white"))
    text = QgsTextFormat()
    text.setSize(size)
    text.setColor(QColor(ink))
    text.setBuffer(halo)
    labels = QgsPalLayerSettings()
    labels.setFormat(text)
    labels.fieldName = expression
    labels.isExpression = True
    labels.dist = 1.6
    return labels


def _label(layer: QgsVectorLayer, labels: QgsPalLayerSettings) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
