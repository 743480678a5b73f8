"""Layers inside a GeoPackage, side files, formats, and paths as Windows spells them."""

import os
import shutil
from pathlib import Path, PureWindowsPath

import pytest
from osgeo import gdal
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsVectorLayer,
)

from pressuremeter.pmt_core.errors import InputError, UnwritableError
from pressuremeter.pmt_core.formats import Mapping
from pressuremeter.pmt_core.outputs.drafts import drafting, write_file
from pressuremeter.pmt_core.outputs.geopackages import content_digest
from pressuremeter.pmt_core.outputs.paths import same_file
from pressuremeter.pmt_core.store import schema
from pressuremeter.pmt_core.store.sites import content_stamp
from pressuremeter.processing.algorithms.data.assess import shows_a_map
from pressuremeter.processing.framework.outputs.layer_files import LayerFile, split_destination


def inside(path, table):
    return f"ogr:dbname='{path}' table=\"{table}\" (geom)"


def refused(message):
    return pytest.raises(QgsProcessingException, match=message)


def test_a_layer_of_another_name_goes_into_the_site_and_replaces_only_itself(run, job, rows_of):
    stamp = content_stamp(job.site)
    found = []
    for depth, place in ((1, inside(job.site, "l'essai 1")), (4, f"{job.site}|layername=l'essai 1")):
        output = run("specificsettlement", SITE=job.site, DEPTH=depth, OUTPUT=place)["OUTPUT"]
        plain = run("specificsettlement", SITE=job.site, DEPTH=depth, OUTPUT=job.out / "plain.gpkg")["OUTPUT"]
        assert output == f"{job.site}|layername=l'essai 1" and rows_of(output) == rows_of(plain)
        found.append(rows_of(output))
    assert found[0] != found[1] and content_stamp(job.site) == stamp
    shown = QgsVectorLayer(output, "", "ogr")
    assert shown.crs().authid() == "EPSG:2154" and len(list(shown.getFeatures(shown.extent()))) == 5

    maps = run("contour", INPUT=output, LINES=inside(job.site, "lines"), BANDS=inside(job.site, "bands"), CELL_SIZE=4)
    assert rows_of(maps["LINES"]) and rows_of(maps["BANDS"]) and content_stamp(job.site) == stamp
    with refused("replace an input"):
        run("contour", INPUT=output, LINES=inside(job.site, "L'ESSAI 1"))


@pytest.mark.parametrize(("is_read", "message"), [(True, "replace an input"), (False, "replace a site")])
def test_a_site_is_spared_under_any_spelling(run, job, files_in, is_read, message):
    site = job.site if is_read else shutil.copyfile(job.site, job.folder / "other.gpkg")
    soft, hard, folder = job.folder / "soft.csv", job.folder / "hard.gpkg", job.out / "link"
    soft.symlink_to(site)
    os.link(site, hard)
    before = files_in(job.folder)
    folder.symlink_to(job.folder)
    paths = (site, os.path.relpath(site), f"{job.out}/../{site.name}", folder / site.name, soft, hard)
    for spelling in (*paths, site.with_suffix(""), f"ogr:{site}", f"ogr:dbname='{site}'", f"{site}|layerid=0"):
        with refused(message):
            run("specificsettlement", SITE=job.site, OUTPUT=spelling)
    for spelling in (f"{hard}|layername=Tests", inside(folder / site.name, "results")):
        with refused("for itself"):
            run("specificsettlement", SITE=job.site, OUTPUT=spelling)
    folder.unlink()
    assert files_in(job.folder) == before


def test_none_of_a_sites_own_tables_is_replaced(run, job):
    before = job.site.read_bytes()
    for table in (*(one.name for one in schema.TABLES), "gpkg_contents", "layer_styles", "set_aside_pmt"):
        with refused("Give the layer another name"):
            run("reduce", SITE=job.site, OUTPUT=inside(job.site, table.upper()))
    assert job.site.read_bytes() == before


def test_two_layers_share_a_new_geopackage(run, job, rows_of):
    path = job.out / "maps.gpkg"
    maps = run("contour", INPUT=job.points, LINES=inside(path, "results"), BANDS=inside(path, "bands"), CELL_SIZE=4)
    assert "level" in rows_of(maps["LINES"])[0] and "lower" in rows_of(maps["BANDS"])[0]
    for lines in (path, inside(path, "BANDS")):
        with refused("both go there"):
            run("contour", INPUT=job.points, LINES=lines, BANDS=inside(path, "bands"))


