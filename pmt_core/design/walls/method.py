"""What a rule for a wall's springs or for its passive limit must provide. Each module of `methods/` has a `RULE`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace

from ... import quantities as q
from ...ground.profile import GroundProfile
from ...ground.slices import Measure, slices_between
from ...notice import Notice
from ...quantities import Quantity
from ...quantities import walls as qw
from ..alpha_steps import alpha_step_of
from ..lateral_ground import alpha_of, modulus_layer
from ..method_modules import method_module
from ..steps import Step
from .earth_pressure import WallLayer
from .solution import WallSolution
from .stages import stages_of
from .wall import Wall


class WallRule(ABC):
    """A rule for the ground below the excavation. Above it, the movements and the passive limit are conventional."""

    holds_above_excavation = False
    """Whether a rule's springs serve above the excavation too."""

    @property
    @abstractmethod
    def measures(self) -> tuple[Measure, ...]:
        """The values of the tests on which the result rests. Their coverage is judged."""

    @property
    @abstractmethod
    def used_inputs(self) -> tuple[Quantity, ...]:
        """Those of the inputs in `notices.py` that only some rules use. The engineer is told if another is entered."""

    @abstractmethod
    def applied(self, profile: GroundProfile, wall: Wall, layer: WallLayer) -> WallLayer:
        """The layer with this rule's subgrade modulus or passive gain, and with its steps and notices added."""

    @abstractmethod
    def formulas(self) -> list[str]:
        """The paragraphs that state the rule in the note."""

    def steps(self, wall: Wall) -> list[Step]:
        """The note's steps that hold for the whole wall."""
        return []

    def minor_measures(self, wall: Wall) -> tuple[Measure, ...]:
        """Values that only help to choose a factor. Their coverage gives notes, and never a doubt."""
        return ()

    def notices_on(self, profile: GroundProfile, solution: WallSolution) -> list[Notice]:
        return []


def with_modulus(
    profile: GroundProfile, wall: Wall, layer: WallLayer, spring: Callable[[float, float], float]
) -> WallLayer:
    """The layer with the subgrade modulus that `spring` gives from its E_M and its α."""
    alpha, notices = alpha_of(profile, layer.ground, wall.alpha)
    modulus = spring(modulus_layer(profile, layer.ground).value, alpha)
    return replace(
        layer,
        subgrade_modulus=modulus,
        steps=(*layer.steps, Step(q.ALPHA, alpha), Step(qw.SUBGRADE_MODULUS, modulus)),
        notices=(*layer.notices, *notices),
        alpha_step=alpha_step_of(profile, layer.ground, wall.alpha, spring),
    )


def rules_of(wall: Wall) -> tuple[WallRule, WallRule]:
    """The rule for the springs, and the rule for the passive limit."""
    package = f"{__package__}.methods"
    springs = "given_springs" if wall.subgrade_modulus else wall.springs
    return method_module(package, springs).RULE, method_module(package, wall.passive).RULE


def wall_layers(profile: GroundProfile, wall: Wall, base: float) -> list[WallLayer]:
    """Down to `base`, from the first stage's excavation or from the top, as the springs need."""
    springs, passive = rules_of(wall)
    is_whole = springs.holds_above_excavation
    bare = (
        WallLayer(ground, holds_above_excavation=is_whole)
        for ground in slices_between(profile, 0.0 if is_whole else stages_of(wall)[0].depth, base)
    )
    return [passive.applied(profile, wall, springs.applied(profile, wall, layer)) for layer in bare]
