"""What puts a design on the model in doubt, and what must not."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from formation_sites import boring_through, reported_test, site_of
from notices_given import doubts, says
from pytest import approx

from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.judging import judged
from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.design.piles.capacity import pile_capacity
from pressuremeter.pmt_core.design.piles.case import Load, PileCase
from pressuremeter.pmt_core.design.piles.kinds import PILE_TYPES
from pressuremeter.pmt_core.design.piles.pile import Pile
from pressuremeter.pmt_core.design.piles.sizing import size_pile
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.formations.model import GroundModel
from pressuremeter.pmt_core.formations.profiles import ModelProfiles, typed_ground
from pressuremeter.pmt_core.model.enumerations import SetAsidePart
from pressuremeter.pmt_core.model.formations import Formation, TypedLayer, TypedProfile
from pressuremeter.pmt_core.model.site import SetAside, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import has_doubt
from pressuremeter.pmt_core.quantities import footings as f
from pressuremeter.pmt_core.quantities import piles as pq

VALUES = {"Fill": (3000.0, 300.0), "Clay": (8000.0, 700.0), "Marl": (30_000.0, 2500.0), "Soft": (2500.0, 300.0)}
SOILS = {"Fill": Soil.FILL, "Clay": Soil.CLAY, "Marl": Soil.MARL, "Soft": Soil.CLAY}
USUAL = ((8, "Clay"), (25, "Marl"))


def row_of(*logs, spacing=30):
    return [boring_through(f"B{at}", (spacing * at, 0), *log, values=VALUES) for at, log in enumerate(logs)]


def ground(borings, east=0.0, order=("Fill", "Soft", "Clay", "Marl"), **typed):
    formations = [Formation(name, SOILS[name], **typed.get(name, {})) for name in order]
    model = ModelProfiles(GroundModel.of(site_of(*borings, formations=formations)))
    return model.at_borings()[0] if east is None else model.at(model.to_local([(east, 0)]))[0]


def footing(profile, depth=1.0):
    case = FootingCase(Footing(2, 2, depth), Loading(400))
    headlines = lambda one: {f.ALLOWABLE_PRESSURE: one.allowable_pressure, f.SETTLEMENT: one.settlement}  # noqa: E731
    result, notices = judged(profile, lambda one: design_footing(one, case), headlines)
    return SimpleNamespace(result=result, notices=notices, is_in_doubt=has_doubt(notices))


def pile(profile, length=12.0):
    case = PileCase(Pile(PILE_TYPES[0], 0.6))
    result, notices = judged(
        profile, lambda one: pile_capacity(one, case, length), lambda one: {pq.DESIGN_RESISTANCE: one.design_resistance}
    )
    return SimpleNamespace(result=result, notices=notices, is_in_doubt=has_doubt(notices))


def with_tests(boring, change):
    """`change` gives a test's (E_M, p_L*) from its depth and its own, or None to leave it out."""
    changed = (
        (one.depth, change(one.depth, one.reported.modulus, one.reported.net_limit_pressure)) for one in boring.tests
    )
    return replace(
        boring, tests=tuple(reported_test(depth, *values) for depth, values in changed if values is not None)
    )


def test_well_known_ground_gives_no_notice():
    profile = ground(row_of(USUAL, USUAL, USUAL), 14)
    assert footing(profile).notices == pile(profile).notices == ()


def test_ordinary_scatter_seldom_gives_a_doubt():
    random = np.random.RandomState(1)

    def scattered(_, modulus, limit):
        return np.array([modulus, limit]) * np.exp(random.normal(0, 0.2))

    borings = [with_tests(one, scattered) for one in row_of(*[USUAL] * 20)]
    formations = [Formation(name, SOILS[name]) for name in ("Clay", "Marl")]
    profiles = ModelProfiles(GroundModel.of(site_of(*borings, formations=formations))).at_borings()
    assert sum(design(one).is_in_doubt for one in profiles for design in (footing, pile)) <= 4


