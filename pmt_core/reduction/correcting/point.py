"""One step of a test."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import repeat
from typing import Any, NamedTuple


class Point(NamedTuple):
    step: int
    pressure: float
    volume: float
    creep: float | None = None
    """V60 − V30."""
    history: tuple[tuple[float, float], ...] = ()
    """In a timed hold, each time (s) with the volume gained since this point's own."""


def points_of(*columns: Iterable[Any]) -> list[Point]:
    """From a column for each field of `Point`. It is three times as quick as making them one by one."""
    return list(map(tuple.__new__, repeat(Point), zip(*columns)))
