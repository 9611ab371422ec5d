"""From fractions on disk to soft values on disk, by any sharpener."""

from __future__ import annotations

from functools import partial

from ..core.mapping import filter_tile, sharpen_tile
from ..core.sharpen import Sharpener
from ..rasters.fractions import Fractions, Layers
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer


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
        if raw and sharpener.scores_absent
        else partial(sharpen_tile, sharpener)
    )
    read, layout = (
        partial(fractions.tile, halo=sharpener.halo, layers=layers),
        Layout.per_class(fractions.legend),
    )
    region = run.study_area.on(fractions.grid).refined(zoom)
    with Writer(run, destination, region, layout, side * zoom) as writer:
        for window, soft in run.tiles(
            region.needed(fractions.start_pass(side), zoom), read, compute
        ):
            writer.write(window.scaled(zoom), soft)
