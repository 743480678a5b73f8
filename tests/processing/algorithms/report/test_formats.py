"""The report and the notes for Word, as a PDF and as a workbook."""

import re
import shutil
import subprocess
from html import unescape

import docx
import openpyxl
import pytest
from osgeo import ogr
from qgis.core import QgsProcessingException, QgsProcessingFeedback

from pressuremeter.pmt_core.reports.document.flow import BOTTOM, TOP
from pressuremeter.pmt_core.store.sites import content_stamp
from pressuremeter.processing.framework.pdf.text import Typesetter

NASTY = "=1/..<b>a\"'$x$"
LOG = (
    'boring,x,y,depth (m),EM (bar),pL (bar)\n"A<b>""\'$x$=1/..",652000,6861000,2,100,>12\nB,652040,6861000,2,200,20\n'
    "C,652000,6861040,2,50,5\n"
)
FIRST = "A<b>\"'$x$=1/.."


@pytest.fixture
def site(run, tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    return run("import", INPUTS=[tmp_path / "log.csv"], CRS="EPSG:2154", SITE=tmp_path / "site.gpkg")["SITE"]


def rows_in(word):
    return [[cell.text for cell in row.cells] for table in word.tables for row in table.rows]


def test_word_and_the_workbook_give_the_known_values(run, site, tmp_path):
    made = run("report", SITE=site, CLIENT=NASTY, OUTPUT=tmp_path / "r.docx", WORKBOOK=tmp_path / "r.xlsx")
    word, book = docx.Document(made["OUTPUT"]), openpyxl.load_workbook(made["WORKBOOK"])
    headings = [one.text for one in word.paragraphs if one.style.name in ("Heading 1", "Heading 2")]
    assert headings[0] == "Summary" and headings[-4:] == ["Logs", f"Boring {FIRST}", "Boring B", "Boring C"]
    # Under one modulus, w_s = 67.8/E cm with E in bar (D.60): 6.78, 3.39 and 13.56 mm. p0 = 0.5 × 18 × 2 = 18 kPa.
    rows = rows_in(word)
    assert ["Mean", "7.91", "mm"] in rows and ["2.00", "20.0", "–", "2.00", "1.98", "10.1", "reported values"] in rows
    assert rows[0][1] == f"Client\n{NASTY}" and made["PAGES"] is None
    assert len([one for one in word.inline_shapes if one.height.pt > 200]) == 4
    borings = list(next(sheet for sheet in book if sheet.title.endswith(" Borings")).values)
    assert borings[0][6].endswith("ws (mm)") and borings[1][:3] == (FIRST, 652000, 6861000)
    assert [row[6] for row in borings[1:]] == pytest.approx([6.78, 3.39, 13.56], abs=0.01)
    assert list(book.worksheets[-3].values)[1][:7] == (2, 10, None, 1.2, ">", 1.182, ">")
    assert ("Client", NASTY) in book.worksheets[1].values
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_reads_the_report(run, site, tmp_path, checkout):
    run("report", SITE=site, LOGO=checkout / "icons/map.svg", LANGUAGE=2, OUTPUT=tmp_path / "r.docx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "fodt", "r.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300, env={"PATH": "/usr/bin:/bin"})
    text = (tmp_path / "r.fodt").read_text("utf-8")
    assert all(one in text for one in ("<text:table-of-content", "<text:h ", "<text:page-number", "7,91", "Synthèse"))


def test_word_loses_no_test_of_a_deep_or_crowded_boring(run, awkward_site, tmp_path):
    word = docx.Document(run("report", SITE=awkward_site, PARTS=[1], PAPER=1, OUTPUT=tmp_path / "r.docx")["OUTPUT"])
    assert [len(table.rows) - 1 for table in word.tables] == [60, 100, 1, 1, 1]
    assert sum(one.style.name == "Heading 2" for one in word.paragraphs) == 6 < len(word.inline_shapes)
    assert word.tables[1].cell(4, 1).text == "(100)" and max(one.height.inches for one in word.inline_shapes) < 9


def test_the_user_is_told_that_word_has_no_sheets(run, small_site, tmp_path):
    one = f"{small_site}|layername=borings|subset=boring = 'SP1'"
    made = run("report", SITE=small_site, BORINGS=one, OUTPUT=tmp_path / "r.docx")
    assert "no test sheets" in made["log"]
    assert any("test sheets are in the PDF" in one.text for one in docx.Document(made["OUTPUT"]).paragraphs)
    with pytest.raises(QgsProcessingException, match="Only a PDF"):
        run("report", SITE=small_site, PARTS=[2], OUTPUT=tmp_path / "r.docx")


def test_cancelling_leaves_the_earlier_files_and_title_block(run, site, tmp_path):
    files = {"OUTPUT": tmp_path / "r.docx", "WORKBOOK": tmp_path / "r.xlsx"}
    for path in files.values():
        path.write_bytes(b"sent")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for share in (10, 50):
        feedback = QgsProcessingFeedback()
        feedback.progressChanged.connect(lambda done, one=feedback, share=share: done > share and one.cancel())
        with pytest.raises(QgsProcessingException, match="Cancelled"):
            run("report", feedback, SITE=site, PARTS=[1], JOB="1", **files)
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_site_remembers_the_title_block(report, run, site, tmp_path):
    stamp = content_stamp(tmp_path / "site.gpkg")
    report(site, PARTS=[1], JOB="26-114", CLIENT=f"{NASTY}\x07é", REVISION="A", AUTHOR="AB", CHECKER="CD")
    assert content_stamp(tmp_path / "site.gpkg") == stamp
    (tmp_path / "more.csv").write_text("boring,x,y,depth (m),EM (bar)\nD,652040,6861040,2,80\n")
    run("import", INPUTS=[tmp_path / "more.csv"], CRS="EPSG:2154", SITE=site)
    report(site, PARTS=[1], REVISION="B", CHECKER="-")
    printed = report(site, PARTS=[1])
    assert f"Job number 26-114 Client {NASTY} é Revision B Author AB Checked by Date" in printed.text(1)
    assert len(printed.pages_with("26-114, revision B")) == 5 and "26-114" in printed.results["log"]
    file = ogr.Open(site)
    assert not list(tmp_path.glob("site.gpkg?*")) and "pmt_title_block" not in [one.GetName() for one in file]
    del file
    (tmp_path / "site.gpkg").chmod(0o444)
    printed = report(site, PARTS=[1], REVISION="C", AUTHOR="W" * 300)
    assert "Revision C" in printed.text(1) and "cannot remember" in printed.results["log"] and not printed.faults()


@pytest.mark.parametrize("name", ["footing", "pile", "wall"])
def test_the_formats_of_a_note_hold_the_same_words_and_numbers(name, run, site_of, ground, tmp_path, monkeypatch):
    site = site_of(ground((20, "sand", 10_000, 1000), name=NASTY, position=(700_000, 6_600_000)))
    painted, paint = [], Typesetter.paint

    def record(self, painter, x, baseline, text, *others):
        if TOP < baseline < 842 - BOTTOM + 5:
            painted.append(re.sub("[\ufdd0-\ufdd3]", "", text))
        paint(self, painter, x, baseline, text, *others)

    monkeypatch.setattr(Typesetter, "paint", record)
    for ending in ("html", "docx", "pdf"):
        run(name, SITE=site, OUTPUT="memory:", NOTE=tmp_path / f"note.{ending}")
    body = (tmp_path / "note.html").read_text("utf-8").partition("<body>")[2]
    html = unescape(re.sub("<[^>]*>", " ", re.sub("</?(sub|sup|b)>", "", body)))
    word = docx.Document(tmp_path / "note.docx")
    in_word = " ".join(one.text for one in word.element.body.xpath(".//w:p"))

    def words(text):
        return re.sub(r"\d\d:\d\d", "", text).split()

    assert words(html) == words(in_word) and NASTY in html and len(words(html)) > 300
    assert len(word.inline_shapes) == body.count("<img") > 0
    # The PDF also has the plots' words, and headings that are repeated.
    on_paper = iter(words(" ".join(painted)))
    assert all(one in on_paper for one in words(html))
    assert b"/Subtype /Image" not in (tmp_path / "note.pdf").read_bytes()


def test_a_maps_note_is_a_pdf_or_for_word_too(run, small_site, tmp_path):
    points = run("specificsettlement", SITE=small_site, OUTPUT=tmp_path / "points.gpkg")["OUTPUT"]
    for ending in ("PDF", "docx"):
        run("contour", INPUT=points, CELL_SIZE=5, NOTE=tmp_path / f"note.{ending}")
    assert (tmp_path / "note.PDF").read_bytes().startswith(b"%PDF")
    assert len(docx.Document(tmp_path / "note.docx").tables[-1].rows) == 1 + 9
