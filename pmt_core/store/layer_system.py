"""Giving a stored layer another coordinate system. Its coordinates stay as they are."""

from __future__ import annotations

import struct
import uuid
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr

from .. import crs
from ..errors import UnwritableError
from ..gdal_calls import execute, gdal_calls, opened, selected, succeeded
from ..outputs.drafts import write_file
from ..outputs.geopackages import quoted


def assign_system(dataset: Any, layer: Any, definition: str) -> None:
    """Sets a layer's coordinate system in a GeoPackage.

    It must be the last step of the caller's transaction, since the open layer still writes its old system.

    GDAL has a call for this only from 3.6 on.
    """
    system_id = _registered(dataset, definition)
    table, column = (quoted(name) for name in (layer.GetName(), layer.GetGeometryColumn()))
    name = quoted(layer.GetName(), "'")
    for register in ("gpkg_contents", "gpkg_geometry_columns"):
        execute(dataset, f"UPDATE {register} SET srs_id = {system_id} WHERE lower(table_name) = lower({name})")  # nosec B608
    # Bytes 5 to 8 of each geometry repeat the id, in the order that the lowest bit of byte 4 gives.
    little, big = (struct.pack(order, system_id).hex() for order in ("<i", ">i"))
    is_little = f"hex(substr({column}, 4, 1)) GLOB '?[13579BDF]'"  # untranslated
    own_id = f"CASE WHEN {is_little} THEN x'{little}' ELSE x'{big}' END"  # untranslated
    geometry = f"CAST(substr({column}, 1, 4) || {own_id} || substr({column}, 9) AS BLOB)"  # untranslated
    execute(dataset, f"UPDATE {table} SET {column} = {geometry} WHERE {column} IS NOT NULL")  # nosec B608
    execute(dataset, f"RECOMPUTE EXTENT ON {layer.GetName()}")  # untranslated


def assign_system_in_file(path: Path, layer_name: str | None, definition: str) -> None:
    """Sets a layer's coordinate system in a GeoPackage or a shapefile. Any other format is left as it is."""
    try:
        with gdal_calls():
            if path.suffix.lower() == ".shp":
                text = crs.reference(definition).ExportToWkt(["FORMAT=WKT1_ESRI"])
                write_file(path.with_suffix(".prj"), text.encode())
                path.with_suffix(".qpj").unlink(missing_ok=True)
            elif path.suffix.lower() == ".gpkg":
                dataset = opened(gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE, allowed_drivers=["GPKG"]))
                layer = opened(dataset.GetLayerByName(layer_name) if layer_name else dataset.GetLayer(0))
                succeeded(dataset.StartTransaction())
                assign_system(dataset, layer, definition)
                succeeded(dataset.CommitTransaction())
    except (RuntimeError, OSError) as error:
        raise UnwritableError(path, str(error)) from None


def _registered(dataset: Any, definition: str) -> int:
    """GDAL enters a system in the file's register only for a new layer, so one is made and deleted."""
    name = f"pmt_{uuid.uuid4().hex}"
    opened(dataset.CreateLayer(name, crs.reference(definition), ogr.wkbPoint, ["SPATIAL_INDEX=NO"]))
    system_id = int(selected(dataset, f"SELECT srs_id || '' FROM gpkg_geometry_columns WHERE table_name = '{name}'"))  # nosec B608
    succeeded(dataset.DeleteLayer(name))
    return system_id
