"""What every sharpener offers."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from ..mixed import Group
from ..runtime.engine import twin_of
from ..tile import Array, Tile, TileMethod

Scorer = Callable[[Group], Array]
"""Gives a group's raw soft values: float32, (pixels, classes present, S²)."""


class Sharpener(TileMethod):
    """Estimates soft values. Pass one to `soft_values` or `SoftThenHard`.

    A subclass implements `scorer`.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    halo : int
        How many pixels of context it reads.
    """

    normalised = False
    """True if the scores need no clipping and no normalising."""
    scores_absent = False
    """True if it can score a class that the pixel lacks. Otherwise such a class counts as 0."""

    @abstractmethod
    def scorer(self, tile: Tile) -> Scorer:
        """Do the work that concerns the whole tile."""


def normalised_scorer(sharpener: Sharpener, tile: Tile) -> Scorer:
    """Gives soft values that are at least 0 and sum to 1 over the classes present."""
    score = sharpener.scorer(tile)

    def normalised(group: Group) -> Array:
        soft = score(group)
        normalise(soft, group.fractions)
        return soft

    return score if sharpener.normalised else normalised


def _normalise_loops(soft: Array, fractions: Array) -> None:
    pixels, size, total = soft.shape
    sums = np.empty(total, np.float32)
    for pixel in range(pixels):
        for position in range(total):
            sums[position] = 0
        for slot in range(size):
            for position in range(total):
                sums[position] += max(soft[pixel, slot, position], np.float32(0))
        for slot in range(size):
            share = fractions[pixel, slot]
            for position in range(total):
                value = max(soft[pixel, slot, position], np.float32(0)) / sums[position]
                soft[pixel, slot, position] = value if sums[position] > 0 else share


@twin_of(_normalise_loops)
def normalise(soft: Array, fractions: Array) -> None:
    """Clip at 0 and scale to a sum of 1, in place; where all classes are 0, use the fractions."""
    np.maximum(soft, 0, out=soft)
    sums = soft[:, :1].copy()
    for slot in range(1, soft.shape[1]):
        sums[:, 0] += soft[:, slot]
    with np.errstate(invalid="ignore"):
        soft /= sums
    if not sums.all():
        np.copyto(soft, fractions[..., None], where=sums == 0)
