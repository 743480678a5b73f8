"""The data model's enumerations. Their values are stored in sites, so they never change."""

from enum import Enum

from ..language import marked, tr


class Term(Enum):
    """Its `value` is stored, and its `label` is shown."""

    __hash__ = object.__hash__  # Enum's own is written in Python, and is slow.

    @property
    def label(self) -> str:
        return tr(self.value)


class CalibrationKind(Term):
    MEMBRANE = marked("membrane")
    SYSTEM = marked("system")


class ReadingState(Term):
    """What a file says of its readings. Where it says nothing, the probe's calibrations decide."""

    RAW = marked("raw")
    CORRECTED = marked("corrected")


class Instrument(Term):
    """The design rules were calibrated on prebored tests alone. A test that names none is taken as one."""

    PREBORED = marked("prebored")
    SELF_BORING = marked("self-boring")
    PUSHED = marked("pushed")
    DILATOMETER = marked("dilatometer")
    OTHER = marked("other")


class SetAsidePart(Term):
    """How much of a test an import could not bring in."""

    TEST = marked("test")
    SECOND_TEST = marked("second test")
    VALUE = marked("reported value")
    READING = marked("reading")


class Answer(Term):
    """For a column in which an empty cell is neither."""

    YES = marked("yes")
    NO = marked("no")


class Source(Term):
    REPORTED = marked("reported")
    AUTOMATIC = marked("automatic")
    MANUAL = marked("manual")


class LimitMethod(Term):
    MEASURED = marked("measured")
    RECIPROCAL = marked("reciprocal")
    DOUBLE_HYPERBOLA = marked("double hyperbola")
    LOG_VOLUME = marked("log volume")
    POLYNOMIAL = marked("polynomial")
    LOWER_BOUND = marked("lower bound")
