"""What a scene's own water and land look like, learned from a sample of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..image.classifier import mean_probabilities
from ..image.features import FeatureExtractor
from ..masked import MaskedImage
from ..runtime.perceptron import Batch, Perceptron, cross_entropy
from ..runtime.products import matmul, product
from ..spatial.blur import gaussian_mean
from ..spatial.neighbours import dilated, eroded, lowest_nearby
from ..tile import Array
from .bands import ROLES
from .seeds import ENOUGH_WATER, Conditions, Reflectance, Seeds, conditions_of, find_seeds

_PURE_MARGIN = 0.005
"""Small water is pure if its SWIR is within this of the lower quartile of the scene's water."""
_WETTER = 0.07
_DARKER = 0.8
"""A pixel whose MNDWI or NDWI is so much higher and whose NIR is so much lower than around it
may be a stream or a pond. It is no example of land."""
_SHADE_SHARE = 0.1
_SHADE_LIGHT = 0.3, 0.8
"""So many of the examples are land in a shadow that leaves so much light."""
_PURE_SHARE = 0.4
"""Of the examples; the others are mixtures."""
_JITTER = 0.05
_STEPS = 300
_BATCH = 128
_HIDDEN_UNITS = 32
_RIDGE = 0.3
"""Of the land's mean variance. It is added to each, so that no faint band decides alone."""
_MARKED_SHARE = 0.4
"""Of a class's examples, so many come from the user's points."""
_ALIKE = 1.0
"""In whitened components. An example so near to a marked pixel of the other class is dropped."""
_MOST_MARKED = 500
_MOST_EXAMPLES = 1 << 15


class Marked(NamedTuple):
    """(bands, pixels): the spectra under the user's training features."""

    land: Array
    water: Array


class WaterScene(NamedTuple):
    roles: tuple[str, ...]
    """Of the image's bands, in their order."""
    conditions: Conditions
    pure_swir: float
    """Water that is no brighter in SWIR is pure, however small."""
    extractor: FeatureExtractor
    network: Perceptron
    land: Array
    """The mean spectrum, like `water`."""
    water: Array
    metric: Array
    """(bands, bands): from reflectance to values in which the land's own variation is small."""
    is_marked: bool

    def network_fractions(self, pixels: MaskedImage) -> Array:
        components = self.extractor.project(pixels.values.reshape(len(self.roles), -1))
        return mean_probabilities([self.network], components)[1].reshape(pixels.extent[2:])


def reflectance(pixels: MaskedImage, roles: Sequence[str]) -> Reflectance:
    """`pixels` are complete or nodata."""
    bands = dict(zip(roles, pixels.values))
    swir = bands.get("swir1", bands["nir"])
    return Reflectance(bands["green"], bands["nir"], swir, pixels.valid[0], bands.get("blue"))


def pure_water(pixels: Reflectance, water: Array, pure_swir: float) -> Array:
    """The locally darkest water. A pond's darkest pixel may be mixed, so it must be dark too."""
    is_darkest = pixels.swir <= lowest_nearby(np.where(water, pixels.swir, np.float32(9)), 2)
    return water & is_darkest & ((pixels.swir <= pure_swir) | eroded(water))


def learn_scene(
    patches: Sequence[MaskedImage], roles: Sequence[str], marked: Marked | None, seed: int
) -> WaterScene:
    planes = [reflectance(patch, roles) for patch in patches]
    conditions = conditions_of(planes)
    seeds = [find_seeds(pixels, conditions) for pixels in planes]
    usual = _usual_water(roles, conditions.haze)
    swir = np.concatenate([pixels.swir[found.water] for pixels, found in zip(planes, seeds)])
    pure_swir = float(np.percentile(swir, 25) if len(swir) else 0.01) + _PURE_MARGIN
    is_pure = [pure_water(p, found.water, pure_swir) for p, found in zip(planes, seeds)]
    is_land = [*map(_plain_land, planes, seeds)]
    water = _gathered(patches, is_pure)
    conditions = conditions._replace(has_water=conditions.has_water and len(swir) >= ENOUGH_WATER)
    water = water if conditions.has_water and water.size else np.hstack([water, usual])
    land = _gathered(patches, is_land)
    land = land if land.size else _usual_land(roles)
    everything = np.hstack([_gathered(patches, [p.valid for p in planes]), usual, land[:, :4]])
    extractor = FeatureExtractor.fitted_to([MaskedImage.of(everything[:, None])])
    if marked:
        land, water = _corrected(extractor, land, water, marked)
    rng = np.random.default_rng(seed)
    network = Perceptron.random(extractor.spectral_count, _HIDDEN_UNITS, 2, rng)
    batches = _batches(extractor, land, water, rng)
    network.train(batches.__next__, _STEPS, 0.02, 0.05, share=0.05)
    return WaterScene(
        tuple(roles),
        conditions,
        pure_swir,
        extractor,
        network,
        land.mean(axis=1),
        water.mean(axis=1),
        _metric(patches, is_land),
        marked is not None,
    )


