"""The one raster writer."""

from __future__ import annotations

import math
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array

from ..core.legend import METADATA_KEY, Legend, to_metadata
from ..core.runtime.errors import InputError
from ..core.tile import NODATA, Array
from . import formats, styles
from .gdal_calls import GdalError, checked, open_raster, writing
from .grid import Grid, Window
from .run import Run

_FLUSH_BYTES = 16 << 20
_BEST_COMPRESSION = 30
"""An output is refused if it would not fit the disk even when compressed this many times."""


@dataclass
class Layout:
    """What an output's bands are."""

    names: Sequence[str]
    style: str = ""
    dtype: Any = np.float32
    nodata: float = math.nan
    band_metadata: Sequence[Mapping[str, str]] = field(default_factory=list)
    palette: Legend = ()

    @classmethod
    def per_class(cls, legend: Legend) -> Layout:
        """Fractions or soft values."""
        tags = [{"CLASS_CODE": str(entry.code), "color": entry.colour} for entry in legend]
        return cls([entry.name for entry in legend], styles.shares(len(legend)), band_metadata=tags)

    @classmethod
    def class_map(cls, legend: Legend) -> Layout:
        codes = {entry.code for entry in legend}
        dtype = np.min_scalar_type(max(codes))
        largest = int(np.iinfo(dtype).max)
        nodata = next(v for v in (largest, 0, *range(254, 0, -1)) if v not in codes)
        return cls([""], styles.paletted(legend), dtype, nodata, palette=legend)

    def encode(self, labels: Array) -> Array:
        """A class map's labels as its codes."""
        table = np.full(NODATA + 1, self.nodata, self.dtype)
        table[: len(self.palette)] = [entry.code for entry in self.palette]
        return look_up(table, labels)


def look_up(table: Array, indexes: Array) -> Array:
    """`table[indexes]`; from bytes to bytes this is several times faster than numpy."""
    if table.dtype == indexes.dtype == np.uint8:
        return np.frombuffer(indexes.tobytes().translate(table.tobytes()), np.uint8).reshape(
            indexes.shape
        )
    return table.take(indexes)


def require_room(destination: str, grid: Grid, pixel_bytes: int) -> None:
    """Refuse an output that cannot fit on its disk."""
    path, size = Path(destination).absolute(), grid.height * grid.width * pixel_bytes
    uncompressed = formats.driver_for(path, 1, False) in ("ENVI", "HFA", "EHdr")
    needed, free = (
        size / (1 if uncompressed else _BEST_COMPRESSION),
        shutil.disk_usage(path.parent).free,
    )
    if needed > free:
        raise InputError(
            "The output needs at least {needed:,.0f} MB, and its disk has {free:,.0f} MB free: "
            "room for about {side:,} × {side:,} pixels of the {width:,} × {height:,}. Free some "
            "space, or choose another disk, a smaller zoom factor or a smaller area.",
            needed=needed / 1e6,
            free=free / 1e6,
            side=int(math.sqrt(grid.height * grid.width * free / needed)),
            width=grid.width,
            height=grid.height,
        )


