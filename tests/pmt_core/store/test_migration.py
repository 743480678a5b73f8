"""Copies of the version 1 site, as they are read, migrated, and killed on the way."""

import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from osgeo import ogr

from pressuremeter.pmt_core.errors import CancelledError, SiteError
from pressuremeter.pmt_core.model.enumerations import SetAsidePart
from pressuremeter.pmt_core.model.site import SetAside
from pressuremeter.pmt_core.progress import Progress
from pressuremeter.pmt_core.reduction.in_use import reduce_site, results_of
from pressuremeter.pmt_core.reduction.quality.review import accepted_flags, accepting, review_list
from pressuremeter.pmt_core.store.sites import Today, content_stamp, read_site, update_site

RELEASED_STAMP = "1973b82174c051118741bef1"
"""As the release that wrote version 1 computes it."""
ENTRY = SetAside(SetAsidePart.SECOND_TEST, 2.0, "l'autre.csv", 14, 'SP1;2;"x"; DROP TABLE tests; --')

# Each child is killed after a set number of calls into GDAL. Its tiny page cache puts uncommitted pages on the disk.
KILLER = """
import os, runpy, signal, sys
from pathlib import Path
runpy.run_path(sys.argv[1])["load"]()
from pressuremeter.pmt_core.store import transactions
os.environ["OGR_SQLITE_PRAGMA"] = "cache_size=1"
paths = [Path(name) for name in sys.argv[2:]]

def run(path, fatal_call):
    calls = 0
    def count(frame, event, function):
        nonlocal calls
        if event == "c_return" and "osgeo" in frame.f_code.co_filename:
            calls += 1
            if calls == fatal_call:
                os.kill(os.getpid(), signal.SIGKILL)
    sys.setprofile(count)
    with transactions.transaction(path, writing=True):
        pass
    sys.setprofile(None)
    return calls

run(paths[0], None)
total, spread = run(paths[1], None), len(paths) - 3
for index, path in enumerate(paths[2:]):
    if os.fork() == 0:
        run(path, 1 + (total - 1) * index // spread)
        os._exit(0)
    print(os.WIFSIGNALED(os.wait()[1]), flush=True)
"""


def sql(path, *statements):
    dataset = ogr.Open(str(path), 1)
    for statement in statements:
        dataset.ExecuteSQL(statement)


def contents(path):
    """Each table's features, as any GIS reads them."""
    dataset = ogr.Open(str(path))
    return {layer.GetName(): [row.ExportToJson(as_object=True) for row in layer] for layer in dataset}


def values(path, table, field):
    return [row["properties"][field] for row in contents(path)[table]]


def without_additions(found):
    added = ("set_aside", "pmt_arrivals", "pmt_arrived_formations", "formations", "typed_profiles", "typed_layers")
    kept = {name: rows for name, rows in found.items() if name not in added and not name.startswith("pmt_case")}
    for table, field in (
        ("strata", "intermediate"),
        *(("strata", name) for name in ("formation", "formation_is_proposed", "is_continued", "is_unlogged")),
        *(("tests", "in_slotted_tube"), ("results", "checksums")),
        *(("strata", "phi_deg"), ("strata", "cohesion_kpa")),
        *(("pmt_site", "pmt_additions"), ("pmt_site", "format_version")),
    ):
        for row in kept[table]:
            row["properties"].pop(field, None)
    return kept


def migrate(path):
    update_site(path, lambda site: site)


def with_additions(site):
    boring = site.borings[0]
    tests = (replace(boring.tests[0], in_slotted_tube=True), *boring.tests[1:])
    return replace(site, borings=(replace(boring, tests=tests, set_aside=(ENTRY,)), *site.borings[1:]))


def additions_in(path):
    boring = read_site(path).borings[0]
    return [test.in_slotted_tube for test in boring.tests], boring.set_aside


def test_a_version_1_site_is_read_without_a_byte_changing(version_1):
    before = version_1.read_bytes()
    for mode in (0o644, 0o444):
        version_1.chmod(mode)
        assert additions_in(version_1) == ([False, False], ()) and Today(version_1).has(RELEASED_STAMP)
    with pytest.raises(SiteError, match="read-only"):
        migrate(version_1)
    assert version_1.read_bytes() == before and list(version_1.parent.iterdir()) == [version_1]


def test_the_first_write_adds_to_the_site_and_changes_nothing_in_it(version_1):
    sql(version_1, "ALTER TABLE tests ADD COLUMN driller TEXT", "UPDATE tests SET driller = 'rig 2'")
    before = without_additions(contents(version_1))
    migrate(version_1)
    assert values(version_1, "pmt_site", "format_version") == [2] and contents(version_1)["set_aside"] == []
    assert without_additions(contents(version_1)) == before
    assert Today(version_1).has(RELEASED_STAMP)
    migrated = version_1.read_bytes()
    migrate(version_1)
    assert version_1.read_bytes() == migrated


def test_the_stamp_follows_the_additions_once_they_hold_something(version_1):
    update_site(version_1, with_additions)
    assert additions_in(version_1) == ([True, False], (ENTRY,))
    stamps = [content_stamp(version_1)]
    for undoing in ("UPDATE tests SET in_slotted_tube = 0", "DELETE FROM set_aside"):
        sql(version_1, undoing)
        stamps.append(content_stamp(version_1))
    assert len(set(stamps)) == 3 and Today(version_1).has(RELEASED_STAMP)


