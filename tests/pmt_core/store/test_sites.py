import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from osgeo import ogr
from pytest import approx

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.errors import CancelledError, SiteError
from pressuremeter.pmt_core.invented.site import invented_site
from pressuremeter.pmt_core.model.enumerations import LimitMethod, Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Assumptions, Boring, Picks, Site
from pressuremeter.pmt_core.progress import Progress
from pressuremeter.pmt_core.reduction.in_use import reduce_site, results_of
from pressuremeter.pmt_core.store.sites import Today, content_stamp, create_site, read_site, update_site

AWKWARD = "SP'1\"; DROP TABLE tests; -- é\n$"
PICKS = Picks(
    4,
    8,
    30.0,
    250.0,
    LimitMethod.POLYNOMIAL,
    3,
    2.5,
    frozenset({2, 11}),
    True,
    True,
    frozenset({Flag.NOISY}),
    "1 2 3",
    AWKWARD,
    5.0,
    -2.0,
)


@pytest.fixture
def path(tmp_path):
    create_site(tmp_path / "site é.gpkg", invented_site(borings=3, tests=3).site)
    return tmp_path / "site é.gpkg"


def sql(path, statement):
    """As another program would change the file."""
    dataset = ogr.Open(str(path), 1)
    dataset.ExecuteSQL(statement)


def with_first_test(site, **changes):
    boring = site.borings[0]
    tests = (replace(boring.tests[0], **changes), *boring.tests[1:])
    return replace(site, borings=(replace(boring, tests=tests), *site.borings[1:]))


def first_result(path):
    site = read_site(path)
    return results_of(site, site.borings[0])[0]


def test_a_site_reads_back_as_it_was_written(tmp_path):
    reported = Result(Source.REPORTED, 12000.0, net_limit_pressure=4800.0, limit_is_lower_bound=True)
    site = with_first_test(invented_site(borings=2, tests=2).site, picks=PICKS, reported=reported)
    site = replace(site, borings=(*site.borings, Boring(AWKWARD)), assumptions=Assumptions(0.7, 19.0))
    create_site(tmp_path / "site.gpkg", site)
    stored = read_site(tmp_path / "site.gpkg")
    assert (stored.probes, stored.assumptions, crs.name(stored.crs_wkt)) == (
        site.probes,
        site.assumptions,
        crs.name(site.crs_wkt),
    )
    for boring, given in zip(stored.borings, site.borings):
        assert replace(boring, id=None, tests=given.tests) == given
        assert [replace(t, id=None, readings=g.readings) for t, g in zip(boring.tests, given.tests)] == list(
            given.tests
        )
        assert all(test.readings.same_as(one.readings) for test, one in zip(boring.tests, given.tests))
    dataset = ogr.Open(str(tmp_path / "site.gpkg"))
    counted = dataset.GetLayerByName("readings").GetFeatureCount()
    dataset = None
    assert counted == sum(len(test.readings) for boring in site.borings for test in boring.tests)
    assert [entry.name for entry in tmp_path.iterdir()] == ["site.gpkg"]


def test_a_stored_reduction_is_used_as_it_is(path):
    update_site(path, reduce_site)
    site = read_site(path)
    assert all(result is test.reduced for b in site.borings for test, result in zip(b.tests, results_of(site, b)))


@pytest.mark.parametrize(
    ("edit", "value"),
    [
        ("UPDATE readings SET volume_cm3 = volume_cm3 * 1.2 WHERE test_id = 1", "modulus"),
        ("UPDATE calibrations SET pressure_kpa = pressure_kpa * 1.5 WHERE kind = 'membrane'", "modulus"),
        ("UPDATE probes SET probe_volume_cm3 = 790", "modulus"),
        ("INSERT INTO picks (test_id, elastic_first, elastic_last) VALUES (1, 2, 11)", "modulus"),
        ("UPDATE borings SET water_depth_m = 0", "net_limit_pressure"),
        ("UPDATE pmt_site SET k0 = 1", "net_limit_pressure"),
    ],
)
def test_an_edit_is_never_used_with_its_old_result(path, edit, value):
    update_site(path, reduce_site)
    before = getattr(first_result(path), value)
    sql(path, edit)
    after = getattr(first_result(path), value)
    sql(path, "DELETE FROM results")
    assert after == getattr(first_result(path), value) != approx(before, rel=1e-3)


