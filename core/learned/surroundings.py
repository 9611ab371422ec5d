"""What the network is told about noisy fractions, beyond each node's own window."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..tile import Array

WIDEST_RADIUS = 7
"""How far the widest mean looks."""
WIDE_FEATURES = 5
SMALLEST_FRACTION = 0.02
SMALLEST_SUPPORT = 0.12
"""A class contends for a pixel if its fraction plus its 3×3 mean reaches this…"""
SHARE_OF_LEADER = 0.25
"""…or, where many classes are level, this share of the best such sum."""
_STEPS = 1 << 14


class Surroundings(NamedTuple):
    contenders: Array
    """The fractions of the classes that could win a subpixel; 0 for the others."""
    wide: list[Array]
    """`WIDE_FEATURES` planes, each of which broadcasts to the fractions."""


def describe_surroundings(fractions: Array) -> Surroundings:
    """They are complete `WIDEST_RADIUS` pixels from the border of `fractions`."""
    missing = np.isnan(fractions[0])
    shares = np.where(missing, np.float32(0), fractions)
    whole = (shares * _STEPS + 0.5).astype(np.int32)
    squares = whole * whole // _STEPS
    present = ~missing[None] * np.int32(_STEPS)
    cover = {
        r: np.maximum(_box_sums(present, r), 1).astype(np.float32) for r in (1, 3, WIDEST_RADIUS)
    }

    def mean(values: Array, radius: int) -> Array:
        return _box_sums(values, radius).astype(np.float32) / cover[radius]

    support = shares + mean(whole, 1)
    needed = np.minimum(SMALLEST_SUPPORT, SHARE_OF_LEADER * support.max(axis=0))
    contenders = fractions * ((support >= needed) & (shares >= SMALLEST_FRACTION))
    far, far_squares = mean(whole, WIDEST_RADIUS), mean(squares, WIDEST_RADIUS)
    wide = [
        4 * np.sqrt(mean(whole, 3)) - 2,
        4 * np.sqrt(far) - 2,
        # How sure the class is where it occurs: one that is never sure is seldom there.
        4 * far_squares / (far + 1e-3) - 2,
        4 * mean(squares.sum(axis=0, keepdims=True, dtype=np.int32), WIDEST_RADIUS) - 2,
        5 * (1 - contenders.sum(axis=0, keepdims=True)),
    ]
    return Surroundings(contenders, wide)


def _box_sums(values: Array, radius: int) -> Array:
    """Of whole numbers, so that no sum depends on where the tile begins."""
    side = 2 * radius + 1
    sums = np.pad(values, ((0, 0), (radius + 1, radius), (radius + 1, radius)))
    # A running sum may wrap round, but its differences stay right.
    np.cumsum(sums, axis=1, out=sums)
    sums = sums[:, side:] - sums[:, :-side]
    np.cumsum(sums, axis=2, out=sums)
    return sums[:, :, side:] - sums[:, :, :-side]
