"""Formations in tables and AGS files, and their way out and back."""

import random
from dataclasses import replace

import pytest

from pressuremeter.pmt_core.formats import ExportFormat, export_site, write_templates
from pressuremeter.pmt_core.formats.tables.wording.mapping import ColumnChoice, Mapping
from pressuremeter.pmt_core.model.formations import Formation, Span, TypedLayer, TypedProfile
from pressuremeter.pmt_core.model.site import Boring, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.model.strata_rows import joined


def spans(site, boring=0):
    return [(one.top, one.base, one.formation) for one in site.borings[boring].spans]


def names(site):
    return [one.name for one in site.formations]


def warnings(imported):
    return [line for line in imported.warnings if "no position" not in line]


def log(site):
    return [(one.base, one.soil and one.soil.value, one.description) for one in site.borings[0].strata]


@pytest.mark.parametrize(
    "heading",
    [
        *("formation", "Formation géologique", "Nom de la formation", "Horizon", "Horizon géotechnique", "N° horizon"),
        *(
            "Unité géologique",
            "Unité géotechnique",
            "Unité lithologique",
            "Unité",
            "Faciès",
            "Géologie",
            "Stratigraphie",
        ),
        *("Geology", "Geological unit", "Geol. unit", "Geology code", "Stratigraphic unit", "Soil unit", "Unit"),
        *("Layer name", "Stratum name", "Stratigraphie", "Formaton", "Formación", "GeologicalUnit"),
    ],
)
def test_wordings(files, heading):
    rows = "A;0;1;Limon brun;R\nA;1;2,5;Argile;R\nA;2,5;9;Sable fin;Alluvions\n"
    site = files.load(f"Sondage;De (m);À (m);Description;{heading}\n{rows}").site
    assert spans(site) == [(0, 2.5, "R"), (2.5, 9, "Alluvions")]
    assert log(site) == [(1, "silt", "Limon brun"), (2.5, "clay", "Argile"), (9, "sand", "Sable fin")]


@pytest.mark.parametrize(
    "heading", ["Description géologique", "Geological description", "Nature de la formation", "Lithologie", "Couche"]
)
def test_words_for_a_description_or_a_soil_give_no_formation(files, heading):
    site = files.load(f"boring,top,base,{heading}\nA,0,2,argile molle\n").site
    assert (spans(site), log(site)) == ([], [(2, "clay", "argile molle")])


def test_beside_a_formation_the_vaguer_words_keep_their_other_meanings(files):
    site = files.load("boring,top,base,Faciès,Geology,Formation\nA,0,2,sable,grey and wet,Alluvions\n").site
    assert (spans(site), log(site)) == ([(0, 2, "Alluvions")], [(2, "sand", "grey and wet")])


def test_a_facies_is_the_soil_too(files):
    site = files.load("boring,top,base,Faciès,Description\nA,0,2,Argile,sable en lentilles\n").site
    assert (spans(site), log(site)) == ([(0, 2, "Argile")], [(2, "clay", "sable en lentilles")])


def test_descriptions_under_the_heading_of_formations_stay_descriptions_unless_the_user_says(files):
    words = "Firm brown slightly sandy CLAY with rare gravel"
    text = f"boring,top,base,Geology\nA,0,2,{words}\n"
    site = files.load(text).site
    assert (spans(site), log(site)) == ([], [(2, "clay", words)])
    assert names(files.load(text, mapping=Mapping({"Geology": ColumnChoice("formation")})).site) == [words]


@pytest.mark.parametrize(
    "text",
    [
        "boring,top,base,soil,N° couche\nA,0,2,clay,1\nA,2,3,sand,2\n",
        "boring,top,base,soil,Unit\nA,0,2,clay,m\n",
        "boring,depth (m),EM (MPa),Unit\nA,1,9,CPV 2\n",
        "boring,top,base,soil,formation\nA,0,2,clay,-\n",
    ],
)
def test_no_formation(files, text):
    assert names(files.load(text).site) == []


