"""Whatever a file holds, an import gives a sound site or a refusal."""

import math
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pressuremeter.pmt_core.errors import ImportRefusedError
from pressuremeter.pmt_core.formats import ExportFormat, ImportOptions, export_site, preview

TABLES = (
    "boring,x,y,crs,water_depth (m)\nA,700000,6600000,EPSG:2154,2\nB,700050,6600000,EPSG:2154,dry\n",
    "boring,lat,lon\nC,46.5001,3.0001\n",
    'boring,top (m),base (m),soil,description\nA,0,2,clay,"soft, grey"\nA,2,5,sand,\n',
    "Title\nSondage;Prof.;Em;Pl*\n;m;MPa;MPa\nA;1,0;4,2;>0,45\n;2,0;1 250;-\n",
    "Boring:,A\nDepth (m):,3\nProbe:,S\nstep,p (bar),v30 (cm3),v60 (cm3)\n1,1,48,50\n2,2,78,80\n",
    "probe,kind,p (kPa),v (cm3),probe_volume (cm3)\nS,membrane,20,100,535\n,,50,400,\n,system,500,150,\n",
)
PIECES = [
    *(bytes([byte]) for byte in b",;\t\n\r\"'.-09eE:>* #\x00\xff"),
    b"",
    b"nan",
    b"1e99",
    b"\xc2\xb2",
    b'","',
    b"z",
]
EDITS = st.lists(st.tuples(st.integers(0, 9973), st.integers(0, 6), st.sampled_from(PIECES)), min_size=1, max_size=4)


def mangled(data, edits):
    for position, length, piece in edits:
        start = position * 31 % (len(data) + 1)
        data = data[:start] + piece + data[start + length :]
    return data


def check(files, path):
    preview([path], ImportOptions())
    with suppress(ImportRefusedError):
        site = files.load(path).site
        for boring in site.borings:
            assert boring.name and all(map(math.isfinite, boring.position or ()))
            assert all(0 <= stratum.top < stratum.base for stratum in boring.strata)
            for test in boring.tests:
                assert 0 < test.depth < math.inf and (test.probe is None or test.probe in site.probes)
                assert test.reported is None or all(v > 0 for v in vars(test.reported).values() if isinstance(v, float))
        assert files.load(path, site=site, replace=True).site == site


@pytest.mark.parametrize("table", TABLES, ids=range(len(TABLES)))
@given(edits=EDITS)
def test_tables(reused_files, table, edits):
    check(reused_files, reused_files.write(mangled(table.encode(), edits)))


@pytest.fixture(scope="module")
def samples(reused_files):
    site = reused_files.load(*TABLES).site
    return {
        "ags": export_site(site, {}, reused_files.folder / "site.ags", ExportFormat.AGS).paths[0],
        "xlsx": reused_files.xlsx({"S": [["boring", "depth", "EM (MPa)"], ["A", 1.5, 5]]}),
        "bor": reused_files.bor("test.bor", "ground", '<test_depth unit="m">3</test_depth>'),
    }


@pytest.mark.parametrize("kind", ["ags", "xlsx", "bor"])
@given(edits=EDITS)
def test_bytes_of_other_formats(reused_files, samples, kind, edits):
    check(reused_files, reused_files.write(mangled(samples[kind].read_bytes(), edits), f"mangled.{kind}"))


@pytest.mark.parametrize(
    ("kind", "member"), [("xlsx", "xl/worksheets/sheet1.xml"), ("bor", "data.nc"), ("bor", "description.xml")]
)
@given(edits=EDITS)
def test_members_of_archives(reused_files, samples, kind, member, edits):
    with zipfile.ZipFile(samples[kind]) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    check(reused_files, reused_files.zip({**members, member: mangled(members[member], edits)}, f"mangled.{kind}"))


@given(
    hundredths=st.lists(st.integers(1, 10**8), min_size=1, max_size=4),
    marks=st.sampled_from([(".", ""), (",", ""), (".", ","), (",", "."), (",", " "), (".", "'")]),
    places=st.sampled_from([0, 2, 3]),
)
def test_number_is_read_rightly_or_refused(reused_files, hundredths, marks, places):
    values = [round(number / 100 + 1, places) for number in hundredths]
    cells = [f"{value:,.{places}f}".translate({ord("."): marks[0], ord(","): marks[1]}) for value in values]
    text = "boring;depth;EM (kPa)\n" + "".join(f"A;{depth};{cell}\n" for depth, cell in enumerate(cells, 1))
    try:
        assert [test.reported.modulus for test in reused_files.tests(text, strict=True)] == values
    except ImportRefusedError as error:
        assert "may be" in str(error)
