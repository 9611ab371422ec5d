"""Stacks and cleans fractions that other tools wrote."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..core.legend import LandClass
from ..core.tile import Array
from ..core.window import Window
from ..rasters.class_bands import refuse_dates
from ..rasters.fractions import Fractions
from ..rasters.reader import Meaning, Raster, Source, subdatasets
from ..rasters.refusals import other_grid
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer


def write_prepared(
    run: Run, sources: Sequence[Source], bands: Sequence[int], meaning: Meaning, destination: str
) -> None:
    parts = [part for source in sources for part in subdatasets(source)]
    if len(parts) == 1:
        source = replace(parts[0], meaning=meaning)
    else:
        flagged = [replace(part, meaning=Meaning(nodata=meaning.nodata)) for part in parts]
        stack = _stack(run, [run.open(part) for part in flagged])
        source = replace(stack, meaning=replace(meaning, nodata=()))
    fractions = Fractions(run, source, bands)
    with Writer(
        run, destination, fractions.grid, Layout.per_class(fractions.legend), 256
    ) as writer:
        for window, tile in run.tiles(
            fractions.start_pass(256), lambda window: fractions.tile(window, 0)
        ):
            writer.write(window, tile.fractions)


def _stack(run: Run, rasters: list[Raster]) -> Source:
    """A scratch file with every band of each raster, read by that raster's own nodata rules."""
    first, path = rasters[0], run.outputs.scratch("stack.tif")
    names, tags = [], []
    for raster in rasters:
        refuse_dates(raster)
        if raster.grid.window != first.grid.window or raster.grid.whole_offset_in(first.grid) != (
            0,
            0,
        ):
            raise other_grid(raster.name, first.name)
        for band in raster.bands:
            unnamed = len(raster.bands) == 1 and not LandClass(1, band.name, "").has_own_name
            names.append(
                raster.name.removesuffix(Path(raster.source.path).suffix) if unnamed else band.name
            )
            tags.append(
                {key: band.metadata[key] for key in ("CLASS_CODE", "color") if key in band.metadata}
            )
    codes = [tag.get("CLASS_CODE") for tag in tags]
    if len(set(codes)) < len(codes):
        tags = [{"color": tag.get("color", "")} for tag in tags]
    zero_is_nodata = np.array([band.nodata == 0 for raster in rasters for band in raster.bands])

    def read(window: Window) -> Array:
        values = np.concatenate([raster.floats(*raster.read(window)) for raster in rasters])
        missing = np.isnan(values)
        values[missing & zero_is_nodata[:, None, None] & ~missing.all(axis=0)] = 0
        return values

    with Writer(run, path, first.grid, Layout(names, band_metadata=tags), 256) as writer:
        for window, values in run.tiles(first.grid.windows(256, first.panel(256)), read, share=0.5):
            writer.write(window, values)
    return Source(path, ", ".join(raster.name for raster in rasters))