def test_a_contractors_summary_gives_no_retained_values(files):
    summary = "Formation,EM (MPa),pl* (MPa)\nMarl,40,3\nClay,4,0.3\nSand,9,1\n"
    site = files.load("boring,top,base,formation\nA,0,2,Marl\n", summary).site
    assert [(one.name, one.modulus) for one in site.formations] == [("Marl", None)]


def test_the_name_gives_the_soil_only_where_nothing_else_does(files):
    rows = "A,0,1,silt,,Marne verte\nA,1,2,,loose SAND,Marne verte\nA,2,3,,no recovery,Marne verte\n"
    strata = files.load("boring,top,base,soil,description,formation\n" + rows).site.borings[0].strata
    assert [(one.soil.value, one.soil_is_inferred) for one in strata] == [
        ("silt", False),
        ("sand", True),
        ("marl", True),
    ]


def test_spellings_of_one_name(files):
    rows = "A,0,1,Marne altérée\nA,1,2,MARNE  ALTEREE\nA,2,3,idem\nB,0,1,marne-altérée\nB,1,2,H 1\nB,2,3,h1\n"
    site = files.load("boring,top,base,formation\n" + rows).site
    assert names(site) == ["Marne altérée", "H 1"] and spans(site) == [(0, 3, "Marne altérée")]
    assert names(files.load("boring,top,base,formation\nC,0,1,MARNE ALTÉRÉE\n", site=site).site) == names(site)


@pytest.mark.parametrize("cells", [("Argile", "Argile", "Sable", "Sable"), ("Argile", "", "Sable", "")])
def test_formations_beside_tests_meet_halfway(files, cells):
    rows = "".join(f"A,{depth},9,1,{cell}\n" for depth, cell in zip((1, 2, 4, 5.5), cells))
    site = files.load("boring,depth (m),EM (MPa),pl (MPa),Horizon\n" + rows).site
    assert spans(site) == [(0, 3, "Argile"), (3, 6.25, "Sable")] and log(site) == []
    assert [one.soil for one in site.formations] == [Soil.CLAY, Soil.SAND]


def test_a_deep_first_test_and_a_blank_one_claim_no_ground(files):
    rows = "A,10,9,X\nA,11,9,X\nA,12,9,\nA,13,9,Y\n"
    site = files.load("boring,depth (m),EM (MPa),formation\n" + rows).site
    assert spans(site) == [(9.5, 11.5, "X"), (12.5, 13.5, "Y")]


def test_the_strata_outrank_the_tests(files):
    site = files.load("boring,depth (m),EM (MPa),formation\nA,1,9,X\n", "boring,top,base,formation\nA,0,4,Y\n").site
    assert spans(site) == [(0, 4, "Y")] and names(site) == ["Y"]


@pytest.mark.parametrize("order", [[(0, 1)], [(0,), (1,)], [(1,), (0,)]])
def test_a_table_of_formations_and_a_log_with_other_boundaries_come_in_any_order(files, order):
    texts = "boring,top,base,soil\nA,0,3,silt\nA,3,9,sand\n", "boring,top,base,formation\nA,0,5,Clay\nA,5,9,Rock\n"
    site = None
    for group in order:
        imported = files.load(*(texts[index] for index in group), site=site)
        site = imported.site
        assert warnings(imported) == []
    assert (spans(site), log(site)) == ([(0, 5, "Clay"), (5, 9, "Rock")], [(3, "silt", None), (9, "sand", None)])


def test_formations_that_no_boring_has_together_go_by_depth(files):
    rows = "A,1,5,Alluvium\nA,5,9,Marl\nB,0,2,Fill\nB,2,9,Marl\n"
    assert names(files.load("boring,top,base,formation\n" + rows).site) == ["Fill", "Alluvium", "Marl"]


