import runpy
from pathlib import Path

import pytest

from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.notice import Notice


@pytest.fixture
def script(checkout):
    return runpy.run_path(str(checkout / "scripts/notices.py"))


def test_the_page_of_notices_is_current(script):
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "Run scripts/notices.py."


def test_no_released_code_has_gone(script):
    released = Path(__file__).with_name("notice_codes.txt").read_text(encoding="utf-8").split()
    assert released and sorted(set(released) - set(script["codes"]())) == []


def test_every_flag_and_the_refusal_are_listed(script):
    notices, flags = script["read_source"]()
    assert flags == {flag.name.lower(): (flag.severity.name.lower(), flag.phrase.message) for flag in Flag}
    assert Notice.refusal(ValueError()).code in notices


def test_a_code_has_each_of_its_messages_once(script, tmp_path):
    calls = ('Notice.note("soft", "A.")', 'Notice.doubt("soft", "B." if x else "A.")', 'Notice.fault("lost", "C.")')
    (tmp_path / "method.py").write_text("\n".join(calls))
    notices, _ = script["read_source"](tmp_path)
    assert (notices["soft"], notices["lost"]) == (["A.", "B."], ["C."])


def test_a_code_that_cannot_be_listed_is_refused_by_its_place(script, tmp_path):
    (tmp_path / "method.py").write_text('\nNotice.note(code, "A.")')
    with pytest.raises(ValueError, match=r"method\.py:2"):
        script["read_source"](tmp_path)


def test_placeholders_are_made_readable(script):
    assert script["readable"]("p_L* at {test_depth:.3g} m | {soil}") == r"p_L\* at ‹test depth› m \| ‹soil›"
