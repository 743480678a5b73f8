import pytest

from pressuremeter.pmt_core.model import Calibration
from pressuremeter.pmt_core.terms import ReadingState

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
