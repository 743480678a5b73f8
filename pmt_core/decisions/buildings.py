"""Ménard's verdict on a building: its differential settlement against the allowable value. D.60 §5."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..design.footings.other_rules import other_settlement
from ..design.footings.settlement import DOUBTFUL, NOTABLE, fails_instead
from ..errors import CalculationError
from ..ground.coverage import DOUBTFUL_SHARE, doubtful_borings_notices
from ..ground.set_aside import set_aside_doubts
from ..language import tr
from ..notice import Amount, Names, Notice, Phrase, Severity, Significant, WithNotices, codes, has_doubt
from ..quantities import SETTLEMENT
from ..site import differential as d60
from ..site.geostatistics.exceedance import Exceedance, Simulation, exceedance
from ..site.mapping.variability import FEWEST_EFFECTIVE_POINTS
from ..site.plan.positions import Array
from ..site.plan.sampling import support_grid
from ..site.plan.shapes import united
from ..verdict import Verdict
from .explored import ExploredGround, main_borings
from .structure import Structure

LIKELY = 0.5
NOT_SELF_BEARING = "not_self_bearing"
FEWEST_FOR_AN_INDEX = 1.5
"""Effective borings. With fewer, one boring has nearly all the weight, and a deviation means nothing."""
SOFT_BORING_RATIO = 2.0
"""A verdict is in doubt if a boring under the building settles this many times the mean."""
CONTRAST_RATIO = 1.5
"""A verdict is in doubt if the mapped ground under the building differs from the local mean by this factor."""


class BuildingGround:
    """The borings, weighted by their nearness to one building.

    Settlements are in m. Each array has a value for every boring of `explored`.
    """

    def __init__(self, explored: ExploredGround, building: Structure) -> None:
        self.explored, self.building = explored, building
        self.footprint = united([explored.local_shape(building.outline)])
        if self.footprint.is_empty:
            raise CalculationError(tr("Its outline encloses no area."))
        self.grid = support_grid(self.footprint)
        self.position_notices = explored.position_notices(self.footprint, self.grid.nodes)
        self.weights = explored.weights(self.grid.nodes)
        self.specific = explored.specific_settlements(building.depth)

    @property
    def effective_count(self) -> float:
        """n = 1/Σweight²."""
        return 1 / float(self.weights @ self.weights)

    @property
    def mean_specific(self) -> float:
        """w̄, the weighted mean of the specific settlements."""
        return float(self.weights @ self.specific.values)

    @property
    def index(self) -> float | None:
        """i = e/w̄, with e² = Σweight·(w_s − w̄)²/(1 − Σweight²)."""
        if self.effective_count < FEWEST_FOR_AN_INDEX:
            return None
        # Counted from the least, equal values give exactly no spread.
        excess = self.specific.values - self.specific.values.min()
        spread = self.weights @ (excess - self.weights @ excess) ** 2
        return math.sqrt(spread / (1 - 1 / self.effective_count)) / self.mean_specific

    @cached_property
    def settlements(self) -> Array:
        """The footing's settlement at each boring that has weight. If w is given, the specific settlement instead."""
        if self.building.settlement is not None:
            return self.specific.values
        load = self.building.loaded_footing()
        return np.array(
            [self.explored.settlement(one, *load).value if weight else 0.0 for one, weight in enumerate(self.weights)]
        )

    @property
    def mean_settlement(self) -> float:
        """The basic formula is linear in 1/E, so there this is the settlement on the harmonic means of the moduli."""
        return float(self.weights @ self.settlements)

    @cached_property
    def ratios(self) -> Array:
        """Each settlement over their mean."""
        return self.settlements / self.mean_settlement

    @cached_property
    def main_borings(self) -> list[int]:
        """The borings that count, by their weight or by their share of the settlement."""
        return main_borings(np.maximum(self.weights, self.weights * self.ratios))


@dataclass(frozen=True)
class BuildingVerdict(WithNotices):
    """Settlements in m, pressures in kPa. A building that is not assessed has only its notices."""

    verdict: Verdict
    notices: tuple[Notice, ...] = ()
    use: str | None = None
    rigidity: float | None = None
    allowable: float | None = None
    effective_count: float | None = None
    index: float | None = None
    beta: float | None = None
    weighted_index: float | None = None
    settlement: float | None = None
    differential: float | None = None
    passing_pressure: float | None = None
    exceedance: Exceedance | None = None
    borings: tuple[tuple[str, float], ...] = ()
    """The names of the main borings, with their weights."""

    @property
    def reservations(self) -> tuple[Notice, ...]:
        """The notices that could overturn the verdict, or that say why there is none."""
        return tuple(notice for notice in self.notices if notice.severity > Severity.NOTE)


