from pytest import approx
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest

from pressuremeter.pmt_core.quantities import UnitSystem
from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.ui.plots.section_dialog import SectionDialog
from pressuremeter.ui.settings import set_display_units

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


def click(canvas, position, button=LEFT):
    at = canvas.getCoordinateTransform().transform(QgsPointXY(*position))
    QTest.mouseClick(canvas.viewport(), button, Qt.KeyboardModifier.NoModifier, QPoint(round(at.x()), round(at.y())))


def test_a_line_drawn_on_the_map_shows_its_borings_in_the_displays_units(commands, bench, small_site, user, tmp_path):
    window, canvas = commands.iface, commands.iface.mapCanvas()
    first, _, third, *_, last = (boring.position for boring in read_site(small_site).borings)
    set_display_units(UnitSystem.US)
    commands.draw_section.trigger()
    click(canvas, last)
    QTest.keyClick(canvas, Qt.Key.Key_Escape)
    for position, button in ((first, LEFT), (third, LEFT), (last, RIGHT)):
        click(canvas, position, button)
    (dialog,) = window.findChildren(SectionDialog)
    user.wait(lambda: dialog.picture.figure)
    stations = dialog.section.section.stations
    assert [station.boring.name for station in stations] == ["SP1", "SP2", "SP3"]
    assert (stations[0].chainage, stations[-1].offset) == (approx(0, abs=1), approx(0, abs=1))
    assert dialog.picture.figure.axes[0].get_ylabel() == "Elevation (ft)"

    dialog.corridor.setValue(2000)
    user.wait(lambda: dialog.picture.figure)
    assert "SP9" in [text.get_text() for text in dialog.picture.figure.axes[0].texts]
    dialog.save(tmp_path / "section.pdf")
    user.wait()
    assert (tmp_path / "section.pdf").read_bytes().startswith(b"%PDF")
    commands.show_boring.trigger()
    assert not [item for item in canvas.scene().items() if isinstance(item, QgsRubberBand) and item.isVisible()]


def test_a_line_far_from_the_borings_says_so(commands, bench, user):
    canvas = commands.iface.mapCanvas()
    canvas.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    commands.draw_section.trigger()
    corner = canvas.extent()
    click(canvas, (corner.xMinimum() + corner.width() / 100, corner.center().y()))
    click(canvas, (corner.xMinimum() + corner.width() / 50, corner.center().y()), RIGHT)
    user.wait()
    (dialog,) = commands.iface.findChildren(SectionDialog)
    assert "No boring lies within 20.0 m" in dialog.picture.widget().text()
    assert not dialog.save_button.isEnabled()
