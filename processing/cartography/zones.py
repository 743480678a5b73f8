"""How zones look."""

from __future__ import annotations

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsRendererCategory,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from ...pmt_core import quantities as q
from ...pmt_core.language import marked, tr
from ...pmt_core.quantities import Quantity
from ..framework import compat
from .borings import BUILDING_INK, number_text
from .labels import decimals, label_settings, phrase, set_labels

# After ColorBrewer's RdBu.
COLOURS = {"weak": "#f4a582", "ordinary": "#f3f1ea", "strong": "#92c5de"}
OUTLINE = "#555555"


def figure_columns(quantity: Quantity) -> list[Quantity]:
    """The mean, deviation, least and greatest of a field. They hold its values as they are, and end in its name."""
    figures = {
        "mean": marked("Mean"),
        "stddev": marked("Standard deviation"),
        "min": marked("Least"),
        "max": marked("Greatest"),
    }
    return [Quantity(f"{prefix}_{quantity.field}", label, quantity.unit) for prefix, label in figures.items()]


def style_zones(layer: QgsVectorLayer, quantity: Quantity) -> None:
    from ...pmt_core.site.mapping.zones import Kind

    rules = {
        zone[q.ZONE_KIND.field]: zone[q.ZONE_RULE.field] for zone in layer.getFeatures() if zone[q.ZONE_KIND.field]
    }
    categories = [
        QgsRendererCategory(
            kind, _fill(colour, OUTLINE, "0.3"), tr("{kind}: {rule}", kind=Kind(kind).title, rule=rules[kind])
        )
        for kind, colour in COLOURS.items()
        if kind in rules
    ]
    outline = QgsSingleSymbolRenderer(_fill("255,255,255,0", BUILDING_INK, "0.5"))
    layer.setRenderer(QgsCategorizedSymbolRenderer(q.ZONE_KIND.field, categories) if categories else outline)
    mean, deviation, *_ = columns = figure_columns(quantity)
    for column in columns:
        layer.setFieldAlias(layer.fields().lookupField(column.field), column.caption)
    count, index = f'"{q.BORING_COUNT.field}"', f'"{q.VARIABILITY_INDEX.field}"'
    none, one, many = (
        phrase(marked("no boring")),
        phrase(marked("1 boring")),
        phrase(marked("{number} borings"), number=count),
    )
    lines = [
        f"if({count} = 0, {none}, if({count} = 1, {one}, {many}))",
        phrase(marked("mean {value}"), value=number_text(mean)),
        phrase(marked("deviation {value}"), value=number_text(deviation)),
        phrase(marked("index {value}"), value=decimals(index, "2")),
    ]
    text = " || ".join([f'"{q.ZONE.field}"', *(f"coalesce('\\n' || {line}, '')" for line in lines)])
    labels = label_settings(text, 8, BUILDING_INK)
    labels.placement = compat.LABEL_HORIZONTAL
    labels.priority = 8
    labels.obstacleSettings().setIsObstacle(False)
    set_labels(layer, labels)
    layer.setDisplayExpression(f'"{q.ZONE.field}"')


def _fill(colour: str, outline: str, width: str) -> QgsFillSymbol:
    return QgsFillSymbol.createSimple({"color": colour, "outline_color": outline, "outline_width": width})