def assess_building(
    ground: ExploredGround, building: Structure, beta: float | None = None, simulation: Simulation = Simulation()
) -> BuildingVerdict:
    """Δw = i_m·w/k_n, with the borings weighted by their nearness to the building. It never raises for one building."""
    try:
        building.check()
        return _verdict(BuildingGround(ground, building), beta, simulation)
    except CalculationError as error:
        return BuildingVerdict(Verdict.NOT_ASSESSED, (Notice.refusal(error),))


def _verdict(ground: BuildingGround, given_beta: float | None, simulation: Simulation) -> BuildingVerdict:
    building, index = ground.building, ground.index
    rigidity = d60.rigidity_of(building.rigidity or d60.DEFAULT_RIGIDITY)
    use, allowable = _use_and_allowable(building)
    beta = _beta(ground, given_beta)
    if building.settlement is None:
        ground.explored.refuse_if_crushed(ground.main_borings, *building.loaded_footing())
    weighted = d60.weighted_index(index or 0.0, beta)
    settlement = building.settlement or ground.mean_settlement
    differential = d60.differential_settlement(settlement, weighted, rigidity)
    passes = differential <= allowable

    chance, chance_notes = _exceedance(ground, allowable * rigidity / settlement, simulation)
    passing, passing_notes = _passing_pressure(ground, allowable / differential) if differential else (None, [])
    doubts = [
        *_doubts(ground, rigidity),
        *_of_formulas(ground, settlement * allowable / differential if differential else math.inf),
    ]
    if ground.specific.kriging and not ground.specific.kriging.variogram.sill:
        doubts.append(
            Notice.doubt(
                "values_all_equal", "The borings are all alike, and show nothing of what may vary between them."
            )
        )
    if passes and (unweighted := d60.differential_settlement(settlement, index or 0.0, rigidity)) > allowable:
        doubts.append(
            Notice.doubt(
                "fails_unweighted",
                "It fails with i in place of i_m: Δw is then {differential}.",
                differential=Amount(SETTLEMENT, unweighted),
            )
        )
    if passes and chance and chance.anywhere > LIKELY:
        doubts.append(
            Notice.doubt(
                "exceedance_likely", "By simulation, some span is more likely than not to exceed the allowable Δw."
            )
        )
    by_weight = sorted(ground.main_borings, key=lambda one: -ground.weights[one])
    return BuildingVerdict(
        Verdict.PASS if passes else Verdict.FAIL,
        (*doubts, *building.notices, *_boring_notes(ground), *chance_notes, *passing_notes),
        use=use,
        rigidity=rigidity,
        allowable=allowable,
        effective_count=ground.effective_count,
        index=index,
        beta=beta,
        weighted_index=weighted,
        settlement=settlement,
        differential=differential,
        passing_pressure=passing,
        exceedance=chance,
        borings=tuple((ground.explored.names[one], float(ground.weights[one])) for one in by_weight),
    )


def _use_and_allowable(building: Structure) -> tuple[str | None, float]:
    if building.allowable is not None:
        return building.use, building.allowable
    use = building.use or d60.DEFAULT_USE
    return use, d60.allowable_for(use)


def _beta(ground: BuildingGround, given: float | None) -> float:
    beta = d60.default_beta(ground.effective_count) if given is None else given
    if not 0 <= beta <= d60.GREATEST_BETA:
        raise CalculationError(tr("β is {beta:g}. It lies between 0 and 2.", beta=beta))
    if ground.index is None and beta < d60.GREATEST_BETA:
        raise CalculationError(tr("A single boring gives no variability index. Leave β empty, or set it to 2."))
    return beta


def _exceedance(ground: BuildingGround, share: float, simulation: Simulation) -> tuple[Exceedance | None, list[Notice]]:
    """The probability that the ends of a span differ by more than this `share` of w, and notes on it.

    A support settles w·w_s/w̄_s.
    """
    kriging = ground.specific.kriging
    if kriging is None:
        return None, [
            Notice.note("no_probability", "There is no probability: it takes three borings that are not on one line.")
        ]
    if not kriging.variogram.sill:
        return None, []
    notes = [
        Notice.note("probability_uncertain", "For the probability: {warning}", warning=one)
        for one in ground.specific.notices
    ]
    try:
        return exceedance(kriging, ground.grid, share * ground.mean_specific, simulation), notes
    except CalculationError as error:
        return None, [*notes, Notice.note("no_probability", "There is no probability. {error}", error=str(error))]


