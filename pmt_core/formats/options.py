"""What an import is told, and what it gives back."""

from __future__ import annotations

from dataclasses import dataclass, field

from .. import crs as coordinate_systems
from ..errors import CalculationError, ImportRefusedError, InputError, PressuremeterError
from ..language import tr
from ..model import Site
from ..units import PRESSURE
from .tables.wording.mapping import Mapping


@dataclass(frozen=True)
class ImportOptions:
    crs: str | None = None
    """Of coordinates whose file names none: WKT or "EPSG:n"."""
    pressure_unit: str | None = None
    """Of pressures and moduli that state none."""
    replace: bool = False
    """Whether the files' values replace the site's where they differ."""
    mapping: Mapping = field(default_factory=Mapping)
    decimal_mark: str | None = None
    """Settles numbers such as 1,240 where the table itself does not."""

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
        if self.crs:
            try:
                coordinate_systems.reference(self.crs)
            except CalculationError as error:
                problems.append(error)
        if problems:
            raise ImportRefusedError(problems)


@dataclass(frozen=True)
class Imported:
    site: Site
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    borings_added: int
    tests_added: int
    tests_changed: int
    """Tests that differ from the site's, whether kept or replaced."""
    rows_read: int
