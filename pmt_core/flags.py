"""What can be wrong with a test, in plain words, and which values each fault puts in doubt."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, IntEnum

MODULUS, LIMIT, CREEP = "modulus", "limit pressure", "creep pressure"
_ALL = (MODULUS, LIMIT, CREEP)


class Severity(IntEnum):
    NOTE = 0
    """Says how a value was obtained."""
    DOUBT = 1
    """A value may be wrong."""
    FAULT = 2
    """A value is missing, or very likely wrong."""


class Flag(Enum):
    """A member's name is stored in sites, so it never changes."""

    TOO_FEW_READINGS = (Severity.FAULT, "Not reduced: there are fewer than three usable loading readings")
    NO_PROBE_VOLUME = (
        Severity.FAULT,
        "Not reduced: the volume of the probe's cell is unknown. Give it for the test or the probe",
    )
    IMPOSSIBLE_READINGS = (
        Severity.FAULT,
        "Not reduced: the readings or the probe's volume are beyond any instrument. Check their units",
    )
    NO_LINEAR_PART = (Severity.FAULT, "Not reduced: pressure and volume never rise together")
    NO_DATA = (Severity.FAULT, "The test has neither readings nor reported values")
    REJECTED = (Severity.NOTE, "Rejected by the engineer: no map or design uses it")

    TAKEN_AS_CORRECTED = (Severity.NOTE, "There is no calibration, so the readings are taken as already corrected")
    CALIBRATIONS_MISSING = (Severity.FAULT, "The readings are raw, but their probe has no calibration", _ALL)
    NO_MEMBRANE_CALIBRATION = (Severity.DOUBT, "Pressures are not corrected: no usable membrane calibration", _ALL)
    NO_SYSTEM_CALIBRATION = (Severity.DOUBT, "Volumes are not corrected: no usable tube calibration", (MODULUS,))
    NO_GAUGE_HEIGHT = (Severity.NOTE, "The gauge's height is not given, and is taken as zero")
    NOMINAL_PROBE_VOLUME = (Severity.NOTE, "The cell's volume is the nominal one for the probe's size")
    PROBE_VOLUMES_DISAGREE = (
        Severity.DOUBT,
        "The cell's given volume differs by over 10 % from the tube calibration's",
        (MODULUS, LIMIT),
    )
    MEMBRANE_EXTENDED = (Severity.DOUBT, "The test goes beyond the membrane calibration, which was extended", (LIMIT,))
    COMPRESSIBLE_SYSTEM = (Severity.DOUBT, "The system swells by 6 cm³/MPa or more", (MODULUS,))
    INCOMPLETE_READINGS = (Severity.NOTE, "Readings with an empty cell were left out")

    SHORT_ELASTIC_RANGE = (Severity.DOUBT, "The elastic range has only two readings", (MODULUS,))
    YIELD_FOR_CREEP = (Severity.NOTE, "The end of the elastic range stands in for the creep pressure")
    CREEP_FAR_FROM_YIELD = (
        Severity.DOUBT,
        "The creep pressure is far from the end of the elastic range",
        (MODULUS, CREEP),
    )
    LIMIT_UNCERTAIN = (
        Severity.DOUBT,
        "The limit pressure is uncertain: its extrapolations differ by over 20 %, and the lower is taken",
    )
    LIMIT_LOWER_BOUND = (Severity.NOTE, "The limit pressure is a lower bound: the test stopped too early")

    PARTLY_REDUCED = (Severity.NOTE, "Values that were not reported come from the readings")
    MODULUS_LOWER_BOUND = (Severity.NOTE, "The modulus is a lower bound")
    LIMIT_BELOW_AT_REST = (
        Severity.FAULT,
        "The limit pressure is below the pressure at rest, so it has no net value",
        (LIMIT,),
    )
    CREEP_ABOVE_LIMIT = (Severity.DOUBT, "The creep pressure is above the limit pressure", (LIMIT, CREEP))
    IMPLAUSIBLE = (Severity.FAULT, "The values are outside the range of real ground, which suggests a wrong unit", _ALL)

    def __init__(self, severity: Severity, cause: str, doubts: tuple[str, ...] = ()) -> None:
        self.severity = severity
        self.cause = cause
        self.doubts = doubts

    @property
    def message(self) -> str:
        return f"{self.cause} (in doubt: {', '.join(self.doubts)})." if self.doubts else f"{self.cause}."


def worst_first(flags: Iterable[Flag]) -> tuple[Flag, ...]:
    return tuple(sorted(dict.fromkeys(flags), key=lambda flag: -flag.severity))


def describe(flags: Iterable[Flag]) -> str:
    return " ".join(flag.message for flag in flags)
