"""What an engineer must know before relying on a load-settlement curve."""

from __future__ import annotations

from ...ground.old_warnings import depths_text, flag_warnings, passed_over_warnings
from ...ground.profile import GroundProfile, Layer
from ...ground.slices import Measure
from ...language import marked, tr
from ...model import flags
from ..zone import pieces_between
from .bearing import bearing_capacity
from .bearing_warnings import ground_doubts
from .case import FootingCase
from .design import bearing_checks
from .zone_quality import ground_warnings


def doubts_beyond_curve(profile: GroundProfile, case: FootingCase) -> list[str]:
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
        doubts += ground_warnings(profile, pieces_between(profile, footing.depth, footing.settlement_base, 1))
    return doubts


def curve_warnings(profile: GroundProfile, used: list[Layer], short: list[float]) -> list[str]:
    no_curve = marked("No curve at {depths}: the neighbouring tests stand in.")
    warnings = passed_over_warnings(profile, profile.curves, used, no_curve)
    if short:
        warnings.append(
            tr(
                "At {depths}: the curve stops short of 20 % strain, and its last pressure is held as a lower bound.",
                depths=depths_text(short),
            )
        )
    return warnings + flag_warnings(used, (flags.MODULUS, flags.LIMIT))
