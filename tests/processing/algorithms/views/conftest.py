import itertools

import pytest

EAST, NORTH = 650_000, 6_860_000


@pytest.fixture
def site_of(run, tmp_path):
    """A site of invented borings: a name, metres east and north, a ground level, and (depth, E_M, p_L*) in MPa."""
    numbers = itertools.count()

    def site(*borings, strata=(), system="EPSG:2154", origin=(EAST, NORTH)):
        folder = tmp_path / f"files {next(numbers)}"
        folder.mkdir()
        tables = {
            "borings": [
                "boring,x,y,ground_level (m)",
                *(
                    (name, *(("", "") if x is None else (origin[0] + x, origin[1] + y)), level)
                    for name, x, y, level, _ in borings
                ),
            ],
            "results": [
                "boring,depth (m),EM (MPa),pl* (MPa)",
                *((name, *test) for name, *_, tests in borings for test in tests),
            ],
            "strata": ["boring,top (m),base (m),soil", *strata],
        }
        for name, (heading, *rows) in tables.items():
            lines = [",".join("" if cell is None else str(cell) for cell in row) for row in rows]
            if lines:
                (folder / f"{name}.csv").write_text("\n".join([heading, *lines, ""]), encoding="utf-8")
        return run("import", INPUTS=[folder], CRS=system, SITE=folder.with_suffix(".gpkg"))["SITE"]

    return site


@pytest.fixture(scope="session")
def layer_of(qgis_app):
    from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer

    def layer(definition, *features):
        made = QgsVectorLayer(definition, "layer", "memory")
        for shape, *attributes in features:
            feature = QgsFeature(made.fields())
            feature.setGeometry(QgsGeometry.fromWkt(shape))
            feature.setAttributes(attributes)
            assert made.dataProvider().addFeature(feature)
        return made

    return layer


@pytest.fixture(scope="session")
def points_of(layer_of):
    """Borings B1, B2… from metres east, metres north and a value."""

    def points(rows, field="ws_mm"):
        features = [(f"Point({EAST + x} {NORTH + y})", f"B{n}", value) for n, (x, y, value) in enumerate(rows, 1)]
        return layer_of(f"Point?crs=EPSG:2154&field=boring:string&field={field}:double", *features)

    return points


@pytest.fixture
def load(provider, project, tmp_path):
    """Runs an algorithm, and loads one output into the project with its name, its style and its recipe."""
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsVectorLayer

    numbers = itertools.count()

    def run_and_load(name, output="OUTPUT", **parameters):
        context, path = QgsProcessingContext(), str(tmp_path / f"loaded{next(numbers)}.gpkg")
        context.setProject(project)
        outcome = type(provider.algorithm(name)).as_step({**parameters, output: path}, context, QgsProcessingFeedback())
        layer = QgsVectorLayer(path, outcome.presentations[output].title, "ogr")
        outcome.present(output, layer, project)
        project.addMapLayer(layer)
        return layer

    return run_and_load


@pytest.fixture(scope="session")
def labels_of(qgis_app):
    from qgis.core import QgsExpression, QgsExpressionContext

    def labels(layer):
        expression, context, texts = QgsExpression(layer.labeling().settings().fieldName), QgsExpressionContext(), []
        for feature in layer.getFeatures():
            context.setFeature(feature)
            texts.append(expression.evaluate(context))
            assert not expression.hasEvalError(), expression.evalErrorString()
        return texts

    return labels


@pytest.fixture(scope="session")
def legend_of():
    return lambda layer: [item.label() for item in layer.renderer().legendSymbolItems()]


@pytest.fixture
def refresh(project):
    from pathlib import Path

    from qgis.core import QgsProcessingContext, QgsProcessingFeedback

    from pressuremeter.processing.project.refresh import Refresh

    def refresh_maps(site):
        context = QgsProcessingContext()
        context.setProject(project)
        plan = Refresh.plan(project, Path(site))
        assert not plan.left
        return plan.apply(project, plan.compute(context, QgsProcessingFeedback()))

    return refresh_maps
