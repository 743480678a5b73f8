import zipfile

import pytest

from pressuremeter.pmt_core.formats.findings import Lack
from pressuremeter.pmt_core.formats.place import Place
from pressuremeter.pmt_core.model.enumerations import ReadingState
from pressuremeter.pmt_core.model.site import Calibration

TOP = (
    "<borehole_ref>F1</borehole_ref>"
    '<position><longitude unit="degree">3</longitude><latitude unit="degree">45</latitude></position>'
)


def ground(files, link="air.bor", depth='<test_depth unit="m">3</test_depth>', top=TOP, name="test.bor", **others):
    inner = f'<pressure_loss_filename>{link}</pressure_loss_filename><cu_height unit="m">1.5</cu_height>{depth}'
    return files.bor(name, "ground", inner, top=top, **others)


@pytest.fixture
def calibrations(files):
    sizes = (
        '<central_cell_length unit="mm">210</central_cell_length>'
        '<calibration_cylinder_diameter unit="mm">66</calibration_cylinder_diameter>'
    )
    return (
        files.bor("tube.bor", "volume_loss", sizes, (5, 20), (150, 155)),
        files.bor("air.bor", "pressure_loss", "<volume_loss_filename>tube.bor</volume_loss_filename>", (0.3,), (90,)),
    )


@pytest.mark.parametrize("names_all", [False, True])
def test_links_are_followed(files, calibrations, names_all):
    imported = files.load(ground(files), *(calibrations if names_all else ()))
    (boring,) = imported.site.borings
    (test,) = boring.tests
    assert (boring.name, test.depth, test.gauge_height, test.probe, test.origin) == ("F1", 3, 1.5, "air", "test.bor")
    assert test.reading_state is ReadingState.RAW
    assert [c.tolist() for c in test.readings.columns()[:3]] == [[82, 250, 500], [50, 120, 200], [48, 118, 198]]
    probe = imported.site.probes["air"]
    assert (probe.membrane, probe.system) == (Calibration((30,), (90,)), Calibration((500, 2000), (150, 155)))
    assert (probe.tube_diameter, probe.cell_length, imported.rows_read, imported.warnings) == (0.066, 0.21, 6, ())
    # 3° E is the central meridian of UTM zone 31.
    assert boring.position == pytest.approx((500_000, 4_982_950.4), abs=0.1) and boring.position_is_from_logger


def test_missing_calibration_can_come_later(files, calibrations, said):
    first = files.load(ground(files, name="elsewhere/test.bor"))
    assert said(first.warnings, '"air.bor", which is not beside it')
    site = files.load(calibrations[1], site=first.site).site
    assert site.probe_of(site.borings[0].tests[0]).system


@pytest.mark.parametrize("link", ["../air.bor", "..\\air.bor", "sub/air.bor", "C:air.bor"])
def test_link_cannot_leave_its_folder(files, calibrations, link):
    assert "out of its folder" in files.refusal(ground(files, link, name="inner/test.bor"))


def test_symbolic_link_cannot_leave_the_folder(files, calibrations):
    path = ground(files, name="inner/test.bor")
    (path.parent / "air.bor").symlink_to(calibrations[1])
    assert "out of its folder" in files.refusal(path)


def test_bad_files(files):
    assert "entities" in files.refusal(ground(files, prolog='<!DOCTYPE d [<!ENTITY a "b">]>'))
    assert "no depth" in files.refusal(ground(files, depth=""))
    assert 'unit "" of test_depth' in files.refusal(ground(files, depth="<test_depth>3</test_depth>"))
    assert "is not a membrane calibration" in files.refusal(ground(files, "test.bor"))


def test_other_kinds_and_nameless_borings(files, said):
    imported = files.load(ground(files, top=""), files.zip({"description.xml": "<description/>"}, "drilling.bor"))
    assert imported.site.borings[0].name == "test"
    assert said(imported.warnings, "names no boring") and said(imported.warnings, "drilling.bor: passed over")


def test_any_table_overrides_the_logger(files):
    logged = files.load(ground(files)).site
    (boring,) = files.load("boring,x,y\nF1,500010,4982960\n", site=logged).site.borings
    assert (boring.position, boring.position_is_from_logger) == ((500010, 4982960), False)


