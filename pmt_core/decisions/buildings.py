"""Ménard's verdict on a building: its differential settlement against the allowable value. D.60 §5."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import CalculationError
from ..language import marked, tr
from ..quantities import SETTLEMENT
from ..site import differential as d60
from ..site.exceedance import Exceedance, Simulation, exceedance
from ..site.positions import Array
from ..site.sampling import SupportGrid, support_grid
from ..site.shapes import united
from ..site.variability import FEWEST_EFFECTIVE_POINTS
from ..support import DOUBTFUL_SHARE
from ..text import significant
from ..verdict import Verdict
from .explored import ExploredGround, Level, leading
from .structure import Structure

FEWEST_FOR_AN_INDEX = 1.5
"""Effective borings. With fewer, one boring has nearly all the weight, and a deviation means nothing."""
LIKELY = 0.5
OUTWEIGHED = 2.0
"""A boring under the building is warned of where it settles this many times the mean."""
UNLIKE = 1.5
"""The mapped ground under a building is warned of where it differs from the local mean by this factor."""


@dataclass(frozen=True)
class BuildingVerdict:
    """Settlements in m, pressures in kPa. A building that is not assessed has only its warnings."""

    verdict: Verdict
    reservations: tuple[str, ...] = ()
    """The warnings that could overturn the verdict."""
    notes: tuple[str, ...] = ()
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
    """Those that count, with their weights."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.reservations, *self.notes)


def assess_building(
    ground: ExploredGround, building: Structure, beta: float | None = None, simulation: Simulation = Simulation()
) -> BuildingVerdict:
    """Δw = i_m·w/k_n, with the borings weighted by their nearness to the building. It never raises for one building."""
    try:
        building.check()
        return _Assessment(ground, building).verdict(beta, simulation)
    except CalculationError as error:
        return BuildingVerdict(Verdict.NOT_ASSESSED, (str(error),))


