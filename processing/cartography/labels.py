"""The labels, markers and legend rules that every style shares."""

from __future__ import annotations

from collections.abc import Iterable
from string import Formatter
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRuleBasedRenderer,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ...pmt_core.language import localised, tr
from ..framework import compat

INK = "#1a1a1a"
HALO_WIDTH = 0.6  # mm
LABEL_GAP = 1.6  # mm


def marker(fill: str, outline: str, shape: str = "circle") -> QgsMarkerSymbol:
    look = {"name": shape, "size": "2.4", "color": fill, "outline_color": outline, "outline_width": "0.35"}
    return QgsMarkerSymbol.createSimple(look)


def label_settings(expression: str, size: float, ink: str) -> QgsPalLayerSettings:
    """`size` is in points."""
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(HALO_WIDTH)
    halo.setColor(QColor("white"))
    text = QgsTextFormat()
    text.setFont(compat.installed_font())
    text.setSize(size)
    text.setColor(QColor(ink))
    text.setBuffer(halo)
    labels = QgsPalLayerSettings()
    labels.setFormat(text)
    labels.fieldName = expression
    labels.isExpression = True
    labels.dist = LABEL_GAP
    return labels


def phrase(message: str, /, **expressions: str) -> str:
    """An expression for a marked message, whose {placeholders} are expressions. It is null if one of them is."""
    parts = []
    for words, name, _, _ in Formatter().parse(tr(message)):
        parts += [QgsExpression.quotedString(words)] if words else []
        parts += [f"({expressions[name]})"] if name else []
    return f"({' || '.join(parts)})"


def decimals(value: str, places: str) -> str:
    """An expression for a number to so many places, with the language's decimal mark. Null stays null."""
    digits = f"replace(format_number({value}, {places}, 'en'), ',', '')"
    return f"if({value} IS NULL, NULL, {with_decimal_mark(digits)})"


def with_decimal_mark(numeral: str) -> str:
    return f"replace(to_string({numeral}), '.', '{localised('.')}')"


def set_labels(layer: QgsVectorLayer, labels: QgsPalLayerSettings) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


def set_rules(layer: QgsVectorLayer, rules: Iterable[tuple[Any, str, str]]) -> None:
    """Each rule is a symbol, a condition and a title. Only the kinds that occur get a line in the legend."""
    root = QgsRuleBasedRenderer.Rule(None)
    for symbol, condition, title in rules:
        if next(iter(layer.getFeatures(condition)), None) is not None:
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, title))
    layer.setRenderer(QgsRuleBasedRenderer(root))
