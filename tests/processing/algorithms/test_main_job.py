import filecmp
import shutil
from pathlib import Path

import pytest
from pytest import approx
from qgis.core import QgsGeometry, QgsLayoutItemLabel, QgsPointXY, QgsProcessingException, QgsProject

from pressuremeter.pmt_core.invented.field_files import write_field_files
from pressuremeter.pmt_core.invented.site import ORIGIN, channel_share, invented_site
from pressuremeter.pmt_core.store.sites import content_stamp
from pressuremeter.processing.project.recipe import Recipe

TITLE = "Job [% 1 + 1 %] <b> & 'é'"
RESULTS = "boring,x,y,depth (m),EM (MPa)\n"


@pytest.fixture(scope="module")
def example(run, checkout, tmp_path_factory):
    """Opened after its folder was moved."""
    made, moved = tmp_path_factory.mktemp("made") / "map", tmp_path_factory.mktemp("moved") / "map"
    examples = checkout / "examples"
    run(
        "assess",
        INPUTS=[examples / "invented_site"],
        BUILDINGS=examples / "invented_buildings.geojson",
        TITLE=TITLE,
        FOLDER=made,
    )
    shutil.move(made, moved)
    project = QgsProject()
    assert project.read(str(moved / "site.qgz"))
    yield project
    project.clear()


def sheet_text(project):
    items = project.layoutManager().layouts()[0].items()
    return "\n".join(item.currentText() for item in items if isinstance(item, QgsLayoutItemLabel))


def test_the_example_files_are_the_generators(checkout, tmp_path):
    write_field_files(invented_site().site, tmp_path)
    names = [path.name for path in tmp_path.iterdir()]
    assert len(filecmp.cmpfiles(tmp_path, checkout / "examples/invented_site", names, shallow=False)[0]) == 4


def test_the_examples_bands_show_the_channel(example):
    (bands,) = example.mapLayersByName("Specific settlement (mm)")
    seen = set()
    for east, north in ((east, north) for east in range(10, 190, 15) for north in range(10, 140, 15)):
        point = QgsGeometry.fromPointXY(QgsPointXY(ORIGIN[0] + east, ORIGIN[1] + north))
        (band,) = [band for band in bands.getFeatures() if band.geometry().contains(point)]
        if channel_share(east, north) > 0.9:
            seen.add("channel")
            assert band["lower"] >= 15
        elif not any(channel_share(east, north + shift) for shift in (-15, 0, 15)):
            seen.add("terrace")
            assert band["upper"] <= 10
    assert seen == {"channel", "terrace"}


def test_the_project_has_its_layers_relations_and_sheet(example):
    assert all(layer.isValid() for layer in example.mapLayers().values())
    (borings,) = example.mapLayersByName("Borings")
    related = {
        one.name(): list(one.getRelatedFeatures(borings.getFeature(1)))
        for one in example.relationManager().referencedRelations(borings)
    }
    assert len(related["Tests"]) == 14 and related["Strata"]
    for name in ("Tests", "Results", "Readings", "Test results", "Specific settlement at the borings"):
        (layer,) = example.mapLayersByName(name)
        assert [field.name() for field in layer.fields() if not field.alias()] == ["fid"]
    assert TITLE in sheet_text(example) and "Borings with a value: 25" in sheet_text(example)


def test_its_layers_are_those_of_the_site_as_it_is_stored(run, rows_of, example, tmp_path):
    """An assessment hands its site from step to step, where these algorithms read the file."""
    folder = Path(example.homePath())
    site = shutil.copy(folder / "site.gpkg", tmp_path)
    for algorithm, file in (("reduce", "test_results.gpkg"), ("specificsettlement", "settlement_points.gpkg")):
        alone = rows_of(run(algorithm, SITE=site, OUTPUT=tmp_path / file)["OUTPUT"])
        assert rows_of(str(folder / file)) == [
            {name: approx(value, rel=1e-8) if isinstance(value, float) else value for name, value in row.items()}
            for row in alone
        ]
    (points,) = example.mapLayersByName("Specific settlement at the borings")
    assert Recipe.read(points).stamp == content_stamp(Path(site))


