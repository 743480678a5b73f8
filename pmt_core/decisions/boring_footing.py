"""A building's or a support's footing at one boring. It settles as any footing does by Ménard's method."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

from ..design.footings.bearing import bearing_capacity
from ..design.footings.case import FootingCase
from ..design.footings.footing import Footing
from ..design.footings.other_rules import other_settlement, rule_notices
from ..design.footings.response import ground_response
from ..design.footings.settlement import (
    WORKING_SAFETY,
    failure_unchecked_doubt,
    near_failure_doubts,
    working_limit,
    yield_factor,
)
from ..errors import CalculationError
from ..ground.profile import GroundProfile
from ..ground.slices import Measure
from ..language import tr
from ..notice import Notice, Severity, distinct
from ..text import significant

METHOD = "menard"
LEAST_SAFETY = 1.1
"""β grows without limit at failure. Held at this safety, it is 7.3."""


def removed_stress(profile: GroundProfile, depth: float) -> float:
    """q0 (kPa). Water that stands on the ground is left out, as it is for any footing."""
    return profile.total_stress(depth) - profile.total_stress(0.0)


def net_pressure_on(profile: GroundProfile, footing: Footing, pressure: float) -> float:
    removed = removed_stress(profile, footing.depth)
    if not removed < pressure:
        raise CalculationError(
            tr(
                "The bearing pressure, {pressure:g} kPa, is no more than the weight of the ground removed, "
                "{removed} kPa. Check that it is in kPa.",
                pressure=pressure,
                removed=significant(removed),
            )
        )
    return pressure - removed


class BoringFooting:
    """Settlements in m, under net pressures in kPa."""

    def __init__(self, profile: GroundProfile, footing: Footing) -> None:
        self._profile, self._case = profile, FootingCase(footing, method=METHOD)
        self.response = ground_response(profile, self._case)

    @cached_property
    def working_limit(self) -> float | None:
        """The net pressure that keeps a safety of 3 against failure. None where no test has a limit pressure."""
        if not Measure.LIMIT.layers(self._profile):
            return None
        try:
            return bearing_capacity(self._profile, self._case).ultimate / WORKING_SAFETY
        except CalculationError:  # Peat and fill have no bearing factor, so the least of all stands in.
            return working_limit(self._profile, self._case.footing)

    def is_crushed(self, net_pressure: float) -> bool:
        """Whether a thin soft layer fails, so that the footing has no settlement."""
        return math.isinf(self.response.settlement(net_pressure))

    def settlement(self, net_pressure: float) -> float:
        """Where a thin layer fails, it is the value with no yielding: a distant boring must not void the others."""
        settlement = self.response.settlement(net_pressure)
        if math.isfinite(settlement):
            return settlement
        unyielding = tuple(replace(layer, limit_pressure=None) for layer in self.response.thin_layers)
        return replace(self.response, thin_layers=unyielding).settlement(net_pressure)


@dataclass(frozen=True)
class BoringSettlement:
    """That footing under one net pressure (kPa)."""

    footing: BoringFooting
    net_pressure: float

    @cached_property
    def value(self) -> float:
        return self.footing.settlement(self.net_pressure)

    @property
    def notices(self) -> tuple[Notice, ...]:
        return (*self.method_notices, *self.ground_notices)

    @property
    def method_notices(self) -> tuple[Notice, ...]:
        """Those on the formulas, whose effect `cautious` measures."""
        limit = self.footing.working_limit
        return distinct(() if limit is None else near_failure_doubts(self.net_pressure, limit), self._rule_notices)

    @property
    def ground_notices(self) -> tuple[Notice, ...]:
        unchecked = [failure_unchecked_doubt()] if self.footing.working_limit is None else []
        return distinct(unchecked, self.footing.response.notices)

    def cautious(self, with_notes: bool) -> float:
        """The greatest settlement (m) that a doubt on the formulas gives, or a note too. Near failure, it is β·s."""
        limit = self.footing.working_limit
        safeties = [math.inf if limit is None else WORKING_SAFETY * limit / self.net_pressure]
        others = [self.value]
        for notice in self._rule_notices:
            other, is_doubt = other_settlement(notice), notice.severity is Severity.DOUBT
            if other and (is_doubt or with_notes):
                others.append(other)
            elif is_doubt:  # It has no settlement of its own, since it says that a layer may fail.
                safeties.append(LEAST_SAFETY)
        return max(self.value * (yield_factor(max(min(safeties), LEAST_SAFETY)) or 1.0), *others)

    @cached_property
    def _rule_notices(self) -> list[Notice]:
        return rule_notices(self.footing.response, self.net_pressure)
