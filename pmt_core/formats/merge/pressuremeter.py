"""Merging the tests that were found into a boring's."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...language import tr
from ...model.enumerations import ReadingState, SetAsidePart
from ...model.site import Boring, Picks, PressuremeterTest, Probe, SetAside, depth_key
from ...reduction.correcting.calibration import cell_volume_of
from ...reduction.correcting.holds import uses_strain
from ..account import sentence
from ..findings import Findings, FoundTest, Lack, Question
from ..options import ImportOptions
from .combining import outcome, overlay_test, parts_named
from .losses import holds_data, with_losses


@dataclass
class TestMerger:
    probes: dict[str, Probe]
    findings: Findings
    options: ImportOptions
    added: int = 0
    changed: int = 0

    def merge(self, boring: Boring, found_tests: list[FoundTest], lost: list[SetAside]) -> Boring:
        tests = {depth_key(test.depth): test for test in boring.tests}
        gathered, seconds = self._gather(found_tests)
        empty = {depth_key(one.depth) for one in boring.set_aside if one.part is SetAsidePart.TEST and one.depth}
        kept = set()
        for key, found in gathered.items():
            old = tests.get(key)
            new = self._with_probe_volume(self._with_computed_values(found, old), found, old)
            self.added += old is None or (key in empty and not holds_data(old) and holds_data(new))
            if updated := new if old is None else self._update(old, new, found):
                tests[key] = updated
            else:
                kept.add(key)
        read_again = {found.place.origin for found in found_tests} | {entry.origin for entry in lost}
        read_again |= self.findings.origins_read
        inherited = self._inherited_losses(boring, found_tests, tests)
        return with_losses(boring, tests, [*lost, *seconds, *inherited], read_again, kept)

    def _inherited_losses(
        self, boring: Boring, found_tests: list[FoundTest], tests: dict[int, PressuremeterTest]
    ) -> list[SetAside]:
        """The set-aside tests that an export lists, unless the site has the test or knows of its loss from the first
        file.
        """
        losses = []
        for found in found_tests:
            key, place = depth_key(found.test.depth), found.place
            if not found.was_set_aside or holds_data(tests[key]):
                continue
            if not any(depth_key(one.depth or 0) == key and one.origin != place.origin for one in boring.set_aside):
                losses.append(SetAside(SetAsidePart.TEST, found.test.depth, place.origin, place.row))
                cause = tr("an earlier import set this test aside, and it is still missing. Import its corrected file.")
                self.findings.warn(place, cause)
        return losses

    def _gather(self, found_tests: list[FoundTest]) -> tuple[dict[int, FoundTest], list[SetAside]]:
        """The first test at each depth, joined to all that agrees with it.

        The other tests are returned as set aside.
        """
        gathered: dict[int, FoundTest] = {}
        seconds = []
        for found in map(self._raw_or_corrected, found_tests):
            earlier = gathered.setdefault(depth_key(found.test.depth), found)
            if earlier is found:
                continue
            test, differences = overlay_test(earlier.test, found.test)
            if differences:
                place = found.place
                seconds.append(SetAside(SetAsidePart.SECOND_TEST, found.test.depth, place.origin, place.row))
                self.findings.set_aside(
                    found.place,
                    sentence(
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
                    sentence(
                        "the test of {boring} at {depth:g} m repeats {place}, and is taken once.",
                        boring=found.boring,
                        depth=found.test.depth,
                        place=earlier.place,
                    ),
                )
            gathered[depth_key(test.depth)] = replace(earlier, test=test, computed=earlier.computed or found.computed)
        return gathered, seconds

    def _raw_or_corrected(self, found: FoundTest) -> FoundTest:
        if found.corrected is None:
            return found
        probe = self.probes.get(found.test.probe or "")
        origin = found.place.table
        if probe and probe.membrane and probe.system:
            self.findings.note(origin, tr("raw readings are taken, not corrected ones, where the probe is calibrated."))
            return found
        self.findings.note(origin, tr("corrected readings are taken, not raw ones, where calibrations are lacking."))
        return replace(found, test=replace(found.test, readings=found.corrected, reading_state=ReadingState.CORRECTED))

    def _with_computed_values(self, found: FoundTest, old: PressuremeterTest | None) -> PressuremeterTest:
        if found.computed is None:
            return found.test
        file = found.place.table
        if any(test and (len(test.readings) or test.reported) for test in (found.test, old)):
            self.findings.note(
                file, tr("values that this program computed are computed afresh, not taken as reported.")
            )
            return found.test
        self.findings.warn(
            file, tr("values that this program computed came without readings, and now count as reported.")
        )
        return replace(found.test, reported=found.computed)

    def _with_probe_volume(
        self, test: PressuremeterTest, found: FoundTest, old: PressuremeterTest | None
    ) -> PressuremeterTest:
        """The user's answer comes after the files' own, and before the nominal volume of the probe's size."""
        if not len(test.readings) or uses_strain(test.readings) or test.cell_volume:
            return test
        volume, is_nominal = cell_volume_of(None, self.probes.get(test.probe or ""))
        if self.options.probe_volume and (volume is None or is_nominal):
            return replace(test, cell_volume=self.options.probe_volume)
        if volume is None and not (old and old.cell_volume):
            self.findings.ask(Question(Lack.PROBE_VOLUME, found.place.table))
            self.findings.warn(
                found.place.table,
                tr("the probe's volume is not given, so the readings are not reduced. Import again, and give it."),
            )
        return test

    def _update(self, old: PressuremeterTest, new: PressuremeterTest, found: FoundTest) -> PressuremeterTest | None:
        """The updated test, or None where the site's test differs and is kept."""
        test, differences = overlay_test(old, new)
        if not differences:
            if test is not old:
                self.findings.note(found.place.table, tr("it adds to tests that the site already has."))
            return test
        self.changed += 1
        self.findings.warn(
            found.place,
            sentence(
                "the test of {boring} at {depth:g} m differs from the site's in its {differences}. {outcome}",
                boring=found.boring,
                depth=found.test.depth,
                differences=parts_named(differences),
                outcome=outcome(self.options.replace),
            ),
        )
        if self.options.replace and "readings" in differences and _names_readings(old.picks):
            self.findings.warn(
                found.place,
                sentence(
                    "the test of {boring} at {depth:g} m keeps its picks, whose reading numbers were the old ones. "
                    "Check them.",
                    boring=found.boring,
                    depth=found.test.depth,
                ),
            )
        return test if self.options.replace else None


def _names_readings(picks: Picks) -> bool:
    return picks.elastic_first is not None or picks.elastic_last is not None or bool(picks.left_out)
