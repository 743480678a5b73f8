"""Where a founding level, given as an elevation, lies in a boring."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from ..language import marked
from ..notice import Notice

if TYPE_CHECKING:
    from ..ground.profile import GroundProfile

SAME_LEVEL = 0.001
"""In m. A raster rounds its levels."""
DEFINITION = marked(
    "Specific settlement is that of three strip footings, 1 m wide at 4.5 m centres, under 100 kPa (Ménard, D.60), "
    "founded {level}."
)


class Obstacle(Enum):
    NO_LEVEL = "no_level"
    NO_GROUND_LEVEL = "no_ground_level"
    ABOVE_GROUND = "above_ground"
    BELOW_TESTS = "below_tests"

    @property
    def notice(self) -> Notice:
        return {
            Obstacle.NO_LEVEL: Notice.note("no_founding_level", "The raster of founding levels has no value there."),
            Obstacle.NO_GROUND_LEVEL: Notice.note(
                "no_ground_level", "There is no ground level, so the founding depth is unknown."
            ),
            Obstacle.ABOVE_GROUND: Notice.note(
                "founded_above_ground", "The founding level is above the ground, on fill that was not tested."
            ),
            Obstacle.BELOW_TESTS: Notice.note(
                "founded_below_tests", "The founding level is below the last usable test."
            ),
        }[self]


@dataclass(frozen=True)
class Founding:
    depth: float | None
    """Negative above the ground."""
    level: float | None
    obstacle: Obstacle | None = None
    """Why nothing can be computed from this level."""


def founding_at_depth(profile: GroundProfile, depth: float) -> Founding:
    ground = profile.boring.ground_level
    return Founding(depth, None if ground is None else ground - depth)


def founding_at_level(profile: GroundProfile, level: float | None) -> Founding:
    ground = profile.boring.ground_level
    if level is None or not math.isfinite(level):
        return Founding(None, None, Obstacle.NO_LEVEL)
    if ground is None:
        return Founding(None, level, Obstacle.NO_GROUND_LEVEL)
    depth = ground - level
    if depth < -SAME_LEVEL:
        return Founding(depth, level, Obstacle.ABOVE_GROUND)
    tests = zip(profile.boring.tests, profile.results)
    last = max((test.depth for test, result in tests if result.modulus and not result.is_rejected), default=math.inf)
    return Founding(max(depth, 0.0), level, Obstacle.BELOW_TESTS if depth > last + SAME_LEVEL else None)
