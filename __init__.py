"""Pressuremeter for QGIS."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    from .plugin import PressuremeterPlugin

    return PressuremeterPlugin(iface)
