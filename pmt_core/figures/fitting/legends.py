"""Legends that hide no reading, and that stay within their figure. Lengths are in inches."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.transforms import Bbox

LINE_HEIGHT, LETTER_WIDTH, KEY_WIDTH = 0.17, 0.062, 0.33
INSET, CLEARANCE = 0.055, 0.05
"""From the frame of the plot, and from a reading."""
MOST_HEADROOM = 0.55
"""The share of a plot's height that may be given up to its legend."""
READINGS = "readings"
"""The gid of a line whose readings are too many for markers."""
_PLACES = ((0, 1), (1, 0), (1, 1), (0, 0), (0.5, 1), (0.5, 0), (0, 0.5), (1, 0.5))
_FORMULA = re.compile(r"(?<!\\)\$[^$]+\$")


def columns_within(labels: Sequence[str], width: float, most: int = 99) -> int:
    """As many as the width holds. matplotlib fills them from the top down."""
    widths = [KEY_WIDTH + _width(_FORMULA.sub("ab", label)) for label in labels]
    fitting = (n for n in range(min(most, len(widths)), 1, -1) if sum(map(max, np.array_split(widths, n))) <= width)
    return next(fitting, 1)


def clear_of_readings(axes: Any) -> None:
    """Moves the legend to where it hides no marker. Failing that, the plot makes room above them, or does without it.

    The axes are linear, and rise upwards.
    """
    if (legend := axes.get_legend()) is None:
        return
    figure = axes.figure
    renderer = figure.canvas.get_renderer() if hasattr(figure.canvas, "get_renderer") else RendererAgg(1, 1, figure.dpi)
    room = axes.get_axes_locator()(axes, None).size * figure.get_size_inches()
    size, inset = legend.get_window_extent(renderer).size / figure.dpi / room, INSET / room
    marked = [
        line.get_xydata() for line in axes.lines if line.get_marker() not in ("", "None") or line.get_gid() == READINGS
    ]
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    points = (np.concatenate([np.empty((0, 2)), *marked]) - (left, bottom)) / (right - left, top - bottom)
    free = 1 - size - 2 * inset
    if (free < 0).any():
        legend.remove()
        return
    boxes = [Bbox.from_bounds(*(inset + free * place), *size) for place in _PLACES]
    reach = CLEARANCE / room
    beneath = [(points[:, 0] > box.x0 - reach[0]) & (points[:, 0] < box.x1 + reach[0]) for box in boxes]
    for box, is_beneath in zip(boxes, beneath):
        if not (is_beneath & (points[:, 1] > box.y0 - reach[1]) & (points[:, 1] < box.y1 + reach[1])).any():
            _put(legend, box)
            return
    highest, ceiling = points[beneath[0], 1].max(), boxes[0].y0 - reach[1]
    if ceiling < (1 - MOST_HEADROOM) * highest:
        legend.remove()
        return
    axes.set_ylim(bottom, bottom + (top - bottom) * highest / ceiling)
    _put(legend, boxes[0])


def _width(text: str) -> float:
    return LETTER_WIDTH * sum(1.2 if letter.isupper() or letter.isdigit() else 1 for letter in text)


def _put(legend: Any, box: Bbox) -> None:
    """The legend's `loc` is its upper left corner."""
    legend.borderaxespad = 0
    legend.set_bbox_to_anchor((box.x0, box.y1))
