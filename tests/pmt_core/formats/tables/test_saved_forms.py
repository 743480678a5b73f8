"""The same table, saved in the ways that people save it."""

import pytest

from pressuremeter.pmt_core.errors import CancelledError, ImportRefusedError
from pressuremeter.pmt_core.formats import ImportOptions, import_files, limits
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.progress import Progress

HEAD = "boring,depth (m),EM (MPa),pL (MPa)\n"
LOG = HEAD + "Pré 1,1.5,4.2,0.45\nPré 1,3,12,1.1\n"
FRENCH = "Sondage;Prof. (m);Em (MPa);Pl (MPa)\nPré 1;1,5;4,2;0,45\n;3;12;1,1\n"
FORMS = {
    "plain": LOG,
    **{name: LOG.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{name: LOG.encode(name) for name in ("cp1252", "mac_roman", "cp850")},
    "crlf": LOG.replace("\n", "\r\n"),
    "cr": LOG.replace("\n", "\r"),
    "tabs": LOG.replace(",", "\t"),
    "bars": LOG.replace(",", " | "),
    "aligned": LOG.replace(",", "    "),
    "french": FRENCH,
    "declared": "sep=;\n" + FRENCH,
    "titled": "Results, phase 2\nJob 24-118\n\n" + FRENCH,
    "quoted commas": HEAD + '"Pré 1","1,5","4,2","0,45"\n"Pré 1",3,12,"1,1"\n',
    "unit row": "boring,depth,EM,pL\n,m,(kPa),[bar]\nPré 1,1.5,4200,4.5\nPré 1,3,12000,11\n",
    "units beside": "boring,depth,EM,pL\nPré 1,1.5 m,4.2MPa,450 kPa\nPré 1,300 cm,12 MPa,11 bar\n",
    "field names": LOG.replace(HEAD, "BORING,depth_m,em_mpa,pl_mpa\n"),
    "wrapped heading": LOG.replace("EM (MPa)", '"E M\n(MPa)"'),
    "repeated headings": LOG.replace("0.45\n", "0.45\n\n" + HEAD),
    "another unit below": HEAD + "Pré 1,1.5,4.2,0.45\nboring,depth (m),EM (bar),pL (bar)\nPré 1,3,120,11\n",
    "name above its block": HEAD + "Pré 1\n,1.5,4.2,0.45\n,3,12,1.1\n",
    "labelled boring": "Boring: Pré 1\ndepth (m),EM (MPa),pL (MPa)\n1.5,4.2,0.45\n3,12,1.1\n",
    "footer": LOG + "End of log\n",
    "summary": LOG + "Total,4.5,16.2,1.55\n,Moyenne :,8.1,0.775\n",
    "full width": LOG.replace("(MPa)", "（MPa）").replace("4.2", "４.２"),
    "bottom up": HEAD + "Pré 1,3,12,1.1\nPré 1,1.5,4.2,0.45\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_tests(files, form):
    imported = files.load(FORMS[form])
    (boring,) = imported.site.borings
    assert boring.name == "Pré 1"
    assert [(t.depth, t.reported.modulus, t.reported.limit_pressure) for t in boring.tests] == [
        (1.5, 4200, 450),
        (3, 12000, 1100),
    ]
    assert (imported.rows_read, imported.borings_added, imported.tests_added) == (2, 1, 2)


def semicolons(depth, *moduli):
    rows = "".join(f"B{number};{depth};{modulus}\n" for number, modulus in enumerate(moduli))
    return "boring;depth (m);EM (kPa)\n" + rows


@pytest.mark.parametrize(
    ("depth", "cells", "expected"),
    [
        ("2", ["1,240", "3,5"], 1.24),
        ("2", ["1,240", "3.5"], 1240),
        ("2,5", ["1,240"], 1.24),
        ("2.5", ["1,240"], 1240),
        ("2,5", ["1.240"], 1240),
        ("2,5", ["1.240", "3.5"], 1.24),
        ("2", ["1\u202f240,5"], 1240.5),
        ("2", ["1'240.5"], 1240.5),
        ("2", ["1.240,5"], 1240.5),
        ("2", ["1,240,000"], 1240000),
        ("2", ["0,240"], 0.24),
        ("2", ["1,24E+03"], 1240),
    ],
)
def test_decimal_mark_follows_the_column_then_the_table(files, depth, cells, expected):
    assert files.tests(semicolons(depth, *cells))[0].reported.modulus == expected


def test_ambiguous_number_is_refused_until_the_mark_is_given(files, said):
    assert 'a.csv, row 2: the modulus "1,240" may be 1.24 or 1240' in files.refusal(semicolons("2", "1,240"))
    imported = files.load(semicolons("2", "1,240"), decimal_mark=".")
    assert imported.site.borings[0].tests[0].reported.modulus == 1240
    assert said(imported.warnings, "grouped thousands", "1240")


@pytest.mark.parametrize("cell", ["2,5 / 3", "1 2", "1,2,3", "<4", "4-5", "inf", "1e999", "#DIV/0!", "12 apples", "-3"])
def test_cell_that_is_no_modulus_is_refused(files, cell):
    assert "a.csv, row 2: the modulus" in files.refusal(semicolons("2", cell))


@pytest.mark.parametrize("row", ["B,1,5,4.2,0.45", "B,1,5,4.2,", "B,4.2,0.45"])
def test_ragged_row_is_refused(files, row):
    assert "row 4: it has" in files.refusal(LOG + row + "\n")


def test_open_quotation_mark_does_not_swallow_rows(files):
    assert "row 2: a quotation mark" in files.refusal('boring,depth,EM (MPa),note\nA,1,5,"soft\nA,2,6,\nA,3,7,\n')


def test_all_problems_of_all_files_are_listed(files):
    message = files.refusal(HEAD + "A,x,1,1\n\nA,2,y,1\n", HEAD + ",1,1,1\nB,,1,1\nB,-2,1,1\n")
    for part in ("a.csv, row 2", "a.csv, row 4", "b.csv, row 2", "b.csv, row 3", "b.csv, row 4"):
        assert part in message
    assert message.endswith("Nothing was imported.")


def test_units_are_never_guessed(files, said):
    bare = "boring,depth,EM\nA,2,50\n"
    assert '"EM" states no unit' in files.refusal(bare)
    assert 'unknown unit "atm"' in files.refusal(bare.replace("EM", "EM (atm)"), pressure_unit="bar")
    assert '"volume" states no unit' in files.refusal("boring,depth,p (bar),volume\nA,2,1,50\n")
    assert "only some values" in files.refusal("boring,depth,EM (MPa)\nA,5 ft,9\nA,10,9\n")
    assert "contradicts" in files.refusal("boring,depth,EM (MPa)\n,m,bar\nA,5,9\n")
    assert "holds levels" in files.refusal("boring,z (m NGF),EM (MPa)\nA,55,9\n")
    assert "Pressure unit" in files.refusal(bare, pressure_unit="stone")
    imported = files.load(bare, pressure_unit="bar")
    assert imported.site.borings[0].tests[0].reported.modulus == 5000
    assert said(imported.notes, '"depth" states no unit', "in m")


def test_stated_unit_wins_over_the_option(files):
    (test,) = files.tests("Boring No.\tDepth\tE0\n\tft\ttsf\nB-1\t10\t100\n", pressure_unit="bar")
    assert (test.depth, test.reported.modulus) == (3.048, 9576)


def test_folder_passes_over_what_it_does_not_know(files, said):
    files.write(LOG, "site/deep/log.dat")
    files.write("Some licence", "site/LICENSE")
    files.write(b"\x89PNG\x00\x00\x01\x02", "site/photo.png")
    files.write(b"\x00", "site/~$book.xlsx")
    imported = files.load(files.folder / "site")
    assert imported.tests_added == 2
    assert said(imported.warnings, "LICENSE: passed over") and said(imported.warnings, "photo.png: passed over")


def test_named_table_must_yield_something(files):
    assert 'Not recognised: "stiffness"' in files.refusal(LOG, "boring,depth,stiffness\nA,1,2\n")
    assert "gives no boring and no depth" in files.refusal(LOG, "p (kPa),v (cm3)\n1,2\n")
    assert "no rows" in files.refusal(HEAD)
    assert "it is empty" in files.refusal("")
    assert "no such file" in files.refusal(files.folder / "absent.csv")
    assert "No borings" in files.refusal(files.write("Some licence", "LICENSE"))


@pytest.mark.parametrize(("limit", "words"), [("MOST_ROWS", "2 rows"), ("MOST_CELLS", "2 cells")])
def test_grid_limits(files, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 2)
    assert f"more than {words}" in files.refusal(LOG)
    assert f"more than {words}" in files.refusal(files.xlsx({"S": [["a", "b"]] * 3}))


def test_oversized_file_is_refused_unread(files):
    path = files.write(LOG * 100)
    with path.open("r+b") as stream:
        stream.truncate(limits.MOST_FILE_BYTES + 1)
    assert "the limit is 200 MB" in files.refusal(path)


def test_import_reports_progress_and_can_be_cancelled(files):
    shares = []
    import_files([files.write(LOG)], Site(), ImportOptions(), Progress(shares.append))
    assert shares == sorted(shares) and shares[-1] == 1
    with pytest.raises(CancelledError):
        import_files([files.write(LOG)], Site(), ImportOptions(), Progress(is_cancelled=lambda: True))
    with pytest.raises(ImportRefusedError):
        import_files([], Site(), ImportOptions())


def test_doubtful_encoding_is_never_silent(files, said):
    assert said(files.load(LOG.replace("Pré", "Далу").encode("cp1251")).warnings, "encoding is unknown")
    assert "row 4: the text is damaged" in files.refusal(LOG.encode() + "Pré 2,1,5,1\n".encode("cp1252"))
