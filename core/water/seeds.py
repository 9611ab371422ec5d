"""The pixels that are surely water, by rules that hold in any scene.

Thresholds are in reflectance. docs/methods/water.md gives the reason for each.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..spatial.blur import gaussian_mean
from ..spatial.neighbours import count_nearby, dilated, eroded
from ..tile import Array

_LEAST_LEAD = 0.005
"""Water's green exceeds its SWIR by this, beyond the haze…"""
_PLAIN_INDEX = 0.5
"""…or its index exceeds this."""
_BRIGHTEST_NIR = 0.2
_NIR_OVER_GREEN = 1.2
"""Shadows on plants and soil keep more NIR than this."""
ENOUGH_WATER = 20
"""With fewer pixels of water in the sample, what water looks like here is a guess."""
_VEILED_LEAD = 1.1
"""Water under a veil has so many times as much green as NIR and SWIR…"""
_VEILED_SWIR = 0.02
"""…more SWIR than a deep shadow…"""
_VEIL_RADIUS = 2
"""…and fills a square of this radius."""
_BLACK = 0.02
"""Only water is darker in NIR…"""
_SKYLIGHT = 0.14
"""…or has less than this share of its surroundings' NIR, which the sky gives even to a shadow…"""
_DIM = 0.05
"""…while it is darker than this."""
_BLACK_SWIR = 0.03
_LIT_RADIUS = 5
_SKY_TINT = 2.5
"""A shadow raises the ratio of green to SWIR by less than this factor…"""
_SHADE_DEPTH = 0.6
"""…and leaves less than this share of the green."""
_WHITE_INDEX = 0.3
"""Snow and foam are bright in NIR, and have a higher index than this."""
_OPEN_NIR = 0.15
"""Open water, from which surf is reached, is darker."""
_SURF_REACH = 16
"""In pixels, from open water."""
_SURF_SHARE = 0.7
"""If so much of a scene's white is within reach, it has surf and no snow."""
_SNOW_RADIUS = 24
_SNOW_SHARE = 0.01
"""Where so much is white and beyond the reach of water, white is snow."""
_NIR_BESIDE_SNOW = 0.5
"""Of green. Shaded snow has more."""
_BLUE_OVER_GREEN = 0.7
"""Of land under a clear sky."""
_DARK_LAND_GREEN = 0.04
_MOST_HAZE = 0.05
_HAZE_OVER_NIR = 0.4
"""Haze brightens NIR too, so without SWIR only this share of it is asked for."""

SEED_HALO = _LIT_RADIUS + 4 * _VEIL_RADIUS + 1 + _SURF_REACH + _SNOW_RADIUS


class Reflectance(NamedTuple):
    """Planes of any one shape, with 0 where they are not `valid`."""

    green: Array
    nir: Array
    swir: Array
    """The NIR again, in an image without SWIR."""
    valid: Array
    blue: Array | None = None

    @property
    def mndwi(self) -> Array:
        """The MNDWI (Xu 2006), kept steady where both bands are near 0."""
        return (self.green - self.swir) / (
            np.abs(self.green) + np.abs(self.swir) + np.float32(0.01)
        )


class Conditions(NamedTuple):
    """What holds for a whole scene."""

    haze: float
    has_water: bool
    has_surf: bool
    """Most of what is white lies beside open water, so there is no snow."""


class Seeds(NamedTuple):
    water: Array
    surf: Array
    """It is among the `water`."""
    dry: Array
    """Snow and small shadows, which could pass for water."""


def haze_of(patches: Sequence[Reflectance]) -> float:
    """What the atmosphere adds to green: about 0.04 at its top, and 0 in surface reflectance."""
    lands = [
        (p, p.valid & (p.nir > _NIR_OVER_GREEN * p.green) & (p.swir > p.green)) for p in patches
    ]
    green = np.concatenate([patch.green[land] for patch, land in lands])
    blues = [patch.blue[land] for patch, land in lands if patch.blue is not None]
    if not len(green):
        return 0
    if blues:
        haze = np.median(np.concatenate(blues) - _BLUE_OVER_GREEN * green)
    else:
        haze = np.percentile(green, 2) - _DARK_LAND_GREEN
    return float(np.clip(haze, 0, _MOST_HAZE))


def conditions_of(patches: Sequence[Reflectance]) -> Conditions:
    haze = haze_of(patches)
    water = white = surf = 0
    for pixels in patches:
        plain, bright = _water_and_white(pixels, haze)
        water += np.count_nonzero(plain)
        white += np.count_nonzero(bright)
        surf += np.count_nonzero(bright & _reached(pixels, plain, bright, _SURF_REACH))
    return Conditions(haze, water >= ENOUGH_WATER, _SURF_SHARE * white < surf < water)