def _passing_pressure(ground: BuildingGround, factor: float) -> tuple[float | None, list[Notice]]:
    """The greatest whole pressure (kPa) at which the footing settles at most `factor` times w, and notes on it."""
    building, explored, weights = ground.building, ground.explored, ground.weights
    removed = np.array([explored.removed_stress(one, building.depth) for one in range(len(weights))])
    if building.settlement is not None:
        given, mean = building.pressure, float(weights @ removed)
        return (math.floor(mean + factor * (given - mean)) if given and given > mean else None), []
    footing, pressure = building.loaded_footing()
    has_weight = weights > 0
    per_kilopascal = weights[has_weight] @ (ground.settlements[has_weight] / (pressure - removed[has_weight]))
    passing = math.floor(pressure + (factor - 1) * ground.mean_settlement / per_kilopascal)
    footings = {int(one): explored.settlement(one, footing, pressure).footing for one in np.flatnonzero(has_weight)}
    if any(layer.weight for one in footings.values() for layer in one.response.thin_layers):

        def passes(tried: int) -> bool:
            net = np.maximum(0.0, tried - removed)
            if any(footings[one].is_crushed(net[one]) for one in ground.main_borings):
                return False
            mean = sum(weights[one] * found.settlement(net[one]) for one, found in footings.items())
            return bool(mean <= factor * ground.mean_settlement)

        # A thin layer yields, so the settlement is not in proportion to the pressure.
        passing = _greatest_passing(passes, max(passing, math.ceil(pressure)) + 1)
    if passing <= removed[has_weight].max():
        return None, [
            Notice.note("no_passing_pressure", "No pressure above the weight of the ground removed would pass.")
        ]
    limits = {one: footings[one].working_limit or 0.0 for one in ground.main_borings}
    if any(passing - removed[one] > limit for one, limit in limits.items()):
        return passing, [
            Notice.note(
                "passing_pressure_above_capacity",
                "The pressure that would pass may be more than the bearing capacity allows.",
            )
        ]
    return passing, []


def _greatest_passing(passes: Callable[[int], bool], failing: int) -> int:
    passing = 0
    while failing - passing > 1:
        middle = (passing + failing) // 2
        passing, failing = (middle, failing) if passes(middle) else (passing, middle)
    return passing


def _of_formulas(ground: BuildingGround, limit: float) -> list[Notice]:
    """The borings' doubts on the formulas count by what they add to w, which passes up to `limit` (m).

    They can only add, so they put no failure in doubt.
    """
    building, settlement = ground.building, ground.mean_settlement
    if building.settlement is not None:
        return []
    found = {one: ground.explored.settlement(one, *building.loaded_footing()) for one in ground.main_borings}
    for with_notes in (False, True):
        added = {one: ground.weights[one] * (at.cautious(with_notes) - at.value) for one, at in found.items()}
        greater = settlement + float(sum(added.values()))
        if fails_instead(settlement, greater, limit) or (not with_notes and greater >= DOUBTFUL * settlement):
            notice = Notice.doubt(
                "settlement_may_be_greater",
                "Design the footing at {name}, and read its warnings. Near failure or by another rule, the building's "
                "settlement is {settlement}.",
                name=ground.explored.names[max(added, key=lambda one: added[one])],
                settlement=Amount(SETTLEMENT, greater),
            )
            return [notice.doubt_if(settlement <= limit)]
    return []


def _doubts(ground: BuildingGround, rigidity: float) -> list[Notice]:
    """What could overturn the verdict, whether the building passes or fails."""
    return [
        *ground.position_notices,
        *_of_description(ground.building, rigidity),
        *_of_borings(ground),
        *_of_set_aside(ground),
        *_of_soft_borings(ground),
        *_of_mapped_ground(ground),
    ]


def _boring_notes(ground: BuildingGround) -> list[Notice]:
    """The main borings' notices. One boring's doubt is only a note here: they are weighed together."""
    found = ground.explored.by_boring((one, _at_boring(ground, one)) for one in ground.main_borings)
    return [notice.doubt_if(False) for notice in found]


def _of_description(building: Structure, rigidity: float) -> list[Notice]:
    notices = []
    if building.rigidity is None:
        notices.append(
            Notice.doubt(
                "rigidity_assumed",
                'No rigidity is given: "{rigidity}" is assumed.',
                rigidity=Phrase(d60.DEFAULT_RIGIDITY),
            )
        )
    least, greatest = d60.RIGIDITY_RANGE
    if not least <= rigidity <= greatest:
        notices.append(
            Notice.doubt(
                "rigidity_out_of_range",
                "k_n is {rigidity:g}, outside Ménard's range of {least} to {greatest}.",
                rigidity=rigidity,
                least=least,
                greatest=greatest,
            )
        )
    if building.allowable is None and building.use is None:
        notices.append(Notice.doubt("use_assumed", 'No use is given: "{use}" is assumed.', use=Phrase(d60.DEFAULT_USE)))
    return notices


