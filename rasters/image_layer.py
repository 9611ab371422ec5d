"""One file of an image: which bands describe the land, and which of their values are missing."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.quality import is_other_quality
from ..core.sampling import sample
from ..core.tile import Array
from ..core.window import Window
from .grid import Grid
from .image_facts import acquisition_date, described_bands
from .quality import Masking, QualityBand, quality_bands
from .reader import Meaning, Raster, Source
from .resampling import smoothly
from .run import Run

_TERRAIN = re.compile(
    r"(?<![a-z])(dem|dtm|dsm|chm|srtm|elev[a-z]*|altitude|height|slope|aspect|hillshade)(?![a-z])",
    re.IGNORECASE,
)
_BANDS_WITH_A_STRANGER = 5
_USUALLY_WHOLE = 0.2
"""In an image at least this share of the pixels is 0 in no band."""
_PATCH_SIDE = 64
_JUDGED_PIXELS = 1 << 14
_LOW_FILLS = -9999, -28672
_LOWEST = -32767
"""This and all below it are fill too."""


class Planes(NamedTuple):
    values: Array
    """(bands, rows, columns), with NaN where a value is missing."""
    filled: Array
    """The pixels with a fill value that the file does not declare."""
    is_zero: Array
    """The pixels whose stored values are 0 as in a border."""


class ImageLayer:
    """`first` is the image's own file, if this is a further one.

    With `whole`, quality bands stay among the bands.
    """

    def __init__(
        self,
        run: Run,
        source: Source,
        numbers: Sequence[int],
        masking: Masking,
        first: ImageLayer | None = None,
        whole: bool = False,
    ) -> None:
        file = run.open(replace(source, is_image=True))
        self.name = file.name
        self.acquired = acquisition_date(file)
        is_lone_input = first is None and file.band_count == 1
        self._quality = {} if is_lone_input else quality_bands(run, file, masking)
        self.is_ancillary = first is not None and _is_ancillary(file, first.raster)
        """It holds terrain or the like, which alone cannot map a pixel."""
        if self.is_ancillary and _has_own_meaning(file) and file.meaning != Meaning():
            run.info("SCALE, OFFSET and NODATA are not applied to “{name}”.", name=self.name)
            file = run.open(replace(file.source, meaning=None))
        kept = [n for n in numbers or _good_bands(run, file) if whole or n not in self._quality]
        if not numbers and not whole:
            kept = _without_other_quality(run, file, kept)
        self.raster: Raster = run.open(file.source, kept) if kept else file
        self.bands = self.raster.bands if kept else []
        self.described = described_bands(self.raster) if kept else []
        terrain = np.array([bool(_TERRAIN.search(band.name)) for band in self.bands], bool)
        self.is_spectral = (~terrain | terrain.all()) & (not self.is_ancillary)
        self._has_quality = np.array([band.number in self._quality for band in self.bands], bool)
        is_stack = len(self.bands) >= _BANDS_WITH_A_STRANGER
        self._has_few_zeros = is_stack and _has_few_zeros(
            self.raster, self.is_spectral & ~self._has_quality
        )

    @property
    def quality(self) -> list[QualityBand]:
        return [*filter(None, self._quality.values())]

    def masked_by(self, quality: QualityBand) -> Array:
        """In a stack of dates, each date's quality band follows its bands or leads them."""
        marks = [n for n, other in self._quality.items() if other and other.kind is quality.kind]
        numbers = np.array([band.number for band in self.bands])
        turns = np.searchsorted(marks, numbers) - (marks[0] < numbers.min())
        return turns.clip(0, len(marks) - 1) == marks.index(quality.raster.bands[0].number)

    def read(self, grid: Grid, window: Window) -> Planes:
        planes = smoothly(self.raster, self._planes, grid, window)
        return Planes(planes[:-2], planes[-2] > 0, planes[-1] > 0)

    def _planes(self, stored: Array, nodata: Array) -> Array:
        """The bands and the two marks of `Planes`, so that they are resampled together."""
        planes = np.zeros((len(stored) + 2, *stored.shape[1:]), np.float32)
        spectral = self.is_spectral & ~self._has_quality
        fill = _fill_values(stored) & ~nodata
        if spectral.any():
            is_zero = (stored if spectral.all() else stored[spectral]) == 0
            planes[-1] = is_zero.all(axis=0)
            if self._has_few_zeros:
                planes[-1] += is_border(is_zero & ~nodata[spectral])
            planes[-1] *= ~nodata.all(axis=0)
        if spectral.sum() > 1:
            # One band can well be 0, but not all of several: that is a border left by clipping.
            fill = fill | ((planes[-1] > 0) & spectral[:, None, None] & ~nodata)
        planes[-2] = fill.any(axis=0)
        planes[:-2] = self.raster.floats(stored, nodata | fill)
        return planes


