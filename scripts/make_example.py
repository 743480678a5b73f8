"""Writes the example's field files again from the seeded generator. Run it with .venv/bin/python."""

import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

if __name__ == "__main__":
    runpy.run_path(str(ROOT / "benchmarks" / "_plugin.py"))["load"]()
    from pressuremeter.pmt_core.invented.field_files import write_field_files
    from pressuremeter.pmt_core.invented.site import invented_site

    write_field_files(invented_site().site, ROOT / "examples" / "invented_site")
