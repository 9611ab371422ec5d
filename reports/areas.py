"""The report of estimated areas."""

from __future__ import annotations

import math

from ..core.assess.areas import AreaEstimate
from ..core.legend import Legend
from ..core.runtime.text import tr
from .agreement import add_confusion_matrix, scope
from .page import Page, class_key
from .pictures import bar_chart
from .table import Table

_COLUMNS = (
    "code name mapped_ha estimated_ha margin_ha points users_accuracy users_margin "
    "producers_accuracy producers_margin doubtful lower_ha upper_ha"
)


def _with_margin(value: float, margin: float, decimals: int) -> str:
    return "–" if math.isnan(value) else f"{value:,.{decimals}f} ± {margin:,.{decimals}f}"


def areas_report(
    estimate: AreaEstimate,
    legend: Legend,
    name: str,
    sample: str,
    mixed_only: bool,
    has_other_strata: bool,
) -> tuple[Table, Page]:
    points, total = estimate.matrix.sum(axis=1), float(estimate.mapped.sum())
    decimals = min(4, max(0, 4 - int(math.log10(total))))
    page = Page(
        tr("Estimated areas and accuracy"),
        tr(
            "“{name}” is {pcc}% right, judged by {count} points of “{sample}” and weighted by "
            "area.",
            name=name,
            pcc=_with_margin(estimate.pcc, estimate.pcc_margin, 1),
            count=points.sum(),
            sample=sample,
        ),
        scope(mixed_only),
    )
    if has_other_strata:
        page.text(
            tr(
                "The points were drawn in other strata than this map's classes, and are weighted "
                "by those (Stehman 2014)."
            )
        )
    limits = list(zip(estimate.lower, estimate.upper))
    areas = list(zip(estimate.mapped, estimate.areas, estimate.area_margins))
    users = list(zip(estimate.users, estimate.users_margins))
    producers = list(zip(estimate.producers, estimate.producers_margins))
    page.heading(tr("By class"))
    page.table(
        [
            tr("Class"),
            tr("Mapped, ha"),
            tr("Estimated, ha"),
            tr("95% interval, ha"),
            tr("Points"),
            tr("User's, %"),
            tr("Producer's, %"),
        ],
        [
            *(
                (
                    class_key(entry),
                    a[0],
                    a[1],
                    f"{low:,.{decimals}f} – {high:,.{decimals}f}",
                    n,
                    _with_margin(u[0], u[1], 1),
                    _with_margin(p[0], p[1], 1),
                )
                for entry, a, (low, high), n, u, p in zip(
                    legend, areas, limits, points, users, producers
                )
            ),
            (tr("Total"), total, total, "", points.sum(), "", ""),
        ],
        decimals,
    )
    page.text(
        tr(
            "The intervals hold if the points were placed at random and labelled rightly. A rare "
            "class's interval reaches far upwards, because parts of it can hide in a large class "
            "where no point has hit them. Each ± is a 95% margin, which is only rough for a rare "
            "class."
        )
    )
    page.heading(tr("Estimated, ha"))
    bars = [(entry.name, area, entry.colour) for entry, area in zip(legend, estimate.areas)]
    page.figure(bar_chart(bars, decimals, limits))
    add_confusion_matrix(page, estimate.matrix, legend)
    page.heading(tr("The same in percent of the area"))
    page.table(
        ["", *(entry.name for entry in legend), tr("Total")],
        [
            (title, *(100 * row / total), 100 * row.sum() / total)
            for title, row in zip(
                [*map(class_key, legend), tr("Total")], [*estimate.cells, estimate.areas]
            )
        ],
    )
    rows = [
        (entry.code, entry.name, *a, n, *u, *p, int(doubt), *interval)
        for entry, a, n, u, p, doubt, interval in zip(
            legend, areas, points, users, producers, estimate.fragile, limits
        )
    ]
    return Table(_COLUMNS.split(), rows), page
