"""The GeoPackage's tables, declared once. Storage, relations, aliases and forms all follow from here."""

from __future__ import annotations

from dataclasses import dataclass

from .. import quantities as q
from ..language import marked, tr
from ..model.enumerations import CalibrationKind, Instrument, LimitMethod, ReadingState, SetAsidePart, Source, Term
from ..model.soils import Soil
from ..quantities import Quantity

FORMAT_VERSION = 2


@dataclass(frozen=True)
class Column:
    attribute: str
    """Its name in the data model."""
    quantity: Quantity
    choices: type[Term] | None = None
    required: bool = False
    positive: bool = False
    parent: str | None = None
    """The table whose `fid` this column holds."""
    since: int = 1
    """The format version that added it to its table. 1 for a column that its table has always had."""

    @property
    def name(self) -> str:
        return self.quantity.field


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    description: str
    """In English, as the file holds it."""
    columns: tuple[Column, ...]
    since: int = 1
    """The format version that added it."""

    @property
    def title(self) -> str:
        return tr(self.description)

    @property
    def owner(self) -> Column | None:
        """The link to the row that this table's rows belong to."""
        return next((column for column in self.columns if column.parent and column.required), None)

    @property
    def first_columns(self) -> list[Column]:
        """Those that it has always had."""
        return [column for column in self.columns if column.since == 1]

    def is_addition(self, column: Column) -> bool:
        """Whether a site of version 1 lacks this column."""
        return max(self.since, column.since) > 1


def _link(name: str, label: str, parent: str, required: bool = True) -> Column:
    return Column(name, Quantity(name, label, kind=int), required=required, parent=parent)


def _choice(attribute: str, name: str, label: str, choices: type[Term], required: bool = False) -> Column:
    return Column(attribute, Quantity(name, label, kind=str), choices, required)


_BORING = _link("boring_id", "Boring", "borings")
_TEST = _link("test_id", "Test", "tests")
_STEP = Column("step", Quantity("step", "Reading number", kind=int))
_ORIGIN = Column("origin", Quantity("origin", "Imported from", kind=str))
_CELL_VOLUME = Column("cell_volume", q.PROBE_VOLUME, positive=True)

