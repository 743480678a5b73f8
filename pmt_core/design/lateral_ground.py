"""What laterally loaded piles and embedded walls both ask of the ground."""

from __future__ import annotations

import math
from collections.abc import Iterable

from ..errors import CalculationError
from ..ground.coverage import coverage_of
from ..ground.profile import NO_LIMIT, GroundProfile, Layer
from ..ground.slices import Measure, Slice
from ..language import marked, tr
from ..model.soils import Soil
from ..notice import Notice
from .zone import Piece, prevalent_rheology

FRICTIONAL = (Soil.SAND, Soil.GRAVEL, Soil.FILL)
"""All other ground is taken as cohesive."""
LEAST_GOVERNING = 2.0
"""The ground that governs the deflection is at least this thick (m)."""
LARGE_DEFLECTION = 0.05
"""A greater deflection (m) puts a result in doubt, unless the engineer has set a limit."""
ALPHA_RULE = marked("α is as given, or as entered for the stratum, or else from the soil and E_M/p_L* (FHWA table 8).")


def modulus_layer(profile: GroundProfile, ground: Slice) -> Layer:
    """The layer of the test that gives this ground its modulus."""
    if ground.modulus is None:
        raise CalculationError(tr(profile.no_modulus_message, name=profile.boring.name))
    return ground.modulus


def net_limit(profile: GroundProfile, ground: Slice) -> float:
    """p_L* (kPa) of this ground."""
    if ground.limit is None:
        raise CalculationError(tr(NO_LIMIT, name=profile.boring.name))
    return ground.limit.value


def alpha_of(profile: GroundProfile, ground: Slice, given: float | None) -> tuple[float, tuple[Notice, ...]]:
    """The rheological factor α of this ground, by `ALPHA_RULE`."""
    alpha = given or (ground.stratum.alpha if ground.stratum else None)
    piece = Piece(ground.top, ground.base, modulus_layer(profile, ground), ground.soil, False, alpha, 1.0)
    rheology = prevalent_rheology([piece])
    return rheology.alpha, rheology.notices


def governing_doubts(profile: GroundProfile, measures: Iterable[Measure], top: float, base: float) -> list[Notice]:
    """The upper ground takes most of a lateral load, so its coverage is judged apart from that of the deeper ground."""
    coverages = [coverage_of(profile, measure, top, base) for measure in measures]
    if low_shares := [one.share for one in coverages if one.is_low]:
        return [
            Notice.doubt(
                "governing_ground_low_coverage",
                "The ground from {top:.3g} to {base:.3g} m governs the deflection, and only {share:.0f} % of it is "
                "tested.",
                top=top,
                base=base,
                share=math.floor(100 * min(low_shares)),
            )
        ]
    if any(one.is_in_doubt for one in coverages):
        return [
            Notice.doubt(
                "governing_ground_in_doubt",
                "The ground from {top:.3g} to {base:.3g} m governs the deflection, and its values are in doubt.",
                top=top,
                base=base,
            )
        ]
    return []
