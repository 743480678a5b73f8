"""The combinations of a permanent load G and a variable load Q. EN 1990, equations 6.10, 6.14b and 6.16b."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..language import number
from ..quantities import loads as lq
from .limit_state import LimitState
from .limits import require

PERMANENT_FACTOR, VARIABLE_FACTOR = 1.35, 1.5
"""γ_G and γ_Q at the fundamental ULS, where the load is unfavourable. EN 1990, table A1.2(B)."""
QUASI_PERMANENT_SHARE = 0.3
"""ψ_2 for dwellings and offices. EN 1990, table A1.1."""
GREATEST_LOAD = 1e7  # kN


class Combination(NamedTuple):
    state: LimitState
    permanent_factor: float
    variable_factor: float
    force: float
    """In kN, positive downward."""
    is_working_load: bool = False
    """It is for a method that has one safe load, and no limit states."""

    @property
    def formula(self) -> str:
        terms = ((self.permanent_factor, "G"), (self.variable_factor, "Q"))
        return " + ".join(number(factor) * (factor != 1) + symbol for factor, symbol in terms if factor)

    @property
    def label(self) -> str:
        return f"{self.state.words(not self.is_working_load)} ({self.formula})"


@dataclass(frozen=True)
class Actions:
    """G and Q are in kN, unfactored, and positive downward."""

    permanent: float
    variable: float = 0.0
    permanent_factor: float = PERMANENT_FACTOR
    variable_factor: float = VARIABLE_FACTOR
    quasi_permanent_share: float = QUASI_PERMANENT_SHARE

    def __post_init__(self) -> None:
        require(lq.PERMANENT_LOAD, self.permanent, -GREATEST_LOAD, GREATEST_LOAD)
        require(lq.VARIABLE_LOAD, self.variable, -GREATEST_LOAD, GREATEST_LOAD)
        require(lq.PERMANENT_FACTOR, self.permanent_factor, 1, 3)
        require(lq.VARIABLE_FACTOR, self.variable_factor, 1, 3)
        require(lq.QUASI_PERMANENT_SHARE, self.quasi_permanent_share, 0, 1)

    def extremes(self, has_ultimate_states: bool) -> list[tuple[Combination, Combination]]:
        """The greatest and the least load at each limit state, from the ULS to the state that lasts longest.

        Where it helps, G counts once and Q is left out. A method with no limit states has only the working load.
        """
        factors = {
            LimitState.ULS: ((self.permanent_factor, 1.0), self.variable_factor),
            LimitState.CHARACTERISTIC: ((1.0,), 1.0),
            LimitState.PERMANENT: ((1.0,), self.quasi_permanent_share),
        }
        found = []
        for state in factors if has_ultimate_states else [LimitState.CHARACTERISTIC]:
            on_permanent, on_variable = factors[state]
            candidates = [
                Combination(state, g, q, g * self.permanent + q * self.variable, not has_ultimate_states)
                for g in on_permanent
                for q in (0.0, on_variable)
            ]
            found.append((max(candidates, key=lambda one: one.force), min(candidates, key=lambda one: one.force)))
        return found

    def horizontal_factor(self, state: LimitState) -> float:
        """A horizontal load may be permanent or variable, so it takes the greater factor, and acts in full."""
        return max(self.permanent_factor, self.variable_factor) if state.is_ultimate else 1.0