def test_one_boring_is_a_doubt_until_values_are_typed():
    assert doubts(footing(ground(row_of(USUAL))), "formation_one_boring", formation="Clay")
    typed = {"modulus": 7000.0, "net_limit_pressure": 600.0}
    assert not footing(ground(row_of(USUAL), Clay=typed, Marl=typed)).is_in_doubt


def test_few_tests_matter_only_in_a_formation_that_carries_the_load():
    borings = [with_tests(one, lambda z, *values: values if z < 9 else None) for one in row_of(USUAL, USUAL)]
    light = footing(ground(borings))
    assert says(light, "formation_few_tests", formation="Marl") and not light.is_in_doubt
    assert doubts(pile(ground(borings)), "formation_few_tests", formation="Marl")


def test_a_tip_below_what_the_borings_nearby_prove_is_in_doubt():
    borings = row_of(((8, "Clay"), (10, "Marl")), ((8, "Clay"), (10, "Marl")), USUAL, spacing=45)
    assert doubts(pile(ground(borings, 0), 16), "tip_below_tests", last=10.0)
    proved = pile(ground(borings, 50), 16)
    assert says(proved, "nearest_boring_ends_above", boring="B1") and not proved.is_in_doubt


def test_a_short_boring_is_continued_by_the_model():
    profile = ground(row_of(((5, "Clay"),), USUAL, USUAL), None)
    assert [(bed.name, bed.stratum.top) for bed in profile.beds] == [("Clay", 0), ("Marl", 8)]


def test_a_formation_that_no_boring_nearby_meets_is_a_doubt():
    with_marl, without = ((4, "Soft"), (20, "Marl"), (30, "Clay")), ((4, "Soft"), (30, "Clay"))
    profile = ground(row_of(without, with_marl, with_marl, spacing=100), 40, order=("Soft", "Marl", "Clay"))
    assert doubts(pile(profile, 7.5), "formation_not_met_nearby", formation="Marl")


def test_a_tip_near_an_interpolated_boundary_is_in_doubt_but_not_one_at_a_boring_or_far_below():
    borings = row_of(((6, "Clay"), (25, "Marl")), ((10, "Clay"), (25, "Marl")))
    assert doubts(pile(ground(borings, 15), 9.5), "boundary_uncertain", boundary=8.0, shift=2.0)
    assert not pile(ground(borings, 0), 7.5).is_in_doubt
    assert not pile(ground(borings, 15), 22).is_in_doubt


def test_a_boundary_along_the_shaft_is_weighed():
    """Midway the soft clay may be 4 or 12 m thick, and the marl gives nearly all of the friction."""
    borings = row_of(((4, "Soft"), (30, "Marl")), ((12, "Soft"), (30, "Marl")))
    assert doubts(pile(ground(borings, 15), 16), "boundary_uncertain", boundary=8.0, shift=4.0)
    assert not pile(ground(borings, 0), 16).is_in_doubt


def test_a_weak_formation_that_pinches_out_is_what_may_lie_there():
    """The clay and the marl are typed alike, so only the soft clay between them can change the result."""
    alike = {"modulus": 8000.0, "net_limit_pressure": 700.0}
    plain = ((2, "Clay"), (30, "Marl"))
    borings = row_of(plain, ((2, "Clay"), (22, "Soft"), (30, "Marl")), plain)
    profile = ground(borings, 2.5, order=("Clay", "Soft", "Marl"), Clay=alike, Marl=alike)
    assert [bed.name for bed in profile.beds] == ["Clay", "Marl"]
    moved = [one for one in profile.notices_at_bearing(3, 3, 4) if one.code == "boundary_uncertain"]
    assert [caution.bed.name for one in moved for caution in one.cautions] == ["Soft"]


def test_a_short_boring_on_a_mound_does_not_lift_the_marl_unnoticed():
    """The marl is at level 92 m in both deep borings. Under the mound that is 11 m down, and the model says 8 m."""
    levels = (100.0, 103.0, 100.0)
    borings = [replace(one, ground_level=z) for one, z in zip(row_of(USUAL, ((4, "Clay"),), USUAL), levels)]
    assert doubts(pile(ground(borings, 30), 10), "boundary_moved", boring="B1", boundary=8.0, other=approx(11))
    assert not says(pile(ground(borings, 0), 10), "boundary_moved")
    assert not says(pile(ground([replace(one, ground_level=100.0) for one in borings], 30), 10), "boundary_moved")


