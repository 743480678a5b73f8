"""Writes the example's field files from the seeded generator, and its columns. Run it with .venv/bin/python."""

import json
import runpy
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# The grid of the invented warehouse.
EASTINGS = {"1": 602072, "2": 602088, "3": 602104, "4": 602120}
NORTHINGS = {"A": 6748092, "B": 6748080, "C": 6748068}
# The single load is the quasi-permanent one, G + 0.3Q.
CORNER, EDGE, INNER = (
    dict(zip(("width_m", "load_kn", "permanent_kn", "variable_kn"), values))
    for values in ((1.5, 150, 120, 100), (2.0, 300, 240, 200), (2.5, 800, 650, 500))
)


def column(row: str, line: str) -> dict[str, Any]:
    sizes = (CORNER, EDGE, INNER)[(row == "B") + (line in "23")]
    return {
        "type": "Feature",
        "properties": {"name": row + line, **sizes},
        "geometry": {"type": "Point", "coordinates": [EASTINGS[line], NORTHINGS[row]]},
    }


def write_columns(path: Path) -> None:
    system = json.dumps({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2154"}})
    features = ",\n".join(json.dumps(column(row, line)) for row in NORTHINGS for line in EASTINGS)
    head = f'"type": "FeatureCollection", "name": "invented_columns",\n"crs": {system}'
    path.write_text(f'{{{head},\n"features": [\n{features}\n]}}\n', encoding="utf-8")


if __name__ == "__main__":
    runpy.run_path(str(ROOT / "benchmarks" / "_plugin.py"))["load"]()
    from pressuremeter.pmt_core.invented.field_files import write_field_files
    from pressuremeter.pmt_core.invented.site import invented_site

    write_field_files(invented_site().site, ROOT / "examples" / "invented_site")
    write_columns(ROOT / "examples" / "invented_columns.geojson")
