"""Invented contractors' workbooks with their known truth, and a judge of what an import makes of them.

Written from the specification and without sight of the reader, so that it is an independent check.
"""

import random
from dataclasses import dataclass
from pathlib import Path

from . import held_out_wordings, wordings
from .job import Job, invent_job
from .reading_layouts import sheets_of_readings
from .result_layouts import sheets_of_results
from .sheets import save
from .slips import Slip, plant_slips
from .voice import Voice


@dataclass(frozen=True)
class Workbook:
    path: Path
    job: Job
    slips: list[Slip]
    places: dict
    """Where each fact is written: a list of `Place` for each (subject, aspect)."""


def invent_workbook(seed: int, folder: Path, held_out: bool = False) -> Workbook:
    """A seed gives the same job and slips in both sets of wordings."""
    rng = random.Random(seed)
    job = invent_job(rng)
    slips = plant_slips(job, rng)
    voice = Voice((held_out_wordings if held_out else wordings).WORDINGS, job.habits.language, seed)
    lay_out = sheets_of_results if job.habits.reports_results else sheets_of_readings
    path = folder / f"workbook_{seed}.xlsx"
    return Workbook(path, job, slips, save(lay_out(job, voice, rng), path))
