"""Writes and reads the raster of area, line and point types."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..core.legend import make_legend
from ..core.patterns import Pattern, Recogniser
from ..core.runtime.errors import InputError
from ..core.runtime.text import tr
from ..core.spatial.regions import Stitcher
from ..core.tile import NODATA, Array
from ..core.window import Window
from ..rasters import styles
from ..rasters.class_bands import band_legend
from ..rasters.fractions import Fractions
from ..rasters.matching import match_classes
from ..rasters.reader import Source
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer


def write_patterns(
    run: Run, fractions: Fractions, recogniser: Recogniser, destination: str
) -> None:
    """Three passes: join regions across tiles, type them, then type the pixels beside them."""
    side, classes = run.largest_tile, len(fractions.legend)
    windows, stitchers = fractions.start_pass(side), [Stitcher() for _ in range(classes)]
    for window, borders in run.tiles(
        windows, lambda w: recogniser.survey(fractions.tile(w, 1)), share=0.35
    ):
        for stitcher, border in zip(stitchers, borders):
            stitcher.add(window.row, window.col, border)
    resolved = [recogniser.resolve(stitchers.pop(0)) for _ in range(classes)]

    def classify(window: Window) -> Array:
        return recogniser.classify(
            fractions.tile(window, 1), [types[window.row, window.col] for types in resolved]
        )

    layout, scratch = Layout.per_class(fractions.legend), run.outputs.scratch("regions.tif")
    layout.dtype, layout.nodata = np.uint8, NODATA
    variety = np.zeros(classes)
    with Writer(run, scratch, fractions.grid, layout, side) as writer:
        for window, types in run.tiles(windows, classify, share=0.55):
            writer.write(window, types)
            variety += (types > Pattern.AREA).sum(axis=(1, 2))
    regions = run.open(Source(scratch))

    def complete(window: Window) -> Array:
        return recogniser.complete(fractions.tile(window, 1), regions.read(window.grown(1))[0])

    legend = make_legend(
        [
            (Pattern.ABSENT, tr("Absent"), "#f4f4f4"),
            (Pattern.AREA, tr("Area"), "#7fbf7b"),
            (Pattern.LINE, tr("Line"), "#2c4fa3"),
            (Pattern.POINT, tr("Point"), "#d7301f"),
        ]
    )
    layout.style = styles.paletted(legend, int(variety.argmax()) + 1)
    with Writer(run, destination, fractions.grid, layout, side) as writer:
        for window, types in run.tiles(windows, complete):
            writer.write(window, types)
    regions.close()


def patterns_layer(
    run: Run, source: Source | None, fractions: Fractions, zoom: int
) -> Callable[[Window], Array]:
    """Reads the user's patterns, or those recognised with the default thresholds."""
    if source is None:
        source = Source(run.outputs.scratch("patterns.tif"))
        with run.portion(0.2):
            write_patterns(run, fractions, Recogniser(zoom), source.path)
    raster = run.open(source)
    offset = fractions.grid.whole_offset_in(raster.grid)
    legend, has_codes = band_legend(raster.bands)
    matches = match_classes(fractions.legend, legend, has_codes and fractions.has_codes)
    if None in matches and len(legend) == len(matches) and not has_codes:
        matches = list(range(len(legend)))
    mismatch = InputError(
        "“{name}” does not fit the fractions: it needs their grid, a band for each class and the "
        "values 0 to 3. Make it with “Recognise spatial patterns” (spm:patterns).",
        name=raster.name,
    )
    if offset is None or None in matches:
        raise mismatch

    def read(window: Window) -> Array:
        values, nodata = raster.read(window.moved(*offset))
        values[nodata] = Pattern.ABSENT
        types = values.astype(np.uint8)
        if types.max() > Pattern.POINT or (types != values).any():
            raise mismatch
        return types[matches]

    return read
