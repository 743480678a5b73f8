"""pmt:formations"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterFeatureSink

from ....pmt_core.errors import SiteError
from ....pmt_core.language import tr, trn
from ....pmt_core.text import listed
from ...framework import compat
from ...framework.base import DATA
from ...framework.inputs.chosen_ground import read_chosen
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm


class Formations(SiteAlgorithm):
    NAME = "formations"
    TITLE = "Values of the formations"
    GROUP = DATA
    HELP = (
        "Gives a row for each formation, from the top down, with the number of its tests and borings and the "
        "statistics of its modulus, net limit pressure and net creep pressure. Rejected tests are left out.\n\nThe "
        "characteristic value is a cautious estimate of the mean, and the low value a cautious estimate of one test. "
        "The retained value is the characteristic one, unless the engineer has typed another. The site does not "
        "change."
    )

    def declare(self) -> None:
        self.declare_site()
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Values of the formations"), compat.TABLE_SOURCE),
            tr("A row for each formation, with its statistics, its retained values and its warnings."),
        )
        self.addOutput(QgsProcessingOutputNumber("COUNT", tr("Formations")))

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.formations.model import GroundModel
        from ....pmt_core.formations.table import COLUMNS
        from ....pmt_core.formations.values import samples_by_formation
        from ....pmt_core.ground.set_aside import set_aside_notices

        site = read_chosen(run)
        if not site.formations:
            raise SiteError(
                tr('The site has no formations. Import strata with a column "formation", or run "Propose formations".')
            )
        model = GroundModel.of(site, run.progress.part(0, 0.8))
        run.warn_of_rows((boring.name, set_aside_notices(boring)) for boring in site.borings)
        if outside := samples_by_formation(site.borings, model.results).get(None):
            run.warn(
                trn(
                    "{count} test is in no formation, and is left out: see {borings}.",
                    "{count} tests are in no formation, and are left out: see {borings}.",
                    len(outside),
                    borings=listed(dict.fromkeys(sample.boring.name for sample in outside)),
                )
            )
        run.warn_of_rows((values.formation.name, values.notices) for values in model.values)
        quantities = [column.quantity for column in COLUMNS]
        rows = [(None, [column.value(values) for column in COLUMNS]) for values in model.values]
        output = run.write("OUTPUT", quantities, rows)

        def name_fields(layer: Any) -> None:
            """Other tables count borings in a field "count"."""
            for quantity in quantities:
                layer.setFieldAlias(layer.fields().lookupField(quantity.field), quantity.caption)

        run.on_load(output, tr("Values of the formations"), name_fields)
        return {"OUTPUT": output, "COUNT": len(rows)}
