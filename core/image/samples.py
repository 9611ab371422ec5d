"""Pixels of known class, and their division into folds of separate ground."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..tile import Array

FOLDS = 4
_BLOCK_SIDES = (256, 128, 64, 32, 16, 8, 4, 2)
_ENOUGH_BLOCKS = 40
"""Blocks take the largest side that leaves so many of them with training."""


class TrainingPixels(NamedTuple):
    """One row for each training pixel."""

    features: Array
    spectra: Array
    cover: Array
    """The share of the pixel that is known to be of each class. The rest is unlabelled."""
    rows: Array
    cols: Array

    @classmethod
    def at(
        cls, features: Array, spectra: Array, cover: Array, chosen: Array, row: int, col: int
    ) -> TrainingPixels:
        """The `chosen` pixels of planes whose first pixel lies at `row` and `col`."""
        rows, cols = np.nonzero(chosen)
        features, spectra, cover = (v[:, rows, cols].T for v in (features, spectra, cover))
        return cls(features, spectra, cover, rows + row, cols + col)

    @classmethod
    def joined(cls, parts: Sequence[TrainingPixels]) -> TrainingPixels:
        return cls(*(np.ascontiguousarray(np.concatenate(field)) for field in zip(*parts)))


class Folds:
    """Square blocks, as large as leaves enough of them, dealt out so that each class is spread."""

    def __init__(self, pixels: TrainingPixels) -> None:
        for self.side in _BLOCK_SIDES:
            keys = self._keys(pixels.rows, pixels.cols)
            self._blocks, block_of = np.unique(keys, return_inverse=True)
            if len(self._blocks) >= _ENOUGH_BLOCKS:
                break
        amounts = np.transpose([np.bincount(block_of, column) for column in pixels.cover.T])
        shares = amounts / amounts.sum(axis=0)
        held = np.zeros((FOLDS, shares.shape[1]))
        self._folds = np.empty(len(shares), np.intp)
        for block in np.argsort(-shares.max(axis=1), kind="stable"):
            crowding = (held * shares[block]).sum(axis=1) + 1e-6 * held.sum(axis=1)
            self._folds[block] = crowding.argmin()
            held[self._folds[block]] += shares[block]
        self.blocks_per_class = np.count_nonzero(amounts, axis=0)

    def _keys(self, rows: Array, cols: Array) -> Array:
        return (rows.astype(np.int64) // self.side << 32) + cols // self.side

    def of(self, rows: Array, cols: Array) -> Array:
        """Each pixel's fold, or −1 where its block has no training."""
        keys = self._keys(rows, cols)
        found = np.searchsorted(self._blocks, keys).clip(max=len(self._blocks) - 1)
        return np.where(self._blocks[found] == keys, self._folds[found], -1)
