"""What a contract asks of the treated ground, and over which range."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ... import quantities as q
from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr
from ...model.result import Result
from ...model.site import Boring
from ...notice import Amount, Notice
from ...quantities import Quantity
from ...quantities import acceptance as aq

ON_THE_EDGE = 1e-6
"""A test this close (m) to an end of the range is in it, whatever the rounding of a level."""
USUAL_RATIOS = (3.0, 50.0)
"""Of a contract's E_M to its p_L*."""
FAR_ABOVE, FAR_BELOW = 4.0, 5.0
"""A required value so many times above the median of the tests, or below the weakest, may be in another unit."""


class Criterion(NamedTuple):
    """How a contract judges one value of the tests."""

    measure: Measure
    quantity: Quantity
    least: Quantity
    mean: Quantity
    mean_of: Callable[[Sequence[float]], float]
    required: tuple[Quantity, Quantity]
    """Of each test, and of the mean."""
    real_range: tuple[float, float]
    """No contract asks for a value (kPa) outside it."""


LIMIT = Criterion(
    Measure.LIMIT,
    q.NET_LIMIT_PRESSURE,
    aq.LEAST_LIMIT,
    aq.MEAN_LIMIT,
    statistics.geometric_mean,
    (aq.REQUIRED_LIMIT, aq.REQUIRED_MEAN_LIMIT),
    (50.0, 15e3),
)
MODULUS = Criterion(
    Measure.MODULUS,
    q.MODULUS,
    aq.LEAST_MODULUS,
    aq.MEAN_MODULUS,
    statistics.harmonic_mean,
    (aq.REQUIRED_MODULUS, aq.REQUIRED_MEAN_MODULUS),
    (500.0, 500e3),
)
CRITERIA = (LIMIT, MODULUS)


class Tested(NamedTuple):
    """One value (kPa) of one test."""

    depth: float
    value: float
    is_bound: bool
    result: Result


def usable_values(profile: GroundProfile, measure: Measure, top: float, base: float) -> list[Tested]:
    """Those of the tests between two depths, both included."""
    return [
        Tested(test.depth, value, measure.is_bound(result), result)
        for test, result, value in zip(profile.boring.tests, profile.results, measure.values(profile))
        if value and value > 0 and not result.is_rejected and is_within(test.depth, top, base)
    ]


def is_within(depth: float, top: float, base: float) -> bool:
    return top - ON_THE_EDGE <= depth <= base + ON_THE_EDGE


def meets(value: float, required: float | None) -> bool:
    """A value on the limit meets it, though a change of unit has moved its last digits."""
    return required is None or value >= required or math.isclose(value, required, rel_tol=1e-9)


@dataclass(frozen=True)
class Contract:
    """In kPa and m. Each end of the range is a depth or a level. With no top, it starts at the ground."""

    least_limit: float | None = None
    least_modulus: float | None = None
    mean_limit: float | None = None
    mean_modulus: float | None = None
    top: float | None = None
    base: float | None = None
    top_level: float | None = None
    base_level: float | None = None

    def __post_init__(self) -> None:
        self._check_range()
        for criterion, quantity, value in self.requirements():
            least, greatest = criterion.real_range
            if not least <= value <= greatest:
                raise CalculationError(
                    tr(
                        "{quantity}: {value:g} MPa is outside {least:g} to {greatest:g} MPa. Give it in MPa (1 MPa is "
                        "10 bar, or 1000 kPa), or leave it empty.",
                        quantity=quantity.label,
                        value=quantity.shown(value),
                        least=quantity.shown(least),
                        greatest=quantity.shown(greatest),
                    )
                )

    def required(self, criterion: Criterion) -> tuple[float | None, float | None]:
        """Of each test, and of the mean."""
        return (self.least_limit, self.mean_limit) if criterion is LIMIT else (self.least_modulus, self.mean_modulus)

    def requirements(self) -> Iterator[tuple[Criterion, Quantity, float]]:
        for criterion in CRITERIA:
            for quantity, value in zip(criterion.required, self.required(criterion)):
                if value is not None:
                    yield criterion, quantity, value

    @property
    def criteria(self) -> list[Criterion]:
        return [one for one in CRITERIA if self.required(one) != (None, None)]

    @property
    def uses_levels(self) -> bool:
        return self.top_level is not None or self.base_level is not None

    def depths_at(self, boring: Boring) -> tuple[float, float]:
        """The top is negative where its level is above the ground."""
        if self.uses_levels and boring.ground_level is None:
            raise CalculationError(tr("The range is given by level, and the boring has no ground level. Enter it."))
        ground = boring.ground_level or 0.0
        top = (self.top or 0.0) if self.top_level is None else ground - self.top_level
        base = (self.base or 0.0) if self.base_level is None else ground - self.base_level
        if base <= max(top, 0.0) + ON_THE_EDGE:
            raise CalculationError(
                tr("The ground is at the level {level:.2f} m, which leaves nothing of the range.", level=ground)
            )
        return round(top, 9), round(base, 9)

    def unit_doubts(self, values: Mapping[Measure, Sequence[float]]) -> list[Notice]:
        """A value typed in bar may be a real one in MPa. It shows against the other value, or against the tests."""
        doubts = [
            Notice.doubt(
                "requirement_unit_doubtful",
                "The contract asks for a modulus {ratio:.3g} times its net limit pressure. Check that both are in MPa.",
                ratio=modulus / limit,
            )
            for limit, modulus in zip(self.required(LIMIT), self.required(MODULUS))
            if limit and modulus and not USUAL_RATIOS[0] <= modulus / limit <= USUAL_RATIOS[1]
        ]
        for criterion, quantity, value in self.requirements():
            tested = values[criterion.measure]
            if tested and not min(tested) / FAR_BELOW < value < statistics.median(tested) * FAR_ABOVE:
                doubts.append(
                    Notice.doubt(
                        "requirement_unit_doubtful",
                        "The contract asks for {value}, and the site's tests give {least} to {greatest}. Check the "
                        "units of both.",
                        value=Amount(quantity, value),
                        least=Amount(quantity, min(tested)),
                        greatest=Amount(quantity, max(tested)),
                    )
                )
        return doubts

    def _check_range(self) -> None:
        if None not in (self.top, self.top_level) or None not in (self.base, self.base_level):
            raise CalculationError(tr("Give each end of the range as a depth or as a level, and not as both."))
        if self.base is None and self.base_level is None:
            raise CalculationError(tr("Give the depth or the level down to which the contract applies."))
        ends = [one for one in (self.top, self.base, self.top_level, self.base_level) if one is not None]
        is_upside_down = (self.base is not None and self.base <= (self.top or 0.0)) or (
            self.top_level is not None and self.base_level is not None and self.base_level >= self.top_level
        )
        if is_upside_down or (self.top or 0.0) < 0 or not all(map(math.isfinite, ends)):
            raise CalculationError(tr("The range must lie under the ground, with its base below its top."))
