import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.site.parameters import PARAMETERS
from pressuremeter.pmt_core.site.range_mean import range_mean
from pressuremeter.pmt_core.site.strong_ground import strong_ground

MODULUS, NET_LIMIT = PARAMETERS[:2]
RISING = [(1, 4, 0.4), (2, 8, 0.8), (3, 16, 1.6), (4, 20, 2), (5, 20, 2)]


def profile_of(values, strata=(), bounds=(), flags=None):
    """A test at 1, 2, 3… m, with the same number as its modulus and its net limit pressure."""
    depths = range(1, len(values) + 1)
    results = [
        Result(
            Source.REPORTED,
            modulus=value,
            net_limit_pressure=value,
            limit_is_lower_bound=depth in bounds,
            flags=(flags or {}).get(depth, ()),
        )
        for depth, value in zip(depths, values)
    ]
    tests = tuple(PressuremeterTest(float(depth)) for depth in depths)
    return GroundProfile(Boring("A", ground_level=50, strata=strata, tests=tests), results)


@given(st.lists(st.floats(1, 1e5), min_size=6, max_size=9), st.floats(0, 3), st.floats(0.6, 3))
def test_a_harmonic_mean_lies_between_the_least_value_and_the_mean(values, top, thickness):
    profile = profile_of(values)
    harmonic, mean = (range_mean(profile, one, values, top, top + thickness).value for one in (MODULUS, NET_LIMIT))
    assert min(values) * (1 - 1e-9) <= harmonic <= mean * (1 + 1e-9) <= max(values) * (1 + 2e-9)


def test_rejected_tests_and_untested_strata_put_a_mean_in_doubt():
    strata = (Stratum(0, 2.2, Soil.SAND), Stratum(2.2, 2.8, Soil.PEAT), Stratum(2.8, 9, Soil.SAND))
    values = [10, 10, 10, 999, 10]
    mean = range_mean(profile_of(values, strata, flags={4: (Flag.REJECTED,)}), MODULUS, values, 1, 5)
    assert (mean.value, mean.coverage, mean.is_in_doubt) == (approx(10), approx(0.75), True)
    assert [(one.code, one.values) for one in mean.notices] == [
        ("stratum_untested", {"soil": Soil.PEAT, "top": 2.2, "base": 2.8}),
        ("test_rejected", {"depths": (4,)}),
    ]


@pytest.mark.parametrize(
    ("values", "thickness", "depth", "said"),
    [
        ([1, 1, 5, 5, 5], 2, 2.5, None),
        ([9, 1, 1, 5, 5], 2, 3.5, ("strong_layer_too_thin", {"depths": (1,), "thickness": 2})),
        ([9, 1, 1, 5, 5], 0, 0, ("weaker_ground_below", {"depths": (2, 3)})),
        ([1, 5, 5, 1, 5], 2, 1.5, ("weaker_ground_below", {"depths": (4,)})),
        ([1, 1, 1, 1, 5], 4, 4.5, ("low_coverage", {"share": 25, "top": 4.5, "base": 8.5})),
        ([1, None, 5, 5, 5], 2, 2, ("value_missing", {"depths": (2,)})),
        ([1, 5, 1, 4.99, 1], 2, None, ("strength_not_reached", {"depth": 5})),
        ([None, None], 2, None, ("no_usable_value", {})),
    ],
)
def test_the_depth_to_strong_ground(values, thickness, depth, said):
    found = strong_ground(profile_of(values), 5, thickness)
    assert (found.depth, found.level) == (depth, None if depth is None else 50 - depth)
    assert said in [(one.code, one.values) for one in found.notices] if said else not found.notices


def test_strong_ground_starts_at_a_logged_boundary():
    strata = (Stratum(0, 2.9, Soil.CLAY), Stratum(2.9, 9, Soil.GRAVEL))
    assert strong_ground(profile_of([1, 1, 5, 5, 5], strata), 5, 2).depth == 2.9


@pytest.mark.parametrize(("bounds", "may_be_shallower"), [([2], True), ([3, 4], False), ([], False)])
def test_a_lower_bound_under_the_strength_leaves_the_depth_open(bounds, may_be_shallower):
    found = strong_ground(profile_of([1, 4, 5, 5, 5], bounds=bounds), 5, 2)
    assert (found.depth, found.may_be_shallower) == (2.5, may_be_shallower)


