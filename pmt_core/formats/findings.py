"""What the readers found, before it is merged into a site. Every record remembers its place for messages."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..crs import Point
from ..errors import CalculationError, InputError, PressuremeterError, placed
from ..language import tr
from ..model import PressuremeterTest, Probe, Readings, Stratum
from ..result import Result


def row_of(place: str, number: int) -> str:
    return tr("{place}, row {number}", place=place, number=number)


@dataclass(frozen=True)
class FoundBoring:
    place: str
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


@dataclass(frozen=True)
class FoundStratum:
    place: str
    boring: str
    stratum: Stratum


@dataclass(frozen=True)
class FoundTest:
    place: str
    boring: str
    test: PressuremeterTest
    corrected: Readings | None = None
    """The file's own correction of the test's raw readings, for when the probe has no calibrations."""
    computed: Result | None = None
    """Values that this program exported, for when the test has nothing else."""
    table_place: str = ""
    """The test's origin, in the user's language."""


@dataclass(frozen=True)
class FoundProbe:
    place: str
    probe: Probe


@dataclass
class Findings:
    borings: list[FoundBoring] = field(default_factory=list)
    strata: list[FoundStratum] = field(default_factory=list)
    tests: list[FoundTest] = field(default_factory=list)
    probes: list[FoundProbe] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[PressuremeterError] = field(default_factory=list)
    rows_read: int = 0

    @property
    def record_count(self) -> int:
        return len(self.borings) + len(self.strata) + len(self.tests) + len(self.probes)

    def note(self, place: str, text: str) -> None:
        self.notes.append(placed(place, text))

    def warn(self, place: str, text: str) -> None:
        self.warnings.append(placed(place, text))

    def refuse(self, place: str, cause: str) -> None:
        self.problems.append(InputError(place, cause))

    @contextmanager
    def collecting(self, place: str) -> Iterator[None]:
        """Keep the problem that ends this block, and go on, so that the user sees them all."""
        try:
            yield
        except InputError as error:
            self.problems.append(error)
        except CalculationError as error:
            self.refuse(place, str(error))
