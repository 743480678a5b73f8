"""Telling the user of a library that is missing or broken."""

from __future__ import annotations

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import PressuremeterError
from .language import tr

DEBIAN_PACKAGES = {
    "numpy": "python3-numpy",
    "scipy": "python3-scipy",
    "matplotlib": "python3-matplotlib",
    "shapely": "python3-shapely",
    "osgeo": "python3-gdal",
}


class LibraryError(PressuremeterError):
    """A library cannot be imported."""


@contextmanager
def library_errors() -> Iterator[None]:
    """A broken library may raise anything as it is imported, so an error is judged by where it arose."""
    try:
        yield
    except Exception as error:
        if library := _being_imported(error):
            raise LibraryError(_explained(library, error)) from error
        raise


def _being_imported(error: Exception) -> str | None:
    """The innermost library: a broken NumPy also stops SciPy's import."""
    modules = [
        frame.f_globals.get("__name__", "")
        for frame, _ in traceback.walk_tb(error.__traceback__)
        if frame.f_code.co_name == "<module>"
    ]
    if isinstance(error, ImportError):
        modules += [*Path(error.path or "").parts, error.name or ""]
    elif isinstance(error, SyntaxError):
        modules += Path(error.filename or "").parts
    packages = (module.partition(".")[0] for module in reversed(modules))
    return next((package for package in packages if package in DEBIAN_PACKAGES), None)


def _explained(library: str, error: Exception) -> str:
    if isinstance(error, ModuleNotFoundError) and error.name == library:
        return tr(
            'The Python package "{module}" is missing. On Debian or Ubuntu, install {package}; elsewhere, '
            "install a current QGIS with all its Python packages.",
            module=library,
            package=DEBIAN_PACKAGES[library],
        )
    return tr(
        'The Python package "{module}" is installed, but cannot be loaded ({reason}). Remove any copy of it or of '
        "NumPy that was added with pip. If that is not enough, reinstall QGIS, or on Debian or Ubuntu {package}.",
        module=library,
        reason=str(error).strip().partition("\n")[0].rstrip(". ") or type(error).__name__,
        package=DEBIAN_PACKAGES[library],
    )
