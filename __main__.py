"""The `pmt` command: starts QGIS without a window, and runs pmt:assess."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

NO_QGIS = (
    "QGIS's Python bindings were not found. Run pmt with the Python that QGIS uses. On Debian or Ubuntu, install "
    "python3-qgis and make the environment with: /usr/bin/python3 -m venv --system-site-packages FOLDER"
)


def main(arguments: Sequence[str] | None = None) -> int:
    given = _parser().parse_args(arguments)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    try:
        from qgis.core import QgsApplication
    except ImportError:
        print(NO_QGIS, file=sys.stderr)
        return 1
    application = QgsApplication([], False)
    application.initQgis()
    try:
        return _assess(
            {
                "INPUTS": [str(Path(name).resolve()) for name in given.files],
                "FOLDER": given.out,
                "CRS": given.crs,
                "PRESSURE_UNIT": given.pressure_unit,
                "DEPTH": given.depth,
                "LEVEL": given.level,
                "LEVEL_RASTER": given.level_raster,
                "TITLE": given.title,
                "BUILDINGS": given.buildings,
                "REPLACE": given.replace,
                "DECIMAL_MARK": given.decimal_mark,
            }
        )
    finally:
        application.exitQgis()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="pmt", description="From pressuremeter field files to a map of the site.")
    parser.add_argument("files", nargs="+", metavar="FILE", help="tables, BOR or AGS files, or folders of them")
    parser.add_argument("--out", required=True, metavar="FOLDER", help="where the site, project and map are written")
    parser.add_argument("--crs", metavar="EPSG:n", help="the coordinate system of x and y, where files name none")
    parser.add_argument("--pressure-unit", metavar="UNIT", help="of pressures and moduli that state none, such as bar")
    parser.add_argument("--decimal-mark", choices=[".", ","], metavar="MARK", help="where a table leaves it ambiguous")
    parser.add_argument("--replace", action="store_true", help="replace what differs in a site that is there already")
    founding = parser.add_mutually_exclusive_group()
    founding.add_argument("--depth", type=float, default=1.0, metavar="METRES", help="the founding depth (default: 1)")
    founding.add_argument("--level", type=float, metavar="METRES", help="the founding level, as a platform's elevation")
    founding.add_argument("--level-raster", metavar="FILE", help="the founding level, as a raster of elevations in m")
    parser.add_argument("--title", help="the job's name, printed on the map")
    parser.add_argument("--buildings", metavar="FILE", help="a layer of outlines to draw on the map")
    return parser


def _assess(parameters: dict[str, Any]) -> int:
    from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback

    from .processing.algorithms.assess import Assess

    class Console(QgsProcessingFeedback):
        def pushInfo(self, message: str) -> None:
            print(message)

        def pushWarning(self, message: str) -> None:
            print(f"Warning: {message}", file=sys.stderr)

        def reportError(self, message: str, fatal: bool = False) -> None:
            print(message, file=sys.stderr)

    feedback, context, algorithm = Console(), QgsProcessingContext(), Assess().create()
    signal.signal(signal.SIGINT, lambda *_: feedback.cancel())
    if sys.stderr.isatty():
        feedback.progressChanged.connect(lambda percent: print(f"{percent:3.0f} %", end="\r", file=sys.stderr))
    try:
        is_valid, complaint = algorithm.checkParameterValues(parameters, context)
        if not is_valid:
            raise QgsProcessingException(complaint)
        algorithm.prepareAlgorithm(parameters, context, feedback)
        results = algorithm.processAlgorithm(parameters, context, feedback)
    except QgsProcessingException as error:
        print(error, file=sys.stderr)
        return 1
    print(f"Map: {results['MAP_PDF']}\nProject: {results['PROJECT']}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
