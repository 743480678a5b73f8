"""What a column or a labelled cell can hold, and the concepts by which a heading says so."""

# untranslated file: the concepts are those of the vocabulary. Labels are extracted from `Meaning`.

from __future__ import annotations

from dataclasses import dataclass

from ....language import tr
from ....units import ANGLE, LENGTH, PRESSURE, STRAIN, TIME, UNIT_WEIGHT, VOLUME, Dimension

NUMBER = Dimension("number", {})
VAGUE = 2
"""A wording that stands after this many bars is read as a guess."""


@dataclass(frozen=True, eq=False)
class Meaning:
    name: str
    """Saved in mappings, so it never changes. It is itself a heading."""
    english_label: str
    dimension: Dimension | None = None
    """None for text."""
    wordings: str = ""
    """Between commas, each set of concepts that says so. Those after a bar give way to a column with a better one."""
    extras: str = ""
    """The concepts that may be added to any wording. With any other, a heading means something else."""
    default_unit: str | None = None

    @property
    def label(self) -> str:
        return tr(self.english_label)

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(self.dimension.factors) if self.dimension else ()


_GROUND = "ground ground_level level"
_GRID = "coordinate figure 30s boring"
_READING = "reading 60s gauge cell centre probe menard test total mean"
_LIMIT = "limit pressure pl menard test"
_CREEP = "creep pressure pf menard test"
_REFERENCE = "name calibration test probe sheet"

