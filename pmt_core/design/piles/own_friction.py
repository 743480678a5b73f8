"""The user's own unit friction for a soil or a range of depths."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from ...errors import CalculationError
from ...language import tr
from ...model.soil_descriptions import soil_named
from ...model.soils import Soil

GREATEST = 2000.0  # kPa
_NUMBER = r"\s*(\d+(?:[.,]\d+)?)\s*"
_DEPTHS = re.compile(rf"{_NUMBER}(?:-|–|to|à){_NUMBER}m?\s*")
_VALUE = re.compile(rf"{_NUMBER}(?:kPa)?\s*", re.IGNORECASE)


@dataclass(frozen=True)
class OwnFriction:
    """`value` (kPa) holds in a logged soil, or between two depths (m), at one boring or at all."""

    value: float
    soil: Soil | None = None
    top: float = 0.0
    base: float = math.inf
    boring: str | None = None
    text: str = ""

    def covers(self, soil: Soil, depth: float) -> bool:
        return self.soil in (None, soil) and self.top <= depth < self.base


def parse_frictions(text: str) -> tuple[OwnFriction, ...]:
    """From entries such as `clay = 40; 3 to 5.5 = 0; SP2: marl = 150`."""
    return tuple(_entry(entry.strip()) for entry in re.split(r"[;\n]", text) if entry.strip())


def _entry(text: str) -> OwnFriction:
    place, _, number = text.rpartition("=")
    boring, _, where = place.rpartition(":")
    soil, depths, value = soil_named(where), _DEPTHS.fullmatch(where), _VALUE.fullmatch(number)
    top, base = map(_number, depths.groups()) if depths else (0.0, math.inf)
    if not value or not (soil or depths) or top >= base or _number(value[1]) > GREATEST:
        raise CalculationError(
            tr(
                'Your own friction: "{entry}" cannot be read. Give a soil or two rising depths, then up to '
                '{most:g} kPa, as in "clay = 40; 3 to 5.5 = 0; SP2: marl = 150".',
                entry=text,
                most=GREATEST,
            )
        )
    return OwnFriction(_number(value[1]), soil, top, base, boring.strip() or None, text)


def _number(text: str) -> float:
    return float(text.replace(",", "."))
