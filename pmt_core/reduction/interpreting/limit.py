"""The limit pressure, at which the cavity has doubled: V_L = V_c + 2·V1."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...language import marked, tr
from ...model.enumerations import LimitMethod
from ...model.flags import Flag
from ...model.site import Picks
from ..correcting.branches import Branches
from ..correcting.point import Point
from . import extrapolation
from .elastic import ElasticRange
from .extrapolation import Extrapolation
from .hyperbola import DoubleHyperbola
from .lines import between
from .scatter import SLOPE_TOLERANCE, pressure_scatter, slope_error

GREATEST_DISAGREEMENT = 0.2
FAR_EXTRAPOLATION, WILD_EXTRAPOLATION = 1.2, 2.0
"""p_L over the last pressure."""
LEAST_PROGRESS = 0.1
DEFAULT_DEGREE = 2


@dataclass(frozen=True)
class LimitPressure:
    pressure: float
    volume: float
    method: LimitMethod
    english_reason: str
    extrapolations: dict[LimitMethod, Extrapolation] = field(default_factory=dict)
    flags: list[Flag] = field(default_factory=list)

    @property
    def reason(self) -> str:
        """Why this method was taken."""
        return tr(self.english_reason)


def limit_pressure(
    branches: Branches,
    elastic: ElasticRange,
    creep_pressure: float,
    cell_volume: float,
    picks: Picks,
    hyperbola: DoubleHyperbola | None,
) -> LimitPressure:
    loading = branches.loading
    volume = cell_volume + 2 * elastic.start.volume
    for before, point in zip(loading[elastic.first :], loading[elastic.first + 1 :]):
        if before.volume < volume <= point.volume:
            measured = between(volume, before.volume, before.pressure, point.volume, point.pressure)
            return LimitPressure(measured, volume, LimitMethod.MEASURED, marked("the test reached the limit volume"))
    last = max([point.pressure for point in loading])
    beyond = [point for point in loading[elastic.first + 1 :] if point.pressure > creep_pressure]
    reached = max([point.volume for point in loading])
    obstacle = None
    if len(beyond) < 2 or volume <= max(0.0, reached):
        obstacle = marked("fewer than two holds lie beyond the creep pressure")
    elif reached - elastic.start.volume < LEAST_PROGRESS * (volume - elastic.start.volume):
        obstacle = marked("the test covers under a tenth of the way to the limit volume")
    found = {} if obstacle else _extrapolations(branches, elastic, volume, cell_volume, picks, hyperbola)
    method, reason, flags = _choice(found, picks.limit_method, obstacle or marked("no extrapolation fits"))
    if (
        method in found
        and method is not picks.limit_method
        and found[method].limit_pressure > WILD_EXTRAPOLATION * last
    ):
        method, reason = LimitMethod.LOWER_BOUND, marked("the extrapolation more than doubles the last pressure")
    if method is LimitMethod.LOWER_BOUND:
        return LimitPressure(last, volume, method, reason, found, [*flags, Flag.LIMIT_LOWER_BOUND])
    # The ground has carried the last pressure, so no fit may put the limit below it.
    pressure = max(last, found[method].limit_pressure)
    if pressure > FAR_EXTRAPOLATION * last:
        flags.append(Flag.LIMIT_FAR_EXTRAPOLATED)
    return LimitPressure(pressure, volume, method, reason, found, flags)


def _extrapolations(
    branches: Branches,
    elastic: ElasticRange,
    volume: float,
    cell_volume: float,
    picks: Picks,
    hyperbola: DoubleHyperbola | None,
) -> dict[LimitMethod, Extrapolation]:
    plastic = branches.loading[min(elastic.last, len(branches.loading) - 3) :]
    tried = [
        extrapolation.reciprocal(_last_holds(plastic), volume),
        extrapolation.double_hyperbola(branches.moving, hyperbola, volume),
        extrapolation.log_volume(plastic, volume),
    ]
    if picks.limit_method is LimitMethod.POLYNOMIAL:
        tried.append(extrapolation.polynomial(plastic, volume, cell_volume, picks.polynomial_degree or DEFAULT_DEGREE))
    return {one.method: one for one in tried if one is not None and one.limit_pressure > 0}


def _last_holds(plastic: list[Point]) -> list[Point]:
    """The last three, or as many more as it takes for their rise in pressure to stand clear of the scatter."""
    scatter = pressure_scatter(plastic[-10:])
    count = 3
    while count < len(plastic) and slope_error(plastic[-count], plastic[-1], scatter) > SLOPE_TOLERANCE:
        count += 1
    return plastic[-count:]


def _choice(
    found: dict[LimitMethod, Extrapolation], picked: LimitMethod | None, why_none: str
) -> tuple[LimitMethod, str, list[Flag]]:
    standard = [found[method] for method in (LimitMethod.RECIPROCAL, LimitMethod.DOUBLE_HYPERBOLA) if method in found]
    pressures = [one.limit_pressure for one in standard]
    disagree = bool(standard) and max(pressures) > (1 + GREATEST_DISAGREEMENT) * min(pressures)
    flags = [Flag.LIMIT_UNCERTAIN] if disagree else []
    if picked is LimitMethod.LOWER_BOUND:
        return picked, marked("the engineer chose it"), []
    if picked is not None and picked in found:
        return picked, marked("the engineer chose it"), flags
    if picked is not None:
        flags.append(Flag.PICK_NOT_APPLIED)
    if not standard:
        return LimitMethod.LOWER_BOUND, why_none, flags
    if disagree:
        lower = min(standard, key=lambda one: one.limit_pressure)
        return lower.method, marked("it is the lower of two that differ by over 20 %"), flags
    closer = min(standard, key=lambda one: one.misfit or 0.0)
    return (
        closer.method,
        marked("it fits its holds more closely") if len(standard) > 1 else marked("the other has no answer"),
        flags,
    )
