import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.site.mapping.levels import parse_levels, round_levels


def assert_usable(levels, low, high):
    assert 6 <= len(levels) <= 10
    assert [low, *levels, high] == sorted({low, *levels, high})


@settings(max_examples=200)
@given(st.floats(-1e4, 1e4), st.floats(-3, 6))
def test_even_levels_are_six_to_ten_and_strictly_inside(low, decades):
    assert_usable(round_levels(low, low + 10**decades), low, low + 10**decades)


@settings(max_examples=200)
@given(st.floats(-12, 6), st.floats(0.001, 30))
def test_log_levels_are_six_to_ten_and_strictly_inside(power, decades):
    low, high = 10**power, 10 ** (power + decades)
    assert_usable(round_levels(low, high, logarithmic=True), low, high)


@pytest.mark.parametrize(
    ("low", "high", "logarithmic", "levels"),
    [
        (0.44, 43, True, (0.5, 1, 2, 5, 10, 20)),
        (2, 30, True, (3, 5, 7, 10, 15, 20)),
        (3, 10, True, (4, 5, 6, 7, 8, 9)),
        (0, 0.8, False, (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7)),
        (-7, 8, False, (-6, -4, -2, 0, 2, 4, 6)),
        (4.2, 4.2 + 1e-14, True, ()),
        (0, 0, False, ()),
    ],
)
def test_levels_are_round(low, high, logarithmic, levels):
    assert round_levels(low, high, logarithmic) == levels


@pytest.mark.parametrize("text", ["0.5, 1, 2", "0.5,1,2", " 0.5 1 2 ", "0.5; 1;2", "0.5 , 1 , 2,"])
def test_given_levels_are_read(text):
    assert parse_levels(text) == (0.5, 1, 2)


@pytest.mark.parametrize("text", ["0,5; 1,5", "1,5 7", "2, 1", "1, 1", "1, nan", "one"])
def test_doubtful_levels_are_refused(text):
    with pytest.raises(CalculationError, match="decimal point"):
        parse_levels(text)