_ALL = (
    Meaning(
        "boring",
        "boring",
        None,
        "boring, location name | boring test, boring point, point test, point name, point survey | name, point "
        "| location, location test | site name",
        "name menard survey soil",
    ),
    Meaning("x", "x", LENGTH, "east, e coordinate", f"e {_GRID}"),
    Meaning("y", "y", LENGTH, "north, n coordinate", f"n {_GRID}"),
    Meaning("longitude", "longitude", ANGLE, "longitude", f"e east west_or_south {_GRID}", "°"),
    Meaning("latitude", "latitude", ANGLE, "latitude", f"n north west_or_south {_GRID}", "°"),
    Meaning("crs", "coordinate system", None, "crs", "name"),
    Meaning("position_source", "source of the position"),
    Meaning(
        "ground_level",
        "ground level",
        LENGTH,
        "ground level, ground elevation, ground z, ground_level, boring elevation, boring z, boring top level "
        "| elevation, z datum, level datum, z coordinate",
        f"{_GROUND} elevation z datum top boring coordinate figure",
        "m",
    ),
    Meaning(
        "water_depth",
        "water depth",
        LENGTH,
        "water depth | water",
        f"{_GROUND} boring test raw reading rest datum",
        "m",
    ),
    Meaning("top", "top", LENGTH, "top", f"depth layer z datum {_GROUND}", "m"),
    Meaning("base", "base", LENGTH, "base", f"depth layer z datum {_GROUND}", "m"),
    Meaning("depth_range", "range of depths", LENGTH, default_unit="m"),
    Meaning(
        "formation",
        "formation",
        None,
        "formation, geology unit, geotechnical unit, geotechnical layer, layer unit, soil unit, lithology unit "
        "| geology, facies, layer name | unit",
        "name formation geology geotechnical",
    ),
    Meaning("soil", "soil", None, "soil | lithology", "kind soil lithology layer"),
    Meaning("description", "description", None, "description | layer", "soil lithology layer"),
    Meaning("stratum_part", "mark of a row that is no stratum of its own"),
    Meaning("formation_proposed", "mark of a proposed formation"),
    Meaning("formation_order", "order of the formation", NUMBER),
    Meaning("formation_colour", "colour of the formation"),
    Meaning("em_basis_mpa", "characteristic modulus when one was typed", NUMBER),
    Meaning("pl_net_basis_mpa", "characteristic limit pressure when one was typed", NUMBER),
    Meaning("pf_net_basis_mpa", "characteristic creep pressure when one was typed", NUMBER),
    Meaning("typed_profile", "typed profile"),
    Meaning(
        "unit_weight", "unit weight", UNIT_WEIGHT, "weight specific, weight volume, gamma", "gamma weight specific"
    ),
    Meaning("alpha", "rheological factor", NUMBER, "alpha"),
    Meaning("friction_angle", "friction angle", ANGLE, "phi, friction angle", "phi friction angle effective", "°"),
    Meaning("cohesion", "effective cohesion", PRESSURE, "cohesion | c", "c effective", "kPa"),
    Meaning("intermediate", "mark of an intermediate soil", None, "intermediate", "soil"),
    Meaning(
        "depth",
        "depth",
        LENGTH,
        "depth, depth test boring, z test",
        f"{_GROUND} test probe cell membrane centre z raw reading menard datum layer point",
        "m",
    ),
    Meaning(
        "modulus",
        "modulus",
        PRESSURE,
        "em, modulus, ep, e menard | e, ed",
        "em e ep modulus menard strain initial step test",
    ),
    Meaning("limit_pressure", "limit pressure", PRESSURE, "pl, limit pressure", f"{_LIMIT} raw"),
    Meaning("net_limit_pressure", "net limit pressure", PRESSURE, "pl net, limit pressure net", _LIMIT),
    Meaning("creep_pressure", "creep pressure", PRESSURE, "pf, creep pressure", f"{_CREEP} raw"),
    Meaning("net_creep_pressure", "net creep pressure", PRESSURE, "pf net, creep pressure net", _CREEP),
    Meaning("reload_modulus", "reload modulus", PRESSURE, "er, reload modulus | eur", "er eur e modulus menard"),
    Meaning(
        "at_rest_pressure", "pressure at rest", PRESSURE, "p0, rest pressure", "p0 rest pressure ground initial total"
    ),
    Meaning("modulus_bound", "mark of a modulus that is a lower bound", None, "em bound, modulus bound", "base"),
    Meaning(
        "limit_bound", "mark of a limit pressure that is a lower bound", None, "pl bound, limit bound", "base pressure"
    ),
    Meaning("limit_method", "method of the limit pressure"),
    Meaning("computed_by", "program that computed the row"),
    Meaning("rejected", "mark of a rejected test"),
    Meaning("instrument", "instrument"),
    Meaning("slotted_tube", "use of a slotted tube", None, "slotted", "tube casing"),
    Meaning("step", "reading number", NUMBER, "step, reading name | number, step pressure", "name"),
    Meaning(
        "pressure",
        "pressure",
        PRESSURE,
        "pressure 60s, pressure raw, pl 60s | pressure",
        f"{_READING} raw water step strain",
    ),
    Meaning(
        "volume",
        "volume",
        VOLUME,
        "volume 60s | volume | volume delta, volume probe, volume cell",
        "reading 60s gauge raw menard test water total",
    ),
    Meaning("volume_30s", "volume at 30 s", VOLUME, "volume 30s", "reading gauge raw water total"),
    Meaning(
        "radial_strain",
        "radial strain",
        STRAIN,
        "strain radial, radial delta, radius_ratio | strain",
        "strain radial radius_ratio corrected delta probe e mean",
    ),
    Meaning(
        "creep_volume", "creep from 30 to 60 s", VOLUME, "creep volume, volume 30s 60s | creep", "creep delta 30s 60s"
    ),
    Meaning(
        "corrected_pressure",
        "corrected pressure",
        PRESSURE,
        "pressure corrected | pc",
        f"{_READING} pc pressure ground raw step water",
    ),
    Meaning("corrected_volume", "corrected volume", VOLUME, "volume corrected | vc", f"{_READING} vc volume raw water"),
    Meaning("time", "time", TIME, "time | t", "t"),
    Meaning("ignored", "mark of an invalid reading"),
    Meaning("reading_state", "state of the readings", None, "reading state"),
    Meaning("probe", "probe", None, "probe | probe kind", "name menard west_or_south n"),
    Meaning(
        "probe_volume",
        "probe's volume",
        VOLUME,
        "volume probe, volume cell, vs volume, vc probe, vc cell, vs probe, v0 probe, v0 cell "
        "| volume initial, volume rest, vs, vc | v0",
        "volume probe cell centre initial rest raw reading vs vc v0 menard",
    ),
    Meaning(
        "gauge_height",
        "gauge's height",
        LENGTH,
        "gauge height, height menard | gauge ground, gauge ground_level",
        f"{_GROUND} unit menard boring pressure volume reading centre",
        "m",
    ),
    Meaning("kind", "kind of calibration", None, "calibration, calibration kind | kind, kind test, lithology test"),
    Meaning(
        "membrane_reference",
        "reference of the membrane calibration",
        None,
        "etalonnage, membrane calibration, pressure calibration, pressure loss name, pressure loss calibration, "
        "pressure loss sheet",
        f"{_REFERENCE} membrane pressure loss",
    ),
    Meaning(
        "system_reference",
        "reference of the tube calibration",
        None,
        "calibrage, tube calibration, volume calibration, volume loss name, volume loss calibration, volume loss sheet",
        f"{_REFERENCE} tube volume loss",
    ),
    Meaning("calibration_reference", "reference of the calibration", None, "calibration name", _REFERENCE),
    Meaning("tube_diameter", "tube's diameter", LENGTH, "tube diameter, calibrage diameter", "tube calibration"),
    Meaning("cell_length", "cell's length", LENGTH, "cell length", "probe centre raw reading"),
)
MEANINGS = {meaning.name: meaning for meaning in _ALL}
UNUSED = "unused"
