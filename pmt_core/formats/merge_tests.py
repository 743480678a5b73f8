"""Merging the probes and tests that were found into a site's."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..model import Boring, Picks, PressuremeterTest, Probe, Site, depth_key
from ..terms import ReadingState
from ..text import counted, listed
from .combining import overlay_probe, overlay_test
from .findings import Findings, FoundTest


def outcome(replaces: bool) -> str:
    return "The site's is replaced." if replaces else "The site's is kept: import with replacement to change it."


def merge_probes(site: Site, findings: Findings, replaces: bool) -> dict[str, Probe]:
    gathered: dict[str, tuple[str, Probe]] = {}
    for found in findings.probes:
        place, earlier = gathered.get(found.probe.name, (found.place, found.probe))
        probe, differences = overlay_probe(earlier, found.probe)
        if differences:
            findings.refuse(
                found.place,
                f"probe {probe.name} is also in {place}, with another {listed(differences)}. "
                "Give each calibration's probe its own name.",
            )
        gathered[probe.name] = (place, probe)
    probes = dict(site.probes)
    for name, (place, new) in gathered.items():
        probe, differences = overlay_probe(probes.get(name, new), new)
        if differences:
            findings.warn(
                place,
                f"probe {name} has another {listed(differences)} in the site. {outcome(replaces)} All its tests, "
                "old and new, use that one. If the probe was calibrated again, give it a new name.",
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
                    f"{_named(found)} is also in {earlier.place}, and differs in its {listed(differences)}. "
                    "Remove one, or correct its boring or depth.",
                )
                continue
            if found.test.picks.rejected:
                test = replace(test, picks=found.test.picks)
            if len(found.test.readings) and len(earlier.test.readings):
                self.findings.note(found.place, f"{_named(found)} repeats {earlier.place}, and is taken once.")
            gathered[depth_key(test.depth)] = replace(earlier, test=test, computed=earlier.computed or found.computed)
        return gathered

    def _raw_or_corrected(self, found: FoundTest) -> FoundTest:
        if found.corrected is None:
            return found
        probe = self.probes.get(found.test.probe or "")
        origin = found.test.origin or found.place
        if probe and probe.membrane and probe.system:
            self.findings.note(origin, "raw readings are taken, not corrected ones, where the probe is calibrated.")
            return found
        self.findings.note(origin, "corrected readings are taken, not raw ones, where calibrations are lacking.")
        return replace(found, test=replace(found.test, readings=found.corrected, reading_state=ReadingState.CORRECTED))

    def _with_computed_values(self, found: FoundTest, old: PressuremeterTest | None) -> PressuremeterTest:
        if found.computed is None:
            return found.test
        file = found.place.rpartition(", row ")[0]
        if any(test and (len(test.readings) or test.reported) for test in (found.test, old)):
            self.findings.note(file, "values that this program computed are computed afresh, not taken as reported.")
            return found.test
        self.findings.warn(file, "values that this program computed came without readings, and now count as reported.")
        return replace(found.test, reported=found.computed)

    def _update(self, old: PressuremeterTest, new: PressuremeterTest, found: FoundTest) -> PressuremeterTest:
        test, differences = overlay_test(old, new)
        if not differences:
            if test is not old:
                self.findings.note(new.origin or found.place, "it adds to tests that the site already has.")
            return test
        self.changed += 1
        self.findings.warn(
            found.place,
            f"{_named(found)} differs from the site's in its {listed(differences)}. {outcome(self.replaces)}",
        )
        if self.replaces and "readings" in differences and _names_readings(old.picks):
            self.findings.warn(
                found.place, f"{_named(found)} keeps its picks, whose reading numbers were the old ones. Check them."
            )
        return test if self.replaces else old


def _names_readings(picks: Picks) -> bool:
    return picks.elastic_first is not None or picks.elastic_last is not None or bool(picks.left_out)


def _named(found: FoundTest) -> str:
    return f"the test of {found.boring} at {found.test.depth:g} m"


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
                f"Probe {name}, used by {counted(users, 'test')}, has no calibration. "
                "Import its calibrations, unless the readings are already corrected."
            )
    calibrated = [name for name, probe in site.probes.items() if probe.membrane or probe.system]
    if calibrated and concerned and (count := sum(test.probe is None for test in uncorrected)):
        findings.warnings.append(
            f"No probe is named for {counted(count, 'test')}, so the calibrations of {listed(calibrated)} "
            "are not applied there. Name the probe if those readings are raw."
        )
