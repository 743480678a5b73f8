import gc
import importlib.util
import itertools
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parent.parent
# The scripts that tests start use this Python, and PROJ fetches no grids.
os.environ.update(PMT_LANGUAGE="en", PMT_VENV=sys.prefix, PROJ_NETWORK="OFF")
IMPORTS_QGIS = re.compile(r"^(from|import) (qgis|pressuremeter\.(processing|ui))\b", re.MULTILINE)

# The plugin is imported as `pressuremeter`, whatever the checkout is called.
_spec = importlib.util.spec_from_file_location("pressuremeter", ROOT / "__init__.py")
sys.modules["pressuremeter"] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(sys.modules["pressuremeter"])

# Shared helpers are imported by name: `layered_ground`, `published_case`, `footings.published`.
sys.path.append(str(ROOT / "tests"))

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--core", action="store_true", help="Run only the tests that need no QGIS.")


def pytest_ignore_collect(collection_path, config):
    source = collection_path / "conftest.py" if collection_path.is_dir() else collection_path
    if config.getoption("--core") and source.suffix == ".py" and source.exists():
        return bool(IMPORTS_QGIS.search(source.read_text(encoding="utf-8"))) or None
    return None


def pytest_collection_modifyitems(config, items):
    if config.getoption("--core"):
        left_out = {one for one in items if "qgis_app" in one.fixturenames or one.get_closest_marker("starts_qgis")}
        config.hook.pytest_deselected(items=list(left_out))
        items[:] = [one for one in items if one not in left_out]


@pytest.fixture(scope="session")
def checkout():
    return ROOT


@pytest.fixture(scope="session")
def outside_data():
    """Other people's data, which the project may read but not ship."""
    folder = ROOT.parent / "shared"
    if not (folder / "field-data").is_dir():
        pytest.skip("The outside data is not beside the checkout.")
    return folder


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    from pressuremeter.processing.provider import Provider

    registered = Provider()
    registered.register()
    return registered


@pytest.fixture(scope="session")
def run(provider):
    """Runs an algorithm as QGIS does. Its log is in the results, under "log"."""
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProject

    class Log(QgsProcessingFeedback):
        def __init__(self):
            super().__init__()
            self.lines = []

        def pushInfo(self, text):
            self.lines.append(text)

        pushWarning = pushInfo

    def run_algorithm(name, feedback=None, **parameters):
        context, log = QgsProcessingContext(), Log()
        context.setProject(QgsProject.instance())
        parameters = {key: _as_text(value) for key, value in parameters.items()}
        algorithm = provider.algorithm(name).create()
        algorithm.prepareAlgorithm(parameters, context, log)
        results = algorithm.processAlgorithm(parameters, context, feedback or log)
        algorithm.postProcessAlgorithm(context, log)
        return {**results, "log": "\n".join(log.lines)}

    return run_algorithm


def _as_text(value):
    if isinstance(value, list):
        return [_as_text(one) for one in value]
    return str(value) if isinstance(value, Path) else value


@pytest.fixture(scope="session")
def rows_of(qgis_app):
    from qgis.core import QgsVectorLayer

    from pressuremeter.processing.framework.compat import python_value

    def read(source):
        layer = QgsVectorLayer(str(source), "", "ogr")
        assert layer.isValid()
        return [dict(zip(layer.fields().names(), map(python_value, row.attributes()))) for row in layer.getFeatures()]

    return read


@pytest.fixture
def project(qgis_app):
    from qgis.core import QgsProject

    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture(scope="session")
def small_files(tmp_path_factory):
    """The field files of nine invented borings with five tests each."""
    from pressuremeter.pmt_core.invented.field_files import write_field_files
    from pressuremeter.pmt_core.invented.site import invented_site

    folder = tmp_path_factory.mktemp("field files")
    write_field_files(invented_site(borings=9, tests=5).site, folder)
    return folder


@pytest.fixture
def small_site(run, small_files, tmp_path):
    return Path(run("import", INPUTS=[small_files], SITE=tmp_path / "site.gpkg")["SITE"])


@pytest.fixture
def version_1(tmp_path):
    """A copy of the site that format version 1 stored."""
    return shutil.copyfile(ROOT / "tests/data/site-v1.gpkg", tmp_path / "site-v1.gpkg")


@pytest.fixture(scope="session")
def ground():
    from layered_ground import layered_ground

    return layered_ground


@pytest.fixture(scope="session")
def invented():
    """Positions (m) and settlements (mm) of borings over an invented soft channel."""

    def borings(count=24, seed=0):
        rng = np.random.default_rng(seed)
        points = rng.uniform(0, [260, 170], (count, 2))
        offset = points[:, 1] - 40 - 0.35 * points[:, 0]
        return points, np.exp(1 + 2.3 * np.exp(-((offset / 40) ** 2)) + rng.normal(0, 0.15, count))

    return borings


@pytest.fixture
def site_of(qgis_app, tmp_path):
    """Stores profiles as a site in EPSG:2154, with their results as reported values."""
    from qgis.core import QgsCoordinateReferenceSystem

    from pressuremeter.pmt_core.model.site import Site
    from pressuremeter.pmt_core.store.sites import create_site

    numbers = itertools.count()

    def store(*profiles):
        borings = tuple(
            replace(one.boring, tests=tuple(replace(t, reported=r) for t, r in zip(one.boring.tests, one.results)))
            for one in profiles
        )
        path, system = tmp_path / f"site {next(numbers)}.gpkg", QgsCoordinateReferenceSystem("EPSG:2154").toWkt()
        create_site(path, Site(borings, crs_wkt=system, assumptions=profiles[0].assumptions))
        return path

    return store


@pytest.fixture
def layer(qgis_app, tmp_path):
    """A GeoPackage from (shape in EPSG:2154, attributes) pairs, converted to `crs`."""
    from qgis import core

    numbers = itertools.count()

    def write(kind, *features, crs="EPSG:2154"):
        types = {name: type(value) for _, values in features for name, value in values.items() if value is not None}
        fields = "".join(f"&field={name}:{'string' if one is str else 'double'}" for name, one in types.items())
        made = core.QgsVectorLayer(f"{kind}?crs=EPSG:2154{fields}", "", "memory")
        for shape, values in features:
            feature = core.QgsFeature(made.fields())
            feature.setGeometry(core.QgsGeometry.fromWkt(shape.wkt) if shape else core.QgsGeometry())
            feature.setAttributes([values.get(name) for name in types])
            made.dataProvider().addFeatures([feature])
        options, context = core.QgsVectorFileWriter.SaveVectorOptions(), core.QgsCoordinateTransformContext()
        options.ct = core.QgsCoordinateTransform(made.crs(), core.QgsCoordinateReferenceSystem(crs), context)
        path = tmp_path / f"layer {next(numbers)}.gpkg"
        core.QgsVectorFileWriter.writeAsVectorFormatV3(made, str(path), context, options)
        return path

    return write


@pytest.fixture(scope="module", autouse=True)
def _collected():
    """A caught exception keeps layers in a cycle, and QGIS 3.40 crashes if they outlive it."""
    yield
    gc.collect()


@pytest.fixture(scope="session")
def build(checkout):
    def build_zip(*arguments):
        command = [sys.executable, checkout / "scripts/build_zip.py", *arguments]
        return subprocess.run(command, capture_output=True, text=True)

    return build_zip
