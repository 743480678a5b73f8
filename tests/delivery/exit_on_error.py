"""Run by QGIS before it loads plugins. Its own report of one that fails is a dialog, which nobody would close."""

import os
import traceback

import qgis.utils


def _report(kind, error, trace, *_, **__):
    os.write(2, "".join(traceback.format_exception(kind, error, trace)).encode())
    os._exit(1)


qgis.utils.showException = _report
