"""One step of a test."""

from __future__ import annotations

from typing import NamedTuple


class Point(NamedTuple):
    step: int
    pressure: float
    volume: float
    creep: float | None = None
    """V60 − V30."""
    history: tuple[tuple[float, float], ...] = ()
    """In a timed hold, each time (s) with the volume gained since this point's own."""
