"""An import's account, as the dialog shows it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from ...pmt_core import crs
from ...pmt_core.formats import Imported
from ...pmt_core.language import tr, trn
from ..theme import ink

REFUSAL, WARNING = "#c62828", "#b86200"


def account_html(account: Imported, site: Path | None, verdict: str, extra_facts: Sequence[str] = ()) -> str:
    """`verdict` is a `marked` sentence about {borings} and {tests}."""
    system = crs.name(account.site.crs_wkt) if account.site.crs_wkt else tr("none, since no boring has a position")
    borings = trn("{count} new boring", "{count} new borings", account.borings_added)
    summary = [
        tr(verdict, borings=borings, tests=trn("{count} new test", "{count} new tests", account.tests_added)),
        trn("{count} row read.", "{count} rows read.", account.rows_read),
        trn("{count} item set aside.", "{count} items set aside.", len(account.set_aside))
        if account.set_aside
        else tr("Nothing set aside."),
    ]
    if account.tests_changed:
        summary.append(tr("Tests that differ from the site's: {count}.", count=account.tests_changed))
    facts = [tr("Site's file: {path}", path=site)] if site else []
    facts += [tr("Coordinate system: {system}.", system=system), *extra_facts]
    return f"<b>{' '.join(summary)}</b>{lines(facts)}{lines(account.warnings, WARNING)}{lines(account.notes)}"


def lines(texts: Iterable[str], colour: str = "") -> str:
    look = f' style="color:{ink(colour)}"' if colour else ""
    return "".join(f"<div{look}>{escape(text)}</div>" for text in texts)
