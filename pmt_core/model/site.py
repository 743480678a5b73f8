"""The data model: a site, its borings and probes, and their tests. Lengths are in m, pressures in kPa."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .enumerations import Answer, Instrument, LimitMethod, ReadingState, SetAsidePart
from .flags import Flag
from .formations import Formation, Span, TypedProfile
from .result import Result
from .soil_descriptions import describes_intermediate
from .soils import Soil

if TYPE_CHECKING:  # NumPy 1.20 has no NDArray.
    from numpy.typing import NDArray

    Array = NDArray[Any]
else:
    Array = np.ndarray


@dataclass(frozen=True, eq=False)
class Readings:
    """A test's readings, in the order they were taken. An empty cell is NaN."""

    pressure: Array
    volume: Array
    """Injected volume (cm³), at 60 s where the pressure is held."""
    volume_30s: Array
    radial_strain: Array
    time: Array
    step: Array
    """The number by which a pick names a reading."""
    ignored: Array
    """1 where the file itself marks the reading as invalid. It is stored, and not reduced."""

    @classmethod
    def of(cls, pressure: Any, **others: Any) -> Readings:
        """Readings from the columns that exist; the rest are empty."""
        count = len(pressure)
        columns = {column.name: np.full(count, np.nan) for column in fields(cls)}
        columns["step"] = np.arange(1.0, count + 1)
        for name, values in {"pressure": pressure, **others}.items():
            if values is not None:
                columns[name] = np.array(values, dtype=float)
        return cls(**columns)

    def __len__(self) -> int:
        return len(self.pressure)

    def columns(self) -> list[Array]:
        return [getattr(self, name) for name in self.__dataclass_fields__]

    def same_as(self, other: Readings) -> bool:
        """Equal, but for the rounding of a change of unit."""
        return len(self) == len(other) and all(
            np.allclose(own, others, rtol=1e-9, atol=1e-12, equal_nan=True)
            for own, others in zip(self.columns(), other.columns())
        )


NO_READINGS = Readings.of([])


@dataclass(frozen=True)
class Calibration:
    pressure: tuple[float, ...]
    volume: tuple[float, ...]


@dataclass(frozen=True)
class Probe:
    name: str
    cell_volume: float | None = None
    tube_diameter: float | None = None
    cell_length: float | None = None
    membrane: Calibration | None = None
    """Inflation in air."""
    system: Calibration | None = None
    """Inflation in a steel tube."""


@dataclass(frozen=True)
class Picks:
    """The engineer's choices for one test. None leaves a choice to the automatic rule."""

    elastic_first: int | None = None
    elastic_last: int | None = None
    at_rest_pressure: float | None = None
    creep_pressure: float | None = None
    limit_method: LimitMethod | None = None
    polynomial_degree: int | None = None
    volume_tolerance: float | None = None
    left_out: frozenset[int] = frozenset()
    prefer_reduced: bool = False
    rejected: bool = False
    accepted: frozenset[Flag] = frozenset()
    """Flags that the engineer has reviewed. They stay on the test, and leave the review list."""
    accepted_values: str | None = None
    remark: str | None = None
    initial_pressure: float | None = None
    initial_volume: float | None = None
    """What the gauges read before the probe went down, if not zero."""

    @property
    def steer_reduction(self) -> bool:
        return vars(self) != vars(_NO_PICKS) and replace(self, **_NOT_OF_THE_CURVE) != _NO_PICKS

    def reset(self) -> Picks:
        """The picks, with those of the curve back to automatic.

        The verdict, the remark and the initial readings stay.
        """
        return Picks(
            **{name: getattr(self, name) for name in (*_NOT_OF_THE_CURVE, "initial_pressure", "initial_volume")}
        )


_NO_PICKS = Picks()
_NOT_OF_THE_CURVE: dict[str, Any] = {
    name: getattr(_NO_PICKS, name) for name in ("prefer_reduced", "rejected", "accepted", "accepted_values", "remark")
}


