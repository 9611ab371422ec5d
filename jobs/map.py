"""From fractions on disk to a map on disk, by any method."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Any

from ..core.mapping import Mapper, SoftThenHard
from ..core.runtime.text import tr
from ..core.tile import NODATA, Tile
from ..rasters import styles
from ..rasters.change import ChangeMap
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
    change: ChangeMap | None = None,
) -> None:
    zoom, region = mapper.zoom, run.study_area.on(fractions.grid).refined(mapper.zoom)
    side = fractions.tile_side(zoom, mapper.working_values)
    layout, read = (
        Layout.class_map(fractions.legend),
        partial(fractions.tile, halo=mapper.halo, layers=layers),
    )
    windows = region.needed(fractions.start_pass(side), zoom)
    with ExitStack() as stack:

        def writer(path: str, bands: Layout) -> Writer:
            return stack.enter_context(Writer(run, path, region, bands, side * zoom))

        classes, certainty, changes = writer(destination, layout), None, None
        compute: Callable[[Tile], Any] = mapper.map_tile
        if confidence and isinstance(mapper, SoftThenHard):
            certainty = writer(confidence, Layout([tr("Confidence")], styles.ramp(1)))
            compute = mapper.map_with_confidence
        if change and change.destination:
            changes = writer(change.destination, change.layout)
        for window, result in run.tiles(windows, read, compute):
            fine, labels = window.scaled(zoom), result[0] if certainty else result
            classes.write(fine, layout.encode(labels))
            if certainty:
                certainty.write(fine, result[1])
            if change:
                values = change.add(fine, region.blanked(fine, labels, NODATA))
                if changes:
                    changes.write(fine, values)
        if change:
            change.finish_style()
