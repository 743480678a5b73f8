"""The elastic range, its modulus, and the contact with the wall."""

from __future__ import annotations

from dataclasses import dataclass

from ..flags import Flag
from ..model import Picks
from ..units import MODULUS_PER_SHEAR_MODULUS
from .branches import Branches
from .correction import Curve
from .holds import UnreducibleError
from .lines import Line, fit_line
from .point import Point
from .slopes import Tolerance, slope, straight_part, tolerance_of

LEAST_PRESSURE_RISE = 5.0
"""kPa. Less than this over a whole test is a probe inflating in a void."""
SEATING_SOFTNESS = 4.0
"""The first readings are seating while they take this many times the elastic volume per unit of pressure."""


@dataclass(frozen=True)
class ElasticRange:
    first: int
    last: int
    """Indices among the loading points."""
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
    """Where the line of the first readings meets the elastic line."""

    pressure: float
    volume: float
    seating: Line


def modulus_between(start: Point, end: Point, cell_volume: float) -> float:
    """E = 2(1 + ν)(V_c + (V1 + V2)/2)(p2 − p1)/(V2 − V1), in kPa. FHWA-IP-89-008, eq. 6, in volumes."""
    cavity = cell_volume + (start.volume + end.volume) / 2
    return MODULUS_PER_SHEAR_MODULUS * cavity * (end.pressure - start.pressure) / (end.volume - start.volume)


def elastic_range(curve: Curve, branches: Branches, picks: Picks) -> ElasticRange:
    loading = branches.loading
    if len(loading) < 3:
        raise UnreducibleError(Flag.TOO_FEW_READINGS)
    if max(point.pressure for point in loading) - loading[0].pressure < LEAST_PRESSURE_RISE:
        raise UnreducibleError(Flag.NO_LINEAR_PART)
    tolerance = tolerance_of(curve, branches, picks.volume_tolerance)
    first, last = straight_part(loading, tolerance)
    flags = []
    if picks.elastic_first is not None or picks.elastic_last is not None:
        first_step = loading[first].step if picks.elastic_first is None else picks.elastic_first
        last_step = loading[last].step if picks.elastic_last is None else picks.elastic_last
        picked = [index for index, point in enumerate(loading) if first_step <= point.step <= last_step]
        if picked and slope(loading[picked[0]], loading[picked[-1]]):
            first, last = picked[0], picked[-1]
        else:
            flags.append(Flag.PICK_NOT_APPLIED)
    start, end = loading[first], loading[last]
    return ElasticRange(first, last, start, end, modulus_between(start, end, curve.cell_volume), tolerance, flags)


def contact_of(loading: list[Point], elastic: ElasticRange) -> Contact | None:
    elastic_line = elastic.line
    count = 1
    while count <= elastic.first:
        before, point = loading[count - 1], loading[count]
        if SEATING_SOFTNESS * (point.pressure - before.pressure) > elastic_line.slope * (point.volume - before.volume):
            break
        count += 1
    seating = fit_line([point.volume for point in loading[:count]], [point.pressure for point in loading[:count]])
    volume = None if seating is None else seating.crossing(elastic_line)
    if seating is None or volume is None or not loading[0].volume <= volume <= elastic.end.volume:
        return None
    return Contact(seating.at(volume), volume, seating) if seating.at(volume) > 0 else None
