"""Each remedy is tried by assessing the building again: it passes, and one step less does not."""

import random
from dataclasses import replace

import pytest
from shapely.geometry import box

from pressuremeter.pmt_core.decisions.buildings import assess_building
from pressuremeter.pmt_core.decisions.explored import ExploredGround
from pressuremeter.pmt_core.decisions.structure import Structure
from pressuremeter.pmt_core.site.differential import ALLOWABLES, RIGIDITIES
from pressuremeter.pmt_core.site.geostatistics.exceedance import Simulation
from pressuremeter.pmt_core.verdict import Verdict

HOUSE = Structure("House", box(-5, -5, 5, 5).wkb, 150, 1.0, rigidity="low", use="dwelling, fragile partitions")
CORNERS = (-20, -20), (20, 20), (-20, 20), (20, -20)


@pytest.fixture
def crust(ground):
    """Four borings, each with a soft layer of this base (m) and modulus (kPa) over stiff ground."""

    def build(*soft, base=12):
        profiles = [
            ground((z, "silt", e, e / 7), (base, "sand", 2e4, 2e3), name=str(at), position=at)
            for at, (z, e) in zip(CORNERS, soft)
        ]
        return ExploredGround(profiles, "")

    return build


def test_by_hand_on_a_known_settlement(crust):
    # Δw = 0.4 × 12 mm / 0.8 = 6 mm, against 5 mm: k_n must be 0.96.
    house = replace(HOUSE, settlement=0.012, pressure=None, use="dwelling, normal")
    remedies = assess_building(crust((3, 4000)), house).remedies
    assert (remedies.rigidity_class, remedies.use, remedies.depth) == ("typical", "dwelling, flexible joints", None)
    assert (remedies.rigidity, remedies.allowable) == pytest.approx((0.96, 0.006), rel=0.02)
    assert assess_building(crust((3, 4000)), replace(house, settlement=0.001)).remedies is None
    hopeless = assess_building(crust((3, 4000)), replace(house, settlement=0.1)).remedies
    assert (hopeless.rigidity_class, hopeless.rigidity, hopeless.use) == (None, None, None)
    assert "deep foundations" in str(hopeless.advice)


@pytest.mark.parametrize("seed", range(12))
def test_each_remedy_passes_and_one_step_less_fails(crust, seed):
    rng = random.Random(seed)
    explored = crust(*((rng.uniform(2, 4), rng.uniform(2500, 6000)) for _ in CORNERS))
    house = replace(HOUSE, pressure=rng.uniform(130, 220), depth=rng.choice([0.8, 1.0]), width=rng.uniform(0.8, 2))

    def passes(**changes):
        return assess_building(explored, replace(house, **changes), None, Simulation(100)).verdict is Verdict.PASS

    def least(name, options):
        return next((one for one in options if passes(**{name: one})), None)

    found = assess_building(explored, house).remedies
    assert found.rigidity_class == least("rigidity", RIGIDITIES)
    assert found.use == least("use", list(ALLOWABLES)[:3])
    assert found.depth is not None and found.depth == least("depth", [step / 2 for step in range(2, 13)])
    assert passes(allowable=found.allowable) and not passes(allowable=found.allowable - 1e-4)
    assert not passes(rigidity=str(1.7 if found.rigidity is None else found.rigidity - 0.01))
    assert found.rigidity is None or passes(rigidity=str(found.rigidity))


def test_a_deeper_footing_must_have_tests_under_it(crust):
    soft = [(3, 2500), (3, 3000), (3, 4000), (3, 6000)]
    assert assess_building(crust(*soft), HOUSE).remedies.depth in (2.5, 3)
    short = assess_building(crust(*soft, base=3.6), HOUSE).remedies
    assert (short.depth, short.deepest_tried) == (None, 2)


def test_a_use_is_no_remedy_where_the_allowable_value_is_given(crust):
    house = replace(HOUSE, settlement=0.008, allowable=0.003)
    assert assess_building(crust((3, 4000)), house).remedies.use is None
