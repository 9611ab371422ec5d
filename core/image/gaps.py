"""Fills a pixel's missing bands or dates from those that it has."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..masked import MaskedImage
from ..runtime.cancel import check_cancelled
from ..runtime.products import matmul, product
from ..tile import Array

MOST_FACTORS = 16
LEAST_PIXELS = 3
"""Nothing can be learned of a band with fewer values in the sample."""
_LEAST_SHARE = 0.3
"""A pixel needs this share of the bands, such as one date of three…"""
_AMPLE_BANDS = 8
"""…or, in a long series, this many."""
_MOST_PIXELS = 1 << 12
_LEAST_NOISE = 0.01
"""Of a band's variance. It keeps the estimate steady where the remaining bands nearly agree."""
_OUTLIERS = 0.1
"""In percent, at each end of a band. They neither shape the model nor are filled in."""
_ROUNDS = 12
_PIECE = 1 << 13


def has_enough(valid: Array) -> Array:
    """From the mask of (bands, …), the pixels that can be mapped."""
    return valid.sum(axis=0, dtype=np.uint16) >= min(_LEAST_SHARE * len(valid), _AMPLE_BANDS)


class GapFiller(NamedTuple):
    """Probabilistic principal components (Tipping and Bishop 1999) of the standardised bands.

    A pixel is `loadings` × factors + noise, with standard normal factors and the noise scaled to a
    variance of 1. A missing value becomes its expectation, given the pixel's other values.
    """

    mean: Array
    """(bands, 1), like `spread`, `low` and `high`."""
    spread: Array
    """The noise's standard deviation; 0 for a band that was constant or had no data."""
    low: Array
    high: Array
    loadings: Array
    """(bands, factors)"""

    @classmethod
    def fitted_to(cls, patches: Sequence[MaskedImage]) -> GapFiller:
        """No pixel need be complete."""
        values, valid = _sampled(patches)
        limits = [
            np.percentile(band[has], (_OUTLIERS, 100 - _OUTLIERS)) if has.any() else (0, 0)
            for band, has in zip(values, valid)
        ]
        low, high = np.transpose(limits)[:, :, None]
        counts = np.maximum(valid.sum(axis=1, keepdims=True), 1)
        values = values.clip(low, high) * valid
        mean = values.sum(axis=1, keepdims=True) / counts
        spread = np.sqrt((((values - mean) * valid) ** 2).sum(axis=1, keepdims=True) / counts)
        spread *= (counts >= LEAST_PIXELS) & (high > low)
        valid = valid & (spread > 0)
        standard = (values - mean) * valid / np.where(spread > 0, spread, 1)
        pairs = product(valid.astype(np.float64), valid.T.astype(np.float64))
        covariance = product(standard, standard.T) / np.maximum(pairs, 1)
        centre = np.zeros_like(mean)
        for _ in range(0 if valid[spread[:, 0] > 0].all() else _ROUNDS):
            check_cancelled()
            centre, covariance = _improved(standard, valid, centre, covariance)
        loadings, noise = _factorised(covariance)
        parts = mean + centre * spread, spread * noise**0.5, low, high, loadings / noise**0.5
        return cls(*(part.astype(np.float32) for part in parts))

    def filled(self, image: MaskedImage) -> MaskedImage:
        """Pixels with enough bands become complete, and the others have no valid value."""
        is_known = self.spread[:, 0] > 0
        usable = has_enough(image.valid[is_known] if is_known.any() else image.valid)
        gappy = usable & ~image.complete
        values = image.values.copy() if gappy.any() else image.values
        rows, cols = np.nonzero(gappy)
        for start in range(0, len(rows), _PIECE):
            check_cancelled()
            at = np.s_[:, rows[start : start + _PIECE], cols[start : start + _PIECE]]
            valid = image.valid[at]
            expected = self._expected(values[at], valid & is_known[:, None])
            values[at] = np.where(valid, values[at], expected)
        return MaskedImage(values, np.broadcast_to(usable, values.shape))

    def _expected(self, values: Array, valid: Array) -> Array:
        standard = (values - self.mean) * valid / np.where(self.spread > 0, self.spread, 1)
        fitted = _posterior(standard, valid, self.loadings.astype(np.float64)).expected
        return (self.mean + self.spread * fitted).clip(self.low, self.high)


def _sampled(patches: Sequence[MaskedImage]) -> tuple[Array, Array]:
    """(bands, pixels): evenly spread pixels, and some of each band that is seldom there."""
    values, valid = (
        np.concatenate([patch[part][:, patch.valid.any(axis=0)] for patch in patches], axis=1)
        for part in (0, 1)
    )
    chosen = np.arange(values.shape[1]) % (values.shape[1] // _MOST_PIXELS + 1) == 0
    for has in valid:
        if np.count_nonzero(has & chosen) < MOST_FACTORS**2:
            chosen[np.flatnonzero(has)[:: np.count_nonzero(has) // MOST_FACTORS**2 + 1]] = True
    return values[:, chosen].astype(np.float64), valid[:, chosen]


def _factorised(covariance: Array) -> tuple[Array, float]:
    """The loadings, and the variance of the noise."""
    variances, axes = np.linalg.eigh(covariance)
    count = min(len(covariance), MOST_FACTORS)
    rest = variances[:-count]
    noise = max(float(rest.mean()) if len(rest) else 0, _LEAST_NOISE)
    return axes[:, -count:] * np.sqrt(np.maximum(variances[-count:] - noise, 0)), noise


class _Posterior(NamedTuple):
    expected: Array
    """(bands, pixels)"""
    patterns: Array
    """(patterns, bands): each set of valid bands that occurs."""
    counts: Array
    covariances: Array
    """Of the factors, for each pattern."""


def _posterior(centred: Array, valid: Array, loadings: Array) -> _Posterior:
    """For noise with a variance of 1. `centred` is 0 where it is not `valid`."""
    count = loadings.shape[1]
    packed = np.ascontiguousarray(np.packbits(valid, axis=0).T)
    keys = packed.view(f"V{packed.shape[1]}")[:, 0]
    _, first, pattern_of, counts = np.unique(keys, True, True, True)
    patterns = valid[:, first].T
    outer = (loadings[:, :, None] * loadings[:, None]).reshape(len(loadings), -1)
    covariances = np.linalg.inv(matmul(patterns, outer).reshape(-1, count, count) + np.eye(count))
    projected = matmul(centred.T, np.ascontiguousarray(loadings))
    factors = np.einsum("nij,nj->ni", covariances[pattern_of], projected)
    expected = matmul(factors, np.ascontiguousarray(loadings.T)).T
    return _Posterior(expected, patterns, counts, covariances)


def _improved(
    standard: Array, valid: Array, centre: Array, covariance: Array
) -> tuple[Array, Array]:
    """A round of expectation–maximisation. Each band's clear pixels are other land."""
    loadings, noise = _factorised(covariance)
    found = _posterior((standard - centre) * valid / noise**0.5, valid, loadings / noise**0.5)
    filled = np.where(valid, standard, centre + found.expected * noise**0.5)
    centre = filled.mean(axis=1, keepdims=True)
    filled -= centre
    total = product(filled, filled.T) + np.diag(noise * (~valid).sum(axis=1))
    # Filled values vary less than true ones, by their own uncertainty.
    roots = np.linalg.cholesky(found.covariances) * np.sqrt(found.counts)[:, None, None]
    for factor in roots.transpose(2, 1, 0):
        doubt = product(loadings, factor) * ~found.patterns.T
        total += product(doubt, doubt.T)
    return centre, total / filled.shape[1]
