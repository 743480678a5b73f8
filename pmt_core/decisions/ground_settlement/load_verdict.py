"""One load among all the others: its extremes, its checks, and how far they can be trusted."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...design.footings.settlement import WORKING_SAFETY
from ...ground.coverage import DOUBTFUL_SHARE, doubtful_borings_notices
from ...ground.layered import LayeredProfile
from ...ground.profile import GroundProfile
from ...ground.weighing import TENTH, Outcome, weighed
from ...language import tr
from ...loaded_areas.compression import UNNOTICED, GroundSum, stop_notices, sum_down
from ...loaded_areas.extremes import Samples, search
from ...loaded_areas.field import PRESSURE, StressField, floors_of
from ...loaded_areas.ground import Share, SiteGround
from ...loaded_areas.limits import Limits, compare
from ...loaded_areas.loads import Load
from ...loaded_areas.movement import Movement, movement_at
from ...notice import Amount, Names, Notice, WithNotices, by_urgency, distinct, has_doubt
from ...quantities import loaded_areas as a
from ...site.plan.positions import Array
from ...verdict import Check, Verdict, failure_notices, verdict_of
from ..explored import ExploredGround, main_borings

LEAST_SHARE = 0.05
"""The notices of a boring that counts for less at the worst place are not passed on."""


class WeightedSum(NamedTuple):
    weight: float
    found: GroundSum


@dataclass(frozen=True, eq=False)
class LoadVerdict(WithNotices):
    """Under all the loads together, over this one's polygon. Settlements are in m, and None where the ground fails."""

    load: Load
    limits: Limits
    greatest: float | None
    least: float | None
    after_digging: float | None
    """The greatest, counted from the heaved floor. None where nothing is dug."""
    weakest: Movement
    """At the one place where the safety is least."""
    place: Array
    """The worst: where the ground moves most, or where it fails."""
    at_place: Movement
    sums: tuple[WeightedSum, ...]
    """Those of the profiles that count there, the greatest share first."""
    line: Array
    """The two places whose difference governs."""
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...] = ()

    @property
    def differential(self) -> float | None:
        return None if self.greatest is None or self.least is None else self.greatest - self.least

    @property
    def safety(self) -> float | None:
        """None where nothing presses on the ground, or no limit pressure is known."""
        value = float(self.weakest.safety[0])
        return value if value < 1e6 else None

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks)

    def mean(self, attribute: str) -> float:
        """Of a value of the sums at the worst place."""
        total = sum(one.weight for one in self.sums)
        return float(sum(one.weight * getattr(one.found, attribute) for one in self.sums) / total)