def _usual_water(roles: Sequence[str], haze: float) -> Array:
    """From dark to bright and from blue to brown, under the scene's haze."""
    spectrum = np.array([[ROLES[role].water] for role in roles])
    lengths = np.array([[ROLES[role].wavelength] for role in roles]) / ROLES["green"].wavelength
    colours = spectrum * np.minimum(lengths, 1.5) ** np.array([-2, 0, 2])
    bright = np.hstack([colours * light for light in (0.4, 0.8, 1.3, 2)])
    return (bright + haze / lengths**3).astype(np.float32)


def _usual_land(roles: Sequence[str]) -> Array:
    return np.outer([ROLES[role].land for role in roles], (0.7, 1, 1.3)).astype(np.float32)


def _plain_land(pixels: Reflectance, seeds: Seeds) -> Array:
    indexes = [pixels.mndwi, pixels._replace(swir=pixels.nir).mndwi]
    *usual, nir = gaussian_mean(np.array([*indexes, pixels.nir]), pixels.valid, 3)
    is_wetter = np.any(np.subtract(indexes, usual) > _WETTER, axis=0)
    may_be_wet = is_wetter & (pixels.nir < _DARKER * nir)
    return pixels.valid & ~dilated(seeds.water | may_be_wet)


def _gathered(patches: Sequence[MaskedImage], chosen: Sequence[Array]) -> Array:
    spectra = np.hstack([patch.values[:, mask] for patch, mask in zip(patches, chosen)])
    return spectra[:, :: spectra.shape[1] // _MOST_EXAMPLES + 1]


def _corrected(
    extractor: FeatureExtractor, land: Array, water: Array, marked: Marked
) -> tuple[Array, Array]:
    """The examples of both classes, with the user's, and without those that these contradict."""
    own = [part[:, :: part.shape[1] // _MOST_MARKED + 1] for part in marked]
    result = []
    for found, same, other in ((land, *own), (water, *own[::-1])):
        if other.size:
            points, rivals = extractor.project(found).T, extractor.project(other).T
            is_kept = _distances(points, rivals).min(axis=1) > _ALIKE
            found = found[:, is_kept] if is_kept.any() or same.size else found
        copies = _MARKED_SHARE / (1 - _MARKED_SHARE) * found.shape[1] / max(same.shape[1], 1)
        result.append(np.hstack([found, np.tile(same, max(round(copies), 1))]))
    return result[0], result[1]


def _distances(points: Array, others: Array) -> Array:
    squares = (points**2).sum(axis=1)[:, None] + (others**2).sum(axis=1)
    return np.sqrt(np.maximum(squares - 2 * matmul(points, np.ascontiguousarray(others.T)), 0))


def _batches(
    extractor: FeatureExtractor, land: Array, water: Array, rng: np.random.Generator
) -> Iterator[Batch]:
    """Mixtures of the spectra themselves, because light mixes linearly."""
    count = _STEPS * _BATCH
    dry, wet = (part[:, rng.integers(part.shape[1], size=count)] for part in (land, water))
    share = ((rng.random(count) - 0.75 * _PURE_SHARE) / (1 - _PURE_SHARE)).clip(0, 1)
    is_shaded = rng.random(count) < _SHADE_SHARE
    share[is_shaded] = 0
    dry = dry * np.where(is_shaded, rng.uniform(*_SHADE_LIGHT, count), 1)
    inputs = extractor.project((share * wet + (1 - share) * dry).astype(np.float32)).T
    inputs = inputs + _JITTER * rng.standard_normal(inputs.shape, np.float32)
    targets = np.column_stack([1 - share, share]).astype(np.float32)
    for rows, wanted in zip(np.split(inputs, _STEPS), np.split(targets, _STEPS)):
        yield rows, cross_entropy(wanted)


def _metric(patches: Sequence[MaskedImage], is_land: Sequence[Array]) -> Array:
    """It whitens how land differs from the land around it, which is the error of unmixing."""
    residuals = np.hstack(
        [
            (patch.values - gaussian_mean(patch.values * land, land, 3))[:, land]
            for patch, land in zip(patches, is_land)
        ]
    ).astype(np.float64)
    variances, axes = np.linalg.eigh(product(residuals, residuals.T) / max(residuals.shape[1], 1))
    variances += _RIDGE * variances.mean() + 1e-8
    return (axes / np.sqrt(variances / variances.max())).astype(np.float32)
