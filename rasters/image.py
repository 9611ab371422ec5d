"""An image from one or several files, all read on the grid of the first."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.prepare.scaling import degrade_image
from ..core.runtime.errors import InputError
from ..core.tile import Array
from .grid import Window
from .reader import Raster, Source
from .refusals import nodata_everywhere
from .run import Run
from .sampling import sample

_SAMPLE_SIDE, _SAMPLE_PIXELS = 64, 1 << 16
_MOST_STEPS = 6
"""A much finer band is averaged over this many rows and columns of samples in each pixel."""


class Image:
    """`patches` is a fixed sample. A pixel has data in all bands or in none."""

    def __init__(
        self, run: Run, source: Source, bands: Sequence[int] = (), more: Sequence[Source] = ()
    ) -> None:
        self._run, self._first = run, run.open(source, bands)
        self.grid, self.name = self._first.grid, self._first.name
        # It is natural to tick every band's file, the first one too.
        others = [run.open(other) for other in more if other.path != source.path]
        self._rasters = [self._first, *others]
        self.band_count = sum(len(raster.bands) for raster in self._rasters)
        for raster in others:
            if self.grid.whole_offset_in(raster.grid) is None:
                run.info(
                    "“{name}” is resampled to the grid of “{first}”. Its pixels are {ratio:.3g} "
                    "times as wide.",
                    name=raster.name,
                    first=self.name,
                    ratio=raster.grid.pixel_metres / self.grid.pixel_metres,
                )
        self.patches = sample(self.grid, self.read, _SAMPLE_SIDE, _SAMPLE_PIXELS, _has_data)
        if not self.patches and others:
            raise InputError(
                "No pixel of “{name}” has data in all the further bands (MORE_BANDS) too. Check "
                "their extent, CRS and nodata value.",
                name=self.name,
            )
        if not self.patches:
            raise nodata_everywhere(self.name)

    def windows(self, side: int) -> list[Window]:
        return self.grid.windows(side, self._first.panel(side))

    def read(self, window: Window) -> Array:
        """(bands, rows, columns) floats, with NaN for nodata."""
        if len(self._rasters) == 1:
            return self._first.image(window)
        values = np.concatenate([self._on_grid(raster, window) for raster in self._rasters])
        values[:, np.isnan(values).any(axis=0)] = np.nan
        return values

    def _on_grid(self, raster: Raster, window: Window) -> Array:
        offset = self.grid.whole_offset_in(raster.grid)
        if offset is not None:
            return raster.image(window.moved(*offset))
        steps = min(math.ceil(self.grid.pixel_metres / raster.grid.pixel_metres - 0.2), _MOST_STEPS)
        if steps < 2:
            return _bilinear(
                raster, *raster.grid.positions(*self.grid.centres(window, raster.grid))
            )
        places = self.grid.refined(steps).centres(window.scaled(steps), raster.grid)
        return degrade_image(raster.as_image(*raster.pick(*raster.grid.pixels_at(*places))), steps)


def _has_data(image: Array) -> Array:
    return ~np.isnan(image[0])


def _bilinear(raster: Raster, rows: Array, cols: Array) -> Array:
    """At these positions. Nodata stays where it is, and does not pull on its neighbours."""
    rows, cols = (
        np.nan_to_num(positions - 0.5, nan=-2).clip(-2, length + 1)
        for positions, length in ((rows, raster.grid.height), (cols, raster.grid.width))
    )
    top, left = np.floor(rows).astype(np.intp), np.floor(cols).astype(np.intp)
    area = Window(*map(int, (top.min(), left.min(), np.ptp(top) + 2, np.ptp(left) + 2)))
    values = raster.image(area).reshape(len(raster.bands), -1)
    values = np.vstack([np.nan_to_num(values), ~np.isnan(values[:1])])
    first = (top - area.row) * area.width + left - area.col
    down, across = (rows - top).astype(np.float32), (cols - left).astype(np.float32)
    sums: Any = sum(
        values.take(first + row * area.width + col, axis=1) * (tall * wide)
        for row, tall in enumerate((1 - down, down))
        for col, wide in enumerate((1 - across, across))
    )
    nearest = values[-1].take(first + (down >= 0.5) * area.width + (across >= 0.5))
    return sums[:-1] / np.where(nearest > 0, sums[-1], np.float32(np.nan))
