"""Allocation in units of class (Wang, Shi and Wang 2014, section IV)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..mixed import Group
from ..runtime.engine import twin_of
from ..spatial.moran import local_morans_i, visiting_order
from ..tile import Array, Tile
from .base import Allocator
from .selection import LAST_POSITION, LOWEST, POSITION_BITS, highest, nth_highest


class UOC(Allocator):
    """Class by class, each takes its highest free subpixels (Wang, Shi and Wang 2014, IV).

    Parameters
    ----------
    order : (classes,) array of int, or None
        Every band index once, first to last. None adapts it to Moran's I around each pixel.
    """

    def __init__(self, order: Sequence[int] | Array | None) -> None:
        self.turns = None if order is None else np.argsort(order).astype(np.uint8)
        self.halo = int(order is None)

    def allocate(self, soft: Array, group: Group, tile: Tile) -> Array:
        if self.turns is None:
            places = group.rows[:, None], group.cols[:, None], group.classes
            order = visiting_order(local_morans_i(tile.fractions, *places))
            turns = np.argsort(order, axis=1).astype(np.uint8)
        else:
            turns = self.turns.take(group.classes)
        return allocate_in_turns(soft, group.counts, turns)


def allocate_in_turns(soft: Array, counts: Array, turns: Array) -> Array:
    """UOC with each slot's turn given; among equal values the earlier subpixel goes first."""
    # Adding zero turns −0 into 0. The bits of a float then sort as the float does, but for sign.
    return _allocate((soft + np.float32(0)).view(np.int32), counts, turns)


def _allocate_loops(bits: Array, counts: Array, turns: Array) -> Array:
    pixels, size, total = bits.shape
    slots = np.empty((pixels, total), np.uint8)
    keys, free = np.empty(total, np.int64), np.empty(total, np.uintp)
    scratch, order = np.empty((2, total), np.int64), np.empty(size, np.uintp)
    for pixel in range(pixels):
        for slot in range(size):
            earlier = 0
            for other in range(size):
                earlier += turns[pixel, other] < turns[pixel, slot]
            order[earlier] = slot
        for position in range(total):
            free[position] = position
            slots[pixel, position] = order[0]
        left = total
        for turn in range(size - 1):
            slot, following = order[turn], order[turn + 1]
            for index in range(left):
                value = np.int64(bits[pixel, slot, free[index]])
                value ^= (value >> 31) & 0x7FFFFFFF
                keys[index] = (value << POSITION_BITS) + LAST_POSITION - np.int64(free[index])
            count = int(counts[pixel, slot])
            threshold = nth_highest(keys, left, count, scratch) if count else -LOWEST
            kept = 0
            for index in range(left):
                free[np.uintp(kept)] = free[index]
                kept += keys[index] < threshold
            left = kept
            for index in range(left):
                slots[pixel, free[index]] = following
    return slots


@twin_of(_allocate_loops)
def _allocate(bits: Array, counts: Array, turns: Array) -> Array:
    pixels, _, total = bits.shape
    order, each = np.argsort(turns, axis=1).astype(np.uint8), np.arange(pixels)
    slots = np.repeat(order[:, -1:], total, axis=1)
    taken = np.zeros((pixels, total), bool)
    for slot in order.T[:-1]:
        values = bits[each, slot]
        keys = (values ^ ((values >> 31) & 0x7FFFFFFF)).astype(np.int64) << POSITION_BITS
        keys += LAST_POSITION - np.arange(total)
        np.putmask(keys, taken, LOWEST)
        chosen = highest(keys, counts[each, slot])
        slots += chosen * (slot - order[:, -1])[:, None]
        taken |= chosen
    return slots
