"""The data model's enumerations. Their values are stored in sites, so they never change."""

from enum import Enum


class CalibrationKind(Enum):
    MEMBRANE = "membrane"
    SYSTEM = "system"


class ReadingState(Enum):
    """What a file says of its readings. Where it says nothing, the probe's calibrations decide."""

    RAW = "raw"
    CORRECTED = "corrected"


class Instrument(Enum):
    """The design rules were calibrated on prebored tests alone. A test that names none is taken as one."""

    PREBORED = "prebored"
    SELF_BORING = "self-boring"
    PUSHED = "pushed"
    DILATOMETER = "dilatometer"
    OTHER = "other"


class Source(Enum):
    REPORTED = "reported"
    AUTOMATIC = "automatic"
    MANUAL = "manual"


class LimitMethod(Enum):
    MEASURED = "measured"
    RECIPROCAL = "reciprocal"
    DOUBLE_HYPERBOLA = "double hyperbola"
    LOG_VOLUME = "log volume"
    POLYNOMIAL = "polynomial"
    LOWER_BOUND = "lower bound"