SITE = Table(
    "pmt_site",
    marked("Site settings"),
    (
        Column("format_version", Quantity("format_version", "Format version", kind=int), required=True),
        Column("k0", Quantity("k0", "Coefficient of earth pressure at rest"), required=True, positive=True),
        Column(
            "unit_weight", Quantity("unit_weight_knm3", "Default unit weight", "kN/m³"), required=True, positive=True
        ),
    ),
)
BORINGS = Table(
    "borings",
    marked("Borings"),
    (
        Column("name", q.BORING, required=True),
        Column("ground_level", Quantity("ground_level_m", "Ground level", "m")),
        Column("water_depth", Quantity("water_depth_m", "Water depth", "m")),
        Column(
            "position_is_from_logger", Quantity("position_from_logger", "Position is from a logger's GPS", kind=bool)
        ),
    ),
)
STRATA = Table(
    "strata",
    marked("Strata"),
    (
        _BORING,
        Column("top", Quantity("top_m", "Top", "m"), required=True),
        Column("base", Quantity("base_m", "Base", "m"), required=True, positive=True),
        _choice("soil", "soil", "Soil", Soil),
        Column("soil_is_inferred", Quantity("soil_is_inferred", "Soil is inferred from the description", kind=bool)),
        Column("unit_weight", Quantity("unit_weight_knm3", "Unit weight", "kN/m³"), positive=True),
        Column("description", Quantity("description", "Description", kind=str)),
        Column("alpha", Quantity("alpha", "Rheological factor α, if not the table's"), positive=True),
    ),
)
PROBES = Table(
    "probes",
    marked("Probes"),
    (
        Column("name", Quantity("probe", "Probe", kind=str), required=True),
        _CELL_VOLUME,
        Column(
            "tube_diameter",
            Quantity("tube_diameter_mm", "Calibration tube's diameter", "mm", size=0.001),
            positive=True,
        ),
        Column("cell_length", Quantity("cell_length_mm", "Cell's length", "mm", size=0.001), positive=True),
    ),
)
CALIBRATIONS = Table(
    "calibrations",
    marked("Calibrations"),
    (
        _link("probe_id", "Probe", "probes"),
        _choice("kind", "kind", "Kind", CalibrationKind, required=True),
        _STEP,
        Column("pressure", q.PRESSURE, required=True),
        Column("volume", q.VOLUME, required=True),
    ),
)
TESTS = Table(
    "tests",
    marked("Tests"),
    (
        _BORING,
        Column("depth", q.DEPTH, required=True, positive=True),
        _link("probe_id", "Probe", "probes", required=False),
        _CELL_VOLUME,
        Column("gauge_height", Quantity("gauge_height_m", "Gauge's height above ground", "m")),
        _choice("reading_state", "reading_state", "Readings are", ReadingState),
        _choice("instrument", "instrument", "Instrument", Instrument),
        _ORIGIN,
        Column("in_slotted_tube", Quantity("in_slotted_tube", "Made in a slotted tube", kind=bool), since=2),
    ),
)
SET_ASIDE = Table(
    "set_aside",
    marked("Set aside at import"),
    (
        _BORING,
        _link("test_id", "Test", "tests", required=False),
        _choice("part", "part", "What was set aside", SetAsidePart, required=True),
        Column("depth", q.DEPTH),
        _ORIGIN,
        Column("row", Quantity("file_row", "Row in the file", kind=int)),
        Column("content", Quantity("content", "Content of the row", kind=str)),
        Column("is_reviewed", Quantity("reviewed", "Accepted in review", kind=bool)),
    ),
    since=2,
)
READINGS = Table(
    "readings",
    marked("Readings"),
    (
        _TEST,
        _STEP,
        Column("pressure", q.PRESSURE),
        Column("volume", q.VOLUME),
        Column("volume_30s", Quantity("v30_cm3", "Volume at 30 s", "cm³")),
        Column("radial_strain", q.RADIAL_STRAIN),
        Column("time", Quantity("time_s", "Time", "s")),
        Column("ignored", Quantity("ignored", "Marked invalid in its file", kind=bool)),
    ),
)
PICKS = Table(
    "picks",
    marked("Picks"),
    (
        _TEST,
        Column("elastic_first", Quantity("elastic_first", "First reading of the elastic range", kind=int)),
        Column("elastic_last", Quantity("elastic_last", "Last reading of the elastic range", kind=int)),
        Column("at_rest_pressure", q.AT_REST_PRESSURE),
        Column("creep_pressure", q.CREEP_PRESSURE, positive=True),
        Column("limit_method", q.LIMIT_METHOD, LimitMethod),
        Column("polynomial_degree", Quantity("polynomial_degree", "Degree of the polynomial", kind=int)),
        Column("volume_tolerance", Quantity("tolerance_cm3", "Reading tolerance", "cm³"), positive=True),
        Column("left_out", Quantity("left_out", "Numbers of the readings left out", kind=str)),
        Column("prefer_reduced", Quantity("prefer_reduced", "Use the reduced values, not the reported", kind=bool)),
        Column("rejected", q.REJECTED),
        Column("accepted", Quantity("accepted_flags", "Flags accepted in review", kind=str)),
        Column("accepted_values", Quantity("accepted_values", "Values accepted in review", kind=str)),
        Column("remark", q.REMARK),
        Column("initial_pressure", Quantity("initial_pressure_kpa", "Gauge's reading before the test", "kPa")),
        Column("initial_volume", Quantity("initial_volume_cm3", "Volume reading before the test", "cm³")),
    ),
)
CHECKSUMS = Column("checksums", Quantity("checksums", "Checksums of the values", kind=str), since=2)
RESULTS = Table(
    "results",
    marked("Results"),
    (
        _TEST,
        Column("source", q.SOURCE, Source, required=True),
        Column("modulus", q.MODULUS, positive=True),
        Column("limit_pressure", q.LIMIT_PRESSURE, positive=True),
        Column("net_limit_pressure", q.NET_LIMIT_PRESSURE, positive=True),
        Column("creep_pressure", q.CREEP_PRESSURE, positive=True),
        Column("net_creep_pressure", q.NET_CREEP_PRESSURE, positive=True),
        Column("reload_modulus", q.RELOAD_MODULUS, positive=True),
        Column("at_rest_pressure", q.AT_REST_PRESSURE),
        Column("unload_modulus", q.UNLOAD_MODULUS, positive=True),
        Column("elastic_start", q.ELASTIC_START),
        Column("elastic_end", q.ELASTIC_END),
        Column("contact_pressure", q.CONTACT_PRESSURE),
        Column("reciprocal_limit", q.RECIPROCAL_LIMIT),
        Column("hyperbola_limit", q.HYPERBOLA_LIMIT),
        Column("log_volume_limit", q.LOG_VOLUME_LIMIT),
        Column("creep_exponent", q.CREEP_EXPONENT),
        Column("modulus_is_lower_bound", q.MODULUS_IS_LOWER_BOUND),
        Column("limit_is_lower_bound", q.LIMIT_IS_LOWER_BOUND),
        Column("creep_is_lower_bound", q.CREEP_IS_LOWER_BOUND),
        Column("limit_method", q.LIMIT_METHOD, LimitMethod),
        Column("flag_text", q.FLAGS),
        Column("flag_codes", Quantity("flag_codes", "Flag codes", kind=str)),
        Column("fingerprint", Quantity("fingerprint", "Fingerprint of the inputs", kind=str)),
        CHECKSUMS,
    ),
)
ARRIVALS = Table(
    "pmt_arrivals",
    marked("What each file brought in"),
    (
        Column("origin", _ORIGIN.quantity),
        Column("name_in_file", q.BORING),
        Column("depth_in_file", q.DEPTH),
        _link("boring_id", "Boring", "borings", required=False),
        _link("test_id", "Test", "tests", required=False),
    ),
    since=2,
)

DATA_TABLES = (BORINGS, STRATA, TESTS, READINGS, RESULTS, PICKS, PROBES, CALIBRATIONS, SET_ASIDE)
TABLES = (SITE, *DATA_TABLES, ARRIVALS)


def additions() -> list[tuple[Table, Column]]:
    return [(table, column) for table in TABLES for column in table.columns if table.is_addition(column)]