def _of_borings(ground: BuildingGround) -> list[Notice]:
    notices = []
    if ground.effective_count < FEWEST_EFFECTIVE_POINTS:
        notices.append(
            Notice.doubt(
                "too_few_for_index",
                "Too few borings carry weight here to measure the variability: {count} in effect.",
                count=Significant(ground.effective_count, 2),
            )
        )
    found = {one: _of_ground_at(ground, one) for one in ground.main_borings}
    unstable = [one for one, own in found.items() if NOT_SELF_BEARING in codes(own)]
    if _share(ground, unstable) >= DOUBTFUL_SHARE:
        notices.append(
            Notice.doubt(
                "not_self_bearing",
                "Put the footings below the weak ground at {names}, or improve it. It is not self-bearing, and may "
                "also settle under its own weight.",
                names=Names(ground.explored.names[one] for one in unstable),
            )
        )
    doubtful = [one for one, own in found.items() if has_doubt(each for each in own if each.code != NOT_SELF_BEARING)]
    return [*notices, *doubtful_borings_notices(_share(ground, doubtful))]


def _share(ground: BuildingGround, borings: list[int]) -> float:
    """How much these borings count, by their weight or by their share of the settlement."""
    return float(max(ground.weights[borings].sum(), (ground.weights * ground.ratios)[borings].sum()))


def _of_set_aside(ground: BuildingGround) -> list[Notice]:
    """A doubt however little the boring weighs, since its missing test may be very weak."""
    explored, slices = ground.explored, ground.specific.settlements[0].slices
    base = slices[-1].base
    if ground.building.settlement is None:
        base = max(base, ground.building.loaded_footing()[0].settlement_base)
    names = [
        explored.names[one]
        for one in ground.main_borings
        if set_aside_doubts(explored.profiles[one], slices[0].top, base)
    ]
    return (
        [
            Notice.doubt(
                "set_aside_in_zone",
                "What the import set aside at {names} could change the verdict.",
                names=Names(names),
            )
        ]
        if names
        else []
    )


def _at_boring(ground: BuildingGround, index: int) -> list[Notice]:
    """What another rule would give at one boring is left out, unless it is notable for the whole building."""
    if ground.building.settlement is not None:
        return _of_ground_at(ground, index)
    at = ground.explored.settlement(index, *ground.building.loaded_footing())
    notable = at.value + (NOTABLE - 1) * ground.mean_settlement / ground.weights[index]
    own = [one for one in at.method_notices if (other_settlement(one) or math.inf) > notable]
    return [*own, *_of_ground_at(ground, index)]


def _of_ground_at(ground: BuildingGround, index: int) -> list[Notice]:
    """The notices on the ground under the footing, and on the specific settlement, which gives the variability."""
    specific = ground.specific.settlements[index]
    if ground.building.settlement is not None:
        return list(specific.notices)
    notices = list(ground.explored.settlement(index, *ground.building.loaded_footing()).ground_notices)
    if specific.has_low_coverage:
        notices.append(Notice.doubt("low_coverage", "Its specific settlement has low coverage."))
    if has_doubt(one for one in specific.notices if one.code != "low_coverage"):
        notices.append(
            Notice.doubt(
                "specific_settlement_in_doubt",
                "Its specific settlement rests on flagged tests, or on ground whose tests are missing.",
            )
        )
    return notices


def _of_soft_borings(ground: BuildingGround) -> list[Notice]:
    return [
        Notice.doubt(
            "soft_boring_at_building",
            "{name}, at the building, settles {ratio} times the local mean.",
            name=ground.explored.names[one],
            ratio=Significant(ground.ratios[one], 2),
        )
        for one in ground.explored.borings_at(ground.footprint)
        if ground.ratios[one] > SOFT_BORING_RATIO
    ]


def _of_mapped_ground(ground: BuildingGround) -> list[Notice]:
    """The weights reach well beyond the building, so the mean may not describe the ground under it."""
    if ground.specific.kriging is None:
        return []
    mapped, mean = float(np.exp(ground.specific.kriging.value_at(ground.grid.nodes)).mean()), ground.mean_specific
    if 1 / CONTRAST_RATIO < mapped / mean < CONTRAST_RATIO:
        return []
    amounts = {"mapped": Amount(SETTLEMENT, mapped), "mean": Amount(SETTLEMENT, mean)}
    if mapped < mean:
        return [
            Notice.doubt(
                "softer_ground_nearby",
                "The map gives a specific settlement of {mapped} under it, against a local mean of {mean}: "
                "softer ground nearby weighs on the verdict. If that is another zone, keep to this zone's borings.",
                **amounts,
            )
        ]
    return [
        Notice.doubt(
            "stiffer_ground_nearby",
            "The map gives a specific settlement of {mapped} under it, against a local mean of {mean}: "
            "stiffer ground nearby weighs on the verdict. If that is another zone, keep to this zone's borings.",
            **amounts,
        )
    ]
