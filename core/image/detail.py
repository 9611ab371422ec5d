"""Puts back the small objects that context and smoothing erase, where the spectrum shows them."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..prepare.cleaning import without_slivers
from ..runtime.products import matmul
from ..sharpen.sampler import SubpixelSampler
from ..spatial.blur import blur_radius, gaussian_blur, gaussian_mean
from ..tile import Array, trim
from .winners import interpolated_winners


class Detail(IntEnum):
    """How readily a map keeps objects of a few pixels.

    BALANCED keeps those that stand out plainly. KEEP keeps faint ones too, with more speckle, and
    is the fastest. GENERALISE leaves them to the context, for a smooth map.
    """

    BALANCED = 0
    KEEP = 1
    GENERALISE = 2


THRESHOLDS = {Detail.BALANCED: 0.8, Detail.KEEP: 0.35}
"""The salience that an object needs. A pure pixel among pure pixels of another class has over 2."""
_SHARPENING = np.float32(0.7)
"""Unsharp masking undoes the sensor's blur, which lowers a small object's fraction."""
_SURROUNDINGS_SIGMA = 3
"""In pixels. What is as wide as this is no small object, and is left to the context."""
_SPECTRAL_WEIGHT = np.float32(0.3)
"""Of a step in the spectrum of one standard deviation of the image, against a step in fraction."""
_CONFUSION_WEIGHT = np.float32(3)
"""Of the probability that the spectrum gives to the new class on the old one's training."""
_FRACTION_RAMP = 0.4
"""Fractions pass from the context's to the spectrum's over this range of salience."""

DETAIL_HALO = blur_radius(_SURROUNDINGS_SIGMA) + 1


class Separability(NamedTuple):
    """How well the spectrum alone tells the classes apart."""

    centres: Array
    """(classes, components): each class's mean."""
    confusion: Array
    """(class, other class): the mean probability of the other class, in cross-validation."""

    @property
    def inverse_distances(self) -> Array:
        distances = np.linalg.norm(self.centres[:, None] - self.centres, axis=-1)
        return (1 / np.maximum(distances, 1e-3)).astype(np.float32)


class SmallObjects:
    """The salience of one class against another: how much it stands out from its surroundings.

    It adds the lead in the unmixed fractions, less that lead in the surroundings, and the step of
    the spectrum towards that class. The two classes' confusion in cross-validation is subtracted.

    `unmixed` are fractions from the spectrum alone, with NaN for nodata, and `departures` the
    components less their mean in the surroundings. Both have at least `DETAIL_HALO`. `mapped` is
    each class's cover in an earlier map, which knows its own objects' outlines better.
    """

    def __init__(
        self, unmixed: Array, departures: Array, separability: Separability, mapped: Array | None
    ) -> None:
        self._unmixed = unmixed
        self._missing = np.isnan(unmixed[0])
        valid = ~self._missing
        shares = np.where(valid, unmixed, np.float32(0))
        self._sharpened = shares + _SHARPENING * (shares - gaussian_mean(shares, valid, 1))
        self._excess = self._sharpened - gaussian_mean(shares, valid, _SURROUNDINGS_SIGMA)
        self._sharpened[:, self._missing] = np.nan
        steps = matmul(departures.reshape(len(departures), -1).T, separability.centres.T.copy())
        self._steps = np.ascontiguousarray(steps.T).reshape(unmixed.shape)
        self._step_weights = _SPECTRAL_WEIGHT * separability.inverse_distances
        self._confusion = _CONFUSION_WEIGHT * separability.confusion
        self._is_known = None if mapped is None else gaussian_blur(mapped, 1, 1) > 0

    def _salience(self, excess: Array, step: Array, new: Array, old: Array) -> Array:
        return excess + self._step_weights[old, new] * step - self._confusion[old, new]

    def restore(
        self, labels: Array, confidence: Array | None, zoom: int, halo: int, threshold: float
    ) -> None:
        """Change the fine `labels` of the tile without its `halo`, in place."""
        spectral = interpolated_winners(self._sharpened, zoom, halo)
        rows, cols = np.nonzero(spectral != labels)
        new = spectral[rows, cols]
        old = labels[rows, cols]
        at = SubpixelSampler(rows, cols, zoom, halo, self._missing)
        excess = at(self._excess, new) - at(self._excess, old)
        step = at(self._steps, new) - at(self._steps, old)
        plain = self._salience(excess, step, new, old) > threshold
        if self._is_known is not None:
            plain &= ~self._is_known[new, rows // zoom + halo, cols // zoom + halo]
        labels[rows[plain], cols[plain]] = new[plain]
        if confidence is not None:
            confidence[rows[plain], cols[plain]] = at(self._unmixed, new)[plain]

    def in_fractions(self, fractions: Array, halo: int, threshold: float) -> Array:
        """`fractions` of the tile without its `halo`, with the unmixed ones on small objects."""
        new, old = (
            np.nan_to_num(v).argmax(axis=0) for v in (trim(self._sharpened, halo), fractions)
        )

        def lead(planes: Array) -> Array:
            pair = np.take_along_axis(trim(planes, halo), np.array([new, old]), axis=0)
            return pair[0] - pair[1]

        salience = self._salience(lead(self._excess), lead(self._steps), new, old)
        weight = ((salience - threshold) / _FRACTION_RAMP + 0.5).clip(0, 1) * (new != old)
        if self._is_known is not None:
            weight *= ~np.take_along_axis(trim(self._is_known, halo), new[None], axis=0)[0]
        return without_slivers(fractions + weight * (trim(self._unmixed, halo) - fractions))
