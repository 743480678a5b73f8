"""A slip in an AGS file costs only what it touches, is named, and never gives a wrong value."""

import random

import pytest
from pmt_core.formats.ags_samples import SITE3, SITE4, contents, edited, group3, line_of, losses, quoted

from pressuremeter.pmt_core.formats.findings import Lack

SITES = pytest.mark.parametrize("text", [SITE3, SITE4], ids=["AGS 3", "AGS 4"])
CRS = {"crs": "EPSG:27700"}


def missing(files, whole, damaged):
    """The import, and what it lacks. All that it has is as in the whole file."""
    expected = contents(files.load(whole, strict=True, **CRS).site)
    imported = files.load(damaged, **CRS)
    found = contents(imported.site)
    assert found == {key: expected.get(key) for key in found}
    assert files.load(damaged, site=imported.site, **CRS).site == imported.site
    return imported, expected.keys() - found.keys()


def rows_set_aside(imported):
    return {place.row for place in imported.set_aside}


def values_of(boring, depth):
    return {(name, boring, depth) for name in ("modulus", "limit_pressure", "reload_modulus")}


def test_the_samples_are_read_whole(files):
    for text, factor in ((SITE4, 1), (SITE3, 2.66)):
        imported = files.load(text, strict=True, **CRS)
        found = contents(imported.site)
        assert (len(found), imported.rows_read, imported.warnings) == (2 * 2 + 3 + 3 * 3 + 12, 26, ())
        assert found["modulus", "A1", 5] == pytest.approx(6000 * factor)
        assert found["reload_modulus", "A1", 5] == pytest.approx(18000 * factor)


