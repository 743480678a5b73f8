"""The outputs of one run. They are drafted as it goes, and take their places together when it has succeeded."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from osgeo import gdal
from qgis.core import (
    QgsDataSourceUri,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
)

from ....pmt_core.errors import InputError, UnwritableError, writing_to
from ....pmt_core.gdal_calls import file_content
from ....pmt_core.language import tr
from ....pmt_core.outputs.drafts import Drafts
from ....pmt_core.outputs.geopackages import add_layers, merge_layers
from ....pmt_core.outputs.paths import is_present, same_file
from ....pmt_core.outputs.room import check_room
from .destinations import Destinations
from .layer_files import LayerFile

_ROOM_FOR_HEADERS = 1 << 17


class _InMemory(NamedTuple):
    output: str
    place: LayerFile
    folder: str

    @property
    def file(self) -> str:
        """It has the output's own name, which GDAL gives to its layer and its side files."""
        return f"{self.folder}/{self.place.path.name}"


class Outputs:
    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self._destinations = Destinations(algorithm, parameters, context)
        self._drafts = Drafts()
        self._in_memory: list[_InMemory] = []
        self._layers: dict[str, str] = {}

    def path(self, name: str) -> Path | None:
        """None where the output is skipped."""
        place = self._destinations.get(name)
        return place.path if place else None

    def required_path(self, name: str) -> Path:
        if (path := self.path(name)) is None:
            raise InputError(self._algorithm.parameterDefinition(name).description(), tr("choose the file to write."))
        return path

    def claim(self, name: str, path: Path) -> None:
        """Claims a file of the output `name` that its parameter does not spell out.

        Raises if writing it would do harm.
        """
        self._destinations.claim(name, LayerFile(str(path)))

    def write_file(self, name: str, content: bytes) -> str | None:
        """Returns where it goes, or None where it is skipped."""
        if (place := self._destinations.get(name)) is None:
            return None
        self._drafts.add(place.path, content)
        return place.file

    @contextmanager
    def stream(self, path: Path) -> Iterator[BinaryIO]:
        with self._drafts.stream(path) as stream:
            yield stream

    def write_features(self, name: str, features: Iterable[Any], *layout: Any) -> str | None:
        """`layout` is the fields, the type of geometry and the coordinate system. Returns as `write_file` does."""
        parameters, place = self._parameters, self._destinations.get(name)
        if place:
            parameters = {name: self._sink_in_memory(name, place)}
        try:
            sink, destination = self._algorithm.parameterAsSink(parameters, name, self._context, *layout)
        except QgsProcessingException as error:
            if place is None:
                raise
            raise UnwritableError(place.source, str(error).rpartition(f"{place.path.name}: ")[2]) from None
        if sink is None:
            return None
        destination = place.source if place else str(destination)
        try:
            if not all(map(sink.addFeature, features)) or not sink.flushBuffer():
                raise UnwritableError(destination, sink.lastError())
        finally:
            # Only this closes its file.
            del sink
        if place:
            self._layers[name] = destination
        return destination

    def write_raster(self, name: str, write: Callable[[str], None], size: int) -> str | None:
        """`write` has GDAL make the file of the name that it is given, of about `size` bytes at most.

        Returns as `write_file` does.
        """
        if (place := self._destinations.get(name)) is None:
            return None
        if place.file.startswith("/vsi"):
            write(place.file)
        elif place.path.suffix.lower() in (".tif", ".tiff"):
            write(self._draft_in_memory(name, place))
        else:
            # Some drivers, such as netCDF's, cannot write to memory.
            with writing_to(place.path), tempfile.TemporaryDirectory() as folder:
                draft = Path(folder, place.path.name)
                check_room(draft, size + _ROOM_FOR_HEADERS)
                write(str(draft))
                self._draft_files(name, place, folder)
        self._layers[name] = place.file
        return place.file

    def draft_of(self, name: str, path: Path) -> str:
        """The path at which GDAL may write a file that the output `name` has claimed."""
        return self._draft_in_memory(name, LayerFile(str(path)))

    def put_in_place(self) -> None:
        by_file: dict[Path, list[_InMemory]] = {}
        for draft in self._in_memory:
            file = next((one for one in by_file if same_file(one, draft.place.path)), draft.place.path)
            by_file.setdefault(file, []).append(draft)
        additions = {}
        for path, (first, *others) in by_file.items():
            if first.place.layer and is_present(path) and path.stat().st_size:
                additions[path] = [draft.file for draft in (first, *others)]
                continue
            if others:
                merge_layers([draft.file for draft in others], first.file)
            self._draft_files(*first)
        # A transaction cannot be taken back, so it waits until every draft is on the disk.
        for path, drafts in additions.items():
            add_layers(drafts, path)
        self._drafts.put_in_place()
        for name, source in self._layers.items():
            self._load_if_asked(name, source)
        self.discard()

    def discard(self) -> None:
        for draft in self._in_memory:
            gdal.RmdirRecursive(draft.folder)
        self._in_memory, self._layers = [], {}
        self._drafts.discard()

    def _draft_in_memory(self, name: str, place: LayerFile) -> str:
        draft = _InMemory(name, place, f"/vsimem/{os.urandom(16).hex()}")
        gdal.Mkdir(draft.folder, 0o700)
        self._in_memory.append(draft)
        return draft.file

    def _sink_in_memory(self, name: str, place: LayerFile) -> QgsProcessingOutputLayerDefinition:
        draft = self._draft_in_memory(name, place)
        if place.layer:
            uri = QgsDataSourceUri()
            uri.setDatabase(draft)
            uri.setDataSource("", place.layer, place.geometry_column or "geom")
            draft = f"ogr:{uri.uri()}"
        sink = QgsProcessingOutputLayerDefinition(draft)
        if isinstance(given := self._parameters.get(name), QgsProcessingOutputLayerDefinition):
            sink.createOptions = given.createOptions
        return sink

    def _draft_files(self, name: str, place: LayerFile, folder: str) -> None:
        members = gdal.ReadDirRecursive(folder) or []
        if not members:
            raise UnwritableError(place.path)
        for member in members:
            path = place.path.parent / member
            if member.endswith("/"):
                with writing_to(path):
                    path.mkdir(exist_ok=True)
                continue
            if member != place.path.name:
                self.claim(name, path)
            self._drafts.add(path, file_content(f"{folder}/{member}"))

    def _load_if_asked(self, name: str, source: str) -> None:
        given = self._parameters.get(name)
        if isinstance(given, QgsProcessingOutputLayerDefinition) and given.destinationProject is not None:
            title = given.destinationName or self._algorithm.parameterDefinition(name).description()
            details = QgsProcessingContext.LayerDetails(title, given.destinationProject, name)
            self._context.addLayerToLoadOnCompletion(source, details)
