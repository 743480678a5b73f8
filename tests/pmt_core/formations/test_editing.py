import random
from dataclasses import replace

import pytest
from formation_sites import boring_through, reported_test, site_of, spans_down_to

from pressuremeter.pmt_core.errors import ChangedSinceError, PressuremeterError
from pressuremeter.pmt_core.formations import editing
from pressuremeter.pmt_core.formations.changes import GroundChange
from pressuremeter.pmt_core.model.formations import Span, TypedLayer, TypedProfile, span_at
from pressuremeter.pmt_core.model.site import Boring, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.store.sites import create_site, read_site, update_ground

ODD = "<b>a\"'$x$=1/.."


def as_proposed(site):
    borings = (replace(b, spans=tuple(replace(span, is_proposed=True) for span in b.spans)) for b in site.borings)
    formations = tuple(replace(one, is_proposed=True) for one in site.formations)
    return replace(site, borings=tuple(borings), formations=formations)


@pytest.fixture
def site():
    return as_proposed(
        site_of(
            boring_through("A", (0, 0), (2, "Fill"), (6, "Clay"), (10, "Marl"), ground_level=100.0, id=1),
            boring_through("B", (9, 0), (5, "Clay"), (12, "Marl"), ground_level=98.0, id=2),
        )
    )


def layers(site, index=0):
    return [(span.top, span.base, span.formation) for span in site.borings[index].spans]


def names(site):
    return [one.name for one in site.formations]


def test_a_boundary_moves_and_stops_where_a_formation_pinches_out(site):
    moved = editing.boundary_moved(site, "A", 2, 3.5)
    assert layers(moved) == [(0, 3.5, "Fill"), (3.5, 6, "Clay"), (6, 10, "Marl")]
    assert [span.is_proposed for span in moved.borings[0].spans] == [False, False, True]
    assert editing.has_own_work(moved) and not editing.has_own_work(site) and moved.borings[1] is site.borings[1]
    assert layers(editing.boundary_moved(site, "A", 2, 9)) == [(0, 6, "Fill"), (6, 10, "Marl")]
    assert layers(editing.boundary_moved(site, "A", 2, -1)) == [(0, 6, "Clay"), (6, 10, "Marl")]
    assert [layers(editing.boundary_moved(site, "A", 10, to))[-1] for to in (8, 14)] == [
        (6, 8, "Marl"),
        (6, 14, "Marl"),
    ]


def test_a_new_formation_takes_its_place_in_the_order(site):
    made = editing.assigned(site, "A", 5, 7, f" {ODD} ")
    assert layers(made)[1:] == [(2, 5, "Clay"), (5, 7, ODD), (7, 10, "Marl")]
    assert names(made) == ["Fill", "Clay", ODD, "Marl"] and len({one.colour for one in made.formations}) == 4


def test_a_split_at_a_level_follows_each_ground_level_and_leaves_the_typed_modulus_above(site):
    site = editing.described(editing.retained(site, "Clay", "modulus", 5e3, 6e3), "Clay", unit_weight=17.0)
    made = editing.split(site, "Clay", "Deep", 96.0, is_level=True)
    assert layers(made)[1:3] == [(2, 4, "Clay"), (4, 6, "Deep")]
    assert layers(made, 1)[:2] == [(0, 2, "Clay"), (2, 5, "Deep")]
    upper, lower = made.formations[1:3]
    assert (upper.modulus, upper.modulus_basis, lower.modulus, lower.unit_weight) == (5e3, 6e3, None, 17)


def test_merging_renaming_reordering_and_removing(site):
    assert layers(editing.merged(site, ["Fill"], "Clay")) == [(0, 6, "Clay"), (6, 10, "Marl")]
    assert names(editing.renamed(site, "Clay", "CLAY")) == ["Fill", "CLAY", "Marl"]
    assert names(editing.reordered(site, "Marl", -1)) == ["Fill", "Marl", "Clay"]
    assert layers(editing.removed(site, ["Clay"])) == [(0, 2, "Fill"), (6, 10, "Marl")]
    assert [one.is_proposed for one in editing.renamed(site, "Clay", "C").formations] == [True, False, True]


