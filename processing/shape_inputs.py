"""The features of a layer parameter, with their shapes in the coordinate system of the borings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsCoordinateTransform, QgsCsException, QgsFeatureRequest, QgsGeometry

from ..pmt_core.errors import CalculationError
from . import compat
from .run import Run


class Shapes:
    def __init__(self, run: Run, name: str, system: Any) -> None:
        self.source = run.source(name)
        if self.source is None:
            raise CalculationError(f'Choose a layer for "{run.algorithm.parameterDefinition(name).description()}".')
        own = self.source.sourceCrs()
        self._transform = QgsCoordinateTransform(own, system, run.context.transformContext())
        self.warnings: tuple[str, ...] = ()
        if own != system and not self._transform.isValid():
            self.warnings = (
                f'"{self.source.sourceName()}" cannot be converted to the borings\' coordinate system, '
                "and is taken to be in it already.",
            )

    def features(self) -> Iterator[Any]:
        """Invalid ones too, which Processing would drop or stop at."""
        yield from self.source.getFeatures(QgsFeatureRequest(), compat.SKIP_GEOMETRY_CHECKS)

    def outline(self, feature: Any) -> bytes | None:
        """As WKB that Shapely can read."""
        geometry = flat_geometry(feature)
        if geometry is None:
            return None
        try:
            geometry.transform(self._transform)
        except QgsCsException:
            raise CalculationError(
                f'A shape of "{self.source.sourceName()}" cannot be converted to the borings\' coordinate system. '
                "Check the systems of both layers."
            ) from None
        return bytes(geometry.asWkb())


def flat_geometry(feature: Any) -> QgsGeometry | None:
    """In plan, and with straight sides."""
    if feature.geometry().isEmpty():
        return None
    shape = feature.geometry().constGet().segmentize()
    shape.dropZValue()
    shape.dropMValue()
    return QgsGeometry(shape)
