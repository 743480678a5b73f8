"""The ground on which the tab designs: the boring that is shown, the ground model at its place, or a typed profile."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal

from ...pmt_core.errors import CalculationError, SiteError
from ...pmt_core.language import tr
from ...pmt_core.store.sites import read_site
from ...processing.framework.design.places import MODEL, SOIL_PARAMETERS, TYPED_PROFILE, Place, Places
from ..background import Job
from ..panel.session import Session
from .fields import ChoiceBox
from .kinds import Parameters
from .trial import run_of


class Grounds(ChoiceBox):
    """Its places are those that the algorithm itself would design on. They are kept until the site changes."""

    changed = pyqtSignal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.setMinimumContentsLength(14)
        self.setToolTip(tr("The ground on which the foundation is designed"))
        self._choices: list[Parameters] = []
        self._key: Any = None
        self._found: list[Place] | str | None = None
        """The places, or why there are none. It is None while they are being found."""
        self._job: Job | None = None
        self.activated.connect(self.changed)
        session.boring_changed.connect(self._follow_boring)
        session.site_changed.connect(self._forget)
        session.picks_stored.connect(self._follow_edit)
        self._list()

    @property
    def parameters(self) -> Parameters:
        return self._choices[self.currentIndex()]

    def choose(self, parameters: Parameters) -> None:
        """The ground that a run with these parameters takes. It is listed even if the site no longer has it."""
        name, is_model = parameters.get(TYPED_PROFILE), parameters.get("GROUND") == MODEL
        self._list({TYPED_PROFILE: name} if name else {"GROUND": MODEL} if is_model else {})
        self.changed.emit()

    def choose_model(self) -> None:
        self.choose({"GROUND": MODEL})

    def place(self, algorithm: Any, parameters: Parameters) -> Place | None:
        """None while the ground model is being made, after which `changed` is emitted."""
        session, is_model = self.session, "GROUND" in self.parameters
        if session.path is None:
            raise CalculationError(tr("No site is open. Import files, or open a site."))
        if session.boring is None and TYPED_PROFILE not in self.parameters:
            raise CalculationError(tr("This site has no borings."))
        # The other methods are set beside this one, and may need the tests' curves.
        run = run_of(algorithm, {**parameters, "SITE": str(session.path), "COMPARISON": "TEMPORARY_OUTPUT"})
        needs_curves = algorithm.needs_curves(run)
        # It refuses at once a method that this ground does not allow.
        own = Places(run, needs_curves, self._site)
        key = (self.parameters, needs_curves, [parameters.get(name) for name in SOIL_PARAMETERS])
        if key != self._key:
            self._forget()
            if is_model:
                self._job = Job(
                    tr("Making the ground model"),
                    lambda job: Places(run_of(algorithm, run.parameters, job.feedback), needs_curves).all(),
                    self._keep,
                    self._keep,
                    lambda: self._keep(tr("Cancelled.")),
                ).start()
            else:
                self._found = own.all()
            self._key = key
        if isinstance(self._found, str):
            raise CalculationError(self._found)
        if self._found is None or not is_model:
            return self._found[0] if self._found else None
        for place in self._found:
            if session.boring and place.name == session.boring.name:
                return place
        raise CalculationError(tr("That boring is no longer in the site."))

    def _keep(self, found: list[Place] | str) -> None:
        self._found = found
        self.changed.emit()

    def _forget(self) -> None:
        if self._job:
            self._job.stop()
        self._key = self._found = self._job = None

    def _follow_boring(self) -> None:
        """The ground model is that of the whole site, so it serves the next boring too."""
        if "GROUND" not in self.parameters:
            self._forget()
        self._list()
        self.changed.emit()

    def _follow_edit(self) -> None:
        self._forget()
        self._follow_boring()

    def _list(self, wanted: Parameters | None = None) -> None:
        site = self.session.site
        if self.session.path and not self.session.names:
            # With no boring the session reads nothing, and a typed profile needs none.
            with suppress(SiteError):
                site = read_site(self.session.path)
        self._site = site
        options: list[tuple[str, Parameters]] = [(tr("On this boring"), {})]
        if site.formations or wanted == {"GROUND": MODEL}:
            options.append((tr("On the ground model"), {"GROUND": MODEL}))
        names = [*(one.name for one in site.typed_profiles), *filter(None, [(wanted or {}).get(TYPED_PROFILE)])]
        options += [(tr("On the profile {name}", name=name), {TYPED_PROFILE: name}) for name in dict.fromkeys(names)]
        chosen = wanted if wanted is not None or not self._choices else self.parameters
        self._choices = [choice for _, choice in options]
        if not chosen and not site.borings and names:
            chosen = {TYPED_PROFILE: names[0]}
        self.clear()
        self.addItems([title for title, _ in options])
        self.setCurrentIndex(self._choices.index(chosen) if chosen in self._choices else 0)
