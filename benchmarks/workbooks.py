"""The shares of invented contractors' workbooks that come in whole, incomplete, or silently misread."""

import argparse
import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

from _plugin import ROOT, load

os.environ["PMT_LANGUAGE"] = "en"  # The judge reads the warnings.
load()
sys.path.append(str(ROOT / "tests"))
from contractors import invent_workbook  # noqa: E402
from contractors.judge import Verdict, import_and_judge  # noqa: E402

MOST_REASONS_SHOWN = 6


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=1000)
    parser.add_argument("first_seed", nargs="?", type=int, default=0)
    parser.add_argument("--wordings", type=int, metavar="SET", help="use this one set of wordings, counted from 0")
    parser.add_argument("--verbose", action="store_true", help="print each failure's seed and reasons, with wordings")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the workbooks in this folder")
    return parser.parse_args()


def print_failure(seed, workbook, judgement):
    habits, reasons = workbook.job.habits, judgement.reasons
    traits = [habits.language, habits.layout, *(slip.kind.value for slip in workbook.slips)]
    if not habits.reports_results:
        traits += [f"columns: {habits.curve}", f"calibrations: {habits.calibrations}"]
    print(f"Seed {seed}: {judgement.verdict.value} ({', '.join(traits)})")
    for reason in reasons[:MOST_REASONS_SHOWN]:
        print("  " + reason.replace("\n", "\n    "))
    if len(reasons) > MOST_REASONS_SHOWN:
        print(f"  and {len(reasons) - MOST_REASONS_SHOWN} more")


def main():
    asked, verdicts = arguments(), Counter()
    with tempfile.TemporaryDirectory() as scratch:
        folder = asked.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for seed in range(asked.first_seed, asked.first_seed + asked.count):
            workbook = invent_workbook(seed, folder, asked.wordings)
            judgement = import_and_judge(workbook)
            verdicts[judgement.verdict] += 1
            if asked.verbose and judgement.verdict is not Verdict.WHOLE:
                print_failure(seed, workbook, judgement)
    print(f"{asked.count} invented workbooks from seed {asked.first_seed}")
    for verdict in Verdict:
        print(f"  {verdict.value}: {verdicts[verdict]} ({verdicts[verdict] / asked.count:.1%})")


if __name__ == "__main__":
    main()
