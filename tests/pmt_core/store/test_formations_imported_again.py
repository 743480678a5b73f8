"""What the engineer makes of imported formations, and what the next import makes of that."""

from dataclasses import replace

import pytest
from osgeo import ogr

from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.model.formations import Formation, Span, TypedLayer, TypedProfile
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.reduction.in_use import reduce_site
from pressuremeter.pmt_core.store.sites import content_stamp, create_site, read_site, update_site

HEAD = "boring,top (m),base (m),soil,formation\n"
A = "A,0,2,fill,Fill\nA,2,5,clay,Clay\nA,5,9,marl,Marl\n"
B = A.replace("A,", "B,")
AS_IN_FILE = [(2, "Fill"), (5, "Clay"), (9, "Marl")]


class Job:
    def __init__(self, path):
        self.path = path

    def bring(self, rows, replace=False, head=HEAD):
        file = self.path.with_name("strata.csv")
        file.write_text(head + rows)

        def merged(site):
            self.account = import_files([file], site, ImportOptions(replace=replace))
            return reduce_site(self.account.site)

        update_site(self.path, merged, with_arrivals=True)
        self.warnings = [line for line in self.account.warnings if "no position" not in line]
        return " ".join([*self.account.warnings, *self.account.notes])

    def sql(self, *statements):
        dataset = ogr.Open(str(self.path), 1)
        for statement in statements:
            dataset.ExecuteSQL(statement)

    def draw(self, *spans, **changes):
        """Gives the first boring these spans."""

        def drawn(site):
            return replace(site, borings=(replace(site.borings[0], spans=spans), *site.borings[1:]), **changes)

        update_site(self.path, drawn)

    def bases(self, boring=0):
        return [(one.base, one.formation) for one in read_site(self.path).borings[boring].spans]

    @property
    def names(self):
        return [one.name for one in read_site(self.path).formations]


@pytest.fixture
def job(tmp_path):
    create_site(tmp_path / "site.gpkg", Site())
    job = Job(tmp_path / "site.gpkg")
    job.bring(A)
    return job


@pytest.mark.parametrize("replaces", [False, True])
def test_the_same_file_changes_nothing(job, replaces):
    job.sql("UPDATE formations SET em_retained_mpa = 7, colour = '#123456' WHERE formation = 'Clay'")
    stamp = content_stamp(job.path)
    job.bring(A, replaces)
    assert content_stamp(job.path) == stamp and job.warnings == [] and job.bases() == AS_IN_FILE


@pytest.mark.parametrize("replaces", [False, True])
def test_a_rename_is_followed_in_new_borings_too(job, replaces):
    job.sql(*(f"UPDATE {table} SET formation = 'Soft' WHERE formation = 'Clay'" for table in ("strata", "formations")))
    assert '"Soft"' in job.bring(A + B.replace("Clay", "CLAY"), replaces)
    assert job.names == ["Fill", "Soft", "Marl"] and job.bases(1) == [(2, "Fill"), (5, "Soft"), (9, "Marl")]


def test_a_merge_is_followed(job):
    job.sql("UPDATE strata SET formation = 'Clay' WHERE top_m = 0", "DELETE FROM formations WHERE formation = 'Fill'")
    job.bring(B)
    job.bring(A + B, replace=True)
    assert job.names == ["Clay", "Marl"] and job.bases(0) == job.bases(1) == [(5, "Clay"), (9, "Marl")]


def test_a_formation_that_was_split_is_not_taken_for_one_of_its_parts(job):
    job.draw(Span(0, 2, "Fill"), Span(2, 4, "Upper"), Span(4, 5, "Lower"), Span(5, 9, "Marl"), formations=())
    job.bring(A)
    assert "Clay" not in job.names and job.warnings == []
    job.bring(B)
    assert job.bases(1) == AS_IN_FILE and any('"Clay"' in line and "B" in line for line in job.warnings)


def test_a_new_boring_in_a_formation_whose_lower_part_was_split_off_is_named(job):
    job.draw(Span(0, 2, "Fill"), Span(2, 4, "Clay"), Span(4, 5, "Lower"), Span(5, 9, "Marl"))
    job.bring(A + B)
    assert job.bases(1) == AS_IN_FILE and len(job.warnings) == 1 and '"Clay"' in job.warnings[0]


def test_a_rename_is_followed_after_its_boundary_was_dragged(job):
    job.draw(Span(0, 3, "Fill"), Span(3, 5, "Soft"), Span(5, 9, "Marl"), formations=())
    job.bring(B)
    assert job.bases(1) == [(2, "Fill"), (5, "Soft"), (9, "Marl")]


