"""The order of an algorithm's parameters in its dialog: what must be chosen first comes first."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from .. import compat

AFTER_LAYER = ("PILES", "GROUND", "GROUND_MODEL", "GROUND_FROM", "BORING_NAMES")
LAST = ("BORINGS", "CASE", "SITE")
RARE_GROUNDS = ("TYPED_PROFILE", "RADIUS")


def in_dialog_order(parameters: Sequence[Any], rare: Collection[str]) -> list[Any]:
    """The main layer leads, since inputs are taken from its fields. Equals keep the order of their declaration.

    The `rare` ones become advanced, in Processing alone: they keep their fields in a row, and their place in the panel.
    """

    layers = [one.name() for one in parameters if one.type() == "source" and one.name() not in LAST]

    def rank(parameter: Any) -> tuple[int, int]:
        name = parameter.name()
        if parameter.isDestination():
            return 7, 0
        if name in rare or name in RARE_GROUNDS:
            return 5, name in RARE_GROUNDS
        if parameter.flags() & compat.ADVANCED:
            return 6, 0
        if name in LAST:
            return 4, LAST.index(name)
        if name in AFTER_LAYER:
            return 2, AFTER_LAYER.index(name)
        return (1 if name in layers[:1] else 3), 0

    for parameter in parameters:
        if parameter.name() in (*rare, *RARE_GROUNDS):
            parameter.setFlags(parameter.flags() | compat.ADVANCED)
    return sorted(parameters, key=rank)