class _Assessment:
    def __init__(self, ground: ExploredGround, building: Structure) -> None:
        self.ground, self.building = ground, building
        footprint = united([ground.local_shape(building.outline)])
        if footprint.is_empty:
            raise CalculationError(tr("Its outline encloses no area."))
        self.footprint = footprint
        self.grid: SupportGrid = support_grid(footprint)
        self.reservations = ground.position_warnings(footprint, self.grid.nodes)
        self.notes = list(building.notes)
        self.weights = ground.weights(self.grid.nodes)
        self.level: Level = ground.level(building.depth)

    def verdict(self, given_beta: float | None, simulation: Simulation) -> BuildingVerdict:
        rigidity, (use, allowable) = self._rigidity(), self._allowable()
        count, index = self._variability()
        beta = d60.default_beta(count) if given_beta is None else given_beta
        if not 0 <= beta <= d60.GREATEST_BETA:
            raise CalculationError(tr("β is {beta:g}. It lies between 0 and 2.", beta=beta))
        if index is None and beta < d60.GREATEST_BETA:
            raise CalculationError(tr("A single boring gives no variability index. Leave β empty, or set it to 2."))
        weighted = d60.weighted_index(index or 0.0, beta)
        at_borings = self._settlements()
        settlement = self.building.settlement or float(self.weights @ at_borings)
        differential = d60.differential_settlement(settlement, weighted, rigidity)
        counting = leading(np.maximum(self.weights, self.weights * at_borings / (self.weights @ at_borings)))
        self._warn_of_borings(counting, at_borings)
        self._warn_of_contrast(at_borings)
        chance = self._exceedance(settlement, allowable * rigidity, simulation)
        if differential <= allowable:
            if (unweighted := d60.differential_settlement(settlement, index or 0.0, rigidity)) > allowable:
                self.reservations.append(
                    tr(
                        "It fails with i in place of i_m: Δw is then {differential}.",
                        differential=SETTLEMENT.text(unweighted),
                    )
                )
            if chance and chance.anywhere > LIKELY:
                self.reservations.append(
                    tr("By simulation, some span is more likely than not to exceed the allowable Δw.")
                )
        passing = self._passing_pressure(allowable / differential, at_borings, counting) if differential else None
        by_weight = sorted(counting, key=lambda one: -self.weights[one])
        return BuildingVerdict(
            Verdict.PASS if differential <= allowable else Verdict.FAIL,
            tuple(self.reservations),
            tuple(self.notes),
            use=use,
            rigidity=rigidity,
            allowable=allowable,
            effective_count=count,
            index=index,
            beta=beta,
            weighted_index=weighted,
            settlement=settlement,
            differential=differential,
            passing_pressure=passing,
            exceedance=chance,
            borings=tuple((self.ground.names[one], float(self.weights[one])) for one in by_weight),
        )

    def _rigidity(self) -> float:
        if self.building.rigidity is None:
            self.reservations.append(
                tr('No rigidity is given: "{rigidity}" is assumed.', rigidity=tr(d60.DEFAULT_RIGIDITY))
            )
        rigidity = d60.rigidity_of(self.building.rigidity or d60.DEFAULT_RIGIDITY)
        least, greatest = d60.RIGIDITY_RANGE
        if not least <= rigidity <= greatest:
            self.reservations.append(
                tr(
                    "k_n is {rigidity:g}, outside Ménard's range of {least} to {greatest}.",
                    rigidity=rigidity,
                    least=least,
                    greatest=greatest,
                )
            )
        return rigidity

    def _allowable(self) -> tuple[str | None, float]:
        if self.building.allowable is not None:
            return self.building.use, self.building.allowable
        if self.building.use is None:
            self.reservations.append(tr('No use is given: "{use}" is assumed.', use=tr(d60.DEFAULT_USE)))
        use = self.building.use or d60.DEFAULT_USE
        return use, d60.allowable_for(use)

    def _variability(self) -> tuple[float, float | None]:
        """The effective number of borings, 1/Σw², and i = e/w̄ with e² = Σw·(x − w̄)²/(1 − Σw²)."""
        count = 1 / float(self.weights @ self.weights)
        if count < FEWEST_EFFECTIVE_POINTS:
            self.reservations.append(
                tr(
                    "Too few borings carry weight here to measure the variability: {count} in effect.",
                    count=significant(count, 2),
                )
            )
        if count < FEWEST_FOR_AN_INDEX:
            return count, None
        excess = self.level.values - self.level.values.min()
        spread = self.weights @ (excess - self.weights @ excess) ** 2
        return count, math.sqrt(spread / (1 - 1 / count)) / self._mean_specific

    def _settlements(self) -> Array:
        """The footing's at each boring that has weight, or the specific settlement where w is known.

        The formula is linear in 1/E, so their mean is the settlement on the harmonic means of the moduli.
        """
        if self.building.settlement is not None:
            return self.level.values
        load = self.building.loaded_footing()
        return np.array(
            [self.ground.settlement(one, *load).value if weight else 0.0 for one, weight in enumerate(self.weights)]
        )

    def _warn_of_borings(self, counting: list[int], at_borings: Array) -> None:
        told: dict[int, list[str]] = {}
        doubtful = []
        for one in counting:
            specific = self.level.settlements[one]
            is_doubtful = specific.is_in_doubt or specific.has_low_coverage
            if self.building.settlement is not None:
                told[one] = list(specific.warnings)
            else:
                found = self.ground.settlement(one, *self.building.loaded_footing())
                told[one] = [
                    *found.warnings,
                    *[tr("Its specific settlement has low coverage.")] * specific.has_low_coverage,
                    *[tr("Its specific settlement rests on flagged tests or untested ground.")] * specific.is_in_doubt,
                ]
                is_doubtful |= found.is_in_doubt
            doubtful += [one] * is_doubtful
        ratios = at_borings / (self.weights @ at_borings)
        share = max(self.weights[doubtful].sum(), (self.weights * ratios)[doubtful].sum())
        if share >= DOUBTFUL_SHARE:
            self.reservations.append(tr("Borings in doubt count for {share:.0f} % of the result.", share=100 * share))
        self.notes += self.ground.by_boring(told.items())

    def _warn_of_contrast(self, at_borings: Array) -> None:
        """The weights reach well beyond the building, so the mean may not describe the ground under it."""
        ratios = at_borings / (self.weights @ at_borings)
        self.reservations += [
            tr(
                "{name}, at the building, settles {ratio} times the local mean.",
                name=self.ground.names[one],
                ratio=significant(ratios[one], 2),
            )
            for one in self.ground.borings_at(self.footprint)
            if ratios[one] > OUTWEIGHED
        ]
        if self.level.kriging is None:
            return
        mapped, mean = float(np.exp(self.level.kriging.value_at(self.grid.nodes)).mean()), self._mean_specific
        if not 1 / UNLIKE < mapped / mean < UNLIKE:
            contrast = (
                marked(
                    "The map gives a specific settlement of {mapped} under it, against a local mean of {mean}: "
                    "softer ground nearby weighs on the verdict. If that is another zone, keep to this zone's "
                    "borings."
                )
                if mapped < mean
                else marked(
                    "The map gives a specific settlement of {mapped} under it, against a local mean of {mean}: "
                    "stiffer ground nearby weighs on the verdict. If that is another zone, keep to this zone's "
                    "borings."
                )
            )
            self.reservations.append(tr(contrast, mapped=SETTLEMENT.text(mapped), mean=SETTLEMENT.text(mean)))

    @property
    def _mean_specific(self) -> float:
        return float(self.weights @ self.level.values)

    def _exceedance(self, settlement: float, limit: float, simulation: Simulation) -> Exceedance | None:
        """A support settles w·w_s/w̄_s, and `limit` (m) is on the difference between two that are independent."""
        kriging = self.level.kriging
        if kriging is None:
            self.notes.append(tr("There is no probability: it takes three borings that are not on one line."))
            return None
        if not kriging.variogram.sill:
            self.reservations.append(tr("The borings are all alike, and show nothing of what may vary between them."))
            return None
        self.notes += [tr("For the probability: {warning}", warning=warning) for warning in self.level.warnings]
        try:
            return exceedance(kriging, self.grid, limit * self._mean_specific / settlement, simulation)
        except CalculationError as error:
            self.notes.append(tr("There is no probability. {error}", error=error))
            return None

    def _passing_pressure(self, factor: float, at_borings: Array, counting: list[int]) -> float | None:
        """The whole number of kPa under which w is at most `factor` times what it is, on the same footing."""
        removed = np.array([self.ground.removed_stress(one, self.building.depth) for one in range(len(self.weights))])
        if self.building.settlement is not None:
            given, mean = self.building.pressure, float(self.weights @ removed)
            return math.floor(mean + factor * (given - mean)) if given and given > mean else None
        footing, pressure = self.building.loaded_footing()
        compliance = np.divide(at_borings, pressure - removed, out=np.zeros_like(removed), where=at_borings > 0)
        passing = math.floor(pressure + (factor - 1) * (self.weights @ at_borings) / (self.weights @ compliance))
        if passing <= removed[at_borings > 0].max():
            self.notes.append(tr("No pressure above the weight of the ground removed would pass."))
            return None
        limits = {one: self.ground.settlement(one, footing, pressure).working_limit or 0.0 for one in counting}
        if any(passing - removed[one] > limit for one, limit in limits.items()):
            self.notes.append(tr("The pressure that would pass may be more than the bearing capacity allows."))
        return passing
