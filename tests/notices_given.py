"""Looking for a notice in a result, by its code and its values."""

import pytest

from pressuremeter.pmt_core.notice import Severity


def found(result, code, **values):
    """Numbers match to three digits."""
    return [
        notice
        for notice in result.notices
        if notice.code == code and all(_matches(notice.values[name], value) for name, value in values.items())
    ]


def says(result, code, **values):
    return bool(found(result, code, **values))


def doubts(result, code, **values):
    return any(notice.severity is Severity.DOUBT for notice in found(result, code, **values))


def _matches(value, expected):
    return value == (pytest.approx(expected, rel=1e-3) if isinstance(expected, (float, tuple)) else expected)
