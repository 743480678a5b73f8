"""The ground model and the design cases in the report. A case's expected rows are those of the algorithm itself."""

from dataclasses import replace

import docx
import openpyxl
import pytest
from formation_sites import boring_through, site_of
from shapely.geometry import Point, box

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.model.cases import Case
from pressuremeter.pmt_core.model.formations import Formation, TypedLayer, TypedProfile
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import Notice
from pressuremeter.pmt_core.quantities import UnitSystem
from pressuremeter.pmt_core.quantities.loads import FOUNDATION_NAMES
from pressuremeter.pmt_core.reports.document.blocks import Cell, Column, Paragraph, Table, Tone
from pressuremeter.pmt_core.reports.site_report.design_chapter import CaseRow, ReportedCase, design_chapter
from pressuremeter.pmt_core.store.cases import store_case
from pressuremeter.pmt_core.store.sites import create_site, update_site
from pressuremeter.pmt_core.verdict import Verdict

ODD = """<b>a"'$x$=1/.."""
EAST, NORTH = 652000, 6861000
CASES, GROUND = 3, 4
KEPT = {"OUTPUT": "TEMPORARY_OUTPUT", "NOTE_CASES": 0}


@pytest.fixture
def site(qgis_app, project, tmp_path):
    """Invented: soft ground over stiff. Every test of a formation has the same values."""
    values = {ODD: (5000.0, 500.0), "Marl": (30000.0, 2500.0)}
    borings = (
        boring_through(
            name, (EAST + x, NORTH + y), (base, ODD), (16, "Marl"), values=values, ground_level=100.0 + x / 40
        )
        for name, x, y, base in (("A", 0, 0, 4), ("B", 40, 0, 5), ("C", 0, 30, 6))
    )
    formations = (Formation(ODD, Soil.CLAY, is_proposed=True), Formation("Marl", Soil.MARL, modulus=20000.0))
    profiles = (TypedProfile("By hand", (TypedLayer(3.048, 9576.05, 900.0, Soil.SAND),)),)
    made = site_of(*borings, formations=formations, typed_profiles=profiles)
    create_site(tmp_path / "site.gpkg", replace(made, crs_wkt=crs.wkt("EPSG:2154")))
    return tmp_path / "site.gpkg"


def text_of(printed):
    return " ".join(printed.text(page) for page in range(1, len(printed.pages) + 1))


def sheets_under(workbook, title):
    """Each is a list of rows, by heading."""
    book = openpyxl.load_workbook(workbook)
    names = [name for name, path in book.worksheets[0].values if title in path]
    return [[dict(zip(rows[0], row)) for row in rows[1:]] for rows in (list(book[name].values) for name in names)]


def column(rows, start):
    return [next(value for heading, value in row.items() if heading.startswith(start)) for row in rows]


def test_the_ground_model_has_its_values_and_says_whose_they_are(report, site, tmp_path):
    printed = report(site, PARTS=[GROUND], WORKBOOK=tmp_path / "r.xlsx")
    (retained,) = sheets_under(tmp_path / "r.xlsx", "retained values")
    assert column(retained, "Formation") == [ODD, "Marl"]
    assert column(retained, "Retained modulus") == pytest.approx([5, 20])
    assert [row["Retained modulus, EM: remark"] for row in retained] == [None, "‡"]
    assert column(sheets_under(tmp_path / "r.xlsx", "Statistics")[0], "Mean") == pytest.approx([5, 30])
    assert column(sheets_under(tmp_path / "r.xlsx", "Depth to the top")[0], "Marl") == [4, 5, 6]
    assert f'by the engineer: "{ODD}".' in text_of(printed) and printed.pages_with("Section A–B")
    assert not printed.faults()


def test_the_ground_model_follows_the_units_and_the_chosen_borings(report, site, layer, tmp_path):
    printed = report(
        site, PARTS=[GROUND], UNITS=1, BORINGS=layer("None", (None, {"boring": "A"})), WORKBOOK=tmp_path / "r.xlsx"
    )
    (typed,) = sheets_under(tmp_path / "r.xlsx", "By hand")
    assert column(typed, "To (ft)") + column(typed, "Pressuremeter modulus") == pytest.approx([10, 100], rel=1e-4)
    assert "1 of the site's 3" in text_of(printed) and "There is no section" in text_of(printed)


def test_the_order_is_the_clients_and_the_released_parts_add_nothing(run, site, tmp_path):
    def chapters(**given):
        word = docx.Document(run("report", SITE=site, OUTPUT=tmp_path / "r.docx", **given)["OUTPUT"])
        texts = [one.text for one in word.paragraphs if not one.style.name.lower().startswith("toc")]
        return [one.text for one in word.paragraphs if one.style.name == "Heading 1"], texts

    run("footing", SITE=site, LOAD=1e5, CASE=ODD, **KEPT)
    titles, texts = chapters(PARTS=[0, 1, 2])
    assert titles == ["Summary", "Logs"] and not any("case" in text or "retained" in text for text in texts)
    titles, texts = chapters()
    assert titles == ["Summary", "Ground model", "Design cases", "Logs"]
    assert f'3 results of 3 fail, in "{ODD}".' in texts[texts.index("Summary") + 1]


