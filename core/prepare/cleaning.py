"""Turns the values that users bring into fractions that sum to 1."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..runtime.engine import twin_of
from ..tile import Array

_STEPS = np.float32(1 << 18)
"""Fractions are rounded to this grid, so that every scale of one raster gives the same numbers."""
_TOLERANCE = np.float32(0.001)
_ENOUGH = np.float32(0.9)
_SMALLEST_ESTIMATE = 0.01
"""Smaller estimated fractions become 0, so that a pixel is mixed only among classes that matter."""


class Repairs(NamedTuple):
    """Numbers of pixels."""

    clipped: int
    renormalised: int
    partly_missing: int
    """Some bands had no data, and the others made up the whole."""
    unusable: int
    """Some bands had data, but too little to tell the shares."""


def clean(values: Array, margin: int = 0) -> tuple[Array, Repairs]:
    """Clip to 0–1 and scale to a sum of 1. Repairs are counted `margin` from the border."""
    fractions, marks = _clean(np.ascontiguousarray(values, np.float32))
    marks = marks[margin : marks.shape[0] - margin, margin : marks.shape[1] - margin]
    return fractions, Repairs(*(int(np.count_nonzero(marks & bit)) for bit in (1, 2, 4, 8)))


def without_slivers(estimates: Array) -> Array:
    """Fractions from (classes, ...) probabilities."""
    kept = estimates * (estimates >= np.minimum(estimates.max(axis=0), _SMALLEST_ESTIMATE))
    kept /= kept.sum(axis=0)
    return kept


def _clean_loops(values: Array) -> tuple[Array, Array]:
    bands, height, width = values.shape
    fractions, marks = np.empty_like(values), np.empty((height, width), np.uint8)
    sums, missing, clipped = (
        np.empty(width, np.float32),
        np.empty(width, np.int32),
        np.empty(width, np.int32),
    )
    zero, one = np.float32(0), np.float32(1)
    for row in range(height):
        sums[:], missing[:], clipped[:] = 0, 0, 0
        for band in range(bands):
            for col in range(width):
                value = values[band, row, col]
                missing[col] += np.isnan(value)
                clipped[col] |= (value < zero) | (value > one)
                value = value if value > zero else zero
                value = value if value < one else one
                fractions[band, row, col] = value
                sums[col] += value
        for col in range(width):
            usable = sums[col] > (_ENOUGH if missing[col] else zero)
            if usable:
                marks[row, col] = (
                    clipped[col] + 2 * (abs(sums[col] - one) > _TOLERANCE) + 4 * (missing[col] > 0)
                )
            else:
                marks[row, col], sums[col] = 8 * (missing[col] < bands), np.nan
        for band in range(bands):
            for col in range(width):
                fractions[band, row, col] = (
                    np.rint(fractions[band, row, col] / sums[col] * _STEPS) / _STEPS
                )
    return fractions, marks


@twin_of(_clean_loops)
def _clean(values: Array) -> tuple[Array, Array]:
    absent = np.isnan(values)
    missing, clipped = absent.any(axis=0), ((values < 0) | (values > 1)).any(axis=0)
    fractions = values.clip(0, 1) if clipped.any() else values.copy()
    fractions[absent] = 0
    sums = fractions.sum(axis=0)
    usable = sums > _ENOUGH * missing
    repairs = clipped + 2 * (np.abs(sums - 1) > _TOLERANCE) + 4 * missing
    fractions /= np.where(usable, sums, np.float32(np.nan))
    fractions *= _STEPS
    np.rint(fractions, out=fractions)
    fractions /= _STEPS
    return fractions, np.where(usable, repairs, 8 * ~absent.all(axis=0)).astype(np.uint8)
