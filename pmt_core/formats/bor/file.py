"""The contents of one BOR file: a zip with an XML description and a netCDF record for each hold."""

from __future__ import annotations

import io
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...language import tr
from ...model.site import Array
from ...units import Dimension
from ..archives import damaged, opened_archive, xml_parser
from ..limits import GREATEST_NUMBER, MOST_BOR_BYTES
from ..tables.records.column import shortened
from ..tables.records.table import tidy_text
from ..tables.wording.numerals import rounded

DESCRIPTION = "description.xml"
GROUND, PRESSURE_LOSS, VOLUME_LOSS = "ground", "pressure_loss", "volume_loss"
_DEEPEST_ELEMENT = 20
_VARIABLES = ("PR60", "V60", "V30", "time")


@dataclass(frozen=True)
class BorFile:
    name: str
    kind: str | None
    """None if it is not from a pressuremeter."""
    elements: dict[str, tuple[str, str]]
    """The text and unit at each path below the root."""
    variables: dict[str, tuple[Array, str]]
    damage: InputError | None = None
    """Why its readings cannot be read, though its description can."""

    def text(self, path: str) -> str:
        return self._element(path)[0]

    def _element(self, path: str) -> tuple[str, str]:
        return self.elements.get(f"convention/pressuremeter/{self.kind}/{path}") or self.elements.get(path, ("", ""))

    def quantity(self, path: str, dimension: Dimension) -> float | None:
        text, unit = self._element(path)
        if not text:
            return None
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not abs(value) < GREATEST_NUMBER:
            raise InputError(
                self.name,
                tr('its {path} "{text}" is not a number. Export the file again.', path=path, text=shortened(text)),
            )
        return rounded(value * self._factor(path, unit, dimension))

    def series(self, name: str, dimension: Dimension) -> Array | None:
        if self.damage:
            raise self.damage
        if name not in self.variables:
            return None
        values, unit = self.variables[name]
        return np.array([rounded(value) for value in values * self._factor(name, unit, dimension)])

    def _factor(self, name: str, unit: str, dimension: Dimension) -> float:
        factor = dimension.factor(unit)
        if factor is None:
            raise InputError(
                self.name,
                tr(
                    'the unit "{unit}" of {name} is not known. Use one of {choices}.',
                    unit=unit,
                    name=name,
                    choices=dimension.choices,
                ),
            )
        return factor


def read_bor_file(data: bytes, name: str) -> BorFile:
    with opened_archive(data, name, MOST_BOR_BYTES) as archive:
        elements = _elements(archive.read(DESCRIPTION), name)
    kinds = (GROUND, PRESSURE_LOSS, VOLUME_LOSS)
    kind = next((kind for kind in kinds if f"convention/pressuremeter/{kind}" in elements), None)
    try:
        with opened_archive(data, name, MOST_BOR_BYTES) as archive:
            return BorFile(name, kind, elements, _variables(archive.read("data.nc"), name) if kind else {})
    except InputError as error:
        return BorFile(name, kind, elements, {}, error)


def _elements(xml: bytes, name: str) -> dict[str, tuple[str, str]]:
    elements = {}
    open_elements: list[tuple[str, str, list[str]]] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > _DEEPEST_ELEMENT:
            raise damaged(name, tr("its XML is nested too deeply"))
        open_elements.append((tag.rpartition(" ")[2], attributes.get("unit", ""), []))

    def end(_: str) -> None:
        path = "/".join(tag for tag, _, _ in open_elements[1:])
        _, unit, pieces = open_elements.pop()
        elements[path] = (tidy_text("".join(pieces)), unit)

    parser = xml_parser(name)
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: open_elements[-1][2].append(text)
    parser.Parse(xml, True)
    return elements


def _variables(data: bytes, name: str) -> dict[str, tuple[Array, str]]:
    from scipy.io import netcdf_file

    try:
        with netcdf_file(io.BytesIO(data), mmap=False) as dataset:
            variables = {key: _variable(dataset.variables[key]) for key in _VARIABLES if key in dataset.variables}
    # SciPy trusts the header, so a damaged one fails in many ways.
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, MemoryError, SyntaxError) as error:
        raise damaged(name, tr("its readings are not valid netCDF")) from error
    if len({len(values) for values, _ in variables.values()}) > 1:
        raise damaged(name, tr("its series differ in length"))
    return variables


def _variable(variable: Any) -> tuple[Array, str]:
    if variable.data.ndim != 1:
        raise ValueError
    # A 32-bit 0.82 is 0.8199999928; its shortest text is what the logger meant.
    values = np.array([float(str(value)) for value in variable.data])
    values[~(np.abs(values) < GREATEST_NUMBER)] = np.nan
    return values, getattr(variable, "unit", b"").decode("utf-8", errors="replace")
