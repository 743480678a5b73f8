"""From a survey and the user's polygons to suggested borings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...errors import CalculationError
from ...language import tr
from ...notice import Notice
from ...progress import SILENT, Progress
from ...text import significant
from ..geostatistics.scale import Scale
from ..geostatistics.suggestions import Plan, suggest_borings
from ..geostatistics.surface import fit_surface
from ..geostatistics.survey import Survey
from ..plan.positions import diameter
from .boundary import NOTABLE_SHARE, boundary_of, hull

FURTHER_GAP = 100.0
"""Buildings may lie this far (m) from the points, and as far again as the points are across."""


def plan_drilling(
    survey: Survey,
    count: int,
    is_level: bool = False,
    progress: Progress = SILENT,
    boundary: Sequence[bytes] | None = None,
    excluded: Sequence[bytes] | None = None,
    buildings: Sequence[bytes] | None = None,
) -> tuple[Plan, str]:
    """Returns the plan, and the surface's method in words.

    Outlines are WKB in the layer's system. If the values are levels, they are kriged without taking their logarithm.
    """
    site = of_interest = boundary_of(survey, boundary).area
    notices = []
    if buildings is not None:
        of_interest = survey.frame.area_within(buildings)
        if of_interest.is_empty:
            raise CalculationError(tr("The layer of buildings holds no polygon. Draw one, or leave it out."))
        positions = survey.distinct_positions
        if (gap := of_interest.distance(hull(positions))) > diameter(positions) + FURTHER_GAP:
            raise CalculationError(
                tr(
                    "The buildings lie {gap} m from the points. Check the coordinate systems of both layers.",
                    gap=significant(gap),
                )
            )
        if boundary is None:
            site = site.union(of_interest)
        elif (outside := of_interest.difference(site).area / of_interest.area) > NOTABLE_SHARE:
            notices.append(
                Notice.note(
                    "buildings_outside_boundary",
                    "{share:.0f} % of the buildings' area lies outside the boundary. It still counts.",
                    share=100 * outside,
                )
            )
    if excluded is not None:
        barred = survey.frame.area_within(excluded)
        if not barred.intersects(site):
            notices.append(
                Notice.note(
                    "nothing_excluded",
                    "No excluded polygon touches the site, so nothing is excluded. Check that layer.",
                )
            )
        site = site.difference(barred)

    surface = fit_surface(survey, scale=Scale.PLAIN if is_level else None, progress=progress.part(0, 0.2))
    if surface.fit is None:
        raise CalculationError(tr("Only a kriged surface has an uncertainty to reduce."))
    widened = replace(surface.fit.variogram, sill=surface.fit.variogram.sill * surface.widening**2)
    plan = suggest_borings(surface.positions, widened, site, of_interest, count, progress.part(0.2, 1))
    if not surface.fit.variogram.sill:
        notices.append(
            Notice.note(
                "values_all_equal", "With no variation to go by, the borings only fill the gaps between the points."
            )
        )
    return replace(plan, notices=(*surface.notices, *notices, *plan.notices)), surface.note
