"""One footing on one profile: its capacity, its settlement, and the checks on both."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property

from ...errors import CalculationError
from ...ground.coverage import withheld_notices
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr
from ...notice import Notice, WithNotices, distinct
from ...quantities import UTILISATION
from ...quantities import footings as f
from ...verdict import Check
from ..classes import SURFACE_FACTOR
from ..limit_state import LimitState
from .bearing import (
    CombinedBearing,
    bearing_capacity,
    bearing_checks,
    combined_bearings,
    combined_cases,
    ground_under_base,
    load_places,
)
from .case import AddedSettlement, FootingCase
from .creep import Creep, creep_over_life
from .method import Bearing, method_of
from .notices import bearing_notices, combination_notices, no_net_pressure_notice
from .other_rules import rule_notices
from .response import Response, ground_response
from .thin_layer import ThinLayer


@dataclass(frozen=True)
class FootingDesign(WithNotices):
    """Pressures in kPa and settlements in m. A value is None where the tests or the inputs do not give it."""

    profile: GroundProfile = field(repr=False, compare=False)
    case: FootingCase
    overburden: float
    bearing: Bearing | None
    response: Response | None
    creep: Creep | None
    applied_pressure: float | None
    net_pressure: float | None
    """The one that gives the settlement. With no load, it is the most that bearing capacity allows in service."""
    is_tested: bool
    """Some of the ground within 1.5B under the base has a limit pressure of its own."""
    load_notices: tuple[Notice, ...]
    """About `net_pressure`."""
    combined: tuple[CombinedBearing, ...] = ()
    """Where the load is given as actions. `case` and every other value are then those of the last combination."""
    neighbours: AddedSettlement | None = None
    """None where no other load is counted. `settlement` is always that under the footing's own load."""
    is_raft: bool = False
    raft_pressure: float | None = None

    @cached_property
    def notices(self) -> tuple[Notice, ...]:  # type: ignore[override]
        """They cost as much as the design, so one that is only tried, as on cautious ground, makes none."""
        return (*(() if self.is_raft else _thin_layer_doubts(self)), *distinct(_notices(self)))

    @property
    def bearing_pressure(self) -> float | None:
        """The gross pressure that bearing capacity allows.

        With actions, it is the pressure of this load when G and Q are raised together until a combination fails.
        """
        if not self.combined:
            return self.bearing.allowable if self.bearing else None
        multiple = min(one.load_multiple for one in self.combined)
        return self.case.pressure(multiple * self.combined[-1].combination.force, self.overburden)

    @property
    def governing_combination(self) -> str | None:
        """That of the check which is nearest to its limit. A settlement belongs to the last combination."""
        if not self.combined:
            return None
        worst = max(self.made_checks, key=lambda check: check.utilisation)
        return next((one for one in self.combined if worst in one.checks), self.combined[-1]).combination.label

    @property
    def service_pressure(self) -> float | None:
        """The gross pressure under the service load, where that load is given apart."""
        service = self.case.loading.service
        return None if service is None else self.case.pressure(service, self.overburden)

    @cached_property
    def settlement(self) -> float | None:
        if self.response is None or self.net_pressure is None:
            return None
        settlement = self.response.settlement(self.net_pressure)
        return None if math.isinf(settlement) else settlement

    def with_neighbours(self, own: float | None) -> float | None:
        """A settlement, plus what the other loads add."""
        added = self.neighbours.value if self.neighbours else 0.0
        return None if own is None or added is None else own + added

    @property
    def whole_settlement(self) -> float | None:
        return self.with_neighbours(self.settlement)

    @property
    def whole_life_settlement(self) -> float | None:
        whole = self.whole_settlement
        return None if self.creep is None or whole is None else self.creep.factor * whole

    @property
    def general_settlement(self) -> float | None:
        """That without the rule for a thin layer."""
        return None if self.response is None or self.net_pressure is None else self.response.general(self.net_pressure)

    @cached_property
    def thin(self) -> ThinLayer | None:
        """A load that has no settlement, since it is beyond the ultimate capacity, still bears on the layer."""
        pressure = self.net_pressure
        if pressure is None and (gross := self.service_pressure or self.applied_pressure) is not None:
            pressure = max(0.0, gross - self.overburden)
        return None if self.response is None or pressure is None else self.response.thin(pressure)

    @property
    def thin_allowable(self) -> float | None:
        """The net pressure allowed on the thin soft layer in service: 0.8·p_Le*/γ_R. FHWA §7.5."""
        if self.thin is None or self.thin.limit_pressure is None:
            return None
        safety = method_of(self.case).safety_factors[LimitState.PERMANENT]
        return SURFACE_FACTOR * self.thin.limit_pressure.value / safety

    @property
    def thin_check(self) -> Check | None:
        if self.thin is None or self.thin_allowable is None:
            return None
        return Check(tr("Net pressure on the soft layer"), f.NET_PRESSURE, self.thin.net_pressure, self.thin_allowable)

    @property
    def is_on_thin_layer(self) -> bool:
        """The footing is wide, and the layer is within the rule in every way, so its strength is checked too."""
        loading, thin = self.case.loading, self.thin
        is_in_service = bool(loading.service) or not loading.limit_state.is_ultimate
        return is_in_service and thin is not None and thin.weight == 1 and not thin.is_carried_forward

    @property
    def subgrade_modulus(self) -> float | None:
        return self.response.subgrade_modulus(self.net_pressure or 0.0) if self.response else None

    @property
    def machine_modulus(self) -> float | None:
        modulus = self.subgrade_modulus
        return modulus * self.response.machine_factor if self.response and modulus else None

    @property
    def life_settlement(self) -> float | None:
        return None if self.creep is None or self.settlement is None else self.creep.factor * self.settlement

    @property
    def spherical(self) -> float | None:
        return self._under_pressure(self.response.basic.spherical if self.response else None)

    @property
    def deviatoric(self) -> float | None:
        return self._under_pressure(self.response.basic.deviatoric if self.response else None)

    @property
    def basic_settlement(self) -> float | None:
        return self._under_pressure(self.response.basic.value if self.response else None)

    @property
    def soft_settlement(self) -> float | None:
        return self._under_pressure((self.response and self.response.soft_compression) or None)

    @cached_property
    def settlement_pressure(self) -> float | None:
        """The gross pressure under which the settlement reaches its limit."""
        limit = self.case.settlement_limit
        if self.response is None or limit is None or (added := self.with_neighbours(0.0)) is None:
            return None
        left = limit / (self.creep.factor if self.creep else 1.0) - added
        return self.overburden + self.response.pressure_for(left) if left > 0 else 0.0

    @cached_property
    def allowable_pressure(self) -> float | None:
        """A settlement limit bounds it only at a service state, since ultimate loads are factored."""
        if (allowed := self.bearing_pressure) is None:
            return None
        if self.case.loading.limit_state.is_ultimate:
            return allowed
        if self.is_on_thin_layer and self.thin_allowable is not None:
            allowed = min(allowed, self.overburden + self.thin_allowable)
        if self.case.settlement_limit is None:
            return allowed
        return None if self.settlement_pressure is None else min(allowed, self.settlement_pressure)

    @property
    def allowable_load(self) -> float | None:
        """Like the load that is given, it leaves out the footing's weight if that is to be added."""
        if self.allowable_pressure is None:
            return None
        weight = self.overburden * self.case.loading.adds_weight
        return max(0.0, self.allowable_pressure - weight) * self.case.footing.area

    @property
    def made_checks(self) -> list[Check]:
        """Every check that the inputs and the tests allow."""
        loading, limit = self.case.loading, self.case.settlement_limit
        if self.combined:
            checks = [check for one in self.combined for check in one.checks]
        elif self.bearing:
            checks = bearing_checks(self.case, self.bearing)
        else:
            checks = [one.check for one in load_places(self.case)]
        if self.is_on_thin_layer and self.thin_check and (loading.vertical or loading.service):
            checks.append(self.thin_check)
        if limit is not None and self.whole_settlement is not None and (loading.vertical or loading.service):
            settlement = self.whole_life_settlement or self.whole_settlement
            checks.append(Check(f.SETTLEMENT.label, f.SETTLEMENT, settlement, limit))
        return checks + self.failures_under_others

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The checks that give the verdict.

        If a check cannot be made, or no test is near, the footing must not seem to pass. Only failures are kept then.
        """
        loading, limit = self.case.loading, self.case.settlement_limit
        has_settlement = limit is None or self.whole_settlement is not None
        is_whole = self.is_tested and (loading.vertical or loading.service) and has_settlement
        return tuple(check for check in self.made_checks if is_whole or not check.passes)

    @property
    def failures_under_others(self) -> list[Check]:
        if self.neighbours is None or self.neighbours.value is not None:
            return []
        return [Check(tr("Ground under the other loads"), UTILISATION, 1 / self.neighbours.safety, 1 - 1e-9)]

    def _under_pressure(self, unit_settlement: float | None) -> float | None:
        return None if unit_settlement is None or self.net_pressure is None else unit_settlement * self.net_pressure


def design_footing(
    profile: GroundProfile,
    case: FootingCase,
    is_raft: bool = False,
    firm_depth: float | None = None,
    raft_pressure: float | None = None,
) -> FootingDesign:
    """A boring with only moduli gives a settlement, and one with only limit pressures gives a capacity.

    `is_raft` leaves out the notices that advise designing the footing as a raft. `firm_depth` (m) is the engineer's
    own depth of the firm ground under a thin layer. `raft_pressure` is the greatest net pressure (kPa) on a raft.
    """
    case = case.placed_on(profile)
    cases = combined_cases(case)
    case = cases[-1] if cases else case
    has_limits, has_moduli = (bool(measure.layers(profile)) for measure in (Measure.LIMIT, Measure.MODULUS))
    if not has_limits and not has_moduli:
        raise CalculationError(tr("No test of this boring has a usable modulus or limit pressure."))
    ground_under_base(profile, case.footing.depth)  # Peat and fill are refused even where there is only a settlement.
    combined = combined_bearings(profile, cases) if has_limits else ()
    bearing = combined[-1].bearing if combined else bearing_capacity(profile, case) if has_limits else None
    response = ground_response(profile, case, firm_depth) if has_moduli else None
    creep = creep_over_life(profile, case) if response else None
    top, base = case.footing.depth, case.footing.bearing_base
    added = case.neighbours.settlement_on(profile, top, case.alpha) if case.neighbours and response else None
    is_tested = any(one.tested_top < base and top < one.tested_base for one in Measure.LIMIT.layers(profile))
    overburden, vertical = case.overburden(profile), case.loading.vertical
    net_pressure, load_notices = _settlement_pressure(case, overburden, bearing)

    return FootingDesign(
        profile=profile,
        case=case,
        overburden=overburden,
        bearing=bearing,
        response=response,
        creep=creep,
        applied_pressure=None if vertical is None else case.pressure(vertical, overburden),
        net_pressure=net_pressure,
        is_tested=is_tested,
        load_notices=tuple(load_notices),
        combined=combined,
        neighbours=added,
        is_raft=is_raft,
        raft_pressure=raft_pressure,
    )


def _notices(design: FootingDesign) -> list[Notice]:
    profile, case, bearing, response, creep = design.profile, design.case, design.bearing, design.response, design.creep
    combined, added, net_pressure = design.combined, design.neighbours, design.net_pressure
    notices = []
    if bearing is None:
        notices.append(
            Notice.doubt("no_limit_pressure", "No test has a usable limit pressure, so there is no bearing capacity.")
        )
        if case.loading.is_inclined:
            notices.append(Notice.note("sliding_not_checked", "Sliding is not checked."))
    else:
        if not design.is_tested:
            notices.append(
                Notice.doubt(
                    "bearing_zone_untested",
                    "No test lies in the ground that carries the footing, so it is given no pass.",
                )
            )
        notices += (
            combination_notices(profile, combined)
            if combined
            else bearing_notices(profile, case, bearing, design.raft_pressure)
        )
    if response is None:
        notices.append(Notice.doubt("no_modulus", "No test has a usable modulus, so there is no settlement."))
        notices += withheld_notices(profile)
    else:
        limit = case.settlement_limit and case.settlement_limit / (creep.factor if creep else 1.0)
        is_loaded = bool(case.loading.vertical or case.loading.service)
        if added:
            notices += added.notices_beside(net_pressure and response.settlement(net_pressure), limit)
            limit = limit and max(limit - (added.value or 0.0), 1e-9)
        notices += [
            *design.load_notices,
            *(rule_notices(response, net_pressure, limit, is_loaded) if net_pressure else ()),
        ]
        notices += [*response.notices, *(creep.notices if creep else ())]
    is_close = case.surroundings.gap is not None and case.surroundings.gap < 2 * case.footing.width
    if not design.is_raft and is_close and not (case.neighbours and case.neighbours.counts_footings):
        notices.append(
            Notice.note(
                "neighbouring_footings_left_out",
                "The settlement leaves out the neighbouring footings. Design the group as a raft too.",
            )
        )
    return notices


def _thin_layer_doubts(design: FootingDesign) -> list[Notice]:
    """For an overloaded soft layer whose strength is not checked, where the firm ground under it raises p_Le*."""
    thin, check = design.thin, design.thin_check
    if thin is None or check is None or check.passes or design.is_on_thin_layer:
        return []
    if thin.firm_depth >= design.case.footing.bearing_base:
        return []
    return [
        Notice.doubt(
            "soft_layer_overloaded",
            "Design the footing as a raft too. On its own, the soft ground above {depth:.3g} m allows a net pressure "
            "of only {pressure:.0f} kPa in service.",
            depth=thin.firm_depth,
            pressure=check.limit,
        )
    ]


def _settlement_pressure(
    case: FootingCase, overburden: float, bearing: Bearing | None
) -> tuple[float | None, list[Notice]]:
    """The net pressure (kPa) under which the settlement is calculated, and the notices about it."""
    loading = case.loading
    allowed = bearing.allowable_in_service if bearing else None
    load = loading.service or loading.vertical
    if load is None:
        if allowed is None:
            return None, []
        notice = Notice.note(
            "settlement_at_allowable_pressure",
            "No load is given: the settlement is under the pressure that bearing capacity allows in service.",
        )
        return max(0.0, allowed - overburden), [notice]
    pressure, notices = case.pressure(load, overburden), []
    if loading.service is None and loading.limit_state.is_ultimate:
        notices.append(
            Notice.note(
                "settlement_under_factored_load",
                "The settlement is under the factored load, and service is not checked. Give the service load.",
            )
        )
    if loading.is_eccentric or loading.horizontal or loading.inclination:
        notices.append(
            Notice.note(
                "tilt_not_calculated", "The settlement is that of a centred vertical load. The footing will also tilt."
            )
        )
    if pressure <= overburden:
        notices.append(no_net_pressure_notice())
    elif bearing and pressure >= overburden + bearing.eccentricity_factor * bearing.ultimate:
        failure = Notice.doubt(
            "load_exceeds_ultimate", "The load exceeds the ultimate capacity of the ground, so there is no settlement."
        )
        return None, [failure]
    if allowed is not None and pressure > allowed:
        notices.append(
            Notice.doubt(
                "load_exceeds_service",
                "The load is more than is allowed in service, so the settlement may be much greater.",
            )
        )
    return max(0.0, pressure - overburden), notices
