"""95% intervals for a share that hold even where a sample has found none."""

from __future__ import annotations

import functools
import math

import numpy as np

from ..tile import Array

_STEPS = 4001
_WIDTH = 10
"""In standard deviations on either side of the mode."""


@functools.lru_cache(4096)
def jeffreys(found: int, count: int) -> tuple[float, float]:
    """The 2.5% and 97.5% points of Beta(found + ½, count − found + ½); 0 or 1 at the ends."""
    if not count:
        return 0, 1
    # With a share of sin²(angle) the density has no poles, so it can be summed without scipy.
    mode, reach = math.asin(math.sqrt(found / count)), _WIDTH / (2 * math.sqrt(count))
    edges = np.linspace(max(mode - reach, 0), min(mode + reach, math.pi / 2), _STEPS)
    angles = (edges[1:] + edges[:-1]) / 2
    logs = 2 * found * np.log(np.sin(angles)) + 2 * (count - found) * np.log(np.cos(angles))
    mass = np.r_[0, np.exp(logs - logs.max()).cumsum()]
    lower, upper = np.sin(np.interp((0.025, 0.975), mass / mass[-1], edges)) ** 2
    return float(lower) * (found > 0), float(upper) if found < count else 1


def stratified_interval(found: Array, counts: Array, sizes: Array, shares: Array) -> Array:
    """(lower and upper, classes) for Σ size × share, from (strata, classes) arrays.

    The strata's limits are combined by the method of variance estimates recovery.
    """
    limits = np.array(
        [[jeffreys(int(n), int(count)) for n in row] for row, count in zip(found, counts)]
    )
    gaps = sizes[:, None, None] * (limits - shares[:, :, None])
    below, above = np.sqrt((gaps**2).sum(axis=0)).T
    estimate = (sizes[:, None] * shares).sum(axis=0)
    return np.array([estimate - below, estimate + above]).clip(0, sizes.sum())
