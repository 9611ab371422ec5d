"""From an image and a model to a fine map on disk."""

from __future__ import annotations

from functools import partial

from ..core.image.prediction import ImageTile, Predictor, ReadLabels
from ..rasters.image import Image
from ..rasters.run import Run
from .map import MapOutputs, write_tiles


def write_image_map(
    run: Run,
    image: Image,
    predictor: Predictor,
    outputs: MapOutputs,
    earlier: ReadLabels | None = None,
) -> None:
    side = run.tile_side(predictor.zoom, predictor.values_per_subpixel(image.patches))
    read = partial(ImageTile.read, image, earlier, predictor.halo)
    write_tiles(run, image.grid, image.windows(side), side, read, predictor, outputs)
