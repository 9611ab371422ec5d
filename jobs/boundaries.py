"""From a map or soft values to smooth outlines, as lines or polygons."""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from osgeo import ogr

from ..core.legend import Legend, class_key
from ..core.prepare.codes_or_cover import Holds
from ..core.runtime.errors import InputError
from ..core.spatial.outlines import shell_of_each, smoothed_leads, smoothing_halo
from ..core.tile import Array
from ..core.window import Window
from ..rasters import vector_styles
from ..rasters.band_contents import band_contents
from ..rasters.classmap import ClassMap, ContinuousGiven
from ..rasters.contours import Rings, Surfaces
from ..rasters.features import write_features
from ..rasters.fractions import Fractions
from ..rasters.grid import Grid
from ..rasters.measures import Ruler, warn_of_distortion
from ..rasters.reader import Source
from ..rasters.run import Run

LINE_FIELDS = {"code": int, "name": str, "length_m": float, "area_ha": float}


class Outline(NamedTuple):
    wkb: bytes
    metres: float
    hectares: float | None


def write_boundaries(
    run: Run,
    source: Source,
    destination: str,
    wanted: str = "",
    polygons: bool = False,
    smoothing: float = 1.0,
    min_hectares: float = 0.0,
) -> int:
    """`wanted` is a class's code or name, or empty for all. Gives the number of features."""
    grid, legend, read = _shares(run, source)
    labels = chosen_labels(legend, wanted)
    warn_of_distortion(run, grid)
    features = _traced(run, grid, legend, read, labels, polygons, smoothing, min_hectares)
    kind, symbol = (ogr.wkbPolygon, "fill") if polygons else (ogr.wkbLineString, "line")
    style = _style(tuple(legend[label] for label in labels), symbol)
    count = write_features(run, destination, grid.crs, kind, LINE_FIELDS, features, style)
    if not count:
        run.warn("No outline is left. Check CLASS, or lower MIN_AREA.")
    return count


def _style(legend: Legend, symbol: str) -> str:
    return vector_styles.style(vector_styles.by_class(legend, "code", symbol))


def lines_of(
    run: Run, grid: Grid, legend: Legend, read: Callable[[Window], Array], labels: Sequence[int]
) -> Iterator[tuple[bytes, Sequence[Any]]]:
    """Of these classes, in the labels that `read` gives."""
    every = np.arange(len(legend))[:, None, None]
    return _traced(run, grid, legend, lambda window: read(window) == every, labels, False, 1, 0)


def _traced(
    run: Run,
    grid: Grid,
    legend: Legend,
    read: Callable[[Window], Array],
    labels: Sequence[int],
    polygons: bool,
    smoothing: float,
    min_hectares: float,
) -> Iterator[tuple[bytes, Sequence[Any]]]:
    ruler = Ruler(grid)

    def leads(window: Window) -> Array:
        return smoothed_leads(read(window.grown(smoothing_halo(smoothing))), smoothing)[labels]

    surfaces = Surfaces(run, grid, leads, len(labels))

    for index, label in enumerate(labels):
        with run.portion(1 / (len(labels) - index)):
            rings = surfaces.rings(index)
            for outline in (
                _polygons(rings, ruler, min_hectares)
                if polygons
                else _lines(rings, ruler, min_hectares, surfaces)
            ):
                yield outline.wkb, (*legend[label][:2], *outline[1:])


def write_no_boundaries(run: Run, grid: Grid, legend: Legend, destination: str) -> None:
    """An empty layer of lines."""
    style = _style(legend, "line")
    write_features(run, destination, grid.crs, ogr.wkbLineString, LINE_FIELDS, (), style)


def _shares(run: Run, source: Source) -> tuple[Grid, Legend, Callable[[Window], Array]]:
    """A map's classes as masks, or soft values; all 0 on nodata."""
    raster = run.open(source)
    if len(raster.bands) == 1 and band_contents(raster) is not Holds.COVER:
        with suppress(ContinuousGiven):
            classes = ClassMap(run, source)
            read, labels = classes.reader(), np.arange(len(classes.legend))[:, None, None]
            return classes.grid, classes.legend, lambda window: read(window) == labels
    soft = Fractions(run, source)
    return soft.grid, soft.legend, lambda window: np.nan_to_num(soft.read(window))


