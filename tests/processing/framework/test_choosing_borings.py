"""The order of the dialogs, and BORING_NAMES."""

import random
from dataclasses import replace

import pytest
from qgis.core import QgsProcessingException
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QApplication, QDialog

from pressuremeter.pmt_core.model.boring_names import names_text, split_names
from pressuremeter.pmt_core.store.cases import read_cases
from pressuremeter.pmt_core.store.sites import update_site
from pressuremeter.processing.framework import compat
from pressuremeter.processing.framework.design.algorithm import DesignAlgorithm
from pressuremeter.processing.project.recipe import Recipe
from pressuremeter.processing.provider import algorithm_classes

ODD = """<b>a"'$x$=1/.."""
NAMES = {"SP1": "SP 1, bis", "SP2": ODD}


def rename(site, names):
    def renamed(whole):
        return replace(whole, borings=tuple(replace(one, name=names.get(one.name, one.name)) for one in whole.borings))

    update_site(site, renamed)


@pytest.fixture
def site(small_site, project):
    rename(small_site, NAMES)
    return small_site


@pytest.fixture
def designed(run, site, rows_of, tmp_path):
    def names(**given):
        results = run("footing", SITE=site, OUTPUT=tmp_path / "footings.gpkg", NOTE=None, **given)
        return {row["boring"] for row in rows_of(results["OUTPUT"])}

    return names


def test_a_layer_comes_before_what_reads_its_fields(qgis_app):
    for algorithm in (one.declared() for one in algorithm_classes() if hasattr(one, "declare_site")):
        definitions = [one for one in algorithm.parameterDefinitions() if not one.isDestination()]
        names = [one.name() for one in definitions]
        plain = [one.name() for one in definitions if not one.flags() & compat.ADVANCED]
        assert plain[-1] == "SITE" and ("BORINGS" in plain) == ("BORING_NAMES" in plain)
        for one in definitions:
            layer = one.parentLayerParameterName() if one.type() == "field" else one.dynamicLayerParameterName()
            assert not layer or names.index(layer) < names.index(one.name())
        if isinstance(algorithm, DesignAlgorithm):
            assert plain[0] == "FOUNDATIONS" and plain.index("GROUND") < 3
            load = algorithm.parameterDefinition("LOAD")
            assert "LOAD" in plain or not (load and load.defaultValue()), "A default load would act unseen."


def test_any_names_come_back_from_their_text():
    chance = random.Random(18)
    for _ in range(2000):
        letters = chance.choice(["AB1 ", 'AB ,;"\n'])
        known = sorted({"".join(chance.choices(letters, k=chance.randint(1, 4))) for _ in range(6)})
        chosen = chance.sample(known, chance.randint(0, len(known)))
        assert split_names(names_text(chosen, known), known) == chosen
        assert split_names(names_text(chosen), known) == chosen


@pytest.mark.parametrize(
    "given", [f"SP 1, bis,{ODD} ; SP4,", names_text([*NAMES.values(), "SP4"]), [*NAMES.values(), "SP4"]]
)
def test_borings_are_chosen_by_name(designed, given):
    assert designed(BORING_NAMES=given) == {*NAMES.values(), "SP4"}


@pytest.mark.parametrize(("given", "said"), [("SP3, sp-04", '"sp-04".*"SP4"'), ("zzz", '"SP9"'), (",", ""), ([], "")])
def test_an_unknown_name_is_refused_with_the_near_ones(designed, given, said):
    with pytest.raises(QgsProcessingException, match=said or None):
        designed(BORING_NAMES=given)


def test_names_and_a_layer_both_restrict(designed, layer):
    picks = layer("None", (None, {"boring": "SP3"}), (None, {"boring": "SP4"}))
    assert designed(BORINGS=picks, BORING_NAMES="SP4, SP5") == {"SP4"}
    with pytest.raises(QgsProcessingException, match="SP5"):
        designed(BORINGS=picks, BORING_NAMES="SP5")


def test_a_case_follows_a_boring_that_is_renamed(designed, run, site):
    designed(BORING_NAMES="SP3, SP4", CASE="Hall")
    rename(site, {"SP3": "North", "SP5": "SP3"})
    run("runcases", SITE=site)
    assert {one.name for one in read_cases(site)[0].verdicts} == {"North", "SP4"}


def test_a_layer_made_from_names_can_be_made_again(provider):
    recipe = Recipe.of(provider.algorithm("footing"), {"BORING_NAMES": "SP3, SP4"})
    assert recipe.is_repeatable and recipe.parameters == {"BORING_NAMES": "SP3, SP4"}


def test_the_dialog_and_a_batch_have_a_list_to_tick(provider, site, project, qgis_iface, monkeypatch):
    from processing.gui.AlgorithmDialog import AlgorithmDialog
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from qgis.core import QgsLayerTreeModel, QgsProcessingContext
    from qgis.gui import QgsLayerTreeView

    tree = QgsLayerTreeView()
    tree.setModel(QgsLayerTreeModel(project.layerTreeRoot(), tree))
    monkeypatch.setattr(qgis_iface, "layerTreeView", lambda: tree, raising=False)
    for name in ("browserModel", "activeLayer"):
        monkeypatch.setattr(qgis_iface, name, lambda: None, raising=False)
    for kind in (AlgorithmDialog, BatchAlgorithmDialog):
        dialog = kind(provider.algorithm("parameter").create())
        QApplication.processEvents()
        wrappers = dialog.mainWidget().wrappers
        if kind is BatchAlgorithmDialog:
            wrappers = {one.parameterDefinition().name(): one for one in wrappers[0] if one}
        wrappers["SITE"].setParameterValue(str(site), QgsProcessingContext())
        box = wrappers["BORING_NAMES"].wrappedWidget()
        box.setText("SP4")

        def tick(box=box):
            listing = box.findChild(QDialog)
            listing.list.item(0).setCheckState(Qt.CheckState.Checked)
            listing.accept()

        QTimer.singleShot(0, tick)
        box.actions()[0].trigger()
        assert wrappers["BORING_NAMES"].parameterValue() == '"SP 1, bis", "SP4"'
        dialog.close()
