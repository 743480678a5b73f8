"""What must hold of every settlement, on seeded layered ground: footings, rafts, curves, supports and buildings."""

import math
import random
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pytest
from pytest import approx
from random_ground import SEEDS, nudged, random_ground, worse_grounds
from shapely.geometry import Point, box

from pressuremeter.pmt_core.decisions.buildings import assess_building
from pressuremeter.pmt_core.decisions.explored import ExploredGround
from pressuremeter.pmt_core.decisions.structure import Structure
from pressuremeter.pmt_core.decisions.supports import settle_supports
from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading, Surroundings
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.load_settlement import STRAINS, CurveCase, load_settlement
from pressuremeter.pmt_core.design.footings.methods import METHODS
from pressuremeter.pmt_core.design.footings.other_rules import other_settlement, rule_notices
from pressuremeter.pmt_core.design.footings.raft import Group, RaftCase, design_raft
from pressuremeter.pmt_core.design.footings.response import ground_response
from pressuremeter.pmt_core.model.expansion import Branch, ExpansionCurve
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import codes

BETTER = 0.95
STEPS = {Soil.CLAY: (9, 16), Soil.SAND: (12,), Soil.GRAVEL: (10,)}
"""FHWA table 8. The other soils take silt's step, at 14."""


@dataclass
class Trial:
    """One ground, with one method, footing and net pressure."""

    seed: int

    def __post_init__(self):
        rng = random.Random(f"settlement {self.seed}")
        self.ground = random_ground(self.seed)
        width, depth = rng.choice([0.5, 1.5, 3, 4.5, 8, 20]), rng.choice([0.5, 1, 2])
        footing = Footing(width, rng.choice([1, 2, math.inf]) * width, depth)
        around = Surroundings(floor=rng.choice([0, 0, 0, depth / 2]))
        self.case = FootingCase(footing, surroundings=around, method=rng.choice(list(METHODS)))
        self.net = rng.uniform(0.05, 0.4) * min(layer.limit for layer in self.ground.layers)
        self.profile = self.ground.profile()
        self.pressure = self.net + self.case.overburden(self.profile)
        self.response = ground_response(self.profile, self.case)

    @cached_property
    def worse(self):
        return [(word, ground, ground.profile()) for word, ground in worse_grounds(self.ground, self.seed)]

    def footing(self, profile=None, factor=1.0, **changes):
        loading = Loading(factor * self.pressure * self.case.footing.area)
        return design_footing(profile or self.profile, replace(self.case, loading=loading, **changes))


@pytest.fixture(scope="module", params=SEEDS)
def trial(request):
    return Trial(request.param)


def test_with_one_alpha_the_basic_formula_never_gives_less_on_worse_ground(trial):
    def basic(profile):
        return ground_response(profile, replace(trial.case, alpha=0.5)).basic.value

    before = basic(trial.profile)
    assert [word for word, _, profile in trial.worse if basic(profile) < before * (1 - 1e-9)] == []


def test_worse_ground_settles_no_less_unless_a_notice_names_the_rule_that_changed(trial):
    before = trial.response.settlement(trial.net)
    for word, ground, profile in trial.worse:
        response = ground_response(profile, trial.case)
        if response.settlement(trial.net) >= BETTER * before:
            continue
        assert word not in ("weaker", "higher water")
        notices = rule_notices(response, trial.net)
        gives_the_former_value = any((other_settlement(one) or 0) >= BETTER * before for one in notices)
        assert gives_the_former_value or lost_its_crust(trial, ground, response) or crossed_a_step(trial, ground), word


def lost_its_crust(trial, worse, response):
    """D.60 §4.4.2 adds more to a soft layer, the stiffer the ground above it is. It is said here, or halfway here."""
    layers = zip(trial.ground.layers, worse.layers)
    halfway = replace(worse, layers=tuple(new._replace(modulus=(old.modulus + new.modulus) / 2) for old, new in layers))
    responses = response, ground_response(halfway.profile(), trial.case)
    said = {code for one in responses for code in codes(rule_notices(one, trial.net))}
    is_said = bool(said & {"nearly_buried_soft_layer", "soft_layer_treated_apart"})
    return is_said and response.soft_compression < trial.response.soft_compression


def crossed_a_step(trial, worse):
    """A layer's E_M/p_L* fell across a step of the table of α, and ground that is at that step has the notice."""
    for index, (old, new) in enumerate(zip(trial.ground.layers, worse.layers)):
        for step in STEPS.get(old.soil, (14,)):
            if new.modulus / new.limit < step < old.modulus / old.limit:
                at_step = worse.with_layer(index, modulus=0.999 * step * new.limit).profile()
                if "alpha_near_step" in codes(rule_notices(ground_response(at_step, trial.case), trial.net)):
                    return True
    return False


