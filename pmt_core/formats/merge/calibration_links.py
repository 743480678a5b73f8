"""Which calibrations each test takes: those that it cites, or else those of its probe."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...language import tr
from ...model.enumerations import CalibrationKind, ReadingState
from ...text import listed
from ..account import sentence
from ..findings import Findings, FoundProbe, FoundTest
from ..tables.wording.cell_words import name_parts
from .combining import KIND_NAMES, overlay_probe


@dataclass
class Link:
    probe: str | None
    """The probe, as the tests name it."""
    calibrations: list[FoundProbe]
    tests: list[int] = field(default_factory=list)
    """The indices of its tests among the findings."""


def link_calibrations(findings: Findings) -> tuple[list[Link], list[FoundProbe]]:
    """The links, and the calibrations that no test takes. A test left without those meant for it is marked as raw."""
    chooser, kinds = _Chooser(findings), list(CalibrationKind)
    links: dict[tuple[object, ...], Link] = {}
    with_field_sheets = {found.place.file for found in findings.probes if found.is_field_sheet}
    for index, found in enumerate(findings.tests):
        test = found.test
        if not len(test.readings):
            continue
        if chosen := list(dict.fromkeys(filter(None, (chooser.choose(found, kind) for kind in kinds)))):
            links.setdefault((test.probe, *map(id, chosen)), Link(test.probe, chosen)).tests.append(index)
        elif test.reading_state is None and (
            found.cites or found.place.file in with_field_sheets | findings.files_with_unread_calibrations
        ):
            findings.tests[index] = replace(found, test=replace(test, reading_state=ReadingState.RAW))
    used = {id(found) for link in links.values() for found in link.calibrations} | chooser.spent
    return list(links.values()), [found for found in findings.probes if id(found) not in used]


class _Chooser:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._of_kind = {
            kind: [found for found in findings.probes if getattr(found.probe, kind.value)] for kind in CalibrationKind
        }
        self._files_with_tests = {found.place.file for found in findings.tests}
        self._candidates: dict[tuple[object, ...], list[FoundProbe]] = {}
        self.spent: set[int] = set()
        """The ids of the calibrations that must not reach a probe by its name alone."""

    def choose(self, found: FoundTest, kind: CalibrationKind) -> FoundProbe | None:
        file, probe, reference = found.place.file, found.test.probe or "", dict(found.cites).get(kind)
        key = (file, probe, reference, kind)
        if key not in self._candidates:
            cited = self._cited(file, probe, reference, kind) if reference else []
            candidates = cited or self._of_probe(file, probe, kind)
            self.spent.update(map(id, candidates))
            self._candidates[key] = _distinct(candidates)
        candidates = self._candidates[key]
        if len(candidates) == 1 and candidates[0].probe.name and not reference:
            return candidates[0]
        place, name = found.place.table, tr(KIND_NAMES[kind])
        if len(candidates) > 1:
            self._findings.files_with_unread_calibrations.add(file)
            self._findings.set_aside(
                candidates[1].place,
                sentence(
                    "there is another {kind} of this probe in {places}, and nothing says which one a test takes, so "
                    "neither is used. Remove one, or give each its own probe or reference.",
                    kind=name,
                    places=listed(str(other.place) for other in candidates if other is not candidates[1]),
                ),
            )
            return None
        chosen = candidates[0] if candidates else None
        if reference and (chosen is None or (chosen.reference and not _answers_to(chosen, reference))):
            cause = sentence(
                'the {kind} "{reference}" that it cites is not in this import. That of its probe is used, if it '
                "has one.",
                kind=name,
                reference=reference,
            )
            self._findings.warn(place, cause)
        elif chosen and chosen.place.file != file and not chosen.probe.name and not reference:
            cause = sentence(
                "no probe is named, and the {kind} in {place} is applied.", kind=name, place=chosen.place.table
            )
            self._findings.warn(place, cause)
        return chosen

    def _cited(self, file: str, probe: str, reference: str, kind: CalibrationKind) -> list[FoundProbe]:
        """Another workbook of tests numbers its own calibrations, so its "E1" is not this one's."""
        cited = [found for found in self._of_kind[kind] if _answers_to(found, reference)]
        own = [found for found in cited if found.place.file == file]
        shared = [found for found in cited if found.place.file not in self._files_with_tests]
        pool = own or shared
        return [found for found in pool if name_parts(found.probe.name) == name_parts(probe)] or pool

    def _of_probe(self, file: str, probe: str, kind: CalibrationKind) -> list[FoundProbe]:
        every = self._of_kind[kind]
        named = [found for found in every if probe and found.probe.name == probe]
        sheets = [found for found in every if found.place.file == file and found.is_field_sheet]
        return (
            [found for found in named if found.place.file == file]
            or [found for found in sheets if name_parts(found.probe.name) == name_parts(probe)]
            or [found for found in sheets if not probe or not found.probe.name]
            or named
            or [
                found
                for found in every
                if not (probe or found.probe.name or found.place.file in self._files_with_tests)
            ]
        )


def _answers_to(found: FoundProbe, reference: str) -> bool:
    """Whether a calibration has this reference, in its cell or else in its sheet's name, as in "Étalonnage E2"."""
    parts = name_parts(reference)
    if found.reference:
        return name_parts(found.reference) == parts
    return bool(parts) and name_parts(found.place.sheet or "")[-len(parts) :] == parts


def _distinct(candidates: Sequence[FoundProbe]) -> list[FoundProbe]:
    distinct: list[FoundProbe] = []
    for found in candidates:
        if all({"membrane", "system"} & set(overlay_probe(other.probe, found.probe)[1]) for other in distinct):
            distinct.append(found)
    return distinct
