"""The places whose labels would help a model most, as points to label."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from osgeo import ogr

from ..core.image.features import FeatureExtractor
from ..core.image.fitting import Fitted
from ..core.image.overview import overview_of
from ..core.image.reach import TrainingReach
from ..core.image.sources import CELL_SIDE, FilledImage
from ..core.image.suggestion import most_useful_first, plainness, uncertainty
from ..core.legend import Legend
from ..core.runtime.errors import InputError
from ..core.tile import Array
from ..core.window import Window
from ..rasters import labelling
from ..rasters.features import write_features
from ..rasters.image import Image
from ..rasters.run import Run
from ..rasters.shapes import Shape, box_around, point_wkb
from ..rasters.training import Training


class Known(NamedTuple):
    """What there is already. Without any of it, the points are spread over the kinds of land."""

    fitted: Fitted | None = None
    reach: TrainingReach | None = None
    training: Training | None = None
    """Its pixels need no label."""
    offered: Sequence[Shape] = ()
    """Earlier suggestions, also those that could not be labelled."""


def write_suggestions(
    run: Run, image: Image, known: Known, size: int, seed: int, field: str, destination: str
) -> int:
    if field.casefold() in (labelling.NUMBER_FIELD, labelling.NEW_CLASS_FIELD):
        raise InputError(
            "The points need the field “{field}” for themselves. Rename the class field.",
            field=field,
        )
    places = list(itertools.islice(_places(run, image, known, seed), size))
    if not places:
        raise InputError("The study area has no pixel that has data and lacks a label.")
    if len(places) < size:
        run.warn("Only {count} places without a label were found.", count=len(places))
    matrix = image.grid.matrix[:2]
    features = (
        (point_wkb(*matrix @ (col + 0.5, row + 0.5, 1)), (number, None, None))
        for number, (row, col) in enumerate(places, 1)
    )
    legend: Legend = known.fitted.summary.legend if known.fitted else ()
    fields = labelling.first_fields(field)
    style = labelling.style(fields, legend, image.grid)
    return write_features(run, destination, image.grid.crs, ogr.wkbPoint, fields, features, style)


def _places(run: Run, image: Image, known: Known, seed: int) -> Iterator[tuple[int, int]]:
    fitted, region = known.fitted, run.study_area.on(image.grid)
    filled = FilledImage(image, fitted.filler if fitted else None)
    extractor = fitted.extractor if fitted else FeatureExtractor.fitted_to(filled.patches)
    _, rows, cols, features = overview_of(run, filled, extractor, region.box, region.inside)
    is_free = ~_is_offered(image, known.offered, rows, cols)
    rows, cols, features = rows[is_free], cols[is_free], features[is_free]
    if not len(rows):
        return
    needs = plainness(extractor.contrast(features.T))
    if fitted:
        needs = needs * uncertainty(fitted.classifier.probabilities(features.T))
    is_labelled = _labelled_in(known.training)
    for index in most_useful_first(features, needs, known.reach, seed):
        if not is_labelled(place := (int(rows[index]), int(cols[index]))):
            yield place


def _is_offered(image: Image, offered: Sequence[Shape], rows: Array, cols: Array) -> Array:
    """On an earlier point or beside it."""
    width = image.grid.width + 2
    boxes = (box_around(part, image.grid) for shape in offered for part in shape.parts())
    taken = [
        (box.row + down - 1) * width + box.col + across - 1
        for box in boxes
        if box.height == box.width == 1
        for down, across in np.ndindex(3, 3)
    ]
    return np.isin(rows.astype(np.int64) * width + cols, np.array(taken, np.int64))


def _labelled_in(training: Training | None) -> Callable[[tuple[int, int]], bool]:
    cells = {cell[:2]: cell for cell in training.cells} if training else {}

    @lru_cache(256)
    def labelled(cell: Window) -> Array:
        return np.asarray(training and training.cover(cell).sum(axis=0) >= 0.5)

    def is_labelled(place: tuple[int, int]) -> bool:
        cell = cells.get((place[0] // CELL_SIDE * CELL_SIDE, place[1] // CELL_SIDE * CELL_SIDE))
        return bool(cell and labelled(cell)[place[0] - cell.row, place[1] - cell.col])

    return is_labelled
