"""The report that ranks methods."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.assess.comparison import Comparison
from ..core.legend import LandClass, Legend
from ..core.runtime.text import tr
from ..core.tile import NODATA, Array
from .agreement import dependence_caveat, scope
from .page import Page, Shaded, class_key
from .pictures import map_picture
from .table import Cell, Table

_RIGHT, _WRONG = "#e4e8ec", "#c0392b"


_COLUMNS = (
    "rank method pcc pcc_all_pixels kappa mean_class_accuracy quantity_disagreement seconds "
    "trained_on_reference zoom epsilon"
)


class Round(NamedTuple):
    """The comparison at one zoom."""

    zoom: int
    comparison: Comparison
    legend: Legend
    story: str
    trained_on_reference: Collection[str]
    pairs: Mapping[str, tuple[str, str]]
    """The sharpener and the allocation of each contender that has both."""

    @property
    def scores(self) -> dict[str, float]:
        return {c.name: c.accuracy.pcc for c in self.comparison.contenders}


def comparison_report(rounds: Sequence[Round]) -> tuple[Table, Page]:
    title, counted = (
        tr("Comparison of subpixel mapping methods"),
        scope(rounds[0].comparison.mixed_only),
    )
    page = Page(title, counted) if len(rounds) > 1 else Page(title, rounds[0].story, counted)
    if len(rounds) > 1:
        _add_zooms(page, rounds)
    rows = []
    for one in rounds:
        if len(rounds) > 1:
            page.part(tr("Zoom {zoom}", zoom=one.zoom))
            page.text(one.story)
        _add_allocations(page, one)
        rows += _add_round(page, one)
    return Table(_COLUMNS.split(), rows), page


def _best_shaded(scores: Array, axis: int) -> list[list[Shaded]]:
    best = scores == np.nanmax(scores, axis=axis, keepdims=True)
    return [[Shaded.of(v, 0.4 * b, 2) for v, b in zip(*row)] for row in zip(scores, best)]


def _add_zooms(page: Page, rounds: Sequence[Round]) -> None:
    names = list(dict.fromkeys(name for one in rounds for name in one.scores))
    scores = np.array([[one.scores.get(name, np.nan) for one in rounds] for name in names])
    cells = _best_shaded(scores, axis=0)
    page.heading(tr("PCC by zoom, %"))
    page.table(
        [tr("Method"), *(tr("Zoom {zoom}", zoom=one.zoom) for one in rounds)],
        [(names[i], *cells[i]) for i in np.argsort(-np.nanmean(scores, axis=1), kind="stable")],
    )


def _add_allocations(page: Page, one: Round) -> None:
    methods, allocations = (list(dict.fromkeys(p[i] for p in one.pairs.values())) for i in (0, 1))
    if len(allocations) > 1:
        found = {pair: one.scores[name] for name, pair in one.pairs.items()}
        cells = _best_shaded(
            np.array([[found[m, a] for a in allocations] for m in methods]), axis=1
        )
        page.heading(tr("PCC by allocation, %"))
        page.table([tr("Method"), *allocations], [(m, *row) for m, row in zip(methods, cells)])


def _add_round(page: Page, one: Round) -> list[Sequence[Cell]]:
    """Also gives the rows of the table."""
    comparison, legend, trained_on_reference = one.comparison, one.legend, one.trained_on_reference
    order = comparison.ranking()
    ranked = [comparison.contenders[index] for index in order]
    names = [
        f"{rank}. {c.name}{' *' * (c.name in trained_on_reference)}"
        for rank, c in enumerate(ranked, 1)
    ]
    page.heading(tr("Ranking"))
    measures = [
        (
            c.accuracy.pcc,
            c.overall_pcc,
            c.accuracy.kappa,
            c.accuracy.mean_class_accuracy,
            c.accuracy.quantity_disagreement,
            round(c.seconds, 3),
        )
        for c in ranked
    ]
    page.table(
        [
            tr("Method"),
            tr("PCC, %"),
            tr("PCC of all pixels, %"),
            tr("Kappa"),
            tr("Mean class accuracy, %"),
            tr("Quantity disagreement, %"),
            tr("Seconds"),
        ],
        [(name, *values) for name, values in zip(names, measures)],
    )
    if trained_on_reference:
        page.text("* " + tr("Trained on the reference."))
    page.text(
        tr(
            "PCC is the share of correct subpixels. Hard classification can reach a high one "
            "while losing small classes and true areas, so look at the class accuracy and the "
            "quantity disagreement too. Times include fitting, and compiling on first use."
        )
    )
    page.heading(tr("The same place in each map"))
    truth, colours = comparison.reference_crop, [entry.colour for entry in legend]
    page.figure(map_picture(truth, colours, comparison.pixel_metres), tr("Reference"))
    for name, contender in zip(names, ranked):
        page.figure(map_picture(contender.crop, colours, comparison.pixel_metres), name)
    page.keys(legend)
    page.heading(tr("Where each map is wrong there"))
    for name, contender in zip(names, ranked):
        wrong = np.where(
            np.maximum(truth, contender.crop) == NODATA, NODATA, truth != contender.crop
        )
        page.figure(map_picture(wrong, (_RIGHT, _WRONG), comparison.pixel_metres), name)
    page.keys([LandClass(0, tr("Right"), _RIGHT), LandClass(1, tr("Wrong"), _WRONG)])
    page.heading(tr("Producer's accuracy by class, %"))
    producers = np.array([contender.accuracy.producers for contender in ranked]).T
    page.table(
        [tr("Class"), *names],
        [
            [class_key(entry), *(Shaded.of(v, 0.4 * (v == row.max()), 1) for v in row)]
            for entry, row in zip(legend, producers)
        ],
    )
    page.heading(tr("McNemar's z for each pair"))
    page.text(
        tr(
            "Blue: the row's method is significantly better than the column's. Red: significantly "
            "worse."
        )
    )
    pairs: list[list[Cell]] = []
    for name, first in zip(names, order):
        tests = [comparison.test(first, second) for second in order]
        cells = [Shaded.of(t.z, 0.5 * np.sign(t.z) * t.significant, 1) for t in tests]
        pairs.append(
            [name, *("" if second == first else cell for second, cell in zip(order, cells))]
        )
    page.table(["", *names], pairs)
    page.text(dependence_caveat())
    return [
        (rank, c.name, *values, int(c.name in trained_on_reference), one.zoom, c.accuracy.epsilon)
        for rank, (c, values) in enumerate(zip(ranked, measures), 1)
    ]
