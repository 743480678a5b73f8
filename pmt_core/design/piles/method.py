"""What a method for a pile's resistance must give. The methods themselves are in `methods/`."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from ... import quantities as q
from ...errors import CalculationError
from ...ground.slices import Slice
from ...language import tr
from ...model.site import Array
from ...notice import Notice
from ...quantities import Quantity
from ...quantities import piles as pq
from ..classes import Family
from ..method_modules import method_module
from ..steps import Step
from .case import PileCase
from .drag import LOAD_TRANSFER
from .ground import PileGround
from .groups.grid import Efficiency, Grid
from .resistance import EmbeddedPile, Friction, Limits, Resistance, Tip, Ultimate

NEARLY = 0.9
"""Down to this share of it, a bearing factor or a limit pressure is much the same."""
NOTABLE_STEP = 0.04
"""A step in a method's table is named if the ground is nearly on it, and it would take off this share."""


class ShaftShares(NamedTuple):
    """The share of the friction that counts within `height` (m) of the tip, and the share that counts above that."""

    height: float = math.inf
    lower: float = 1.0
    upper: float = 1.0


class Table(NamedTuple):
    """A table of a note, with the formulas that come before and after it. A column with no value is left out."""

    before: Sequence[str]
    columns: Mapping[Quantity, Sequence[object]]
    after: Sequence[str] = ()


