"""Writing a map's raster, lines and bands."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsGeometry,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterRasterDestination,
)

from ....pmt_core import quantities
from ....pmt_core.language import tr
from ....pmt_core.notice import Notice, sentences
from ....pmt_core.quantities import Quantity
from ...framework import compat
from ...framework.base import Algorithm
from ...framework.inputs.shapes import geometry_of
from ...framework.run import Run
from .surface_raster import RasterNotes, write_raster

if TYPE_CHECKING:
    from ....pmt_core.site.mapping.contours import ContourMap


def declare_raster(algorithm: Algorithm, name: str, title: str, help_text: str) -> None:
    algorithm.add(QgsProcessingParameterRasterDestination(name, title, optional=True, createByDefault=False), help_text)


def declare_contours(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterFeatureSink("BANDS", tr("Bands"), compat.POLYGON_SOURCE, optional=True),
        tr("The ground between two contours, with the fields lower and upper. Together the bands cover the whole map."),
    )
    algorithm.add(
        QgsProcessingParameterFeatureSink("LINES", tr("Contours"), compat.LINE_SOURCE, optional=True),
        tr("Lines of equal value, with the field level."),
    )


def declare_notes(algorithm: Algorithm) -> None:
    algorithm.addOutput(QgsProcessingOutputString("METHOD_NOTE", tr("The method, in words")))
    algorithm.declare_warnings()


def report_notes(run: Run, note: str, notices: Sequence[Notice]) -> dict[str, str]:
    """Writes the method and the notices to the log, and returns them as the outputs METHOD_NOTE and WARNINGS."""
    run.tell(note)
    return {"METHOD_NOTE": note, "WARNINGS": run.warn_all(sentences(notices))}


def write_map(run: Run, contours: ContourMap, quantity: Quantity) -> dict[str, Any]:
    """The outputs SURFACE, BANDS and LINES. The last two are in the points' own coordinate system."""
    from ...cartography import surfaces

    system = run.source("INPUT").sourceCrs()

    def geometry(shape: Any) -> QgsGeometry:
        return geometry_of(contours.frame.shape_to_layer(shape))

    surface = write_raster(run, "SURFACE", contours, contours.values, quantity.caption, RasterNotes(contours.levels))
    bands = run.write(
        "BANDS",
        [quantities.BAND_LOWER, quantities.BAND_UPPER],
        ((geometry(band.shape), (band.lower, band.upper)) for band in contours.bands),
        compat.MULTI_POLYGON,
        system,
    )
    lines = run.write(
        "LINES",
        [quantities.LEVEL],
        ((geometry(line.shape), (line.level,)) for line in contours.lines),
        compat.MULTI_LINE,
        system,
    )
    run.on_load(
        surface,
        tr("{caption}, surface", caption=quantity.caption),
        lambda layer: surfaces.style_surface(layer, quantity),
    )
    run.on_load(bands, quantity.caption, lambda layer: surfaces.style_bands(layer, quantity))
    run.on_load(
        lines, tr("{caption}, contours", caption=quantity.caption), lambda layer: surfaces.style_lines(layer, quantity)
    )
    return {"SURFACE": surface, "BANDS": bands, "LINES": lines}
