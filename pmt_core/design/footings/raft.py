"""A raft, or a building on footings so close that they act as one. D.60 §3.6, §4.4.1 and §4.6."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr
from ...notice import Amount, Notice, WithNotices, distinct, phrase
from ...quantities import footings as f
from ...verdict import Check
from ..limits import require
from .bearing import bearing_capacity
from .case import AddedSettlement, FootingCase, Loading
from .design import FootingDesign, design_footing
from .footing import GREATEST_SIZE, Footing
from .method import Bearing
from .other_rules import rule_notices
from .thin_layer import ThinLayer

WIDEST_STRIP = 10
GREATEST_PRESSURE = 1e5  # kPa
SIZE_TOLERANCE = 0.1
"""A side may differ from the footprint's by this share."""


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
        modulus = self.member.subgrade_modulus
        return None if modulus is None else self.member.response.basic.embedment_factor * self.local_pressure / modulus

    @property
    def thin(self) -> ThinLayer | None:
        return self.whole.thin

    @property
    def settlement(self) -> float | None:
        """The wide footing's, and then the further settlement of one footing."""
        whole, local = self.whole.settlement, self.local_settlement if self.member else 0.0
        return None if whole is None or local is None else whole + local

    @property
    def neighbours(self) -> AddedSettlement | None:
        return self.whole.neighbours

    @property
    def whole_settlement(self) -> float | None:
        """With what the other loads add."""
        return self.whole.with_neighbours(self.settlement)

    @property
    def subgrade_modulus(self) -> float | None:
        """That of the wide footing (kPa/m). A group has none."""
        return None if self.member or not self.settlement else self.whole.subgrade_modulus

    @property
    def edge_width(self) -> float | None:
        return min(self.strips, key=lambda strip: strip[1].allowable)[0] if self.strips else None

    @property
    def edge_allowable(self) -> float | None:
        return min((bearing.allowable for _, bearing in self.strips), default=None)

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
        if self.whole.thin_check:
            checks.append(self.whole.thin_check)
        if case.plan.settlement_limit is not None and self.whole_settlement is not None:
            checks.append(Check(f.SETTLEMENT.label, f.SETTLEMENT, self.whole_settlement, case.plan.settlement_limit))
        checks += self.whole.failures_under_others
        is_tested = all(one.is_tested for one in (self.whole, self.member) if one)
        return tuple(check for check in checks if is_tested or not check.passes)


def design_raft(profile: GroundProfile, case: RaftCase) -> RaftDesign:
    if not (Measure.LIMIT.layers(profile) and Measure.MODULUS.layers(profile)):
        raise CalculationError(tr("A raft needs both moduli and limit pressures, and this boring lacks one of them."))
    plan = replace(case.plan.placed_on(profile), settlement_limit=None)
    outline, overburden, group = plan.footing, plan.overburden(profile), case.group
    # Between the footings of a group the ground stays, so only their share of it is taken off the mean pressure.
    kept = overburden * (1 - case.pressure / group.pressure) if group else 0.0
    greatest = max(case.pressure, case.edge_pressure or 0.0) - overburden
    whole = design_footing(profile, _under(plan, outline, case.pressure + kept), True, case.firm_depth, greatest)
    member = None
    if group:
        close = replace(plan, surroundings=replace(plan.surroundings, gap=group.gap(case.pressure)), neighbours=None)
        member = design_footing(
            profile, _under(close, Footing(group.width, group.length, outline.depth), group.pressure), is_raft=True
        )
    strips = () if group else tuple(_edge_strips(profile, plan))
    notices = []
    if case.firm_depth is not None and whole.response and not whole.response.thin_layers:
        notices.append(
            Notice.note("firm_ground_above_base", "The firm ground is at or above the base, so there is no soft layer.")
        )
    if any(bearing.allowable < (case.edge_pressure or case.pressure) for _, bearing in strips):
        notices.append(
            Notice.note(
                "edge_strip_overloaded",
                "An edge strip is overloaded. Stiffen the raft there, so that it carries load inward.",
            )
        )
    of_member = [_of_member(one) for one in member.notices] if member else []
    raft = RaftDesign(case, whole, strips, member, distinct(notices, whole.notices, of_member))
    limit = case.plan.settlement_limit
    if limit is not None and whole.neighbours:
        beside = whole.neighbours.notices_beside(raft.settlement, limit)
        raft, limit = replace(raft, notices=distinct(raft.notices, beside)), limit - (whole.neighbours.value or 0.0)
    if limit is None or whole.response is None or not whole.net_pressure:
        return raft
    weighed = rule_notices(whole.response, whole.net_pressure, limit - (raft.local_settlement or 0.0))
    return replace(raft, notices=distinct(raft.notices, weighed))


def _of_member(notice: Notice) -> Notice:
    """A settlement of one footing must not be read as that of the whole group."""
    if not any(isinstance(value, Amount) for value in notice.values.values()):
        return notice
    return replace(notice, phrase=phrase("For one footing on its own: {warning}", warning=notice.phrase))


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


def footprint_notices(plan: Footing, width: float, length: float) -> list[Notice]:
    """A doubt if the raft's size is not that of the least rectangle (m) round its footprint. A strip has any length."""
    sides = [(plan.width, width), *([] if plan.is_strip else [(plan.length, length)])]
    if all(math.isclose(designed, drawn, rel_tol=SIZE_TOLERANCE) for designed, drawn in sides):
        return []
    return [
        Notice.doubt(
            "footprint_differs",
            "Take the size from the footprint, or correct it. The footprint is {length:.3g} × {width:.3g} m, and the "
            "raft is designed as {designed_length:.3g} × {designed_width:.3g} m.",
            length=length,
            width=width,
            designed_length=length if plan.is_strip else plan.length,
            designed_width=plan.width,
        )
    ]
