"""Renewing a layer's rows from a draft, while the columns that the user added keep their values."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateTransformContext, QgsFeature, QgsVectorFileWriter, QgsVectorLayer

from ...pmt_core import quantities as q
from ...pmt_core.errors import PressuremeterError, UnwritableError
from ...pmt_core.language import tr, trn
from ..framework import compat
from ..framework.vector_layers import open_layer

_NAMES = (q.NAME.field, q.BORING.field, q.ZONE.field)
"""The first of these that a layer has names its rows."""
_PARTS = (q.DEPTH.field, q.METHOD.field, q.LEVEL.field, q.BAND_LOWER.field, q.BAND_UPPER.field)
"""These tell apart the rows of one name, or of one place."""


def unwritable(layer: QgsVectorLayer) -> PressuremeterError:
    return PressuremeterError(
        tr('The layer "{layer}" cannot be written. Make it again from the toolbox.', layer=layer.name())
    )


def has_rows_like(layer: QgsVectorLayer, draft: str) -> bool:
    """Whether the draft's rows are of the layer's kind: they have its shapes, its first field and most of the rest."""
    fresh = open_layer(draft)
    if not layer.isValid() or (layer.isSpatial() and layer.geometryType() != fresh.geometryType()):
        return False
    # A shapefile cuts the names.
    own, new = ([name[:10] for name in one.fields().names() if name != "fid"] for one in (layer, fresh))
    return own[:1] == new[:1] and 2 * len(set(own) & set(new)) >= len(set(new))


def renew_rows(layer: QgsVectorLayer, draft: str, folder: Path, is_joined: bool) -> list[str]:
    """Returns warnings. Rows that go, and that hold values of the user's, are saved in `folder`.

    Rows keep their ids where the layer `is_joined`, as it is to labels that were moved by hand.
    It keeps the provider in no variable: see `open_layer`.
    """
    if not layer.isValid():
        raise unwritable(layer)
    fresh, subset = open_layer(draft), layer.subsetString()
    names, keys = layer.dataProvider().fields().names(), layer.dataProvider().pkAttributeIndexes()
    sources = _sources(names, fresh.fields().names())
    own = [index for index, source in enumerate(sources) if source < 0 and index not in keys]
    features = list(fresh.getFeatures())
    # Going through Python, the attributes of a large table would take seconds.
    for feature in () if sources == list(range(fresh.fields().count())) else features:
        values = feature.attributes()
        feature.setFields(layer.dataProvider().fields())
        feature.setAttributes([None if source < 0 else values[source] for source in sources])
    layer.setSubsetString("")
    try:
        if own or is_joined:
            columns = {fresh.fields().at(source).name(): index for index, source in enumerate(sources) if source >= 0}
            return _renew_in_place(layer, features, columns, own, folder)
        _replace_rows(layer, features)
        return []
    finally:
        layer.setSubsetString(subset)


def _replace_rows(layer: QgsVectorLayer, features: list[QgsFeature]) -> None:
    earlier = list(layer.dataProvider().getFeatures())
    if not layer.dataProvider().truncate():
        raise unwritable(layer)
    if not layer.dataProvider().addFeatures(features)[0]:
        # On a full disk, the earlier rows fit in the room that they have just left.
        layer.dataProvider().truncate()
        layer.dataProvider().addFeatures(earlier)
        raise unwritable(layer)


def _sources(names: Sequence[str], fresh: Sequence[str]) -> list[int]:
    """The index in the draft of each of a layer's fields, or -1. A renamed field is known by its neighbours."""
    sources = [fresh.index(name) if name in fresh else -1 for name in names]
    known = [(-1, -1), *((index, source) for index, source in enumerate(sources) if source >= 0)]
    for (start, first), (end, last) in zip(known, known[1:]):
        between = range(first + 1, last)
        if end - start == last - first and not set(between) & set(sources):
            sources[start + 1 : end] = between
    return sources


