"""Mappings, previews, rows from memory and pasted text."""

import pytest

from pressuremeter.pmt_core.errors import ImportRefusedError, InputError
from pressuremeter.pmt_core.formats import ColumnChoice, ImportOptions, Mapping, import_pasted, import_rows, preview
from pressuremeter.pmt_core.model.site import Site

DUTCH = "Boring Nr;Diepte;Stijfheid;pL (MPa);pf (MPa)\nB1;2,5;120;9;x\n"
MAPPING = Mapping(
    {
        "boring nr": ColumnChoice("boring"),
        "Diepte": ColumnChoice("depth", "m"),
        "Stijfheid": ColumnChoice("modulus", "bar"),
        "pL (MPa)": ColumnChoice(unit="bar"),
        "pf (MPa)": ColumnChoice("unused"),
    }
)


def test_saved_mapping_overrides_meanings_and_units(files):
    MAPPING.save(files.folder / "mapping.json")
    (test,) = files.tests(DUTCH, mapping=Mapping.load(files.folder / "mapping.json"))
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


def test_a_mapping_of_the_first_version_still_works(files):
    columns = '"Diepte": {"meaning": "depth", "unit": null}, "Stijfheid": {"meaning": "modulus", "unit": "bar"}'
    mapping = Mapping.from_json('{"version": 1, "columns": {' + columns + "}}")
    (test,) = files.tests("Boring Nr;Diepte;Stijfheid\nB1;2,5;120\n", mapping=mapping)
    assert (test.depth, test.reported.modulus) == (2.5, 12000)


def test_preview_marks_what_is_understood(files):
    path = files.write(DUTCH)
    (before,) = preview([path], ImportOptions())
    assert "gives no depth" in before.problem
    assert (0, 2) not in before.sheet.marks and before.sheet.marks[0, 3][:2] == ("limit_pressure", "MPa")
    (after,) = preview([path], ImportOptions(mapping=MAPPING))
    assert (after.kinds, after.problem, after.row_count) == (("results",), None, 1)
    assert [after.sheet.marks[1, column].unit for column in (1, 2, 3)] == ["m", "bar", "bar"]


def test_preview_never_raises(files):
    (damaged,) = preview([files.write(b"PK\x03\x04", "b.xlsx")], ImportOptions())
    assert "damaged" in damaged.problem and preview([files.folder / "absent.csv"], ImportOptions()) == []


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
