"""The borings near a line, placed along it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..crs import Point
from ..errors import CalculationError
from ..ground.set_aside import named_set_aside_notices
from ..language import tr
from ..model.site import Boring, Site
from ..notice import Names, Notice, WithNotices
from ..quantities import CHAINAGE, UnitSystem
from .geostatistics.survey import COINCIDENT
from .plan.frame import Frame
from .plan.positions import Array

MOST_BORINGS = 30


@dataclass(frozen=True)
class Station:
    boring: Boring
    chainage: float
    """From the line's start (m). Beyond an end, the line is carried straight on."""
    offset: float
    """To the right of someone who walks the line (m), or negative to the left."""
    ground_level: float
    """Where it is drawn. If the boring has none, it is between its neighbours', or zero if no boring has one."""


@dataclass(frozen=True)
class Section(WithNotices):
    line: tuple[Point, ...]
    """In the site's coordinate system."""
    length: float
    bends: tuple[float, ...]
    """The chainages of the line's bends."""
    corridor: float
    stations: tuple[Station, ...]
    """In order of chainage."""
    notices: tuple[Notice, ...]

    @property
    def has_levels(self) -> bool:
        return any(station.boring.ground_level is not None for station in self.stations)


def cut_section(site: Site, line: Sequence[Point], corridor: float, units: UnitSystem = UnitSystem.SI) -> Section:
    """The borings within `corridor` (m) of `line`, which is in the site's coordinate system.

    `units` are those of its messages.
    """
    placed = [boring for boring in site.borings if boring.position]
    points = [boring.position for boring in site.borings if boring.position]
    if not placed:
        raise CalculationError(tr("No boring has a position, so there is no section."))
    frame = Frame.around(points, site.crs_wkt or "")
    vertices = _distinct(frame.to_local(np.array(line, dtype=float))) if len(line) else np.empty((0, 2))
    if len(vertices) < 2:
        raise CalculationError(tr("The section's line has no length. Draw it through two or more places."))
    chainages, offsets, distances, starts = _project(frame.to_local(np.array(points, dtype=float)), vertices)
    nearest_first = distances.argsort(kind="stable")
    near = [index for index in nearest_first if distances[index] <= corridor + 1e-6]
    if not near:
        length = CHAINAGE.in_units(units)
        raise CalculationError(
            tr(
                "No boring lies within {corridor} of the line. The nearest, {name}, is {distance} away. Take borings "
                "from farther off, or move the line.",
                corridor=length.text(corridor),
                name=placed[nearest_first[0]].name,
                distance=length.text(float(distances.min())),
            )
        )
    shown = sorted(near[:MOST_BORINGS], key=lambda index: (chainages[index], offsets[index]))
    levelled = [(chainages[index], level) for index in shown if (level := placed[index].ground_level) is not None]
    stand_ins = np.interp(chainages, *np.array(levelled).T) if levelled else np.zeros(len(placed))
    stations = []
    for index in shown:
        own_level = placed[index].ground_level
        level = float(stand_ins[index]) if own_level is None else own_level
        stations.append(Station(placed[index], float(chainages[index]), float(offsets[index]), level))
    notices = _level_notices(stations) + named_set_aside_notices([station.boring for station in stations])
    if beyond := [placed[index].name for index in near[MOST_BORINGS:]]:
        notices.append(
            Notice.note(
                "too_many_borings",
                "Only the {most} borings nearest the line are drawn. Left out: {names}.",
                most=MOST_BORINGS,
                names=Names(beyond),
            )
        )
    if unplaced := [boring.name for boring in site.borings if not boring.position]:
        notices.append(Notice.note("no_position", "Not shown, for want of a position: {names}.", names=Names(unplaced)))
    bends = tuple(starts[1:-1].tolist())
    return Section(tuple(line), float(starts[-1]), bends, corridor, tuple(stations), tuple(notices))


def _distinct(vertices: Array) -> Array:
    kept = [vertices[0]]
    for vertex in vertices[1:]:
        if np.linalg.norm(vertex - kept[-1]) > COINCIDENT:
            kept.append(vertex)
    return np.array(kept)


def _project(positions: Array, vertices: Array) -> tuple[Array, Array, Array, Array]:
    """Each position's chainage, offset and distance from the line; and each vertex's chainage."""
    legs = np.diff(vertices, axis=0)
    lengths = np.linalg.norm(legs, axis=1)
    east, north = (legs / lengths[:, None]).T
    relative = positions[:, None] - vertices[:-1]
    along = relative[..., 0] * east + relative[..., 1] * north
    right = relative[..., 0] * north - relative[..., 1] * east
    distances = np.hypot(along - np.clip(along, 0, lengths), right)
    leg = distances.argmin(axis=1)
    along, right, distance = (each[np.arange(len(positions)), leg] for each in (along, right, distances))
    foot = np.clip(along, np.where(leg == 0, -np.inf, 0), np.where(leg == len(legs) - 1, np.inf, lengths[leg]))
    starts = np.concatenate([[0.0], np.cumsum(lengths)])
    # Outside a bend, a position may be on the inner side of one leg, so the bend itself tells the side.
    turns = np.concatenate([[0.0], east[:-1] * north[1:] - north[:-1] * east[1:], [0.0]])
    side = np.where(along == foot, right, turns[leg + (along > foot)])
    return starts[leg] + foot, np.copysign(np.hypot(along - foot, right), side), distance, starts


def _level_notices(stations: Sequence[Station]) -> list[Notice]:
    unlevelled = [station.boring.name for station in stations if station.boring.ground_level is None]
    if len(unlevelled) == len(stations):
        return [
            Notice.note(
                "no_ground_level", "No boring here has a ground level, so all are drawn by depth from one line."
            )
        ]
    lack = Notice.note(
        "no_ground_level",
        "No ground level at {names}: drawn at the neighbours' level, so the elevations are a guess.",
        names=Names(unlevelled),
    )
    return [lack] * bool(unlevelled)
