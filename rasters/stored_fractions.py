"""Works out what the values of a fraction raster mean, whichever tool wrote them.

In this order: what the user states, what the file declares, what the data prove, else a question.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..core.prepare import diagnosis
from ..core.prepare.codes_or_cover import Holds
from ..core.runtime.errors import InputError
from ..core.runtime.runner import SURVEY
from ..core.runtime.text import tr
from ..core.sampling import sample
from ..core.tile import Array
from ..core.window import Window
from .band_contents import band_contents
from .class_bands import band_legend, class_bands, refuse_dates
from .crs import reference_of
from .reader import Raster, Source
from .refusals import nodata_everywhere
from .run import Run

_JUDGED_SIDE, _JUDGED_PIXELS = 64, 1 << 15
_MOST_WHOLES = 64
_AREA_NAME = re.compile(r"surface|\barea\b|\b(m2|m²|m\^2|sqm)\b", re.IGNORECASE)


class ClassMapGiven(InputError):
    """The raster holds class codes."""


class Reading(NamedTuple):
    values: Array
    """NaN on nodata."""
    filled: Array
    """The pixels with a fill value that the file does not declare."""
    flags: Array | None = None
    """Each pixel's flag as stored, or NaN."""


class StoredFractions:
    """The bands that are classes, their nodata, and the `scale` that stands for a whole pixel."""

    def __init__(self, run: Run, source: Source, bands: Sequence[int]) -> None:
        self._run, self._valid = run, (-np.inf, np.inf)
        self._assumption, self._is_proven = "", False
        self._wholes: Array = np.zeros(0)
        self._use(run.open(source, bands))
        if not bands and not self.has_codes:
            kept = class_bands(
                run, self.raster.bands, self.sample - diagnosis.common_floor(self.sample)
            )
            if len(kept) < len(self.raster.bands):
                self._reopen(source, [band.number for band in kept])
        meaning = self.raster.meaning
        if not meaning.offset and not meaning.scale:
            self._find_offset(source)
        self.scale = 1.0 if meaning.scale else self._find_scale()
        low, high = diagnosis.valid_range(self.sample / self.scale)
        self._valid = low * self.scale, high * self.scale
        if self.sample.min() < self._valid[0] or self.sample.max() > self._valid[1]:
            self._draw_sample()
        if not meaning.scale:
            self._check_the_guess()

    @property
    def _numbers(self) -> list[int]:
        return [band.number for band in self.raster.bands]

    @property
    def _place(self) -> str:
        """Where the user can state a scale, if not in this dialog."""
        can_state = self.raster.source.meaning is not None
        return "" if can_state else tr(" to “Prepare fractions” (spm:preparefractions)")

    def _reopen(self, source: Source, bands: Sequence[int]) -> None:
        self.raster.close()
        self._use(self._run.open(source, bands))

    def _use(self, raster: Raster) -> None:
        refuse_dates(raster)
        self.raster, self.name = raster, raster.name
        self.legend, self.has_codes = band_legend(raster.bands)
        self._draw_sample()

    def _draw_sample(self) -> None:
        draw = partial(
            sample,
            self.raster.grid.window,
            lambda w: self.read(w).values,
            _JUDGED_SIDE,
            _JUDGED_PIXELS,
        )
        self._patches = draw(_has_cover) or draw(_has_data)
        if not self._patches:
            raise nodata_everywhere(self.name)
        pixels = np.hstack([p[:, _has_data(p)] for p in self._patches])
        # A quality band may go on where the classes have no data, and would pass for a pure class.
        whole = ~np.isnan(pixels).any(axis=0)
        self.sample = pixels[:, whole] if whole.mean() > 0.25 else np.nan_to_num(pixels)

    def read(self, window: Window) -> Reading:
        raster = self.raster
        stored, nodata = raster.read(window)
        filled, extremes = np.zeros(stored.shape[1:], bool), np.array([stored.min(), stored.max()])
        if (extremes[0] <= -1 or not extremes[1] < 255) and raster.meaning.scale < 32767:
            fill = _fill_values(stored) & ~nodata
            nodata, filled = nodata | fill, fill.any(axis=0)
        # Where other bands have data, a declared nodata of 0 or 255 is a fraction like any other.
        ordinary = [
            i
            for i, band in enumerate(raster.bands)
            if (band.nodata == 0 or band.nodata in diagnosis.SCALES)
            and band.nodata not in raster.meaning.nodata
        ]
        if ordinary and nodata.any():
            everywhere = nodata.all(axis=0)
            for index in ordinary:
                genuine = stored[index] == raster.bands[index].nodata
                if raster.bands[index].nodata:
                    genuine &= np.count_nonzero(stored, axis=0) == 1
                nodata[index] &= everywhere | ~genuine
        if 0 in raster.meaning.nodata:
            nodata &= nodata.all(axis=0) | (stored != 0)
        extremes = raster.floats(np.tile(extremes, (len(stored), 1)), np.zeros(1, bool))
        if self._valid[0] <= extremes.min() and extremes.max() <= self._valid[1]:
            return Reading(raster.floats(stored, nodata), filled)
        values = raster.floats(stored.copy(), nodata)
        beyond = ((values < self._valid[0]) | (values > self._valid[1])) & (
            stored == np.rint(stored)
        )
        flagged = beyond.any(axis=0)
        values[:, flagged] = np.nan
        flags = np.take_along_axis(stored, beyond.argmax(axis=0)[None], axis=0)[0]
        return Reading(values, filled, np.where(flagged, flags, np.nan))

    def _find_offset(self, source: Source) -> None:
        if added := diagnosis.offset_from_sums(self.sample):
            self._run.warn(
                "“{name}” is read as fractions plus {added:g}. To change that, give OFFSET{place}.",
                name=self.name,
                added=added,
                place=self._place,
            )
            meaning = replace(self.raster.meaning, offset=-added)
            self._reopen(replace(source, meaning=meaning), self._numbers)
        elif diagnosis.common_floor(self.sample) and not diagnosis.sums_to_whole(self.sample):
            raise self._no_fractions()

    def _find_scale(self) -> float:
        single, area = len(self.legend) == 1, self._pixel_area()
        by_sums = None if single else diagnosis.scale_from_sums(self.sample, area)
        # Without sums to go by, only the whole raster's largest values can tell.
        self._wholes, largest = (np.zeros(0), 0.0) if by_sums else self._survey()
        scale = by_sums or diagnosis.scale_from_largest(self._wholes, largest, self.sample)
        largest, band = max(largest, self._wholes.max(initial=0)), self.raster.bands[0]
        could_be_area = not by_sums and 110 < largest <= 1.01 * area
        if could_be_area and _AREA_NAME.search(f"{band.name} {band.unit}".replace("_", " ")):
            scale, could_be_area = area, False
        if scale is None:
            self._refuse_codes(0)
            raise self._no_fractions()
        if scale != 1:
            message = tr(
                "“{name}”: a value of {scale:g} is read as a whole pixel. To change that, give "
                "SCALE{place}.",
                name=self.name,
                scale=scale,
                place=self._place,
            )
            if could_be_area and abs(area / scale - 1) > 0.01:
                message += " " + tr("For square metres of cover, it is {area:g}.", area=area)
            self._assumption, self._is_proven = message, bool(by_sums)
        return scale

    def _pixel_area(self) -> float:
        """In square metres of the CRS's plane, as products count them; 0 if it has none."""
        grid = self.raster.grid
        is_plane = grid.crs and not reference_of(grid.crs).IsGeographic()
        return round(grid.ruler.nominal_metres**2, 2) if is_plane else 0

    def _survey(self) -> tuple[Array, float]:
        """The largest distinct values that are stored as whole numbers, and the largest other."""

        def largest(window: Window) -> tuple[Array, float]:
            values, stored = self.read(window).values, self.raster.read(window)[0]
            whole = (stored == np.rint(stored)) & ~np.isnan(values)
            others = np.nan_to_num(values).max(initial=0, where=~whole)
            return np.unique(values[whole])[-_MOST_WHOLES:], float(others)

        wholes, other = np.zeros(0), 0.0
        windows = self.raster.grid.windows(256, self.raster.panel(256))
        for _, (found, value) in self._run.tiles(windows, largest, share=SURVEY):
            wholes, other = np.union1d(wholes, found)[-_MOST_WHOLES:], max(other, value)
        return wholes, other

    def _check_the_guess(self) -> None:
        """Refuse what only looks like fractions, and else say what was assumed."""
        single = len(self.legend) == 1
        if not self.has_codes:
            self._refuse_codes(self.scale)
            if single and diagnosis.looks_like_index(self.sample):
                raise InputError(
                    "“{name}” looks like an index such as NDVI or NDWI, not a fraction: it is "
                    "often below 0. Give it as the image of “Map land cover from an image” "
                    "(spm:mapimage). If it is cover, give SCALE{place}.",
                    name=self.name,
                    place=self._place,
                )
            if self._looks_like_image():
                raise self._no_fractions()
        if self._assumption:
            (self._run.info if self._is_proven else self._run.warn)("{text}", text=self._assumption)
        typical = diagnosis.typical_sum(self.sample) / self.scale
        if typical < 0.85 and not single and not self.raster.meaning.remainder:
            self._run.warn(
                "The fractions in “{name}” typically sum to {typical:.2f}, so classes may be "
                "missing. For mapping they are scaled up to 1. To map the rest as an “Other” "
                "class, use REMAINDER in “Prepare fractions” (spm:preparefractions).",
                name=self.name,
                typical=typical,
            )

    def _no_fractions(self) -> InputError:
        return InputError(
            "“{name}” does not look like class fractions: its values do not add up to whole "
            "pixels. If it is an image, use “Map land cover from an image” (spm:mapimage) or "
            "“Unmix” (spm:unmix). If it holds fractions, perhaps with an offset, in square metres "
            "or beside other bands, give SCALE, OFFSET or BANDS{place}. Its bands are: {bands}.",
            name=self.name,
            place=self._place,
            bands=", ".join(f"{b.number} {b.name}".strip() for b in self.raster.bands[:20]),
        )

    def _looks_like_image(self) -> bool:
        if len(self.legend) > 1:
            return diagnosis.looks_like_image(self.sample, self.scale)
        # On a large scale, one class's cover comes down to 0 somewhere; an image's band does not.
        lowest, band = self.sample.min() / self.scale, self.raster.bands[0]
        return self.scale > 100 and lowest > 0.01 and band.nodata != 0

    def _refuse_codes(self, scale: float) -> None:
        """One band may be a class map."""
        band = self.raster.bands[0]
        title = f"{band.name} {band.unit}".replace("_", " ")
        is_area = scale > 100 and _AREA_NAME.search(title)
        if len(self.legend) > 1 or self.has_codes or is_area:
            return
        if band_contents(self.raster) is Holds.CODES:
            raise ClassMapGiven(
                "“{name}” looks like a class map, not fractions. Make fractions from it with "
                "“Degrade a map” (spm:degrade). If it is the cover of one class, give "
                "SCALE{place}.",
                name=self.name,
                place=self._place,
            )


def _has_cover(values: Array) -> Array:
    """Pixels that can tell a scale: not 0, and not one flag in every band."""
    return (values > 0).any(axis=0) & ((values != values[0]).any(axis=0) | (len(values) == 1))


def _has_data(values: Array) -> Array:
    return ~np.isnan(values).all(axis=0)


def _fill_values(values: Array) -> Array:
    """Values that no fraction can have, on any scale."""
    impossible = (values <= -9998) | (values >= 32767)
    if len(values) > 1:
        return impossible | (values == 255).all(axis=0) | (values == -1).all(axis=0)
    return impossible | (values == -1)
