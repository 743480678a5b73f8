"""QGIS caches a coordinate system by its text, and empties it for everyone when the thread that first read it ends.

It then passes for valid, but has no definition. So the main thread must be the first to read a text, or the only one.
"""

from __future__ import annotations

import itertools
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem

from . import compat
from .vector_layers import open_layer

_READ_BY_WORKERS = itertools.count(1)


def system_from_wkt(text: str) -> QgsCoordinateReferenceSystem:
    """A worker's text ends in blanks that no other has."""
    if text and not compat.is_main_thread():
        text += f"{next(_READ_BY_WORKERS):b}".replace("0", " ").replace("1", "\n")
    return QgsCoordinateReferenceSystem.fromWkt(text)


def read_system_of(path: str) -> None:
    """Call it on the main thread, before a worker opens this file or one like it."""
    QgsCoordinateReferenceSystem(open_layer(path).crs().authid())


def read_systems_of_inputs(algorithm: Any, parameters: dict[str, Any], context: Any) -> None:
    """Call it on the main thread, while the algorithm is prepared."""
    readers = {
        "crs": algorithm.parameterAsCrs,
        "source": algorithm.parameterAsSource,
        "raster": algorithm.parameterAsRasterLayer,
    }
    for definition in algorithm.parameterDefinitions():
        read = readers.get(definition.type())
        if read and parameters.get(definition.name()) is not None:
            read(parameters, definition.name(), context)
