"""What can be wrong with a test, in plain words, and which values each fault puts in doubt."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum

from ..language import marked, tr
from ..notice import Phrase, Severity

MODULUS, LIMIT = marked("modulus"), marked("limit pressure")
CREEP, LOOPS = marked("creep pressure"), marked("loop moduli")
_ALL = (MODULUS, LIMIT, CREEP)


def _note(cause: str) -> tuple[Severity, str, tuple[str, ...]]:
    return Severity.NOTE, marked(cause), ()


def _doubt(cause: str, *values: str) -> tuple[Severity, str, tuple[str, ...]]:
    return Severity.DOUBT, marked(cause), values


def _fault(cause: str, *values: str) -> tuple[Severity, str, tuple[str, ...]]:
    return Severity.FAULT, marked(cause), values


class Flag(Enum):
    """A member's name is stored in sites, so it never changes."""

    TOO_FEW_READINGS = _fault("Not reduced: there are fewer than three usable loading readings")
    NO_PROBE_VOLUME = _fault(
        "Not reduced: the volume of the probe's cell is unknown. Give it for the test or the probe"
    )
    IMPOSSIBLE_READINGS = _fault(
        "Not reduced: the readings or the cell's volume are beyond any instrument. Check units"
    )
    NO_LINEAR_PART = _fault("Not reduced: the curve has no linear part, or the probe never met the ground")
    NO_DATA = _fault("The test has neither readings nor reported values")
    TEST_SET_ASIDE = _fault("The import set this test aside. Mend its file and import it again, or enter its data")
    SECOND_TEST_SET_ASIDE = _doubt("The import set aside a second, different test at this depth", *_ALL)
    VALUE_SET_ASIDE = _doubt("The import set aside a reported value that it could not read")
    READING_SET_ASIDE = _doubt("The import set aside a reading that it could not read", MODULUS, LIMIT)
    REJECTED = _note("Rejected by the engineer: no map or design uses it")
    PICK_NOT_APPLIED = _doubt("A pick does not fit these readings, so the automatic choice is used", *_ALL)

    TAKEN_AS_CORRECTED = _note("There is no calibration, so the readings are taken as already corrected")
    CALIBRATIONS_MISSING = _fault("The readings are raw, but no calibration corrects them", *_ALL)
    PROBE_NOT_CALIBRATED = _doubt("The site has calibrations, but none is linked to this test's readings", *_ALL)
    NO_MEMBRANE_CALIBRATION = _doubt("No usable membrane calibration corrects the pressures", LIMIT, CREEP)
    NO_SYSTEM_CALIBRATION = _doubt("No usable tube calibration corrects the volumes", MODULUS)
    NO_GAUGE_HEIGHT = _note("The gauge's height is not given, and is taken as zero")
    NOMINAL_PROBE_VOLUME = _note("The cell's volume is the nominal one for the probe's size")
    PROBE_VOLUMES_DISAGREE = _doubt(
        "The cell's volume differs by over 10 % from the tube calibration's", MODULUS, LIMIT
    )
    MEMBRANE_EXTENDED = _doubt("The test goes beyond the membrane calibration, which was extended", LIMIT)
    MEMBRANE_DOMINATES = _doubt("The membrane takes over half of the pressure", *_ALL)
    ERRATIC_MEMBRANE = _doubt("The membrane calibration is erratic, or out of scale: check its figures", *_ALL)
    ERRATIC_SYSTEM = _doubt("The tube calibration is erratic, or too short to give a slope", MODULUS)
    COMPRESSIBLE_SYSTEM = _doubt("The system swells by 6 cm³/MPa or more", MODULUS)

    INCOMPLETE_READINGS = _note("Readings with an empty cell were left out")
    THINNED = _note("The dense readings were averaged in groups along the curve")
    LIFT_OFF = _note("The probe does not move until lift-off, so the elastic range is sought above it")
    MISTYPED = _doubt("A reading is out of line with its neighbours, as if mistyped, and was left out", MODULUS, LIMIT)
    PRESSURE_LOST = _doubt("The pressure falls while the volume grows, as when a membrane bursts", LIMIT)
    LAST_READING_LEAPS = _doubt("The last volume leaps, as when a membrane bursts or a figure is mistyped", LIMIT)
    ERRATIC_CREEP = _doubt("A creep reading is out of line with its neighbours, and was not used", CREEP)
    FEW_HOLDS = _doubt("There are fewer than seven loading readings", *_ALL)
    SHORT_ELASTIC_RANGE = _doubt("The elastic range has only two readings", MODULUS)
    CURVED_ELASTIC_RANGE = _doubt("The elastic range is not straight", MODULUS)
    ELASTIC_RANGE_LATE = _doubt("The ground may have yielded before the first reading after lift-off", MODULUS)
    ELASTIC_RANGE_MISSED = _fault(
        "The readings leap from lift-off to ground that has yielded, so the modulus is used only if accepted in review",
        MODULUS,
    )
    STIFFER_BELOW_AT_REST = _doubt("The curve is stiffest below the pressure at rest that was given", MODULUS)
    YIELDS_AT_TINY_STRAIN = _doubt(
        "The ground gives way within 1 % of strain, as only rock does. Check the unit of the strains or volumes", *_ALL
    )
    MODULUS_UNRESOLVED = _doubt("The ground is too stiff for the instrument to measure well", MODULUS)
    NOISY = _doubt("The elastic range rises too little in pressure for the scatter of the readings", MODULUS)
    NO_YIELD = _doubt("The curve is still stiffening when the test ends", MODULUS)
    HOLE_TOO_LARGE = _doubt("The hole was too large: the probe met the wall beyond 1.2 times its radius", LIMIT)
    HOLE_TOO_SMALL = _doubt("The hole was too small: the curve has no seating phase", MODULUS)
    LOOP_TOO_DEEP = _doubt("A loop unloads so far that the ground may have yielded", LOOPS)
    LOOP_IMPLAUSIBLE = _doubt(
        "A loop is softer than the first loading, or its two moduli differ widely", MODULUS, LOOPS
    )
    MODULUS_ABOVE_LOOPS = _fault(
        "The modulus is over three times the reload modulus, so it is used only if accepted in review", MODULUS
    )
    LOOP_IN_ELASTIC_RANGE = _doubt("A loop inside the elastic range leaves its set in the modulus", MODULUS)
    YIELD_FOR_CREEP = _note("The end of the elastic range stands in for the creep pressure")
    CREEP_FAR_FROM_YIELD = _doubt("The creep pressure is far from the end of the elastic range", MODULUS, CREEP)
    LIMIT_UNCERTAIN = _doubt("The limit pressure is uncertain: its extrapolations differ by over 20 %", LIMIT)
    LIMIT_FAR_EXTRAPOLATED = _doubt("The test stops far short of its limit", LIMIT)
    LIMIT_LOWER_BOUND = _note("The limit pressure is a lower bound")

    MODULUS_NOT_REPORTED = _note("No modulus was reported: this one comes from the readings")
    LIMIT_NOT_REPORTED = _note("No limit pressure was reported: this one comes from the readings")
    CREEP_NOT_REPORTED = _note("No creep pressure was reported: this one comes from the readings")
    MODULUS_LOWER_BOUND = _note("The modulus is a lower bound")
    NOT_PREBORED = _doubt("This is no prebored Ménard-type test, on which the design rules rest", MODULUS, LIMIT)
    SLOTTED_TUBE = _note("The test was made in a slotted tube, and no correction is made for the tube here")
    CLOSE_TESTS = _doubt("Another test is less than 0.75 m away, and may have disturbed the ground", MODULUS)
    REMOULDED = _doubt("The modulus is low for the limit pressure, as in remoulded ground", *_ALL)
    MODULUS_ABOVE_STRENGTH = _fault(
        "The modulus is far too high for ground of this strength, so it is used only if accepted in review", MODULUS
    )
    UNUSUAL_LIMIT_RATIO = _doubt("The net limit pressure is not 1.2 to 3.5 times the net creep pressure", LIMIT, CREEP)
    LIMIT_BELOW_AT_REST = _fault(
        "The limit pressure is not above the pressure at rest, so the ground has no net strength", LIMIT
    )
    CREEP_BELOW_AT_REST = _doubt("The creep pressure is below the pressure at rest", LIMIT, CREEP)
    NET_ABOVE_GROSS = _fault("A net pressure is above its gross one", LIMIT, CREEP)
    CREEP_ABOVE_LIMIT = _doubt("The creep pressure is above the limit pressure", LIMIT, CREEP)
    IMPLAUSIBLE = _fault("The values are outside the range of real ground, which suggests a wrong unit", *_ALL)
    COLLAPSIBLE_SILT = _note("This dry silt could lose up to 40 % of its modulus if it is flooded")
    NOT_SELF_BEARING = _note("The ground is not self-bearing: it may settle under its own weight")

    # A member is its only instance. Enum's own hash is many times slower, and each test takes dozens.
    __hash__ = object.__hash__

    def __init__(self, severity: Severity, cause: str, doubts: tuple[str, ...]) -> None:
        self.severity = severity
        self._cause = cause
        self.doubts = doubts

    @property
    def code(self) -> str:
        """How the field `notice_codes` spells it."""
        return self.name.lower()

    @property
    def cause(self) -> str:
        return tr(self._cause)

    @property
    def phrase(self) -> Phrase:
        return Phrase(self._cause)

    @property
    def message(self) -> str:
        if not self.doubts:
            return f"{self.cause}."
        return tr("{cause} (in doubt: {values}).", cause=self.cause, values=", ".join(map(tr, self.doubts)))


WITHHOLDING = frozenset({Flag.ELASTIC_RANGE_MISSED, Flag.MODULUS_ABOVE_LOOPS, Flag.MODULUS_ABOVE_STRENGTH})
"""A modulus that has one of these flags is not used until the engineer accepts it."""


def worst_first(flags: Iterable[Flag]) -> tuple[Flag, ...]:
    return tuple(sorted(dict.fromkeys(flags), key=lambda flag: -flag.severity))


def describe(flags: Iterable[Flag]) -> str:
    return " ".join(flag.message for flag in flags)
