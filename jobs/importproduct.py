"""From a satellite product to one file of reflectance."""

from __future__ import annotations

import numpy as np

from ..core.tile import Array
from ..core.window import Window
from ..rasters import styles
from ..rasters.image import Image
from ..rasters.image_facts import DATE_TAG, MASKED_TAG
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer

_TILE_SIDE = 512
_NATURAL_COLOURS = "red", "green", "blue"
_SAMPLED = 1000
"""About so many pixels of each tile choose the stretch."""
_STRETCH = 1, 99
"""Percentiles. All three channels get one stretch, which keeps the colours true."""


def write_reflectance(run: Run, image: Image, destination: str) -> float:
    """Gives the percentage of the study area that has data."""
    names = [band.name for band in image.bands]
    tags = [band.metadata for band in image.bands]
    layout = Layout(names, band_metadata=tags, unit=image.bands[0].unit)
    run.metadata = {**run.metadata, DATE_TAG: str(image.facts.acquired)}
    if image.is_masked:
        run.metadata = {**run.metadata, MASKED_TAG: "YES"}
    region = run.study_area.on(image.grid)
    shown = [names.index(name) for name in _NATURAL_COLOURS if name in names]
    shown = shown if len(shown) == len(_NATURAL_COLOURS) else [0] * len(_NATURAL_COLOURS)

    def read(window: Window) -> tuple[Array, Array, Array]:
        pixels, inside = image.tile(window), region.inside(window)
        is_clear = inside & pixels.valid.any(axis=0)
        colours = pixels.values[shown][:, is_clear].ravel()
        counts = np.array([is_clear.sum(), inside.sum()])
        return pixels.with_gaps(), counts, colours[:: inside.sum() // _SAMPLED + 1].copy()

    totals, colours = np.zeros(2), []
    with Writer(run, destination, region, layout, _TILE_SIDE) as writer:
        windows = region.needed(image.windows(_TILE_SIDE))
        for window, (values, counts, sampled) in run.tiles(windows, read):
            writer.write(window, values)
            totals += counts
            colours.append(sampled)
        low, high = np.percentile(np.concatenate(colours), _STRETCH) if totals[0] else (0, 1)
        layout.style = styles.composite([index + 1 for index in shown], low, high)
    if not totals[0]:
        run.warn("No pixel is left. Choose another date, or mask less with QUALITY_FLAGS.")
    return float(100 * totals[0] / totals[1])
