"""The report that ranks methods."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from ..core.assess.comparison import Comparison
from ..core.legend import LandClass, Legend
from ..core.runtime.text import tr
from ..core.tile import NODATA
from .agreement import dependence_caveat, scope
from .page import Page, Shaded, class_key
from .pictures import map_picture
from .table import Cell, Table

_RIGHT, _WRONG = "#e4e8ec", "#c0392b"


def comparison_report(
    comparison: Comparison, legend: Legend, introduction: str, trained_on_reference: Collection[str]
) -> tuple[Table, Page]:
    order = comparison.ranking()
    ranked = [comparison.contenders[index] for index in order]
    names = [
        f"{rank}. {c.name}{' *' * (c.name in trained_on_reference)}"
        for rank, c in enumerate(ranked, 1)
    ]
    page = Page(
        tr("Comparison of subpixel mapping methods"), introduction, scope(comparison.mixed_only)
    )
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
    columns = (
        "rank method pcc pcc_all_pixels kappa mean_class_accuracy quantity_disagreement seconds "
        "trained_on_reference"
    )
    rows = [
        (rank, c.name, *values, int(c.name in trained_on_reference))
        for rank, (c, values) in enumerate(zip(ranked, measures), 1)
    ]
    return Table(columns.split(), rows), page
