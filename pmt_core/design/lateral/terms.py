"""The choices that the design of a lateral pile or of a wall offers."""

from __future__ import annotations

from enum import Enum, auto


class Method(Enum):
    NF = auto()
    BRIAUD = auto()
    MENARD = auto()
    LINEAR = auto()
    IMAI = auto()

    @property
    def has_a_limit(self) -> bool:
        return self not in (Method.LINEAR, Method.IMAI)


class Duration(Enum):
    SHORT = auto()
    LASTING = auto()
    ACCIDENTAL = auto()


class SpringRule(Enum):
    FHWA = auto()
    GUIDE = auto()
    BRIAUD = auto()
    MENARD = auto()


class WallSprings(Enum):
    PRESSUREMETER = auto()
    CONVENTIONAL = auto()


class Passive(Enum):
    CLASSICAL = auto()
    MENARD = auto()
