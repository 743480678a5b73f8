"""Ménard's differential settlement between supports 10 m apart. D.60 §5."""

from __future__ import annotations

import math

from ..errors import CalculationError
from ..language import marked, tr
from ..model.enumerations import Term

SPAN = 10.0  # m
RIGIDITIES = {marked("low"): 0.8, marked("typical"): 1.1, marked("stiffened"): 1.5}
"""k_n. D.60 §5.2."""
RIGIDITY_RANGE = (0.7, 1.7)
ALLOWABLES = {
    marked("dwelling, fragile partitions"): 0.003,
    marked("dwelling, normal"): 0.005,
    marked("dwelling, flexible joints"): 0.007,
    marked("industrial, weak infill"): 0.008,
    marked("industrial, no infill"): 0.015,
}
"""Δw (m) by use. D.60 §5.3, from whose text the value for an ordinary industrial frame is lost."""
DEFAULT_RIGIDITY = "typical"
DEFAULT_USE = marked("dwelling, normal")
GREATEST_BETA = 2.0


class Basis(Term):
    """Where a support's settlement comes from."""

    GIVEN = marked("given")
    BORING = marked("boring at the support")
    KRIGED = marked("kriged")
    NEAREST = marked("nearest boring")
    MODEL = marked("ground model")


def default_beta(effective_count: float) -> float:
    """β = (10 − n)/4, from 2 with one or two borings to 0 with ten. D.60 §5.1 gives only the two ends."""
    return min(GREATEST_BETA, max(0.0, (10 - effective_count) / 4))


def weighted_index(index: float, beta: float) -> float:
    """i_m = 0.2β + (2 − β)·i/2, which draws the measured index i toward 0.4 where borings are few. D.60 §5.1."""
    return 0.2 * beta + (2 - beta) * index / 2


def differential_settlement(settlement: float, index: float, rigidity: float) -> float:
    """Δw = i·w/k_n, in the unit of the settlement w. D.60 §5.1."""
    return index * settlement / rigidity


def rigidity_of(text: str) -> float:
    """k_n, from the name of its class or from its own figure."""
    try:
        rigidity = RIGIDITIES.get(_tidied(text)) or float(text.replace(",", "."))
    except ValueError:
        rigidity = math.nan
    if not 0 < rigidity < math.inf:
        raise CalculationError(
            tr(
                'The rigidity "{text}" is not known. Give {words}, or kn above zero.',
                text=text,
                words=", ".join(RIGIDITIES),
            )
        )
    return rigidity


def allowable_for(use: str) -> float:
    for name, allowable in ALLOWABLES.items():
        if _tidied(name) == _tidied(use):
            return allowable
    raise CalculationError(
        tr(
            'The use "{use}" is not known. Give an allowable value, or one of: {words}.',
            use=use,
            words="; ".join(ALLOWABLES),
        )
    )


def uses_like(use: str) -> list[str]:
    """The uses of the same kind, dwelling or industrial, from the least tolerant."""
    return [name for name in ALLOWABLES if _tidied(name).split()[0] == _tidied(use).split()[0]]


def _tidied(text: str) -> str:
    return " ".join(text.replace(",", " ").casefold().split())
