"""What the user does to a site between two runs, and what the next run makes of it."""

import shutil

import pytest
from osgeo import ogr
from pytest import approx
from qgis.core import QgsFeature, QgsProcessingException, QgsVectorLayer

from pressuremeter.pmt_core.errors import SiteError
from pressuremeter.pmt_core.formats import ImportOptions
from pressuremeter.pmt_core.model.site import Boring, Site
from pressuremeter.pmt_core.progress import SILENT, Progress
from pressuremeter.pmt_core.reduction.in_use import reduce_site
from pressuremeter.pmt_core.store import schema
from pressuremeter.pmt_core.store.sites import content_stamp, create_site, read_site, typed_result_warnings
from pressuremeter.processing.algorithms.data.import_request import ImportRequest
from pressuremeter.processing.project.open_sites import site_layers
from pressuremeter.processing.project.site_layers import load_site


def sql(path, *statements):
    dataset = ogr.Open(str(path), 1)
    for statement in statements:
        dataset.ExecuteSQL(statement)


def depths(path):
    return {boring.name: [test.depth for test in boring.tests] for boring in read_site(path).borings}


@pytest.fixture
def bring(qgis_app, tmp_path):
    """Imports borings at these eastings, each with tests at 1 and 2 m, into one site. Returns the warnings."""

    def imported(borings, file="log", replace=False, progress=SILENT, more=""):
        places, tests = tmp_path / f"{file} borings.csv", tmp_path / f"{file}.csv"
        places.write_text("boring,x,y\n" + "".join(f"{name},{7e5 + x},6600000\n" for name, x in borings.items()))
        rows = "".join(f"{name},{depth},10,1\n" for name in borings for depth in (1, 2))
        tests.write_text(f"boring,depth (m),EM (MPa),pl (MPa)\n{rows}{more}")
        request = ImportRequest(imported.site, [places, tests], None, ImportOptions("EPSG:2154", replace=replace))
        return "\n".join(request.carry_out(progress).warnings)

    imported.site = tmp_path / "site.gpkg"
    return imported


BOTH = {"A": 0, "B": 30}


@pytest.mark.parametrize("moment", [0.2, 0.81])
def test_two_imports_that_create_one_site_both_come_in(bring, moment):
    rivals = []

    def let_the_other_finish(done):
        if done >= moment and not rivals:
            rivals.append(bring({"B": 30}, "other"))

    bring({"A": 0}, progress=Progress(let_the_other_finish))
    assert depths(bring.site) == {"B": [1, 2], "A": [1, 2]}
    assert not list(bring.site.parent.glob(".*"))


def test_a_new_site_takes_the_place_of_an_empty_file_and_of_no_other(tmp_path):
    (path := tmp_path / "site.gpkg").touch()
    create_site(path, Site((Boring("A"),)))
    with pytest.raises(SiteError, match="exists already"):
        create_site(path, Site((Boring("B"),)))
    assert depths(path) == {"A": []}


def test_the_same_files_again_change_nothing_and_warn_of_nothing(bring):
    bring(BOTH)
    before = bring.site.read_bytes()
    assert bring(BOTH) == "" and bring.site.read_bytes() == before


