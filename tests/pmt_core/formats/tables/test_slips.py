"""A slip in a table costs only what it touches, and the account and the site both say what that was."""

import numpy as np
import pytest

from pressuremeter.pmt_core.errors import ImportRefusedError

RESULTS = "Boring,Depth (m),EM (MPa),pL (MPa)\nA,1,5,0.5\nA,2,{}\nA,3,9,0.9\nB,1,4,0.4\n"
READINGS = "Boring,Depth (m),Probe volume (cm3),Pressure (kPa),Volume (cm3)\n"


def readings(depth, volumes=(60, 110, 130, 150, 170, 230, 400)):
    return "".join(f"A,{depth},535,{100 * step},{volume}\n" for step, volume in enumerate(volumes, 1))


def depths(imported):
    return {boring.name: [test.depth for test in boring.tests] for boring in imported.site.borings}


def missing(imported):
    return [(boring.name, one.part.value, one.depth) for boring in imported.site.borings for one in boring.set_aside]


@pytest.mark.parametrize("cells", ['"7,0.7', "7,0.7,8,9", "7x,O.7"])
def test_a_bad_row_costs_that_row(files, said, cells):
    imported = files.load(RESULTS.format(cells))
    tests = [test for test in imported.site.borings[0].tests if test.reported]
    assert [(test.depth, test.reported.modulus) for test in tests] == [(1, 5000), (3, 9000)]
    assert said(imported.warnings, "a.csv, row 3", "set aside")
    assert {place.row for place in imported.set_aside} == {3}
    assert {name for name, _, _ in missing(imported)} == {"A"}
    assert "row 3" in files.refusal(RESULTS.format(cells))


def test_a_mistyped_value_leaves_the_others_of_its_row(files):
    reported = files.tests(RESULTS.format("7x,0.7"))[1].reported
    assert (reported.modulus, reported.limit_pressure) == (None, 700)


def test_importing_the_mended_file_clears_what_was_set_aside(files):
    site = files.load(RESULTS.format('"7,0.7')).site
    mended = files.load(RESULTS.format("7,0.7"), site=site)
    assert (depths(mended)["A"], missing(mended)) == ([1, 2, 3], [])


@pytest.mark.parametrize("volume", ["15O", "1..50", ""])
def test_a_mistyped_or_blank_reading_costs_that_reading(files, said, volume):
    imported = files.load(READINGS + readings(2, (60, 110, 130, volume, 170, 230, 400)))
    (test,) = imported.site.borings[0].tests
    assert list(test.readings.pressure[np.isfinite(test.readings.volume)]) == [100, 200, 300, 500, 600, 700]
    assert said(imported.warnings, "row 5", "set aside")


def test_of_two_tests_at_one_depth_the_first_is_kept_and_flagged(files, said):
    imported = files.load(RESULTS.format("7,0.7") + "A,2,30,2.5\n")
    assert imported.site.borings[0].tests[1].reported.modulus == 7000
    assert missing(imported) == [("A", "second test", 2)] and said(imported.warnings, "row 6", "set aside")


def test_overlapping_strata_cost_no_test(files, said):
    strata = "Boring,Top (m),Base (m),Soil\nA,0,1.5,clay\nA,1,4,sand\nB,0,4,silt\n"
    imported = files.load(RESULTS.format("7,0.7"), strata)
    assert depths(imported) == {"A": [1, 2, 3], "B": [1]}
    assert [stratum.soil.value for stratum in imported.site.borings[1].strata] == ["silt"]
    assert said(imported.warnings, "b.csv", "overlap")


def test_an_unreadable_file_costs_only_itself(files, said):
    imported = files.load(RESULTS.format("7,0.7"), files.write(b"PK\x03\x04 cut short", "broken.xlsx"))
    assert imported.tests_added == 4 and said(imported.warnings, "broken.xlsx", "set aside")


def test_an_import_that_yields_nothing_fails(files):
    with pytest.raises(ImportRefusedError, match="row 2"):
        files.load("Boring,Depth (m),EM (MPa)\nA,one,5\nA,two,6\n")


def test_hundreds_of_like_slips_take_a_few_lines_and_all_are_counted(files):
    rows = "".join(f"B{row // 10},{row % 10 + 1},{'5' if row % 2 else 'x5'},0.5\n" for row in range(400))
    imported = files.load("Boring,Depth (m),EM (MPa),pL (MPa)\n" + rows)
    assert len(imported.set_aside) == 200 and len(imported.warnings) < 6
