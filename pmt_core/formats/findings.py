"""What the readers found, before it is merged into a site. Every record remembers its place for messages."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto

from ..crs import Point
from ..errors import CalculationError, InputError
from ..model.enumerations import CalibrationKind, SetAsidePart
from ..model.formations import Formation, Span, TypedProfile
from ..model.result import Result
from ..model.site import PressuremeterTest, Probe, Readings, SetAside, Stratum
from .account import Remark
from .place import Place


class UnreadableError(InputError):
    """A file, or a part of it, cannot be read at all."""

    def __init__(self, where: Place, cause: str) -> None:
        super().__init__(str(where), cause)
        self.where = where


class Lack(Enum):
    BORING = auto()
    DEPTH = auto()
    PROBE_VOLUME = auto()
    UNIT = auto()
    DECIMAL_MARK = auto()
    COORDINATE_SYSTEM = auto()


@dataclass(frozen=True)
class Question:
    """Something that the files do not say, and that the user can."""

    lack: Lack
    place: Place | None = None
    heading: str = ""
    meaning: str = ""
    """This and `heading` describe the column or label that lacks a unit."""


@dataclass(frozen=True)
class FoundBoring:
    place: Place
    name: str
    grid: Point | None = None
    """x and y, in `crs` if the file names one."""
    degrees: Point | None = None
    """Longitude and latitude."""
    crs: str | None = None
    metres_per_grid_unit: float | None = None
    """The size of the unit that the file states for x and y, in which case `grid` is in metres."""
    from_logger: bool = False
    ground_level: float | None = None
    water_depth: float | None = None
    water_is_observed: bool = False
    """Its water depth is one observation, such as a strike, from which others may rightly differ."""


@dataclass(frozen=True)
class FoundStratum:
    place: Place
    boring: str
    stratum: Stratum
    is_only_named: bool = False
    """Its table gives formations, and no soils or descriptions. It gives way to a real log."""


@dataclass(frozen=True)
class FoundSpan:
    place: Place
    boring: str
    span: Span
    """One with no thickness is the formation of a test. Its name is empty if that test has none."""


@dataclass(frozen=True)
class FoundFormation:
    place: Place
    formation: Formation


@dataclass(frozen=True)
class FoundProfile:
    place: Place
    profile: TypedProfile


@dataclass(frozen=True)
class FoundTest:
    place: Place
    boring: str
    test: PressuremeterTest
    corrected: Readings | None = None
    """The file's own correction of the test's raw readings, for when the probe has no calibrations."""
    computed: Result | None = None
    """Values that this program exported, for when the test has nothing else."""
    cites: tuple[tuple[CalibrationKind, str], ...] = ()
    """The references by which its sheet names its calibrations."""
    was_set_aside: bool = False
    """An export lists it empty, in the place of a test that an earlier import set aside."""


@dataclass(frozen=True)
class FoundProbe:
    place: Place
    probe: Probe
    """Its name is empty where the calibration names no probe."""
    reference: str | None = None
    is_field_sheet: bool = False
    """It lies on a sheet of its own, and so is meant for the tests of its workbook."""


@dataclass
class Findings:
    borings: list[FoundBoring] = field(default_factory=list)
    strata: list[FoundStratum] = field(default_factory=list)
    tests: list[FoundTest] = field(default_factory=list)
    probes: list[FoundProbe] = field(default_factory=list)
    spans: list[FoundSpan] = field(default_factory=list)
    formations: list[FoundFormation] = field(default_factory=list)
    """From the top down."""
    typed_profiles: list[FoundProfile] = field(default_factory=list)
    lost: list[tuple[str, SetAside]] = field(default_factory=list)
    """What was set aside from the tests, with the name of its boring."""
    origins_read: set[str] = field(default_factory=set)
    """Tables that add to the tests of others, such as loops. What they lost before is judged afresh."""
    files_with_unread_calibrations: set[str] = field(default_factory=set)
    notes: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    problems: list[Remark] = field(default_factory=list)
    """Each is set aside. A strict import refuses everything at the first."""
    gaps: list[Remark] = field(default_factory=list)
    """Readings that were left half empty. They are set aside too, and no import is refused for them."""
    questions: dict[Question, bool] = field(default_factory=dict)
    """Each with whether something was set aside for want of its answer."""
    rows_read: int = 0

    @property
    def record_count(self) -> int:
        return len(self.borings) + len(self.strata) + len(self.tests) + len(self.probes) + self.ground_model_count

    @property
    def ground_model_count(self) -> int:
        logged = sum(found.span.base > found.span.top for found in self.spans)
        return logged + len(self.formations) + len(self.typed_profiles)

    def note(self, place: Place | None, text: str, rows: Sequence[int] = ()) -> None:
        self.notes.append(Remark(place, text, rows))

    def warn(self, place: Place | None, text: str, rows: Sequence[int] = ()) -> None:
        self.warnings.append(Remark(place, text, rows))

    def set_aside(
        self, place: Place | None, cause: str, rows: Sequence[int] = (), asks: Question | None = None
    ) -> None:
        """The import goes on, so the caller must leave out what is at that place."""
        self.problems.append(Remark(place, cause, rows))
        if asks:
            self.questions[asks] = True

    def lose(self, boring: str, part: SetAsidePart, depth: float | None, place: Place, content: str = "") -> None:
        """Has the site remember that what was set aside there is missing from this boring's tests."""
        self.lost.append((boring, SetAside(part, depth, place.origin, place.row, content[:200] or None)))

    def ask(self, question: Question) -> None:
        self.questions.setdefault(question, False)

    @contextmanager
    def collecting(self, place: Place) -> Iterator[None]:
        """Sets aside what this block fails to read, and goes on."""
        try:
            yield
        except UnreadableError as error:
            self.set_aside(error.where, error.cause)
        except InputError as error:
            self.set_aside(Place(error.place), error.cause)
        except CalculationError as error:
            self.set_aside(place, str(error))
