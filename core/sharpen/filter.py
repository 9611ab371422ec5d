"""The kernel behind every sharpener that is a weighted sum over a window."""

from __future__ import annotations

import math

import numpy as np

from ..engine import twin_of
from ..mixed import Group, windows
from ..products import matmul
from ..tile import Array, Tile
from .base import Scorer, Sharpener

_GRID = 2.0**-24


class Filter(Sharpener):
    """soft = Σ weights · the window's fractions + offsets.

    `weights` is (window cells, S²), or (classes, window cells, S²) with `offsets` (classes, S²).
    """

    def __init__(self, weights: Array, offsets: Array | None = None) -> None:
        weights = weights.reshape(-1, *weights.shape[-2:])
        tables, cells, total = weights.shape
        super().__init__(math.isqrt(total), math.isqrt(cells) // 2)
        # On a grid, mirrored weights are equal and double-precision sums are as good as exact,
        # so a symmetric neighbourhood gives true ties, which both engines break alike.
        self.weights = np.ascontiguousarray(np.rint(weights / _GRID) * _GRID)
        self.offsets = np.zeros((tables, total))
        if offsets is not None:
            self.offsets += np.rint(offsets / _GRID) * _GRID

    def scorer(self, tile: Tile) -> Scorer:
        fractions = np.ascontiguousarray(tile.fractions)
        return lambda group: _apply(fractions, group, self.halo, self.weights, self.offsets)


def every_class(tile: Tile, rows: Array, cols: Array) -> Group:
    """These pixels with all classes listed, present or not."""
    fractions = np.ascontiguousarray(tile.fractions[:, rows, cols].T)
    classes = np.tile(np.arange(len(tile.fractions), dtype=np.uint8), (len(rows), 1))
    return Group(rows.copy(), cols.copy(), classes, fractions, np.zeros(classes.shape, np.int16))


def _apply_loops(fractions: Array, group: Group, radius: int, weights: Array, offsets: Array) -> Array:
    pixels, size = group.classes.shape
    tables, cells, total = weights.shape
    soft = np.empty((pixels, size, total), np.float32)
    sums, values, found = np.empty(total), np.zeros(cells + 4), np.zeros(cells + 4, np.uintp)
    for pixel in range(pixels):
        top, left = group.rows[pixel] - radius, group.cols[pixel] - radius
        for slot in range(size):
            label = group.classes[pixel, slot]
            table, centre, used = label if tables > 1 else 0, group.fractions[pixel, slot], 0
            for down in range(2 * radius + 1):
                for across in range(2 * radius + 1):
                    value = fractions[label, np.uintp(top + down), np.uintp(left + across)]
                    value = centre if np.isnan(value) else value
                    values[np.uintp(used)] = value
                    found[np.uintp(used)] = down * (2 * radius + 1) + across
                    used += value != 0
            for spare in range(4):
                values[used + spare], found[used + spare] = 0, 0
            for position in range(total):
                sums[position] = offsets[table, position]
            # Four cells a pass, because the loop over subpixels is short.
            for first in range(0, used, 4):
                a, b, c, d = values[first], values[first + 1], values[first + 2], values[first + 3]
                i, j, k, m = found[first], found[first + 1], found[first + 2], found[first + 3]
                for position in range(total):
                    sums[position] += (
                        a * weights[table, i, position] + b * weights[table, j, position]
                    ) + (c * weights[table, k, position] + d * weights[table, m, position])
            for position in range(total):
                soft[pixel, slot, position] = sums[position]
    return soft


@twin_of(_apply_loops)
def _apply(fractions: Array, group: Group, radius: int, weights: Array, offsets: Array) -> Array:
    cells = windows(fractions, group, radius).reshape(group.classes.size, -1).astype(np.float64)
    soft = np.empty((len(cells), weights.shape[2]), np.float32)
    if len(weights) == 1:
        soft[:] = matmul(cells, weights[0]) + offsets[0]
    else:
        for label in np.unique(group.classes):
            own = np.flatnonzero(group.classes == label)
            soft[own] = matmul(cells[own], weights[label]) + offsets[label]
    return soft.reshape(*group.classes.shape, -1)