def chosen_labels(legend: Legend, wanted: str) -> list[int]:
    by_code = [label for label, entry in enumerate(legend) if wanted in ("", str(entry.code))]
    by_name = [k for k, entry in enumerate(legend) if class_key(wanted) == class_key(entry.name)]
    if not by_code and not by_name:
        raise InputError(
            "There is no class “{wanted}”. Give one of these as CLASS: {classes}.",
            wanted=wanted,
            classes=", ".join(f"{entry.code} ({entry.name})" for entry in legend),
        )
    return by_code or by_name


def _measured(batch: Sequence[Array], ruler: Ruler) -> tuple[Array, Array, Array, Array]:
    """All vertices, where each ring starts among them, the metres so far, and each ring's area."""
    places, starts = np.concatenate(batch), np.cumsum([0, *map(len, batch)])
    metres, hectares = (np.r_[0, np.cumsum(steps)] for steps in ruler.steps(places))
    return places, starts, metres, np.abs(hectares[starts[1:] - 1] - hectares[starts[:-1]])


def _packed(coordinates: Array) -> bytes:
    return struct.pack("<I", len(coordinates)) + coordinates.astype("<f8").tobytes()


def _lines(
    rings: Rings, ruler: Ruler, min_hectares: float, surfaces: Surfaces
) -> Iterator[Outline]:
    """The rings, less their parts along the frame and nodata."""
    header = struct.pack("<BI", ogr.wkbNDR, ogr.wkbLineString)
    for batch in rings.batches():
        places, starts, metres, areas = _measured(batch, ruler)
        coordinates, unreal = ruler.coordinates(places), surfaces.beside_nodata(places)
        for start, end, area in zip(starts[:-1], starts[1:], areas.tolist()):
            if area < min_hectares:
                continue
            if not unreal[start:end].any():
                length = float(metres[end - 1] - metres[start])
                yield Outline(header + _packed(coordinates[start:end]), length, area)
                continue
            around = np.roll(np.arange(start, end - 1), -unreal[start:end].argmax())
            for piece in np.split(around, np.flatnonzero(unreal[around])):
                if len(piece) > 2:
                    length = float((metres[piece[1:-1] + 1] - metres[piece[1:-1]]).sum())
                    yield Outline(header + _packed(coordinates[piece[1:]]), length, None)


def _polygons(rings: Rings, ruler: Ruler, min_hectares: float) -> Iterator[Outline]:
    """Each outer ring with its holes. Small patches go, and small holes are filled."""
    crossings, measures, count = [], [], 0
    for batch in rings.batches():
        places, starts, metres, areas = _measured(batch, ruler)
        measures.append((metres[starts[1:] - 1] - metres[starts[:-1]], areas))
        on_row = np.abs(places[:, 1] % 1 - 0.5) < 1e-7
        on_row[starts[:-1]] = False
        numbers = np.repeat(np.arange(count, count + len(batch), dtype=np.int32), np.diff(starts))
        rows = np.floor(places[on_row, 1]).astype(np.int32)
        # Only one contour crosses between two pixels, so whole numbers order the crossings.
        crossings.append((numbers[on_row], rows, np.rint(places[on_row, 0]).astype(np.int32)))
        count += len(batch)
    if not count:
        return
    shells = shell_of_each(*map(np.concatenate, zip(*crossings)))
    lengths, areas = map(np.concatenate, zip(*measures))
    kept = np.flatnonzero(areas >= min_hectares)
    kept = kept[np.lexsort((kept != shells[kept], shells[kept]))]
    for patch in np.split(kept, np.flatnonzero(np.diff(shells[kept])) + 1) if len(kept) else ():
        parts = [_packed(ruler.coordinates(rings[number])) for number in patch]
        yield Outline(
            struct.pack("<BII", ogr.wkbNDR, ogr.wkbPolygon, len(parts)) + b"".join(parts),
            float(lengths[patch].sum()),
            float(areas[patch[0]] - areas[patch[1:]].sum()),
        )
