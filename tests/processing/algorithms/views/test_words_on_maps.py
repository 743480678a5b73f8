import re
import zipfile

import pytest
from qgis.core import (
    QgsExpression,
    QgsExpressionContextUtils,
    QgsLayoutExporter,
    QgsLayoutItemScaleBar,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QFontDatabase

from pressuremeter.pmt_core.language import speaking
from pressuremeter.processing.cartography.labels import decimals, phrase
from pressuremeter.processing.cartography.sheet import find_layout

CORNERS = (0, 0), (40, 0), (0, 40), (40, 40)
TESTS = [(depth + 0.5, 10, 1) for depth in range(12)]


def test_words_stay_words_in_an_expression(qgis_app):
    text = phrase('l\'essai "A" \\ || {value} % [x]', value="1 + 1")
    assert QgsExpression(text).evaluate() == 'l\'essai "A" \\ || 2 % [x]'


@pytest.mark.parametrize(("language", "expected"), [("en", "1234.5"), ("fr", "1234,5")])
def test_a_label_has_the_decimal_mark_of_the_language(qgis_app, language, expected):
    with speaking(language):
        assert QgsExpression(decimals("1234.46", "1")).evaluate() == expected
        assert QgsExpression(f"{decimals('NULL', '1')} IS NULL").evaluate()


@pytest.mark.parametrize(
    ("field", "title", "unit", "subject"),
    [("settlement_mm", "Settlement (mm)", "mm", "logarithms"), ("tip_level_m", "Level of the tip (m)", "m", "values")],
)
def test_a_design_is_contoured_with_its_unit_and_its_doubts(
    run, load, layer_of, legend_of, field, title, unit, subject
):
    rows = [(f"Point({650_000 + x} {6_860_000 + y})", f"B{n}", 10.0 + n, n == 2) for n, (x, y) in enumerate(CORNERS)]
    points = layer_of(f"Point?crs=EPSG:2154&field=boring:string&field={field}:double&field=in_doubt:boolean", *rows)
    found = run("contour", INPUT=points, FIELD=field)
    assert "The value is in doubt at B2." in found["WARNINGS"].splitlines() and subject in found["METHOD_NOTE"]
    bands = load("contour", "BANDS", INPUT=points, FIELD=field)
    assert bands.name() == title and all(f" {unit}" in entry for entry in legend_of(bands))


@pytest.mark.parametrize(
    ("field", "high_is_dark"),
    [("pile_length_m", True), *((field, False) for field in ("rb_kn", "rc_kn", "rd_kn", "rt_uls_kn", "ed_mpa"))],
)
def test_poor_ground_is_dark(load, points_of, field, high_is_dark):
    points = points_of([(x, y, 10 + x) for x, y in CORNERS], field)
    bands = load("contour", "BANDS", INPUT=points, FIELD=field, CELL_SIZE=2)
    lightness = [item.symbol().color().lightness() for item in bands.renderer().legendSymbolItems()]
    assert (lightness[-1] < lightness[0]) == high_is_dark


def test_a_platform_set_in_one_language_is_warned_of_in_another(run, site_of, rows_of, tmp_path):
    site = site_of(*((f"B{n}", x, y, 99 if n == 3 else 102, TESTS) for n, (x, y) in enumerate(CORNERS)))
    with speaking("fr"):
        points = run("specificsettlement", SITE=site, LEVEL=100.5, OUTPUT=tmp_path / "ws.gpkg")["OUTPUT"]
    low = rows_of(points)[3]
    assert (low["obstacle"], low["founded"]) == ("above_ground", "à la cote 100,5 m")
    assert "The ground at B3 may be much worse" in run("contour", INPUT=points)["WARNINGS"]


def test_crowded_borings_keep_labels_of_one_line(site_of, load, labels_of):
    site = site_of(("A", 0, 0, 100, TESTS), ("B", 2, 0, 100, TESTS), ("C", 900, 300, 100, TESTS))
    points = load("specificsettlement", SITE=site)
    assert labels_of(points)[0] == "A · 6.8 mm"


def test_a_printed_map_labels_every_boring_of_a_tight_cluster(run, project, tmp_path):
    cluster = "".join(f"B{n},{1 + n % 4},{n // 4},2,10\n" for n in range(16))
    (tmp_path / "tests.csv").write_text(f"boring,x,y,depth_m,em_mpa\n{cluster}B16,900,0,2,8\nB17,0,600,2,9\n")
    assert project.read(run("assess", INPUTS=[tmp_path / "tests.csv"], FOLDER=tmp_path / "out")["PROJECT"])
    exporter = QgsLayoutExporter(find_layout(project))
    exporter.exportToPdf(str(tmp_path / "map.pdf"), QgsLayoutExporter.PdfExportSettings())
    everywhere = QgsRectangle(-1e4, -1e4, 1e4, 1e4)
    for page in exporter.labelingResults().values():
        texts = " ".join(one.labelText for one in page.labelsWithinRect(everywhere) if not one.isUnplaced)
        assert len(set(re.findall(r"B\d+", texts))) == 18
    assert exporter.labelingResults()


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("more", ["", "D,20,40,2,6\n"], ids=["no map", "map"])
def test_the_sheet_names_each_missing_boring_once_in_installed_fonts(run, project, tmp_path, language, more):
    table = tmp_path / "tests.csv"
    table.write_text(f"boring,x,y,depth_m,em_mpa\nA,0,10,2,10\nB,30,10,2,20\nLost,,,2,10\nMute,40,45,2,\n{more}")
    with speaking(language):
        found = run("assess", INPUTS=[table], FOLDER=tmp_path / "out")
    assert project.read(found["PROJECT"])
    notes = QgsExpressionContextUtils.projectScope(project).variable("pmt_settlement_notes")
    assert (notes.count("Lost"), notes.count("Mute")) == (1, 1)
    assert {"en": "is assumed, at", "fr": "est supposé pour"}[language] in notes
    with zipfile.ZipFile(found["PROJECT"]) as archive:
        written = archive.read("site.qgs").decode()
    families = set(re.findall(r'fontFamily="([^"]+)"', written))
    assert families and families <= set(QFontDatabase().families())


def test_a_local_grid_stays_in_the_files_and_out_of_the_project(run, project, refresh, tmp_path):
    table = tmp_path / "tests.csv"
    table.write_text("boring,x,y,depth_m,em_mpa\nA,0,10,2,10\nB,30,10,2,20\nC,20,40,2,6\n")
    found = run("assess", INPUTS=[table], FOLDER=tmp_path / "out")
    assert project.read(found["PROJECT"])
    assert not any(one.crs().isValid() for one in (project, *project.mapLayers().values()))
    assert QgsVectorLayer(found["BANDS"]).crs().isValid()
    bar = next(one for one in find_layout(project).items() if isinstance(one, QgsLayoutItemScaleBar))
    metres_per_mm = bar.linkedMap().extent().width() / bar.linkedMap().rect().width()
    # The item is as wide as its two segments and a few millimetres of labels.
    assert 0 < bar.rect().width() - 2 * bar.unitsPerSegment() / metres_per_mm < 12
    refresh(found["SITE"])
    assert "local grid" in QgsExpressionContextUtils.projectScope(project).variable("pmt_footer")
    assert not any(one.crs().isValid() for one in project.mapLayers().values())
