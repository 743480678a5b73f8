"""A test's curve, zeroed for design."""

import math

import numpy as np
import pytest

from pressuremeter.pmt_core.model.site import Boring, Picks, PressuremeterTest, Probe, Readings, Site
from pressuremeter.pmt_core.reduction.expansion import expansion_curves
from pressuremeter.pmt_core.reduction.in_use import results_of
from pressuremeter.pmt_core.store.sites import read_site

SEATING = [(10, 20), (30, 70)]
STRAIGHT = [(100 * step, 90 + 10 * step) for step in range(1, 7)]
LOOP = [(450, 147), (300, 144), (450, 147), (600, 150)]
YIELDING = [(700, 170), (800, 210), (900, 290), (1000, 450)]


def curves_of(site):
    return [expansion_curves(site, boring, results_of(site, boring)) for boring in site.borings]


def curve_of(points, probe=None, **picks):
    pressure, volume = zip(*points) if points else ((), ())
    test = PressuremeterTest(
        5, Readings.of(pressure, volume=volume), probe=probe and probe.name, cell_volume=500, picks=Picks(**picks)
    )
    return curves_of(Site((Boring("B", tests=(test,)),), {probe.name: probe} if probe else {}))[0][0]


def test_first_loading_starts_where_its_line_meets_the_pressure_at_rest():
    curve = curve_of(SEATING + STRAIGHT + YIELDING)
    # p0 = 0.5 × 18 × 5 = 45 kPa, which the line V = 90 + p/10 meets at 94.5 cm³.
    kept = np.array([(45, 94.5), *STRAIGHT, *YIELDING])
    assert curve.loading.pressure == pytest.approx(kept[:, 0] - 45)
    assert curve.loading.volume_strain == pytest.approx((kept[:, 1] - 94.5) / 594.5)
    assert curve.loading.radial_strain[-1] == pytest.approx(math.sqrt(950 / 594.5) - 1)
    assert curve.loading.stiffness == pytest.approx(5945)
    assert curve.reloading is None and curve.probe_radius is None


def test_readings_below_or_just_above_a_picked_pressure_at_rest_are_dropped():
    curve = curve_of(SEATING + STRAIGHT + YIELDING, at_rest_pressure=199)
    assert curve.loading.pressure[:3] == pytest.approx([0, 101, 201])


def test_the_reloading_is_carried_back_to_the_pressure_at_rest():
    curve = curve_of(SEATING + STRAIGHT + LOOP + YIELDING)
    # The loop's line V = 138 + p/50 meets 45 kPa at 138.9 cm³.
    kept = np.array([(45, 138.9), *LOOP[1:], *YIELDING])
    assert curve.reloading.pressure == pytest.approx(kept[:, 0] - 45)
    assert curve.reloading.volume_strain == pytest.approx((kept[:, 1] - 138.9) / 638.9)
    assert curve.loading.pressure[1:] + 45 == pytest.approx([p for p, _ in STRAIGHT + YIELDING])


def test_the_elastic_range_has_its_radii():
    curve = curve_of(SEATING + STRAIGHT + YIELDING, Probe("P", cell_length=0.21))
    assert curve.probe_radius == pytest.approx(math.sqrt(500 / (math.pi * 21)) / 100)
    elastic = curve.elastic
    assert (elastic.rise, elastic.start_radius**2, elastic.end_radius**2) == pytest.approx((500, 1.2, 1.3))


def test_there_is_none_without_readings_that_count():
    assert curve_of([]) is None and curve_of(SEATING) is None
    assert curve_of(SEATING + STRAIGHT + YIELDING, rejected=True) is None


def test_the_texam_branches_have_the_operators_moduli(run, outside_data, tmp_path):
    run("import", INPUTS=[outside_data / "field-data" / "curves" / "texam.csv"], SITE=tmp_path / "site.gpkg")
    ((curve,),) = curves_of(read_site(tmp_path / "site.gpkg"))
    # A modulus is on the volume midway along its range, a few percent more than that at the branch's start.
    assert 2.66 * curve.loading.stiffness == pytest.approx(62_800, rel=0.06)
    assert 2.66 * curve.reloading.stiffness == pytest.approx(261_000, rel=0.1)
    for branch in (curve.loading, curve.reloading):
        assert (np.diff(branch.volume_strain) > 0).all() and (np.diff(branch.pressure) > 0).all()
