"""The `pmt` command: starts QGIS without a window, and runs pmt:assess."""

from __future__ import annotations

import argparse
import gc
import io
import locale
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .pmt_core.language import LANGUAGES, marked, set_language, tr

NO_QGIS = marked(
    "QGIS's Python bindings were not found. Run pmt with the Python that QGIS uses. On Debian or Ubuntu, install "
    "python3-qgis and make the environment with: /usr/bin/python3 -m venv --system-site-packages FOLDER"
)
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_OF_ARGPARSE = (
    marked("usage: "),
    marked("positional arguments"),
    marked("show this help message and exit"),
    marked("%(prog)s: error: %(message)s\n"),
    marked("the following arguments are required: %s"),
    marked("unrecognized arguments: %s"),
    marked("expected one argument"),
    marked("not allowed with argument %s"),
    marked("invalid %(type)s value: %(value)r"),
    marked("invalid choice: %(value)r (choose from %(choices)s)"),
)


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # As stderr does already. Redirected output may have a code page that lacks some letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    _choose_language(arguments)
    given = _parser().parse_args(arguments)
    # The process is the command's own. By default a tenth of a large job goes in searching the site for garbage.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    try:
        from qgis.core import QgsApplication
    except ImportError:
        print(tr(NO_QGIS), file=sys.stderr)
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
                "MAPPING": given.mapping,
                "PROBE_VOLUME": given.probe_volume,
                "BORING": given.boring,
                "TEST_DEPTH": given.test_depth,
                "STRICT": given.strict,
            }
        )
    finally:
        application.exitQgis()


def _choose_language(arguments: Sequence[str] | None) -> None:
    """Before the other arguments are read, since their help and their errors are in it."""
    variables = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    set_language(next(filter(None, variables), None) or locale.setlocale(locale.LC_CTYPE))
    early = argparse.ArgumentParser(prog="pmt", add_help=False)
    early.add_argument("--language", nargs="?")
    if (chosen := early.parse_known_args(arguments)[0].language) in LANGUAGES:
        os.environ["PMT_LANGUAGE"] = chosen
    # argparse words its own messages through gettext, for which Python ships no catalogue.
    vars(argparse)["_"] = lambda message: tr(message) if message in _OF_ARGPARSE else message


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="pmt", description=tr("From pressuremeter field files to a map of the site."))
    file, metres = tr("FILE"), tr("METRES")
    parser.add_argument("files", nargs="+", metavar=file, help=tr("tables, BOR or AGS files, or folders of them"))
    parser.add_argument(
        "--out", required=True, metavar=tr("FOLDER"), help=tr("where the site, project and map are written")
    )
    parser.add_argument("--crs", metavar="EPSG:n", help=tr("the coordinate system of x and y, where files name none"))
    parser.add_argument(
        "--pressure-unit", metavar=tr("UNIT"), help=tr("of pressures and moduli that state none, such as bar")
    )
    parser.add_argument(
        "--decimal-mark", choices=[".", ","], metavar=tr("MARK"), help=tr("where a table leaves it ambiguous")
    )
    parser.add_argument(
        "--replace", action="store_true", help=tr("replace what differs in a site that is there already")
    )
    parser.add_argument("--mapping", metavar=file, help=tr("what unusual headings mean, as saved by the import dialog"))
    parser.add_argument(
        "--probe-volume", type=float, metavar="CM3", help=tr("the probe's volume, where files give none")
    )
    parser.add_argument("--boring", metavar=tr("NAME"), help=tr("the boring's name, where files give none"))
    parser.add_argument(
        "--test-depth", type=float, metavar=metres, help=tr("the test's depth, where a file gives none")
    )
    parser.add_argument("--strict", action="store_true", help=tr("refuse everything at the first problem"))
    founding = parser.add_mutually_exclusive_group()
    founding.add_argument(
        "--depth", type=float, default=1.0, metavar=metres, help=tr("the founding depth (default: 1)")
    )
    founding.add_argument(
        "--level", type=float, metavar=metres, help=tr("the founding level, as a platform's elevation")
    )
    founding.add_argument("--level-raster", metavar=file, help=tr("the founding level, as a raster of elevations in m"))
    parser.add_argument("--title", metavar=tr("TITLE"), help=tr("the job's name, printed on the map"))
    parser.add_argument("--buildings", metavar=file, help=tr("a layer of outlines to draw on the map"))
    parser.add_argument("--language", choices=LANGUAGES, help=tr("of the messages and the map (default: the system's)"))
    return parser


def _assess(parameters: dict[str, Any]) -> int:
    from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback

    from .processing.algorithms.data.assess import Assess

    class Console(QgsProcessingFeedback):
        def pushInfo(self, message: str) -> None:
            print(message)

        def pushWarning(self, message: str) -> None:
            print(tr("Warning: {message}", message=message), file=sys.stderr)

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
    print(tr("Map: {map}\nProject: {project}", map=results["MAP_PDF"], project=results["PROJECT"]))
    return 0


if __name__ == "__main__":
    sys.exit(main())
