import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pressuremeter.pmt_core.figures.spreading import spread
from pressuremeter.pmt_core.model.enumerations import SetAsidePart
from pressuremeter.pmt_core.model.formations import Span, including_those_named
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, SetAside, Stratum
from pressuremeter.pmt_core.store.sites import update_site
from pressuremeter.processing.cartography import report_map

SUMMARY, LOGS, SHEETS = range(3)
ENGLISH, FRENCH = 1, 2
LOG = (
    "boring,x,y,depth (m),EM (bar),pL (bar),pf (bar)\nA,652000,6861000,2,100,>12,6\nB,652040,6861000,2,200,20,10\n"
    "C,652000,6861040,2,50,5,2.5\n"
)


@pytest.fixture
def site_of(run, tmp_path):
    def imported(text):
        (tmp_path / "log.csv").write_text(text)
        return run("import", INPUTS=[tmp_path / "log.csv"], CRS="EPSG:2154", SITE=tmp_path / "site.gpkg")["SITE"]

    return imported


@pytest.mark.parametrize(("language", "paper", "units"), [(ENGLISH, 1, 1), (FRENCH, 0, 0), (FRENCH, 1, 1)])
def test_no_text_overlaps_or_leaves_the_page(report, awkward_site, checkout, language, paper, units):
    title = 'Résidence « Les Cèdres » $x^2$ <b> "A" ' * 5
    logo = checkout / "icons/map.svg"
    printed = report(awkward_site, LANGUAGE=language, PAPER=paper, UNITS=units, TITLE=title, LOGO=logo)
    assert printed.faults() == []
    assert printed.size == pytest.approx([(595, 842), (612, 792)][paper], abs=0.2)


@pytest.mark.parametrize("name", ["bor", "curves/texam.csv", "curves/pencel.csv", "ags3/forth-crossing.ags"])
def test_real_files_fit_and_dense_curves_stay_short(report, run, outside_data, tmp_path, name):
    files, system = [outside_data / "field-data" / name], "EPSG:27700" if name.endswith("ags") else None
    imported = run("import", INPUTS=files, CRS=system, SITE=tmp_path / "site.gpkg")
    printed = report(imported["SITE"], LANGUAGE=FRENCH)
    assert printed.faults() == []
    assert imported["TESTS_ADDED"] <= len(printed.pages_with(", essai à ")) <= 2 * imported["TESTS_ADDED"]


def test_a_deep_boring_continues_and_loses_nothing(report, awkward_site):
    printed = report(awkward_site, PARTS=[LOGS])
    pages = printed.pages_with('Log of Forage « Été » $\\bad{$ <b> "n°1" d\'œuvre')
    words = [word.text for page in pages for word in printed.pages[page - 1]]
    assert len(pages) >= 4 and all(words.count(f"{1.5 * n:.2f}") >= 1 for n in range(1, 61))
    assert " ".join(words).count("tourbeuses.") >= 10 + 40
    crowded = " ".join(map(printed.text, printed.pages_with("Log of WWW")))
    assert all(f" {1 + n / 20:.2f} " in crowded for n in range(100)) and crowded.count("tourbeuses.") >= 80


def test_the_summary_and_the_log_give_the_known_values(report, site_of):
    printed = report(site_of(LOG), TITLE="Quay <2>")
    # Under one modulus, w_s = 67.8/E cm with E in bar (D.60): 6.78, 3.39 and 13.56 mm.
    assert "Mean 7.91 mm Standard deviation 5.18 mm" in printed.text(1) and "Map of specific" in printed.text(1)
    (log,) = printed.pages_with("Log of A")
    # p0 = 0.5 × 18 × 2 = 18 kPa.
    assert "2.00 10.0 0.600 >1.20 >1.18" in printed.text(log)
    assert "2.00 20.0 1.00 2.00 1.98 10.1" in printed.text(log + 1)
    assert not printed.pages_with("test at")
    count = len(printed.pages)
    assert printed.results["PAGES"] == count
    for page in range(1, count + 1):
        assert re.match(rf"Quay <2> .*Made on \d{{4}}-.* for QGIS \d.* Page {page} of {count}", printed.text(page))


