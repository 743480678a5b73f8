import pytest
from pmt_core.formats.ags_samples import group, quoted

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.model.enumerations import Instrument, LimitMethod, ReadingState, Source
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.soils import Soil

GROUND = (
    group("LOCA", "LOCA_ID|LOCA_NATE|LOCA_NATN|LOCA_GREF|LOCA_GL", "|m|m||m", "BH1|400000.000|300000.000|OSGB|12.345")
    + group(
        "GEOL", "LOCA_ID|GEOL_TOP|GEOL_BASE|GEOL_DESC", "|m|m|", 'BH1|0|4|Firm sandy CLAY,\r\n2"" bands', "BH1|4|4|End"
    )
    + group("WSTG", "LOCA_ID|WSTG_DPTH", "|m", "BH1|6.0", "BH1|2.5")
    + group("SAMP", "LOCA_ID|SAMP_TOP", "|m", "BH1|1")
)
KEY = "LOCA_ID|PMMG_DPTH|PMMG_TESN"
MENARD = (
    group(
        "PMMG",
        f"{KEY}|PMMG_DCU|PMMG_EM|PMMG_MPL|PMMG_MPLM|PMMG_PF",
        "|m||m|MPa|MPa||MPa",
        "BH1|3.00|1|1.2|9.5|1.250|PLMR|0.6",
    )
    + group("PMMC", f"{KEY}|PMMC_CYNO|PMMC_EMCY", "|m|||MPa", "BH1|3.0|1|2|40", "BH1|3.0|1|1|30")
    + group(
        "PMMD",
        f"{KEY}|PMMD_SEQ|PMMD_P60S|PMMD_V60S|PMMD_CP|PMMD_CVOL|PMMD_CREP",
        "|m|||MPa|cm3|MPa|cm3|cm3",
        "BH1|3.00|1|1|0.100|50|0.090|49|2",
        "BH1|3.00|1|2|0.200|80|0.185|78|3",
    )
)
OTHER_KEY = KEY.replace("PMMG", "PMTG")
SELF_BORING = (
    group(
        "PMTG",
        f"{OTHER_KEY}|PMTG_TYPE|PMTG_DIAM|PMTG_HO|PMTG_GI|PMTG_PL",
        "|m|||mm|kPa|MPa|kPa",
        "BH1|8|1|SBP|80|90|10|900",
    )
    + group("PMTL", f"{OTHER_KEY}|PMTL_LNO|PMTL_GAA", "|m|||MPa", "BH1|8|1|1|50")
    + group(
        "PMTD",
        f"{OTHER_KEY}|PMTD_SEQ|PMTD_TPC|PMTD_ARM1|PMTD_ARM2|PMTD_ARM3",
        "|m|||kPa|mm|mm|mm",
        "BH1|8|1|1|100|0.3|0.4|0.5",
        "BH1|8|1|2|300|1.0||3.0",
    )
)
AGS3 = "\n".join(
    line if line.endswith(",") else quoted(line)
    for line in [
        *("**HOLE", "*HOLE_ID|*HOLE_NATE|*HOLE_NATN", "<UNITS>|m|m", "H1|1000|2000"),
        *("**HOLE", "*HOLE_ID|*HOLE_GL", "<UNITS>|m", "H1|5.5"),
        *("**ABBR", "*ABBR_HDNG|*ABBR_CODE|*ABBR_DESC", "PRTD_TYPE|X9|High pressure dilatometer"),
        *("**PRTG", '"*HOLE_ID","*PRTD_TREF","*PRTD_DPTH",', "*PRTD_TYPE|*PRTG_REM|*PRTG_GIAA"),
        *('"<UNITS>","","m",', "||MPa", "H1||4.00|X9|A long|", "<CONT>||||remark|100"),
        *("**PRTD", "*HOLE_ID|*PRTD_TREF|*PRTD_DPTH|*PRTD_SEQ|*PRTD_DIA|*PRTD_TPC1|*PRTD_REM|*?PRTD_TPCA"),
        *("<UNITS>||m||mm|kPa||kPa", "H1||4.00|1|100|10|Ignored|12", "H1||4.00|2|100|500|Normal|"),
        *("**PRTD", "*HOLE_ID|*PRTD_TREF|*PRTD_DPTH|*PRTD_SEQ|*PRTD_ARM1|*?PRTD_ARMA", "<UNITS>||m||mm|mm"),
        *("H1||4.00|1|9|0.5", "H1||4.00|2|9|1.0"),
    ]
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_borings_strata_and_water(files, said, encoding):
    imported = files.load(GROUND.replace("BH1", "Pré").encode(encoding))
    (boring,) = imported.site.borings
    assert (boring.name, boring.position, boring.ground_level, boring.water_depth) == ("Pré", (4e5, 3e5), 12.345, 2.5)
    assert "British National Grid" in crs.name(imported.site.crs_wkt)
    assert [(s.soil, s.description) for s in boring.strata] == [(Soil.CLAY, 'Firm sandy CLAY, 2" bands')]
    assert said(imported.notes, "SAMP (1 row)") and said(imported.warnings, "no thickness")


def test_degrees_serve_where_there_is_no_grid(files):
    text = group("LOCA", "LOCA_ID|LOCA_LAT|LOCA_LON", "||", "A|45:00:00.0|-3:00:00")
    assert files.load(text).site.borings[0].position == pytest.approx((500_000, 4_982_950.4), abs=0.1)


def test_menard_groups(files):
    (test,) = files.tests(MENARD)
    assert test.reported == Result(
        Source.REPORTED, 9500, 1250, creep_pressure=600, reload_modulus=30000, limit_method=LimitMethod.RECIPROCAL
    )
    assert (test.reading_state, test.gauge_height, test.instrument) == (ReadingState.CORRECTED, 1.2, None)
    assert [column.tolist() for column in test.readings.columns()[:3]] == [[90, 185], [49, 78], [47, 75]]


def test_measured_readings_alone_are_raw(files):
    (test,) = files.tests(MENARD.replace("PMMD_CP", "PMMD_X").replace("PMMD_CVOL", "PMMD_Y"))
    assert test.reading_state is ReadingState.RAW and test.readings.pressure.tolist() == [100, 200]


def test_general_groups(files, said):
    imported = files.load(SELF_BORING)
    (test,) = imported.site.borings[0].tests
    assert test.reported == Result(Source.REPORTED, 26600, 900, reload_modulus=133000, at_rest_pressure=90)
    assert test.readings.radial_strain.tolist() == [0.01, 0.05] and test.readings.pressure.tolist() == [100, 300]
    assert test.instrument is Instrument.SELF_BORING and said(imported.warnings, "not prebored")


def test_parameters_group_and_unknown_type(files):
    parameters = group("PMTP", f"{OTHER_KEY}|PMTP_GI", "|m||MPa", "BH1|8|1|20")
    (test,) = files.tests(SELF_BORING.replace("SBP", "") + parameters)
    assert (test.reported.modulus, test.reported.limit_pressure, test.instrument) == (53200, 900, Instrument.OTHER)


def test_arms_need_a_diameter(files, said):
    assert said(files.load(SELF_BORING.replace('"80"', '""')).warnings, "diameter")


def test_ags3(files):
    (boring,) = files.load(AGS3).site.borings
    (test,) = boring.tests
    assert (boring.position, boring.ground_level) == ((1000, 2000), 5.5)
    assert (test.reported.modulus, test.instrument) == (266000, Instrument.DILATOMETER)
    assert (test.readings.pressure.tolist(), test.readings.radial_strain.tolist()) == ([12, 500], [0.01, 0.02])
    assert (test.readings.ignored == 1).tolist() == [True, False]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (MENARD.replace('"9.5",', ""), "row 4: it has 8 cells under 9 headings"),
        (MENARD.rstrip()[:-1], "row 16: a quotation mark is missing"),
        (MENARD.replace('"9.5"', '"high"'), 'group PMMG, row 4: the modulus "high"'),
        (MENARD.replace('"MPa"', '""'), "states no unit"),
        (MENARD.replace('"3.00","1","2"', '"3.00","2","2"'), "second test at one depth"),
        (MENARD.replace('"3.0"', '"3.5"'), "its test is not in PMMG"),
    ],
)
def test_faults(files, text, words):
    assert words in files.refusal(text)