def find_seeds(pixels: Reflectance, conditions: Conditions) -> Seeds:
    green, nir, swir, valid, _ = pixels
    water, white = _water_and_white(pixels, conditions.haze)
    shadow = _is_shadow(pixels, water, conditions.haze)
    water &= ~shadow
    if conditions.has_water:
        # Under a veil of cloud the lead shrinks. Grey roofs look the same, but are small.
        is_veiled = (green > _VEILED_LEAD * np.maximum(swir, nir)) & (nir < _BRIGHTEST_NIR)
        is_veiled &= (swir > _VEILED_SWIR) & valid
        water |= is_veiled & dilated(eroded(is_veiled | water, _VEIL_RADIUS), _VEIL_RADIUS)
    if not white.any():
        return Seeds(water, white, shadow & ~water)
    if conditions.has_surf:
        surf = white & _reached(pixels, water, white, _SURF_REACH + _SNOW_RADIUS)
        return Seeds(water | surf, surf, white & ~surf | shadow & ~water)
    reached = _reached(pixels, water, white, _SURF_REACH)
    is_snowy = count_nearby(white & ~reached, _SNOW_RADIUS) > _SNOW_SHARE * (2 * _SNOW_RADIUS) ** 2
    surf = white & reached & ~is_snowy
    water &= ~is_snowy | (nir < _BLACK) | (nir < _NIR_BESIDE_SNOW * green)
    return Seeds(water | surf, surf, white & ~surf | shadow & ~water)


def _water_and_white(pixels: Reflectance, haze: float) -> tuple[Array, Array]:
    green, nir, swir, valid, _ = pixels
    index = pixels.mndwi
    has_swir = swir is not nir
    lead = _LEAST_LEAD + haze * (1 if has_swir else _HAZE_OVER_NIR)
    # Glint adds alike to both bands, so their difference holds where their ratio fails.
    is_wet = (green - swir > lead) & (nir < _NIR_OVER_GREEN * green + _LEAST_LEAD)
    water = (is_wet | (index > _PLAIN_INDEX)) & (nir < _BRIGHTEST_NIR) | _is_black(pixels)
    # SWIR is often blurrier than a narrow river, which then shows in NIR alone.
    water |= (green - nir > haze) & (nir < _DIM) & (swir < 2 * _DIM)
    white = (nir >= _BRIGHTEST_NIR) & (nir < _NIR_OVER_GREEN * green)
    return water & valid, white & ((index > _WHITE_INDEX) | (not has_swir))


def _reached(pixels: Reflectance, water: Array, white: Array, steps: int) -> Array:
    """From open water, through water and white. Without SWIR, foam looks like white sand."""
    if pixels.swir is pixels.nir or not white.any():
        return water
    green, nir, _, _, blue = pixels
    is_open = water & (nir < _OPEN_NIR) & (nir < green)
    if blue is not None:
        # Shaded snow is as dark as turbid water, but blue.
        is_icy = (nir > np.maximum(_NIR_BESIDE_SNOW * green, _DIM)) & (pixels.mndwi > _PLAIN_INDEX)
        is_open &= ~is_icy | (blue < green)
    reached = eroded(is_open)
    passable = water | white
    for _ in range(steps):
        reached = dilated(reached) & passable
    return reached


def _is_shadow(pixels: Reflectance, water: Array, haze: float) -> Array:
    """A tower's shadow on grey ground passes for water, but is hardly bluer than that ground."""
    is_small = water & ~dilated(eroded(water, _VEIL_RADIUS), _VEIL_RADIUS) & (pixels.nir >= _BLACK)
    if not is_small.any():
        return is_small
    is_land = pixels.valid & ~water
    green = pixels.green - np.float32(haze)
    planes = np.array([green, pixels.swir]) * is_land
    land_green, land_swir = gaussian_mean(planes, is_land, 1)
    is_alike = green * land_swir < _SKY_TINT * land_green * pixels.swir
    return is_small & is_alike & (green > pixels.swir) & (green < _SHADE_DEPTH * land_green)


def _is_black(pixels: Reflectance) -> Array:
    """Peaty and deep water has almost no green, so its index says nothing."""
    _, nir, swir, valid, _ = pixels
    is_lit = nir > _DIM
    if is_lit[valid].all():
        return np.zeros_like(valid)
    around = gaussian_mean((nir * is_lit)[None], is_lit, _LIT_RADIUS / 2, _LIT_RADIUS)[0]
    limit = (_SKYLIGHT * around).clip(_BLACK, _DIM)
    return (nir < limit) & (swir < np.maximum(limit, _BLACK_SWIR))
