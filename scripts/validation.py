"""Writes docs/methods/validation.md: expected values beside those computed now. Run it with .venv/bin/python."""

import importlib
import runpy
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/methods/validation.md"
SUBJECTS = {
    "footings": "Footings and rafts",
    "piles": "Axially loaded piles",
    "lateral_piles": "Lateral piles and walls",
}
INTRODUCTION = """# Validation

This page sets the plugin's results beside worked examples. It is divided by where the expected value comes from, since
only the first part is a direct comparison with a book. The [bibliography](../reference/bibliography.md) names the
sources. No method was checked against a load test.

`.venv/bin/python scripts/validation.py` writes this page, and the tests hold every row to its tolerance. *Computed* is
the plugin's value, and *Difference* compares it with the column on its left.

Each method's page lists its other checks, such as closed forms and other programs. [Reduction](reduction.md#checks),
[specific settlement](specific-settlement.md#check) and [maps](maps.md#measurements) have all their checks on their own
pages.
"""
SECTIONS = {
    "printed": """## As the books print them

These values stand in the books. A few are rounded here to three digits.

The books' figures were not to hand, and that weakens some of these checks. The profiles under FHWA's footings were
built to have the values that its text gives. The stand-in for its chart of k was drawn through the readings in these
same examples. For the resistance of its piles, the unit friction is entered as the book reads it from its chart.
""",
    "corrected": """## Corrected here

In these cases the book has a slip, or carries a rounded value forward. The corrected value was worked out separately
for this project, from the book's own formulas and inputs. It is not a published value.
""",
    "quoted": """## Quoted by a public account

Neither the French standards nor Cerema's guides were to hand. The quoted values are those that Ksentini's course gives
for a standard's table and the guides' examples. Where the guide rounds, the expected value was worked out here to
more digits, from the same inputs. The guide also rounds E_d to 9 MPa before it calculates the deviatoric settlement.
""",
    "worked": """## Worked here

These cases are invented, and were not published. Each expected value is a separate calculation for this project, from
the formulas and tables in the public accounts. They show that the plugin follows those accounts. They cannot show that
the accounts follow the standards.
""",
}
VALUE_HEADINGS = {
    "printed": ("Printed",),
    "corrected": ("Printed", "Corrected"),
    "quoted": ("Quoted", "Expected"),
    "worked": ("Worked",),
}


def page() -> str:
    rows: dict[str, dict[str, list[list[str]]]] = {kind: {} for kind in SECTIONS}
    for folder, subject in SUBJECTS.items():
        for case, kind, printed in _cases(importlib.import_module(f"pmt_core.design.{folder}.published")):
            rows[kind].setdefault(subject, []).append(_row(case, kind, printed))
    parts = [INTRODUCTION]
    for kind, introduction in SECTIONS.items():
        parts.append(introduction)
        for subject, own in rows[kind].items():
            parts += [f"### {subject}\n", _table(VALUE_HEADINGS[kind], own)]
    return "\n".join(parts)


def _cases(published: Any) -> Iterator[tuple[Any, str, str]]:
    """Each with its section, and what its source prints if that is not the expected value."""
    origins = published.ORIGINS
    if unknown := set(origins) - {name for case in published.CASES for name in (str(case), case.source)}:
        raise ValueError(f"{published.__name__} has origins for no case: {sorted(unknown)}")
    for case in published.CASES:
        kind, printed = origins.get(str(case)) or origins.get(case.source) or ("printed", "")
        yield case, kind, printed


def _row(case: Any, kind: str, printed: str) -> list[str]:
    computed, expected = case.compute(), f"{case.published:g}"
    digits = max(4, len(expected.replace(".", "").lstrip("-0")))
    values = [printed or expected, expected] if len(VALUE_HEADINGS[kind]) == 2 else [expected]
    difference = f"{round(100 * (computed / case.published - 1), 1) + 0.0:+.1f} %"
    return [case.source, case.quantity, case.unit, *values, f"{computed:.{digits}g}", difference, case.remark]


def _table(value_headings: tuple[str, ...], rows: list[list[str]]) -> str:
    headings = ["Source", "Quantity", "Unit", *value_headings, "Computed", "Difference", "Remark"]
    rule = [*["---"] * 3, *["--:"] * (len(value_headings) + 2), "---"]
    end = None if any(row[-1] for row in rows) else -1
    return "".join("| " + " | ".join(cells[:end]).replace("*", r"\*") + " |\n" for cells in (headings, rule, *rows))


if __name__ == "__main__":
    runpy.run_path(str(ROOT / "benchmarks/_plugin.py"))["load"]()
    sys.path.append(str(ROOT / "tests"))
    PAGE.write_text(page(), encoding="utf-8")
    print(PAGE)
