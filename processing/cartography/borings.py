"""How borings and buildings look."""

from __future__ import annotations

import itertools
import math

from qgis.core import (
    QgsFillSymbol,
    QgsProperty,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from ...pmt_core.language import tr
from ...pmt_core.quantities import BORING, IN_DOUBT, LOW_COVERAGE, SPECIFIC_SETTLEMENT
from ..framework import compat
from .crowding import MANY_POINTS, label_points
from .labels import INK, decimals, label_settings, marker, set_labels, set_rules

BUILDING_INK = "#24476b"
CROWDED = 1 / 100
"""Of the distance across the borings: about a marker's width on the printed map."""


def style_borings(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(marker(INK, "white")))
    label_points(layer, label_settings(f'"{BORING.field}"', 8, INK))


def style_settlement_points(layer: QgsVectorLayer) -> None:
    value, low = f'"{SPECIFIC_SETTLEMENT.field}"', f'"{LOW_COVERAGE.field}"'
    rules = (
        (marker(INK, "white"), f"{value} IS NOT NULL AND NOT {low}", tr("Boring, with its specific settlement")),
        (marker("white", INK), f"{value} IS NOT NULL AND {low}", tr("Boring with low coverage")),
        (marker(INK, INK, "cross2"), f"{value} IS NULL", tr("Boring with no value")),
    )
    set_rules(layer, rules)
    number = decimals(value, f"CASE WHEN {value} < 0.995 THEN 2 WHEN {value} < 99.95 THEN 1 ELSE 0 END")
    doubt = f"""if("{IN_DOUBT.field}", ' *', '')"""
    label_borings(layer, f"{number} || ' {SPECIFIC_SETTLEMENT.unit}' || {doubt}")


def label_borings(layer: QgsVectorLayer, value: str) -> None:
    """With their names, and the expression `value` where it is not null.

    On a small site a crowded boring keeps its label on a printed map, which cannot be zoomed.
    """
    text = f""""{BORING.field}" || coalesce('\\n' || {value}, '')"""
    is_small = layer.featureCount() <= MANY_POINTS
    if is_small and _is_crowded(layer):
        # Single lines can be stacked beside a cluster.
        text = f"replace({text}, '\\n', ' · ')"
    labels = label_settings(text, 7.5, INK)
    labels.priority = 10
    in_print = QgsProperty.fromExpression("@layout_name IS NOT NULL", is_small)
    labels.dataDefinedProperties().setProperty(compat.LABEL_FORCED, in_print)
    labels.obstacleSettings().setFactor(2)
    label_points(layer, labels)
    layer.setDisplayExpression(f'"{BORING.field}"')


def _is_crowded(layer: QgsVectorLayer) -> bool:
    points = [(at.x(), at.y()) for feature in layer.getFeatures() for at in feature.geometry().vertices()]
    gaps = [math.dist(*pair) for pair in itertools.combinations(points, 2)]
    return bool(gaps) and min(gaps) < CROWDED * max(gaps)


def style_buildings(layer: QgsVectorLayer) -> None:
    fill = {"style": "no", "outline_color": BUILDING_INK, "outline_width": "0.45", "joinstyle": "miter"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(fill)))
    if layer.fields().lookupField("name") >= 0:
        labels = label_settings('"name"', 7.5, BUILDING_INK)
        labels.priority = 3
        labels.placement = compat.LABEL_HORIZONTAL
        labels.obstacleSettings().setIsObstacle(False)
        set_labels(layer, labels)
