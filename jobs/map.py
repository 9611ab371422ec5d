"""From fractions on disk to a map on disk, by any method."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial

from ..core.mapping import Mapper, SoftThenHard
from ..core.runtime.text import tr
from ..rasters import styles
from ..rasters.fractions import Fractions, Layers
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer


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
