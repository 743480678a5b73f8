"""The embedment that a wall is given when the engineer asks for the required one."""

from __future__ import annotations

import math

from ...ground.profile import GroundProfile
from .method import wall_layers
from .stability import falling_stage, least_embedment
from .wall import Wall

LEAST_SIZED = 1.0
"""No wall is given a shorter embedment (m), whatever its anchors or its ground's cohesion would allow."""


def rounded_up(embedment: float) -> float:
    """To a centimetre."""
    return math.ceil(100 * embedment) / 100


def sized_embedment(profile: GroundProfile, wall: Wall) -> float | None:
    """The required embedment (m), or None if none is enough.

    The search comes up from the deepest toe, so as to pass over a short toe that stands where a longer one falls.
    """
    layers = wall_layers(profile, wall, wall.height + wall.deepest_embedment)
    for start in (wall.deepest_embedment, LEAST_SIZED):
        required = least_embedment(profile, wall, layers, start, True).embedment
        if required is not None:
            embedment = max(LEAST_SIZED, rounded_up(required))
            if falling_stage(profile, wall, layers, embedment, True) is None:
                return embedment
    return None
