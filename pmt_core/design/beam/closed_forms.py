"""A pile of one stiffness on linear springs of one constant K (kPa), with no axial load. FHWA §9.2 and §9.3."""

from __future__ import annotations

import math
from dataclasses import dataclass

LONG = 3.0
"""A pile is long from this many transfer lengths, and rigid up to one."""


@dataclass(frozen=True)
class ClosedForm:
    """In m, rad and kN·m. The moment is the greatest in the ground, in size."""

    is_long: bool
    ground_moment: float
    ground_deflection: float
    ground_slope: float
    greatest_moment: float
    greatest_moment_depth: float


def transfer_length(stiffness: float, spring_constant: float) -> float:
    """l0 = (4EI/K)^¼ (m), from EI (kN·m²). FHWA eq. 92."""
    return float((4 * stiffness / spring_constant) ** 0.25)


def long_pile(stiffness: float, spring_constant: float, shear: float, moment: float) -> ClosedForm:
    """Under a shear and a moment at the ground, for L ≥ 3·l0. FHWA eq. 97 to 103."""
    l0 = transfer_length(stiffness, spring_constant)
    deflection = 2 * shear / (l0 * spring_constant) + 2 * moment / (l0**2 * spring_constant)
    slope = -2 * shear / (l0**2 * spring_constant) - 4 * moment / (l0**3 * spring_constant)
    x = math.atan2(shear * l0, shear * l0 + 2 * moment) % math.pi
    peak = math.exp(-x) * (shear * l0 * math.sin(x) + moment * (math.cos(x) + math.sin(x)))
    return ClosedForm(True, moment, deflection, slope, *_greater(moment, peak, x * l0))


def rigid_pile(length: float, spring_constant: float, shear: float, moment: float) -> ClosedForm:
    """Under a shear and a moment at the ground, for L ≤ l0. FHWA eq. 122 to 126."""
    deflection = 2 * (2 * shear * length + 3 * moment) / (spring_constant * length**2)
    slope = -6 * (shear * length + 2 * moment) / (spring_constant * length**3)
    z = min(max(-2 * deflection / slope - length, 0.0), length) if slope else 0.0
    peak = moment + shear * z - spring_constant * (slope * z**3 / 6 + deflection * z**2 / 2)
    return ClosedForm(False, moment, deflection, slope, *_greater(moment, peak, z))


def closed_form(
    length: float,
    stiffness: float,
    spring_constant: float,
    shear: float,
    moment: float = 0.0,
    free_length: float = 0.0,
    rotation_stiffness: float = 0.0,
) -> ClosedForm | None:
    """For loads at a head that may be restrained, above the ground. None between l0 and 3·l0, where neither holds."""
    l0 = transfer_length(stiffness, spring_constant)
    if l0 < length < LONG * l0:
        return None

    def under(force: float, head_moment: float) -> tuple[ClosedForm, float]:
        at_ground = head_moment + force * free_length
        if length > l0:
            form = long_pile(stiffness, spring_constant, force, at_ground)
        else:
            form = rigid_pile(length, spring_constant, force, at_ground)
        return form, form.ground_slope - (head_moment + at_ground) / 2 * free_length / stiffness

    if rotation_stiffness:
        moment += under(shear, moment)[1] / (1 / rotation_stiffness - under(0.0, 1.0)[1])
    return under(shear, moment)[0]


def _greater(at_ground: float, peak: float, depth: float) -> tuple[float, float]:
    return (abs(peak), depth) if abs(peak) > abs(at_ground) else (abs(at_ground), 0.0)
