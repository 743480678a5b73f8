"""Stored reductions are trusted while METHOD_VERSION is the same, so the method must not change without it.

The record does not show that the values are right: other tests do. It shows only that they have not moved.
"""

import ast
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
from pytest import approx

from pressuremeter.pmt_core.invented.curves import invented_tests, lift_off_tests, rock_tests
from pressuremeter.pmt_core.model.enumerations import LimitMethod, ReadingState
from pressuremeter.pmt_core.model.site import Picks, Readings
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.reduction import in_use
from pressuremeter.pmt_core.reduction.reduce import reduce_tests
from pressuremeter.pmt_core.reduction.setting import Setting
from pressuremeter.pmt_core.store.sites import read_site, typed_result_warnings, update_site

RECORD = Path(__file__).parents[2] / "data/reductions.json"
ADVICE = (
    "If you meant that, raise METHOD_VERSION in pmt_core/reduction/in_use.py, so that sites are reduced anew, and run "
    "this test again."
)
PICKS = (
    *(Picks(limit_method=method) for method in LimitMethod),
    Picks(elastic_first=4, elastic_last=6),
    Picks(left_out=frozenset({5}), volume_tolerance=6.0),
    Picks(at_rest_pressure=80.0, creep_pressure=400.0),
    Picks(initial_pressure=10.0, initial_volume=5.0),
)


def spoiled_readings(readings, random):
    """The same readings with each of the faults and habits of the field."""
    pressure, volume, count = readings.pressure, readings.volume, len(readings)
    rank, top = np.arange(count), count // 2
    for kept in (rank[: 2 + count // 2], rank[: 3 * count // 4], rank[::2], rank[3:], rank[:2]):
        yield Readings.of(pressure[kept], volume=volume[kept])
    for factor in (
        np.where(rank == top, random.uniform(1.1, 2), 1),
        np.where(rank == count - 1, random.uniform(1.2, 3), 1),
        np.where(rank == top, np.nan, 1),
        1 + random.normal(0, 0.03, count),
        random.uniform(0.02, 0.3),
    ):
        yield replace(readings, volume=volume * factor)
    yield replace(readings, volume=volume + random.uniform(100, 500) * (rank > 0))
    yield replace(readings, pressure=pressure * np.where(rank == count - 1, random.uniform(0.6, 0.95), 1))
    fall = pressure[top] * random.uniform(0.2, 0.9) * np.array([0.5, 1, 0.5, 0])
    slope = (volume[top] - volume[top - 1]) / (pressure[top] - pressure[top - 1]) / random.uniform(0.8, 4)
    yield Readings.of(
        np.insert(pressure, top + 1, pressure[top] - fall),
        volume=np.insert(volume, top + 1, volume[top] - slope * fall),
    )
    times = np.array([15, 30, 60, 120, 300])
    crept = np.outer(volume, (times / 60) ** random.uniform(0.005, 0.04))
    yield Readings.of(np.repeat(pressure, len(times)), volume=crept.ravel(), time=np.tile(times, count))


def spread_of_curves():
    """Each is a test, its probe and its setting."""
    random = np.random.RandomState(1)
    for index, one in enumerate(invented_tests(40, seed=15)):
        test, probe, at_rest = one.test, one.rig.probe(), one.ground.at_rest_pressure
        setting = Setting(2 * at_rest, index % 3 * at_rest / 4, at_rest, one.soil, site_has_calibrations=index % 2 == 0)
        yield test, probe, setting
        yield replace(test, picks=PICKS[index % len(PICKS)]), probe, setting
        for readings in list(spoiled_readings(test.readings, random))[index % 5 :: 5]:
            yield replace(test, readings=readings), probe, setting
        lacking = [None, replace(probe, membrane=None), replace(probe, system=None)][index % 3]
        state = [None, *ReadingState][index // 3 % 3]
        yield (
            replace(test, reading_state=state, cell_volume=probe.cell_volume * random.uniform(0.9, 1.2)),
            lacking,
            setting,
        )
    for tests, soil in ((lift_off_tests(10, seed=15), Soil.CLAY), (rock_tests(5, seed=15), Soil.ROCK)):
        yield from ((one.test, None, Setting(200.0, 50.0, 125.0, soil)) for one in tests)


def recorded(result):
    values = {name: value for name, value in vars(result).items() if value}
    values["flags"] = " ".join(flag.name for flag in result.flags)
    return {
        name: float(f"{value:.7g}") if isinstance(value, float) else getattr(value, "value", value)
        for name, value in values.items()
    }


def thresholds():
    """The numbers in each named constant of the method. No spread of curves comes near to every one of them."""
    package, found = Path(in_use.__file__).parent, {}
    for path in [*package.rglob("*.py"), package.with_name("units.py")]:
        for statement in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(statement, ast.Assign):
                names = " ".join(node.id for node in ast.walk(statement.targets[0]) if isinstance(node, ast.Name))
                values = [node.value for node in ast.walk(statement.value) if isinstance(node, ast.Constant)]
                if (numbers := [one for one in values if isinstance(one, (int, float))]) and names != "METHOD_VERSION":
                    found[names] = sorted([*found.get(names, []), numbers])
    return dict(sorted(found.items()))


def close_to(row):
    return {name: approx(value, rel=1e-5) if isinstance(value, float) else value for name, value in row.items()}


def test_reductions_change_only_with_the_version_of_the_method(tmp_path):
    version, constants, *rows = json.loads(RECORD.read_text(encoding="utf-8"))
    found = [recorded(reduction.result) for reduction in reduce_tests(list(spread_of_curves()))]
    changed = [index for index, (row, one) in enumerate(zip(rows, found)) if one != close_to(row)]
    fresh = tmp_path / RECORD.name
    lines = [json.dumps(row, separators=(",", ":")) for row in (in_use.METHOD_VERSION, thresholds(), *found)]
    fresh.write_text("[" + ",\n".join(lines) + "]\n", encoding="utf-8")
    assert version == in_use.METHOD_VERSION, f"The record is of another version. Copy {fresh} over {RECORD}."
    assert thresholds() == constants, f"A constant of the method has changed. {ADVICE}"
    assert changed == [] and len(found) == len(rows), f"These curves now give other values or flags. {ADVICE}"


def test_a_new_version_makes_stored_reductions_anew_and_none_is_taken_for_typed(version_1, monkeypatch):
    reduced = []
    monkeypatch.setattr(in_use, "reduce_tests", lambda jobs: reduced.extend(jobs) or reduce_tests(jobs))

    def count_of_reductions():
        reduced.clear()
        assert typed_result_warnings(version_1) == []
        update_site(version_1, in_use.reduce_site)
        return len(reduced)

    tests = [test for boring in read_site(version_1).borings for test in boring.tests if len(test.readings)]
    assert any(test.reduced and test.reduced.fingerprint for test in tests)
    assert [count_of_reductions(), count_of_reductions()] == [len(tests), 0]
    monkeypatch.setattr(in_use, "METHOD_VERSION", in_use.METHOD_VERSION + 1)
    assert [count_of_reductions(), count_of_reductions()] == [len(tests), 0]
