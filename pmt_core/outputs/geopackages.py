"""What writing needs to know of a GeoPackage, and adding layers to one that exists."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr

from ..errors import UnwritableError
from ..gdal_calls import gdal_calls, opened, raise_if_failed, selected, succeeded
from ..language import tr
from .room import check_room

_MARKS_OF_A_SITE = ({"pmt_site"}, {"borings", "tests", "readings"})
"""Either set of tables will do, so that a damaged site is spared too."""
_BOOKKEEPING = ("gpkg_", "rtree_", "sqlite_")


def is_geopackage(path: Path) -> bool:
    """Whether the file's content is a GeoPackage, whatever its name."""
    with gdal_calls():
        return gdal.IdentifyDriverEx(str(path), allowed_drivers=["GPKG"]) is not None


def is_bookkeeping(table: str) -> bool:
    return table.lower().startswith(_BOOKKEEPING)


def may_be_site(path: Path) -> bool:
    """Raises for a GeoPackage that cannot be read, which may be a site that is locked."""
    if not is_geopackage(path):
        return False
    try:
        with gdal_calls():
            tables = {name.lower() for name in _tables(_open(path))}
    except RuntimeError:
        reason = tr("it is a GeoPackage that is locked or damaged, and may be a site")
        raise UnwritableError(path, reason) from None
    return any(marks <= tables for marks in _MARKS_OF_A_SITE)


def first_layer(path: Path) -> str:
    """The one that QGIS reads when a source names none."""
    with gdal_calls():
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
        return str(dataset.GetLayer(0).GetName()) if dataset is not None and dataset.GetLayerCount() else ""


def content_digest(path: Path) -> str:
    """A digest of the file's tables, saved styles and metadata.

    Its bytes will not do: they change whenever QGIS opens it.
    """
    digest = hashlib.sha256()
    with gdal_calls():
        dataset = _open(path)
        for table in _tables(dataset):
            if table == "gpkg_metadata" or not is_bookkeeping(table):
                literal = quoted(table, "'")
                columns = _names(dataset, f"pragma_table_info({literal})")
                row = " || ',' || ".join(f"quote({quoted(column)})" for column in columns)
                query = f"SELECT coalesce(group_concat({row}, ';'), '') FROM {quoted(table)}"  # nosec B608
                digest.update(repr((table, columns)).encode() + selected(dataset, query))
    return digest.hexdigest()


def quoted(text: str, mark: str = '"') -> str:
    """A name, or with the mark ' a text, for SQL."""
    return mark + text.replace(mark, 2 * mark) + mark


def add_layers(drafts: Sequence[str], path: Path) -> None:
    """In one transaction, each layer of the drafts replaces any of its name. The file's other layers stay."""
    # When the disk fills, SQLite ends the transaction by itself and GDAL writes on. The journal needs room too.
    check_room(path, 2 * sum(gdal.VSIStatL(draft).size for draft in drafts))
    merge_layers(drafts, str(path))


def merge_layers(drafts: Sequence[str], name: str) -> None:
    try:
        with gdal_calls():
            mode = gdal.OF_VECTOR | gdal.OF_UPDATE | gdal.OF_VERBOSE_ERROR
            target = opened(gdal.OpenEx(name, mode, allowed_drivers=["GPKG", "SQLite"]))
            try:
                succeeded(target.StartTransaction())
                for draft in drafts:
                    source = opened(gdal.OpenEx(draft, gdal.OF_VECTOR))
                    _copy_layer(source.GetLayer(0), target)
                succeeded(target.CommitTransaction())
            except BaseException:
                target.RollbackTransaction()
                raise
            finally:
                source = target = None
    except RuntimeError as error:
        raise UnwritableError(name, error) from None


def _copy_layer(layer: Any, target: Any) -> None:
    options = ["OVERWRITE=YES", f"GEOMETRY_NAME={layer.GetGeometryColumn() or 'geom'}"]
    copy = opened(target.CreateLayer(layer.GetName(), layer.GetSpatialRef(), layer.GetGeomType(), options))
    for field in layer.schema:
        succeeded(copy.CreateField(field))
    for feature in layer:
        row = ogr.Feature(copy.GetLayerDefn())
        succeeded(row.SetFrom(feature))
        succeeded(copy.CreateFeature(row))
    # GDAL would otherwise leave the table of an empty layer, and any index, until after the transaction.
    gdal.ErrorReset()
    succeeded(copy.SyncToDisk())
    raise_if_failed()


def _open(path: Path) -> Any:
    # A write that was killed leaves a journal, which only a writer can roll back.
    mode = gdal.OF_UPDATE if Path(f"{path}-journal").exists() else gdal.OF_READONLY
    return opened(gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_RASTER | mode, allowed_drivers=["GPKG"]))


def _tables(dataset: Any) -> list[str]:
    return sorted(_names(dataset, "sqlite_master WHERE type = 'table'"))  # untranslated


def _names(dataset: Any, rows: str) -> list[str]:
    found = selected(dataset, f"SELECT json_group_array(name) FROM {rows}")  # nosec B608
    return list(json.loads(found.decode("utf-8", "replace")))
