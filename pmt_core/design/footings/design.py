"""One footing on one profile: its capacity, its settlement, and the checks on both."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import CalculationError
from ...ground.old_warnings import withheld_warnings
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import marked, tr
from ...quantities import footings as f
from ...verdict import Check
from .bearing import LEAST_AREA_SHARES, Bearing, base_ground, bearing_capacity
from .bearing_warnings import bearing_warnings
from .case import FootingCase
from .creep import Creep, creep_over_life
from .response import Response, ground_response
from .terms import Method
from .thin_layer import firm_ground, thin_compliance

NO_NET_PRESSURE = marked(
    "The pressure is no more than the weight of the ground that the footing replaces, so the settlement is nil. "
    "Check the load's unit, and that it includes the footing and its backfill."
)


@dataclass(frozen=True)
class FootingDesign:
    """Pressures in kPa and settlements in m. A value is None where the tests or the inputs do not give it."""

    case: FootingCase
    overburden: float
    bearing: Bearing | None
    response: Response | None
    creep: Creep | None
    applied_pressure: float | None
    net_pressure: float | None
    """That of the settlement: under the service load, or else the most that bearing capacity allows in service."""
    is_tested: bool
    """Some of the ground within 1.5B under the base has a limit pressure of its own."""
    is_in_doubt: bool
    warnings: tuple[str, ...]

    @property
    def service_pressure(self) -> float | None:
        """Gross, under the service load, where that is given apart."""
        service = self.case.loading.service
        return None if service is None else self.case.pressure(service, self.overburden)

    @property
    def settlement(self) -> float | None:
        if self.response is None or self.net_pressure is None:
            return None
        return self.response.settlement(self.net_pressure)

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

    @property
    def settlement_pressure(self) -> float | None:
        """The gross pressure under which the settlement reaches its limit."""
        limit = self.case.settlement_limit
        if self.response is None or limit is None:
            return None
        return self.overburden + self.response.pressure_for(limit / (self.creep.factor if self.creep else 1.0))

    @property
    def allowable_pressure(self) -> float | None:
        """A settlement limit bounds it only at a service state, since ultimate loads are factored."""
        if self.bearing is None:
            return None
        if self.case.settlement_limit is None or self.case.loading.limit_state.is_ultimate:
            return self.bearing.allowable
        return None if self.settlement_pressure is None else min(self.bearing.allowable, self.settlement_pressure)

    @property
    def allowable_load(self) -> float | None:
        """Like the load that is given, it leaves out the footing's weight if that is to be added."""
        if self.allowable_pressure is None:
            return None
        weight = self.overburden * self.case.loading.adds_weight
        return max(0.0, self.allowable_pressure - weight) * self.case.footing.area

    @property
    def made_checks(self) -> list[Check]:
        loading, limit = self.case.loading, self.case.settlement_limit
        checks = bearing_checks(self.case, self.bearing) if self.bearing else []
        if limit is not None and self.settlement is not None and (loading.vertical or loading.service):
            settlement = self.settlement if self.life_settlement is None else self.life_settlement
            checks.append(Check(f.SETTLEMENT.label, f.SETTLEMENT, settlement, limit))
        return checks

    @property
    def checks(self) -> tuple[Check, ...]:
        """Where one cannot be made, or no test is near, only those that fail: the footing must not seem to pass."""
        loading, limit = self.case.loading, self.case.settlement_limit
        is_whole = (
            self.is_tested and (loading.vertical or loading.service) and (limit is None or self.settlement is not None)
        )
        return tuple(check for check in self.made_checks if is_whole or not check.passes)

    def _under_pressure(self, unit_settlement: float | None) -> float | None:
        return None if unit_settlement is None or self.net_pressure is None else unit_settlement * self.net_pressure


def bearing_checks(case: FootingCase, bearing: Bearing) -> list[Check]:
    loading, checks = case.loading, []
    if loading.vertical is not None:
        pressure = case.pressure(loading.vertical, bearing.overburden)
        checks.append(Check(tr("Bearing capacity"), f.APPLIED_PRESSURE, pressure, bearing.allowable))
    if loading.service is not None:
        pressure, allowed = case.pressure(loading.service, bearing.overburden), bearing.allowable_in_service
        checks.append(Check(tr("Bearing capacity in service"), f.APPLIED_PRESSURE, pressure, allowed))
    if case.method is Method.NF and bearing.eccentricity.area_share < 1:
        # Rounding keeps a load that is exactly on the limit within it.
        lost = (round(1 - one, 12) for one in (bearing.eccentricity.area_share, LEAST_AREA_SHARES[loading.limit_state]))
        checks.append(Check(tr("Eccentricity: share of the base lost"), f.LOST_AREA, *lost))
    return checks


