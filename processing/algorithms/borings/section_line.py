"""What the section's algorithm and its map tool share."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateTransform, QgsCsException, QgsGeometry

from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr

FIGURE_FILTERS = marked("PNG picture (*.png);;PDF document (*.pdf);;SVG drawing (*.svg)")
SECTION_FILTERS = marked("PNG picture (*.png);;PDF document (*.pdf);;SVG drawing (*.svg);;DXF drawing (*.dxf)")
USUAL_CORRIDOR = 20.0


def line_in(shape: QgsGeometry, own_system: Any, site_system: Any, context: Any) -> list[tuple[float, float]]:
    """The vertices of one line in the site's coordinate system. If either has none, they are taken to share one."""
    line = QgsGeometry(shape.constGet().segmentize())
    if line.constGet().partCount() > 1:
        line = line.mergeLines()
    if line.isEmpty() or line.constGet().dimension() != 1 or line.constGet().partCount() != 1:
        raise CalculationError(tr("A section follows one unbroken line. Draw one, or join the parts of this one."))
    try:
        if own_system != site_system:
            line.transform(QgsCoordinateTransform(own_system, site_system, context))
    except QgsCsException:
        raise CalculationError(
            tr("The line cannot be converted to the site's coordinate system. Check the systems of both.")
        ) from None
    return [(vertex.x(), vertex.y()) for vertex in line.vertices()]
