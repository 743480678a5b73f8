import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from layered_ground import layered_ground
from pytest import approx

from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.methods import METHODS
from pressuremeter.pmt_core.design.footings.sizing import GoverningCheck, Sizing, Widths, pressure_chart, size_footing
from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.figures.charts.chart import Chart
from pressuremeter.pmt_core.figures.footing_charts import draw_pressure_chart
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

SAND = layered_ground((60, "sand", 13800, 1380))


def sized(load, ground=SAND, limit=None, eccentricity=0.0):
    case = FootingCase(Footing(10, depth=0), Loading(load, eccentricity=eccentricity), settlement_limit=limit)
    return size_footing(ground, Sizing(case))


def test_what_governs_a_strip_at_the_surface():
    # It is allowed k_p0·p_L*/2.76 = 500 kPa, whatever its width.
    found = [sized(760), sized(50), sized(50, eccentricity=0.31), sized(760, limit=0.008)]
    assert [one.governed_by for one in found] == [
        *(GoverningCheck.BEARING, GoverningCheck.LEAST_WIDTH, GoverningCheck.ECCENTRICITY, GoverningCheck.SETTLEMENT)
    ]
    assert [one.width for one in found[:3]] == approx([1.55, 0.4, 1.9])
    assert [one.bearing.allowable for one in pressure_chart(SAND, found[0])][:3] == approx([500] * 3)


def test_a_load_too_great_for_any_width():
    found = sized(6000)
    assert (found.width, verdict_of(found.checks)) == (None, Verdict.FAIL)
    assert (found.notices[0].code, found.notices[0].values) == ("no_width_passes", {"width": 10})


def test_a_wider_footing_that_fails_is_warned_of():
    crust = layered_ground((1.5, "sand", 3e4, 2760), (60, "clay", 1000, 100))
    found = sized(950, crust)
    assert found.width == approx(1, abs=0.051) and found.notices[0].code == "wider_footing_fails"


def test_a_limit_that_cannot_be_checked_is_refused():
    with pytest.raises(CalculationError, match="modulus"):
        sized(500, layered_ground((30, "sand", None, 1500)), 0.025)


@given(
    st.lists(st.floats(200, 4000), min_size=3, max_size=3),
    st.sampled_from(list(METHODS)),
    st.sampled_from([1, 3, math.inf]),
    st.floats(100, 3000),
    st.floats(0.003, 0.04),
    st.sampled_from([0, 0.1, -0.3]),
)
def test_the_sized_footing_passes_and_every_size_down_fails(limits, method, ratio, load, limit, eccentricity):
    ground = layered_ground(*((base, "silt", 10 * p, p) for base, p in zip((2, 5, 20), limits)))

    def case(width):
        loading = Loading(load, eccentricity=eccentricity)
        return FootingCase(Footing(width, ratio * width), loading, method=method, settlement_limit=limit)

    widths = Widths(0.8, 6, 0.4)
    passing = [b for b in widths.all() if verdict_of(design_footing(ground, case(b)).checks) is Verdict.PASS]
    assert size_footing(ground, Sizing(case(6), widths)).width == min(passing, default=None)


def test_the_chart_has_the_pressure_that_the_settlement_limit_applies_to():
    loading = Loading(1000, service=700, limit_state=LimitState.ULS)
    found = size_footing(SAND, Sizing(FootingCase(Footing(10, depth=0), loading, settlement_limit=0.008)))
    draw_pressure_chart(chart := Chart(500, 250), pressure_chart(SAND, found), found.width)
    line = {line.label: line for line in chart.panels[0].labelled}["Pressure in service"]
    assert line.y == approx(700 / line.x)