def design_footing(profile: GroundProfile, case: FootingCase, is_raft: bool = False) -> FootingDesign:
    """A boring with moduli alone gives a settlement, and one with limit pressures alone a capacity."""
    case = case.placed_on(profile)
    has_limits, has_moduli = (bool(measure.layers(profile)) for measure in (Measure.LIMIT, Measure.MODULUS))
    if not has_limits and not has_moduli:
        raise CalculationError(tr("No test of this boring has a usable modulus or limit pressure."))
    base_ground(profile, case.footing.depth)  # Peat and fill are refused even where there is only a settlement.
    bearing = bearing_capacity(profile, case) if has_limits else None
    response = ground_response(profile, case) if has_moduli else None
    creep = creep_over_life(profile, case) if response else None
    warnings, is_in_doubt = bearing_warnings(profile, case, bearing) if bearing else ([], True)
    top, base = case.footing.depth, case.footing.bearing_base
    is_tested = any(one.tested_top < base and top < one.tested_base for one in Measure.LIMIT.layers(profile))
    if bearing and not is_tested:
        warnings.insert(0, tr("No test lies in the ground that carries the footing, so it is given no pass."))
    if bearing is None:
        warnings.append(tr("No test has a usable limit pressure, so there is no bearing capacity."))
    if response is None:
        warnings += [tr("No test has a usable modulus, so there is no settlement."), *withheld_warnings(profile)]
    overburden, vertical = case.overburden(profile), case.loading.vertical
    net_pressure, remarks, is_overloaded = _service_pressure(case, overburden, bearing)
    if response is not None:
        warnings += [*remarks, *response.warnings, *(creep.warnings if creep else ())]
    if response is not None and not is_raft and (doubt := _thin_layer_doubt(profile, case, response)):
        warnings, is_in_doubt = [doubt, *warnings], True
    if not is_raft and case.surroundings.gap is not None and case.surroundings.gap < 2 * case.footing.width:
        warnings.append(tr("The settlement leaves out the neighbouring footings. Design the group as a raft too."))
    return FootingDesign(
        case=case,
        overburden=overburden,
        bearing=bearing,
        response=response,
        creep=creep,
        applied_pressure=None if vertical is None else case.pressure(vertical, overburden),
        net_pressure=net_pressure,
        is_tested=is_tested,
        is_in_doubt=is_in_doubt or not is_tested or is_overloaded or response is None or response.is_in_doubt,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _thin_layer_doubt(profile: GroundProfile, case: FootingCase, response: Response) -> str | None:
    base, weight = firm_ground(profile, case.footing, reach=0.5)
    if weight < 1:
        return None
    ratio = thin_compliance(profile, case.footing, base, case.alpha) / response.first_loading
    if ratio <= 1:
        return None
    return tr(
        "Soft ground lies between the base and firm ground at {depth:.3g} m. As a thin layer it settles at least "
        "{ratio:.2f} times as much: design the footing as a raft too.",
        depth=base,
        ratio=ratio,
    )


def _service_pressure(
    case: FootingCase, overburden: float, bearing: Bearing | None
) -> tuple[float | None, list[str], bool]:
    """The net pressure for the settlement, its warnings, and whether it is beyond the formula."""
    loading = case.loading
    working = bearing.allowable_in_service if bearing else None
    load = loading.service or loading.vertical
    if load is None:
        if working is None:
            return None, [], False
        warning = tr("No load is given: the settlement is under the pressure that bearing capacity allows in service.")
        return max(0.0, working - overburden), [warning], False
    pressure, warnings = case.pressure(load, overburden), []
    if loading.service is None and loading.limit_state.is_ultimate:
        warnings.append(
            tr("The settlement is under the factored load, and service is not checked. Give the service load.")
        )
    if loading.eccentricity or loading.eccentricity_along or loading.horizontal or loading.inclination:
        warnings.append(tr("The settlement is that of a centred vertical load. The footing will also tilt."))
    if pressure <= overburden:
        warnings.append(tr(NO_NET_PRESSURE))
    elif bearing and pressure >= overburden + bearing.eccentricity_factor * bearing.ultimate:
        return None, [tr("The load exceeds the ultimate capacity of the ground, so there is no settlement.")], True
    is_overloaded = working is not None and pressure > working
    if is_overloaded:
        warnings.append(tr("The load is more than is allowed in service, so the settlement may be much greater."))
    return max(0.0, pressure - overburden), warnings, is_overloaded
