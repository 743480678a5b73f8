"""Telling the parts of a layer's style that the user has changed from those that the plugin gave it."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Any

from qgis.core import (
    QgsAbstractVectorLayerLabeling,
    QgsFeatureRenderer,
    QgsReadWriteContext,
    QgsSingleBandPseudoColorRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

_PROPERTY = "pressuremeter/style"
_UUID = re.compile(r"\{?[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\}?")
_SYMBOLS, _LABELS, _SHOWS_LABELS, _DISPLAY, _ALIAS = "symbols", "labels", "shows_labels", "display", "alias:"

Style = dict[str, Any]
"""A layer's style, by its parts."""


def remember_style(layer: Any) -> None:
    """Records the layer's style as the plugin has just set it."""
    layer.setCustomProperty(_PROPERTY, json.dumps(_style_of(layer)))


def remembers_style(layer: Any) -> bool:
    return bool(layer.customProperty(_PROPERTY))


def take_remembered_style(layer: Any, model: Any) -> None:
    layer.setCustomProperty(_PROPERTY, model.customProperty(_PROPERTY))


def restyle(layer: Any, renew: Callable[[], None]) -> bool:
    """Calls `renew`, which styles the layer, and puts back each part that the user had changed.

    Returns whether their symbols were kept where the plugin's own have changed with the data.
    """
    given, shown = json.loads(layer.customProperty(_PROPERTY) or "{}"), _style_of(layer)
    changed = {part for part in shown if part in given and _differ(layer, part, given[part], shown[part])}
    is_vector, symbols = isinstance(layer, QgsVectorLayer), _copy(layer.renderer())
    labels = layer.labeling().clone() if is_vector and layer.labeling() else None
    renew()
    renewed = _style_of(layer)[_SYMBOLS]
    is_outdated = _SYMBOLS in changed and all(
        _differ(layer, _SYMBOLS, one[_SYMBOLS], renewed) for one in (given, shown)
    )
    if symbols and _SYMBOLS in changed:
        layer.setRenderer(symbols)
    elif symbols and not is_vector:
        layer.renderer().setOpacity(symbols.opacity())
    if _LABELS in changed:
        layer.setLabeling(labels)
    if _SHOWS_LABELS in changed:
        layer.setLabelsEnabled(shown[_SHOWS_LABELS])
    if _DISPLAY in changed:
        layer.setDisplayExpression(shown[_DISPLAY])
    for part in changed:
        if part.startswith(_ALIAS):
            layer.setFieldAlias(layer.fields().indexOf(part.removeprefix(_ALIAS)), shown[part])
    return is_outdated


def _copy(renderer: Any) -> Any:
    copy = None if renderer is None else renderer.clone()
    if copy is not None and isinstance(renderer, QgsSingleBandPseudoColorRenderer):
        # QGIS 3.22 leaves these out of a clone.
        copy.setClassificationMin(renderer.classificationMin())
        copy.setClassificationMax(renderer.classificationMax())
    return copy


def _style_of(layer: Any) -> Style:
    if not isinstance(layer, QgsVectorLayer):
        return {_SYMBOLS: _raster_xml(layer.renderer())}
    return {
        _SYMBOLS: _xml(layer.renderer()),
        _LABELS: _xml(layer.labeling()),
        _SHOWS_LABELS: layer.labelsEnabled(),
        _DISPLAY: layer.displayExpression(),
        **{_ALIAS + field.name(): field.alias() for field in layer.fields().toList()},
    }


def _differ(layer: Any, part: str, first: Any, second: Any) -> bool:
    if part not in (_SYMBOLS, _LABELS) or first == second or not (first and second):
        return bool(first != second)
    return _comparable(layer, part, first) != _comparable(layer, part, second)


def _comparable(layer: Any, part: str, xml: str) -> Any:
    """Read and written again, since saving a project, or another version of QGIS, rewords a style."""
    document, context = QDomDocument(), QgsReadWriteContext()
    document.setContent(xml)
    element = document.documentElement()
    if part == _LABELS:
        xml = _xml(QgsAbstractVectorLayerLabeling.create(element, context))
    elif isinstance(layer, QgsVectorLayer):
        xml = _xml(QgsFeatureRenderer.load(element, context))
    elif element.attribute("type") == "singlebandpseudocolor":
        renderer = QgsSingleBandPseudoColorRenderer.create(element, layer.dataProvider())
        renderer.setOpacity(1)
        xml = _raster_xml(renderer)
    document.setContent(_UUID.sub("", xml))
    return _tree(document.documentElement())


def _tree(node: Any) -> Any:
    """Qt writes attributes in any order."""
    attributes, children = node.attributes(), node.childNodes()
    pairs = (attributes.item(index) for index in range(attributes.count()))
    return (
        node.nodeName(),
        node.nodeValue(),
        {one.nodeName(): one.nodeValue() for one in pairs},
        [_tree(children.item(index)) for index in range(children.count())],
    )


def _xml(part: Any) -> str:
    document = QDomDocument()
    if part is not None:
        document.appendChild(part.save(document, QgsReadWriteContext()))
    return str(document.toString(-1))


def _raster_xml(renderer: Any) -> str:
    document = QDomDocument()
    if renderer is not None:
        holder = document.createElement("holder")
        renderer.writeXml(document, holder)
        document.appendChild(holder.firstChildElement())
    return str(document.toString(-1))
