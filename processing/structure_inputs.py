"""What describes a building or a support: each value is a constant, a field, or a constant for a field's gaps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterEnum, QgsProcessingParameterField

from ..pmt_core import quantities as q
from ..pmt_core.errors import CalculationError
from ..pmt_core.site.differential import ALLOWABLES, DEFAULT_RIGIDITY, DEFAULT_USE, RIGIDITIES
from ..pmt_core.soils import DEFAULT_SOIL, Soil
from ..pmt_core.text import listed
from . import compat
from .base import Algorithm
from .run import Run
from .shape_inputs import Shapes
from .site_algorithm import chosen_borings, crs_of
from .surface_inputs import optional_number

if TYPE_CHECKING:
    from ..pmt_core.decisions.explored import ExploredGround
    from ..pmt_core.decisions.structure import Structure

DECISIONS = ("decisions", "Decisions")


@dataclass(frozen=True)
class Input:
    """The parameters `key` and `key`_FIELD, which fill the attribute of a Structure that has their name."""

    key: str
    title: str
    help: str
    usual_field: str = ""
    """Read where the user gives neither parameter."""
    size: float | None = None
    """Of a number's unit, in the core's. None for text, which has a constant only if it has `choices`."""
    choices: tuple[str, ...] = ()
    advanced: bool = False
    default: float | None = None

    @property
    def has_constant(self) -> bool:
        return bool(self.size or self.choices)


NAME = Input("NAME", "Name", "Names each row and its label.", q.NAME.field, advanced=True)
GROUP = Input("GROUP", "Structure", "Only supports with the same value are compared. Empty compares them all.")
RIGIDITY = Input(
    "RIGIDITY",
    "Rigidity",
    f"{', '.join(f'{name} (k_n = {value})' for name, value in RIGIDITIES.items()).capitalize()}. A field holds one of "
    f"these words, or k_n itself. With none, {DEFAULT_RIGIDITY} is assumed, with a warning.",
    "rigidity",
    choices=tuple(RIGIDITIES),
)
USE = Input(
    "USE",
    "Use",
    f"Sets the allowable value: {'; '.join(f'{name} ({1000 * value:g} mm)' for name, value in ALLOWABLES.items())}. "
    f'With none, "{DEFAULT_USE}" is assumed, with a warning.',
    q.USE.field,
    choices=tuple(ALLOWABLES),
)
ALLOWABLE = Input(
    "ALLOWABLE",
    "Allowable differential settlement (mm)",
    "Over 10 m, in place of the use's. An ordinary industrial frame needs it.",
    size=q.ALLOWABLE.size,
    advanced=True,
)
FOUNDATION = (
    Input(
        "PRESSURE",
        "Bearing pressure (kPa)",
        "The service pressure on the footing's base. The weight of the ground removed is taken off it.",
        q.PRESSURE.field,
        1.0,
    ),
    Input("WIDTH", "Footing's width (m)", "Its shorter side.", q.FOOTING_WIDTH.field, 1.0),
    Input("LENGTH", "Footing's length (m)", "With none, it is a strip.", q.FOOTING_LENGTH.field, 1.0, advanced=True),
    Input(
        "DEPTH",
        "Founding depth (m)",
        "Below the ground at each boring. With none, it is 1 m.",
        q.FOUNDING_DEPTH.field,
        1.0,
        default=1.0,
    ),
    Input(
        "SETTLEMENT",
        "Known settlement (mm)",
        "Used in place of the footing's, which then needs no pressure or size.",
        size=q.SETTLEMENT.size,
        advanced=True,
    ),
)


def declare_structures(algorithm: Algorithm, layer: str, inputs: Sequence[Input]) -> None:
    for one in inputs:
        usual = f' With neither, a field named "{one.usual_field}" is read if there is one.' * bool(one.usual_field)
        if one.choices:
            titles = [choice.capitalize() for choice in one.choices]
            algorithm.add(QgsProcessingParameterEnum(one.key, one.title, titles, optional=True), one.help, one.advanced)
        elif one.size:
            algorithm.add(optional_number(one.key, one.title), one.help, one.advanced)
        algorithm.add(
            QgsProcessingParameterField(f"{one.key}_FIELD", f"{one.title}: field", None, layer, optional=True),
            f"A value for each feature. The constant fills its empty cells.{usual}" if one.has_constant else one.help,
            one.advanced,
        )
    soils = [soil.value.capitalize() for soil in Soil]
    algorithm.add(
        QgsProcessingParameterEnum(
            "DEFAULT_SOIL", "Soil where none is logged", soils, False, list(Soil).index(DEFAULT_SOIL)
        ),
        "The soil sets α, and the weights of the specific settlement.",
        advanced=True,
    )


def read_ground(run: Run, bandwidth: float | None = None) -> tuple[ExploredGround, Any]:
    """And the site's coordinate system."""
    from ..pmt_core.decisions.explored import ExploredGround
    from ..pmt_core.profile import GroundProfile
    from ..pmt_core.reduction.in_use import results_of
    from ..pmt_core.store.sites import read_site

    site, soil = read_site(Path(run.text("SITE"))), list(Soil)[run.choice("DEFAULT_SOIL")]
    borings = run.progress.part(0, 0.2).over(chosen_borings(run, site))
    profiles = [GroundProfile(boring, results_of(site, boring), site.assumptions, soil) for boring in borings]
    ground = ExploredGround(profiles, site.crs_wkt or "", bandwidth)
    if ground.left_out:
        run.warn(f"Left out, with no position or no usable modulus: {listed(ground.left_out)}.")
    return ground, crs_of(site)