def test_the_stamp_follows_the_data_and_not_its_reduction(path):
    stamps = [content_stamp(path)]
    update_site(path, reduce_site)
    assert content_stamp(path) == stamps[0]
    for change in (
        lambda site: with_first_test(site, reported=Result(Source.REPORTED, 7000.0)),
        lambda site: with_first_test(site, picks=Picks(rejected=True)),
        lambda site: replace(site, borings=(replace(site.borings[0], position=(1.0, 2.0)), *site.borings[1:])),
    ):
        update_site(path, change)
        stamps.append(content_stamp(path))
    assert len(set(stamps)) == 4


def test_a_pick_outdates_a_stamp_without_a_reading_of_the_site(path, monkeypatch):
    stamp, picks = content_stamp(path), read_site(path).borings[0].tests[0].picks
    update_site(path, lambda site: with_first_test(site, picks=Picks(remark="Seen")))
    with monkeypatch.context() as patched:
        patched.delattr("pressuremeter.pmt_core.store.sites.content_stamp")
        assert not Today(path).has(stamp)
    update_site(path, lambda site: with_first_test(site, picks=picks))
    assert Today(path).has(stamp) and not Today(path).has(None)
    sql(path, "UPDATE readings SET pressure_kpa = pressure_kpa + 1 WHERE fid = 2")
    assert not Today(path).has(stamp)


def test_a_reduction_that_was_typed_over_is_computed_anew(path):
    update_site(path, reduce_site)
    before = first_result(path).modulus
    sql(path, "UPDATE results SET em_mpa = 999")
    assert first_result(path).modulus == approx(before)


def test_reported_values_are_kept_and_used_until_the_engineer_chooses(path):
    from_readings = first_result(path)
    update_site(path, lambda site: reduce_site(with_first_test(site, reported=Result(Source.REPORTED, 7000.0))))
    mixed = first_result(path)
    assert (mixed.source, mixed.modulus, mixed.limit_pressure) == (
        Source.REPORTED,
        7000,
        approx(from_readings.limit_pressure),
    )
    assert Flag.LIMIT_NOT_REPORTED in mixed.flags and Flag.MODULUS_NOT_REPORTED not in mixed.flags
    update_site(path, lambda site: with_first_test(site, picks=Picks(prefer_reduced=True)))
    assert first_result(path).modulus == from_readings.modulus
    assert read_site(path).borings[0].tests[0].reported.modulus == 7000


def test_a_cancelled_write_leaves_the_site_as_it_was(path, tmp_path):
    reached = []
    late = Progress(reached.append, lambda: max(reached, default=0) > 0.19)
    more = invented_site(borings=6, tests=3).site
    with pytest.raises(CancelledError):
        update_site(path, lambda site: replace(site, borings=site.borings + more.borings[3:]), writing=late)
    assert len(read_site(path).borings) == 3
    reached.clear()
    with pytest.raises(CancelledError):
        create_site(tmp_path / "new" / "site.gpkg", more, late)
    assert list((tmp_path / "new").iterdir()) == []


def test_changing_one_boring_leaves_the_others_and_the_users_own_fields(path):
    sql(path, "ALTER TABLE borings ADD COLUMN driller TEXT")
    sql(path, "UPDATE borings SET driller = 'rig 2'")
    update_site(path, lambda site: replace(site, borings=(replace(site.borings[0], name="New"),)), [2])
    assert [(boring.name, len(boring.tests)) for boring in read_site(path).borings] == [
        ("SP1", 3),
        ("New", 3),
        ("SP3", 3),
    ]
    dataset = ogr.Open(str(path))
    assert dataset.GetLayerByName("borings").GetFeature(2)["driller"] == "rig 2"


