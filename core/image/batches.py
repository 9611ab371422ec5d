"""Draws the batches that a network is trained on, with mixed pixels and objects made up."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..runtime.perceptron import Batch, cross_entropy
from ..tile import Array
from .features import CONTEXT_SIGMAS, FeatureExtractor
from .samples import TrainingPixels

_STEPS_AT_ONCE = 50
"""Batches are drawn for so many steps together, which is several times faster."""
_UNMIXING_MIXUP = 0.9
"""The share of mixed pixels that the unmixing networks see."""
_UNMIXING_JITTER = 0.1
"""More would blunt them."""
_OBJECT_RADII = 0.75, 3
"""In pixels: the smallest and the largest of the objects that are set into other surroundings."""
_OBJECT_ROUGHNESS = 1.5
"""In standard deviations: how much rougher an object can make its surroundings."""


class Batches:
    """Draws `pixels` in proportion to their `weights`."""

    def __init__(
        self,
        extractor: FeatureExtractor,
        pixels: TrainingPixels,
        weights: Array,
        settings: Any,
        rng: np.random.Generator,
    ) -> None:
        self._extractor = extractor
        self._pixels = pixels
        self._targets = pixels.cover / pixels.cover.sum(axis=1, keepdims=True)
        self._cumulative = np.cumsum(weights / weights.sum())
        self._settings = settings
        self._rng = rng

    def for_unmixing(self) -> Iterator[Batch]:
        """Mixtures of the spectra themselves, because light mixes linearly."""
        while True:
            first, second, share, _ = self._pairs(_UNMIXING_MIXUP)
            mixed = _blend(self._pixels.spectra, first, second, share)
            inputs = self._extractor.project(mixed.T).T
            yield from self._cut(inputs, first, second, share, _UNMIXING_JITTER)

    def for_classifying(self, width: int) -> Iterator[Batch]:
        """Of the first `width` features."""
        settings = self._settings
        features = np.ascontiguousarray(self._pixels.features[:, :width])
        brightening = settings.brightness_jitter * self._extractor.brightening()[:width]
        while True:
            first, second, share, chance = self._pairs(settings.mixup)
            inputs = _blend(features, first, second, share)
            if width > self._extractor.spectral_count:
                swapped = np.flatnonzero(chance < settings.context_swap)
                inputs[swapped] = self._as_objects(inputs[swapped], features, second[swapped])
            inputs += self._rng.standard_normal((len(inputs), 1), np.float32) * brightening
            yield from self._cut(inputs, first, second, share, settings.jitter)

    def _pairs(self, mixup: float) -> tuple[Array, Array, Array, Array]:
        """Two pixels, the first one's share, and the number that decided whether they mix."""
        count = _STEPS_AT_ONCE * self._settings.batch_size
        drawn = np.searchsorted(self._cumulative, self._rng.random((2, count)))
        first, second = drawn.clip(max=len(self._cumulative) - 1)
        chance, share = self._rng.random((2, count), np.float32)
        share[chance >= mixup] = 1
        return first, second, share[:, None], chance

    def _as_objects(self, inputs: Array, features: Array, hosts: Array) -> Array:
        """The features of these pixels if each were a small disc in its host's surroundings."""
        rng = self._rng
        spectral = self._extractor.spectral_count
        averaged = self._extractor.averaged_count
        result = features[hosts]
        contrast = inputs[:, :averaged] - result[:, :averaged]
        result[:, :spectral] = inputs[:, :spectral]
        radii = rng.uniform(*_OBJECT_RADII, (len(hosts), 1)).astype(np.float32)
        for start, sigma in zip(range(spectral, inputs.shape[1], averaged), CONTEXT_SIGMAS):
            result[:, start : start + averaged] += contrast * -np.expm1(
                -(radii**2) / (2 * sigma**2)
            )
        # Roughness then says nothing of the class, or every edge would pass for a rough class.
        texture = slice(self._extractor.count - self._extractor.texture_count, None)
        result[:, texture] = features[rng.integers(len(features), size=len(hosts)), texture]
        result[:, texture] += _OBJECT_ROUGHNESS * rng.random((len(hosts), 1), np.float32)
        return result

    def _cut(
        self, inputs: Array, first: Array, second: Array, share: Array, jitter: float
    ) -> Iterator[Batch]:
        noisy = inputs + jitter * self._rng.standard_normal(inputs.shape, np.float32)
        targets = _blend(self._targets, first, second, share)
        for rows, wanted in zip(*(np.split(v, _STEPS_AT_ONCE) for v in (noisy, targets))):
            yield rows, cross_entropy(wanted)


def _blend(values: Array, first: Array, second: Array, share: Array) -> Array:
    return share * values[first] + (1 - share) * values[second]