def test_the_variability_map_is_that_of_its_algorithm(report, run, rows_of, small_site, tmp_path):
    points = run("specificsettlement", SITE=small_site, OUTPUT=tmp_path / "points.gpkg")["OUTPUT"]
    mapped = run("variability", INPUT=points, BANDS=tmp_path / "bands.gpkg")
    levels = [f"{band['lower']:g}" for band in rows_of(mapped["BANDS"])[1:]]
    key = [f"under {levels[0]}", *(f"{low} – {high}" for low, high in zip(levels, levels[1:])), f"{levels[-1]} or more"]
    printed = report(small_site, PARTS=[SUMMARY], UNITS=1)
    assert printed.pages_with("Map of the variability index") == [2] and printed.faults() == []
    assert f"Variability index, i {' '.join(key)} Boring" in printed.text(2) and mapped["METHOD_NOTE"] in printed.text(
        2
    )


@pytest.fixture
def map_labels(monkeypatch):
    """The labels that QGIS places on each of a report's maps."""
    placed = []

    class Job(report_map.QgsMapRendererCustomPainterJob):
        def takeLabelingResults(self):
            results = super().takeLabelingResults()
            placed.append({label.labelText for label in results.labelsWithinRect(self.mapSettings().extent())})
            return results

    monkeypatch.setattr(report_map, "QgsMapRendererCustomPainterJob", Job)
    return placed


@pytest.mark.parametrize(
    ("units", "values"), [(0, ("6.8 mm", "3.4 mm", "13.6 mm")), (1, ("0.27 in", "0.13 in", "0.53 in"))]
)
def test_the_map_labels_each_boring_and_explains_its_mark(report, site_of, map_labels, units, values):
    printed = report(site_of(LOG), PARTS=[SUMMARY], UNITS=units)
    # One test covers little of the weights, so each of 6.78, 3.39 and 13.56 mm is in doubt.
    assert {f"{name}\n{value} †" for name, value in zip("ABC", values)} <= map_labels[0]
    assert "Boring with low coverage †: in doubt" in printed.text(1) and "no room" not in printed.text(1)


def test_a_crowded_map_counts_the_borings_that_have_no_label(report, site_of, map_labels):
    rows = (f"S{n},{652000 + n % 6 / 2},{6861000 + n // 6 / 2},2,{10 + n}\n" for n in range(30))
    printed = report(
        site_of("boring,x,y,depth (m),EM (MPa)\nSfar,652400,6861300,2,9\n" + "".join(rows)), PARTS=[SUMMARY]
    )
    labelled = sum(text.startswith("S") for text in map_labels[0])
    assert 0 < labelled < 30 and f"{31 - labelled} borings have no room for a label." in printed.text(1)


def test_three_borings_have_only_the_index_of_the_site(report, site_of):
    printed = report(site_of(LOG), PARTS=[SUMMARY])
    lack = "too few to map the variability index"
    assert lack in printed.text(1) and lack in printed.results["log"] and not printed.pages_with("Map of the variab")


def test_the_maps_warn_of_ground_below_the_founding_level(report, site_of):
    corners = {"A": (0, 0, 100), "B": (40, 0, 100), "C": (0, 40, 100), "D": (40, 40, 100), "Low": (20, 20, 97)}
    rows = (f"{name},{652000 + x},{6861000 + y},{z},2,{10 + x}\n" for name, (x, y, z) in corners.items())
    printed = report(site_of("boring,x,y,ground level (m),depth (m),EM (MPa)\n" + "".join(rows)), LEVEL=99)
    assert printed.pages_with("The ground at Low may be much worse") == [1, 2]


def test_french_and_us_units(report, site_of):
    printed = report(site_of(LOG), LANGUAGE=FRENCH, UNITS=1)
    # 7.91 mm is 0.311 in; 2 m is 6.56 ft; 20 MPa is 209 tsf.
    assert "Moyenne 0,311 in" in printed.text(1) and "6,56 209 10,4 20,9" in printed.text(len(printed.pages) - 1)
    assert "Wrote" in printed.results["log"]


def test_a_sheet_gives_the_readings_as_read_and_as_corrected(report, run, outside_data, tmp_path):
    site = run("import", INPUTS=[outside_data / "field-data/bor"], SITE=tmp_path / "site.gpkg")["SITE"]
    sheet = report(site, PARTS=[SHEETS]).text(2)
    # A separate script gives 48.9 MPa on holds 6 to 12, a = 2.7 cm³/MPa, and 3.22 MPa at the last hold.
    assert "48.9 MPa" in sheet and "from reading 6 to 12" in sheet and "a = 2.7" in sheet
    assert re.search(r" 14 3375\.0 540\.0 550\.0 322\d\.\d 540\.8 10\.0", sheet) and "is uncertain" in sheet


