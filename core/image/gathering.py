"""Reads a bounded sample of the training data, with every class in it."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ..legend import Legend, listed_names
from ..prepare.scaling import is_mixed
from ..runtime.errors import InputError
from ..runtime.runner import SURVEY, Runner
from ..runtime.seeding import uniform_at
from ..sampling import spread_order
from ..tile import Array, trim
from ..window import Window
from .features import CONTEXT_HALO, FeatureExtractor
from .samples import TrainingPixels
from .sources import CELL_SIDE, ImageSource, LabelSource

_MOST_PIXELS = 150_000
_MOST_CELLS = 1500
_MOST_VALUES = 1 << 23
"""Pixels × classes, and half of pixels × bands."""
_LEAST_RATE = 0.2
"""Of a common class's pixels at least this share is kept, so that few cells need be read."""
_FEWEST_PIXELS = 3
"""Two classes must have so many."""
_MIXED_IN_A_MAP = 0.02
"""Polygons that meet in this share of their pixels are a map, and not a set of samples."""


class Gathered(NamedTuple):
    """The arrays have an entry for each class that has training on the image's data."""

    pixels: TrainingPixels
    labels: Array
    """Those classes' labels in the training data's legend."""
    amounts: Array
    """Each class's pixels in all the training data."""
    is_map: bool
    cells: list[Window]
    """Those that were read."""


class _CellSample(NamedTuple):
    pixels: TrainingPixels
    on_nodata: Array
    """Each class's pixels that the image has no data for."""


def gather(
    runner: Runner,
    image: ImageSource,
    training: LabelSource,
    extractor: FeatureExtractor,
    seed: int,
) -> Gathered:
    cells, amounts, mixed = _survey(runner, training)
    budget = min(_MOST_PIXELS, _MOST_VALUES // max(len(amounts), len(image.facts.bands) // 2))
    rates = (budget / len(amounts) / np.maximum(amounts, 1)).clip(_LEAST_RATE, 1)
    read = partial(_sample_cell, image, training, extractor, rates, seed)
    found: list[_CellSample] = []
    useful_cells = 0
    for _, part in runner.tiles(cells, read, share=SURVEY):
        found.append(part)
        budget -= len(part.pixels.rows)
        useful_cells += bool(len(part.pixels.rows))
        if useful_cells >= len(amounts) and (budget <= 0 or useful_cells >= _MOST_CELLS):
            break
    read_cells, points = cells[: len(found)], training.points
    with_points = set(
        zip(points.rows // CELL_SIDE * CELL_SIDE, points.cols // CELL_SIDE * CELL_SIDE)
    )
    missed = [cell for cell in cells[len(found) :] if cell[:2] in with_points]
    read = partial(_sample_cell, image, training, extractor, 0 * rates, seed)
    found += [part for _, part in runner.tiles(missed, read, share=0)]
    pixels = TrainingPixels.joined([part.pixels for part in found])
    lost = np.sum([part.on_nodata for part in found], axis=0)
    amounts = np.maximum(amounts - lost, pixels.cover.sum(axis=0)) * pixels.cover.any(axis=0)
    labels = _usable_classes(runner, training.legend, amounts, lost.sum())
    return Gathered(
        pixels._replace(cover=pixels.cover[:, labels]),
        labels,
        amounts[labels],
        training.has_map or mixed > _MIXED_IN_A_MAP * amounts.sum(),
        read_cells,
    )


def _survey(runner: Runner, training: LabelSource) -> tuple[list[Window], Array, int]:
    """The cells with labels, in the order to learn from; each class's pixels; the mixed ones."""

    def count(cell: Window) -> Array:
        cover = training.cover(cell)
        return np.append(cover.sum(axis=(1, 2), dtype=np.float64), is_mixed(cover).sum())

    found = {cell: n for cell, n in runner.tiles(training.cells, count, share=SURVEY) if n.any()}
    if not found:
        raise InputError(
            "None of the training data lies on the image. Check the place and the CRS of both."
        )
    cells = list(found)
    spread = spread_order(len(cells))
    counts = np.array(list(found.values()))[spread]
    # The classes take turns, so that a bounded sample misses none.
    present = counts[:, :-1] > 0
    turns = np.where(present, present.cumsum(axis=0), np.inf).min(axis=1)
    order = spread[np.argsort(turns, kind="stable")]
    return [cells[index] for index in order], counts[:, :-1].sum(axis=0), int(counts[:, -1].sum())


def _sample_cell(
    image: ImageSource,
    training: LabelSource,
    extractor: FeatureExtractor,
    rates: Array,
    seed: int,
    cell: Window,
) -> _CellSample:
    cover = training.cover(cell)
    rows, cols = np.nonzero(cover.any(axis=0))
    box = Window(*map(int, (rows.min(), cols.min(), np.ptp(rows) + 1, np.ptp(cols) + 1)))
    cover = box.cut(cover, 0)
    box = box.moved(cell.row, cell.col)
    surroundings = image.read(box.grown(CONTEXT_HALO))
    own = surroundings.trimmed(CONTEXT_HALO)
    valid = own.complete
    on_nodata = cover[:, ~valid].sum(axis=1)
    cover *= valid
    rows, cols = np.indices(valid.shape).reshape(2, -1)
    draws = uniform_at(rows + box.row, cols + box.col, 1, seed).reshape(valid.shape)
    chosen = draws < ((cover > 0) * rates[:, None, None]).max(axis=0)
    chosen |= training.points.among(rows + box.row, cols + box.col).reshape(valid.shape) & valid
    features = trim(extractor.describe(surroundings), CONTEXT_HALO)
    return _CellSample(
        TrainingPixels.at(features, own.values, cover, chosen, box.row, box.col), on_nodata
    )


def _usable_classes(runner: Runner, legend: Legend, amounts: Array, on_nodata: float) -> Array:
    if not amounts.any():
        raise InputError(
            "All the training data lies on the image's nodata. Move it to where the image has "
            "data, or check the image's nodata value."
        )
    if np.count_nonzero(amounts) == 1:
        raise InputError(
            "On the image's data the training has only one class, {name}. Add training for "
            "what surrounds it too, or check the class field (CLASS_FIELD).",
            name=listed_names(legend, amounts > 0),
        )
    if np.count_nonzero(amounts >= _FEWEST_PIXELS - 0.01) < 2:
        raise InputError(
            "There is too little training: these classes have under {fewest} pixels: {names}. "
            "Give each some 50, in several places, or check the class field (CLASS_FIELD).",
            fewest=_FEWEST_PIXELS,
            names=listed_names(legend, amounts < _FEWEST_PIXELS - 0.01),
        )
    if on_nodata:
        runner.warn(
            "{count} training pixels lie on the image's nodata and are left out.",
            count=int(np.ceil(on_nodata)),
        )
    if not amounts.all():
        runner.warn(
            "These classes have no training on the image's data, and are not mapped: {names}.",
            names=listed_names(legend, amounts == 0),
        )
    return np.flatnonzero(amounts)
