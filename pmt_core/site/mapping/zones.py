"""A site's figures zone by zone, and zones of weaker and stronger ground. D.60 §2.7.1."""

from __future__ import annotations

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
import shapely.wkb
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry
from shapely.prepared import prep

from ...errors import CalculationError
from ...language import tr
from ...notice import Names, Notice, WithNotices
from ...progress import SILENT, Progress
from ...text import plain, significant
from ..geostatistics.surface import Surface
from ..geostatistics.survey import Observation, status_notices
from ..plan.shapes import parts, united
from ..statistics import SiteFigures, site_figures
from .boundary import Boundary
from .contours import Band
from .surface_map import map_surface

FEWEST_FOR_AN_INDEX = 3


class Kind(Enum):
    WEAK = "weak"
    ORDINARY = "ordinary"
    STRONG = "strong"

    @property
    def title(self) -> str:
        return {Kind.WEAK: tr("Weak"), Kind.ORDINARY: tr("Ordinary"), Kind.STRONG: tr("Strong")}[self]


@dataclass(frozen=True, eq=False)
class Zone:
    name: str
    shape: BaseGeometry
    """Shapely polygons, in the points' coordinate system."""
    kind: Kind | None = None
    rule: str | None = None


@dataclass(frozen=True, eq=False)
class ZoneFigures(WithNotices):
    zone: Zone
    figures: SiteFigures
    least: float | None
    greatest: float | None
    names: tuple[str, ...]
    notices: tuple[Notice, ...]


@dataclass(frozen=True, eq=False)
class Outlines(WithNotices):
    zones: tuple[Zone, ...]
    note: str
    notices: tuple[Notice, ...]


def given_zones(named: Sequence[tuple[str, bytes]]) -> Outlines:
    """Each zone is given as its name and its outline in WKB."""
    zones = [Zone(name, united([shapely.wkb.loads(outline)])) for name, outline in named]
    if all(zone.shape.is_empty for zone in zones):
        raise CalculationError(tr("The layer of zones holds no polygon. Draw one, or leave the zones empty."))
    return Outlines(tuple(zones), tr("Each zone's figures are those of the points inside it or on its edge."), ())


def figures_by_zone(
    zones: Sequence[Zone], observations: Sequence[Observation], has_index: bool = True, progress: Progress = SILENT
) -> tuple[list[ZoneFigures], list[Notice]]:
    """Also returns notices of the points that count in no zone, or in several. A point on an edge is inside."""
    placed = [(one, Point(one.point)) for one in observations if one.point and all(map(math.isfinite, one.point))]
    memberships: Counter[int] = Counter()
    found = []
    for zone in progress.over(zones):
        area = prep(zone.shape)
        inside = [one for one, point in placed if area.intersects(point)]
        memberships.update(map(id, inside))
        found.append(_figures(zone, inside, has_index))
    notices = []
    if outside := [one.name for one in observations if not memberships[id(one)]]:
        notices.append(
            Notice.note(
                "points_in_no_zone",
                "{count} point in no zone: {names}.",
                "{count} points in no zone: {names}.",
                count=len(outside),
                names=Names(outside),
            )
        )
    if shared := [one.name for one in observations if memberships[id(one)] > 1]:
        notices.append(
            Notice.note(
                "points_in_several_zones",
                "{count} point in several zones, and counted in each: {names}.",
                "{count} points in several zones, and counted in each: {names}.",
                count=len(shared),
                names=Names(shared),
            )
        )
    return found, notices


def _figures(zone: Zone, inside: Sequence[Observation], has_index: bool) -> ZoneFigures:
    known = [(one.name, one.value) for one in inside if one.value is not None and math.isfinite(one.value)]
    values = [value for _, value in known]
    figures = site_figures(values)
    notices = []
    if not values:
        notices.append(Notice.note("zone_empty", "No point with a value lies in this zone."))
    elif len(values) < FEWEST_FOR_AN_INDEX:
        notices.append(
            Notice.note(
                "too_few_for_index",
                "Only {count} point: too few to judge the zone's variability.",
                "Only {count} points: too few to judge the zone's variability.",
                count=len(values),
            )
        )
    if empty := [one.name for one in inside if one.value is None or not math.isfinite(one.value)]:
        notices.append(Notice.note("points_without_value", "Left out, with no value: {names}.", names=Names(empty)))
    if not has_index or min(values, default=1) <= 0:
        figures = replace(figures, index=None)
        notices.append(
            Notice.note(
                "index_undefined", "There is no variability index for levels, or for values that are zero or negative."
            )
        )
    notices += status_notices(inside)
    names = tuple(name for name, _ in known)
    return ZoneFigures(zone, figures, min(values, default=None), max(values, default=None), names, tuple(notices))


def outline_zones(
    surface: Surface, boundary: Boundary, factor: float, high_is_weak: bool, unit: str = "", progress: Progress = SILENT
) -> Outlines:
    """Weak and strong ground is where the surface is beyond the points' median, times or over `factor`."""
    median = statistics.median(surface.survey.values.tolist())
    if not 1 < factor < math.inf:
        raise CalculationError(tr("The factor must be above 1."))
    if median <= 0 or surface.survey.values.min() < 0:
        raise CalculationError(tr("Zones are outlined by ratios to the median, so they need values above zero."))
    low, high = median / factor, median * factor
    drawn = map_surface(surface, boundary, None, (low, high), progress)
    shown = drawn.contours.values
    least_shown, greatest_shown = float(np.nanmin(shown)), float(np.nanmax(shown))
    low_text, high_text, median_text = (f"{significant(value)} {unit}".strip() for value in (low, high, median))
    below, above = (Kind.STRONG, Kind.WEAK) if high_is_weak else (Kind.WEAK, Kind.STRONG)
    rules = {
        above: tr("{value} or more", value=high_text),
        Kind.ORDINARY: tr("{low} to {high}", low=low_text, high=high_text),
        below: tr("under {value}", value=low_text),
    }

    def kind_of(band: Band) -> Kind:
        # An outer band's limit may be the value at a point that no cell shows.
        middle = (max(band.lower, least_shown) + min(band.upper, greatest_shown)) / 2
        return below if middle < low else above if middle >= high else Kind.ORDINARY

    zones = []
    for kind in Kind:
        area = united([band.shape for band in drawn.contours.bands if kind_of(band) is kind])
        pieces = sorted(parts(area, "Polygon"), key=lambda piece: -piece.area)
        named = {f"{kind.title} {number}": piece for number, piece in enumerate(pieces, 1)}
        zones += [
            Zone(name, surface.survey.frame.shape_to_layer(one), kind, rules[kind]) for name, one in named.items()
        ]
    note = tr(
        "Weak ground is where the surface is {weak}, and strong ground where it is {strong}: a factor of {factor} "
        "from the points' median, {median}.",
        weak=rules[Kind.WEAK],
        strong=rules[Kind.STRONG],
        factor=plain(factor),
        median=median_text,
    )
    # That the map never reaches a limit only means that there is no such zone.
    notices = tuple(one for one in drawn.notices if one not in drawn.contours.notices)
    return Outlines(tuple(zones), f"{note} {surface.note}", notices)
