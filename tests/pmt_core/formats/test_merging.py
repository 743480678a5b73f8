from dataclasses import replace
from itertools import permutations

from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Picks
from pressuremeter.pmt_core.model.soils import Soil

BORINGS = "boring,x,y,ground_level (m)\nA,10,20,30\nB,50,20,31\n"
STRATA = "boring,top,base,soil\nA,0,2,clay\nA,2,9,sand\n"
RESULTS = "boring,depth,EM (MPa),pL (MPa)\nA,2,9.2,0.9\nB,2,7,0.7\n"
READINGS = "boring,depth,probe,p (bar),v (cm3)\nA,2,S,1.1,50\nA,2,S,2.3,80\n"
CALIBRATIONS = "probe,kind,p (bar),v (cm3)\nS,membrane,0.2,100\nS,system,5,150\n"
ALL = (BORINGS, STRATA, RESULTS, READINGS, CALIBRATIONS)


def worked_on(site):
    """As the store gives it back, after the engineer's choices."""
    first = site.borings[0]
    test = replace(first.tests[0], id=7, picks=Picks(elastic_first=1), reduced=Result(Source.MANUAL, modulus=1))
    strata = (replace(first.strata[0], alpha=0.5), first.strata[1])
    return replace(site, borings=(replace(first, id=3, tests=(test,), strata=strata), *site.borings[1:]))


def test_files_may_come_in_any_order_across_imports(files):
    for order in permutations((BORINGS, RESULTS, READINGS, CALIBRATIONS)):
        site = None
        for text in order:
            imported = files.load(text, site=site)
            site = imported.site
            assert imported.tests_changed == 0
        boring = next(boring for boring in site.borings if boring.name == "A")
        (test,) = boring.tests
        assert (boring.position, test.reported.modulus, len(test.readings)) == ((10, 20), 9200, 2)
        assert site.probe_of(test).membrane


def test_importing_again_changes_nothing(files):
    site = worked_on(files.load(*ALL).site)
    for replaces in (False, True):
        again = files.load(*ALL, site=site, replace=replaces)
        assert again.site == site and all(new is old for new, old in zip(again.site.borings, site.borings))
        assert (again.borings_added, again.tests_added, again.tests_changed) == (0, 0, 0)


def test_changed_test_is_replaced_only_on_request(files, said):
    site = worked_on(files.load(*ALL).site)
    changed = (READINGS.replace("80", "85"), "boring,depth,EM (MPa)\nA,2.0004,11\nA,1,3\n")
    kept = files.load(*changed, site=site)
    assert kept.site.borings[0].tests[1] is site.borings[0].tests[0]
    assert (kept.tests_added, kept.tests_changed) == (1, 1) and said(kept.warnings, "A at 2 m differs", "kept")
    replaced = files.load(*changed, site=site, replace=True)
    boring = replaced.site.borings[0]
    test = boring.tests[1]
    assert (test.readings.volume.tolist(), test.reported) == ([50, 85], Result(Source.REPORTED, modulus=11000))
    assert (boring.id, test.id, test.picks.elastic_first, test.reduced.modulus) == (3, 7, 1, 1)
    assert said(replaced.warnings, "keeps its picks") and replaced.site.borings[1] is site.borings[1]


def test_other_changes_are_replaced_only_on_request(files, said):
    site = worked_on(files.load(*ALL).site)
    changed = (BORINGS.replace("10,20,30", "12,20,33"), STRATA.replace("2,9", "2,7"), CALIBRATIONS.replace("100", "90"))
    kept = files.load(*changed, site=site)
    assert kept.site == site
    for words in ("2.00 m from its position", "ground level", "the log of A", "membrane calibration"):
        assert said(kept.warnings, words, "kept")
    replaced = files.load(*changed, site=site, replace=True).site
    boring = replaced.borings[0]
    assert (boring.position, boring.ground_level, replaced.probes["S"].membrane.volume) == ((12, 20), 33, (90,))
    assert [(stratum.base, stratum.alpha) for stratum in boring.strata] == [(2, 0.5), (7, None)]


def test_deeper_strata_are_added(files):
    site = files.load("boring,top,base,soil\nA,9,12,rock\n", site=files.load(STRATA).site).site
    assert [stratum.base for stratum in site.borings[0].strata] == [2, 9, 12]


def test_values_from_two_files_are_joined_if_they_agree(files):
    (test,) = files.tests("boring,depth,EM (MPa)\nA,2,9\n", "boring,depth,pL (MPa)\nA,2,>1\n")
    assert test.reported == Result(Source.REPORTED, modulus=9000, limit_pressure=1000, limit_is_lower_bound=True)
    assert files.load(RESULTS, RESULTS).tests_added == 2


def test_contradictions_within_an_import_are_refused(files):
    assert "b.csv, row 2: the test of A at 2 m is also in a.csv, row 2" in files.refusal(
        RESULTS, RESULTS.replace("9.2", "9")
    )
    assert "reported values" in files.refusal(RESULTS, RESULTS.replace("0.9", ">0.9"))
    assert "reported values" in files.refusal(RESULTS, "boring,depth,pL* (MPa)\nA,2,3\n")
    assert "Keep one position" in files.refusal(BORINGS + "A,11,20,30\n")
    assert "ground level of A" in files.refusal(BORINGS + "A,10,20,35\n")


def test_names_that_nearly_match_are_pointed_out(files, said):
    imported = files.load("boring,x,y\nSP 01,10,20\n", "boring,depth,EM (MPa)\nsp1,2,9\n")
    assert imported.borings_added == 2 and said(imported.warnings, '"SP 01" and "sp1"')


def test_an_inferred_soil_goes_with_the_description_that_it_came_from(files):
    site = files.load("boring,top,base,soil,description\nA,0,2,,firm CLAY\nA,2,4,sand,loose\n").site
    site = files.load("boring,top,base,description\nA,0,2,no recovery\nA,2,4,dense\n", site=site, replace=True).site
    assert [(s.soil, s.soil_is_inferred) for s in site.borings[0].strata] == [(None, False), (Soil.SAND, False)]
