"""Proposing formations from the panel."""

from __future__ import annotations

from collections.abc import Collection

from qgis.PyQt.QtWidgets import QMessageBox, QWidget

from ...pmt_core.formations.changes import GroundChange
from ...pmt_core.formations.editing import has_own_work
from ...pmt_core.formations.proposal.propose import proposed
from ...pmt_core.language import tr
from ...pmt_core.model.site import Site
from ...pmt_core.notice import Notice
from ..background import Job
from .source import GroundSource


def propose(
    source: GroundSource, count: int | None, only: Collection[str] | None, parent: QWidget
) -> tuple[Notice, ...]:
    """Stores a proposal for the borings of these names, or for all, and returns its notices."""
    model, path = source.model, source.session.path
    if model is None:
        return ()
    site = model.site
    touched = site if only is None else Site(tuple(one for one in site.borings if one.name in only))
    afresh = _asked_to_replace(parent) if has_own_work(touched) else False
    if afresh is None:
        return ()
    with source.session.waiting():
        proposal = Job.wait_for(
            tr("Proposing formations"), lambda job: proposed(site, model.results, count, afresh, job.reporter, only)
        )
    if path == source.session.path:
        source.edit(tr("Propose formations"), GroundChange.between(site, proposal.site).applied_to, None)
    notices: tuple[Notice, ...] = proposal.notices
    return notices


def _asked_to_replace(parent: QWidget) -> bool | None:
    """None if the engineer thinks better of it."""
    question = tr(
        "There are formations, boundaries or values that you typed, dragged or imported. Keep them and propose only "
        "the rest, or replace them? Either can be undone."
    )
    box = QMessageBox(
        QMessageBox.Icon.Question, tr("Propose formations"), question, QMessageBox.StandardButton.Cancel, parent
    )
    keep = box.addButton(tr("Keep Them"), QMessageBox.ButtonRole.AcceptRole)
    start_afresh = box.addButton(tr("Replace Them"), QMessageBox.ButtonRole.DestructiveRole)
    box.setDefaultButton(keep)
    box.exec()
    box.deleteLater()
    return {keep: False, start_afresh: True}.get(box.clickedButton())
