"""The settlement of the ground under its loads: in plan, and along a line."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, to_hex
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from shapely.geometry.polygon import orient

from ..language import tr
from ..quantities import loaded_areas as a
from ..site.plan.shapes import parts
from ..text import plain, significant
from .style import BLUE, FONT, GREY, INK, VERMILION, add_axes, add_legend, literal, start

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

    from ..decisions.ground_settlement.load_verdict import LoadVerdict
    from ..decisions.ground_settlement.site_settlement import Profile, SiteSettlement

SETTLING = ("#fff0a8", "#fed976", "#feb441", "#f78a22", "#dc5e0b")
HEAVING = ("#d3e6f5", "#6baed6")
STILL, FAILED = "#fffdf0", "#8e0152"
MOST_NAMES = 40
_HALO = [withStroke(linewidth=2, foreground="white")]


def band_colours(limits: Sequence[tuple[float, float]]) -> list[str]:
    """Brown for settlement, blue for heave, and nearly white for the band that hardly moves."""
    rising, sinking = sum(upper < 0 for _, upper in limits), sum(lower > 0 for lower, _ in limits)
    if len(limits) > 1 and rising + sinking == len(limits):
        rising, sinking = (rising - 1, sinking) if rising else (rising, sinking - 1)
    still = len(limits) - rising - sinking
    return [*_ramp(HEAVING, rising)[::-1], *[STILL] * still, *_ramp(SETTLING, sinking)]


def draw_plan(figure: Any, found: SiteSettlement, lines: Sequence[Any]) -> None:
    """`lines` are the ends of the profiles, of which each is marked with its number."""
    start(figure)
    axes, contours = add_axes(figure, (0.55, 0.42, 1.55, 0.1)), found.map.contours
    grid, limits = contours.grid, [(band.lower, band.upper) for band in contours.bands]
    handles = []
    for band, colour in zip(contours.bands, band_colours(limits)):
        _fill(axes, band.shape, facecolor=colour, edgecolor="#66250660", linewidth=0.3)
        words = _band_words(band.lower, band.upper, contours.levels)
        handles.append(Patch(facecolor=colour, edgecolor=GREY, linewidth=0.3, label=words))
    if not found.map.failed.is_empty:
        _fill(axes, found.map.failed, facecolor=FAILED, linewidth=0)
        handles.append(Patch(facecolor=FAILED, label=a.FAILS.label))
    for one in found.verdicts:
        _fill(axes, one.load.shape, fill=False, edgecolor=INK, linewidth=0.8)
        if len(found.rows) <= MOST_NAMES:
            _write(axes, one.load.shape.representative_point().coords[0], one.load.name[:30], (0, -9), INK)
    explored = found.site.explored
    west, east, south, north = grid.eastings[0], grid.eastings[-1], grid.northings[-1], grid.northings[0]
    shown = np.flatnonzero((((west, south) < explored.positions) & (explored.positions < (east, north))).all(axis=1))
    handles += axes.plot(*explored.positions[shown].T, "o", color=INK, markersize=2.5, label=tr("Borings"))
    for index in shown if len(shown) <= MOST_NAMES else ():
        _write(axes, explored.positions[index], explored.names[index][:12], (0, 6), "#444444", FONT - 1.5)
    for number, ends in enumerate(lines, 1):
        (line,) = axes.plot(*ends.T, "--", color=BLUE, linewidth=1, label=tr("Profile, from its number"))
        _write(axes, ends[0] + 0.03 * (ends[1] - ends[0]), str(number), (0, 0), BLUE, FONT + 2)
        handles += [line] * (number == 1)
    axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
    axes.set(xlabel=tr("East of the middle of the borings (m)"), ylabel=tr("North (m)"))
    axes.grid(False)
    title = f"{a.GROUND_SETTLEMENT.math} ({a.GROUND_SETTLEMENT.unit})"
    add_legend(axes, handles=handles, bbox_to_anchor=(1.01, 1), title=title, title_fontsize=FONT, fontsize=FONT - 1)


def draw_profile(figure: Any, profile: Profile, verdict: LoadVerdict) -> None:
    start(figure)
    margins, distances = (0.65, 0.42, 0.15, 0.1), profile.distances - profile.distances[0]
    above, below = add_axes(figure, margins, up=(0.74, 1)), add_axes(figure, margins, up=(0, 0.7))
    above.fill_between(distances, profile.pressures, color="#bbbbbb", linewidth=0)
    above.set(xlim=(0, distances[-1]), ylabel=f"{a.PRESSURE.math} ({a.PRESSURE.unit})")
    above.tick_params(labelbottom=False)
    settlements = profile.settlements / a.GROUND_SETTLEMENT.size
    below.axhline(0, color=GREY, linewidth=0.6)
    below.plot(distances, settlements, color=BLUE, linewidth=1.5)
    if (fails := np.isnan(settlements)).any():
        look = {"color": FAILED, "alpha": 0.3, "linewidth": 0, "label": a.FAILS.label}
        below.fill_between(distances, 0, 1, where=fails, transform=below.get_xaxis_transform(), **look)
        # The settlement grows without bound towards the ground that fails.
        most = max(float(np.nan_to_num(np.nanpercentile(np.append(settlements, 0.0), 85))), 1.0)
        below.set_ylim(min(np.nanmin(np.append(settlements, 0.0)), -0.05 * most), 2 * most)
    else:
        pair = np.searchsorted(profile.distances, [0.0, math.dist(*verdict.line) - 1e-9])
        words = tr(
            "{difference} mm over {length} m",
            difference=significant(float(np.ptp(settlements[pair]))),
            length=significant(float(np.ptp(distances[pair]))),
        )
        below.plot(distances[pair], settlements[pair], "o:", color=VERMILION, markersize=4, label=words)
    below.set(xlim=(0, distances[-1]), xlabel=a.DISTANCE.caption, ylabel=f"{a.GROUND_SETTLEMENT.math} (mm)")
    below.invert_yaxis()
    add_legend(below, loc="best")


def _ramp(stops: Sequence[str], count: int) -> list[str]:
    colours = LinearSegmentedColormap.from_list("", stops)
    return [to_hex(colours(share)) for share in np.linspace(0, 1, count)]


def _band_words(lower: float, upper: float, levels: Sequence[float]) -> str:
    low, high = (plain(float(f"{one:.6g}")).replace("-", "−") for one in (lower, upper))
    if (lower in levels) == (upper in levels):
        return tr("{low} to {high}", low=low, high=high)
    return tr("{value} or more", value=low) if lower in levels else tr("under {value}", value=high)


def _fill(axes: Any, shape: BaseGeometry, **look: Any) -> None:
    rings = [ring for one in map(orient, parts(shape, "Polygon")) for ring in (one.exterior, *one.interiors)]
    axes.add_artist(
        PathPatch(Path.make_compound_path(*(Path(np.array(one.coords), closed=True) for one in rings)), **look)
    )


def _write(axes: Any, place: Any, text: str, offset: tuple[float, float], colour: str, size: float = FONT) -> None:
    look = {"ha": "center", "va": "center", "fontsize": size, "color": colour, "path_effects": _HALO}
    axes.annotate(literal(text), place, offset, textcoords="offset points", **look)  # untranslated
