"""The drained strength of the ground along a wall, and the limiting pressures that it gives."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ... import quantities as q
from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import Slice, slices_between
from ...language import marked, tr
from ...model.enumerations import Term
from ...model.site import Array
from ..limits import require
from .wall import GREATEST_FRICTION_ANGLE, USUAL_FRICTION_ANGLE, Wall

LEAST_ACTIVE_SHARE = 0.1
"""Cohesion never brings the active pressure below this share of σ′_v. It is French practice, as recalled."""
GREATEST_COHESION = 5000.0


class AngleSource(Term):
    STRATUM = marked("the stratum's")
    GIVEN = marked("given")
    ASSUMED = marked("assumed")


class Strength(NamedTuple):
    """From `top` (m) down to the next: φ′ (°), c′ (kPa), K_a, K_0 and K_p."""

    top: float
    friction_angle: float
    cohesion: float
    active: float
    at_rest: float
    passive: float
    source: AngleSource


def active_pressure(effective_stress: Array, coefficient: Array, cohesion: Array) -> Array:
    """p′_a = K_a·σ′_v − 2c′√K_a (kPa), by Rankine and Bell, and no less than 0.1·σ′_v."""
    least = np.minimum(coefficient, LEAST_ACTIVE_SHARE) * effective_stress
    return np.asarray(np.maximum(coefficient * effective_stress - 2 * cohesion * np.sqrt(coefficient), least))


def passive_pressure(effective_stress: Array, coefficient: Array, cohesion: Array) -> Array:
    """p′_p = K_p·σ′_v + 2c′√K_p (kPa), by Rankine and Bell."""
    return np.asarray(coefficient * effective_stress + 2 * cohesion * np.sqrt(coefficient))


def cracking_stress(strength: Strength) -> float | None:
    """The σ′_v (kPa) up to which the active pressure is its least value."""
    if not strength.cohesion or strength.active <= LEAST_ACTIVE_SHARE:
        return None
    return float(2 * strength.cohesion * strength.active**0.5 / (strength.active - LEAST_ACTIVE_SHARE))


def strengths_along(profile: GroundProfile, wall: Wall) -> list[Strength]:
    """Down to the deepest toe that is tried. Neighbours of one strength are joined."""
    base = wall.height + wall.deepest_embedment

    def found() -> list[Strength]:
        every = [_strength(ground, wall) for ground in slices_between(profile, 0.0, base)]
        return [one for index, one in enumerate(every) if not index or one[1:] != every[index - 1][1:]]

    given = (wall.friction_angle, wall.active_coefficient, wall.at_rest_coefficient, wall.passive_coefficient)
    return profile.remembered((Strength, base, given), found)


def _strength(ground: Slice, wall: Wall) -> Strength:
    stratum = ground.stratum
    own, cohesion = (stratum.friction_angle, stratum.cohesion or 0.0) if stratum else (None, 0.0)
    if own is not None:
        angle, source = own, AngleSource.STRATUM
    elif wall.friction_angle:
        angle, source = wall.friction_angle, AngleSource.GIVEN
    else:
        angle, source = USUAL_FRICTION_ANGLE, AngleSource.ASSUMED
    try:
        require(q.FRICTION_ANGLE, angle, 0, GREATEST_FRICTION_ANGLE)
        require(q.COHESION, cohesion, 0, GREATEST_COHESION)
        return Strength(ground.top, angle, cohesion, *wall.coefficients(angle), source)
    except CalculationError as error:
        raise CalculationError(
            tr("In the ground from {top:g} m: {reason}", top=ground.top, reason=str(error))
        ) from error
