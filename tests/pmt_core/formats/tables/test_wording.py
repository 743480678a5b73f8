"""Labels and headings are known by their words and unit."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pressuremeter.pmt_core.errors import ImportRefusedError

HEADINGS = [
    "Borehole ref.;Depth of test (m bgl);Pressuremeter modulus (MPa);Limit press. (MPa)",
    "N° du sond.;Prof. de l'essai [m];Module pressio. en MPa;Pression limite brute (MPa)",
    "Sondeo;Profundidad (m);Módulo presiométrico (MPa);Presión límite (MPa)",
    "Sondaggio;Profondità (m);Modulo pressiometrico (MPa);Pressione limite (MPa)",
    "Sondagem;Profundidade (m);Módulo pressiométrico (MPa);Pressão limite (MPa)",
    "Bohrung;Tiefe [m];Ménard-Modul [MN/m²];Grenzdruck [MN/m²]",
    "hole_id;test_depth_m;menard_modulus_mpa;limit_pressure_mpa",
    "HoleID;TestDepth (m);MenardModulus (MPa);LimitPressure (MPa)",
]
ROWS = "\nK3;2;7;0,8\nK3;4;12;1,3\n"
EXPECTED = [("K3", 2, 7000, 800), ("K3", 4, 12000, 1300)]
CURVE = [["Pressure (kPa)", "Volume (cm3)"], [100, 60], [200, 100], [300, 120], [400, 140], [500, 200], [600, 380]]


def results(imported):
    return [
        (boring.name, test.depth, test.reported.modulus, test.reported.limit_pressure)
        for boring in imported.site.borings
        for test in boring.tests
    ]


@pytest.mark.parametrize("headings", HEADINGS)
def test_headings_in_six_languages_and_any_style(files, headings):
    assert results(files.load(headings + ROWS, strict=True)) == EXPECTED


@given(
    st.sampled_from(["Borehole", "modulus", "pressure"]), st.integers(1, 5), st.sampled_from(["drop", "swap", "twice"])
)
def test_one_typing_slip_in_a_long_word_changes_nothing(reused_files, word, at, slip):
    middle = {"drop": word[at + 1], "swap": word[at + 1] + word[at], "twice": word[at] + word[at : at + 2]}[slip]
    headings = "Borehole;Depth (m);Ménard modulus (MPa);Limit pressure (MPa)"
    slipped = headings.replace(word, word[:at] + middle + word[at + 2 :])
    assert results(reused_files.load(slipped + ROWS)) == EXPECTED


@given(
    st.text(st.characters(blacklist_characters=';"\r\n', blacklist_categories=["Cs", "Cc", "Zl", "Zp"]), max_size=20)
)
def test_a_further_column_never_changes_a_value_in_silence(reused_files, heading):
    text = f"Boring;Depth (m);EM (MPa);pL (MPa);{heading}\nK3;2;7;0,8;55\nK3;4;12;1,3;66\n"
    try:
        imported = reused_files.load(text)
    except ImportRefusedError:
        return
    assert results(imported) == EXPECTED or imported.warnings


def test_a_guess_is_shown_and_an_unused_label_is_listed(files, said):
    rows = [["Borehole", "K3"], ["Deptth of the test (m)", 2], ["Weather", "Fine"], ["Probe volume (cm3)", 535], *CURVE]
    imported = files.load(files.xlsx({"One": rows}))
    assert imported.site.borings[0].tests[0].depth == 2
    assert said(imported.notes, "Deptth of the test") and said(imported.notes, "not used", "Weather")


def test_a_sites_name_gives_way_to_the_borings(files):
    rows = [["Site", "Otter Fen"], ["Test boring number", 12], ["Depth (m)", 2], ["Probe volume (cm3)", 535], *CURVE]
    assert [boring.name for boring in files.load(files.xlsx({"One": rows})).site.borings] == ["12"]


def test_a_sites_name_is_never_silently_the_boring(files, said):
    rows = [["Site", "Otter Fen"], ["Depth (m)", 2], ["Probe volume (cm3)", 535], *CURVE]
    imported = files.load(files.xlsx({"One": rows}))
    assert said(imported.warnings, f'"{imported.site.borings[0].name}"')


@pytest.mark.parametrize("label", ["Water level in hole", "WATER LEVEL IN HOLE"])
def test_the_word_in_is_no_inch(files, label):
    rows = [["Borehole", "K3"], [label, 3.4, "m"], ["Depth (m)", 2], *CURVE]
    assert files.load(files.xlsx({"One": rows})).site.borings[0].water_depth == 3.4
