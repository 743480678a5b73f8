import pytest
from pytest import approx
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
    QgsVectorLayerUtils,
)

from pressuremeter.pmt_core.formats import ColumnChoice, Mapping
from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.processing.project.site_layers import load_site


def memory_layer(definition, *features):
    layer = QgsVectorLayer(definition, "chosen", "memory")
    for wkt, *attributes in features:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes(attributes)
        assert layer.dataProvider().addFeature(feature)
    return layer


def test_every_algorithm_and_parameter_has_help(provider):
    public = {"import", "reduce", "specificsettlement", "contour", "variability", "assess", "export", "templates"}
    assert {algorithm.name() for algorithm in provider.algorithms()} >= public
    for algorithm in provider.algorithms():
        assert algorithm.shortHelpString() and all(one.help() for one in algorithm.parameterDefinitions())


def test_reduce_gives_a_row_for_each_test_and_leaves_the_readings(run, rows_of, small_site, tmp_path):
    readings = rows_of(f"{small_site}|layername=readings")
    rows = rows_of(run("reduce", SITE=small_site, OUTPUT=tmp_path / "tests.gpkg", K0=1, UNIT_WEIGHT=20)["OUTPUT"])
    public = {"boring", "depth_m", "em_mpa", "pl_mpa", "pl_net_mpa", "pf_mpa", "pl_is_lower_bound", "source", "flags"}
    assert len(rows) == len(rows_of(f"{small_site}|layername=results")) == 45 and set(rows[0]) >= public
    # 1.2 m of silt at 19 kN/m³ and 0.3 m of clay at 17.
    assert rows[0]["pl_mpa"] - rows[0]["pl_net_mpa"] == approx(0.0279)
    assert rows_of(f"{small_site}|layername=readings") == readings


def test_a_bad_test_does_not_stop_the_others(run, rows_of, small_site, tmp_path):
    (tmp_path / "more.csv").write_text("boring,depth (m),pressure (kPa),volume (cm3)\nX,2,0,0\nX,2,50,40\nX,2,90,60\n")
    run("import", INPUTS=[tmp_path / "more.csv"], SITE=small_site)
    tests = rows_of(run("reduce", SITE=small_site, OUTPUT=tmp_path / "tests.gpkg")["OUTPUT"])
    assert sum(row["em_mpa"] is not None for row in tests) == 45
    assert list(tests[-1])[-2:] == ["notice_codes", "formation"]
    assert "no_probe_volume" in tests[-1]["notice_codes"].split()
    settled = run("specificsettlement", SITE=small_site, OUTPUT=tmp_path / "ws.gpkg")
    assert settled["COUNT"] == 9 and "No test has a usable modulus" in rows_of(settled["OUTPUT"])[-1]["warnings"]


def test_importing_twice_changes_nothing(run, rows_of, small_files, small_site):
    def tables():
        return [
            rows_of(f"{small_site}|layername={name}")
            for name in ("borings", "strata", "tests", "readings", "calibrations")
        ]

    before = tables()
    again = run("import", INPUTS=[small_files], SITE=small_site)
    assert (again["TESTS_ADDED"], again["TESTS_CHANGED"], again["WARNINGS"], tables()) == (0, 0, "", before)


def test_the_site_defaults_to_the_open_one(run, project, small_site, tmp_path):
    with pytest.raises(QgsProcessingException, match="No site is open"):
        run("specificsettlement", OUTPUT="memory:")
    load_site(project, small_site)
    (tmp_path / "more.csv").write_text("boring,depth (m),EM (MPa)\nX,2,10\n")
    run("import", INPUTS=[tmp_path / "more.csv"])
    assert run("specificsettlement", OUTPUT="memory:")["COUNT"] == 10
    assert project.mapLayersByName("Borings")[0].featureCount() == 10


def test_a_test_is_shown_with_its_borings_name(project, small_site):
    load_site(project, small_site)
    (tests,) = project.mapLayersByName("Tests")
    assert QgsVectorLayerUtils.getFeatureDisplayString(tests, tests.getFeature(7)) == "SP2 at 3 m"


def test_rejected_tests_are_not_contoured(run, rows_of, tmp_path):
    rows = [(0, 0, 10, False), (50, 0, 10, False), (0, 50, 10, False), (0, 50, 1, True)]
    features = [(f"POINT({652000 + x} {6861000 + y})", value, rejected) for x, y, value, rejected in rows]
    tests = memory_layer("Point?crs=EPSG:2154&field=em_mpa:double&field=rejected:boolean", *features)
    results = run("contour", INPUT=tests, FIELD="em_mpa", BANDS=tmp_path / "bands.gpkg")
    assert [band["lower"] for band in rows_of(results["BANDS"])] == approx([10]) and "rejected: 1 row" in results["log"]


def test_a_site_in_edit_mode_is_not_written(run, project, small_site, small_files):
    load_site(project, small_site)
    project.mapLayersByName("Readings")[0].startEditing()
    for name, parameters in (("reduce", {}), ("import", {"INPUTS": [small_files]})):
        with pytest.raises(QgsProcessingException, match='"Readings" is in edit mode'):
            run(name, **parameters)


