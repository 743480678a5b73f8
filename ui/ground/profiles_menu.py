"""The menu of a site's typed profiles."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QFileDialog, QMenu, QWidget

from ...pmt_core.errors import CalculationError
from ...pmt_core.formations import table
from ...pmt_core.formations.model import GroundModel
from ...pmt_core.formations.profiles import ModelProfiles
from ...pmt_core.language import tr
from ...pmt_core.model.site import Site
from ...pmt_core.store.sites import create_site
from ...processing.framework.site_algorithm import SITE_FILTER
from ...processing.project.site_layers import load_site
from ..background import Job
from ..widgets import menu_text, run_dialog
from .profile_dialog import Draft, ProfileDialog
from .source import GroundSource

LEAST_LAST_LAYER = 1.0
"""m. The deepest formation has no base, so it is given that of the borings, or else this thickness."""


class ProfilesMenu(QMenu):
    def __init__(self, source: GroundSource, guarded: Callable[[Callable[[], None]], None], owner: QWidget) -> None:
        super().__init__(tr("Typed Profiles"), owner)
        self.source, self._guarded, self._owner = source, guarded, owner
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        self.clear()
        model, boring = self.source.model, self.source.session.boring
        self.addAction(tr("New…"), partial(self._guarded, self._new))
        if model and boring and any(one.spans for one in model.site.borings):
            title = tr("Start from the Model at {boring}…", boring=boring.name)
            self.addAction(menu_text(title), partial(self._guarded, partial(self._from_model, model, boring.name)))
        self.addSeparator()
        for profile in model.site.typed_profiles if model else ():
            self.addAction(menu_text(profile.name), partial(self._guarded, partial(self._open, Draft.of(profile))))

    def _open(self, draft: Draft) -> None:
        run_dialog(ProfileDialog(self.source, draft, self._owner.window()))

    def _new(self) -> None:
        if self.source.session.path is None:
            title = tr("A profile is kept in a site. Name the new site's file.")
            # A file that exists is refused, so there is nothing to confirm.
            options = QFileDialog.Option.DontConfirmOverwrite
            name, _ = QFileDialog.getSaveFileName(self._owner, title, "", tr(SITE_FILTER), options=options)
            if not name:
                return
            path = Path(name if name.lower().endswith(".gpkg") else f"{name}.gpkg").resolve()
            create_site(path, Site())
            load_site(QgsProject.instance(), path)
            self.source.session.open(path)
        self._open(Draft())

    def _from_model(self, model: GroundModel, boring_name: str) -> None:
        with self.source.session.waiting():
            draft = Job.wait_for(tr("Reading the ground model"), lambda _: _draft_at(model, boring_name))
        self._open(draft)


def _draft_at(model: GroundModel, boring_name: str) -> Draft:
    """With the retained values, rounded. One that the formation lacks is left for the engineer to type."""
    grounds = dict(zip((boring.name for boring in model.site.borings), ModelProfiles(model).at_borings()))
    if (ground := grounds.get(boring_name)) is None:
        raise CalculationError(tr("{boring} has no formation, and no place in the model.", boring=boring_name))
    layers = []
    for bed in ground.beds:
        values = ground.formations[bed.name]
        base = bed.stratum.base
        if bed is ground.beds[-1]:
            base = max(math.floor(10 * ground.proved_depth) / 10, bed.stratum.top + LEAST_LAST_LAYER)
        numbers = {column.typed_as: column.value(values) for column in table.COLUMNS if column.typed_as}
        if values.soil is None:
            # A design would enter the table of α with its own default soil.
            numbers["alpha"] = values.formation.alpha
        rounded = {name: value and float(f"{value:.4g}") for name, value in numbers.items()}
        layers.append({"base": round(base, 3), "name": bed.name, "soil": values.soil, **rounded})
    name = tr("At {boring}", boring=boring_name)
    return Draft(name, layers, ground.boring.ground_level, ground.boring.water_depth)
