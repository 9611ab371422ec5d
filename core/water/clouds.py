"""Finds the clouds that no quality band has masked, well enough to say how much they hide."""

from __future__ import annotations

from ..spatial.neighbours import dilated, eroded
from ..tile import Array
from .seeds import Reflectance

_HAZE_LINE = 0.045
"""Clear land has less blue than half its red plus this, plus the haze (Zhang et al. 2002)."""
_REDDEST = 1.1
"""Sand and soil are redder than cloud."""
_LEAST_NIR = 0.1
_LEAST_SWIR = 0.07
"""Turbid water and foam are bright in blue too, but darker than this."""
_FOAM_INDEX = 0.3
_FOAM_SWIR = 0.15
"""Foam under sun glint and snow have a higher index, and less SWIR. Ice cloud has more."""
_BRIGHT = 0.25
"""Of green, in an image that has no blue or no red."""
_RADIUS = 2
"""What is narrower than a square of this radius is a roof, a beach or a wave."""

CLOUD_HALO = 2 * _RADIUS


def looks_like_cloud(pixels: Reflectance, red: Array | None, haze: float) -> Array:
    """Salt flats and old snow may pass for it."""
    green, nir, swir, valid, blue = pixels
    if blue is None or red is None:
        is_white = (green > _BRIGHT) & (nir < 1.3 * green) & (swir < 1.1 * green)
    else:
        is_white = (blue - red / 2 > _HAZE_LINE + haze) & (red < _REDDEST * blue)
    is_cloud = is_white & (nir > _LEAST_NIR) & (swir > _LEAST_SWIR)
    is_cloud &= (pixels.mndwi < _FOAM_INDEX) | (swir > _FOAM_SWIR)
    return dilated(eroded(is_cloud | ~valid, _RADIUS), _RADIUS) & is_cloud & valid
