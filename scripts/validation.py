"""Writes docs/methods/validation.md: published values beside those computed now. Run it with .venv/bin/python."""

import importlib
import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/methods/validation.md"
SECTIONS = {"footings": "Footings and rafts", "piles": "Axially loaded piles", "lateral": "Lateral piles and walls"}
INTRODUCTION = """# Validation

Published values beside the plugin's. `.venv/bin/python scripts/validation.py` writes this page, and the
tests hold every row to its tolerance. Where a book slips, the published column has the corrected value, and the remark
says what it prints. A case that is "worked from its formulas" was not published: that column is then a separate
calculation. [Reduction](reduction.md) and [Maps](maps.md) have their own checks.
"""


def page() -> str:
    lines = [INTRODUCTION]
    for folder, title in SECTIONS.items():
        lines += [f"## {title}\n", "| Source | Quantity | Published | Computed | Unit | Difference | Remark |"]
        lines.append("|---|---|--:|--:|---|--:|---|")
        for case in importlib.import_module(f"{folder}.published").CASES:
            computed = case.compute()
            difference = f"{round(100 * (computed / case.published - 1), 1) + 0.0:+.1f} %"
            values = (f"{float(f'{value:.4g}'):g}" for value in (case.published, computed))
            cells = (case.source, case.quantity, *values, case.unit, difference, case.remark)
            lines.append("| " + " | ".join(cell.replace("*", r"\*") for cell in cells) + " |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    runpy.run_path(str(ROOT / "benchmarks/_plugin.py"))["load"]()
    sys.path.append(str(ROOT / "tests"))
    PAGE.write_text(page(), encoding="utf-8")
    print(PAGE)