@dataclass(frozen=True)
class PressuremeterTest:
    depth: float
    readings: Readings = NO_READINGS
    reading_state: ReadingState | None = None
    instrument: Instrument | None = None
    probe: str | None = None
    cell_volume: float | None = None
    gauge_height: float | None = None
    picks: Picks = Picks()
    reported: Result | None = None
    reduced: Result | None = None
    """The last stored reduction, which may be out of date. Use `reduction.in_use.results_of`."""
    origin: str | None = None
    id: int | None = None
    in_slotted_tube: bool = False


@dataclass(frozen=True)
class SetAside:
    """A test, or a part of one, that its file held and that the import could not bring in."""

    part: SetAsidePart
    depth: float | None
    """None where the depth itself could not be read. Otherwise the boring has a test there, perhaps an empty one."""
    origin: str
    """The file, with its sheet or group."""
    row: int | None = None
    content: str | None = None
    """The row's cells, as they were typed."""
    is_reviewed: bool = False
    """The engineer has seen it. Only a row with no depth needs this, since a test has its picks."""


@dataclass(frozen=True)
class Stratum:
    top: float
    base: float
    soil: Soil | None
    soil_is_inferred: bool = False
    unit_weight: float | None = None
    description: str | None = None
    alpha: float | None = None
    """The engineer's rheological factor, in place of the table's."""
    friction_angle: float | None = None
    """φ′ (°), for walls."""
    cohesion: float | None = None
    """c′ (kPa), for walls."""
    intermediate: Answer | None = None
    """Whether the engineer takes it for an intermediate soil of NF P94-262. None leaves that to the description."""

    def is_intermediate_as(self, soil: Soil) -> bool:
        """Whether it lies between clay and sand, when it is designed as this soil."""
        if self.intermediate is None:
            return describes_intermediate(self.description or "", soil)
        return self.intermediate is Answer.YES


@dataclass(frozen=True)
class Boring:
    name: str
    position: tuple[float, float] | None = None
    position_is_from_logger: bool = False
    ground_level: float | None = None
    water_depth: float | None = None
    strata: tuple[Stratum, ...] = ()
    """From the top down."""
    tests: tuple[PressuremeterTest, ...] = ()
    """From the top down."""
    id: int | None = None
    set_aside: tuple[SetAside, ...] = ()
    spans: tuple[Span, ...] = ()
    """The formations that it passes through, from the top down."""


@dataclass(frozen=True)
class Assumptions:
    """What the pressure at rest is computed from, where nothing better is known."""

    k0: float = 0.5
    unit_weight: float = 18.0


@dataclass(frozen=True)
class Arrival:
    """A boring, or one of its tests, that came in from a file; and what the user has made of it since."""

    origin: str
    name_in_file: str
    depth_in_file: float | None
    """None for the boring itself."""
    name: str | None
    """The name that its boring has today, or None once the boring is deleted."""
    depth: float | None


@dataclass(frozen=True)
class Site:
    borings: tuple[Boring, ...] = ()
    probes: dict[str, Probe] = field(default_factory=dict)
    crs_wkt: str | None = None
    assumptions: Assumptions = Assumptions()
    arrivals: tuple[Arrival, ...] | None = None
    """None where they were not read. Only an import of files needs them."""
    formations: tuple[Formation, ...] = ()
    """From the top down."""
    typed_profiles: tuple[TypedProfile, ...] = ()
    arrived_spans: dict[str, tuple[Span, ...]] = field(default_factory=dict, compare=False)
    """By boring, the formations as files gave them. They are read and stored with `arrivals`."""

    def probe_of(self, test: PressuremeterTest) -> Probe | None:
        return None if test.probe is None else self.probes.get(test.probe)


def depth_key(depth: float) -> int:
    """Two tests of a boring whose depths agree to the millimetre are the same test."""
    return round(depth * 1000)
