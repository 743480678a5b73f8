"""The writers of a document, on blocks alone."""

import io
import random
import re
import zipfile
from contextlib import suppress
from html import unescape
from xml.etree import ElementTree

import docx
import openpyxl
import pytest

from pressuremeter.pmt_core import quantities as q
from pressuremeter.pmt_core.design.steps import Step
from pressuremeter.pmt_core.invented.site import invented_site
from pressuremeter.pmt_core.language import speaking
from pressuremeter.pmt_core.reports.document.blocks import Cell, Column, Contents, PageBreak, Table, TitleBlock, Tone
from pressuremeter.pmt_core.reports.document.document import Document
from pressuremeter.pmt_core.reports.document.paper import A4, BODY, LETTER, SMALL, Paper
from pressuremeter.pmt_core.reports.document.paper_writer import write_pages
from pressuremeter.pmt_core.reports.document.rich_text import bold, formula, spans, unmarked
from pressuremeter.pmt_core.reports.document.table_widths import fitted
from pressuremeter.pmt_core.reports.document.word.writer import write_word
from pressuremeter.pmt_core.reports.document.workbook_writer import workbook_of
from pressuremeter.pmt_core.reports.notes.calculation_note import CalculationNote
from pressuremeter.pmt_core.reports.site_report.report import Chapter, ReportOptions, SiteReport

NASTY = "=1/..<b>a\"'$x$&amp;_1^2]]>[*]"
ORDERS = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore pBdr shd tabs spacing ind jc outlineLvl",
    "rPr": "rFonts b color sz vertAlign lang",
    "style": "name basedOn next qFormat pPr rPr tblPr tblStylePr",
    "tbl": "tblPr tblGrid tr",
    "tblPr": "tblStyle tblW tblBorders tblLayout tblCellMar tblLook",
    "tblBorders": "top left bottom right insideH insideV",
    "tr": "trPr tc",
    "tc": "tcPr p",
    "sectPr": "headerReference footerReference pgSz pgMar",
    "settings": "updateFields compat",
    "inline": "extent docPr cNvGraphicFramePr graphic",
}
"""The sequences of ECMA-376's schema, for the elements that are written."""


class Typed(Paper):
    def __init__(self, size=A4):
        super().__init__(size, lambda text, font: 0.6 * font.size * len(unmarked(text)))
        self.pages = []

    def new_page(self):
        super().new_page()
        self.pages.append([])

    def text(self, x, y, text, font=BODY, side=0):
        if not text:
            return
        left = x - side * self.measure(text, font)
        assert left >= 39 and left + self.measure(text, font) <= self.width - 39 and y < self.height - 20
        self.pages[-1].append(unmarked(text))


def line(figure):
    figure.clear()
    figure.add_subplot().plot([0, 1])


def whole(name=NASTY):
    document = Document(name, name, [TitleBlock(name, name, [(name, name)]), Contents(2)])
    document.heading(name)
    document.subheading(name)
    for tone in Tone:
        document.paragraph(name, tone)
    document.paragraph(formula("p_L + x^2") + bold("!"))
    document.add(PageBreak())
    document.table([name, "n"], [[name, Cell("1.5", 1.5)]], (1,))
    document.plot(name, line)
    return document


def word_of(document, size=A4):
    write_word(document, stream := io.BytesIO(), Typed(size))
    return stream


def test_a_users_text_stays_text_in_every_format():
    document, paper = whole(), Typed()
    html = document.html()
    assert "<b>a" not in html and "p<sub>L</sub> + x<sup>2</sup><b>!</b>" in html
    assert unescape(re.sub("<[^>]*>", "", html.partition("<body>")[2])).count(NASTY) == 17
    word = docx.Document(word_of(document))
    assert word.core_properties.title == word.tables[1].cell(1, 0).text == NASTY
    styled = {one.style.name for one in word.paragraphs if one.text == NASTY}
    assert {"Title", "Subtitle", "Heading 1", "Heading 2", "Normal", "Warning", "Caption"} <= styled
    (runs,) = (one.runs for one in word.paragraphs if one.text == "pL + x2!")
    assert runs[1].font.subscript and runs[3].font.superscript and runs[4].bold
    write_pages(document, paper)
    assert len(paper.pages) == 2 and paper.pages[1].count(NASTY) >= 3
    book = openpyxl.load_workbook(io.BytesIO(workbook_of(document, "a.xlsx")))
    assert list(book.worksheets[-1].values) == [(NASTY, "n"), (NASTY, 1.5)]
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


