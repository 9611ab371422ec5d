"""Traces a raster's patches. Arcs wait in scratch files, so that memory stays low."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from ..core.coverage.arcs import ArcBuilder, Arcs
from ..core.coverage.cracks import HALO, CrackFinder
from ..core.coverage.merging import merge_small
from ..core.runtime.cancel import check_cancelled
from ..core.tile import NODATA, Array
from ..core.window import Window
from .gdal_calls import writing
from .grid import Grid
from .run import Run

STRIP_PIXELS = 1 << 19
_ROUNDING = 1e-5
"""Another program's measure of a patch may be smaller by this share."""

Read = Callable[[Window], tuple[Array, "Array | None"]]
"""Gives labels, and for soft values how far each pixel's class leads."""


class Coverage:
    """`labels` has each patch's label, which is `NODATA` for the ground around the map."""

    def __init__(
        self, run: Run, grid: Grid, read: Read, sigma: float | None, min_hectares: float = 0
    ) -> None:
        """`sigma` is as for `ArcBuilder`."""
        self._run, self._path = run, Path(run.outputs.scratch("arcs"))
        finder = CrackFinder(grid.height, grid.width)
        builder = ArcBuilder(grid.width, sigma, grid.ruler.steps)
        rows = max(STRIP_PIXELS // grid.width, 8)
        strips = [
            Window(top, 0, min(rows, grid.height - top), grid.width)
            for top in range(0, grid.height, rows)
        ]
        self._batches = 0
        with writing(self._path), self._path.open("wb") as file:
            for strip, (labels, leads) in run.tiles(
                strips, lambda w: read(w.grown(HALO)), share=0.4
            ):
                seam = strip.row + strip.height if strip != strips[-1] else -1
                if arcs := builder.add(finder.find(labels, leads, strip.row), seam):
                    self._batches += 1
                    for values in arcs:
                        np.save(file, values)
        self._owners, self.labels = finder.patches()
        if min_hectares and self._batches:
            self._merge(min_hectares * (1 + _ROUNDING))

    def _stored(self) -> Iterator[Arcs]:
        """With the numbers of whole patches."""
        with self._path.open("rb") as file:
            for _ in range(self._batches):
                check_cancelled()
                arcs = Arcs(*(np.load(file) for _ in Arcs._fields))
                yield arcs._replace(left=self._owners[arcs.left], right=self._owners[arcs.right])

    def _merge(self, least: float) -> None:
        areas, parts = np.zeros(len(self.labels)), []
        for arcs in self._stored():
            np.add.at(areas, arcs.left, arcs.hectares)
            np.subtract.at(areas, arcs.right, arcs.hectares)
            inner = self.labels[arcs.right] != NODATA
            parts.append(
                (arcs.left[inner], arcs.right[inner], arcs.metres[inner].astype(np.float32))
            )
        first, second, borders = map(np.concatenate, zip(*parts))
        del parts
        owners, self.labels = merge_small(self.labels, areas, first, second, borders, least)
        self._owners = owners[self._owners]

    def around_patches(self, is_wanted: Array) -> Iterator[Arcs]:
        """The arcs of whole patches, some at a time, each with its patch on the left.

        `is_wanted` has a row for the label on the left, and a column for that on the right.
        """
        last_batch = np.zeros(len(self.labels), np.int32)
        for number, arcs in enumerate(self._stored()):
            last_batch[arcs.left] = last_batch[arcs.right] = number
        waiting: dict[int, list[Arcs]] = defaultdict(list)
        for number, arcs in enumerate(self._stored()):
            for backwards, own, other in ((False, *arcs[:2]), (True, *arcs[1::-1])):
                is_kept = is_wanted[self.labels[own], self.labels[other]] & (own != other)
                chosen = np.flatnonzero(is_kept)
                due = last_batch[own[chosen]]
                for batch in np.unique(due).tolist():
                    waiting[batch].append(arcs.taken(chosen[due == batch], backwards))
            with self._run.portion(1 / (self._batches - number)):
                if number in waiting:
                    yield Arcs.joined(waiting.pop(number))
