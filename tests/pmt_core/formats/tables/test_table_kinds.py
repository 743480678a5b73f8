import numpy as np
import pytest

from pressuremeter.pmt_core.model.enumerations import Instrument, ReadingState, Source
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Calibration, Probe, Stratum
from pressuremeter.pmt_core.model.soils import Soil

CALIBRATIONS = """probe,kind,pressure (bar),volume (cm3),tube_diameter (mm),cell_length (mm)
S1,membrane,0.2,100,66,210
,,0.5,400,,
,system,5,150,,
,,20,155,,
"""
BOTH = """boring,depth (m),probe,pressure (kPa),v30 (cm3),v60 (cm3),corrected pressure (kPa),corrected volume (cm3)
A,2,S1,100,48,50,90,49
A,2,S1,200,77,80,185,78
"""


def test_results_keep_net_values_bounds_and_gaps_as_given(files, said):
    imported = files.load(
        "Code;z;E0 (MPa);Pl* (MPa);pf (MPa);Er (MPa);p0 (kPa);EM/Pl\nA;1,0;n.d.;> 4,8;0;30;18;7\n;2,0;9;-;0,3;;;\n"
    )
    first, second = imported.site.borings[0].tests
    assert first.reported == Result(
        Source.REPORTED, net_limit_pressure=4800, limit_is_lower_bound=True, reload_modulus=30000, at_rest_pressure=18
    )
    assert second.reported == Result(Source.REPORTED, modulus=9000, creep_pressure=300)
    assert first.origin == "a.csv"
    assert said(imported.notes, "not used", '"EM/Pl"') and said(imported.notes, "zero")


@pytest.mark.parametrize(
    "heading",
    [
        "pL* (MPa)",
        "pl_net_mpa",
        "pL (MPa)*",
        "Pression limite nette (MPa)",
        "p*L (MPa)",
        "Pression limite pLM* (MPa)",
        "Net limit pressure pL* [MPa]",
    ],
)
def test_net_limit_pressure_is_never_taken_for_gross(files, heading):
    (test,) = files.tests(f"boring,depth,{heading}\nA,1,2\n")
    assert (test.reported.limit_pressure, test.reported.net_limit_pressure) == (None, 2000)


def test_two_columns_of_one_meaning_are_refused(files):
    assert "both give the modulus" in files.refusal("boring,depth,EM (MPa),E0 (MPa)\nA,1,5,6\n")


def test_vague_heading_gives_way(files):
    assert files.load("ID,Borehole,depth,EM (MPa)\n1,A,1,5\n2,A,2,6\n").site.borings[0].name == "A"


def test_one_table_of_several_kinds(files):
    (boring,) = files.load("boring,x,y,z,depth,EM (MPa)\nA,10,20,55,1,5\nA,10,20,55,2,6\n").site.borings
    assert (boring.position, boring.ground_level, [test.depth for test in boring.tests]) == ((10, 20), 55, [1, 2])


def test_level_of_each_test_is_not_the_ground_level(files, said):
    assert files.load("boring,cote,depth,EM (MPa)\nA,54,1,5\nA,53,2,6\n").site.borings[0].ground_level == 55
    imported = files.load("boring,cote,depth,EM (MPa)\nA,54,1,5\nA,51,2,6\n")
    assert imported.site.borings[0].ground_level is None and said(imported.warnings, "level changes")


def test_borings(files):
    borings = files.load("ID,E,N,Z,Water depth (ft)\n007,100,200,31.5,10\n7,150,200,,dry\n8,,,,\n").site.borings
    assert [(b.name, b.position, b.ground_level, b.water_depth) for b in borings] == [
        ("007", (100, 200), 31.5, 3.048),
        ("7", (150, 200), None, None),
        ("8", None, None, None),
    ]
    assert "only one of x and y" in files.refusal("boring,x,y\nA,10,\n")
    assert "names no boring" in files.refusal("boring,x,y\nA,10,10\n,20,20\n")


def test_water_level_may_be_a_depth_or_a_level(files, said):
    assert said(files.load("boring,water level (m)\nA,3\n").warnings, "read as a depth")
    assert "holds levels" in files.refusal("boring,water level (m OD)\nA,3\n")


