"""A raft, or a building on footings so close that they act as one. D.60 §3.6, §4.4.1 and §4.6."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...errors import CalculationError
from ...language import tr
from ...profile import GroundProfile
from ...quantities import footings as f
from ...verdict import Check
from ..ground import Measure
from ..limits import require
from .bearing import Bearing, bearing_capacity
from .case import FootingCase, Loading
from .design import FootingDesign, design_footing
from .footing import Footing
from .thin_layer import ThinLayer, firm_depth, thin_layer

WIDEST_STRIP = 10
GREATEST_PRESSURE = 1e5  # kPa


@dataclass(frozen=True)
class Group:
    """One of the footings, in m, and the gross pressure (kPa) under it."""

    width: float
    length: float
    pressure: float


@dataclass(frozen=True)
class RaftCase:
    """`plan` is the raft, or the outline of the group, with no load. Pressures are gross, in kPa, and in service."""

    plan: FootingCase
    pressure: float
    edge_pressure: float | None = None
    firm_depth: float | None = None
    group: Group | None = None

    def __post_init__(self) -> None:
        require(f.RAFT_PRESSURE, self.pressure, 0.01, GREATEST_PRESSURE)
        require(f.EDGE_PRESSURE, self.edge_pressure, 0.01, GREATEST_PRESSURE, optional=True)
        require(f.FIRM_DEPTH, self.firm_depth, 0, optional=True)
        if self.group:
            require(f.GROUP_WIDTH, self.group.width, 0.01, self.plan.footing.width)
            require(f.GROUP_PRESSURE, self.group.pressure, self.pressure, GREATEST_PRESSURE)
            Footing(self.group.width, self.group.length)


@dataclass(frozen=True)
class RaftDesign:
    """Pressures in kPa and settlements in m."""

    case: RaftCase
    whole: FootingDesign
    """As one wide footing."""
    thin: ThinLayer | None
    strips: tuple[tuple[float, Bearing], ...]
    """By width."""
    member: FootingDesign | None
    """One footing of a group, under its whole pressure."""
    warnings: tuple[str, ...]

    @property
    def local_pressure(self) -> float | None:
        """What a footing of the group adds to the mean net pressure."""
        if self.member is None or self.member.net_pressure is None or self.whole.net_pressure is None:
            return None
        return max(0.0, self.member.net_pressure - self.whole.net_pressure)

    @property
    def local_settlement(self) -> float | None:
        if self.member is None or self.member.response is None or self.local_pressure is None:
            return None
        return self.member.response.first_loading * self.local_pressure

    @property
    def settlement(self) -> float | None:
        """The greater of the wide footing's and the thin layer's, and then the further settlement of one footing."""
        general = [self.whole.settlement, self.thin.settlement if self.thin else 0.0]
        local = self.local_settlement if self.member else 0.0
        if local is None or None in general:
            return None
        return max(one or 0.0 for one in general) + local

    @property
    def subgrade_modulus(self) -> float | None:
        """The net pressure over the settlement (kPa/m). A group has none."""
        return (
            self.whole.net_pressure / self.settlement
            if self.whole.net_pressure and self.settlement and not self.member
            else None
        )

    @property
    def edge_width(self) -> float | None:
        return min(self.strips, key=lambda strip: strip[1].allowable)[0] if self.strips else None

    @property
    def edge_allowable(self) -> float | None:
        return min((bearing.allowable for _, bearing in self.strips), default=None)

    @property
    def is_in_doubt(self) -> bool:
        return any(one.is_in_doubt for one in (self.whole, self.member) if one)

    @property
    def checks(self) -> tuple[Check, ...]:
        case, checks = self.case, []
        for title, design in (
            (tr("Bearing capacity"), self.whole),
            (tr("Bearing capacity of one footing"), self.member),
        ):
            if design and design.bearing and design.applied_pressure:
                checks.append(Check(title, f.APPLIED_PRESSURE, design.applied_pressure, design.bearing.allowable))
        if self.edge_allowable is not None:
            pressure = case.edge_pressure or case.pressure
            checks.append(Check(tr("Edge strips"), f.APPLIED_PRESSURE, pressure, self.edge_allowable))
        if self.thin and self.thin.settlement is None:
            ultimate = self.thin.net_pressure * (self.thin.safety or 0.0)
            checks.append(
                Check(tr("Failure of the soft layer"), f.NET_PRESSURE, self.thin.net_pressure, ultimate * (1 - 1e-9))
            )
        if case.plan.settlement_limit is not None and self.settlement is not None:
            checks.append(Check(f.SETTLEMENT.label, f.SETTLEMENT, self.settlement, case.plan.settlement_limit))
        return tuple(checks)


def design_raft(profile: GroundProfile, case: RaftCase) -> RaftDesign:
    if not (Measure.LIMIT.layers(profile) and Measure.MODULUS.layers(profile)):
        raise CalculationError(tr("A raft needs both moduli and limit pressures, and this boring lacks one of them."))
    plan = replace(case.plan.placed_on(profile), settlement_limit=None)
    outline, overburden, group = plan.footing, plan.overburden(profile), case.group
    # Between the footings of a group the ground stays, so only their share of it is taken off the mean pressure.
    kept = overburden * (1 - case.pressure / group.pressure) if group else 0.0
    whole = design_footing(profile, _under(plan, outline, case.pressure + kept), is_raft=True)
    member = None
    if group:
        member = design_footing(
            profile, _under(plan, Footing(group.width, group.length, outline.depth), group.pressure)
        )
    strips = () if group else tuple(_edge_strips(profile, plan))
    thin, warnings = _thin_layer(profile, case, whole)
    if any(bearing.allowable < (case.edge_pressure or case.pressure) for _, bearing in strips):
        warnings.append(tr("An edge strip is overloaded. Stiffen the raft there, so that it carries load inward."))
    warnings += [*whole.warnings, *(member.warnings if member else ())]
    return RaftDesign(case, whole, thin, strips, member, tuple(dict.fromkeys(warnings)))


def _under(plan: FootingCase, footing: Footing, pressure: float) -> FootingCase:
    return replace(plan, footing=footing, loading=Loading(pressure * footing.area))


def _edge_strips(profile: GroundProfile, plan: FootingCase) -> list[tuple[float, Bearing]]:
    """Imaginary strips 1, 2, 3 m wide and so on, along the edge and up to the middle. D.60 §3.6.2."""
    outline = plan.footing
    widths = map(float, range(1, min(WIDEST_STRIP, math.floor(outline.width / 2)) + 1))
    return [
        (width, bearing_capacity(profile, replace(plan, footing=Footing(width, depth=outline.depth))))
        for width in widths
    ]


def _thin_layer(profile: GroundProfile, case: RaftCase, whole: FootingDesign) -> tuple[ThinLayer | None, list[str]]:
    outline, warnings = whole.case.footing, []
    base = firm_depth(profile, outline) if case.firm_depth is None else case.firm_depth
    if base is None or whole.applied_pressure is None or base <= outline.depth:
        return None, [tr("The firm ground is at or above the base, so there is no soft layer.")] * (base is not None)
    net_pressure = max(0.0, whole.applied_pressure - whole.overburden)
    thin = thin_layer(profile, outline, base, net_pressure, whole.case.alpha)
    if base - outline.depth > outline.width / 2:
        warnings.append(tr("The soft layer is thicker than half the width, which is beyond the rule for thin layers."))
    if thin.settlement is None:
        warnings.append(tr("The pressure exceeds the ultimate capacity of the soft layer, so there is no settlement."))
    elif thin.safety is not None and thin.safety < 3:
        warnings.append(tr("The soft layer has a safety of only {safety:.2f}, under the usual 3.", safety=thin.safety))
    if whole.case.surroundings.floor:
        warnings.append(tr("The thin soft layer is taken to be on first loading, despite the excavation."))
    return thin, warnings
