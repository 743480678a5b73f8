"""The founding level: a depth, one elevation, or a raster of elevations."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsUnitTypes,
)

from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.text import plain
from .. import compat
from ..base import Algorithm
from ..run import Run

if TYPE_CHECKING:
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.site.founding import Founding

USUAL_DEPTH = 1.0  # m


class FoundingRule(NamedTuple):
    words: str
    """They follow "founded"."""
    founding: Callable[[GroundProfile], Founding]
    is_usual: bool = False


def declare_founding(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterNumber(
            "DEPTH", tr("Founding depth (m)"), compat.DOUBLE, USUAL_DEPTH, minValue=0, maxValue=1000
        ),
        tr("The depth of the reference footings below the ground at each boring. A founding level takes its place."),
    )
    algorithm.add(
        QgsProcessingParameterNumber("LEVEL", tr("Or a founding level: elevation (m)"), compat.DOUBLE, optional=True),
        tr(
            "The elevation of the platform on which the footings stand, on the datum of the borings' ground levels. "
            "A boring gets no value if it has no ground level, or if the platform is above its ground or below its "
            "tests."
        ),
    )
    algorithm.add(
        QgsProcessingParameterRasterLayer("LEVEL_RASTER", tr("Or a founding level: raster (m)"), optional=True),
        tr(
            "Elevations in metres, for a platform that slopes or steps. Each boring takes the cell that it stands "
            "in, from the first band."
        ),
    )


def read_level_raster(run: Run) -> Any:
    """The layer, or None where none is given."""
    if not run.has("LEVEL_RASTER"):
        return None
    if run.has("LEVEL"):
        raise CalculationError(tr("The founding level is given both as an elevation and as a raster. Give one."))
    layer = run.algorithm.parameterAsRasterLayer(run.parameters, "LEVEL_RASTER", run.context)
    if layer is None or not layer.isValid():
        raise CalculationError(
            tr('The raster of founding levels, "{name}", cannot be read.', name=run.text("LEVEL_RASTER"))
        )
    return layer


def read_founding(run: Run, site_system: Any) -> FoundingRule:
    from ....pmt_core.site.founding import founding_at_depth, founding_at_level

    if (raster := read_level_raster(run)) is not None:
        level_at = _sampler(run, raster, site_system)
        name = Path(raster.source().partition("?")[0]).name[-60:]
        return FoundingRule(
            tr("at the elevations of the raster {name}", name=name),
            lambda profile: founding_at_level(profile, level_at(profile.boring.position)),
        )
    if (level := run.optional_number("LEVEL")) is not None:
        return FoundingRule(
            tr("at elevation {level} m", level=plain(level)), lambda profile: founding_at_level(profile, level)
        )
    depth = run.number("DEPTH")
    return FoundingRule(
        tr("{depth} m deep", depth=plain(depth)),
        lambda profile: founding_at_depth(profile, depth),
        depth == USUAL_DEPTH,
    )


def _sampler(run: Run, raster: Any, site_system: Any) -> Callable[[tuple[float, float] | None], float | None]:
    # The layer's own provider belongs to the main thread.
    provider, system = raster.dataProvider().clone(), raster.crs()
    transform = QgsCoordinateTransform(site_system, system, run.context.transformContext())
    if system != site_system and not transform.isValid():
        run.warn(
            tr("The raster cannot be converted to the site's coordinate system, and is taken to be in it already.")
        )
    metres = QgsUnitTypes.fromUnitToUnitFactor(system.mapUnits(), compat.METRES)
    if math.isclose(metres, 0.3048, rel_tol=1e-3):
        run.warn(tr("The raster's coordinates are in feet, but its values are read as elevations in metres."))

    def level_at(position: tuple[float, float] | None) -> float | None:
        if position is None:
            return None
        try:
            value, is_known = provider.sample(transform.transform(QgsPointXY(*position)), 1)
        except QgsCsException:
            return None
        # Single precision would make 100.1 m into 100.099998.
        return round(float(value), 4) if is_known and math.isfinite(value) else None

    return level_at
