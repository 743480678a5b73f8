"""The proposal of formations. All ground is invented, but for the two real sites at the end."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from formation_sites import reported_test, site_of, spans_down_to
from scipy.stats import logistic

from pressuremeter.pmt_core.errors import CalculationError, CancelledError
from pressuremeter.pmt_core.formations.model import GroundModel
from pressuremeter.pmt_core.formations.proposal.boundaries import (
    STRAY_SHARE,
    STRAY_SPREAD,
    Expectation,
    boundaries_of,
)
from pressuremeter.pmt_core.formations.proposal.cells import as_arrays, cells_of
from pressuremeter.pmt_core.formations.proposal.propose import proposed
from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.invented.formations import KINDS, known_site, share_right
from pressuremeter.pmt_core.language import speaking
from pressuremeter.pmt_core.model.formations import Formation, Span, span_at
from pressuremeter.pmt_core.model.site import Boring, Picks, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import codes
from pressuremeter.pmt_core.progress import Progress

SOFT, FIRM, HARD = 300, 1000, 3500
THREE = ((4, SOFT), (9, FIRM), (15, HARD))


def boring(number, *layers, start=0.5, **others):
    """`layers` are (base, p_L* in kPa), with a test in the middle of each metre and a scatter of 12 %."""
    random, tests = np.random.RandomState(number), []
    for depth in np.arange(start, layers[-1][0] if layers else 0):
        limit = next(limit for base, limit in layers if depth < base) * random.lognormal(0, 0.12)
        tests.append(reported_test(float(depth), 11 * limit * random.lognormal(0, 0.1), limit))
    return Boring(f"B{number}", **{"position": (20.0 * number, 7.0 * (number % 3)), "tests": tuple(tests), **others})


def log(*layers):
    """`layers` are (base, soil) or (base, soil, description)."""
    tops = [0.0, *(layer[0] for layer in layers)]
    return tuple(Stratum(top, *one[:2], description=(*one, None)[2]) for top, one in zip(tops, layers))


def propose(site, **options):
    return proposed(site, GroundModel.of(site).results, **options)


def alike(count, *layers, **others):
    return Site(tuple(boring(number, *layers, **others) for number in range(count)))


def names(site):
    return [formation.name for formation in site.formations]


def bases(one):
    return [span.base for span in one.spans]


def changed(site, index, **changes):
    borings = list(site.borings)
    borings[index] = replace(borings[index], **changes)
    return replace(site, borings=tuple(borings))


@pytest.mark.parametrize("kind", KINDS)
def test_most_tests_of_invented_ground_get_the_right_formation(kind):
    sites = [known_site(kind, seed) for seed in range(500, 504)]
    assert np.mean([share_right(one, proposed(one.site, one.results).site.borings) for one in sites]) >= 0.92


def test_the_score_matches_formations_one_to_one():
    known = known_site("level", 1)
    whole = [replace(one, spans=spans_down_to((99, "All"))) for one in known.site.borings]
    truth = np.concatenate(known.formations)
    assert share_right(known, whole) == pytest.approx(np.bincount(truth).max() / len(truth))


def test_the_sums_over_boundaries_equal_those_of_every_case_in_turn():
    one = boring(0, (4, SOFT))
    cells = as_arrays([cells_of(one, [test.reported for test in one.tests], ())], [])
    fits = np.random.RandomState(1).normal(size=(3, 1, 4))
    base, spread, absence, endless = np.array([[1.2, 2.9, 9], [0.5, 0.8, 1], [0.2, 0.3, 0.1], [0.1, 0.2, 0.3]])
    found = boundaries_of(cells, fits, Expectation(*(row[:, None] for row in (base, spread, absence, endless))))

    def chance(at, top, gap):
        edges = [-np.inf, 0.5, 1.5, 2.5, 3.5, np.inf]
        usual, stray = (np.diff(logistic.cdf(edges, base[at], spread[at] + more)) for more in (0, STRAY_SPREAD))
        mass = (1 - endless[at]) * ((1 - STRAY_SHARE) * usual + STRAY_SHARE * stray) + endless[at] * np.eye(5)[4]
        return absence[at] * (gap == top) + (1 - absence[at]) * mass[gap] / mass[top:].sum()

    total, shares = 0.0, np.zeros((3, 4))
    for first, second in itertools.combinations_with_replacement(range(5), 2):
        labels = np.searchsorted([first, second], range(4), side="right")
        weight = chance(0, 0, first) * chance(1, first, second) * np.exp(fits[labels, 0, range(4)].sum())
        total += weight
        shares[labels, range(4)] += weight
    assert found.log_likelihoods == pytest.approx([np.log(total)])
    assert found.shares[:, 0] == pytest.approx(shares / total)


@pytest.mark.parametrize("count", [1, 5, 70])
def test_bare_tests_are_cut_midway_between_two(count):
    proposal = propose(alike(count, *THREE))
    assert names(proposal.site) == ["Soft ground", "Firm ground", "Very stiff ground"] and not proposal.notices
    assert all(bases(one) == [4, 9, 15] for one in proposal.site.borings)
    assert all(one.is_proposed and one.soil is None for one in proposal.site.formations)
    assert all(span.is_proposed for one in proposal.site.borings for span in one.spans)


def test_uniform_ground_is_one_formation_and_so_is_a_steady_gradient():
    assert len(propose(alike(30, (20, FIRM))).site.formations) == 1
    gradient = [(depth, 500 + 60 * depth) for depth in range(1, 21)]
    assert len(propose(alike(30, *gradient)).site.formations) == 1


def test_a_soft_pocket_in_two_borings_of_a_large_site_is_found():
    site = alike(150, (6, FIRM), (15, HARD))
    for index in (31, 32):
        site = changed(site, index, tests=boring(index, (4, 150), (6, FIRM), (15, HARD)).tests)
    made = propose(site).site
    assert [one.name for one in made.borings if len(one.spans) == 3] == ["B31", "B32"]


@pytest.mark.parametrize("count", [1, 2, 4, 6, 14])
def test_a_count_is_obeyed_with_distinct_names_and_colours(count):
    made = propose(alike(4, *THREE), count=count).site
    assert len(set(names(made))) == len({one.colour for one in made.formations}) == count
    assert {span.formation for one in made.borings for span in one.spans} == set(names(made))


def test_a_count_that_cannot_be_met_is_told_or_refused():
    assert codes(propose(alike(1, (2, SOFT)), count=5).notices) == ["formation_count_short"]
    with pytest.raises(CalculationError):
        propose(alike(1, (2, SOFT)), count=0)


def test_boundaries_fall_on_logged_ones_and_a_soil_that_comes_back_is_another_formation():
    strata = log((1.2, Soil.FILL), (4.3, Soil.CLAY, "Soft grey CLAY"), (8.8, Soil.SAND), (15, Soil.CLAY, "Stiff CLAY"))
    site = alike(4, (15, 800), strata=strata)
    made = propose(changed(site, 3, tests=())).site
    assert names(made) == ["Fill", "Soft clay", "Medium dense sand", "Stiff clay"]
    assert [one.soil for one in made.formations] == [Soil.FILL, Soil.CLAY, Soil.SAND, Soil.CLAY]
    assert all(bases(one) == [1.2, 4.3, 8.8, 15] and one.strata == strata for one in made.borings)
    with speaking("fr"):
        assert names(propose(site).site) == ["Remblai", "Argile molle", "Sable moyennement dense", "Argile raide"]


def test_a_single_log_with_no_test_gives_its_soils():
    strata = log((2, Soil.CLAY), (4, Soil.SAND), (9, Soil.CLAY), (12, Soil.GRAVEL))
    assert names(propose(alike(1, strata=strata)).site) == ["Clay (upper)", "Sand", "Clay (lower)", "Gravel"]


def test_thin_interbeds_are_one_formation():
    beds = [(2 + 0.3 * at, (Soil.CLAY, Soil.SAND)[at % 2]) for at in range(1, 21)]
    made = propose(alike(12, strata=log((2, Soil.FILL), *beds, (14, Soil.MARL)))).site
    assert [one.soil for one in made.formations][::2] == [Soil.FILL, Soil.MARL] and len(made.formations) == 3


def test_descriptions_tell_formations_apart_but_remarks_on_drilling_do_not():
    made = propose(alike(3, strata=log((3, None, "Alluvium"), (9, None, '<b>a"$x$=/')))).site
    assert [(one.name, one.soil) for one in made.formations] == [("Alluvium", None), ('<b>a"$x$=/', None)]
    clays = log((5, Soil.CLAY, "Argile verte"), (12, Soil.CLAY, "Argile plastique"))
    assert all(bases(one) == [5, 12] for one in propose(alike(3, strata=clays)).site.borings)
    remarks = log((3, None, "Rate of penetration 40 s"), (9, None, "No recovery"))
    assert len(propose(alike(3, (9, FIRM), strata=remarks)).site.formations) == 1


def test_a_logged_soil_is_split_where_its_tests_change_level():
    made = propose(alike(4, (6, SOFT), (15, FIRM), strata=log((15, Soil.CLAY)))).site
    assert [one.soil for one in made.formations] == [Soil.CLAY] * 2 and bases(made.borings[0]) == [6, 15]


def test_a_boring_with_no_log_joins_the_formations_of_those_that_have_one():
    site = alike(4, *THREE, strata=log((4.2, Soil.CLAY), (9.1, Soil.SAND), (15, Soil.MARL)))
    made = propose(changed(site, 0, strata=(), position=None)).site
    assert [bases(one) for one in made.borings[:2]] == [[4, 9, 15], [4.2, 9.1, 15]] and len(made.formations) == 3


@pytest.mark.parametrize("lacking", ["modulus", "net_limit_pressure"])
def test_one_value_is_enough(lacking):
    site = alike(4, *THREE)
    results = [[replace(test.reported, **{lacking: None}) for test in one.tests] for one in site.borings]
    assert all(bases(one) == [4, 9, 15] for one in proposed(site, results).site.borings)


def test_rejected_tests_and_low_bounds_make_no_formation():
    site = alike(4, (12, HARD))
    rejected = [replace(one, picks=Picks(rejected=True)) for one in boring(9, (4, 100)).tests]
    bounds = [reported_test(depth + 0.5, 11 * HARD, 900, limit_is_lower_bound=True) for depth in range(4)]
    for index, tests in enumerate((rejected, rejected, bounds, bounds)):
        site = changed(site, index, tests=(*tests, *site.borings[index].tests[4:]))
    assert len(propose(site).site.formations) == 1


def test_a_boring_tested_only_at_depth_takes_its_top_from_its_neighbour_in_doubt():
    site = alike(4, (4, SOFT), (9, FIRM), (36, HARD))
    proposal = propose(changed(site, 3, tests=boring(3, (36, HARD), start=30.5).tests))
    assert bases(proposal.site.borings[3]) == [4, 9, 36]
    assert codes(proposal.notices) == ["proposal_top_unseen"] and proposal.is_in_doubt


def test_what_cannot_be_placed_is_told():
    site = alike(5, (6, SOFT), (20, HARD))
    site = changed(changed(site, 0, tests=()), 1, tests=site.borings[1].tests[:3] + site.borings[1].tests[12:])
    tests = site.borings[2].tests
    proposal = propose(changed(site, 2, tests=(*tests[:12], reported_test(12.5, 8000, 750), *tests[13:])))
    assert codes(proposal.notices) == ["proposal_no_evidence", "proposal_boundary_loose", "proposal_weak_tests"]
    assert proposal.site.borings[0].spans == ()
    with pytest.raises(CalculationError):
        propose(alike(2))
    with pytest.raises(CancelledError):
        propose(site, progress=Progress(is_cancelled=lambda: True))


def with_own(*layers, formations=(), site=None):
    site = changed(site or alike(4, *THREE), 0, spans=spans_down_to(*layers))
    return site_of(*site.borings, formations=formations)


def test_other_borings_are_fitted_into_the_engineers_formations():
    site = with_own((4.2, "A"), (9.3, "B"), (15, "C"), formations=(Formation("Unused", modulus=5e3),))
    proposal = propose(site)
    assert proposal.site.formations == site.formations and proposal.site.borings[0] == site.borings[0]
    assert proposal.site.borings[1].spans == (Span(0, 4, "A", True), Span(4, 9, "B", True), Span(9, 15, "C", True))
    assert codes(proposal.notices) == ["formations_kept", "formation_not_met"]
    assert "formation_count_kept" in codes(propose(site, count=2).notices)


def test_ground_that_the_engineer_has_lumped_stays_lumped():
    assert names(propose(with_own((9, "Cover"), (15, "Marl"))).site) == ["Cover", "Marl"]


def test_ground_unlike_any_of_the_engineers_gets_a_new_formation():
    site = changed(alike(4, *THREE), 0, tests=boring(0, *THREE[:2]).tests)
    assert names(propose(with_own((4, "A"), (9, "B"), site=site)).site) == ["A", "B", "Very stiff ground"]


def test_a_formation_typed_only_at_the_top_ends_where_it_was_typed():
    made = propose(with_own((2, "Fill"))).site
    assert made.borings[0].spans[:2] == (Span(0, 2, "Fill"), Span(2, 4, "Soft ground", True))
    assert len(made.formations) == 4


def test_typed_values_keep_their_ground_and_new_ground_is_told():
    first = propose(alike(4, *THREE)).site
    top, middle, bottom = first.formations
    site = replace(first, formations=(top, replace(middle, modulus=9000.0), bottom))
    again = propose(site)
    assert again.site == site and codes(again.notices) == ["proposal_unchanged"]
    grown = propose(replace(site, borings=(*site.borings, boring(4, *THREE))))
    assert grown.site.borings[:4] == site.borings and grown.site.borings[4].spans == site.borings[0].spans
    assert "typed_values_spread" in codes(grown.notices)


def test_replacing_drops_typed_values_and_says_so():
    own = (Formation("Soft ground", modulus=3000.0, unit_weight=17.0),)
    proposal = propose(with_own((9, "Soft ground"), (15, "Marl"), formations=own), replace=True)
    assert proposal.site == propose(alike(4, *THREE)).site
    assert codes(proposal.notices) == ["formations_replaced", "boundaries_replaced", "typed_values_dropped"]
    assert "3 MPa" in str(proposal.notices[2]).replace(".00", "") and "17 kN/m³" in str(proposal.notices[2])


def test_borings_that_are_not_chosen_stay_as_they_are():
    site = with_own((4, "A"), (9, "B"), (15, "C"))
    for afresh in (False, True):
        made = propose(site, only={"B1"}, replace=afresh).site
        assert [len(one.spans) for one in made.borings] == [3, 3, 0, 0] and made.formations == site.formations


def ragged_boring(number, random):
    depths = np.unique(random.uniform(0, random.choice([3, 20, 50]), random.choice([0, 1, 2, 12])).round(1))
    tests = []
    for depth in depths:
        modulus, limit = (None if random.rand() < 0.2 else one * random.lognormal(depth / 15, 1) for one in (5e3, 400))
        test = reported_test(float(depth), modulus, limit, limit_is_lower_bound=random.rand() < 0.2)
        tests.append(replace(test, picks=Picks(rejected=random.rand() < 0.1)))

    def parts(count):
        limits = np.unique(random.uniform(0, 20, count).round()).tolist()
        return [pair for pair in zip(limits, limits[1:]) if random.rand() < 0.8]

    strata = tuple(Stratum(*pair, random.choice([*Soil, None])) for pair in parts(random.choice([0, 8])))
    own = parts(random.choice([0, 0, 0, 4]))
    spans = tuple(Span(*pair, "ABC"[at]) for pair, at in zip(own, np.sort(random.choice(3, len(own), replace=False))))
    position = None if random.rand() < 0.2 else (float(random.randint(3)), float(random.randint(3)))
    return Boring(f"B{number}", position, strata=strata, tests=tuple(tests), spans=spans)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(20))
def test_any_ragged_site_gets_whole_logs_in_order_and_keeps_its_own(seed):
    random = np.random.RandomState(seed)
    borings = [boring(99, (1, SOFT)), *(ragged_boring(number, random) for number in range(random.choice([0, 2, 8])))]
    site = site_of(*borings, formations=tuple(map(Formation, "ABC")) * any(one.spans for one in borings))
    options = {"count": random.choice([None, None, 2, 5]), "replace": random.rand() < 0.3}
    made = propose(site, **options).site
    assert made == propose(site, **options).site and len(set(names(made))) == len(made.formations)
    for before, after in zip(site.borings, made.borings):
        ranks = [names(made).index(span.formation) for span in after.spans]
        assert ranks == sorted(ranks) and replace(after, spans=before.spans) == before
        assert all(span.top < span.base for span in after.spans)
        assert all(upper.base == lower.top for upper, lower in zip(after.spans, after.spans[1:]))
        assert options["replace"] or set(before.spans) <= set(after.spans)
        valued = [test for test in after.tests if test.reported.modulus and not test.picks.rejected]
        assert all(span_at(after.spans, test.depth) for test in valued)
    met = {span.formation for one in made.borings for span in one.spans}
    assert all(one.name in met for one in made.formations if one.is_proposed)


def real_site(outside_data, *files, **options):
    paths = [outside_data / "field-data" / file for file in files]
    return propose(import_files(paths, Site(), ImportOptions(**options)).site).site


def test_the_real_logs_have_a_soft_cover_and_a_weak_zone(outside_data):
    made = real_site(outside_data, "logs/seven-borings.xlsx", pressure_unit="bar")
    spans = {one.name: one.spans for one in made.borings}
    covers = {spans[name][0].formation for name in ("SP 01", "SP 04", "SP 05")}
    assert len(covers) == 1 and spans["SP 06"][0].formation not in covers and len(made.formations) <= 6
    assert span_at(spans["SP 04"], 9).formation == span_at(spans["SP 08"], 9).formation
    assert span_at(spans["SP 04"], 9).formation != span_at(spans["SP 04"], 6).formation


def test_the_real_estuary_keeps_its_mud_its_till_and_its_rock_apart(outside_data):
    made = real_site(outside_data, "ags3/forth-crossing.ags", crs="EPSG:27700")
    for values in GroundModel.of(made).values:
        moduli = [sample.result.modulus for sample in values.samples if sample.result.modulus]
        assert max(moduli) < 10 * min(moduli)
