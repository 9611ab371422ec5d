"""The surface whose zero contour is a class's outline, and how its closed contours nest."""

from __future__ import annotations

import numpy as np

from ..tile import Array, trim
from .blur import blur_radius, gaussian_blur

_LOST = 0.15
"""A pixel whose class trails by this much after smoothing belongs to a feature too thin for it."""
_LEAST_LEAD = 0.002


def smoothing_halo(sigma: float) -> int:
    return blur_radius(sigma) + 1


def _leads(shares: Array) -> Array:
    """A tie goes to the earlier class."""
    winner = shares.argmax(axis=0) == np.arange(len(shares))[:, None, None]
    best, second = shares.max(axis=0), np.where(winner, 0, shares).max(axis=0)
    return np.where(
        winner, np.maximum(shares - second, _LEAST_LEAD), np.minimum(shares - best, -_LEAST_LEAD)
    )


def smoothed_leads(shares: Array, sigma: float) -> Array:
    """Each class's smoothed share less the best other's, within `smoothing_halo`.

    Features too thin to survive the smoothing are left as they are. Nodata is 0 in every class of
    `shares`, and NaN in the result.
    """
    present, halo = np.flatnonzero(shares.any(axis=(1, 2))), smoothing_halo(sigma)
    result = np.full(trim(shares, halo).shape, -1, np.float32)
    if len(present):
        smooth = trim(gaussian_blur(shares[present], sigma), halo - 1)
        plain = trim(shares[present], halo - 1)
        smooth /= np.maximum(smooth.sum(axis=0), 1e-9)
        own = np.take_along_axis(smooth, plain.argmax(axis=0)[None], axis=0)[0]
        lost = (smooth.max(axis=0) - own > _LOST) & plain.any(axis=0)
        height, width = result.shape[1:]
        near = np.any([lost[r : r + height, c : c + width] for r, c in np.ndindex(3, 3)], axis=0)
        result[present] = _leads(np.where(near, trim(plain, 1), trim(smooth, 1)))
    result[:, ~trim(shares, halo).any(axis=0)] = np.nan
    return result


def shell_of_each(rings: Array, rows: Array, places: Array) -> Array:
    """For each closed contour, the outer contour of its patch; that is itself unless it is a hole.

    The arguments list where each contour crosses a row of pixel centres.
    """
    from_left = np.argsort(places, kind="stable")
    rings, rows = rings[from_left], rows[from_left]
    leftmost = np.unique(rings, return_index=True)[1]
    along_rows = np.argsort(rows, kind="stable")
    rank = np.empty(len(rings), np.intp)
    rank[along_rows] = np.arange(len(rings))
    # Along a row, crossings enter and leave the class in turn. A contour whose leftmost crossing
    # leaves it is a hole, and the crossing before belongs to the same patch.
    is_hole = rank[leftmost] % 2 == 1
    shells = np.where(is_hole, rings[along_rows[rank[leftmost] - 1]], np.arange(len(leftmost)))
    while (shells[shells] != shells).any():
        shells = shells[shells]
    return shells
