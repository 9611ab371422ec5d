"""Reports on how well maps and fractions agree with a reference."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.assess.accuracy import Accuracy
from ..core.assess.fractions import fraction_errors
from ..core.assess.mcnemar import McNemar
from ..core.legend import Legend
from ..core.runtime.text import tr
from ..core.tile import Array
from .page import Page, Shaded, class_key
from .pictures import BLUE, ORANGE, bar_chart, density_picture
from .table import Cell, Table


def scope(mixed_only: bool) -> str:
    if mixed_only:
        return tr("Only subpixels inside mixed pixels are counted.")
    return tr("All pixels with data are counted, pure ones too.")


def sample_scope(mixed_only: bool, side: int) -> str:
    units = tr(
        "Only a stratified sample of squares of {side} × {side} pixels is counted.", side=side
    )
    return f"{units} {scope(True)}" if mixed_only else units


def dependence_caveat() -> str:
    return tr(
        "Neighbouring subpixels are not independent, so on whole maps the test overstates "
        "significance."
    )


def accuracy_report(
    accuracy: Accuracy, hectares: Array, legend: Legend, name: str, reference: str, counted: str
) -> tuple[Table, Page]:
    matrix, producers, users = accuracy.matrix, accuracy.producers, accuracy.users
    in_reference, in_map = matrix.sum(axis=0), matrix.sum(axis=1)
    page = Page(
        tr("Accuracy"),
        tr("“{name}” against “{reference}”.", name=name, reference=reference),
        counted,
    )
    page.table(
        [tr("Measure"), tr("Value")],
        [
            (tr("Overall accuracy (PCC), %"), accuracy.pcc),
            (tr("Kappa"), Shaded.of(accuracy.kappa, 0, 3)),
            (tr("Mean class accuracy, %"), accuracy.mean_class_accuracy),
            (tr("Spread of the class accuracies (RMS), %"), accuracy.class_spread),
            (tr("ε = (1 − mean class accuracy)²"), Shaded.of(accuracy.epsilon, 0, 4)),
            (tr("Quantity disagreement (wrong amounts), %"), accuracy.quantity_disagreement),
            (tr("Allocation disagreement (wrong places), %"), accuracy.allocation_disagreement),
            (tr("Pixels or points compared"), accuracy.total),
        ],
    )
    page.heading(tr("By class"))
    page.text(
        tr(
            "Producer's accuracy is how much of a class was found. User's accuracy is how much of "
            "what was mapped as it is right."
        )
    )
    details = list(zip(in_reference, in_map, producers, users))
    page.table(
        [
            tr("Class"),
            tr("In the reference"),
            tr("In the map"),
            tr("Mapped, ha"),
            tr("Producer's, %"),
            tr("User's, %"),
        ],
        [
            *(
                (class_key(e), *d[:2], area, *d[2:])
                for e, d, area in zip(legend, details, hectares)
            ),
            (tr("Total"), in_reference.sum(), in_map.sum(), hectares.sum(), "", ""),
        ],
    )
    add_confusion_matrix(page, matrix, legend)
    columns = [
        "code",
        "class",
        "reference_pixels",
        "map_pixels",
        "producers_accuracy",
        "users_accuracy",
    ]
    rows: list[Sequence[Cell]] = [
        (entry.code, entry.name, *detail, *counts)
        for entry, detail, counts in zip(legend, details, matrix)
    ]
    return Table([*columns, *(f"reference_{entry.code}" for entry in legend)], rows), page


def add_confusion_matrix(page: Page, matrix: Array, legend: Legend) -> None:
    page.heading(tr("Confusion matrix"))
    page.text(tr("Rows are the map's classes and columns the reference's."))
    strengths = matrix / matrix.sum(axis=0).clip(1)
    rows: list[Sequence[Cell]] = [
        [
            class_key(entry),
            *(
                Shaded.of(n, s if i == j else -s)
                for j, (n, s) in enumerate(zip(matrix[i], strengths[i]))
            ),
            round(matrix[i].sum()),
        ]
        for i, entry in enumerate(legend)
    ]
    totals = [tr("Total"), *map(round, matrix.sum(axis=0)), round(matrix.sum())]
    page.table(["", *(entry.name for entry in legend), tr("Total")], [*rows, totals])


def mcnemar_report(test: McNemar, table: Array, first: str, second: str, counted: str) -> Page:
    if test.significant:
        better, worse = (first, second) if test.z > 0 else (second, first)
        verdict = tr(
            "“{better}” is significantly more accurate than “{worse}”.", better=better, worse=worse
        )
    else:
        verdict = tr("The two maps do not differ significantly in accuracy.")
    p_value = "p < 0.0001" if test.p_value < 1e-4 else f"p = {test.p_value:.4f}"
    page = Page(tr("McNemar's test"), f"{verdict} (z = {test.z:.2f}, {p_value})", counted)
    page.heading(tr("Overall accuracy (PCC), %"))
    right = 100 * table[1].sum() / table.sum(), 100 * table[:, 1].sum() / table.sum()
    page.figure(bar_chart([(f"1: {first}", right[0], BLUE), (f"2: {second}", right[1], ORANGE)]))
    page.heading(tr("Where the maps agree with the reference"))
    page.table(
        ["", tr("Map 2 right"), tr("Map 2 wrong")],
        [
            (tr("Map 1 right"), table[1, 1], table[1, 0]),
            (tr("Map 1 wrong"), table[0, 1], table[0, 0]),
        ],
    )
    page.text(dependence_caveat())
    return page


def fraction_report(
    sums: Array, histograms: Array, legend: Legend, name: str, reference: str
) -> tuple[Table, Page]:
    errors = np.transpose(fraction_errors(sums)).tolist()
    page = Page(
        tr("Accuracy of fractions"),
        tr("“{name}” against “{reference}”.", name=name, reference=reference),
    )
    page.table(
        [tr("Class"), tr("RMSE"), tr("Correlation"), tr("Mean error")],
        [(class_key(entry), *error) for entry, error in zip(legend, errors)],
        decimals=4,
    )
    page.heading(tr("Estimate (upwards) against reference (to the right), each from 0 to 1"))
    page.text(tr("Darker cells hold more pixels. Perfect fractions lie on the rising diagonal."))
    for entry, counts in zip(legend, histograms):
        page.figure(density_picture(counts), class_key(entry))
    rows: list[Sequence[Cell]] = [
        (entry.code, entry.name, *error) for entry, error in zip(legend, errors)
    ]
    return Table(["code", "class", "rmse", "correlation", "mean_error"], rows), page
