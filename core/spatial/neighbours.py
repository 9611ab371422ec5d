"""Square neighbourhoods of masks and planes, without scipy. Nothing lies beyond the border."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..tile import Array


def _folded(combine: Any, plane: Array, radius: int) -> Array:
    for _ in range(radius):
        tall = plane.copy()
        combine(tall[1:], plane[:-1], out=tall[1:])
        combine(tall[:-1], plane[1:], out=tall[:-1])
        plane = tall.copy()
        combine(plane[:, 1:], tall[:, :-1], out=plane[:, 1:])
        combine(plane[:, :-1], tall[:, 1:], out=plane[:, :-1])
    return plane


def dilated(mask: Array, radius: int = 1) -> Array:
    return _folded(np.logical_or, mask, radius)


def eroded(mask: Array, radius: int = 1) -> Array:
    return _folded(np.logical_and, mask, radius)


def lowest_nearby(plane: Array, radius: int) -> Array:
    return _folded(np.minimum, plane, radius)


def count_nearby(mask: Array, radius: int) -> Array:
    side = 2 * radius + 1
    sums = np.pad(mask, (radius + 1, radius)).cumsum(0, np.int32).cumsum(1, np.int32)
    return sums[side:, side:] - sums[:-side, side:] - sums[side:, :-side] + sums[:-side, :-side]


def in_long_patches(mask: Array, reach: int) -> Array:
    """The pixels from which `mask` leads over 1.5 × `reach` rows or columns, in `reach` steps."""
    places = np.indices(mask.shape, np.int16)
    beyond = np.where(mask, 0, np.iinfo(np.int16).max).astype(np.int16)
    spans = []
    for plane in places:
        ends = []
        for lowest in (plane, -plane):
            for _ in range(reach):
                lowest = lowest_nearby(np.where(mask, lowest, beyond), 1)
            ends.append(lowest)
        spans.append(-(ends[0].astype(np.int32) + ends[1]))
    return mask & (np.maximum(*spans) >= 1.5 * reach)
