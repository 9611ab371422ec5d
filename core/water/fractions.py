"""Each pixel's share of water, unmixed between the nearest pure water and the nearest land."""

from __future__ import annotations

import numpy as np

from ..masked import MaskedImage
from ..runtime.products import matmul
from ..spatial.blur import blur_radius, gaussian_blur, gaussian_mean
from ..spatial.neighbours import dilated, eroded, in_long_patches
from ..tile import Array, trim
from .scene import WaterScene, pure_water, reflectance
from .seeds import SEED_HALO, find_seeds

_SURE = 0.85
"""Where the network finds so much water, it is there."""
_DRY = 0.3
"""Where it finds less, the pixel may stand for land."""
_UNCONFIRMED = 0.38
"""Away from sure water a pixel has at most this much, so that only lines there become water."""
_WATER_SIGMA = 2.5
_LAND_SIGMA = 2
"""In pixels: how far away the two pure spectra are looked for."""
_SCENE_WEIGHT = np.float32(0.02)
"""Of the scene's mean spectrum, against the weight of the pure pixels nearby."""
_SHARPENING = np.float32(0.8)
"""Unsharp masking undoes the sensor's blur, which would shrink ponds and round off bays."""
_LEAST_RIDGE = np.float32(0.15)
"""A line that leads both its sides by more is raised…"""
_RIDGE_GAIN = np.float32(0.8)
"""…by this share of the excess, so that it stays in one piece."""
_FAINTEST_LINE = 0.05
_LINE_REACH = 12
"""A line away from other water must be half as long again as this, in pixels."""
_SURF_NEARBY = 8
"""Within so many pixels of surf, only SWIR is unmixed."""
_LINES = ((0, 1), (2, 0)), ((1, 0), (0, 2)), ((1, 1), (2, -2)), ((1, -1), (2, 2))
"""A step along each direction, and a step across it."""

FRACTION_HALO = SEED_HALO + 2 + blur_radius(_WATER_SIGMA)
SHARPENING_HALO = 4 + _LINE_REACH + _LINE_REACH // 2


def water_fractions(scene: WaterScene, image: MaskedImage, shore_width: int) -> tuple[Array, Array]:
    """The fractions, 0 on nodata, and the pixels beside sure water; both without `SEED_HALO`.

    Pixels within `shore_width` of water may be mixed.
    """
    seeds = find_seeds(reflectance(image, scene.roles), scene.conditions)
    water, surf, dry = (trim(mask, SEED_HALO) for mask in seeds)
    image = MaskedImage(*map(np.ascontiguousarray, image.trimmed(SEED_HALO)))
    pixels = reflectance(image, scene.roles)
    valid = pixels.valid
    learned = scene.network_fractions(image)
    if scene.is_marked:
        water = (water & (learned > 0.5) | (learned > _SURE)) & valid
        dry = dry & ~water
    found = water | (learned > _SURE) & valid & ~dry & scene.conditions.has_water
    is_shore = dilated(found, shore_width) & valid
    is_pure = pure_water(pixels, water, scene.pure_swir)
    is_land = valid & ~is_shore & (learned < _DRY)
    values = matmul(image.values.reshape(len(scene.roles), -1).T, scene.metric).T
    means = scene.water @ scene.metric, scene.land @ scene.metric
    unmixed = _unmixed(values.reshape(image.values.shape), is_pure, is_land, *means)
    if surf.any():
        # Foam is as bright as sand in every other band.
        band = [scene.roles.index("swir1")]
        by_swir = _unmixed(
            image.values[band], is_pure, is_land, scene.water[band], scene.land[band]
        )
        unmixed = np.where(dilated(surf, _SURF_NEARBY), by_swir, unmixed)
    fractions = np.where(is_shore, unmixed, np.minimum(unmixed, learned))
    fractions[eroded(water | ~valid)] = 1
    return fractions * (valid & ~dry), is_shore


def _unmixed(values: Array, is_water: Array, is_land: Array, water: Array, land: Array) -> Array:
    wet = _nearby_mean(values, is_water, _WATER_SIGMA, water)
    ground = _nearby_mean(values, is_land, _LAND_SIGMA, land)
    step = wet - ground
    shares = ((values - ground) * step).sum(axis=0) / (
        (step * step).sum(axis=0) + np.float32(1e-12)
    )
    return shares.clip(0, 1)


def _nearby_mean(values: Array, chosen: Array, sigma: float, usual: Array) -> Array:
    prior = _SCENE_WEIGHT * usual.astype(np.float32)[:, None, None]
    if not chosen.any():
        return prior / _SCENE_WEIGHT
    sums = gaussian_blur(np.concatenate([values * chosen, chosen[None]], dtype=np.float32), sigma)
    return (sums[:-1] + prior) / (sums[-1] + _SCENE_WEIGHT)


def confirmed(fractions: Array, is_shore: Array) -> Array:
    """The fractions without the faint values on land, which are noise."""
    return fractions * _wet_ground(_ridges(fractions), is_shore)


def sharpened(fractions: Array, is_shore: Array, valid: Array) -> Array:
    """Values whose interpolation passes 0.5 at the shoreline."""
    ridges = _ridges(fractions)
    capped = np.where(is_shore, fractions, np.minimum(fractions, np.float32(_UNCONFIRMED)))
    detail = capped - gaussian_mean(capped[None], valid, 1)[0]
    return capped + (_SHARPENING * detail + _RIDGE_GAIN * ridges) * _wet_ground(ridges, is_shore)


def _wet_ground(ridges: Array, is_shore: Array) -> Array:
    """Beside sure water, or on a line that is longer than a building's shadow."""
    lines = dilated(ridges > _FAINTEST_LINE)
    if not (lines & ~is_shore).any():
        return is_shore
    long = in_long_patches(lines | is_shore, _LINE_REACH)
    return is_shore | lines & dilated(long, _LINE_REACH // 2)


def _ridges(fractions: Array) -> Array:
    """How far the mean of three pixels in a line exceeds that on either side, less the least."""
    padded = np.pad(fractions, 3, "edge")
    best = np.full_like(fractions, 3 * _LEAST_RIDGE)
    for (down, across), (aside_down, aside_across) in _LINES:
        sums = trim(padded, 1) + _moved(padded, down, across, 1) + _moved(padded, -down, -across, 1)
        sides = (_moved(sums, sign * aside_down, sign * aside_across, 2) for sign in (1, -1))
        np.maximum(best, trim(sums, 2) - np.maximum(*sides), out=best)
    return best / 3 - _LEAST_RIDGE


def _moved(plane: Array, down: int, across: int, margin: int) -> Array:
    rows, cols = plane.shape
    return plane[margin + down : rows - margin + down, margin + across : cols - margin + across]
