"""Merging the probes and tests that were found into a site's."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...language import tr, trn
from ...model import Boring, Picks, PressuremeterTest, Probe, Site, depth_key
from ...terms import ReadingState
from ...text import listed
from ..findings import Findings, FoundTest
from .combining import overlay_probe, overlay_test, parts_named


def outcome(replaces: bool) -> str:
    return (
        tr("The site's is replaced.") if replaces else tr("The site's is kept: import with replacement to change it.")
    )


def merge_probes(site: Site, findings: Findings, replaces: bool) -> dict[str, Probe]:
    gathered: dict[str, tuple[str, Probe]] = {}
    for found in findings.probes:
        place, earlier = gathered.get(found.probe.name, (found.place, found.probe))
        probe, differences = overlay_probe(earlier, found.probe)
        if differences:
            findings.refuse(
                found.place,
                tr(
                    "probe {probe} is also in {place}, with another {differences}. Give each calibration's probe its "
                    "own name.",
                    probe=probe.name,
                    place=place,
                    differences=parts_named(differences),
                ),
            )
        gathered[probe.name] = (place, probe)
    probes = dict(site.probes)
    for name, (place, new) in gathered.items():
        probe, differences = overlay_probe(probes.get(name, new), new)
        if differences:
            findings.warn(
                place,
                tr(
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


@dataclass
class TestMerger:
    probes: dict[str, Probe]
    findings: Findings
    replaces: bool
    added: int = 0
    changed: int = 0

    def merge(self, boring: Boring, found_tests: list[FoundTest]) -> Boring:
        tests = list(boring.tests)
        positions = {depth_key(test.depth): index for index, test in enumerate(tests)}
        for key, found in self._gather(found_tests).items():
            old = tests[positions[key]] if key in positions else None
            new = self._with_computed_values(found, old)
            if old is None:
                tests.append(new)
                self.added += 1
            else:
                tests[positions[key]] = self._update(old, new, found)
        if len(tests) == len(boring.tests) and all(test is old for test, old in zip(tests, boring.tests)):
            return boring
        return replace(boring, tests=tuple(sorted(tests, key=lambda test: test.depth)))

    def _gather(self, found_tests: list[FoundTest]) -> dict[int, FoundTest]:
        gathered: dict[int, FoundTest] = {}
        for found in map(self._raw_or_corrected, found_tests):
            earlier = gathered.setdefault(depth_key(found.test.depth), found)
            if earlier is found:
                continue
            test, differences = overlay_test(earlier.test, found.test)
            if differences:
                self.findings.refuse(
                    found.place,
                    tr(
                        "the test of {boring} at {depth:g} m is also in {place}, and differs in its {differences}. "
                        "Remove one, or correct its boring or depth.",
                        boring=found.boring,
                        depth=found.test.depth,
                        place=earlier.place,
                        differences=parts_named(differences),
                    ),
                )
                continue
            if found.test.picks.rejected:
                test = replace(test, picks=found.test.picks)
            if len(found.test.readings) and len(earlier.test.readings):
                self.findings.note(
                    found.place,
                    tr(
                        "the test of {boring} at {depth:g} m repeats {place}, and is taken once.",
                        boring=found.boring,
                        depth=found.test.depth,
                        place=earlier.place,
                    ),
                )
            gathered[depth_key(test.depth)] = replace(earlier, test=test, computed=earlier.computed or found.computed)
        return gathered

    def _raw_or_corrected(self, found: FoundTest) -> FoundTest:
        if found.corrected is None:
            return found
        probe = self.probes.get(found.test.probe or "")
        origin = found.table_place
        if probe and probe.membrane and probe.system:
            self.findings.note(origin, tr("raw readings are taken, not corrected ones, where the probe is calibrated."))
            return found
        self.findings.note(origin, tr("corrected readings are taken, not raw ones, where calibrations are lacking."))
        return replace(found, test=replace(found.test, readings=found.corrected, reading_state=ReadingState.CORRECTED))

    def _with_computed_values(self, found: FoundTest, old: PressuremeterTest | None) -> PressuremeterTest:
        if found.computed is None:
            return found.test
        file = found.table_place
        if any(test and (len(test.readings) or test.reported) for test in (found.test, old)):
            self.findings.note(
                file, tr("values that this program computed are computed afresh, not taken as reported.")
            )
            return found.test
        self.findings.warn(
            file, tr("values that this program computed came without readings, and now count as reported.")
        )
        return replace(found.test, reported=found.computed)

    def _update(self, old: PressuremeterTest, new: PressuremeterTest, found: FoundTest) -> PressuremeterTest:
        test, differences = overlay_test(old, new)
        if not differences:
            if test is not old:
                self.findings.note(found.table_place, tr("it adds to tests that the site already has."))
            return test
        self.changed += 1
        self.findings.warn(
            found.place,
            tr(
                "the test of {boring} at {depth:g} m differs from the site's in its {differences}. {outcome}",
                boring=found.boring,
                depth=found.test.depth,
                differences=parts_named(differences),
                outcome=outcome(self.replaces),
            ),
        )
        if self.replaces and "readings" in differences and _names_readings(old.picks):
            self.findings.warn(
                found.place,
                tr(
                    "the test of {boring} at {depth:g} m keeps its picks, whose reading numbers were the old ones. "
                    "Check them.",
                    boring=found.boring,
                    depth=found.test.depth,
                ),
            )
        return test if self.replaces else old


def _names_readings(picks: Picks) -> bool:
    return picks.elastic_first is not None or picks.elastic_last is not None or bool(picks.left_out)


def check_probes(site: Site, findings: Findings) -> None:
    """A slip in a probe's name would leave its tests uncorrected."""
    tests = [test for boring in site.borings for test in boring.tests if len(test.readings)]
    concerned = {found.test.probe for found in findings.tests} | {found.probe.name for found in findings.probes}
    uncorrected = [test for test in tests if test.reading_state is not ReadingState.CORRECTED]
    for name, probe in site.probes.items():
        if name not in concerned:
            continue
        users = sum(test.probe == name for test in uncorrected)
        if users and not probe.membrane and not probe.system:
            findings.warnings.append(
                trn(
                    "Probe {name}, used by {count} test, has no calibration. Import its calibrations, unless the "
                    "readings are already corrected.",
                    "Probe {name}, used by {count} tests, has no calibration. Import its calibrations, unless the "
                    "readings are already corrected.",
                    users,
                    name=name,
                )
            )
    calibrated = [name for name, probe in site.probes.items() if probe.membrane or probe.system]
    if calibrated and concerned and (count := sum(test.probe is None for test in uncorrected)):
        findings.warnings.append(
            trn(
                "No probe is named for {count} test, so the calibrations of {probes} are not applied there. Name the "
                "probe if those readings are raw.",
                "No probe is named for {count} tests, so the calibrations of {probes} are not applied there. Name "
                "the probe if those readings are raw.",
                count,
                probes=listed(calibrated),
            )
        )
