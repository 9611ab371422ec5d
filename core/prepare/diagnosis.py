"""Judges from a sample of pixels what a raster given as fractions or as a map really holds.

Samples are (bands, pixels) without nodata.
"""

from __future__ import annotations

import numpy as np

from ..tile import Array

SCALES = (1.0, 100.0, 255.0, 1000.0, 10000.0)
"""The values that commonly stand for a whole pixel."""


def typical_sum(sample: Array) -> float:
    sums = sample.sum(axis=0)
    return float(np.median(sums[sums > 0])) if (sums > 0).any() else 0.0


def scale_from_sums(sample: Array) -> float | None:
    """The scale that the bands typically add up to, if any."""
    typical = typical_sum(sample)
    return next((scale for scale in SCALES if 0.85 * scale <= typical <= 1.5 * scale), None)


def scale_from_largest(largest: float) -> float | None:
    """The smallest scale that holds the values, give or take overshoot."""
    return next(
        (scale for scale in SCALES if largest <= scale * (1.5 if scale == 1 else 1.1)), None
    )


def surplus_band(sample: Array) -> int | None:
    """The one band without which the others sum to a whole pixel, such as an error band."""
    sums = sample.sum(axis=0)
    for tolerance in (0.001, 0.02) if len(sample) > 2 and len(sums) >= 9 else ():
        for scale in SCALES:
            if np.mean(np.abs(sums - scale) <= tolerance * scale) < 0.5:
                wholes = np.mean(np.abs(sums - sample - scale) <= tolerance * scale, axis=1)
                if wholes.max() > 0.9:
                    return int(wholes.argmax())
    return None


def looks_like_image(sample: Array, scale: float) -> bool:
    """An image's bands brighten together and are seldom 0, where fractions trade off."""
    # Pixels that are 0 in every band are a border that nobody declared as nodata.
    sample = sample[:, sample.any(axis=0)]
    sums = sample.sum(axis=0)
    if not sample.size or np.mean(sample <= 0) >= 0.2:
        return False
    if np.median(sums) > 1.7 * scale:
        return True
    together = sums.var() > 1.3 * sample.var(axis=1).sum()
    steady = np.mean(np.abs(sums - scale) < 0.1 * scale) > 0.8
    return bool(len(sums) >= 25 and together and not steady)


def looks_like_codes(values: Array, scale: float, has_palette: bool) -> bool:
    """Whether one band holds class codes rather than the cover of one class."""
    distinct = np.unique(values)
    if (distinct != np.rint(distinct)).any():
        return False
    if scale == 1:
        return has_palette
    if has_palette:
        return scale != 100 or len(distinct) <= 50
    return bool(len(distinct) <= 50 and not (distinct[0] == 0 and distinct[-1] == scale))


def looks_like_flagged_percent(values: Array) -> bool:
    """Many values up to 100, then none until 200 or more, which products use for water or cloud."""
    distinct = np.unique(values)
    return bool((distinct <= 100).sum() > 10 and not ((distinct > 100) & (distinct < 200)).any())


def looks_continuous(codes: Array) -> bool:
    """Whether whole numbers, in the order of the raster's rows, vary like a measurement."""
    if len(np.unique(codes)) <= 64:
        return False
    steps = np.abs(np.diff(codes.astype(np.float64)))
    changes = steps[steps > 0]
    return bool(
        len(changes) > 0.6 * len(steps)
        and np.median(changes) < 0.6 * codes.std()
        and np.mean(changes == 1) < 0.8
    )
