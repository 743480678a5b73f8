from layered_ground import layered_ground
from pytest import approx

from pressuremeter.pmt_core.design.walls.design import design_wall
from pressuremeter.pmt_core.design.walls.wall import Anchor, Wall

SAND = layered_ground((30, "sand", 15000, 1500))


def anchor_check(capacity):
    wall = Wall(6, 6, 2e5, friction_angle=30, surcharge=10, anchors=(Anchor(1, 2, 1e4, capacity=capacity),))
    (check,) = [one for one in design_wall(SAND, wall).checks if one.limit == capacity]
    return check


def test_an_anchor_that_yields_asks_for_the_capacity_that_is_just_enough():
    needed = anchor_check(50).demand
    assert anchor_check(70).demand == approx(needed)
    assert anchor_check(1.01 * needed).passes and not anchor_check(0.99 * needed).passes
