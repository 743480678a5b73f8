"""What is doubtful in the ground on which a footing's settlement is calculated."""

from __future__ import annotations

from collections.abc import Sequence

from ...ground.old_warnings import (
    bound_warnings,
    flag_warnings,
    passed_over_warnings,
    set_aside_doubts,
    untested_warnings,
)
from ...ground.profile import GroundProfile
from ...ground.slices import Measure, slice_at
from ...language import tr
from ...model.flags import MODULUS
from ...model.soils import Soil
from ..zone import Piece

SOFT_LAYER_CONTRAST = 4.0
"""A buried layer this many times softer than the ground above it is beyond the formula. D.60 §4.4 gives no figure."""


def flagged_share(pieces: Sequence[Piece]) -> float:
    """The share of the zone's compliance that comes from moduli in doubt."""
    flagged = [piece for piece in pieces if Measure.MODULUS.is_flagged(piece.layer.result)]
    return sum(piece.compliance for piece in flagged) / sum(piece.compliance for piece in pieces)


def data_warnings(profile: GroundProfile, pieces: Sequence[Piece]) -> list[str]:
    """Assumed soil, tests that were passed over, and flags on the moduli that were used."""
    warnings, layers = [], [piece.layer for piece in pieces]
    if any(piece.soil_is_assumed for piece in pieces):
        warnings.append(tr("No soil is logged at some depths: {soil} is assumed.", soil=profile.default_soil.label))
    bounds = {layer.test_depth or 0.0 for layer in layers if Measure.MODULUS.is_bound(layer.result)}
    warnings += passed_over_warnings(profile, Measure.MODULUS.values(profile), layers)
    return [*warnings, *bound_warnings(Measure.MODULUS, list(bounds)), *flag_warnings(layers, [MODULUS])]


def ground_warnings(profile: GroundProfile, pieces: Sequence[Piece]) -> list[str]:
    """Ground on which the formula may give too small a settlement."""
    top, base = pieces[0].top, pieces[-1].base
    warnings = set_aside_doubts(profile, top, base)
    warnings += untested_warnings(profile, Measure.MODULUS.values(profile), top, base)
    soil = slice_at(profile, top).logged_soil or profile.default_soil
    if soil in (Soil.PEAT, Soil.FILL):
        warnings.append(tr("The footing rests on {soil}, which may also settle under its own weight.", soil=soil.label))
    if _has_soft_layer(pieces):
        warnings.append(
            tr("A much softer layer lies under stiffer ground, and may settle more than the formula gives.")
        )
    return warnings


def _has_soft_layer(pieces: Sequence[Piece]) -> bool:
    thickness = compliance = 0.0
    for piece in pieces:
        if SOFT_LAYER_CONTRAST * piece.layer.value * compliance < thickness:
            return True
        thickness += piece.base - piece.top
        compliance += (piece.base - piece.top) / piece.layer.value
    return False
