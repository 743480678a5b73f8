"""How borings and buildings look."""

from __future__ import annotations

from qgis.core import (
    QgsFillSymbol,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from ...pmt_core.quantities import BORING, IN_DOUBT, LOW_COVERAGE, SPECIFIC_SETTLEMENT
from .. import compat
from .labels import INK, label_settings, marker, set_labels

BUILDING_INK = "#24476b"


def style_borings(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(marker(INK, "white")))
    set_labels(layer, label_settings(f'"{BORING.field}"', 8, INK))


def style_settlement_points(layer: QgsVectorLayer) -> None:
    """Only the kinds of boring that occur get a line in the legend."""
    value, low = f'"{SPECIFIC_SETTLEMENT.field}"', f'"{LOW_COVERAGE.field}"'
    root = QgsRuleBasedRenderer.Rule(None)
    for symbol, condition, title in (
        (marker(INK, "white"), f"{value} IS NOT NULL AND NOT {low}", "Boring, with its specific settlement"),
        (marker("white", INK), f"{value} IS NOT NULL AND {low}", "Boring with low coverage"),
        (marker(INK, INK, "cross2"), f"{value} IS NULL", "Boring with no usable modulus"),
    ):
        if any(True for _ in layer.getFeatures(condition)):
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, title))
    layer.setRenderer(QgsRuleBasedRenderer(root))
    number = f"format_number({value}, CASE WHEN {value} < 0.995 THEN 2 WHEN {value} < 99.95 THEN 1 ELSE 0 END, 'en')"
    doubt = f"""if("{IN_DOUBT.field}", ' *', '')"""
    text = f""""{BORING.field}" || coalesce('\\n' || {number} || ' {SPECIFIC_SETTLEMENT.unit}' || {doubt}, '')"""
    labels = label_settings(text, 7.5, INK)
    labels.priority = 10
    labels.obstacleSettings().setFactor(2)
    set_labels(layer, labels)
    layer.setDisplayExpression(f'"{BORING.field}"')


def style_buildings(layer: QgsVectorLayer) -> None:
    fill = {"style": "no", "outline_color": BUILDING_INK, "outline_width": "0.45", "joinstyle": "miter"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(fill)))
    if layer.fields().lookupField("name") >= 0:
        labels = label_settings('"name"', 7.5, BUILDING_INK)
        labels.priority = 3
        labels.placement = compat.LABEL_HORIZONTAL
        labels.obstacleSettings().setIsObstacle(False)
        set_labels(layer, labels)
