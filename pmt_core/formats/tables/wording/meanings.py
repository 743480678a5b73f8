"""What a column can hold, and the English and French headings that say so."""

# untranslated file: the headings are recognised in every language. Labels are extracted from `Meaning`.

from __future__ import annotations

from dataclasses import dataclass

from ....language import tr
from ....units import ANGLE, LENGTH, PRESSURE, STRAIN, TIME, UNIT_WEIGHT, VOLUME, Dimension

NUMBER = Dimension("number", {})


@dataclass(frozen=True, eq=False)
class Meaning:
    name: str
    """Saved in mappings, so it never changes."""
    english_label: str
    dimension: Dimension | None = None
    """None for text."""
    headings: str = ""
    """Without case, accents, spaces or punctuation. Those after a bar give way to a column with a better one."""
    default_unit: str | None = None

    @property
    def label(self) -> str:
        return tr(self.english_label)

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(self.dimension.factors) if self.dimension else ()


def _joined(firsts: str, seconds: str) -> str:
    return "".join(f" {first}{second} {second}{first} " for first in firsts.split() for second in seconds.split())


_HOLE = "boring borehole hole drillhole sondage dusondage desondage forage duforage deforage bh location loca"
_LIMIT = "pl plm plim limitpressure menardlimitpressure pressionlimite"
_CREEP = "pf pfm py yieldpressure creeppressure pressiondefluage pressionfluage"
_LIMIT_AND_SYMBOL = _joined(_LIMIT, "pl plm")
_CREEP_AND_SYMBOL = _joined(_CREEP, "pf pfm")
_MODULUS = "modulus module pressuremetermodulus menardmodulus modulepressiometrique modulemenard moduledemenard"
_NET = "net nette"
_CORRECTED = "corrected corr cor corrige corrigee reduced"
_RAW = "raw brut brute measured mesure mesuree lu lue uncorrected"
RAW_HEADINGS = frozenset(_joined("p pressure pression v volume vol", _RAW).split())