@pytest.mark.parametrize("seed", range(3))
def test_any_text_gives_a_package_that_follows_the_schema(seed):
    name = "".join(random.Random(seed).choices("\0\x0b\x1b\t\r\n\ufffe\ud800\ufdd0\ufdd1\ufdd3<>&\"' é😀a/", k=60))
    archive = zipfile.ZipFile(word_of(whole(name)))
    parts = {one: ElementTree.fromstring(archive.read(one)) for one in archive.namelist() if not one.endswith("png")}
    for element in (one for root in parts.values() for one in root.iter()):
        if order := ORDERS.get(element.tag.partition("}")[2], "").split():
            places = [order.index(child.tag.partition("}")[2]) for child in element]
            assert places == sorted(places), element.tag
    body, styles = (archive.read(f"word/{part}.xml").decode() for part in ("document", "styles"))
    targets = {one.get("Id"): one.get("Target") for one in parts["word/_rels/document.xml.rels"]}
    assert {f"word/{targets[key]}" for key in re.findall(r'r:(?:id|embed)="(\w+)"', body)} <= set(archive.namelist())
    assert set(re.findall(r'Style w:val="(\w+)"', body)) <= set(re.findall(r'styleId="(\w+)"', styles))
    assert set(re.findall(r'w:anchor="(\w+)"', body)) == set(re.findall(r'w:name="(\w+)"', body))
    assert body.count('"begin"') == body.count('"separate"') == body.count('"end"') == 1 and " TOC " in body
    assert len(openpyxl.load_workbook(io.BytesIO(workbook_of(whole(name), "a.xlsx"))).sheetnames) == 3
    assert whole(name).html().encode()


def test_word_has_the_paper_the_language_and_repeated_headings():
    with speaking("fr"):
        stream = word_of(whole(), LETTER)
    word = docx.Document(stream)
    (section,) = word.sections
    assert (section.page_width.inches, section.page_height.inches) == (8.5, 11)
    assert section.footer.paragraphs[0].text.endswith("Page 1 sur 1") and "NUMPAGES" in section.footer._element.xml
    assert 'w:lang w:val="fr-FR"' in word.styles.element.xml
    assert ["tblHeader" in row._tr.xml for row in word.tables[1].rows] == [True, False]


@pytest.mark.parametrize("seed", range(20))
def test_any_table_fits_the_page_and_breaks_no_number(seed):
    chance, paper = random.Random(seed), Typed()
    columns = [
        Column("word " * chance.randint(1, 4), "kPa", chance.random() < 0.7) for _ in range(chance.randint(1, 40))
    ]

    def cell(column):
        value = chance.uniform(0, 10 ** chance.randint(0, 9))
        return Cell(f"> {value:.3f}", value) if column.is_number else Cell("w" * chance.randint(0, 90) + " and more")

    table = Table(columns, [list(map(cell, columns)) for _ in range(40)])
    parts = fitted(table, paper.measure, SMALL, 515)
    assert [0, *(index for part in parts for index in part.columns[1:])] == list(range(len(columns)))
    assert all(sum(part.widths) <= 515.01 and part.font.size >= 5 for part in parts)
    write_pages(Document("T", blocks=[table]), paper)
    printed = {text for page in paper.pages for text in page}
    assert {one.text for row in table.rows for one in row if one.value is not None} <= printed
    assert all("(kPa)" in page for page in paper.pages)


def test_bold_goes_on_over_the_end_of_a_line():
    lines = Typed().wrap(f"a {bold('bb cc dd')} e", BODY, 25)
    assert [[(one.text, one.is_bold) for one in spans(text)] for text in lines] == [
        [("a ", False), ("bb", True)],
        [("cc dd", True)],
        [("e", False)],
    ]


def test_a_workbook_has_numbers_in_the_units_of_their_headings():
    note = CalculationNote("Note")
    with speaking("fr"):
        note.rows([q.BORING, q.MODULUS], [["007", 12345.678], ["B", None], ["C", float("inf")]])
        note.steps([Step(q.MODULUS, 2000.0), Step(q.METHOD, "NF")])
        _, rows, steps = openpyxl.load_workbook(io.BytesIO(workbook_of(note, "a.xlsx")))
    assert rows["B1"].value.endswith("EM (MPa)")
    assert list(rows.values)[1:] == [("007", 12.345678, None), ("B", None, None), ("C", None, "∞")]
    assert [row[2:] for row in steps.values][1:] == [(2, None, "MPa"), (None, "NF", None)]


def test_a_plot_that_fails_under_a_guard_leaves_a_warning():
    note = Document("Note")
    with note.guarded_by(lambda: suppress(ZeroDivisionError)):
        note.plot("Caption", lambda figure: 1 / 0)
    assert 'class="warning"' in note.html() and "<img" not in note.html()


def test_a_note_becomes_a_chapter_that_the_contents_list():
    note, paper = CalculationNote("Its own title"), Typed()
    note.heading("Pile P1")
    note.subheading("Shaft")
    chapters = [Chapter("Foundations", note.blocks)]
    options = ReportOptions("Job", "", q.UnitSystem.SI, None, None, True, False, chapters=chapters)
    document = SiteReport(invented_site(borings=1, tests=1).site, options).document()
    write_pages(document, paper)
    assert paper.pages[0][-7:] == ["Contents", "Foundations", "2", "Pile P1", "2", "Logs", "3"]
    assert paper.pages[1][-3:] == ["Foundations", "Pile P1", "Shaft"]
    ranks = {one.text: one.style.name for one in docx.Document(word_of(document)).paragraphs}
    assert [ranks[text] for text in paper.pages[1][-3:]] == ["Heading 1", "Heading 2", "Heading 3"]
