"""The one Gaussian blur. It needs no scipy, and a pixel's result never depends on its tile."""

from __future__ import annotations

import functools
import math

import numpy as np

from ..runtime.cancel import check_cancelled
from ..tile import Array

_BATCH_VALUES = 1 << 16
"""So many values are blurred at a time, to stay in the processor's cache."""


def blur_radius(sigma: float) -> int:
    """How many pixels away a blur still looks, unless it is told otherwise."""
    return math.ceil(3 * sigma)


def gaussian_blur(planes: Array, sigma: float, radius: int | None = None) -> Array:
    """(planes, rows, columns) as float32. Whatever lies beyond the border counts as 0."""
    check_cancelled()
    radius = blur_radius(sigma) if radius is None else radius
    weights = np.exp(-0.5 * (np.arange(radius + 1) / max(sigma, 1e-6)) ** 2)
    weights /= 2 * weights.sum() - weights[0]
    return _convolve(np.ascontiguousarray(planes, np.float32), weights.astype(np.float32))


def gaussian_mean(planes: Array, valid: Array, sigma: float, radius: int | None = None) -> Array:
    """The same over the `valid` pixels alone. `planes` must hold 0 at the others."""
    sums = gaussian_blur(planes, sigma, radius)
    if valid.all():
        sums /= _blurred_ones(valid.shape, sigma, radius)
    else:
        sums /= np.maximum(gaussian_blur(valid[None], sigma, radius), 1e-6)
    return sums


@functools.lru_cache(16)
def _blurred_ones(shape: tuple[int, ...], sigma: float, radius: int | None) -> Array:
    return gaussian_blur(np.ones((1, *shape), np.float32), sigma, radius)


def _convolve(planes: Array, weights: Array) -> Array:
    """`weights` run from the centre outwards."""
    count, height, width = planes.shape
    radius = len(weights) - 1
    result = np.empty_like(planes)
    batch = max(1, _BATCH_VALUES // max(height * width, 1))
    for start in range(0, count, batch):
        part = planes[start : start + batch]
        # With zeros after each row and plane, both passes are shifts of one flat array.
        padded = np.zeros((len(part), height + radius, width + radius), np.float32)
        padded[:, :height, :width] = part
        down = _convolve_flat(padded.ravel(), weights, width + radius)
        both = _convolve_flat(down, weights, 1)
        result[start : start + batch] = both.reshape(padded.shape)[:, :height, :width]
    return result


def _convolve_flat(values: Array, weights: Array, stride: int) -> Array:
    margin = (len(weights) - 1) * stride
    padded = np.zeros(len(values) + 2 * margin, np.float32)
    padded[margin : margin + len(values)] = values
    result = weights[0] * values
    pair = np.empty_like(values)
    for step in range(1, len(weights)):
        before = padded[margin - step * stride :][: len(values)]
        after = padded[margin + step * stride :][: len(values)]
        np.add(before, after, out=pair)
        pair *= weights[step]
        result += pair
    return result
