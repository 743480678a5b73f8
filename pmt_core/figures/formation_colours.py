"""A formation's colour, which is the same on every figure."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle

from matplotlib.colors import is_color_like, to_hex, to_rgb

from ..model.formations import COLOURS, Formation

FILL = 0.55
"""The strength of a colour under black text."""


def formation_colours(formations: Sequence[Formation], strength: float = 1.0) -> dict[str, str]:
    """As #rrggbb, by name. A strength under one mixes the colour with white."""
    return {
        one.name: paler(one.colour if one.colour and is_color_like(one.colour) else spare, strength)
        for one, spare in zip(formations, cycle(COLOURS))
    }


def paler(colour: str, strength: float) -> str:
    red, green, blue = (1 - strength * (1 - part) for part in to_rgb(colour))
    return str(to_hex((red, green, blue)))
