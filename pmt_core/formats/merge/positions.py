"""Choosing the site's coordinate system, and bringing every position into it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from ... import crs
from ...crs import LOCAL_GRID, WGS84, Point
from ...errors import CalculationError
from ...language import tr
from ...model.site import Site
from ..account import sentence
from ..findings import Findings, FoundBoring, Lack, Question
from ..options import ImportOptions
from ..place import Place
from .plausibility import check_area_of_use, lies_in_area_of_use

_WHICH_SYSTEM = Question(Lack.COORDINATE_SYSTEM)
_SAME_GRID = 20_000.0
"""Positions no farther apart (m) than this are taken to be on one grid."""
_is_geographic = cache(crs.is_geographic)
_is_local = cache(crs.is_local)


@dataclass(frozen=True)
class Position:
    found: FoundBoring
    point: Point
    system: str | None


def with_given_system(site: Site, options: ImportOptions, findings: Findings) -> Site:
    """A site on a local grid takes the import's coordinate system, if its positions can be in that system."""
    system, points = options.crs, [boring.position for boring in site.borings if boring.position]
    if (
        not system
        or not points
        or _is_local(system)
        or _is_geographic(system)
        or not _is_local(site.crs_wkt or LOCAL_GRID)
    ):
        return site
    middle = sorted(points)[len(points) // 2]
    gaps = [math.dist(found.grid, middle) for found in findings.borings if found.grid and found.grid != (0, 0)]
    if not lies_in_area_of_use(middle, system, system) or min(gaps, default=0) > _SAME_GRID:
        findings.warn(
            None,
            tr("The site keeps its local grid, since its positions cannot be in {system}.", system=crs.name(system)),
        )
        return site
    target = crs.metric_system(points, system)
    moved = iter(crs.transform(points, system, target))
    borings = tuple(replace(boring, position=next(moved)) if boring.position else boring for boring in site.borings)
    findings.warn(
        None, tr("The site had no coordinate system. Its positions are now taken in {system}.", system=crs.name(system))
    )
    return replace(site, borings=borings, crs_wkt=crs.wkt(target))


def locate(site: Site, options: ImportOptions, findings: Findings) -> tuple[str | None, list[Position]]:
    """The site's coordinate system as WKT, and the positions found, in that system."""
    has_positions = any(boring.position for boring in site.borings)
    stated = [position for found in findings.borings if (position := _stated_position(found, options, findings))]
    grid_system = _system_of_bare_grid(stated, site, findings)
    groups: dict[tuple[str, bool], list[Position]] = {}
    for position in stated:
        groups.setdefault((position.system or grid_system, position.found.from_logger), []).append(position)
    groups = {key: checked for key, group in groups.items() if (checked := _checked(group, key[0], findings))}
    target = site.crs_wkt
    if not has_positions or target is None:
        with findings.collecting(Place(tr("Positions"))):
            target = _new_system(groups, site, options, findings)
    located = []
    for (system, from_logger), group in groups.items():
        grids = [grid for grid in (system, options.crs, target) if grid and not _is_geographic(grid)]
        if grids and not _is_local(system):
            check_area_of_use([(position.found, position.point) for position in group], system, grids[0], findings)
        try:
            points = crs.transform([position.point for position in group], system, target or system)
        except CalculationError as error:
            if from_logger:
                findings.warn(group[0].found.place, tr("the logger's position is not used. {reason}", reason=error))
            else:
                _set_aside(
                    group, tr("{reason} Give all positions in one known coordinate system.", reason=error), findings
                )
            continue
        located += [Position(position.found, point, target) for position, point in zip(group, points)]
    return target, located


def _set_aside(group: Sequence[Position], cause: str, findings: Findings) -> None:
    for position in group:
        findings.set_aside(position.found.place, cause, asks=_WHICH_SYSTEM)


def _stated_position(found: FoundBoring, options: ImportOptions, findings: Findings) -> Position | None:
    grid, degrees = (None if point == (0, 0) else point for point in (found.grid, found.degrees))
    if not grid and not degrees:
        if (found.grid or found.degrees) and not found.from_logger:
            findings.warn(
                found.place, sentence("boring {boring} is at 0, 0, which is taken as no position.", boring=found.name)
            )
        return None
    system = found.crs or options.crs or None
    with findings.collecting(found.place):
        is_geographic = system is not None and _is_geographic(system)
        if grid and (not degrees or (system and not is_geographic)):
            return Position(found, grid, system)
        if degrees:
            return Position(found, degrees, system if is_geographic and not found.from_logger else WGS84)
    return None


def _system_of_bare_grid(stated: Sequence[Position], site: Site, findings: Findings) -> str:
    bare = [position for position in stated if position.system is None]
    if not bare:
        return LOCAL_GRID
    others = {position.system for position in stated if position.system and not _is_geographic(position.system)}
    system = site.crs_wkt or (others.pop() if len(others) == 1 else LOCAL_GRID)
    if _is_local(system):
        findings.ask(_WHICH_SYSTEM)
        findings.warn(
            bare[0].found.place,
            tr(
                "x and y have no coordinate system, so they are taken as a local grid in metres, which other maps "
                "will not line up with. Give the coordinate system if there is one."
            ),
        )
    else:
        findings.note(
            bare[0].found.place,
            tr("x and y are taken in the site's coordinate system, {system}.", system=crs.name(system)),
        )
    return system


def _checked(group: list[Position], system: str, findings: Findings) -> list[Position]:
    """The positions that can be real, in their system's own unit."""
    if _is_geographic(system):
        real = []
        for position in group:
            (longitude, latitude), found = position.point, position.found
            if abs(longitude) <= 360 and abs(latitude) <= 90:
                real.append(position)
            elif found.from_logger:
                findings.warn(found.place, tr("the logger's position is not on Earth, and is not used."))
            else:
                findings.set_aside(
                    found.place,
                    sentence(
                        "{longitude:.12g}, {latitude:.12g} is no longitude and latitude. Check their order and the "
                        "coordinate system.",
                        longitude=longitude,
                        latitude=latitude,
                    ),
                    asks=_WHICH_SYSTEM,
                )
        return real
    if _look_like_degrees([position.point for position in group]):
        cause = tr(
            "x and y look like degrees. Head them longitude and latitude, or give the coordinate system EPSG:4326."
        )
        _set_aside(group, cause, findings)
        return []
    own_unit = crs.metres_per_unit(system)
    return [_in_unit(position, own_unit) for position in group]


def _in_unit(position: Position, own_unit: float) -> Position:
    stated_unit = position.found.metres_per_grid_unit
    if stated_unit is None:
        return position
    # "ft" on a grid in US survey feet means that grid's foot: the difference is metres at its coordinates.
    unit = stated_unit if math.isclose(stated_unit, own_unit, rel_tol=1e-4) else own_unit
    return replace(position, point=(position.point[0] / unit, position.point[1] / unit))


def _look_like_degrees(points: Sequence[Point]) -> bool:
    if any(max(map(abs, point)) > 180 or min(map(abs, point)) > 90 for point in points):
        return False
    spread = max(max(axis) - min(axis) for axis in zip(*points))
    is_fine = any(abs(value - round(value, 2)) > 1e-9 for point in points for value in point)
    return 0 < spread < 0.5 or (is_fine and spread < 3)


def _new_system(
    groups: dict[tuple[str, bool], list[Position]], site: Site, options: ImportOptions, findings: Findings
) -> str | None:
    """A projected system that the user or a table gives, or the site's, or the positions' UTM zone."""
    projected = [system for system, _ in groups if not _is_geographic(system)]
    if options.crs and not _is_geographic(options.crs):
        projected.insert(0, options.crs)
    if site.crs_wkt and not (groups and _is_local(site.crs_wkt)):
        projected.append(site.crs_wkt)
    if not groups:
        return crs.wkt(projected[0]) if projected else None
    (system, _), group = min(groups.items(), key=lambda item: (item[0][1], _is_geographic(item[0][0])))
    chosen = projected[0] if projected else system
    points = [position.point for position in group]
    if not _is_local(chosen) and not _is_local(system):
        points = crs.transform(points, system, chosen)
    metric = crs.metric_system(points, chosen)
    if metric != chosen:
        findings.note(
            None,
            tr("Positions are converted to {system}, so that distances are in true metres.", system=crs.name(metric)),
        )
    return metric if metric == site.crs_wkt else crs.wkt(metric)
