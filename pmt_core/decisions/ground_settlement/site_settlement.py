"""The settlement of the whole site under all its loads together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from shapely.geometry import MultiPoint, MultiPolygon, box
from shapely.geometry.base import BaseGeometry

from ...design.limits import require
from ...errors import CalculationError, arithmetic_guarded
from ...formations.model import GroundModel
from ...formations.profiles import ModelProfiles
from ...language import tr
from ...loaded_areas.cells import grid_round, mean_pressures
from ...loaded_areas.compression import tested_depth
from ...loaded_areas.field import PRESSURE, StressField
from ...loaded_areas.ground import BlendedBorings, ModelledGround, SiteGround
from ...loaded_areas.limits import Limits
from ...loaded_areas.loads import Load, areas_of
from ...loaded_areas.movement import Movement, movement_at
from ...loaded_areas.stress import LoadedEdges
from ...notice import Names, Notice, WithNotices, by_urgency
from ...progress import SILENT, Progress
from ...quantities import loaded_areas as a
from ...site.mapping.grid import Grid
from ...site.plan.positions import Array
from ..explored import OUT_OF_REACH, ExploredGround
from .earthworks import FinishedLevels, earthworks_of, loads_of
from .load_verdict import LoadedSite, LoadVerdict
from .settlement_map import SettlementMap, draw_map

LEAST_MARGIN, GREATEST_MARGIN = 15.0, 60.0
"""The map reaches beyond the loads by the depth of the sum, within these limits (m)."""
PROFILE_PLACES = 201


class Refused(NamedTuple):
    """A load that is left out."""

    name: str
    shape: BaseGeometry | None
    notice: Notice


class Profile(NamedTuple):
    """Along a line, in m and kPa. Distances count from the first of the two places that govern."""

    distances: Array
    settlements: Array
    pressures: Array
    ends: Array


@dataclass(frozen=True, eq=False)
class SiteSettlement(WithNotices):
    site: LoadedSite
    map: SettlementMap
    rows: tuple[LoadVerdict | Refused, ...]
    """One for each load that was given, and then those of the finished levels."""
    notices: tuple[Notice, ...]

    @property
    def verdicts(self) -> list[LoadVerdict]:
        return [one for one in self.rows if isinstance(one, LoadVerdict)]

    def profile_of(self, verdict: LoadVerdict) -> Profile:
        """Through the two places whose difference governs, across the load and beyond it."""
        start, end = verdict.line
        length = float(np.linalg.norm(end - start))
        along = (end - start) / length if length > 1e-6 else np.array([1.0, 0.0])
        reach = (np.array(verdict.load.shape.convex_hull.exterior.coords) - start) @ along
        margin = _margin(self.site.ground)
        distances = np.union1d(np.linspace(reach.min() - margin, reach.max() + margin, PROFILE_PLACES), [0, length])
        places, field = start + distances[:, None] * along, self.site.field
        stresses = field.at(places)
        settlements = movement_at(self.site.ground, field, places, stresses).settlement
        return Profile(distances, settlements, stresses[:, PRESSURE], places[[0, -1]])


def site_ground(
    explored: ExploredGround, model: GroundModel, substratum: float | None, on_model: bool | None = None
) -> tuple[SiteGround, list[Notice]]:
    """With `on_model` None, the ground model is taken if the site has one that can be used."""
    require(a.SUBSTRATUM_DEPTH, substratum, 0.1, 1000, optional=True)
    notices = []
    if on_model or (on_model is None and any(one.spans for one in model.site.borings)):
        soil = explored.profiles[0].default_soil
        try:
            profiles = ModelProfiles(model, default_soil=soil)
            found = ModelledGround(
                profiles, explored.frame, max(map(tested_depth, explored.profiles)), substratum, soil
            )
            return found, list(found.geometry.notices)
        except CalculationError as error:
            if on_model:
                raise
            notices.append(
                Notice.note("model_not_used", "The borings are used, and not the model. {reason}", reason=str(error))
            )
    if names := Names(explored.left_out):
        notices.append(
            Notice.note("boring_left_out", "{names}: Left out, with no position or no usable modulus.", names=names)
        )
    return BlendedBorings(explored.profiles, explored.positions, substratum), notices


def settle_site(
    explored: ExploredGround,
    ground: SiteGround,
    given: Sequence[tuple[Load, Limits] | Refused],
    levels: FinishedLevels | None = None,
    cell_size: float | None = None,
    contour_levels: Sequence[float] = (),
    progress: Progress = SILENT,
) -> SiteSettlement:
    """Shapes are in the metres of the explored ground's frame, and `contour_levels` in mm."""
    checked = [one if isinstance(one, Refused) else _within_reach(explored, *one) for one in given]
    refused = [one for one in checked if isinstance(one, Refused)]
    loads = [one[0] for one in checked if not isinstance(one, Refused)]
    if not loads and levels is None:
        raise CalculationError(
            tr("No load can be used. {reason}", reason=str(refused[0].notice.about(refused[0].name)))
        )
    areas = areas_of(loads)
    shapes = [*(one.shape for one in loads), *(one.shape for one in areas)]
    reach = MultiPoint(explored.positions.tolist()).convex_hull.buffer(OUT_OF_REACH)
    if levels:
        shapes.append(near if not (near := levels.finished.extent.intersection(reach)).is_empty else reach)
    grid = grid_round(MultiPolygon([box(*one.bounds) for one in shapes]), _margin(ground), cell_size)
    works, notices = earthworks_of(levels, explored, grid, reach) if levels else (None, [])
    if levels and works:
        checked += [(load, levels.limits) for load in loads_of(works, notices)]
    if not checked:
        raise CalculationError(tr("The finished levels are those of the ground, so nothing loads it."))
    field = StressField(areas, ground.depth, works, progress.part(0, 0.05))
    site = LoadedSite(explored, ground, field, field.unloading(progress.part(0.05, 0.1)))
    movement = movement_at(
        ground, field, grid.centres, field.on(grid, progress.part(0.1, 0.4)), progress.part(0.4, 0.6)
    )
    hints = np.array([*explored.positions, *(one.shape.representative_point().coords[0] for one in loads)])
    rows = [
        one if isinstance(one, Refused) else _judged(site, *one, _hints(one[0], hints, grid, movement), refused)
        for one in progress.part(0.6, 0.95).over(checked)
    ]
    peaks = [abs(float(one.at_place.compression[0])) for one in rows if isinstance(one, LoadVerdict)]
    drawn = draw_map(explored.frame, grid, movement, contour_levels, peaks)
    if area := drawn.failed.area:
        notices = [
            *notices,
            Notice.note("ground_fails", "The ground fails over {area:.0f} m², which have no settlement.", area=area),
        ]
    return SiteSettlement(site, drawn, tuple(rows), (*notices, *drawn.contours.notices))


