"""The one raster reader: any window, from any thread, in bounded memory."""

from __future__ import annotations

import math
import re
import threading
from collections import OrderedDict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from ..core.legend import Styles
from ..core.runtime.cancel import check_cancelled
from ..core.runtime.errors import InputError
from ..core.tile import Array
from ..core.window import Window
from .gdal_calls import decoded, open_raster, reading
from .grid import Grid

_CHUNK_SIDE = 256
_CHUNK_BYTES = 16 << 20
_CACHE_BYTES = 72 << 20
_MOST_CACHE_BYTES = 512 << 20
_PANEL_WIDTH = 2048
_LEAST_OPAQUE = 0.6
"""Of what an alpha band shows, at least this share is wholly opaque."""
_BOUNDS = re.compile(r"(^|_)(bnds|bounds)$", re.IGNORECASE)


@dataclass(frozen=True)
class Meaning:
    """The user's word on the values: (value + offset) / scale, after the file's own scale."""

    scale: float = 0
    """0 asks for it to be found."""
    offset: float = 0
    nodata: tuple[float, ...] = ()
    """As stored in the file."""
    remainder: bool = False
    """What the bands leave of each pixel becomes a class."""


@dataclass(frozen=True)
class Source:
    """A raster as the user chose it, with what only its QGIS layer knows."""

    path: str
    name: str = ""
    nodata_ranges: Mapping[int, Sequence[tuple[float, float]]] = field(default_factory=dict)
    """Further nodata values, by band number. As in QGIS, they are meant after the band's scale."""
    ignore_file_nodata: bool = False
    styles: Styles = field(default_factory=dict)
    crs: str = ""
    meaning: Meaning | None = None
    """None where the dialog has no place to state it."""
    masking: Any = None
    """For an image, the user's `Masking`."""
    is_product: bool = False
    """It stands for all the bands of a satellite product."""
    is_image: bool = False
    """Its alpha band may have a soft edge, which in fractions could be a class."""
    stated: Sequence[Band] = ()
    """What a product's metadata says of the file's bands. It replaces what the file says."""
    acquired: date | None = None


@dataclass(frozen=True)
class Band:
    number: int
    name: str
    metadata: Mapping[str, str]
    nodata: float | None
    scale: float
    offset: float
    unit: str


