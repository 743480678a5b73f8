"""Which file, and which layer in it, a parameter or a layer's source means."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsDataSourceUri,
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
)

from ....pmt_core.outputs.paths import is_present
from .. import compat

_PROVIDER = re.compile(r"(\w{3,}):(?://)?(.*)", re.DOTALL)
"""Three letters or more, so that a drive's is not taken for one."""
_ARCHIVE = re.compile(r"/vsi(?:zip|gzip|tar)/(.*?\.(?:zip|gz|tgz|tar))(?:/.*)?", re.IGNORECASE)
_FILE_PROVIDERS = ("ogr", "spatialite")


class LayerFile(NamedTuple):
    file: str
    layer: str = ""
    """Empty for the whole file."""
    geometry_column: str = ""

    @property
    def path(self) -> Path:
        return Path(self.file)

    @property
    def source(self) -> str:
        return f"{self.file}|layername={self.layer}" if self.layer else self.file


def split_source(source: str) -> LayerFile:
    file, *options = source.split("|")
    layer = next((one.partition("=")[2] for one in options if one.lower().startswith("layername=")), "")
    return LayerFile(archive[1] if (archive := _ARCHIVE.fullmatch(file)) else file, layer)


def split_destination(text: str) -> LayerFile | None:
    """None for what is no file on a disk: a layer in memory, or in a database's server."""
    if prefixed := _PROVIDER.fullmatch(text):
        if prefixed[1].lower() not in _FILE_PROVIDERS:
            return None
        text, uri = prefixed[2], QgsDataSourceUri(prefixed[2])
        if uri.database():
            return LayerFile(uri.database(), uri.table(), uri.geometryColumn())
    return split_source(text) if text and not text.startswith("/vsi") else None


def file_of(layer: QgsMapLayer) -> LayerFile:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    found = split_source(parts.get("path") or layer.source())
    return found._replace(layer=compat.python_value(parts.get("layerName")) or found.layer)


def plain_value(value: Any, context: Any) -> Any:
    """A parameter's value without its options, and with any expression worked out."""
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    elif isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    if isinstance(value, QgsProperty):
        value = value.value(context.expressionContext())[0]
    return compat.python_value(value)


def input_files(algorithm: Any, parameters: dict[str, Any], context: Any) -> Iterator[LayerFile]:
    """The files and folders that a run reads."""
    for definition in algorithm.parameterDefinitions():
        if definition.type() not in ("file", "multilayer", "source", "vector", "raster", "layer"):
            continue
        given = plain_value(parameters.get(definition.name()), context)
        for value in given if isinstance(given, list) else [given]:
            if isinstance(value, str) and value:
                if is_present(Path(value)) or is_present(split_source(value).path):
                    yield LayerFile(value) if is_present(Path(value)) else split_source(value)
                    continue
                value = QgsProcessingUtils.mapLayerFromString(value, context, definition.type() == "source")
            if isinstance(value, QgsMapLayer):
                yield file_of(value)
