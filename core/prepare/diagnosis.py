"""Judges from a sample of pixels what a raster given as fractions or as a map really holds.

Samples are (bands, pixels) without nodata.
"""

from __future__ import annotations

from itertools import combinations, product

import numpy as np

from ..tile import Array

SCALES = (1.0, 100.0, 255.0, 1000.0, 10000.0)
"""The values that commonly stand for a whole pixel."""
_FEWEST_PIXELS, _MOST_COMPARED, _MOST_BANDS_IN_PAIRS = 9, 4000, 16
_MOST_FLAGS = 6
_GAP = 0.1


def typical_sum(sample: Array) -> float:
    sums = sample.sum(axis=0)
    return float(np.median(sums[sums > 0])) if (sums > 0).any() else 0.0


def _typical_pixels(sample: Array) -> Array:
    """The mixed ones, if there are any: a flag stands alone in its pixel, or in every band."""
    mixed = ((sample > 0).sum(axis=0) > 1) & (sample != sample[0]).any(axis=0)
    return sample[:, mixed] if mixed.sum() >= _FEWEST_PIXELS else sample


def _share_near(sums: Array, whole: float, tolerance: float) -> float:
    return float(np.mean(np.abs(sums - whole) <= tolerance * whole))


def scale_from_sums(sample: Array, pixel_area: float = 0) -> float | None:
    """The scale that the bands add up to, if any. It may be the pixel's area."""
    sums = _typical_pixels(sample).sum(axis=0)
    for scale in filter(None, (*SCALES, pixel_area)) if len(sums) >= _FEWEST_PIXELS else ():
        if _share_near(sums, scale, 0.03) > (0.2 if scale in SCALES else 0.5):
            return scale
    typical = typical_sum(sample)
    return next((scale for scale in SCALES if 0.85 * scale <= typical <= 1.5 * scale), None)


def sums_to_whole(sample: Array) -> bool:
    sums = sample.sum(axis=0)
    return any(_share_near(sums, scale, 0.015) > 0.97 for scale in SCALES)


def common_floor(sample: Array) -> float:
    """The whole number that stands where fractions would have their many zeros, if not 0."""
    values, counts = np.unique(sample, return_counts=True)
    floor = float(values[counts.argmax()])
    is_lowest = np.median((sample < floor).mean(axis=1)) < 0.01
    is_common = len(sample) > 1 and counts.max() > 0.2 * sample.size and len(values) > 2
    return floor if floor >= 10 and floor.is_integer() and is_lowest and is_common else 0


def offset_from_sums(sample: Array) -> float:
    """What was added to every band, as to "percent + 100", if the sums prove it; else 0."""
    for added in filter(None, (common_floor(sample), 100, 1000)) if len(sample) > 1 else ():
        pixels = _typical_pixels(sample - added)
        sums = np.where((pixels >= 0).all(axis=0), pixels.sum(axis=0), 0)
        rounding = min(len(sample) / 2, 8)
        if any(np.mean(np.abs(sums - scale) <= rounding) > 0.5 for scale in SCALES[1:]):
            return added
    return 0


def scale_from_largest(wholes: Array, largest_other: float, sample: Array) -> float | None:
    """The smallest scale that holds the values, give or take overshoot and a few flags.

    `wholes` are all the distinct values that are stored as whole numbers.
    """
    for scale in SCALES:
        ceiling = scale * (1.5 if scale == 1 else 1.1)
        beyond, within = wholes[wholes > ceiling], np.unique(sample[sample <= ceiling])
        if largest_other > ceiling:
            continue
        if not len(beyond):
            return scale
        if scale == 1:
            varied = np.count_nonzero(within % 1) >= (1 if beyond[0] > 100 else 10)
        else:
            varied = len(within) > 10 or np.count_nonzero(np.diff(within) == 1) >= 3
        # Several values not far beyond are the tail of a larger scale.
        apart = beyond[0] >= 1.2 * scale and np.count_nonzero(beyond < 2 * scale) <= 1
        if varied and apart and len(beyond) <= _MOST_FLAGS:
            return scale
    return None


def valid_range(fractions: Array) -> tuple[float, float]:
    """0 to 1 and any overshoot that trails off from there. Whole numbers beyond it are flags."""

    def reach(excesses: Array) -> float:
        steps = np.diff(excesses, prepend=0)
        tail = excesses[: np.argmax(np.append(steps, 1) > _GAP)]
        if len(excesses) - len(tail) > 2 * _MOST_FLAGS:
            return np.inf
        # Several bands overshoot by rounding; one band does so only with a tail.
        return tail.max(initial=0) + _GAP if len(fractions) > 1 or len(tail) > 2 else 1e-3

    values = np.unique(fractions)
    return -reach(-values[values < -1e-3][::-1]), 1 + reach(values[values > 1.001] - 1)


def surplus_bands(sample: Array) -> list[int]:
    """The one or two bands without which the others sum to a whole pixel, such as an error band.

    Only the pixels where they are not 0 can tell.
    """
    sample = sample[:, (sample != sample[0]).any(axis=0)]
    sample = sample[:, :: sample.shape[1] // _MOST_COMPARED + 1]
    sums, indexes = sample.sum(axis=0), range(len(sample))
    pairs = combinations(indexes, 2) if 3 < len(sample) <= _MOST_BANDS_IN_PAIRS else ()
    for chosen in map(list, [*combinations(indexes, 1), *pairs] if len(sample) > 2 else ()):
        extra = sample[chosen]
        for scale, tolerance in product(SCALES, (0.001, 0.02)):
            at = (extra > 2 * tolerance * scale).all(axis=0)
            if at.sum() < _FEWEST_PIXELS:
                continue
            without = _share_near(sums[at] - extra[:, at].sum(axis=0), scale, tolerance)
            if without > 0.55 and _share_near(sums[at], scale, tolerance) < without / 2:
                is_flag = extra[:, at].min() >= 1.2 * scale and len(np.unique(extra[:, at])) < 3
                if not is_flag:
                    return chosen
    return []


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


def looks_like_index(values: Array) -> bool:
    """From −1 to 1 and often well below 0, as NDVI and NDWI are."""
    return bool(np.abs(values).max() <= 1 and np.mean((values < -0.1) & (values > -1)) > 0.1)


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