@dataclass(frozen=True, eq=False)
class LoadedSite:
    explored: ExploredGround
    ground: SiteGround
    field: StressField
    unloading: StressField | None

    def judge(self, load: Load, limits: Limits, hints: Array) -> LoadVerdict:
        samples = search(self.ground, self.field, load.shape, hints)
        places, movement = samples
        weakest, fails = int(movement.safety.argmin()), bool(np.isnan(movement.settlement).any())
        worst = weakest if fails else int(abs(movement.settlement).argmax())
        checks, line = compare(load, limits, places, movement.compression if fails else movement.settlement)
        checks = () if fails else checks
        if (safety := float(movement.safety[weakest])) < 1e6:
            stress = float(movement.stress[weakest])
            bearing = Check(tr("Bearing capacity"), a.STRESS, stress, stress * safety / limits.safety_of(load))
            # With no limit on its settlement, a load may fail but cannot be said to pass.
            checks = (*checks, bearing) if checks or not bearing.passes else ()
        shares = self.ground.shares_at(places[worst])
        stresses = self.field.at(places[worst][None, :])[0]
        counted = [shares[at] for at in main_borings(np.array([one.weight for one in shares]))]
        found = LoadVerdict(
            load,
            limits,
            None if fails else float(movement.settlement.max()),
            None if fails else float(movement.settlement.min()),
            None,
            Movement(*(one[[weakest]] for one in movement)),
            places[worst],
            Movement(*(one[[worst]] for one in movement)),
            tuple(WeightedSum(one.weight, self._sum(one.profile, stresses, one.base)) for one in counted),
            line,
            checks,
        )
        found = found if fails else self._with_recompression(found, samples)
        notices = distinct(
            failure_notices(checks),
            _load_notices(found),
            found.notices,
            self._depth_notices(found, samples),
            self._test_notices(found, stresses),
            self.explored.position_notices(load.shape, places),
            load.notices,
        )
        return replace(found, notices=by_urgency(notices))

    def _sum(self, profile: GroundProfile, stresses: Array, base: float) -> GroundSum:
        floor = float(floors_of(stresses))
        return sum_down(profile, self.field.integral(stresses), float(stresses[PRESSURE]), floor, base)

    def _with_recompression(self, found: LoadVerdict, samples: Samples) -> LoadVerdict:
        """What is built after the digging also presses the heave back. D.60 §4.7."""
        load, (places, movement) = found.load, samples
        if self.unloading is None or max(load.pressure or 0.0, load.height or 0.0) <= 0:
            return found
        stresses = self.unloading.within(load.shape.bounds)(places)
        since = movement.settlement - movement_at(self.ground, self.unloading, places, stresses).settlement
        greatest, net = float(since.max()), found.greatest or 0.0
        if float(abs(since - movement.settlement).max()) < UNNOTICED / 10:
            return found
        before, after = (compare(load, found.limits, places, one).checks for one in (movement.settlement, since))
        notice = Notice.doubt(
            "heave_recompressed",
            "If it is built after the digging, the load also presses the heave back, and settles by {since}. The map "
            "and the checks take the net movement.",
            since=Amount(a.AFTER_DIGGING, greatest),
        )
        matters = greatest - net >= max(UNNOTICED, TENTH * abs(net)) or verdict_of(before) is not verdict_of(after)
        return replace(found, after_digging=greatest, notices=(notice.doubt_if(matters),))

    def _depth_notices(self, found: LoadVerdict, samples: Samples) -> list[Notice]:
        if self.ground.substratum is not None or found.greatest is None:
            return []
        settlement, below = float(found.at_place.settlement[0]), found.mean("below")
        turns = _scaled_verdict(found, 1 + below / settlement if settlement else 1.0) is not found.verdict
        notices = stop_notices(found.mean("base"), found.mean("stress_left"), below, settlement, turns)
        places, movement = samples
        hollow = int(movement.unreached.argmax())
        if (lacking := float(movement.unreached[hollow])) >= max(UNNOTICED, TENTH * abs(settlement)):
            notices.append(_short_notice(self.ground.shares_at(places[hollow]), lacking))
        return notices

    def _test_notices(self, found: LoadVerdict, stresses: Array) -> list[Notice]:
        """A boring's doubts are weighed on cautious ground, and count if enough of the result rests on such borings."""
        counted = [found.sums[0], *(one for one in found.sums[1:] if one.weight >= LEAST_SHARE)]
        own = [self._weighed(found, one, stresses) for one in counted]
        if isinstance(counted[0].found.profile, LayeredProfile):
            return list(own[0])
        parts = [one.weight * abs(one.found.compression) for one in counted]
        total = sum(one.weight * abs(one.found.compression) for one in found.sums) or math.inf
        doubtful = sum(part for part, notices in zip(parts, own) if has_doubt(notices)) / total
        if doubtful < DOUBTFUL_SHARE:
            own = [tuple(notice.doubt_if(False) for notice in notices) for notices in own]
        indices = [self.explored.names.index(one.found.profile.boring.name) for one in counted]
        return [*self.explored.by_boring(zip(indices, own)), *doubtful_borings_notices(doubtful) * (len(own) > 1)]

    def _weighed(self, found: LoadVerdict, own: WeightedSum, stresses: Array) -> tuple[Notice, ...]:
        usual = own.found

        def outcome(one: GroundSum) -> Outcome:
            headlines = {a.OWN_SETTLEMENT: one.settlement, a.OWN_SAFETY: min(one.safety, WORKING_SAFETY)}
            growth = one.settlement / usual.settlement if one.settlement and usual.settlement else 1.0
            weakening = usual.safety / one.safety if math.isfinite(usual.safety * one.safety) else 1.0
            verdict = _scaled_verdict(found, 1 + own.weight * (growth - 1), weakening**own.weight)
            return Outcome(headlines, verdict, one.notices)

        return weighed(usual.profile, outcome(usual), lambda ground: outcome(self._sum(ground, stresses, usual.base)))


def _scaled_verdict(found: LoadVerdict, growth: float, weakening: float = 1.0) -> Verdict:
    """If every settlement were `growth` times as great, and the safety `weakening` times as small."""
    return verdict_of(
        [replace(one, demand=one.demand * (weakening if one.quantity is a.STRESS else growth)) for one in found.checks]
    )


def _short_notice(shares: Sequence[Share], lacking: float) -> Notice:
    deepest = max(one.base for one in shares)
    short = sorted((one for one in shares if one.base < deepest), key=lambda one: -one.weight * (deepest - one.base))
    return Notice.doubt(
        "short_boring_hollow",
        "{names}: The tests stop above those of the borings around, so the map has a hollow there. With the ground of "
        "the deeper borings it would settle {more} more. Give the depth of the substratum, or use the ground model.",
        names=Names(one.profile.boring.name for one in short if one is short[0] or one.weight >= DOUBTFUL_SHARE),
        more=Amount(a.GROUND_SETTLEMENT, lacking),
    )


def _load_notices(found: LoadVerdict) -> list[Notice]:
    notices, weakest, main = [], found.weakest, found.sums[0].found
    if found.greatest is None:
        notices.append(
            Notice.note(
                "ground_fails",
                "The ground from {top:.3g} to {base:.3g} m fails under the loads, with a safety of {safety:.2f}, so "
                "there is no settlement. Lighten the load, build it in stages, or improve the ground.",
                top=float(weakest.weak_top[0]),
                base=float(weakest.weak_base[0]),
                safety=float(weakest.safety[0]),
            )
        )
    elif not found.checks:
        notices.append(Notice.note("no_settlement_limit", "No limit on settlement is given, so there is no verdict."))
    if (water := main.profile.boring.water_depth) is not None and main.top > max(water, 0.0):
        notices.append(
            Notice.note(
                "excavation_below_water",
                "The excavation goes below the water. Uplift and heave of its floor are not checked.",
            )
        )
    return notices
