"""The least width of a footing that carries a load and keeps its settlement within a limit."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr
from ...notice import Notice, WithNotices
from ...quantities import footings as f
from ...verdict import Check
from ..limits import require
from .bearing import bearing_capacity, bearing_checks, combined_cases
from .case import FootingCase, holds_load
from .design import FootingDesign, design_footing
from .footing import LEAST_WIDTH, Footing

MOST_WIDTHS = 2000
CHART_WIDTHS = 24
WIDER = (1.25, 1.5, 2.0)
"""Multiples of the width found, at which the footing is tried again."""


class GoverningCheck(Enum):
    """What makes the next width down fail. The values are those of an output's field."""

    BEARING = "bearing capacity"  # untranslated
    SETTLEMENT = "settlement"
    ECCENTRICITY = "eccentricity"
    LEAST_WIDTH = "least width"  # untranslated
    SLIDING = "sliding"

    @property
    def label(self) -> str:
        return {
            GoverningCheck.BEARING: tr("bearing capacity"),
            GoverningCheck.SETTLEMENT: tr("settlement"),
            GoverningCheck.ECCENTRICITY: tr("eccentricity"),
            GoverningCheck.LEAST_WIDTH: tr("least width"),
            GoverningCheck.SLIDING: tr("sliding"),
        }[self]


@dataclass(frozen=True)
class Widths:
    """In m."""

    least: float = 0.4
    greatest: float = 10.0
    step: float = 0.05

    def __post_init__(self) -> None:
        require(f.LEAST_WIDTH, self.least, LEAST_WIDTH, 200)
        require(f.GREATEST_WIDTH, self.greatest, self.least, 200)
        require(f.WIDTH_STEP, self.step, max(0.001, (self.greatest - self.least) / MOST_WIDTHS))

    def all(self) -> list[float]:
        count = math.floor((self.greatest - self.least) / self.step + 1e-9) + 1
        return [round(self.least + index * self.step, 9) for index in range(count)]


@dataclass(frozen=True)
class Sizing:
    """`case` gives the shape and L/B. Its own width is not used."""

    case: FootingCase
    widths: Widths = Widths()

    def __post_init__(self) -> None:
        if not combined_cases(self.case):
            require(f.LOAD, self.case.loading.vertical)

    def at(self, width: float) -> FootingCase | None:
        return at_width(self.case, width)


def at_width(case: FootingCase, width: float) -> FootingCase | None:
    """The case at this width (m) with the same L/B, or None if the load would fall outside the base."""
    model = case.footing
    footing = Footing(width, width * max(1.0, model.length / model.width), model.depth, model.is_circle)
    return replace(case, footing=footing) if holds_load(footing, case.loading) else None


@dataclass(frozen=True)
class SizedFooting(WithNotices):
    profile: GroundProfile = field(repr=False, compare=False)
    sizing: Sizing
    design: FootingDesign | None
    """None where no width passes."""
    failing: FootingDesign | None
    """The next width down, or the widest of all if none passes."""
    governed_by: GoverningCheck

    @cached_property
    def notices(self) -> tuple[Notice, ...]:  # type: ignore[override]
        greatest = self.sizing.widths.all()[-1]
        if self.design is None:
            notice = Notice.note("no_width_passes", "No width up to {width:g} m passes.", width=greatest)
            return (notice.doubt_if(self.failing is None), *(self.failing.notices if self.failing else ()))
        wider = _wider_footing_notices(self.profile, self.sizing, self.design.case.footing.width, greatest)
        return (*wider, *self.design.notices)

    @property
    def width(self) -> float | None:
        return self.design.case.footing.width if self.design else None

    @property
    def length(self) -> float | None:
        return self.design.case.footing.length if self.design and not self.design.case.footing.is_strip else None

    @property
    def shown(self) -> FootingDesign | None:
        return self.design or self.failing

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.shown.checks if self.shown else ()


def size_footing(profile: GroundProfile, sizing: Sizing) -> SizedFooting:
    """Every width is tried from the least up: a wider footing reaches deeper ground, and need not be safer."""
    sizing = replace(sizing, case=sizing.case.placed_on(profile))
    if sizing.case.settlement_limit is not None and not Measure.MODULUS.layers(profile):
        raise CalculationError(tr("No test has a usable modulus, so the settlement limit cannot be checked."))
    widths = sizing.widths.all()
    found = next(((index, one) for index, b in enumerate(widths) if (one := _passing(profile, sizing.at(b)))), None)
    index, design = found or (len(widths), None)
    narrower = sizing.at(widths[index - 1]) if index else None
    failing = design_footing(profile, narrower) if narrower else None
    return SizedFooting(profile, sizing, design, failing, _governing_check(index, failing))


def _wider_footing_notices(profile: GroundProfile, sizing: Sizing, found: float, greatest: float) -> list[Notice]:
    for width in (found * multiple for multiple in WIDER):
        if width <= greatest and (case := sizing.at(width)) and not _passing(profile, case):
            sliding = bearing_capacity(profile, (combined_cases(case) or [case])[0]).sliding
            if sliding and sliding.uplift and sliding.demand > sliding.drained:
                return [
                    Notice.note(
                        "wider_footing_fails",
                        "A wider footing, of {width:.3g} m, slides: the water lifts more of its load.",
                        width=width,
                    )
                ]
            return [
                Notice.note(
                    "wider_footing_fails",
                    "A wider footing, of {width:.3g} m, fails: it loads weaker ground below.",
                    width=width,
                )
            ]
    return []


def pressure_chart(profile: GroundProfile, sized: SizedFooting) -> list[FootingDesign]:
    """Designs from the least width to about three times that found, for the chart of allowable pressure."""
    widths = sized.sizing.widths
    reach = min(widths.greatest, max(3.0, 3 * (sized.width or widths.greatest)))
    tried = [width for width in widths.all() if width <= reach + 1e-6]
    shown = {*tried[:: math.ceil(len(tried) / CHART_WIDTHS)], tried[-1], sized.width or tried[-1]}
    cases = (sized.sizing.at(width) for width in sorted(shown))
    return [design_footing(profile, case) for case in cases if case]


def _passing(profile: GroundProfile, case: FootingCase | None) -> FootingDesign | None:
    if case is None:
        return None
    for loaded in reversed(combined_cases(case) or [case]):
        if not all(check.passes for check in bearing_checks(loaded, bearing_capacity(profile, loaded))):
            return None
    design = design_footing(profile, case)
    has_settlement = case.settlement_limit is None or design.whole_settlement is not None
    return design if has_settlement and all(check.passes for check in design.made_checks) else None


def _governing_check(index: int, failing: FootingDesign | None) -> GoverningCheck:
    if failing is None:
        return GoverningCheck.ECCENTRICITY if index else GoverningCheck.LEAST_WIDTH
    worst = max(failing.checks, key=lambda check: check.utilisation, default=None)
    by_quantity = {
        f.SETTLEMENT: GoverningCheck.SETTLEMENT,
        f.LOAD_OFFSET: GoverningCheck.ECCENTRICITY,
        f.SLIDING_LOAD: GoverningCheck.SLIDING,
    }
    return by_quantity.get(worst.quantity, GoverningCheck.BEARING) if worst else GoverningCheck.BEARING
