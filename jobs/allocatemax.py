"""From soft values on disk to their largest class."""

from __future__ import annotations

import numpy as np

from ..core.legend import with_other
from ..core.prepare.scaling import largest_class
from ..core.tile import Array
from ..core.window import Window
from ..rasters.class_bands import band_legend
from ..rasters.fractions import Fractions
from ..rasters.reader import Source
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer


def write_largest_class(run: Run, source: Source, destination: str) -> None:
    """Winner takes all, on the grid of the soft values."""
    raster = run.open(source)
    legend = band_legend(raster.bands)[0]
    if len(legend) == 1:
        # One band may be a class's cover on any scale, or a mistake; `Fractions` tells which.
        fractions = Fractions(run, source)
        legend, read = with_other(legend), fractions.read
    else:

        def read(window: Window) -> Array:
            values, nodata = raster.read(window)
            zeros = (values == 0) & ~nodata.all(axis=0)
            return raster.floats(values, np.logical_and(nodata, ~zeros))

    side, layout = run.tile_side(4, len(legend)) * 4, Layout.class_map(legend)
    region = run.study_area.on(raster.grid)
    windows = region.needed(raster.grid.windows(side, raster.panel(side)))
    with Writer(run, destination, region, layout, side) as writer:
        for window, labels in run.tiles(windows, read, largest_class):
            writer.write(window, layout.encode(labels))
