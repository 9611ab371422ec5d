"""From fractions on disk to maps and soft values on disk."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial

import numpy as np

from ..core.legend import with_other
from ..core.mapping import Mapper, SoftThenHard, filter_tile, sharpen_tile
from ..core.prepare.scaling import largest_class
from ..core.runtime.text import tr
from ..core.sharpen import Filter, Sharpener
from ..core.tile import Array
from . import styles
from .fractions import Fractions, Layers
from .grid import Window
from .reader import Source
from .run import Run
from .stored_fractions import band_legend
from .writer import Layout, Writer


def write_map(
    run: Run,
    fractions: Fractions,
    mapper: Mapper,
    destination: str,
    layers: Layers | None = None,
    confidence: str = "",
) -> None:
    zoom, grid = mapper.zoom, fractions.grid.refined(mapper.zoom)
    side = fractions.tile_side(zoom, mapper.working_values)
    layout, read = (
        Layout.class_map(fractions.legend),
        partial(fractions.tile, halo=mapper.halo, layers=layers),
    )
    windows = fractions.start_pass(side)
    with ExitStack() as stack:
        writer = stack.enter_context(Writer(run, destination, grid, layout, side * zoom))
        if confidence and isinstance(mapper, SoftThenHard):
            certainty = Layout([tr("Confidence")], styles.ramp(1))
            second = stack.enter_context(Writer(run, confidence, grid, certainty, side * zoom))
            for window, (labels, values) in run.tiles(windows, read, mapper.map_with_confidence):
                writer.write(window.scaled(zoom), layout.encode(labels))
                second.write(window.scaled(zoom), values)
        else:
            for window, labels in run.tiles(windows, read, mapper.map_tile):
                writer.write(window.scaled(zoom), layout.encode(labels))


def write_soft(
    run: Run,
    fractions: Fractions,
    sharpener: Sharpener,
    destination: str,
    layers: Layers | None = None,
    raw: bool = False,
) -> None:
    zoom = sharpener.zoom
    side = fractions.tile_side(zoom, sharpener.working_values)
    compute = (
        partial(filter_tile, sharpener)
        if raw and isinstance(sharpener, Filter)
        else partial(sharpen_tile, sharpener)
    )
    read, layout = (
        partial(fractions.tile, halo=sharpener.halo, layers=layers),
        Layout.per_class(fractions.legend),
    )
    with Writer(run, destination, fractions.grid.refined(zoom), layout, side * zoom) as writer:
        for window, soft in run.tiles(fractions.start_pass(side), read, compute):
            writer.write(window.scaled(zoom), soft)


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
    with Writer(run, destination, raster.grid, layout, side) as writer:
        for window, labels in run.tiles(
            raster.grid.windows(side, raster.panel(side)), read, largest_class
        ):
            writer.write(window, layout.encode(labels))