def test_renaming_and_deleting_a_boring_in_qgis_carries_its_tests(project, rows_of, small_site):
    load_site(project, small_site)
    (borings,) = project.mapLayersByName("Borings")
    borings.startEditing()
    borings.changeAttributeValue(1, borings.fields().lookupField("boring"), "Renamed")
    borings.deleteFeature(2, QgsVectorLayer.DeleteContext(True, project))
    assert all(layer.commitChanges() for layer in project.mapLayers().values() if layer.isEditable())
    site = read_site(small_site)
    assert [(boring.name, len(boring.tests)) for boring in site.borings[:2]] == [("Renamed", 5), ("SP3", 5)]
    assert len(rows_of(f"{small_site}|layername=tests")) == 40
    assert len({row["test_id"] for row in rows_of(f"{small_site}|layername=readings")}) == 40


def test_borings_are_picked_by_name_or_by_place(run, rows_of, small_site, tmp_path):
    by_name = memory_layer("None?field=boring:string", ("", "SP2"), ("", "SP99"))
    by_place = memory_layer(
        "Polygon?crs=EPSG:2154",
        ("POLYGON((601980 6747980,602020 6747980,602020 6748020,601980 6748020,601980 6747980))",),
    )
    for layer, name in ((by_name, "SP2"), (by_place, "SP1")):
        results = run("specificsettlement", SITE=small_site, BORINGS=layer, OUTPUT=tmp_path / f"{name}.gpkg")
        assert [row["boring"] for row in rows_of(results["OUTPUT"])] == [name]
        assert ("not in the site: SP99" in results["log"]) is (layer is by_name)


def test_borings_from_a_layer_and_a_saved_mapping(run, tmp_path):
    points = memory_layer(
        "Point?crs=EPSG:27700&field=ref:string&field=gl:double", ("POINT(400000 300000)", "007", 12.5)
    )
    (tmp_path / "log.csv").write_text("hole,depth (m),stiffness\n007,2,120\n")
    Mapping({"hole": ColumnChoice("boring"), "stiffness": ColumnChoice("modulus", "bar")}).save(tmp_path / "map.json")
    results = run(
        "import",
        INPUTS=[tmp_path / "log.csv"],
        MAPPING=tmp_path / "map.json",
        POINT_LAYER=points,
        NAME_FIELD="ref",
        LEVEL_FIELD="gl",
        SITE=tmp_path / "new",
    )
    (boring,) = read_site(tmp_path / "new.gpkg").borings
    assert (boring.name, boring.position, boring.ground_level) == ("007", (400000, 300000), 12.5)
    assert (boring.tests[0].reported.modulus, results["BORINGS_ADDED"]) == (12000, 1)


@pytest.mark.parametrize("ending", ["ags", "xlsx", "csv"])
def test_an_export_imports_to_the_same_results(run, rows_of, small_site, tmp_path, ending):
    files = run("export", SITE=small_site, OUTPUT=tmp_path / f"out.{ending}")["FILES"].splitlines()
    copy = run("import", INPUTS=files, SITE=tmp_path / "copy.gpkg")["SITE"]
    own, copied = (
        rows_of(run("reduce", SITE=site, OUTPUT=tmp_path / f"{n}.gpkg")["OUTPUT"])
        for n, site in enumerate((small_site, copy))
    )
    assert len(own) == 45 and copied == [approx(row) for row in own]


def test_templates_and_an_unknown_ending(run, tmp_path):
    assert len(run("templates", OUTPUT=tmp_path / "blank.csv")["FILES"].splitlines()) == 5
    with pytest.raises(QgsProcessingException, match="names no format"):
        run("templates", OUTPUT=tmp_path / "blank.pdf")


def test_cancelling_leaves_the_site_as_it_was(run, rows_of, small_site):
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 72 and feedback.cancel())
    before = rows_of(f"{small_site}|layername=results")
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("reduce", feedback, SITE=small_site, K0=1.5)
    assert rows_of(f"{small_site}|layername=results") == before


def test_cancelling_once_the_site_is_stored_still_gives_its_table(run, rows_of, small_site):
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 85 and feedback.cancel())
    results = run("reduce", feedback, SITE=small_site, OUTPUT=small_site.with_name("tests.gpkg"))
    assert feedback.isCanceled()
    assert len(rows_of(results["OUTPUT"])) == len(rows_of(f"{small_site}|layername=tests")) > 0


@pytest.mark.parametrize("ending", ["ags", "xlsx", "csv"])
def test_a_cancelled_export_writes_nothing(run, small_site, tmp_path, ending):
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 90 and feedback.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("export", feedback, SITE=small_site, OUTPUT=tmp_path / f"exported.{ending}")
    assert not list(tmp_path.glob("exported*"))


@pytest.mark.parametrize(
    ("name", "output"),
    [("reduce", "a.gpkg"), ("footing", "a.gpkg"), ("specificsettlement", "a.gpkg"), ("export", "a.ags")],
)
def test_the_bar_moves_while_the_site_is_read_and_never_goes_back(run, small_site, tmp_path, name, output):
    feedback, shown = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(shown.append)
    run(name, feedback, SITE=small_site, OUTPUT=tmp_path / output)
    assert len(shown) > 3 and shown == sorted(shown) and shown[0] <= 20
