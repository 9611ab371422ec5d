"""How much of an image is unlike the one that a model was trained on, and why."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..masked import MaskedImage
from ..runtime.cancel import check_cancelled
from ..runtime.perceptron import softmax
from ..runtime.products import product
from ..runtime.runner import Runner
from ..tile import Array
from .features import FeatureExtractor
from .sources import ImageFacts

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
_SUSPECT_SHARE = 0.05
"""From this share on, other units are looked for. A cloudy training image hides most of them."""
_MENDED = 0.5
"""Other units are named as the cause if converting them leaves at most this share of that."""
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
    unlike_share: float


def sampled_spectra(patches: Sequence[MaskedImage]) -> Array:
    spectra = np.concatenate([patch.spectra() for patch in patches], axis=1)
    return spectra[:, :: spectra.shape[1] // _MOST_PIXELS + 1]


def warn_of_values(
    runner: Runner,
    density: SpectralDensity,
    extractor: FeatureExtractor,
    spectra: Array,
    trained: ImageFacts,
    facts: ImageFacts,
) -> float:
    """Gives the share of the (bands, pixels) `spectra` that is unlike the training image."""
    share = density.unlike_share(extractor.project(spectra))
    conversion = None
    if share > _SUSPECT_SHARE:
        conversion = _best_conversion(density, extractor, spectra, trained, facts)
    if conversion and conversion.unlike_share <= _MENDED * share:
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


def _best_conversion(
    density: SpectralDensity,
    extractor: FeatureExtractor,
    spectra: Array,
    trained: ImageFacts,
    facts: ImageFacts,
) -> _Conversion | None:
    """Of the scales and offsets that lead between usual encodings, the one that fits best."""
    stored = spectra * facts.scale - facts.offset
    candidates = {(trained.scale or 1, trained.offset)}
    for (gain, bias), (other_gain, other_bias) in itertools.product(_ENCODINGS, repeat=2):
        # In one band, an offset cannot be told from a change of season.
        if len(spectra) > 1 or bias == other_bias == 0:
            candidates.add((gain / other_gain, other_bias * gain / other_gain - bias))
    trials = []
    for scale, offset in candidates:
        check_cancelled()
        components = extractor.project(((stored + offset) / scale).astype(np.float32))
        if components.std(axis=1).max() > _LEAST_CONTRAST:
            densities = density.log_density(components)
            unlike = float(np.mean(densities < density.threshold))
            trials.append(_Conversion(-float(np.median(densities)), scale, offset, unlike))
    return min(trials, default=None)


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
