"""The plain data that the API takes and gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Flag:
    name: str
    """The same in every language and release, such as "LIMIT_UNCERTAIN"."""
    severity: str
    """One of "note", "doubt" and "fault"."""
    message: str


@dataclass(frozen=True)
class Result:
    """Values are named as the fields of pmt:reduce are. One that is unknown is None, and a flag says why."""

    em_mpa: float | None
    pl_mpa: float | None
    pl_net_mpa: float | None
    pf_mpa: float | None
    pf_net_mpa: float | None
    p0_mpa: float | None
    em_is_lower_bound: bool
    pl_is_lower_bound: bool
    pf_is_lower_bound: bool
    source: str
    """One of "reported", "automatic" and "manual"."""
    rejected: bool
    """By the engineer. It keeps its values, but no map or design uses them."""
    flags: tuple[Flag, ...]
    """Worst first."""


@dataclass(frozen=True)
class Reading:
    """As it was imported, and so before any correction."""

    step: int
    pressure_kpa: float | None
    volume_cm3: float | None
    volume_30s_cm3: float | None
    radial_strain_pct: float | None
    time_s: float | None


@dataclass(frozen=True)
class PressuremeterTest:
    depth_m: float
    result: Result
    readings: tuple[Reading, ...] = ()
    """In the order taken. There are none where only the values were reported."""
    derived: dict[str, Any] = field(default_factory=dict, hash=False)
    """What follows from the result, such as "alpha", named as the fields of pmt:reduce are."""


@dataclass(frozen=True)
class Stratum:
    top_m: float
    base_m: float
    soil: str | None
    """Such as "clay". None where the log names none."""
    description: str | None = None
    unit_weight_knm3: float | None = None
    alpha: float | None = None
    phi_deg: float | None = None
    cohesion_kpa: float | None = None
    intermediate: bool | None = None
    """Whether the engineer set it as an intermediate soil of NF P94-262. None leaves that to the description."""


@dataclass(frozen=True)
class Span:
    """The depths between which a boring is in one formation."""

    top_m: float
    base_m: float
    formation: str
    is_proposed: bool = False
    """A proposal made it, and the engineer has not changed it."""


@dataclass(frozen=True)
class Boring:
    name: str
    x: float | None
    y: float | None
    ground_level_m: float | None
    water_depth_m: float | None
    tests: tuple[PressuremeterTest, ...]
    """From the top down."""
    strata: tuple[Stratum, ...] = ()
    formations: tuple[Span, ...] = ()
    """From the top down."""


@dataclass(frozen=True)
class Site:
    borings: tuple[Boring, ...]
    crs_wkt: str | None


@dataclass(frozen=True)
class Calibration:
    """The holds of one calibration, in the order they were taken."""

    pressure_kpa: Sequence[float]
    volume_cm3: Sequence[float]


@dataclass(frozen=True)
class Layer:
    """Ground of one soil and one pair of values, from the layer above down to `base_m`."""

    base_m: float
    soil: str
    em_mpa: float
    pl_net_mpa: float
    unit_weight_knm3: float | None = None


@dataclass(frozen=True)
class Notice:
    code: str
    """The same in every language and release, such as "low_coverage"."""
    severity: str
    """One of "note", "doubt" and "fault"."""
    message: str


@dataclass(frozen=True)
class Formation:
    """Values are named as the fields of pmt:formations are. One that is unknown is None."""

    name: str
    soil: str | None
    count: int
    """Of its tests."""
    boring_count: int
    em_retained_mpa: float | None
    pl_net_retained_mpa: float | None
    in_doubt: bool
    notices: tuple[Notice, ...]
    values: dict[str, Any] = field(default_factory=dict, hash=False)
    """Every field of pmt:formations, such as "pl_net_char_mpa"."""


@dataclass(frozen=True)
class SpecificSettlement:
    """Values are named as the fields of pmt:specificsettlement are."""

    ws_mm: float
    coverage: float
    in_doubt: bool
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class FootingDesign:
    """Values are named as the fields of pmt:footing are. One that is unknown is None, and a notice says why."""

    q_allow_kpa: float | None
    load_allow_kn: float | None
    settlement_mm: float | None
    verdict: str
    """One of "pass", "fail" and "not assessed"."""
    in_doubt: bool
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class PileDesign:
    """Values are named as the fields of pmt:pile are."""

    rb_kn: float
    rs_kn: float
    rd_kn: float
    verdict: str
    """One of "pass", "fail" and "not assessed"."""
    in_doubt: bool
    notices: tuple[Notice, ...]
