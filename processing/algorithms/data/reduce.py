"""pmt:reduce"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputFile,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterNumber,
)

from ....pmt_core import quantities as q
from ....pmt_core.language import tr, trn
from ....pmt_core.model.flags import describe
from ....pmt_core.model.result_columns import DERIVED, DETAILS, LOWER_BOUNDS, MAIN
from ....pmt_core.notice import codes, sentences
from ....pmt_core.progress import Progress
from ....pmt_core.quantities.formations import FORMATION
from ...framework import compat
from ...framework.base import DATA
from ...framework.inputs.chosen_ground import chosen_borings, crs_of, point_of
from ...framework.run import Row, Run
from ...framework.site_algorithm import SiteAlgorithm

if TYPE_CHECKING:
    from ....pmt_core.model.site import Boring, Site

COLUMNS = (
    *(q.BORING, q.DEPTH, *MAIN.values(), *LOWER_BOUNDS.values(), q.SOURCE, q.REJECTED, q.FLAGS, q.REMARK),
    *(*DETAILS.values(), q.SOIL, *DERIVED.values(), q.NOTICE_CODES, FORMATION),
)


class Reduce(SiteAlgorithm):
    NAME = "reduce"
    TITLE = "Reduce tests"
    GROUP = DATA
    WRITES_SITE = True
    HELP = (
        "Corrects each test's readings by its probe's calibrations, finds its modulus, creep pressure and limit "
        "pressure, and stores them in the site. The engineer's picks are honoured, and the readings never change."
        "\n\nThe table has a row for each test, with the values in use: the reported ones where there are any, unless "
        "the engineer prefers the reduced. A test that cannot be reduced has no values, and its flags say why."
    )

    def declare(self) -> None:
        self.declare_site()
        use = tr("It gives the net pressures, and is stored for the whole site. Empty keeps the site's value.")
        for name, title, least, most, what in (
            ("K0", tr("Coefficient of earth pressure at rest"), 0.05, 10, tr("A new site has 0.5.")),
            ("UNIT_WEIGHT", tr("Unit weight (kN/m³)"), 10, 30, tr("For strata that give none. A new site has 18.")),
        ):
            self.add(
                QgsProcessingParameterNumber(name, title, compat.DOUBLE, optional=True, minValue=least, maxValue=most),
                f"{what} {use}",
                advanced=True,
            )
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Test results"), compat.POINT_SOURCE, optional=True),
            tr("A row for each test, at its boring, with its values, its flags and what follows from them."),
        )
        self.addOutput(QgsProcessingOutputFile("SITE", tr("Site")))
        self.addOutput(QgsProcessingOutputNumber("COUNT", tr("Tests")))
        self.addOutput(QgsProcessingOutputNumber("TO_REVIEW", tr("Tests to review")))

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.ground.set_aside import set_aside_notices
        from ....pmt_core.model.site import Assumptions
        from ....pmt_core.reduction.in_use import reduce_site
        from ....pmt_core.reduction.quality.review import items_without_test
        from ....pmt_core.store.sites import update_site

        names: set[str] = set()

        def reduced(site: Site) -> Site:
            names.update(boring.name for boring in chosen_borings(run, site))
            assumptions = Assumptions(
                run.optional_number("K0") or site.assumptions.k0,
                run.optional_number("UNIT_WEIGHT") or site.assumptions.unit_weight,
            )
            return reduce_site(replace(site, assumptions=assumptions), names, run.progress.part(0.15, 0.65))

        reading, writing = run.progress.part(0, 0.15), run.progress.part(0.65, 0.8)
        if self.just_stored:
            site, borings = self.just_stored.site, self.just_stored.site.borings
        else:
            site = update_site(Path(run.text("SITE")), reduced, reading=reading, writing=writing)
            borings = tuple(boring for boring in site.borings if boring.name in names)
        # The site is stored by now, so it is too late to cancel.
        listing = Progress(run.progress.part(0.8, 1).report)
        tests = list(_tests(site, listing.part(0, 0.5).over(borings)))
        rows = (row for row, _ in tests)
        output = run.write("OUTPUT", COLUMNS, rows, compat.POINT, crs_of(site), listing.part(0.5, 1))
        run.on_load(output, tr("Test results"))
        count, review = len(tests), sum(needs_review for _, needs_review in tests)
        review += sum(len(items_without_test(boring)) for boring in borings)
        run.tell(trn("The site has results for {count} test.", "The site has results for {count} tests.", count))
        run.warn_of_rows((boring.name, set_aside_notices(boring)) for boring in borings)
        if review:
            run.warn(
                trn(
                    "{count} test should be reviewed: see its flags, or the panel's review list.",
                    "{count} tests should be reviewed: see their flags, or the panel's review list.",
                    review,
                )
            )
        return {"SITE": run.text("SITE"), "OUTPUT": output, "COUNT": count, "TO_REVIEW": review}


def _tests(site: Site, borings: Iterable[Boring]) -> Iterator[tuple[Row, bool]]:
    """Each test's row, and whether to review it. The borings have just been reduced, so no result is stale."""
    from ....pmt_core.model.formations import span_at
    from ....pmt_core.reduction.derived import derive
    from ....pmt_core.reduction.in_use import result_in_use
    from ....pmt_core.reduction.quality.review import open_flags
    from ....pmt_core.reduction.setting import setting_of

    for boring in borings:
        for test in boring.tests:
            setting = setting_of(site, boring, test)
            result = result_in_use(test, test.reduced, setting)
            derived = derive(result, setting)
            flags = " ".join([describe(result.flags), *sentences(derived.notices)]).strip()
            values = [boring.name, test.depth, *(getattr(result, name) for name in (*MAIN, *LOWER_BOUNDS))]
            values += [result.source, result.is_rejected, flags, test.picks.remark]
            values += [*(getattr(result, name) for name in DETAILS), setting.soil]
            values += [getattr(derived, name) for name in DERIVED]
            values.append(" ".join([*(flag.code for flag in result.flags), *codes(derived.notices)]))
            values.append(span.formation if (span := span_at(boring.spans, test.depth)) else None)
            yield (point_of(boring), values), bool(open_flags(test, result))