def test_a_sized_pile_gives_the_length_to_allow_for():
    """The socket of 1.5 m governs. The marl lies at 8 m, give or take 2 m."""
    borings = row_of(((6, "Soft"), (25, "Marl")), ((10, "Soft"), (25, "Marl")))
    case = PileCase(Pile(PILE_TYPES[0], 0.6), loads=(Load(550.0, LimitState.PERMANENT),))
    between, at_boring = (size_pile(ground(borings, east), case) for east in (15, 0))
    assert (between.found.resistance.length, between.length_to_allow) == approx((9.5, 11.5))
    assert says(between, "length_to_allow", length=approx(11.5))
    assert at_boring.length_to_allow is None


def test_untested_ground_in_no_formation_is_a_doubt():
    first, *others = row_of(*[((2, "Marl"), (5, "Soft"), (25, "Clay"))] * 3)
    lacking = [
        replace(with_tests(one, lambda z, *values: None if 2 < z < 5 else values), spans=one.spans[::2])
        for one in (first, *others)
    ]
    profile = ground(lacking, 3, order=("Marl", "Clay"))
    assert doubts(footing(profile), "formation_gap", boring="B0", top=2.0, base=5.0)
    assert not says(footing(profile, 8), "formation_gap")


def test_typed_values_that_a_renaming_leaves_behind_are_a_doubt():
    typed = {"modulus": 4000.0, "net_limit_pressure": 400.0}
    borings = row_of(USUAL, USUAL, USUAL)
    assert doubts(footing(ground(borings, Soft=typed)), "typed_formation_unused", formation="Soft")
    assert not says(footing(ground(borings, Soft=typed, Clay=typed)), "typed_formation_unused")


def test_an_uncertain_boundary_never_rises_into_ground_that_the_boring_itself_logs():
    borings = row_of(((15, "Marl"),), ((4, "Marl"), (30, "Soft")), ((28, "Marl"), (30, "Soft")))
    assert not says(pile(ground(borings, None, order=("Marl", "Soft")), 8), "boundary_uncertain")


def test_weak_tests_in_the_nearest_boring_matter_where_they_are_loaded():
    first, *others = row_of(*[USUAL] * 5)
    borings = [with_tests(first, lambda z, *values: np.array(values) * (0.55 if 1 < z < 4 else 1)), *others]
    assert doubts(footing(ground(borings, 3)), "nearest_boring_weaker", boring="B0", depths=(1.5, 2.5, 3.5))
    assert doubts(footing(ground(borings, 16)), "nearest_boring_weaker", boring="B0")
    assert not footing(ground(borings, 60)).is_in_doubt
    assert not pile(ground(borings, 3), 16).is_in_doubt


def test_a_weak_boring_with_no_formations_is_not_overlooked():
    first, *others = row_of(*[USUAL] * 3)
    unassigned = replace(with_tests(first, lambda z, *values: np.array(values) / 2), spans=())
    assert doubts(footing(ground([unassigned, *others], 5)), "nearest_boring_weaker", boring="B0")


def test_a_trend_is_a_doubt_at_its_weak_end_only():
    borings = [with_tests(one, lambda z, *_: (3000 * 1.08**z, 350 * 1.08**z)) for one in row_of(*[[(25, "Clay")]] * 3)]
    assert doubts(footing(ground(borings, 100)), "formation_trend")
    assert not says(footing(ground(borings, 100), 14), "formation_trend")


def test_a_lens_that_the_model_moves_is_a_doubt_beside_its_boring_and_is_kept_at_it():
    lens = ((2, "Soft"), (10, "Marl"), (14, "Soft"), (25, "Marl"))
    borings = row_of(lens, *[((6, "Soft"), (25, "Marl"))] * 3)
    assert doubts(pile(ground(borings, 4), 11), "formation_out_of_order", boring="B0")
    assert not pile(ground(borings, 85), 11).is_in_doubt
    assert [bed.name for bed in ground(borings, None).beds] == [name for _, name in lens]


