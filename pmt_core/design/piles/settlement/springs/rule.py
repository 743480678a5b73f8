"""What a rule for load-transfer curves must give. Lengths are in m, and moduli in kPa."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from .....errors import CalculationError
from .....ground.slices import Slice, slices_between
from .....language import tr
from .....notice import Notice
from .....quantities import Quantity
from ....steps import Step
from ...capacity import Capacity
from ..solver import Shape


@dataclass(frozen=True)
class Slope:
    """A curve's first slope, as pressure or friction over displacement (kPa/m), and the modulus that it comes from."""

    value: float
    modulus: float


@dataclass(frozen=True)
class SpringRule(ABC):
    """One rule, applied to one pile. The pile's method gives the limits of the curves, and the rule their slopes."""

    capacity: Capacity
    poisson: float
    reload_ratio: float | None
    """The user's E_R/E_M, for tests with no reload loop."""

    INPUTS_USED: ClassVar[Collection[Quantity]] = ()
    """The optional inputs that the rule reads. The user is told of any other that was entered."""

    @property
    @abstractmethod
    def shape(self) -> Shape: ...

    @abstractmethod
    def shaft_slope(self, ground: Slice) -> Slope: ...

    @abstractmethod
    def tip_slope(self) -> Slope: ...

    @abstractmethod
    def description(self) -> str:
        """The note's paragraph on the shape of the curves and the slope of the shaft's."""

    @abstractmethod
    def tip_slope_step(self, slope: Slope) -> Step: ...

    def notices(self, shaft: Sequence[Slice]) -> Iterable[Notice]:
        """`shaft` is the ground in which the shaft has springs."""
        return ()

    @property
    def ground_under_tip(self) -> list[Slice]:
        """From the tip to the base of its zone."""
        resistance = self.capacity.resistance
        return slices_between(self.capacity.ground.profile, resistance.depth, resistance.tip_terms.zone_base)

    def tip_modulus(self, modulus_of: Callable[[Slice], float]) -> float:
        """The harmonic mean of a modulus over the ground under the tip."""
        slices = self.ground_under_tip
        return sum(one.thickness for one in slices) / sum(one.thickness / modulus_of(one) for one in slices)


def pressuremeter_modulus(ground: Slice) -> float:
    if ground.modulus is None:
        raise CalculationError(tr("No test has a usable modulus, so there is no settlement."))
    return ground.modulus.value