def test_an_overlap_is_set_aside_once(files):
    imported = files.load("boring,top,base,soil,formation\nA,0,3,clay,X\nA,2,9,sand,Y\n")
    assert spans(imported.site) == [(0, 2, "X"), (2, 9, "Y")] and len(warnings(imported)) == 1


def test_a_formation_out_of_order_is_kept_and_named(files, said):
    rows = "A,0,1,X\nA,1,2,Y\nB,0,1,X\nB,1,2,Y\nC7,0,1,Y\nC7,1,2,X\n"
    imported = files.load("boring,top,base,formation\n" + rows)
    assert names(imported.site) == ["X", "Y"] and spans(imported.site, 2) == [(0, 1, "Y"), (1, 2, "X")]
    assert len(warnings(imported)) == 1 and said(imported.warnings, "C7", '"X"', '"Y"')


AGS_4 = """"GROUP","ABBR"
"HEADING","ABBR_HDNG","ABBR_CODE","ABBR_DESC"
"DATA","GEOL_GEOL","LC","London Clay"
"DATA","GEOL_GEOL","[TILL]","Undefined"
"DATA","GEOL_GEOL","-","No code defined"
"DATA","GEOL_LEG","RTD","A legend"

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC","GEOL_GEOL"
"UNIT","","m","m","",""
"DATA","A","0","1","Soft SILT","-"
"DATA","A","1","2","Dense SAND","RTD"
"DATA","A","2","3","Dense GRAVEL","[TILL]"
"DATA","A","3","9","No recovery","LC"
"""
AGS_3 = (
    AGS_4.replace('"GROUP","', '"**')
    .replace('"HEADING",', "")
    .replace('"DATA",', "")
    .replace('"UNIT",""', '"<UNITS>"')
    .replace('"ABBR_', '"*ABBR_')
    .replace('"LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC","', '"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC","*')
)


@pytest.mark.parametrize("text", [AGS_4, AGS_3], ids=["4", "3"])
def test_ags_codes_take_the_files_own_words(files, text):
    site = files.load(text).site
    assert spans(site) == [(1, 2, "RTD"), (2, 3, "TILL"), (3, 9, "London Clay")]
    assert [soil for _, soil, _ in log(site)] == ["silt", "sand", "gravel", "clay"]


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("A1047.ags", ["Made Ground", "Vale of York Deposits", "Sherwood Sandstone"]),
        ("Keele University AGS.ags", []),
    ],
)
def test_real_ags_files(files, outside_data, file, expected):
    assert names(files.load(outside_data / "field-data" / "ags-archive" / file).site) == expected


NAMES = ["Marne altérée", "<b>a\"'$x$=1/..", "=A1+1", "Unknown", "[Till]", "2", "Mean", "clay", "CLAY", "Sable + grave"]


def invented_model(seed):
    """Boundaries that cut strata, run past the log and leave gaps, with every kind of typed value."""
    chance = random.Random(seed)

    def perhaps(*values):
        return chance.choice([None, *values])

    def ranges(count):
        depths = sorted(chance.sample(range(24), count + 1))
        return [(top / 2, base / 2) for top, base in zip(depths, depths[1:]) if chance.random() < 0.85]

    def values():
        given = {"net_creep_pressure": 312.5, "alpha": 0.5, "unit_weight": 19.5, "friction_angle": 0, "cohesion": 12}
        return {"soil": perhaps(*Soil), **{name: perhaps(value) for name, value in given.items()}}

    used = chance.sample(NAMES, 6)
    formations = tuple(
        Formation(name, colour=f"#0{rank}a0ff", is_proposed=chance.random() < 0.3, **values(), **typed)
        for rank, name in enumerate(used)
        for typed in [chance.choice([{}, {"modulus": 1250, "modulus_basis": 0, "net_limit_pressure": 4812}])]
    )
    kinds = [(Soil.SAND, False, None, None), (Soil.SILT, True, 18, "soft SILT"), (None, False, None, "no recovery")]
    borings = tuple(
        Boring(
            name,
            strata=tuple(Stratum(*depths, *chance.choice(kinds)) for depths in ranges(chance.randrange(5))),
            spans=joined(Span(*depths, own, chance.random() < 0.3) for depths, own in zip(ranges(5), used)),
        )
        for name in "ABC"
    )
    profiles = tuple(
        TypedProfile(
            name,
            tuple(TypedLayer(base, 1250, 375, name=perhaps(*NAMES), **values()) for _, base in ranges(count)),
            perhaps(0, 2.5),
            perhaps(-1.75),
        )
        for name, count in (("Design values", 3), (chance.choice(NAMES), chance.randrange(3)))
    )
    return Site(borings, formations=formations, typed_profiles=profiles)


