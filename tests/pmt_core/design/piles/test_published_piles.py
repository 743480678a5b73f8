import pytest
from pmt_core.design.piles.published import CASES
from pytest import approx


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_published_value(case):
    assert case.compute() == approx(case.published, rel=case.tolerance)
