"""Moran's I of whole rasters, gathered tile by tile."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.legend import Legend
from ..core.spatial.moran import indicators, moran_from_sums, moran_sums
from ..core.tile import Array
from ..core.window import Window
from ..rasters.classmap import ClassMap
from ..rasters.fractions import Fractions
from ..rasters.reader import Source
from ..rasters.run import Run
from ..rasters.stored_fractions import ClassMapGiven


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
