"""The choices that a wall offers. QGIS loads this module when it starts, so it must stay light.

A rule is listed by the name of its module in `methods/`, with its title. Scripts choose an option by its place in the
list, so a new one goes at the end.
"""

from __future__ import annotations

from enum import Enum, auto

from ...language import marked

SPRING_RULES = {
    "menard_springs": marked("FHWA: Ménard's modulus"),
    "conventional_springs": marked("FHWA: conventional movements"),
    "schmitt_springs": marked("Schmitt's modulus"),
}
PASSIVE_RULES = {
    "classical_passive": marked("Classical"),
    "menard_passive": marked("Ménard, from the limit pressure"),
}
DEFAULT_SPRING_RULE, DEFAULT_PASSIVE_RULE = next(iter(SPRING_RULES)), next(iter(PASSIVE_RULES))


class PassiveSafety(Enum):
    GIVEN = auto()
    PERMANENT = auto()
    TEMPORARY = auto()
