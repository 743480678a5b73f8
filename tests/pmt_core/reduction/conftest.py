import pytest

from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.model.site import Picks, PressuremeterTest, Readings, Site
from pressuremeter.pmt_core.reduction.reduce import reduce_test
from pressuremeter.pmt_core.reduction.setting import Setting, setting_of

DRY_GROUND = Setting(total_stress=90.0, pore_pressure=0.0, at_rest_pressure=45.0)


@pytest.fixture(scope="session")
def clean():
    """An invented curve: seating to reading 3, straight to reading 8 at 15 cm³ per bar, then yielding."""
    pressures = (0, 50, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000)
    return tuple(zip(pressures, (0, 60, 100, 115, 130, 145, 160, 175, 210, 270, 370, 540)))


@pytest.fixture(scope="session")
def reduced():
    def reduce(points, cell_volume=535.0, probe=None, setting=DRY_GROUND, picks=Picks(), columns=None, **facts):
        pressures, volumes = zip(*points)
        readings = Readings.of(pressures, **{"volume": volumes, **(columns or {})})
        test = PressuremeterTest(5.0, readings, cell_volume=cell_volume, picks=picks, **facts)
        return reduce_test(test, probe, setting)

    return reduce


@pytest.fixture(scope="session")
def reduced_file():
    """Each test of a file with its reduction, by boring and depth."""

    def reduce(path):
        site = import_files([path], Site(), ImportOptions()).site
        return {
            (boring.name, test.depth): (test, reduce_test(test, site.probe_of(test), setting_of(site, boring, test)))
            for boring in site.borings
            for test in boring.tests
        }

    return reduce
