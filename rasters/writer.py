"""The one raster writer."""

from __future__ import annotations

import math
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array

from ..core.legend import METADATA_KEY, Legend, to_metadata
from ..core.runtime.errors import MachineError
from ..core.tile import NODATA, Array
from ..core.window import Window
from . import formats, styles
from .fidelity import check_copy, try_format
from .gdal_calls import GdalError, checked, open_raster, writing
from .grid import Grid
from .run import Run
from .study_area import Region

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
    unit: str = ""
    late_legend: Legend = ()
    """Classes that are known only when all is written."""

    @classmethod
    def per_class(cls, legend: Legend) -> Layout:
        """Fractions or soft values."""
        tags = [{"CLASS_CODE": str(entry.code), "color": entry.colour} for entry in legend]
        return cls([entry.name for entry in legend], styles.shares(legend), band_metadata=tags)

    @classmethod
    def class_map(cls, legend: Legend) -> Layout:
        codes = {entry.code for entry in legend}
        # Not `min_scalar_type`, whose 32-bit type on Windows is one that GDAL does not know.
        dtype = next(t for t in (np.uint8, np.uint16, np.uint32) if max(codes) <= np.iinfo(t).max)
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


def require_room(destination: str, grid: Grid, layout: Layout) -> None:
    """Refuse at once an output that its format or its disk cannot hold: fitting can take long."""
    path = Path(destination)
    formats.driver_for(path, len(layout.names), layout.dtype == np.float32)
    try_format(path, grid, partial(_write_trial, layout))
    _require_space(destination, grid, len(layout.names) * np.dtype(layout.dtype).itemsize)


def _write_trial(layout: Layout, path: Path, grid: Grid) -> None:
    """A few pixels with the values that are hardest to keep."""
    codes = [entry.code for entry in layout.palette]
    extremes = [min(codes), max(codes)] if codes else [0, layout.nodata - 1]
    values = [0.1234567, 1e-5] if layout.dtype == np.float32 else extremes
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(np.dtype(layout.dtype).type)
    with writing(path):
        dataset = gdal.GetDriverByName("GTiff").Create(
            str(path),
            grid.width,
            grid.height,
            len(layout.names),
            kind,
            ["PHOTOMETRIC=MINISBLACK"] * (not codes),
        )
        _describe(dataset, layout, grid, {})
        pixels = np.array([[*values, layout.nodata], [values[1]] * 3], layout.dtype)
        for number in range(1, dataset.RasterCount + 1):
            dataset.GetRasterBand(number).WriteArray(pixels)
        del dataset


def _require_space(destination: str, grid: Grid, pixel_bytes: int) -> None:
    path, size = Path(destination).absolute(), grid.height * grid.width * pixel_bytes
    uncompressed = formats.driver_for(path, 1, False) in ("ENVI", "HFA", "EHdr")
    needed, free = (
        size / (1 if uncompressed else _BEST_COMPRESSION),
        shutil.disk_usage(path.parent).free,
    )
    if needed > free:
        raise MachineError(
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
    """Takes tiles of `tile_side` in any order. Use as a context manager.

    Given a region, it takes windows of the whole grid and keeps what lies inside.
    """

    def __init__(
        self, run: Run, destination: str, ground: Grid | Region, layout: Layout, tile_side: int
    ) -> None:
        self._region = ground if isinstance(ground, Region) else Region(ground, ground.window)
        grid = self._region.cropped
        self.layout = layout
        self._destination = Path(destination)
        self._driver = formats.driver_for(
            self._destination, len(layout.names), layout.dtype == np.float32
        )
        self._run = run
        run.outputs.refuse_input(self._destination.with_suffix(".qml"))
        if self._driver != "GTiff":
            try_format(self._destination, grid, partial(_write_trial, layout))
        self._staged = run.outputs.stage(destination)
        self._path = self._staged.with_name("unfinished.part")
        self._unflushed = 0
        _require_space(destination, grid, len(layout.names) * np.dtype(layout.dtype).itemsize)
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
            _describe(self._dataset, layout, grid, run.metadata)
        # Tiles that miss the mask never come.
        for window in grid.windows(block) if self._region.mask else ():
            self._put(
                window, np.full((len(layout.names), *window[2:]), layout.nodata, layout.dtype)
            )

    def write(self, window: Window, values: Array) -> None:
        """`values` is (bands, rows, columns), or (rows, columns) for one band."""
        box, part = self._region.box, window.overlap(self._region.box)
        values = values.reshape(-1, window.height, window.width)[part.within(window)]
        self._put(
            part.moved(-box.row, -box.col), self._region.blanked(part, values, self.layout.nodata)
        )

    def _put(self, window: Window, values: Array) -> None:
        with writing(self._destination):
            for index, layer in enumerate(values):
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
            if self.layout.late_legend:
                legend = to_metadata(self.layout.late_legend)
                self._dataset.GetRasterBand(1).SetMetadataItem(METADATA_KEY, legend)
            # Not `Close()`: when that fails on a full disk, GDAL 3.10 later crashes.
            self._dataset = None
            self._check_whole()
            if self._driver != "GTiff":
                formats.convert(self._path, self._staged, self._driver)
                check_copy(self._path, self._staged, self._destination)
            for file in self._path.parent.glob(f"{self._path.name}*"):
                if self._driver == "GTiff":
                    file.replace(
                        file.with_name(file.name.replace(self._path.name, self._staged.name))
                    )
                else:
                    file.unlink()
            if self.layout.style:
                styles.save_style(self._run, self._destination, self.layout.style)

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


def _describe(dataset: Any, layout: Layout, grid: Grid, metadata: Mapping[str, str]) -> None:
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
        if layout.unit:
            band.SetUnitType(layout.unit)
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
