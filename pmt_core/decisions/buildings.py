"""Ménard's verdict on a building: its differential settlement against the allowable value. D.60 §5."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..errors import CalculationError
from ..language import tr
from ..notice import Amount, Notice, Severity, WithNotices
from ..quantities import SETTLEMENT
from ..site import differential as d60
from ..site.geostatistics.exceedance import Exceedance, Simulation, exceedance
from ..verdict import Verdict
from .building_doubts import boring_notes, building_doubts, formula_doubts
from .building_ground import BuildingGround
from .explored import ExploredGround
from .remedies import Remedies, remedies_for
from .structure import Structure

LIKELY = 0.5
LEAST_LEFT = 1e-9  # m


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
    added_differential: float | None = None
    """The part of `differential` that the other loads cause."""
    remedies: Remedies | None = None
    """For a building that fails."""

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
    added = building.from_others.free_differential(weighted) / rigidity
    passes, whole_allowable = differential + added <= allowable, allowable
    # From here on, the building's own Δw is set against what the other loads leave of the limit.
    allowable = max(allowable - added, LEAST_LEFT)

    chance, chance_notes = _exceedance(ground, allowable * rigidity / settlement, simulation)
    passing, passing_notes = _passing_pressure(ground, allowable / differential) if differential else (None, [])
    if added >= whole_allowable:
        passing, passing_notes = (
            None,
            [Notice.note("neighbours_exceed_limit", "The other loads alone give more than the allowable Δw.")],
        )
    doubts = [
        *building_doubts(ground, rigidity),
        *formula_doubts(ground, settlement * allowable / differential if differential else math.inf),
        *building.from_others.notices_beside(settlement),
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
                differential=Amount(SETTLEMENT, unweighted + added),
            )
        )
    if passes and chance and chance.anywhere > LIKELY:
        doubts.append(
            Notice.doubt(
                "exceedance_likely", "By simulation, some span is more likely than not to exceed the allowable Δw."
            )
        )

    def differential_with(kn: float) -> float:
        return (
            d60.differential_settlement(settlement, weighted, kn)
            + building.from_others.free_differential(weighted) / kn
        )

    by_weight = sorted(ground.main_borings, key=lambda one: -ground.weights[one])
    return BuildingVerdict(
        Verdict.PASS if passes else Verdict.FAIL,
        (*doubts, *building.notices, *boring_notes(ground), *chance_notes, *passing_notes),
        use=use,
        rigidity=rigidity,
        allowable=whole_allowable,
        effective_count=ground.effective_count,
        index=index,
        beta=beta,
        weighted_index=weighted,
        settlement=settlement,
        differential=differential + added,
        added_differential=added,
        passing_pressure=passing,
        exceedance=chance,
        borings=tuple((ground.explored.names[one], float(ground.weights[one])) for one in by_weight),
        remedies=None if passes else remedies_for(ground, beta, differential_with, rigidity, whole_allowable, passing),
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
        limit = share * ground.mean_specific
        return exceedance(kriging, ground.grid, limit, simulation, ground.specific.plausible), notes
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
