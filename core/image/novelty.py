"""How much of an image is unlike the one that a model was trained on, and why."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..masked import MaskedImage
from ..runtime.cancel import check_cancelled
from ..runtime.perceptron import softmax
from ..runtime.products import product
from ..runtime.runner import Runner
from ..tile import Array
from .features import FeatureExtractor
from .sources import ImageFacts, ImageSource

_MOST_PIXELS = 1 << 13
_MOST_CLUSTERS = 24
_PIXELS_PER_CLUSTER = 100
"""A smaller image gets fewer clusters, so that none stands for single pixels."""
_ROUNDS = 15
_LEAST_VARIANCE = 0.1
"""Of a cluster, in whitened components. It allows for noise and haze that differ a little."""
_RARE = 0.01
"""A pixel is unlike the training image if this share of that image is as improbable."""
_NOTABLE_SHARE = 0.2
"""With so much of an image unlike the training, the log warns."""
_MENDED = 0.5
"""Other units are named as the cause if converting them leaves at most this much of the share…"""
_DARK_MENDED = 0.35
"""…or this much of the gap between the two images' darkest values, which an offset always moves."""
_LEAST_CONTRAST = 0.3
"""Against the training image's. A conversion that squeezes all pixels into one common colour
would fit well too."""
_PIXEL_SIZE_RATIO = 1.25
"""Pixels that are so many times larger or smaller have another texture."""
_SEASON_DAYS = 60
_ENCODINGS = ((1, 0), (100, 0), (10000, 0), (10000, 1000), (1 / 2.75e-5, 0.2 / 2.75e-5))
"""The stored value is reflectance × the first + the second; the last two as in Sentinel-2 from
baseline 04.00 and in Landsat Collection 2."""


