"""A stratified random sample of a map, as points to label."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from osgeo import ogr

from ..core.runtime.errors import InputError
from ..core.tile import NODATA, Array
from ..core.window import Window
from ..rasters.classmap import ClassMap, LabelReader, class_areas, labels_of
from ..rasters.features import write_features
from ..rasters.fractions import Fractions
from ..rasters.labelling import DESIGN_FIELDS, MIXED_FIELD, NUMBER_FIELD, first_fields, style
from ..rasters.matching import in_mixed_pixels
from ..rasters.run import Run
from ..rasters.shapes import Shape, point_wkb

CLASS_FIELD = "reference"
Row = tuple[bytes, dict[str, Any]]


class Design(NamedTuple):
    """How a sample was drawn. The arrays have an entry for each point."""

    codes: Array
    names: Sequence[str]
    hectares: Array | None
    """Of the point's stratum; None if the sample does not say."""
    total_hectares: float
    cell_metres: float

    @classmethod
    def of(cls, columns: Mapping[str, Sequence[Any]], name: str) -> Design | None:
        """None for a sample from another tool."""
        codes, hectares, total, cell = (
            np.array([*map(_number, columns.get(field, ()))])
            for field in ("map_code", "stratum_ha", "total_ha", "cell_m")
        )
        if np.isnan(codes).all():
            return None
        if np.isnan(codes).any():
            raise InputError(
                "Some points of “{name}” have no map_code, so they were not drawn with the rest. "
                "Points that were placed by hand make the estimate wrong. Delete them, and use "
                "EXISTING in “Draw a validation sample” to get more.",
                name=name,
            )
        names = [str(text or "") for text in columns.get("map_name", [""] * len(codes))]
        if not len(hectares) or not len(total) or np.isnan([hectares, total]).any():
            return cls(codes.astype(np.int64), names, None, 0, 0)
        if np.ptp(total) > 1e-6 * total[0]:
            raise InputError(
                "“{name}” joins samples that were drawn on different maps. Estimate from each one "
                "alone. To get more points, use EXISTING in “Draw a validation sample”.",
                name=name,
            )
        return cls(codes.astype(np.int64), names, hectares, total[0], cell.max(initial=0))


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return np.nan


def write_sample(
    run: Run,
    classes: ClassMap,
    fractions: Fractions | None,
    allocate: Callable[..., Array],
    seed: int,
    destination: str,
    existing: Sequence[Row] = (),
) -> int:
    """`allocate` turns each class's area, pixels and `drawn` points into its number of points."""
    read, legend = in_mixed_pixels(classes.reader(), classes, fractions), classes.legend
    pixels, hectares = class_areas(run, classes, read, len(legend), share=0.4)
    if not pixels.any():
        raise InputError("The map has no data in any mixed pixel. Leave FRACTIONS empty.")
    old_labels, taken = _strata_of(classes, existing, hectares, bool(fractions))
    drawn = np.bincount(old_labels, minlength=len(legend))
    counts = allocate(hectares, pixels, drawn=drawn)
    if existing and counts.sum() == len(existing):
        raise InputError(
            "The sample has {count} points already. Give a larger SIZE, which counts them too, or "
            "a smaller TARGET_ERROR.",
            count=len(existing),
        )
    run.info(
        "{total} points: {counts}.",
        total=counts.sum(),
        counts=", ".join(f"{entry.name} {count}" for entry, count in zip(legend, counts)),
    )
    labels, rows, cols = _draw(run, classes, read, counts, pixels, hectares, seed)
    is_new = ~np.isin(rows.astype(np.int64) * classes.grid.width + cols, taken)
    new = np.concatenate(
        [np.flatnonzero(is_new & (labels == k))[:n] for k, n in enumerate(counts - drawn)]
    )
    # Shuffled, so that the order tells no class and the first part is a sample too.
    new = new[np.random.default_rng(seed).permutation(len(new))]
    last = max((int(np.nan_to_num(_number(v.get(NUMBER_FIELD)))) for _, v in existing), default=0)
    added = [
        (point_wkb(*classes.grid.matrix[:2] @ (cols[i] + 0.5, rows[i] + 0.5, 1)), {NUMBER_FIELD: n})
        for n, i in enumerate(new, last + 1)
    ]
    shared = hectares.sum(), classes.grid.pixel_metres
    designs = [
        dict(zip(DESIGN_FIELDS, (*entry[:2], *map(float, (area, *shared)))))
        | ({MIXED_FIELD: 1} if fractions else {})
        for entry, area in zip(legend, hectares)
    ]
    table = [
        (wkb, values | designs[label])
        for (wkb, values), label in zip([*existing, *added], [*old_labels, *labels[new]])
    ]
    return _write(run, classes, table, destination)