@pytest.fixture
def site(site_of):
    return site_of(
        ("A", 0, 0, 100, RISING),
        ("B", 50, 0, 101, [(1, 4, 0.4), (2, 8, ">0.8"), *RISING[2:]]),
        ("C", 0, 50, None, [(depth, 2 * modulus, 2 * limit) for depth, modulus, limit in RISING]),
        ("Soft", 50, 50, 100, [(depth, 3, 0.3) for depth in range(1, 6)]),
        ("Deep", 25, 80, 100, [(depth, 30, 3) for depth in range(10, 14)]),
    )


def test_means_reach_the_contours_with_their_unit_and_their_bounds(run, load, labels_of, legend_of, site):
    moduli = load("parameter", SITE=site, TOP=1, BASE=3)
    assert next(moduli.getFeatures())["em_mpa"] == approx(2 / (0.5 / 4 + 1 / 8 + 0.5 / 16))
    limits = load("parameter", SITE=site, PARAMETER=1, TOP=1, BASE=3)
    assert labels_of(limits) == ["A\n0.900 MPa", "B\n>0.900 MPa", "C\n1.80 MPa", "Soft\n0.300 MPa", "Deep"]
    assert list(limits.getFeatures())[-1]["notice_codes"] == "no_test_in_range"
    assert ">: a lower bound" in legend_of(limits)
    bands = load("contour", "BANDS", INPUT=limits.id(), FIELD="pl_net_mpa", CELL_SIZE=2)
    assert bands.name() == "Net limit pressure, 1 to 3 m deep (MPa)" and "0.6 – 0.8 MPa" in legend_of(bands)
    assert "only a lower bound at B," in run("contour", INPUT=limits.id(), FIELD="pl_net_mpa", CELL_SIZE=2)["WARNINGS"]


def test_every_parameter_gives_points_or_a_message(run, small_site, layer_of):
    from qgis.core import QgsProcessingException

    one = layer_of("None?field=boring:string", ("", "SP5"))
    for index in range(len(PARAMETERS)):
        try:
            assert run("parameter", SITE=small_site, BORINGS=one, PARAMETER=index, OUTPUT="memory:")["COUNT"] == 1
        except QgsProcessingException as error:
            assert ("no boring has a usable value" if index < 15 else "formation") in str(error) and index > 4


def test_a_range_that_is_upside_down_is_refused(run, site):
    from qgis.core import QgsProcessingException

    with pytest.raises(QgsProcessingException, match="not a range of depths"):
        run("parameter", SITE=site, TOP=5, BASE=2, OUTPUT="memory:")


def test_ground_that_is_not_reached_is_null_and_the_contours_say_so(run, load, labels_of, legend_of, site):
    points = load("depthtostrength", SITE=site, STRENGTH=1.5)
    assert labels_of(points)[:4] == [
        "A\n2.50 m deep\nlevel 97.50 m",
        "B\n≤ 2.50 m deep\nlevel 98.50 m",
        "C\n1.50 m deep",
        "Soft\nnot reached at 5.00 m",
    ]
    deep = list(points.getFeatures())[-1]
    assert deep["low_coverage"] and deep["in_doubt"] and deep["notice_codes"] == "low_coverage"
    assert labels_of(points)[-1].startswith("Deep\n0.000 m deep †")
    assert "†: in doubt, see its warnings" in legend_of(points)
    drawn = run("contour", INPUT=points.id(), FIELD="strong_level_m", CELL_SIZE=2)
    assert "not reached at Soft" in drawn["WARNINGS"] and "kriging of the values" in drawn["METHOD_NOTE"]


def test_the_new_layers_are_refreshed(run, load, refresh, site, tmp_path):
    moduli, depths = load("parameter", SITE=site), load("depthtostrength", SITE=site)
    zones = load("zones", INPUT=moduli.id(), FIELD="em_mpa")
    load("gradient", "BANDS", INPUT=moduli.id(), FIELD="em_mpa", CELL_SIZE=2)
    (tmp_path / "more.csv").write_text("boring,x,y,depth (m),EM (MPa),pl* (MPa)\nNew,650025,6860025,3,10,1\n")
    run("import", INPUTS=[tmp_path / "more.csv"], CRS="EPSG:2154", SITE=site)
    assert refresh(site) == 4
    assert (moduli.featureCount(), depths.featureCount()) == (6, 6)
    assert sum(zone["count"] for zone in zones.getFeatures()) == 5
