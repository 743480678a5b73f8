"""A raft, or a building on footings so close that they act as one. D.60 §3.6, §4.4.1 and §4.6."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr
from ...notice import Notice, WithNotices, distinct
from ...quantities import footings as f
from ...verdict import Check
from ..classes import SURFACE_FACTOR
from ..limit_state import LimitState
from ..limits import require
from .bearing import bearing_capacity
from .case import FootingCase, Loading
from .design import FootingDesign, design_footing
from .footing import GREATEST_SIZE, Footing
from .limit_pressure import mean_limit_pressure
from .method import Bearing, method_of
from .settlement import WORKING_SAFETY
from .thin_layer import ThinLayer, firm_ground, least_limit_pressure, thin_sublayers

WIDEST_STRIP = 10
GREATEST_PRESSURE = 1e5  # kPa


@dataclass(frozen=True)
class Group:
    """One of the footings, in m, and the gross pressure (kPa) under it."""

    width: float
    length: float
    pressure: float

    def gap(self, mean_pressure: float) -> float:
        """The clear gap (m) between evenly spread footings that give this mean pressure."""
        spread = self.pressure / mean_pressure
        if math.isinf(self.length):
            return self.width * (spread - 1)
        middle = (self.width + self.length) / 2
        return math.sqrt(middle**2 + self.width * self.length * (spread - 1)) - middle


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
        require(f.FIRM_DEPTH, self.firm_depth, 0, GREATEST_SIZE, optional=True)
        if self.group and self.edge_pressure is not None:
            raise CalculationError(tr("Grouped footings have no edge strips. Leave the pressure at the edges empty."))
        if self.group:
            require(f.GROUP_WIDTH, self.group.width, 0.01, self.plan.footing.width)
            require(f.GROUP_PRESSURE, self.group.pressure, self.pressure, GREATEST_PRESSURE)
            Footing(self.group.width, self.group.length)


@dataclass(frozen=True)
class RaftDesign(WithNotices):
    """Pressures in kPa and settlements in m."""

    case: RaftCase
    whole: FootingDesign
    """The raft or the group, designed as one wide footing."""
    thin: ThinLayer | None
    strips: tuple[tuple[float, Bearing], ...]
    """The width of each edge strip, and its bearing capacity."""
    member: FootingDesign | None
    """One footing of a group, under its whole pressure."""
    notices: tuple[Notice, ...]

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
        """The wide footing's, raised towards the thin layer's, and then the further settlement of one footing."""
        general, local = self.whole.settlement, self.local_settlement if self.member else 0.0
        thin = self.thin.settlement if self.thin else 0.0
        if general is None or thin is None or local is None:
            return None
        return general + (self.thin.weight if self.thin else 0.0) * max(0.0, thin - general) + local

    @property
    def subgrade_modulus(self) -> float | None:
        """The net pressure over the settlement (kPa/m). A group has none."""
        if self.member or not self.whole.net_pressure or not self.settlement:
            return None
        return self.whole.net_pressure / self.settlement

    @property
    def edge_width(self) -> float | None:
        return min(self.strips, key=lambda strip: strip[1].allowable)[0] if self.strips else None

    @property
    def edge_allowable(self) -> float | None:
        return min((bearing.allowable for _, bearing in self.strips), default=None)

    @property
    def thin_allowable(self) -> float | None:
        """The net pressure allowed on the thin soft layer: 0.8·p_Le*/γ_R. FHWA §7.5."""
        safety = method_of(self.case.plan).safety_factors[LimitState.PERMANENT]
        return SURFACE_FACTOR * self.thin.limit_pressure.value / safety if self.thin else None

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
        if self.thin and (allowed := self.thin_allowable) is not None:
            checks.append(Check(tr("Net pressure on the soft layer"), f.NET_PRESSURE, self.thin.net_pressure, allowed))
        if case.plan.settlement_limit is not None and self.settlement is not None:
            checks.append(Check(f.SETTLEMENT.label, f.SETTLEMENT, self.settlement, case.plan.settlement_limit))
        is_tested = all(one.is_tested for one in (self.whole, self.member) if one)
        return tuple(check for check in checks if is_tested or not check.passes)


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
        close = replace(plan, surroundings=replace(plan.surroundings, gap=group.gap(case.pressure)))
        member = design_footing(
            profile, _under(close, Footing(group.width, group.length, outline.depth), group.pressure), is_raft=True
        )
    strips = () if group else tuple(_edge_strips(profile, plan))
    thin, notices = _thin_layer(profile, case, whole)
    if any(bearing.allowable < (case.edge_pressure or case.pressure) for _, bearing in strips):
        notices.append(
            Notice.note(
                "edge_strip_overloaded",
                "An edge strip is overloaded. Stiffen the raft there, so that it carries load inward.",
            )
        )
    return RaftDesign(
        case, whole, thin, strips, member, distinct(notices, whole.notices, member.notices if member else ())
    )


class _Settlement(float):
    """A settlement (m) as a value of a notice. It is worded with its unit when the notice is shown."""

    @property
    def label(self) -> str:
        return f.SETTLEMENT.text(self)


def _under(plan: FootingCase, footing: Footing, pressure: float) -> FootingCase:
    return replace(plan, footing=footing, loading=Loading(pressure * footing.area))


def _edge_strips(profile: GroundProfile, plan: FootingCase) -> list[tuple[float, Bearing]]:
    """Imaginary strips 1, 2, 3 m wide and so on, along the edge and up to the middle. D.60 §3.6.2."""
    outline = plan.footing
    widths = [*map(float, range(1, min(WIDEST_STRIP, math.floor(outline.width / 2)) + 1))] or [outline.width / 2]
    return [
        (width, bearing_capacity(profile, replace(plan, footing=Footing(width, depth=outline.depth))))
        for width in widths
    ]


def _thin_layer(profile: GroundProfile, case: RaftCase, whole: FootingDesign) -> tuple[ThinLayer | None, list[Notice]]:
    outline, notices = whole.case.footing, []
    base, weight = firm_ground(profile, outline) if case.firm_depth is None else (case.firm_depth, 1.0)
    if not weight or whole.applied_pressure is None:
        return None, []
    if base <= outline.depth + 1e-6:
        return None, [
            Notice.note("firm_ground_above_base", "The firm ground is at or above the base, so there is no soft layer.")
        ]
    net_pressure = max(0.0, whole.applied_pressure - whole.overburden)
    if case.firm_depth is None:
        limit_pressure = least_limit_pressure(profile, whole.case, base)
    else:
        limit_pressure = mean_limit_pressure(profile, outline.depth, base, whole.case.surroundings)
    thin = ThinLayer(
        weight, limit_pressure, net_pressure, thin_sublayers(profile, outline, base, net_pressure, whole.case.alpha)
    )
    if weight < 1 and thin.settlement is not None and thin.settlement > (whole.settlement or 0.0):
        notices.append(
            Notice.note(
                "nearly_thin_soft_layer",
                "The ground above {depth:.3g} m is nearly a thin soft layer, and counts as one in part. In full it "
                "would settle {settlement}.",
                depth=base,
                settlement=_Settlement(thin.settlement),
            )
        )
    if weight == 1 and base - outline.depth > outline.width / 2:
        notices.append(
            Notice.note(
                "soft_layer_too_thick",
                "The soft layer is thicker than half the width, which is beyond the rule for thin layers.",
            )
        )
    if thin.settlement is None:
        notices.append(
            Notice.note(
                "soft_layer_fails",
                "The pressure exceeds the ultimate capacity of the soft layer, so there is no settlement.",
            )
        )
    elif thin.safety is not None and thin.safety < WORKING_SAFETY:
        notices.append(
            Notice.note(
                "soft_layer_low_safety",
                "The soft layer has a safety of only {safety:.2f}, under the usual 3.",
                safety=thin.safety,
            )
        )
    if whole.case.surroundings.floor:
        notices.append(
            Notice.note(
                "soft_layer_reloading_left_out",
                "The thin soft layer is taken to be on first loading, despite the excavation.",
            )
        )
    return thin, notices
