"""The allocators that fill one subpixel at a time (Wang, Shi and Wang 2014, III-B and III-C)."""

from __future__ import annotations

import numpy as np

from ..mixed import Group
from ..runtime.engine import twin_of
from ..runtime.seeding import uniform
from ..tile import Array, Tile
from .base import Allocator, within_class_shares


class UOS(Allocator):
    """Along a random path, each subpixel takes its best class that is not used up.

    Wang, Shi and Wang 2014, III-B.

    Parameters
    ----------
    seed : int
        The same seed gives the same result.
    rescale : bool
        As for `HAVF`.
    """

    def __init__(self, seed: int = 0, rescale: bool = True) -> None:
        self.seed, self.rescale = seed, rescale

    def allocate(self, soft: Array, group: Group, tile: Tile) -> Array:
        pixels, _, total = soft.shape
        path = np.argsort(uniform(tile, group, total, self.seed), axis=1)[:, None]
        shares = np.take_along_axis(
            within_class_shares(soft) if self.rescale else soft, path, axis=2
        )
        offers = np.argsort(-shares, axis=1, kind="stable") * total + path
        return _accept(
            np.ascontiguousarray(offers.swapaxes(1, 2)).reshape(pixels, -1), group.counts
        )


class HAVF(Allocator):
    """The highest value is allocated first, then the next (Wang, Shi and Wang 2014, III-C).

    Parameters
    ----------
    rescale : bool
        First divide each class's values by their sum in the pixel, and normalise them again.
    """

    def __init__(self, rescale: bool = True) -> None:
        self.rescale = rescale

    def allocate(self, soft: Array, group: Group, tile: Tile) -> Array:
        shares = (within_class_shares(soft) if self.rescale else soft).reshape(len(soft), -1)
        return _accept(np.argsort(-shares, axis=1, kind="stable"), group.counts)


def _accept_loops(offers: Array, counts: Array) -> Array:
    total = offers.shape[1] // counts.shape[1]
    slots = np.full((len(offers), total), 255, np.uint8)
    left = counts.copy()
    for pixel in range(len(offers)):
        for offer in offers[pixel]:
            slot, position = offer // total, offer % total
            if left[pixel, slot] > 0 and slots[pixel, position] == 255:
                slots[pixel, position] = slot
                left[pixel, slot] -= 1
    return slots


@twin_of(_accept_loops)
def _accept(offers: Array, counts: Array) -> Array:
    """Take each offer, slot·S² + subpixel, whose subpixel is free and whose class has room."""
    pixels, size = counts.shape
    total, each = offers.shape[1] // size, np.arange(pixels)
    slots, left = np.full((pixels, total), 255, np.uint8), counts.copy()
    for slot, position in zip(*np.divmod(offers.T, total)):
        taken = np.flatnonzero((left[each, slot] > 0) & (slots[each, position] == 255))
        slots[taken, position[taken]] = slot[taken]
        left[taken, slot[taken]] -= 1
    return slots
