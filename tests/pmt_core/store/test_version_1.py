"""An invented site with something in every table, as format version 1 stored it. The file never changes."""

from osgeo import ogr
from pytest import approx

from pressuremeter.pmt_core.model.enumerations import Instrument, LimitMethod, ReadingState, Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Assumptions, Calibration, Picks, Probe, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.reduction.in_use import reduce_site, results_of
from pressuremeter.pmt_core.store import schema
from pressuremeter.pmt_core.store.sites import read_site, update_site


def test_a_version_1_site_opens_whole_and_can_be_written(version_1):
    update_site(version_1, reduce_site)
    site = read_site(version_1)
    placed, unplaced = site.borings
    picked, reported = placed.tests
    membrane, system = Calibration((0, 40, 80), (0, 400, 800)), Calibration((500, 1500, 2500), (52, 56, 60))
    assert site.probes == {"BX 1": Probe("BX 1", 535, approx(0.06), approx(0.21), membrane, system)}
    assert site.assumptions == Assumptions(0.6, 19) and "Lambert-93" in site.crs_wkt
    assert (placed.name, placed.position, placed.position_is_from_logger) == ("SP1", (602000, 6748000), True)
    assert (placed.ground_level, placed.water_depth, unplaced.name, unplaced.position) == (101.5, 2.5, "Forage é", None)
    assert placed.strata == (Stratum(0, 3, Soil.CLAY, True, 17, "Soft grey clay", 0.8), Stratum(3, 9, Soil.SAND))

    assert (picked.depth, picked.probe, picked.cell_volume, picked.gauge_height) == (2, "BX 1", 540, 1.2)
    assert (picked.reading_state, picked.instrument, picked.origin) == (
        ReadingState.RAW,
        Instrument.PREBORED,
        "log.csv",
    )
    assert picked.picks == Picks(
        elastic_first=4,
        elastic_last=8,
        at_rest_pressure=30,
        creep_pressure=550,
        limit_method=LimitMethod.POLYNOMIAL,
        polynomial_degree=3,
        volume_tolerance=2.5,
        left_out=frozenset({2}),
        prefer_reduced=True,
        accepted=frozenset({Flag.NOISY}),
        accepted_values="1 2 3",
        remark="Invented; l'argile",
        initial_pressure=5,
        initial_volume=2,
    )
    assert list(picked.readings.volume) == [0, 60, 100, 115, 130, 145, 160, 175, 210, 270, 370, 540]
    assert list(picked.readings.volume - picked.readings.volume_30s) == [2] * 12
    assert picked.reported == Result(Source.REPORTED, 11000)
    assert reported.reported == Result(Source.REPORTED, 20000, net_limit_pressure=4800, limit_is_lower_bound=True)
    strains = unplaced.tests[0].readings
    assert [*strains.radial_strain, *strains.time, *strains.ignored] == approx(
        [0.01, 0.02, 0.03, 0.9, 30, 60, 90, 120, 0, 0, 0, 1]
    )

    manual, rejected = results_of(site, placed)
    assert manual.modulus == approx(2.66 * (540 + (112.22 + 170.62) / 2) * 394 / 58.4) and rejected.is_rejected


def test_the_first_columns_of_the_results_are_those_of_version_1_in_their_order(version_1):
    """Stored checksums follow this order. A new value of `Result` must say `since` which version it is stored."""
    dataset = ogr.Open(str(version_1))
    released = [field.name for field in dataset.GetLayerByName("results").schema]
    assert [column.name for column in schema.RESULTS.first_columns] == released
