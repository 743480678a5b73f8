"""Tables of probes and their calibrations."""

from __future__ import annotations

from itertools import groupby

import numpy as np

from ....language import marked, tr
from ....model import Calibration, Probe
from ....terms import CalibrationKind
from ...findings import FoundProbe
from ..wording.cell_words import calibration_named
from .keys import choices, filled_down, has_any, named_rows, optional, positive_numbers, sole
from .table import Table

_NO_PROBE = marked("it names no probe. Give the probe's name.")
_SIZES = ("probe_volume", "tube_diameter", "cell_length")


def read_calibrations(table: Table) -> set[int]:
    names = filled_down(table.texts("probe"))
    kinds = choices(table, "kind", calibration_named, tr("Write membrane or system."))
    lacks_kind = table.is_blank("kind")
    for row in range(1, len(table)):
        if lacks_kind[row] and names[row] == names[row - 1]:
            kinds[row], lacks_kind[row] = kinds[row - 1], lacks_kind[row - 1]
    pressures, volumes = table.numbers("pressure"), table.numbers("volume")
    sizes = {name: optional(positive_numbers(table, name)) for name in _SIZES}
    is_point = ~table.is_blank("pressure") | ~table.is_blank("volume")
    is_half = table.is_blank("pressure") != table.is_blank("volume")
    if "pressure" not in table or "volume" not in table:
        table.findings.refuse(table.place, tr("a calibration needs raw pressures and volumes. Give both columns."))
        return set()
    table.refuse_rows(np.flatnonzero(is_half), tr("it has only one of pressure and volume. Give both or neither."))
    table.refuse_rows(np.flatnonzero(is_point & lacks_kind), tr("it has no kind. Write membrane or system."))
    own_sizes = [name for name in _SIZES if name in table and not table.columns[name].label_place]
    rows = named_rows(table, names, is_point | has_any(table, "pressure", *own_sizes), _NO_PROBE)
    # A second run of the same probe and kind is a second calibration, which the merge compares with the first.
    for (name, kind), group in groupby(rows, key=lambda row: (names[row], kinds[row])):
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
        table.findings.probes.append(FoundProbe(table.place_of(run[0]), probe))
    return set(rows)
