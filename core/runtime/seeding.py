"""Random numbers that depend on the place and the seed, never on the tiling or the threads."""

from __future__ import annotations

import numpy as np

from ..mixed import Group
from ..tile import Array, Tile


def _scramble(values: Array) -> Array:
    """The SplitMix64 finaliser."""
    values = (values ^ (values >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ (values >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return values ^ (values >> np.uint64(31))


def uniform_at(rows: Array, cols: Array, count: int, *keys: int) -> Array:
    """(places, count) numbers in (0, 1). `keys` are the seed and whatever tells draws apart."""
    state = _scramble(((rows.astype(np.int64) << 32) + cols).view(np.uint64))
    for key in keys:
        state = _scramble(state + np.uint64((key + 1) * 0x9E3779B97F4A7C15 % 2**64))
    steps = np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    return ((_scramble(state[:, None] + steps) >> np.uint64(12)) + 0.5) / 2.0**52


def uniform(tile: Tile, group: Group, count: int, *keys: int) -> Array:
    """`count` numbers for each of the group's pixels."""
    return uniform_at(group.rows + tile.row, group.cols + tile.col, count, *keys)
