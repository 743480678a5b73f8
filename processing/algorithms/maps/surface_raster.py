"""A map's rasters on disk. Each carries what its style needs, so that it can be styled again later."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from qgis.core import QgsRasterFileWriter

from ....pmt_core.errors import UnwritableError
from ....pmt_core.language import tr
from ...framework.run import Run

if TYPE_CHECKING:
    from ....pmt_core.site.mapping.contours import ContourMap
    from ....pmt_core.site.plan.positions import Array

NO_DATA = -3.4028234663852886e38
_NOTES_KEY = "PMT_NOTES"
_MOST_BYTES_OF_A_CELL = 32
"""In a format that holds its numbers as text."""


class RasterNotes(NamedTuple):
    levels: Sequence[float] | None = None
    """Of the contours drawn from it, if any were."""
    of_logarithm: bool = False
    has_failures: bool = False
    """Its empty cells are ground that fails."""


def write_raster(
    run: Run, name: str, contours: ContourMap, values: Array, description: str, notes: RasterNotes
) -> str | None:
    """Write `values`, on the map's grid and in its metric system. Returns the path, or None if it was skipped."""
    import numpy as np
    from osgeo import gdal

    from ....pmt_core.gdal_calls import gdal_calls, opened, raise_if_failed, succeeded

    if (path := run.outputs.path(name)) is None:
        return None
    grid, (east, north) = contours.grid, contours.frame.origin
    driver = QgsRasterFileWriter.driverForExtension(path.suffix)

    def write(draft: str) -> None:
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
            opened(gdal.GetDriverByName(driver).CreateCopy(draft, raster, options=options)).FlushCache()
            raise_if_failed()

    try:
        return run.outputs.write_raster(name, write, values.size * _MOST_BYTES_OF_A_CELL)
    except RuntimeError as error:
        raise UnwritableError(path, error, tr("End its name with .tif.")) from error


def read_notes(path: str) -> RasterNotes:
    from osgeo import gdal

    from ....pmt_core.gdal_calls import gdal_calls, opened

    with gdal_calls():
        stored = opened(gdal.Open(path)).GetMetadataItem(_NOTES_KEY)
    return RasterNotes(**json.loads(stored or "{}"))
