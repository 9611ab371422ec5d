"""A stratified random sample of a map, as points to label."""

from __future__ import annotations

import struct
from collections.abc import Callable
from typing import Any

import numpy as np
from osgeo import ogr

from ..core.runtime.errors import InputError
from ..core.tile import NODATA, Array
from ..core.window import Window
from ..rasters import vector_styles
from ..rasters.classmap import ClassMap, LabelReader, class_areas
from ..rasters.features import write_features
from ..rasters.fractions import Fractions
from ..rasters.matching import in_mixed_pixels
from ..rasters.measures import Ruler
from ..rasters.run import Run

MIXED_FIELD = "mixed_only"


def write_sample(
    run: Run,
    classes: ClassMap,
    fractions: Fractions | None,
    allocate: Callable[[Array, Array], Array],
    seed: int,
    destination: str,
) -> int:
    """`allocate` turns each class's area and pixels into its number of points."""
    read, legend = in_mixed_pixels(classes.reader(), classes, fractions), classes.legend
    pixels, hectares = class_areas(run, classes, read, len(legend), share=0.4)
    if not pixels.any():
        raise InputError("The map has no data in any mixed pixel. Leave FRACTIONS empty.")
    counts = allocate(hectares, pixels)
    run.info(
        "{total} points: {counts}.",
        total=counts.sum(),
        counts=", ".join(f"{entry.name} {count}" for entry, count in zip(legend, counts)),
    )
    labels, rows, cols = _draw(run, classes, read, counts, pixels, hectares, seed)
    places = Ruler(classes.grid).coordinates(np.column_stack([cols, rows]) + 0.5)
    fields: dict[str, type] = {"point": int, "reference": str, "map_code": int, "map_name": str}
    marks: list[Any] = [1] if fractions else []
    # Shuffled, so that the order tells no class and the first part is a sample too.
    features = (
        (
            struct.pack("<BIdd", ogr.wkbNDR, ogr.wkbPoint, *places[index]),
            (number, None, *legend[labels[index]][:2], *marks),
        )
        for number, index in enumerate(np.random.default_rng(seed).permutation(len(labels)), 1)
    )
    fields |= {MIXED_FIELD: int} if fractions else {}
    return write_features(
        run,
        destination,
        classes.grid.crs,
        ogr.wkbPoint,
        fields,
        features,
        vector_styles.style(vector_styles.markers()),
    )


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