def test_strata(files, said):
    imported = files.load(
        "boring,top (m),base (m),soil,unit_weight (kN/m3),description\n"
        "A,4,9,,,firm sandy CLAY\nA,0,2,Sable,19,loose\nA,2,4,argile sableuse,,\nA,9,10,cheese,,\n"
    )
    assert imported.site.borings[0].strata == (
        Stratum(0, 2, Soil.SAND, False, 19, "loose"),
        Stratum(2, 4, Soil.CLAY, True, None, "argile sableuse"),
        Stratum(4, 9, Soil.CLAY, True, None, "firm sandy CLAY"),
        Stratum(9, 10, None, False, None, "cheese"),
    )
    assert said(imported.warnings, "row 5", "cheese")


@pytest.mark.parametrize(
    ("row", "cause"), [("A,1,3,sand", "overlaps"), ("A,5,4,sand", "cannot run"), ("A,2,,sand", "lacks")]
)
def test_bad_strata(files, row, cause):
    assert cause in files.refusal(f"boring,top,base,soil\nA,0,2,clay\n{row}\n")


def test_readings_fill_down(files):
    imported = files.load(
        "boring,depth (m),probe,gauge_height (m),pressure (bar),v30 (cm3),v60 (cm3)\n"
        "A,2,S1,1.2,1,48,50\n,,,,2,,80\n,4,,,1.5,58,60\n,,,,3,88,90\n",
        CALIBRATIONS,
    )
    upper, lower = imported.site.borings[0].tests
    assert (upper.probe, upper.gauge_height, lower.probe, lower.gauge_height) == ("S1", 1.2, "S1", None)
    assert upper.readings.pressure.tolist() == [100, 200] and lower.readings.volume.tolist() == [60, 90]
    np.testing.assert_equal(upper.readings.volume_30s, [48, np.nan])
    assert upper.reading_state is None
    assert imported.site.probes == {
        "S1": Probe("S1", None, 0.066, 0.21, Calibration((20, 50), (100, 400)), Calibration((500, 2000), (150, 155)))
    }


def test_depth_does_not_fill_into_another_boring(files):
    assert "row 3: it has no depth" in files.refusal("boring,depth,p (kPa),v (cm3)\nA,2,100,50\nB,,100,50\n")


def test_probe_named_on_every_row_is_not_passed_on(files, said):
    imported = files.load(BOTH + "A,4,,100,48,50,,\n", CALIBRATIONS)
    assert imported.site.borings[0].tests[1].probe is None
    assert said(imported.warnings, "No probe is named for 1 test")


def test_strain_is_a_fraction(files):
    (test,) = files.tests("boring,depth,pressure (kPa),radial_strain (%),time (min)\nA,2,100,5,2\n")
    assert (test.readings.radial_strain[0], test.readings.time[0]) == (0.05, 120)


def test_corrected_columns_serve_unless_the_probe_is_calibrated(files):
    (alone,) = files.tests(BOTH)
    assert alone.reading_state is ReadingState.CORRECTED
    assert [column.tolist() for column in alone.readings.columns()[:3]] == [[90, 185], [49, 78], [47, 75]]
    (calibrated,) = files.tests(BOTH, CALIBRATIONS)
    assert calibrated.reading_state is ReadingState.RAW and calibrated.readings.pressure.tolist() == [100, 200]


def test_numbered_readings_are_put_in_order(files):
    (test,) = files.tests("boring,depth,step,p (kPa),v (cm3)\nA,2,5,300,70\nA,2,3,100,50\nA,2,4,200,60\n")
    assert (test.readings.step.tolist(), test.readings.pressure.tolist()) == ([3, 4, 5], [100, 200, 300])


@pytest.mark.parametrize(
    "text",
    [
        "boring,depth,p (kPa),v (cm3)\nA,2,100,50\nA,3,100,50\nA,2,120,55\n",
        "boring,depth,step,p (kPa),v (cm3)\nA,2,1,100,50\nA,2,2,200,60\nA,2,1,120,55\n",
    ],
)
def test_two_tests_at_one_depth_are_not_run_together(files, text):
    assert "row 4: the test of A at 2 m is also in a.csv, row 2" in files.refusal(text)


