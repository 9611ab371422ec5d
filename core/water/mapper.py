"""From a tile of an image to its fine map of water and land."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..image.gaps import GapFiller
from ..image.winners import MostLikelyWhere
from ..masked import MaskedImage
from ..tile import NODATA, Array, Tile, enlarge, trim
from .fractions import FRACTION_HALO, SHARPENING_HALO, confirmed, sharpened, water_fractions
from .scene import WaterScene
from .seeds import SEED_HALO
from .units import Encoding

_FINEST_SWIR = 15
"""In metres. An image with smaller pixels has had its SWIR enlarged, which widens the shore."""
_INTERPOLATION_HALO = 2


class Calibration(NamedTuple):
    """From an image's values to complete pixels of reflectance."""

    filler: GapFiller
    encoding: Encoding

    def __call__(self, pixels: MaskedImage) -> MaskedImage:
        values, valid = self.filler.filled(pixels)
        scale, offset = map(np.float32, self.encoding)
        return MaskedImage((values + offset) / scale * valid[0], valid)


class WaterMapper:
    """Its methods take an image with `halo`, need no files, and can be sent to other machines."""

    halo = FRACTION_HALO + SHARPENING_HALO + _INTERPOLATION_HALO

    def __init__(
        self, scene: WaterScene, calibration: Calibration, zoom: int, pixel_size: float
    ) -> None:
        self.scene = scene
        self.calibration = calibration
        self.zoom = zoom
        self._shore_width = 2 if 0 < pixel_size < _FINEST_SWIR else 1
        self._placer = MostLikelyWhere(zoom, None)

    def fractions(self, pixels: MaskedImage) -> Array:
        """(land and water, rows, columns), with NaN for nodata."""
        fractions, is_shore, valid = self._unmixed(pixels)
        return trim(_both(confirmed(fractions, is_shore), valid), self.halo - SEED_HALO)

    def map_tile(self, pixels: MaskedImage) -> Array:
        tile = self._tile(pixels)
        water = tile.fractions[1]
        for label, is_rival in enumerate((water > 0.3, water < 0.7)):
            if not is_rival.any():
                inner = tile.inner(water)
                return enlarge(np.where(np.isnan(inner), NODATA, label).astype(np.uint8), self.zoom)
        return self._placer.map_tile(tile)

    def map_with_confidence(self, pixels: MaskedImage) -> tuple[Array, Array]:
        return self._placer.map_with_confidence(self._tile(pixels))

    def _unmixed(self, pixels: MaskedImage) -> tuple[Array, Array, Array]:
        pixels = self.calibration(pixels)
        fractions, is_shore = water_fractions(self.scene, pixels, self._shore_width)
        return fractions, is_shore, trim(pixels.valid[0], SEED_HALO)

    def _tile(self, pixels: MaskedImage) -> Tile:
        fractions, is_shore, valid = self._unmixed(pixels)
        values = _both(sharpened(fractions, is_shore, valid), valid)
        return Tile(trim(values, self.halo - SEED_HALO - _INTERPOLATION_HALO), _INTERPOLATION_HALO)


def _both(water: Array, valid: Array) -> Array:
    return np.where(valid, np.array([1 - water, water], np.float32), np.float32(np.nan))
