"""An image from one or several files, all read on the grid of the first."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.bands import ImageBand, find_bands, titles
from ..core.image.gaps import LEAST_PIXELS, has_enough
from ..core.image.sources import ImageFacts, image_patches
from ..core.masked import MaskedImage
from ..core.quality import CLEAR
from ..core.runtime.errors import InputError
from ..core.tile import Array
from ..core.window import Window
from .grid import Grid
from .image_coverage import Coverage, Missing
from .image_facts import MASKED_TAG, acquisition_date, sensor_name
from .image_layer import ImageLayer, Planes, is_border
from .products import is_band_file, open_product
from .quality import Masking, QualityBand, stated_quality
from .reader import Source
from .refusals import nodata_everywhere
from .run import Run

_SUSPECT_SHARE = 0.01
"""A value that all bands have in so many pixels may be fill."""
_CORNER = 4


class _Mask(NamedTuple):
    quality: QualityBand
    bands: Array
    """Whether it masks each band."""


class Image:
    """`patches` is a fixed sample. With `wanted`, it has those bands alone, in their order.

    With `whole`, it has every band of the files, also quality bands and those without data.
    A product is then not sampled, which takes long in JPEG 2000.
    """

    def __init__(
        self,
        run: Run,
        source: Source,
        bands: Sequence[int] = (),
        more: Sequence[Source] = (),
        wanted: Sequence[ImageBand] = (),
        whole: bool = False,
    ) -> None:
        self._run = run
        masking = source.masking or Masking()
        sources, chosen = _files(run, source, bands, more)
        first = ImageLayer(run, sources[0], chosen, masking, whole=whole)
        layers = [first, *(ImageLayer(run, s, (), masking, first) for s in sources[1:])]
        own = [layer for layer in layers if layer.acquired == first.acquired and layer.bands]
        finest = min(own, key=lambda layer: layer.raster.grid.pixel_metres, default=first)
        self.grid = (finest if source.is_product else first).raster.grid
        self.extent = self.grid.window
        self.name = source.name or first.name
        self._layers = [layer for layer in layers if layer.bands]
        if not first.bands:
            raise InputError(
                "“{name}” has only quality bands. Give the image's own bands.", name=self.name
            )
        self._is_spectral = np.concatenate([layer.is_spectral for layer in self._layers])
        self._layer_of = np.array([n for n, layer in enumerate(self._layers) for _ in layer.bands])
        self._masks = self._found_masks(layers, stated_quality(run, masking))
        self._band_files = self._grouped_band_files()
        self._log_files(sources)
        given = [band for layer in self._layers for band in layer.described]
        self._order = find_bands(run, wanted, given) if wanted else list(range(len(given)))
        self.patches: list[MaskedImage] = []
        if not (whole and source.is_product):
            self.patches += image_patches(self)
            if not self.patches:
                raise self._nothing_clear()
        self.file_bands = first.raster.band_count - bool(first.raster.alpha)
        stored = [band for layer in self._layers for band in layer.bands]
        starts = np.cumsum([0, *(layer.raster.band_count for layer in layers)]).tolist()
        numbers = [start + b.number for start, layer in zip(starts, layers) for b in layer.bands]
        if source.is_product:
            self.file_bands = len(stored)
            stored = [replace(band, number=number) for band, number in zip(stored, numbers)]
        self.bands = [stored[index] for index in self._order]
        self._numbers = [numbers[index] for index in self._order]
        self.facts = ImageFacts(
            tuple(given[index] for index in self._order),
            self.grid.pixel_metres if self.grid.crs else 0,
            first.acquired,
            first.raster.meaning.scale or 1,
            first.raster.meaning.offset,
        )
        self.sensor = sensor_name(first.raster)
        self._coverage = self._new_coverage()
        if not wanted and not whole:
            self._drop_empty_bands()
        if not source.is_product:
            self._warn_of_fill()
        run.on_success.append(lambda: self._coverage.log(run, fills_gaps=not whole))

    def index_of(self, number: int) -> int:
        """Among `bands`, of a band number that runs on through the further files."""
        if number not in self._numbers:
            raise InputError(
                "“{name}” has no band {number} with data of the land. Choose among: {numbers}.",
                name=self.name,
                number=number,
                numbers=", ".join(map(str, self._numbers[:40])),
            )
        return self._numbers.index(number)

    def keep(self, indexes: Sequence[int]) -> None:
        """From now on it has only these of its bands, and reads no other file."""
        order = [self._order[index] for index in indexes]
        used = np.unique(self._layer_of[order])
        is_read = np.isin(self._layer_of, used)
        self._layers = [self._layers[number] for number in used]
        self._layer_of = np.searchsorted(used, self._layer_of[is_read])
        self._is_spectral = self._is_spectral[is_read]
        self._masks = [mask._replace(bands=mask.bands[is_read]) for mask in self._masks]
        self._band_files = self._grouped_band_files()
        self._order = (is_read.cumsum() - 1)[order].tolist()
        self.bands = [self.bands[index] for index in indexes]
        self._numbers = [self._numbers[index] for index in indexes]
        self.facts = self.facts._replace(bands=tuple(self.facts.bands[i] for i in indexes))
        self.patches = [patch.select(indexes) for patch in self.patches]
        self._coverage = self._new_coverage()

    def _new_coverage(self) -> Coverage:
        return Coverage(
            self.name,
            [self._layers[self._layer_of[index]].name for index in self._order],
            [
                band.name or band.file or str(number)
                for band, number in zip(self.facts.bands, self._numbers)
            ],
            [mask.quality.name for mask in self._masks],
        )

    @property
    def is_masked(self) -> bool:
        """Whether a quality band says where the clouds are."""
        return bool(self._masks) or MASKED_TAG in self._layers[0].raster.metadata

    def panel(self, side: int) -> int:
        return self._layers[0].raster.panel(side)

    def windows(self, side: int) -> list[Window]:
        """Those of a pass with `tile`. Earlier counts are dropped, so that none is made twice."""
        self._coverage.clear()
        return self.grid.windows(side, self.panel(side))

    def read(self, window: Window) -> MaskedImage:
        return self._read(window)[0]

    def coverage(self, window: Window) -> tuple[Array, Array]:
        """The pixels that the files have enough bands of, and those of them that no mask hides."""
        present, valid = self._read(window)[1][:2]
        return has_enough(present), has_enough(valid)

    def tile(self, window: Window, halo: int = 0) -> MaskedImage:
        """The window with its halo. What is missing within the window is counted for the log."""
        pixels, missing = self._read(window.grown(halo))
        self._coverage.add(window, halo, missing)
        return pixels

    def _read(self, window: Window) -> tuple[MaskedImage, Missing]:
        parts = [layer.read(self.grid, window) for layer in self._layers]
        filled = np.any([part.filled for part in parts], axis=0)
        for group in self._band_files:
            filled |= _blank_border([parts[index] for index in group])
        values = parts[0].values if len(parts) == 1 else np.concatenate([p.values for p in parts])
        valid = present = np.isfinite(values)
        flags = [mask.quality.read(self.grid, window) for mask in self._masks]
        for mask, found in zip(self._masks, flags):
            valid = valid & ~(mask.bands[:, None, None] & (found != CLEAR))
        if not self._is_spectral.all():
            # Terrain alone cannot map a pixel.
            valid = valid & valid[self._is_spectral].any(axis=0)
        if self._order != list(range(len(values))):
            values, present, valid = (part[self._order] for part in (values, present, valid))
        pixels = MaskedImage(np.where(valid, values, np.float32(0)), valid)
        return pixels, Missing(present, valid, filled, flags)

    def _found_masks(self, layers: list[ImageLayer], stated: list[QualityBand]) -> list[_Mask]:
        """A file's own quality band masks that file. One on its own masks the files of its date."""
        masks = []
        for number, layer in enumerate(self._layers):
            for quality in layer.quality:
                bands = self._layer_of == number
                bands[bands] = layer.masked_by(quality)
                masks.append(_Mask(quality, bands & self._is_spectral))
        first = self._layers[0]
        dates = {layer.acquired for layer in self._layers}
        for quality in [
            *stated,
            *(q for layer in layers if not layer.bands for q in layer.quality),
        ]:
            day = acquisition_date(quality.raster)
            day = day if day and day in dates else first.acquired if quality in stated else None
            is_masked = [
                layer.acquired == day
                if day and layer.acquired
                else layer is first or not layer.quality
                for layer in self._layers
            ]
            masks.append(_Mask(quality, np.take(is_masked, self._layer_of) & self._is_spectral))
        return masks

    def _grouped_band_files(self) -> list[list[int]]:
        """The files with one band each, by date."""
        groups = defaultdict(list)
        for index, layer in enumerate(self._layers):
            if len(layer.bands) == 1 and not layer.is_ancillary:
                groups[layer.acquired].append(index)
        return [group for group in groups.values() if len(group) > 1]

    def _log_files(self, sources: Sequence[Source]) -> None:
        if len(self._layer_of) == 1 and not sources[0].stated and is_band_file(sources[0].path):
            self._run.warn(
                "“{name}” is only one band of a product. Add the others as MORE_BANDS, or first "
                "use “Import a satellite product” (spm:importproduct).",
                name=self.name,
            )
        for layer in self._layers:
            grid = layer.raster.grid
            if self.grid.whole_offset_in(grid) is None:
                self._run.info(
                    "“{name}” is resampled to the grid of “{first}”. Its pixels are {ratio:.3g} "
                    "times as wide.",
                    name=layer.name,
                    first=self.name,
                    ratio=grid.pixel_metres / self.grid.pixel_metres,
                )

    def _nothing_clear(self) -> InputError:
        if not self._masks:
            return nodata_everywhere(self.name)
        error = NothingClear(
            "“{name}” has no clear pixel: its quality band masks all that has data. Choose another "
            "date, or mask less with QUALITY_FLAGS, or check QUALITY_KIND.",
            name=self.name,
        )
        error.grid = self.grid
        return error

    def _drop_empty_bands(self) -> None:
        counts = np.sum([patch.valid.sum(axis=(1, 2)) for patch in self.patches], axis=0)
        has_data = counts >= min(LEAST_PIXELS, counts.max())
        if not has_data.all():
            self._run.warn(
                "{count} bands have no data on the image, or almost none, and are left out: "
                "{bands}. If they should have, check their extent, CRS and nodata value.",
                count=np.count_nonzero(~has_data),
                bands=titles(self.facts.bands, np.flatnonzero(~has_data).tolist()),
            )
            self.keep(np.flatnonzero(has_data).tolist())

    def _warn_of_fill(self) -> None:
        """Such as 255 in a picture's border, which could also be a white roof."""
        spectral = np.flatnonzero(self._is_spectral[self._order]).tolist()
        if len(spectral) < 2:
            return
        rows, cols = ((0, length - _CORNER) for length in self.extent[2:])
        corners = [[self.read(Window(r, c, _CORNER, _CORNER))] for r in rows for c in cols]
        for patches in (self.patches, *corners):
            spectra = np.concatenate([patch.select(spectral).spectra() for patch in patches], 1)
            values, counts = np.unique(spectra[0, np.ptp(spectra, axis=0) == 0], return_counts=True)
            least = _SUSPECT_SHARE * spectra.shape[1] if patches is self.patches else _CORNER**2
            if counts.max(initial=0) >= max(least, _CORNER**2):
                value = float(values[counts.argmax()]) * self.facts.scale - self.facts.offset
                band = self.bands[spectral[0]]
                self._run.warn(
                    "Many pixels of “{name}” have the value {value:g} in every band, and are "
                    "treated as land. If that is a border or fill, give it as NODATA.",
                    name=self.name,
                    value=round((value - band.offset) / band.scale, 2),
                )
                return


class NothingClear(InputError):
    """Cloud hides the whole image."""

    grid: Grid


def _files(
    run: Run, source: Source, bands: Sequence[int], more: Sequence[Source]
) -> tuple[list[Source], Sequence[int]]:
    """The image's files, and the chosen bands of the first."""
    # It is natural to tick every band's file, the first one too.
    others = [other for other in more if other.path != source.path]
    others = [
        file
        for other in others
        for file in (open_product(run, other.path).sources() if other.is_product else [other])
    ]
    if not source.is_product:
        return [source, *others], bands
    return [*open_product(run, source.path).sources(bands), *others], ()


def _blank_border(parts: list[Planes]) -> Array:
    """Where the files of one image are all 0, that is a border as clipping leaves it."""
    found = is_border(np.array([part.is_zero for part in parts]))
    for part in parts:
        part.values[:, found] = np.nan
    return found
