"""Small square sample units, spread evenly over a map (Tong et al. 2013, III-E).

The units that hold data are lined up along a Z-shaped curve, which keeps neighbours together. The
line is cut into equal strata, and one unit is drawn from each.
"""

from __future__ import annotations

import numpy as np

from ..tile import Array


def units_with_data(mask: Array, side: int) -> Array:
    """(units, 2): the first row and column of each square that holds any of `mask`, in order."""
    rows, cols = (np.arange(0, length, side) for length in mask.shape)
    held = np.logical_or.reduceat(np.logical_or.reduceat(mask, rows, axis=0), cols, axis=1)
    places = np.argwhere(held)
    steps = np.arange(max(held.shape))
    spread = sum((steps >> bit & 1) << 2 * bit for bit in range(len(steps).bit_length()))
    return places[np.argsort(np.take(spread, places) @ (2, 1))] * side


def one_from_each_stratum(total: int, count: int, seed: int) -> Array:
    """`count` rising numbers below `total`, or all of them if there are no more."""
    edges = np.arange(min(count, total) + 1, dtype=np.int64) * total // max(min(count, total), 1)
    return np.random.default_rng(seed).integers(edges[:-1], edges[1:], dtype=np.int64)
