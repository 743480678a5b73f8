"""The GeoPackage's tables, declared once. Storage, relations, aliases and forms all follow from here."""

from __future__ import annotations

from dataclasses import dataclass

from .. import quantities as q
from ..language import marked, tr
from ..model.enumerations import (
    Answer,
    CalibrationKind,
    Instrument,
    LimitMethod,
    ReadingState,
    SetAsidePart,
    Source,
    Term,
)
from ..model.result import VALUES
from ..model.soils import Soil
from ..quantities import Quantity
from ..quantities import formations as of_formations
from ..units import KPA_PER_MPA

FORMAT_VERSION = 2


@dataclass(frozen=True)
class StoredColumn:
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
    columns: tuple[StoredColumn, ...]
    since: int = 1
    """The format version that added it."""

    @property
    def title(self) -> str:
        return tr(self.description)

    @property
    def owner(self) -> StoredColumn | None:
        """The link to the row that this table's rows belong to."""
        return next((column for column in self.columns if column.parent and column.required), None)

    @property
    def first_columns(self) -> list[StoredColumn]:
        """The columns that this table has always had."""
        return [column for column in self.columns if column.since == 1]

    def is_addition(self, column: StoredColumn) -> bool:
        """Whether a site of version 1 lacks this column."""
        return max(self.since, column.since) > 1


def _link(name: str, label: str, parent: str, required: bool = True) -> StoredColumn:
    return StoredColumn(name, Quantity(name, label, kind=int), required=required, parent=parent)


def _choice(attribute: str, name: str, label: str, choices: type[Term], required: bool = False) -> StoredColumn:
    return StoredColumn(attribute, Quantity(name, label, kind=str), choices, required)


def _text(attribute: str, label: str, name: str = "") -> StoredColumn:
    return StoredColumn(attribute, Quantity(name or attribute, label, kind=str))


def _basis(attribute: str, name: str, label: str) -> StoredColumn:
    return StoredColumn(f"{attribute}_basis", Quantity(name, label, "MPa", size=KPA_PER_MPA))


def _result_column(attribute: str) -> StoredColumn:
    value = VALUES[attribute]
    return StoredColumn(attribute, value.quantity, value.choices, positive=value.positive, since=value.since)


_BORING = _link("boring_id", "Boring", "borings")
_TEST = _link("test_id", "Test", "tests")
_STEP = StoredColumn("step", Quantity("step", "Reading number", kind=int))
_ORIGIN = StoredColumn("origin", Quantity("origin", "Imported from", kind=str))
_CELL_VOLUME = StoredColumn("cell_volume", q.PROBE_VOLUME, positive=True)

_SOIL = _choice("soil", "soil", "Soil", Soil)
_UNIT_WEIGHT = StoredColumn("unit_weight", of_formations.UNIT_WEIGHT, positive=True)
_ALPHA = StoredColumn("alpha", Quantity("alpha", "Rheological factor α, if not the table's"), positive=True)
_BASE = StoredColumn("base", Quantity("base_m", "Base", "m"), required=True, positive=True)
_GROUND_LEVEL = StoredColumn("ground_level", Quantity("ground_level_m", "Ground level", "m"))
_WATER_DEPTH = StoredColumn("water_depth", Quantity("water_depth_m", "Water depth", "m"))
_STRENGTH = (StoredColumn("friction_angle", q.FRICTION_ANGLE), StoredColumn("cohesion", q.COHESION))

