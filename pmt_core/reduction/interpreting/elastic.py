"""The elastic range, its modulus, and the contact with the wall."""

from __future__ import annotations

from dataclasses import dataclass

from ...model.enumerations import Instrument
from ...model.flags import Flag
from ...model.site import PressuremeterTest
from ...units import MODULUS_PER_SHEAR_MODULUS
from ..correcting.branches import Branches
from ..correcting.correction import Curve
from ..correcting.holds import UnreducibleError
from ..correcting.point import Point
from ..setting import Setting
from .lines import Line, fit_line
from .slopes import Tolerance, end_of_seating, slope, straight_part, tolerance_of

LEAST_PRESSURE_RISE = 5.0
"""kPa. Less than this over a whole test is a probe inflating in a void."""
SEATING_SOFTNESS = 4.0
"""The first readings are seating while they take this many times the elastic volume per unit of pressure."""
GREATEST_BEND = 1.15
"""The modulus of another stretch of the curve, over that of the elastic range, above which the choice matters."""
COARSEST_LIFT_OFF = 1.25
"""The first pressure at which the probe has moved, over the last at which it has not."""


@dataclass(frozen=True)
class ElasticRange:
    first: int
    last: int
    earliest: int
    """Indices among the loading points. Those before the earliest lie below lift-off or the pressure at rest."""
    start: Point
    end: Point
    modulus: float
    tolerance: Tolerance
    flags: list[Flag]

    @property
    def line(self) -> Line:
        """Pressure against volume."""
        stiffness = (self.end.pressure - self.start.pressure) / (self.end.volume - self.start.volume)
        return Line(self.start.pressure - stiffness * self.start.volume, stiffness)


@dataclass(frozen=True)
class Contact:
    """Where the line of the first readings meets the elastic line, or else where the probe lifts off."""

    pressure: float | None
    """None where the readings are too far apart to show it."""
    volume: float


def modulus_between(start: Point, end: Point, cell_volume: float) -> float:
    """E = 2(1 + ν)(V_c + (V1 + V2)/2)(p2 − p1)/(V2 − V1), in kPa. FHWA-IP-89-008, eq. 6, in volumes."""
    cavity = cell_volume + (start.volume + end.volume) / 2
    return MODULUS_PER_SHEAR_MODULUS * cavity * (end.pressure - start.pressure) / (end.volume - start.volume)


def elastic_range(curve: Curve, branches: Branches, test: PressuremeterTest, setting: Setting) -> ElasticRange:
    loading, picks = branches.loading, test.picks
    if len(loading) < 3 or len(branches.moving) < 2:
        raise UnreducibleError(Flag.TOO_FEW_READINGS)
    if max([point.pressure for point in loading]) - loading[0].pressure < LEAST_PRESSURE_RISE:
        raise UnreducibleError(Flag.NO_LINEAR_PART)
    tolerance = tolerance_of(curve, branches, picks.volume_tolerance)
    moved = _first_moved(branches, test.instrument, setting.at_rest_pressure)
    first, last, earliest, flags = _automatic_range(curve, branches, tolerance, moved, given_at_rest_pressure(test))
    if picks.elastic_first is not None or picks.elastic_last is not None:
        first_step = loading[first].step if picks.elastic_first is None else picks.elastic_first
        last_step = loading[last].step if picks.elastic_last is None else picks.elastic_last
        picked = [index for index, point in enumerate(loading) if first_step <= point.step <= last_step]
        if picked and slope(loading[picked[0]], loading[picked[-1]]):
            first, last = picked[0], picked[-1]
            flags = flags if picks.elastic_first is None else []
        else:
            flags.append(Flag.PICK_NOT_APPLIED)
    start, end = loading[first], loading[last]
    modulus = modulus_between(start, end, curve.cell_volume)
    return ElasticRange(first, last, earliest, start, end, modulus, tolerance, flags)


def given_at_rest_pressure(test: PressuremeterTest) -> float | None:
    """The engineer's, or else the reported one."""
    picked = test.picks.at_rest_pressure
    if picked is not None and picked >= 0:
        return picked
    return test.reported.at_rest_pressure if test.reported else None


def _first_moved(branches: Branches, instrument: Instrument | None, at_rest: float) -> int:
    """The step in which the probe lifts off is partly at rest, and so too stiff. With no hole, it may be the first."""
    has_no_hole = instrument in (Instrument.PUSHED, Instrument.SELF_BORING)
    return branches.still_count or int(has_no_hole and branches.loading[0].pressure < at_rest)


def _automatic_range(
    curve: Curve, branches: Branches, tolerance: Tolerance, moved: int, at_rest: float | None
) -> tuple[int, int, int, list[Flag]]:
    """The first, last and earliest points of the elastic range, and its flags."""
    loading = branches.loading
    first, last = _straight_part_from(moved, branches, tolerance)
    if not at_rest or loading[first].pressure >= at_rest:
        return first, last, moved, []
    above = next((index for index in range(first, len(loading)) if loading[index].pressure >= at_rest), len(loading))
    if not any(map(slope, loading[above:], loading[above + 1 :])):
        return first, last, moved, [Flag.STIFFER_BELOW_AT_REST]
    unbounded = modulus_between(loading[first], loading[last], curve.cell_volume)
    first, last = _straight_part_from(above, branches, tolerance)
    is_softer = unbounded > GREATEST_BEND * modulus_between(loading[first], loading[last], curve.cell_volume)
    return first, last, above, [Flag.STIFFER_BELOW_AT_REST] if is_softer else []


def _straight_part_from(earliest: int, branches: Branches, tolerance: Tolerance) -> tuple[int, int]:
    candidates = branches.loading[earliest:]
    if branches.lift_off:
        candidates = _before_first_fall(branches.above_lift_off(candidates))
    first, last = straight_part(candidates, tolerance)
    follows_loop = any(loop[0].step < candidates[last].step for loop in branches.loops)
    if branches.is_thinned and follows_loop and tolerance.scatter is not None:
        first = end_of_seating(candidates, first, last)
    return earliest + first, earliest + last


def _before_first_fall(points: list[Point]) -> list[Point]:
    """With no hole to fill, the ground is elastic at once. A climb out of a later dip in pressure is a reloading."""
    steps = list(zip(points, points[1:]))
    risen = next((index for index, step in enumerate(steps) if slope(*step)), len(steps))
    return points[
        : next((i + 1 for i in range(risen, len(steps)) if points[i + 1].pressure < points[i].pressure), None)
    ]


def contact_of(branches: Branches, elastic: ElasticRange) -> Contact | None:
    loading, elastic_line, lift_off = branches.moving, elastic.line, branches.lift_off
    count = 1
    while count <= elastic.first - branches.still_count:
        before, point = loading[count - 1], loading[count]
        if SEATING_SOFTNESS * (point.pressure - before.pressure) > elastic_line.slope * (point.volume - before.volume):
            break
        count += 1
    if lift_off and count == 1:
        is_seen = 0 < loading[0].pressure <= COARSEST_LIFT_OFF * lift_off.pressure
        return Contact(lift_off.pressure if is_seen else None, lift_off.volume)
    seating = fit_line([point.volume for point in loading[:count]], [point.pressure for point in loading[:count]])
    volume = None if seating is None else seating.crossing(elastic_line)
    if seating is None or volume is None or not loading[0].volume <= volume <= elastic.end.volume:
        return None
    return Contact(seating.at(volume), volume) if seating.at(volume) > 0 else None
