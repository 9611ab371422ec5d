"""Statistics of whole rasters, gathered tile by tile."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.assess.fractions import fraction_sums
from ..core.assess.landscape import Indexes, Landscape, survey
from ..core.legend import Legend
from ..core.spatial.moran import indicators, moran_from_sums, moran_sums
from ..core.spatial.regions import Borders
from ..core.tile import Array
from .classmap import ClassMap
from .companions import matched_reader
from .fractions import Fractions
from .grid import Window
from .reader import Source
from .refusals import no_overlap, other_grid
from .run import Run
from .stored_fractions import ClassMapGiven


def moran_of_fractions(run: Run, fractions: Fractions, share: float = 1.0) -> Array:
    def sums(window: Window) -> Array:
        return moran_sums(fractions.tile(window, 1).fractions)

    return moran_from_sums(run.total(fractions.start_pass(run.largest_tile), sums, share))


def moran_of_map(run: Run, classes: ClassMap, share: float = 1.0) -> Array:
    read = classes.reader()

    def sums(window: Window) -> Array:
        return moran_sums(indicators(read(window.grown(1)), len(classes.legend)))

    return moran_from_sums(run.total(classes.windows(run.largest_tile), sums, share))


def moran_of_either(run: Run, source: Source, bands: Sequence[int]) -> tuple[Array, Legend]:
    """Of fractions, or of a class map where the raster is one."""
    try:
        fractions = Fractions(run, source, bands)
    except ClassMapGiven:
        classes = ClassMap(run, source)
        return moran_of_map(run, classes), classes.legend
    return moran_of_fractions(run, fractions), fractions.legend


def landscape_of(run: Run, classes: ClassMap, share: float = 1.0) -> dict[int, Indexes]:
    """Each class's indexes, by code."""
    read, landscapes = classes.reader(), [Landscape() for _ in classes.legend]

    def surveys(window: Window) -> dict[int, tuple[Array, Borders]]:
        labels = read(window.grown(1))
        present = np.flatnonzero(np.bincount(labels.ravel())[: len(landscapes)]).tolist()
        return {label: survey(labels, label, window.row, window.col) for label in present}

    for window, found in run.tiles(classes.windows(4 * run.largest_tile), surveys, share=share):
        for label, result in found.items():
            landscapes[label].add(window.row, window.col, *result)
    return {entry.code: landscape.indexes() for entry, landscape in zip(classes.legend, landscapes)}


def compare_fractions(run: Run, estimate: Fractions, reference: Fractions) -> tuple[Array, Array]:
    """The sums for `fraction_errors`, and per class a 2-D histogram, estimate by reference."""
    offset = estimate.grid.whole_offset_in(reference.grid)
    if offset is None:
        raise other_grid(reference.name, estimate.name)
    read, bins = matched_reader(run, reference, estimate), 25

    def sums(window: Window) -> Array:
        first, second = estimate.tile(window, 0).fractions, read(window.moved(*offset))
        valid = ~np.isnan(first[0] + second[0])
        rows, cols = (
            np.minimum(values[:, valid] * bins, bins - 1).astype(np.intp)
            for values in (first, second)
        )
        counts = [np.bincount(cells, minlength=bins * bins) for cells in rows * bins + cols]
        return np.hstack([fraction_sums(first, second), counts])

    totals = run.total(estimate.start_pass(run.largest_tile), sums)
    if not totals[0, 0]:
        raise no_overlap(reference.name)
    return totals[:, :6], totals[:, 6:].reshape(-1, bins, bins)