@pytest.mark.parametrize("format", ExportFormat)
def test_export_then_import_returns_the_same_ground_model(files, format):
    for seed in range(12):
        site = invented_model(seed)
        paths = export_site(site, {}, files.folder / f"{seed}.{format.value}", format).paths
        imported = files.load(*paths)
        assert imported.set_aside == ()
        assert imported.site.formations == site.formations and imported.site.typed_profiles == site.typed_profiles
        assert imported.site.borings == site.borings
        assert files.load(*paths, site=site).site == site


def test_a_site_of_typed_profiles_alone_is_exported(files):
    site = Site(typed_profiles=invented_model(1).typed_profiles)
    assert files.load(*export_site(site, {}, files.folder / "a.xlsx", ExportFormat.XLSX).paths).site == site


def test_ags_with_a_ground_model_passes_the_checker(files):
    checker = pytest.importorskip("python_ags4.AGS4")
    site = invented_model(3)
    site = replace(site, formations=(*site.formations, Formation("Nowhere")))
    report = checker.check_file(export_site(site, {}, files.folder / "a.ags", ExportFormat.AGS).paths[0])
    assert {rule: errors for rule, errors in report.items() if "AGS Format Rule" in rule or "Error" in rule} == {}


def test_typed_values_order_and_profiles_are_replaced_only_on_request(files):
    head = "formation_order,formation,retained EM (MPa)\n"
    profile = "typed_profile,base (m),EM (MPa),pL* (MPa)\nP,9,{},1\n"
    site = files.load(head + "1,X,5\n2,Y,\n", profile.format(5)).site
    later = head + "1,Y,8\n2,New,\n3,X,6\n", profile.format(6)
    kept, replaced = files.load(*later, site=site), files.load(*later, site=site, replace=True).site
    assert {one.name: one.modulus for one in kept.site.formations} == {"X": 5000, "Y": None, "New": None}
    assert names(kept.site) == ["X", "Y", "New"] and kept.site.typed_profiles == site.typed_profiles
    assert len(kept.warnings) == 4
    assert [(one.name, one.modulus) for one in replaced.formations] == [("Y", 8000), ("New", None), ("X", 6000)]
    assert replaced.typed_profiles[0].layers[0].modulus == 6000


@pytest.mark.parametrize("row", ["P,5,x,1", "P,5,,1", "P,9,4,1", "P,,4,1", "P,5,4,-1"])
def test_a_profile_with_a_bad_layer_stays_out_whole(files, row):
    imported = files.load(f"typed_profile,base (m),EM (MPa),pL* (MPa)\nQ,9,8,1\n{row}\nP,9,8,1\n")
    assert [one.name for one in imported.site.typed_profiles] == ["Q"] and imported.set_aside


def test_the_template_takes_formations(files):
    write_templates(files.folder / "blank", ExportFormat.CSV)
    blank = (files.folder / "blank" / "strata.csv").read_text(encoding="utf-8-sig")
    assert spans(files.load(blank + "A,0,2,clay,,,Alluvium\n").site) == [(0, 2, "Alluvium")]
