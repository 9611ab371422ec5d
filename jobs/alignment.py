"""Measures a fine map's shift against the input, and takes it out or warns of it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..core.image.features import FeatureExtractor
from ..core.image.sources import FilledImage
from ..core.prepare.alignment import LARGEST_SHIFT, measure_shift
from ..core.tile import Array
from ..core.window import Window
from ..rasters.classmap import ClassMap
from ..rasters.grid import Grid
from ..rasters.image import Image
from ..rasters.run import Run

_WARNED_PIXELS = 0.15
_WARNED_SUBPIXELS = 0.6
"""A shift that is not taken out gets a warning if it exceeds both."""


def align_to_image(run: Run, classes: ClassMap, image: Image, zoom: int, move: bool) -> None:
    filled = FilledImage(image)
    extractor = FeatureExtractor.fitted_to(filled.patches)

    def components(window: Window) -> Array:
        pixels = filled.read(window)
        return np.where(pixels.complete, extractor.components(pixels), np.float32(np.nan))

    align(run, classes, image.grid, components, zoom, move)


def align(
    run: Run,
    classes: ClassMap,
    grid: Grid,
    read_planes: Callable[[Window], Array],
    zoom: int,
    move: bool,
) -> None:
    """With `move`, whatever reads `classes` from now on gets them in their right place."""
    fine = grid.refined(zoom)
    read = classes.reader(grid=fine)
    shift = None
    if classes.is_finer_than(grid):
        shift = measure_shift(grid.window, read_planes, lambda w: read(w.scaled(zoom)), zoom)
    if shift is None:
        if move:
            run.info(
                "“{name}” was left in its place. A shift can be measured only for a finer map that "
                "shows the input's boundaries within {most} pixels.",
                name=classes.name,
                most=LARGEST_SHIFT,
            )
        return
    # Reading by nearest neighbour has itself moved the map by a part of a subpixel.
    offset = np.array(fine.offset_in(classes.grid) or (0, 0))
    down, across = shift - (offset - np.floor(offset + 0.5 + 1e-7)) / zoom
    x, y, _ = grid.matrix @ (-across, -down, 0)
    if move and any(shift):
        classes.correction = x, y
        run.info(
            "“{name}” lay {pixels:.2f} pixels off the input. It was moved by x {x:+.3g} and y "
            "{y:+.3g}, in the units of the input's CRS.",
            name=classes.name,
            pixels=np.hypot(down, across),
            x=x,
            y=y,
        )
    elif move:
        run.info("“{name}” lies in line with the input.", name=classes.name)
    elif max(abs(down), abs(across)) > max(_WARNED_PIXELS, _WARNED_SUBPIXELS / zoom):
        run.warn(
            "The earlier map “{name}” lies {across:+.1f} subpixels to the right and {down:+.1f} "
            "down from the input, which shows as false change. Tick ALIGN, or move it by x "
            "{x:+.3g} and y {y:+.3g}, in the units of the input's CRS.",
            name=classes.name,
            across=across * zoom,
            down=down * zoom,
            x=x,
            y=y,
        )