def read_structures(run: Run, shapes: Shapes, inputs: Sequence[Input]) -> list[tuple[Any, Structure]]:
    """Each feature with its description. What cannot be read is that feature's own fault, and stops no other."""
    from ..pmt_core.decisions.structure import Structure

    readers = [_Reader(run, shapes.source, one) for one in inputs]
    given = {reader.input.key for reader in readers if reader.column >= 0 or reader.constant is not None}
    if "SETTLEMENT" not in given and not {"PRESSURE", "WIDTH"} <= given:
        raise CalculationError("Give a bearing pressure and a footing's width, or a known settlement.")
    structures = []
    for feature in shapes.features():
        values: dict[str, Any] = {"name": f"feature {feature.id()}", "outline": None}
        faults, notes = [], list(shapes.warnings)
        for reader in readers:
            try:
                if (value := reader.value(feature, notes)) is not None:
                    values[reader.input.key.lower()] = value
            except CalculationError as error:
                faults.append(str(error))
        try:
            values["outline"] = shapes.outline(feature)
        except CalculationError as error:
            faults.append(str(error))
        structures.append((feature, Structure(**values, faults=tuple(faults), notes=tuple(notes))))
    if not structures:
        raise CalculationError(f'The layer "{shapes.source.sourceName()}" has no features.')
    return structures


class _Reader:
    def __init__(self, run: Run, source: Any, one: Input) -> None:
        self.input = one
        self.constant: Any = None
        if one.has_constant and run.has(one.key):
            self.constant = run.number(one.key) if one.size else one.choices[run.choice(one.key)]
        chosen = run.text(f"{one.key}_FIELD") if run.has(f"{one.key}_FIELD") else ""
        self.field = chosen or (one.usual_field if self.constant is None else "")
        self.column = source.fields().lookupField(self.field) if self.field else -1
        if chosen and self.column < 0:
            raise CalculationError(
                f'"{source.sourceName()}" has no field "{chosen}". Choose one of: {", ".join(source.fields().names())}.'
            )
        if self.constant is None:
            self.constant = one.default
        if self.column >= 0 and not chosen:
            run.tell(f'{one.title} is read from the field "{self.field}".')

    def value(self, feature: Any, notes: list[str]) -> Any:
        """In the core's units. A constant that stands in for an empty cell is added to `notes`."""
        cell = compat.python_value(feature[self.column]) if self.column >= 0 else None
        text = "" if cell is None else str(cell).strip()
        if not text and self.constant is not None:
            text = str(self.constant)
            notes += [f'The field "{self.field}" is empty: {text} is used.'] * (self.column >= 0)
        if not text or self.input.size is None:
            return text or None
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise CalculationError(f'"{text}" in the field "{self.field}" is not a number.')
        return number * self.input.size


def foundation_cells(structure: Structure) -> dict[q.Quantity, Any]:
    """The inputs, for a row of results. The size of a footing that a known settlement has replaced is left blank."""
    size = {q.FOOTING_WIDTH: structure.width, q.FOOTING_LENGTH: structure.length}
    used = size if structure.settlement is None else dict.fromkeys(size)
    return {q.PRESSURE: structure.pressure, **used, q.FOUNDING_DEPTH: structure.depth}
