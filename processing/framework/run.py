"""One run of an algorithm: reading its parameters, reporting, and writing its layers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)

from ...pmt_core.errors import CalculationError
from ...pmt_core.language import tr
from ...pmt_core.model.result_marks import DOUBT_PREFIX
from ...pmt_core.notice import Notice, Severity, urgency
from ...pmt_core.progress import SILENT, Progress
from ...pmt_core.quantities import Quantity
from ...pmt_core.text import listed
from ..project.presentation import Presentation
from . import compat

if TYPE_CHECKING:
    from ...pmt_core.reports.document.document import Document
    from .outputs.writer import Outputs

MOST_WORDINGS = {Severity.NOTE: 2, Severity.DOUBT: 3, Severity.FAULT: 10}
"""The log spells out this many of the sentences that share a code."""
Row = tuple[Any, Sequence[Any]]
"""A geometry or None, and a value in the core's units for each quantity."""


class Run:
    outputs: Outputs
    """Every file goes through it. It is there during `carry_out`."""
    notes: list[Document] | None = None
    """The report runs a case with a list here. The note then goes into it, and to no file."""

    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any, feedback: QgsProcessingFeedback):
        self.algorithm, self.parameters, self.context, self.feedback = algorithm, parameters, context, feedback
        self.presentations: dict[str, Presentation] = {}
        """By destination."""
        self.progress = Progress(lambda done: feedback.setProgress(100 * done), feedback.isCanceled)
        """What is left of the bar. In a run on the main thread, the window is drawn only when the bar moves."""

    def carry_out(self, work: Callable[[Run], dict[str, Any]] | None = None) -> dict[str, Any]:
        """The outputs are checked before the algorithm starts, and take their places only if it succeeds.

        `work` takes the place of the algorithm's own, to write only some of its outputs.
        """
        from .outputs.writer import Outputs

        self.outputs = Outputs(self.algorithm, self.parameters, self.context)
        try:
            results: dict[str, Any] = (work or self.algorithm.execute)(self)
            self.outputs.put_in_place()
        finally:
            self.outputs.discard()
        return results

    def spend(self, share: float) -> Progress:
        """Takes this share from the start of `progress`."""
        taken, self.progress = self.progress.part(0, share), self.progress.part(share, 1)
        return taken

    def tell(self, message: str) -> None:
        self.feedback.pushInfo(message)

    def warn(self, message: str) -> None:
        self.feedback.pushWarning(message)

    def warn_all(self, warnings: Sequence[str]) -> str:
        """Returns the output WARNINGS."""
        for warning in warnings:
            self.warn(warning)
        return "\n".join(warnings)

    def warn_of_rows(self, rows: Iterable[tuple[str, Iterable[Notice]]]) -> None:
        """Each row is a name and its notices. The log gets a line or a few for each code, the most urgent first."""
        groups: dict[tuple[tuple[int, int], str], dict[str, list[str]]] = {}
        severities = {}
        for name, notices in rows:
            for notice in notices:
                key = (urgency(notice), notice.code)
                severities[key] = notice.severity
                groups.setdefault(key, {}).setdefault(str(notice), []).append(name)
        for key in sorted(groups, key=lambda key: key[0]):
            for line in _lines_of(groups[key], key[1], severities[key]):
                self.warn(DOUBT_PREFIX * (severities[key] is Severity.DOUBT) + line)

    def has(self, name: str) -> bool:
        default = self.algorithm.parameterDefinition(name).defaultValue()
        value = self.parameters.get(name, default)
        if isinstance(value, QgsProperty) and not value.isActive():
            value = default
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink.staticValue()
        return compat.python_value(value) is not None and value != ""

    def number(self, name: str) -> float:
        """QGIS would take text that is no number, such as "0,4", for the default or for zero."""
        if isinstance(text := self.parameters.get(name), str) and text:
            try:
                return float(text)
            except ValueError:
                title = self.algorithm.parameterDefinition(name).description()
                message = tr('{quantity}: "{text}" is not a number.', quantity=title, text=text)
                raise CalculationError(message) from None
        return float(self.algorithm.parameterAsDouble(self.parameters, name, self.context))

    def optional_number(self, name: str) -> float | None:
        return self.number(name) if self.has(name) else None

    def choice(self, name: str) -> int:
        return int(self.algorithm.parameterAsEnum(self.parameters, name, self.context))

    def switch(self, name: str) -> bool:
        return bool(self.algorithm.parameterAsBoolean(self.parameters, name, self.context))

    def text(self, name: str) -> str:
        """Empty where there is none. QGIS 3.22 would give "0" for NULL."""
        return str(self.algorithm.parameterAsString(self.parameters, name, self.context)) if self.has(name) else ""

    def source(self, name: str) -> Any:
        """The features of a layer parameter, or None where an optional one is not given."""
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None and self.has(name):
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        return source

    def write(
        self,
        name: str,
        columns: Sequence[Quantity],
        rows: Iterable[Row],
        geometry_type: Any = compat.NO_GEOMETRY,
        crs: QgsCoordinateReferenceSystem | None = None,
        progress: Progress = SILENT,
    ) -> str | None:
        """Write the output layer `name`. Returns where it went, or None where the user skipped it."""
        fields = QgsFields()
        for column in columns:
            fields.append(compat.field(column.field, column.kind))
        features = (_feature(fields, columns, geometry, values) for geometry, values in progress.over(list(rows)))
        return self.outputs.write_features(name, features, fields, geometry_type, crs or QgsCoordinateReferenceSystem())

    def on_load(self, destination: str | None, title: str, style: Callable[[Any], None] | None = None) -> None:
        """Say how an output is named and styled, whoever loads it."""
        if destination:
            self.presentations[destination] = Presentation(title, style)


def _lines_of(names: dict[str, list[str]], code: str, severity: Severity) -> list[str]:
    """`names` has the rows of each sentence. The sentences that most rows share are spelt out."""
    ranked, most = sorted(names.items(), key=lambda item: -len(item[1])), MOST_WORDINGS[severity]
    lines = [tr("{names}: {warning}", names=listed(dict.fromkeys(rows)), warning=text) for text, rows in ranked[:most]]
    named = {name for _, rows in ranked[:most] for name in rows}
    if others := dict.fromkeys(name for _, rows in ranked[most:] for name in rows if name not in named):
        lines[-1] = tr("{line} More of this kind ({code}): {names}.", line=lines[-1], code=code, names=listed(others))
    return lines


def _feature(
    fields: QgsFields, columns: Sequence[Quantity], geometry: QgsGeometry | None, values: Sequence[Any]
) -> QgsFeature:
    feature = QgsFeature(fields)
    if geometry is not None:
        feature.setGeometry(geometry)
    feature.setAttributes([column.stored(value) for column, value in zip(columns, values)])
    return feature
