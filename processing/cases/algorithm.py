"""The base class of the algorithms whose runs a site can keep as cases."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar

from qgis.core import QgsProcessingParameterString

from ...pmt_core.errors import CalculationError
from ...pmt_core.language import tr
from ...pmt_core.model.cases import Case
from ...pmt_core.quantities import Quantity
from ..framework.base import Outcome
from ..framework.run import Run
from ..framework.site_algorithm import SiteAlgorithm
from ..framework.worker import scopes_for_workers
from .parameters import CASE


class CaseAlgorithm(SiteAlgorithm):
    """A subclass calls `declare_case`, and has a layer OUTPUT whose first field names its rows.

    The case follows from the declared parameters: numbers, options, switches, texts, layers of features, their fields,
    and dynamic parameters. A feature keeps only its name, its shape and what those parameters read from it.
    """

    USUAL_FIELDS: ClassVar[Sequence[str]] = ()
    """The fields, besides `name`, that the algorithm reads from a layer though no parameter names them."""
    SAMPLED: ClassVar[Sequence[str]] = ()
    """The rasters that a case keeps as their values at its places, by `with_samples`."""
    CASE_OUTPUTS: ClassVar[Sequence[str]] = ("OUTPUT", "NOTE")
    """The outputs that a case has, whether or not they were asked for."""
    REPORT_MAP: ClassVar[Sequence[str]] = ("OUTPUT",)
    """The layers that the report draws, uppermost first. It takes the rest of the case from the note."""
    REPORT_COLUMNS: ClassVar[Sequence[Quantity]] = ()
    """The columns of OUTPUT that the report lists, if the algorithm writes no note."""
    _scopes: Any = None

    def declare_case(self) -> None:
        self.add(
            QgsProcessingParameterString(CASE, tr("Keep as the case named"), optional=True),
            tr(
                "The site then keeps these inputs and foundations, and Refresh Maps runs them again after any change. "
                "Its files are saved beside the site. A case of this name and algorithm is replaced."
            ),
        )

    def features_without_layer(self, run: Run) -> tuple[Any, dict[str, Any]]:
        """The fields, and the feature of each place by its name, on which expressions work if there is no layer."""
        raise CalculationError(tr("A field or an expression needs a layer to read."))

    def with_samples(self, run: Run, case: Case) -> Case:
        return case

    def expression_context(self, run: Run) -> Any:
        """A dialog's context comes with its scopes, and a script's may not."""
        if run.context.expressionContext().scopeCount():
            return self.createExpressionContext(run.parameters, run.context)
        return self._scopes

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        self._scopes = scopes_for_workers(context.project())
        return super().prepareAlgorithm(parameters, context, feedback)

    def outcome(self, parameters: dict[str, Any], context: Any, feedback: Any) -> Outcome:
        run = Run(self, parameters, context, feedback)
        if not run.text(CASE).strip():
            return super().outcome(parameters, context, feedback)
        from .storing import run_and_store

        return run_and_store(run)
