"""Reads class fractions in whatever form another tool wrote them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..core import diagnosis
from ..core.cleaning import Repairs, clean
from ..core.errors import InputError
from ..core.legend import MAX_CODE, Legend, make_legend, with_other
from ..core.tile import Array, Tile
from .grid import Window
from .reader import Band, Raster, Source, sample
from .run import SURVEY, Run

_ERROR_NAME = re.compile(r"\b(rmse?|error|residuals?|ue|uncertainty)\b", re.IGNORECASE)
_SHADE_NAME = re.compile(r"\bshade\b", re.IGNORECASE)
_SAMPLE_SIDE, _SAMPLE_PIXELS = 128, 1 << 18
_JUDGED_PIXELS = 1 << 15

Layers = Mapping[str, Callable[[Window], Any]]
"""Further inputs of a method: each reads the ground under a window of coarse pixels."""


class ClassMapGiven(InputError):
    """The raster holds class codes."""


@dataclass(frozen=True)
class Meaning:
    """The user's word on what stored values mean: fraction = (value + offset) / scale."""

    scale: float = 0
    """0 asks for it to be found."""
    offset: float = 0
    remainder: bool = False
    """What the bands leave of each pixel becomes a class."""


def band_legend(bands: Sequence[Band]) -> tuple[Legend, bool]:
    """The classes that the bands stand for, and whether the file states their codes."""
    stated = [band.metadata.get("CLASS_CODE", "").strip() for band in bands]
    coded = all(code.isdecimal() and int(code) <= MAX_CODE for code in stated)
    codes = [int(code) for code in stated] if coded else list(range(1, len(bands) + 1))
    if len(set(codes)) < len(codes):
        raise InputError(
            "Two bands have the same CLASS_CODE. Leave one out with the parameter BANDS, or "
            "correct the bands' metadata."
        )
    entries = [
        (code, band.name, band.metadata.get("color", "")) for code, band in zip(codes, bands)
    ]
    return make_legend(entries), coded


