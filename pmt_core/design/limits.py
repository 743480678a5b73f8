"""Refusing an input that no foundation can have, by its name."""

from __future__ import annotations

import math

from ..errors import CalculationError
from ..language import tr
from ..quantities import Quantity


def require(
    quantity: Quantity, value: float | None, least: float = -math.inf, most: float = math.inf, optional: bool = False
) -> None:
    """Refuses a value outside the limits, which are in the core's unit. A value on a limit is allowed."""
    if value is None:
        if optional:
            return
        raise CalculationError(tr("{quantity}: no value is given.", quantity=quantity.caption))
    if math.isfinite(value) and least <= value <= most:
        return
    words = {"quantity": quantity.caption, "value": quantity.shown(value)}
    if value > most:
        raise CalculationError(
            tr("{quantity} is {value:g}. It must be at most {most:g}.", most=quantity.shown(most), **words)
        )
    if value < least:
        raise CalculationError(
            tr("{quantity} is {value:g}. It must be at least {least:g}.", least=quantity.shown(least), **words)
        )
    raise CalculationError(tr("{quantity} is {value:g}. It must be a number.", **words))
