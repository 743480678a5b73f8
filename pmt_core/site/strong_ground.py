"""The depth at which a boring meets ground of a given net limit pressure."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..errors import CalculationError
from ..ground.coverage import coverage_of, is_low
from ..ground.profile import GREATEST_REACH, GroundProfile, Layer
from ..ground.set_aside import set_aside_doubts
from ..ground.slices import Measure
from ..language import tr
from ..notice import Depths, Notice, WithNotices, distinct

ROUNDING = 1e-9


@dataclass(frozen=True)
class StrongGround(WithNotices):
    depth: float | None
    """None where it is not reached."""
    level: float | None = None
    last_test_depth: float | None = None
    """None where no test has a usable net limit pressure."""
    coverage: float | None = None
    """The share of the thickness asked for, or of one metre, that lies on tested ground."""
    may_be_shallower: bool = False
    """A test that is only a lower bound was counted as too weak, and that decided the depth."""
    notices: tuple[Notice, ...] = ()

    @property
    def is_not_reached(self) -> bool:
        return self.depth is None and self.last_test_depth is not None

    @property
    def has_low_coverage(self) -> bool | None:
        return None if self.coverage is None else is_low(self.coverage)


def strong_ground(profile: GroundProfile, strength: float, thickness: float) -> StrongGround:
    """The top of the first ground in which p_L* is at least `strength` (kPa) over `thickness` (m).

    Ground that is still strong at the last test counts however little of it was tested, and its coverage says so.
    """
    if not (strength > 0 and thickness >= 0):
        raise CalculationError(tr("The net limit pressure must be above zero, and the thickness zero or more."))
    values = [result.net_limit_pressure for result in profile.results]
    if all(value is None or result.is_rejected for value, result in zip(values, profile.results)):
        return StrongGround(None, notices=(Notice.note("no_usable_value", "No test has a usable net limit pressure."),))
    layers = profile.net_limit_pressure_integral(0, profile.boring.tests[-1].depth + GREATEST_REACH).layers
    last = layers[-1].test_depth

    def is_strong(layer: Layer) -> bool:
        return layer.value >= strength * (1 - ROUNDING)

    def may_be_strong(layer: Layer) -> bool:
        return is_strong(layer) or bool(layer.result and layer.result.limit_is_lower_bound)

    depth = _first_top(layers, is_strong, thickness)
    may_be_shallower = _first_top(layers, may_be_strong, thickness) != depth
    notices = [
        Notice.note(
            "may_be_shallower", "Tests that give only a lower bound count as too weak, so the ground may be shallower."
        )
    ] * (may_be_shallower)
    above = [layer for layer in layers if depth is None or layer.top < depth]
    if thin := [layer.test_depth or 0.0 for layer in above if is_strong(layer)]:
        notices.append(
            Notice.note(
                "strong_layer_too_thin",
                "Strong ground at {depths} is passed over, as thinner than {thickness:g} m.",
                depths=Depths(thin),
                thickness=thickness,
            )
        )
    if depth is None:
        notices.insert(
            0, Notice.note("strength_not_reached", "Not reached: the last usable test is at {depth:g} m.", depth=last)
        )
        doubts = set_aside_doubts(profile, 0.0, math.inf)
        return StrongGround(None, None, last, None, may_be_shallower, (*notices, *doubts))

    base = depth + max(thickness, GREATEST_REACH)
    if weaker := [layer.test_depth or 0.0 for layer in layers if layer.top >= depth and not is_strong(layer)]:
        notices.append(
            Notice.note("weaker_ground_below", "Weaker ground lies below, at {depths}.", depths=Depths(weaker))
        )
    coverage = coverage_of(profile, Measure.LIMIT, depth, base)
    doubts = [*set_aside_doubts(profile, 0.0, base), *coverage.notices]
    if above:
        # The last test that is too weak sets the depth as much as the first strong one does.
        doubts += coverage_of(profile, Measure.LIMIT, above[-1].test_depth or 0.0, depth).notices
    ground = profile.boring.ground_level
    notices += [Notice.note("no_ground_level", "There is no ground level, so there is no level.")] * (ground is None)
    level = None if ground is None else ground - depth
    return StrongGround(depth, level, last, coverage.share, may_be_shallower, distinct(notices, doubts))


def _first_top(layers: Sequence[Layer], is_strong: Callable[[Layer], bool], thickness: float) -> float | None:
    runs = (list(run) for strong, run in itertools.groupby(layers, is_strong) if strong)
    return next((run[0].top for run in runs if run[-1].base - run[0].top >= thickness - ROUNDING), None)
