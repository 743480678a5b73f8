"""The range of an axis, which several panels may share."""

from __future__ import annotations

from typing import Any

import numpy as np

MARGIN = 0.05
"""The share of the values' range that is left free at each end."""


class Scale:
    def __init__(self) -> None:
        self.margin = MARGIN
        self.most_intervals = 9
        """Between its ticks. With none, there are no ticks."""
        self.is_log = False
        """Its ends must then be fixed."""
        self._values: list[Any] = []
        self._fixed: tuple[float, float] | None = None

    def include(self, values: Any) -> None:
        self._values.append(values)

    def linear(self, values: Any) -> Any:
        return np.log10(values) if self.is_log else np.asarray(values)

    @property
    def ends(self) -> tuple[float, float]:
        """At the left and the right, or at the bottom and the top. Until they are fixed, they follow the values."""
        if self._fixed:
            return self._fixed
        values = np.concatenate([[], *self._values])
        values = values[np.isfinite(values)]
        if not len(values):
            return 0.0, 1.0
        low, high = _apart(float(values.min()), float(values.max()))
        return low - self.margin * (high - low), high + self.margin * (high - low)

    def fix(self, start: float | None, end: float | None) -> None:
        """An end that is None stays where it is."""
        if start is None or end is None:
            present = self.ends
            start, end = present[0] if start is None else start, present[1] if end is None else end
        if not np.isfinite([start, end]).all():
            raise ValueError((start, end))
        self._fixed = _apart(float(start), float(end))


def _apart(start: float, end: float) -> tuple[float, float]:
    size = max(abs(start), abs(end))
    if abs(end - start) > 1e-13 * size:
        return start, end
    return start - MARGIN * (size or 1), end + MARGIN * (size or 1)