class SpectralDensity(NamedTuple):
    """A Gaussian mixture, with diagonal covariances, of (components, pixels)."""

    means: Array
    variances: Array
    weights: Array
    threshold: float
    """The log density below which a pixel counts as unlike those it was fitted to."""

    @classmethod
    def fitted_to(cls, components: Array) -> SpectralDensity:
        points = components.astype(np.float64)
        count = int(np.clip(points.shape[1] // _PIXELS_PER_CLUSTER, 1, _MOST_CLUSTERS))
        means = points.T[np.random.default_rng(0).choice(points.shape[1], count, replace=False)]
        density = cls(means, np.ones_like(means), np.full(count, 1 / count), 0)
        for _ in range(_ROUNDS):
            check_cancelled()
            membership = softmax(density._joint(points)) + 1e-9
            sizes = membership.sum(axis=1, keepdims=True)
            means = product(membership, points.T) / sizes
            variances = product(membership, points.T**2) / sizes - means**2 + _LEAST_VARIANCE
            density = cls(means, variances, sizes[:, 0] / sizes.sum(), 0)
        threshold = float(np.quantile(density.log_density(points), _RARE))
        means, variances, weights = (values.astype(np.float32) for values in density[:3])
        return cls(means, variances, weights, threshold)

    def _joint(self, points: Array) -> Array:
        """(pixels, clusters): log density, less a constant."""
        precision = 1 / self.variances
        constant = (self.means**2 * precision + np.log(self.variances)).sum(axis=1)
        squares = product(points.T**2, precision.T) - 2 * product(
            points.T, (self.means * precision).T
        )
        return np.log(self.weights) - (squares + constant) / 2

    def log_density(self, components: Array) -> Array:
        return np.logaddexp.reduce(self._joint(components), axis=1)

    def unlike_share(self, components: Array) -> float:
        return float(np.mean(self.log_density(components) < self.threshold))


class _Conversion(NamedTuple):
    misfit: float
    scale: float
    offset: float


def _sampled_spectra(patches: Sequence[MaskedImage]) -> Array:
    spectra = np.concatenate([patch.spectra() for patch in patches], axis=1)
    return spectra[:, :: spectra.shape[1] // _MOST_PIXELS + 1]


def _darkest(spectra: Array) -> Array:
    return np.quantile(spectra, _RARE, axis=1).astype(np.float32)


class ImageProfile(NamedTuple):
    """What the values of the training image were like."""

    density: SpectralDensity
    darkest: Array
    """The lowest usual value of each band."""

    @classmethod
    def of(cls, extractor: FeatureExtractor, patches: Sequence[MaskedImage]) -> ImageProfile:
        spectra = _sampled_spectra(patches)
        return cls(SpectralDensity.fitted_to(extractor.project(spectra)), _darkest(spectra))


def warn_of_values(
    runner: Runner,
    profile: ImageProfile,
    extractor: FeatureExtractor,
    trained: ImageFacts,
    image: ImageSource,
) -> float:
    """Gives the share of the image that is unlike the training image."""
    spectra = _sampled_spectra(image.patches)
    share = profile.density.unlike_share(extractor.project(spectra))
    mending = _mending_conversions(profile, extractor, spectra, share, trained, image.facts)
    if conversion := min(mending, default=None):
        runner.warn(
            "{share:.0f}% of the image is unlike the image that the model was trained on. Its "
            "values seem to be in other units, or to have an offset. Set SCALE to {scale:.6g} and "
            "OFFSET to {offset:.6g}.",
            share=100 * share,
            scale=conversion.scale,
            offset=conversion.offset,
        )
    elif share >= _NOTABLE_SHARE:
        runner.warn(
            "{share:.0f}% of the image is unlike the image that the model was trained on, and the "
            "map is unreliable there. The cause may be another season, sensor or unit, cloud, or "
            "other kinds of land. Check the map, or train a model on this image.",
            share=100 * share,
        )
    else:
        runner.info("{share:.0f}% of the image is unlike the training image.", share=100 * share)
    return share


def _mending_conversions(
    profile: ImageProfile,
    extractor: FeatureExtractor,
    spectra: Array,
    share: float,
    trained: ImageFacts,
    facts: ImageFacts,
) -> Iterator[_Conversion]:
    """The scales and offsets, between usual encodings, that make the image like the training."""
    candidates = {(trained.scale or 1, trained.offset)}
    for (gain, bias), (other_gain, other_bias) in itertools.product(_ENCODINGS, repeat=2):
        # In one band, an offset cannot be told from a change of season.
        if len(spectra) > 1 or bias == other_bias == 0:
            candidates.add((gain / other_gain, other_bias * gain / other_gain - bias))
    darkest = _darkest(spectra)
    gap = np.median(np.abs(darkest - profile.darkest))
    for scale, offset in candidates - {(facts.scale, facts.offset)}:
        check_cancelled()
        gain = facts.scale / scale
        bias = (offset - facts.offset) / scale
        gap_left = np.median(np.abs(darkest * gain + bias - profile.darkest))
        # Cloud and haze can pass for an offset, but they do not lift the darkest values as far.
        if gap_left >= gap and (gain == 1 or share < _NOTABLE_SHARE):
            continue
        components = extractor.project((spectra * gain + bias).astype(np.float32))
        densities = profile.density.log_density(components)
        share_left = np.mean(densities < profile.density.threshold)
        mends_share = share >= _NOTABLE_SHARE and share_left <= _MENDED * share
        mends_darkest = gap_left <= _DARK_MENDED * gap and share_left <= _MENDED
        has_contrast = components.std(axis=1).max() > _LEAST_CONTRAST
        if has_contrast and (mends_darkest or mends_share):
            yield _Conversion(-float(np.median(densities)), scale, offset)


def warn_of_facts(runner: Runner, trained: ImageFacts, given: ImageFacts) -> None:
    sizes = trained.pixel_size, given.pixel_size
    if all(sizes) and max(sizes) > _PIXEL_SIZE_RATIO * min(sizes):
        runner.warn(
            "The model was trained on pixels of {trained:.3g} m, and this image has {given:.3g} m. "
            "Mixtures and textures differ, so expect a worse map. Resample the image, or train a "
            "model on it.",
            trained=sizes[0],
            given=sizes[1],
        )
    for then, now in zip(trained.bands, given.bands):
        if then.unit and now.unit and then.unit.casefold() != now.unit.casefold():
            runner.warn(
                "The model was trained on values in “{trained}”, and this image has “{given}”. "
                "Convert them with SCALE and OFFSET.",
                trained=then.unit,
                given=now.unit,
            )
            break
    if trained.acquired and given.acquired:
        days = (given.acquired - trained.acquired).days % 365.25
        if min(days, 365.25 - days) > _SEASON_DAYS:
            runner.warn(
                "The model was trained on an image of {trained}, and this one is of {given}, in "
                "another season. Vegetation may be misclassified. Check the map.",
                trained=trained.acquired.isoformat(),
                given=given.acquired.isoformat(),
            )
