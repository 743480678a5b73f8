"""pmt:formations, the formations of pmt:reduce and the API, and the forms of their tables."""

from dataclasses import replace

import pytest
from pytest import approx
from qgis.core import QgsProcessingException
from qgis.gui import QgsColorButton, QgsGui
from qgis.PyQt.QtGui import QColor

from pressuremeter import api
from pressuremeter.pmt_core.model.formations import TypedLayer, TypedProfile
from pressuremeter.pmt_core.store.sites import read_site, update_site
from pressuremeter.processing.project.site_layers import load_site

MODULI = (6.2, 8.9, 7.4, 11.5, 5.1, 9.8, 7.9, 13.0)
LIMITS = (0.62, 0.81, 0.70, 1.05, 0.48, 0.90, 0.77, 1.12)
ODD = "<b>a'$x$=1/.."


@pytest.fixture
def site(run, tmp_path):
    """Eight tests of clay in two borings, one test in a second formation, and one in none."""
    rows = [f"{'AB'[at // 4]},{at % 4 + 1},{em},{pl}" for at, (em, pl) in enumerate(zip(MODULI, LIMITS))]
    (tmp_path / "tests.csv").write_text(
        "\n".join(["boring,depth (m),EM (MPa),pL* (MPa)", *rows, "A,5,40,3", "B,7,9,1"])
    )
    strata = f"boring,top (m),base (m),soil,formation\nA,0,5,clay,Clay\nA,5,9,marl,{ODD}\nB,0,5,clay,Clay\n"
    (tmp_path / "strata.csv").write_text(strata)
    run("import", INPUTS=[tmp_path / "tests.csv", tmp_path / "strata.csv"], SITE=tmp_path / "site.gpkg")
    return tmp_path / "site.gpkg"


def test_the_values_are_those_worked_by_hand(run, rows_of, site, tmp_path):
    found = run("formations", SITE=site, OUTPUT=tmp_path / "values.gpkg")
    clay, marl = rows_of(found["OUTPUT"])
    expected = {"em_mean_mpa": 8.021, "em_char_mpa": 6.512, "em_retained_mpa": 6.512, "em_least_mpa": 5.1}
    expected |= {"pl_net_mean_mpa": 0.7804, "pl_net_char_mpa": 0.6477, "pl_net_low_mpa": 0.4462, "alpha": 2 / 3}
    assert {name: clay[name] for name in expected} == approx(expected, rel=2e-4)
    assert (clay["formation"], clay["soil"], clay["count"], clay["boring_count"]) == ("Clay", "clay", 8, 2)
    assert not clay["in_doubt"] and not clay["own_values"] and clay["pf_net_mean_mpa"] is None
    assert (marl["formation"], marl["in_doubt"], marl["notice_codes"]) == (ODD, True, "formation_few_tests")
    assert found["COUNT"] == 2 and "1 test is in no formation" in found["log"]


def test_typed_values_are_named_and_the_api_agrees(run, rows_of, site, tmp_path):
    def typed(old):
        return replace(old, formations=(replace(old.formations[0], modulus=6000, alpha=0.5), *old.formations[1:]))

    update_site(site, typed)
    clay, _ = rows_of(run("formations", SITE=site, OUTPUT=tmp_path / "values.gpkg")["OUTPUT"])
    assert (clay["em_retained_mpa"], clay["alpha"], clay["own_values"]) == (6, 0.5, "em_retained_mpa alpha")
    first, second = api.read_formations(site)
    assert (first.em_retained_mpa, first.count, first.values["em_char_mpa"]) == (6, 8, clay["em_char_mpa"])
    assert second.in_doubt and second.notices[0].code == "formation_few_tests"
    assert api.read_site(site).borings[0].formations == (api.Span(0, 5, "Clay"), api.Span(5, 9, ODD))


def test_only_the_chosen_borings_count(run, rows_of, site, tmp_path):
    only_b = f"{site}|layername=borings|subset=boring = 'B'"
    clay, marl = rows_of(run("formations", SITE=site, BORINGS=only_b, OUTPUT=tmp_path / "values.gpkg")["OUTPUT"])
    assert (clay["count"], marl["count"], marl["alpha"], marl["notice_codes"]) == (4, 0, None, "formation_untested")


def test_a_site_without_formations_is_refused(run, version_1, tmp_path):
    with pytest.raises(QgsProcessingException, match="no formations"):
        run("formations", SITE=version_1, OUTPUT=tmp_path / "values.gpkg")


def test_each_reduced_test_has_its_formation(run, rows_of, site, tmp_path):
    rows = rows_of(run("reduce", SITE=site, OUTPUT=tmp_path / "tests.gpkg")["OUTPUT"])
    assert [row["formation"] for row in rows] == [*["Clay"] * 4, ODD, *["Clay"] * 4, None]


def test_assessing_again_keeps_the_ground_model(run, site, tmp_path):
    def own(old):
        formations = (replace(old.formations[0], modulus=6000), *old.formations[1:])
        return replace(old, formations=formations, typed_profiles=(TypedProfile("P", (TypedLayer(9, 9000, 900),)),))

    update_site(site, own)
    before = read_site(site)
    (tmp_path / "places.csv").write_text("boring,x,y\nA,700000,6600000\nB,700030,6600000\n")
    files = [tmp_path / name for name in ("tests.csv", "strata.csv", "places.csv")]
    run("assess", INPUTS=files, CRS="EPSG:2154", FOLDER=tmp_path, REPLACE=True)
    after = read_site(site)
    assert after.borings[0].position and [one.spans for one in after.borings] == [one.spans for one in before.borings]
    assert (after.formations, after.typed_profiles) == (before.formations, before.typed_profiles)


def table(group, name):
    return next(node.layer() for node in group.findLayers() if node.layer().source().endswith(f"={name}"))


def test_a_row_that_is_edited_in_the_project_becomes_the_engineers_own(project, site):
    def proposed(old):
        first = replace(old.borings[0], spans=tuple(replace(one, is_proposed=True) for one in old.borings[0].spans))
        return replace(old, borings=(first, *old.borings[1:]))

    update_site(site, proposed)
    strata = table(load_site(project, site), "strata")
    hidden = {column.name for column in strata.attributeTableConfig().columns() if column.hidden and column.name}
    assert hidden == {"fid", "formation_is_proposed", "is_continued", "is_unlogged"}
    strata.startEditing()
    strata.changeAttributeValue(1, strata.fields().lookupField("formation"), "Mine")
    assert strata.commitChanges()
    assert [(one.formation, one.is_proposed) for one in read_site(site).borings[0].spans] == [
        ("Mine", False),
        (ODD, True),
    ]


@pytest.mark.parametrize("opacity", [255, 100])
def test_the_colour_picker_writes_what_the_site_reads(project, site, opacity):
    formations = table(load_site(project, site), "formations")
    if not QgsGui.editorWidgetRegistry().factories():
        QgsGui.editorWidgetRegistry().initEditors()
    index = formations.fields().lookupField("colour")
    picker = QgsGui.editorWidgetRegistry().create(formations, index, None, None)
    picker.widget().findChild(QgsColorButton).setColor(QColor(18, 52, 86, opacity))
    formations.startEditing()
    formations.changeAttributeValue(1, index, picker.value())
    assert formations.commitChanges() and read_site(site).formations[0].colour == "#123456"
