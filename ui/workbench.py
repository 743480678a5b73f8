"""Ties the panel to the project and the map. It is made on first use, since it brings in the heavy libraries."""

from __future__ import annotations

import threading
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingContext,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsVertexMarker
from qgis.PyQt.QtCore import QObject, QTimer
from qgis.PyQt.QtGui import QColor

from ..pmt_core.errors import PressuremeterError, SiteError
from ..pmt_core.language import tr, trn
from ..pmt_core.quantities import BORING
from ..pmt_core.store import schema
from ..processing.framework import compat
from ..processing.framework.inputs.chosen_ground import crs_of
from ..processing.project.open_sites import open_sites, site_events, site_layers, site_table_of
from ..processing.project.recipe import Recipe
from ..processing.project.refresh import Refresh
from .background import Job
from .collector import CollectorPause
from .map_tools import SelectionMarks, borings_at
from .messages import Messages
from .panel.dock import Dock
from .panel.placing import add_panel
from .panel.session import Session
from .stale_maps import find_stale_layers
from .widgets import show_held

if TYPE_CHECKING:
    from .entry.dialogs import BoringDialog, TableDialog
    from .plots.compare_dialog import CompareDialog
    from .plots.section_dialog import SectionDialog

DRAWING_TIME = 400
"""Milliseconds, by which a boring is drawn."""