def test_a_thicker_soft_layer_on_firm_ground_never_settles_less(trial):
    rng = random.Random(f"thickness {trial.seed}")
    soft = trial.ground.layers[0]
    firm = soft._replace(base=45, modulus=soft.modulus * (contrast := rng.uniform(4, 12)), limit=soft.limit * contrast)
    crust = rng.choice([[], [firm._replace(base=trial.case.footing.depth + rng.uniform(0.5, 3))]])
    top = crust[0].base if crust else trial.case.footing.depth
    thinner = rng.uniform(0.2, 12)
    grounds = [
        replace(trial.ground, layers=(*crust, soft._replace(base=top + thickness), firm))
        for thickness in (thinner, thinner * rng.uniform(1, 3))
    ]
    thin, thick = (ground_response(one.profile(), trial.case).settlement(trial.net) for one in grounds)
    assert thick >= thin * (1 - 1e-3)


def test_more_load_never_settles_less(trial):
    pressures = trial.net * np.array([0.3, 1, 1.01, 2, 5])
    settlements = [trial.response.settlement(one) for one in pressures]
    assert settlements == sorted(settlements)
    assert math.isinf(settlements[1]) or trial.response.pressure_for(settlements[1]) == approx(trial.net)


def test_a_small_change_makes_no_jump_with_nothing_said(trial):
    footing = trial.case.footing
    moved = Footing(1.004 * footing.width, 1.004 * footing.length, 1.004 * footing.depth)
    other = ground_response(nudged(trial.ground, trial.seed).profile(), replace(trial.case, footing=moved))
    lesser, greater = sorted([trial.response, other], key=lambda one: one.settlement(trial.net))
    # The change itself is worth up to 2 %.
    if lesser.settlement(trial.net) < (BETTER - 0.02) * greater.settlement(trial.net):
        said = [other_settlement(one) or 0 for one in rule_notices(lesser, trial.net)]
        assert max(said, default=0) >= BETTER * greater.settlement(trial.net)


def test_a_footing_equals_a_raft_of_its_size(trial):
    footing, raft = trial.footing(), design_raft(trial.profile, RaftCase(trial.case, trial.pressure))
    assert (raft.settlement, raft.subgrade_modulus) == approx((footing.settlement, footing.subgrade_modulus))
    assert footing.settlement == approx(trial.response.settlement(trial.net))
    assert footing.subgrade_modulus > 0


def test_grouped_footings_settle_no_less_than_their_raft_and_more_under_more_load(trial):
    if trial.case.footing.width < 8:
        return
    light, heavy = (
        design_raft(
            trial.profile, RaftCase(trial.case, k * trial.pressure, group=Group(1, 1, 1.5 * k * trial.pressure))
        )
        for k in (1, 1.2)
    )
    assert trial.footing().settlement <= (light.settlement or math.inf) <= (heavy.settlement or math.inf)


def test_a_support_and_a_building_equal_a_footing_by_menards_method(trial):
    footing = trial.case.footing
    expected = trial.footing(method="menard", surroundings=Surroundings())
    placed = replace(trial.profile, boring=replace(trial.profile.boring, position=(0, 0)))
    ground = ExploredGround([placed], "")
    support = Structure("S", Point(0, 0).wkb, trial.pressure, footing.width, footing.length, footing.depth)
    if trial.pressure <= expected.overburden:
        return
    (found,), _ = settle_supports(ground, [support], 5)
    building = assess_building(ground, replace(support, outline=box(-5, -5, 5, 5).wkb, allowable=1e-3))
    assert (found.value, building.settlement) == approx((expected.settlement, expected.settlement))
    assert ("near_failure" in codes(found.notices)) == ("load_exceeds_service" in codes(expected.notices))
    if building.passing_pressure:
        house = replace(support, outline=box(-5, -5, 5, 5).wkb, allowable=1e-3)
        verdicts = [assess_building(ground, replace(house, pressure=building.passing_pressure + n)) for n in (0, 1)]
        assert [one.verdict.value == "pass" for one in verdicts] == [True, False]


def with_curves(profile):
    """Each test follows a hyperbola that starts at its modulus, and tends to its limit pressure."""
    strains = np.array([0, *STRAINS])
    curves = [
        ExpansionCurve(
            Branch((1 + strains) ** 2 - 1, strains / (1.33 / one.modulus + strains / one.net_limit_pressure))
        )
        for one in profile.results
    ]
    return replace(profile, curves=curves)


def test_the_load_settlement_curve_is_no_better_on_worse_ground_and_makes_no_jump(trial):
    def pressures(profile):
        return np.array(load_settlement(with_curves(profile), CurveCase(trial.case)).pressures())

    before = pressures(trial.profile)
    word, _, worse = trial.worse[trial.seed % len(trial.worse)]
    assert (pressures(worse) <= before * (1 + 1e-9)).all(), word
    assert pressures(nudged(trial.ground, trial.seed).profile()) == approx(before, rel=0.05)
