"""A demand set against its limit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from .language import marked
from .model.enumerations import Term
from .notice import Amount, Notice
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


class Checked(Protocol):
    """What the result of any design has."""

    @property
    def notices(self) -> Sequence[Notice]: ...

    @property
    def checks(self) -> Sequence[Check]: ...


def verdict_of(checks: Sequence[Check]) -> Verdict:
    if not checks:
        return Verdict.NOT_ASSESSED
    return Verdict.PASS if all(check.passes for check in checks) else Verdict.FAIL


def governing(checks: Sequence[Check]) -> list[Check]:
    """Every check that fails, worst first, or else the one that is nearest to its limit."""
    ranked = sorted(checks, key=lambda check: -check.utilisation)
    return [check for check in ranked if not check.passes] or ranked[:1]


def governing_titles(checks: Sequence[Check]) -> str | None:
    return "; ".join(dict.fromkeys(check.title for check in governing(checks))) or None


def greatest_utilisation(checks: Sequence[Check]) -> float | None:
    """None with no check, or where a demand meets no resistance at all."""
    greatest = max((check.utilisation for check in checks), default=math.inf)
    return greatest if math.isfinite(greatest) else None


def failure_notices(checks: Sequence[Check]) -> list[Notice]:
    return [_failure(check) for check in governing(checks) if not check.passes]


def _failure(check: Check) -> Notice:
    if not math.isfinite(check.utilisation):
        return Notice.note("check_failed", 'The check "{check}" fails.', check=check.title)
    return Notice.note(
        "check_failed",
        'The check "{check}" fails: {demand} against a limit of {limit}.',
        check=check.title,
        demand=Amount(check.quantity, check.demand),
        limit=Amount(check.quantity, check.limit),
    )
