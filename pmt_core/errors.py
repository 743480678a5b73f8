"""The project's exceptions. Each message names the place, the cause and the cure."""

from __future__ import annotations

from collections.abc import Sequence

from .language import tr, trn

MOST_PROBLEMS_LISTED = 20


def placed(place: str, text: str) -> str:
    return tr("{place}: {text}", place=place, text=text)


class PressuremeterError(Exception):
    """Something the user can mend."""


class InputError(PressuremeterError):
    """A file, or a row of it, cannot be read."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(placed(place, cause))
        self.place, self.cause = place, cause


class ImportRefusedError(PressuremeterError):
    """Every problem found in one import, so that all can be mended at once."""

    def __init__(self, problems: Sequence[PressuremeterError]) -> None:
        lines = list(dict.fromkeys(str(problem) for problem in problems))
        unlisted = len(lines) - MOST_PROBLEMS_LISTED
        if unlisted > 0:
            lines[MOST_PROBLEMS_LISTED:] = [
                trn("There is {count} more problem.", "There are {count} more problems.", unlisted)
            ]
        super().__init__("\n".join([*lines, tr("Nothing was imported.")]))


class SiteError(PressuremeterError):
    """A site's GeoPackage cannot be read or written."""


class CalculationError(PressuremeterError):
    """The data do not allow this calculation."""


class CancelledError(PressuremeterError):
    def __init__(self) -> None:
        super().__init__(tr("Cancelled."))


def explain_missing_package(error: ModuleNotFoundError) -> str:
    module = (error.name or "").partition(".")[0]
    package = "python3-gdal" if module == "osgeo" else f"python3-{module}"
    return tr(
        'The Python package "{module}" is missing. On Debian or Ubuntu, install {package}; elsewhere, '
        "install a current QGIS with all its Python packages.",
        module=module,
        package=package,
    )