def test_a_site_without_positions_takes_its_coordinate_system_later(tmp_path):
    create_site(tmp_path / "site.gpkg", Site((Boring("A"),)))
    assert read_site(tmp_path / "site.gpkg").crs_wkt is None
    placed = {"position": (400000.0, 300000.0)}
    update_site(
        tmp_path / "site.gpkg",
        lambda s: replace(s, borings=(replace(s.borings[0], **placed),), crs_wkt=crs.wkt("EPSG:27700")),
    )
    site = read_site(tmp_path / "site.gpkg")
    assert "British National Grid" in crs.name(site.crs_wkt) and site.borings[0].position == placed["position"]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ("UPDATE pmt_site SET format_version = 3", "format version 3.*Update the plugin"),
        ("DROP TABLE pmt_site", "not a pressuremeter site"),
        ("DROP TABLE readings", "damaged"),
        ("ALTER TABLE tests DROP COLUMN depth_m", "damaged"),
        ("UPDATE borings SET boring = 'SP1'", "table borings, row with fid 2: the row with fid 1 has the same name"),
        ("UPDATE tests SET depth_m = NULL WHERE fid = 4", 'table tests, row with fid 4: "Depth" is empty'),
        ("UPDATE tests SET depth_m = 3", "same boring and depth"),
        ("UPDATE strata SET soil = 'mud'", '"mud" is no choice'),
        ("UPDATE strata SET top_m = 0", "overlaps"),
        ("UPDATE readings SET volume_cm3 = 'n/a' WHERE fid = 7", "table readings, row with fid 7"),
        ("DELETE FROM probes", "probe was deleted"),
        ("UPDATE tests SET boring_id = NULL WHERE fid = 4", 'table tests, row with fid 4: "Boring" is empty'),
        ("UPDATE tests SET boring_id = 'SP1' WHERE fid = 4", 'row with fid 4: "Boring" is SP1, and must be a number'),
        ("UPDATE strata SET boring_id = '' WHERE fid = 2", 'table strata, row with fid 2: "Boring" is empty'),
        ("UPDATE readings SET test_id = NULL WHERE fid = 7", 'table readings, row with fid 7: "Test" is empty'),
        ("UPDATE calibrations SET probe_id = NULL WHERE fid = 3", 'calibrations, row with fid 3: "Probe" is empty'),
        ("INSERT INTO picks (rejected) VALUES (1)", 'table picks, row with fid 1: "Test" is empty'),
        ("INSERT INTO results (source, em_mpa) VALUES ('reported', 9)", 'results, row with fid 1: "Test" is empty'),
        ("INSERT INTO set_aside (part) VALUES ('test')", 'table set_aside, row with fid 1: "Boring" is empty'),
        ("UPDATE readings SET volume_cm3 = 9e999 WHERE fid = 7", "readings, row with fid 7: .* is inf, and must be"),
        ("UPDATE borings SET boring = 'Inf' || fid, water_depth_m = -9e999", "borings, row with fid 1: .* is -inf"),
        ("UPDATE tests SET depth_m = 1e308 WHERE fid = 4", "table tests, row with fid 4: .* must be a number"),
        # The start of a picture. SQLite takes a few very short blobs, such as x'00', for its own binary JSON.
        ("UPDATE readings SET volume_cm3 = x'89504E470D0A' WHERE fid = 7", "a cell holds binary data"),
    ],
)
def test_what_cannot_be_used_is_refused_by_place_and_cause(path, edit, message):
    sql(path, edit)
    for use in (read_site, lambda path: update_site(path, reduce_site)):
        with pytest.raises(SiteError, match=message):
            use(path)


