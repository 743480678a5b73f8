"""An invented method, with no more than the interface asks for."""

from pressuremeter.pmt_core.design.piles.method import PileMethod
from pressuremeter.pmt_core.design.piles.resistance import Friction, Limits, Tip, working_load
from pressuremeter.pmt_core.design.steps import Step
from pressuremeter.pmt_core.quantities import piles as pq

FACTOR, FRICTION_DIVISOR, SAFETY = 2.0, 20, 4


class Invented(PileMethod):
    def tip(self, ground, depths):
        base = depths + self.pile.width
        limit = ground.mean(ground.net_limits, depths, base)
        factor = ground.by_family(lambda family: FACTOR)[ground.index_under(depths)]
        return Tip(depths, base, limit, factor, factor * limit)

    def table_factors(self, ground):
        return ground.by_family(lambda family: FACTOR)

    def tip_share(self, family):
        return 1.0

    def friction(self, ground, net_limit, gross_limit, is_long):
        return Friction(net_limit / FRICTION_DIVISOR)

    def limits(self, ground, lengths, ultimate):
        safe = (ultimate.tip + ultimate.shaft) / SAFETY
        return Limits(working_load(safe), working_load(ultimate.tension / SAFETY), creep=None)

    def tip_steps(self, found):
        return [Step(pq.TIP_PRESSURE, found.resistance.tip_terms.pressure, f"{FACTOR:g}p_Le*", "Invented §1")]

    def shaft_table(self, found):
        limits = [part.net_limit for part in found.parts]
        return self.friction_table(found, [f"q_s = p_L*/{FRICTION_DIVISOR}"], {pq.PART_NET_LIMIT: limits})

    def limit_steps(self, found):
        return [Step(pq.SAFE_LOAD, found.resistance.limits.compression.characteristic, f"R_c/{SAFETY}", "Invented §2")]


METHOD = Invented