class Fractions:
    """Gives clean fractions for any window, and logs what it had to repair."""

    legend: Legend
    has_codes: bool
    """Whether the file states its class codes."""

    def __init__(
        self, run: Run, source: Source, bands: Sequence[int] = (), meaning: Meaning | None = None
    ) -> None:
        self._run, self._meaning = run, meaning or Meaning()
        self._repairs: dict[Window, Repairs] = {}
        self._use(run.open(source, bands))
        if not bands and not self.has_codes and (surplus := self._surplus_bands()):
            kept = [band.number for band in self.raster.bands if band not in surplus]
            self.raster.close()
            self._use(run.open(source, kept))
        self.scale = self._meaning.scale or self._find_scale()
        self._has_remainder = self._meaning.remainder or len(self.legend) == 1
        if self._has_remainder:
            self.legend = with_other(self.legend)
        if self.scale != 1:
            run.info(
                "“{name}”: a value of {scale:g} is read as a whole pixel.",
                name=self.name,
                scale=self.scale,
            )
        run.on_success.append(self._log_repairs)

    def _use(self, raster: Raster) -> None:
        self.raster, self.grid, self.name = raster, raster.grid, raster.name
        self.legend, self.has_codes = band_legend(raster.bands)
        patches = sample(
            self.grid,
            self._values,
            _SAMPLE_SIDE,
            _JUDGED_PIXELS,
            lambda p: ~np.isnan(p).all(axis=0),
        )
        if not patches:
            raise InputError(
                "“{name}” is nodata everywhere. Check its nodata value and its extent.",
                name=self.name,
            )
        self._sample = np.nan_to_num(np.hstack([p[:, ~np.isnan(p).all(axis=0)] for p in patches]))

    def _values(self, window: Window) -> Array:
        raster = self.raster
        values, nodata = raster.read(window)
        if values.min() <= -1 or not values.max() < 255:
            nodata |= _undeclared_nodata(values)
        # Where other bands have data, a declared nodata of 0 or 255 is a fraction like any other.
        ordinary = [
            i
            for i, band in enumerate(raster.bands)
            if band.nodata == 0 or band.nodata in diagnosis.SCALES
        ]
        if ordinary and nodata.any():
            everywhere = nodata.all(axis=0)
            for index in ordinary:
                genuine = values[index] == raster.bands[index].nodata
                if raster.bands[index].nodata:
                    genuine &= np.count_nonzero(values, axis=0) == 1
                nodata[index] &= everywhere | ~genuine
        result = raster.floats(values, nodata)
        return result + np.float32(self._meaning.offset) if self._meaning.offset else result

    def _surplus_bands(self) -> list[Band]:
        bands = self.raster.bands
        by_sums = diagnosis.surplus_band(self._sample)
        names = [band.name.replace("_", " ") for band in bands]
        surplus = [b for i, b in enumerate(bands) if i == by_sums or _ERROR_NAME.search(names[i])]
        for band, name in zip(bands, names):
            if band in surplus and len(surplus) < len(bands):
                self._run.warn(
                    "Band {number} (“{name}”) looks like an error or shade band, not a class, and "
                    "is left out. To choose the bands yourself, use the parameter BANDS.",
                    number=band.number,
                    name=band.name,
                )
            elif _SHADE_NAME.search(name):
                self._run.warn(
                    "Band {number} (“{name}”) is mapped as a class. If it is not one, leave it "
                    "out with the parameter BANDS.",
                    number=band.number,
                    name=band.name,
                )
        return surplus if len(surplus) < len(bands) else []

    def _find_scale(self) -> float:
        values, single = self._sample, len(self.legend) == 1
        scale = None if single else diagnosis.scale_from_sums(values)
        if scale is None or values.max() > 100 * scale:
            # Without sums to go by, only the whole raster's largest value can tell.
            tiles = self._run.tiles(
                self.windows(256), lambda w: np.nan_to_num(self._values(w)).max(), share=SURVEY
            )
            largest = float(max(value for _, value in tiles))
            if single:
                self._refuse_class_map(largest)
            scale = diagnosis.scale_from_largest(largest)
        is_image = scale is None or (
            scale > 1 and values.min() > 0.01 * scale and self.raster.bands[0].nodata != 0
            if single
            else diagnosis.looks_like_image(values, scale)
        )
        if scale is None or (is_image and not self.has_codes):
            raise InputError(
                "“{name}” does not look like class fractions: its values do not add up to whole "
                "pixels. If it is an image, make fractions with “Unmix” (spm:unmix). If it does "
                "hold fractions, give their SCALE and BANDS to “Prepare fractions” "
                "(spm:preparefractions).",
                name=self.name,
            )
        typical = (
            float(np.median(values.sum(axis=0)[values.sum(axis=0) > 0] if values.any() else 0))
            / scale
        )
        if typical < 0.85 and not single and not self._meaning.remainder:
            self._run.warn(
                "The fractions in “{name}” typically sum to {typical:.2f}, so classes may be "
                "missing. They are scaled up to 1. To map the rest as an “Other” class, use "
                "REMAINDER in “Prepare fractions” (spm:preparefractions).",
                name=self.name,
                typical=typical,
            )
        return scale

    def _refuse_class_map(self, largest: float) -> None:
        with self.raster.dataset() as dataset:
            has_palette = (
                dataset.GetRasterBand(self.raster.bands[0].number).GetColorTable() is not None
            )
        scale = diagnosis.scale_from_largest(largest) or 0
        values = np.append(self._sample, largest)
        if not self.has_codes and diagnosis.looks_like_codes(values, scale, has_palette):
            raise ClassMapGiven(
                "“{name}” looks like a class map, not fractions. Make fractions from it with "
                "“Degrade a map” (spm:degrade). If it is the cover of one class, give its SCALE "
                "to “Prepare fractions” (spm:preparefractions).",
                name=self.name,
            )

    def tile_side(self, zoom: int, working_values: int) -> int:
        """For a method that holds so many numbers for each class of each mixed pixel."""
        present = np.count_nonzero(self._sample > 0, axis=0) + self._has_remainder
        working = working_values * np.mean(present * (present > 1)) / zoom**2
        return self._run.tile_side(zoom, max(len(self.legend), int(working)))

    def windows(self, side: int) -> list[Window]:
        return self.grid.windows(side, self.raster.panel(side))

    def read(self, window: Window) -> Array:
        return self._clean(window, 0)[0]

    def tile(self, window: Window, halo: int, layers: Layers | None = None) -> Tile:
        """The window with its halo. Repairs within the window are counted for the log."""
        area = window.grown(halo)
        fractions, self._repairs[window] = self._clean(area, halo)
        return Tile(
            fractions,
            halo,
            area.row,
            area.col,
            {name: read(area) for name, read in (layers or {}).items()},
        )

    def start_pass(self, side: int) -> list[Window]:
        """The windows of a pass with `tile`. Earlier counts are dropped, so none is made twice."""
        self._repairs.clear()
        return self.windows(side)

    def _clean(self, window: Window, margin: int) -> tuple[Array, Repairs]:
        values = self._values(window)
        if self.scale != 1:
            values /= np.float32(self.scale)
        if self._has_remainder:
            rest = np.maximum(1 - values.clip(0, 1).sum(axis=0, keepdims=True), 0)
            values = np.concatenate([values, rest])
        return clean(values, margin)

    @cached_property
    def patches(self) -> list[Array]:
        """A fixed sample to fit methods on; the whole raster if it is small."""
        pixels = min(_SAMPLE_PIXELS, (1 << 24) // len(self.legend))
        patches = sample(
            self.grid, self.read, _SAMPLE_SIDE, pixels, lambda patch: ~np.isnan(patch[0])
        )
        if not patches:
            raise InputError(
                "No pixel of “{name}” has a fraction above 0. Check the layer and its bands.",
                name=self.name,
            )
        return patches

    def _log_repairs(self) -> None:
        repairs = Repairs(*np.sum([(0, 0, 0, 0), *self._repairs.values()], axis=0).tolist())
        run, name = self._run, self.name
        if repairs.clipped:
            run.warn(
                "“{name}”: values below 0 or above 1 were clipped in {count} pixels.",
                name=name,
                count=repairs.clipped,
            )
        if repairs.renormalised:
            run.warn(
                "“{name}”: {count} pixels were renormalised to sum to 1.",
                name=name,
                count=repairs.renormalised,
            )
        if repairs.partly_missing:
            run.warn(
                "“{name}”: nodata in some bands was read as 0 in {count} pixels.",
                name=name,
                count=repairs.partly_missing,
            )
        if repairs.unusable:
            run.warn(
                "“{name}”: {count} pixels became nodata, as their bands were all 0 or partly "
                "missing.",
                name=name,
                count=repairs.unusable,
            )


def _undeclared_nodata(values: Array) -> Array:
    """Fill values that no fraction can have, on any scale."""
    impossible = (values <= -9998) | (values >= 32767)
    if len(values) > 1:
        return impossible | (values == 255).all(axis=0) | (values == -1).all(axis=0)
    return impossible | (values == -1)