def _write(run: Run, classes: ClassMap, table: Sequence[Row], destination: str) -> int:
    """Fields that the user has added are kept."""
    fields = first_fields(CLASS_FIELD) | DESIGN_FIELDS
    for name in table[0][1]:
        kinds = {type(values.get(name)) for _, values in table} - {type(None)}
        fields.setdefault(name, kinds.pop() if kinds in ({int}, {float}) else str)
    features = ((wkb, [*map(values.get, fields)]) for wkb, values in table)
    looks = style(fields, classes.legend, classes.grid)
    return write_features(run, destination, classes.grid.crs, ogr.wkbPoint, fields, features, looks)


def _strata_of(
    classes: ClassMap, existing: Sequence[Row], hectares: Array, mixed_only: bool
) -> tuple[Array, Array]:
    """The labels and the pixels of a sample that is extended."""
    if not existing:
        return np.zeros(0, np.intp), np.zeros(0, np.int64)
    x, y = np.transpose([Shape("", wkb).geometry().Centroid().GetPoint_2D() for wkb, _ in existing])
    rows, cols = classes.grid.pixels_at(x, y)
    labels = labels_of(*classes.raster.pick(rows, cols), classes.legend).astype(np.intp)
    codes = [classes.legend[label].code if label != NODATA else -1 for label in labels]
    stated = np.array([_number(values.get("stratum_ha")) for _, values in existing])
    if (
        codes != [_number(values.get("map_code")) for _, values in existing]
        or (np.abs(stated - hectares[labels]) > 1e-4 * stated).any()
        or (MIXED_FIELD in existing[0][1]) != mixed_only
    ):
        raise InputError(
            "The sample was not drawn on “{name}” by this algorithm. To extend it, give the map "
            "that it was drawn on, with the same FRACTIONS. It can still judge a later map.",
            name=classes.name,
        )
    return labels, rows.astype(np.int64) * classes.grid.width + cols


def _draw(
    run: Run,
    classes: ClassMap,
    read: LabelReader,
    counts: Array,
    pixels: Array,
    hectares: Array,
    seed: int,
) -> tuple[Array, Array, Array]:
    """Every pixel draws an exponential key, divided by its area. Each class's lowest keys win."""
    # Keys above these limits cannot win, so few are held.
    spare, limits = 3 * counts + 50, np.zeros(NODATA + 1)
    limits[: len(counts)] = np.where(2 * spare < pixels, spare / hectares, np.inf)

    def candidates(window: Window) -> tuple[Array, ...]:
        labels, rng = read(window), np.random.default_rng([seed, window.row, window.col])
        keys = rng.standard_exponential(labels.shape) / classes.grid.hectares(window)
        rows, cols = np.nonzero(keys < limits[labels])
        return keys[rows, cols], labels[rows, cols], rows + window.row, cols + window.col

    found = [part for _, part in run.tiles(sorted(classes.windows()), candidates)]
    keys, labels, rows, cols = map(np.concatenate, zip(*found))
    order = np.argsort(keys)
    won = np.concatenate([order[labels[order] == k][:count] for k, count in enumerate(counts)])
    return labels[won], rows[won], cols[won]
