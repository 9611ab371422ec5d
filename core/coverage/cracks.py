"""The edges between pixels of different classes, and the patches that they bound."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..tile import NODATA, Array
from .graphs import components

HALO = 2
EAST, SOUTH, WEST, NORTH = range(4)
STEPS = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
"""By direction. A left turn goes to the one before."""
AT_NODE = -1
_AHEAD_LEFT = np.array([(0, -1), (0, 0), (-1, 0), (-1, -1)])
"""From a corner to the pixel on the left of the crack that leaves it in each direction."""
_FALLING, _RISING = 1, 2
"""The diagonal along which two pixels are joined at a corner."""


class Cracks(NamedTuple):
    """Each is a pixel's side, directed so that the lower label is on its left."""

    keys: Array
    """4 × the number of the corner where it starts, plus its direction."""
    onward: Array
    """The direction of the next crack between the same two patches, or `AT_NODE`."""
    left: Array
    right: Array
    """The patches."""
    is_rim: Array
    """It has nodata or the frame on its right."""
    shift: Array
    """How far to the left the boundary crosses it, in pixels, where soft values tell."""

    def where(self, chosen: Array) -> Cracks:
        return Cracks(*(values[chosen] for values in self))


def starts_of(keys: Array, width: int) -> Array:
    """The corners, as (count, 2)."""
    rows, cols = np.divmod(keys >> 2, width + 1)
    return np.column_stack([cols, rows])


def key_after(keys: Array, directions: Array, width: int) -> Array:
    """Of the cracks that leave the ends of these in the given directions."""
    return ((keys >> 2) + (STEPS @ (1, width + 1))[keys & 3]) * 4 + directions


def _diagonal_joins(labels: Array) -> Array:
    """For the corner above and left of each pixel. A class is joined across a corner, so that a
    slanting road stays whole. If both diagonals could be, the rarer class nearby is."""
    nw, ne, sw, se = labels[:-1, :-1], labels[:-1, 1:], labels[1:, :-1], labels[1:, 1:]
    joins = np.zeros(labels.shape, np.uint8)
    rows, cols = np.nonzero(((nw != ne) & (nw != sw) & ((nw == se) | (ne == sw)))[1:-1, 1:-1])
    around = labels[rows[:, None, None] + np.arange(4)[:, None], cols[:, None, None] + np.arange(4)]
    nw, ne, sw, se = around[:, 1:3, 1:3].reshape(-1, 4).T
    rarity = [256 * (around == v[:, None, None]).sum(axis=(1, 2)) + v for v in (nw, ne)]
    may_rise = (ne == sw) & (ne != se)
    falls = (nw == se) & (~may_rise | (rarity[0] < rarity[1]))
    has_data = (around[:, 1:3, 1:3] != NODATA).all(axis=(1, 2))
    joins[rows + 2, cols + 2] = has_data * np.where(falls, _FALLING, _RISING * may_rise)
    return joins


class CrackFinder:
    """Takes the strips from the top. A patch has a number in each strip; `patches` joins them."""

    def __init__(self, height: int, width: int) -> None:
        self._height, self._width = height, width
        self._labels: list[Array] = []
        self._links: list[Array] = [np.zeros((2, 0), np.int64)]
        self._last_row = np.zeros(0, np.int64)
        self.count = 0

    def patches(self) -> tuple[Array, Array]:
        """For each number, the number that stands for its whole patch, and its label."""
        return components(self.count, *np.hstack(self._links)), np.concatenate(self._labels)

    def find(self, labels: Array, leads: Array | None, top: int) -> Cracks:
        """`labels` has `HALO` on every side. `leads` says how clearly each pixel has its class."""
        joins, stride = _diagonal_joins(labels), labels.shape[1]
        bottom = len(labels) - HALO
        is_last = top + bottom - HALO == self._height
        flat, corners, directions = labels.ravel(), [], []
        # A crack is found at the pixel below it or to its right.
        for back, rows, forward, step in ((stride, is_last, EAST, 1), (1, 0, NORTH, stride)):
            first, end = HALO * stride, (bottom + rows) * stride
            found = first + np.flatnonzero(flat[first:end] != flat[first - back : end - back])
            is_forward = flat[found - back] < flat[found]
            corners.append(found + step * (is_forward != (forward == EAST)))
            directions.append(np.where(is_forward, forward, (forward + 2) % 4))
        corner, direction = np.concatenate(corners), np.concatenate(directions)
        to_left = _AHEAD_LEFT @ (1, stride)
        left, right = corner + to_left[direction], corner + to_left[(direction + 1) % 4]
        step = (STEPS @ (1, stride))[direction]
        own, other, ahead_left, ahead_right = (
            flat[at] for at in (left, right, left + step, right + step)
        )
        join = joins.ravel()[corner + step]
        own_is_joined = join == _FALLING + direction % 2
        onward = np.select(
            [
                (ahead_left == own) & (ahead_right == other),
                (ahead_right == own) & ((ahead_left == own) | own_is_joined),
                (ahead_left == other) & ((ahead_right == other) | ((join > 0) & ~own_is_joined)),
            ],
            [direction, (direction + 1) % 4, (direction - 1) % 4],
            AT_NODE,
        )
        shift = np.zeros(len(corner), np.float32)
        if leads is not None:
            inside, outside = leads.ravel()[left], leads.ravel()[right]
            shift[:] = np.nan_to_num(outside / (inside + outside) - 0.5)
        rows, cols = np.divmod(corner, stride)
        numbers = (rows.astype(np.int64) + top - HALO) * (self._width + 1) + cols - HALO
        sides = self._numbered(labels[1 : bottom + is_last], joins, left - stride, right - stride)
        return Cracks(
            4 * numbers + direction, onward.astype(np.int8), *sides, other == NODATA, shift
        )

    def _numbered(
        self, labels: Array, joins: Array, left: Array, right: Array
    ) -> tuple[Array, Array]:
        """The patches at these pixels. The first row of `labels` is the last strip's last."""
        flat, stride = labels.ravel(), labels.shape[1]
        is_start = np.ones(labels.shape, bool)
        is_start[:, 1:] = labels[:, 1:] != labels[:, :-1]
        starts = np.flatnonzero(is_start)

        def runs(pixels: Array) -> Array:
            return np.searchsorted(starts, pixels, "right") - 1

        above = np.flatnonzero((is_start[1:] | is_start[:-1]) & (labels[1:] == labels[:-1]))
        joined = np.flatnonzero(joins[2 : len(labels) + 1])
        is_falling = joins[2:].ravel()[joined] == _FALLING
        upper = np.r_[above, joined - is_falling]
        lower = np.r_[above, joined - ~is_falling] + stride
        roots = components(len(starts), runs(upper), runs(lower))
        is_root = roots == np.arange(len(roots))
        numbers = (self.count + is_root.cumsum() - 1)[roots]
        self.count += int(is_root.sum())
        self._labels.append(flat[starts[is_root]])
        self._links.append(np.array([self._last_row, numbers[: len(self._last_row)]]))
        self._last_row = numbers[starts >= len(flat) - stride]
        return numbers[runs(left)], numbers[runs(right)]
