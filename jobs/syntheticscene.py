"""Writes a generated scene."""

from __future__ import annotations

from osgeo import osr

from ..core.legend import make_legend
from ..core.runtime.text import tr
from ..core.scene import Scene
from ..rasters.grid import Grid
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer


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