def test_a_case_is_computed_on_todays_data_and_a_broken_one_stops_nothing(report, run, site, rows_of, layer, tmp_path):
    def weakened(whole):
        return replace(whole, formations=tuple(replace(one, net_limit_pressure=300.0) for one in whole.formations))

    given = {"SITE": site, "LOAD": 400, "GROUND": 3}
    store_case(site, Case("Unknown", "nothing"))
    stale = rows_of(run("footing", **given, CASE="Pads", **KEPT)["OUTPUT"])
    update_site(site, weakened)
    expected = [row["utilisation"] for row in rows_of(run("footing", **given, OUTPUT=tmp_path / "now.gpkg")["OUTPUT"])]
    files = set(tmp_path.iterdir())
    one = layer("None", (None, {"boring": "A"}))
    printed = report(site, PARTS=[CASES], UNITS=1, BORINGS=one, WORKBOOK=tmp_path / "r.xlsx")
    (rows,) = sheets_under(tmp_path / "r.xlsx", "Pads ▸ Results")
    assert column(rows, "Utilisation") == pytest.approx(expected) and expected[0] > 1.2 * stale[0]["utilisation"]
    said = ('"Unknown" was not run', "in SI units", "all the site's 3 borings", "Governing calculation")
    assert all(one in text_of(printed) for one in said) and '"Unknown" was not run' in printed.results["log"]
    assert not printed.faults() and not [path for path in set(tmp_path.iterdir()) - files if "case" in path.name]


def test_a_large_case_is_abridged_to_its_worst_rows_and_the_workbook_has_all(report, run, site, layer, tmp_path):
    cells = [(Point(EAST + n % 15, NORTH + n // 15), {"name": f"F{n}", "n": 100 + n}) for n in range(150)]
    run("footing", SITE=site, FOUNDATIONS=layer("Point", *cells), LOAD="field:n", CASE="Many", **KEPT)
    printed = report(site, PARTS=[CASES], WORKBOOK=tmp_path / "r.xlsx")
    assert len(sheets_under(tmp_path / "r.xlsx", "Many ▸ Results")[0]) == 150 and len(printed.pages) < 10
    assert "40 worst rows of 150" in text_of(printed) and "calculations follow" not in text_of(printed)


def test_every_kind_of_case_is_reported(run, site, layer, tmp_path):
    plots = layer("Polygon", *((box(EAST + x, NORTH, EAST + x + 10, NORTH + 10), {"name": f"P{x}"}) for x in (0, 20)))
    given = {
        "differentialsettlement": {"BUILDINGS": plots, "DRAWS": 100, "PRESSURE": 150, "WIDTH": 1},
        "supportsettlement": {"SUPPORTS": plots, "PRESSURE": 150, "WIDTH": 1},
        "acceptance": {"LEAST_LIMIT": 0.6, "BASE": 8},
        "wall": {"BORINGS": layer("None", (None, {"boring": "A"}))},
    }
    for name, parameters in given.items():
        run(name, SITE=site, CASE=name, OUTPUT="TEMPORARY_OUTPUT", **parameters)
    made = run("report", SITE=site, PARTS=[CASES], OUTPUT=tmp_path / "r.docx", WORKBOOK=tmp_path / "r.xlsx")
    assert "not run" not in made["log"] and len(docx.Document(made["OUTPUT"]).inline_shapes) >= len(given)
    assert all(sheets_under(made["WORKBOOK"], name) for name in given)


def test_a_schedules_names_are_cut_short_and_a_warning_never_is():
    long = ", ".join(f"F{number}" for number in range(500))
    schedule = Table([Column("Type"), Column(FOUNDATION_NAMES.label)], [[Cell("F1"), Cell(long)]])
    case = ReportedCase("A", rows=[CaseRow({"name": "A", "warnings": long})], note=[schedule])
    _, names, warnings = (one for one in design_chapter([case], UnitSystem.SI, False).blocks if isinstance(one, Table))
    assert names.rows[0][1].text.endswith("F39 and 460 more") and names.whole == schedule
    assert warnings.rows[0][1].text == long


def test_a_case_whose_rows_pass_does_not_pass_if_its_whole_fails_or_a_row_is_missing():
    passing = CaseRow({"name": "A", "verdict": Verdict.PASS, "utilisation": 0.5})
    refused = CaseRow({"name": "B", "verdict": Verdict.NOT_ASSESSED}, [Notice.refusal(ValueError("Too deep."))])
    cases = [
        ReportedCase("Model", rows=[passing], note=[Paragraph("Fails.", Tone.FAILS)]),
        ReportedCase("Part", rows=[passing, refused]),
        ReportedCase("Sound", rows=[passing]),
    ]
    chapter = design_chapter(cases, UnitSystem.SI, False)
    overview = next(block for block in chapter.blocks if isinstance(block, Table))
    assert [row[-1].text == Verdict.PASS.label for row in overview.rows] == [False, False, True]
    assert chapter.finding.tone is Tone.FAILS
