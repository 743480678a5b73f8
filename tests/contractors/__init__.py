"""Invented contractors' workbooks with their known truth, and a judge of what an import makes of them.

Written from the specification and without sight of the reader, so that it is an independent check.
"""

from __future__ import annotations

import random
from dataclasses import dataclass
from pathlib import Path

from .job import Job, invent_job
from .reading_layouts import sheets_of_readings
from .result_layouts import sheets_of_results
from .sheets import save
from .slips import Slip, plant_slips
from .voice import Voice
from .wordings import WORDING_SETS


@dataclass(frozen=True)
class Workbook:
    path: Path
    job: Job
    slips: list[Slip]
    places: dict
    """Where each fact is written: a list of `Place` for each (subject, aspect)."""


def invent_workbook(seed: int, folder: Path, wording_set: int | None = None) -> Workbook:
    """A seed gives the same job and slips in every set of wordings. With no set given, the seeds take them in turn."""
    rng = random.Random(seed)
    job = invent_job(rng)
    slips = plant_slips(job, rng)
    wordings = WORDING_SETS[seed % len(WORDING_SETS) if wording_set is None else wording_set]
    voice = Voice(wordings, job.habits.language, seed)
    lay_out = sheets_of_results if job.habits.reports_results else sheets_of_readings
    path = folder / f"workbook_{seed}.xlsx"
    return Workbook(path, job, slips, save(lay_out(job, voice, rng), path))
