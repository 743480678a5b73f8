"""A raster, lines and bands, all from one grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.path import Path
from shapely.geometry import MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import linemerge

from ...notice import Notice, Numbers, WithNotices
from ...progress import SILENT, Progress
from ..geostatistics.scale import Scale
from ..plan.frame import Frame
from ..plan.positions import Array
from ..plan.shapes import parts, polygons, united
from .grid import Grid
from .levels import round_levels, strictly_inside

NUDGE = 1e-8
"""A share of the surface's span."""
LEAST_RING = 1e-9
"""A share of a cell's area. Rounding could reverse a smaller ring."""


@dataclass(frozen=True, eq=False)
class Line:
    """One unbroken contour. A level may have several."""

    level: float
    shape: BaseGeometry


@dataclass(frozen=True, eq=False)
class Band:
    """From `lower` up to, but not including, `upper`. The outer bands end at the surface's extremes."""

    lower: float
    upper: float
    shape: BaseGeometry


@dataclass(frozen=True, eq=False)
class ContourMap(WithNotices):
    """Values are in the field's own unit; shapes are Shapely's, in the frame's local metres."""

    frame: Frame
    grid: Grid
    area: BaseGeometry
    values: Array
    """NaN outside the area."""
    levels: tuple[float, ...]
    lines: tuple[Line, ...]
    bands: tuple[Band, ...]
    notices: tuple[Notice, ...]


def draw_contours(
    frame: Frame,
    grid: Grid,
    scaled: Array,
    scale: Scale,
    area: BaseGeometry,
    given_levels: Sequence[float] = (),
    known_values: Sequence[float] = (),
    progress: Progress = SILENT,
) -> ContourMap:
    """Contours of `scaled`, which is finite on the whole grid, clipped to `area`.

    `known_values` are values that the surface takes inside the area, perhaps between the cells' centres.
    """
    values = np.where(grid.touching(area), scale.back(scaled), np.nan)
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    levels = strictly_inside(given_levels or round_levels(low, high, scale is Scale.LOG), low, high)
    unused = [level for level in given_levels if level not in levels]
    out_of_range = Notice.note(
        "contour_out_of_range",
        "The map runs from {low:.6g} to {high:.6g}, so it has no contour at {names}.",
        low=low,
        high=high,
        names=Numbers(unused),
    )

    cuts = scale.forward(np.array(levels, dtype=float))
    tracer = Tracer(grid, _off_the_cuts(scaled, cuts))
    beyond_all = float(np.abs(scaled).max()) * 2 + 1
    scaled_limits = [-beyond_all, *cuts, beyond_all]
    limits = [min([low, *known_values]), *levels, max([high, *known_values])]
    lines: list[Line] = []
    bands = []
    for index in progress.over(range(len(levels) + 1)):
        filled = tracer.between(scaled_limits[index], scaled_limits[index + 1])
        bands.append(Band(limits[index], limits[index + 1], polygons(filled.intersection(area))))
        if index < len(levels):
            lines += [Line(levels[index], piece) for piece in _clipped(tracer.lines(cuts[index]), area)]
    return ContourMap(
        frame,
        grid,
        area,
        values,
        levels,
        tuple(lines),
        tuple(band for band in bands if not band.shape.is_empty),
        (out_of_range,) if unused else (),
    )


def area_above(grid: Grid, values: Array, threshold: float) -> BaseGeometry:
    return Tracer(grid, values).between(threshold, max(float(values.max()), threshold) + 1)


def _off_the_cuts(scaled: Array, cuts: Array) -> Array:
    """Lifts ground that lies on a level just above it. Otherwise rounding would speckle it with both bands."""
    nudge = NUDGE * np.ptp(scaled)
    lifted = scaled.copy()
    for cut in cuts:
        lifted[np.abs(scaled - cut) < nudge] = cut + nudge
    return lifted


def _clipped(lines: list[Array], area: BaseGeometry) -> list[BaseGeometry]:
    pieces = parts(MultiLineString(lines).intersection(area), "LineString") if lines else []
    # Clipping also cuts a ring at its first vertex, and each piece would get its own label.
    return parts(linemerge(pieces), "LineString") if pieces else []


class Tracer:
    def __init__(self, grid: Grid, values: Array) -> None:
        self._axes = Figure().add_subplot()
        self._field = (*np.meshgrid(grid.eastings, grid.northings[::-1]), values[::-1])
        self._low, self._high = values.min(), values.max()
        self._least_area = LEAST_RING * grid.cell_size**2

    def lines(self, level: float) -> list[Array]:
        # Given a level that the values never cross, old versions of matplotlib trace another.
        if not self._low < level < self._high:
            return []
        return _pieces(self._axes.contour(*self._field, levels=[level]))

    def between(self, lower: float, upper: float) -> BaseGeometry:
        """The ground whose values lie between the two."""
        outlines: list[list[Array]] = []
        # Each outer ring runs anticlockwise, and is followed by its holes.
        for ring in _pieces(self._axes.contourf(*self._field, levels=[lower, upper])):
            area = _anticlockwise_area(ring)
            if area > self._least_area:
                outlines.append([ring])
            elif area < -self._least_area:
                outlines[-1].append(ring)
        return united([Polygon(shell, holes) for shell, *holes in outlines])


def _pieces(traced: Any) -> list[Array]:
    """The unbroken lines or rings of one level. Before matplotlib 3.8, a ring comes joined to its holes."""
    pieces: list[Array] = []
    for vertices, codes in zip(traced.allsegs[0], traced.allkinds[0] if traced.allkinds else repeat(None)):
        pieces += [vertices] if codes is None else np.split(vertices, np.flatnonzero(codes == Path.MOVETO))
    return [piece for piece in pieces if len(piece) > 1]


def _anticlockwise_area(ring: Array) -> float:
    east, north = (ring - ring[0]).T
    return float(east[:-1] @ north[1:] - east[1:] @ north[:-1]) / 2