def test_logger_does_not_fail_on_a_local_grid(files, said):
    imported = files.load("boring,x,y\nF2,10,20\n", ground(files))
    assert {b.name: b.position for b in imported.site.borings} == {"F1": None, "F2": (10, 20)}
    assert said(imported.warnings, "logger's position is not used")


def lost(imported):
    return [(entry.part.value, entry.depth) for boring in imported.site.borings for entry in boring.set_aside]


@pytest.mark.parametrize("link", ["../air.bor", "tube.bor"])
def test_a_test_with_a_bad_link_comes_in_raw(files, calibrations, said, link):
    imported = files.load(ground(files, link))
    (test,) = imported.site.borings[0].tests
    assert (len(test.readings), test.reading_state, test.probe) == (3, ReadingState.RAW, None)
    assert said(imported.warnings, "test.bor: set aside", link) and said(imported.warnings, "are raw")


def test_a_damaged_tube_calibration_costs_only_itself(files, calibrations):
    calibrations[0].write_bytes(b"PK\x03\x04 and no more")
    imported = files.load(ground(files), ground(files, name="second.bor", depth='<test_depth unit="m">4</test_depth>'))
    probe = imported.site.probes["air"]
    assert (imported.tests_added, bool(probe.membrane), probe.system) == (2, True, None)
    assert [place.file for place in imported.set_aside] == ["tube.bor"]


@pytest.mark.parametrize("depth", ["", '<test_depth unit="m">0</test_depth>'])
def test_the_import_gives_the_depth_and_the_boring(files, calibrations, depth):
    bare, whole = ground(files, depth=depth, top="", name="bare.bor"), ground(files)
    asked = files.load(bare, whole)
    assert {(q.lack, q.place.file) for q in asked.questions} == {(Lack.DEPTH, "bare.bor"), (Lack.BORING, "bare.bor")}
    assert lost(asked) == [("test", None)]
    answers = {Place("bare.bor"): {"boring": "F9", "depth": "7,5"}}
    for options in ({"boring": "F9", "test_depth": 7.5}, {"answers": answers}):
        site = files.load(bare, whole, strict=True, **options).site
        assert {boring.name: [test.depth for test in boring.tests] for boring in site.borings} == {
            "F1": [3],
            "F9": [7.5],
        }


def test_damaged_readings_leave_an_empty_test(files, calibrations):
    with zipfile.ZipFile(ground(files)) as archive:
        damaged = files.zip({"description.xml": archive.read("description.xml"), "data.nc": "CDF"}, "test.bor")
    assert lost(files.load(damaged)) == [("test", 3)]


def test_a_bad_position_or_height_costs_only_itself(files, calibrations):
    inner = '<cu_height unit="m">high</cu_height><test_depth unit="m">3</test_depth>'
    imported = files.load(files.bor("test.bor", "ground", inner, top=TOP.replace(">45<", ">north<")))
    (boring,) = imported.site.borings
    assert (boring.position, boring.tests[0].gauge_height, len(boring.tests[0].readings)) == (None, None, 3)
    assert lost(imported) == [("reported value", 3)]


def test_files_of_one_name_are_told_apart(files):
    paths = [ground(files, name=f"{hole}/test.bor", top=f"<borehole_ref>{hole}</borehole_ref>") for hole in "AB"]
    assert [test.origin for test in files.tests(*paths)] == ["A/test.bor", "B/test.bor"]


@pytest.mark.parametrize("word", ["true", "false"])
def test_a_slotted_tube_is_kept_and_said(files, calibrations, said, word):
    files.bor("tube.bor", "volume_loss", f"<slotted_tube>{word}</slotted_tube>", (5, 20), (150, 155))
    imported = files.load(ground(files))
    is_said = said(imported.notes, "test.bor", "slotted tube", "No correction")
    assert imported.site.borings[0].tests[0].in_slotted_tube == is_said == (word == "true")
    assert said(files.load(calibrations[1]).warnings, "slotted tube") == (word == "true")


def test_the_real_sample_was_made_in_a_slotted_tube(files, outside_data):
    (test,) = files.tests(outside_data / "field-data" / "bor", strict=True)
    assert test.in_slotted_tube
