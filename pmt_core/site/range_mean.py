"""The mean of a test's value between two depths of a boring."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import CalculationError
from ..ground.coverage import ParameterValues, coverage_of, is_low
from ..ground.profile import GroundProfile
from ..language import tr
from ..notice import Notice, WithNotices
from .parameters import Parameter

LEAST_COVERAGE = 1e-9


@dataclass(frozen=True)
class RangeMean(WithNotices):
    value: float | None
    coverage: float = 0.0
    """The share of the range that lies on tested ground."""
    is_lower_bound: bool = False
    notices: tuple[Notice, ...] = ()

    @property
    def has_low_coverage(self) -> bool:
        return is_low(self.coverage)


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
        return RangeMean(None, notices=(Notice.note("no_usable_value", "No test has a usable value."),))
    mean = profile.mean(values, top, base, parameter.is_modulus)
    if mean.tested_share < LEAST_COVERAGE:
        return RangeMean(
            None,
            notices=(
                Notice.note("no_test_in_range", "No test with a usable value lies in or next to this range of depths."),
            ),
        )
    own = ParameterValues(values, parameter.attribute, parameter.doubts, parameter.quantity.symbol)
    is_bound = any(own.is_bound(layer.result) for layer in mean.layers)
    return RangeMean(mean.value, mean.tested_share, is_bound, coverage_of(profile, own, top, base).notices)
