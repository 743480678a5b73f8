from dataclasses import replace

import pytest
from osgeo import gdal
from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from pressuremeter.pmt_core.store.sites import update_site


@pytest.fixture
def site(small_site, project):
    return small_site


@pytest.fixture
def by_hand():
    """Changes a GeoPackage as another program would."""

    def execute(path, statement):
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE)
        gdal.ErrorReset()
        dataset.ExecuteSQL(statement)
        assert not gdal.GetLastErrorMsg()

    return execute


@pytest.fixture
def change_borings():
    def change(site, edit):
        update_site(site, lambda whole: replace(whole, borings=tuple(edit(list(whole.borings)))))

    return change


@pytest.fixture
def in_dialog(provider, project):
    """Runs an algorithm as its dialog does, with temporary outputs that are then loaded."""
    from qgis.core import QgsProcessingOutputLayerDefinition, QgsVectorLayer

    def run(name, OUTPUT="TEMPORARY_OUTPUT", **given):
        algorithm, context, feedback = provider.algorithm(name), QgsProcessingContext(), QgsProcessingFeedback()
        context.setProject(project)
        outputs = {"OUTPUT": QgsProcessingOutputLayerDefinition(str(OUTPUT), project), "NOTE": "TEMPORARY_OUTPUT"}
        results, is_done = algorithm.run({**given, **outputs}, context, feedback)
        assert is_done, feedback.textLog()
        # QGIS's own loader needs its window.
        for source, details in context.layersToLoadOnCompletion().items():
            layer = project.addMapLayer(QgsVectorLayer(source, details.name))
            details.postProcessor().postProcessLayer(layer, context, feedback)
        return results

    return run
