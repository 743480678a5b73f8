"""Real AGS files, as contractors sent them."""

import re
from collections import Counter

import pytest
from pmt_core.formats.ags_samples import contents

from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.store.sites import create_site, read_site

CRS = {"crs": "EPSG:27700"}


def data_rows(path):
    """By group, counted from how each line begins."""
    counts, name, is_wrapped = Counter(), None, False
    lines = path.read_bytes().removeprefix(b"\xef\xbb\xbf").decode("latin-1").replace("\r", "").split("\n")
    is_ags3 = lines[0].startswith('"**')
    for line in filter(None, map(str.strip, lines)):
        if found := re.match(r'"\*\*\??(\w+)"' if is_ags3 else r'"GROUP","(\w+)"', line):
            name = found[1]
        elif is_ags3:
            is_header = is_wrapped or line.startswith(('"*', '"<UNITS>"'))
            counts[name] += not is_header and not line.startswith('"<CONT>"')
            is_wrapped = is_header and line.endswith(",")
        else:
            counts[name] += line.startswith('"DATA"')
    return +counts


def accounted_rows(imported):
    counts = Counter(place.group for place in imported.set_aside)
    for line in imported.notes + imported.warnings:
        if found := re.search(r"group (\w+): (\d+) rows? read as", line):
            counts[found[1]] += int(found[2])
        elif found := re.search(r"group (\w+), rows? (.*?): (no values|the group stands|strata with no thick)", line):
            spans, _, more = found[2].partition(" and ")
            ends = [[int(end) for end in span.split("–")] for span in spans.split(", ")]
            counts[found[1]] += sum(span[-1] - span[0] + 1 for span in ends) + int(more.removesuffix(" more") or 0)
        elif "groups not used" in line:
            for name, count in re.findall(r"(\w+) \((\d+) rows?\)", line):
                counts[name] += int(count)
    return +counts


@pytest.mark.parametrize("index", range(24))
def test_every_row_is_accounted_for(files, outside_data, index):
    path = sorted((outside_data / "field-data" / "ags-archive").iterdir())[index]
    imported = files.load(path, **CRS)
    assert accounted_rows(imported) == data_rows(path)
    assert len(imported.notes + imported.warnings) < 20
    create_site(files.folder / "site.gpkg", imported.site)
    stored = read_site(files.folder / "site.gpkg")
    assert contents(stored) == contents(imported.site)
    assert files.load(path, site=stored, **CRS).site == stored


def test_forth_crossing_has_nothing_to_set_aside(files, outside_data):
    path = outside_data / "field-data" / "ags3" / "forth-crossing.ags"
    imported = files.load(path, strict=True, **CRS)
    assert not imported.set_aside and accounted_rows(imported) == data_rows(path)


def test_field_habits(files, outside_data):
    paths = sorted((outside_data / "inputs" / "field-habits").glob("ags3_*.ags"))
    borings = {path.stem[5:9]: files.load(path, **CRS).site.borings[0] for path in paths}
    assert len(borings) == 6
    for boring in borings.values():
        assert (boring.name, boring.position, boring.ground_level) == ("Q1", (412300, 287650), 7.35)
        values = [(test.depth, test.reported.modulus, test.reported.limit_pressure) for test in boring.tests]
        assert values == [(3, 10640, 900), (7, 15960, 1500)]
    readings = borings["adde"].tests[0].readings
    assert (len(readings), readings.pressure[-1], readings.radial_strain[-1]) == (13, 1000, 0.42)
    assert [stratum.soil for stratum in borings["fill"].strata] == [Soil.FILL, Soil.SILT, Soil.SAND]
    assert [stratum.soil for stratum in borings["miss"].strata] == [Soil.CLAY]
    assert [stratum.base for stratum in borings["stra"].strata] == [4.2, 9]
