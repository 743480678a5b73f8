"""Which supports are next to each other, whether they stand on a grid, at random or on one line."""

from __future__ import annotations

import math

import numpy as np

from ...progress import SILENT, Progress
from ..geostatistics.survey import COINCIDENT
from .positions import Array, Mask

WIDEST_ANGLE = math.radians(100)
"""Over a right angle, so that the diagonals of a bay count however it is rounded."""


def neighbour_pairs(positions: Array, progress: Progress = SILENT) -> list[tuple[int, int]]:
    """Pairs with no third point between them: none from which they are seen more than 100° apart.

    Coincident points are no pair, and do not stand between others.
    """
    pairs = []
    for first in progress.over(range(len(positions))):
        offsets = positions - positions[first]
        distances = np.linalg.norm(offsets, axis=1)
        waiting = distances > COINCIDENT
        while waiting.any():
            second = int(np.where(waiting, distances, np.inf).argmin())
            onward = positions - positions[second]
            if first < second and not _is_wide(offsets, onward).any():
                pairs.append((first, second))
            waiting &= ~_is_wide(-offsets[second], onward)
            waiting[second] = False
    return pairs


def _is_wide(one: Array, other: Array) -> Mask:
    """Whether each pair of vectors opens by more than the widest angle."""
    lengths, other_lengths = np.linalg.norm(one, axis=-1), np.linalg.norm(other, axis=-1)
    is_wide = (one * other).sum(axis=-1) < math.cos(WIDEST_ANGLE) * lengths * other_lengths
    return is_wide & (np.minimum(lengths, other_lengths) > COINCIDENT)
