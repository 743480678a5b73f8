"""Which of a test's flags the engineer has accepted."""

from __future__ import annotations

from ...model.flags import Flag
from ...model.result import Result
from ...model.site import PressuremeterTest


def accepted_flags(test: PressuremeterTest, result: Result) -> frozenset[Flag]:
    """An acceptance lapses when the values that were accepted change."""
    return test.picks.accepted if test.picks.accepted_values == values_text(result) else frozenset()


def values_text(result: Result) -> str:
    values = result.modulus or result.withheld_modulus, result.limit_pressure, result.creep_pressure
    return " ".join(f"{value or 0:.5g}" for value in values)