class Writer:
    """Takes tiles of `tile_side` in any order. Use as a context manager."""

    def __init__(
        self, run: Run, destination: str, grid: Grid, layout: Layout, tile_side: int
    ) -> None:
        self.layout = layout
        self._destination = Path(destination)
        self._driver = formats.driver_for(
            self._destination, len(layout.names), layout.dtype == np.float32
        )
        run.outputs.refuse_input(self._destination.with_suffix(".qml"))
        self._staged = run.outputs.stage(destination)
        self._path = self._staged.with_name("unfinished.part")
        self._unflushed = 0
        require_room(destination, grid, len(layout.names) * np.dtype(layout.dtype).itemsize)
        block = tile_side
        while block > 256 and block % 32 == 0:
            block //= 2
        options = [
            "TILED=YES",
            f"BLOCKXSIZE={block}",
            f"BLOCKYSIZE={block}",
            "COMPRESS=DEFLATE",
            "ZLEVEL=1",
        ]
        options += ["BIGTIFF=IF_SAFER", "INTERLEAVE=BAND", f"NUM_THREADS={run.threads}"]
        # Every block is written, nodata too, but a cancelled file is not filled up on closing.
        options += ["SPARSE_OK=TRUE", "@WRITE_EMPTY_TILES_SYNCHRONOUSLY=TRUE"]
        options += ["PHOTOMETRIC=MINISBLACK"] * (not layout.palette)
        kind = gdal_array.NumericTypeCodeToGDALTypeCode(np.dtype(layout.dtype).type)
        with writing(self._destination):
            self._dataset = gdal.GetDriverByName("GTiff").Create(
                str(self._path), grid.width, grid.height, len(layout.names), kind, options
            )
            self._describe(grid, run.metadata)

    def _describe(self, grid: Grid, metadata: Mapping[str, str]) -> None:
        dataset, layout = self._dataset, self.layout
        if grid.control_points:
            dataset.SetGCPs([gdal.GCP(*point) for point in grid.control_points], grid.crs)
        else:
            dataset.SetGeoTransform(grid.transform)
            dataset.SetProjection(grid.crs)
        dataset.SetMetadata(dict(metadata))
        for index, name in enumerate(layout.names):
            band = dataset.GetRasterBand(index + 1)
            band.SetDescription(name)
            band.SetNoDataValue(layout.nodata)
            if layout.band_metadata:
                band.SetMetadata(dict(layout.band_metadata[index]))
        if layout.palette:
            band.SetMetadataItem(METADATA_KEY, to_metadata(layout.palette))
        if layout.palette and np.dtype(layout.dtype).itemsize <= 2:
            table, names = gdal.ColorTable(), [""] * (max(layout.palette).code + 1)
            for code, name, colour in layout.palette:
                table.SetColorEntry(code, (*bytes.fromhex(colour[1:]), 255))
                names[code] = name
            band.SetColorTable(table)
            band.SetCategoryNames(names)

    def write(self, window: Window, values: Array) -> None:
        """`values` is (bands, rows, columns), or (rows, columns) for one band."""
        with writing(self._destination):
            for index, layer in enumerate(values.reshape(-1, window.height, window.width)):
                data = np.ascontiguousarray(layer, self.layout.dtype).tobytes()
                band = self._dataset.GetRasterBand(index + 1)
                band.WriteRaster(window.col, window.row, window.width, window.height, data)
                self._unflushed += len(data)
            if self._unflushed > _FLUSH_BYTES:
                self._unflushed = 0
                for index in range(len(self.layout.names)):
                    self._dataset.GetRasterBand(index + 1).FlushCache()

    def __enter__(self) -> Writer:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is not None:
            with suppress(GdalError), checked():
                self._dataset = None
            return
        with writing(self._destination):
            # Not `Close()`: when that fails on a full disk, GDAL 3.10 later crashes.
            self._dataset = None
            self._check_whole()
            if self._driver != "GTiff":
                formats.convert(self._path, self._staged, self._driver)
            for file in self._path.parent.glob(f"{self._path.name}*"):
                if self._driver == "GTiff":
                    file.replace(
                        file.with_name(file.name.replace(self._path.name, self._staged.name))
                    )
                else:
                    file.unlink()
            if self.layout.style:
                self._staged.with_suffix(".qml").write_text(self.layout.style, encoding="utf-8")

    def _check_whole(self) -> None:
        """On a full disk GDAL can lose blocks or the directory without a word."""
        dataset, size = open_raster(str(self._path)), self._path.stat().st_size
        for number in range(1, dataset.RasterCount + 1):
            band = dataset.GetRasterBand(number)
            width, height = band.GetBlockSize()
            for row in range(math.ceil(band.YSize / height)):
                for col in range(math.ceil(band.XSize / width)):
                    start, length = (
                        int(band.GetMetadataItem(f"BLOCK_{item}_{col}_{row}", "TIFF") or 0)
                        for item in ("OFFSET", "SIZE")
                    )
                    if not length or start + length > size:
                        raise GdalError("the file was cut short")
