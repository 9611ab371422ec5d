"""From a fine map or image to a coarse one."""

from __future__ import annotations

from ..core.prepare.scaling import degrade, degrade_image
from ..core.runtime.errors import InputError
from ..core.tile import Array, check_zoom
from ..core.window import Window
from ..rasters.classmap import ClassMap
from ..rasters.grid import Grid
from ..rasters.image import Image
from ..rasters.reader import Raster
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer


def _coarse_grid(run: Run, raster: Raster | Image, zoom: int, down: int, across: int) -> Grid:
    check_zoom(zoom)
    fine, coarse = raster.grid, raster.grid.coarsened(zoom, down, across)
    if min(coarse.height, coarse.width) < 1:
        raise InputError(
            "“{name}” is {width} × {height} pixels, too small for one coarse pixel. Choose a "
            "smaller zoom factor or shift.",
            name=raster.name,
            width=fine.width,
            height=fine.height,
        )
    rows, cols = fine.height - coarse.height * zoom, fine.width - coarse.width * zoom
    if rows or cols:
        run.info(
            "{rows} rows and {cols} columns lie outside whole coarse pixels and are left out.",
            rows=rows,
            cols=cols,
        )
    return coarse


def write_degraded(
    run: Run,
    classes: ClassMap,
    zoom: int,
    destination: str,
    shift: tuple[int, int] = (0, 0),
    min_cover: float = 0.5,
) -> None:
    """`shift` is in fine pixels, down and across."""
    grid, read = _coarse_grid(run, classes.raster, zoom, *shift), classes.reader()
    count = len(classes.legend)
    side = max(16, run.tile_side(zoom, max(8, 4 * count // zoom**2)))

    def fractions(window: Window) -> Array:
        return degrade(read(window.scaled(zoom).moved(*shift)), zoom, count, min_cover)

    with Writer(run, destination, grid, Layout.per_class(classes.legend), side) as writer:
        for window, values in run.tiles(
            grid.windows(side, classes.raster.panel(side * zoom)), fractions
        ):
            writer.write(window, values)


def write_degraded_image(
    run: Run,
    image: Image,
    zoom: int,
    destination: str,
    shift: tuple[int, int] = (0, 0),
    min_cover: float = 0.5,
) -> None:
    grid = _coarse_grid(run, image, zoom, *shift)
    side = max(16, run.tile_side(zoom, 2 * len(image.bands)))
    tags = [
        {k: v for k, v in band.metadata.items() if not k.startswith("STATISTICS_")}
        for band in image.bands
    ]

    def means(window: Window) -> Array:
        pixels = image.tile(window.scaled(zoom).moved(*shift))
        return degrade_image(pixels.with_gaps(), zoom, min_cover)

    layout = Layout([band.name for band in image.bands], band_metadata=tags)
    with Writer(run, destination, grid, layout, side) as writer:
        for window, values in run.tiles(grid.windows(side, image.panel(side * zoom)), means):
            writer.write(window, values)