def test_flags_that_were_accepted_in_version_1_stay_accepted(version_1):
    item = next(one for one in review_list(read_site(version_1)) if one.test.id == 1)
    picks = accepting(item.test, results_of(read_site(version_1), item.boring)[0])
    codes = " ".join(flag.name for flag in picks.accepted)
    columns = f"accepted_flags = '{codes}', accepted_values = '{picks.accepted_values}'"
    sql(version_1, f"UPDATE picks SET {columns} WHERE test_id = 1")
    site = update_site(version_1, reduce_site)
    assert accepted_flags(site.borings[0].tests[0], results_of(site, site.borings[0])[0]) == set(item.flags)
    assert 1 not in [one.test.id for one in review_list(read_site(version_1))]


def test_a_write_that_fails_does_not_migrate(version_1):
    before = version_1.read_bytes()
    with pytest.raises(CancelledError):
        update_site(version_1, with_additions, writing=Progress(is_cancelled=lambda: True))
    assert version_1.read_bytes() == before


@pytest.mark.parametrize(("table", "column"), [("set_aside", "in_slotted_tube"), ("Set_Aside", "IN_Slotted_Tube")])
def test_the_users_own_layer_and_column_keep_a_name_that_version_2_wants(version_1, table, column):
    dataset = ogr.Open(str(version_1), 1)
    own = dataset.CreateLayer(table, None, ogr.wkbNone)
    own.CreateField(ogr.FieldDefn("boring_id", ogr.OFTInteger))
    dataset = own = None
    sql(version_1, f"INSERT INTO {table} (boring_id) VALUES (1)", f"ALTER TABLE tests ADD COLUMN {column} TEXT")
    sql(version_1, f"UPDATE tests SET {column} = 'ask Jo'", "CREATE INDEX set_aside_pmt_by_owner ON tests (depth_m)")
    for step in (read_site, migrate):
        step(version_1)
        assert additions_in(version_1) == ([False, False], ()) and Today(version_1).has(RELEASED_STAMP)
    update_site(version_1, with_additions)
    assert additions_in(version_1) == ([True, False], (ENTRY,))
    assert values(version_1, "tests", column) == ["ask Jo"] * 3 and values(version_1, table, "boring_id") == [1]
    assert values(version_1, "set_aside_pmt_pmt", "content") == [ENTRY.content]


def test_a_version_2_site_is_given_what_was_declared_after_it_was_made(version_1):
    update_site(version_1, with_additions)
    for table, column in (("tests", "in_slotted_tube"), ("set_aside", "content")):
        unlisted = f"UPDATE pmt_site SET pmt_additions = replace(pmt_additions, '{table}.{column}', '')"
        sql(version_1, f"ALTER TABLE {table} DROP COLUMN {column}", unlisted)
    assert additions_in(version_1) == ([False, False], (replace(ENTRY, content=None),))
    update_site(version_1, with_additions)
    assert additions_in(version_1) == ([True, False], (ENTRY,))


def test_an_addition_that_was_deleted_is_damage_and_not_an_empty_table(version_1):
    update_site(version_1, with_additions)
    sql(version_1, "DROP TABLE set_aside")
    with pytest.raises(SiteError, match="damaged"):
        read_site(version_1)


def test_rows_that_are_set_aside_keep_the_users_fields_and_go_with_their_boring(version_1):
    def holding(*entries):
        update_site(version_1, lambda s: replace(s, borings=(replace(s.borings[0], set_aside=entries),)), [1])

    unplaced = SetAside(SetAsidePart.TEST, None, "log.csv", 3, "SP1;?")
    holding(unplaced, ENTRY, ENTRY)
    sql(version_1, "ALTER TABLE set_aside ADD COLUMN asked TEXT", "UPDATE set_aside SET asked = 'row ' || fid")
    holding(replace(unplaced, is_reviewed=True), ENTRY)
    assert additions_in(version_1)[1] == (replace(unplaced, is_reviewed=True), ENTRY)
    assert values(version_1, "set_aside", "asked") == ["row 1", "row 2"]
    update_site(version_1, lambda site: replace(site, borings=site.borings[1:]))
    assert contents(version_1)["set_aside"] == []


@pytest.mark.skipif(sys.platform == "win32", reason="It forks.")
def test_a_killed_migration_leaves_a_whole_site_of_one_version_or_the_other(checkout, version_1):
    paths = [shutil.copy(version_1, version_1.with_name(f"{number}.gpkg")) for number in range(42)]
    command = [sys.executable, "-I", "-c", KILLER, checkout / "benchmarks/_plugin.py", *paths]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.split() == ["True"] * 40
    assert list(version_1.parent.glob("*-journal"))
    old, new, outcomes = contents(version_1), contents(paths[0]), []
    for path in paths[2:]:
        assert Today(path).has(RELEASED_STAMP)
        outcomes.append(contents(path))
        migrate(path)
        assert contents(path) == new
    assert all(outcome in (old, new) for outcome in outcomes) and old in outcomes and new in outcomes
