"""Keeping a map of points legible: many points seen from afar, and several layers at the same borings."""

from __future__ import annotations

import math
import statistics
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
from .. import compat
from .labels import set_labels

MANY_POINTS = 100
LEAST_GAP = 0.008
"""Metres on the paper between neighbours, under which no one can tell whose a label is."""
PAPER_WIDTH = 0.2
"""Metres. It stands in for the scale, which QGIS does not know on a local grid."""
SAMPLED_POINTS = 50

_NAMED_BY = "pmt_named_by"
BORING_NAME = f'if(array_intersect(@map_layer_ids, string_to_array(@{_NAMED_BY})), NULL, "{BORING.field}")'
"""An expression for a label. It is null while the map shows an earlier layer that names the same borings."""


def thin_out_from_afar(layer: QgsVectorLayer) -> None:
    """A styled layer of many points has small markers and no labels, until the map is zoomed in."""
    if layer.featureCount() <= MANY_POINTS or not (gap := _usual_gap(layer)):
        return
    metres = QgsUnitTypes.fromUnitToUnitFactor(layer.crs().mapUnits(), compat.METRES)
    by_width = f"@map_extent_width <= {gap / LEAST_GAP * PAPER_WIDTH:.0f}"
    by_scale = f"@map_scale <= {gap * metres / LEAST_GAP:.0f}"
    is_near = f"coalesce(if(coalesce(@map_crs_definition, '') = '', {by_width}, {by_scale}), true)"
    labels = layer.labeling().settings()
    labels.dataDefinedProperties().setProperty(compat.LABEL_SHOWN, QgsProperty.fromExpression(is_near))
    set_labels(layer, labels)
    for symbol in layer.renderer().symbols(QgsRenderContext()):
        if isinstance(symbol, QgsMarkerSymbol):
            symbol.setDataDefinedSize(QgsProperty.fromExpression(f"{symbol.size()} * if({is_near}, 1, 0.5)"))


def leave_names_to_others(layer: Any, project: QgsProject) -> None:
    """Tells BORING_NAME which of the project's layers already name all of this one's borings."""
    if own := _labelled_names(layer):
        others = [one.id() for one in project.mapLayers().values() if one is not layer and own <= _labelled_names(one)]
        QgsExpressionContextUtils.setLayerVariable(layer, _NAMED_BY, ",".join(others))


def _labelled_names(layer: Any) -> set[str]:
    labelling = layer.labeling() if isinstance(layer, QgsVectorLayer) and layer.labelsEnabled() else None
    if labelling is None or labelling.type() != "simple" or BORING_NAME not in labelling.settings().fieldName:
        return set()
    return set(map(str, layer.uniqueValues(layer.fields().lookupField(BORING.field))))


def _usual_gap(layer: QgsVectorLayer) -> float | None:
    """The median distance from a point to its nearest neighbour, in the layer's units."""
    features = [feature for feature in layer.getFeatures() if not feature.geometry().isEmpty()]
    index = QgsSpatialIndex(layer.getFeatures())
    by_id, gaps = {feature.id(): feature for feature in features}, []
    for feature in features[:: math.ceil(len(features) / SAMPLED_POINTS) or 1]:
        shape = feature.geometry()
        gaps.append(max(shape.distance(by_id[found].geometry()) for found in index.nearestNeighbor(shape, 2)))
    return statistics.median(gaps) if gaps else None
