"""What a spring rule for piles must provide. Each module of `methods/` names its own subclass `SPRINGS`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Protocol

from ... import quantities as q
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr
from ...notice import Notice
from ...quantities import Quantity
from ...quantities import lateral_piles as ql
from ..beam.springs import Springs
from ..lateral_ground import ALPHA_RULE
from ..method_modules import method_module
from ..steps import Step
from .layers import SURFACE_SHARE, PyLayer
from .loading import Loading, load_to_limit, load_without_limit
from .pile import LateralPile
from .solution import PileSolution


class CurveUse(Enum):
    """Whether a rule reads the whole curves of the tests, which are slow to work out."""

    NEVER = auto()
    WHERE_PRESENT = auto()
    REQUIRED = auto()


class NoteWriter(Protocol):
    """The part of a calculation note to which a rule writes."""

    def formula(self, text: str) -> None: ...
    def paragraph(self, text: str) -> None: ...
    def aside(self, text: str) -> None: ...
    def steps(self, steps: Iterable[Step]) -> None: ...
    def rows(self, columns: Sequence[Quantity], rows: Iterable[Sequence[Any]]) -> None: ...
    def columns(self, columns: Iterable[tuple[Quantity, Sequence[Any]]]) -> None: ...


@dataclass(frozen=True)
class PileSprings(ABC):
    """The springs that one rule gives to one pile, in the ground of one boring."""

    pile: LateralPile
    profile: GroundProfile
    """With the creep pressures that stand in, if the rule uses any."""
    measures: tuple[Measure, ...]
    """The values of the tests on which the result rests. Their coverage is judged."""
    layers: tuple[PyLayer, ...]
    notices: tuple[Notice, ...]

    @classmethod
    @abstractmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        """Raises CalculationError where the tests do not allow this rule."""

    @classmethod
    @abstractmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        """`spring_rule` is the chosen rule for linear springs, or None if it differs from pile to pile."""

    @property
    @abstractmethod
    def has_a_limit(self) -> bool:
        """If the springs have none, the rules of thumb give the ultimate load."""

    @property
    @abstractmethod
    def used_inputs(self) -> tuple[Quantity, ...]:
        """Those of the inputs in `notices.py` that only some rules use. The engineer is told if another is entered."""

    @abstractmethod
    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        """Write the way from the tests to the p-y curves."""

    @property
    def checks_creep(self) -> bool:
        return True

    @property
    def layers_remark(self) -> str:
        """What the note must say of `layers`, if the springs change with the load."""
        return ""

    @property
    def base_spring(self) -> Springs | None:
        """For the shear under the base."""
        return None

    def load(self, most_shear: float | None) -> Loading:
        """`most_shear` (kN) is the ultimate load by the rules of thumb."""
        if self.has_a_limit:
            return load_to_limit(self.layers, self.pile, self.base_spring)
        return load_without_limit(self.layers, self.pile, most_shear)

    def notices_on(self, solution: PileSolution) -> list[Notice]:
        """What the rule has to say once the pile is solved, such as that it has left the rule's range."""
        return []

    def explain_layers(self, note: NoteWriter, *own_columns: tuple[Quantity, Sequence[Any]]) -> None:
        """Write the table of the layers, with the rules for ψ and α where they were used."""
        layers, has_limit = self.layers, self.has_a_limit
        if layers[0].critical_depth and self.pile.surface_factor is None:
            note.formula(tr("Above z_c, ψ = {share:g}(1 + z/z_c).", share=SURFACE_SHARE))
        is_reduced = any(layer.top_factor < 1 for layer in layers)
        peaks = [int(layer.reaction().argmax()) for layer in layers]
        note.columns(
            [
                (q.FROM_DEPTH, [one.top for one in layers]),
                (q.TO_DEPTH, [one.base for one in layers]),
                (q.TEST_DEPTH, [one.test_depth for one in layers]),
                *own_columns,
                (q.ALPHA, [one.alpha for one in layers]),
                (ql.PROBE_FACTOR, [one.probe_factor for one in layers]),
                (ql.BRANCH_SLOPE, [one.branch_slope for one in layers]),
                (ql.SPRING_CONSTANT, [one.spring_constant() for one in layers]),
                (ql.CREEP_REACTION, [one.front[1] if one.alpha and len(one.y) == 3 else None for one in layers]),
                (ql.LIMIT_REACTION, [one.reaction()[peak] if has_limit else None for one, peak in zip(layers, peaks)]),
                (ql.LIMIT_DEFLECTION, [one.y[peak] if has_limit else None for one, peak in zip(layers, peaks)]),
                (ql.TOP_FACTOR, [one.top_factor if is_reduced else None for one in layers]),
                (ql.BASE_FACTOR, [one.base_factor if is_reduced else None for one in layers]),
            ]
        )
        if is_reduced:
            note.aside(tr("The slopes and the reactions of this table are before the reduction near the surface."))
        if any(layer.alpha for layer in layers):
            note.formula(tr(ALPHA_RULE))


def springs_named(name: str) -> type[PileSprings]:
    springs: type[PileSprings] = method_module(f"{__package__}.methods", name).SPRINGS
    return springs
