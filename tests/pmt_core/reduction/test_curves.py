"""Invented curves whose answers can be worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import curve_fit

from pressuremeter.pmt_core.invented.ground import TrueGround
from pressuremeter.pmt_core.model.enumerations import LimitMethod, Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.site import Picks
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import Severity
from pressuremeter.pmt_core.reduction.correcting.point import Point
from pressuremeter.pmt_core.reduction.interpreting.hyperbola import fit_double_hyperbolas
from pressuremeter.pmt_core.reduction.interpreting.scatter import pressure_scatter
from pressuremeter.pmt_core.reduction.setting import Setting

MODULUS = 2.66 * (535 + 137.5) * 500 / 75


def test_clean_curve(reduced, clean):
    result = reduced(clean).result
    assert (result.elastic_start, result.elastic_end, result.modulus) == approx((100, 600, MODULUS))
    assert result.net_limit_pressure == approx(result.limit_pressure - 45)
    assert result.source is Source.AUTOMATIC
    assert all(flag.severity is Severity.NOTE for flag in result.flags)


def test_limit_is_interpolated_where_the_cavity_doubles(reduced, clean):
    result = reduced([*clean, (1100, 930)]).result
    assert (result.limit_method, result.limit_pressure) == (LimitMethod.MEASURED, approx(1050))


def test_a_test_that_stops_early_gives_lower_bounds(reduced, clean):
    result = reduced(clean[:9]).result
    assert (result.limit_pressure, result.limit_is_lower_bound, result.creep_is_lower_bound) == (700, True, False)
    assert reduced(clean[:8]).result.creep_is_lower_bound


def test_rock_that_hardly_expands_is_not_extrapolated(reduced, clean):
    result = reduced([(10 * pressure, volume / 10) for pressure, volume in clean], picks=Picks(3, 8)).result
    assert (result.limit_pressure, result.limit_is_lower_bound, result.reciprocal_limit) == (10000, True, None)


def test_creep_lines_cross_at_the_creep_pressure(reduced, clean):
    at_30s = [volume - 2 - 0.05 * max(0, pressure - 640) for pressure, volume in clean]
    assert reduced(clean, columns={"volume_30s": at_30s}).result.creep_pressure == approx(640)
    assert Flag.YIELD_FOR_CREEP in reduced(clean).result.flags


def test_contact_is_where_the_first_line_meets_the_elastic_one(reduced, clean):
    contact = reduced([(0, 0), (15, 30), (30, 60), *clean[2:]]).contact
    volume = (100 * 100 / 15 - 100) / (100 / 15 - 0.5)
    assert (contact.volume, contact.pressure) == approx((volume, volume / 2))


@pytest.mark.parametrize("at", [6, 8, 10])
def test_a_loop_changes_nothing_on_first_loading(reduced, clean, at):
    pressure, volume = clean[at - 1]
    test = reduced([*clean[:at], (pressure / 2, volume - 10), (pressure, volume + 2), *clean[at:], (400, 535)])
    (loop,) = test.loops
    assert test.result.modulus == approx(MODULUS)
    assert test.result.limit_pressure == approx(reduced(clean).result.limit_pressure)
    assert loop.unload_modulus == approx(2.66 * (530 + volume) * pressure / 2 / 10)
    assert loop.reload_modulus == approx(2.66 * (531 + volume) * pressure / 2 / 12)


@pytest.mark.parametrize(
    ("soil", "bottom", "is_deep"),
    [("sand", 300, False), ("sand", 120, True), ("clay", 400, False), ("clay", 300, True)],
)
def test_loops_are_checked_against_fhwa_9_and_10(reduced, clean, soil, bottom, is_deep):
    # Here 2·S_u is about 240 kPa, and K_a·p3 about 160 kPa.
    test = reduced([*clean[:8], (bottom, 165), (600, 176), *clean[8:]], setting=Setting(90, 0, 45, Soil(soil)))
    assert (Flag.LOOP_TOO_DEEP in test.result.flags) is is_deep


@pytest.mark.parametrize("clock_step", [0, 70])
def test_timed_readings_are_gathered_into_holds(reduced, clean, clock_step):
    rows = [
        (p - (60 - t) / 10, v - 3 + 3 * t / 60, t + clock_step * index)
        for index, (p, v) in enumerate(clean)
        for t in (15, 30, 60)
    ]
    test = reduced([row[:2] for row in rows], columns={"time": [row[2] for row in rows]})
    assert test.result.modulus == approx(MODULUS)
    assert [point.creep for point in test.curve.points] == approx([1.5] * 12)


def test_a_pressure_held_twice_does_not_cut_the_elastic_range(reduced, clean):
    assert reduced([*clean[:6], (400, 148), *clean[6:]]).result.modulus == approx(MODULUS)


@pytest.mark.parametrize(
    ("before", "start"), [([math.nan] * 7, 0), ([30] * 7, 0), ([math.nan] * 6 + [0], 0), (range(30, 211, 30), 210)]
)
def test_a_long_hold_gives_the_creep_exponent(reduced, clean, before, start):
    times = (30, 60, 120, 240, 600)
    held = [(700, 100 + 120 * (time / 60) ** 0.04) for time in times]
    clock = [*before, *(start + time for time in times), *[math.nan] * 3]
    test = reduced([*clean[2:9], *held, *clean[9:]], columns={"time": clock})
    assert test.result.creep_exponent == approx(0.04)
    assert [(point.pressure, point.volume) for point in test.branches.loading] == list(clean[2:])


def test_a_dense_curve_with_a_short_elastic_range(reduced):
    # Gibson and Anderson's clay, with G = 3000, S_u = 40 and p0 = 200 kPa.
    strains = np.linspace(0, 0.45, 400)
    pressures = 200 + np.where(strains < 40 / 3000, 3000 * strains, 40 * (1 + np.log(np.maximum(strains, 1e-9) * 75)))
    test = reduced(list(zip(pressures, 535 / (1 - strains) - 535)))
    assert test.result.modulus == approx(7980, rel=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_a_dense_noisy_strain_curve_with_a_loop(reduced, seed):
    random, ground = np.random.RandomState(seed), TrueGround(20000, 1600, 90)
    pressure, volume = ground.curve(535)
    volumes = np.linspace(0, 600, 900)
    pressures = np.interp(volumes, volume, pressure)
    depth = np.concatenate([np.linspace(0, 400, 40), np.linspace(400, 0, 40)])
    pressures = np.insert(pressures, 400, pressures[400] - depth) + random.normal(0, 6, 980)
    volumes = np.insert(volumes, 400, volumes[400] - depth * 2.66 * (535 + volumes[400]) / 80000)
    strains = np.sqrt(1 + volumes / 535) - 1 + random.normal(0, 5e-5, 980)
    test = reduced(list(zip(pressures, volumes)), None, columns={"volume": None, "radial_strain": strains})
    assert test.result.modulus == approx(20000, rel=0.1)
    assert test.result.limit_pressure == approx(1690, rel=0.1)
    assert [loop.reload_modulus for loop in test.loops] == approx([80000], rel=0.1)


def test_double_hyperbola_agrees_with_scipy():
    def model(p, a1, a2, a3, a4, a5, a6):
        return a1 + a2 * p + a3 / (a5 - p) + a4 / (a6 - p)

    truth, pressures = (100, 0.05, 4000, 60000, -50, 1150), np.linspace(0, 1000, 12)
    volumes = model(pressures, *truth) + np.random.RandomState(1).normal(0, 0.5, 12)
    theirs, _ = curve_fit(model, pressures, volumes, truth)
    points = [Point(0, *point) for point in zip(pressures, volumes)]
    too_short, ours, _ = fit_double_hyperbolas([points[:6], points, points + points])
    assert too_short is None
    assert ours.a6 == approx(theirs[5], rel=1e-3)
    assert [ours.volume(p) for p in pressures] == approx(model(pressures, *theirs), abs=0.2)


def test_scatter_measures_noise_and_not_bends():
    volumes = np.linspace(1, 600, 3000)
    noise = np.random.RandomState(1).normal(0, 4, 3000)
    assert pressure_scatter([Point(0, 200 * math.log(v), v) for v in volumes]) == 0
    assert pressure_scatter([Point(0, 2 * v + e, v) for v, e in zip(volumes, noise)]) == approx(4, rel=0.15)


def test_picks_are_honoured(reduced, clean):
    picks = Picks(elastic_first=4, elastic_last=9, at_rest_pressure=80, creep_pressure=750)
    result = reduced(clean, picks=picks).result
    assert result.modulus == approx(2.66 * (535 + 162.5) * 500 / 95)
    assert (result.creep_pressure, result.net_creep_pressure, result.source) == (750, 670, Source.MANUAL)
    assert reduced(clean, picks=Picks(left_out=frozenset({8}))).result.elastic_end == 500
    assert reduced(clean, picks=Picks(volume_tolerance=11)).result.elastic_end == 700
    assert reduced(clean, picks=Picks(remark="fine", rejected=True)).result.source is Source.AUTOMATIC


def test_the_chosen_extrapolation_is_used(reduced, clean):
    slope, intercept = np.polyfit(np.log([175, 210, 270, 370, 540]), [600, 700, 800, 900, 1000], 1)
    result = reduced(clean, picks=Picks(limit_method=LimitMethod.LOG_VOLUME)).result
    assert result.limit_pressure == approx(slope * math.log(735) + intercept)
    assert reduced(clean, picks=Picks(limit_method=LimitMethod.LOWER_BOUND)).result.limit_is_lower_bound


def test_a_polynomial_is_refused_if_it_turns_down(reduced, clean):
    strains = np.sqrt(1 + np.array([175, 210, 270, 370, 540, 735]) / 535) - 1
    cubic = np.polyval(np.polyfit(strains[:-1], [600, 700, 800, 900, 1000], 3), strains[-1])
    picked = [
        reduced(clean, picks=Picks(limit_method=LimitMethod.POLYNOMIAL, polynomial_degree=n)).result for n in (2, 3)
    ]
    assert Flag.PICK_NOT_APPLIED in picked[0].flags
    assert picked[1].limit_pressure == approx(cubic)


@pytest.mark.parametrize(
    "picks", [Picks(elastic_first=8, elastic_last=4), Picks(elastic_first=40), Picks(creep_pressure=5000)]
)
def test_a_pick_that_no_longer_fits_is_flagged(reduced, clean, picks):
    result = reduced(clean, picks=picks).result
    assert Flag.PICK_NOT_APPLIED in result.flags
    assert result.modulus == approx(MODULUS)