def test_a_full_disk_leaves_the_site_and_its_earlier_layer(run, job, room_for, rows_of):
    output = run("specificsettlement", SITE=job.site, OUTPUT=inside(job.site, "points"))["OUTPUT"]
    digest, size = content_digest(job.site), job.site.stat().st_size
    for room in (1000, size // 2, size, size + 4096):
        for table in ("points", "new"):
            with room_for(room), refused("the disk is full"):
                run("specificsettlement", SITE=job.site, DEPTH=3, OUTPUT=inside(job.site, table))
    assert content_digest(job.site) == digest and len(rows_of(output)) == 5


def test_an_input_is_known_however_it_is_given(run, job, project):
    table = job.out / "chosen.csv"
    table.write_text("boring\nA\n")
    text = project.addMapLayer(QgsVectorLayer(f"{table.as_uri()}?geomType=none", "Chosen", "delimitedtext"))
    for given in (text, text.id(), "Chosen", QgsProcessingFeatureSourceDefinition(text.id()), f"{table}|layerid=0"):
        for output in (table, QgsProcessingOutputLayerDefinition(str(table)), QgsProperty.fromExpression(f"'{table}'")):
            with refused("replace an input"):
                run("specificsettlement", SITE=job.site, BORINGS=given, OUTPUT=output)
    assert table.read_text() == "boring\nA\n"


def test_side_files_of_an_input_are_spared(run, job, files_in):
    shapefile = run("specificsettlement", SITE=job.site, OUTPUT=job.out / "a.shp")["OUTPUT"]
    before = files_in(job.out)
    assert {"a.shp", "a.shx", "a.dbf", "a.prj"} <= set(before)
    for read, written in ((shapefile, "a.dbf"), (job.out / "a.dbf", "a.shp")):
        with refused("replace an input"):
            run("specificsettlement", SITE=job.site, BORINGS=read, OUTPUT=job.out / written)
    with refused("replace an input"):
        run("contour", INPUT=shapefile, FIELD="ws_mm", CELL_SIZE=4, SURFACE=job.out / "a.sdat")
    assert files_in(job.out) == before


def test_a_models_output_spares_the_files_of_its_input_folder(provider, job):
    parameters = {"INPUTS": [str(job.folder)], "footing:Footings": str(job.log)}
    with refused("replace an input"):
        model = provider.algorithm("allowablepressuremap").create()
        model.prepareAlgorithm(parameters, QgsProcessingContext(), QgsProcessingFeedback())


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".csv", ".geojson", ".xlsx", ".fgb", ".sqlite", ".gml", ".tab"])
def test_a_layer_is_whole_or_as_it_was_at_any_size_of_the_disk(run, job, files_in, room_for, rows_of, suffix):
    path = job.out / f"points{suffix}"
    assert len(rows_of(run("specificsettlement", SITE=job.site, OUTPUT=path)["OUTPUT"])) == 5
    earlier = files_in(job.out)
    size = max(map(len, earlier.values()))
    for room in (0, size // 2, size - 20):
        with room_for(room), refused("points.* cannot be written: the disk is full"):
            run("specificsettlement", SITE=job.site, OUTPUT=path)
        assert files_in(job.out) == earlier


@pytest.mark.parametrize("ending", ["pdf", "docx"])
@pytest.mark.parametrize(
    ("name", "output", "inputs"), [("report", "OUTPUT", {"PARTS": [1]}), ("footing", "NOTE", {"NOTE_CASES": 1})]
)
def test_a_document_is_as_it_was_at_any_size_of_the_disk(run, job, files_in, room_for, name, output, inputs, ending):
    path = job.out / f"document.{ending}"
    parameters = {"SITE": job.site, "OUTPUT": "memory:", **inputs, output: path}
    run(name, **parameters)
    earlier = files_in(job.out)
    for room in (0, path.stat().st_size - 100):
        with room_for(room), refused("the disk is full"):
            run(name, **parameters)
        assert files_in(job.out) == earlier


def test_the_outputs_of_a_run_change_together(run, job, files_in, room_for):
    outputs = {"OUTPUT": job.out / "footings.csv", "NOTE": job.out / "note.html"}
    run("footing", SITE=job.site, WIDTH=1, NOTE_CASES=1, **outputs)
    earlier = files_in(job.out)
    with room_for(2 * len(earlier["footings.csv"])), refused("note.html cannot be written: the disk is full"):
        run("footing", SITE=job.site, WIDTH=2, NOTE_CASES=1, **outputs)
    assert files_in(job.out) == earlier


def test_a_name_says_what_the_file_is(run, job):
    with refused(r"x\.odt: .* End its name with \.html, \.pdf or \.docx"):
        run("footing", SITE=job.site, OUTPUT="memory:", NOTE=job.out / "x.odt")
    for name in ("x.png", "x.vrt", "x.shp"):
        with refused(r"End its name with \.tif"):
            run("contour", INPUT=job.points, CELL_SIZE=4, SURFACE=job.out / name)
    assert not list(job.out.iterdir())
    places = {"NOTE": "note", "SURFACE": "surface", "UNCERTAINTY": "doubt.img", "LINES": "lines 1.5m"}
    made = run("contour", INPUT=job.points, CELL_SIZE=4, **{name: job.out / one for name, one in places.items()})
    assert [Path(made[name]).name for name in places] == ["note.html", "surface.tif", "doubt.img", "lines 1.5m.gpkg"]
    assert [gdal.IdentifyDriver(made[name]).ShortName for name in list(places)[1:]] == ["GTiff", "HFA", "GPKG"]


def test_a_site_with_a_name_too_long_gets_a_message(run, job):
    with refused("its name is too long"):
        run("specificsettlement", SITE=job.out / f"{'n' * 300}.gpkg", OUTPUT="memory:")
    with refused("its name is too long"):
        run("import", INPUTS=[job.log], SITE=job.out / f"{'n' * 248}.gpkg")


def test_an_earlier_files_caches_go_and_its_link_and_rights_stay(tmp_path):
    real, link = tmp_path / "real.tif", tmp_path / "link.tif"
    real.write_bytes(b"old")
    real.chmod(0o640)
    Path(f"{real}.aux.xml").write_text("statistics")
    link.symlink_to(real)
    write_file(link, b"new")
    assert link.is_symlink() and real.read_bytes() == b"new" and real.stat().st_mode & 0o777 == 0o640
    assert sorted(path.name for path in tmp_path.iterdir()) == ["link.tif", "real.tif"]
    real.chmod(0o440)
    with pytest.raises(UnwritableError, match="read-only"):
        write_file(real, b"newer")


def test_a_file_that_will_not_move_brings_the_others_back(tmp_path, files_in):
    """As on Windows, when one file of several is open."""
    (tmp_path / "a.csv").write_text("earlier")
    with pytest.raises(UnwritableError, match=r"c\.csv cannot be written"), drafting() as drafts:
        for name in ("a.csv", "b.csv", "c.csv"):
            drafts.add(tmp_path / name, b"later")
        (tmp_path / "c.csv").mkdir()
    assert files_in(tmp_path) == {"a.csv": b"earlier"}


def test_a_mapping_replaces_neither_a_log_nor_a_site(job, files_in, room_for):
    (job.out / "site.json").symlink_to(job.site)
    Mapping(contractor="First").save(job.out / "mapping.json")
    before = files_in(job.folder)
    for path in (job.log, job.site):
        with pytest.raises(InputError, match=r"End its name with \.json"):
            Mapping().save(path)
    with pytest.raises(UnwritableError, match="replace a site"):
        Mapping().save(job.out / "site.json")
    with room_for(10), pytest.raises(UnwritableError, match="the disk is full"):
        Mapping().save(job.out / "mapping.json")
    assert files_in(job.folder) == before


@pytest.mark.parametrize(
    ("source", "folder", "is_shown"),
    [
        ("C:/Jobs/Été/settlement_points.gpkg|layername=settlement_points", r"C:\Jobs\Été", True),
        ("c:/jobs/été/other/../SETTLEMENT_SURFACE.TIF", r"C:\Jobs\Été", True),
        ("C:/Jobs/map_buildings.gpkg", r"\\?\C:\Jobs", True),
        ("//server/share/job/test_results.gpkg", r"\\?\UNC\SERVER\share\job", True),
        ("D:/Jobs/settlement_points.gpkg", r"C:\Jobs", False),
        ("C:/Jobs/site.gpkg|layername=borings", r"C:\Jobs", False),
        ("Point?crs=EPSG:2154&field=a:double", r"C:\Jobs", False),
    ],
)
def test_open_maps_are_known_on_windows(source, folder, is_shown):
    assert shows_a_map([source], PureWindowsPath(folder)) == is_shown


def test_a_drive_is_not_taken_for_a_provider(qgis_app):
    assert split_destination(r"C:\Jobs\site.gpkg") == LayerFile(r"C:\Jobs\site.gpkg")
    found = split_destination(inside("c:/jobs/SITE.gpkg", "results"))
    assert found.layer == "results" and same_file(PureWindowsPath(found.file), PureWindowsPath(r"C:\Jobs\site.gpkg"))
    assert split_destination("memory:Points") is None
