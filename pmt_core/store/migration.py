"""Making the schema's tables. A new site starts as version 1, and is brought up to date as an old one is."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from osgeo import ogr

from .. import crs
from ..gdal_calls import opened, succeeded
from ..model.site import Assumptions
from . import schema
from .geopackage import GeoPackage
from .schema import StoredColumn, Table
from .stored_names import LIST_COLUMN, free_name

_FIELD_TYPES = {float: ogr.OFTReal, int: ogr.OFTInteger64, str: ogr.OFTString, bool: ogr.OFTInteger}
_OWNER_INDEX = "{table}_by_owner"


def create_version_1(file: GeoPackage, crs_wkt: str | None) -> None:
    for table in schema.TABLES:
        if table.since == 1:
            _create_table(file, table, table.name, table.first_columns, crs_wkt)
    layer = file.layer(schema.SITE)
    feature = ogr.Feature(layer.GetLayerDefn())
    values = {"format_version": 1, **vars(Assumptions())}
    for column in schema.SITE.first_columns:
        feature.SetField(column.name, values[column.attribute])
    succeeded(layer.CreateFeature(feature))


def migrate(file: GeoPackage) -> None:
    """Add what the site lacks, within the caller's transaction. Nothing that it holds is changed or renamed."""
    before = file.names
    for table, column in schema.additions():
        if file.names.table(table) is None:
            _add_table(file, table)
        if file.names.column(table, column) is None:
            _add_column(file, table, column)
    if file.names == before and file.version == schema.FORMAT_VERSION:
        return
    layer = file.layer(schema.SITE)
    if not file.has_field(schema.SITE, LIST_COLUMN):
        _create_field(layer, LIST_COLUMN, str)
    ((fid,),) = file.rows(schema.SITE, ["fid"])
    feature = opened(layer.GetFeature(fid))
    feature.SetField("format_version", schema.FORMAT_VERSION)
    feature.SetField(LIST_COLUMN, file.names.listing)
    succeeded(layer.SetFeature(feature))
    file.version = schema.FORMAT_VERSION


def _add_table(file: GeoPackage, table: Table) -> None:
    taken = file.names_in_use()
    name = free_name(table.name, lambda name: name in taken or _OWNER_INDEX.format(table=name) in taken)
    _create_table(file, table, name, table.first_columns)
    for column in table.first_columns:
        file.names = file.names.adding(name, column.name)


def _add_column(file: GeoPackage, table: Table, column: StoredColumn) -> None:
    name = free_name(column.name, lambda name: file.has_field(table, name))
    _create_field(file.layer(table), name, column.quantity.kind)
    file.names = file.names.adding(str(file.names.table(table)), name)


def _create_table(
    file: GeoPackage, table: Table, name: str, columns: Sequence[StoredColumn], crs_wkt: str | None = None
) -> None:
    is_spatial = table is schema.BORINGS
    system = crs.reference(crs_wkt) if is_spatial and crs_wkt else None
    geometry = ogr.wkbPoint if is_spatial else ogr.wkbNone
    layer = opened(file.dataset.CreateLayer(name, system, geometry, [f"DESCRIPTION={table.description}"]))
    for column in columns:
        _create_field(layer, column.name, column.quantity.kind)
    if table.owner:
        file.execute(f"CREATE INDEX {_OWNER_INDEX.format(table=name)} ON {name} ({table.owner.name})")


def _create_field(layer: Any, name: str, kind: type) -> None:
    field = ogr.FieldDefn(name, _FIELD_TYPES[kind])
    if kind is bool:
        field.SetSubType(ogr.OFSTBoolean)
    succeeded(layer.CreateField(field))
