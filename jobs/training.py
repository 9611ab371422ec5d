"""Puts training features and maps into one legend, and warns of what looks like a mistake."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..core.class_names import match_by_overlap, may_mean_no_label
from ..core.legend import Legend, classes_named, listed_classes, make_legend
from ..core.prepare.scaling import labelled_cover
from ..core.runtime.errors import InputError
from ..core.runtime.products import product
from ..core.runtime.runner import SURVEY
from ..core.sampling import spread_order
from ..core.tile import Array
from ..core.window import Window
from ..rasters.classmap import ClassMap
from ..rasters.grid import Grid
from ..rasters.run import Run
from ..rasters.shapes import Labelled, Shape
from ..rasters.training import Training
from .earlier import recoded_legend, warn_of_unnamed_map

_MOST_COMPARED_CELLS = 400


def from_earlier_map(
    run: Run, grid: Grid, zoom: int, earlier: ClassMap, recoding: str, shapes: Sequence[Shape]
) -> Training:
    known, matches = recoded_legend(run, earlier, recoding) if recoding else ((), None)
    return _checked(run, Training(grid, zoom, shapes, earlier, known, matches))


def from_features_and_map(
    run: Run,
    grid: Grid,
    zoom: int,
    features: Labelled,
    classes: ClassMap | None,
    earlier: ClassMap | None = None,
    reference: ClassMap | None = None,
) -> Training:
    """Names take their codes from `classes`, `earlier`, `reference` or a field, in this order."""
    shapes = features.shapes
    names = [shape.name for shape in shapes]
    lender = classes or earlier or reference
    if lender and not lender.has_names and not all(name.isdecimal() for name in names):
        known = features.coded or _codes_beneath(run, grid, zoom, shapes, lender)
        if not known and classes:
            run.warn(
                "The training features name their classes, and “{name}” has only codes. Each name "
                "becomes a further class. If they are the map's classes, give the features its "
                "codes.",
                name=classes.name,
            )
        elif not known:
            raise _unmatched(lender, can_recode=lender is earlier)
    elif reference:
        known = reference.legend
    elif classes:
        known = ()
    else:
        known = classes_named(earlier.legend if earlier else (), names) or features.coded
    return _checked(run, Training(grid, zoom, shapes, classes, known))


def _unmatched(classes: ClassMap, can_recode: bool) -> InputError:
    if can_recode:
        return InputError(
            "The training features name their classes, and “{name}” has only codes, so it cannot "
            "be told which class is which. Match them in a recoding table (EARLIER_CLASSES), or "
            "give the features the map's codes.",
            name=classes.name,
        )
    return InputError(
        "The training features name their classes, and “{name}” has only codes, so it cannot be "
        "told which class is which. Give the map its class names in its style, or give the "
        "features the map's codes.",
        name=classes.name,
    )


def _checked(run: Run, training: Training) -> Training:
    if training.outside and training.cells:
        run.warn(
            "{count} training features lie off the image and are left out.", count=training.outside
        )
    doubtful = [entry for entry in training.legend if may_mean_no_label(entry)]
    # In a mask of one class, 0 or "background" is the other class.
    if doubtful and len(training.legend) > 2:
        run.warn(
            "The training data has the class {classes}, which is learned like any other. If it "
            "means “no label”, set it as the training map's nodata value, or empty the features' "
            "class field.",
            classes=listed_classes(tuple(doubtful)),
        )
    run.on_success.append(partial(training.polygons.warn_of_overlap, run))
    return training


def _codes_beneath(
    run: Run, grid: Grid, zoom: int, shapes: Sequence[Shape], classes: ClassMap
) -> Legend:
    """Named classes with the codes of a map that has no names, by where their features lie.

    It is empty if that does not tell.
    """
    training = Training(grid, zoom, shapes, None)
    read = classes.reader(grid=grid.refined(zoom))

    def cross_tabulated(cell: Window) -> Array:
        mapped = labelled_cover(read(cell.scaled(zoom)), zoom, len(classes.legend))
        cover = training.cover(cell)
        return product(cover.reshape(len(cover), -1), mapped.reshape(len(mapped), -1).T)

    cells = [training.cells[i] for i in spread_order(len(training.cells))[:_MOST_COMPARED_CELLS]]
    counts = np.zeros((len(training.legend), len(classes.legend)))
    counts += run.total(cells, cross_tabulated, SURVEY)
    codes = match_by_overlap(counts, training.legend, classes.legend)
    if not codes:
        return ()
    legend = make_legend(sorted((code, e.name, "") for code, e in zip(codes, training.legend)))
    warn_of_unnamed_map(run, classes, legend)
    return legend
