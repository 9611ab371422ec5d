"""Traces each class's closed outlines with GDAL, through scratch files so that memory stays low."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from osgeo import gdal, ogr

from ..core.runtime.cancel import check_cancelled
from ..core.tile import Array, trim
from ..core.window import Window
from .gdal_calls import checked, keep_going
from .grid import Grid
from .reader import Source
from .run import Run
from .writer import Layout, Writer

_FULL, _NODATA = 4000, -4001
"""Nodata is as far below the level as a full lead is above, so outlines pass halfway between."""
_LEVEL = -0.5
"""No value equals it, so contours never touch and every polygon is valid."""
_SIDE = 256
_WKB_HEADER = 9


class Surfaces:
    """Some classes' leads over the others, in a frame of nodata that closes every contour.

    Places are (column, row), with pixel centres at halves.
    """

    def __init__(self, run: Run, grid: Grid, read: Callable[[Window], Array], count: int) -> None:
        self._run, path = run, run.outputs.scratch("surfaces.tif")
        framed = Grid(grid.height + 2, grid.width + 2, (-1, 1, 0, -1, 0, 1))
        layout = Layout([""] * count, dtype=np.int16, nodata=_NODATA)
        with Writer(run, path, framed, layout, _SIDE) as writer:
            for window, values in run.tiles(
                framed.windows(_SIDE),
                lambda w: _quantised(read(w.moved(-1, -1).grown(1))),
                share=0.3,
            ):
                writer.write(window, values)
        self._source = Source(path)
        self._first = run.open(self._source, [1])

    def rings(self, index: int) -> Rings:
        store = ogr.GetDriverByName("GPKG").CreateDataSource(self._run.outputs.scratch("r.gpkg"))
        layer = store.CreateLayer("rings", None, ogr.wkbLineString, ["SPATIAL_INDEX=NO"])
        try:
            with self._first.dataset() as dataset, checked():
                layer.StartTransaction()
                gdal.ContourGenerateEx(
                    dataset.GetRasterBand(index + 1),
                    layer,
                    [f"FIXED_LEVELS={_LEVEL}"],
                    keep_going,
                )
                layer.CommitTransaction()
        finally:
            check_cancelled()
        return Rings(store, layer)

    def beside_nodata(self, places: Array) -> Array:
        """Which vertices lie on the raster's frame or on the edge of nodata."""
        cols, rows = places.T + 0.5
        before = self._first.pick(*(np.floor(v + 1e-7).astype(np.intp) for v in (rows, cols)))
        after = self._first.pick(*(np.ceil(v - 1e-7).astype(np.intp) for v in (rows, cols)))
        return before[1][0] | after[1][0]


def _quantised(leads: Array) -> Array:
    """Without their halo of one pixel."""
    missing = np.isnan(leads[0])
    beside = missing[:-2, 1:-1] | missing[2:, 1:-1] | missing[1:-1, :-2] | missing[1:-1, 2:]
    values = np.rint(np.nan_to_num(trim(leads, 1)) * _FULL)
    values[:, beside] = np.sign(values[:, beside]) * _FULL
    values[:, trim(missing, 1)] = _NODATA
    return values.astype(np.int16)


class Rings:
    """Closed contours, numbered from 0, each as (vertices, 2)."""

    def __init__(self, store: ogr.DataSource, layer: ogr.Layer) -> None:
        self._store, self._layer = store, layer

    def __getitem__(self, number: int) -> Array:
        return _vertices(self._layer.GetFeature(int(number) + 1))

    def batches(self, vertices: int = 1 << 18) -> Iterator[Sequence[Array]]:
        batch: list[Array] = []
        held = 0
        for feature in self._layer:
            batch.append(_vertices(feature))
            held += len(batch[-1])
            if held > vertices:
                check_cancelled()
                yield batch
                batch, held = [], 0
        if batch:
            yield batch


def _vertices(feature: ogr.Feature) -> Array:
    wkb = feature.GetGeometryRef().ExportToWkb(ogr.wkbNDR)
    return np.frombuffer(wkb, "<f8", offset=_WKB_HEADER).reshape(-1, 2)
