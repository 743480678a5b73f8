"""The mean of a test's value between two depths of a boring."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import CalculationError
from ..ground.coverage import LOW_COVERAGE
from ..ground.old_warnings import depths_text, flag_warnings, gap_warnings, set_aside_doubts
from ..ground.profile import GroundProfile
from ..language import tr
from ..model.result_marks import is_lower_bound
from .parameters import Parameter

LEAST_COVERAGE = 1e-9


@dataclass(frozen=True)
class RangeMean:
    value: float | None
    coverage: float = 0.0
    """The share of the range that lies on tested ground."""
    is_lower_bound: bool = False
    is_in_doubt: bool = False
    """It rests on a flagged test or on ground with no value of its own, or a test was set aside there."""
    warnings: tuple[str, ...] = ()

    @property
    def has_low_coverage(self) -> bool:
        return self.coverage < LOW_COVERAGE


def range_mean(
    profile: GroundProfile, parameter: Parameter, values: Sequence[float | None], top: float, base: float
) -> RangeMean:
    """By thickness, and harmonic for a modulus. `values` has one for each test."""
    if not 0 <= top < base:
        raise CalculationError(
            tr("{top:g} to {base:g} m is not a range of depths. Give a base that is below the top.", top=top, base=base)
        )
    if parameter.is_modulus:
        values = [value if value and value > 0 else None for value in values]
    if all(value is None or result.is_rejected for value, result in zip(values, profile.results)):
        return RangeMean(None, warnings=(tr("No test has a usable value."),))
    mean = profile.mean(values, top, base, parameter.is_modulus)
    if mean.tested_share < LEAST_COVERAGE:
        return RangeMean(None, warnings=(tr("No test with a usable value lies in or next to this range of depths."),))
    bounds = [
        layer.test_depth
        for layer in mean.layers
        if layer.test_depth is not None and layer.result and is_lower_bound(layer.result, parameter.attribute)
    ]
    doubts = set_aside_doubts(profile, top, base)
    doubts += [*gap_warnings(profile, values, top, base), *flag_warnings(mean.layers, parameter.doubts)]
    warnings = [tr("A lower bound, as the value is at {depths}.", depths=depths_text(bounds))] * bool(bounds)
    if mean.tested_share < LOW_COVERAGE:
        warnings.append(tr("Only {share:.0f} % of the range lies on tested ground.", share=100 * mean.tested_share))
    return RangeMean(mean.value, mean.tested_share, bool(bounds), bool(doubts), (*warnings, *doubts))