class Workbench(QObject):
    def __init__(self, iface: Any, site_actions: list[Any]) -> None:
        super().__init__()
        self.iface, self.canvas, self.project = iface, iface.mapCanvas(), QgsProject.instance()
        self.messages = Messages(iface)
        self.session, self.collector = Session(self), CollectorPause()
        self.dock = Dock(self.session, site_actions, iface.mainWindow())
        add_panel(iface, self.dock)
        self.selection_marks = SelectionMarks(self.canvas)
        self.marker = QgsVertexMarker(self.canvas)
        self.marker.setIconType(QgsVertexMarker.IconType.ICON_CIRCLE)
        self.marker.setColor(QColor("#0072b2"))
        self.marker.setIconSize(20)
        self.marker.setPenWidth(3)
        self._watched: list[str] = []
        self._is_selecting = False
        self._of_borings: tuple[Path | None, list[str]] | None = None
        self._marked: tuple[Path | None, int | None] = (None, None)
        self._refreshing: Job | None = None
        self._refresh_turn = threading.Lock()
        # Layers come and go many at a time.
        self._sync_timer = QTimer(self)
        self._sync_timer.setSingleShot(True)
        self._sync_timer.timeout.connect(self.follow_project)
        self._connections = [
            (self.project.layersAdded, self._follow_project_soon),
            (self.project.layersRemoved, self._follow_project_soon),
            (site_events.changed, self._site_changed),
            (site_events.cases_changed, self._check_maps),
            (self.canvas.destinationCrsChanged, self._mark_boring),
            (self.dock.visibilityChanged, self._mark_boring),
            (self.canvas.destinationCrsChanged, self._mark_selection),
            (self.canvas.layersChanged, self._mark_selection),
            (self.dock.visibilityChanged, self._mark_selection),
            (self.session.boring_changed, self._mark_boring),
            (self.session.site_changed, self._check_maps),
            (self.session.site_changed, self._tell_of_chosen),
            (self.session.failed, self.messages.warn),
            (self.session.warned, self.messages.warn),
            (self.session.picks_stored, self._check_maps),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self.follow_project()

    def remove(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._sync_timer.stop()
        self.collector.end()
        self._watch([])
        self.session.open(None)
        self.canvas.scene().removeItem(self.marker)
        self.canvas.scene().removeItem(self.selection_marks)
        self.iface.removeDockWidget(self.dock)
        self.dock.deleteLater()

    def follow_project(self) -> None:
        sites = open_sites(self.project)
        layers = self.project.mapLayers().values()
        self._watch(
            [one for one in layers if isinstance(one, QgsVectorLayer) and (site_table_of(one) or Recipe.read(one))]
        )
        if self.session.path not in sites:
            self.session.open(sites[0] if sites else None)
        self._tell_of_chosen()

    def show_boring_at(self, point: QgsPointXY, adds: bool = False) -> None:
        """Selects it too, alone or with the others. Clicking again goes through borings that share a spot."""
        self.collector.begin(DRAWING_TIME)
        found = borings_at(self.canvas, point)
        if not found:
            if not adds:
                self._select(None, adds)
            return
        shown = (self.session.path, self.session.boring.id if self.session.boring else None)
        following = next((index + 1 for index, one in enumerate(found) if one == shown), 0)
        site, boring_id = found[following % len(found)]
        self._show(site, boring_id)
        self._select(boring_id, adds)
        self.dock.setUserVisible(True)
        self.dock.site_tabs.setCurrentWidget(self.dock.log)
        (self.dock.log if self.dock.log.isVisible() else self.dock.pages.currentWidget()).setFocus()

    def add_boring_at(self, point: QgsPointXY) -> None:
        from .entry.dialogs import BoringDialog

        self._site()
        dialog = BoringDialog(self.session, point, self.canvas.mapSettings().destinationCrs(), self.iface.mainWindow())
        if self._enter(dialog):
            self.dock.setUserVisible(True)
            self.enter_data()

    def enter_data(self) -> None:
        from .entry.dialogs import TableDialog

        if self.session.boring is None:
            raise SiteError(tr("There is no boring to enter data for. Add one on the map first."))
        self._enter(TableDialog(self.session, self.iface.mainWindow()))

    def _enter(self, dialog: BoringDialog | TableDialog) -> bool:
        is_stored = bool(dialog.exec())
        if is_stored:
            for warning in dialog.warnings:
                self.messages.warn(warning)
        dialog.deleteLater()
        return is_stored

    def compare(self) -> CompareDialog:
        from .plots.compare_dialog import CompareDialog

        shown = {self.session.boring.id or 0} if self.session.boring else set()
        dialog = CompareDialog(self.session, self._site(), self._chosen() or shown, self.iface.mainWindow())
        show_held(dialog)
        return dialog

    def show_section(self, line: QgsGeometry) -> SectionDialog:
        from .plots.section_dialog import SectionDialog

        system = self.canvas.mapSettings().destinationCrs()
        dialog = SectionDialog(self.session, self._site(), line, system, self.iface.mainWindow())
        show_held(dialog)
        return dialog

    def refresh_maps(self) -> None:
        refresh = Refresh.plan(self.project, self._site())

        def remake(job: Job) -> int:
            context = QgsProcessingContext()
            context.setProject(self.project)
            with self._refresh_turn:
                return refresh.apply(self.project, refresh.compute(context, job.feedback), job.feedback)

        def warn_of_user_work() -> None:
            for warning in refresh.warnings:
                self.messages.warn(warning)

        def fail(reason: str) -> None:
            warn_of_user_work()
            self.messages.warn(tr("The maps are out of date. {reason}", reason=reason))

        def report(count: int) -> None:
            warn_of_user_work()
            site_events.cases_changed.emit(refresh.site)
            account = refresh.account
            for warning in (*refresh.left_warnings(), *account.warnings()):
                self.messages.warn(warning)
            refreshed = [trn("Refreshed {count} layer.", "Refreshed {count} layers.", count)] if count else []
            self.messages.tell(" ".join([*refreshed, *account.summary()]) or tr("No layer needed refreshing."))
            # A changed verdict stays in the bar until it is read, and the summary must not cover it.
            for change in account.changes():
                self.messages.warn(change)

        if self._refreshing:
            self._refreshing.stop()
        self._refreshing = Job(tr("Refreshing the maps"), remake, report, fail, warn_of_user_work).start()

    def _site(self) -> Path:
        if self.session.path is None:
            raise PressuremeterError(tr("No site is open. Import files, or open a site."))
        return self.session.path

    def _show(self, site: Path, boring_id: int) -> None:
        if site == self.session.path and boring_id in self.session.names:
            self.session.show_boring(boring_id)
        else:
            self.session.open(site, boring_id)

    def _select(self, boring_id: int | None, adds: bool) -> None:
        """As with QGIS's own tool, adding a boring that is selected takes it out."""
        own = self._boring_layers()
        self._is_selecting = True
        try:
            for layer in own:
                kept = set(layer.selectedFeatureIds()) if adds else set()
                if (wanted := kept ^ (set() if boring_id is None else {boring_id})) != set(layer.selectedFeatureIds()):
                    layer.selectByIds(sorted(wanted))
            # A selection left in a layer of results would still count among the chosen borings.
            for layer in () if adds else map(self.project.mapLayer, self._watched):
                if layer not in own and self._selected_in(layer):
                    layer.removeSelection()
        finally:
            self._is_selecting = False
        self._tell_of_chosen()

    def _follow_project_soon(self) -> None:
        self._of_borings = None
        self._sync_timer.start(0)

    def _watch(self, layers: list[QgsVectorLayer]) -> None:
        for layer in filter(None, map(self.project.mapLayer, self._watched)):
            # A project that is read again has new layers under the old ids.
            with suppress(TypeError):
                layer.selectionChanged.disconnect(self._follow_selection)
                layer.afterCommitChanges.disconnect(self._layer_saved)
        self._watched = [layer.id() for layer in layers]
        for layer in layers:
            layer.selectionChanged.connect(self._follow_selection)
            layer.afterCommitChanges.connect(self._layer_saved)

    def _selected_in(self, layer: QgsVectorLayer | None) -> set[int]:
        if layer is None or not layer.selectedFeatureCount() or layer.fields().lookupField(BORING.field) < 0:
            return set()
        if (shown := site_table_of(layer)) and shown[0] != self.session.path:
            return set()
        names = {compat.python_value(feature[BORING.field]) for feature in layer.selectedFeatures()}
        return {boring_id for boring_id, name in self.session.names.items() if name in names}

    def _chosen(self) -> set[int]:
        return {one for layer_id in self._watched for one in self._selected_in(self.project.mapLayer(layer_id))}

    def _tell_of_chosen(self) -> None:
        self.session.choose(self._chosen())
        self._mark_selection()

    def _boring_layers(self) -> list[QgsVectorLayer]:
        """They are remembered, since finding a layer's file at every click is slow."""
        if self._of_borings is None or self._of_borings[0] != self.session.path:
            found = site_layers(self.project, self.session.path, schema.BORINGS) if self.session.path else []
            self._of_borings = self.session.path, [layer.id() for layer in found]
        return [layer for layer in map(self.project.mapLayer, self._of_borings[1]) if layer is not None]

    def _mark_selection(self) -> None:
        self.selection_marks.mark(self._boring_layers() if self.dock.isVisible() else [])

    def _follow_selection(self) -> None:
        if self._is_selecting:
            return
        layer = self.sender()
        shown = site_table_of(layer)
        if shown and shown[0] != self.session.path and layer.selectedFeatureCount() and self.dock.isVisible():
            self.session.open(shown[0])
        self._tell_of_chosen()
        selected = self._selected_in(layer)
        if len(selected) == 1 and self.dock.isVisible():
            self.session.show_boring(selected.pop())

    def _layer_saved(self) -> None:
        if shown := site_table_of(self.sender()):
            self._site_changed(shown[0])
            if shown == (self.session.path, schema.RESULTS):
                self.session.warn_of_typed_results()

    def _site_changed(self, site: Path) -> None:
        if site == self.session.path:
            self.session.open(site)

    def _check_maps(self) -> None:
        find_stale_layers(self.project, lambda names: self.dock.set_maps_stale(bool(names)))

    def _mark_boring(self) -> None:
        boring = self.session.boring
        self.marker.hide()
        former, self._marked = self._marked, (self.session.path, boring.id if boring else None)
        has_stepped = former[0] == self._marked[0] and former[1] not in (None, self._marked[1])
        if boring and boring.position and self.dock.isVisible():
            systems = crs_of(self.session.site), self.canvas.mapSettings().destinationCrs()
            # QGIS complains of any transform that involves a local grid, which has no place on Earth.
            on_earth = all(system.isValid() and system.ellipsoidAcronym() for system in systems)
            to_map = QgsCoordinateTransform(*systems, self.project) if on_earth else QgsCoordinateTransform()
            with suppress(QgsCsException):
                self.marker.setCenter(to_map.transform(QgsPointXY(*boring.position)))
                self.marker.show()
                if has_stepped and not self.canvas.extent().contains(self.marker.center()):
                    self.canvas.setCenter(self.marker.center())
                    self.canvas.refresh()
