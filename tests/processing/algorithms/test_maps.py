import numpy as np
import pytest
from qgis import core as qgis
from qgis.PyQt.QtCore import QSize

from pressuremeter.pmt_core import crs, quantities
from pressuremeter.processing.cartography import surfaces

ORIGIN = np.array([650_000, 6_860_000])
LAMBERT = "EPSG:2154"
FILES = {"SURFACE": "surface.tif", "UNCERTAINTY": "uncertainty.tif", "LINES": "lines.gpkg", "BANDS": "bands.gpkg"}
SEVEN_POINTS = np.array([(0, 0), (40, 5), (85, -3), (12, 45), (55, 40), (92, 50), (38, 85)]) + ORIGIN
SEVEN_VALUES = [20.8, 1.77, 20.3, 43.1, 1.09, 0.3, 4.17]


class Log(qgis.QgsProcessingFeedback):
    text = ""

    def pushInfo(self, message):
        self.text += message + "\n"

    pushWarning = pushInfo


def layer_of(kind, system, rows, field="ws_mm"):
    layer = qgis.QgsVectorLayer(f"{kind}?field=boring:string&field={field}:double", "layer", "memory")
    layer.setCrs(qgis.QgsCoordinateReferenceSystem(system))
    for number, (shape, value) in enumerate(rows, 1):
        feature = qgis.QgsFeature(layer.fields())
        feature.setGeometry(qgis.QgsGeometry.fromWkt(shape))
        feature.setAttributes([f"B{number}", value])
        assert layer.dataProvider().addFeature(feature)
    return layer


def borings(points=SEVEN_POINTS, values=SEVEN_VALUES, system=LAMBERT, field="ws_mm"):
    rows = [(f"Point({float(x)} {float(y)})", float(value)) for (x, y), value in zip(points, values)]
    return layer_of("Point", system, rows, field)


def at(path, points, system):
    raster = qgis.QgsRasterLayer(path)
    move = qgis.QgsCoordinateTransform(qgis.QgsCoordinateReferenceSystem(system), raster.crs(), qgis.QgsProject())
    return [raster.dataProvider().sample(move.transform(qgis.QgsPointXY(*map(float, xy))), 1)[0] for xy in points]


def legend(layer):
    if isinstance(layer, qgis.QgsRasterLayer):
        return [(label, colour.name()) for label, colour in layer.renderer().legendSymbologyItems()]
    return [(item.label(), item.symbol().color().name()) for item in layer.renderer().legendSymbolItems()]


@pytest.fixture
def run(provider, tmp_path_factory):
    import processing

    def run(name, layer, log=None, **parameters):
        folder = tmp_path_factory.mktemp(name)
        outputs = {output: str(folder / file) for output, file in FILES.items()}
        return processing.run(f"pmt:{name}", {"INPUT": layer, **outputs, **parameters}, feedback=log)

    return run


def test_the_rasters_and_bands_show_each_boring_its_own_value(run):
    log = Log()
    result = run("contour", borings(), log)
    assert at(result["SURFACE"], SEVEN_POINTS, LAMBERT) == pytest.approx(SEVEN_VALUES, rel=0.03)
    *on_borings, between = at(result["UNCERTAINTY"], [*SEVEN_POINTS, ORIGIN + 22], LAMBERT)
    assert max(on_borings) < between / 4
    assert np.isnan(at(result["SURFACE"], [ORIGIN + np.array([95, 88])], LAMBERT)).all()
    bands = list(qgis.QgsVectorLayer(result["BANDS"]).getFeatures())
    for (x, y), value in zip(SEVEN_POINTS.tolist(), SEVEN_VALUES):
        (band,) = [band for band in bands if band.geometry().contains(qgis.QgsPointXY(x, y))]
        assert band["lower"] <= value <= band["upper"]
    assert qgis.QgsVectorLayer(result["LINES"]).uniqueValues(1) == {0.5, 1, 2, 5, 10, 20}
    assert "Default variogram" in result["METHOD_NOTE"] and "too few to fit" in result["WARNINGS"]
    assert f"root mean square {result['LOO_ERROR']:.2f}" in log.text
    assert result["WARNINGS"] in log.text


