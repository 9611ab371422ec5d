"""Describes each pixel of an image by its spectrum and by its surroundings."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..runtime.errors import InputError
from ..runtime.products import matmul, product
from ..spatial.blur import gaussian_mean
from ..tile import Array

REACH = 15
"""How many pixels of context a feature needs."""
MOST_COMPONENTS = 16
_BLURRED_COMPONENTS, _TEXTURED_COMPONENTS = 12, 3
_BLURS = (1, 2, 5)
_SOFTENING = 0.005
"""Whitening adds this share of the largest variance to each, so that noise is not blown up."""
_LIMIT = 8
_MOST_PIXELS = 1 << 15


class Features:
    """Fitted to `patches` of the image: (bands, rows, columns), with NaN in all bands for nodata.

    Brightness is compressed like a logarithm, which turns shading into an offset.
    """

    def __init__(self, patches: Sequence[Array]) -> None:
        pixels = np.concatenate([patch[:, ~np.isnan(patch[0])] for patch in patches], axis=1)
        pixels = pixels[:, :: pixels.shape[1] // _MOST_PIXELS + 1]
        self._floor = np.minimum(np.percentile(pixels, 0.1, axis=1), 0).astype(np.float32)[:, None]
        typical = np.median(np.abs(pixels - self._floor), axis=1, keepdims=True)
        self._knee = 0.3 * np.where(
            typical > 0, typical, np.abs(pixels).mean(axis=1)[:, None] + 1e-20
        )
        values = self._compressed(pixels).astype(np.float64)
        mean, spread = values.mean(axis=1, keepdims=True), values.std(axis=1, keepdims=True)
        if not spread.max() > 1e-6:
            raise InputError(
                "The image has the same value everywhere. Check the layer and its bands."
            )
        scale = (spread > 1e-6) / np.maximum(spread, 1e-6)
        standard = (values - mean) * scale
        variances, axes = np.linalg.eigh(product(standard, standard.T) / standard.shape[1])
        variances, axes = variances[::-1][:MOST_COMPONENTS], axes[:, ::-1][:, :MOST_COMPONENTS]
        # An axis's sign is arbitrary, and differs between builds of LAPACK.
        axes = axes * np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(axes.shape[1])])
        self._mean = mean.astype(np.float32)
        self._axes = (scale * axes / np.sqrt(variances + _SOFTENING * variances[0])).astype(
            np.float32
        )
        self.spectral_count = self._axes.shape[1]
        """The first so many features come from the pixel alone."""
        self.near_count = self.spectral_count + min(self.spectral_count, _BLURRED_COMPONENTS)
        """And so many from it and the pixels beside it."""
        textures = np.concatenate(
            [
                self._texture(self.components(p), ~np.isnan(p[0]))[:, ~np.isnan(p[0])]
                for p in patches
            ],
            axis=1,
        )
        self._texture_mean = textures.mean(axis=1)[:, None, None]
        self._texture_spread = textures.std(axis=1)[:, None, None] + 0.01

    def _compressed(self, pixels: Array) -> Array:
        return np.arcsinh((pixels - self._floor) / self._knee)

    def components(self, image: Array) -> Array:
        """The whitened principal components, (components, rows, columns); 0 on nodata."""
        centred = self._compressed(image.reshape(len(image), -1)) - self._mean
        values = np.nan_to_num(matmul(centred.T, self._axes).T).clip(-_LIMIT, _LIMIT)
        return np.ascontiguousarray(values).reshape(-1, *image.shape[1:])

    @staticmethod
    def _texture(components: Array, has_data: Array) -> Array:
        first = components[:_TEXTURED_COMPONENTS]
        mean, square = np.split(gaussian_mean(np.concatenate([first, first**2]), has_data, 1), 2)
        roughness = np.log(np.sqrt(np.maximum(square - mean**2, 0)) + np.float32(0.03)) * has_data
        return np.concatenate([roughness, gaussian_mean(roughness, has_data, 2)])

    def describe(self, image: Array) -> Array:
        """(features, rows, columns), complete `REACH` pixels from the border."""
        components, has_data = self.components(image), ~np.isnan(image[0])
        means = [
            gaussian_mean(components[:_BLURRED_COMPONENTS], has_data, sigma) for sigma in _BLURS
        ]
        texture = (self._texture(components, has_data) - self._texture_mean) / self._texture_spread
        return np.concatenate([components, *means, texture], dtype=np.float32)
