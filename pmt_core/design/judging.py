"""What every design goes through, whether an algorithm or the API asks for it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from ..errors import arithmetic_guarded
from ..ground.profile import GroundProfile
from ..ground.weighing import Outcome, weighed
from ..notice import Notice
from ..quantities import Quantity
from ..verdict import Check, Checked, failure_notices, verdict_of

ResultT = TypeVar("ResultT", bound=Checked)


class _NoticesOf(Sequence[Notice]):
    """Asks a result for its notices only if they are read, which those on cautious ground seldom are."""

    def __init__(self, result: Checked) -> None:
        self._result = result

    def __getitem__(self, index: Any) -> Any:
        return self._result.notices[index]

    def __len__(self) -> int:
        return len(self._result.notices)


def judged(
    profile: GroundProfile,
    design: Callable[[GroundProfile], ResultT],
    headlines: Callable[[ResultT], Mapping[Quantity, float | None]],
) -> tuple[ResultT, tuple[Notice, ...]]:
    """The design on this ground, and its notices: the checks that fail, and its own, with their doubts weighed.

    Raises CalculationError where the ground does not allow the design, or the arithmetic fails.
    """

    def outcome_of(result: ResultT, checks: Sequence[Check]) -> Outcome:
        values = headlines(result)
        numbers = (*values.values(), *(value for check in checks for value in (check.demand, check.limit)))
        if any(value is not None and math.isnan(value) for value in numbers):
            raise FloatingPointError("NaN")
        return Outcome(values, verdict_of(checks), _NoticesOf(result))

    def calculate(ground: GroundProfile) -> Outcome:
        result = design(ground)
        return outcome_of(result, result.checks)

    with arithmetic_guarded():
        result = design(profile)
        checks = result.checks
        return result, (*weighed(profile, outcome_of(result, checks), calculate), *failure_notices(checks))