def test_a_sheet_tells_picks_rejection_and_unused_values(report, awkward_site):
    printed = report(awkward_site, PARTS=[SHEETS])
    first, second, third, fourth = (printed.text(printed.pages_with(f"at {z} m")[0]) for z in (1.5, 3, 4.5, 6))
    assert "manual picks" in first and "from reading 3 to 7" in first and "creep pressure to 0.150 MPa" in first
    assert "Rejected by the engineer" in second and "Membrane « percée » <à> 3 $" in second
    assert "Not reduced" in third
    assert "The polynomial is of degree 3." in printed.text(printed.pages_with("at 9 m")[0])
    assert "Values in use" in fourth and "200 MPa" in fourth and "From the curve, not in use" in fourth


def test_page_references_are_true(report, small_site):
    printed = report(small_site)
    log, sheets = printed.pages_with("Log of SP2")[0], printed.pages_with("SP2, test at")
    first_sheet = printed.pages_with("SP1, test at")[0]
    assert f"Logs {log - 1} Calibrations {first_sheet - 1} Test sheets {first_sheet}" in printed.text(1)
    column = [word.text for word in printed.pages[log - 1] if word.left > 535 and word.text.isdigit()]
    assert column == list(map(str, sheets)) and f"on page {first_sheet - 1}." in printed.text(first_sheet)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (LOG.rpartition("C,")[0], "they need three borings with a position and a value, and this report has 2"),
        (LOG.replace("652000,6861040", "652080,6861000"), "lie on one line"),
        ("boring,depth (m),EM (MPa)\nA,2,10\n", "No boring has a position"),
        ("boring,x,y,depth (m),pL (MPa)\nA,652000,6861000,2,1\n", "There is no specific settlement"),
    ],
)
def test_without_a_map_the_report_says_why(report, site_of, text, reason):
    printed = report(site_of(text))
    assert reason in printed.text(1) and printed.pages_with("Log of A") and printed.faults() == []


@given(st.lists(st.tuples(st.floats(-50, 650), st.floats(1, 20)), max_size=30))
def test_spread_blocks_keep_their_order_and_their_room(blocks):
    wanted, heights = sorted(top for top, _ in blocks), [height for _, height in blocks]
    tops = spread(wanted, heights, 0, 600)
    floors = [0, *(top + height for top, height in zip(tops, heights))]
    assert len(tops) == len(blocks) and all(top >= floor - 1e-6 for top, floor in zip([*tops, 600], floors))


def test_what_was_set_aside_is_in_the_summary_and_on_the_log(report, site_of):
    unplaced = SetAside(SetAsidePart.TEST, None, "log.csv", 9, "A;2,5 / 3;<b>12</b> " + "x" * 500)
    unread = SetAside(SetAsidePart.TEST, 3.0, "log.csv", 14, "A;3;n/a")

    def set_aside(site):
        first = site.borings[0]
        tests = (replace(first.tests[0], in_slotted_tube=True), PressuremeterTest(3.0))
        first = replace(first, tests=tests, set_aside=(unread, unplaced))
        return replace(site, borings=(first, *site.borings[1:], Boring("D", set_aside=(unplaced,))))

    update_site(path := Path(site_of(LOG)), set_aside)
    printed = report(path)
    (log,), (empty_log,) = printed.pages_with("Boring A"), printed.pages_with("Boring D")
    summary = " ".join(printed.text(page) for page in range(1, log))
    assert "Borings with data set aside 2" in summary and "Flagged, and not reviewed 3" in summary
    for text in (summary, printed.text(log)):
        assert "set aside a test at 3 m" in text and "1 row whose depth is unknown" in text
    assert 'from log.csv, row 14: "A;3;n/a".' in printed.text(log) and "slotted tube" in printed.text(log)
    assert printed.pages_with('row 9: "A;2,5 / 3;<b>12</b>') == [log, empty_log]
    assert printed.faults() == report(path, LANGUAGE=FRENCH).faults() == []


def test_a_log_names_its_formations_above_their_strata(report, site_of):
    path, name = site_of(LOG), "Sables <b> de $Fontainebleau$"
    spans = (Span(0, 0.1, "Remblais"), Span(0.1, 9, name))

    def grouped(site):
        borings = tuple(
            replace(one, spans=spans, strata=(Stratum(0, 4, None, description="Silt"),)) for one in site.borings
        )
        return replace(site, borings=borings, formations=including_those_named((), [spans]))

    update_site(Path(path), grouped)
    printed = report(path, PARTS=[LOGS])
    assert len(printed.pages_with("Remblais, 0–0.1 m")) == len(printed.pages_with(name)) == 3
    assert not printed.faults()
