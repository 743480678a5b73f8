import pytest
from pytest import approx
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDialogButtonBox, QLineEdit

from pressuremeter.pmt_core.errors import PressuremeterError
from pressuremeter.pmt_core.formations import table
from pressuremeter.pmt_core.language import speaking
from pressuremeter.pmt_core.model.formations import TypedLayer
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.quantities import UnitSystem
from pressuremeter.ui.ground.layer_rows import heading_of, own_columns, pasted_columns, read_layers

ODD = "<b>a\"'$x$=1/.."


def paste(dialog, text):
    QApplication.clipboard().setText(text)
    dialog.grid.setCurrentCell(0, 0)
    QTest.keyClick(dialog.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def press_ok(dialog):
    dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok).click()


def test_a_profile_is_pasted_edited_and_deleted_with_no_site_to_begin_with(at_tab, tmp_path):
    engineer = at_tab(None)
    menu = engineer.tab.profiles_menu

    def name_the_site(dialog):
        engineer.answer(fill)
        box = dialog.findChild(QLineEdit, "fileNameEdit")
        box.setText(str(tmp_path / "empty"))
        QTest.keyClick(box, Qt.Key.Key_Return)

    def fill(dialog):
        QTest.keyClicks(dialog.name, ODD)
        QTest.keyClicks(dialog.water, "1,5")
        paste(dialog, "3\tTop\tclay\t60\t6\n9\t\tsable\t200\t20\n")
        engineer.press_in_next("No")
        press_ok(dialog)
        assert dialog.isVisible() and "bar" in dialog.problem.text()
        QTest.keyClick(dialog.unit, Qt.Key.Key_Down)
        press_ok(dialog)

    def edit(dialog):
        dialog.name.setText("Second")
        dialog.grid.item(1, 3).setText("25")
        press_ok(dialog)

    engineer.answer(name_the_site)
    engineer.choose(menu, "New")
    (profile,) = engineer.stored.typed_profiles
    assert (profile.name, profile.water_depth, engineer.session.path.name) == (ODD, 1.5, "empty.gpkg")
    assert profile.layers == (TypedLayer(3, 6e3, 600, Soil.CLAY, "Top"), TypedLayer(9, 20e3, 2e3, Soil.SAND))
    engineer.answer(edit)
    engineer.choose(menu, ODD)
    assert [(one.name, one.layers[1].modulus) for one in engineer.stored.typed_profiles] == [("Second", 25e3)]
    engineer.answer(lambda dialog: dialog.delete.click())
    engineer.choose(menu, "Second")
    assert not engineer.stored.typed_profiles
    engineer.undo()
    engineer.undo()
    assert [(one.name, one.layers) for one in engineer.stored.typed_profiles] == [(ODD, profile.layers)]


def test_a_profile_starts_from_the_model_at_the_boring(engineer):
    engineer.type(1, table.MODULUS.retained, "5")
    engineer.answer(press_ok)
    engineer.choose(engineer.tab.profiles_menu, "Start")
    (profile,) = engineer.stored.typed_profiles
    layers = [(one.base, one.name, one.modulus) for one in profile.layers]
    assert layers == [(2, "Fill", 3e3), (6, "Clay", 5e3), (10, "Marl", 50e3)] and profile.ground_level == 100


def read(text):
    headings, *rows = (line.split("|") for line in text.splitlines())
    return read_layers(rows, pasted_columns(headings, own_columns(UnitSystem.SI)), headings)


def test_pasted_headings_give_the_order_and_the_units(qgis_app):
    (layer,), questions = read("Formation|pL* (bar)|Top (ft)|Base (ft)|Em [kPa]|φ′ (°)|SPT\nClay|6,5|0|10|7 200|25|12")
    assert (layer.name, layer.net_limit_pressure, layer.modulus, layer.friction_angle) == ("Clay", 650, 7200, 25)
    assert layer.base == approx(3.048) and len(questions) == 1 and "SPT" in questions[0]


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_dialogs_own_headings_can_be_pasted_back(qgis_app, language):
    with speaking(language):
        own = own_columns(UnitSystem.US)
        columns = pasted_columns(list(map(heading_of, own.values())), own_columns(UnitSystem.SI))
    assert [(name, one.size) for name, one in columns] == [(name, one.size) for name, one in own.items()]


@pytest.mark.parametrize(
    "text",
    [
        "Base|EM|pL\n3|6|0.6",
        "Base|EM|pL* (xyz)\n3|6|0.6",
        "Base|EM\n3|6",
        "Base|EM|EM|pL*\n3|6|7|0.6",
        "Base (m NGF)|EM|pL*\n93|6|0.6",
        "Base|EM|pL*\n3|6000|600",
        "Base|EM|pL*\n3|6|",
        "Base|EM|pL*\n3|6|>0.6",
        "Base|EM|pL*\n3|6|0.6\n2|6|0.6",
        "Top|Base|EM|pL*\n0|3|6|0.6\n4|6|6|0.6",
        "Base|Soil|EM|pL*\n3|cheese|6|0.6",
        "Base|EM|pL*\n||",
    ],
)
def test_a_profile_that_cannot_be_true_is_refused(qgis_app, text):
    with pytest.raises(PressuremeterError):
        read(text)
