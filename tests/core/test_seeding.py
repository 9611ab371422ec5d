"""The random numbers. A stored seed must go on giving the same map."""

import numpy as np
import pytest

from subpixel_mapping.core.mixed import find_mixed
from subpixel_mapping.core.runtime.seeding import uniform, uniform_at
from subpixel_mapping.core.tile import Tile

GOLDEN = 0x9E3779B97F4A7C15


def finalised(x):
    x %= 2**64
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    x = (x ^ x >> 27) * 0x94D049BB133111EB % 2**64
    return x ^ x >> 31


def test_the_first_place_gives_splitmix64s_published_sequence_for_seed_0():
    published = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]
    found = uniform_at(np.array([0]), np.array([0]), 3)[0]
    assert found.tolist() == [((number >> 12) + 0.5) / 2**52 for number in published]


@pytest.mark.parametrize(("row", "col", "keys"), [(5, 9, (0,)), (-3, 70000, (12, 4))])
def test_place_and_keys_choose_the_sequence(row, col, keys):
    state = finalised(row * 2**32 + col)
    for key in keys:
        state = finalised(state + (key + 1) * GOLDEN)
    expected = [finalised(state + step * GOLDEN) / 2**64 for step in (1, 2)]
    assert uniform_at(np.array([row]), np.array([col]), 2, *keys)[0] == pytest.approx(expected)


def test_a_tile_draws_at_its_place_in_the_raster(fractions):
    group = find_mixed(fractions, 4)[1][0]
    found = uniform(Tile(fractions, 0, 7, 11), group, 2, 3)
    assert (found == uniform_at(group.rows + 7, group.cols + 11, 2, 3)).all()
