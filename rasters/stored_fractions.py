"""Works out what the values of a fraction raster mean, whichever tool wrote them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..core.legend import MAX_CODE, Legend, make_legend
from ..core.prepare import diagnosis
from ..core.runtime.errors import InputError
from ..core.runtime.text import tr
from ..core.tile import Array
from .grid import Window
from .reader import Band, Raster, Source
from .refusals import nodata_everywhere
from .run import SURVEY, Run
from .sampling import sample

_ERROR_NAME = re.compile(r"\b(rmse?|error|residuals?|ue|uncertainty)\b", re.IGNORECASE)
_SHADE_NAME = re.compile(r"\bshade\b", re.IGNORECASE)
_JUDGED_SIDE, _JUDGED_PIXELS = 64, 1 << 15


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


class StoredFractions:
    """The bands that are classes, their nodata, and the `scale` that stands for a whole pixel."""

    legend: Legend
    has_codes: bool
    """Whether the file states its class codes."""

    def __init__(self, run: Run, source: Source, bands: Sequence[int], meaning: Meaning) -> None:
        self._run, self._meaning = run, meaning
        self._use(run.open(source, bands))
        if not bands and not self.has_codes and (surplus := self._surplus_bands()):
            kept = [band.number for band in self.raster.bands if band not in surplus]
            self.raster.close()
            self._use(run.open(source, kept))
        self.scale = meaning.scale or self._find_scale()

    def _use(self, raster: Raster) -> None:
        self.raster, self.name = raster, raster.name
        self.legend, self.has_codes = band_legend(raster.bands)
        draw = partial(
            sample, raster.grid, lambda window: self.read(window)[0], _JUDGED_SIDE, _JUDGED_PIXELS
        )
        patches = draw(lambda patch: (patch > 0).any(axis=0)) or draw(_has_data)
        if not patches:
            raise nodata_everywhere(self.name)
        self.sample = np.nan_to_num(np.hstack([patch[:, _has_data(patch)] for patch in patches]))

    def read(self, window: Window) -> tuple[Array, Array]:
        """The values, NaN on nodata, and the pixels whose nodata the file does not declare."""
        raster = self.raster
        values, nodata = raster.read(window)
        undeclared = np.zeros(values.shape[1:], bool)
        if (values.min() <= -1 or not values.max() < 255) and self._meaning.scale < 32767:
            fill = _fill_values(values) & ~nodata
            nodata, undeclared = nodata | fill, fill.any(axis=0)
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
        if self._meaning.offset:
            result += np.float32(self._meaning.offset)
        return result, undeclared

    def _surplus_bands(self) -> list[Band]:
        bands = self.raster.bands
        by_sums = diagnosis.surplus_band(self.sample)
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
        values, single = self.sample, len(self.legend) == 1
        by_sums = None if single else diagnosis.scale_from_sums(values)
        # Without sums to go by, only the whole raster's largest value can tell.
        largest = 0.0 if by_sums else self._largest()
        scale = by_sums or diagnosis.scale_from_largest(largest)
        if single and not self.has_codes:
            self._refuse_codes(np.append(values, largest), scale or 0)
        if scale is None or (not self.has_codes and self._looks_like_image(scale)):
            raise InputError(
                "“{name}” does not look like class fractions: its values do not add up to whole "
                "pixels. If it is an image, make fractions with “Unmix” (spm:unmix). If it does "
                "hold fractions, give their SCALE and BANDS to “Prepare fractions” "
                "(spm:preparefractions).",
                name=self.name,
            )
        if scale != 1:
            message = tr(
                "“{name}”: a value of {scale:g} is read as a whole pixel. To change that, give "
                "SCALE to “Prepare fractions” (spm:preparefractions).",
                name=self.name,
                scale=scale,
            )
            (self._run.info if by_sums else self._run.warn)(message)
        typical = diagnosis.typical_sum(values) / scale
        if typical < 0.85 and not single and not self._meaning.remainder:
            self._run.warn(
                "The fractions in “{name}” typically sum to {typical:.2f}, so classes may be "
                "missing. They are scaled up to 1. To map the rest as an “Other” class, use "
                "REMAINDER in “Prepare fractions” (spm:preparefractions).",
                name=self.name,
                typical=typical,
            )
        return scale

    def _largest(self) -> float:
        windows = self.raster.grid.windows(256, self.raster.panel(256))
        tiles = self._run.tiles(
            windows, lambda w: np.nan_to_num(self.read(w)[0]).max(), share=SURVEY
        )
        return float(max(value for _, value in tiles))

    def _looks_like_image(self, scale: float) -> bool:
        if len(self.legend) > 1:
            return diagnosis.looks_like_image(self.sample, scale)
        # One class's cover comes down to 0 somewhere, and an image's band does not.
        return scale > 1 and self.sample.min() > 0.01 * scale and self.raster.bands[0].nodata != 0

    def _refuse_codes(self, values: Array, scale: float) -> None:
        """For one band: it may be a class map, or percentages with codes for water or cloud."""
        with self.raster.dataset() as dataset:
            palette = dataset.GetRasterBand(self.raster.bands[0].number).GetColorTable()
        if scale == 255 and values.min() == 0 and diagnosis.looks_like_flagged_percent(values):
            raise InputError(
                "“{name}” looks like percentages with the flag value {value:g}. Set that as the "
                "layer's nodata value, or give SCALE to “Prepare fractions” "
                "(spm:preparefractions).",
                name=self.name,
                value=values.max(),
            )
        if diagnosis.looks_like_codes(values, scale, palette is not None):
            raise ClassMapGiven(
                "“{name}” looks like a class map, not fractions. Make fractions from it with "
                "“Degrade a map” (spm:degrade). If it is the cover of one class, give its SCALE "
                "to “Prepare fractions” (spm:preparefractions).",
                name=self.name,
            )


def _has_data(values: Array) -> Array:
    return ~np.isnan(values).all(axis=0)


def _fill_values(values: Array) -> Array:
    """Values that no fraction can have, on any scale."""
    impossible = (values <= -9998) | (values >= 32767)
    if len(values) > 1:
        return impossible | (values == 255).all(axis=0) | (values == -1).all(axis=0)
    return impossible | (values == -1)
