"""A method's own reservation is a doubt only where it could change what the engineer asked for."""

import pytest
from layered_ground import layered_ground

from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.raft import RaftCase, design_raft
from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.notice import Severity


def is_doubt(result, code):
    (notice,) = [one for one in result.notices if one.code == code]
    return notice.severity is Severity.DOUBT


@pytest.mark.parametrize(
    ("load", "limit", "expected"), [(336, None, True), (None, None, False), (None, 0.1, False), (None, 0.005, True)]
)
def test_a_step_of_alpha_matters_only_to_a_settlement_that_counts(load, limit, expected):
    """The sand's E_M/p_L* is 11.8, and its α steps from 1/3 to 1/2 at 12."""
    ground = layered_ground((40, "sand", 14160, 1200))
    design = design_footing(ground, FootingCase(Footing(2), Loading(load), settlement_limit=limit))
    assert is_doubt(design, "alpha_near_step") is expected


@pytest.mark.parametrize(("pressure", "expected"), [(140, False), (170, True)])
def test_a_weak_layer_under_a_raft_matters_if_the_load_could_fail_it(pressure, expected):
    """It carries a net 0.8 × 500/3 = 133 kPa, and q0 is 18 kPa."""
    ground = layered_ground((4, "clay", 6000, 500), (200, "marl", 50000, 4000))
    raft = design_raft(ground, RaftCase(FootingCase(Footing(20, 20)), pressure))
    assert is_doubt(raft, "weak_layer_below_base") is expected


@pytest.mark.parametrize(("crust_base", "expected"), [(1.1, True), (2.0, False)])
def test_a_footing_may_slide_on_clay_under_a_thin_crust(crust_base, expected):
    """On the clay, c_u = 21·7^0.75 = 90 kPa and 0.4V = 360 kN/m allow 3 × 90/1.21 = 224 kN/m."""
    ground = layered_ground((crust_base, "silt", 8000, 800), (30, "clay", 8000, 700))
    design = design_footing(ground, FootingCase(Footing(3), Loading(900, 280, limit_state=LimitState.ULS)))
    assert all(check.passes for check in design.bearing.sliding.checks)
    assert ("slides_on_lower_ground" in [one.code for one in design.notices]) is expected


def test_eccentricity_fails_even_where_there_is_no_limit_pressure():
    ground = layered_ground((30, "silt", 8000, None))
    design = design_footing(ground, FootingCase(Footing(3), Loading(300, eccentricity=1.2)))
    assert [check.utilisation for check in design.checks] == [pytest.approx(1.2 / (3 / 6))]
