"""What the fractions say about the earlier map as a whole."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..runtime.products import product
from ..spatial.blur import gaussian_blur
from ..tile import Array

_LEAST_CORRELATION = 0.06
"""A map that follows the fractions less than this, beyond chance, is ignored."""


def gains_and_losses(now: Array, cover: Array) -> tuple[Array, Array]:
    """The least that each class must have gained and lost. The map's holes could be any class."""
    now = np.where(np.isnan(now), cover, now)
    losses, surplus = np.maximum(cover - now, 0), np.maximum(now - cover, 0)
    return surplus * (losses.sum(axis=0) / np.maximum(surplus.sum(axis=0), 1e-6)), losses


class Change:
    """Fitted to `pairs` of patches: today's fractions, and each class's cover in the earlier map.

    Both are (classes, rows, columns). Where the earlier map has holes, its cover sums to under 1.
    """

    def __init__(self, pairs: Sequence[tuple[Array, Array]]) -> None:
        classes = len(pairs[0][0])
        self.transitions = np.zeros((classes, classes))
        """(from, to): the fewest pixels that must have changed, if the fractions are right."""
        self.sample = max(pairs, key=lambda pair: np.sum(pair[1] * ~np.isnan(pair[0][0])))
        """The pair with the most data."""
        self.pixels = 0.0
        sums = np.zeros(3)
        for now, cover in pairs:
            cover = cover * ~np.isnan(now[0])
            gains, losses = (planes.reshape(classes, -1) for planes in gains_and_losses(now, cover))
            self.transitions += product(losses / np.maximum(gains.sum(axis=0), 1e-6), gains.T)
            self.pixels += float(cover.sum(dtype=np.float64))
            first, second = _local_patterns(now, cover)
            sums += [np.sum(first * second), np.sum(first**2), np.sum(second**2)]
        self.share = float(self.transitions.sum() / max(self.pixels, 1e-6))
        """Of the ground that both cover, the least that has changed."""
        # Fractions that are the same everywhere have no pattern to follow, only amounts.
        spread = np.sqrt(sums[1] * sums[2]) + 1e-3
        self.correlation = float(sums[0] / spread) if sums[1] > 1e-3 else 1 - self.share

    @property
    def is_useful(self) -> bool:
        """Whether its local pattern follows the fractions more than an unrelated map's might."""
        by_chance = min(3 / np.sqrt(self.pixels + 1), 0.4)
        return bool(self.pixels > 0 and self.correlation >= _LEAST_CORRELATION + by_chance)

    @property
    def affinity(self) -> Array:
        """(from, to): how much more often one class turns into another than by chance."""
        by_chance = np.outer(self.transitions.sum(axis=1), self.transitions.sum(axis=0))
        return (
            (self.transitions + 1) / (by_chance / max(self.transitions.sum(), 1e-6) + 1)
        ).astype(np.float32)


def _local_patterns(now: Array, cover: Array) -> list[Array]:
    """Both less their local means, since unrelated maps can share broad trends by chance."""
    total = cover.sum(axis=0)
    usable = (total > 0)[None].astype(np.float32)
    weights = np.maximum(gaussian_blur(usable, 2.5, 5), 1e-6)
    shares = np.nan_to_num(now) * usable, cover / np.maximum(total, 1e-6)
    return [(values - gaussian_blur(values, 2.5, 5) / weights) * usable for values in shares]
