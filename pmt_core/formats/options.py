"""What an import is told."""

from __future__ import annotations

from dataclasses import dataclass, field

from .. import crs as coordinate_systems
from ..errors import CalculationError, ImportRefusedError, InputError, PressuremeterError
from ..language import tr
from ..reduction.correcting.correction import POSSIBLE_CELL_VOLUMES
from ..units import PRESSURE
from .limits import GREATEST_DEPTH
from .place import Place
from .tables.wording.mapping import Mapping


@dataclass(frozen=True)
class ImportOptions:
    crs: str | None = None
    """The coordinate system for files that name none: WKT or "EPSG:n"."""
    pressure_unit: str | None = None
    """The unit of pressures and moduli that state none."""
    replace: bool = False
    """Whether the files' values replace the site's where they differ."""
    mapping: Mapping = field(default_factory=Mapping)
    decimal_mark: str | None = None
    """Settles numbers such as 1,240 where the table itself does not."""
    strict: bool = False
    """Whether one problem refuses everything, instead of being set aside."""
    probe_volume: float | None = None
    """In cm³. Like `boring` and `test_depth` (m), it serves where the files give none."""
    boring: str | None = None
    test_depth: float | None = None
    answers: dict[Place, dict[str, str]] = field(default_factory=dict)
    """The values that each sheet lacks, by their meanings."""

    def check(self) -> None:
        problems: list[PressuremeterError] = []
        if self.pressure_unit and PRESSURE.factor(self.pressure_unit) is None:
            problems.append(
                InputError(
                    tr("Pressure unit"),
                    tr(
                        '"{pressure_unit}" is not known. Use one of {choices}.',
                        pressure_unit=self.pressure_unit,
                        choices=PRESSURE.choices,
                    ),
                )
            )
        if self.decimal_mark and self.decimal_mark not in (".", ","):
            problems.append(
                InputError(
                    tr("Decimal mark"), tr('"{decimal_mark}" is neither "." nor ",".', decimal_mark=self.decimal_mark)
                )
            )
        for label, value, (least, most) in (
            (tr("Probe's volume (cm³)"), self.probe_volume, POSSIBLE_CELL_VOLUMES),
            (tr("Test's depth (m)"), self.test_depth, (0.01, GREATEST_DEPTH)),
        ):
            if value is not None and not least <= value <= most:
                problems.append(
                    InputError(label, tr("give a number from {least:g} to {most:g}.", least=least, most=most))
                )
        if self.crs:
            try:
                coordinate_systems.reference(self.crs)
            except CalculationError as error:
                problems.append(error)
        if problems:
            raise ImportRefusedError(problems)
