"""Where a new output goes in the project's list of layers. It waits until the run's other layers are there too."""

from __future__ import annotations

from typing import Any

from qgis import utils
from qgis.core import (
    QgsFillSymbol,
    QgsProject,
    QgsRasterLayer,
    QgsRenderContext,
    QgsSimpleFillSymbolLayer,
    QgsSimpleLineSymbolLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt, QTimer

from .open_sites import site_table_of
from .recipe import Recipe


def arrange_soon(project: QgsProject, layer_id: str, points_id: str | None) -> None:
    """`points_id` is the layer that the new one maps, if any."""

    def arrange() -> None:
        root, selected = project.layerTreeRoot(), utils.iface and utils.iface.activeLayer()
        _bring_into_sight(root, layer_id)
        _stack_with_its_run(root, project.mapLayer(layer_id))
        if points_id is not None:
            _raise_above_its_maps(root, points_id)
        # A layer that moves loses the selection, by which the next algorithm would offer it.
        if selected is not None:
            utils.iface.setActiveLayer(selected)

    QTimer.singleShot(0, arrange)


def _bring_into_sight(root: Any, layer_id: str) -> None:
    """QGIS puts a new layer beside the selected one: among the site's own tables, or in a group that is hidden."""
    if (node := root.findLayer(layer_id)) is None or (group := node.parent()) is root:
        return
    if not group.isVisible() or any(site_table_of(one.layer()) for one in group.findLayers()):
        _move(node, root, 0)


def _stack_with_its_run(root: Any, layer: Any) -> None:
    """Contours over bands, and bands over rasters. QGIS's own order depends on its version and on what is selected."""
    if (run := _run_of(layer)) is None:
        return
    nodes = [node for node in root.findLayers() if _run_of(node.layer()) == run]
    stacked = sorted(nodes, key=lambda node: (_covers(node.layer()), isinstance(node.layer(), QgsRasterLayer)))
    if stacked != nodes:
        group = nodes[0].parent()
        first = group.children().index(nodes[0])
        for place, node in enumerate(stacked, first):
            _move(node, group, place)


def _run_of(layer: Any) -> str | None:
    recipe = Recipe.read(layer) if layer is not None else None
    return recipe.run_id if recipe else None


def _raise_above_its_maps(root: Any, points_id: str) -> None:
    """Opaque bands would hide their own points, and outlines of buildings."""
    nodes, raised = root.findLayers(), []
    first_cover = next((index for index, node in enumerate(nodes) if _covers(node.layer())), len(nodes))
    for node in nodes[first_cover:]:
        if node.layerId() == points_id or (node.isVisible() and _is_outline(node.layer())):
            # Its group goes with it, if that hides nothing.
            while node.parent() is not root and _is_clear(node.parent()):
                node = node.parent()
            if node not in raised:
                raised.append(node)
    for place, node in enumerate(raised):
        _move(node, root, place)


def _move(node: Any, group: Any, place: int) -> None:
    group.insertChildNode(place, node.clone())
    node.parent().removeChildNode(node)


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
