"""Reads class maps as labels, on their own grid or on another."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..core.legend import (
    MAX_CODE,
    Legend,
    class_key,
    make_legend,
    match_by_code,
)
from ..core.prepare.codes_or_cover import Holds
from ..core.prepare.diagnosis import looks_continuous
from ..core.runtime.errors import InputError
from ..core.runtime.runner import SURVEY
from ..core.sampling import sample
from ..core.tile import MAX_CLASSES, NODATA, Array
from ..core.window import Window
from .band_contents import band_contents
from .grid import Grid
from .reader import Source
from .refusals import nodata_everywhere
from .run import Run
from .stored_legend import stored_styles
from .writer import look_up

LabelReader = Callable[[Window], Array]
TILE_SIDE = 1024
_FEW_CLASSES = 8
"""So many are counted faster one by one."""
_MOST_UNCHECKED = 12
"""A map with more classes is checked for being cover."""
_FINER = 0.7
"""Pixels that are less than this share as wide show where classes lie inside the others."""


class ContinuousGiven(InputError):
    """The raster holds measurements."""


class ClassMap:
    """`legend` lists the codes that occur, in order."""

    def __init__(self, run: Run, source: Source) -> None:
        self._run = run
        self.raster = run.open(source)
        self.grid, self.name = self.raster.grid, self.raster.name
        if len(self.raster.bands) > 1:
            raise InputError(
                "“{name}” has {count} bands, and a class map has one. If each band is the map of "
                "one year, save the one that you need with GDAL's “Rearrange bands”. For fractions "
                "use a mapping algorithm; for an image use “Unmix” or “Degrade an image”.",
                name=self.name,
                count=len(self.raster.bands),
            )
        with self.raster.dataset() as dataset:
            stored = stored_styles(dataset.GetRasterBand(self.raster.bands[0].number), source.path)
        self.code_of_name = {
            class_key(name): code for code, (name, _) in {**stored, **source.styles}.items() if name
        }
        """Also of classes that the legend names but the map has lost."""
        self._has_styles = bool(stored or source.styles)
        entries = []
        for code in self._survey():
            name, colour = source.styles.get(code, ("", ""))
            stored_name, stored_colour = stored.get(code, ("", ""))
            # QGIS shows what it cannot decode as U+FFFD.
            name = "" if "\ufffd" in name and stored_name else name
            entries.append((code, name or stored_name, colour or stored_colour))
        self.legend = make_legend(entries)
        if len(self.legend) > _MOST_UNCHECKED and band_contents(self.raster) is Holds.COVER:
            run.warn(
                "“{name}” looks like percent cover or another measurement, but is read as a class "
                "map with {count} classes. If it is cover, give it as fractions.",
                name=self.name,
                count=len(self.legend),
            )
        self.correction = 0.0, 0.0
        """How far `reader` moves the map, along x and y of the grid that it is read on."""

    @property
    def has_names(self) -> bool:
        return any(entry.has_own_name for entry in self.legend)

    def is_finer_than(self, grid: Grid) -> bool:
        return self.grid.pixel_metres < _FINER * grid.pixel_metres

    def windows(self, side: int = TILE_SIDE) -> list[Window]:
        return self.grid.windows(side, self.raster.panel(side))

    def _survey(self) -> list[int]:
        codes: set[float] = set()
        for _, found in self._run.tiles(self.windows(), self._codes_in, share=SURVEY):
            codes |= found
            if len(codes) > MAX_CLASSES:
                raise self._continuous()
        if not codes:
            raise nodata_everywhere(self.name)
        if min(codes) < 0 or max(codes) > MAX_CODE:
            raise InputError(
                "“{name}” has the value {value:g}, which cannot be a class code. If it means "
                "nodata, set it as the layer's nodata value; otherwise recode the map to codes "
                "from 0 up.",
                name=self.name,
                value=min(codes) if min(codes) < 0 else max(codes),
            )
        return sorted(map(int, codes))

    def _codes_in(self, window: Window) -> set[float]:
        values, nodata = self.raster.read(window)
        values = values[~nodata] if nodata.any() else values.ravel()
        if values.dtype.kind == "u" and values.dtype.itemsize <= 2:
            codes = np.flatnonzero(np.bincount(values))
        else:
            codes = np.unique(values)
        if (codes != np.rint(codes)).any() or (
            len(codes) > 64 and not self._has_styles and looks_continuous(values)
        ):
            raise self._continuous()
        return set(codes[: MAX_CLASSES + 1].tolist())

    def _continuous(self) -> InputError:
        return ContinuousGiven(
            "“{name}” looks continuous: a class map holds whole-number codes, at most 255 "
            "different ones. Classify it or merge its classes first.",
            name=self.name,
        )

    def labels(self, values: Array, nodata: Array, matches: Sequence[int | None]) -> Array:
        """What the raster gave, with each class turned into its label in `matches`."""
        return labels_of(values, nodata, self.legend, matches)

    def reader(
        self,
        legend: Legend | None = None,
        grid: Grid | None = None,
        matches: Sequence[int | None] = (),
    ) -> LabelReader:
        """Reads windows of `grid` as labels of `legend`; classes that it lacks are nodata."""
        matches, target = (
            matches or match_by_code(self.legend, legend or self.legend),
            grid or self.grid,
        )
        offset = target.whole_offset_in(self.grid)
        target = target.translated(-self.correction[0], -self.correction[1])
        if offset is not None:
            # The nearest neighbour of a moved map lies a whole number of pixels away too.
            down, across = map(round, target.offset_in(self.grid) or offset)
            return lambda w: self.labels(*self.raster.read(w.moved(down, across)), matches)
        self._run.warn(
            "“{name}” is on another grid or CRS, so it is resampled by nearest neighbour.",
            name=self.name,
        )

        def resample(window: Window) -> Array:
            places = self.grid.pixels_at(*target.centres(window, self.grid))
            return self.labels(*self.raster.pick(*places), matches)

        return resample

    def patches(self, read: LabelReader, side: int = 512) -> list[Array]:
        """A fixed sample to train on; the whole map if it is small."""
        return sample(self.grid.window, read, side, 1 << 22, lambda labels: labels != NODATA)


def labels_of(
    values: Array, nodata: Array, legend: Legend, matches: Sequence[int | None] = ()
) -> Array:
    """What a raster with these classes gave, as their labels or as those in `matches`."""
    codes = np.array([entry.code for entry in legend])
    matches = matches or range(len(legend))
    targets = np.array([NODATA if match is None else match for match in matches], np.uint8)
    if values.dtype == np.uint8:
        table = np.full(256, NODATA, np.uint8)
        table[codes] = targets
        labels = look_up(table, values[0])
    else:
        order = np.argsort(codes)
        labels = targets[order].take(np.searchsorted(codes[order], values[0]), mode="clip")
    return labels | (nodata[0].view(np.uint8) * np.uint8(NODATA))


def class_areas(
    run: Run, classes: ClassMap, read: LabelReader, class_count: int, share: float = 1.0
) -> tuple[Array, Array]:
    """The pixels and the hectares of each label that `read` gives on the map's grid."""

    def count(window: Window) -> Array:
        return label_areas(classes.grid.hectares(window), read(window), class_count)

    pixels, hectares = run.total(classes.windows(), count, share)
    return pixels, hectares


def label_areas(areas: Array | float, labels: Array, class_count: int) -> Array:
    """(pixels and hectares, classes), from each pixel's hectares."""
    if class_count <= _FEW_CLASSES:
        pixels = np.array([np.count_nonzero(labels == label) for label in range(class_count)])
    else:
        pixels = np.bincount(labels.ravel(), minlength=NODATA + 1)[:class_count]
    if not np.ndim(areas):
        return np.array([pixels, pixels * areas])
    return np.array(
        [pixels, np.bincount(labels.ravel(), np.ravel(areas), NODATA + 1)[:class_count]]
    )
