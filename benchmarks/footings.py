"""10,000 footings from a layer, through Processing, beside QGIS's field calculator writing the same layer."""

import os
import tempfile
import time
from pathlib import Path

import numpy as np
from _plugin import load

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsVectorLayer,
)

load()
from pressuremeter.pmt_core.invented.site import CRS, invented_site  # noqa: E402
from pressuremeter.pmt_core.reduction.in_use import reduce_site  # noqa: E402
from pressuremeter.pmt_core.store.sites import create_site  # noqa: E402
from pressuremeter.processing.provider import Provider  # noqa: E402

COUNT, BORINGS, TESTS = 10_000, 100, 20


def foundations(site):
    """No two are alike, so nothing is gained by remembering a result."""
    random = np.random.default_rng(1)
    positions = np.array([boring.position for boring in site.borings])
    layer = QgsVectorLayer(f"Point?crs={CRS}&field=b:double&field=d:double&field=v:double", "", "memory")
    features = [QgsFeature(layer.fields()) for _ in range(COUNT)]
    for feature in features:
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*random.uniform(positions.min(0), positions.max(0)))))
        feature.setAttributes(random.uniform((1, 1, 200), (3, 2.4, 900)).tolist())
    layer.dataProvider().addFeatures(features)
    return layer


def timed(name, parameters):
    began = time.process_time()
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(name)
    results, succeeded = algorithm.run(parameters, QgsProcessingContext(), QgsProcessingFeedback())
    assert succeeded, name
    return time.process_time() - began, results


def main(folder):
    site = reduce_site(invented_site(BORINGS, TESTS).site)
    create_site(folder / "site.gpkg", site)
    layer = foundations(site)
    formula = {"INPUT": layer, "FIELD_NAME": "q", "FORMULA": "v / b ^ 2", "OUTPUT": str(folder / "peer.gpkg")}
    peer, _ = timed("native:fieldcalculator", formula)
    inputs = {"WIDTH": "field:b", "DEPTH": "field:d", "LOAD": "field:v", "SETTLEMENT_LIMIT": 25, "FOUNDATIONS": layer}
    for method, title in enumerate(("NF P94-261", "Fascicule 62", "FHWA", "Ménard")):
        outputs = {"SITE": str(folder / "site.gpkg"), "OUTPUT": str(folder / f"{method}.gpkg")}
        own, results = timed("pmt:footing", {**inputs, **outputs, "METHOD": method})
        print(
            f"{title}: {results['COUNT']} footings in {own:.1f} s, {own / peer:.0f} times the field calculator's time"
        )


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    providers = Provider(), QgsNativeAlgorithms()
    for provider in providers:
        application.processingRegistry().addProvider(provider)
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
    application.exitQgis()
