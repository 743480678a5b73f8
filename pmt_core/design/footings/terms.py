"""The choices that a footing's design offers."""

from __future__ import annotations

from enum import Enum, auto


class Method(Enum):
    NF = auto()
    FASCICULE = auto()
    FHWA = auto()
    MENARD = auto()


class Shape(Enum):
    RECTANGLE = auto()
    STRIP = auto()
    CIRCLE = auto()


class Governor(Enum):
    """What makes the next width down fail. The values are those of an output's field."""

    BEARING = "bearing capacity"  # untranslated
    SETTLEMENT = "settlement"
    ECCENTRICITY = "eccentricity"
    LEAST_WIDTH = "least width"  # untranslated