def test_one_test_has_one_probe_volume(files):
    text = "boring,depth,probe_volume (cm3),p (kPa),v (cm3)\nA,2,535,100,50\nA,2,790,200,60\n"
    assert "row 3: the probe's volume differs" in files.refusal(text)


def test_bad_calibrations(files):
    assert 'calibration "oil" is not known' in files.refusal(CALIBRATIONS.replace("system", "oil"))
    assert "only one of pressure and volume" in files.refusal(CALIBRATIONS.replace("400", ""))
    assert "another membrane calibration" in files.refusal(CALIBRATIONS + "S1,membrane,0.3,100,,\n")
    assert "calibration among tests" in files.refusal(
        "boring,depth,kind,p (kPa),v (cm3)\nA,2,,100,50\n,,membrane,9,50\n"
    )


def test_uncalibrated_probe_is_pointed_out(files, said):
    imported = files.load("boring,depth,probe,p (kPa),v (cm3)\nA,2,s1,100,50\n", CALIBRATIONS)
    assert imported.site.probes["s1"] == Probe("s1") and said(imported.warnings, "Probe s1", "no calibration")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("boring,depth,EM (MPa),pL (MPa)\nA,1,5000,450\n", "limit pressure, 450 MPa"),
        ("boring,depth,EM (MPa),pL (MPa)\nA,1,90,9\nA,2,150,14\nA,3,200,19\n", "median limit pressure"),
        ("boring,depth,EM (bar),pL (MPa)\nA,1,10,1\n", "ratio"),
        ("boring,depth,p (kPa),v (cm3)\nA,1,12,500\n", "greatest pressure"),
        ("boring,depth,p (kPa),radial_strain (%)\nA,1,900,0.3\n", "greatest strain"),
        ("boring,top,base,soil,unit_weight (kN/m3)\nA,0,1,clay,1.9\n", "unit weight"),
        ("boring,top,base,soil,alpha\nA,0,1,clay,2\n", "rheological factor"),
    ],
)
def test_values_that_suggest_a_wrong_unit(files, said, text, words):
    assert said(files.load(text).warnings, words, "unit")


@pytest.mark.parametrize("heading", ["E/p", "EM/pL*", "pL/p0", "pL' (MPa)", "Depth (casing)"])
def test_lookalike_heading_is_not_used(files, said, heading):
    imported = files.load(f"boring,depth (m),pf (MPa),pL* (MPa),{heading}\nA,1,1,2,3\n")
    assert said(imported.notes, "not used", heading)


def test_levels_are_not_taken_for_depths(files, said):
    assert "holds levels" in files.refusal("boring,depth,EM (MPa)\nA,52 m NGF,5\n")
    assert said(files.load("boring,z,EM (MPa)\nA,9,5\nA,8,6\nA,7,6\n").warnings, '"z" falls', "levels")
    assert not said(files.load("boring,z,EM (MPa)\nA,3,5\nB,2,6\nC,1,6\nC,2,6\n").warnings, "levels")


@pytest.mark.parametrize("heading", ["", "sign"])
def test_lower_bounds_marked_in_a_column_of_their_own(files, said, heading):
    imported = files.load(f"boring,depth,EM (MPa),{heading},pL (MPa)\nA,1,9,,1\nA,2,90,>,4.8\n")
    assert [test.reported.limit_is_lower_bound for test in imported.site.borings[0].tests] == [False, True]
    imported = files.load(f"boring,depth,EM (MPa),pL (MPa),{heading}\nA,1,9,1,\nA,2,90,4.8,>\n")
    assert said(imported.warnings, "row 3", "not read as a lower bound")


def test_a_limit_whose_method_is_a_lower_bound_is_one(files):
    (test,) = files.tests("boring,depth,pL (MPa),limit_method\nA,2,4.8,lower bound\n")
    assert test.reported.limit_is_lower_bound


def test_a_rejection_on_a_repeated_row_is_kept(files):
    (test,) = files.tests("boring,depth,EM (MPa),rejected\nA,2,9,\nA,2,9,yes\n")
    assert test.picks.rejected


def test_a_missing_instrument_is_not_another_kind(files):
    tests = files.tests("boring,depth,EM (MPa),instrument\nA,1,9,-\nA,2,9,n/a\nA,3,9,préforé\n")
    assert [test.instrument for test in tests] == [None, None, Instrument.PREBORED]
