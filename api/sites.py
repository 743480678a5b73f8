"""Reading a site."""

from __future__ import annotations

import math
import os
from pathlib import Path

import numpy as np

from ..pmt_core import quantities as q
from ..pmt_core.model import site as model
from ..pmt_core.model.enumerations import Answer
from ..pmt_core.model.result_columns import DERIVED
from ..pmt_core.reduction import in_use, setting
from ..pmt_core.reduction.derived import derive
from .arguments import as_api_errors
from .records import Boring, PressuremeterTest, Reading, Site, Span, Stratum
from .reduction import result_record


def read_site(path: str | os.PathLike[str]) -> Site:
    """A site's GeoPackage, with the results that maps and designs would use now: stale ones are computed anew."""
    from ..pmt_core.store import sites

    with as_api_errors():
        site = sites.read_site(Path(path))
        return Site(tuple(_boring(site, boring) for boring in site.borings), site.crs_wkt)


def _boring(site: model.Site, boring: model.Boring) -> Boring:
    x, y = boring.position or (None, None)
    tests = []
    for test, found in zip(boring.tests, in_use.results_of(site, boring)):
        derived = derive(found, setting.setting_of(site, boring, test))
        values = {quantity.field: quantity.stored(getattr(derived, name)) for name, quantity in DERIVED.items()}
        tests.append(PressuremeterTest(test.depth, result_record(found), _readings(test.readings), values))
    strata = tuple(
        Stratum(
            one.top,
            one.base,
            one.soil.value if one.soil else None,
            one.description,
            one.unit_weight,
            one.alpha,
            one.friction_angle,
            one.cohesion,
            intermediate=None if one.intermediate is None else one.intermediate is Answer.YES,
        )
        for one in boring.strata
    )
    spans = tuple(Span(one.top, one.base, one.formation, one.is_proposed) for one in boring.spans)
    return Boring(boring.name, x, y, boring.ground_level, boring.water_depth, tuple(tests), strata, spans)


def _readings(readings: model.Readings) -> tuple[Reading, ...]:
    strain = readings.radial_strain / q.RADIAL_STRAIN.size
    columns = (readings.pressure, readings.volume, readings.volume_30s, strain, readings.time)
    return tuple(
        Reading(int(step), *(None if math.isnan(value) else value for value in row))
        for step, row in zip(readings.step.tolist(), np.column_stack(columns).tolist())
    )
