"""A site's ground model: the values of its formations, and their geometry."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ..model.result import Result
from ..model.site import Site
from ..progress import SILENT, Progress
from ..reduction.in_use import results_of
from .geometry import Geometry
from .values import FormationValues, formation_values


class GroundModel:
    """Of the borings that `site` holds, which may be only some of those stored."""

    def __init__(self, site: Site, results: Sequence[Sequence[Result]]) -> None:
        self.site, self.results = site, results
        """`results` has a list for each boring."""

    @classmethod
    def of(cls, site: Site, progress: Progress = SILENT) -> GroundModel:
        return cls(site, [results_of(site, boring) for boring in progress.over(site.borings)])

    @cached_property
    def values(self) -> list[FormationValues]:
        """From the top down."""
        return formation_values(self.site.formations, self.site.borings, self.results)

    @cached_property
    def geometry(self) -> Geometry:
        """Raises CalculationError if no boring has both a position and a formation."""
        return Geometry(self.site.formations, self.site.borings, self.site.crs_wkt or "")
