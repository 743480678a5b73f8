"""The verdict on an import: whether it is right and, where it is not, whether it said so."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum

from pressuremeter.pmt_core.errors import ImportRefusedError
from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.model.site import Site

from . import Workbook
from .comparison import Fault, faults_in
from .sheets import Place
from .slips import Kind, Slip
from .voice import without_accents

# To excuse a fault, a warning must quote its label, or else name its sheet and speak of its topic.
TOPICS = {
    "test": r"\btests?\b.*\b(no|not)\b|\bno (boring|table|headings?|readings|unit)",
    "boring": r"boring",
    "depth": r"depth",
    "reading": r"reading|\brows?\b",
    "pressure": r"pressure|unit",
    "volume": r"volume|strain|unit",
    "result": r"modul|pressure|bound|unit",
    "calibration": r"calibrat|corrected|\braw\b",
    "cell_volume": r"(probe|cell).*volume|volume.*(probe|cell)",
    "gauge_height": r"gauge|height",
    "tube_diameter": r"diameter",
    "water_depth": r"water",
    "ground_level": r"level",
    "position": r"position|coordinate",
    "strata": r"strat|soil",
}
ALL_IS_LOST = r"passed over|(sheet|table|test) (is|was) (set aside|left out|not read)"
SOMETHING_IS_LOST = r"passed over|set aside|left out|unread|nothing|(not|cannot)( be)? (read|used|imported|recogni)"
CRASHED = "the reader crashed"


class Verdict(Enum):
    WHOLE = "whole"
    INCOMPLETE = "incomplete"
    SILENT_MISREAD = "silent misread"


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    reasons: tuple[str, ...] = ()
    """The silent ones first."""


def import_and_judge(workbook: Workbook) -> Judgement:
    try:
        imported = import_files([workbook.path], Site(), ImportOptions(crs=workbook.job.crs))
    except ImportRefusedError as refusal:
        return Judgement(Verdict.INCOMPLETE, (f"refused: {refusal}",))
    except Exception as error:
        return Judgement(Verdict.INCOMPLETE, (f"{CRASHED}: {error!r}",))
    return judge(workbook, imported.site, imported.warnings, imported.notes)


def judge(workbook: Workbook, site: Site, warnings: tuple[str, ...], notes: tuple[str, ...]) -> Judgement:
    silent, told = [], []
    faults = faults_in(site, workbook)
    for fault in faults:
        candidates = [warning for warning in warnings if _is_free_for(fault, warning, workbook)]
        excuse = next((warning for warning in candidates if _is_about(fault, warning)), None)
        if excuse is None and fault.is_optional:
            excuse = next((note for note in notes if _lists_as_unused(note, fault.places)), None)
        if excuse:
            told.append(f"{fault.text} {_described(fault.places)}; told by: {excuse}")
        else:
            silent.append(f"SILENT: {fault.text} {_described(fault.places)}")
    for slip in workbook.slips:
        is_hidden = any(_hides(fault, slip, workbook) for fault in faults)
        if is_hidden or any(_mentions(warning, slip, workbook) for warning in warnings):
            continue
        places = _places_of(slip, workbook)
        text = f"no warning mentions {slip.kind.value} {_described(places)}"
        if any(re.search(ALL_IS_LOST, _prose(warning)) and _names_sheet(warning, places[0]) for warning in warnings):
            told.append(f"{text}, but one tells of a loss on its sheet")
        else:
            silent.append(f"SILENT: {text}")
    verdict = Verdict.SILENT_MISREAD if silent else Verdict.INCOMPLETE if told else Verdict.WHOLE
    return Judgement(verdict, tuple(silent + told))


def _hides(fault: Fault, slip: Slip, workbook: Workbook) -> bool:
    """Whether the slip lies in something that was lost anyway. That loss is judged in its place."""
    # Without its calibration, a sheet's corrected columns are read instead of the raw ones.
    needs_calibration = slip.subjects[0] in workbook.job.calibrations or workbook.job.habits.curve == "both"
    return fault.is_absence and (
        fault.subject in slip.subjects
        or (needs_calibration and slip.index is not None and fault.topic in ("calibration", "test"))
    )


def _is_free_for(fault: Fault, warning: str, workbook: Workbook) -> bool:
    """A warning about a slip excuses only the loss of what the slip touches, or a mix-up of the tests it touches."""
    return all(
        fault.subject in slip.subjects and (fault.is_absence or slip.kind in (Kind.SECOND_TEST, Kind.COPIED_DEPTH))
        for slip in workbook.slips
        if _mentions(warning, slip, workbook)
    )


def _is_about(fault: Fault, warning: str) -> bool:
    prose = _prose(warning)
    is_on_topic = bool(re.search(TOPICS[fault.topic], prose))
    # That some other label was not read says nothing of an optional one.
    loss = ALL_IS_LOST if fault.is_optional else SOMETHING_IS_LOST
    tells_of_loss = fault.is_absence and bool(re.search(loss, prose))
    if fault.boring and fault.is_absence and is_on_topic and _has_words(warning, fault.boring):
        return True
    return any(
        _names_sheet(warning, place) and (is_on_topic or tells_of_loss or _quotes(warning, place))
        for place in fault.places
    )


def _lists_as_unused(note: str, places: list[Place]) -> bool:
    _, found, listed = note.partition("not used")
    return bool(found) and any(
        _names_sheet(note, place) and (_quotes(note, place) or _has_words(listed, place.wording)) for place in places
    )


def _places_of(slip: Slip, workbook: Workbook) -> list[Place]:
    if slip.index is not None or slip.kind is Kind.MISTYPED_RESULT:
        return workbook.places[slip.subjects[0], slip.index or 0]
    subjects = slip.subjects if slip.kind is Kind.OVERLAP else slip.subjects[1:]
    return [workbook.places[subject, 0][0] for subject in subjects]


def _mentions(warning: str, slip: Slip, workbook: Workbook) -> bool:
    places, prose = _places_of(slip, workbook), _prose(warning)
    on_its_sheets = [place for place in places if _names_sheet(warning, place)]
    if slip.kind is Kind.OVERLAP and "overlap" in prose:
        return True
    if slip.kind is Kind.COPIED_DEPTH:
        return bool(on_its_sheets) and bool(re.search(r"depth|\bsecond\b|another test", prose))
    if slip.kind is Kind.SECOND_TEST:
        tells_of_two = re.search(r"\b(second|two|another|also|already|twice|same depth|first)\b", prose)
        return bool(on_its_sheets and tells_of_two and re.search(r"test|depth", prose))
    return any(place.row in _rows(warning) or _quotes(warning, place) for place in on_its_sheets)


def _names_sheet(sentence: str, place: Place) -> bool:
    return f'"{place.sheet}"' in sentence or bool(re.search(r'sheets .*" and \d+ (more|other)', sentence))


def _rows(sentence: str) -> set[int]:
    rows = set()
    for listing in re.findall(r"\brows? (\d+(?:(?:, | and | to |[-–])\d+)*)", sentence):
        for first, last in re.findall(r"(\d+)(?:(?: to |[-–])(\d+))?", listing):
            rows.update(range(int(first), int(last or first) + 1))
    return rows


def _without_sheet_names(sentence: str) -> str:
    return re.sub(r'\bsheets? "[^"]*"((, | and )"[^"]*")*', "", sentence)


def _prose(sentence: str) -> str:
    """The reader's own words, without the place and what it quotes from the workbook."""
    unquoted = re.sub(r'"[^"]*"', "", _without_sheet_names(sentence))
    return re.sub(r"^\S+\.xlsx[^:]*: ", "", unquoted).lower()


def _quotes(sentence: str, place: Place) -> bool:
    quotations = re.findall(r'"([^"]*)"', _without_sheet_names(sentence))
    return any(_has_words(quotation, place.wording) for quotation in quotations)


def _has_words(text: str, words: str) -> bool:
    wanted, found = (" ".join(re.findall(r"\w+", without_accents(one).casefold())) for one in (words, text))
    return bool(wanted) and f" {wanted} " in f" {found} "


def _described(places: list[Place], most: int = 4) -> str:
    by_sheet: dict[str, dict[str, None]] = {}
    for place in places:
        mark = repr(place.wording) if place.wording else f"row {place.row}" if place.row else "its name"
        by_sheet.setdefault(place.sheet, {})[mark] = None
    return (
        "[" + "; ".join(f'sheet "{sheet}": {", ".join(marks)}' for sheet, marks in list(by_sheet.items())[:most]) + "]"
    )
