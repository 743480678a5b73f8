"""The report takes the default soil, the substratum and the boundary of the project's maps."""

import shutil
from pathlib import Path

import docx
import pytest
from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback
from shapely.geometry import box

from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.processing.algorithms.borings.specific_settlement import SpecificSettlement
from pressuremeter.processing.algorithms.maps.contour import Contour
from pressuremeter.processing.cartography import report_map
from pressuremeter.processing.framework.vector_layers import open_layer
from pressuremeter.processing.project.recipe import Recipe
from pressuremeter.processing.project.site_layers import load_site

CLAY, SAND = (list(Soil).index(soil) for soil in (Soil.CLAY, Soil.SAND))
PLACES = {"A": (0, 0), "B": (40, 0), "C": (0, 40), "D": (50, 50)}
PLOT = box(652000, 6861000, 652030, 6861020)


@pytest.fixture
def mapped(run, project, layer, tmp_path):
    """A project whose maps are on clay, over a substratum, and within a plot of 600 m²."""
    rows = (f"{n},{652000 + x},{6861000 + y},{z},{z * z + x}\n" for n, (x, y) in PLACES.items() for z in (1.5, 3))
    (tmp_path / "log.csv").write_text("boring,x,y,depth (m),EM (MPa)\n" + "".join(rows))
    site = tmp_path / "site.gpkg"
    run("import", INPUTS=[tmp_path / "log.csv"], CRS="EPSG:2154", SITE=site)
    load_site(project, site)
    project.setTitle("North quay")
    plot = project.addMapLayer(open_layer(str(layer("Polygon", (PLOT, {}))), "Plot"))
    context = QgsProcessingContext()
    context.setProject(project)

    def show(algorithm, output, **parameters):
        file = str(tmp_path / f"{output}.gpkg")
        outcome = algorithm.as_step({**parameters, output: file}, context, QgsProcessingFeedback())
        shown = project.addMapLayer(open_layer(file, output))
        outcome.present(output, shown, project)
        return shown, outcome.results["MEAN"] if output == "OUTPUT" else None

    ground = {"DEFAULT_SOIL": CLAY, "SUBSTRATUM_DEPTH": 4, "SUBSTRATUM_MODULUS": 200, "DEPTH": 1.25}
    points, mean = show(SpecificSettlement, "OUTPUT", SITE=str(site), **ground)
    show(Contour, "LINES", INPUT=points.id(), BOUNDARY=plot.id(), CELL_SIZE=2)
    return site, mean, plot


def text_of(printed):
    return " ".join(printed.text(page) for page in range(1, len(printed.pages) + 1))


def test_the_report_agrees_with_the_project_and_says_what_it_took(report, run, mapped, monkeypatch):
    site, mean, _ = mapped
    areas, write_map = [], report_map.write_map
    monkeypatch.setattr(report_map, "write_map", lambda *given: (areas.append(given[2].area.area), write_map(*given)))
    printed = report(site, PARTS=[0])
    text = text_of(printed)
    assert f"Mean {mean:#.3g} mm" in text and areas[0] == pytest.approx(600, rel=0.01) and text.startswith("North quay")
    assert all(one in text for one in ("logged: clay.", "200 MPa below 4 m", 'boundary "Plot"', '"OUTPUT"'))
    assert "founded 1.25 m deep" in text
    assert "founding levels" not in printed.results["log"]
    usual = run("specificsettlement", SITE=site, OUTPUT="memory:")["MEAN"]
    text = text_of(report(site, PARTS=[0], AS_PROJECT=False))
    assert f"{usual:#.3g}" != f"{mean:#.3g}" and f"Mean {usual:#.3g} mm" in text
    assert all(one in text for one in ("logged: silt.", "No substratum", "no boundary")) and "North quay" not in text


def test_what_is_given_comes_first_and_what_differs_is_told(report, project, mapped):
    site, _, plot = mapped
    project.removeMapLayer(plot)
    printed = report(site, PARTS=[0], DEFAULT_SOIL=SAND, DEPTH=2)
    assert all(one in text_of(printed) for one in ("logged: sand.", "200 MPa below 4 m", "no boundary"))
    assert "cannot be found" in printed.results["log"] and "different founding levels" in printed.results["log"]
    with pytest.raises(QgsProcessingException, match="both its depth and its modulus"):
        report(site, PARTS=[0], SUBSTRATUM_DEPTH=9)


def test_an_update_keeps_the_ground_the_workbook_and_the_latest_title_block(run, project, mapped, tmp_path):
    site = mapped[0]
    run("report", SITE=site, PARTS=[0], REVISION="A", OUTPUT=tmp_path / "r.docx", WORKBOOK=tmp_path / "r.xlsx")
    run("report", SITE=site, PARTS=[1], REVISION="B", OUTPUT=tmp_path / "r.pdf")
    project.clear()
    run("runcases", SITE=site)
    word = docx.Document(tmp_path / "site_report.docx")
    text = " ".join(one.text for one in word.paragraphs)
    assert all(
        one in text for one in ("North quay", "logged: clay.", "200 MPa below", "1.25 m deep", 'boundary "Plot"')
    )
    assert word.tables[0].cell(0, 2).text == "Revision\nB" and (tmp_path / "site_report_workbook.xlsx").exists()


def test_an_update_follows_the_maps_but_for_what_was_given(run, project, mapped, tmp_path):
    site = mapped[0]
    run("report", SITE=site, PARTS=[0], SUBSTRATUM_DEPTH=5, SUBSTRATUM_MODULUS=90, OUTPUT=tmp_path / "site_report.docx")
    (points,), (lines,) = map(project.mapLayersByName, ("OUTPUT", "LINES"))
    project.removeMapLayer(lines)
    recipe = Recipe.read(points)
    changed = {**recipe.parameters, "DEFAULT_SOIL": SAND, "DEPTH": 2}
    recipe._replace(parameters=changed).attach(points, "OUTPUT", project)
    report = Path(run("runcases", SITE=site)["REPORT"])
    text = " ".join(one.text for one in docx.Document(report).paragraphs).replace("\N{NO-BREAK SPACE}", " ")
    assert all(one in text for one in ("logged: sand.", "founded 2 m deep", "MPa below 5 m", "no boundary"))
    written = report.stat().st_mtime_ns
    run("runcases", SITE=site)
    assert report.stat().st_mtime_ns == written


def test_the_maps_of_another_site_are_not_followed(report, mapped, tmp_path):
    text = text_of(report(shutil.copy(mapped[0], tmp_path / "other.gpkg"), PARTS=[0]))
    assert "logged: silt." in text and "North quay" not in text
