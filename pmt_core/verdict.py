"""A demand set against its limit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .language import marked
from .model.enumerations import Term
from .quantities import Quantity


class Verdict(Term):
    PASS = marked("pass")
    FAIL = marked("fail")
    NOT_ASSESSED = marked("not assessed")


@dataclass(frozen=True)
class Check:
    """It passes if `demand` is no more than `limit`. Both are in the core's unit for `quantity`."""

    title: str
    quantity: Quantity
    demand: float
    limit: float

    @property
    def passes(self) -> bool:
        return self.demand <= self.limit

    @property
    def utilisation(self) -> float:
        if self.limit > 0:
            return max(0.0, self.demand) / self.limit
        return 0.0 if self.passes else math.inf


def verdict_of(checks: Sequence[Check]) -> Verdict:
    if not checks:
        return Verdict.NOT_ASSESSED
    return Verdict.PASS if all(check.passes for check in checks) else Verdict.FAIL
