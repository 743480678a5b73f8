"""Where each output of a run goes, and refusing any place where it would do harm."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingOutputLayerDefinition, QgsRasterFileWriter, QgsVectorFileWriter

from ....pmt_core.errors import InputError, UnwritableError
from ....pmt_core.language import tr
from ....pmt_core.outputs.drafts import check_replaceable
from ....pmt_core.outputs.geopackages import first_layer, is_bookkeeping, may_be_site
from ....pmt_core.outputs.paths import check_length, files_read_with, is_present, real_path, same_file, side_files
from ....pmt_core.store import schema
from ....pmt_core.store.stored_names import stands_for
from .layer_files import LayerFile, input_files, plain_value, split_destination

_DATABASES = (".gpkg", ".sqlite")
_READ_FROM_FOLDERS = (".csv", ".txt", ".xlsx", ".ods", ".ags")
"""The formats of outputs that an import would also take from a folder."""


class Destinations:
    """Making it checks them all, so that a run is refused before it does anything."""

    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any) -> None:
        self._inputs = list(input_files(algorithm, parameters, context))
        self._claims: list[tuple[str, LayerFile]] = []
        self._found: dict[str, LayerFile] = {}
        for definition in algorithm.destinationParameterDefinitions():
            name, value = definition.name(), parameters.get(definition.name())
            if isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping():
                raise InputError(
                    definition.description(), tr("it cannot be appended to a layer. Save it as a new one.")
                )
            text = algorithm.parameterAsFileOutput({name: plain_value(value, context)}, name, context)
            if text and (found := self._locate(definition, text)):
                self._found[name] = found
        for name, found in self._found.items():
            self.claim(name, found)

    def get(self, name: str) -> LayerFile | None:
        """None for an output that is skipped, or that goes to no file."""
        return self._found.get(name)

    def claim(self, name: str, place: LayerFile) -> None:
        """Raises unless the output `name` may write there."""
        if place.layer:
            _check_layer(place)
            self._claim_file(name, place)
            return
        for file in (place.path, *side_files(place.path)):
            self._claim_file(name, LayerFile(str(file)))
            if file == place.path or is_present(file):
                check_replaceable(file)

    def _claim_file(self, name: str, place: LayerFile) -> None:
        if is_present(place.path) and any(_overwrites(place, one) for one in self._inputs):
            raise UnwritableError(place.source, tr("that would replace an input"), tr("Choose another name."))
        for owner, taken in self._claims:
            are_apart = place.layer and taken.layer and place.layer.lower() != taken.layer.lower()
            # Whether a.gpkg and A.gpkg are one file is known only once it exists.
            is_certain = is_present(place.path) or real_path(place.path) == real_path(taken.path)
            if owner != name and not (are_apart and is_certain) and same_file(place.path, taken.path):
                reason = tr("the outputs {first} and {second} would both go there", first=owner, second=name)
                raise UnwritableError(place.source, reason, tr("Give each its own name."))
        self._claims.append((name, place))

    def _locate(self, definition: Any, text: str) -> LayerFile | None:
        kind = definition.type()
        if kind == "sink":
            return (found := split_destination(text)) and _with_vector_suffix(found)
        if kind == "rasterDestination":
            return _with_raster_suffix(text)
        check_length(Path(text))
        if kind == "folderDestination":
            return None
        suffixes = re.findall(r"\*(\.\w+)", definition.fileFilter())
        if suffixes != [".gpkg"]:
            return _with_suffix_among(text, suffixes)
        # A site is added to and never replaced, so it stands here as one of its tables.
        site = text if text.lower().endswith(".gpkg") else f"{text}.gpkg"
        check_length(Path(site))
        self._claims += [(definition.name(), LayerFile(site, table.name)) for table in schema.TABLES]
        return None


def _with_vector_suffix(found: LayerFile) -> LayerFile:
    """As QGIS does, it makes a GeoPackage of a name that ends in no format."""
    if not found.path.suffix or not QgsVectorFileWriter.driverForExtension(found.path.suffix):
        found = found._replace(file=f"{found.file}.gpkg")
    if found.layer and found.path.suffix.lower() not in _DATABASES:
        raise InputError(found.path.name, tr("this format holds no named layers. End its name with .gpkg."))
    return found


def _with_raster_suffix(text: str) -> LayerFile:
    suffix = Path(text).suffix
    is_known = suffix and suffix.lower() != ".vrt" and QgsRasterFileWriter.driverForExtension(suffix)
    return LayerFile(text) if is_known else _with_suffix_among(text, [".tif"])


def _with_suffix_among(text: str, suffixes: list[str]) -> LayerFile:
    """A name with no suffix takes that of the only format, or that of a document's first."""
    suffix = Path(text).suffix.lower()
    if not suffix and (len(suffixes) == 1 or ".docx" in suffixes):
        return LayerFile(text + suffixes[0])
    if {".htm": ".html"}.get(suffix, suffix) not in suffixes:
        endings = suffixes[-1]
        if len(suffixes) > 1:
            endings = tr("{others} or {last}", others=", ".join(suffixes[:-1]), last=suffixes[-1])
        cause = tr(
            "its ending names no format that this output can have. End its name with {endings}.", endings=endings
        )
        raise InputError(Path(text).name, cause)
    return LayerFile(text)


def _overwrites(place: LayerFile, read: LayerFile) -> bool:
    if place.path.suffix.lower() in _READ_FROM_FOLDERS and any(
        same_file(folder, read.path) for folder in real_path(place.path).parents
    ):
        return True
    if not any(same_file(place.path, file) for file in files_read_with(read.path)):
        return False
    return not place.layer or place.layer.lower() == (read.layer or first_layer(read.path)).lower()


def _check_layer(place: LayerFile) -> None:
    check_length(place.path)
    name = place.layer.lower()
    is_of_a_site = any(stands_for(name, table.name) for table in schema.TABLES)
    if is_bookkeeping(name) or name == "layer_styles" or (is_of_a_site and may_be_site(place.path)):
        reason = tr('the file needs its table "{table}" for itself', table=name)
        raise UnwritableError(place.source, reason, tr("Give the layer another name."))
    if is_present(place.path) and not real_path(place.path).stat().st_mode & 0o222:
        raise UnwritableError(place.path, tr("it is read-only"), tr("Choose another name."))
