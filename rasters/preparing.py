"""Jobs that make fractions and test scenes."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from osgeo import osr

from ..core.legend import LandClass, make_legend
from ..core.prepare.scaling import degrade, degrade_image
from ..core.runtime.errors import InputError
from ..core.runtime.text import tr
from ..core.scene import Scene
from ..core.tile import Array, check_zoom
from .classmap import ClassMap
from .fractions import Fractions
from .grid import Grid, Window
from .reader import Raster, Source, subdatasets
from .refusals import other_grid
from .run import Run
from .stored_fractions import Meaning
from .writer import Layout, Writer


def _coarse_grid(run: Run, raster: Raster, zoom: int, down: int, across: int) -> Grid:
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
    image: Raster,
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
        return degrade_image(image.image(window.scaled(zoom).moved(*shift)), zoom, min_cover)

    layout = Layout([band.name for band in image.bands], band_metadata=tags)
    with Writer(run, destination, grid, layout, side) as writer:
        for window, values in run.tiles(grid.windows(side, image.panel(side * zoom)), means):
            writer.write(window, values)


def write_prepared(
    run: Run, sources: Sequence[Source], bands: Sequence[int], meaning: Meaning, destination: str
) -> None:
    parts = [part for source in sources for part in subdatasets(source)]
    source = parts[0] if len(parts) == 1 else _stack(run, [run.open(part) for part in parts])
    fractions = Fractions(run, source, bands, meaning)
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


def write_scene(run: Run, scene: Scene, size: int, destination: str) -> None:
    legend = make_legend(
        [
            (1, tr("Forest"), "#2e7d43"),
            (2, tr("Grassland"), "#b5d67a"),
            (3, tr("Cropland"), "#f0dc96"),
            (4, tr("Water"), "#7db4e0"),
            (5, tr("Road (lines)"), "#30303a"),
            (6, tr("Building (points)"), "#d2322d"),
        ]
    )
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(3857)
    grid, layout = (
        Grid(size, size, (0, 10, 0, size * 10, 0, -10), crs.ExportToWkt()),
        Layout.class_map(legend),
    )
    with Writer(run, destination, grid, layout, 512) as writer:
        for window, labels in run.tiles(
            grid.windows(512), lambda w: scene.labels(w.height, w.width, w.row, w.col)
        ):
            writer.write(window, layout.encode(labels))
