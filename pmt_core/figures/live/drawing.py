"""What is drawn of one design, as data."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..foundation import Sketch, Zone


class Curve(NamedTuple):
    """In the units that are shown. A curve of one point is a dot, and one with no label is not in the legend."""

    label: str
    x: Any
    y: Any
    colour: str
    dashes: str = "-"


class Chart(NamedTuple):
    x_label: str
    curves: Sequence[Curve]
    y_label: str | None = None
    """None makes it a chart against depth, beside the log."""
    top: float | None = None
    """The greatest y that must be in view, where the chart has a y of its own."""


class Drawing(NamedTuple):
    """Depths in m."""

    sketch: Sketch
    shallowest: float
    """A drag takes the base no higher."""
    zones: Sequence[Zone] = ()
    charts: Sequence[Chart] = ()
    excavation: float = 0.0
    """The depth that is dug in front of a wall."""
    anchors: Sequence[float] = ()