class Raster:
    """Some bands of a file. By default these are all but an alpha band."""

    def __init__(self, source: Source, numbers: Sequence[int] = ()) -> None:
        self.source = source
        self.name = source.name or Path(source.path).name
        self.meaning = source.meaning or Meaning()
        self._idle: list[Any] = []
        self._chunks: OrderedDict[Window, list[Any]] = OrderedDict()
        self._lock = threading.Lock()
        self._closed = False
        with self.dataset() as dataset:
            self._describe(dataset, numbers)

    def _describe(self, dataset: Any, numbers: Sequence[int]) -> None:
        if not dataset.RasterCount:
            parts = [path for path, _ in dataset.GetSubDatasets()[:20]]
            raise InputError(
                "“{name}” holds several rasters as subdatasets: {parts}. Load one as a layer, or "
                "stack them with “Prepare fractions” (spm:preparefractions). A script gives one "
                "like this: {example}",
                name=self.name,
                parts=", ".join(_part_name(path) for path in parts),
                example=parts[0] if parts else "",
            )
        bands = {n: dataset.GetRasterBand(n) for n in range(1, dataset.RasterCount + 1)}
        if not set(numbers) <= set(bands) or len(set(numbers)) < len(numbers):
            raise InputError(
                "“{name}” has bands 1 to {count}. Choose among those, each once.",
                name=self.name,
                count=len(bands),
            )
        grid = Grid.of(dataset)
        self.grid = Grid(
            grid.height,
            grid.width,
            grid.transform,
            self.source.crs or grid.crs,
            grid.control_points,
        )
        self.files: list[str] = dataset.GetFileList() or []
        self.metadata: Mapping[str, str] = dataset.GetMetadata() or {}
        self.band_count: int = dataset.RasterCount
        self.bad_bands = bad_bands((dataset.GetMetadata("ENVI") or {}).get("bbl", ""))
        opaque = {
            n: _opaque_value(band, self.source.is_image)
            for n, band in bands.items()
            if n not in numbers and len(bands) > 1
        }
        self.alpha = max((n for n, value in opaque.items() if value), default=0)
        self._opaque = opaque.get(self.alpha, 0)
        self.bands = [self._band(bands[n], n) for n in numbers or bands if n != self.alpha]
        first = bands[self.bands[0].number]
        # With GMF_NODATA too, the mask is that of GDAL's NODATA_VALUES.
        self._masked = first.GetMaskFlags() & ~gdal.GMF_NODATA == gdal.GMF_PER_DATASET
        self._has_band_masks = any(bands[b.number].GetMaskFlags() == 0 for b in self.bands)
        dtypes = {bands[b.number].ReadAsArray(0, 0, 1, 1).dtype for b in self.bands}
        self.dtype = np.result_type(*dtypes)
        interleave = dataset.GetMetadataItem("INTERLEAVE", "IMAGE_STRUCTURE")
        self._reads_together = interleave == "PIXEL" and len(dtypes) == 1 < len(self.bands)
        if self.dtype.kind == "c":
            raise InputError(
                "“{name}” holds complex numbers. Give a raster of real ones.", name=self.name
            )
        block_width, block_height = first.GetBlockSize()
        pixel_bytes = len(self.bands) * self.dtype.itemsize
        self.in_strips = block_width >= grid.width
        width = min(grid.width, block_width * max(1, _CHUNK_SIDE // block_width))
        rows = min(
            _CHUNK_SIDE,
            max(1, _CHUNK_BYTES // (4 if self.in_strips else 1) // (width * pixel_bytes)),
        )
        height = rows // block_height * block_height or min(block_height, 4 * rows)
        self._chunk_shape = height, width
        self._chunk_bytes = height * width * pixel_bytes

    def _band(self, band: Any, number: int) -> Band:
        if number <= len(self.source.stated):
            return self.source.stated[number - 1]
        metadata, nodata = band.GetMetadata() or {}, band.GetNoDataValue()
        for key in ("nodata", "_FillValue", "missing_value"):
            if nodata is None and key in metadata:
                with suppress(ValueError):
                    nodata = float(metadata[key])
        name = decoded(band.GetDescription()) or metadata.get("NETCDF_VARNAME", "")
        nodata = None if self.source.ignore_file_nodata else nodata
        scale, offset = band.GetScale() or 1.0, band.GetOffset() or 0.0
        return Band(number, name, metadata, nodata, scale, offset, decoded(band.GetUnitType()))

    @contextmanager
    def dataset(self) -> Iterator[Any]:
        """A GDAL handle that no other thread is using."""
        with reading(self.name):
            with self._lock:
                dataset = self._idle.pop() if self._idle else None
            dataset = dataset or open_raster(self.source.path)
            yield dataset
            # GDAL's own cache would grow to a share of the machine's memory.
            dataset.FlushCache()
            if not self._closed:
                self._idle.append(dataset)

    def close(self) -> None:
        """Let go of the file, which Windows would otherwise keep locked."""
        self._closed = True
        self.release()

    def release(self) -> None:
        """Free the handles and the cache until the next read."""
        with self._lock:
            self._idle.clear()
            self._chunks.clear()

    @property
    def _mask_count(self) -> int:
        return len(self.bands) if self._has_band_masks else 1

    def panel(self, side: int) -> int:
        """How many tiles to take across before going down, so that chunks are reused."""
        return 0 if self.in_strips else max(1, _PANEL_WIDTH // side)

    def read(self, window: Window) -> tuple[Array, Array]:
        """The stored values, (bands, rows, columns), and where each is nodata."""
        values = np.zeros((len(self.bands), window.height, window.width), self.dtype)
        hidden = np.ones((self._mask_count, *values.shape[1:]), bool)
        inside, (height, width) = window.overlap(self.grid.window), self._chunk_shape
        rows = range(inside.row // height * height, inside.row + inside.height, height)
        cols = range(inside.col // width * width, inside.col + inside.width, width)
        needed = len(rows) * len(cols) + 2
        for row in rows if inside.height and inside.width else ():
            for col in cols:
                area = Window(row, col, height, width).overlap(self.grid.window)
                chunk, mask = self._chunk(area, needed)
                part = area.overlap(inside)
                values[part.within(window)] = chunk[part.within(area)]
                hidden[part.within(window)] = False if mask is None else mask[part.within(area)]
        return values, self._nodata(values, hidden)

    def pick(self, rows: Array, cols: Array) -> tuple[Array, Array]:
        """Like `read`, for single pixels: (bands, *rows.shape)."""
        values = np.zeros((len(self.bands), rows.size), self.dtype)
        hidden = np.ones((self._mask_count, rows.size), bool)
        shape, (height, width) = rows.shape, self._chunk_shape
        rows, cols = rows.ravel(), cols.ravel()
        inside = np.flatnonzero(
            (rows >= 0) & (rows < self.grid.height) & (cols >= 0) & (cols < self.grid.width)
        )
        chunks = rows[inside] // height * self.grid.width + cols[inside] // width
        order = np.argsort(chunks, kind="stable")
        for members in np.split(inside[order], np.flatnonzero(np.diff(chunks[order])) + 1):
            if len(members):
                top, left = rows[members[0]] // height * height, cols[members[0]] // width * width
                area = Window(int(top), int(left), height, width).overlap(self.grid.window)
                chunk, mask = self._chunk(area, 1)
                places = rows[members] - top, cols[members] - left
                values[:, members] = chunk[:, places[0], places[1]]
                hidden[:, members] = False if mask is None else mask[:, places[0], places[1]]
        values = values.reshape(-1, *shape)
        return values, self._nodata(values, hidden.reshape(-1, *shape))

    def floats(self, values: Array, nodata: Array) -> Array:
        """What `read` gave as float32, scaled as the file and then the user say; NaN on nodata."""
        result = values.astype(np.float32, copy=False)
        for index, band in enumerate(self.bands):
            if (band.scale, band.offset) != (1, 0):
                result[index] = values[index] * np.float64(band.scale) + band.offset
        if self.meaning.offset:
            result += np.float32(self.meaning.offset)
        if self.meaning.scale not in (0, 1):
            result /= np.float32(self.meaning.scale)
        if nodata.any():
            result[nodata] = np.nan
        return result

    def _nodata(self, values: Array, hidden: Array) -> Array:
        nodata = ~np.isfinite(values) if self.dtype.kind == "f" else np.zeros(values.shape, bool)
        for layer, mask, band in zip(values, nodata, self.bands):
            if band.nodata is not None and self.dtype.kind == "f" and abs(band.nodata) > 1e30:
                # Programs round the largest float differently in the data and in the tag.
                mask |= np.abs(layer) > 1e30
            elif band.nodata is not None and not math.isnan(band.nodata):
                mask |= layer == band.nodata
            for value in self.meaning.nodata:
                mask |= layer == (self.dtype.type(value) if self.dtype.kind == "f" else value)
            for low, high in self.source.nodata_ranges.get(band.number, ()):
                shown = layer * np.float64(band.scale) + band.offset
                # QGIS compares as float32, so 0.1 matches 10 × 0.01.
                slack = 1e-6 * np.abs(shown) * (self.dtype.kind == "f" or band.scale != 1)
                mask |= (shown + slack >= low) & (shown - slack <= high)
        if hidden.any():
            nodata |= hidden
        return nodata

    def _chunk(self, area: Window, needed: int) -> tuple[Array, Array | None]:
        """Decoded chunks are shared, so that halos and threads do not decode a block again."""
        check_cancelled()
        budget = min(max(_CACHE_BYTES, needed * self._chunk_bytes), _MOST_CACHE_BYTES)
        # A panel's width of chunks, three rows deep, is all that is ever read again.
        most = max(2, min(budget // self._chunk_bytes, 3 * needed + 3))
        with self._lock:
            entry = self._chunks.setdefault(area, [threading.Lock(), None])
            self._chunks.move_to_end(area)
            while len(self._chunks) > most:
                self._chunks.popitem(last=False)
        with entry[0]:
            if entry[1] is None:
                entry[1] = self._decode(area)
            return entry[1]

    def _decode(self, area: Window) -> tuple[Array, Array | None]:
        place, mask = (area.col, area.row, area.width, area.height), None
        with self.dataset() as dataset:
            values = self._stored_values(dataset, area)
            if (self._masked and not self.alpha) or self._has_band_masks:
                masks = [dataset.GetRasterBand(b.number).GetMaskBand() for b in self.bands]
                masks = masks[: self._mask_count]
                mask = np.array([band.ReadAsArray(*place) == 0 for band in masks])
                for band in masks:
                    band.FlushCache()
            if self.alpha:
                # A pixel that is partly transparent is partly background.
                faint = dataset.GetRasterBand(self.alpha).ReadAsArray(*place) < self._opaque
                mask = faint[None] if mask is None else mask | faint
        return values, mask

    def _stored_values(self, dataset: Any, area: Window) -> Array:
        place = area.col, area.row, area.width, area.height
        numbers = [band.number for band in self.bands]
        shape = len(numbers), area.height, area.width
        if self._reads_together:
            # Band by band, a cube of 200 bands takes some 70 times as long.
            kind = dataset.GetRasterBand(numbers[0]).DataType
            stored = dataset.ReadRaster(*place, buf_type=kind, band_list=numbers)
            return np.frombuffer(stored, self.dtype).reshape(shape)
        values = np.empty(shape, self.dtype)
        for layer, number in zip(values, numbers):
            layer[:] = dataset.GetRasterBand(number).ReadAsArray(*place)
        return values


def _opaque_value(band: Any, may_be_soft: bool) -> float:
    """0 if it is no alpha band. GeoTIFF calls any fourth Byte band alpha, so the values decide."""
    if band.GetColorInterpretation() != gdal.GCI_AlphaBand or band.GetMetadataItem("CLASS_CODE"):
        return 0
    step = max(1, band.YSize // 64)
    values = np.array(
        [band.ReadAsArray(0, row, band.XSize, 1) for row in range(0, band.YSize, step)]
    )
    values = values[values > 0]
    top = float(values.max(initial=0))
    least = _LEAST_OPAQUE if may_be_soft and top in (255, 32767, 65535) else 1
    return top if top and np.mean(values == top) >= least else 0


def subdatasets(source: Source) -> list[Source]:
    """The rasters in a container such as a NetCDF file, or else the source itself."""
    with reading(source.name or source.path):
        dataset = open_raster(source.path)
        paths = [] if dataset.RasterCount else [path for path, _ in dataset.GetSubDatasets()]
    # Coordinates' bounds are variables too, but no rasters of the ground.
    paths = [path for path in paths if not _BOUNDS.search(_part_name(path))]
    return [Source(path, _part_name(path)) for path in paths] or [source]


def _part_name(path: str) -> str:
    return path.rsplit(":", 1)[-1].strip('"/')


def bad_bands(listed: str) -> set[int]:
    """The band numbers that ENVI's bad-band list marks with 0."""
    marks = re.findall(r"[\d.]+", listed)
    return {number for number, mark in enumerate(marks, 1) if not mark.strip("0.")}
