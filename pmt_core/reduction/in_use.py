"""Which result a test has today. Maps and designs read results only from here, so none is ever out of date."""

from __future__ import annotations

import hashlib
from collections.abc import Collection
from dataclasses import fields, replace
from functools import lru_cache
from operator import attrgetter
from typing import Any

import numpy as np

from ..model.enumerations import SetAsidePart, Source
from ..model.flags import CREEP, LIMIT, MODULUS, Flag
from ..model.result import Result
from ..model.site import Boring, Picks, PressuremeterTest, Probe, Site
from ..progress import SILENT, Progress
from .interpreting.elastic import given_at_rest_pressure
from .quality.value_quality import completed
from .quality.withholding import withheld_unless_accepted
from .reduce import reduce_tests
from .setting import Setting, setting_of

METHOD_VERSION = 2
"""Raise it whenever the same readings would give another value or flag. Every stored reduction is then made anew.

`test_method_version.py` fails if reductions or their constants change while this stays the same.
"""
_values_of = attrgetter(*(one.name for one in fields(Result) if one.name != "fingerprint"))


def results_of(site: Site, boring: Boring) -> list[Result]:
    """The result in use for each of the boring's tests, in their order."""
    settings = [setting_of(site, boring, test) for test in boring.tests]
    return list(map(result_in_use, boring.tests, _current(site, boring, settings), settings))


def reduce_site(site: Site, names: Collection[str] | None = None, progress: Progress = SILENT) -> Site:
    """The site with an up-to-date reduction on every test that has readings, in all borings or those named."""

    def reduced(boring: Boring) -> Boring:
        if names is not None and boring.name not in names:
            return boring
        results = _current(site, boring, [setting_of(site, boring, test) for test in boring.tests])
        tests = [one if one.reduced is new else replace(one, reduced=new) for one, new in zip(boring.tests, results)]
        return replace(boring, tests=tuple(tests))

    return replace(site, borings=tuple(reduced(boring) for boring in progress.over(site.borings)))


def result_in_use(test: PressuremeterTest, reduced: Result | None, setting: Setting) -> Result:
    """Reported values come first, unless the engineer prefers the reduced ones. The reduction fills their gaps."""
    if test.reported is None or (reduced is not None and test.picks.prefer_reduced):
        flags = () if SetAsidePart.TEST in setting.set_aside else (Flag.NO_DATA,)
        result = reduced or completed(Result(Source.REPORTED, flags=flags), test, setting)
    else:
        result = completed(_with_gaps_filled(test.reported, reduced) if reduced else test.reported, test, setting)
    return withheld_unless_accepted(test, result)


def _with_gaps_filled(reported: Result, reduced: Result) -> Result:
    """Only gross pressures are taken, so that the net ones follow from any reported pressure at rest."""
    filled, notes = reported, {}
    if reduced.modulus and not reported.modulus:
        filled = replace(filled, modulus=reduced.modulus)
        notes[MODULUS] = Flag.MODULUS_NOT_REPORTED
    if reduced.limit_pressure and not (reported.limit_pressure or reported.net_limit_pressure):
        filled = replace(
            filled,
            limit_pressure=reduced.limit_pressure,
            limit_is_lower_bound=reduced.limit_is_lower_bound,
            limit_method=reduced.limit_method,
        )
        notes[LIMIT] = Flag.LIMIT_NOT_REPORTED
    if reduced.creep_pressure and not (reported.creep_pressure or reported.net_creep_pressure):
        filled = replace(
            filled, creep_pressure=reduced.creep_pressure, creep_is_lower_bound=reduced.creep_is_lower_bound
        )
        notes[CREEP] = Flag.CREEP_NOT_REPORTED
    doubts = [flag for flag in reduced.flags if notes.keys() & set(flag.doubts)]
    return replace(filled, flags=(*reported.flags, *notes.values(), *doubts))


def _current(site: Site, boring: Boring, settings: list[Setting]) -> list[Result | None]:
    """Each test's stored reduction if it is up to date, or else a new one. None for a test without readings."""
    jobs = [(test, site.probe_of(test), setting) for test, setting in zip(boring.tests, settings)]
    inputs = {index: _digest_of_inputs(*job) for index, job in enumerate(jobs) if len(job[0].readings)}
    results = {
        index: stored
        for index in inputs
        if (stored := boring.tests[index].reduced) and stored.fingerprint == _fingerprint(inputs[index], stored)
    }
    stale = [index for index in inputs if index not in results]
    for index, reduction in zip(stale, reduce_tests([jobs[index] for index in stale])):
        results[index] = reduction.result.changed(fingerprint=_fingerprint(inputs[index], reduction.result))
    return [results.get(index) for index in range(len(jobs))]


def _fingerprint(inputs: bytes, result: Result) -> str:
    """A digest of the inputs and of the values, so that a stored reduction that was typed over is computed anew."""
    return hashlib.sha256(inputs + _canonical(_values_of(result)).encode()).hexdigest()[:24]


def _digest_of_inputs(test: PressuremeterTest, probe: Probe | None, setting: Setting) -> bytes:
    apparatus = (test.instrument, test.in_slotted_tube, test.cell_volume, test.gauge_height)
    facts = (METHOD_VERSION, test.depth, test.reading_state, apparatus, given_at_rest_pressure(test))
    digest = hashlib.sha256((_canonical((facts, setting)) + _text_of(test.picks) + _text_of(probe)).encode())
    # fmax also replaces NaN, whose bits may vary.
    readings = np.minimum(np.fmax(test.readings.columns(), -1e12), 1e12)
    # Six decimals are finer than any instrument, and survive being stored.
    digest.update((np.rint(readings * 1e6) + 0.0).tobytes())
    return digest.digest()


@lru_cache(maxsize=256)
def _text_of(shared: Probe | Picks | None) -> str:
    return _canonical(shared)


def _canonical(value: Any) -> str:
    """Text that is the same for a value before it is stored and after."""
    if value is None or isinstance(value, (bool, str)):
        return repr(value)
    if isinstance(value, tuple):
        return f"({','.join([_text_of_number(one) if type(one) is float else _canonical(one) for one in value])})"
    if isinstance(value, (int, float)):
        return _text_of_number(value)
    if isinstance(value, frozenset):
        return repr(sorted(map(str, value)))
    return _canonical(tuple(vars(value).values())) if hasattr(value, "__dataclass_fields__") else str(value)


def _text_of_number(value: float) -> str:
    # First to the twelve digits that are stored, or a value such as 813.659615 would round either way.
    return f"{float(f'{value + 0.0:.12g}'):.8g}"
