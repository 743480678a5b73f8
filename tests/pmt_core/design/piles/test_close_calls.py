"""Piles at the edge of what their ground allows."""

from dataclasses import replace

import pytest
from pmt_core.design.piles.cases import case, soils

from pressuremeter.pmt_core.design.judging import judged
from pressuremeter.pmt_core.design.piles.capacity import pile_capacity
from pressuremeter.pmt_core.design.piles.sizing import Search, size_pile
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.notice import has_doubt
from pressuremeter.pmt_core.quantities import piles as pq

THIN_STRATA = soils(
    (1.2, "silt", 500), (2.4, "sand", 2000), (3.6, "clay", 1000), (4.8, "gravel", 3000), (6, "marl", 3000)
)


@pytest.mark.parametrize(("share", "expected"), [(0.99, True), (0.6, False)])
def test_a_little_untested_friction_is_a_doubt_only_for_a_close_pass(share, expected):
    whole = soils((25, "sand", 600))
    tests, results = zip(*((t, r) for t, r in zip(whole.boring.tests, whole.results) if not 4.5 < t.depth < 7.5))
    profile = replace(whole, boring=replace(whole.boring, tests=tests), results=results)
    pile = case(load=share * pile_capacity(whole, case(), 14).design_resistance)
    found, notices = judged(
        profile, lambda one: pile_capacity(one, pile, 14), lambda one: {pq.DESIGN_RESISTANCE: one.design_resistance}
    )
    assert found.checks[0].passes and has_doubt(notices) is expected


def test_a_boring_that_ends_in_peat_gives_a_failing_pile_and_no_refusal():
    sized = size_pile(soils((9, "gravel", 3000), (11, "peat", 100)), case(method="FASCICULE", load=1000))
    assert sized.not_reached and not sized.checks[0].passes and sized.capacity.resistance.length <= 4


def test_thin_strata_ask_for_a_smaller_socket_which_a_pile_in_tension_does_not_need():
    with pytest.raises(CalculationError, match="smaller least socket"):
        size_pile(THIN_STRATA, case(load=300))
    assert size_pile(THIN_STRATA, case(load=300), Search(least_socket=0)).found
    assert size_pile(THIN_STRATA, case(method="FHWA", load=-100)).found