def _margin(ground: SiteGround) -> float:
    return min(max(ground.depth, LEAST_MARGIN), GREATEST_MARGIN)


def _within_reach(explored: ExploredGround, load: Load, limits: Limits) -> tuple[Load, Limits] | Refused:
    try:
        explored.position_notices(load.shape, np.array(load.shape.centroid.coords))
    except CalculationError as error:
        return Refused(load.name, load.shape, Notice.refusal(error))
    return load, limits


def _hints(load: Load, known: Array, grid: Grid, movement: Movement) -> Array:
    """The borings and the other loads within its bounds, and the map's own extremes under it."""
    low, high = np.reshape(load.shape.bounds, (2, 2))
    size = grid.cell_size
    top, left = max(0, int((grid.north - high[1]) / size)), max(0, int((low[0] - grid.west) / size))
    rows = min(grid.rows, int((grid.north - low[1]) / size) + 1) - top
    columns = min(grid.columns, int((high[0] - grid.west) / size) + 1) - left
    window = Grid(grid.west + left * size, grid.north - top * size, size, rows, columns)
    down, across = np.nonzero(mean_pressures(LoadedEdges.of([(load.shape, 1.0, 0.0)]), window) > 0.5)
    cells, found = (top + down) * grid.columns + left + across, known[((low <= known) & (known <= high)).all(axis=1)]
    if not len(cells):
        return found
    settlements = np.nan_to_num(movement.settlement[cells])
    best = [settlements.argmax(), settlements.argmin(), movement.safety[cells].argmin()]
    return np.concatenate([found, np.column_stack([window.eastings[across[best]], window.northings[down[best]]])])


def _judged(
    site: LoadedSite, load: Load, limits: Limits, hints: Array, refused: Sequence[Refused]
) -> LoadVerdict | Refused:
    try:
        with arithmetic_guarded():
            found = site.judge(load, limits, hints)
    except CalculationError as error:
        return Refused(load.name, load.shape, Notice.refusal(error))
    near = (one for one in refused if one.shape is not None and not one.shape.is_empty)
    if names := Names(one.name for one in near if load.shape.distance(one.shape) < site.ground.depth):
        notice = Notice.doubt("load_left_out", "{names}: This load is nearby, and is left out. Mend it.", names=names)
        return replace(found, notices=by_urgency([notice, *found.notices]))
    return found
