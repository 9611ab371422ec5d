"""Where a boundary crosses each of its cracks.

It always passes between the centres of the crack's two pixels. So no two boundaries can cross, and
no patch can vanish, however thin it is.
"""

from __future__ import annotations

import numpy as np

from ..tile import Array
from .cracks import STEPS

MOST_SHIFT = 0.45
"""In pixels, from the middle of a crack."""
_PASSES = 6
"""Of a [1, 2, 1] filter along the boundary, for a smoothing of one pixel."""
_MOST_PASSES = 50
_STEADYING = 0.1
"""A crack that the boundary crosses at a flat angle says little about its place."""
_ROUNDS = 5


def left_normals(directions: Array) -> Array:
    return STEPS[(directions - 1) % 4]


def smooth_shifts(
    corners: Array, directions: Array, starts: Array, is_closed: Array, sigma: float
) -> Array:
    """For the cracks of arcs in order, from their first corners. Each arc keeps its area."""
    count, ends = len(corners), np.r_[starts[1:], len(corners)] - 1
    steps = STEPS[directions]
    middles = corners + steps / 2
    before, after = np.arange(count) - 1, np.arange(count) + 1
    # An open arc is pinned to its two nodes, which follow the cracks in the array.
    nodes = count + np.arange(2 * len(starts)).reshape(2, -1)
    before[starts] = np.where(is_closed, ends, nodes[0])
    after[ends] = np.where(is_closed, starts, nodes[1])
    places = np.concatenate([middles, corners[starts], corners[ends] + steps[ends]]) @ (1, 1j)
    for _ in range(min(round(_PASSES * sigma**2), _MOST_PASSES)):
        places[:count] = (places[before] + places[after]) / 4 + places[:count] / 2
    across = (places[after] - places[before]) * -1j
    across /= np.maximum(np.abs(across), 1e-9)
    facing = (across.conj() * (left_normals(directions) @ (1, 1j))).real
    moved = (across.conj() * (places[:count] - middles @ (1, 1j))).real
    shifts = moved * facing * (1 + _STEADYING) / (facing**2 + _STEADYING)
    return _keeping_area(shifts.clip(-MOST_SHIFT, MOST_SHIFT), directions, starts, before, after)


def _keeping_area(
    shifts: Array, directions: Array, starts: Array, before: Array, after: Array
) -> Array:
    """Smoothing shrinks what it encloses, so each arc is moved sideways until it loses nothing."""
    count = len(shifts)
    goes_on, is_first = after < count, before >= count
    after, before = np.where(goes_on, after, 0), np.where(is_first, 0, before)
    turns = np.array([0, -1, 0, 1])[(directions[after] - directions) % 4] * goes_on
    weights = np.where(turns, 0.25, 0.5) * goes_on
    at_nodes = 0.25 * is_first + 0.25 * ~goes_on
    sizes = np.diff(starts, append=count)
    for _ in range(_ROUNDS):
        # What the left side loses between each crack's middle and the next one's.
        lost = weights * (shifts + shifts[after]) + turns * (1 / 8 - shifts * shifts[after] / 2)
        excess = np.add.reduceat(lost + at_nodes * shifts, starts)
        slopes = weights - turns * shifts[after] / 2 + at_nodes
        slopes += (weights[before] - turns[before] * shifts[before] / 2) * ~is_first
        is_free = shifts * np.repeat(np.sign(excess), sizes) > -MOST_SHIFT
        moves = excess / np.maximum(np.add.reduceat(slopes * is_free, starts), 0.1)
        shifts = (shifts - np.repeat(moves, sizes)).clip(-MOST_SHIFT, MOST_SHIFT)
    return shifts