@pytest.mark.parametrize("name", ["contour", "variability"])
def test_the_map_does_not_move_when_the_site_is_reprojected(run, invented, name):
    """New York, in UTM and then in degrees, US feet and Web Mercator. Only the cells' positions differ."""
    points, values = invented()
    home, corner = "EPSG:32618", np.array([590_000, 4_510_000])
    probes = np.random.default_rng(0).uniform([70, 50], [190, 120], (30, 2)) + corner
    first = run(name, borings(points + corner, values, home))
    for system in ("EPSG:4326", "EPSG:2263", "EPSG:3857"):
        moved = crs.transform((points + corner).tolist(), home, system)
        result = run(name, borings(moved, values, system))
        assert result["METHOD_NOTE"] == first["METHOD_NOTE"]
        assert at(result["SURFACE"], probes, home) == pytest.approx(at(first["SURFACE"], probes, home), rel=1e-4)
        bands = qgis.QgsVectorLayer(result["BANDS"])
        assert bands.crs().authid() == system
        assert bands.extent().contains(qgis.QgsPointXY(*np.mean(moved, axis=0)))


@pytest.mark.parametrize("system", ["", f"WKT:{crs.LOCAL_GRID}"], ids=["none", "local"])
def test_a_layer_that_is_nowhere_on_earth_is_mapped_in_metres(run, system):
    result = run("contour", borings(SEVEN_POINTS - ORIGIN, system=system))
    assert at(result["SURFACE"], SEVEN_POINTS - ORIGIN, system) == pytest.approx(SEVEN_VALUES, rel=0.03)
    assert ("taken as metres" in result["WARNINGS"]) == (not system)


def test_a_boundary_in_another_system_is_tiled(run):
    corners = crs.transform(
        (ORIGIN + np.array([(0, 0), (80, 0), (80, 60), (0, 60), (0, 0)])).tolist(), LAMBERT, crs.WGS84
    )
    ring = ", ".join(f"{x} {y} 5" for x, y in corners)
    result = run("contour", borings(), BOUNDARY=layer_of("PolygonZ", crs.WGS84, [(f"PolygonZ(({ring}))", None)]))
    bands = qgis.QgsVectorLayer(result["BANDS"])
    assert sum(band.geometry().area() for band in bands.getFeatures()) == pytest.approx(4800)


def test_a_curved_boundary_is_followed(run):
    circle = "CurvePolygon(CircularString(650010 6860040, 650070 6860040, 650010 6860040))"
    result = run("contour", borings(), BOUNDARY=layer_of("CurvePolygon", LAMBERT, [(circle, None)]))
    bands = qgis.QgsVectorLayer(result["BANDS"])
    assert sum(band.geometry().area() for band in bands.getFeatures()) == pytest.approx(np.pi * 900, rel=1e-3)


def test_every_point_left_out_is_named(run):
    rows = [(f"MultiPoint(({x} {y}))", value) for (x, y), value in zip(SEVEN_POINTS, [None, *SEVEN_VALUES[1:]])]
    result = run("contour", layer_of("MultiPoint", LAMBERT, [*rows, ("", 3.0)]), CELL_SIZE=2)
    assert "no value: B1." in result["WARNINGS"]
    assert "no position: B8." in result["WARNINGS"]
    assert "at 6 points" in result["METHOD_NOTE"]


@pytest.mark.parametrize(
    ("parameters", "note"),
    [
        ({"METHOD": 1}, "Linear interpolation (TIN) of the logarithms"),
        ({"METHOD": 2, "TRANSFORM": 2}, "Inverse-distance weighting (power 2) of the values"),
        ({"VARIOGRAM": 2, "RANGE": 60, "SILL": 2, "NUGGET": 0.1}, "Matérn 3/2, range 60.0 m, sill 2.00, nugget 10 %"),
    ],
)
def test_advanced_parameters_reach_the_map(run, parameters, note):
    result = run("contour", borings(), LEVELS="2.5, 12", CELL_SIZE=2, MARGIN=0, **parameters)
    assert note in result["METHOD_NOTE"]
    assert (result["UNCERTAINTY"] is None) == ("METHOD" in parameters)
    assert qgis.QgsVectorLayer(result["LINES"]).uniqueValues(1) == {2.5, 12}
    assert qgis.QgsRasterLayer(result["SURFACE"]).rasterUnitsPerPixelX() == pytest.approx(2)
    assert qgis.QgsVectorLayer(result["BANDS"]).extent().width() == pytest.approx(92)


@pytest.mark.parametrize("kept", FILES)
def test_each_output_can_be_had_alone(run, kept):
    result = run("contour", borings(), CELL_SIZE=2, **{name: None for name in FILES if name != kept})
    assert [name for name in FILES if result[name]] == [kept]


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"FIELD": "depth"}, 'no field "depth"'), ({"FIELD": "boring"}, "not a number"), ({"LEVELS": "a"}, "levels")],
)
def test_bad_parameters_get_a_message(run, parameters, message):
    with pytest.raises(qgis.QgsProcessingException, match=message):
        run("contour", borings(), **parameters)