@pytest.mark.parametrize(
    "edit",
    [
        lambda site: editing.renamed(site, "Clay", " marl"),
        lambda site: editing.renamed(site, "Clay", " "),
        lambda site: editing.renamed(site, "Gone", "New"),
        lambda site: editing.split(site, "Fill", "New", 3),
        lambda site: editing.split(site, "Marl", "New", 1),
        lambda site: editing.split(
            replace(site, borings=(Boring("C", spans=site.borings[0].spans),)), "Clay", "N", -4, True
        ),
        lambda site: editing.assigned(site, "A", 4, 4, "Clay"),
        lambda site: editing.assigned(site, "A", -1, 4, "Clay"),
        lambda site: editing.boundary_moved(site, "A", 3, 4),
        lambda site: editing.with_profile(editing.with_profile(site, TypedProfile("P")), TypedProfile("p ")),
    ],
)
def test_what_cannot_be_done_is_refused(site, edit):
    with pytest.raises(PressuremeterError):
        edit(site)


def random_site(chance):
    borings = []
    for number in range(1, 4):
        bases = sorted(chance.sample(range(1, 15), 4))
        spans = spans_down_to(
            *((base, name) for base, name in zip(bases, "ABCD") if name == "D" or chance.random() < 0.8)
        )
        cut = chance.randrange(1, 28) / 2
        strata = (Stratum(0.0, cut, Soil.CLAY), Stratum(cut, 14.0, Soil.SAND, description="dense"))
        # No test lies on a boundary, since those are on tenths of a metre.
        tests = tuple(reported_test(z + 0.25, 9e3, 900.0) for z in range(15))
        level = chance.randrange(980, 1000) / 10
        borings.append(Boring(f"B{number}", ground_level=level, strata=strata, tests=tests, spans=spans, id=number))
    return as_proposed(site_of(*borings))


def random_edit(chance, site, new):
    """An edit, and where it should put a test, from the test's boring, depth and former formation."""
    name, other, boring = chance.choice(names(site)), chance.choice(names(site)), chance.choice(site.borings)
    top, base = sorted(depth / 10 for depth in chance.sample(range(150), 2))
    to, level = chance.choice([name, new, None]), round(99 - top, 1)
    edits = [
        (lambda s: editing.renamed(s, name, new), lambda b, z, was: new if was == name else was),
        (lambda s: editing.merged(s, [name], other), lambda b, z, was: other if was == name else was),
        (lambda s: editing.removed(s, [name]), lambda b, z, was: None if was == name else was),
        (lambda s: editing.reordered(s, name, 1), lambda b, z, was: was),
        (lambda s: editing.retained(s, name, "modulus", 1234.5, 2e3), lambda b, z, was: was),
        (lambda s: editing.split(s, name, new, top), lambda b, z, was: new if was == name and z > top else was),
        (
            lambda s: editing.split(s, name, new, level, True),
            lambda b, z, was: new if was == name and b.ground_level - z < level else was,
        ),
        (
            lambda s: editing.assigned(s, boring.name, top, base, to),
            lambda b, z, was: to if b.name == boring.name and top < z < base else was,
        ),
    ]
    if depths := editing.boundaries(boring.spans):
        start = chance.choice(depths)
        least, greatest = editing.boundary_limits(boring.spans, start)
        end = min(max(top, least), greatest)
        behind = formation_at(boring, start - 0.01 if end > start else start + 0.01)
        edits.append(
            (
                lambda s: editing.boundary_moved(s, boring.name, start, top),
                lambda b, z, was: behind if b.name == boring.name and min(start, end) < z < max(start, end) else was,
            )
        )
    return chance.choice(edits)


def formation_at(boring, depth):
    span = span_at(boring.spans, depth)
    return span and span.formation


