"""Estimates the shift between two fraction images by phase correlation."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..runtime.cancel import check_cancelled
from ..runtime.errors import InputError
from ..tile import Array

_BAND_LIMIT = 0.12
"""In cycles per pixel. Higher frequencies of a coarse image are aliased and mislead the phase."""


def estimate_shift(pairs: Iterable[tuple[Array, Array]]) -> tuple[float, float, float]:
    """How far the second image's pixels lie below and to the right of the first's, in pixels.

    `pairs` are patches (classes, rows, columns) of both. The third result is the height of
    the correlation peak: 1 for a perfect match, near 0 for none.
    """
    pairs = [pair for pair in pairs if min(pair[0].shape[1:]) >= 8]
    if not pairs:
        raise InputError(
            "The images overlap by less than 8×8 pixels, too little to estimate a shift. Take the "
            "shifts from their georeferencing or from a table."
        )
    shape = tuple(max(int(first.shape[axis]) for first, _ in pairs) for axis in (1, 2))
    down, across = (np.fft.fftfreq(length, np.array(1.0)) for length in shape)
    limit = max(_BAND_LIMIT, 2 / min(shape))
    weights = np.exp(-np.minimum((down[:, None] ** 2 + across**2) / limit**2, 50))
    weights[0, 0] = 0
    shift = np.zeros(2)
    # The second pass starts from whole-pixel alignment, so that both show the same ground.
    for _ in range(2):
        whole = np.rint(shift).astype(int)
        cross = sum(_cross_spectrum(first, second, whole, shape) for first, second in pairs)
        phases = cross / (np.abs(cross) + 1e-30) * weights / weights.sum()
        peak = np.array(np.unravel_index(np.fft.ifft2(phases).real.argmax(), shape))
        shift = np.where(peak > np.array(shape) // 2, peak - shape, peak).astype(float)
        for reach in (1, 0.1, 0.01):
            steps = shift[:, None] + np.linspace(-reach, reach, 21)
            angles = (2 * np.pi * np.outer(s, f) for s, f in zip(steps, (down, across)))
            # Not a complex `exp`, which wine lacks.
            waves = [np.cos(angle) + 1j * np.sin(angle) for angle in angles]
            heights = (waves[0] @ phases @ waves[1].T).real
            shift = steps[(0, 1), np.unravel_index(heights.argmax(), heights.shape)]
        shift += whole
    return float(shift[0]), float(shift[1]), float(heights.max())


def _cross_spectrum(first: Array, second: Array, whole: Array, shape: tuple[int, ...]) -> Array:
    height, width = np.maximum(first.shape[1:] - np.abs(whole), 0)
    (top, left), (other_top, other_left) = np.maximum(whole, 0), np.maximum(-whole, 0)
    first = first[:, top : top + height, left : left + width]
    second = second[:, other_top : other_top + height, other_left : other_left + width]
    valid = ~np.isnan(first[0] + second[0])
    cross = np.zeros(shape, complex)
    if not valid.any():
        return cross
    # Holes fade in, or their shared edges would vote for no shift.
    taper = valid.astype(float)
    for _ in range(4):
        padded = np.pad(taper, 1, mode="edge")
        taper = (
            valid
            * (padded[2:, 1:-1] + padded[:-2, 1:-1] + padded[1:-1, 2:] + padded[1:-1, :-2])
            / 4
        )
    taper = taper**2 * np.outer(np.hanning(height + 2)[1:-1], np.hanning(width + 2)[1:-1])
    for bands in zip(first, second):
        check_cancelled()
        a, b = (np.fft.fft2(np.where(valid, x - x[valid].mean(), 0) * taper, shape) for x in bands)
        cross += a * b.conj()
    return cross
