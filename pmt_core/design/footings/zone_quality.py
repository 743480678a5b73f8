"""What is doubtful in the ground on which a footing's settlement is calculated."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ...flags import MODULUS, Flag, Severity
from ...profile import GroundProfile
from ...soils import Soil
from ...text import listed
from ..zone import Piece

SOFT_LAYER_CONTRAST = 4.0
"""A buried layer this many times softer than the ground above it is beyond the formula. D.60 §4.4 gives no figure."""
THIN = 0.5
"""A stratum with less thickness (m) in the zone needs no test of its own."""


def flagged_share(pieces: Sequence[Piece]) -> float:
    """The share of the zone's compliance that comes from moduli in doubt."""
    flagged = [piece for piece in pieces if any(flag.severity > Severity.NOTE for flag in _flags(piece))]
    return sum(piece.compliance for piece in flagged) / sum(piece.compliance for piece in pieces)


def data_warnings(profile: GroundProfile, pieces: Sequence[Piece]) -> list[str]:
    """Assumed soil, tests that were passed over, and flags on the moduli that were used."""
    warnings = []
    if any(piece.soil_is_assumed for piece in pieces):
        warnings.append(f"No soil is logged under the footing at some depths: {profile.default_soil.value} is assumed.")
    passed_over = [
        test.depth
        for test, result in zip(profile.boring.tests, profile.results)
        if pieces[0].top - 1 < test.depth < pieces[-1].base and (result.is_rejected or result.modulus is None)
    ]
    if passed_over:
        warnings.append(f"Rejected or without a modulus at {_depths(passed_over)}: the neighbouring tests stand in.")
    depths: dict[Flag, set[float]] = defaultdict(set)
    for piece in pieces:
        for flag in _flags(piece):
            depths[flag].add(piece.layer.test_depth or 0.0)
    return warnings + [f"At {_depths(found)}: {flag.cause}." for flag, found in depths.items()]


def ground_warnings(profile: GroundProfile, pieces: Sequence[Piece]) -> list[str]:
    """Ground on which the formula may give too small a settlement."""
    top, base = pieces[0].top, pieces[-1].base
    warnings = [
        f"The {one.soil.value} from {one.top:g} to {one.base:g} m has no modulus of its own."
        for one in profile.untested_strata()
        if one.soil and min(one.base, base) - max(one.top, top) >= THIN
    ]
    if pieces[0].soil in (Soil.PEAT, Soil.FILL):
        warnings.append(f"The footing rests on {pieces[0].soil.value}, which may also settle under its own weight.")
    if any(
        SOFT_LAYER_CONTRAST * piece.layer.value < profile.harmonic_modulus(top, piece.top).value for piece in pieces[1:]
    ):
        warnings.append("A much softer layer lies under stiffer ground, and may settle more than the formula gives.")
    return warnings


def _flags(piece: Piece) -> list[Flag]:
    flags = piece.layer.result.flags if piece.layer.result else ()
    return [flag for flag in flags if MODULUS in flag.doubts or flag is Flag.MODULUS_LOWER_BOUND]


def _depths(depths: Iterable[float]) -> str:
    return listed((f"{depth:.4g}" for depth in sorted(depths)), 6) + " m"
