"""Aligns shifted images with the first one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from ..core.prepare.registration import estimate_shift
from ..core.runtime.errors import InputError
from ..core.sampling import sample
from ..core.sharpen.shifted import Shift
from ..core.tile import Array
from ..core.window import Window
from ..rasters.fractions import Fractions
from ..rasters.matching import matched_reader
from ..rasters.reader import Source
from ..rasters.refusals import no_overlap
from ..rasters.run import Run
from ..tables.shifts import parse_shifts

_WEAK_PEAK = 0.5


class ShiftedImage:
    """`offset` is where the image's first pixel lies in the first image, in rows and columns."""

    def __init__(self, run: Run, source: Source, first: Fractions) -> None:
        self._run, self._first = run, first
        fractions = Fractions(run, source)
        self.name, self.grid = fractions.name, fractions.grid
        offset = self.grid.offset_in(first.grid)
        if offset is None:
            raise InputError(
                "“{name}” differs from “{first}” in pixel size, rotation or CRS. Reproject it to "
                "the same CRS and pixel size, without aligning the grids.",
                name=self.name,
                first=first.name,
            )
        self.offset: Shift = offset
        self._read = matched_reader(run, fractions, first)

    @property
    def whole(self) -> tuple[int, int]:
        return round(self.offset[0]), round(self.offset[1])

    @property
    def shift(self) -> Shift:
        """What is left of the offset after whole pixels."""
        return self.offset[0] - self.whole[0], self.offset[1] - self.whole[1]

    def read(self, window: Window) -> Array:
        """A window of the first image's grid."""
        return self._read(window.moved(-self.whole[0], -self.whole[1]))

    def overlap(self) -> Window:
        overlap = self.grid.window.moved(*self.whole).overlap(self._first.grid.window)
        if not overlap.height or not overlap.width:
            raise no_overlap(self.name)
        return overlap

    def log(self) -> None:
        self._run.info(
            "“{name}” is shifted by {x:.3f} pixels to the right and {y:.3f} down.",
            name=self.name,
            x=self.offset[1],
            y=self.offset[0],
        )

    def estimate(self) -> float:
        """Replace the offset by what phase correlation finds, and return the peak's height."""
        overlap = self.overlap()

        def read_both(window: Window) -> Array:
            window = window.moved(overlap.row, overlap.col)
            return np.stack([self._first.read(window), self.read(window)])

        area = Window(0, 0, overlap.height, overlap.width)
        patches = sample(
            area, read_both, 256, 1 << 18, lambda both: ~np.isnan(both[:, 0].sum(axis=0))
        )
        down, across, peak = estimate_shift((first, second) for first, second in patches)
        self.offset = self.whole[0] + down, self.whole[1] + across
        if peak < _WEAK_PEAK:
            self._run.warn(
                "“{name}” matches the first image poorly (peak {peak:.2f}), so its shift is "
                "uncertain.",
                name=self.name,
                peak=peak,
            )
        return peak


def shifted_layer(run: Run, images: Sequence[ShiftedImage]) -> Callable[[Window], list[Array]]:
    for image in images:
        image.overlap()
        image.log()
    if np.abs([image.shift for image in images]).max() < 0.01:
        run.warn(
            "All images lie on one grid, so they add no subpixel detail. If their georeferencing "
            "hides the shifts, use ESTIMATE_SHIFTS or give a SHIFTS table."
        )
    return lambda window: [image.read(window) for image in images]


def read_shifts(run: Run, path: str, images: Sequence[ShiftedImage], first_name: str) -> None:
    """Set the images' offsets from a table, by layer name or else in order."""
    names, offsets = parse_shifts(run, path)
    keys = [Path(name).stem.casefold() for name in names]
    wanted = [Path(image.name).stem.casefold() for image in images]
    if len(set(wanted)) == len(wanted) and all(keys.count(key) == 1 for key in wanted):
        offsets = [offsets[keys.index(key)] for key in wanted]
    elif len(offsets) == len(images) + 1 and (offsets[0] == (0, 0) or names[0] == first_name):
        offsets = [(down - offsets[0][0], across - offsets[0][1]) for down, across in offsets[1:]]
    if len(offsets) != len(images):
        raise InputError(
            "The table has {rows} shifts for {count} shifted layers. Give one row for each.",
            rows=len(offsets),
            count=len(images),
        )
    for image, offset in zip(images, offsets):
        image.offset = offset
