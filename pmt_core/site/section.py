"""The borings near a line, placed along it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..crs import Point
from ..errors import CalculationError
from ..ground.set_aside import named_set_aside_notices
from ..language import marked, tr
from ..model.site import Boring, Site
from ..notice import Names, Notice, WithNotices
from ..quantities import CHAINAGE, Quantity, UnitSystem
from .geostatistics.survey import COINCIDENT
from .plan.frame import Frame
from .plan.positions import Array, Indices

MOST_BORINGS = 30
MOST_BENDS = 8
MOST_CHOSEN = 8
"""So many borings fit side by side on A4."""
LEAST_CORRIDOR, CORRIDOR_SHARE = 1.0, 0.08
"""A chosen line takes the borings within this many metres, or this share of the site's length if that is more."""
LEAST_SECOND_LINE = 0.25
"""A share of the first line's length."""
BEARINGS = 36


@dataclass(frozen=True)
class Station:
    boring: Boring
    chainage: float
    """From the line's start (m). Beyond an end, the line is carried straight on."""
    offset: float
    """To the right of someone who walks the line (m), or negative to the left."""
    ground_level: float
    """Where it is drawn. If the boring has none, it is between its neighbours', or zero if no boring has one."""

    @property
    def depth_reached(self) -> float:
        boring = self.boring
        bases = [*(one.base for one in boring.strata), *(one.base for one in boring.spans)]
        return max([1.0, *(test.depth + 0.25 for test in boring.tests), *bases])

    def offset_text(self, length: Quantity) -> str:
        offset = round(abs(length.shown(self.offset)), 1)
        aside = marked("{offset:.1f} {unit} right") if self.offset > 0 else marked("{offset:.1f} {unit} left")
        return tr("on the line") if offset == 0 else tr(aside, offset=offset, unit=length.unit)

    def level_text(self, length: Quantity) -> str:
        if self.boring.ground_level is None:
            return tr("no ground level")
        return tr("ground {level:.2f} {unit}", level=length.shown(self.boring.ground_level), unit=length.unit)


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
    path: tuple[Point, ...]
    """The line's distinct vertices, in the local metres of a frame around all the site's borings."""
    ends: tuple[str, str] = ("A", "B")

    @property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest chainage, of the line and of its borings."""
        return min(0.0, self.stations[0].chainage), max(self.length, self.stations[-1].chainage)

    @property
    def marks(self) -> list[tuple[float, str]]:
        """The chainages and the names of the ends, and of the bends if they are few."""
        bends = self.bends if len(self.bends) <= MOST_BENDS else ()
        return [(0.0, self.ends[0]), *((bend, tr("bend")) for bend in bends), (self.length, self.ends[1])]

    def places_at(self, chainages: Array) -> Array:
        """In the metres of `path`."""
        vertices, starts = np.array(self.path), np.array([0.0, *self.bends, self.length])
        leg = np.searchsorted(self.bends, chainages)
        share = (chainages - starts[leg]) / np.diff(starts)[leg]
        return vertices[leg] + share[:, None] * np.diff(vertices, axis=0)[leg]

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
    bends, path = tuple(starts[1:-1].tolist()), tuple((east, north) for east, north in vertices.tolist())
    return Section(tuple(line), float(starts[-1]), bends, corridor, tuple(stations), tuple(notices), path)


def choose_sections(site: Site) -> list[Section]:
    """A section along the site and, unless the site is narrow, one across it. With under two places there is none.

    Each is straight, runs from boring to boring, west to east, and passes near many borings over a long way.
    Where the site has formations, only the borings that have some count.
    """
    placed = [boring for boring in site.borings if boring.position]
    grouped = [boring for boring in placed if boring.spans]
    points = [boring.position for boring in (grouped if len(grouped) > 1 else placed) if boring.position]
    if len(points) < 2:
        return []
    positions = Frame.around(points, site.crs_wkt or "").to_local(np.array(points, dtype=float))
    ends = _candidate_ends(positions)
    legs = positions[ends[:, 1]] - positions[ends[:, 0]]
    lengths = np.linalg.norm(legs, axis=1)
    if lengths.max() <= COINCIDENT:
        return []
    corridor = max(LEAST_CORRIDOR, CORRIDOR_SHARE * lengths.max())
    scores = np.array([_score(positions, pair, corridor) for pair in ends]) * lengths
    first = scores.argmax()
    is_across = (np.abs(legs @ legs[first]) < 0.5 * lengths * lengths[first]) & (
        lengths > LEAST_SECOND_LINE * lengths[first]
    )
    chosen = [first, *([np.where(is_across, scores, -1).argmax()] if is_across.any() else [])]
    sections = (_uncrowded(site, sorted(points[index] for index in ends[one]), corridor) for one in chosen)
    return [replace(section, ends=names) for section, names in zip(sections, (("A", "B"), ("C", "D")))]


def _candidate_ends(positions: Array) -> Indices:
    """Pairs among all the borings of a small site, and among the outermost of a large one."""
    bearings = np.linspace(0, 2 * np.pi, BEARINGS, endpoint=False)
    outermost = np.unique((positions @ np.array([np.cos(bearings), np.sin(bearings)])).argmax(axis=0))
    usable = np.arange(len(positions)) if len(positions) <= BEARINGS or len(outermost) < 2 else outermost
    return usable[np.column_stack(np.triu_indices(min(len(usable), BEARINGS), 1))]


def _score(positions: Array, ends: Indices, corridor: float) -> float:
    """Each stretch of the line counts for its nearest boring, the more so the nearer it is. A cluster counts once."""
    if np.linalg.norm(np.subtract(*positions[ends])) <= COINCIDENT:
        return 0.0
    chainages, _, distances, (_, length) = _project(positions, positions[ends])
    stretches = np.clip(chainages / length * MOST_CHOSEN, 0, MOST_CHOSEN - 1).astype(int)
    nearness = np.zeros(MOST_CHOSEN)
    np.maximum.at(nearness, stretches, 1 - distances / corridor)
    return float(nearness.sum())


def _uncrowded(site: Site, line: Sequence[Point], corridor: float) -> Section:
    """With the corridor narrowed until the borings fit the page, unless they stand on the line itself."""
    section = cut_section(site, line, float(math.ceil(corridor)))
    while len(section.stations) > MOST_CHOSEN and section.corridor > LEAST_CORRIDOR:
        left_out = sorted(abs(station.offset) for station in section.stations)[MOST_CHOSEN]
        section = cut_section(site, line, max(LEAST_CORRIDOR, min(section.corridor, math.ceil(left_out)) - 1.0))
    return section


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