SITE = Table(
    "pmt_site",
    marked("Site settings"),
    (
        StoredColumn("format_version", Quantity("format_version", "Format version", kind=int), required=True),
        StoredColumn("k0", Quantity("k0", "Coefficient of earth pressure at rest"), required=True, positive=True),
        StoredColumn(
            "unit_weight", Quantity("unit_weight_knm3", "Default unit weight", "kN/m³"), required=True, positive=True
        ),
    ),
)
BORINGS = Table(
    "borings",
    marked("Borings"),
    (
        StoredColumn("name", q.BORING, required=True),
        _GROUND_LEVEL,
        _WATER_DEPTH,
        StoredColumn(
            "position_is_from_logger", Quantity("position_from_logger", "Position is from a logger's GPS", kind=bool)
        ),
    ),
)
STRATA = Table(
    "strata",
    marked("Strata"),
    (
        _BORING,
        StoredColumn("top", Quantity("top_m", "Top", "m"), required=True),
        _BASE,
        _SOIL,
        StoredColumn(
            "soil_is_inferred", Quantity("soil_is_inferred", "Soil is inferred from the description", kind=bool)
        ),
        _UNIT_WEIGHT,
        StoredColumn("description", Quantity("description", "Description", kind=str)),
        _ALPHA,
        StoredColumn("friction_angle", q.FRICTION_ANGLE, since=2),
        StoredColumn("cohesion", q.COHESION, since=2),
        StoredColumn(
            "intermediate",
            Quantity("intermediate", "Intermediate soil, if not as described", kind=str),
            Answer,
            since=2,
        ),
        StoredColumn("formation", of_formations.FORMATION, since=2),
        StoredColumn(
            "formation_is_proposed", Quantity("formation_is_proposed", "Formation is proposed", kind=bool), since=2
        ),
        StoredColumn("is_continued", Quantity("is_continued", "Continues the stratum above", kind=bool), since=2),
        StoredColumn("is_unlogged", Quantity("is_unlogged", "Only gives a formation", kind=bool), since=2),
    ),
)
FORMATIONS = Table(
    "formations",
    marked("Formations"),
    (
        StoredColumn("name", of_formations.FORMATION, required=True),
        StoredColumn("rank", Quantity("rank", "Order from the top", kind=int)),
        _SOIL,
        StoredColumn("colour", of_formations.COLOUR),
        StoredColumn("modulus", of_formations.RETAINED_MODULUS, positive=True),
        StoredColumn("net_limit_pressure", of_formations.RETAINED_LIMIT, positive=True),
        StoredColumn("net_creep_pressure", of_formations.RETAINED_CREEP, positive=True),
        _ALPHA,
        _UNIT_WEIGHT,
        *_STRENGTH,
        _basis("modulus", "em_basis_mpa", marked("Characteristic modulus when one was typed")),
        _basis("net_limit_pressure", "pl_net_basis_mpa", marked("Characteristic limit pressure when one was typed")),
        _basis("net_creep_pressure", "pf_net_basis_mpa", marked("Characteristic creep pressure when one was typed")),
        StoredColumn("is_proposed", Quantity("is_proposed", "Formation is proposed", kind=bool)),
    ),
    since=2,
)
TYPED_PROFILES = Table(
    "typed_profiles",
    marked("Typed profiles"),
    (StoredColumn("name", of_formations.PROFILE, required=True), _GROUND_LEVEL, _WATER_DEPTH),
    since=2,
)
TYPED_LAYERS = Table(
    "typed_layers",
    marked("Layers of typed profiles"),
    (
        _link("profile_id", "Typed profile", "typed_profiles"),
        _BASE,
        StoredColumn("name", q.NAME),
        _SOIL,
        StoredColumn("modulus", q.MODULUS, required=True, positive=True),
        StoredColumn("net_limit_pressure", q.NET_LIMIT_PRESSURE, required=True, positive=True),
        StoredColumn("net_creep_pressure", q.NET_CREEP_PRESSURE, positive=True),
        _ALPHA,
        _UNIT_WEIGHT,
        *_STRENGTH,
    ),
    since=2,
)
PROBES = Table(
    "probes",
    marked("Probes"),
    (
        StoredColumn("name", Quantity("probe", "Probe", kind=str), required=True),
        _CELL_VOLUME,
        StoredColumn(
            "tube_diameter",
            Quantity("tube_diameter_mm", "Calibration tube's diameter", "mm", size=0.001),
            positive=True,
        ),
        StoredColumn("cell_length", Quantity("cell_length_mm", "Cell's length", "mm", size=0.001), positive=True),
    ),
)
CALIBRATIONS = Table(
    "calibrations",
    marked("Calibrations"),
    (
        _link("probe_id", "Probe", "probes"),
        _choice("kind", "kind", "Kind", CalibrationKind, required=True),
        _STEP,
        StoredColumn("pressure", q.PRESSURE, required=True),
        StoredColumn("volume", q.VOLUME, required=True),
    ),
)
TESTS = Table(
    "tests",
    marked("Tests"),
    (
        _BORING,
        StoredColumn("depth", q.DEPTH, required=True, positive=True),
        _link("probe_id", "Probe", "probes", required=False),
        _CELL_VOLUME,
        StoredColumn("gauge_height", Quantity("gauge_height_m", "Gauge's height above ground", "m")),
        _choice("reading_state", "reading_state", "Readings are", ReadingState),
        _choice("instrument", "instrument", "Instrument", Instrument),
        _ORIGIN,
        StoredColumn("in_slotted_tube", Quantity("in_slotted_tube", "Made in a slotted tube", kind=bool), since=2),
    ),
)
SET_ASIDE = Table(
    "set_aside",
    marked("Set aside at import"),
    (
        _BORING,
        _link("test_id", "Test", "tests", required=False),
        _choice("part", "part", "What was set aside", SetAsidePart, required=True),
        StoredColumn("depth", q.DEPTH),
        _ORIGIN,
        StoredColumn("row", Quantity("file_row", "Row in the file", kind=int)),
        StoredColumn("content", Quantity("content", "Content of the row", kind=str)),
        StoredColumn("is_reviewed", Quantity("reviewed", "Accepted in review", kind=bool)),
    ),
    since=2,
)
READINGS = Table(
    "readings",
    marked("Readings"),
    (
        _TEST,
        _STEP,
        StoredColumn("pressure", q.PRESSURE),
        StoredColumn("volume", q.VOLUME),
        StoredColumn("volume_30s", Quantity("v30_cm3", "Volume at 30 s", "cm³")),
        StoredColumn("radial_strain", q.RADIAL_STRAIN),
        StoredColumn("time", Quantity("time_s", "Time", "s")),
        StoredColumn("ignored", Quantity("ignored", "Marked invalid in its file", kind=bool)),
    ),
)
PICKS = Table(
    "picks",
    marked("Picks"),
    (
        _TEST,
        StoredColumn("elastic_first", Quantity("elastic_first", "First reading of the elastic range", kind=int)),
        StoredColumn("elastic_last", Quantity("elastic_last", "Last reading of the elastic range", kind=int)),
        StoredColumn("at_rest_pressure", q.AT_REST_PRESSURE),
        StoredColumn("creep_pressure", q.CREEP_PRESSURE, positive=True),
        StoredColumn("limit_method", q.LIMIT_METHOD, LimitMethod),
        StoredColumn("polynomial_degree", Quantity("polynomial_degree", "Degree of the polynomial", kind=int)),
        StoredColumn("volume_tolerance", Quantity("tolerance_cm3", "Reading tolerance", "cm³"), positive=True),
        StoredColumn("left_out", Quantity("left_out", "Numbers of the readings left out", kind=str)),
        StoredColumn(
            "prefer_reduced", Quantity("prefer_reduced", "Use the reduced values, not the reported", kind=bool)
        ),
        StoredColumn("rejected", q.REJECTED),
        StoredColumn("accepted", Quantity("accepted_flags", "Flags accepted in review", kind=str)),
        StoredColumn("accepted_values", Quantity("accepted_values", "Values accepted in review", kind=str)),
        StoredColumn("remark", q.REMARK),
        StoredColumn("initial_pressure", Quantity("initial_pressure_kpa", "Gauge's reading before the test", "kPa")),
        StoredColumn("initial_volume", Quantity("initial_volume_cm3", "Volume reading before the test", "cm³")),
    ),
)
_FIRST_VALUES = (
    *("modulus", "limit_pressure", "net_limit_pressure", "creep_pressure", "net_creep_pressure", "reload_modulus"),
    *("at_rest_pressure", "unload_modulus", "elastic_start", "elastic_end", "contact_pressure", "reciprocal_limit"),
    *("hyperbola_limit", "log_volume_limit", "creep_exponent", "modulus_is_lower_bound", "limit_is_lower_bound"),
    *("creep_is_lower_bound", "limit_method"),
)
"""The values of version 1, in the order of their stored checksums. This list never changes: later values follow it."""
CHECKSUMS = StoredColumn("checksums", Quantity("checksums", "Checksums of the values", kind=str), since=2)
RESULTS = Table(
    "results",
    marked("Results"),
    (
        _TEST,
        StoredColumn("source", q.SOURCE, Source, required=True),
        *map(_result_column, _FIRST_VALUES),
        StoredColumn("flag_text", q.FLAGS),
        StoredColumn("flag_codes", Quantity("flag_codes", "Flag codes", kind=str)),
        StoredColumn("fingerprint", Quantity("fingerprint", "Fingerprint of the inputs", kind=str)),
        CHECKSUMS,
        *(_result_column(name) for name in VALUES if name not in _FIRST_VALUES),
    ),
)
ARRIVALS = Table(
    "pmt_arrivals",
    marked("What each file brought in"),
    (
        StoredColumn("origin", _ORIGIN.quantity),
        StoredColumn("name_in_file", q.BORING),
        StoredColumn("depth_in_file", q.DEPTH),
        _link("boring_id", "Boring", "borings", required=False),
        _link("test_id", "Test", "tests", required=False),
    ),
    since=2,
)
ARRIVED_SPANS = Table(
    "pmt_arrived_formations",
    marked("The formations that files gave"),
    (
        _link("boring_id", "Boring", "borings", required=False),
        StoredColumn("top", Quantity("top_m", "Top", "m")),
        StoredColumn("base", _BASE.quantity),
        StoredColumn("formation", of_formations.FORMATION),
        StoredColumn("is_proposed", Quantity("is_proposed", "Formation is proposed", kind=bool)),
    ),
    since=2,
)
IMPORT_RECORDS = (ARRIVALS, ARRIVED_SPANS)
_CASE = _link("case_id", "Case", "pmt_cases")
_CASE_BORING = _link("boring_id", "Boring", "borings", required=False)
_CELLS = _text("cells", marked("Inputs"), "inputs")
CASES = Table(
    "pmt_cases",
    marked("Design cases"),
    (
        StoredColumn("name", q.NAME),
        _text("algorithm", marked("Algorithm")),
        _text("inputs", marked("Inputs")),
        _text("outputs", marked("Outputs")),
        _text("layers", marked("Layers")),
        StoredColumn("names_borings", Quantity("names_borings", "Only for the borings that it names", kind=bool)),
        _text("stamp", marked("Fingerprint of the inputs")),
        StoredColumn("is_written", Quantity("is_written", "Written beside the site", kind=bool)),
    ),
    since=2,
)
CASE_SHAPES = Table(
    "pmt_case_shapes",
    marked("Foundations of the cases"),
    (_CASE, _text("layer", marked("Layer")), StoredColumn("name", q.NAME), _text("outline", marked("Shape")), _CELLS),
    since=2,
)
CASE_BORINGS = Table(
    "pmt_case_borings",
    marked("Borings of the cases"),
    (_CASE, _CASE_BORING, StoredColumn("name", q.BORING), _CELLS),
    since=2,
)
CASE_VERDICTS = Table(
    "pmt_case_verdicts",
    marked("Last verdicts of the cases"),
    (
        *(_CASE, _CASE_BORING, StoredColumn("name", q.NAME)),
        *(StoredColumn("verdict", q.VERDICT), StoredColumn("utilisation", q.UTILISATION)),
        *(StoredColumn("in_doubt", q.IN_DOUBT), StoredColumn("size", Quantity("size_m", "Size that was found", "m"))),
    ),
    since=2,
)

CASE_TABLES = (CASES, CASE_SHAPES, CASE_BORINGS, CASE_VERDICTS)
UNSHOWN_TABLES = (*IMPORT_RECORDS, *CASE_TABLES)
"""No project shows them, and no map depends on them."""
DATA_TABLES = (
    *(BORINGS, STRATA, TESTS, READINGS, RESULTS, PICKS, PROBES, CALIBRATIONS, SET_ASIDE),
    *(FORMATIONS, TYPED_PROFILES, TYPED_LAYERS),
)
TABLES = (SITE, *DATA_TABLES, *UNSHOWN_TABLES)


def additions() -> list[tuple[Table, StoredColumn]]:
    return [(table, column) for table in TABLES for column in table.columns if table.is_addition(column)]
