"""The growth of a settlement with time: s(t) = s(1 min)·t^n, with t in minutes. Briaud's rule."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...language import tr
from ...notice import Notice, WithNotices
from .case import FootingCase

MINUTES_PER_YEAR = 365.25 * 24 * 60
REACH = 2.0
"""In widths under the base: the tests that give the exponent."""
USUAL_EXPONENTS = (0.005, 0.08)


@dataclass(frozen=True)
class Creep(WithNotices):
    exponent: float
    is_measured: bool
    factor: float
    """The settlement at the end of the design life over that after one minute."""
    notices: tuple[Notice, ...]


def creep_over_life(profile: GroundProfile, case: FootingCase) -> Creep | None:
    """n is the engineer's, or else the mean of those measured within 2B under the base."""
    if case.life is None:
        return None
    exponent, notices = case.creep_exponent, []
    if exponent is None:
        top, base = case.footing.depth, case.footing.depth + REACH * case.footing.width
        values = [result.creep_exponent for result in profile.results]
        mean = profile.mean(values, top, base) if profile.layers(values) else None
        if mean is None or not mean.tested_share:
            raise CalculationError(
                tr("No long hold was measured under the footing, so the design life needs a creep exponent. Give one.")
            )
        exponent = max(0.0, mean.value)
        if mean.tested_share < 0.5:
            notices.append(
                Notice.note(
                    "creep_exponent_sparse",
                    "The creep exponent is measured on less than half of the ground under the footing.",
                )
            )
    least, most = USUAL_EXPONENTS
    if not least <= exponent <= most:
        notices.append(
            Notice.note(
                "creep_exponent_unusual",
                "The creep exponent, {n:.3f}, is outside the usual {least:g} to {most:g}.",
                n=exponent,
                least=least,
                most=most,
            )
        )
    factor = math.pow(case.life * MINUTES_PER_YEAR, exponent)
    return Creep(exponent, case.creep_exponent is None, factor, tuple(notices))
