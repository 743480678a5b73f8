"""Sliding on the base. The ground beside the footing is given no part in resisting it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from ....ground.slices import Slice
from ....ground.strength import menard_friction_angle, undrained_strength
from ....language import tr
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import footings as f
from ....verdict import Check
from ..case import FootingCase

SERVICE_FACTOR = 1.5
"""The rule is for factored loads. A horizontal load in service is multiplied by this, and the vertical one is kept."""
GREATEST_ANGLES = {
    Soil.CLAY: 20.0,
    Soil.SILT: 27.0,
    Soil.MARL: 25.0,
    Soil.CHALK: 30.0,
    Soil.SAND: 33.0,
    Soil.GRAVEL: 35.0,
    Soil.ROCK: 35.0,
}
"""Degrees. A high p_L* comes from density or cohesion, which a sheared surface loses, so a derived φ′ stops here."""
STRENGTH_ERROR = 0.25
"""The share by which a derived tan φ′ or c_u may well be wrong."""


class SlidingRule(NamedTuple):
    safety: float
    smooth_share: float
    """δ_a/φ′ under a smooth base. Under one that is cast in place, it is 1."""
    greatest_share: float
    """The greatest H/V in undrained ground, since water or air can reach the base."""
    source: str


@dataclass(frozen=True)
class Sliding:
    """Forces in kN, or kN/m on a strip; kPa; m²; degrees."""

    rule: SlidingRule
    vertical: float
    uplift: float
    horizontal: float
    load_factor: float
    effective_area: float
    soil: Soil
    net_limit_pressure: float
    """These two are of the ground just under the base."""
    friction_angle: float
    interface_angle: float
    undrained_strength: float | None
    """None in frictional ground, unless it is given."""

    @property
    def demand(self) -> float:
        return self.load_factor * self.horizontal

    @property
    def drained(self) -> float:
        """V′·tan δ_a/γ_h. Friction comes from the effective load, and no cohesion is counted. NF P94-261."""
        return max(0.0, self.vertical - self.uplift) * math.tan(math.radians(self.interface_angle)) / self.rule.safety

    @property
    def undrained(self) -> float | None:
        """min(A′·c_u/γ_h, 0.4V). NF P94-261."""
        return None if self.undrained_strength is None else self.undrained_with(self.undrained_strength)

    @property
    def allowable(self) -> float:
        """The greatest horizontal load beside this vertical one, at the load's own limit state."""
        return min(check.limit for check in self.checks) / self.load_factor

    @property
    def checks(self) -> list[Check]:
        limits = ((tr("Sliding, drained"), self.drained), (tr("Sliding, undrained"), self.undrained))
        return [Check(title, f.SLIDING_LOAD, self.demand, limit) for title, limit in limits if limit is not None]

    def undrained_with(self, strength: float) -> float:
        return min(self.effective_area * strength / self.rule.safety, self.rule.greatest_share * self.vertical)


def sliding_on_base(
    case: FootingCase, rule: SlidingRule, base: Slice, vertical: float, uplift: float, inclination: float
) -> Sliding:
    """Under the whole vertical load (kN), at this inclination (degrees). `uplift` (kN) is the thrust of the water."""
    given, limit = case.interface, base.limit.value if base.limit else 0.0
    angle = given.friction_angle or derived_friction_angle(base.soil, limit)
    strength = given.undrained_strength or (undrained_strength(limit) if case.is_cohesive_on(base.soil) else None)
    return Sliding(
        rule=rule,
        vertical=vertical,
        uplift=uplift,
        horizontal=abs(case.loading.horizontal or vertical * math.tan(math.radians(inclination))),
        load_factor=1.0 if case.loading.limit_state.is_ultimate else SERVICE_FACTOR,
        effective_area=case.effective_area_share * case.footing.area,
        soil=base.soil,
        net_limit_pressure=limit,
        friction_angle=angle,
        interface_angle=angle * rule.smooth_share if given.is_smooth else angle,
        undrained_strength=strength,
    )


def derived_friction_angle(soil: Soil, net_limit: float) -> float:
    """φ′ (degrees) by Ménard's rule from p_L* (kPa), and no more than is usual on a sheared surface in this soil."""
    return min(max(0.0, menard_friction_angle(net_limit)), GREATEST_ANGLES[soil])


def sliding_notices(case: FootingCase, sliding: Sliding) -> list[Notice]:
    """A derived strength is a doubt where its likely error would turn the check."""
    notices, shares = [], (1 - STRENGTH_ERROR, 1 + STRENGTH_ERROR)
    if case.interface.friction_angle is None:
        low, high = (share * sliding.drained for share in shares)
        notice = Notice.note(
            "sliding_strength_derived",
            "Give the friction angle of the {soil}: sliding is checked with φ′ = {angle:.0f}°, from p_L*.",
            soil=sliding.soil,
            angle=sliding.friction_angle,
        )
        notices.append(notice.doubt_if(low < sliding.demand <= high))
    if case.interface.undrained_strength is None and sliding.undrained_strength is not None:
        low, high = (sliding.undrained_with(share * sliding.undrained_strength) for share in shares)
        notice = Notice.note(
            "sliding_strength_derived",
            "Give the undrained strength of the {soil}: sliding is checked with c_u = {strength:.0f} kPa, from the "
            "net limit pressure.",
            soil=sliding.soil,
            strength=sliding.undrained_strength,
        )
        notices.append(notice.doubt_if(low < sliding.demand <= high))
    return notices
