"""What an engineer must know before relying on a load-settlement curve."""

from __future__ import annotations

from ... import flags
from ...language import marked, tr
from ...profile import GroundProfile, Layer
from ...support import REJECTED_AT, depths_text, flag_warnings, stand_in_warnings
from ..ground import Measure
from ..zone import pieces_between
from .bearing import bearing_capacity
from .bearing_warnings import ground_doubts
from .case import FootingCase
from .design import bearing_checks
from .zone_quality import ground_warnings


def screened(profile: GroundProfile, case: FootingCase) -> list[str]:
    """The curve sees only 2B of ground, and knows no safety. The other rules look further."""
    footing, doubts = case.footing, []
    if Measure.LIMIT.layers(profile):
        bearing = bearing_capacity(profile, case)
        doubts += ground_doubts(profile, case, bearing)
        if not all(check.passes for check in bearing_checks(case, bearing)):
            doubts.append(tr("The load is more than NF P94-261 allows in service."))
    else:
        doubts.append(tr("With no limit pressure, nothing shows that the load is far enough from failure."))
    if Measure.MODULUS.layers(profile):
        doubts += ground_warnings(profile, pieces_between(profile, footing.depth, footing.depth + 8 * footing.width, 1))
    return doubts


def curve_warnings(profile: GroundProfile, used: list[tuple[Layer, float]], short: list[float]) -> list[str]:
    tests = zip(profile.boring.tests, profile.results, profile.curves)
    passed_over = [(test.depth, result) for test, result, curve in tests if not curve]
    near = [(depth, result) for depth, result in passed_over if used[0][0].top <= depth <= used[-1][0].base]
    rejected = [depth for depth, result in near if result.is_rejected]
    missing = [depth for depth, result in near if not result.is_rejected]
    warnings = stand_in_warnings(REJECTED_AT, rejected)
    warnings += stand_in_warnings(marked("No curve at {depths}: the neighbouring tests stand in."), missing)
    if short:
        warnings.append(
            tr(
                "At {depths}: the curve stops short of 20 % strain, and its last pressure is held as a lower bound.",
                depths=depths_text(short),
            )
        )
    return warnings + flag_warnings((layer for layer, _ in used), (flags.MODULUS, flags.LIMIT))
