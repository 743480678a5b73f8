"""The values of a site's formations."""

from __future__ import annotations

import os
from pathlib import Path

from ..pmt_core.notice import by_urgency
from .arguments import as_api_errors
from .records import Formation, Notice


def read_formations(path: str | os.PathLike[str]) -> tuple[Formation, ...]:
    """The formations of a site's GeoPackage from the top down, with the values that pmt:formations gives."""
    from ..pmt_core.formations.model import GroundModel
    from ..pmt_core.formations.table import COLUMNS
    from ..pmt_core.store.sites import read_site

    with as_api_errors():
        model = GroundModel.of(read_site(Path(path)))
    found = []
    for values in model.values:
        row = {column.quantity.field: column.quantity.stored(column.value(values)) for column in COLUMNS}
        found.append(
            Formation(
                name=row["formation"],
                soil=row["soil"],
                count=row["count"],
                boring_count=row["boring_count"],
                em_retained_mpa=row["em_retained_mpa"],
                pl_net_retained_mpa=row["pl_net_retained_mpa"],
                in_doubt=row["in_doubt"],
                notices=tuple(
                    Notice(one.code, one.severity.name.lower(), str(one)) for one in by_urgency(values.notices)
                ),
                values=row,
            )
        )
    return tuple(found)
