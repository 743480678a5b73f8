"""The specific settlement of the borings in a report, and the surface through it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .. import quantities as q
from ..errors import CalculationError
from ..language import tr
from ..model import Site
from ..progress import Progress
from ..quantities import UnitSystem
from ..site.boundary import boundary_of
from ..site.contours import ContourMap
from ..site.surface import fit_surface
from ..site.surface_map import map_surface
from ..site.survey import FEWEST_POSITIONS, Observation, gather


@dataclass(frozen=True)
class BoringSettlement:
    value: float | None = None
    """In m."""
    coverage: float | None = None
    has_low_coverage: bool = False
    is_in_doubt: bool = False
    warnings: str = ""


@dataclass(frozen=True)
class Settlements:
    by_boring: Mapping[str, BoringSettlement]
    basis: str
    """What the values mean, or why there are none."""
    colours: Sequence[str]
    """Of the map's bands, from the least settlement to the greatest."""

    def of(self, name: str) -> BoringSettlement:
        return self.by_boring.get(name, BoringSettlement())


@dataclass(frozen=True)
class SiteMap:
    contours: ContourMap | None
    """In the unit shown."""
    notes: tuple[str, ...]
    """The method and its warnings, or why there are no contours."""


def site_map(site: Site, settlements: Settlements, units: UnitSystem, progress: Progress) -> SiteMap:
    shown = q.SPECIFIC_SETTLEMENT.in_units(units).shown
    observations = [
        Observation(one.name, one.position, None if (value := settlements.of(one.name).value) is None else shown(value))
        for one in site.borings
    ]
    if not any(one.point for one in observations):
        return SiteMap(None, (tr("No boring has a position, so there is no map."),))
    if (count := sum(bool(one.point) and one.value is not None for one in observations)) < FEWEST_POSITIONS:
        reason = tr(
            "There are no contours: they need three borings with a position and a value, and this report has {count}.",
            count=count,
        )
        return SiteMap(None, (reason,))
    try:
        survey = gather(observations, site.crs_wkt or "")
        surface = fit_surface(survey, progress=progress.part(0, 0.3))
        drawn = map_surface(surface, boundary_of(survey), progress=progress.part(0.3, 1))
    except CalculationError as error:
        return SiteMap(None, (tr("No contours: {reason}", reason=error),))
    return SiteMap(drawn.contours, (surface.note, surface.validation.summary, *drawn.warnings))
