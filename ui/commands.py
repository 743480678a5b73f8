"""The plugin's menu and toolbar."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QFileDialog, QMenu
from qgis.utils import isPluginLoaded

from ..pmt_core.errors import PressuremeterError
from ..pmt_core.language import marked, tr
from ..pmt_core.libraries import library_errors
from ..pmt_core.quantities import UnitSystem
from ..pmt_core.text import listed
from ..processing.algorithms.data.assess import Assess
from ..processing.framework.icons import icon, themed
from ..processing.framework.site_algorithm import SITE_FILTER
from ..processing.project.open_sites import EXAMPLE_FOLDER, is_temporary, open_sites, reload_site, site_events
from .background import Job
from .map_tools import ClickTool, LineTool, is_adding
from .messages import TITLE, Messages
from .settings import display_units, set_display_units
from .stale_maps import find_stale_layers
from .widgets import close_held, show_held

if TYPE_CHECKING:
    from .workbench import Workbench

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
FIRST_ZOOM = 1.3
SUBMENUS = {
    marked("Values at the Borings"): ("reduce", "specificsettlement", "parameter", "depthtostrength", "acceptance"),
    marked("Ground Model"): ("proposeformations", "formations"),
    marked("Maps and Sections"): ("contour", "variability", "gradient", "zones", "section"),
    marked("Buildings"): ("differentialsettlement", "supportsettlement", "suggestborings"),
    marked("Foundations"): (
        *("footing", "sizefooting", "raft", "loadsettlement", "groundsettlement"),
        *("pile", "sizepile", "pilesettlement", "pilegroup", "lateralpile", "wall"),
        "runcases",
    ),
    marked("Exchange"): ("export", "templates"),
}


class Commands:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.messages = Messages(iface)
        self._workbench: Workbench | None = None
        self.menu = QMenu(tr("&Pressuremeter"), iface.mainWindow())
        self.menu.setIcon(icon("pressuremeter"))
        self.toolbar = iface.addToolBar(tr(TITLE))
        self.toolbar.setObjectName("PressuremeterToolbar")
        self._tools: list[ClickTool | LineTool] = []

        self.example = self._action(tr("Open the Example Site"), icon("pressuremeter"), self.open_example)
        self._action(tr("Open a Site…"), themed("mActionFileOpen"), self._choose_site)
        self._action(tr("Import Field Files…"), icon("import"), self.import_files, on_toolbar=True)
        self._action(tr("Assess a Site…"), icon("map"), lambda: self._run("pmt:assess"), on_toolbar=True)
        self.menu.addSeparator()
        self.show_boring = self._tool(
            tr("Show a Boring"), icon("identify"), lambda at: self.workbench.show_boring_at(at, is_adding())
        )
        self.add_boring = self._tool(
            tr("Add a Boring"), icon("add_boring"), lambda at: self.workbench.add_boring_at(at)
        )
        self.draw_section = self._section_tool()
        self._site_actions = [
            self._action(tr("Enter Data…"), themed("mActionEditTable"), lambda: self.workbench.enter_data()),
            self._action(tr("Compare…"), icon("compare"), lambda: self.workbench.compare()),
            self._action(tr("Refresh Maps"), themed("mActionRefresh"), lambda: self.workbench.refresh_maps()),
        ]
        self.menu.addSeparator()
        for title, names in SUBMENUS.items():
            submenu = self.menu.addMenu(tr(title))
            self._add_algorithms(submenu, names)
            submenu.menuAction().setVisible(not submenu.isEmpty())
        self._add_algorithms(self.menu, ["report"])
        self.menu.addSeparator()
        self.us_units = self._action(tr("Show US Units in the Panel"), QIcon(), self._switch_units)
        self.us_units.setCheckable(True)
        self.us_units.setChecked(display_units() is UnitSystem.US)
        iface.pluginMenu().addMenu(self.menu)
        QgsProject.instance().readProject.connect(self._check_maps)
        site_events.assessed.connect(self._offer_project)

    @property
    def workbench(self) -> Workbench:
        if self._workbench is None:
            from .workbench import Workbench

            self._workbench = Workbench(self.iface, self._site_actions)
        return self._workbench

    def remove(self) -> None:
        QgsProject.instance().readProject.disconnect(self._check_maps)
        site_events.assessed.disconnect(self._offer_project)
        for tool in self._tools:
            self.iface.mapCanvas().unsetMapTool(tool)
            tool.deleteLater()
        if self._workbench is not None:
            self._workbench.remove()
        close_held()
        self.messages.withdraw_offers()
        Job.stop_all()
        self.iface.pluginMenu().removeAction(self.menu.menuAction())
        self.iface.mainWindow().removeToolBar(self.toolbar)
        self.toolbar.deleteLater()
        self.menu.deleteLater()

    def open_example(self) -> None:
        """It is built afresh in a temporary folder, so the user may change anything."""
        import tempfile

        if not self.iface.newProject(True):
            return
        parameters = {
            "INPUTS": [str(EXAMPLES / "invented_site")],
            "BUILDINGS": str(EXAMPLES / "invented_buildings.geojson"),
            "TITLE": tr("Invented example site"),
            "FOLDER": tempfile.mkdtemp(prefix=EXAMPLE_FOLDER),
        }
        algorithm, context = Assess().create(), QgsProcessingContext()
        job = Job(
            tr("Mapping the example site"),
            lambda job: algorithm.processAlgorithm(parameters, QgsProcessingContext(), job.feedback),
            lambda results: opened(results),
            self.messages.warn,
        )

        def opened(results: dict[str, Any]) -> None:
            algorithm.draw(job.feedback)
            if self.open_project(Path(results["PROJECT"])):
                self.messages.tell(tr("This site is invented. Click a boring to see its tests."))

        algorithm.prepareAlgorithm(parameters, context, job.feedback)
        job.start()

    def open_project(self, path: Path) -> bool:
        if QgsProject.instance().isDirty() and not self.iface.newProject(True):
            return False
        self.messages.withdraw_offers()
        self.workbench.dock.setUserVisible(True)
        self.iface.addProject(str(path))
        self.show_boring.trigger()
        return True

    def _offer_project(self, path: Path) -> None:
        self.messages.offer(
            tr("The map is in {folder}.", folder=path.parent),
            tr("Open the Project"),
            partial(self._guarded, self.open_project, path),
        )

    def _check_maps(self) -> None:
        def warn(names: list[str]) -> None:
            if names:
                self.messages.warn(
                    tr("The site has changed since these were made: {names}. Use Refresh Maps.", names=listed(names))
                )

        find_stale_layers(QgsProject.instance(), warn)

    def open_site(self, path: Path) -> None:
        from ..pmt_core.store.sites import boring_names
        from ..processing.project.site_layers import load_site

        boring_names(path)
        if path.resolve() not in open_sites(QgsProject.instance()):
            is_first = not QgsProject.instance().count()
            self.iface.setActiveLayer(load_site(QgsProject.instance(), path).findLayers()[0].layer())
            if is_first:
                # QGIS zooms to its first layer, with no room for the labels and the maps.
                self.iface.layerTreeCanvasBridge().setCanvasLayers()
                self.iface.mapCanvas().zoomByFactor(FIRST_ZOOM)
        self.workbench.session.open(path.resolve())
        self.show_boring.trigger()

    def import_files(self) -> Any:
        from .importing.dialog import ImportDialog

        sites = open_sites(QgsProject.instance())
        shown = self._workbench.session.path if self._workbench else None
        site = shown or (sites[0] if len(sites) == 1 else None)
        dialog = ImportDialog(None if site and is_temporary(site) else site, self.iface.mainWindow())
        dialog.imported.connect(lambda path: self._guarded(self._show_imported, path))
        show_held(dialog)
        return dialog

    def _show_imported(self, path: Path) -> None:
        reload_site(QgsProject.instance(), path)
        site_events.changed.emit(path)
        self.open_site(path)

    def _choose_site(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self.iface.mainWindow(), tr("Open a site"), "", tr(SITE_FILTER))
        if name:
            self.open_site(Path(name))

    def _run(self, algorithm: str) -> None:
        if not isPluginLoaded("processing"):
            raise PressuremeterError(tr("This needs QGIS's Processing plugin. Switch it on in the Plugin Manager."))
        from qgis import processing

        processing.execAlgorithmDialog(algorithm)

    def _switch_units(self) -> None:
        set_display_units(UnitSystem.US if self.us_units.isChecked() else UnitSystem.SI)
        if self._workbench is not None:
            self._workbench.session.open(self._workbench.session.path)

    def _guarded(self, command: Callable[..., Any], *arguments: Any) -> None:
        try:
            with library_errors():
                command(*arguments)
        except PressuremeterError as error:
            self.messages.warn(str(error))

    def _add_algorithms(self, menu: QMenu, names: Sequence[str]) -> None:
        provider = QgsApplication.processingRegistry().providerById("pmt")
        for algorithm in filter(None, map(provider.algorithm, names)):
            command = partial(self._guarded, self._run, algorithm.id())
            action = menu.addAction(themed("processingAlgorithm"), f"{algorithm.displayName()}…")
            action.setData(algorithm.id())
            action.triggered.connect(lambda _, command=command: command())

    def _action(self, title: str, image: QIcon, command: Callable[[], Any], on_toolbar: bool = False) -> QAction:
        action = QAction(image, title, self.menu)
        action.triggered.connect(lambda: self._guarded(command))
        self.menu.addAction(action)
        if on_toolbar:
            self.toolbar.addAction(action)
        return action

    def _tool(self, title: str, image: QIcon, on_click: Callable[[Any], None]) -> QAction:
        tool = ClickTool(self.iface.mapCanvas())
        tool.clicked.connect(lambda point: self._guarded(on_click, point))
        return self._tool_action(title, image, tool, lambda: self.workbench.dock.setUserVisible(True))

    def _section_tool(self) -> QAction:
        tool = LineTool(self.iface.mapCanvas())
        tool.drawn.connect(lambda line: self._guarded(lambda: self.workbench.show_section(line)))
        hint = tr("Click along the section on the map, and end it with a right click.")
        return self._tool_action(tr("Draw a Section"), icon("section"), tool, lambda: self.messages.tell(hint))

    def _tool_action(self, title: str, image: QIcon, tool: ClickTool | LineTool, ready: Callable[[], None]) -> QAction:
        self._tools.append(tool)

        def activate() -> None:
            self.iface.mapCanvas().setMapTool(tool)
            action.setChecked(True)
            ready()

        action = self._action(title, image, activate, on_toolbar=True)
        action.setCheckable(True)
        tool.setAction(action)
        return action
