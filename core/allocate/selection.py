"""Picks the highest values of a pixel: the step that UOC and LOT share."""

from __future__ import annotations

import numpy as np

from ..runtime.engine import helper
from ..tile import Array

POSITION_BITS = 10
"""Keys carry the subpixel's position in their low bits, so that no two are equal."""
LAST_POSITION = (1 << POSITION_BITS) - 1
LOWEST = -(1 << 62)


@helper
def nth_highest(keys: Array, length: int, rank: int, scratch: Array) -> int:
    """The `rank`-th highest of `keys[:length]`, counting from 1."""
    # Quickselect that writes each key to both ends, as a wrong branch costs more than a store.
    for index in range(length):
        scratch[0, index] = keys[index]
    source, start = 0, 0
    while True:
        pivot = scratch[source, np.uintp(start + length // 2)]
        above, below = 0, length - 1
        for index in range(length):
            key = scratch[source, np.uintp(start + index)]
            scratch[1 - source, np.uintp(above)] = key
            scratch[1 - source, np.uintp(below)] = key
            above += key > pivot
            below -= key < pivot
        source = 1 - source
        if rank <= above:
            start, length = 0, above
        elif rank <= below + 1:
            return pivot
        else:
            start, length, rank = below + 1, length - below - 1, rank - below - 1


def highest(keys: Array, counts: Array) -> Array:
    """Mark the `counts` highest of each row of distinct keys."""
    threshold = np.sort(keys, axis=1)[np.arange(len(keys)), -np.maximum(counts, 1)]
    return (keys >= threshold[:, None]) & (counts > 0)[:, None]
