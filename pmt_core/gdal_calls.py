"""Calling GDAL without touching the global state that belongs to QGIS."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from osgeo import gdal, ogr, osr

from .language import tr

_global_options = threading.RLock()


@contextmanager
def gdal_calls(**options: str) -> Iterator[None]:
    """Quiet GDAL and set `options`, for this thread and this block.

    Before GDAL 3.7, whether a failure raises or returns is global, and any plugin may have set it.
    So pass outcomes through `opened` or `succeeded`, and a failure is a RuntimeError either way.
    """
    with ExitStack() as stack:
        for module in (gdal, ogr, osr):
            if hasattr(module, "ExceptionMgr"):
                stack.enter_context(module.ExceptionMgr(useExceptions=False))
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        stack.callback(gdal.PopErrorHandler)
        if options:
            stack.enter_context(_configured(options))
        gdal.ErrorReset()
        yield


@contextmanager
def _configured(options: dict[str, str]) -> Iterator[None]:
    """Python cannot set an option of GDAL 3.3 for one thread, so there our threads take turns to set it for all."""
    with ExitStack() as stack:
        if hasattr(gdal, "SetThreadLocalConfigOption"):
            read, write = gdal.GetThreadLocalConfigOption, gdal.SetThreadLocalConfigOption
        else:
            read, write = gdal.GetConfigOption, gdal.SetConfigOption
            stack.enter_context(_global_options)
        for name, value in options.items():
            stack.callback(write, name, read(name, None))
            write(name, value)
        yield


def opened(handle: Any) -> Any:
    if handle is None:
        raise _last_error()
    return handle


def succeeded(code: int | None) -> None:
    if code:
        raise _last_error()


def raise_if_failed() -> None:
    """Raises GDAL's last error. It is for calls that return nothing, whether they succeed or fail."""
    if gdal.GetLastErrorType() >= gdal.CE_Failure:
        raise _last_error()


def execute(dataset: Any, statement: str) -> None:
    gdal.ErrorReset()
    dataset.ExecuteSQL(statement)
    raise_if_failed()


def selected(dataset: Any, query: str) -> bytes:
    """The one text that a query gives."""
    found = opened(dataset.ExecuteSQL(query))
    try:
        return bytes(opened(found.GetNextFeature()).GetFieldAsBinary(0))
    finally:
        dataset.ReleaseResultSet(found)


def file_content(name: str) -> bytes:
    """The bytes of a file that GDAL wrote, such as one in its memory."""
    stream = opened(gdal.VSIFOpenL(name, "rb"))
    try:
        return bytes(gdal.VSIFReadL(1, gdal.VSIStatL(name).size, stream) or b"")
    finally:
        gdal.VSIFCloseL(stream)


def _last_error() -> RuntimeError:
    return RuntimeError(gdal.GetLastErrorMsg() or tr("GDAL gave no reason"))
