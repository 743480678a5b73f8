"""Merging the probes that were found into a site's, under names that keep each test with its own calibrations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import PurePath

from ...language import tr, trn
from ...model.enumerations import ReadingState
from ...model.site import Probe, Site, depth_key
from ...text import listed
from ..account import sentence
from ..findings import Findings, FoundProbe, FoundTest
from ..place import Place
from .calibration_links import Link, link_calibrations
from .combining import outcome, overlay_probe, parts_named


def merge_probes(site: Site, findings: Findings, replaces: bool) -> dict[str, Probe]:
    """Returns the site's probes.

    It also gives the tests of `findings` the names under which their probes are stored.
    """
    links, unlinked = link_calibrations(findings)
    gathered: dict[str, tuple[Place, Probe]] = {}
    for link in links:
        _gather_linked(link, site, gathered, findings)
    for found in unlinked:
        _gather_unlinked(found, gathered, findings)
    probes = dict(site.probes)
    for name, (place, new) in gathered.items():
        probe, differences = overlay_probe(probes.get(name, new), new)
        if differences:
            findings.warn(
                place,
                sentence(
                    "probe {name} has another {differences} in the site. {outcome} All its tests, old and new, use "
                    "that one. If the probe was calibrated again, give it a new name.",
                    name=name,
                    differences=parts_named(differences),
                    outcome=outcome(replaces),
                ),
            )
        if replaces or not differences:
            probes[name] = probe
    for name in filter(None, (found.test.probe for found in findings.tests)):
        probes.setdefault(name, Probe(name))
    return probes


def _gather_linked(link: Link, site: Site, gathered: dict[str, tuple[Place, Probe]], findings: Findings) -> None:
    """A site's probe has one pair of calibrations, so a probe that was calibrated again is stored twice."""
    first, tests = link.calibrations[0], [findings.tests[index] for index in link.tests]
    probe = first.probe
    for found in link.calibrations[1:]:
        probe = _joined(first.place, probe, found, findings)
    stated = link.probe or next((found.probe.name for found in link.calibrations if found.probe.name), "")
    base = stated or PurePath(first.place.file).stem
    is_own = any(found.place.file == tests[0].place.file for found in link.calibrations)

    def is_free(name: str) -> bool:
        if name in gathered:
            return replace(probe, name=name) == gathered[name][1]
        differs = name in site.probes and overlay_probe(site.probes[name], probe)[1]
        return not (differs and is_own) or _are_its_only_tests(site, name, tests)

    name = next(filter(is_free, _names(base, link.calibrations)))
    gathered.setdefault(name, (first.place, replace(probe, name=name)))
    for index, test in zip(link.tests, tests):
        if test.test.probe != name:
            findings.tests[index] = replace(test, test=replace(test.test, probe=name))
    if name != stated:
        places = listed(str(found.place.table) for found in link.calibrations)
        said = sentence('the calibrations of {places} are used, as the probe "{probe}".', places=places, probe=name)
        for test in tests:
            findings.note(test.place.table, said)


def _names(base: str, calibrations: Sequence[FoundProbe]) -> Iterator[str]:
    references = dict.fromkeys(found.reference for found in calibrations if found.reference)
    detail = ", ".join(references) or PurePath(calibrations[0].place.file).stem
    yield base
    yield f"{base} ({detail})"
    yield from (f"{base} ({detail}, {number})" for number in count(2))


def _are_its_only_tests(site: Site, probe: str, tests: Sequence[FoundTest]) -> bool:
    """Then the file is a corrected copy of the one that brought the probe, and no new calibration of it."""
    stored = {(b.name, depth_key(test.depth)) for b in site.borings for test in b.tests if test.probe == probe}
    return bool(stored) and stored <= {(found.boring, depth_key(found.test.depth)) for found in tests}


def _gather_unlinked(found: FoundProbe, gathered: dict[str, tuple[Place, Probe]], findings: Findings) -> None:
    names = _names(found.probe.name or PurePath(found.place.file).stem, [found])
    name = next(names)
    while found.reference and name in gathered and overlay_probe(gathered[name][1], found.probe)[1]:
        name = next(names)
    if name != found.probe.name:
        findings.note(found.place.table, sentence('it is stored as the probe "{probe}".', probe=name))
    place, earlier = gathered.get(name, (found.place, replace(found.probe, name=name)))
    gathered[name] = (place, _joined(place, earlier, found, findings))


def _joined(place: Place, probe: Probe, found: FoundProbe, findings: Findings) -> Probe:
    """Joins two records of one probe. Where they differ, the earlier is kept."""
    if differences := overlay_probe(probe, found.probe)[1]:
        findings.set_aside(
            found.place,
            sentence(
                "probe {probe} is also in {place}, with another {differences}. Give each calibration's probe its "
                "own name.",
                probe=probe.name,
                place=place,
                differences=parts_named(differences),
            ),
        )
    return overlay_probe(replace(found.probe, name=probe.name), probe)[0]


def check_probes(site: Site, findings: Findings) -> None:
    """A slip in a probe's name would leave its tests uncorrected."""
    calibrated = [name for name, probe in site.probes.items() if probe.membrane or probe.system]
    stored = {(boring.name, depth_key(test.depth)): test for boring in site.borings for test in boring.tests}
    for found in findings.tests:
        test = stored.get((found.boring, depth_key(found.test.depth)))
        if (
            test
            and len(found.test.readings)
            and test.reading_state is ReadingState.RAW
            and test.probe not in calibrated
        ):
            cause = tr("the readings are raw, and no calibration was found for them, so their values are flagged.")
            findings.warn(found.place.table, cause)
    concerned = {found.test.probe for found in findings.tests} | {found.probe.name for found in findings.probes}
    uncorrected = [
        test for test in stored.values() if len(test.readings) and test.reading_state is not ReadingState.CORRECTED
    ]
    for name, users in Counter(test.probe for test in uncorrected).items():
        if name is not None and name in concerned and name not in calibrated:
            findings.warn(
                None,
                trn(
                    "Probe {name}, used by {count} test, has no calibration. Import its calibrations, unless the "
                    "readings are already corrected.",
                    "Probe {name}, used by {count} tests, has no calibration. Import its calibrations, unless the "
                    "readings are already corrected.",
                    users,
                    name=name,
                ),
            )
        elif name is None and calibrated and concerned:
            findings.warn(
                None,
                trn(
                    "No probe is named for {count} test, so the calibrations of {probes} are not applied there. Name "
                    "the probe if those readings are raw.",
                    "No probe is named for {count} tests, so the calibrations of {probes} are not applied there. Name "
                    "the probe if those readings are raw.",
                    users,
                    probes=listed(calibrated),
                ),
            )
