"""How an image's values become reflectance, judged by its darkest and its usual ones."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ..runtime.errors import InputError
from ..runtime.runner import Runner
from ..tile import Array

_BRIGHTEST = 2
"""No usual pixel has more reflectance."""
_DARKEST = 0.002
"""Nor less, in its brightest band."""
_LIFTED = 0.09, 0.05
"""With an offset of 0.1, the darkest 1% and the darkest 0.05% of every band lie above these."""
_LANDSAT_2 = 6500
_LANDSAT_1 = 4700
"""In Landsat's Level 2 and Level 1 nearly all values lie above these."""
_PLANTS_IN_THOUSANDTHS = 150, 750
_LAND_CONTRAST = 1500
_LANDSAT_NAME = re.compile(r"landsat|(?<![a-z])l[cote]0[4-9]", re.IGNORECASE)


class Encoding(NamedTuple):
    """Reflectance is (value + `offset`) / `scale`."""

    scale: float = 1
    offset: float = 0


def find_encoding(
    runner: Runner, spectra: Array, has_scale: bool, has_offset: bool, name: str
) -> Encoding:
    """From a sample of (bands, pixels), green and NIR first.

    What the user or the product states has been applied.
    """
    usual = float(np.median(spectra.max(axis=0)))
    dark, darkest = np.percentile(spectra, (1, 0.05), axis=1).min(axis=1)
    # Thick cloud in ten-thousandths is as high as Landsat's values, but flat in green and NIR.
    shows_land = np.mean(spectra[1] - spectra[0] > _LAND_CONTRAST) > 0.01
    is_named = _LANDSAT_NAME.search(name)
    if has_scale or usual <= _BRIGHTEST:
        encoding = Encoding()
    elif usual <= 255 and spectra.max() <= 255:
        raise _unknown(name, usual)
    elif dark > _LANDSAT_1 and not has_offset and (shows_land or is_named):
        encoding = (
            Encoding(1 / 2.75e-5, -0.2 / 2.75e-5) if dark > _LANDSAT_2 else Encoding(5e4, -5e3)
        )
    else:
        encoding = Encoding(1000 if _has_thousandths(spectra) else 10000)
    if not _DARKEST < (usual + encoding.offset) / encoding.scale <= _BRIGHTEST:
        raise _unknown(name, usual)
    is_lifted = dark >= _LIFTED[0] * encoding.scale and darkest >= _LIFTED[1] * encoding.scale
    if is_lifted and has_scale and not has_offset:
        runner.warn(
            "“{name}” has no dark values. If it carries Sentinel-2's offset of 1000, give an "
            "OFFSET of −1000.",
            name=name,
        )
    elif is_lifted and not has_offset and not encoding.offset:
        runner.warn(
            "“{name}” has no dark values, so it seems to carry Sentinel-2's offset of 1000. That "
            "is taken out. If it is wrong, give SCALE yourself.",
            name=name,
        )
        return encoding._replace(offset=-0.1 * encoding.scale)
    if encoding != Encoding():
        runner.info(
            "To get reflectance, an offset of {offset:.6g} is added to the values, and they are "
            "divided by {scale:.6g}. To change that, give SCALE and OFFSET.",
            offset=encoding.offset,
            scale=encoding.scale,
        )
    return encoding


def _has_thousandths(spectra: Array) -> bool:
    """Plants reflect far more than a tenth of the NIR."""
    plants = spectra[1, spectra[1] > 2 * spectra[0]]
    low, high = _PLANTS_IN_THOUSANDTHS
    return len(plants) > 0.05 * spectra.shape[1] and low < np.percentile(plants, 90) < high


def _unknown(name: str, usual: float) -> InputError:
    return InputError(
        "It cannot be told how the values of “{name}” become reflectance from 0 to 1: its "
        "brightest band is usually {usual:.4g}. Give the value that stands for a reflectance of 1 "
        "as SCALE, and any OFFSET. For an uncalibrated picture use “Map land cover from an image” "
        "(spm:mapimage).",
        name=name,
        usual=usual,
    )
