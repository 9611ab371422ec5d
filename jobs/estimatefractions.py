"""From an image and a model to fractions on disk."""

from __future__ import annotations

from functools import partial

from ..core.image.prediction import ImageTile, Predictor, ReadLabels
from ..rasters.fractions import Fractions
from ..rasters.image import Image
from ..rasters.reader import Source
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer

_SMALLEST_TILE = 64
"""A smaller tile would be mostly halo."""


def write_estimated(
    run: Run,
    image: Image,
    predictor: Predictor,
    destination: str,
    earlier: ReadLabels | None = None,
) -> None:
    layout = Layout.per_class(predictor.legend)
    region = run.study_area.on(image.grid)
    side = max(_SMALLEST_TILE, run.tile_side(2, max(len(image.bands), len(layout.names))))
    windows = region.needed(image.windows(side))
    read = partial(ImageTile.read, image, earlier, predictor.halo)
    with Writer(run, destination, region, layout, side) as writer:
        for window, fractions in run.tiles(windows, read, predictor.fractions):
            writer.write(window, fractions)


def estimated_fractions(run: Run, image: Image, predictor: Predictor) -> Fractions:
    """In a scratch file, for other methods to map."""
    path = run.outputs.scratch("fractions.tif")
    with run.portion(0.25):
        write_estimated(run, image, predictor, path)
    fractions = Fractions(run, Source(path, image.name))
    fractions.made_by = "spm:estimatefractions"
    return fractions