@pytest.mark.parametrize("seed", range(40))
def test_any_run_of_edits_moves_only_the_tests_it_should_and_can_be_taken_back(seed):
    chance = random.Random(seed)
    first = site = random_site(chance)
    changes = []
    for step in range(25):
        if not site.formations:
            break
        edit, expected = random_edit(chance, site, f"N{step}")
        try:
            made = edit(site)
        except PressuremeterError:
            continue
        assert len(set(names(made))) == len(names(made))
        for old, new in zip(site.borings, made.borings):
            assert replace(new, spans=old.spans) == old
            ends = [depth for span in new.spans for depth in (span.top, span.base)]
            assert ends == sorted(ends) and all(
                span.top < span.base and span.formation in names(made) for span in new.spans
            )
            for z in (test.depth for test in old.tests):
                assert formation_at(new, z) == expected(old, z, formation_at(old, z))
        changes.append(GroundChange.between(site, made))
        assert changes[-1].applied_to(site) == made
        site = made
    for change in reversed(changes):
        site = change.reversed().applied_to(site)
    assert site == first


@pytest.mark.parametrize("seed", range(3))
def test_stored_edits_leave_the_logs_and_the_tests_and_are_undone_exactly(seed, tmp_path):
    chance, path, changes = random.Random(seed), tmp_path / "site.gpkg", []
    create_site(path, random_site(chance))
    first = site = read_site(path)
    for step in range(10):
        try:
            changes.append(GroundChange.between(*update_ground(path, random_edit(chance, site, f"N{step}")[0], None)))
        except PressuremeterError:
            continue
        site = read_site(path)
        assert [(b.strata, b.tests) for b in site.borings] == [(b.strata, b.tests) for b in first.borings]
    for change in reversed(changes):
        update_ground(path, change.reversed().applied_to, None)
    site = read_site(path)
    assert changes and site.borings == first.borings
    assert [replace(one, id=None) for one in site.formations] == [replace(one, id=None) for one in first.formations]


def test_an_undo_keeps_other_work_that_was_done_since(site):
    typed = editing.retained(site, "Clay", "modulus", 5e3, 6e3)
    since = editing.assigned(editing.described(typed, "Clay", alpha=0.5), "B", 4, 6, "Sand")
    since = editing.with_profile(since, TypedProfile("P", (TypedLayer(3, 9e3, 900),)))
    undone = GroundChange.between(typed, site).applied_to(since)
    clay = editing.formation_named(undone, "Clay")
    assert (clay.modulus, clay.alpha, clay.is_proposed) == (None, 0.5, False)
    assert (undone.borings, names(undone), undone.typed_profiles) == (since.borings, names(since), since.typed_profiles)
    moved = editing.reordered(site, "Fill", 1)
    assert names(GroundChange.between(moved, site).applied_to(editing.added(moved, "Rock")))[:3] == names(site)


@pytest.mark.parametrize(
    ("edit", "later"),
    [
        (lambda s: editing.described(s, "Clay", alpha=0.5), lambda s: editing.described(s, "Clay", alpha=1.0)),
        (lambda s: editing.boundary_moved(s, "A", 2, 3), lambda s: editing.boundary_moved(s, "A", 6, 7)),
        (lambda s: editing.added(s, "Rock"), lambda s: editing.described(s, "Rock", modulus=1e5)),
        (
            lambda s: editing.renamed(s, "Fill", "Made ground"),
            lambda s: replace(s, borings=(*s.borings, Boring("C", spans=(Span(0, 1, "Made ground"),), id=3))),
        ),
        (lambda s: editing.reordered(s, "Fill", 1), lambda s: editing.reordered(s, "Marl", -2)),
    ],
)
def test_an_undo_that_would_wipe_newer_work_is_refused(site, edit, later):
    with pytest.raises(ChangedSinceError):
        GroundChange.between(edit(site), site).applied_to(later(edit(site)))
