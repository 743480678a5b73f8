"""The two plots by which a surface is judged."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..language import tr
from ..quantities import Quantity
from ..site.geostatistics.experimental_variogram import experimental_variogram
from ..site.geostatistics.scale import Scale
from ..site.geostatistics.surface import Surface
from ..site.geostatistics.validation import INTERVAL, INTERVAL_DEVIATIONS
from ..text import significant
from . import style

MARGINS = (0.75, 0.5, 0.2, 0.3)
LEGEND = {
    "loc": "lower center",
    "bbox_to_anchor": (0.5, 1),
    "ncol": 3,
    "frameon": False,
    "borderaxespad": 0,
}  # untranslated
MOST_INTERVALS = 100
MOST_NAMES = 6


def draw_variogram(figure: Any, surface: Surface, quantity: Quantity) -> None:
    style.start(figure)
    if surface.fit is None:
        return
    axes = style.add_axes(figure, MARGINS)
    variogram = surface.fit.variogram
    found = experimental_variogram(surface.positions, surface.scaled_values, variogram.anisotropy)
    farthest = 1.1 * max(found.distances, default=variogram.range)
    distances = np.linspace(farthest / 1e4, farthest, 200)
    model = variogram.semivariance(distances)
    axes.plot(
        distances, model, color=style.VERMILION, linewidth=1.4, label=tr("Model: {model}", model=variogram.model.title)
    )
    dots = {"color": style.BLUE, "linestyle": "", "marker": "o", "markersize": 5}
    axes.plot(found.distances, found.semivariances, label=tr("Experimental, with its number of pairs"), **dots)
    for distance, semivariance, pairs in zip(found.distances, found.semivariances, found.pairs):
        _annotate(axes, f"{pairs:.0f}", (distance, semivariance), style.GREY)
    ratio = variogram.anisotropy.ratio
    stretched = tr("Distance (m), with distances across the anisotropy multiplied by {ratio}", ratio=significant(ratio))
    squared = f"{quantity.unit}²" if quantity.unit.isalpha() else f"({quantity.unit})²"
    unit = f" ({squared})" if quantity.unit else ""
    axes.set(
        xlim=(0, farthest),
        ylim=(0, 1.15 * max([model.max(), *found.semivariances])),
        xlabel=stretched if ratio > 1 else tr("Distance (m)"),
        ylabel=tr("Semivariance of the logarithm") if surface.scale is Scale.LOG else tr("Semivariance") + unit,
    )
    style.add_legend(axes, **LEGEND)


def draw_leave_one_out(figure: Any, surface: Surface, quantity: Quantity) -> None:
    style.start(figure)
    axes = style.add_axes(figure, MARGINS)
    validation, back = surface.validation, surface.scale.back
    scaled = surface.scaled_values + validation.errors
    measured, predicted = back(surface.scaled_values), back(scaled)
    shown = [*measured, *predicted[np.isfinite(predicted)]]
    heights = shown
    variance = surface.interpolator.leave_one_out().variance if len(measured) <= MOST_INTERVALS else None
    if variance is not None:
        low, high = (back(scaled + side * INTERVAL_DEVIATIONS * np.sqrt(variance)) for side in (-1, 1))
        axes.vlines(
            measured,
            low,
            high,
            color=style.SKY,
            linewidth=0.8,
            label=tr("{level:.0f} % interval", level=100 * INTERVAL),
        )
        heights = [*shown, *low, *high]
    ends = [min(shown), max(shown)]
    axes.plot(ends, ends, color=style.GREY, linewidth=0.8)
    dots = {"linestyle": "", "marker": "o", "markersize": 4}
    axes.plot(measured, predicted, color=style.BLUE, label=tr("Point"), **dots)
    if outlying := list(validation.outlying):
        axes.plot(measured[outlying], predicted[outlying], color=style.VERMILION, label=tr("Outlying point"), **dots)
    names = surface.survey.place_names
    for index in outlying if len(outlying) <= MOST_NAMES else ():
        _annotate(axes, style.literal(names[index]), (measured[index], predicted[index]), style.VERMILION)
    if surface.scale is Scale.LOG and ends[1] > 3 * ends[0]:
        style.use_log_scale(axes, "x", shown)
        style.use_log_scale(axes, "y", heights)
    unit = f" ({quantity.unit})" if quantity.unit else ""
    axes.set(xlabel=tr("Measured") + unit, ylabel=tr("Predicted from the others") + unit)
    style.add_legend(axes, **LEGEND)


def _annotate(axes: Any, text: str, point: tuple[float, float], colour: str) -> None:
    where = {"textcoords": "offset points", "ha": "center"}  # untranslated
    axes.annotate(text, point, (0, 5), **where, fontsize=style.FONT - 1, color=colour)
