"""Springs whose force is a broken line of their deflection."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model.site import Array


class Springs:
    """A row of `y` (m, never decreasing) and of `p` gives the corners of one spring. Beyond them it is flat.

    `p` resists a positive deflection, and is zero at rest unless the spring has slipped. Unloading retraces the curve.
    """

    def __init__(self, y: Array, p: Array) -> None:
        self.y, self.p = y, p
        # A row for each corner, and for each segment with the two flat ends: NumPy is quickest along long rows.
        self._corners, forces = y.T.copy(), p.T.copy()
        runs = self._corners[1:] - self._corners[:-1]
        self._slopes = np.zeros((len(runs) + 2, len(y)))
        np.divide(forces[1:] - forces[:-1], runs, out=self._slopes[1:-1], where=runs > 0)
        self._intercepts = np.vstack([forces[:1], forces - self._slopes[1:] * self._corners])
        self._columns = np.arange(len(y))
        self.softens = bool(self._slopes.min() < 0)

    @classmethod
    def symmetric(cls, y: Array, p: Array) -> Springs:
        """From the positive half of each curve, which starts at (0, 0)."""
        return cls(np.hstack([-y[:, :0:-1], y]), np.hstack([-p[:, :0:-1], p]))

    @classmethod
    def joined(cls, groups: Sequence[Springs]) -> Springs:
        if len(groups) == 1:
            return groups[0]
        corners = max(group.y.shape[1] for group in groups)
        return cls(
            np.vstack([padded(group.y, corners) for group in groups]),
            np.vstack([padded(group.p, corners) for group in groups]),
        )

    @property
    def steepest(self) -> Array:
        return np.asarray(self._slopes.max(axis=0))

    def at(self, deflections: Array) -> tuple[Array, Array]:
        """The force of each spring, and its slope."""
        index = self._segments(deflections) * len(self._columns) + self._columns
        slopes = self._slopes.take(index)
        return self._intercepts.take(index) + slopes * deflections, slopes

    def least_slopes(self, start: Array, end: Array) -> Array:
        """The least slope that each spring has between two deflections."""
        first, last = self._segments(np.minimum(start, end)), self._segments(np.maximum(start, end))
        segments = np.arange(len(self._slopes))[:, None]
        return np.asarray(np.where((segments >= first) & (segments <= last), self._slopes, np.inf).min(axis=0))

    def _segments(self, deflections: Array) -> Array:
        return np.asarray((self._corners <= deflections).sum(axis=0, dtype=np.int16), dtype=np.intp)


def padded(table: Array, corners: int) -> Array:
    """The table, widened to this many corners by repeating its last one."""
    return table[..., np.minimum(np.arange(corners), table.shape[-1] - 1)]