def is_border(is_zero: Array) -> Array:
    """From (bands, rows, columns). Of many bands one may reach further, or be something else."""
    needed = len(is_zero) - (len(is_zero) >= _BANDS_WITH_A_STRANGER)
    return is_zero.sum(axis=0, dtype=np.uint16) >= needed


def _has_few_zeros(raster: Raster, bands: Array) -> bool:
    """Fractions or masks can be given as an image too, and their pure pixels are 0 but for one."""
    patches: list[Array] = sample(
        raster.grid.window,
        lambda window: raster.read(window)[0][bands] != 0,
        _PATCH_SIDE,
        _JUDGED_PIXELS,
        lambda patch: patch.any(axis=0),
    )
    whole, some = (sum(test(patch, axis=0).sum() for patch in patches) for test in (np.all, np.any))
    return bool(whole > _USUALLY_WHOLE * some)


def _fill_values(stored: Array) -> Array:
    if stored.dtype.itemsize == 1:
        return np.zeros(stored.shape, bool)
    largest = np.iinfo(stored.dtype).max if stored.dtype.kind in "iu" else np.inf
    fill = stored == largest
    if stored.dtype.kind != "u" and not stored.min() > max(_LOW_FILLS):
        fill |= np.isin(stored, _LOW_FILLS) | (stored <= _LOWEST)
    return fill


def _is_ancillary(file: Raster, first: Raster) -> bool:
    is_alien = file.band_count == 1 and file.dtype != first.dtype and not file.source.stated
    # All the files of a project may have such a word in their names.
    return is_alien or (_is_terrain(file) and not _is_terrain(first))


def _is_terrain(file: Raster) -> bool:
    return bool(_TERRAIN.search(file.name)) or all(_TERRAIN.search(b.name) for b in file.bands)


def _has_own_meaning(file: Raster) -> bool:
    return _is_terrain(file) or file.bands[0].nodata is not None


def _good_bands(run: Run, file: Raster) -> list[int]:
    numbers = [band.number for band in file.bands]
    good = [number for number in numbers if number not in file.bad_bands]
    if 0 < len(good) < len(numbers):
        run.info(
            "{count} bands of “{name}” are on its bad-band list and are left out.",
            count=len(numbers) - len(good),
            name=file.name,
        )
    return good or numbers


def _without_other_quality(run: Run, file: Raster, numbers: list[int]) -> list[int]:
    names = {band.number: band.name for band in file.bands if band.number in numbers}
    if file.band_count == 1 and numbers and not names[numbers[0]]:
        names[numbers[0]] = "".join(re.findall(r"_(QA_\w+|AOT|WVP)(?:_\d\dm)?\b", file.name)[:1])
    others = [number for number in numbers if is_other_quality(names[number])]
    if others:
        run.info(
            "These bands of “{name}” describe the observation and not the land, and are left "
            "out: {bands}.",
            name=file.name,
            bands=", ".join(names[number] for number in others),
        )
    return [number for number in numbers if number not in others]
