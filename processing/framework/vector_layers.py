"""Opening a layer, and reading its fields and features."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsFeatureRequest, QgsVectorLayer

from ...pmt_core.errors import CalculationError
from ...pmt_core.language import tr
from . import compat


def open_layer(source: str, name: str = "") -> QgsVectorLayer:
    """Opens a layer with no stored style, and no question about a missing coordinate system. Any thread may call it.

    In a worker, keep no reference to the layer's provider. If one outlives the layer, both threads strike it from
    PyQt's list of wrapped objects, which has no lock, and QGIS crashes.
    """
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    return QgsVectorLayer(source, name, "ogr", options)


def all_features(source: Any) -> Iterator[Any]:
    """Invalid ones too, which Processing would drop or stop at. The core mends them or reports them."""
    yield from source.getFeatures(QgsFeatureRequest(), compat.SKIP_GEOMETRY_CHECKS)


def column_of(source: Any, chosen: str, *usual: str) -> int:
    """The index of the field that the user chose, which must exist; or else of the first usual one; or else -1."""
    fields = source.fields()
    if chosen and fields.lookupField(chosen) < 0:
        raise CalculationError(
            tr(
                '"{layer}" has no field "{field}". Choose one of: {fields}.',
                layer=source.sourceName(),
                field=chosen,
                fields=", ".join(fields.names()),
            )
        )
    columns = (int(fields.lookupField(name)) for name in (chosen, *usual) if name)
    return next((column for column in columns if column >= 0), -1)


def text_in(feature: Any, column: int) -> str:
    """Empty where the cell is, or where there is no such column."""
    cell = compat.python_value(feature[column]) if column >= 0 else None
    return "" if cell is None else str(cell).strip()


def name_of(feature: Any, column: int) -> str:
    return text_in(feature, column) or tr("feature {id}", id=feature.id())
