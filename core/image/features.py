"""Describes each pixel of an image by its spectrum and by its surroundings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..masked import MaskedImage
from ..runtime.errors import InputError
from ..runtime.products import matmul, product
from ..spatial.blur import blur_radius, gaussian_mean
from ..tile import Array

MOST_COMPONENTS = 16
"""Further principal components are left out."""
_CONTEXT_COMPONENTS = 12
"""So many components are also averaged over a pixel's surroundings…"""
CONTEXT_SIGMAS = (1, 2, 5)
"""…with these Gaussian widths, in pixels."""
_TEXTURE_COMPONENTS = 3
"""The local roughness of so many components is a feature too."""
_ROUGHNESS_FLOOR = np.float32(0.03)
"""Keeps the logarithm of a flat surface's roughness finite."""
_KNEE = 0.3
"""Above this share of a band's median, brightness is compressed like a logarithm."""
_WHITENING_RIDGE = 0.005
"""Whitening adds this share of the largest variance to each, so that noise is not blown up."""
_COMPONENT_LIMIT = 8
"""In standard deviations. Outliers are cut off here."""
_MOST_PIXELS = 1 << 15
"""The components are fitted to at most so many pixels."""

CONTEXT_HALO = blur_radius(max(CONTEXT_SIGMAS))
"""How many pixels around a pixel its features need."""


@dataclass(frozen=True)
class FeatureExtractor:
    """Brightness is compressed like a logarithm, which turns shading into an offset."""

    floor: Array
    """(bands, 1): 0, or the lowest usual value of a band that can be negative."""
    knee: Array
    mean: Array
    axes: Array
    """(bands, components): from compressed values to whitened principal components."""
    texture_mean: Array
    texture_spread: Array

    @classmethod
    def fitted_to(cls, patches: Sequence[MaskedImage]) -> FeatureExtractor:
        pixels = np.concatenate([patch.spectra() for patch in patches], axis=1)
        pixels = pixels[:, :: pixels.shape[1] // _MOST_PIXELS + 1]
        floor = np.minimum(np.percentile(pixels, 0.1, axis=1), 0).astype(np.float32)[:, None]
        typical = np.median(np.abs(pixels - floor), axis=1, keepdims=True)
        fallback = np.abs(pixels).mean(axis=1, keepdims=True) + 1e-20
        knee = _KNEE * np.where(typical > 0, typical, fallback)
        mean, axes = _whitening(np.arcsinh((pixels - floor) / knee).astype(np.float64))
        spectral = cls(floor, knee, mean, axes, np.zeros(0), np.zeros(0))
        textures = np.concatenate(
            [_texture(spectral.components(p), p.complete)[:, p.complete] for p in patches], axis=1
        )
        return replace(
            spectral,
            texture_mean=textures.mean(axis=1),
            texture_spread=textures.std(axis=1) + 0.01,
        )

    @property
    def spectral_count(self) -> int:
        """The first so many features come from the pixel alone."""
        return self.axes.shape[1]

    @property
    def averaged_count(self) -> int:
        """So many components are averaged over the surroundings."""
        return min(self.spectral_count, _CONTEXT_COMPONENTS)

    @property
    def near_count(self) -> int:
        """The first so many come from it and the pixels beside it."""
        return self.spectral_count + self.averaged_count

    @property
    def texture_count(self) -> int:
        return 2 * min(self.spectral_count, _TEXTURE_COMPONENTS)

    @property
    def count(self) -> int:
        means = len(CONTEXT_SIGMAS) * self.averaged_count
        return self.spectral_count + means + self.texture_count

    def brightening(self) -> Array:
        """How the features change, roughly, as the logarithm of the light rises by 1."""
        components = self.axes.sum(axis=0)
        means = np.tile(components[: self.averaged_count], len(CONTEXT_SIGMAS))
        return np.concatenate([components, means, np.zeros(self.texture_count, np.float32)])

    def departures(self, features: Array) -> Array:
        """The first components, less their widest means."""
        end = self.count - self.texture_count
        return features[: self.averaged_count] - features[end - self.averaged_count : end]

    def contrast(self, features: Array) -> Array:
        """How far each pixel differs from the pixels beside it, squared."""
        near = features[self.spectral_count : self.near_count]
        return ((features[: self.averaged_count] - near) ** 2).sum(axis=0)

    def project(self, spectra: Array) -> Array:
        """From (bands, pixels) to the whitened principal components, (components, pixels)."""
        centred = np.arcsinh((spectra - self.floor) / self.knee) - self.mean
        values = np.nan_to_num(matmul(centred.T, self.axes).T, copy=False)
        return values.clip(-_COMPONENT_LIMIT, _COMPONENT_LIMIT)

    def components(self, image: MaskedImage) -> Array:
        """(components, rows, columns), with 0 on nodata."""
        values = self.project(image.values.reshape(len(image.values), -1))
        planes = np.ascontiguousarray(values).reshape(-1, *image.values.shape[1:])
        planes *= image.complete
        return planes

    def describe(self, image: MaskedImage) -> Array:
        """(features, rows, columns), complete `CONTEXT_HALO` pixels from the border."""
        components = self.components(image)
        valid = image.complete
        means = [gaussian_mean(components[:_CONTEXT_COMPONENTS], valid, s) for s in CONTEXT_SIGMAS]
        texture = _texture(components, valid)
        texture -= self.texture_mean[:, None, None]
        texture /= self.texture_spread[:, None, None]
        return np.concatenate([components, *means, texture], dtype=np.float32)


def _whitening(values: Array) -> tuple[Array, Array]:
    """The mean of (bands, pixels), and the axes of their softly whitened principal components."""
    mean = values.mean(axis=1, keepdims=True)
    spread = values.std(axis=1, keepdims=True)
    if not spread.max() > 1e-6:
        raise InputError("The image has the same value everywhere. Check the layer and its bands.")
    scale = (spread > 1e-6) / np.maximum(spread, 1e-6)
    standard = (values - mean) * scale
    variances, axes = np.linalg.eigh(product(standard, standard.T) / standard.shape[1])
    # What is left out shows how noisy the bands are. In a series of dates that is much.
    ridge = max(_WHITENING_RIDGE * variances[-1], variances[:-MOST_COMPONENTS].sum())
    variances = variances[::-1][:MOST_COMPONENTS]
    axes = axes[:, ::-1][:, :MOST_COMPONENTS]
    # An axis's sign is arbitrary, and differs between builds of LAPACK.
    axes = axes * np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(axes.shape[1])])
    axes = scale * axes / np.sqrt(variances + ridge)
    return mean.astype(np.float32), np.ascontiguousarray(axes, np.float32)


def _texture(components: Array, valid: Array) -> Array:
    """The logarithm of the local standard deviation, and its mean over the surroundings."""
    first = components[:_TEXTURE_COMPONENTS]
    mean, square = np.split(gaussian_mean(np.concatenate([first, first**2]), valid, 1), 2)
    roughness = np.log(np.sqrt(np.maximum(square - mean**2, 0)) + _ROUGHNESS_FLOOR) * valid
    return np.concatenate([roughness, gaussian_mean(roughness, valid, 2)])
