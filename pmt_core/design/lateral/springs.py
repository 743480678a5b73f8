"""Springs whose force is a broken line of their deflection."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model import Array


class Springs:
    """A row of `y` (m, never decreasing) and of `p` gives the corners of one spring. Beyond them it is flat.

    `p` resists a positive deflection, and is zero at rest. Unloading retraces the curve.
    """

    def __init__(self, y: Array, p: Array) -> None:
        self.y, self.p = y, p
        runs = np.diff(y)
        self._slopes = np.zeros((len(y), y.shape[1] + 1))
        np.divide(np.diff(p), runs, out=self._slopes[:, 1:-1], where=runs > 0)
        # Each segment is measured from its end nearer to rest, so that a far corner costs no digits.
        before, after = np.r_[0, : y.shape[1]], np.r_[: y.shape[1], -1]
        is_negative = y[:, after] <= 0
        self._intercepts = np.where(
            is_negative, p[:, after] - self._slopes * y[:, after], p[:, before] - self._slopes * y[:, before]
        )
        self._offsets = np.arange(len(y)) * self._slopes.shape[1]

    @classmethod
    def symmetric(cls, y: Array, p: Array) -> Springs:
        """From the positive half of each curve, which starts at (0, 0)."""
        return cls(np.hstack([-y[:, :0:-1], y[:, 1:]]), np.hstack([-p[:, :0:-1], p[:, 1:]]))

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
    def softens(self) -> bool:
        return bool((self._slopes < 0).any())

    @property
    def steepest(self) -> Array:
        return np.asarray(self._slopes.max(axis=1))

    def at(self, deflections: Array) -> tuple[Array, Array]:
        """The force of each spring, and its slope."""
        index = self._offsets + self._segments(deflections)
        slopes = self._slopes.take(index)
        return self._intercepts.take(index) + slopes * deflections, slopes

    def least_slopes(self, start: Array, end: Array) -> Array:
        """The least that each spring has between two deflections."""
        first, last = self._segments(np.minimum(start, end)), self._segments(np.maximum(start, end))
        segments = np.arange(self._slopes.shape[1])
        is_crossed = (segments >= first[:, None]) & (segments <= last[:, None])
        return np.asarray(np.where(is_crossed, self._slopes, np.inf).min(axis=1))

    def _segments(self, deflections: Array) -> Array:
        return np.asarray((self.y <= deflections[:, None]).sum(axis=1))


def padded(table: Array, corners: int) -> Array:
    """With its last corner repeated."""
    return table[..., np.minimum(np.arange(corners), table.shape[-1] - 1)]
