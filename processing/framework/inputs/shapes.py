"""The features of a layer parameter, with their shapes in the coordinate system of the borings."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsCoordinateTransform, QgsCsException, QgsFeature, QgsGeometry

from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.notice import Notice
from ..run import Run
from ..vector_layers import all_features

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


class Shapes:
    def __init__(self, run: Run, name: str, system: Any) -> None:
        self.source = run.source(name)
        if self.source is None:
            raise CalculationError(
                tr('Choose a layer for "{parameter}".', parameter=run.algorithm.parameterDefinition(name).description())
            )
        own = self.source.sourceCrs()
        self._transform = QgsCoordinateTransform(own, system, run.context.transformContext())
        self.notices: tuple[Notice, ...] = ()
        if own != system and not self._transform.isValid():
            self.notices = (
                Notice.note(
                    "layer_not_converted",
                    '"{layer}" cannot be converted to the borings\' coordinate system, and is taken to be in it '
                    "already.",
                    layer=self.source.sourceName(),
                ),
            )

    def some_features(self) -> list[QgsFeature]:
        """All the features. A layer that has none is refused."""
        if not (features := list(all_features(self.source))):
            raise CalculationError(tr('The layer "{layer}" has no features.', layer=self.source.sourceName()))
        return features

    def outlines(self) -> list[tuple[QgsFeature, bytes]]:
        """Each feature that has a shape, with its outline."""
        return [(feature, outline) for feature in all_features(self.source) if (outline := self.outline(feature))]

    def outline(self, feature: QgsFeature) -> bytes | None:
        """The feature's shape in the borings' system, as WKB that Shapely can read."""
        geometry = flat_geometry(feature)
        if geometry is None:
            return None
        try:
            geometry.transform(self._transform)
        except QgsCsException:
            raise CalculationError(
                tr(
                    'A shape of "{layer}" cannot be converted to the borings\' coordinate system. Check the systems '
                    "of both layers.",
                    layer=self.source.sourceName(),
                )
            ) from None
        return bytes(geometry.asWkb())


def flat_geometry(feature: QgsFeature) -> QgsGeometry | None:
    """The feature's shape without Z or M, and with its curves made into straight segments."""
    if feature.geometry().isEmpty():
        return None
    shape = feature.geometry().constGet().segmentize()
    shape.dropZValue()
    shape.dropMValue()
    return QgsGeometry(shape)


def geometry_of(shape: BaseGeometry) -> QgsGeometry:
    """Converts a Shapely shape to a multi-part geometry."""
    converted = QgsGeometry()
    converted.fromWkb(shape.wkb)
    converted.convertToMultiType()
    return converted
