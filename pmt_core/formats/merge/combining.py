"""Laying one account of a test or a probe over another: what agrees, what is new and what differs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ...language import marked, tr
from ...model.enumerations import CalibrationKind
from ...model.result import Result
from ...model.site import Calibration, PressuremeterTest, Probe, Readings, Stratum
from ...text import listed

Record = TypeVar("Record", PressuremeterTest, Probe, Stratum)

_TEST_PARTS = ("reading_state", "instrument", "probe", "cell_volume", "gauge_height")
_PROBE_PARTS = ("cell_volume", "tube_diameter", "cell_length", "membrane", "system")
KIND_NAMES = {
    CalibrationKind.MEMBRANE: marked("membrane calibration"),
    CalibrationKind.SYSTEM: marked("tube calibration"),
}
_NAMES = {
    "reading_state": marked("state of the readings"),
    "instrument": marked("instrument"),
    "probe": marked("probe"),
    "cell_volume": marked("cell volume"),
    "gauge_height": marked("gauge height"),
    "tube_diameter": marked("tube diameter"),
    "cell_length": marked("cell length"),
    **{kind.value: name for kind, name in KIND_NAMES.items()},
    "readings": marked("readings"),
    "reported": marked("reported values"),
}
# A gross value and its net one belong together: half of one file's pair is never joined to another's.
_RESULT_PARTS = (
    (("modulus",), "modulus_is_lower_bound"),
    (("limit_pressure", "net_limit_pressure"), "limit_is_lower_bound"),
    (("creep_pressure", "net_creep_pressure"), "creep_is_lower_bound"),
    (("reload_modulus",), None),
    (("at_rest_pressure",), None),
    (("limit_method",), None),
)


def outcome(replaces: bool) -> str:
    return (
        tr("The site's is replaced.") if replaces else tr("The site's is kept: import with replacement to change it.")
    )


def agree(first: Any, second: Any) -> bool:
    """Equal, but for the rounding of storage or of a change of unit."""
    if isinstance(first, Calibration) and isinstance(second, Calibration):
        return len(first.pressure) == len(second.pressure) and all(
            map(agree, first.pressure + first.volume, second.pressure + second.volume)
        )
    if isinstance(first, (int, float)) and isinstance(second, (int, float)):
        return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)
    return bool(first == second)


def overlay(old: Record, new: Record, parts: Sequence[str]) -> tuple[Record, list[str]]:
    """`old` with the parts that `new` gives, and the names of those that differ. It is `old` itself if none is new."""
    changes = {
        part: value
        for part in parts
        if (value := getattr(new, part)) is not None and not agree(getattr(old, part), value)
    }
    differences = [part for part in changes if getattr(old, part) is not None]
    return replace(old, **changes) if changes else old, differences


def parts_named(differences: Sequence[str]) -> str:
    """The parts in which two tests or two probes differ, as words for a message."""
    return listed(tr(_NAMES[part]) for part in differences)


def overlay_probe(old: Probe, new: Probe) -> tuple[Probe, list[str]]:
    return overlay(old, new, _PROBE_PARTS)


def overlay_test(old: PressuremeterTest, new: PressuremeterTest) -> tuple[PressuremeterTest, list[str]]:
    test, differences = overlay(old, new, _TEST_PARTS)
    if new.in_slotted_tube and not test.in_slotted_tube:
        test = replace(test, in_slotted_tube=True)
    if len(new.readings) and not _same_readings(old, new):
        if len(old.readings) and not _fills_gaps(old, new):
            differences.append("readings")
        test = replace(test, readings=new.readings, reading_state=new.reading_state, origin=new.origin)
    if new.reported:
        reported = _joined(old.reported, new.reported) if old.reported else new.reported
        if reported is None:
            differences.append("reported")
        if reported is not old.reported:
            origin = test.origin if len(test.readings) else new.origin
            test = replace(test, reported=reported or new.reported, origin=origin)
    return test, differences


def _same_readings(old: PressuremeterTest, new: PressuremeterTest) -> bool:
    """A reading that is not marked as ignored may be stored as empty or as 0."""
    first, second = (replace(t.readings, ignored=(t.readings.ignored == 1) * 1.0) for t in (old, new))
    return first.same_as(second)


def _fills_gaps(old: PressuremeterTest, new: PressuremeterTest) -> bool:
    """Whether `new` only gives cells that `old` lacks, as a file does once its slips are corrected."""
    if len(old.readings) != len(new.readings):
        return False
    filled = (np.where(np.isnan(own), other, own) for own, other in zip(old.readings.columns(), new.readings.columns()))
    return _same_readings(replace(old, readings=Readings(*filled)), new)


def _joined(old: Result, new: Result) -> Result | None:
    """Both results' values, or None if they disagree."""
    changes = {}
    for names, bound in _RESULT_PARTS:
        in_old, in_new = ({name for name in names if getattr(result, name) is not None} for result in (old, new))
        if in_old and in_new:
            shared = [*(in_old & in_new), *([bound] if bound else [])]
            if not in_old & in_new or not all(agree(getattr(old, name), getattr(new, name)) for name in shared):
                return None
        changes.update({name: getattr(new, name) for name in in_new - in_old})
        if bound and in_new and not in_old:
            changes[bound] = getattr(new, bound)
    return replace(old, **changes) if changes else old