def test_the_seven_real_borings(run, rows_of, outside_data, tmp_path):
    results = run(
        "assess", INPUTS=[outside_data / "field-data/logs"], CRS="EPSG:2154", PRESSURE_UNIT="bar", FOLDER=tmp_path
    )
    expected = {"01": 20.80, "03": 1.773, "04": 20.03, "05": 43.13, "06": 1.085, "07": 0.4447, "08": 4.173}
    assert {row["boring"][3:]: row["ws_mm"] for row in rows_of(results["POINTS"])} == approx(expected, rel=0.005)
    assert [results[name] for name in ("MEAN", "STDDEV", "INDEX", "COUNT")] == approx(
        [13.06, 15.92, 1.219, 7], rel=0.005
    )
    assert (tmp_path / "map.pdf").read_bytes().startswith(b"%PDF") and (tmp_path / "map.png").stat().st_size > 50000


def test_the_real_dilatometer_site_maps_without_overshoot_and_with_its_warnings(run, rows_of, outside_data, tmp_path):
    results = run(
        "assess", INPUTS=[outside_data / "field-data/ags3/forth-crossing.ags"], CRS="EPSG:27700", FOLDER=tmp_path
    )
    points = [row for row in rows_of(results["POINTS"]) if row["ws_mm"]]
    values, bands = [row["ws_mm"] for row in points], rows_of(results["BANDS"])
    assert (results["BORINGS_ADDED"], results["TESTS_ADDED"]) == (15, 52)
    assert (
        min(values) / 1.05
        <= min(band["lower"] for band in bands)
        < max(band["upper"] for band in bands)
        <= max(values) * 1.05
    )
    assert all(row["low_coverage"] and "no prebored Ménard-type test" in row["warnings"] for row in points)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("A,0,10,2,10\nB,30,10,2,20\nC,,,2,10\n", "Not shown, for want of a position: C"),
        ("A,0,10,2,10\nB,300,10,2,20\nC,600,10,2,10\n", "No contours"),
        ("A,,,2,10\nB,,,2,20\nC,,,2,10\n", "No boring has a position"),
    ],
)
def test_a_site_that_cannot_be_contoured_still_gets_its_figures(run, tmp_path, rows, said):
    (tmp_path / "log.csv").write_text(
        RESULTS + rows.replace(",0,10", ",1000,1010").replace(",30,10", ",1030,1010").replace("00,10,", "00,1010,")
    )
    results = run("assess", INPUTS=[tmp_path / "log.csv"], FOLDER=tmp_path / "out")
    project = QgsProject()
    project.read(results["PROJECT"])
    assert (results["MEAN"], results["LINES"]) == (approx((6.78 + 3.39 + 6.78) / 3), None)
    assert said in sheet_text(project)


def test_assessing_again_says_on_the_map_that_changed_files_were_not_used(run, tmp_path):
    def assess(modulus, **options):
        (tmp_path / "log.csv").write_text(f"{RESULTS}A,1000,1000,2,{modulus}\n")
        results = run("assess", INPUTS=[tmp_path / "log.csv"], FOLDER=tmp_path / "out", **options)
        project = QgsProject()
        project.read(results["PROJECT"])
        return results["MEAN"], "The files differ from the site" in sheet_text(project)

    assert [assess(10), assess(20), assess(20, REPLACE=True)] == [
        (approx(6.78), False),
        (approx(6.78), True),
        (approx(3.39), False),
    ]


def test_bad_input_is_named_and_writes_nothing(run, tmp_path):
    (tmp_path / "log.csv").write_text(f'{RESULTS}A,1000,1000,2,10\nA,1000,1000,"2,5 / 3",10\n')
    with pytest.raises(QgsProcessingException, match=r'log.csv, row 3: .*"2,5 / 3"'):
        run("assess", INPUTS=[tmp_path / "log.csv"], FOLDER=tmp_path / "out", STRICT=True)
    assert not (tmp_path / "out" / "site.gpkg").exists()
