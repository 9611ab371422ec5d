"""From an image and training data to a fine map."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import numpy as np
from osgeo import gdal

from ..core.allocate import MostLikely
from ..core.learned import Learned
from ..core.learned.placement import COMPONENTS, Placer, Subpixels
from ..core.mapping import SoftThenHard
from ..core.prepare.cleaning import clean
from ..core.prepare.features import REACH
from ..core.runtime.seeding import uniform_at
from ..core.tile import NODATA, Array, Tile, trim
from ..core.window import Window
from ..rasters.fractions import Fractions, Layers
from ..rasters.gdal_calls import writing
from ..rasters.image import Image
from ..rasters.reader import Source
from ..rasters.run import SURVEY, Run
from ..rasters.training import SIDE, Training
from .estimatefractions import Fitted, write_estimated

_CONTEXT = 16
"""Pixels around a study area; more than any halo of the mapping."""
_MOST_CELLS = 32
_MOST_VALUES = 1 << 24


def estimated_fractions(run: Run, image: Image, fitted: Fitted) -> Fractions:
    """In a scratch file, so that the features and the sharpener each need only their own halo."""
    path = run.outputs.scratch("fractions.tif")
    region = run.study_area.on(image.grid).with_context(_CONTEXT)
    with run.portion(0.25):
        write_estimated(run, image, fitted, region, path)
    if not region.is_whole:
        # Back on the image's grid, which the other layers are read on.
        whole = [-region.box.col, -region.box.row, image.grid.width, image.grid.height]
        with writing(Path(path)):
            gdal.Translate(f"{path}.vrt", path, format="VRT", srcWin=whole)
        path += ".vrt"
    fractions = Fractions(run, Source(path, image.name))
    fractions.made_by = "spm:estimatefractions"
    return fractions


def fit_mapper(
    run: Run, image: Image, training: Training, fitted: Fitted, seed: int
) -> tuple[SoftThenHard, Layers]:
    """Learned for noisy fractions, with a correction of its own where a fine map can teach one."""
    if not fitted.mapped_cells:
        return SoftThenHard(Learned(training.zoom, noisy=True), MostLikely()), {}
    run.info("Learning from the fine training data where classes lie inside pixels…")
    placer, cells = Placer(training.zoom), fitted.mapped_cells[:_MOST_CELLS]
    mapped = min(fitted.summary.pixels.sum(), len(cells) * SIDE**2)
    rate = _MOST_VALUES / (mapped * training.zoom**2 * 5 * (COMPONENTS + len(fitted.labels)))
    read = partial(_examples, image, training, fitted, placer, rate, seed)
    found = [part for _, parts in run.tiles(cells, read, share=SURVEY) for part in parts]
    placer.fit(found, mapped, seed)
    layers = {"components": lambda window: _components(fitted, image.read(window))}
    return SoftThenHard(placer, MostLikely()), layers


def _components(fitted: Fitted, pixels: Array) -> Array:
    return fitted.estimator.features.components(pixels)[:COMPONENTS]


def _examples(
    image: Image,
    training: Training,
    fitted: Fitted,
    placer: Placer,
    rate: float,
    seed: int,
    cell: Window,
) -> list[Subpixels]:
    area = cell.grown(placer.halo)
    pixels = image.read(area.grown(REACH))
    fractions = fitted.teacher.unseen_fractions(fitted.estimator, pixels, area.row, area.col)
    layers = {"components": _components(fitted, trim(pixels, REACH))}
    renumber = np.full(NODATA + 1, NODATA, np.uint8)
    renumber[fitted.labels] = np.arange(len(fitted.labels))
    labels = renumber[training.labels(cell)]
    draws = uniform_at(np.array([cell.row]), np.array([cell.col]), labels.size, seed)
    tile = Tile(clean(fractions)[0], placer.halo, area.row, area.col, layers)
    return placer.examples(tile, labels, draws.reshape(labels.shape) < rate)
