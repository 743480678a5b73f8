import itertools

import pytest

from pressuremeter.pmt_core.decisions.explored import ExploredGround
from pressuremeter.pmt_core.model import Boring, PressuremeterTest, Stratum
from pressuremeter.pmt_core.profile import GroundProfile
from pressuremeter.pmt_core.result import Result
from pressuremeter.pmt_core.soils import Soil
from pressuremeter.pmt_core.terms import Source


@pytest.fixture(scope="session")
def ground():
    """A profile from (base, soil, E_M, p_L*) layers, in m and kPa, each tested at least every metre."""

    def build(*layers, name="B", position=None, alpha=None, **result):
        strata, depths, results, top = [], [], [], 0.0
        for base, soil, modulus, limit in layers:
            strata.append(Stratum(top, base, soil and Soil(soil), alpha=alpha))
            count = int(base - top) + 1
            depths += [top + (index + 0.5) * (base - top) / count for index in range(count)]
            results += [Result(Source.REPORTED, modulus, net_limit_pressure=limit, **result)] * count
            top = base
        tests = tuple(map(PressuremeterTest, depths))
        return GroundProfile(Boring(name, position, strata=tuple(strata), tests=tests), results)

    return build


@pytest.fixture(scope="session")
def silt(ground):
    """Explored ground from (east, north, E_M in MPa) for each boring, in uniform silt with E_M/p_L* = 10."""

    def build(*borings, bandwidth=None, base=30, **result):
        profiles = [
            ground((base, "silt", e and 1000 * e, e and 100 * e), name=f"B{number}", position=(x, y), **result)
            for number, (x, y, e) in enumerate(borings, 1)
        ]
        return ExploredGround(profiles, "", bandwidth)

    return build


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
