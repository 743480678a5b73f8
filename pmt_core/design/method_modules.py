"""Loading a method's module on first use, so that QGIS starts with the lists of methods alone."""

from __future__ import annotations

from typing import Any


def method_module(package: str, name: str) -> Any:
    # QGIS unloads a plugin's modules only if they came through __import__, which importlib does not call.
    return __import__(f"{package}.{name}", fromlist=["*"])
