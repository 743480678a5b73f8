"""The example's report, and a note of its 25 borings for each kind of foundation."""

import sys

from _against import algorithm, compare, measure, pmt, step
from _plugin import ROOT

SITE = "./site.gpkg"
PILE = {"DIAMETER": 0.8, "LENGTH": 12}
DESIGNS = {
    "lateralpile": {**PILE, "SHEAR": 150, "STIFFNESS": 6e5},
    "footing": {"WIDTH": 2, "DEPTH": 1.5, "LOAD": 900},
    "pile": {**PILE, "LOAD": 1200},
    "pilesettlement": {**PILE, "LOAD": 900},
    "wall": {"HEIGHT": 4, "EMBEDMENT": 6, "STIFFNESS": 1e5, "FRICTION_ANGLE": 30},
}
SUMMARY_LOGS_AND_SHEETS = [0, 1, 2]
EXAMPLE = step(pmt, str(ROOT / "examples/invented_site"), "--out", ".")


def main(names):
    for name in (one for one in DESIGNS if one in names):
        design = step(algorithm, f"pmt:{name}", SITE=SITE, OUTPUT="memory:", **DESIGNS[name])
        compare(f"pmt:{name} with its note", EXAMPLE, step(design, NOTE="./note.html"))
        print(f"  with no note: {measure(EXAMPLE, design).seconds:.2f} s")
    if "report" in names:
        report = step(algorithm, "pmt:report", SITE=SITE, OUTPUT="./report.pdf", PARTS=SUMMARY_LOGS_AND_SHEETS)
        compare("The report, with 350 test sheets", EXAMPLE, report)


if __name__ == "__main__":
    main(sys.argv[1:] or [*DESIGNS, "report"])