@pytest.mark.parametrize(
    ("edits", "left", "said", "restored"),
    [
        (["DELETE FROM borings WHERE fid = 2"], {"A": [1, 2]}, "boring B was deleted", {"A": [1, 2], "B": [1, 2]}),
        (["DELETE FROM borings"], {}, "boring A was deleted", {"A": [1, 2], "B": [1, 2]}),
        (
            ["DELETE FROM tests WHERE fid = 4"],
            {"A": [1, 2], "B": [1]},
            "B at 2 m was deleted",
            {"A": [1, 2], "B": [1, 2]},
        ),
        (["UPDATE borings SET boring = 'C' WHERE fid = 2"], {"A": [1, 2], "C": [1, 2]}, "B was renamed C", None),
        (["UPDATE borings SET boring = char(67 - fid)"], {"B": [1, 2], "A": [1, 2]}, "B was renamed A", None),
        (["UPDATE tests SET depth_m = 2.4 WHERE fid = 4"], {"A": [1, 2], "B": [1, 2.4]}, "moved to B at 2.4 m", None),
        (["UPDATE tests SET depth_m = depth_m + 1"], {"A": [2, 3], "B": [2, 3]}, "moved to A at 2 m", None),
        (
            ["DELETE FROM borings WHERE fid = 1", "UPDATE borings SET boring = 'A'"],
            {"A": [1, 2]},
            "another has taken its place",
            None,
        ),
    ],
)
def test_a_rerun_follows_what_the_user_did_and_says_so(bring, edits, left, said, restored):
    bring(BOTH)
    sql(bring.site, *edits)
    stamp = content_stamp(bring.site)
    for _ in range(2):
        assert said in bring(BOTH) and depths(bring.site) == left and content_stamp(bring.site) == stamp
    assert ("brought back" in bring(BOTH, replace=True)) == bool(restored)
    assert depths(bring.site) == (restored or left) and (bring(BOTH) == "") == bool(restored)


def test_a_longer_file_adds_to_the_renamed_boring(bring):
    bring(BOTH)
    sql(bring.site, "UPDATE borings SET boring = 'C' WHERE fid = 2", "DELETE FROM tests WHERE fid = 3")
    bring(BOTH, more="B,3,10,1\nB,4,ten,?\n")
    assert depths(bring.site) == {"A": [1, 2], "C": [2, 3, 4]}


@pytest.mark.parametrize("file", ["log", "later"])
def test_a_later_campaign_may_use_the_name_of_a_renamed_boring(bring, file):
    bring(BOTH, more="B,3,10,1\n")
    sql(bring.site, "UPDATE borings SET boring = 'Old' WHERE fid = 2")
    assert "B is added as a new one" in bring({"B": 90}, file, replace=True)
    assert bring({"B": 90}, file, more="B,3,10,1\n") == ""
    assert depths(bring.site) == {"A": [1, 2], "Old": [1, 2, 3], "B": [1, 2, 3]}


def test_a_renamed_boring_is_known_by_its_place_where_the_site_has_no_record(bring):
    bring(BOTH)
    sql(bring.site, "DROP TABLE pmt_arrivals", "UPDATE borings SET boring = 'C' WHERE fid = 2")
    assert "B was renamed C" in bring(BOTH) and depths(bring.site) == {"A": [1, 2], "C": [1, 2]}


def test_an_import_leaves_every_result_current_in_the_file_and_in_the_layer(run, project, small_files, tmp_path):
    path = tmp_path / "site.gpkg"
    run("import", INPUTS=[small_files / "borings.csv"], SITE=path)
    load_site(project, path)
    rehearsed = ImportRequest(path, [small_files], None, ImportOptions()).rehearse(SILENT).site
    assert {test.reduced for boring in rehearsed.borings for test in boring.tests} == {None}
    run("import", INPUTS=[small_files], SITE=path)
    (results,), site = site_layers(project, path, schema.RESULTS), read_site(path)
    assert results.featureCount() == len(list(results.getFeatures())) == 45
    assert reduce_site(site) == site and typed_result_warnings(path) == []


@pytest.mark.parametrize("algorithm", ["specificsettlement", "reduce", "import"])
def test_a_typed_result_is_named_with_its_value(run, small_site, small_files, tmp_path, algorithm):
    sql(
        small_site,
        "UPDATE results SET em_mpa = 999 WHERE test_id = 2",
        "UPDATE readings SET volume_cm3 = 1.1 * volume_cm3",
    )
    log = run(algorithm, SITE=small_site, INPUTS=[small_files], OUTPUT=tmp_path / "out.gpkg")["log"]
    assert "readings: SP1 at 3 m (em_mpa = 999). They are not used" in log
    assert bool(typed_result_warnings(small_site)) == (algorithm == "specificsettlement")


