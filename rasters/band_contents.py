"""The one answer to whether a band is a class map or the cover of one class."""

from __future__ import annotations

import re

import numpy as np

from ..core.legend import METADATA_KEY, LandClass
from ..core.prepare.codes_or_cover import Holds, codes_or_cover
from ..core.sampling import sample
from ..core.tile import Array
from ..core.window import Window
from .reader import Raster
from .stored_legend import stored_styles

_PATCH_SIDE = 64
_PIXELS = 1 << 16
_COVER_NAME = re.compile(r"percent|%|fraction|\bpct\b", re.IGNORECASE)
_FILLS = 32767, 65535


def band_contents(raster: Raster) -> Holds:
    """Of a raster with one band: by what the file says, and else by its values."""
    band = raster.bands[0]
    if METADATA_KEY in band.metadata:
        return Holds.CODES
    title = f"{band.name} {band.unit}".replace("_", " ")
    if raster.meaning.scale or "CLASS_CODE" in band.metadata or _COVER_NAME.search(title):
        return Holds.COVER
    with raster.dataset() as dataset:
        stored = dataset.GetRasterBand(band.number)
        has_palette = stored.GetColorTable() is not None
        styles = {**stored_styles(stored, raster.source.path), **raster.source.styles}

    def read(window: Window) -> Array:
        values = raster.floats(*raster.read(window))[0]
        return np.where((values <= -1) | np.isin(values, _FILLS), np.float32(np.nan), values)

    patches = sample(raster.grid.window, read, _PATCH_SIDE, _PIXELS, lambda patch: patch > 0)
    if not patches:
        return Holds.CODES if has_palette else Holds.EITHER
    named = [code for code, style in styles.items() if LandClass(code, *style).has_own_name]
    if np.mean(np.concatenate([np.isin(patch[patch > 0], named) for patch in patches])) > 0.5:
        return Holds.CODES
    return codes_or_cover(patches, has_palette)
