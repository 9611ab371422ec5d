"""From fractions on disk to a map on disk, by any method."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any, NamedTuple

from ..core.legend import Legend
from ..core.mapping import Mapper
from ..core.runtime.text import tr
from ..core.tile import NODATA, Array
from ..core.window import Window
from ..rasters import styles
from ..rasters.change import ChangeMap
from ..rasters.classmap import label_areas
from ..rasters.fractions import Fractions, Layers
from ..rasters.grid import Grid
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer


class MapOutputs(NamedTuple):
    legend: Legend
    destination: str
    confidence: str = ""
    change: ChangeMap | None = None
    hectares: Array | None = None
    """Each class's area is added to this."""


def write_map(
    run: Run,
    fractions: Fractions,
    mapper: Mapper,
    destination: str,
    layers: Layers | None = None,
    confidence: str = "",
    change: ChangeMap | None = None,
) -> None:
    side = fractions.tile_side(mapper.zoom, mapper.working_values)
    read = partial(fractions.tile, halo=mapper.halo, layers=layers)
    outputs = MapOutputs(fractions.legend, destination, confidence, change)
    write_tiles(run, fractions.grid, fractions.start_pass(side), side, read, mapper, outputs)


def write_tiles(
    run: Run,
    grid: Grid,
    windows: Sequence[Window],
    side: int,
    read: Callable[[Window], Any],
    mapper: Any,
    outputs: MapOutputs,
) -> None:
    """`mapper` has a zoom, and its `map_tile` and `map_with_confidence` take what `read` gives."""
    zoom = mapper.zoom
    region = run.study_area.on(grid).refined(zoom)
    windows = region.needed(windows, zoom)
    layout = Layout.class_map(outputs.legend)
    change = outputs.change
    with ExitStack() as stack:

        def writer(path: str, bands: Layout) -> Writer:
            return stack.enter_context(Writer(run, path, region, bands, side * zoom))

        classes = writer(outputs.destination, layout)
        certainty = changes = None
        if outputs.confidence:
            certainty = writer(outputs.confidence, Layout([tr("Confidence")], styles.ramp(1)))
        if change and change.destination:
            changes = writer(change.destination, change.layout)
        compute = mapper.map_with_confidence if certainty else mapper.map_tile
        for window, result in run.tiles(windows, read, compute):
            fine = window.scaled(zoom)
            labels = result[0] if certainty else result
            classes.write(fine, layout.encode(labels))
            if certainty:
                certainty.write(fine, result[1])
            if outputs.hectares is not None:
                kept = region.blanked(fine, labels, NODATA)
                outputs.hectares[:] += label_areas(
                    region.grid.hectares(fine), kept, len(outputs.legend)
                )[1]
            if change:
                values = change.add(fine, region.blanked(fine, labels, NODATA))
                if changes:
                    changes.write(fine, values)
        if change:
            change.finish_style()
