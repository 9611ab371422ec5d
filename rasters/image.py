"""An image from one or several files, all read on the grid of the first."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.bands import ImageBand, find_bands
from ..core.image.sources import ImageFacts, image_patches
from ..core.masked import MaskedImage
from ..core.prepare.scaling import degrade_image
from ..core.runtime.errors import InputError
from ..core.tile import Array, trim
from ..core.window import Window
from .image_facts import acquisition_date, described_bands
from .reader import Raster, Source
from .refusals import nodata_everywhere
from .run import Run

_FILL = -32767
_MOST_STEPS = 6
"""A much finer band is averaged over this many rows and columns of samples in each pixel."""


class Image:
    """`patches` is a fixed sample. With `wanted`, it has those bands alone, in their order."""

    def __init__(
        self,
        run: Run,
        source: Source,
        bands: Sequence[int] = (),
        more: Sequence[Source] = (),
        wanted: Sequence[ImageBand] = (),
    ) -> None:
        self._run = run
        self._first = first = _without_bad_bands(run, source, bands)
        self.grid = first.grid
        self.extent = first.grid.window
        self.name = first.name
        self.bands = first.bands
        self.file_bands = first.band_count - bool(first.alpha)
        # It is natural to tick every band's file, the first one too.
        others = [_without_bad_bands(run, other) for other in more if other.path != source.path]
        self._rasters = [first, *others]
        given = [band for raster in self._rasters for band in described_bands(raster)]
        self._order = find_bands(run, wanted, given) if wanted else None
        self.facts = ImageFacts(
            tuple(given if self._order is None else (given[index] for index in self._order)),
            self.grid.pixel_metres if self.grid.crs else 0,
            acquisition_date(first),
            first.meaning.scale or 1,
            first.meaning.offset,
        )
        self.band_count = len(self.facts.bands)
        self._filled: dict[Window, int] = {}
        run.on_success.append(self._log_fill)
        for raster in others:
            if self.grid.whole_offset_in(raster.grid) is None:
                run.info(
                    "“{name}” is resampled to the grid of “{first}”. Its pixels are {ratio:.3g} "
                    "times as wide.",
                    name=raster.name,
                    first=self.name,
                    ratio=raster.grid.pixel_metres / self.grid.pixel_metres,
                )
        self.patches: list[MaskedImage] = []
        self.patches += image_patches(self)
        if not self.patches and others:
            raise InputError(
                "No pixel of “{name}” has data in all the further bands (MORE_BANDS) too. Check "
                "their extent, CRS and nodata value.",
                name=self.name,
            )
        if not self.patches:
            raise nodata_everywhere(self.name)

    def panel(self, side: int) -> int:
        return self._first.panel(side)

    def windows(self, side: int) -> list[Window]:
        """Those of a pass with `tile`. Earlier counts are dropped, so that none is made twice."""
        self._filled.clear()
        return self.grid.windows(side, self.panel(side))

    def read(self, window: Window) -> MaskedImage:
        return self._read(window)[0]

    def tile(self, window: Window, halo: int = 0) -> MaskedImage:
        """The window with its halo. Undeclared nodata within the window is counted for the log."""
        pixels, filled = self._read(window.grown(halo))
        self._filled[window] = int(np.count_nonzero(trim(filled, halo)))
        return pixels

    def _read(self, window: Window) -> tuple[MaskedImage, Array]:
        parts = [self._on_grid(raster, window) for raster in self._rasters]
        values = parts[0][:-2] if len(parts) == 1 else np.concatenate([part[:-2] for part in parts])
        # One band can well be 0, but not all of several: that is a border, as clipping leaves it.
        zeros = np.all([part[-2] > 0 for part in parts], axis=0) & (len(values) > 1)
        filled = zeros | np.any([part[-1] > 0 for part in parts], axis=0)
        return MaskedImage.of(
            values if self._order is None else values[self._order], ~filled
        ), filled

    def _log_fill(self) -> None:
        if count := sum(self._filled.values()):
            self._run.warn(
                "“{name}”: {count} pixels are 0 in every band or hold a fill value such as −9999, "
                "and were read as nodata.",
                name=self.name,
                count=count,
            )

    def _on_grid(self, raster: Raster, window: Window) -> Array:
        offset = self.grid.whole_offset_in(raster.grid)
        if offset is not None:
            return _planes(raster, *raster.read(window.moved(*offset)))
        steps = min(math.ceil(self.grid.pixel_metres / raster.grid.pixel_metres - 0.2), _MOST_STEPS)
        if steps < 2:
            return _bilinear(
                raster, *raster.grid.positions(*self.grid.centres(window, raster.grid))
            )
        places = self.grid.refined(steps).centres(window.scaled(steps), raster.grid)
        return degrade_image(_planes(raster, *raster.pick(*raster.grid.pixels_at(*places))), steps)


def _without_bad_bands(run: Run, source: Source, bands: Sequence[int] = ()) -> Raster:
    raster = run.open(source, bands)
    good = [band.number for band in raster.bands if band.number not in raster.bad_bands]
    if bands or len(good) in (0, len(raster.bands)):
        return raster
    run.info(
        "{count} bands of “{name}” are on its bad-band list and are left out.",
        count=len(raster.bands) - len(good),
        name=raster.name,
    )
    return run.open(source, good)


def _planes(raster: Raster, stored: Array, nodata: Array) -> Array:
    """The bands, then two marks: that all are 0, and that all hold a fill value. NaN on nodata."""
    planes = np.empty((len(stored) + 2, *stored.shape[1:]), np.float32)
    is_zero = stored == 0
    planes[-2], planes[-1] = (
        is_zero.all(axis=0),
        ((stored == -9999) | (stored <= _FILL)).all(axis=0),
    )
    # A nodata of 0 is also a real reading in single bands of dark pixels.
    if all(band.nodata == 0 for band in raster.bands) or 0 in raster.meaning.nodata:
        nodata = nodata & (~is_zero | is_zero.all(axis=0))
    planes[:-2] = raster.floats(stored, nodata)
    planes[-2:, nodata.any(axis=0)] = np.nan
    return planes


def _bilinear(raster: Raster, rows: Array, cols: Array) -> Array:
    """At these positions. Nodata stays where it is, and does not pull on its neighbours."""
    rows, cols = (
        np.nan_to_num(positions - 0.5, nan=-2).clip(-2, length + 1)
        for positions, length in ((rows, raster.grid.height), (cols, raster.grid.width))
    )
    top, left = np.floor(rows).astype(np.intp), np.floor(cols).astype(np.intp)
    area = Window(*map(int, (top.min(), left.min(), np.ptp(top) + 2, np.ptp(left) + 2)))
    values = _planes(raster, *raster.read(area)).reshape(-1, area.height * area.width)
    count = len(values)
    values = np.vstack([np.nan_to_num(values), ~np.isnan(values)])
    first = (top - area.row) * area.width + left - area.col
    down, across = (rows - top).astype(np.float32), (cols - left).astype(np.float32)
    sums: Any = sum(
        values.take(first + row * area.width + col, axis=1) * (tall * wide)
        for row, tall in enumerate((1 - down, down))
        for col, wide in enumerate((1 - across, across))
    )
    nearest = values[count:].take(first + (down >= 0.5) * area.width + (across >= 0.5), axis=1)
    return sums[:count] / np.where(nearest > 0, sums[count:], np.float32(np.nan))
