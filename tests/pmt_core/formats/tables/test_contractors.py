"""The reader on invented contractors' workbooks, and the judge on imports that are spoiled on purpose."""

from dataclasses import replace
from itertools import combinations

import openpyxl
import pytest
from contractors import invent_workbook
from contractors.judge import CRASHED, Verdict, import_and_judge, judge
from contractors.slips import Kind, stored_columns
from contractors.wordings import WORDING_SETS

from pressuremeter.pmt_core.model.enumerations import ReadingState, Source
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, Calibration, PressuremeterTest, Probe, Readings, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil

COUNT = 60


@pytest.fixture(scope="module")
def workbooks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    return [invent_workbook(seed, folder) for seed in range(COUNT)]


def test_workbooks_come_in_whole_and_none_is_silently_misread(workbooks):
    judgements = {workbook.path.name: import_and_judge(workbook) for workbook in workbooks}
    failures = {name: one for name, one in judgements.items() if one.verdict is not Verdict.WHOLE}
    assert not {name: one.reasons[0] for name, one in failures.items() if one.verdict is Verdict.SILENT_MISREAD}
    assert not {name: one.reasons[0] for name, one in failures.items() if one.reasons[0].startswith(CRASHED)}
    assert len(failures) <= 0.05 * COUNT, {name: one.reasons[0] for name, one in failures.items()}


def test_a_seed_always_gives_the_same_workbook(workbooks, tmp_path):
    def content(workbook):
        return [(sheet.title, list(sheet.values)) for sheet in openpyxl.load_workbook(workbook.path)]

    assert content(invent_workbook(7, tmp_path)) == content(workbooks[7])


@pytest.mark.parametrize(("one_set", "other_set"), list(combinations(WORDING_SETS, 2)))
def test_the_sets_of_wordings_have_the_same_meanings_and_mostly_other_words(one_set, other_set):
    assert [list(words) for words in one_set.values()] == [list(other_set[language]) for language in one_set]
    one, other = (
        {
            (language, key, text)
            for language, words in wordings.items()
            for key in words
            for text in words[key].split(" | ")
        }
        for wordings in (one_set, other_set)
    )
    assert len(one & other) < 0.25 * len(other)


def true_site(job):
    """What a faultless import would store."""
    probes, borings = {}, []
    for boring in job.borings:
        tests = tuple(true_test(job, test, probes) for test in boring.tests)
        strata = tuple(Stratum(one.top, one.base, Soil(one.soil)) for one in boring.strata)
        borings.append(
            Boring(boring.name, boring.position, False, boring.ground_level, boring.water_depth, strata, tests)
        )
    return Site(tuple(borings), probes, job.crs if job.habits.position == "grid" else "EPSG:4326")


def true_test(job, test, probes):
    if job.habits.reports_results:
        values = {name: test.results[name] for name in job.reported}
        result = Result(Source.REPORTED, **values, limit_is_lower_bound=test.limit_is_lower_bound)
        return PressuremeterTest(test.depth, reported=result)
    name = f"probe {len(probes)}"
    membrane, system = (
        one and Calibration(tuple(one.columns["pressure"]), tuple(one.columns["volume"]))
        for one in (test.membrane, test.system)
    )
    probes[name] = Probe(name, test.probe.cell_volume, membrane=membrane, system=system)
    pressure, expansion = stored_columns(job, bool(membrane))
    others = {"radial_strain" if expansion == "strain" else "volume": test.columns[expansion]}
    if job.gives_volume_30s and expansion == "volume":
        others["volume_30s"] = test.columns["volume_30s"]
    state = None if pressure == "pressure" else ReadingState.CORRECTED
    readings = Readings.of(test.columns[pressure], **others)
    return PressuremeterTest(test.depth, readings, state, probe=name, gauge_height=job.gauge_height)


def with_boring(site, **changes):
    return replace(site, borings=(replace(site.borings[0], **changes), *site.borings[1:]))


def with_test(site, **changes):
    first, *others = site.borings[0].tests
    return with_boring(site, tests=(replace(first, **changes), *others))


def with_readings(site, change):
    readings = site.borings[0].tests[0].readings
    return with_test(site, readings=replace(readings, **change(readings)))


def with_result(site, **changes):
    return with_test(site, reported=replace(site.borings[0].tests[0].reported, **changes))


def with_probes(site, change):
    return replace(site, probes={name: replace(probe, **change(probe)) for name, probe in site.probes.items()})


def first_test(workbook):
    return workbook.job.tests[0]


def is_raw(workbook):
    return first_test(workbook).membrane and workbook.job.habits.curve == "plain"


def has_strata(workbook):
    return workbook.job.borings[0].strata


