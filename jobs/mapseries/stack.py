"""Reads the finished maps together. One date is open at a time, so memory does not grow."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial

import numpy as np

from ...core.assess.series import DateAreas, View
from ...core.legend import Legend
from ...core.tile import NODATA, Array, enlarge
from ...core.window import Window
from ...rasters import styles
from ...rasters.classmap import label_areas, labels_of
from ...rasters.reader import Raster, Source
from ...rasters.run import Run
from ...rasters.writer import Layout, Writer
from .one_date import Finished, Plan

_ENOUGH_DATES = 3
"""What looks like cloud on every one of so many dates is bright ground, such as a large roof."""
_ORDINARY, _BRIGHT = 0, 1
_PICTURE_SIDE = 200
_SUBPIXEL_SIDE = 1024
_FREQUENCY_COLOURS = "#f7f7f7", "#fdae61", "#74c476", "#2b8cbe", "#08306b"


class ClearMap:
    """One date's labels, with `NODATA` where the ground could not be seen."""

    def __init__(self, codes: Raster, view: Raster, ground: Raster, plan: Plan) -> None:
        self._codes, self._view, self._ground = codes, view, ground
        self._legend, self._zoom = plan.method.legend, plan.method.zoom

    def read(self, window: Window) -> Array:
        zoom = self._zoom
        pixels = Window(
            window.row // zoom,
            window.col // zoom,
            window.height // zoom + 2,
            window.width // zoom + 2,
        )
        is_cloud = _is_cloud(self._view.read(pixels)[0], self._ground.read(pixels)[0])
        labels = labels_of(*self._codes.read(window), self._legend)
        if is_cloud.any():
            labels[enlarge(is_cloud, zoom)[window.within(pixels.scaled(zoom))]] = NODATA
        return labels

    def pick(self, rows: Array, cols: Array) -> Array:
        pixels = rows // self._zoom, cols // self._zoom
        labels = labels_of(*self._codes.pick(rows, cols), self._legend)
        labels[_is_cloud(self._view.pick(*pixels)[0], self._ground.pick(*pixels)[0])] = NODATA
        return labels


def _is_cloud(view: Array, ground: Array) -> Array:
    return (view[0] == View.LOOKS_LIKE_CLOUD) & (ground[0] != _BRIGHT)


class Stack:
    def __init__(self, run: Run, plan: Plan, dates: Sequence[Finished]) -> None:
        self._run, self._plan = run, plan
        self.dates = list(dates)
        self.legend: Legend = plan.method.legend
        self.grid = plan.region.grid.refined(plan.method.zoom)
        self._side = max(_SUBPIXEL_SIDE // plan.method.zoom // 16, 1) * 16
        self._windows = plan.region.needed(plan.region.grid.windows(self._side))
        path, layout = run.outputs.scratch("ground.tif"), Layout([""], "", np.uint8, NODATA)
        with Writer(run, path, plan.region, layout, self._side) as writer:
            for window, values in run.tiles(self._windows, self._ground_in, share=0.05):
                writer.write(window, values)
        self._ground = run.open(Source(path))

    def _ground_in(self, window: Window) -> Array:
        """`NODATA` where no date has an image, which is no part of the study area."""
        counts = np.zeros((len(View), *window[2:]), np.int32)
        for finished in self.dates:
            with closing(Raster(Source(finished.view))) as view:
                counts += view.read(window)[0] == np.arange(len(View))[:, None, None]
        is_bright = (counts[View.LOOKS_LIKE_CLOUD] >= _ENOUGH_DATES) & (counts[View.CLEAR] == 0)
        ground = np.where(is_bright, _BRIGHT, _ORDINARY)
        return np.where(counts.any(axis=0), ground, NODATA).astype(np.uint8)

    def is_covered(self, rows: Array, cols: Array) -> Array:
        """Whether any date has an image at these subpixels."""
        zoom = self._plan.method.zoom
        return ~self._ground.pick(rows // zoom, cols // zoom)[1][0]

    @contextmanager
    def opened(self, finished: Finished) -> Iterator[ClearMap]:
        with (
            closing(Raster(Source(finished.map))) as codes,
            closing(Raster(Source(finished.view))) as view,
        ):
            yield ClearMap(codes, view, self._ground, self._plan)

    def _each(self, window: Window) -> Iterator[Array]:
        for finished in self.dates:
            with self.opened(finished) as clear:
                yield clear.read(window)

    def areas(self, share: float) -> tuple[list[DateAreas], Array]:
        """Also the hectares that have each class on some date."""
        sums = self._run.total(self._windows, self._areas_in, share)
        ever, whole = sums[-1, 0], sums[-1, 1, 0]
        found = [
            DateAreas(
                finished.day,
                min(100 * seen.sum() / whole, 100),
                seen,
                hidden,
                finished.notes,
                partial(self._picture, finished),
            )
            for finished, (seen, hidden) in zip(self.dates, sums)
        ]
        return found, ever

    def _areas_in(self, pixels: Window) -> Array:
        zoom, count = self._plan.method.zoom, len(self.legend)
        window = pixels.scaled(zoom)
        hectares = np.broadcast_to(self.grid.hectares(window), window[2:])
        ever = np.zeros((count, *window[2:]), bool)
        sums = np.zeros((len(self.dates) + 1, 2, count))
        for labels in self._each(window):
            for label, plane in enumerate(ever):
                plane |= labels == label
        is_seen = ever.any(axis=0)
        for (seen, hidden), labels in zip(sums, self._each(window)):
            seen[:] = label_areas(hectares, labels, count)[1]
            lost = np.nonzero((labels == NODATA) & is_seen)
            hidden[:] = [hectares[lost][plane[lost]].sum() for plane in ever]
        sums[-1, 0] = [hectares[plane].sum() for plane in ever]
        sums[-1, 1, 0] = hectares[enlarge(~self._ground.read(pixels)[1][0], zoom)].sum()
        return sums

    def _picture(self, finished: Finished) -> Array:
        """Hidden ground has the label after the last class's."""
        step = math.ceil(max(self.grid.height, self.grid.width) / _PICTURE_SIDE)
        rows, cols = np.mgrid[: self.grid.height : step, : self.grid.width : step]
        with self.opened(finished) as clear:
            labels = clear.pick(rows, cols)
        labels[(labels == NODATA) & self.is_covered(rows, cols)] = len(self.legend)
        return labels

    def write_frequency(self, destination: str, followed: Sequence[int], share: float) -> None:
        """For each class, the percentage of a subpixel's clear dates on which it had that class."""
        names = [self.legend[label].name for label in followed]
        colours = (
            _FREQUENCY_COLOURS if len(names) == 1 else ("#ffffff", self.legend[followed[0]].colour)
        )
        layout, zoom = Layout(names, styles.ramp(100, colours), unit="%"), self._plan.method.zoom

        def frequency(pixels: Window) -> Array:
            window = pixels.scaled(zoom)
            counts = np.zeros((len(followed) + 1, *window[2:]), np.uint16)
            for labels in self._each(window):
                for plane, label in zip(counts, followed):
                    plane += labels == label
                counts[-1] += labels != NODATA
            return counts[:-1] * np.float32(100) / counts[-1]

        region = self._plan.region.refined(zoom)
        with Writer(self._run, destination, region, layout, self._side * zoom) as writer:
            for pixels, values in self._run.tiles(self._windows, frequency, share=share):
                writer.write(pixels.scaled(zoom), values)
