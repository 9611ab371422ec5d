"""Finds the quality bands of an image, and reads what they mask."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.quality import CLEAR, DEFAULT_FLAGS, Flag, QualityKind, kinds_named
from ..core.runtime.errors import InputError
from ..core.sampling import sample
from ..core.tile import Array
from ..core.window import Window
from .grid import Grid
from .reader import Band, Raster, Source
from .resampling import nearest
from .run import Run

_PATCH_SIDE = 64
_JUDGED_PIXELS = 1 << 15


class Masking(NamedTuple):
    """The user's word on quality bands."""

    source: Source | None = None
    kind: QualityKind | None = None
    """None asks for it to be found from the name."""
    flags: Collection[Flag] = DEFAULT_FLAGS


class QualityBand:
    def __init__(self, raster: Raster, kind: QualityKind, flags: Collection[Flag]) -> None:
        self.raster = raster
        self.kind = kind
        self.name = raster.bands[0].name or raster.name
        self._table = kind.table(flags)

    def read(self, grid: Grid, window: Window) -> Array:
        """Each pixel's flag that is masked, or `CLEAR`."""
        values, nodata, inside = nearest(self.raster, grid, window)
        values = values[0]
        flags = self._table.take(np.rint(np.nan_to_num(values)).clip(0, 65535).astype(np.uint16))
        # A stack's nodata value says nothing of cloud, unless it is the band's own code for fill.
        is_foreign = nodata[0] & (flags != Flag.FILL) & (values != 0)
        flags[~inside | is_foreign | np.isnan(values) | (values < 0)] = CLEAR
        return flags


def quality_bands(run: Run, raster: Raster, masking: Masking) -> dict[int, QualityBand | None]:
    """Those of the raster's bands, by number. None is one that cannot be used."""
    found: dict[int, QualityBand | None] = {}
    for band in raster.bands:
        named = kinds_named(band.name)
        kinds = named or _kinds_of_file(raster)
        if not kinds:
            continue
        single = _opened(run, raster.source, band)
        values = _sampled(single)
        kinds = [masking.kind] if masking.kind and not masking.source else kinds
        kind = next((kind for kind in kinds if kind.fits(values)), None)
        if kind:
            found[band.number] = QualityBand(single, kind, masking.flags)
        elif named:
            found[band.number] = None
            run.warn(
                "“{band}” of “{name}” is named as a quality band, but its values have been scaled "
                "or changed. It is left out, and masks nothing. Give the original as QUALITY.",
                band=band.name,
                name=raster.name,
            )
    return found


def stated_quality(run: Run, masking: Masking) -> list[QualityBand]:
    """The bands of the raster that the user gave as the quality band."""
    if not masking.source:
        return []
    raster = run.open(masking.source)
    by_name = [*filter(None, quality_bands(run, raster, masking).values())]
    if by_name and (not masking.kind or len(raster.bands) > 1):
        return by_name
    if not masking.kind or len(raster.bands) > 1:
        raise InputError(
            "It cannot be told what kind of quality band “{name}” is. Give a raster with one "
            "band, and choose its kind as QUALITY_KIND.",
            name=raster.name,
        )
    single = _opened(run, raster.source, raster.bands[0])
    if not masking.kind.fits(_sampled(single)):
        raise InputError(
            "“{name}” has values that this kind of quality band does not have. Check "
            "QUALITY_KIND, and give the band as it was delivered.",
            name=raster.name,
        )
    return [QualityBand(single, masking.kind, masking.flags)]


def _kinds_of_file(raster: Raster) -> list[QualityKind]:
    if raster.band_count > 1:
        return []
    return kinds_named(raster.name) or kinds_named(Path(raster.source.path).name)


def _opened(run: Run, source: Source, band: Band) -> Raster:
    """The scale and nodata that the user states are the image's."""
    return run.open(replace(source, meaning=None), [band.number])


def _sampled(raster: Raster) -> Array:
    def read(window: Window) -> Array:
        values, nodata = raster.read(window)
        return values[~nodata]

    patches: list[Array] = sample(
        raster.grid.window, read, _PATCH_SIDE, _JUDGED_PIXELS, lambda v: np.isfinite(v)
    )
    return np.concatenate([np.zeros(0), *patches])
