"""The soils that the methods tell apart."""

from __future__ import annotations

from ..language import marked
from .enumerations import Term


class Soil(Term):
    PEAT = marked("peat")
    CLAY = marked("clay")
    SILT = marked("silt")
    SAND = marked("sand")
    GRAVEL = marked("gravel")
    CHALK = marked("chalk")
    MARL = marked("marl")
    ROCK = marked("rock")
    FILL = marked("fill")


DEFAULT_SOIL = Soil.SILT
