"""Naming and styling an output when it is loaded."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsFillSymbol,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsRasterLayer,
    QgsRenderContext,
    QgsSimpleFillSymbolLayer,
    QgsSimpleLineSymbolLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt, QTimer

from ..pmt_core import quantities


@dataclass(frozen=True)
class Presentation:
    title: str
    style: Callable[[Any], None] | None = None

    def apply(self, layer: Any) -> None:
        if isinstance(layer, QgsVectorLayer):
            for index, field in enumerate(layer.fields()):
                if quantity := quantities.by_field(field.name()):
                    layer.setFieldAlias(index, quantity.caption)
        if self.style is not None:
            self.style(layer)
        layer.triggerRepaint()


def when_loaded(context: Any, destination: str, title: str, finish: Callable[[Any, Any], None]) -> None:
    """Have `finish` called on the layer and its project, if QGIS loads it when the run ends."""
    if context.willLoadLayerOnCompletion(destination):
        details = context.layerToLoadOnCompletionDetails(destination)
        details.name = title
        details.forceName = True
        details.setPostProcessor(_Finisher(finish))


class _Finisher(QgsProcessingLayerPostProcessorInterface):
    # QGIS owns the C++ object, but forgets the Python half unless something holds it.
    waiting: set[_Finisher] = set()  # noqa: RUF012

    def __init__(self, finish: Callable[[Any, Any], None]) -> None:
        super().__init__()
        self.finish = finish
        self.waiting.add(self)

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        self.finish(layer, context.project())
        self.waiting.discard(self)


def raise_above_its_maps(project: QgsProject, points_id: str) -> None:
    """QGIS puts each new layer on top, where opaque bands would hide their own points, and outlines of buildings."""

    def move() -> None:
        root, raised = project.layerTreeRoot(), []
        nodes = root.findLayers()
        first_cover = next((index for index, node in enumerate(nodes) if _covers(node.layer())), len(nodes))
        for node in nodes[first_cover:]:
            if node.layerId() == points_id or (node.isVisible() and _is_outline(node.layer())):
                # Its group goes with it, if that hides nothing.
                while node.parent() is not root and _is_clear(node.parent()):
                    node = node.parent()
                raised += [node] * (node not in raised)
        for place, node in enumerate(raised):
            root.insertChildNode(place, node.clone())
            node.parent().removeChildNode(node)

    # By then the run's other layers are in the tree too.
    QTimer.singleShot(0, move)


def _is_clear(group: Any) -> bool:
    return bool(group.isVisible()) and not any(_covers(node.layer()) for node in group.findLayers())


def _covers(layer: Any) -> bool:
    return isinstance(layer, QgsRasterLayer) or any(_fills(layer))


def _is_outline(layer: Any) -> bool:
    fills = _fills(layer)
    return bool(fills) and not any(fills)


def _fills(layer: Any) -> list[bool]:
    """For each part of a layer's polygon symbols, whether it paints the inside."""
    renderer = layer.renderer() if isinstance(layer, QgsVectorLayer) else None
    symbols = (
        [one for one in renderer.symbols(QgsRenderContext()) if isinstance(one, QgsFillSymbol)] if renderer else []
    )
    return [
        part.brushStyle() != Qt.BrushStyle.NoBrush and part.color().alpha() > 0
        if isinstance(part, QgsSimpleFillSymbolLayer)
        else not isinstance(part, QgsSimpleLineSymbolLayer)
        for symbol in symbols
        for part in symbol.symbolLayers()
    ]