@pytest.mark.parametrize(
    ("table", "field"),
    [("tests", "depth_m"), ("picks", "remark"), ("set_aside", "part"), ("pmt_site", "format_version")],
)
def test_a_renamed_field_is_to_be_renamed_back(path, table, field):
    sql(path, f"ALTER TABLE {table} RENAME COLUMN {field} TO mine")
    with pytest.raises(SiteError, match=f'"{table}" has no field "{field}".*to "mine", rename it back') as refusal:
        read_site(path)
    assert "damaged" not in str(refusal.value) and "FROM" not in str(refusal.value)
    sql(path, f"ALTER TABLE {table} RENAME COLUMN mine TO {field}")
    assert len(update_site(path, reduce_site).borings) == 3


def test_a_renamed_table_is_to_be_renamed_back(path):
    sql(path, "ALTER TABLE strata RENAME TO geology")
    with pytest.raises(SiteError, match=r'"strata" is missing\. If it was renamed, rename it back'):
        read_site(path)


@pytest.mark.parametrize("spoil", [lambda data: b"boring,x,y\n", lambda data: data[: len(data) // 2]])
def test_a_damaged_file_is_refused_and_left_alone(path, spoil):
    path.write_bytes(spoilt := spoil(path.read_bytes()))
    with pytest.raises(SiteError, match="damaged"):
        update_site(path, reduce_site)
    assert path.read_bytes() == spoilt


def test_a_locked_site_is_refused(path, monkeypatch):
    monkeypatch.setenv("SQLITE_BUSY_TIMEOUT", "50")
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(SiteError, match="another program has locked"):
            update_site(path, reduce_site)
    assert read_site(path).borings[0].tests[0].reduced is None


def test_a_read_only_site_is_read_and_not_written(path):
    path.chmod(0o444)
    assert len(read_site(path).borings) == 3
    with pytest.raises(SiteError, match="read-only"):
        update_site(path, reduce_site)


def test_the_name_of_a_file_is_not_taken_for_the_cause(tmp_path):
    (tmp_path / "blocked drain.gpkg").write_text("boring,x,y\n")
    with pytest.raises(SiteError, match="not a GeoPackage"):
        read_site(tmp_path / "blocked drain.gpkg")


def test_the_journal_of_a_deleted_site_is_not_played_into_a_new_one(path):
    journal = Path(f"{path}-wal")
    with closing(sqlite3.connect(path, isolation_level=None)) as crashed:
        crashed.execute("PRAGMA journal_mode = WAL")
        crashed.execute("UPDATE tests SET depth_m = depth_m + 50")
        left_behind = journal.read_bytes()
    path.unlink()
    journal.write_bytes(left_behind)
    create_site(path, invented_site(borings=3, tests=3, seed=2).site)
    assert [test.depth for test in read_site(path).borings[0].tests] == [1.5, 3, 4.5]


def test_a_new_boring_does_not_inherit_the_rows_of_a_deleted_one(path):
    sql(path, "DELETE FROM borings WHERE fid = 3")
    update_site(path, lambda site: replace(site, borings=(*site.borings, Boring("New"))))
    assert replace(read_site(path).borings[-1], id=None) == Boring("New")


def test_the_users_own_fields_of_strata_and_picks_outlive_a_change(path):
    def change(remark, strata_kept):
        def changed(site):
            boring = with_first_test(site, picks=Picks(remark=remark)).borings[0]
            return replace(site, borings=(replace(boring, strata=boring.strata[:strata_kept]),))

        return update_site(path, changed, [1]).borings[0]

    change("first", 2)
    for table in ("strata", "picks"):
        sql(path, f"ALTER TABLE {table} ADD COLUMN checker TEXT")
        sql(path, f"UPDATE {table} SET checker = 'AB'")
    wanted, stored = change("second", 1), read_site(path).borings[0]
    assert (stored.strata, stored.tests[0].picks.remark) == (wanted.strata, "second")
    dataset = ogr.Open(str(path))
    assert {row["checker"] for table in ("strata", "picks") for row in dataset.GetLayerByName(table)} == {"AB"}
