"""From an image and training data to fractions on disk."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.assess.accuracy import Accuracy
from ..core.assess.training import FEWEST_TO_TRUST, TrainingSummary
from ..core.earlier.revision import Evidence
from ..core.legend import Legend
from ..core.prepare.estimation import FROM_MAP, FROM_OLD_MAP, FROM_SAMPLES, Estimator, Teacher
from ..core.prepare.examples import Examples
from ..core.prepare.features import REACH, Features
from ..core.prepare.scaling import is_mixed
from ..core.runtime.errors import InputError
from ..core.runtime.seeding import uniform_at
from ..core.tile import Array, trim
from ..core.window import Window
from ..rasters.image import Image
from ..rasters.run import SURVEY, Run
from ..rasters.study_area import Region
from ..rasters.training import Training
from ..rasters.writer import Layout, Writer

_MOST_PIXELS, _MOST_CELLS, _MOST_VALUES = 150_000, 1500, 1 << 23
_LEAST_RATE = 0.2
"""Of a common class's pixels at least this share is kept, so that few cells need be read."""
_FEWEST_PIXELS = 3
_MIXED_IN_A_MAP = 0.02
"""Polygons that meet in this share of their pixels are a map, and not a set of samples."""
_POOR_ACCURACY = 60


class Fitted(NamedTuple):
    estimator: Estimator
    teacher: Teacher
    summary: TrainingSummary
    labels: Array
    """The training's labels of the classes that the estimator knows."""
    mapped_cells: list[Window]
    """Cells that show where classes lie inside pixels; none if the training is only samples."""


class _Reading(NamedTuple):
    """What one cell gave. All but the first have a row for each class."""

    examples: Examples
    on_nodata: Array
    spectra: Array
    """Weighted sums of the bands, then the sum of the weights."""


