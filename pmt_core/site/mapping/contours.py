"""A raster, lines and bands, all from one grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from shapely.geometry import MultiLineString
from shapely.ops import linemerge

from ...language import number, tr
from ...progress import SILENT, Progress
from ...text import listed
from ..geostatistics.scale import Scale
from ..plan.frame import Frame
from ..plan.positions import Array
from ..plan.shapes import parts, polygons
from .grid import Grid
from .levels import round_levels, strictly_inside
from .tracing import Tracer

NUDGE = 1e-8
"""Of the surface's span."""


@dataclass(frozen=True, eq=False)
class Line:
    """One unbroken contour. A level may have several."""

    level: float
    shape: Any


@dataclass(frozen=True, eq=False)
class Band:
    """From `lower` up to, but not including, `upper`. The outer bands end at the surface's extremes."""

    lower: float
    upper: float
    shape: Any


@dataclass(frozen=True, eq=False)
class ContourMap:
    """Values are in the field's own unit; shapes are Shapely's, in the frame's local metres."""

    frame: Frame
    grid: Grid
    area: Any
    values: Array
    """NaN outside the area."""
    levels: tuple[float, ...]
    lines: tuple[Line, ...]
    bands: tuple[Band, ...]
    warnings: tuple[str, ...]


def draw_contours(
    frame: Frame,
    grid: Grid,
    scaled: Array,
    scale: Scale,
    area: Any,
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
    unused = [number(level) for level in given_levels if level not in levels]
    out_of_range = tr(
        "The map runs from {low:.6g} to {high:.6g}, so it has no contour at {names}.",
        low=low,
        high=high,
        names=listed(unused),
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


def area_above(grid: Grid, values: Array, threshold: float) -> Any:
    return Tracer(grid, values).between(threshold, max(float(values.max()), threshold) + 1)


def _off_the_cuts(scaled: Array, cuts: Array) -> Array:
    """Lifts ground that lies on a level just above it. Otherwise rounding would speckle it with both bands."""
    nudge = NUDGE * np.ptp(scaled)
    lifted = scaled.copy()
    for cut in cuts:
        lifted[np.abs(scaled - cut) < nudge] = cut + nudge
    return lifted


def _clipped(lines: list[Array], area: Any) -> list[Any]:
    pieces = parts(MultiLineString(lines).intersection(area), "LineString") if lines else []
    # Clipping also cuts a ring at its first vertex, and each piece would get its own label.
    return parts(linemerge(pieces), "LineString") if pieces else []
