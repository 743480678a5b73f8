"""Keeping a map of points legible: many points seen from afar, and several layers at the same borings."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    QgsExpressionContextUtils,
    QgsMarkerSymbol,
    QgsProject,
    QgsProperty,
    QgsRenderContext,
    QgsSpatialIndex,
    QgsUnitTypes,
    QgsVectorLayer,
)

from ...pmt_core.quantities import BORING
from ..framework import compat
from .labels import set_labels

MANY_POINTS = 100
LEAST_GAP = 0.008
"""Metres on the paper between neighbours, under which no one can tell whose a label is."""
PAPER_WIDTH = 0.2
"""Metres. It stands in for the scale, which QGIS does not know on a local grid."""
SAMPLED_POINTS = 50

_COVERED_BY = "pmt_covered_by"
_LAYERS_ABOVE = "array_slice(@map_layer_ids, 0, array_find(@map_layer_ids, @layer_id))"
_IS_UPPERMOST = f"NOT coalesce(array_intersect({_LAYERS_ABOVE}, string_to_array(@{_COVERED_BY})), false)"


def label_points(layer: QgsVectorLayer, labels: Any, are_borings: bool = True) -> None:
    """Call it once the markers are set.

    Many points have small markers and no labels until the map is zoomed in. Of the layers at the same borings, only
    the uppermost on the map is labelled.
    """
    conditions = [_IS_UPPERMOST] if are_borings else []
    if is_near := _nearness(layer):
        conditions.append(is_near)
        for symbol in layer.renderer().symbols(QgsRenderContext()):
            if isinstance(symbol, QgsMarkerSymbol):
                symbol.setDataDefinedSize(QgsProperty.fromExpression(f"{symbol.size()} * if({is_near}, 1, 0.5)"))
    shown = QgsProperty.fromExpression(" AND ".join(conditions), bool(conditions))
    labels.dataDefinedProperties().setProperty(compat.LABEL_SHOWN, shown)
    set_labels(layer, labels)
    if are_borings and not _variables(layer).hasVariable(_COVERED_BY):
        QgsExpressionContextUtils.setLayerVariable(layer, _COVERED_BY, "")


def introduce(layer: Any, project: QgsProject) -> None:
    """Tell a new layer of borings, and those of the project, which of the others have all their borings."""
    if not _variables(layer).hasVariable(_COVERED_BY):
        return
    layers = {**project.mapLayers(), layer.id(): layer}
    names = {key: _names_in(one) for key, one in layers.items() if _variables(one).hasVariable(_COVERED_BY)}
    for key, own in names.items():
        covers = [other for other in names if other != key and own <= names[other]]
        QgsExpressionContextUtils.setLayerVariable(layers[key], _COVERED_BY, ",".join(covers))


def _variables(layer: Any) -> Any:
    return QgsExpressionContextUtils.layerScope(layer)


def _names_in(layer: QgsVectorLayer) -> set[str]:
    return set(map(str, layer.uniqueValues(layer.fields().lookupField(BORING.field))))


def _nearness(layer: QgsVectorLayer) -> str | None:
    """An expression that is true where the map's scale leaves room for labels. None for a layer of few points."""
    if layer.featureCount() <= MANY_POINTS or not (gap := _usual_gap(layer)):
        return None
    metres = QgsUnitTypes.fromUnitToUnitFactor(layer.crs().mapUnits(), compat.METRES)
    by_width = f"@map_extent_width <= {gap / LEAST_GAP * PAPER_WIDTH:.0f}"
    by_scale = f"@map_scale <= {gap * metres / LEAST_GAP:.0f}"
    return f"coalesce(if(coalesce(@map_crs_definition, '') = '', {by_width}, {by_scale}), true)"


def _usual_gap(layer: QgsVectorLayer) -> float | None:
    """The median distance from a point to its nearest neighbour, in the layer's units."""
    from statistics import median

    features = [feature for feature in layer.getFeatures() if not feature.geometry().isEmpty()]
    index = QgsSpatialIndex(layer.getFeatures())
    by_id, gaps = {feature.id(): feature for feature in features}, []
    for feature in features[:: math.ceil(len(features) / SAMPLED_POINTS) or 1]:
        shape = feature.geometry()
        gaps.append(max(shape.distance(by_id[found].geometry()) for found in index.nearestNeighbor(shape, 2)))
    return median(gaps) if gaps else None