def fit_estimator(
    run: Run, image: Image, training: Training, seed: int, outdated: bool = False
) -> Fitted:
    """`outdated` training is an earlier map, which is wrong wherever the land has changed."""
    cells, amounts, mixed = _survey(run, training)
    features, readings, useful = Features(image.patches), [], 0
    budget = min(_MOST_PIXELS, _MOST_VALUES // len(amounts))
    rates = (budget / len(amounts) / np.maximum(amounts, 1)).clip(_LEAST_RATE, 1)
    for _, reading in run.tiles(
        cells, lambda cell: _read(image, training, features, cell, rates, seed), share=SURVEY
    ):
        readings.append(reading)
        budget -= len(reading.examples.rows)
        useful += bool(len(reading.examples.rows))
        if useful >= len(amounts) and (budget <= 0 or useful >= _MOST_CELLS):
            break
    examples = Examples.joined([reading.examples for reading in readings])
    lost = np.sum([reading.on_nodata for reading in readings], axis=0)
    amounts = np.maximum(amounts - lost, examples.cover.sum(axis=0)) * examples.cover.any(axis=0)
    labels = _usable_classes(run, training.legend, amounts, lost.sum())
    examples, amounts = examples._replace(cover=examples.cover[:, labels]), amounts[labels]
    is_map = training.has_map or mixed > _MIXED_IN_A_MAP * amounts.sum()
    recipe = FROM_OLD_MAP if outdated else FROM_MAP if is_map else FROM_SAMPLES
    teacher = Teacher(features, examples, amounts, recipe, seed)
    run.info(
        "Learning {count} classes from {bands} bands…", count=len(labels), bands=image.band_count
    )
    with run.portion(SURVEY):
        estimator, matrix = teacher.estimator(image.patches), teacher.cross_validate()
    spectra = np.sum([reading.spectra for reading in readings], axis=0)[labels]
    summary = TrainingSummary(
        tuple(training.legend[label] for label in labels),
        amounts,
        spectra[:, :-1] / spectra[:, -1:],
        Accuracy(matrix),
        teacher.folds.side,
        teacher.folds.blocks_per_class,
    )
    _log(run, summary)
    # An earlier map keeps its own outlines, so there is no need to learn them.
    shows_places = is_map and training.resolves_subpixels and not outdated
    mapped = cells[: len(readings)] if shows_places else []
    return Fitted(estimator, teacher, summary, labels, mapped)


def _survey(run: Run, training: Training) -> tuple[list[Window], Array, int]:
    """The cells with labels, in the order to learn from; each class's pixels; the mixed ones."""

    def count(cell: Window) -> Array:
        cover = training.cover(cell)
        return np.append(cover.sum(axis=(1, 2), dtype=np.float64), is_mixed(cover).sum())

    found = {cell: n for cell, n in run.tiles(training.cells, count, share=SURVEY) if n.any()}
    if not found:
        raise InputError(
            "None of the training data lies on the image. Check the place and the CRS of both."
        )
    if training.outside:
        run.warn(
            "{count} training features lie off the image and are left out.", count=training.outside
        )
    spread = np.argsort((np.arange(len(found)) + 0.5) * (5**0.5 - 1) / 2 % 1)
    cells, counts = list(found), np.array(list(found.values()))[spread]
    # The classes take turns, so that a bounded sample misses none.
    present = counts[:, :-1] > 0
    turns = np.where(present, present.cumsum(axis=0), np.inf).min(axis=1)
    order = spread[np.argsort(turns, kind="stable")]
    return [cells[index] for index in order], counts[:, :-1].sum(axis=0), int(counts[:, -1].sum())


def _read(
    image: Image, training: Training, features: Features, cell: Window, rates: Array, seed: int
) -> _Reading:
    cover = training.cover(cell)
    rows, cols = np.nonzero(cover.any(axis=0))
    box = Window(*map(int, (rows.min(), cols.min(), np.ptp(rows) + 1, np.ptp(cols) + 1)))
    cover, box = cover[box.within(Window(0, 0, 0, 0))], box.moved(cell.row, cell.col)
    surroundings = image.read(box.grown(REACH))
    pixels = trim(surroundings, REACH)
    missing = np.isnan(pixels[0])
    on_nodata, cover = cover[:, missing].sum(axis=1), cover * ~missing
    rows, cols = np.indices(missing.shape).reshape(2, -1)
    draws = uniform_at(rows + box.row, cols + box.col, 1, seed).reshape(missing.shape)
    chosen = draws < ((cover > 0) * rates[:, None, None]).max(axis=0)
    planes = trim(features.describe(surroundings), REACH)
    # The power lets the purest pixels speak for a class's spectrum.
    weights, bands = cover[:, chosen].astype(np.float64) ** 4, pixels[:, chosen]
    spectra = np.column_stack([np.einsum("kp,bp->kb", weights, bands), weights.sum(axis=1)])
    return _Reading(Examples.at(planes, cover, chosen, box.row, box.col), on_nodata, spectra)


def _names(legend: Legend, chosen: Sequence[bool] | Array) -> str:
    names = [entry.name for entry, wanted in zip(legend, chosen) if wanted]
    return ", ".join(names[:12]) + "…" * (len(names) > 12)


def _usable_classes(run: Run, legend: Legend, amounts: Array, on_nodata: float) -> Array:
    if not amounts.any():
        raise InputError(
            "All the training data lies on the image's nodata. Move it to where the image has "
            "data, or check the image's nodata value."
        )
    if np.count_nonzero(amounts) == 1:
        raise InputError(
            "On the image's data the training has only one class, {name}. Add training for "
            "what surrounds it too, or check the class field (CLASS_FIELD).",
            name=_names(legend, amounts > 0),
        )
    if np.count_nonzero(amounts >= _FEWEST_PIXELS - 0.01) < 2:
        raise InputError(
            "There is too little training: these classes have under {fewest} pixels: {names}. "
            "Give each some 50, in several places, or check the class field (CLASS_FIELD).",
            fewest=_FEWEST_PIXELS,
            names=_names(legend, amounts < _FEWEST_PIXELS - 0.01),
        )
    if on_nodata:
        run.warn(
            "{count} training pixels lie on the image's nodata and are left out.",
            count=int(np.ceil(on_nodata)),
        )
    if not amounts.all():
        run.warn(
            "These classes have no training on the image's data, and are not mapped: {names}.",
            names=_names(legend, amounts == 0),
        )
    return np.flatnonzero(amounts)


def _log(run: Run, summary: TrainingSummary) -> None:
    legend, accuracy = summary.legend, summary.accuracy
    counts = ", ".join(f"{entry.name} {n:,.0f}" for entry, n in zip(legend, summary.pixels))
    run.info("Training pixels: {counts}.", counts=counts)
    run.info(
        "Cross-validation in blocks of {side} × {side} pixels: {pcc:.1f}% right, mean class "
        "accuracy {mean:.1f}%.",
        side=summary.block_side,
        pcc=accuracy.pcc,
        mean=accuracy.mean_class_accuracy,
    )
    for actual, taken, share in summary.confusions():
        run.info(
            "{share:.0f}% of {actual} is taken for {taken}.",
            share=share,
            actual=actual.name,
            taken=taken.name,
        )
    if (summary.pixels < FEWEST_TO_TRUST).any():
        run.warn(
            "These classes have under {fewest} training pixels, so they will be mapped poorly: "
            "{names}. Add more.",
            fewest=FEWEST_TO_TRUST,
            names=_names(legend, summary.pixels < FEWEST_TO_TRUST),
        )
    if (summary.blocks == 1).any():
        run.warn(
            "These classes are trained in one place only, so cross-validation counts them as "
            "wrong: {names}. Add training elsewhere.",
            names=_names(legend, summary.blocks == 1),
        )
    if accuracy.pcc < _POOR_ACCURACY:
        run.warn(
            "Only {pcc:.0f}% of the training is recognised in cross-validation. Check its labels, "
            "add more of it, or merge the classes that are confused.",
            pcc=accuracy.pcc,
        )


def write_estimated(
    run: Run,
    image: Image,
    fitted: Fitted,
    region: Region,
    destination: str,
    revision: tuple[Evidence, Callable[[Window], Array]] | None = None,
) -> None:
    """`revision` weighs the estimate against an earlier map, and reads that map's cover."""
    layout = Layout.per_class(fitted.summary.legend)
    side = max(64, run.tile_side(2, max(image.band_count, len(layout.names))))
    with Writer(run, destination, region, layout, side) as writer:
        for window, fractions in run.tiles(
            region.needed(image.windows(side)),
            lambda w: image.tile(w, REACH),
            fitted.estimator.fractions,
        ):
            if revision:
                fractions = revision[0].revised_fractions(fractions, revision[1](window))
            writer.write(window, fractions)
