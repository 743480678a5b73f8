import zipfile

import pytest

from pressuremeter.pmt_core.formats.tables.grids import workbooks
from pressuremeter.pmt_core.model.site import Calibration

HEAD = ["boring", "depth (m)", "EM (MPa)"]
READINGS = [["Palier", "P (MPa)", "V60 (cm3)"], [], [1, 0.1, 50], [2, 0.2, 80], [3]]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_numeric_cells_keep_their_dot_among_typed_commas(files, kind):
    rows = [HEAD, ["A", "1,5", 1.245], ["A", 3, "2,5"]]
    path = files.xlsx({"Data": rows}) if kind == "xlsx" else files.ods(rows)
    tests = files.tests(path)
    assert [(test.depth, test.reported.modulus) for test in tests] == [(1.5, 1245), (3, 2500)]
    assert tests[0].origin == f'book.{kind}, sheet "Data"'


def test_workbook_is_told_by_its_content(files):
    assert len(files.tests(files.xlsx({"Data": [HEAD, ["A", 1, 5]]}, "misnamed.csv"))) == 1


def test_messages_give_the_sheet_and_its_own_row_number(files):
    path = files.xlsx({"Log": [[], [], [None, *HEAD], [], [None, "A", 1, "soft"]]})
    assert 'book.xlsx, sheet "Log", row 5: the modulus "soft"' in files.refusal(path)


def test_unknown_sheet_is_passed_over(files, said):
    imported = files.load(files.xlsx({"Cover": [["Report", "Draft"], ["Page", 1]], "Log": [HEAD, ["A", 1, 5]]}))
    assert said(imported.warnings, 'sheet "Cover": passed over')


def test_field_workbook(files, said):
    labels = [["Feuille d'essai"], ["Forage :", "F1", None, "Sonde : S1"], ["Hauteur CPV (m) :", 1.5]]
    imported = files.load(
        files.xlsx(
            {
                "Etalonnage": [["Sonde :", "S1"], *READINGS],
                "Calibrage": [["Sonde :", "S1"], ["Diamètre du tube :", 66, "mm"], *READINGS[:3]],
                "F1 3m": [*labels, ["Profondeur (m) :", "3,00 m"], *READINGS],
                "F1 5m": [*labels, ["Profondeur (m) :", 6], *READINGS],
                "F2 4,5 m": READINGS,
            }
        )
    )
    first, second = imported.site.borings
    assert [(t.depth, t.probe, t.gauge_height, len(t.readings)) for t in first.tests] == [
        (3, "S1", 1.5, 2),
        (6, "S1", 1.5, 2),
    ]
    assert (second.name, second.tests[0].depth) == ("F2", 4.5)
    probe = imported.site.probes["S1"]
    assert (probe.membrane, probe.system) == (Calibration((100, 200), (50, 80)), Calibration((100,), (50,)))
    assert probe.tube_diameter == 0.066
    assert said(imported.warnings, '"F1 5m"', "disagree") and not said(imported.warnings, '"F1 3m"', "disagree")


def test_workbook_that_names_no_probe_has_one_of_its_own(files):
    site = files.load(files.xlsx({"Etalonnage": READINGS, "F1 3m": READINGS}, "june.xlsx")).site
    assert site.borings[0].tests[0].probe == "june" and site.probes["june"].membrane


def test_tests_stacked_on_one_sheet(files):
    rows = [["Boring:", "A"], ["Depth (m):", 2], *READINGS, [], ["Depth (m):", 4], *READINGS]
    assert [(test.depth, len(test.readings)) for test in files.tests(files.xlsx({"S": rows}))] == [(2, 2), (4, 2)]


def test_sheet_for_each_boring(files):
    rows = [HEAD[1:], [1, 5]]
    assert [b.name for b in files.load(files.xlsx({"SP1": rows, "SP2": rows})).site.borings] == ["SP1", "SP2"]
    assert "gives no boring" in files.refusal(files.xlsx({"Feuil1": rows, "Feuil2": rows}))


def test_empty_label_does_not_take_the_next_for_its_value(files):
    rows = [["Forage :", "F1", "Sonde :", None, "Date : 12 mai"], ["Profondeur (m) :", 3], *READINGS]
    assert files.tests(files.xlsx({"S": rows}))[0].probe is None


def test_formula_without_a_value_is_not_an_empty_cell(files):
    with zipfile.ZipFile(files.xlsx({"S": [HEAD, ["A", 1, 5]]})) as archive:
        members = {name: archive.read(name).replace(b"<v>5</v>", b"<f>2+3</f><v/>") for name in archive.namelist()}
    assert "never calculated" in files.refusal(files.zip(members, "formula.xlsx"))


def test_entities_are_refused(files):
    path = files.xlsx({"S": [HEAD, ["A", 1, 5]]}, prolog='<!DOCTYPE w [<!ENTITY a "b">]>')
    assert "entities" in files.refusal(path)


def test_damaged_workbook_is_refused(files):
    whole = files.xlsx({"S": [HEAD, ["A", 1, 5]]}).read_bytes()
    assert "damaged" in files.refusal(files.write(whole[:-40], "cut.xlsx"))
    assert "damaged" in files.refusal(files.xlsx({"S": [HEAD, ["A", 1, 5]]}, prolog="<open>"))
    assert "plain XLSX" in files.refusal(files.write(b"\xd0\xcf\x11\xe0" + bytes(100), "old.xls"))


def test_unpacked_size_is_limited(files, monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_UNPACKED_BYTES", 100)
    assert "unpacks to" in files.refusal(files.xlsx({"S": [HEAD, ["A", 1, 5]]}))


def test_endlessly_repeated_rows_are_refused(files):
    assert "book.ods" in files.refusal(files.ods([HEAD, ["A", 1, 5]], repeated=900_000_000))