def test_the_decimal_mark_of_other_files_does_not_apply(files):
    text = group("PMMG", f"{KEY}|PMMG_MPL", "|m||MPa", "BH1|1.250|1|1.125")
    (test,) = files.tests(text, decimal_mark=",")
    assert (test.depth, test.reported.limit_pressure) == (1.25, 1125)
    assert "may be 1.125 or 1125" in files.refusal(text.replace("1.125", "1,125"))


def test_the_values_of_two_tests_at_one_depth_are_not_joined(files):
    def results(*rows):
        return group("PMMG", f"{KEY}|PMMG_EM|PMMG_MPL", "|m||MPa|MPa", *rows)

    assert "row 5: this is a second test" in files.refusal(results("BH1|2|1|9.5|", "BH1|2|2||1.1"))
    (repeated,) = files.tests(results("BH1|2|1||", "BH1|2|2|9.5|1.1"))
    assert repeated.reported == Result(Source.REPORTED, 9500, 1100)


@pytest.mark.parametrize(("level", "is_said"), [("1.5", True), ("2.5", False), ("", False)])
def test_water_that_rose_above_the_shallowest_strike_is_pointed_out(files, said, level, is_said):
    rises = group("WSTD", "LOCA_ID|WSTG_DPTH|WSTD_NMIN|WSTD_POST", "|m|min|m", "BH1|6.0|5|4", f"BH1|6.0|20|{level}")
    imported = files.load(GROUND + rises)
    assert imported.site.borings[0].water_depth == 2.5
    assert said(imported.warnings, "water rose", "BH1 (1.5 m)") == is_said == said(imported.warnings, "water rose")


def test_ags3_gives_the_rise_beside_the_strike(files, said):
    strikes = ["**WSTK", "*HOLE_ID|*WSTK_DEP|*WSTK_POST", "<UNITS>|m|m", "H1|6|2"]
    assert said(files.load("\n".join([AGS3, *map(quoted, strikes)])).warnings, "water rose", "H1 (2 m)")
