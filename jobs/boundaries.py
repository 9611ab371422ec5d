"""From a map or soft values to smooth outlines, as lines or as polygons that cover it once."""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from enum import IntEnum
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from osgeo import ogr

from ..core.coverage.paths import Paths, strung
from ..core.legend import Legend, class_key
from ..core.prepare.codes_or_cover import Holds
from ..core.runtime.errors import InputError
from ..core.spatial.outlines import smoothed_winners, smoothing_halo
from ..core.tile import NODATA, Array
from ..core.window import Window
from ..rasters import vector_styles
from ..rasters.band_contents import band_contents
from ..rasters.classmap import ClassMap, ContinuousGiven, LabelReader
from ..rasters.features import write_features
from ..rasters.fractions import Fractions
from ..rasters.grid import Grid
from ..rasters.reader import Source
from ..rasters.refusals import warn_without_crs
from ..rasters.run import Run
from ..rasters.tracing import Coverage, Read

FIELDS = {"code": int, "name": str, "length_m": float, "area_ha": float}
_SHARED_FIELDS = {
    "left_code": int,
    "left_name": str,
    "right_code": int,
    "right_name": str,
    "length_m": float,
}
_WITHIN_A_PIXEL = 1
"""More smoothing than this also moves a map's boundaries across pixels."""
_BLOCK_SIDE = 256
Feature = tuple[bytes, Sequence[Any]]


class Geometry(IntEnum):
    OUTLINES = 0
    POLYGONS = 1
    SHARED_LINES = 2


class Request(NamedTuple):
    wanted: str = ""
    other: str = ""
    """Each is a class's code or name, or empty for all."""
    geometry: Geometry = Geometry.OUTLINES
    smoothing: float = 1
    min_hectares: float = 0


def write_boundaries(run: Run, source: Source, destination: str, request: Request) -> int:
    """Gives the number of features."""
    grid, legend, read, sigma = _opened(run, source, request.smoothing)
    own, others = chosen_labels(legend, request.wanted), chosen_labels(legend, request.other)
    is_polygons = request.geometry is Geometry.POLYGONS
    if request.other and is_polygons:
        raise InputError("OTHER_CLASS chooses among lines. Leave it empty for polygons.")
    warn_without_crs(run, grid)
    coverage = Coverage(run, grid, read, sigma, request.min_hectares)
    is_wanted = _pairs(own, [*others, NODATA] if is_polygons else others)
    fields, field = FIELDS, "code"
    if request.geometry is Geometry.SHARED_LINES:
        is_wanted &= ~np.tril(is_wanted.T)
        fields, field = _SHARED_FIELDS, "left_code"
    features = _features(coverage, grid, legend, is_wanted, request.geometry)
    kind, symbol = (ogr.wkbPolygon, "fill") if is_polygons else (ogr.wkbLineString, "line")
    style = _style(tuple(legend[label] for label in own), field, symbol)
    count = write_features(run, destination, grid.crs, kind, fields, features, style)
    if not count and len(legend) == 1:
        run.warn(
            "The map has one class, and the edges of nodata are no boundaries. For the outline of "
            "a mask, choose polygons as GEOMETRY, or remove the layer's nodata value."
        )
    elif not count:
        run.warn("No outline is left. Check CLASS, or lower MIN_AREA.")
    return count


def write_no_boundaries(run: Run, grid: Grid, legend: Legend, destination: str) -> None:
    """An empty layer of lines."""
    style = _style(legend, "code", "line")
    write_features(run, destination, grid.crs, ogr.wkbLineString, FIELDS, (), style)


def outlines_of(
    run: Run, grid: Grid, legend: Legend, read: LabelReader, labels: Sequence[int]
) -> Iterator[Feature]:
    """Of these classes, with `FIELDS`."""
    coverage = Coverage(run, grid, lambda window: (read(window), None), 1)
    return _features(coverage, grid, legend, _pairs(labels, range(len(legend))), Geometry.OUTLINES)


def chosen_labels(legend: Legend, wanted: str) -> list[int]:
    wanted = wanted.removesuffix(".0")
    by_code = [label for label, entry in enumerate(legend) if wanted in ("", str(entry.code))]
    by_name = [k for k, entry in enumerate(legend) if class_key(wanted) == class_key(entry.name)]
    if not by_code and not by_name:
        raise InputError(
            "There is no class “{wanted}”. Give one of these as CLASS: {classes}.",
            wanted=wanted,
            classes=", ".join(f"{entry.code} ({entry.name})" for entry in legend),
        )
    return by_code or by_name