@pytest.mark.parametrize(
    ("text", "old", "new", "lacks", "lost"),
    [
        (SITE3, '"4.20","9.00"', '"4.20,"9.00"', {("stratum", "A1", 4.2)}, []),
        (SITE4, '"Firm CLAY"', '"Firm CLAY', {("stratum", "A1", 0)}, []),
        (SITE4, '"287610.0",', "", {("position", "B2"), ("level", "B2")}, []),
        (SITE4, '"6","1.5"', '"6,"1.5"', values_of("A1", 5), [("A1", "reported value", 5)] * 2),
        (SITE4, '"6","1.5"', '"six","1.5"', {("modulus", "A1", 5)}, [("A1", "reported value", 5)]),
        (SITE4, "5.00|1|2|0.60|140", "5.00|1|2|140", {("reading", "A1", 5, 600)}, [("A1", "reading", 5)]),
        (SITE4, "A1|5.00|1|2|0.60", "1|2|0.60", {("reading", "A1", 5, 600)}, [("A1", "reading", 5)]),
        (SITE4, "A1|5.00|1|2|0.60", "A1|5.50|1|2|0.60", {("reading", "A1", 5, 600)}, [("A1", "reading", 5)]),
        (SITE4, "A1|5.00|1|1|0.30", "AI|5.00|1|1|0.30", {("reading", "A1", 5, 300)}, [("A1", "reading", 5)]),
        (SITE4, "A1|5.00|1|1|0.30", "5.00|1|1|0.30", {("reading", "A1", 5, 300)}, [("A1", "reading", 5)]),
        (SITE3, "600|2.0|4.0", '"600","2.0",', {("reading", "A1", 5, 600)}, [("A1", "reading", 5)]),
        (SITE3, "600|2.0|4.0", "600|2.0|4.O", {("reading", "A1", 5, 600)}, [("A1", "reading", 5)]),
        (SITE3, "5.00|1|18", "5.00|1|18|", {("reload_modulus", "A1", 5)}, [("A1", "reported value", 5)]),
        (SITE3, "5.00|1|18", "5.00|1|x", {("reload_modulus", "A1", 5)}, [("A1", "reported value", 5)]),
        (SITE3, "5.00|2|24", "5.50|2|24", set(), [("A1", "reported value", 5.5)]),
        (SITE4, '"GROUP","PMMG"', '"GROP","PMMG"', set(), []),
        (SITE3, '"**PRTD"', '"*PRTD', set(), []),
        (SITE3, '"mm","MN/m2","kN/m2"', '"mm,"MN/m2","kN/m2"', set(), []),
        (SITE3, "<UNITS>||m||mm|MN/m2", "<UNITS>|m||mm|MN/m2", set(), []),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_slip_in_one_line(files, text, old, new, lacks, lost):
    damaged = edited(text, old, new)
    imported, gone = missing(files, text, damaged)
    line = line_of(text, quoted(old) if "|" in old else old)
    assert (gone, losses(imported.site)) == (lacks, lost)
    assert line in rows_set_aside(imported) and f"row {line}" in files.refusal(damaged, **CRS)


@pytest.mark.parametrize(("old", "new"), [('"0.60","140"', '"0.60,"140"'), ('"1","18"', '"1,"18"'), ('"6",', '"6,')])
def test_the_corrected_file_mends_the_site(files, old, new):
    site = files.load(edited(SITE4, old, new), **CRS).site
    mended = files.load(SITE4, site=site, **CRS).site
    assert losses(site) and not losses(mended) and contents(mended) == contents(files.load(SITE4, **CRS).site)


def test_a_test_with_nothing_else_stands_empty_at_its_depth_or_at_none(files):
    results = SITE4[: SITE4.index('"GROUP","PMMC"')]
    assert losses(files.load(edited(results, '"6",', '"6,')).site) == [("A1", "test", 5)]
    # The reference 1 has slipped into the depth's place.
    assert losses(files.load(edited(results, '"5.00",', "")).site) == [("A1", "test", None)]


@SITES
def test_a_group_is_known_by_its_headings(files, said, text):
    for name in ("GEOL", "PMMG", "PMMC", "PMMD") if text is SITE4 else ("HOLE", "PRTG", "PRTL", "PRTD"):
        line = f'"GROUP","{name}"' if text is SITE4 else f'"**{name}"'
        for damaged in (edited(text, line, ""), edited(text, line, line.replace(name, "XXXX"))):
            imported, gone = missing(files, text, damaged)
            assert not gone and said(imported.warnings, f"read as {name}")


def test_rows_whose_headings_are_gone_do_not_join_the_group_above(files):
    lines = SITE4.splitlines()
    start = lines.index('"GROUP","PMMD"')
    imported, gone = missing(files, SITE4, "\n".join(lines[:start] + lines[start + 2 :]))
    assert {key[0] for key in gone} == {"reading"} and len(imported.set_aside) == 12


@pytest.mark.parametrize("unit", ["m", "furlong", ""])
def test_a_wrong_unit_costs_its_column(files, said, unit):
    imported, gone = missing(files, SITE3, edited(SITE3, "mm|MN/m2|kN/m2", f"mm|{unit}|kN/m2"))
    assert {key[0] for key in gone} == {"modulus"} and len(losses(imported.site)) == len(imported.set_aside) == 3
    assert said(imported.warnings, "PRTG_GIAA", "line of units", "MPa")
    assert [(question.lack, question.heading) for question in imported.questions] == [(Lack.UNIT, "PRTG_GIAA")]


def test_a_unit_that_has_slipped_is_not_taken_for_its_neighbours(files):
    _, gone = missing(files, SITE3, edited(SITE3, "mm|MN/m2|kN/m2", "mm|kN/m2"))
    assert {key[0] for key in gone} == {"modulus"}


def test_one_pressure_unit_does_not_serve_for_moduli_and_pressures(files):
    found = contents(files.load(edited(SITE3, "mm|MN/m2|kN/m2", "mm||"), pressure_unit="kPa").site)
    assert found["limit_pressure", "A1", 2] == 900 and ("modulus", "A1", 2) not in found


def test_an_odd_unit_of_levels_costs_only_them(files):
    ground = SITE3[: SITE3.index('"**PRTG"')]
    _, gone = missing(files, ground, edited(ground, "m|m|m", "m|m|Ordnance"))
    assert gone == {("level", "A1"), ("level", "B2")}


def test_a_heading_that_stands_twice(files, said):
    imported, gone = missing(files, SITE4, edited(SITE4, '"PMMG_MPL"', '"PMMG_EM"'))
    assert {key[0] for key in gone} == {"modulus", "limit_pressure"} and len(losses(imported.site)) == 3
    assert said(imported.warnings, "PMMG_EM stands twice")
    twice = group3("HOLE", "HOLE_ID|HOLE_GL|HOLE_REM|?HOLE_GL|HOLE_REM", "m||m|", "A1|7.35|a|7.35|b")
    assert files.load(twice, strict=True).site.borings[0].ground_level == 7.35


def test_a_second_hole_of_one_name_gives_nothing(files):
    first = edited(SITE3, "287650.0|7.35", "287650.0|")
    damaged = edited(first, '"8.10"', '"8.10"\n' + quoted("A1|412900.0|287000.0|3.0"))
    imported, gone = missing(files, first, damaged)
    assert not gone and rows_set_aside(imported) == {6}


def test_a_second_log_is_not_shuffled_into_the_first(files):
    log = "\n".join(map(quoted, ["A1|0.00|2.00|PEAT", "A1|2.00|12.00|GRAVEL"]))
    imported, gone = missing(files, SITE3, edited(SITE3, '"Soft SILT"', f'"Soft SILT"\n{log}'))
    assert not gone and rows_set_aside(imported) == {13, 14}


def with_second_test(text, reference):
    """Each row of A1 at 5 m is followed by one of another test there."""
    lines = []
    for line in text.splitlines():
        lines.append(line)
        if line.startswith(quoted("DATA|A1|5.00|1")):
            lines.append(line.replace('"5.00","1"', f'"5.00","{reference}"')[:-1] + '1"')
    return "\n".join(lines)


def test_a_second_test_goes_with_its_loops_and_readings(files):
    damaged = with_second_test(SITE4, "2")
    imported, gone = missing(files, SITE4, damaged)
    assert not gone and losses(imported.site) == [("A1", "second test", 5)]
    assert rows_set_aside(imported) == {n for n, line in enumerate(damaged.splitlines(), 1) if '"5.00","2"' in line}


def test_a_second_test_may_bear_the_same_reference(files):
    imported, gone = missing(files, SITE4, with_second_test(SITE4, "1"))
    assert not gone and set(losses(imported.site)) == {("A1", "second test", 5)}
    longer = "\n".join(quoted(f"DATA|B2|3.00|1|{step}|{step}.5|{step}9") for step in range(1, 7))
    imported, gone = missing(files, SITE4, SITE4 + longer)
    assert not gone and len(imported.set_aside) == 6 and losses(imported.site) == [("B2", "second test", 3)]


def test_a_reading_that_is_repeated_or_misnumbered_costs_nothing(files, said):
    row = quoted("DATA|A1|5.00|1|2|0.60|140")
    for new, words in ((f"{row}\n{row}", "taken once"), (row.replace('"2"', '"4"'), "the file's order is kept")):
        imported = files.load(edited(SITE4, row, new), strict=True, **CRS)
        assert imported.site.borings[0].tests[1].readings.pressure.tolist() == [300, 600, 900, 1200]
        assert said(imported.notes + imported.warnings, words)


def test_a_continuation_never_joins_the_wrong_row(files):
    damaged = edited(SITE3, '"9.00","Dense SAND"', '"9.00,"Dense SAND"\n' + quoted("<CONT>||| (FILL)"))
    imported, gone = missing(files, SITE3, damaged)
    assert gone == {("stratum", "A1", 4.2)} and rows_set_aside(imported) == {11, 12}


def test_a_damaged_continuation_costs_only_the_number_that_it_may_end(files):
    whole = edited(SITE3, '"6","1500"', '"6","15"\n' + quoted("<CONT>||||||00"))
    assert contents(files.load(whole).site)["limit_pressure", "A1", 5] == 1500
    imported, gone = missing(files, whole, edited(whole, '"","00"', '"00"'))
    assert gone == {("limit_pressure", "A1", 5)} and set(losses(imported.site)) == {("A1", "reported value", 5)}


def test_damage_in_an_unused_group_sets_nothing_aside(files, said):
    imported = files.load(edited(SITE4, '"1.00"', '"1.00'), strict=True, **CRS)
    assert said(imported.notes, "SAMP (1 row)") and said(imported.warnings, "group SAMP, row 17")


def test_a_line_in_another_encoding_costs_nothing(files):
    data = SITE4.replace("Soft", "Très molle, déjà").encode().replace(b"Firm", b"Ferm\xe9")
    found = contents(files.load(data).site)
    assert len(found) == 28 and found["stratum", "A1", 0][2] == "Fermé CLAY"


def slipped(line, chance):
    marks = [index for index, character in enumerate(line) if character in '",']
    cells, index = line.split(","), chance.choice(marks)
    cell = chance.randrange(len(cells))
    return chance.choice(
        [
            line[:index] + line[index + 1 :],
            line[:index] + line[index] + line[index:],
            line[:index],
            ",".join(cells[:cell] + cells[cell + 1 :]),
            ",".join([*cells[:cell], '""', *cells[cell:]]),
        ]
    )


def touched_by(line):
    """Whether a thing in `contents` can depend on this row."""
    cells = line.replace('"', "").removeprefix("DATA,").split(",")
    return lambda key: key[1] == cells[0] and (len(key) == 2 or f"{key[2]:.2f}" in cells)


@SITES
@pytest.mark.parametrize("seed", range(3))
def test_what_a_slip_does_not_touch_comes_in_unchanged(files, text, seed):
    chance, lines = random.Random(seed), text.splitlines()
    expected = contents(files.load(text, **CRS).site)
    for number, line in enumerate(lines, 1):
        damaged = line and slipped(line, chance)
        if not damaged.strip('",') or damaged == '"DATA"':
            continue
        imported = files.load("\n".join([*lines[: number - 1], damaged, *lines[number:]]), **CRS)
        found = contents(imported.site)
        gone = expected.keys() - found.keys()
        assert found == {key: expected.get(key) for key in found}, damaged
        if '"A1"' in line or '"B2"' in line:
            assert all(map(touched_by(line), gone)), damaged
            assert not gone or number in rows_set_aside(imported), damaged
            assert all(len(key) == 2 or key[0] == "stratum" for key in gone) or losses(imported.site), damaged
        else:
            assert not gone or imported.warnings, damaged