def test_peat_that_a_formation_hides_is_a_doubt():
    first, *others = row_of(USUAL, USUAL, USUAL)
    borings = [replace(first, strata=(Stratum(1.5, 4, Soil.PEAT),)), *others]
    assert doubts(footing(ground(borings, 3)), "formation_hides_soil", soil=Soil.PEAT)
    assert not footing(ground(borings, 55)).is_in_doubt


def test_flagged_tests_are_a_doubt_when_they_are_many():
    borings = [with_tests(one, lambda z, em, pl: (em, pl if z > 4 else em / 1.5)) for one in row_of(USUAL, USUAL)]
    assert doubts(footing(ground(borings, 10)), "formation_tests_flagged", formation="Clay")


@pytest.mark.parametrize(("depth", "is_in_doubt"), [(2.5, True), (None, True), (22.5, False)])
def test_what_was_set_aside_in_the_nearest_boring_may_be_its_weak_test(depth, is_in_doubt):
    first, *others = row_of(USUAL, USUAL, USUAL)
    lacking = replace(first, set_aside=(SetAside(SetAsidePart.SECOND_TEST, depth, "log.csv"),))
    assert doubts(footing(ground([lacking, *others], 3)), "set_aside_in_zone") is is_in_doubt


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ({"modulus": 12_000.0}, "retained_above_mean"),
        ({"modulus": 8.0}, "typed_value_unusual"),
        ({"net_limit_pressure": 70.0}, "typed_value_unusual"),
        ({"alpha": 0.05}, "typed_value_unusual"),
        ({"unit_weight": 1.9}, "typed_value_unusual"),
    ],
)
def test_a_typed_value_that_is_high_or_of_the_wrong_unit_is_a_doubt(typed, code):
    assert doubts(footing(ground(row_of(USUAL, USUAL), Clay=typed)), code)


@pytest.mark.parametrize(
    "wrong",
    [
        {"modulus": 8e6},
        {"modulus": 80_000.0, "net_limit_pressure": 7000.0},
        {"net_limit_pressure": 7e5},
        {"unit_weight": 1900.0},
    ],
)
def test_a_typed_profile_doubts_an_unusual_value_in_a_layer_that_is_loaded(wrong):
    clay = TypedLayer(30, 8000, 700, Soil.CLAY)
    odd = replace(clay, **wrong)
    assert doubts(footing(typed_ground(Site(), TypedProfile("P", (odd,)))), "typed_value_unusual")
    assert not footing(typed_ground(Site(), TypedProfile("P", (clay, replace(odd, base=40))))).is_in_doubt


def test_a_typed_profile_that_ends_above_the_tip_is_a_doubt():
    assert doubts(
        pile(typed_ground(Site(), TypedProfile("P", (TypedLayer(6, 8000, 700, Soil.CLAY),)))), "tip_below_tests"
    )


def test_only_a_loaded_formation_with_no_value_refuses_the_design():
    log = ((1, "Fill"), (20, "Clay"), (30, "Marl"))
    borings = [with_tests(one, lambda z, *values: values if 1 < z < 20 else None) for one in row_of(log, log)]
    assert not footing(ground(borings), 1.2).is_in_doubt
    assert not pile(ground(borings), 10).is_in_doubt
    with pytest.raises(CalculationError, match='"Marl"'):
        pile(ground(borings), 22)
    assert pile(ground(borings, Marl={"modulus": 30_000.0, "net_limit_pressure": 2500.0}), 22).result


def test_what_the_logs_give_stands_where_nothing_is_typed():
    strata = (Stratum(0, 6, Soil.CLAY, unit_weight=16, alpha=0.5), Stratum(6, 8, Soil.CLAY, unit_weight=20))
    borings = [replace(one, strata=strata) for one in row_of(USUAL, USUAL)]
    clay, marl = (bed.stratum for bed in ground(borings).beds)
    assert (clay.unit_weight, clay.alpha, marl.unit_weight) == (17, 0.5, None)
    assert ground(borings, Clay={"unit_weight": 19.0}).beds[0].stratum.unit_weight == 19
