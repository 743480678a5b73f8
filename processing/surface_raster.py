"""A map's rasters on disk. Each carries what its style needs, so that it can be styled again later."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from qgis.core import QgsRasterFileWriter

from ..pmt_core.errors import UnwritableError
from .run import Run

if TYPE_CHECKING:
    from ..pmt_core.site.contours import ContourMap
    from ..pmt_core.site.positions import Array

NO_DATA = -3.4028234663852886e38
_NOTES_KEY = "PMT_NOTES"


class RasterNotes(NamedTuple):
    levels: Sequence[float] | None = None
    """Of the contours drawn from it, if any were."""
    of_logarithm: bool = False


def write_raster(
    run: Run, name: str, contours: ContourMap, values: Array, description: str, notes: RasterNotes
) -> str | None:
    """Write `values`, on the map's grid and in its metric system. Returns the path, or None if it was skipped."""
    import numpy as np
    from osgeo import gdal

    from ..pmt_core.gdal_calls import gdal_calls, opened, raise_if_failed, succeeded

    path = str(run.algorithm.parameterAsOutputLayer(run.parameters, name, run.context))
    if not path:
        return None
    grid, (east, north) = contours.grid, contours.frame.origin
    driver = QgsRasterFileWriter.driverForExtension(Path(path).suffix) or "GTiff"
    try:
        with gdal_calls():
            raster = opened(gdal.GetDriverByName("MEM").Create("", grid.columns, grid.rows, 1, gdal.GDT_Float64))
            raster.SetGeoTransform((east + grid.west, grid.cell_size, 0, north + grid.north, 0, -grid.cell_size))
            raster.SetProjection(contours.frame.metric_system)
            raster.SetMetadata({_NOTES_KEY: json.dumps(notes._asdict())})
            band = raster.GetRasterBand(1)
            band.SetDescription(description)
            band.SetNoDataValue(NO_DATA)
            # WriteArray would need GDAL's NumPy bridge, which breaks when NumPy is upgraded under it.
            succeeded(band.WriteRaster(0, 0, grid.columns, grid.rows, np.nan_to_num(values, nan=NO_DATA).tobytes()))
            options = ["COMPRESS=DEFLATE"] if driver == "GTiff" else []
            opened(gdal.GetDriverByName(driver).CreateCopy(path, raster, options=options)).FlushCache()
            raise_if_failed()
    except RuntimeError as error:
        raise UnwritableError(path, error) from error
    return path


def read_notes(path: str) -> RasterNotes:
    from osgeo import gdal

    from ..pmt_core.gdal_calls import gdal_calls, opened

    with gdal_calls():
        stored = opened(gdal.Open(path)).GetMetadataItem(_NOTES_KEY)
    return RasterNotes(**json.loads(stored or "{}"))