def test_a_deleted_formation_comes_back_only_on_request(job):
    job.sql("UPDATE strata SET formation = NULL WHERE top_m = 0", "DELETE FROM formations WHERE formation = 'Fill'")
    assert '"Fill"' in job.bring(A + B) and job.names == ["Clay", "Marl"]
    job.bring(A + B, replace=True)
    assert job.bases(0) == job.bases(1) == AS_IN_FILE


def test_a_moved_boundary_outlives_the_same_file_and_gives_way_to_a_changed_one_on_request(job):
    job.draw(Span(0, 2, "Fill"), Span(2, 6, "Clay"), Span(6, 9, "Marl"))
    own = job.bases()
    for replaces in (False, True):
        assert "are kept" in job.bring(A, replaces) and job.bases() == own
    changed = "A,0,2,fill,Clay\nA,2,5,clay,Clay\nA,5,9,marl,Marl\n"
    job.bring(changed)
    assert job.bases() == own and any("into formations differs" in line for line in job.warnings)
    job.bring(changed, replace=True)
    assert job.bases() == [(5, "Clay"), (9, "Marl")]


def test_cleared_formations_come_back_only_on_request(job):
    job.draw()
    assert "are kept" in job.bring(A) and job.bases() == []
    job.bring(A, replace=True)
    assert job.bases() == AS_IN_FILE


def test_a_deeper_log_adds_to_the_formations(job):
    job.bring(A + "A,9,12,rock,Rock\n")
    assert job.bases() == [*AS_IN_FILE, (12, "Rock")] and job.warnings == []


def test_a_file_replaces_a_proposal_but_for_what_the_engineer_changed(job):
    formations = (Formation("One", is_proposed=True), Formation("Two", modulus=9000, is_proposed=True))
    job.draw(Span(0, 1, "Mine"), Span(1, 4, "One", True), Span(4, 12, "Two", True), formations=formations)
    job.bring(A)
    assert job.bases() == [(1, "Mine"), *AS_IN_FILE]
    assert set(job.names) == {"Mine", "Two", "Fill", "Clay", "Marl"}


def test_a_log_without_formations_keeps_the_whole_model(job):
    profile = TypedProfile("P", (TypedLayer(9, 9000, 900),))
    update_site(job.path, lambda site: replace(site, typed_profiles=(profile,)))
    before = read_site(job.path)
    job.bring("A,0,4,silt\nA,4,11,sand\n", replace=True, head="boring,top (m),base (m),soil\n")
    after = read_site(job.path)
    assert [one.base for one in after.borings[0].strata] == [4, 11] and job.bases() == AS_IN_FILE
    assert (after.formations, after.typed_profiles) == (before.formations, before.typed_profiles)


def test_a_renamed_boring_keeps_its_record(job):
    job.sql("UPDATE borings SET boring = 'Z'", "UPDATE strata SET formation = NULL WHERE top_m = 5")
    job.bring(A)
    assert len(read_site(job.path).borings) == 1 and job.bases() == AS_IN_FILE[:2]


def test_a_copy_without_the_record_keeps_the_engineers_spans(job):
    job.sql("DROP TABLE pmt_arrived_formations", "UPDATE strata SET formation = 'clay ' WHERE top_m = 5")
    job.bring(A)
    assert job.bases() == [(2, "Fill"), (9, "Clay")] and len(job.warnings) == 1


def test_a_version_1_site_takes_formations_beside_the_users_own(version_1):
    job = Job(version_1)
    job.sql(
        *("ALTER TABLE strata ADD COLUMN formation TEXT", "UPDATE strata SET formation = 'mine'"),
        *("CREATE TABLE formations (fid INTEGER PRIMARY KEY, note TEXT)", "INSERT INTO formations VALUES (1, 'mine')"),
    )
    before = read_site(version_1)
    boring = before.borings[0]
    assert boring.strata and before.formations == ()
    job.bring(f"{boring.name},0,0.7,Top\n{boring.name},0.7,60,Rest\n", head="boring,top (m),base (m),formation\n")
    after = read_site(version_1)
    assert job.bases() == [(0.7, "Top"), (60, "Rest")] and job.names == ["Top", "Rest"]
    assert [one.strata for one in after.borings] == [one.strata for one in before.borings]
    assert [test.picks for one in after.borings for test in one.tests] == [
        test.picks for one in before.borings for test in one.tests
    ]
    dataset = ogr.Open(str(version_1))
    own = [row["formation"] for row in dataset.GetLayer("strata") if not (row["is_continued"] or row["is_unlogged"])]
    assert own == ["mine"] * sum(len(one.strata) for one in before.borings)
    assert [row["note"] for row in dataset.ExecuteSQL("SELECT note FROM formations")] == ["mine"]
