"""The specific settlement of the borings in a report, and the maps of it and of its variability."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ... import quantities as q
from ...errors import CalculationError
from ...language import tr
from ...model.site import Site
from ...notice import sentences
from ...progress import Progress
from ...quantities import Quantity, UnitSystem
from ...site.geostatistics.surface import fit_surface
from ...site.geostatistics.survey import FEWEST_POSITIONS, Observation, Survey, gather
from ...site.mapping.boundary import Boundary, boundary_of
from ...site.mapping.contours import ContourMap
from ...site.mapping.surface_map import map_surface
from ...site.mapping.variability import map_variability
from ...site.plan.frame import Frame
from ...site.point_status import PointStatus
from ..document.flow import Flow


@dataclass(frozen=True)
class BoringSettlement:
    value: float | None = None
    """In m."""
    coverage: float | None = None
    has_low_coverage: bool = False
    is_in_doubt: bool = False
    warnings: str = ""
    statuses: tuple[PointStatus, ...] = ()


@dataclass(frozen=True)
class Settlements:
    by_boring: Mapping[str, BoringSettlement]
    basis: str
    """What the values mean, or why there are none."""
    settings: str = ""
    """The default soil, the substratum and the boundary, in words."""
    outlines: Sequence[bytes] | None = None
    """The boundary of the maps, as WKB in the site's system."""

    def of(self, name: str) -> BoringSettlement:
        return self.by_boring.get(name, BoringSettlement())


@dataclass(frozen=True)
class SiteMap:
    quantity: Quantity
    contours: ContourMap | None
    """In the quantity's unit."""
    notes: tuple[str, ...]
    """The method and its warnings, or why there are no contours."""


@dataclass(frozen=True)
class MapGround:
    """What every map of a report shows, so that all have the same scale."""

    frame: Frame
    positions: Mapping[str, tuple[float, float]]
    """The borings' positions, by name, in the frame's metres."""
    area: BaseGeometry | None
    """The area that has contours of the specific settlement."""
    settlements: Settlements
    units: UnitSystem

    @classmethod
    def of(cls, site: Site, settlements: Settlements, contours: ContourMap | None, units: UnitSystem) -> MapGround:
        """At least one boring must have a position."""
        placed = {boring.name: boring.position for boring in site.borings if boring.position}
        frame = contours.frame if contours else Frame.around(list(placed.values()), site.crs_wkt or "")
        positions = [(x, y) for x, y in frame.to_local(np.array(list(placed.values()))).tolist()]
        return cls(frame, dict(zip(placed, positions)), contours.area if contours else None, settlements, units)


MapWriter = Callable[[Flow, SiteMap, MapGround, float], None]
"""Writes a map with its key, at a height in points. The core itself draws no map."""


def site_maps(
    site: Site, settlements: Settlements, units: UnitSystem, progress: Progress
) -> tuple[SiteMap, SiteMap | None]:
    """The map of the specific settlement and, if that has contours, the map of its variability."""
    quantity = q.SPECIFIC_SETTLEMENT.in_units(units)
    observations = []
    for boring in site.borings:
        found = settlements.of(boring.name)
        value = None if found.value is None else quantity.shown(found.value)
        observations.append(Observation(boring.name, boring.position, value, found.statuses))
    if not any(one.point for one in observations):
        return SiteMap(quantity, None, (tr("No boring has a position, so there is no map."),)), None
    if (count := sum(bool(one.point) and one.value is not None for one in observations)) < FEWEST_POSITIONS:
        reason = tr(
            "There are no contours: they need three borings with a position and a value, and this report has {count}.",
            count=count,
        )
        return SiteMap(quantity, None, (reason,)), None
    try:
        survey = gather(observations, site.crs_wkt or "")
        surface, boundary = (
            fit_surface(survey, progress=progress.part(0, 0.2)),
            boundary_of(survey, settlements.outlines),
        )
        drawn = map_surface(surface, boundary, progress=progress.part(0.2, 0.7))
    except CalculationError as error:
        return SiteMap(quantity, None, (tr("No contours: {reason}", reason=error),)), None
    notes = (surface.note, surface.validation.summary, *sentences(drawn.notices))
    return SiteMap(quantity, drawn.contours, notes), _variability_map(survey, boundary, progress.part(0.7, 1))


def _variability_map(survey: Survey, boundary: Boundary, progress: Progress) -> SiteMap:
    try:
        drawn = map_variability(survey, boundary, progress=progress)
    except CalculationError:
        # The error advises a larger bandwidth, which a report does not take.
        lack = tr("The borings are too few to map the variability index. Only that of the whole site is given.")
        return SiteMap(q.VARIABILITY_INDEX, None, (lack,))
    return SiteMap(q.VARIABILITY_INDEX, drawn.contours, (drawn.note, *sentences(drawn.notices)))
