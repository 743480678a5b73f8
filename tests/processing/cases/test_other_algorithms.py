"""An algorithm that is no design gets its cases from its parameters alone, even with a raster among its outputs."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterRasterDestination,
    QgsRasterLayer,
)
from shapely.geometry import box

from pressuremeter.pmt_core import quantities as q
from pressuremeter.pmt_core.store.sites import boring_names
from pressuremeter.processing.cases import library
from pressuremeter.processing.cases.algorithm import CaseAlgorithm
from pressuremeter.processing.framework import compat
from pressuremeter.processing.framework.design.inputs import Number, declare_inputs, source_of
from pressuremeter.processing.framework.inputs.feature_values import FeatureReader

PRESSURE = Number("PRESSURE", q.PRESSURE, "", 1.0)


class Invented(CaseAlgorithm):
    """Its raster holds the sum of the pressures, times the number of borings."""

    NAME = TITLE = "invented_loads"

    def declare(self):
        self.declare_site()
        self.add(QgsProcessingParameterFeatureSource("LOADS", "Loads"), "")
        declare_inputs(self, [PRESSURE])
        self.parameterDefinition("PRESSURE").setDynamicLayerParameterName("LOADS")
        self.declare_case()
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", "Loads"), "")
        self.add(QgsProcessingParameterRasterDestination("SURFACE", "Surface"), "")

    def execute(self, run):
        loads = run.source("LOADS")
        reader = FeatureReader([source_of(run, PRESSURE)], loads.fields(), self.expression_context(run))
        rows = [(one.geometry(), [one["name"], reader.read(one).values["PRESSURE"]]) for one in loads.getFeatures()]
        total = sum(values[1] for _, values in rows) * len(boring_names(Path(run.text("SITE"))))

        def write(path):
            raster = gdal.GetDriverByName("GTiff").Create(path, 2, 2, 1, gdal.GDT_Float32)
            raster.SetGeoTransform((0, 1, 0, 0, 0, -1))
            raster.GetRasterBand(1).Fill(total)

        outputs = {
            "OUTPUT": run.write("OUTPUT", [q.NAME, q.PRESSURE], rows, compat.MULTI_POLYGON, loads.sourceCrs()),
            "SURFACE": run.outputs.write_raster("SURFACE", write, 16),
        }
        for name, destination in outputs.items():
            run.on_load(destination, name.capitalize())
        return outputs


def value_in(path):
    return float(np.mean(gdal.Open(str(path)).ReadAsArray()))


@pytest.mark.parametrize("is_shown", [False, True])
def test_polygons_with_fields_and_a_raster(run, site, layer, project, change_borings, tmp_path, is_shown):
    loads = layer("Polygon", *((box(0, 0, 9, side), {"name": f"L{side}", "p": 10.0 * side}) for side in (1, 2)))
    context = QgsProcessingContext()
    context.setProject(project if is_shown else None)
    given = {"SITE": str(site), "LOADS": str(loads), "PRESSURE": "field:p", "SURFACE": str(tmp_path / "mine.tif")}
    library.save_case("invented_loads", {**given, "CASE": "Fill"}, context, QgsProcessingFeedback())
    change_borings(site, lambda all: all[1:])
    assert run("runcases", SITE=site)["COUNT"] == 1
    files = library.case_files(site, "Fill")
    assert (value_in(tmp_path / "mine.tif"), value_in(files["SURFACE"])) == (30 * 9, 30 * 8)
    shown = [node.layer() for node in project.layerTreeRoot().findLayers()]
    assert [(one.name(), isinstance(one, QgsRasterLayer)) for one in shown] == [
        ("Fill", False),
        ("Fill · Surface", True),
    ] * is_shown
    assert library.delete_case(site, "Fill", project) == [] and not project.count()