@pytest.mark.parametrize("name", ["contour", "variability", "gradient"])
@pytest.mark.parametrize("empty", ["", None])
def test_an_empty_field_means_specific_settlement(run, name, empty):
    assert run(name, borings(), FIELD=empty, CELL_SIZE=4)["BANDS"]
    with pytest.raises(qgis.QgsProcessingException, match=r'no field "ws_mm"\. Choose one of: boring, level'):
        run(name, borings(field="level"), FIELD=empty)


def test_a_raster_that_cannot_be_written_gets_a_message(run, tmp_path):
    (tmp_path / "taken.tif").mkdir()
    with pytest.raises(qgis.QgsProcessingException, match="cannot be written"):
        run("contour", borings(), CELL_SIZE=2, SURFACE=str(tmp_path / "taken.tif"))


def test_a_cancelled_run_writes_nothing(run, tmp_path):
    log = Log()
    log.progressChanged.connect(lambda percent: percent > 30 and log.cancel())
    with pytest.raises(qgis.QgsProcessingException, match="Cancelled"):
        run("contour", borings(), log, SURFACE=str(tmp_path / "surface.tif"))
    assert not list(tmp_path.iterdir())


def test_files_are_styled_from_what_they_hold(run):
    result = run("contour", borings(), CELL_SIZE=1)
    bands, raster = qgis.QgsVectorLayer(result["BANDS"]), qgis.QgsRasterLayer(result["SURFACE"])
    surfaces.style_bands(bands, quantities.SPECIFIC_SETTLEMENT)
    surfaces.style_surface(raster, quantities.SPECIFIC_SETTLEMENT)
    labels = ["under 0.5 mm", "0.5 – 1 mm", "1 – 2 mm", "2 – 5 mm", "5 – 10 mm", "10 – 20 mm", "20 mm or more"]
    assert [label for label, _ in legend(bands)] == labels
    assert legend(raster) == legend(bands)
    lightness = [item.symbol().color().lightness() for item in bands.renderer().legendSymbolItems()]
    assert lightness == sorted(lightness, reverse=True)


@pytest.mark.parametrize(("values", "label"), [([4.2] * 7, "4.2"), ([-9, -4, 0, 3, 8, 1, 2], "-4 to -2")])
def test_legends_of_a_plain_field(run, values, label):
    field = "rock head"
    result = run("contour", borings(values=values, field=field), FIELD=field, CELL_SIZE=2)
    bands, raster = qgis.QgsVectorLayer(result["BANDS"]), qgis.QgsRasterLayer(result["SURFACE"])
    surfaces.style_bands(bands, surfaces.quantity_for(field))
    surfaces.style_surface(raster, surfaces.quantity_for(field))
    assert label in dict(legend(bands))
    assert legend(raster) == legend(bands)


def test_outputs_arrive_named_styled_and_labelled(provider):
    project, context = qgis.QgsProject(), qgis.QgsProcessingContext()
    context.setProject(project)
    outputs = {name: qgis.QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project) for name in FILES}
    _, succeeded = provider.algorithm("contour").run({"INPUT": borings(), **outputs}, context, Log())
    assert succeeded
    layers = {}
    for source, details in context.layersToLoadOnCompletion().items():
        layers[details.name] = qgis.QgsProcessingUtils.mapLayerFromString(source, context)
        details.postProcessor().postProcessLayer(layers[details.name], context, Log())
    assert "a factor of" in legend(layers["Specific settlement, uncertainty"])[0][0]
    assert "2 – 5 mm" in dict(legend(layers["Specific settlement (mm), surface"]))

    bands, lines = layers["Specific settlement (mm)"], layers["Specific settlement (mm), contours"]
    view = qgis.QgsMapSettings()
    view.setLayers([lines, bands])
    view.setExtent(bands.extent())
    view.setOutputSize(QSize(700, 700))
    job = qgis.QgsMapRendererSequentialJob(view)
    job.start()
    job.waitForFinished()
    placed = job.takeLabelingResults()
    assert {label.labelText for label in placed.labelsWithinRect(bands.extent())} >= {"1", "2", "5", "10", "20"}
    spot = view.mapToPixel().transform(qgis.QgsPointXY(*SEVEN_POINTS[3].tolist()))
    assert job.renderedImage().pixelColor(int(spot.x()), int(spot.y())).name() == dict(legend(bands))["20 mm or more"]
