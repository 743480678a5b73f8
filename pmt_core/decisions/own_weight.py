"""A year's settlement of the ground under its own weight, summed down a boring. D.60 §4.9."""

from __future__ import annotations

from collections.abc import Sequence

from ..ground.coverage import ParameterValues, coverage_of
from ..ground.profile import GroundProfile, Layer
from ..ground.rheology import table_alpha
from ..ground.slices import SLIVER, has_flag_on
from ..model.flags import LIMIT, MODULUS, Flag
from ..model.result import Result
from ..model.soils import DEFAULT_SOIL, Soil
from ..notice import Depths, Notice
from ..reduction.correlations import is_self_bearing, yearly_settlement
from ..reduction.setting import Setting
from ..site.parameters import Parameter
from ..site.range_mean import RangeMean, range_mean

TABLE_DEPTH = 10.0
"""The depth (m) down to which D.60 judges whether ground is self-bearing. A shallower boring is short."""
_LIMIT = Parameter("net_limit_pressure")


def own_settlement(
    profile: GroundProfile, settings: Sequence[Setting], depths: tuple[float, float] | None = None
) -> RangeMean:
    """In m, between two depths, or else from the surface to the end of the tests. `settings` has one for each test."""
    rates = [_rate(result, setting) for result, setting in zip(profile.results, settings)]
    layers = profile.layers(rates)
    top, base = depths or (0.0, _whole_depth(profile, layers))
    mean = range_mean(profile, _LIMIT, rates, top, base)
    if mean.value is None:
        return mean
    total = mean.value * (base - top)
    settling = [one for one in layers if one.value and one.thickness_between(top, base) > SLIVER]
    # A modulus only sets α, which does not matter in ground that does not settle.
    values = ParameterValues(rates, _LIMIT.attribute, (LIMIT, MODULUS) if settling else (LIMIT,), "p_L")
    flagged = [one for one in settling if has_flag_on(one.result, values.doubts)]
    flagged_share = _sum(flagged, top, base) / total if settling else None
    coverage = coverage_of(profile, values, top, base, flagged_share=flagged_share)
    notices = [one for one in coverage.notices if one.code != "lower_bound"]
    is_open = not depths and layers[-1].value > 0
    if is_open:
        notices.append(
            Notice.doubt(
                "ends_in_settling_ground",
                "The tests end at {depth:.3g} m in ground that still settles, so the sum is only a lower bound.",
                depth=base,
            )
        )
    notices += _notices_on_rates(profile, settings, settling, total, top, base)
    return RangeMean(total, coverage.share, is_open, tuple(notices))


def _rate(result: Result, setting: Setting) -> float | None:
    """For each metre of ground. With no modulus, α is the least of its soil, which settles most."""
    limit = result.net_limit_pressure
    if not limit:
        return None
    if is_self_bearing(setting.soil, limit):
        return 0.0
    alpha = setting.alpha or table_alpha(setting.soil or DEFAULT_SOIL, (result.modulus or limit) / limit)
    return yearly_settlement(1.0, limit, alpha)


def _whole_depth(profile: GroundProfile, layers: Sequence[Layer]) -> float:
    """Ground that settles is not carried below the tests, since its sum would have no end."""
    tested = profile.layers([0.0] * len(profile.results))
    end = tested[-1].tested_base if tested else 0.0
    return end if layers and layers[-1].value else max(end, TABLE_DEPTH)


def _sum(layers: Sequence[Layer], top: float, base: float) -> float:
    return sum(one.value * one.thickness_between(top, base) for one in layers)


def _notices_on_rates(
    profile: GroundProfile,
    settings: Sequence[Setting],
    settling: Sequence[Layer],
    total: float,
    top: float,
    base: float,
) -> list[Notice]:
    by_depth = {test.depth: setting for test, setting in zip(profile.boring.tests, settings)}
    tests = [(one, one.result, by_depth[one.test_depth or 0.0]) for one in settling if one.result]

    def depths_of(layers: Sequence[Layer]) -> Depths:
        return Depths(one.test_depth or 0.0 for one in layers)

    notices = []
    if bounds := [layer for layer, result, _ in tests if result.limit_is_lower_bound]:
        notice = Notice.doubt(
            "lower_bound",
            "At {depths}: p_L is a lower bound, and is used as it is. The ground may settle less.",
            depths=depths_of(bounds),
        )
        notices.append(notice.doubt_if(_sum(bounds, top, base) >= total / 10))
    if bare := [layer for layer, result, setting in tests if not (result.modulus or setting.alpha)]:
        notice = Notice.doubt(
            "value_missing",
            "No usable modulus at {depths}: α is the least for the soil, which settles most.",
            depths=depths_of(bare),
        )
        notices.append(notice.doubt_if(_sum(bare, top, base) >= total / 10))
    within = [
        (test.depth, result, setting)
        for test, result, setting in zip(profile.boring.tests, profile.results, settings)
        if top <= test.depth <= base and result.net_limit_pressure and not result.is_rejected
    ]
    if any(setting.soil is None and _may_settle(result) for _, result, setting in within):
        notice = Notice.doubt("soil_assumed", "No soil is logged at some depths: {soil} is assumed.", soil=DEFAULT_SOIL)
        notices.append(notice.doubt_if(any(setting.soil is None for *_, setting in tests)))
    if weak := [z for z, result, one in within if Flag.NOT_SELF_BEARING in result.flags and not _rate(result, one)]:
        notices.append(
            Notice.note(
                "not_self_bearing",
                "At {depths}: the formula gives no settlement, but the ground is too weak to count as self-bearing.",
                depths=Depths(weak),
            )
        )
    if profile.soil_thicknesses(top, base).get(Soil.PEAT, 0.0) > SLIVER:
        notices.append(Notice.doubt("organic_ground", "Peat settles more than the formula gives."))
    return notices


def _may_settle(result: Result) -> bool:
    """Whether some soil of this strength would not be self-bearing. Gravel needs the most."""
    return not is_self_bearing(Soil.GRAVEL, result.net_limit_pressure or 0.0)
