import math
from dataclasses import replace

import pytest
from pytest import approx

from pressuremeter.pmt_core.model.enumerations import ReadingState
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.site import Calibration, Picks, Probe
from pressuremeter.pmt_core.reduction.correcting.calibration import calibrate
from pressuremeter.pmt_core.reduction.setting import Setting

PRESSURES = (0, 250, 500, 1000, 1500, 2000, 2500, 3000)
PROBE = Probe(
    "P",
    membrane=Calibration((0, 40, 80), (0, 400, 800)),
    system=Calibration(PRESSURES, (0, 90, *(100 + 0.004 * pressure for pressure in PRESSURES[2:]))),
)


def test_both_corrections_and_the_column_of_water(reduced, clean):
    point = reduced(clean, probe=PROBE, gauge_height=1.0).curve.points[7]
    assert point.pressure == approx(600 + 9.81 * 6 - 17.5)
    assert point.volume == approx(175 - 0.004 * 600)


def test_initial_readings_are_taken_off(reduced, clean):
    offset = [(pressure + 20, volume + 100) for pressure, volume in clean]
    test = reduced(offset, probe=PROBE, picks=Picks(initial_pressure=20, initial_volume=100))
    assert test.curve.points == reduced(clean, probe=PROBE).curve.points


def test_cell_volume_from_the_tube(reduced, clean):
    probe = replace(PROBE, tube_diameter=0.06, cell_length=0.21)
    assert reduced(clean, None, probe).curve.cell_volume == approx(math.pi * 3**2 * 21 - 100)
    assert Flag.PROBE_VOLUMES_DISAGREE in reduced(clean, 790, probe).result.flags


def test_holds_that_are_still_seating_stay_off_the_tube_line():
    volumes = (0, 50, 80, 98, 106, 108, 110, 112)
    tube = calibrate(replace(PROBE, system=Calibration(PRESSURES, volumes))).tube
    assert tube.line == approx((100, 0.004))


def test_the_loop_of_the_calibration_corrects_the_loops_of_the_test(reduced, clean):
    pressures = (500, 1000, 2000, 3000, 1500, 3000, 4000)
    probe = replace(PROBE, system=Calibration(pressures, (102, 104, 108, 112, 109, 112, 116)), membrane=None)
    (loop,) = reduced([*clean[:8], (300, 172), (600, 175), *clean[8:]], probe=probe).loops
    assert loop.unload_modulus == approx(2.66 * (535 + 171.7) * 300 / (3 - 0.002 * 300), rel=1e-3)


@pytest.mark.parametrize(("name", "volume"), [("BX 2", 535), ("sonde NX", 790), ("TEXAM NX", None), ("Max", None)])
def test_nominal_volume_needs_a_size_in_the_name(reduced, clean, name, volume):
    test = reduced(clean, None, Probe(name))
    assert (test.curve and test.curve.cell_volume) == volume
    assert (Flag.NOMINAL_PROBE_VOLUME if volume else Flag.NO_PROBE_VOLUME) in test.result.flags


@pytest.mark.parametrize(
    ("facts", "flag"),
    [
        ({}, Flag.TAKEN_AS_CORRECTED),
        ({"reading_state": ReadingState.RAW}, Flag.CALIBRATIONS_MISSING),
        ({"setting": Setting(90, 0, 45, site_has_calibrations=True)}, Flag.PROBE_NOT_CALIBRATED),
        ({"probe": replace(PROBE, system=None)}, Flag.NO_SYSTEM_CALIBRATION),
        ({"probe": replace(PROBE, membrane=None)}, Flag.NO_MEMBRANE_CALIBRATION),
        ({"probe": replace(PROBE, membrane=Calibration((20, 40), (200, 400)))}, Flag.MEMBRANE_EXTENDED),
        ({"probe": replace(PROBE, system=Calibration((500, 1500), (100, 107)))}, Flag.COMPRESSIBLE_SYSTEM),
        (
            {"probe": replace(PROBE, membrane=Calibration((20, 350, 45, 80), (100, 200, 300, 800)))},
            Flag.ERRATIC_MEMBRANE,
        ),
        (
            {"probe": replace(PROBE, membrane=Calibration((20, 45, 60, 800), (100, 300, 500, 800)))},
            Flag.ERRATIC_MEMBRANE,
        ),
        ({"probe": replace(PROBE, membrane=Calibration((0.4, 0.8), (400, 800)))}, Flag.ERRATIC_MEMBRANE),
        ({"probe": replace(PROBE, system=Calibration((500, 1500, 25000), (102, 106, 110)))}, Flag.ERRATIC_SYSTEM),
        ({"probe": replace(PROBE, system=Calibration((500, 600), (102, 102)))}, Flag.ERRATIC_SYSTEM),
        ({"probe": PROBE}, Flag.NO_GAUGE_HEIGHT),
    ],
)
def test_what_the_corrections_lack_is_flagged(reduced, clean, facts, flag):
    assert flag in reduced(clean, **facts).result.flags
    assert flag not in reduced(clean, probe=PROBE, gauge_height=1.0).result.flags


def test_corrected_readings_are_not_corrected_again(reduced, clean):
    points = reduced(clean, probe=PROBE, reading_state=ReadingState.CORRECTED).curve.points
    assert [(point.pressure, point.volume) for point in points] == list(clean)
