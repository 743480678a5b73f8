"""Tests find their calibrations, and what a workbook says twice is checked."""

import pytest

from pressuremeter.pmt_core.model.enumerations import ReadingState

HEADINGS = ["Pressure (bar)", "Volume (cm3)"]
CURVE = [[1, 60], [2, 100], [3, 120], [4, 140], [5, 160], [6, 220], [7, 400]]
MEMBRANE = [[0.2, 50], [0.5, 200], [0.8, 400], [1.0, 550], [1.2, 700]]
SYSTEM = [[5, 101], [10, 102], [20, 104], [30, 106], [40, 108]]


def sheet(depth, *labels, headings=HEADINGS, curve=None):
    curve = curve or [[pressure, volume + depth] for pressure, volume in CURVE]
    return [["Borehole", "K3"], ["Depth (m)", depth], ["Probe volume (cm3)", 535], *labels, [], headings, *curve]


def calibration(curve, *labels):
    return [*labels, [], HEADINGS, *curve]


def probes(imported):
    return [imported.site.probe_of(test) for test in imported.site.borings[0].tests]


@pytest.mark.parametrize(
    "names", [("Membrane cal", "Volume loss cal"), ("Étalonnage air", "Calibrage tube"), ("C1", "C2")]
)
def test_calibrations_that_cite_both_kinds_are_known_by_name_or_content(files, names):
    citing = [["Pressure loss calibration", "C1"], ["Volume loss calibration", "C2"]]
    sheets = {"Test": sheet(2), names[0]: calibration(MEMBRANE, *citing), names[1]: calibration(SYSTEM, *citing)}
    (probe,) = probes(files.load(files.xlsx(sheets)))
    assert (probe.membrane.volume[-1], probe.system.volume[-1]) == (700, 108)


def test_tests_find_their_calibrations_by_probe(files):
    stiffer = [[2 * pressure, volume] for pressure, volume in MEMBRANE]
    sheets = {
        "A": sheet(2, ["Probe", "P2"]),
        "B": sheet(4, ["Probe", "P1"]),
        "Membrane 1": calibration(MEMBRANE, ["Probe", "P1"]),
        "Membrane 2": calibration(stiffer, ["Probe", "P2"]),
    }
    assert [probe.membrane.pressure[-1] for probe in probes(files.load(files.xlsx(sheets)))] == [240, 120]


def test_a_reference_chooses_between_two_calibrations_of_one_probe(files):
    stiffer = [[2 * pressure, volume] for pressure, volume in MEMBRANE]
    sheets = {
        "A": sheet(2, ["Probe", "P1"], ["Membrane calibration ref.", "M2"]),
        "B": sheet(4, ["Probe", "P1"], ["Membrane calibration ref.", "M1"]),
        "Membrane M1": calibration(MEMBRANE, ["Probe", "P1"], ["Calibration ref.", "M1"]),
        "Membrane M2": calibration(stiffer, ["Probe", "P1"], ["Calibration ref.", "M2"]),
    }
    assert [probe.membrane.pressure[-1] for probe in probes(files.load(files.xlsx(sheets)))] == [240, 120]


def test_readings_are_not_taken_as_corrected_beside_a_calibration_that_went_unread(files, said):
    sheets = {"Test": sheet(2), "Membrane calibration": [["Foo", "Bar"], *MEMBRANE]}
    imported = files.load(files.xlsx(sheets))
    assert imported.site.borings[0].tests[0].reading_state is ReadingState.RAW
    assert said(imported.warnings, "Membrane calibration")


def test_a_blank_first_pressure_costs_a_calibration_that_row(files, said):
    imported = files.load(files.xlsx({"Test": sheet(2), "Membrane": calibration([[None, 0], *MEMBRANE])}))
    assert len(probes(imported)[0].membrane.pressure) == 5 and said(imported.warnings, "Membrane", "row 3", "set aside")


def test_a_depth_left_from_a_copied_sheet_gives_way_to_the_sheets_names(files, said):
    sheets = {f"K3 {depth} m": sheet(2, curve=[[p, v + depth] for p, v in CURVE]) for depth in (2, 4, 6)}
    imported = files.load(files.xlsx(sheets))
    assert [test.depth for test in imported.site.borings[0].tests] == [2, 4, 6] and said(imported.warnings, "K3 4 m")


def test_identical_readings_are_stored_and_pointed_out(files, said):
    imported = files.load(files.xlsx({"A": sheet(2, curve=CURVE), "B": sheet(4, curve=CURVE)}))
    assert imported.tests_added == 2 and said(imported.warnings, "2 m", "4 m", "reading")


@pytest.mark.parametrize(("psi_per_bar", "agrees"), [(14.504, True), (10, False)])
def test_one_quantity_in_two_units_is_a_cross_check(files, said, psi_per_bar, agrees):
    curve = [[pressure, round(pressure * psi_per_bar, 1), volume] for pressure, volume in CURVE]
    path = files.xlsx({"A": sheet(2, headings=[HEADINGS[0], "Pressure (psi)", HEADINGS[1]], curve=curve)})
    if agrees:
        assert files.tests(path, strict=True)[0].readings.pressure == pytest.approx(range(100, 800, 100), rel=0.002)
    else:
        assert "psi" in files.refusal(path)


def test_results_beside_the_readings_are_stored_as_reported(files):
    (test,) = files.tests(files.xlsx({"A": sheet(2, ["EM (MPa)", 8.5], ["pL (MPa)", 0.75])}))
    assert (len(test.readings), test.reported.modulus, test.reported.limit_pressure) == (7, 8500, 750)
