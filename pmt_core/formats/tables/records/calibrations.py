"""Tables of probes and their calibrations."""

from __future__ import annotations

from itertools import groupby

import numpy as np

from ....language import marked, tr
from ....model.enumerations import CalibrationKind
from ....model.site import Calibration, Probe
from ...findings import FoundProbe
from ..wording.cell_words import calibration_named
from ..wording.numerals import is_missing
from .keys import choices, filled_down, has_any, named_rows, optional, positive_numbers, sole
from .table import Table

_NO_PROBE = marked("it names no probe. Give the probe's name.")
_SIZES = ("probe_volume", "tube_diameter", "cell_length")


def read_calibrations(table: Table) -> set[int]:
    read = _read(table)
    if table.spoiled().any() or not read:
        table.findings.files_with_unread_calibrations.add(table.place.file)
    return read


def _read(table: Table) -> set[int]:
    if "pressure" not in table or "volume" not in table:
        table.set_aside(range(len(table)), tr("a calibration needs raw pressures and volumes. Give both columns."))
        return set()
    names = filled_down(table.texts("probe"))
    kinds = choices(table, "kind", calibration_named, tr("Write membrane or system."))
    lacks_kind = table.is_blank("kind")
    for row in range(1, len(table)):
        if lacks_kind[row] and names[row] == names[row - 1]:
            kinds[row], lacks_kind[row] = kinds[row - 1], lacks_kind[row - 1]
    pressures, volumes = table.numbers("pressure"), table.numbers("volume")
    sizes = {name: optional(positive_numbers(table, name)) for name in _SIZES}
    is_half = table.is_blank("pressure") != table.is_blank("volume")
    table.set_aside(np.flatnonzero(is_half), tr("it has only one of pressure and volume. Give both or neither."))
    is_point = ~np.isnan(pressures + volumes)
    has_kind = np.array([kind is not None for kind in kinds], dtype=bool)
    unexplained = is_point & ~has_kind & ~table.spoiled("kind")
    table.set_aside(np.flatnonzero(unexplained), tr("it has no kind. Write membrane or system."))
    is_point &= has_kind
    own_sizes = [name for name in _SIZES if name in table and not table.columns[name].label_place]
    has_values = is_point | has_any(table, *own_sizes) if own_sizes else is_point
    is_field_sheet = "probe" not in table or table.columns["probe"].label_place is not None
    rows = np.flatnonzero(has_values).tolist() if is_field_sheet else named_rows(table, names, has_values, _NO_PROBE)
    references = {kind: filled_down(cited_texts(table, kind)) for kind in CalibrationKind}
    # A second run of the same probe and kind is a second calibration, which the merge compares with the first.
    for (name, kind, reference), group in groupby(
        rows, lambda row: (names[row], kinds[row], references[kinds[row] or CalibrationKind.MEMBRANE][row])
    ):
        run = list(group)
        points = [row for row in run if is_point[row]]
        curve = Calibration(tuple(pressures[points].tolist()), tuple(volumes[points].tolist())) if points else None
        volume, diameter, length = (sole(table, size, sizes[size], run) for size in _SIZES)
        probe = Probe(
            name,
            volume,
            diameter,
            length,
            membrane=curve if kind is CalibrationKind.MEMBRANE else None,
            system=curve if kind is CalibrationKind.SYSTEM else None,
        )
        table.findings.probes.append(FoundProbe(table.place_of(run[0]), probe, reference or None, is_field_sheet))
    return set(rows)


def cited_texts(table: Table, kind: CalibrationKind) -> list[str]:
    """For each row, the reference of its calibration of that kind, or nothing."""
    own, either = table.texts(f"{kind.value}_reference"), table.texts("calibration_reference")
    known = {text: "" if is_missing(text) else text for text in {*own, *either}}
    return [known[first] or known[second] for first, second in zip(own, either)]
