"""Rasters of levels, resampled onto the cells of a map."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from osgeo import gdal
from shapely.geometry import Polygon

from ....pmt_core.decisions.ground_settlement.earthworks import Levels
from ....pmt_core.errors import CalculationError, InputError
from ....pmt_core.gdal_calls import gdal_calls, opened
from ....pmt_core.language import tr
from ....pmt_core.site.mapping.grid import Grid
from ....pmt_core.site.plan.frame import Frame
from ....pmt_core.site.plan.positions import Array
from ...framework import compat
from ...framework.run import Run

SAMPLES_ACROSS = 3
"""Of each cell, which so knows what share of it the raster covers."""
MOST_SAMPLES = 5_000_000


def read_levels(run: Run, name: str, frame: Frame) -> Levels | None:
    """A raster with no coordinate system is taken to be in the site's."""
    if not run.has(name):
        return None
    layer = run.algorithm.parameterAsRasterLayer(run.parameters, name, run.context)
    if layer is None or not layer.isValid() or layer.providerType() != "gdal":
        title = run.algorithm.parameterDefinition(name).description()
        raise CalculationError(tr('Choose a raster file, such as a GeoTIFF, for "{parameter}".', parameter=title))
    is_placed = layer.crs().isValid() and frame.metric_system
    system = layer.crs().toWkt(compat.PREFERRED_WKT) if is_placed else frame.layer_system
    own, box = Frame(system, frame.metric_system, frame.origin), layer.extent()
    west, east, south, north = box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum()
    extent = Polygon(own.to_local(np.array([(west, south), (east, south), (east, north), (west, north)])))
    return Levels(extent.convex_hull, partial(_resampled, layer.source(), own))


def _resampled(source: str, frame: Frame, grid: Grid) -> tuple[Array, Array]:
    across = SAMPLES_ACROSS if grid.rows * grid.columns * SAMPLES_ACROSS**2 <= MOST_SAMPLES else 1
    west, north = frame.origin[0] + grid.west, frame.origin[1] + grid.north
    systems: dict[str, Any] = {"srcSRS": frame.layer_system, "dstSRS": frame.metric_system}
    try:
        with gdal_calls():
            dataset = opened(gdal.Open(source))
            warped = gdal.Warp(
                "",
                dataset,
                format="MEM",
                outputBounds=(west, north - grid.rows * grid.cell_size, west + grid.columns * grid.cell_size, north),
                width=across * grid.columns,
                height=across * grid.rows,
                resampleAlg="bilinear",
                outputType=gdal.GDT_Float32,
                dstNodata=float("nan"),
                **(systems if frame.metric_system else {}),
            )
            band, stored = opened(warped).GetRasterBand(1), dataset.GetRasterBand(1)
            # ReadAsArray would need GDAL's NumPy bridge, which breaks when NumPy is upgraded under it.
            samples = np.frombuffer(opened(band.ReadRaster()), np.float32)
            scale, offset = stored.GetScale() or 1.0, stored.GetOffset() or 0.0
    except RuntimeError as error:
        raise InputError(source, tr("it cannot be read as a raster of levels ({reason}).", reason=str(error))) from None
    samples = samples.reshape(grid.rows, across, grid.columns, across)
    counts = np.isfinite(samples).sum(axis=(1, 3))
    sums = np.where(np.isfinite(samples), samples, 0.0).sum(axis=(1, 3), dtype=float)
    return scale * sums / np.maximum(counts, 1) + offset, counts / across**2
