"""Naming and styling an output when it is loaded."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from qgis.core import (
    QgsProcessingLayerPostProcessorInterface,
    QgsVectorLayer,
)

from ...pmt_core import quantities


class Presentation(NamedTuple):
    title: str
    style: Callable[[Any], None] | None = None

    def apply(self, layer: Any) -> None:
        from .own_style import remember_style

        if isinstance(layer, QgsVectorLayer):
            for index, field in enumerate(layer.fields()):
                if quantity := quantities.by_field(field.name()):
                    layer.setFieldAlias(index, quantity.caption)
        if self.style is not None:
            self.style(layer)
        remember_style(layer)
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
