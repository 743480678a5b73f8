"""The pressuremeter groups of an AGS file: results, loops and readings."""

from __future__ import annotations

from dataclasses import replace

from ...model.enumerations import SetAsidePart
from ...progress import Progress
from .abbreviations import AGS3, AS_REPORTED, MENARD, OTHERS, Family
from .file import AgsFile
from .keys import KeyedGroup
from .readings import read_data
from .results import read_reported
from .second_tests import without_second_tests
from .water import read_water_of_tests


def read_tests(file: AgsFile, progress: Progress) -> None:
    for family, part in progress.shared_among((MENARD, OTHERS, AGS3, AS_REPORTED)):
        _read_family(file, family, part)


def _read_family(file: AgsFile, family: Family, progress: Progress) -> None:
    names = (family.general, family.parameters, family.loops, family.data)
    groups = [KeyedGroup.taken(file, family, name) for name in names]
    if not any(keyed.group.row_count for keyed in groups):
        return
    known = {key for keyed in (groups[0], groups[-1]) for key in keyed.rows_by_key}
    damaged_tests, damaged_readings = groups[0].damaged(known), groups[-1].damaged(known)
    general, parameters, loops, data = without_second_tests(groups[0], groups[1:])
    for fault, key in damaged_tests:
        part = SetAsidePart.SECOND_TEST if fault.is_row else SetAsidePart.VALUE
        general.lose(key, part if key in general.rows_by_key else SetAsidePart.TEST, fault.line, fault.text)
    read_water_of_tests(general)
    read_reported(general if general.keys or damaged_tests else _listing(data), parameters, loops, known)
    if data.keys or damaged_readings:
        read_data(data, general, damaged_readings, progress)


def _listing(data: KeyedGroup) -> KeyedGroup:
    """Where the file has no general group, the first row of each test's readings stands for its own."""
    tests = data.rows_by_key.values()
    # A lone row among readings may be a stray, which is no test.
    rows = [own[0] for own in tests if len(own) > 1 or len(tests) == len(data.keys)]
    keys, references = [data.keys[row] for row in rows], [data.references[row] for row in rows]
    return replace(data, group=data.group.only(rows), keys=keys, references=references)