def has_water(workbook):
    return workbook.job.borings[0].water_depth


def place_of(workbook, subject, aspect):
    place = workbook.places[subject, aspect][0]
    return f'{workbook.path.name}, sheet "{place.sheet}", row {place.row}'


def verdict(workbook, site, warnings=(), notes=()):
    return judge(workbook, site, warnings, notes).verdict


@pytest.fixture(scope="module")
def clean(workbooks):
    return [workbook for workbook in workbooks if not workbook.slips]


def test_the_truth_is_judged_whole(clean):
    assert {judge(workbook, true_site(workbook.job), (), ()).reasons for workbook in clean} == {()}


SPOILS = {
    "site's name": (first_test, lambda site: with_boring(site, name="Otter Fen Depot")),
    "depth": (first_test, lambda site: with_test(site, depth=site.borings[0].tests[0].depth + 0.05)),
    "lost test": (first_test, lambda site: with_boring(site, tests=site.borings[0].tests[1:])),
    "extra boring": (first_test, lambda site: replace(site, borings=(*site.borings, Boring("Client")))),
    "wrong water": (first_test, lambda site: with_boring(site, water_depth=9.9)),
    "lost water": (has_water, lambda site: with_boring(site, water_depth=None)),
    "position": (first_test, lambda site: with_boring(site, position=(1.0, 2.0))),
    "bar for kg/cm²": (is_raw, lambda site: with_readings(site, lambda one: {"pressure": one.pressure * 1.02})),
    "volume": (is_raw, lambda site: with_readings(site, lambda one: {"volume": one.volume - 1})),
    "cell volume": (is_raw, lambda site: with_test(site, cell_volume=60.0)),
    "raw as corrected": (is_raw, lambda site: with_test(site, reading_state=ReadingState.CORRECTED)),
    "lost calibration": (is_raw, lambda site: with_probes(site, lambda _: {"system": None})),
    "swapped kinds": (is_raw, lambda site: with_probes(site, lambda p: {"system": p.membrane, "membrane": p.system})),
    "modulus": (has_strata, lambda site: with_result(site, modulus=12.0)),
    "bound": (has_strata, lambda site: with_result(site, modulus_is_lower_bound=True)),
    "lost stratum": (has_strata, lambda site: with_boring(site, strata=site.borings[0].strata[1:])),
}


@pytest.mark.parametrize("name", SPOILS)
def test_a_spoiled_import_is_a_silent_misread_whatever_else_is_warned_of(clean, name):
    applies, spoil = SPOILS[name]
    chosen = list(filter(applies, clean))
    assert chosen
    for workbook in chosen:
        unrelated = (
            f"{place_of(workbook, first_test(workbook), 0)}: the date lies in the future.",
            f'{workbook.path.name}, sheet "Other": passed over: no boring, depth, unit, water or calibration.',
        )
        assert verdict(workbook, spoil(true_site(workbook.job)), unrelated) is Verdict.SILENT_MISREAD


def test_a_loss_that_a_warning_tells_of_is_incomplete(clean):
    for workbook in clean:
        site = SPOILS["lost test"][1](true_site(workbook.job))
        warning = f"{place_of(workbook, first_test(workbook), 0)}: this table is passed over."
        assert verdict(workbook, site, (warning,)) is Verdict.INCOMPLETE


def test_a_note_excuses_an_unused_label_and_never_a_wrong_value(clean):
    for workbook in filter(has_water, clean):
        place = workbook.places[workbook.job.borings[0], "water_depth"][0]
        notes = (f'{workbook.path.name}, sheet "{place.sheet}": labels not used: "{place.wording}".',)
        site = true_site(workbook.job)
        assert verdict(workbook, with_boring(site, water_depth=None), notes=notes) is Verdict.INCOMPLETE
        assert verdict(workbook, with_boring(site, water_depth=9.9), notes=notes) is Verdict.SILENT_MISREAD


def test_a_slip_must_be_mentioned_and_its_warning_excuses_nothing_else(workbooks):
    chosen = [one for one in workbooks if one.slips and one.slips[0].kind is Kind.MISTYPED_READING]
    assert chosen
    for workbook in chosen:
        (slip,), site = workbook.slips, true_site(workbook.job)
        warnings = (f"{place_of(workbook, slip.subjects[0], slip.index)}: the pressure or volume is not a number.",)
        assert verdict(workbook, site) is Verdict.SILENT_MISREAD
        assert verdict(workbook, site, warnings) is Verdict.WHOLE
        spoiled = with_readings(site, lambda one: {"pressure": one.pressure * 10})
        assert verdict(workbook, spoiled, warnings) is Verdict.SILENT_MISREAD
