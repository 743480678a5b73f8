"""The plugin's icons."""

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtGui import QIcon

FOLDER = Path(__file__).resolve().parents[2] / "icons"


def icon(name: str) -> QIcon:
    return QIcon(str(FOLDER / f"{name}.svg"))


def themed(name: str) -> QIcon:
    """One of QGIS's own icons."""
    return QgsApplication.getThemeIcon(f"/{name}.svg")
