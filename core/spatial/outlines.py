"""The classes that outlines are drawn around, from smoothed shares."""

from __future__ import annotations

import numpy as np

from ..tile import NODATA, Array, trim
from .blur import blur_radius, gaussian_blur
from .neighbours import dilated

_LOST = 0.15
"""A pixel whose class trails by this much after smoothing belongs to a feature too thin for it."""
_LEAST_LEAD = 0.002


def smoothing_halo(sigma: float) -> int:
    return blur_radius(sigma) + 1


def smoothed_winners(shares: Array, sigma: float) -> tuple[Array, Array]:
    """Each pixel's largest class after smoothing, and its lead, within `smoothing_halo`.

    Features too thin to survive the smoothing are left as they are. Nodata is 0 in every class of
    `shares`. A tie goes to the earlier class.
    """
    present, halo = np.flatnonzero(shares.any(axis=(1, 2))), smoothing_halo(sigma)
    has_data = trim(shares, halo).any(axis=0)
    if not len(present):
        return np.full(has_data.shape, NODATA, np.uint8), np.zeros(has_data.shape, np.float32)
    smooth = trim(gaussian_blur(shares[present], sigma), halo - 1)
    plain = trim(shares[present], halo - 1)
    smooth /= np.maximum(smooth.sum(axis=0), 1e-9)
    own = np.take_along_axis(smooth, plain.argmax(axis=0)[None], axis=0)[0]
    lost = (smooth.max(axis=0) - own > _LOST) & plain.any(axis=0)
    used = trim(np.where(dilated(lost), plain, smooth), 1)
    winners, best = used.argmax(axis=0), used.max(axis=0)
    np.put_along_axis(used, winners[None], 0, axis=0)
    labels = np.where(has_data, present[winners], NODATA).astype(np.uint8)
    return labels, np.maximum(best - used.max(axis=0), _LEAST_LEAD)
