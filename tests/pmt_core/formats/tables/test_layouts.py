"""However a table is laid out, it gives what the plain one gives."""

import pytest
from osgeo import gdal

from pressuremeter.pmt_core.formats import ColumnChoice, Mapping
from pressuremeter.pmt_core.formats.tables.wording.mapping import Spot

PLAIN = [("K3", 2, 7000, 800), ("K3", 4, 12000, 1300), ("K4", 2, 5000, 600)]
ROWS = [["K3", 2, 7, 0.8], ["K3", 4, 12, 1.3], ["K4", 2, 5, 0.6]]
HEADINGS = ["Boring", "Depth (m)", "EM (MPa)", "pL (MPa)"]
LAYOUTS = {
    "units below": [["Boring", "Depth", "EM", "pL"], [None, "m", "MPa", "MPa"], *ROWS],
    "words on two rows": [
        ["Boring", "Test", "Ménard", "Limit"],
        [None, "depth (m)", "modulus (MPa)", "pressure (MPa)"],
        *ROWS,
    ],
    "a unit over two columns": [[None, None, "Results (MPa)"], ["Boring", "Depth (m)", "EM", "pL"], *ROWS],
    "a note of units": [["Pressures and moduli in MPa"], [], ["Boring", "Depth (m)", "EM", "pL"], *ROWS],
    "side by side": [[*HEADINGS, None, *HEADINGS], [*ROWS[0], None, *ROWS[2]], ROWS[1]],
    "side by side under labels": [
        ["Boring", "K3", None, None, "Boring", "K4"],
        [*HEADINGS[1:], None, *HEADINGS[1:]],
        [*ROWS[0][1:], None, *ROWS[2][1:]],
        ROWS[1][1:],
    ],
    "a foreign table below": [HEADINGS, *ROWS, [], ["Sample", "Mass (g)", "Sieve", "Passing"], ["K3", 6, 3, 2]],
    "negative depths": [HEADINGS, *([name, -depth, *rest] for name, depth, *rest in ROWS)],
    "the pocket's range": [
        HEADINGS,
        *([name, f"{depth - 0.3:g} - {depth + 0.3:g}", *rest] for name, depth, *rest in ROWS),
    ],
}


def results(imported):
    return [
        (boring.name, pytest.approx(test.depth), test.reported.modulus, test.reported.limit_pressure)
        for boring in imported.site.borings
        for test in boring.tests
    ]


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout_changes_nothing(files, name):
    text = "\n".join("\t".join("" if cell is None else str(cell) for cell in row) for row in LAYOUTS[name])
    assert results(files.load(files.xlsx({"Log": LAYOUTS[name]}))) == PLAIN
    assert results(files.load(text)) == PLAIN


def test_several_tables_in_one_text_file(files, said):
    text = (
        "[Holes]\nBoring;X;Y\nK3;412000;287000\n\n[Rigs]\nRig;Crew;Hours\nR2;North;7\n\n"
        "[Tests]\nBoring;Depth (m);EM (MPa);pL (MPa)\nK3;2;7;0,8\n"
    )
    imported = files.load(text, crs="EPSG:27700")
    assert results(imported) == PLAIN[:1] and imported.site.borings[0].position == (412000, 287000)
    assert said([*imported.notes, *imported.warnings], "passed over")


@pytest.mark.parametrize("cells", [("0 - 0,7", "0,7 - 5"), ("0-0.7", "0.7-5"), ("0,00 à 0,70", "0,70 à 5,00")])
def test_strata_as_ranges(files, cells):
    strata = (
        files.load("Sondage;Profondeur (m);Sol\nK3;{};remblai\nK3;{};sable\n".format(*cells)).site.borings[0].strata
    )
    assert [(one.top, one.base, one.soil.value) for one in strata] == [(0, 0.7, "fill"), (0.7, 5, "sand")]


@pytest.mark.parametrize("cells", ["48°30'36\"N;3°15'00\"W", "N 48 30 36;O 3 15 0", "48° 30,6′;-3° 15′"])
def test_degrees_minutes_and_seconds(files, cells):
    sexagesimal, decimal = (files.load(f"Boring;Latitude;Longitude\nK3;{one}\n").site for one in (cells, "48.51;-3.25"))
    assert sexagesimal.borings[0].position == pytest.approx(decimal.borings[0].position, abs=0.001)


@pytest.mark.parametrize(("heading", "scale"), [("Radial strain (%)", 100), ("dR/R0 (-)", 1), ("Strain (mm/mm)", 1)])
def test_strain_as_a_percentage_or_a_fraction(files, heading, scale):
    strains = [0.01, 0.04, 0.05, 0.06, 0.1, 0.25]
    rows = "".join(f"K3,2,{100 * step},{strain * scale:g}\n" for step, strain in enumerate(strains, 1))
    (test,) = files.tests(f"Boring,Depth (m),Pressure (kPa),{heading}\n{rows}")
    assert test.readings.radial_strain == pytest.approx(strains)


def test_a_log_with_no_boring_column_is_named_after_its_file_or_by_the_user(files, said):
    path = files.write("Depth (m),EM (MPa),pL (MPa)\n2,7,0.8\n", "K3.csv")
    named = files.load(path)
    assert results(named) == PLAIN[:1] and said(named.warnings, '"K3"')
    assert files.load(path, boring="K9").site.borings[0].name == "K9"


def test_a_lone_curve_takes_its_boring_depth_and_volume_from_the_user(files):
    curve = "Pressure (kPa),Volume (cm3)\n100,60\n200,100\n300,120\n400,140\n500,300\n"
    assert "depth" in files.refusal(curve)
    (boring,) = files.load(curve, boring="K3", test_depth=2.5, probe_volume=790).site.borings
    assert (boring.name, boring.tests[0].depth, boring.tests[0].cell_volume) == ("K3", 2.5, 790)


def test_what_the_file_gives_wins_over_the_users_answers(files):
    imported = files.load(files.xlsx({"Log": [HEADINGS, *ROWS]}), boring="K9", test_depth=9)
    assert results(imported) == PLAIN


def test_a_cell_with_no_label_is_taught_for_all_sheets_like_it(files):
    headings = ["Pressure (kPa)", "Volume (cm3)"]
    curves = {
        name: [["K3", depth], headings, *([100 * step, 20 * step + depth] for step in range(1, 7))]
        for name, depth in (("First", 2), ("Second", 4))
    }
    spots = {
        Spot(tuple(headings), 0, -1): ColumnChoice("boring"),
        Spot(tuple(headings), 1, -1): ColumnChoice("depth", "m"),
    }
    mapping = Mapping.from_json(Mapping(spots=spots).to_json())
    (boring,) = files.load(files.xlsx(curves), mapping=mapping).site.borings
    assert (boring.name, [test.depth for test in boring.tests]) == ("K3", [2, 4])


def test_a_site_is_given_its_coordinate_system_later(files):
    site = files.load("Boring,X,Y\nK3,412000,287000\n").site
    placed = files.load(site=site, crs="EPSG:27700").site
    assert "Local" in site.crs_wkt and "British National Grid" in placed.crs_wkt and placed.borings == site.borings


def test_xls_without_its_driver_says_so(files, monkeypatch):
    monkeypatch.setattr(gdal, "GetDriverByName", lambda name: None)
    assert "XLSX" in files.refusal(files.write(bytes.fromhex("D0CF11E0A1B11AE1") + bytes(600), "old.xls"))