def _pairs(own: Sequence[int], others: Sequence[int]) -> Array:
    is_wanted = np.zeros((NODATA + 1, NODATA + 1), bool)
    is_wanted[np.ix_(own, others)] = True
    return is_wanted


def _style(legend: Legend, field: str, symbol: str) -> str:
    return vector_styles.style(vector_styles.by_class(legend, field, symbol))


def _opened(run: Run, source: Source, sigma: float) -> tuple[Grid, Legend, Read, float | None]:
    """Also the smoothing of the arcs. Soft values place them by themselves."""
    raster = run.open(source)
    if len(raster.bands) == 1 and band_contents(raster) is not Holds.COVER:
        with suppress(ContinuousGiven):
            classes = ClassMap(run, source)
            read, labels = classes.reader(), np.arange(len(classes.legend))[:, None, None]
            if sigma <= _WITHIN_A_PIXEL:
                return classes.grid, classes.legend, lambda window: (read(window), None), sigma
            smoothed = partial(_winners, lambda window: read(window) == labels, sigma)
            return classes.grid, classes.legend, smoothed, sigma
    soft = Fractions(run, source)
    smoothed = partial(_winners, lambda window: np.nan_to_num(soft.read(window)), sigma)
    return soft.grid, soft.legend, smoothed, None


def _winners(shares: Callable[[Window], Array], sigma: float, strip: Window) -> tuple[Array, Array]:
    labels, leads = np.empty(strip[2:], np.uint8), np.empty(strip[2:], np.float32)
    for block in strip.tiles(_BLOCK_SIDE):
        place = block.within(strip)
        labels[place], leads[place] = smoothed_winners(
            shares(block.grown(smoothing_halo(sigma))), sigma
        )
    return labels, leads


def _features(
    coverage: Coverage, grid: Grid, legend: Legend, is_wanted: Array, geometry: Geometry
) -> Iterator[Feature]:
    names, labels = [entry[:2] for entry in legend], coverage.labels
    for arcs in coverage.around_patches(is_wanted):
        paths = strung(arcs, labels[arcs.right] if geometry is Geometry.SHARED_LINES else None)
        own = [names[label] for label in labels[paths.left].tolist()]
        parts, metres = _packed(paths, grid), paths.metres.tolist()
        if geometry is Geometry.POLYGONS:
            yield from _polygons(paths, own, parts)
            continue
        wkbs = (struct.pack("<BI", ogr.wkbNDR, ogr.wkbLineString) + part for part in parts)
        if geometry is Geometry.SHARED_LINES:
            others = (names[label] for label in labels[paths.right].tolist())
            yield from zip(wkbs, ((*a, *b, length) for a, b, length in zip(own, others, metres)))
        else:
            areas = np.abs(paths.hectares).astype(object)
            areas[~paths.is_closed] = None
            yield from zip(wkbs, ((*a, length, ha) for a, length, ha in zip(own, metres, areas)))


def _packed(paths: Paths, grid: Grid) -> list[bytes]:
    """Each path's points as in WKB. On a mirrored grid they are reversed, so that left is left."""
    coordinates = grid.ruler.coordinates(paths.places).astype("<f8", copy=False)
    step = 1 if np.linalg.det(grid.matrix) < 0 else -1
    return [
        struct.pack("<I", count) + coordinates[end - count : end][::step].tobytes()
        for count, end in zip(paths.counts.tolist(), paths.counts.cumsum().tolist())
    ]


def _polygons(paths: Paths, names: Sequence[Any], rings: Sequence[bytes]) -> Iterator[Feature]:
    starts = np.flatnonzero(np.diff(paths.left, prepend=-1))
    sums = (np.add.reduceat(values, starts).tolist() for values in (paths.metres, paths.hectares))
    for start, end, metres, hectares in zip(
        starts.tolist(), [*starts[1:].tolist(), len(rings)], *sums
    ):
        header = struct.pack("<BII", ogr.wkbNDR, ogr.wkbPolygon, end - start)
        yield b"".join([header, *rings[start:end]]), (*names[start], metres, hectares)