def _renew_in_place(
    layer: QgsVectorLayer, features: list[QgsFeature], columns: dict[str, int], own: Sequence[int], folder: Path
) -> list[str]:
    """The user's cells are never written, so a failure cannot lose them. `columns` are the plugin's."""
    old, keys = list(layer.dataProvider().getFeatures()), layer.dataProvider().pkAttributeIndexes()
    pairs = _same_rows(old, features, columns)
    gone = [row for index, row in enumerate(old) if index not in pairs]
    orphans = [row for row in gone if any(compat.python_value(row[index]) not in (None, "") for index in own)]
    warnings = [_save_apart(layer, orphans, folder)] if orphans else []
    written = [index for index in columns.values() if index not in keys]
    values, shapes = {}, {}
    for index, fresh_index in pairs.items():
        row, cells = old[index], features[fresh_index].attributes()
        stored = row.attributes()
        if changes := {column: cells[column] for column in written if cells[column] != stored[column]}:
            values[row.id()] = changes
        if _shape(row) != _shape(features[fresh_index]):
            shapes[row.id()] = features[fresh_index].geometry()
    matched = set(pairs.values())
    added = [feature for index, feature in enumerate(features) if index not in matched]
    for feature, key in itertools.product(added, keys):
        feature.setAttribute(key, None)
    if not (
        (not values or layer.dataProvider().changeAttributeValues(values))
        and (not shapes or not layer.isSpatial() or layer.dataProvider().changeGeometryValues(shapes))
        and (not added or layer.dataProvider().addFeatures(added)[0])
        and (not gone or layer.dataProvider().deleteFeatures([row.id() for row in gone]))
    ):
        raise unwritable(layer)
    return warnings


def _same_rows(old: Sequence[QgsFeature], new: Sequence[QgsFeature], columns: dict[str, int]) -> dict[int, int]:
    """The index of the new row that each old row has become. Where several could be it, none is."""
    name = [columns[field] for field in _NAMES if field in columns][:1]
    parts = [columns[field] for field in _PARTS if field in columns]
    every = [index for field, index in columns.items() if field != "fid"]
    if q.NEIGHBOUR.field in columns and q.BASIS.field not in columns:
        # A link between two supports, where a support only names its worst neighbour.
        name.append(columns[q.NEIGHBOUR.field])

    def cells(row: QgsFeature, indices: Sequence[int]) -> tuple[Any, ...]:
        return tuple(_cell(row[index]) for index in indices)

    keys: list[Callable[[QgsFeature], Any]] = [
        lambda row: (_shape(row), cells(row, name + parts)),
        # It was renamed.
        lambda row: _shape(row) and (_shape(row), cells(row, parts)),
        # It was moved. Zones are numbered afresh, so their names do not tell.
        lambda row: q.ZONE.field not in columns and cells(row, name + parts),
        # It is one point of a curve, and has not changed.
        lambda row: (_shape(row), cells(row, every)),
    ]
    pairs: dict[int, int] = {}
    for key in keys:
        before, after = _grouped(old, key, set(pairs)), _grouped(new, key, set(pairs.values()))
        for value, indices in before.items():
            others = after.get(value, [])
            if len(indices) == len(others) and (len(indices) == 1 or key is keys[-1]):
                pairs.update(zip(indices, others))
    return pairs


def _grouped(rows: Sequence[QgsFeature], key: Callable[[QgsFeature], Any], taken: set[int]) -> dict[Any, list[int]]:
    groups = defaultdict(list)
    for index, row in enumerate(rows):
        if index not in taken and (value := key(row)):
            groups[value].append(index)
    return groups


def _shape(row: QgsFeature) -> str:
    return str(row.geometry().asWkt(7)) if row.hasGeometry() else ""


def _cell(value: Any) -> Any:
    """A CSV file gives its numbers back as text."""
    value = compat.python_value(value)
    try:
        return f"{float(value):.9g}"
    except (TypeError, ValueError):
        return str(value or "")


def _save_apart(layer: QgsVectorLayer, rows: list[QgsFeature], folder: Path) -> str:
    path = next(path for path in _paths_for(layer, folder) if not path.exists())
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerOptions = "GPKG", ["FID=earlier_fid"]
    fields, context = layer.dataProvider().fields(), QgsCoordinateTransformContext()
    writer = QgsVectorFileWriter.create(str(path), fields, layer.wkbType(), layer.crs(), context, options)
    writer.addFeatures(rows)
    reason = writer.errorMessage()
    del writer
    if open_layer(str(path)).featureCount() != len(rows):
        path.unlink(missing_ok=True)
        raise UnwritableError(path, reason)
    return trn(
        '"{layer}": {count} row with values in your own columns is no longer in the results. It is saved in {path}.',
        '"{layer}": {count} rows with values in your own columns are no longer in the results. They are saved in '
        "{path}.",
        len(rows),
        layer=layer.name(),
        path=path,
    )


def _paths_for(layer: QgsVectorLayer, folder: Path) -> Iterator[Path]:
    stem = re.sub(r"\W+", "_", layer.name())[:50].strip("_")
    return (folder / f"earlier_rows_{stem}_{number}.gpkg" for number in itertools.count(1))
