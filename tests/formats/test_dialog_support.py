"""Mappings, previews, rows from memory and pasted text."""

import pytest

from pressuremeter.pmt_core.errors import ImportRefusedError, InputError
from pressuremeter.pmt_core.formats import ColumnChoice, ImportOptions, Mapping, import_pasted, import_rows, preview
from pressuremeter.pmt_core.model import Site

GERMAN = "Bohrung;Tiefe;Steifemodul;pL (MPa);pf (MPa)\nB1;2,5;120;9;x\n"
MAPPING = Mapping(
    {
        "bohrung": ColumnChoice("boring"),
        "Tiefe": ColumnChoice("depth", "m"),
        "Steifemodul": ColumnChoice("modulus", "bar"),
        "pL (MPa)": ColumnChoice(unit="bar"),
        "pf (MPa)": ColumnChoice("unused"),
    }
)


def test_saved_mapping_overrides_meanings_and_units(files):
    MAPPING.save(files.folder / "mapping.json")
    (test,) = files.tests(GERMAN, mapping=Mapping.load(files.folder / "mapping.json"))
    assert (test.depth, test.reported.modulus, test.reported.limit_pressure) == (2.5, 12000, 900)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        '{"version": 9}',
        '{"version": 1, "columns": {"a": 3}}',
        '{"version": 1, "columns": {"a": {"meaning": "b"}}}',
    ],
)
def test_bad_mapping_is_explained(text):
    with pytest.raises(InputError):
        Mapping.from_json(text)


def test_preview_offers_unknown_columns_for_mapping(files):
    path = files.write(GERMAN)
    before = preview([path], ImportOptions())
    (table,) = before.tables
    assert table.kinds == () and table.problem
    assert [(c.heading, c.meaning, c.sample) for c in table.columns[2:4]] == [
        ("Steifemodul", None, ("120",)),
        ("pL (MPa)", "limit_pressure", ("9",)),
    ]
    assert "bar" in next(choice.units for choice in before.meanings if choice.name == "modulus")
    (table,) = preview([path], ImportOptions(mapping=MAPPING)).tables
    assert (table.kinds, table.problem, table.row_count) == (("results",), None, 1)
    assert [column.unit for column in table.columns[1:4]] == ["m", "bar", "bar"]


def test_preview_marks_missing_units_and_never_raises(files):
    paths = [
        files.write("boring,depth,EM\nA,1,5\n", "a.csv"),
        files.write(b"PK\x03\x04", "b.xlsx"),
        files.folder / "c.csv",
    ]
    table, damaged, absent = preview(paths, ImportOptions()).tables
    assert [column.needs_unit for column in table.columns] == [False, False, True]
    assert "damaged" in damaged.problem and "no such file" in absent.problem


def test_borings_from_a_layer():
    headings, options = ["boring", "x", "y", "ground_level (m)"], ImportOptions(crs="EPSG:2154")
    rows = [(7.0, 700000.5, 6600000, 1.245), ("B", None, None, None)]
    borings = import_rows("Points", headings, rows, Site(), options).site.borings
    assert [(b.name, b.position, b.ground_level) for b in borings] == [
        ("7", (700000.5, 6600000), 1.245),
        ("B", None, None),
    ]
    with pytest.raises(ImportRefusedError, match="Points, row 1: it names no boring"):
        import_rows("Points", headings, [(None, 700000, 6600000, None)], Site(), options)


@pytest.mark.parametrize("text", ["P (bar)\tV60 (cm3)\r\n1,5\t50\r\n3\t80\r\n", "150\t50\n300\t80"])
def test_pasted_readings(text):
    site = import_pasted(text, Site(), ImportOptions(), "A", 2.125, ["pressure (kPa)", "v60 (cm3)"]).site
    (test,) = site.borings[0].tests
    assert (test.depth, test.readings.pressure.tolist(), test.readings.volume.tolist()) == (2.125, [150, 300], [50, 80])


def test_pasted_results():
    (boring,) = import_pasted("depth\tEM (MPa)\n1\t5\n2\t>6\n", Site(), ImportOptions(), "A").site.borings
    assert (boring.name, [test.reported.modulus for test in boring.tests]) == ("A", [5000, 6000])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("boring\tdepth\tEM (MPa)\nB\t1\t5", "Paste it there"),
        ("1\t2\t3", "3 cells under 2 headings"),
        ("", "No borings"),
    ],
)
def test_bad_paste(text, words):
    with pytest.raises(ImportRefusedError, match=words):
        import_pasted(text, Site(), ImportOptions(), "A", headings=["depth (m)", "EM (MPa)"])
