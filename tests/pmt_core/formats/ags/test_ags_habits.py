"""What real AGS exports do, and what the pressuremeter groups hold beside their main values."""

import csv
import io

import pytest
from pmt_core.formats.ags_samples import SITE3, SITE4, contents, edited, group, group3, losses, quoted

from pressuremeter.pmt_core.model.enumerations import Instrument

KEY = "LOCA_ID|PMTG_DPTH|PMTG_TESN"
STRIKE = group("WSTG", "LOCA_ID|WSTG_DPTH", "|m", "A1|4.0")


def general(heading, unit, *cells):
    rows = (f"A1|{10 + row}.00|1|MPM|10|900|{cell}" for row, cell in enumerate(cells))
    return group("PMTG", f"{KEY}|PMTG_TYPE|PMTG_GI|PMTG_PL|{heading}", f"|m|||MPa|kPa|{unit}", *rows)


def as_a_spreadsheet_saves_it(text, separator=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(
        row + [""] * (12 - len(row)) for row in csv.reader(text.splitlines())
    )
    return stream.getvalue()


DICTIONARY = group3("DICT", "DICT_TYPE|DICT_GRP|DICT_HDNG", "|", "GROUP|SITX|", "HEADING|SITX|SITX_ID")
HABITS = {
    "dictionary first": (SITE3, DICTIONARY + SITE3),
    "AGS 3 from a spreadsheet": (SITE3, as_a_spreadsheet_saves_it(SITE3)),
    "AGS 4 from a spreadsheet": (SITE4, as_a_spreadsheet_saves_it(SITE4)),
    "semicolons and decimal commas": (SITE4, as_a_spreadsheet_saves_it(SITE4.replace(".", ","), ";")),
    "tabs": (SITE3, as_a_spreadsheet_saves_it(SITE3, "\t")),
    "an empty cell after each line": (SITE3, SITE3.replace('"\r\n', '",""\r\n')),
    "spaces after commas": (SITE4, SITE4.replace('","', '", "')),
    "a comma after each line": (SITE3, SITE3.replace('"\r\n', '",\r\n')),
    "wrapped row": (SITE3, edited(SITE3, '"60","6",', '"60",\r\n"6",')),
    "wrapped units": (SITE3, edited(SITE3, '"MN/m2","kN/m2"', '"MN/m2",\r\n"kN/m2"')),
    "units wrapped with no comma": (SITE3, edited(SITE3, '"MN/m2","kN/m2"', '"MN/m2"\r\n"kN/m2"')),
    "line break in AGS 3": (SITE3, edited(SITE3, "Firm CLAY", "Firm\r\n\r\nCLAY")),
    "keys repeated in a continuation": (
        SITE3,
        edited(SITE3, 'Firm CLAY"', 'Firm "\n' + quoted("<CONT>|0.00|4.20|CLAY")),
    ),
    "headings in lower case": (SITE4, SITE4.replace("PMMG_EM", "pmmg_em")),
    "headings repeated": (
        SITE3,
        edited(SITE3, '"B2","412340.0"', '"*HOLE_ID","*HOLE_NATE","*HOLE_NATN","*HOLE_GL"\n"B2","412340.0"'),
    ),
    "file given twice over": (SITE4, SITE4 + SITE4),
    "one coordinate with no unit": (SITE3, edited(SITE3, "<UNITS>|m|m|m", "<UNITS>||m|m")),
    "one arm with no unit": (SITE3, edited(SITE3, "kN/m2|mm|mm", "kN/m2|mm|-")),
    "end-of-file mark": (SITE3, SITE3 + "\x1a\r\n"),
}


@pytest.mark.parametrize(("plain", "text"), HABITS.values(), ids=HABITS)
def test_habit_changes_nothing(files, plain, text):
    assert contents(files.load(text, strict=True).site) == contents(files.load(plain).site)


@pytest.mark.parametrize("unit", ["mPD", "+mPD", "m AOD", "m (AOD)", "mOD Malin", "mCD", "m NGF", "mAHD", "mHKPD"])
def test_levels_above_a_datum(files, unit):
    text = edited(SITE3, "<UNITS>|m|m|m", f"<UNITS>|m|m|{unit}")
    assert files.load(text, strict=True).site.borings[0].ground_level == 7.35


def test_depths_above_a_datum_are_not_taken_for_depths(files):
    assert "holds levels" in files.refusal(edited(SITE3, "<UNITS>|m|m|", "<UNITS>|mPD|mPD|"))


def test_a_single_inch_mark_in_a_description(files):
    text = edited(SITE3, "Firm CLAY", 'Firm CLAY with 2" bands')
    assert files.load(text, strict=True).site.borings[0].strata[0].description == 'Firm CLAY with 2" bands'


def test_a_key_with_no_unit_takes_that_of_another_group(files):
    text = edited(edited(SITE4, "|m||cm3", "|ft||cm3"), "|m|||MPa|cm3", "||||MPa|cm3").replace(
        '"m","","","MPa"', '"ft","","","MPa"'
    )
    assert [(test.depth, len(test.readings)) for test in files.tests(text)] == [(0.6096, 4), (1.524, 4), (0.9144, 4)]


def test_mean_columns_take_the_units_of_their_sensors(files, said):
    text = group3(
        "PRTD",
        "HOLE_ID|PRTD_DPTH|PRTD_SEQ|PRTD_DIA|PRTD_TPC1|PRTD_ARM1|?PRTD_TPCA|?PRTD_ARMA",
        "m||mm|MPa|mm||",
        "A1|3|1|60|||0.2|0.3",
        "A1|3|2|60|||0.9|6",
    )
    imported = files.load(text, strict=True)
    readings = imported.site.borings[0].tests[0].readings
    assert (readings.pressure.tolist(), readings.radial_strain.tolist()) == ([200, 900], [0.01, 0.2])
    assert said(imported.notes, "PRTD_TPCA", "in MPa")


def test_axes_give_the_average_that_is_missing(files):
    text = group3(
        "PRTG", "HOLE_ID|PRTD_DPTH|PRTG_PLA1|PRTG_PLA2|PRTG_PLAA", "m|kPa|kPa|kPa", "A|1|800|900|", "A|2|1|1|700"
    )
    assert [test.reported.limit_pressure for test in files.tests(text)] == [850, 700]


@pytest.mark.parametrize(
    ("texts", "depth", "others"),
    [
        ([general("PMTG_WAT", "m", "1.5", "1.5", "")], 1.5, None),
        ([general("PMTG_WAT", "m", "2.5", "1.5")], 1.5, "2.5 m"),
        ([general("PMTG_WAT", "m", "1.5") + STRIKE], 1.5, "4 m"),
        ([general("PMTG_WAT", "m", "6"), STRIKE], 4, "6 m"),
        ([general("PMTG_WAT", "m", "1.5"), "boring,water_depth (m)\nA1,3\n"], 3, "1.5 m"),
        ([group("LOCA", "LOCA_ID|LOCA_GL", "|m", "A1|7.35") + general("PMTG_WAT", "mOD", "5.35")], 2, None),
    ],
    ids=["alike", "between tests", "strike", "strike in another file", "table", "level"],
)
def test_the_water_level_of_tests(files, said, texts, depth, others):
    imported = files.load(*texts, strict=True)
    assert imported.site.borings[0].water_depth == depth
    assert said(imported.warnings, "water depth of A1", others or "") == bool(others)


def test_a_water_level_that_cannot_be_read_marks_its_test(files):
    assert losses(files.load(general("PMTG_WAT", "m", "1.5", "tidal")).site) == [("A1", "reported value", 11)]


@pytest.mark.parametrize("heading", ["TEST_STAT", "PMTG_STAT"])
def test_an_invalid_test_is_rejected(files, said, heading):
    imported = files.load(general(heading, "", "Checked", "INVALID", "Test aborted", "Not rejected", ""))
    assert [test.picks.rejected for test in imported.site.borings[0].tests] == [False, True, True, False, False]
    assert said(imported.warnings, "rows 5, 6", "rejected")


def test_a_valid_test_is_kept_before_an_invalid_one_at_its_depth(files):
    rows = ("A|2|1|3|Invalid", "A|2|2|9|Final")
    (test,) = files.tests(group("PMMG", "LOCA_ID|PMMG_DPTH|PMMG_TESN|PMMG_EM|PMMG_STAT", "|m||MPa|", *rows))
    assert (test.reported.modulus, test.picks.rejected) == (9000, False)


def test_parameters_give_the_yield_stress_and_poissons_ratio(files, said):
    rows = ("A1|10.00|1|450|0.5|80", "A1|11.00|1||3|")
    parameters = group("PMTP", f"{KEY}|PMTP_PF|PMTP_MU|PMTP_SU", "|m||kPa||kPa", *rows)
    loops = group("PMTL", f"{KEY}|PMTL_LNO|PMTL_GAA", "|m|||MPa", "A1|10.00|1|1|50")
    imported = files.load(general("PMTG_CU|PMTG_AF", "kPa|deg", "75|", "|") + parameters + loops)
    first, second = (test.reported for test in imported.site.borings[0].tests)
    assert (first.creep_pressure, first.modulus, first.reload_modulus, second.modulus) == (450, 30000, 150000, 26600)
    assert losses(imported.site) == [("A1", "reported value", 11)] and said(imported.notes, "0.33, 0.5")
    assert said(imported.notes, "group PMTG", "not used: PMTG_CU.") and said(imported.notes, "not used: PMTP_SU.")


def test_a_slotted_tube_in_the_remarks(files):
    tests = files.tests(general("PMTG_REM", "", "Driven slotted tube", "No slotted tube", ""))
    assert [test.in_slotted_tube for test in tests] == [True, False, False]


def test_a_menard_group_may_hold_another_instrument(files):
    text = group("PMMG", "LOCA_ID|PMMG_DPTH|PMMG_TYPE|PMMG_EM", "|m||MPa", "A|1|EM|5", "A|2|SBP|5")
    assert [test.instrument for test in files.tests(text)] == [Instrument.PREBORED, Instrument.SELF_BORING]


def test_zeros_for_an_absent_arm_or_axis_do_not_lower_the_mean(files, said):
    headings, rows = "HOLE_ID|PRTD_DPTH|PRTD_DIA|PRTD_PRES|PRTD_ARM1|PRTD_ARM2", ("A|3|60|100|0|0", "A|3|60|500|3|0")
    axes = group3("PRTG", "HOLE_ID|PRTD_DPTH|PRTG_PLA1|PRTG_PLA2", "m|kPa|kPa", "A|3|800|0")
    imported = files.load(axes + group3("PRTD", headings, "m|mm|kPa|mm|mm", *rows))
    (test,) = imported.site.borings[0].tests
    assert (test.reported.limit_pressure, test.readings.radial_strain.tolist()) == (800, [0, 0.1])
    assert said(imported.warnings, "PRTD_ARM2 holds only zeros")