_ALL = (
    Meaning(
        "boring",
        "boring",
        None,
        f"{_HOLE} {_joined(_HOLE, 'id no n name nom number numero num ref')} | code id name nom point pointid",
    ),
    Meaning("x", "x", LENGTH, f"x easting eastings east est {_joined('x', 'coord coordinate l93 lambert utm')}"),
    Meaning("y", "y", LENGTH, f"y northing northings north nord {_joined('y', 'coord coordinate l93 lambert utm')}"),
    Meaning("longitude", "longitude", ANGLE, "longitude lon long lng", "°"),
    Meaning("latitude", "latitude", ANGLE, "latitude lat", "°"),
    Meaning("crs", "coordinate system", None, "crs epsg srid scr coordinatesystem"),
    Meaning("position_source", "source of the position", None, "positionsource"),
    Meaning(
        "ground_level",
        "ground level",
        LENGTH,
        "groundlevel groundelevation surfaceelevation gl cotetn ztn niveautn | elevation elev altitude alt cote",
        "m",
    ),
    Meaning(
        "water_depth",
        "water depth",
        LENGTH,
        "waterdepth depthtowater groundwaterdepth watertabledepth profondeureau profondeurdeau profondeurdeleau "
        "profeau profondeurnappe profondeurdelanappe profnappe "
        "| water watertable groundwater nappe eau niveaudeau waterlevel gwl",
        "m",
    ),
    Meaning(
        "top", "top", LENGTH, f"top from toit de haut debut {_joined('depth prof profondeur', 'top from toit')}", "m"
    ),
    Meaning(
        "base",
        "base",
        LENGTH,
        f"base bottom to mur a bas fin {_joined('depth prof profondeur', 'base bottom to mur')}",
        "m",
    ),
    Meaning("soil", "soil", None, "soil soiltype sol typedesol | nature naturedusol lithology lithologie material"),
    Meaning("description", "description", None, "description desc soildescription | geology geologie formation"),
    Meaning("unit_weight", "unit weight", UNIT_WEIGHT, "unitweight bulkunitweight gamma γ poidsvolumique"),
    Meaning("alpha", "rheological factor", NUMBER, "alpha α"),
    Meaning(
        "depth",
        "depth",
        LENGTH,
        "depth testdepth profondeur prof profondeuressai profondeurdessai profondeurdelessai",
        "m",
    ),
    Meaning("modulus", "modulus", PRESSURE, f"em e0 eo ep epmt {_MODULUS} {_joined(_MODULUS, 'em e')} | e"),
    Meaning("limit_pressure", "limit pressure", PRESSURE, f"{_LIMIT} {_LIMIT_AND_SYMBOL}"),
    Meaning(
        "net_limit_pressure",
        "net limit pressure",
        PRESSURE,
        f"plp0 {_joined(_LIMIT + _LIMIT_AND_SYMBOL, _NET)} {_joined(_joined(_LIMIT, _NET), 'pl plm')}",
    ),
    Meaning("creep_pressure", "creep pressure", PRESSURE, f"{_CREEP} {_CREEP_AND_SYMBOL}"),
    Meaning(
        "net_creep_pressure",
        "net creep pressure",
        PRESSURE,
        f"pfp0 {_joined(_CREEP + _CREEP_AND_SYMBOL, _NET)} {_joined(_joined(_CREEP, _NET), 'pf pfm')}",
    ),
    Meaning("reload_modulus", "reload modulus", PRESSURE, "er reloadmodulus modulederechargement | eur"),
    Meaning("at_rest_pressure", "pressure at rest", PRESSURE, "p0 po poh p0h σh0 σhs sigmah0 atrestpressure"),
    Meaning("limit_method", "method of the limit pressure", None, "limitmethod"),
    Meaning("computed_by", "program that computed the row", None, "computedby"),
    Meaning("rejected", "mark of a rejected test", None, "rejected"),
    Meaning("instrument", "instrument", None, "instrument"),
    Meaning("step", "reading number", NUMBER, "step palier hold readingno readingnumber nopalier npalier"),
    Meaning(
        "pressure",
        "pressure",
        PRESSURE,
        f"p60 p60s pr60 {_joined('p pressure pression', _RAW)} | pressure pression p pr",
    ),
    Meaning(
        "volume",
        "volume",
        VOLUME,
        f"v60 {_joined('v volume vol volumeat volumea', '60 60s 1min')} | {_joined('v volume vol', _RAW)} "
        "volume vol v vr injectedvolume volumeinjecte",
    ),
    Meaning("volume_30s", "volume at 30 s", VOLUME, _joined("v volume vol volumeat volumea", "30 30s")),
    Meaning(
        "radial_strain", "radial strain", STRAIN, "radialstrain cavitystrain drr0 drro δrr0 δrro deformationradiale"
    ),
    Meaning("creep_volume", "creep from 30 to 60 s", VOLUME, "creepvolume volumedefluage v60v30 δv6030 dv6030"),
    Meaning("corrected_pressure", "corrected pressure", PRESSURE, _joined("p pressure pression p60", _CORRECTED)),
    Meaning("corrected_volume", "corrected volume", VOLUME, _joined("v volume vol v60", _CORRECTED)),
    Meaning("time", "time", TIME, "time temps elapsedtime | t"),
    Meaning("ignored", "mark of an invalid reading", None, "ignored"),
    Meaning("reading_state", "state of the readings", None, "readingstate"),
    Meaning("probe", "probe", None, f"probe sonde {_joined('probe sonde desonde', 'id no n name nom number numero')}"),
    Meaning(
        "probe_volume",
        "probe's volume",
        VOLUME,
        "probevolume cellvolume initialvolume volumesonde volumedesonde volumedelasonde volumedelacellule | vs vc",
    ),
    Meaning(
        "gauge_height",
        "gauge's height",
        LENGTH,
        "gaugeheight gageheight cuheight controlunitheight hauteurcpv hauteurducpv hauteurmanometre hauteurdumanometre",
        "m",
    ),
    Meaning("kind", "kind of calibration", None, "kind calibration calibrationkind calibrationtype | type"),
    Meaning("tube_diameter", "tube's diameter", LENGTH, "tubediameter diametredutube diametretube diametredetube"),
    Meaning("cell_length", "cell's length", LENGTH, "celllength longueurdecellule longueurcellule longueurdelacellule"),
)
MEANINGS = {meaning.name: meaning for meaning in _ALL}
UNUSED = "unused"
