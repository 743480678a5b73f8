"""The ground that a map covers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ...errors import CalculationError
from ...language import tr
from ...notice import Notice, Significant, WithNotices
from ...text import significant
from ..geostatistics.survey import Survey
from ..plan.positions import Array, diameter, hull_corners, spacing

MARGIN_PER_SPACING = 0.5
GREATEST_MARGIN_PER_DIAMETER = 0.1
NOTABLE_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class Boundary(WithNotices):
    area: BaseGeometry
    """Shapely polygons, in local metres."""
    notices: tuple[Notice, ...]


def hull(positions: Array) -> BaseGeometry:
    return Polygon(hull_corners(positions))


def boundary_of(survey: Survey, outlines: Sequence[bytes] | None = None, margin: float | None = None) -> Boundary:
    """The user's `outlines` (WKB, in the layer's system), or else the points' hull widened by `margin` (m)."""
    positions = survey.distinct_positions
    explored, across, apart = hull(positions), diameter(positions), spacing(positions)
    if outlines is None:
        if margin is None:
            margin = min(MARGIN_PER_SPACING * apart, GREATEST_MARGIN_PER_DIAMETER * across)
        if not 0 <= margin < math.inf:
            raise CalculationError(tr("The margin must be zero or more."))
        area = explored.buffer(margin)
    else:
        area = survey.frame.area_within(outlines)
        if area.is_empty:
            raise CalculationError(tr("The boundary layer holds no polygon. Draw one, or leave the boundary empty."))
        if area.distance(explored) > across:
            raise CalculationError(
                tr(
                    "The boundary lies {distance} m from the points. Check the coordinate systems of both layers.",
                    distance=significant(area.distance(explored)),
                )
            )
    remote_share = area.difference(explored.buffer(apart)).area / area.area
    remote = Notice.note(
        "area_outside_points",
        "{share:.0f} % of the area lies more than {apart} m outside the points. Nothing was measured there.",
        share=100 * remote_share,
        apart=Significant(apart),
    )
    return Boundary(area, (remote,) if remote_share > NOTABLE_SHARE else ())