def test_a_manual_result_that_was_added_by_hand_is_named_too(bring):
    bring(BOTH)
    sql(bring.site, "INSERT INTO results (test_id, source, pl_mpa) VALUES (1, 'manual', 2.5)")
    sql(bring.site, "UPDATE results SET em_mpa = 12 WHERE source = 'reported' AND test_id = 2")
    assert "readings: A at 1 m (pl_mpa = 2.5). They" in bring(BOTH)


def test_the_users_own_field_of_results_outlives_a_reduction(run, rows_of, small_site):
    sql(small_site, "ALTER TABLE results ADD COLUMN seen INTEGER", "UPDATE results SET seen = test_id")
    before = rows_of(f"{small_site}|layername=results")
    sql(small_site, "INSERT INTO picks (test_id, elastic_first, elastic_last) VALUES (1, 4, 14)")
    run("reduce", SITE=small_site, K0=1.5)
    after = rows_of(f"{small_site}|layername=results")
    assert [row["seen"] for row in after] == [row["test_id"] for row in after] == [row["seen"] for row in before]
    assert after[0]["source"] == "manual" and after[0]["em_mpa"] != approx(before[0]["em_mpa"])


def test_a_loaded_site_with_a_renamed_field_is_still_the_open_one(run, project, small_site):
    sql(small_site, "ALTER TABLE borings RENAME COLUMN water_depth_m TO water")
    project.addMapLayer(QgsVectorLayer(f"{small_site}|layername=borings"))
    with pytest.raises(QgsProcessingException, match="rename it back"):
        run("reduce")


@pytest.fixture
def packaged(provider, small_site, tmp_path):
    """A copy by Package Layers, after the last boring, the last test before it and an unused probe were deleted."""
    import processing
    from qgis.analysis import QgsNativeAlgorithms
    from qgis.core import QgsApplication

    if not QgsApplication.processingRegistry().providerById("native"):
        QgsApplication.processingRegistry().addProvider(QgsNativeAlgorithms())
    sql(small_site, "DELETE FROM borings WHERE fid = 9", "DELETE FROM tests WHERE fid = 45")
    sql(small_site, "UPDATE calibrations SET probe_id = 2 WHERE kind = 'system'")
    names = [table.name for table in (schema.SITE, *schema.DATA_TABLES)]
    layers = [QgsVectorLayer(f"{small_site}|layername={name}", name) for name in names]
    processing.run("native:package", {"LAYERS": layers, "OUTPUT": str(tmp_path / "copy.gpkg"), "SAVE_STYLES": False})
    return tmp_path / "copy.gpkg"


def test_what_is_imported_into_a_packaged_copy_inherits_nothing(run, packaged, tmp_path):
    (file := tmp_path / "new.csv").write_text("boring,depth (m),probe,EM (MPa),pl (MPa)\nNew,2,Other,10,1\n")
    run("import", INPUTS=[file], SITE=packaged)
    sql(packaged, "INSERT INTO probes (probe) VALUES ('Third')")
    site = read_site(packaged)
    new = site.borings[-1]
    assert (new.name, new.strata, [(test.depth, len(test.readings)) for test in new.tests]) == ("New", (), [(2, 0)])
    assert [probe.system for probe in site.probes.values() if not probe.membrane] in ([None], [None, None])


def test_a_boring_that_is_drawn_in_a_packaged_copy_inherits_nothing(project, packaged, tmp_path):
    shutil.copy(packaged, protected := tmp_path / "protected.gpkg").chmod(0o444)
    before = protected.read_bytes()
    load_site(project, protected)
    assert protected.read_bytes() == before
    borings = load_site(project, packaged).findLayers()[0].layer()
    drawn = QgsFeature(borings.fields())
    drawn["boring"] = "New"
    assert borings.startEditing() and borings.addFeature(drawn) and borings.commitChanges()
    assert depths(packaged)["New"] == []