class PileMethod(ABC):
    """One method, applied to one case. Its constructor refuses a case that the method does not cover.

    Lengths are in m, forces in kN and pressures in kPa. An array has a value for each tip, with NaN where the method
    gives none. No default here holds a bearing factor, a friction or a safety factor.
    """

    COVERS_VIBRATED_PILES: ClassVar[bool] = False
    COVERS_SPECIAL_SHAPES: ClassVar[bool] = False
    """Belled, stripped and conical piles, and expanded bases."""
    HAS_ULTIMATE_STATES: ClassVar[bool] = True
    """False for a method whose `limits` are one safe load."""
    LONG_PILE: ClassVar[float] = math.inf
    """With more than this length in the ground, a pile gets the friction of a long pile."""
    SHALLOW_EMBEDMENT: ClassVar[float] = 1.5
    """With fewer widths than this in the ground, a pile is a footing and its result is in doubt."""

    def __init__(self, case: PileCase) -> None:
        self.case, self.pile = case, case.pile
        if case.pile.is_vibrated and not self.COVERS_VIBRATED_PILES:
            raise CalculationError(
                tr("{method} gives no value for a vibrated pile. Use NF P94-262.", method=self.label)
            )
        if (case.bell or case.stripping or case.cone) and not self.COVERS_SPECIAL_SHAPES:
            raise CalculationError(
                tr(
                    "{method} gives no value for belled, stripped or conical piles. Use Ménard's method.",
                    method=self.label,
                )
            )

        if case.pile.expanded_diameter and not self.COVERS_SPECIAL_SHAPES:
            raise CalculationError(
                tr("{method} gives no value for an expanded base. Use Ménard's method.", method=self.label)
            )

    @property
    def label(self) -> str:
        return self.case.method_label

    # What every method gives.

    @abstractmethod
    def tip(self, ground: PileGround, depths: Array) -> Tip[Array]:
        """The ultimate pressure under tips at these depths. It is NaN in peat and fill."""

    @abstractmethod
    def table_factors(self, ground: PileGround) -> Array:
        """The bearing factor of this pile if it were fully embedded in each slice. It is NaN in peat and fill."""

    @abstractmethod
    def tip_share(self, family: Family) -> float:
        """The share of the tip's area that bears in this ground. An open section may have less than all of it."""

    @abstractmethod
    def friction(self, ground: Slice, net_limit: float, gross_limit: float, is_long: bool) -> Friction:
        """The limit unit friction in one slice, which is never of peat or fill."""

    @abstractmethod
    def limits(self, ground: PileGround, lengths: Array, ultimate: Ultimate[Array]) -> Limits[Array]:
        """The loads that piles of these lengths may carry."""

    @abstractmethod
    def tip_steps(self, found: EmbeddedPile) -> list[Step]:
        """The steps of the note that lead to the pressure under the tip."""

    @abstractmethod
    def shaft_table(self, found: EmbeddedPile) -> Table:
        """The note's table of the friction. `friction_table` builds the usual one."""

    @abstractmethod
    def limit_steps(self, found: EmbeddedPile) -> list[Step]:
        """The steps of the note that lead from the ultimate resistances to the loads that are allowed."""

    # What a method changes only if it has such a rule.

    def inputs_used(self) -> Collection[Quantity]:
        """The optional inputs that the method reads. The user is told of any other that was entered."""
        return ()

    def friction_share(self, family: Family) -> float:
        """The share of the method's own friction that counts in this ground. The user's friction is not reduced."""
        return 1.0

    def shaft_shares(self) -> ShaftShares:
        """The share of any friction that counts, by the height above the tip."""
        return ShaftShares()

    def base_pressure(self, tip: Tip[Array]) -> Array:
        """The mean ultimate pressure over the whole base."""
        return tip.pressure

    def ultimate(
        self, ground: PileGround, depths: Array, tip: Tip[Array], tip_share: Array, friction: Array
    ) -> Ultimate[Array]:
        """R_b = ρ_b·q_b·A_b, and R_s = R_t = P·`friction`, where `friction` is Σq_s·Δz (kN/m)."""
        area, perimeter = np.full_like(depths, self.pile.area), np.full_like(depths, self.pile.perimeter)
        return Ultimate(area, perimeter, tip_share * (tip.pressure * area), perimeter * friction, perimeter * friction)

    def ultimate_steps(self, found: EmbeddedPile) -> list[Step]:
        return sum_steps(found.resistance)

    def tip_notices(self, found: EmbeddedPile) -> Iterable[Notice]:
        """The method's notices of the tip. They are asked for only where the tip bears."""
        return ()

    def notices(self, found: EmbeddedPile) -> Iterable[Notice]:
        return ()

    def why_no_value(self) -> str | None:
        """Why the resistance is NaN, where the cause is not the soil under the tip or a gap in the tables."""
        return None

    # Groups, and negative friction.

    DRAG_METHOD: ClassVar[str] = LOAD_TRANSFER
    """The name in `DRAG_METHODS` that is used unless the user chooses."""

    def group_efficiency(self, found: EmbeddedPile, grid: Grid) -> Efficiency | None:
        """None where the method has no rule. That of NF P94-262 is then used, and the user is told."""
        return None

    # What the methods may call.

    def factor_in_use(self, factor: Array) -> Array:
        """The user's bearing factor takes the place of the method's, but it does not make peat or fill bear."""
        given = self.case.bearing_factor
        return factor if given is None else np.where(np.isnan(factor), math.nan, given)

    def factor_step(self, step: Step) -> Step:
        """The step of a factor that went through `factor_in_use`."""
        return step if self.case.bearing_factor is None else Step(step.quantity, step.value, tr("as entered"))

    def factor_at(self, ground: PileGround, depth: float) -> float:
        """The bearing factor that one tip would have in other ground."""
        return float(self.tip(ground, np.array([depth])).factor[0])

    def category_notices(self, found: EmbeddedPile) -> Iterable[Notice]:
        """For a method whose bearing factor steps from one class of ground to the next."""
        used = found.resistance.tip_terms.factor
        factor = self.factor_at(found.ground.weakened(NEARLY), found.resistance.depth)
        if factor < (1 - NOTABLE_STEP) * used:
            yield Notice.note(
                "near_category_limit",
                "The ground is only just in its category. With {share:g} % less p_L, k_p would be {factor:.2f} in "
                "place of {used:.2f}.",
                share=100 - 100 * NEARLY,
                factor=factor,
                used=used,
            )

    def resistance_relied_on(self, resistance: Resistance[float]) -> float:
        """The ultimate resistance that the loads need: that of the shaft alone, if one of them pulls."""
        return resistance.shaft if self.case.has_tension else resistance.compression

    def friction_table(
        self,
        found: EmbeddedPile,
        formulas: Sequence[str],
        terms: Mapping[Quantity, Sequence[object]],
        reductions: Sequence[str] = (),
    ) -> Table:
        """`terms` are the method's own columns, with a value for each part. `reductions` explain shares under 1."""
        parts = found.parts
        rules = terms.get(pq.RULE, [None] * len(parts))
        columns: dict[Quantity, Sequence[object]] = {
            pq.PART_TOP: [part.top for part in parts],
            pq.PART_BASE: [part.base for part in parts],
            q.SOIL: [part.ground.soil for part in parts],
            pq.RULE: [tr("as entered") if part.friction.own else rule for part, rule in zip(parts, rules)],
            **{quantity: values for quantity, values in terms.items() if quantity != pq.RULE},
            pq.UNIT_FRICTION: [known(part.friction.value) for part in parts],
            pq.FRICTION_SHARE: [part.share for part in parts],
            pq.PART_RESISTANCE: [part.resistance for part in parts],
        }
        top = [tr("The top length gives no friction.")] if self.case.no_friction else []
        return Table(formulas, columns, [" ".join(["ΔR_s = ρ_s·q_s·P·Δz.", *top, *reductions])])

    def displacement_words(self) -> str:
        if self.pile.kind.displaces:
            return tr("for a pile that displaces the ground")
        return tr("for a pile that does not displace the ground")


def method_class(name: str) -> type[PileMethod]:
    found: type[PileMethod] = method_module(f"{__package__}.methods", name).METHOD
    return found


def method_for(case: PileCase) -> PileMethod:
    """Raises CalculationError if the case's method does not cover it."""
    method: PileMethod = method_class(case.method)(case)
    return method


def socket_step(resistance: Resistance[float]) -> Step:
    return Step(pq.SOCKET, resistance.socket, tr("in that soil, with at least half the p_L* under the tip"))


def sum_steps(
    resistance: Resistance[float], tip: str = "ρ_b·q_b·A_b", tension: str = "R_s", tension_source: str = ""
) -> list[Step]:
    """The ultimate resistances, with the formulas of the tip and of tension."""
    return [
        Step(pq.TIP_RESISTANCE, resistance.tip, tip),
        Step(pq.SHAFT_RESISTANCE, resistance.shaft, "ΣΔR_s"),
        Step(pq.COMPRESSION, resistance.compression, "R_b + R_s"),
        Step(pq.TENSION, resistance.tension, tension, tension_source),
    ]


def known(value: float) -> float | None:
    return None if math.isnan(value) else value
