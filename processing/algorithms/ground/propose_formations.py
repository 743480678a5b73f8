"""pmt:proposeformations"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputFile,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterNumber,
)

from ....pmt_core.language import tr, trn
from ....pmt_core.notice import Notice, by_urgency, codes, sentences
from ...framework import compat
from ...framework.base import DATA
from ...framework.inputs.chosen_ground import chosen_borings
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm

if TYPE_CHECKING:
    from ....pmt_core.model.site import Site


class ProposeFormations(SiteAlgorithm):
    NAME = "proposeformations"
    TITLE = "Propose formations"
    GROUP = DATA
    WRITES_SITE = True
    HELP = (
        "Groups the ground of all borings into a few formations, in one order from the top, and stores them in the "
        "site. It uses the logged soils and descriptions where there are any, and otherwise the changes in the modulus "
        "and the net limit pressure with depth. The logs and the tests do not change.\n\nA proposal is a start: check "
        "it in the panel's Ground tab. Your own formations, boundaries and typed values are kept, and the rest of the "
        "ground is fitted to them, unless you ask to replace them."
    )

    def declare(self) -> None:
        self.declare_site()
        self.add(
            QgsProcessingParameterNumber(
                "COUNT", tr("Number of formations"), compat.INTEGER, optional=True, minValue=1
            ),
            tr("Your own formations count among them. Empty lets the tests and the logs decide."),
        )
        self.add(
            QgsProcessingParameterBoolean("REPLACE", tr("Replace my own formations"), False),
            tr("Starts afresh. Your names, boundaries and typed values go, and the log lists them."),
        )
        self.addOutput(QgsProcessingOutputFile("SITE", tr("Site")))
        self.addOutput(QgsProcessingOutputNumber("COUNT", tr("Formations")))
        self.declare_warnings()
        self.addOutput(QgsProcessingOutputString("NOTICE_CODES", tr("Codes of the warnings")))

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.errors import arithmetic_guarded
        from ....pmt_core.formations.model import GroundModel
        from ....pmt_core.formations.proposal.propose import proposed
        from ....pmt_core.ground.set_aside import set_aside_notices
        from ....pmt_core.store.sites import update_site

        count, notices = run.optional_number("COUNT"), list[Notice]()

        def with_proposal(site: Site) -> Site:
            names = {boring.name for boring in chosen_borings(run, site)}
            results = GroundModel.of(site, run.progress.part(0.2, 0.4)).results
            with arithmetic_guarded():
                proposal = proposed(site, results, count, run.switch("REPLACE"), run.progress.part(0.4, 0.8), names)
            notices.extend(by_urgency(proposal.notices))
            return proposal.site

        reading, writing = run.progress.part(0, 0.2), run.progress.part(0.8, 1)
        site = update_site(Path(run.text("SITE")), with_proposal, reading=reading, writing=writing)
        run.warn_of_rows((boring.name, set_aside_notices(boring)) for boring in site.borings)
        for line in _summary(site):
            run.tell(line)
        return {
            "SITE": run.text("SITE"),
            "COUNT": len(site.formations),
            "WARNINGS": run.warn_all(sentences(notices)),
            "NOTICE_CODES": " ".join(codes(notices)),
        }


def _summary(site: Site) -> Iterator[str]:
    from ....pmt_core.model.formations import span_at

    count = len(site.formations)
    yield trn("The site has {count} formation:", "The site has {count} formations, from the top down:", count)
    spans = (span_at(one.spans, test.depth) for one in site.borings for test in one.tests if not test.picks.rejected)
    tests = Counter(span.formation for span in spans if span)
    for formation in site.formations:
        logs = [[span for span in boring.spans if span.formation == formation.name] for boring in site.borings]
        logs = [own for own in logs if own]
        if not logs:
            yield tr("{formation}: in no boring.", formation=formation.name)
            continue
        yield tr(
            "{formation}: between {top:.3g} and {base:.3g} m deep, with {tests} in {borings}.",
            formation=formation.name,
            top=min(own[0].top for own in logs),
            base=max(own[-1].base for own in logs),
            tests=trn("{count} test", "{count} tests", tests[formation.name]),
            borings=trn("{count} boring", "{count} borings", len(logs)),
        )
