import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from pytest import approx

from pressuremeter.pmt_core.figures.curve import draw_curve
from pressuremeter.pmt_core.formats import ImportOptions, import_rows
from pressuremeter.pmt_core.invented.curves import invented_tests
from pressuremeter.pmt_core.model.enumerations import LimitMethod
from pressuremeter.pmt_core.model.flags import LIMIT, MODULUS, Flag
from pressuremeter.pmt_core.model.site import Calibration, Picks, Probe, Site
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import Severity
from pressuremeter.pmt_core.quantities import UnitSystem
from pressuremeter.pmt_core.reduction.derived import derive
from pressuremeter.pmt_core.reduction.in_use import results_of
from pressuremeter.pmt_core.reduction.reduce import reduce_test
from pressuremeter.pmt_core.reduction.setting import Setting

FINITE = st.floats(allow_nan=False, allow_infinity=False)
NUMBERS = st.one_of(st.integers(0, 12).map(lambda n: 50.0 * n), st.floats(-100, 3000), FINITE)
SCATTERED = st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=14)
STEPS = st.tuples(st.sampled_from([-200, -1, 0, 1e-7, 1, 50, 100]), st.sampled_from([-20, 0, 1e-7, 0.5, 10, 12, 150]))
WANDERING = st.lists(STEPS, min_size=3, max_size=80).map(lambda steps: np.cumsum(steps, axis=0).tolist())
CALIBRATIONS = st.none() | (SCATTERED | WANDERING).map(lambda points: Calibration(*map(tuple, zip(*points))))
PICKS = st.just(Picks()) | st.builds(
    Picks,
    elastic_first=st.none() | st.integers(0, 12),
    elastic_last=st.none() | st.integers(0, 20),
    creep_pressure=st.none() | st.floats(1, 900),
    limit_method=st.none() | st.sampled_from(LimitMethod),
    left_out=st.frozensets(st.integers(1, 12)),
)


@settings(max_examples=500)
@given(
    points=SCATTERED | WANDERING,
    cell_volume=st.just(535.0) | NUMBERS,
    probe=st.none() | st.builds(Probe, st.just("P"), membrane=CALIBRATIONS, system=CALIBRATIONS),
    picks=PICKS,
    soil=st.none() | st.sampled_from(Soil),
    extra=st.sampled_from([None, "time", "volume_30s", "radial_strain"]),
    values=st.lists(NUMBERS, min_size=1, max_size=4),
)
def test_no_finite_table_raises(reduced, points, cell_volume, probe, picks, soil, extra, values):
    columns = {extra: np.resize(values, len(points))} if extra else {}
    if extra == "radial_strain":
        columns = {"volume": None, extra: [volume / 2000 for _, volume in points]}
    setting = Setting(90, 10, 50, soil)
    result = reduced(points, cell_volume, probe, setting, picks, columns).result
    numbers = [value for one in (result, derive(result, setting)) for value in vars(one).values()]
    assert all(math.isfinite(value) for value in numbers if isinstance(value, float))
    assert result.flags[0].severity is Severity.FAULT if result.modulus is None else result.modulus > 0


@settings(max_examples=25)
@given(points=WANDERING, picks=PICKS)
def test_any_reduction_can_be_drawn(reduced, points, picks):
    canvas = FigureCanvasAgg(Figure((4, 3), dpi=40))
    reduction = reduced(points, picks=picks, columns={"volume_30s": [volume - 1 for _, volume in points]})
    assert (draw_curve(canvas.figure, reduction, UnitSystem.US) is None) is (reduction.curve is None)
    canvas.draw()


@given(
    seed=st.integers(0, 1000),
    rig=st.integers(0, 3),
    pressure=st.sampled_from([("MPa", 1000), ("bar", 100), ("psi", 6.894757), ("tsf", 95.76), ("Pa", 0.001)]),
    volume=st.sampled_from([("cm3", 1), ("in3", 16.387064), ("m3", 1e6)]),
    length=st.sampled_from([("m", 1), ("ft", 0.3048)]),
)
def test_results_do_not_depend_on_the_units(seed, rig, pressure, volume, length):
    invented = list(invented_tests(4, seed))[rig]
    test = invented.test

    def result(pressure, volume, length):
        headings = ["boring", "probe", f"depth ({length[0]})", f"pressure ({pressure[0]})"]
        headings += [f"v30 ({volume[0]})", f"v60 ({volume[0]})"]
        columns = (
            test.readings.pressure / pressure[1],
            test.readings.volume_30s / volume[1],
            test.readings.volume / volume[1],
        )
        rows = [
            ["B", test.probe, test.depth / length[1], *(None if math.isnan(x) else float(x) for x in row)]
            for row in zip(*columns)
        ]
        site = Site(probes={test.probe: invented.rig.probe()})
        site = import_rows("rows", headings, rows, site, ImportOptions(decimal_mark=".")).site
        return results_of(site, site.borings[0])[0]

    plain, converted = result(("kPa", 1), ("cm3", 1), ("m", 1)), result(pressure, volume, length)
    assert converted.flags == plain.flags
    for name in ("modulus", "limit_pressure", "creep_pressure", "net_limit_pressure"):
        assert getattr(converted, name) == approx(getattr(plain, name), rel=1e-6)


@pytest.mark.parametrize(
    ("value", "truth", "doubt"), [("modulus", "modulus", MODULUS), ("limit_pressure",) * 2 + (LIMIT,)]
)
def test_a_thousand_invented_curves(value, truth, doubt):
    errors, unflagged = [], []
    for one in invented_tests(1000, seed=2026):
        result = reduce_test(one.test, one.rig.probe(), Setting(0, 0, one.ground.at_rest_pressure, one.soil)).result
        errors.append(abs(getattr(result, value) / getattr(one.ground, truth) - 1))
        # Every pushed test carries NOT_PREBORED, which says nothing of its curve.
        if not any(doubt in flag.doubts and flag is not Flag.NOT_PREBORED for flag in result.flags):
            unflagged.append(errors[-1])
    assert np.mean(np.array(errors) <= 0.1) >= 0.95
    assert max(unflagged) < 0.25
    assert len(unflagged) > 700
