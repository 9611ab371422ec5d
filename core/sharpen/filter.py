"""The kernel behind every sharpener that is a weighted sum over a window."""

from __future__ import annotations

import math

import numpy as np

from ..mixed import Group, places_of, windows_at
from ..runtime.products import matmul
from ..tile import Array, Tile
from .base import Scorer, Sharpener

_GRID = 2.0**-24


class Filter(Sharpener):
    """A sharpener that is a weighted sum: soft = Σ weights · the window's fractions + offsets.

    Parameters
    ----------
    weights : (window cells, S²) or (classes, window cells, S²) array
        Cells and subpixels are each listed row by row.
    offsets : (classes, S²) array, optional
    """

    scores_absent = True

    def __init__(self, weights: Array, offsets: Array | None = None) -> None:
        weights = weights.reshape(-1, *weights.shape[-2:])
        tables, cells, total = weights.shape
        super().__init__(math.isqrt(total), math.isqrt(cells) // 2)
        # On a grid, mirrored weights are equal and double-precision sums are as good as exact,
        # so a symmetric neighbourhood gives true ties, which do not depend on rounding.
        self.weights = np.ascontiguousarray(np.rint(weights / _GRID) * _GRID)
        self.offsets = np.zeros((tables, total))
        if offsets is not None:
            self.offsets += np.rint(offsets / _GRID) * _GRID

    def scorer(self, tile: Tile) -> Scorer:
        fractions = np.ascontiguousarray(tile.fractions)
        return lambda group: self._apply(fractions, group)

    def _apply(self, fractions: Array, group: Group) -> Array:
        places, labels = places_of(group, fractions.shape), group.classes.ravel()
        if len(self.weights) == 1 and not self.offsets.any():
            soft = matmul(windows_at(fractions, places, self.halo, np.float64), self.weights[0])
            return soft.astype(np.float32).reshape(*group.classes.shape, -1)
        order = np.argsort(labels, kind="stable")
        cells = windows_at(fractions, places[order], self.halo, np.float64)
        soft, start = np.empty((len(cells), self.zoom**2), np.float32), 0
        for label, count in enumerate(np.bincount(labels).tolist()):
            if count:
                sums = matmul(cells[start : start + count], self.weights[label])
                np.add(
                    sums, self.offsets[label], out=soft[start : start + count], casting="same_kind"
                )
                start += count
        positions = np.empty_like(order)
        positions[order] = np.arange(len(order))
        return soft.take(positions, axis=0).reshape(*group.classes.shape, -1)


def every_class(tile: Tile, rows: Array, cols: Array) -> Group:
    """These pixels with all classes listed, present or not."""
    fractions = np.ascontiguousarray(tile.fractions[:, rows, cols].T)
    classes = np.tile(np.arange(len(tile.fractions), dtype=np.uint8), (len(rows), 1))
    return Group(rows.copy(), cols.copy(), classes, fractions, np.zeros(classes.shape, np.int16))
