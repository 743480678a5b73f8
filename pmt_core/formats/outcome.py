"""How an import ends: with the merged site and its account, or refused."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import ImportRefusedError, PressuremeterError
from ..language import marked, tr
from ..model.site import Site
from ..progress import SILENT, Progress
from .account import grouped
from .findings import Findings, Question
from .merge.borings import merge
from .options import ImportOptions
from .place import Place

_WARNINGS_IN_FULL, _NOTES_IN_FULL = 3, 12
_MOST_PLACES, _MOST_PLACES_SET_ASIDE = 30, 5000
_SET_ASIDE = marked("set aside: {text}")


@dataclass(frozen=True)
class Imported:
    site: Site
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    """What was set aside comes first."""
    borings_added: int
    tests_added: int
    tests_changed: int
    """Tests that differ from the site's, whether kept or replaced."""
    rows_read: int
    set_aside: tuple[Place, ...] = ()
    """Each row, label, table or file that was set aside, wholly or in part."""
    questions: tuple[Question, ...] = ()


class FilesRefusedError(ImportRefusedError):
    """A refused import, with what a dialog needs in order to put it right."""

    def __init__(self, findings: Findings, reasons: Sequence[str] = ()) -> None:
        lines = [*grouped(findings.problems, _WARNINGS_IN_FULL, _MOST_PLACES), *reasons]
        super().__init__([PressuremeterError(line) for line in lines])
        self.questions, self.set_aside = tuple(findings.questions), _places_set_aside(findings)


def conclude(
    site: Site, findings: Findings, options: ImportOptions, progress: Progress = SILENT, is_without_files: bool = False
) -> Imported:
    """With no files, an import may still give a site its coordinate system."""
    merged = merge(site, findings, options, progress)
    if findings.problems and (options.strict or not _yields_enough(findings)):
        raise FilesRefusedError(findings)
    warnings = grouped(findings.warnings, _WARNINGS_IN_FULL, _MOST_PLACES)
    gives_system = is_without_files and site.borings and merged.site.crs_wkt != site.crs_wkt
    if not findings.record_count and not gives_system:
        raise FilesRefusedError(findings, [*warnings, tr("No borings, strata, tests or calibrations were found.")])
    set_aside = grouped([*findings.problems, *findings.gaps], _WARNINGS_IN_FULL, _MOST_PLACES_SET_ASIDE, _SET_ASIDE)
    return Imported(
        merged.site,
        tuple(grouped(findings.notes, _NOTES_IN_FULL, _MOST_PLACES)),
        (*set_aside, *warnings),
        len(merged.site.borings) - len(site.borings),
        merged.tests_added,
        merged.tests_changed,
        findings.rows_read,
        _places_set_aside(findings),
        tuple(findings.questions),
    )


def _yields_enough(findings: Findings) -> bool:
    """Bare names are nothing. Nor are positions alone, while one answer stands between the user and every test."""
    if any(len(found.test.readings) or found.test.reported or found.computed for found in findings.tests):
        return True
    described = any(one.grid or one.degrees or one.ground_level or one.water_depth for one in findings.borings)
    is_calibrated = any(found.probe.membrane or found.probe.system for found in findings.probes)
    has_ground = bool(findings.strata or findings.ground_model_count)
    return not any(findings.questions.values()) and (described or has_ground or is_calibrated)


def _places_set_aside(findings: Findings) -> tuple[Place, ...]:
    places: dict[object, Place] = {}
    for remark in [*findings.problems, *findings.gaps]:
        place = remark.place or Place("")
        places.update({place.at(row): place.at(row) for row in remark.row_numbers})
        if not remark.row_numbers:
            places[place, remark.text] = place
    return tuple(places.values())
