"""The doubt about the ground that a pile and a wall share."""

from __future__ import annotations

import math
from collections.abc import Iterable

from ...ground.coverage import LOW_COVERAGE
from ...ground.old_warnings import support
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr

LEAST_GOVERNING = 2.0
"""The ground that governs is at least this thick (m)."""


def governing_doubts(profile: GroundProfile, measures: Iterable[Measure], top: float, base: float) -> list[str]:
    """Good tests deep down say nothing of the upper ground, which takes most of a lateral load."""
    supports = [support(profile, measure, top, base) for measure in measures]
    if (coverage := min((one.coverage for one in supports), default=1.0)) < LOW_COVERAGE:
        return [
            tr(
                "The ground from {top:.3g} to {base:.3g} m governs the deflection, and only {share:.0f} % of it is "
                "tested.",
                top=top,
                base=base,
                share=math.floor(100 * coverage),
            )
        ]
    if any(one.is_in_doubt for one in supports):
        return [
            tr(
                "The ground from {top:.3g} to {base:.3g} m governs the deflection, and its values are in doubt.",
                top=top,
                base=base,
            )
        ]
    return []
