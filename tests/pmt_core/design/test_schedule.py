"""Rounding sizes to a few types."""

from itertools import combinations

import numpy as np
import pytest

from pressuremeter.pmt_core.design.schedule import scheduled_sizes, type_sizes


def cost(sizes, types):
    return sum(min(one for one in types if one >= size) ** 2 for size in sizes)


@pytest.mark.parametrize("seed", range(20))
def test_no_other_choice_of_types_wastes_less(seed):
    random = np.random.default_rng(seed)
    sizes, most = list(random.integers(4, 30, random.integers(1, 14)) / 10), int(random.integers(1, 5))
    choices = [(*some, max(sizes)) for count in range(most) for some in combinations(set(sizes), count)]
    types = type_sizes(sizes, most, 2)
    assert len(types) <= most
    assert cost(sizes, types) == pytest.approx(min(cost(sizes, one) for one in choices))


def test_sizes_are_rounded_up_to_the_step():
    assert scheduled_sizes([1.05, 1.2, 2.45, 2.5], 2, 0.1, 2, lambda *_: True) == [1.2, 1.2, 2.5, 2.5]


def test_a_foundation_that_fails_as_its_type_takes_the_next_or_keeps_its_own_size():
    def passes(index, size):
        return {0: size != 1.5, 1: size < 1.27}.get(index, True)

    assert scheduled_sizes([1.4, 1.25, 1.5, 3.0], 2, 0.1, 2, passes) == [3.0, 1.25, 1.5, 3.0]
